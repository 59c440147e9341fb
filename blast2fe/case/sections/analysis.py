"""[analysis] and [export]: how the model is built, and what is written."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from blast2fe.case.fields import Duration, Length, Number, Section, one_of
from blast2fe.solvers.table import solver_names

SolverName = Annotated[str, one_of(lambda: solver_names("deck"))]


class AnalysisSection(Section):
    """The finite-element model. Each default is stated in the decks' headers."""

    elements: Literal["shell", "solid"] = "shell"
    """Quadrilateral shells, or hexahedra."""
    mesh_size: Length | None = None
    """The longest element edge. For a building, by default an eighth of the shortest span."""
    end_time: Duration | None = None
    """From the detonation. By default the end of the load plus the structure's longest period."""
    time_step: Duration | None = None
    """For CalculiX and OpenSees. By default a twentieth of the main pulse or of the loaded wall's period."""
    gravity: bool | None = None
    """Whether self-weight goes on first. By default only for models with soil, debris or a falling body."""
    damping: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    """As a ratio of critical."""
    max_elements: Annotated[int, Field(gt=0)] = 2_000_000
    """A larger mesh is refused before it is made."""


class ExportSection(Section):
    """The decks."""

    solvers: Annotated[
        list[SolverName],
        BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
        AfterValidator(lambda names: list(dict.fromkeys(names))),
    ] = Field(default=solver_names("deck", built_in=True))
    """The solvers to write for."""
    units: Literal["m-kg-s", "mm-t-s", "mm-kg-ms", "mm-g-ms", "cm-g-us", "in-lbf-s"] = "m-kg-s"
    """The decks' units, as length-mass-time."""
    display: Literal["si", "us"] = "si"
    """The units of the report and its plots."""
