"""Which faces of the structure the flow presses on, and with which of its materials.

LS-DYNA couples a face only to the fluid that its normal points at, and can track leakage only at the
boundary between the coupled groups and another. So a second group of air fills the structure.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.arrays import Bools, Floats
from blast2fe.model import NEGATIVE_SIDE, Faces, shell_faces, solid_skin
from blast2fe.model.box import Box
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice
from blast2fe.solvers.lsdyna.keywords import DeckState
from blast2fe.solvers.lsdyna.parts import DynaPart
from blast2fe.solvers.notices import no_suction

# LSTRSTYP: what stands for the structure.
PART_SET, PART, SEGMENT_SET = 0, 1, 2
# The kinds of fluid that each sort of face holds back.
GASES, GROUND, ENCLOSED = ("air", "tnt"), ("soil",), ("inside",)
OUTER, INNER = (*GASES, *GROUND), (*GASES, *ENCLOSED)
FALLING_FRICTION = 0.3
# NQUAD. The manual sets no limit, but warns that many points make the coupling unstable.
MOST_POINTS = 8


@dataclass(frozen=True)
class Coupling:
    name: str
    target: int
    target_type: int
    fluids: tuple[str, ...]
    points: int  # along each edge of a face; plain ALE only
    friction: float = 0.0
    erodes: bool = False
    pulls: bool = False  # whether it carries suction; plain ALE only
    tracks_leaks: bool = True  # only where another group lies behind the face; plain ALE only


@dataclass
class Wetted:
    """The couplings, and where the inside air starts."""

    couplings: list[Coupling] = field(default_factory=list)
    hull: Box | None = None  # within the shells
    skin: int = 0  # the segment set round the solids

    @property
    def has_inside(self) -> bool:
        return bool(self.hull or self.skin)


def build_couplings(deck: DeckState, gas: GasModel, parts: list[DynaPart]) -> Wetted:
    assert gas.structure
    found = Wetted()
    flying = {initial.part for initial in gas.structure.initial_velocities if gas.soil}
    solids = [part for part in parts if part.block.shape == "hex8"]
    # The air in a falling body already gives the soil a boundary.
    for part in (part for part in solids if part.name in flying):
        spread = _points(deck, gas, solid_skin([part.block]))
        found.couplings.append(Coupling(part.name, part.id, PART, GROUND, spread, FALLING_FRICTION))
    if standing := [part for part in solids if part.name not in flying]:
        _couple_solids(deck, gas, standing, found)
    if shells := [part for part in parts if part.block.shape == "quad4"]:
        _couple_shells(deck, gas, shells, found)
    return found


def _couple_solids(deck: DeckState, gas: GasModel, parts: list[DynaPart], found: Wetted) -> None:
    """Couple the solids. No air pushes them from behind, so they feel suction only if it pulls."""
    skin = solid_skin([part.block for part in parts])
    found.skin = deck.segment_set("skin", skin.corners)
    if thin := [part.name for part in parts if _is_thin(gas, part)]:
        text = (
            f"The solids of {', '.join(thin)} are thinner than a cell, where LS-DYNA tracks leakage poorly; "
            "use cells no larger than their thickness."
        )
        deck.warn(Notice("gas-leaks", text))
    # By parts, so that erosion uncovers new faces.
    target = deck.part_set("solids", [part.id for part in parts])
    erodes = any(part.erodes for part in parts)
    coupling = Coupling("solids", target, PART_SET, OUTER, _points(deck, gas, skin), erodes=erodes)
    if gas.structured:
        deck.warn(
            no_suction(
                gas,
                "The manual does not say whether *ALE_STRUCTURED_FSI pulls, so the solids may feel no "
                "suction; "
                'look in dbfsi, or use gas.formulation = "ale".',
            )
        )
        found.couplings.append(coupling)
        return
    found.couplings.append(replace(coupling, fluids=GASES, pulls=True))
    if gas.soil:
        found.couplings.append(replace(coupling, name="solids_in_soil", fluids=GROUND))


def _couple_shells(deck: DeckState, gas: GasModel, parts: list[DynaPart], found: Wetted) -> None:
    assert gas.structure
    points, blocks = gas.structure.mesh.points, [part.block for part in parts]
    faces = Faces.join([*map(shell_faces, blocks), *(shell_faces(block, NEGATIVE_SIDE) for block in blocks)])
    found.hull = _hull(points[faces.corners])
    outer = _faces_outward(faces, points, found.hull)

    def couple(name: str, chosen: Faces, fluids: tuple[str, ...]) -> None:
        target, spread = deck.segment_set(name, chosen.corners), _points(deck, gas, chosen)
        found.couplings.append(
            Coupling(name, target, SEGMENT_SET, fluids, spread, tracks_leaks=fluids != INNER)
        )

    couple("outer_faces", faces[outer], OUTER)
    if not _encloses(faces[outer], points, found.hull):
        couple("inner_faces", faces[~outer], INNER)
        deck.warn(
            Notice(
                "gas-leaks",
                "The same air reaches both sides of the shells, where LS-DYNA's coupling can break down; "
                "look "
                'for leaks, or use analysis.elements = "solid".',
            )
        )
        return
    backs = np.roll(outer, len(faces) // 2)
    couple("inner_faces", faces[backs], ENCLOSED)
    if not (outer | backs).all():
        deck.notes.append("The enclosed air is one volume: inner floors and walls are not coupled to it.")


def _points(deck: DeckState, gas: GasModel, faces: Faces) -> int:
    """The coupling points along a face's edge: two in each cell, or the flow leaks between them."""
    assert gas.structure
    corners = gas.structure.mesh.points[faces.corners]
    longest = np.linalg.norm(np.diff(corners, axis=1), axis=2).max()
    cell = min(_cells_round(gas, corners))
    needed = math.ceil(2 * longest / cell - 1e-6)
    if needed > MOST_POINTS and not gas.structured:
        deck.warn(
            Notice(
                "gas-leaks",
                f"The structure's elements are too large for cells of {cell:.3g} m, and the flow may leak "
                f"through them; use an analysis.mesh_size of {MOST_POINTS * cell / 2:.2g} m or less.",
            )
        )
    return min(max(needed, 2), MOST_POINTS)


def _cells_round(gas: GasModel, corners: Floats) -> list[float]:
    """The smallest cell among and beside these points, along each axis."""
    spans = gas.grid.indices(Box.around(corners))
    return [
        float(np.diff(line[max(low - 1, 0) : high + 2]).min())
        for line, (low, high) in zip(gas.grid.lines, spans, strict=True)
    ]


def _is_thin(gas: GasModel, part: DynaPart) -> bool:
    assert gas.structure
    corners = gas.structure.mesh.points[part.block.nodes]
    return bool((Box.around(corners).size < 0.99 * np.array(_cells_round(gas, corners))).any())


def _encloses(outer: Faces, points: Floats, hull: Box) -> bool:
    """Whether these faces cover their box. The ground may serve as its floor."""
    areas = outer.area_vectors(points)
    covered = np.r_[areas.clip(0).sum(axis=0), -areas.clip(max=0).sum(axis=0)]
    sides = np.tile(hull.size.prod() / hull.size, 2)
    return bool(np.isclose(covered, sides)[: 5 if hull.lower[2] == 0 else 6].all())


def _hull(corners: Floats) -> Box:
    """The box round the shells. A lone wall encloses nothing, so its box is the air behind it."""
    box = Box.around(corners)
    flat = box.size < 1e-9 * box.size.max()
    return Box.of(box.lower, box.upper + flat * box.size[~flat].min() / 2)


def _faces_outward(faces: Faces, points: Floats, hull: Box) -> Bools:
    areas = faces.area_vectors(points)
    offset = 1e-6 * hull.size.max() * areas / np.linalg.norm(areas, axis=1, keepdims=True)
    before = faces.centres(points) + offset
    return np.asarray(((before < hull.lower) | (before > hull.upper)).any(axis=1))
