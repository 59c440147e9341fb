"""`write_deck`: from a model that was built in Python to solvers' decks."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from blast2fe import solvers
from blast2fe.api.results import RunResult
from blast2fe.errors import InputError
from blast2fe.files import MANIFEST, output_folder, read_manifest
from blast2fe.findings import notice_fields
from blast2fe.model import Dynamic, Model
from blast2fe.model.plausibility import plausibility_notices
from blast2fe.notices import stop_if_unsafe
from blast2fe.solvers.notices import analysis_notices
from blast2fe.units import unit_system
from blast2fe.workflow import outputs
from blast2fe.workflow.manifest import stored_decks
from blast2fe.workflow.run import audited


def write_deck(
    solver: str | Sequence[str],
    model: Model,
    folder: str | PathLike[str],
    *,
    units: str,
    title: str = "blast2fe model",
    templates: str | PathLike[str] | None = None,
    strict: bool = False,
) -> RunResult:
    """Write a model as a solver's deck, whole or not at all.

    The model is validated first. A run that ends before its load arrives is refused, and so are static loads
    on a body that its supports leave free; a hinge between two bodies is not looked for. A load cut short, a
    coarse time step, a material that is not in SI and a model with no load get unsafe notices. The deck is
    read back, and its impulses are checked against the model's.

    Parameters
    ----------
    solver : str or list of str
        "lsdyna", "abaqus", "calculix", "opensees", or one that was registered. Each of a list gets a
        subfolder of its name, and `verify` then compares them.
    model : Model
        In SI.
    folder : path
        It gets the deck and a manifest, so that `verify` can run it. Only files that blast2fe wrote, and
        that are unchanged, are replaced.
    units : str
        The deck's own units, as `unit_system` takes them.
    title : str
        For the deck's header.
    templates : path
        A folder laid out like templates/, whose files replace blast2fe's own.
    strict : bool
        Raise `UnsafeError` at an unsafe notice, and write nothing.

    Returns
    -------
    RunResult
        Its `notices` say what the solver had to approximate.

    Examples
    --------
    >>> from blast2fe import Curve, Dynamic, Elastic, Mesh, Model, Pressure, Shell, write_deck
    >>> mesh = Mesh.of_shells([(0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0)], [(0, 1, 2, 3)], part="plate")
    >>> mesh.add_surface("top", [(0, 1, 2, 3)], direction=(0, 0, -1))
    >>> plate = Shell(Elastic("steel", density=7850, modulus=210e9, poisson=0.3), thickness=0.01)
    >>> load = Pressure("top", Curve.triangle(50e3, 0.01))
    >>> model = Model(mesh, {"plate": plate}, Dynamic(end_time=0.02, time_step=1e-4), pressures=[load])
    >>> round(write_deck("abaqus", model, "plate", units="mm-t-s").decks[0]["impulses"]["top"][2])
    -500
    """
    if not isinstance(model, Model):
        raise InputError(f"write_deck takes a blast2fe.Model, not a {type(model).__name__}; build one")
    places = {solver: "."} if isinstance(solver, str) else {name: name for name in solver}
    if not places:
        raise InputError("write_deck was given no solver; name one")
    model = _checked(model)
    overrides = Path(templates) if templates else None
    options = solvers.DeckOptions(unit_system(units), title, templates=overrides)
    decks, described = outputs.Decks(warnings=list(model.warnings)), outputs.description("model", model)
    with output_folder(Path(folder), "deck") as staging:
        for name, place in places.items():
            own = solvers.write_deck(name, model, options, staging.path / place)
            decks.add({"folder": place, "solver": name, **described}, own, model.warnings)
        _keep_other_solvers(Path(folder), places)
        checked = audited(staging.path, decks, options, "use another solver")
        notices = list(dict.fromkeys([*decks.warnings, *checked.warnings]))
        stop_if_unsafe(notices, strict)
        staging.manifest |= {"kind": "model", "units": options.units.name, "inputs": {}}
        staging.manifest |= {"decks": decks.entries, **notice_fields(notices)}
    data = {"output": str(folder), **staging.manifest}
    return RunResult("Deck", tables=checked.tables, warnings=notices, data=data)


def _checked(model: Model) -> Model:
    """A copy with its notices, and without the histories that its analysis does not apply."""
    model.validate()
    warnings = [*model.warnings, *plausibility_notices(model)]
    if isinstance(model.analysis, Dynamic):
        return replace(model, warnings=warnings)
    warnings += analysis_notices(model)
    return replace(model, warnings=warnings, pressures=[], forces=[], initial_velocities=[])


def _keep_other_solvers(folder: Path, chosen: Collection[str]) -> None:
    """A folder is replaced as a whole, so a loop over solvers would leave only the last one's deck."""
    if not (folder / MANIFEST).exists():
        return
    earlier = [deck["solver"] for deck in stored_decks(folder, read_manifest(folder))]
    if lost := [name for name in earlier if name not in chosen]:
        raise InputError(
            f"{folder}: holds a deck for {lost[0]}; choose another folder, or give all the solvers as a list"
        )
