"""The air of a coupled Eulerian-Lagrangian deck: its cells, what fills them, and its boundaries."""

from typing import Any

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.model import Model, Shell, Solid, shell_faces
from blast2fe.model.gas import AmbientBlast, GasModel, MeshedCharge, PlaneInflow
from blast2fe.model.grid import FACES, Grid
from blast2fe.notices import Notice
from blast2fe.solvers.cards import Int, Real, rows
from blast2fe.solvers.inp.keywords import amplitude_rows, element_rows, node_rows
from blast2fe.units import UnitSystem

# Abaqus's number for the face of a cell that looks along each of FACES.
FACE_NUMBERS = (6, 4, 3, 5, 1, 2)


def check(gas: GasModel) -> None:
    if gas.soil or gas.source is None:
        raise UnsupportedError("the Abaqus flow model holds air and a charge, but no soil; use LS-DYNA")
    if isinstance(gas.source, AmbientBlast):
        raise UnsupportedError(
            "Abaqus cannot feed a Kingery-Bulmash wave to Eulerian cells; choose the plane wave or the "
            "meshed charge as the source"
        )


def gas_context(gas: GasModel, first_id: int, units: UnitSystem, warnings: list[Notice]) -> dict[str, Any]:
    """The templates' `gas`. Nodes and cells are both numbered from `first_id`, with x running fastest."""
    grid, kept = gas.grid, np.ones(gas.grid.shape, bool)
    for region in gas.obstacles:
        kept[grid.cells(region)] = False
    ids = first_id + np.arange(grid.cell_count).reshape(grid.shape, order="F")
    listed = kept.ravel("F")
    constant = gas.air.gas_constant
    return {
        "model": gas,
        "nodes": node_rows(grid.points(), units, first_id),
        "cells": element_rows(ids.ravel("F")[listed], grid.hexahedra()[listed] + first_id - 1),
        "temperature": gas.air.temperature,
        "gas_constant": constant,
        "specific_heat": constant / (gas.air.gamma - 1),
        "gauges": {name: _cell_at(grid, ids, kept, name, point) for name, point in gas.gauges.items()},
        **_filling(gas, ids, kept, warnings),
        **_boundaries(gas, ids, kept, units),
    }


def _cell_at(grid: Grid, ids: Ints, kept: Bools, name: str, point: tuple[float, ...]) -> int:
    index = tuple(np.searchsorted(line[1:-1], at) for line, at in zip(grid.lines, point, strict=True))
    if not kept[index]:
        raise UnsupportedError(f"the gauge {name} lies inside a rigid obstacle; move it into the air")
    return int(ids[index])


def _filling(gas: GasModel, ids: Ints, kept: Bools, warnings: list[Notice]) -> dict[str, Any]:
    """What fills each cell. The structure starts in void, which balances air at zero gauge pressure."""
    void = np.zeros(gas.grid.shape) if gas.structure is None else _occupied(gas.structure, gas.grid, warnings)
    charge = gas.source if isinstance(gas.source, MeshedCharge) else None
    explosive = np.zeros_like(void) if charge is None else _charge_fractions(charge, gas.grid)
    if (explosive[~kept] > 0).any() or (explosive + void > 1 + 1e-6).any():
        raise UnsupportedError("the charge overlaps the structure; move it clear")
    air = (1 - void - explosive).clip(0).round(7)

    def shares(chosen: Bools, material: str, values: Floats) -> str:
        return rows(Int(ids[chosen], 9), f", {material},", Real(values[chosen], 12)) if chosen.any() else ""

    partial = shares(kept & (air > 0) & (air < 1), "AIR", air) + shares(explosive > 0, "TNT", explosive)
    return {"charge": charge, "full": np.sort(ids[kept & (air == 1)]), "partial": partial.rstrip("\n")}


def _charge_fractions(charge: MeshedCharge, grid: Grid) -> Floats:
    """The charge's share of each cell, with the cut cells scaled to take up the error in its mass."""
    fractions = charge.fractions(grid)
    volumes = np.einsum("i,j,k->ijk", *map(np.diff, grid.lines))
    cut = (fractions > 0) & (fractions < 1)
    missing = charge.mass / charge.explosive.density - (fractions * volumes).sum()
    if abs(missing) > 0.05 * charge.mass / charge.explosive.density:
        raise UnsupportedError("the cells miss part of the charge; refine them, or keep it inside the domain")
    if cut.any():
        fractions[cut] *= 1 + missing / (fractions * volumes)[cut].sum()
    return fractions.clip(0, 1)


def _occupied(structure: Model, grid: Grid, warnings: list[Notice]) -> Floats:
    """The share of each cell inside the shells and solids, whose faces lie along the axes."""
    shares, points = np.zeros(grid.shape), structure.mesh.points
    for block in structure.mesh.blocks:
        section, corners = structure.sections[block.part], points[block.nodes]
        if not isinstance(section, Shell | Solid):
            continue
        lower, upper = corners.min(axis=1), corners.max(axis=1)
        if isinstance(section, Shell):
            areas = np.abs(shell_faces(block).area_vectors(points))
            half = section.thickness / 2 * areas / np.linalg.norm(areas, axis=1, keepdims=True)
            lower, upper = lower - half, upper + half
        for low, high in zip(lower, upper, strict=True):
            spans, parts = zip(*map(_overlap, grid.lines, low, high), strict=True)
            shares[spans] += np.einsum("i,j,k->ijk", *parts)
    if shares.any() and np.median(shares[shares > 1e-6]) < 0.5:
        warnings.append(
            Notice(
                "gas-leaks",
                "The structure is thin beside the air cells, and Abaqus may let air leak through it; use "
                "cells no larger than its thickness.",
            )
        )
    return shares.clip(0, 1)


def _overlap(line: Floats, low: float, high: float) -> tuple[slice, Floats]:
    first, last = max(int(np.searchsorted(line, low)) - 1, 0), int(np.searchsorted(line, high))
    edges = line[first : last + 1]
    return slice(first, first + len(edges) - 1), np.diff(edges.clip(low, high)) / np.diff(edges)


def _boundaries(gas: GasModel, ids: Ints, kept: Bools, units: UnitSystem) -> dict[str, Any]:
    grid, first_id = gas.grid, int(ids.min())
    nodes: Ints = grid.nodes(grid.bounds) + first_id
    walls = [[_obstacle_faces(kept, nodes, axis)] for axis in range(3)]
    context: dict[str, Any] = {"open": {}, "inflow": None}
    for index, name in enumerate(FACES):
        axis, end = divmod(index, 2)
        if gas.boundaries[name] == "wall":
            walls[axis].append(nodes.take(-end, axis).ravel())
        elif gas.boundaries[name] == "open":
            cells, present = (np.moveaxis(array, axis, 0)[-end] for array in (ids, kept))
            context["open"][name] = FACE_NUMBERS[index], cells[present]
    if isinstance(gas.source, PlaneInflow):
        states = gas.inflow()
        speeds = amplitude_rows(states.time, states.velocity, units, "speed")
        context["inflow"] = {"nodes": nodes[0].ravel(), "rows": speeds}
    held = {axis + 1: np.unique(np.concatenate(found)) for axis, found in enumerate(walls)}
    return context | {"walls": {dof: members for dof, members in held.items() if len(members)}}


def _obstacle_faces(kept: Bools, nodes: Ints, axis: int) -> Ints:
    """The nodes of the faces, normal to an axis, between air and an obstacle."""
    cells, planes = np.moveaxis(kept, axis, 0), np.moveaxis(nodes, axis, 0)
    i, j, k = np.nonzero(cells[1:] != cells[:-1])
    return np.concatenate([planes[i + 1, j + a, k + b] for a in (0, 1) for b in (0, 1)])
