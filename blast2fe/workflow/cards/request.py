"""What `cards` is asked for, in SI."""

from dataclasses import dataclass, field
from pathlib import Path

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.loads.exposure import Outline
from blast2fe.loads.window import TimeWindow
from blast2fe.notices import Notice
from blast2fe.solvers.protocol import Solver
from blast2fe.units import UnitSystem


@dataclass(frozen=True)
class NamedCurves:
    """The curves, and what the file's header says of where they came from."""

    curves: dict[str, Curve]
    title: str = "Load cards"
    inputs: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    outline: Outline | None = None  # of the box that they are for; a length that is not given is NaN
    faces_up: bool = False  # whether "front" is the top of a slab or a beam


@dataclass(frozen=True, eq=False)
class MeshOptions:
    """The user's deck, and how it stands."""

    path: Path
    assign: bool
    front: Floats | None
    up: int
    ground: float | None
    parts: list[str]
    ignore: list[str]
    trust_sides: bool


@dataclass(frozen=True, eq=False)
class CardsRequest:
    source: NamedCurves
    load_case: str | None
    sets: dict[str, tuple[str, ...]]  # by surface
    output: Path
    units: UnitSystem
    solver: Solver
    mesh: MeshOptions | None
    first_id: int | None
    window: TimeWindow
    templates: Path | None
    strict: bool
