"""A `GasModel` as multi-material ALE, with its structure coupled in by penalty."""

from dataclasses import dataclass, replace

import numpy as np

from blast2fe.model import Dynamic
from blast2fe.model.gas import GasModel
from blast2fe.solvers.lsdyna.cells import Cells
from blast2fe.solvers.lsdyna.control import REDUCED_STEP, Control
from blast2fe.solvers.lsdyna.coupling import Coupling, Wetted, build_couplings
from blast2fe.solvers.lsdyna.faces import DomainFaces, build_faces
from blast2fe.solvers.lsdyna.fluids import Fill, Fluid, build_fills, build_fluids
from blast2fe.solvers.lsdyna.keywords import DeckState, Listing
from blast2fe.solvers.lsdyna.structure import StructureCards, build_structure
from blast2fe.solvers.lsdyna.weight import Weight, build_levels, build_weight
from blast2fe.solvers.notices import unloaded_beams
from blast2fe.units import GRAVITY

# NTRACE: a cell is filled by 2 NTRACE + 1 points along each edge.
TRACE = 5
# Mass damping of this over the settling time leaves under 1 % of a vibration at its end.
SETTLING_DECAY = 10.0


@dataclass
class AleCards:
    """All that templates/lsdyna/gas.k.j2 needs."""

    model: GasModel
    control: Control
    structure: StructureCards | None
    fluids: list[Fluid]
    fills: list[Fill]
    cells: Cells
    faces: DomainFaces
    couplings: list[Coupling]
    weight: Weight | None = None
    weighed_parts: int = 0  # the part set that gravity is limited to
    damping: Listing | None = None
    reference_pressures: Listing | None = None  # plain ALE of more than air
    trace: int = TRACE
    g: float = GRAVITY

    @property
    def coupled_surfaces(self) -> list[tuple[int, int]]:
        return list(dict.fromkeys((coupling.target, coupling.target_type) for coupling in self.couplings))


def build_flow(deck: DeckState, gas: GasModel) -> AleCards:
    structure = _structure(deck, gas)
    control = structure.control if structure else Control("explicit", gas.duration)
    control.step_factor = REDUCED_STEP
    wetted = build_couplings(deck, gas, structure.parts) if structure else Wetted()
    fluids = build_fluids(deck, gas, wetted.has_inside)
    levels = build_levels(deck, gas) if gas.gravity else None
    cells = Cells(deck, gas.grid, gas.structured, fluids[0].part or deck.new_id("part"))
    faces, fills = build_faces(deck, gas, cells), build_fills(deck, gas, fluids, wetted)
    flow = AleCards(gas, control, structure, fluids, fills, cells, faces, wetted.couplings)
    if levels:
        flow.weight = build_weight(deck, gas, levels, cells, bool(faces.open))
    pressures = np.array([fluid.reference_pressure for fluid in fluids])
    if not gas.structured and np.ptp(pressures):
        groups = [fluid.group for fluid in fluids]
        # However it is resampled, a sample falls on each group's number.
        flow.reference_pressures = deck.fine_curve(
            "reference_pressures", groups, deck.u.pressure(pressures), 100 * (len(groups) - 1) + 1
        )
    if structure:
        _carry(deck, flow, structure)
    return flow


def _structure(deck: DeckState, gas: GasModel) -> StructureCards | None:
    """The structure's cards. In soil it has no relaxation, during which the cells carry nothing."""
    if (model := gas.structure) is None:
        return None
    analysis = model.analysis if isinstance(model.analysis, Dynamic) else Dynamic(gas.duration, gas.duration)
    analysis = replace(analysis, end_time=gas.duration)
    model = replace(model, analysis=analysis, gravity=model.gravity and not gas.gravity)
    return build_structure(deck, model, relax=not gas.soil)


def _carry(deck: DeckState, flow: AleCards, structure: StructureCards) -> None:
    """Keep the structure's gravity and damping off the air."""
    gas = flow.model
    if any(part.kind in ("beam", "fibre") or part.debris for part in structure.parts):
        deck.warn(
            unloaded_beams(
                gas,
                [part.name for part in structure.parts],
                "The flow does not press on beam elements or on debris.",
            )
        )
    if structure.loads.gravity:
        ids = [pid for part in structure.parts for pid in (part.id, part.debris_part) if pid]
        links = [pid for pid, _, _ in structure.constraints.links]
        flow.weighed_parts = deck.part_set("structure", [*ids, *links])
    # Global damping would slow the air too, so each part gets its own.
    own, flow.control.mass_damping = flow.control.mass_damping, 0.0
    if gas.settling or own:
        early = SETTLING_DECAY / gas.settling if gas.settling else own
        turn = gas.settling or gas.duration
        times, values = (
            np.array([0.0, 0.95 * turn, turn, 2 * gas.duration]),
            np.array([early, early, own, own]),
        )
        flow.damping = deck.fine_curve("damping", deck.u.time(times), deck.u.frequency(values))
