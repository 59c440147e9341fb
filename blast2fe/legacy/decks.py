"""The released writers, which wrote a deck even if an element was distorted."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeAlias, TypeVar

import numpy as np

from blast2fe import solvers
from blast2fe.model import Model
from blast2fe.model.element_shapes import allowing_distortion, shape_fault
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice
from blast2fe.solvers import mesh_files
from blast2fe.solvers.abaqus import deck as abaqus
from blast2fe.solvers.calculix import deck as calculix
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.lsdyna import deck as lsdyna
from blast2fe.solvers.opensees import deck as opensees
from blast2fe.units import UnitSystem

AnyModel = TypeVar("AnyModel", Model, GasModel)
Writer: TypeAlias = Callable[[AnyModel, DeckOptions, Path], list[Notice]]


def write_distorted(
    write: Writer[AnyModel], model: AnyModel, options: DeckOptions, folder: Path
) -> list[Notice]:
    """Call a writer, with a notice in place of its refusal of a distorted element."""
    with allowing_distortion():
        model.validate()
    structure = model.structure if isinstance(model, GasModel) else model
    notices: list[Notice] = _distortion_notices(structure) if structure else []
    with allowing_distortion():
        return [*notices, *write(model, replace(options, warnings=[*options.warnings, *notices]), folder)]


def _distortion_notices(model: Model) -> list[Notice]:
    points = np.asarray(model.mesh.points)
    return [
        Notice(
            "element-distorted",
            f"Element {block.ids[fault[0]]} is the first of part {block.part!r} that is not convex or is "
            "badly distorted. A solver may reject it or misjudge its stiffness.",
        )
        for block in model.mesh.blocks
        if len(block.ids) and (fault := shape_fault(points, np.asarray(block.nodes)))
    ]


def write_deck(solver: str, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(partial(solvers.write_deck, solver), model, options, folder)


def write_abaqus(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(abaqus.write, model, options, folder)


def write_calculix(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(calculix.write, model, options, folder)


def write_lsdyna(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(lsdyna.write, model, options, folder)


def write_opensees(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(opensees.write, model, options, folder)


def write_abaqus_gas(gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(abaqus.write_gas, gas, options, folder)


def write_lsdyna_gas(gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(lsdyna.write_gas, gas, options, folder)


def write_mesh_files(model: Model, units: UnitSystem, stem: Path) -> None:
    with allowing_distortion():
        mesh_files.write_mesh_files(model, units, stem)
