"""OpenSees decks: the same model as a Python script and as a Tcl script."""

from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.arrays import Bools
from blast2fe.errors import UnsupportedError
from blast2fe.files import write_text
from blast2fe.model import Dynamic, EmbeddedBar, Modal, Model, Pushover
from blast2fe.notices import Notice
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.notices import analysis_notices
from blast2fe.solvers.opensees import solution
from blast2fe.solvers.opensees.connectors import Connectors
from blast2fe.solvers.opensees.language import PYTHON, TCL, Statement, word
from blast2fe.solvers.opensees.loads import LoadPatterns
from blast2fe.solvers.opensees.materials import Library
from blast2fe.solvers.opensees.nodes import (
    NodeTable,
    fixed_dofs,
    held_dofs,
    link_commands,
    lumped_masses,
    node_commands,
)
from blast2fe.solvers.opensees.parts import part_statements
from blast2fe.units import UnitSystem

MASS_NOTE = "All mass is lumped at the nodes, and weight and pressure are nodal forces."


def write(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    """Write main, model and loads, each as .py and as .tcl, and return the notices."""
    model.validate()
    if model.contacts:
        raise UnsupportedError("OpenSees has no general contact between parts; export to LS-DYNA or Abaqus")
    library = Library(options.units, max((material.modulus for material in model.materials), default=0.0))
    context = _context(model, library)
    warnings = list(dict.fromkeys(analysis_notices(model) + library.warnings))
    notes = [*model.notes, MASS_NOTE, *dict.fromkeys(library.notes)]
    signature, rest = options.header("#", notes, [*model.warnings, *warnings]).split("\n", 1)
    # Python takes its encoding from the second line, which must therefore not be the user's title.
    header = f"{signature}\n# coding: utf-8\n{rest}"
    for language in (PYTHON, TCL):
        for name in ("main", "model", "loads"):
            template = "model.j2" if name == "model" else f"{name}.{language.suffix}.j2"
            text = options.render(f"opensees/{template}", header=header, language=language, **context)
            write_text(folder / f"{name}.{language.suffix}", text)
    return warnings


def _context(model: Model, library: Library) -> dict[str, Any]:
    units, analysis = library.units, model.analysis
    nodes, masses = NodeTable.of(model), lumped_masses(model)
    falls = solution.falls(model)
    loads = LoadPatterns(model, nodes, masses, units, falls)
    settles = bool(loads.static) and not falls
    fixed = fixed_dofs(model, masses, settles)
    held = held_dofs(model, fixed) & (settles or not isinstance(analysis, Dynamic))
    linear = solution.is_linear(model)
    sizes = np.repeat([units.size("mass"), units.size("inertia")], 3)
    context = {
        "analysis": type(analysis).__name__.lower(),
        "nodes": node_commands(model, nodes, units),
        "supports": nodes.commands("fix", ((fixed | held) & (np.arange(6) < nodes.ndf[:, None])).astype(int)),
        "links": link_commands(model),
        "masses": nodes.commands("mass", masses / sizes),
        "parts": _parts(model, nodes, library),
        "loads": loads,
        "settles": settles,
        "falls": falls,
        "static_steps": 1 if linear else 10,
        "linear": linear,
        "solver": solution.solver_commands(model, nodes, fixed, units),
        "algorithms": solution.algorithms(model),
        "recorders": solution.recorders(model, nodes),
        "released": _released(held, nodes) if isinstance(analysis, Dynamic) else [],
    }
    if isinstance(analysis, Dynamic):
        start = solution.start_time(model, analysis, loads.first_arrival)
        context |= _timing(analysis, start, linear, units)
        context["velocities"] = solution.velocity_commands(model, nodes, fixed, units)
    elif isinstance(analysis, Pushover):
        reach = units.from_si(analysis.displacement, "length" if analysis.dof <= 3 else "angle")
        context |= {"node": analysis.node + 1, "dof": analysis.dof, "reach": reach, "steps": analysis.steps}
    elif isinstance(analysis, Modal):
        context |= {"modes": analysis.modes, "eigen": solution.eigen_solver(masses[~fixed], analysis.modes)}
    return context


def _parts(model: Model, nodes: NodeTable, library: Library) -> list[tuple[str, list[Statement]]]:
    """Everything that has elements, each under a title."""
    connectors = Connectors(model, nodes, library)
    parts = []
    for block in model.mesh.blocks:
        if len(block.ids):
            section, statements = model.sections[block.part], part_statements(model, block, nodes, library)
            if isinstance(section, EmbeddedBar):
                statements += connectors.ties(block, section)
            parts.append((f"Part {word(block.part)}: {word(section.material.name)}", statements))
    parts += [(f"Springs {word(springs.name)}", connectors.springs(springs)) for springs in model.springs]
    if model.absorbing:
        parts.append(("Absorbing boundaries", connectors.dashpots()))
    return parts


def _released(held: Bools, nodes: NodeTable) -> list[tuple[int, int, list[int]]]:
    """(degrees of freedom of the nodes, the one that is held, their tags), twins included."""
    found = []
    for dof in (1, 2, 3):
        for ndf, rows in nodes.by_ndf(held[:, dof - 1]):
            found.append((ndf, dof, (rows + 1).tolist()))
            if len(twinned := rows[nodes.twinned[rows]]):
                found.append((3, dof, nodes.solid_tags(twinned).tolist()))
    return found


def _timing(analysis: Dynamic, start: float, linear: bool, units: UnitSystem) -> dict[str, Any]:
    second = units.size("time")
    alpha, beta = analysis.mass_damping * second, analysis.stiffness_damping / second
    # A yielding model is damped on its last stiffness, or its hinges would carry viscous moments.
    rayleigh = (alpha, 0.0, beta, 0.0) if linear else (alpha, 0.0, 0.0, beta)
    return {
        "start_time": start / second,
        "end_time": analysis.end_time / second,
        "time_step": analysis.time_step / second,
        "damping": [("rayleigh", *rayleigh)] if alpha or beta else [],
    }
