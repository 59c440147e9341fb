"""Loads as consistent nodal forces, since OpenSees has no pressure for shells in general."""

from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.model import Dynamic, Model, Pushover
from blast2fe.solvers.opensees.language import CommandBlock, Statement, builder, word
from blast2fe.solvers.opensees.nodes import NodeTable
from blast2fe.units import GRAVITY, UnitSystem

# The main script defines the first two time series.
RAMP_SERIES, CONSTANT_SERIES, FIRST_HISTORY = 1, 2, 3


@dataclass(frozen=True, eq=False)
class TimeSeries:
    tag: int
    name: str
    times: Floats
    values: Floats
    patterns: list[Statement]


class LoadPatterns:
    """The static, pushover and history loads of a model, in a deck's units."""

    def __init__(
        self, model: Model, nodes: NodeTable, masses: Floats, units: UnitSystem, falls: bool
    ) -> None:
        self._model, self._nodes, self._units = model, nodes, units
        self.last_pattern = 0
        constant, pressed = np.zeros((2, len(masses), 3))
        constant[:, 2] -= model.gravity * GRAVITY * masses[:, 2]
        for force in model.static_forces:
            constant += self._on_nodes(force.node_set, force.force)
        for pressure in model.static_pressures:
            pressed += pressure.pressure * self._on_surface(pressure.surface)
        pushed = isinstance(model.analysis, Pushover)
        series = CONSTANT_SERIES if falls else RAMP_SERIES
        self.static = self._patterns(series, units.from_si(constant + (not pushed) * pressed, "force"))
        self.pushover = self._patterns(RAMP_SERIES, units.from_si(pushed * pressed, "force"))
        self.histories: list[TimeSeries] = []
        for load in model.pressures:
            areas = units.from_si(self._on_surface(load.surface), "area")
            self._add_history(load.surface, load.curve, "pressure", areas)
        for history in model.forces:
            shares = self._on_nodes(history.node_set, history.direction)
            self._add_history(history.node_set, history.curve, "force", shares)

    @property
    def first_arrival(self) -> float:
        curves = [load.curve for load in self._model.pressures] + [load.curve for load in self._model.forces]
        return min((curve.arrival for curve in curves if curve.pressure.any()), default=0.0)

    def _add_history(self, name: str, curve: Curve, kind: str, shares: Floats) -> None:
        analysis, units = self._model.analysis, self._units
        curve = curve.for_deck(analysis.end_time if isinstance(analysis, Dynamic) else 0.0)
        tag = FIRST_HISTORY + len(self.histories)
        times, values = units.from_si(curve.time, "time"), units.from_si(curve.pressure, kind)
        self.histories.append(TimeSeries(tag, word(name), times, values, self._patterns(tag, shares)))

    def _on_surface(self, surface: str) -> Floats:
        """The force on each node of a unit pressure."""
        mesh = self._model.mesh
        rows, areas = mesh.surfaces[surface].nodal_areas(mesh.points)
        forces = np.zeros((len(mesh.points), 3))
        forces[rows] -= areas
        return forces

    def _on_nodes(self, node_set: str, force: tuple[float, float, float]) -> Floats:
        forces = np.zeros((len(self._model.mesh.points), 3))
        np.add.at(forces, self._model.mesh.node_sets[node_set], force)
        return forces

    def _patterns(self, series: int, forces: Floats) -> list[Statement]:
        found: list[Statement] = []
        for ndf, rows in self._nodes.by_ndf(np.count_nonzero(forces, axis=1) > 0):
            self.last_pattern += 1
            load = ("load", rows + 1, forces[rows], *[0.0] * (ndf - 3))
            found += [builder(ndf), CommandBlock(("pattern", "Plain", self.last_pattern, series), [load])]
        return found
