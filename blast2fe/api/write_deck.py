"""`write_deck`: from a model that was built in Python to one solver's deck."""

from os import PathLike
from pathlib import Path

from blast2fe import solvers
from blast2fe.api.results import RunResult
from blast2fe.errors import InputError
from blast2fe.files import output_folder
from blast2fe.findings import notice_fields
from blast2fe.model import Model
from blast2fe.notices import stop_if_unsafe
from blast2fe.units import unit_system
from blast2fe.workflow import outputs
from blast2fe.workflow.run import audited


def write_deck(
    solver: str,
    model: Model,
    folder: str | PathLike[str],
    *,
    units: str,
    title: str = "blast2fe model",
    templates: str | PathLike[str] | None = None,
    strict: bool = False,
) -> RunResult:
    """Write a model as one solver's deck, whole or not at all.

    The model is validated first. The deck is read back, and its impulses are checked against the model's.

    Parameters
    ----------
    solver : str
        "lsdyna", "abaqus", "calculix", "opensees", or one that was registered.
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
    overrides = Path(templates) if templates else None
    options = solvers.DeckOptions(unit_system(units), title, templates=overrides)
    decks = outputs.Decks(warnings=list(model.warnings))
    with output_folder(Path(folder), "deck") as staging:
        own = solvers.write_deck(solver, model, options, staging.path)
        decks.add(
            {"folder": ".", "solver": solver, **outputs.description("model", model)}, own, model.warnings
        )
        checked = audited(staging.path, decks, options, "use another solver")
        notices = list(dict.fromkeys([*decks.warnings, *checked.warnings]))
        stop_if_unsafe(notices, strict)
        staging.manifest |= {"kind": "model", "units": options.units.name, "inputs": {}}
        staging.manifest |= {"decks": decks.entries, **notice_fields(notices)}
    data = {"output": str(folder), **staging.manifest}
    return RunResult("Deck", tables=checked.tables, warnings=notices, data=data)
