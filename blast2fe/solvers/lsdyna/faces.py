"""The faces of the Eulerian domain: slip walls, non-reflecting faces, and the way in for the wave."""

from dataclasses import dataclass, field

import numpy as np

from blast2fe.model.box import Box
from blast2fe.model.gas import AmbientBlast, GasModel, PlaneInflow
from blast2fe.model.grid import FACES
from blast2fe.notices import Notice
from blast2fe.solvers.lsdyna.cells import Cells
from blast2fe.solvers.lsdyna.keywords import BURSTS, DeckState, Listing

# UNIT and BLAST on *LOAD_BLAST_ENHANCED.
BLAST_UNITS = {"m-kg-s": 2, "in-lbf-s": 3, "cm-g-us": 4, "mm-kg-ms": 6, "mm-t-s": 7, "mm-g-ms": 8}
# The scaled distances (m/kg^(1/3)) that its fits hold for.
BLAST_RANGES = {"surface": (0.178, 40.0), "free-air": (0.147, 40.0)}


@dataclass
class DomainFaces:
    """The ids of sets; 0 where there is none."""

    walls: list[tuple[int, int]] = field(default_factory=list)  # nodes, and the axis that they are held along
    open: int = 0
    ambient_cells: int = 0
    ambient_nodes: int = 0
    ambient_part: int = 0  # in plain ALE a blast's layer of cells is a part, in place of a set
    air_parts: int = 0  # the part set of that and the other cells
    curves: list[Listing] = field(default_factory=list)  # a plane wave's energy, volume and velocity
    blast_segments: int = 0
    blast_flags: tuple[int, int] = (0, 0)


def build_faces(deck: DeckState, gas: GasModel, cells: Cells) -> DomainFaces:
    found = DomainFaces()
    patches = {
        kind: {face: gas.grid.face(face) for face in FACES if gas.boundaries[face] == kind}
        for kind in ("wall", "open", "inflow")
    }
    ground = 0.0 if gas.soil else gas.grid.bounds.lower[2]
    walls = list(patches["wall"].items())
    if gas.soil:
        walls += [(face, _moved(patch, 1, 2, ground)) for face, patch in patches["inflow"].items()]
    for axis in range(3):
        held = [patch for face, patch in walls if FACES.index(face) // 2 == axis]
        held += [_moved(box, 1 - end, axis, box[end][axis]) for box in gas.obstacles for end in (0, 1)]
        if held:
            found.walls.append((cells.node_set(f"slip_{'xyz'[axis]}", held), axis))
    if patches["open"]:
        found.open = cells.segment_set("open", patches["open"])
    inflow = {face: _moved(patch, 0, 2, ground) for face, patch in patches["inflow"].items()}
    layers = [_layer(gas, face, patch) for face, patch in inflow.items()]
    if isinstance(gas.source, AmbientBlast) and not gas.structured:
        found.ambient_part, found.air_parts = cells.own_part(layers)
    elif layers:
        found.ambient_cells = cells.solid_set("ambient", layers)
    for name, point in gas.gauges.items():
        if any(layer.holds(point) for layer in layers):
            deck.warn(
                Notice(
                    "gauge-blind",
                    f"The gauge {name} is in the inflow's cells, where a tracer sees no wave; move it in.",
                )
            )
    if isinstance(gas.source, PlaneInflow):
        # The nodes on the soil's surface belong to its wall.
        heights = gas.grid.lines[2]
        moving = _moved(layers[0], 0, 2, heights[heights > 0][0]) if gas.soil else layers[0]
        found.ambient_nodes, found.curves = cells.node_set("ambient", [moving]), _inflow_curves(deck, gas)
    if isinstance(gas.source, AmbientBlast):
        found.blast_segments = cells.segment_set("inflow", inflow)
        found.blast_flags = BLAST_UNITS[deck.options.units.name], BURSTS[gas.source.burst]
        _check_blast(deck, gas, gas.source, list(inflow.values()))
    return found


def _check_blast(deck: DeckState, gas: GasModel, blast: AmbientBlast, patches: list[Box]) -> None:
    at, scale = np.array(blast.position), blast.mass ** (1 / 3)
    nearest = min(np.linalg.norm(np.clip(at, *patch) - at) for patch in patches) / scale
    furthest = max(np.linalg.norm(np.abs(patch - at).max(axis=0)) for patch in patches) / scale
    least, most = BLAST_RANGES[blast.burst]
    if nearest < least or furthest > most:
        deck.warn(
            Notice(
                "gas-inflow-out-of-range",
                f"The inflow faces lie from {nearest:.3g} to {furthest:.3g} m/kg^(1/3) from the charge, but "
                f"*LOAD_BLAST_ENHANCED holds only from {least:g} to {most:g}; use the plane wave or the "
                "charge.",
            )
        )
    deck.warn(
        Notice("gas-source-differs", "LS-DYNA's suction is that of Friedlander's curve, not the UFC's.")
    )
    if gas.structured and gas.soil:
        deck.warn(
            Notice(
                "keyword-unconfirmed",
                "The manual does not say which way the generated segments above the soil face, and the blast "
                'needs them to face it; check the first gauges, or use gas.formulation = "ale".',
            )
        )


def _moved(region: Box, end: int, axis: int, place: float) -> Box:
    corners = np.array(region)
    corners[end, axis] = place
    return Box.of(*corners)


def _layer(gas: GasModel, face: str, patch: Box) -> Box:
    """The one layer of cells behind a patch of a face."""
    axis, end = divmod(FACES.index(face), 2)
    return _moved(patch, 1 - end, axis, gas.grid.lines[axis][-2 if end else 1])


def _inflow_curves(deck: DeckState, gas: GasModel) -> list[Listing]:
    states, u = gas.inflow(), deck.u
    volume = gas.air.density / states.density
    # LS-DYNA counts energy per unit of the initial volume, so that p = (gamma - 1) e / volume.
    energy = states.pressure * volume / (gas.air.gamma - 1)
    values = {"energy": u.pressure(energy), "relative_volume": volume, "velocity": u.speed(states.velocity)}
    return [deck.fine_curve(f"inflow_{name}", u.time(states.time), y) for name, y in values.items()]
