"""The soil column itself, as masses, springs and dashpots."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.schema import Case
from blast2fe.ground.buried import pulse_length
from blast2fe.ground.column import Links
from blast2fe.model import GROUND, Dynamic, Force, Mesh, Model, PointMass, Probes, Springs, Support
from blast2fe.notices import Notice
from blast2fe.structures.buried.analysis import BuriedAnalysis

# The power law is tabulated from its straight toe up to this multiple of the greatest stress.
_LAW_REACH = 4.0
_LAW_POINTS = 40
_STEPS_PER_PULSE = 160


def column_model(case: Case, analysis: BuriedAnalysis) -> Model:
    """The finest column that was solved, with the shelter's plan area. Node 1 is the ground surface."""
    column, shelter = analysis.solution.column, analysis.shelter
    assert column.roof is not None
    area, count = shelter.length * shelter.width, len(column.mass)
    points = np.zeros((count, 3))
    points[:, 2] = -column.depths[:-1]
    mesh = Mesh(points, node_sets={"column": np.arange(count), "ground_surface": np.array([0])})
    # With the lower mass first, a link that shortens has a negative stretch.
    ends = np.column_stack([np.r_[np.arange(1, count), GROUND], np.arange(count)])
    greatest = _LAW_REACH * analysis.solution.through.peak_stress.max()
    springs = [
        Springs(run.name, nodes, 3, area * run.stiffness, area * run.dashpot, _law(run, greatest, area))
        for run, nodes in column.split(ends)
    ]
    crossing = min(run.length / run.layer.speed(analysis.wave.peak) for run in column.runs if run.layer)
    step = min(crossing, pulse_length(analysis.wave) / _STEPS_PER_PULSE)
    names = ("above_roof", "roof", "walls", "floor", "below_floor")
    probes = {name: node for node, name in enumerate(names, column.roof - 1) if node < count}
    return Model(
        mesh,
        {},
        Dynamic(analysis.end_time, case.analysis.time_step or max(step, analysis.solution.through.step / 2)),
        supports=[Support("column", (1, 2, 4, 5, 6))],
        springs=springs,
        masses=[PointMass(node, area * float(mass)) for node, mass in enumerate(column.mass)],
        forces=[Force("ground_surface", (0.0, 0.0, -1.0), analysis.wave.scaled(area))],
        probes=Probes(nodes={"surface": 0} | probes),
        notes=[
            f"A soil column of plan area {area:.6g} m^2, through the shelter's roof, walls and floor.",
            "The contact stress is the force in the spring and dashpot above the roof, or below the floor, "
            "over that area. The column has no weight.",
        ],
        warnings=[]
        if analysis.site.tension
        else [
            Notice(
                "buried-model-simplified",
                "the exported column's springs carry no tension, but its dashpots go on acting across a gap; "
                "it follows the computed curves only until the soil first parts",
            )
        ],
    )


def _law(run: Links, greatest: float, area: float) -> Floats | None:
    """Rows of stretch and force, both positive in tension."""
    if run.exponent == 1 and run.tension:
        return None
    last = run.shortening(greatest)
    sizes = np.geomspace(run.toe, last, _LAW_POINTS) if run.toe < last else np.array([last])
    stretch = np.r_[-sizes[::-1], 0.0, sizes]
    return np.column_stack([stretch, 0.0 - area * run.stress(-stretch)])
