"""Abaqus decks: Explicit for dynamics and flow, Standard for the rest."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.errors import UnsupportedError
from blast2fe.model import Beam, Dynamic, Mesh, Model
from blast2fe.model.absorbing import held_normals
from blast2fe.model.gas import GasModel, PlaneInflow
from blast2fe.model.model import has_static_loads
from blast2fe.notices import Notice
from blast2fe.solvers.abaqus import discrete, eulerian
from blast2fe.solvers.abaqus.loads import contact_context, load_context
from blast2fe.solvers.abaqus.parts import make_part
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.inp.keywords import check_names, node_rows, write_files
from blast2fe.solvers.inp.sampling import sample
from blast2fe.solvers.notices import analysis_notices, inflow_echo, no_suction, unloaded_beams
from blast2fe.units import UnitSystem

# The static loads rise over as long as the response is followed, within these bounds (s).
PRELOAD_RANGE = (0.1, 10.0)
LONGEST_EXPLICIT = 20.0
GAUGE_SAMPLES = 2000


def write(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    """Write main.inp, which includes mesh.inp and loads.inp."""
    model.validate()
    warnings = analysis_notices(model)
    notes = list(model.notes)
    if isinstance(model.analysis, Dynamic):
        notes.append("Step time in the step Blast counts from the detonation.")
    if implicit := _is_long_stick(model):
        model = _on_its_time_step(model, notes)
    context = _context(model, options.units, notes, warnings, implicit)
    templates = [f"abaqus/{name}.inp" for name in ("main", "mesh", "loads")]
    write_files(folder, options, templates, notes, [*model.warnings, *warnings], gas=None, **context)
    return list(dict.fromkeys(warnings))


def write_gas(gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    """Write main.inp, with the air (gas.inp), its boundaries (flow.inp) and any structure (mesh.inp)."""
    gas.validate()
    eulerian.check(gas)
    model = gas.structure or Model(Mesh(np.zeros((0, 3))), {}, Dynamic(1.0, 1.0))
    if model.initial_velocities:
        raise UnsupportedError("the Abaqus flow model takes no moving body; use LS-DYNA")
    own = model.analysis
    damping = (own.mass_damping, own.stiffness_damping) if isinstance(own, Dynamic) else (0.0, 0.0)
    model = replace(model, analysis=Dynamic(gas.duration, gas.duration / GAUGE_SAMPLES, *damping))
    warnings = inflow_echo(gas)
    notes = [*gas.notes, *model.notes, "The solver's time is the step time of the step Blast."]
    context = _context(model, options.units, notes, warnings)
    # A round number past every node and element of the structure, its discrete elements included.
    used = 2 * len(model.mesh.points) + model.mesh.element_count + 2 * len(model.masses)
    first_id = 10 ** len(str(used + sum(len(springs.nodes) for springs in model.springs))) + 1
    context["gas"] = eulerian.gas_context(gas, first_id, options.units, warnings)
    if model.contacts:
        warnings.append(Notice("contact-simplified", "In the Abaqus flow model all contact is frictionless."))
    if gas.structure:
        warnings.append(
            no_suction(
                gas, "Abaqus couples the air by contact, which pushes but cannot pull: there is no suction."
            )
        )
    for part in (part for part in context["parts"] if part.kind == "beam"):
        warnings.append(
            unloaded_beams(
                gas,
                [part.name],
                f"Abaqus cannot couple beams to the air, so {part.name} is not loaded; use solids.",
            )
        )
    if isinstance(gas.source, PlaneInflow):
        notes.append("The inflow face reflects waves that come back to it: trust results until they return.")
    templates = [
        f"abaqus/{name}.inp" for name in ("main", "gas", "flow", "mesh")[: 4 if gas.structure else 3]
    ]
    write_files(folder, options, templates, notes, [*gas.warnings, *model.warnings, *warnings], **context)
    return list(dict.fromkeys(warnings))


def _is_long_stick(model: Model) -> bool:
    """Whether it is a beam model that Abaqus/Explicit would follow for tens of millions of increments."""
    long = isinstance(model.analysis, Dynamic) and model.analysis.end_time > LONGEST_EXPLICIT
    beams = all(isinstance(section, Beam) for section in model.sections.values())
    return long and beams and not model.initial_velocities


def _on_its_time_step(model: Model, notes: list[str]) -> Model:
    assert isinstance(model.analysis, Dynamic)
    sampling = sample([load.curve for load in model.forces], model.analysis.time_step, from_zero=True)
    notes.append("This long history runs in Abaqus/Standard, with its loads sampled on the increment.")
    forces = [replace(load, curve=curve) for load, curve in zip(model.forces, sampling.curves, strict=True)]
    return replace(model, forces=forces, analysis=replace(model.analysis, time_step=sampling.step))


def _context(
    model: Model, units: UnitSystem, notes: list[str], warnings: list[Notice], implicit: bool = False
) -> dict[str, Any]:
    check_names(model)
    bodies, analysis = discrete.rigid_bodies(model), model.analysis
    context = {
        "model": model,
        "procedure": "Implicit" if implicit else type(analysis).__name__,
        "nodes": node_rows(bodies.points, units) if len(bodies.points) else "",
        "parts": [make_part(model, block, warnings) for block in model.mesh.blocks],
        "leaders": {part: node + 1 for part, node in bodies.leaders.items()},
        "supports": discrete.support_rows(model, bodies),
        **discrete.discrete_context(model),
        **contact_context(model, warnings),
        **load_context(model, units),
    }
    if not isinstance(analysis, Dynamic):
        context["supports"] += [(node + 1, dof) for node, dof in held_normals(model).tolist()]
        return context | {"alpha": 0.0, "beta": 0.0, "launches": []}
    context |= {"alpha": analysis.mass_damping, "beta": analysis.stiffness_damping}
    context["launches"] = _launches(model, bodies)
    if implicit:
        return context
    if analysis.stiffness_damping:
        notes.append("Stiffness damping shortens the stable increment, often several times.")
    return context | {
        "preload": _preload(model, analysis, notes, warnings),
        "increment": discrete.stable_increment(model, analysis),
    }


def _launches(model: Model, bodies: discrete.Bodies) -> list[dict[str, Any]]:
    launches = []
    for start in model.initial_velocities:
        leader = bodies.leaders.get(start.part)
        nodes = np.unique(model.mesh.block(start.part).nodes) if leader is None else np.array([leader])
        launches.append({"name": f"{start.part}_moving", "nodes": nodes + 1, "velocity": start.velocity})
    return launches


def _preload(model: Model, analysis: Dynamic, notes: list[str], warnings: list[Notice]) -> float:
    """How long the static loads take to go on."""
    if not has_static_loads(model):
        return 0.0
    arrivals = [load.curve.arrival for load in model.pressures]
    preload = float(np.clip(analysis.end_time - min(arrivals, default=0.0), *PRELOAD_RANGE))
    notes.append(
        f"The static loads rise smoothly over {preload:.3g} s in the step Preload; lengthen it if the "
        "kinetic energy there is not small beside the strain energy."
    )
    if model.absorbing:
        warnings.append(
            Notice(
                "static-loads-simplified",
                "Abaqus/Explicit cannot keep the reactions of an absorbing surface, so forces stand in for "
                "them: the weight above on the base, and the elastic pressure at rest on the sides.",
            )
        )
    return preload
