"""Histories, static loads, gravity and initial velocities."""

from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.model import Model
from blast2fe.model.model import has_static_loads
from blast2fe.model.sections import Vector
from blast2fe.solvers.lsdyna.control import MOST_LOAD_FACTOR, Control
from blast2fe.solvers.lsdyna.keywords import RELAXATION, TRANSIENT, DeckState, Listing
from blast2fe.solvers.lsdyna.parts import DynaPart
from blast2fe.solvers.notices import analysis_notices


@dataclass
class LoadCards:
    """The load keywords' fields. Scale factors and velocities are in the deck's units."""

    curves: list[Listing] = field(default_factory=list)
    pressures: list[tuple[int, int, float]] = field(default_factory=list)  # segment set, curve, factor
    forces: list[tuple[int, int, int, float]] = field(default_factory=list)  # node set, axis, curve, factor
    gravity: tuple[int, int] | None = None  # the curves of the run and of the relaxation
    velocities: list[tuple[int, list[float]]] = field(default_factory=list)  # part, velocity
    waiting: list[tuple[bool, int, int]] = field(default_factory=list)  # rigid, part or node set, curve

    def add(self, curve: Listing) -> int:
        self.curves.append(curve)
        return curve.id

    def add_force(self, node_set: int, curve: int, vector: Vector | Floats) -> None:
        self.forces += [
            (node_set, axis, curve, float(value)) for axis, value in enumerate(vector, 1) if value
        ]


@dataclass(frozen=True)
class Targets:
    """The ids of what loads act on, by name."""

    parts: dict[str, DynaPart]
    surfaces: dict[str, int]
    node_sets: dict[str, int]


def build_loads(deck: DeckState, model: Model, control: Control, targets: Targets) -> LoadCards:
    loads = LoadCards()
    for notice in analysis_notices(model):
        deck.warn(notice)
    if has_static_loads(model) and control.method != "modal":
        _add_static(deck, model, control, targets, loads)
    if control.method in ("explicit", "implicit"):
        _add_histories(deck, model, control, targets, loads)
        _add_velocities(deck, model, control, targets, loads)
    return loads


def _add_histories(
    deck: DeckState, model: Model, control: Control, targets: Targets, loads: LoadCards
) -> None:
    def history(name: str, curve: Curve, kind: str) -> int:
        closed = curve.for_deck(control.end_time)
        values = deck.options.units.from_si(closed.pressure, kind)
        return loads.add(deck.curve(name, deck.u.time(closed.time), values))

    for pressure in model.pressures:
        curve = history(pressure.surface, pressure.curve, "pressure")
        loads.pressures.append((targets.surfaces[pressure.surface], curve, 1.0))
    for force in model.forces:
        curve = history(force.node_set, force.curve, "force")
        loads.add_force(targets.node_sets[force.node_set], curve, force.direction)


def _add_static(deck: DeckState, model: Model, control: Control, targets: Targets, loads: LoadCards) -> None:
    u, ramp = deck.u, control.ramp

    def factor(name: str, values: list[float], phase: int = TRANSIENT) -> int:
        times = np.array([0.0, ramp, ramp + ramp * MOST_LOAD_FACTOR])
        return loads.add(deck.curve(name, u.time(times), values, phase))

    steady: list[int] = []
    if control.relaxes:
        steady = [factor("static_held", [1, 1, 1]), factor("static_rising", [0, 1, 1], RELAXATION)]
    elif control.method != "pushover" or control.preloads:
        steady = [factor("static", [0, 1, 1] if control.method != "explicit" else [1, 1, 1])]
    pushing = steady
    if control.preloads:
        pushing = [factor("push", [0, 0, MOST_LOAD_FACTOR])]
    elif control.method == "pushover":
        line = np.array([0.0, MOST_LOAD_FACTOR])
        pushing = [loads.add(deck.curve("push", u.time(ramp * line), line))]
    if model.gravity:
        loads.gravity = steady[0], steady[1] if control.relaxes else 0
    for pressure in model.static_pressures:
        # LS-DYNA would read a scale factor of zero as one.
        if pressure.pressure:
            surface = targets.surfaces[pressure.surface]
            loads.pressures += [(surface, curve, u.pressure(pressure.pressure)) for curve in pushing]
    for force in model.static_forces:
        for curve in steady:
            loads.add_force(targets.node_sets[force.node_set], curve, u.force(np.array(force.force)))


def _add_velocities(
    deck: DeckState, model: Model, control: Control, targets: Targets, loads: LoadCards
) -> None:
    for initial in model.initial_velocities:
        part = targets.parts[initial.part]
        loads.velocities.append((part.id, deck.u.speed(np.array(initial.velocity)).tolist()))
        # A body in flight has nothing to stand on, so it is held while the rest settles under gravity.
        if control.relaxes and _is_loose(model, part):
            times = deck.u.time(np.array([0.0, MOST_LOAD_FACTOR]))
            still = loads.add(deck.curve(f"{part.name}_waits", times, [0, 0], RELAXATION))
            held = part.id if part.rigid else deck.node_set(part.name, np.unique(part.block.nodes))
            loads.waiting.append((part.rigid, held, still))


def _is_loose(model: Model, part: DynaPart) -> bool:
    mesh = model.mesh
    others = [block.nodes for block in mesh.blocks if block is not part.block]
    others += [mesh.node_sets[support.node_set] for support in model.supports if 3 in support.dofs]
    others += [springs.nodes for springs in model.springs]
    return not any(np.isin(nodes, part.block.nodes).any() for nodes in others)
