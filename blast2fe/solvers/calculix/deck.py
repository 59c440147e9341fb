"""CalculiX decks: main.inp, with mesh.inp, ties.inp and loads.inp, and probes.json for reading results."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from blast2fe.files import write_text
from blast2fe.model import Dynamic, Model, Shell
from blast2fe.model.absorbing import held_normals
from blast2fe.notices import Notice
from blast2fe.solvers.calculix import loads, text
from blast2fe.solvers.calculix.assembly import Assembly
from blast2fe.solvers.calculix.contact import contact_pairs, initial_velocities
from blast2fe.solvers.calculix.probes import PROBES_FILE, describe, printed_nodes
from blast2fe.solvers.calculix.steps import StepSequence, is_nonlinear, make_plan
from blast2fe.solvers.calculix.structure import assemble
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.inp.keywords import check_names, in_seconds, write_files
from blast2fe.solvers.notices import analysis_notices
from blast2fe.units import GRAVITY, UnitSystem

TEMPLATES = [f"calculix/{name}.inp" for name in ("main", "mesh", "ties", "loads")]
# CalculiX stores the whole field as often as it prints a probe. Past this many values it stores none.
LARGEST_FIELD = 5_000_000


def write(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    model.validate()
    check_names(model)
    assembly = assemble(model)
    plan, units = make_plan(assembly, model), options.units
    if plan.finds_modes and units.time != 1:
        units = in_seconds(units)
        plan.warnings.append(
            Notice(
                "deck-in-seconds",
                "CalculiX finds the modes nearest one radian per unit of time, so this deck cannot keep to "
                f"{options.units.name}: it counts time in seconds, with the same lengths, forces and "
                "stresses.",
            )
        )
    probes = describe(assembly, model, plan)
    context = _load_context(assembly, model, plan, units) | {
        "model": model,
        "steps": plan.steps,
        "nonlinear": is_nonlinear(assembly, model),
        "contacts": contact_pairs(assembly, model),
        "drive": probes["pushover"],
        "printed": printed_nodes(probes),
        "stressed": sorted(set(probes["stresses"].values())),
        "field": sum(step.increments for step in plan.steps) * len(assembly.points) <= LARGEST_FIELD,
    }
    context |= text.mesh_context(assembly, units) | text.discrete_context(assembly, model)
    context |= text.constraint_context(assembly)
    notes = [*model.notes, "Displacements are small: no P-delta, no membrane stiffening.", *plan.notes]
    if any(isinstance(section, Shell) for section in model.sections.values()):
        notes.append("Each shell is one C3D8I brick, as CalculiX itself makes of an S4, under the same id.")
    if not context["field"]:
        notes.append("Only the probes are recorded: the whole field at every increment would be too large.")
    warnings = list(dict.fromkeys(analysis_notices(model) + assembly.warnings + plan.warnings))
    options = replace(options, units=units)
    write_files(folder, options, TEMPLATES, notes, [*model.warnings, *warnings], **context)
    write_text(folder / PROBES_FILE, json.dumps(probes, indent=1) + "\n")
    return warnings


def _load_context(assembly: Assembly, model: Model, plan: StepSequence, units: UnitSystem) -> dict[str, Any]:
    dynamic = isinstance(model.analysis, Dynamic)
    static = loads.static_loads(assembly, model, beside_histories=dynamic and not plan.superposed)
    split, loaded = len(model.pressures), set(static.forces)
    held = {(node, dof - 1) for node, dof in held_normals(model).tolist()} - assembly.fixed
    return {
        "gravity": GRAVITY,
        "static": static,
        "static_forces": text.value_rows(static.forces, units, "force"),
        "pressures": loads.pressure_histories(model, plan.curves[:split], units) if dynamic else [],
        "forces": loads.force_histories(assembly, model, plan.curves[split:], loaded, units)
        if dynamic
        else [],
        "velocities": text.value_rows(initial_velocities(assembly, model), units, "speed"),
        "held": text.boundary_rows(held),
    }
