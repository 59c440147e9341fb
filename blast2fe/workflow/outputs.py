"""A case's curves, meshes and decks, written into a folder."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from blast2fe.case.schema import Case
from blast2fe.errors import UnsupportedError
from blast2fe.findings import plain
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Model
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice, as_notice, ranked
from blast2fe.solvers import DeckOptions, write_deck, write_gas_deck
from blast2fe.solvers.mesh_files import write_mesh_files
from blast2fe.spreadsheet import write_csv
from blast2fe.text import identifier
from blast2fe.units import unit_system


@dataclass
class Decks:
    """The manifest's entry for each deck that was written, and the writers' notices."""

    entries: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    refusals: list[Notice] = field(default_factory=list)  # why a deck was not written

    def add(self, entry: dict[str, Any], own: list[Notice], shared: list[Notice]) -> None:
        """Record a deck, with the notices of its writer and those that its model has for any solver."""
        notices = [notice.to_dict() for notice in ranked([*shared, *own])]
        self.entries.append(entry | {"warnings": own, "notices": notices})
        self.warnings += [as_notice(notice).about(entry["solver"]) for notice in own if notice not in shared]


def deck_options(case: Case, loads: LoadSet, templates: Path | None = None) -> DeckOptions:
    return DeckOptions(
        unit_system(case.export.units), case.heading, case.input_lines(), loads.warnings, templates
    )


def write_curves(loads: LoadSet, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, load in loads.surfaces.items():
        rows = zip(load.curve.time.tolist(), load.curve.pressure.tolist(), strict=True)
        write_csv(folder / f"{identifier(name)}.csv", ["time [s]", "pressure [Pa]"], list(rows))


def write_models(
    case: Case,
    models: dict[str, Model],
    options: DeckOptions,
    folder: Path,
    progress: Callable[[float], None] | None = None,
) -> Decks:
    """The first model goes to `folder/<solver>`, and each other one to `folder/<name>/<solver>`."""
    decks, solvers = Decks(), case.export.solvers
    for index, (name, model) in enumerate(models.items()):
        decks.warnings += model.warnings
        described = description(name, model)
        for done, solver in enumerate(solvers, index * len(solvers) + 1):
            entry = {"folder": f"{name}/{solver}" if index else solver, "solver": solver, **described}
            _attempt(decks, entry, folder, partial(write_deck, solver, model, options), model.warnings)
            if progress:
                progress(done / (len(models) * len(solvers)))
    return decks


def description(name: str, model: Model) -> dict[str, Any]:
    """What the manifest says of a model, for any of its decks."""
    return {
        "model": name,
        "analysis": type(model.analysis).__name__.lower(),
        "impulses": plain(model.impulses()),
        "suctions": plain(model.impulses("negative_impulse")),
    }


def write_gas_models(
    solvers: Sequence[str], models: dict[str, GasModel], options: DeckOptions, folder: Path, decks: Decks
) -> None:
    """Each goes to `folder/<name>/<solver>`, and is added to `decks`."""
    for name, gas in models.items():
        decks.warnings += gas.warnings
        for solver in solvers:
            entry: dict[str, Any] = {"folder": f"{name}/{solver}", "solver": solver, "model": name}
            entry |= {
                "analysis": "flow",
                "impulses": {},
                "start_time": gas.start_time,
                "gauges": list(gas.gauges),
            }
            _attempt(decks, entry, folder, partial(write_gas_deck, solver, gas, options), gas.warnings)


def write_meshes(models: dict[str, Model], options: DeckOptions, folder: Path) -> None:
    """One pair of files for each distinct set of nodes."""
    first_of_each = {id(model.mesh.points): (name, model) for name, model in reversed(models.items())}
    for name, model in first_of_each.values():
        write_mesh_files(model, options.units, folder / name)


def _attempt(
    decks: Decks,
    entry: dict[str, Any],
    folder: Path,
    write: Callable[[Path], list[Notice]],
    known: list[Notice],
) -> None:
    try:
        warnings = write(folder / entry["folder"])
    except UnsupportedError as error:
        shutil.rmtree(folder / entry["folder"], ignore_errors=True)
        decks.refusals.append(Notice("deck-not-written", f"{entry['folder']} is not written: {error}"))
    else:
        decks.add(entry, warnings, known)
