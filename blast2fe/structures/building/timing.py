"""The end time, time step and damping of a building's analysis."""

import math
from collections.abc import Iterable

from blast2fe.case.schema import Case
from blast2fe.curves import Curve
from blast2fe.model import Dynamic, Material
from blast2fe.model.analysis import rounded_up

_STEPS_PER_PULSE = 20


def plate_period(material: Material, thickness: float, first_span: float, second_span: float) -> float:
    """The period of a simply supported plate: an upper bound for a wall or slab with fixed edges."""
    rigidity = material.modulus * thickness**3 / (12 * (1 - material.poisson**2))
    return 2 / (
        math.pi * (first_span**-2 + second_span**-2) * math.sqrt(rigidity / (material.density * thickness))
    )


def dynamic_analysis(case: Case, curves: Iterable[Curve], until: float) -> Dynamic:
    """The end time, time step and damping of a building whose loads end at `until`."""
    building, options = case.building, case.analysis
    assert building
    material = building.structural_material.elastic_law()
    wall = plate_period(material, building.thickness, building.storey_height, building.width)
    bay = (building.length / building.bays_along, building.width / building.bays_across)
    # Eurocode 8's estimate for the sway of a building with shear walls.
    sway = 0.05 * building.height**0.75 * (building.storeys > 1)
    longest = max(wall, plate_period(material, building.slab_thickness, *bay), sway)
    # Cracking and yield roughly treble the period.
    end = until + longest * (3 if building.is_nonlinear else 1)
    strongest = max(curves, key=lambda curve: curve.peak)
    # Rayleigh damping that is the given ratio at both periods.
    slow, fast = 2 * math.pi / longest, 2 * math.pi / wall
    return Dynamic(
        end_time=options.end_time or rounded_up(end),
        time_step=options.time_step
        or float(f"{min(strongest.duration or wall, wall) / _STEPS_PER_PULSE:.2g}"),
        mass_damping=2 * options.damping * slow * fast / (slow + fast),
        stiffness_damping=2 * options.damping / (slow + fast),
    )
