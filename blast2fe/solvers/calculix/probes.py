"""What CalculiX is asked to print, and what each printed node means."""

import math
from typing import Any

from blast2fe.errors import UnsupportedError
from blast2fe.model import Model, Pushover
from blast2fe.solvers.calculix.assembly import Assembly
from blast2fe.solvers.calculix.loads import pressure_forces
from blast2fe.solvers.calculix.steps import StepSequence
from blast2fe.solvers.calculix.structure import held_translations, rigid_stiffness

PROBES_FILE = "probes.json"


def describe(assembly: Assembly, model: Model, plan: StepSequence) -> dict[str, Any]:
    """The contents of probes.json. A factor turns its node's displacement in metres into the SI result."""
    analysis = model.analysis
    return {
        "nodes": {name: int(node) + 1 for name, node in model.probes.nodes.items()},
        "reactions": {name: _reaction(assembly, model, name) for name in model.probes.reactions},
        "stresses": {name: int(element) for name, element in model.probes.stresses.items()},
        "pushover": _drive(assembly, model, analysis) if isinstance(analysis, Pushover) else None,
        "steps": [{"kind": s.kind, "duration": s.duration, "increments": s.increments} for s in plan.steps],
        "preloaded": plan.steps[0].kind == "static",
        "superposed": plan.superposed,
        "in_seconds": plan.finds_modes,
    }


def printed_nodes(probes: dict[str, Any]) -> list[int]:
    gauges = [*probes["reactions"].values(), *filter(None, [probes["pushover"]])]
    return sorted({*probes["nodes"].values(), *(gauge["node"] for gauge in gauges)})


def _reaction(assembly: Assembly, model: Model, node_set: str) -> dict[str, float]:
    """A node that moves by the summed stretch of the set's support springs."""
    held = sorted(held_translations(model, node_set))
    node = assembly.node_at(int(model.mesh.node_sets[node_set][0]))
    for axis in range(3):
        assembly.tie((node, axis), [(dof, 1.0) for dof in held if dof[1] == axis])
    return {"node": node + 1, "factor": -rigid_stiffness(model)}


def _drive(assembly: Assembly, model: Model, analysis: Pushover) -> dict[str, float]:
    """A stiff spring drags the pressures' work-conjugate displacement, so it applies just their pattern."""
    forces = pressure_forces(assembly, model)
    total = math.fsum(abs(force) for force in forces.values())
    if not total:
        raise UnsupportedError("a pushover needs a static pressure to grow; add one")
    driver, stiffness = assembly.node_at(analysis.node), rigid_stiffness(model) / 1e3
    terms = [((driver, 0), 1.0), *((dof, -force / total) for dof, force in forces.items())]
    gauge = assembly.gauge(analysis.node, terms)
    assembly.add_spring((gauge, 0), stiffness)
    return {"node": gauge + 1, "factor": stiffness / total, "driver": driver + 1}
