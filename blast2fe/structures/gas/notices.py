"""The notices of a flow model, before it is solved."""

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.model.box import Box
from blast2fe.model.gas import Boundary
from blast2fe.notices import Notice
from blast2fe.structures.gas.domain import FEW_PER_PULSE, FIREBALL, faces_in_fireball, pulse_advice
from blast2fe.structures.gas.scene import FlowGeometry
from blast2fe.structures.gas.sources import WaveSource, shortest_pulse

# The share of a walled channel that a structure may block before its echoes matter.
BLOCKAGE = 0.05
# A charge is confined when boxes stand within its fireball on this many of its sides and its top.
CONFINING = 4


def coarse_grid(scene: FlowGeometry, origin: WaveSource, size: float) -> list[Notice]:
    """A notice if cells of `size` round the structure are too coarse for the pulse."""
    length = shortest_pulse(scene, origin)
    if length / size >= FEW_PER_PULSE:
        return []
    return [Notice("gas-grid-coarse", f"gas.cell_size will blunt the peak: {pulse_advice(length, size)}")]


def gas_notices(
    case: Case, scene: FlowGeometry, origin: WaveSource, domain: Box, faces: dict[str, Boundary]
) -> list[Notice]:
    found, walled = [], faces["y_max"] == "wall"
    frontal = sum(solid.size[1] * max(solid.upper[2], 0.0) for solid in scene.solids)
    blockage = frontal / (domain.size[1] * domain.upper[2])
    if walled and blockage > BLOCKAGE:
        found.append(
            Notice(
                "gas-echoes",
                f"the structure blocks {blockage:.0%} of a walled channel, so echoes from the sides, the top "
                "and the inflow face raise the later pressures; increase gas.width and gas.height",
            )
        )
    if origin.kind == "plane" and not walled:
        found.append(
            Notice(
                "gas-wave-drains",
                'a plane wave drains out through open sides; use a wide domain, or sides = "wall"',
            )
        )
    if origin.kind != "plane" and origin.wave and walled:
        found.append(
            Notice(
                "gas-echoes", 'walls at the sides and the top reflect a spreading wave; use sides = "open"'
            )
        )
    if near := faces_in_fireball(origin, domain, faces):
        found.append(
            Notice(
                "gas-fireball-at-boundary",
                f"the charge's gases flow out through {', '.join(near)}, but an open face absorbs only weak "
                "waves, so later pressures may be wrong; enlarge the domain to check",
            )
        )
    if origin.kind == "ambient" and case.blast and not case.blast.load_method.has_ufc_wave:
        found.append(
            Notice(
                "gas-source-differs",
                f"the ambient wave is Kingery and Bulmash's, and not the {case.blast.method} method's",
            )
        )
    if case.soil and any(layer.exponent != 1 or layer.viscosity for layer in case.soil.site().layers):
        found.append(
            Notice(
                "gas-soil-simplified",
                "the flow model's soil has a secant modulus in place of the power law, and no viscosity",
            )
        )
    if case.soil and case.building and scene.hollows and scene.structure:
        text = "the building keeps its supports, so its basement does not move with the soil"
        found.append(Notice("gas-soil-simplified", text))
    if case.soil and origin.charge and origin.charge.bounds.lower[2] < origin.charge.radius:
        found.append(
            Notice(
                "gas-soil-simplified",
                "the soil does not compact, so stresses close to the charge are only indicative",
            )
        )
    if (
        case.gas
        and case.gas.charge
        and (case.gas.charge.mass or case.gas.charge.at)
        and (case.blast or case.plane_wave)
    ):
        found.append(
            Notice(
                "gas-source-differs",
                "the flow model has the charge of [gas.charge], which the empirical curves do not follow",
            )
        )
    if scene.impact and case.gas and case.gas.settling:
        found.append(
            Notice(
                "gas-settling-skipped",
                "gas.settling is not applied, since the falling body is already at the ground",
            )
        )
    return [*found, *_ends_early(case, origin), *_confined(scene, origin)]


def _ends_early(case: Case, origin: WaveSource) -> list[Notice]:
    assert case.gas
    end = case.gas.end_time or case.analysis.end_time
    # A meshed charge's own pulse is not known until it is solved.
    if not end or origin.wave is None or origin.charge:
        return []
    curve = origin.wave.curve
    if (share := curve.positive().impulse_until(end) / curve.impulse) >= 0.95:
        return []
    key = "gas.end_time" if case.gas.end_time else "analysis.end_time"
    return [Notice("flow-cut-short", f"{key} stops the flow after {share:.0%} of the impulse; run longer")]


def _confined(scene: FlowGeometry, origin: WaveSource) -> list[Notice]:
    if not (charge := origin.charge):
        return []
    at, reach = np.array(charge.position), FIREBALL * charge.radius
    rays = [Box.around(np.array([at, at + reach * way])) for way in [*np.eye(3), *-np.eye(3)[:2]]]
    met = [
        any(
            (np.maximum(ray.lower, box.lower) <= np.minimum(ray.upper, box.upper)).all()
            for box in scene.solids
        )
        for ray in rays
    ]
    if sum(met) < CONFINING:
        return []
    text = "the charge is confined, but the flow has no afterburning, so its gas pressure is too low"
    return [Notice("gas-no-afterburning", text)]
