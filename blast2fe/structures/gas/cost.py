"""What a flow model will cost to run, before anything is written."""

import math

import numpy as np

from blast2fe.airblast import shock
from blast2fe.findings import Findings, Table
from blast2fe.model import Model, Rigid
from blast2fe.model.gas import GasModel, MeshedCharge

# As LS-DYNA needs for explosives and for non-reflecting faces.
COURANT = 0.667
# An order of magnitude for an explicit code, and not a measurement of any one.
SECONDS_PER_CELL_STEP = 1e-6
COLUMNS = {
    "cells": "text",
    "smallest_cell": "length",
    "time_step": "time",
    "duration": "time",
    "steps": "text",
    "core_hours": "ratio",
}


def estimate(models: dict[str, GasModel]) -> Findings:
    """Each model's cell count, time step and rough cost, with its notices."""
    figures = {name: _figures(model) for name, model in models.items()}
    columns = [("model", "text"), *((name.replace("_", " "), kind) for name, kind in COLUMNS.items())]
    rows = [
        [name, *(f"{row[key]:,}" if kind == "text" else row[key] for key, kind in COLUMNS.items())]
        for name, row in figures.items()
    ]
    warnings = list(dict.fromkeys(warning for model in models.values() for warning in model.warnings))
    table = Table("Flow models, at about 1 µs for each cell and step", columns, rows)
    return Findings("Flow models", tables=[table], warnings=warnings, data={"gas": figures})


def _figures(model: GasModel) -> dict[str, float]:
    step = time_step(model)
    steps = math.ceil(model.duration / step)
    elements = model.grid.cell_count + (model.structure.mesh.element_count if model.structure else 0)
    hours = float(f"{elements * steps * SECONDS_PER_CELL_STEP / 3600:.2g}")
    values = (model.grid.cell_count, model.grid.smallest_cell, step, model.duration, steps, hours)
    return dict(zip(COLUMNS, values, strict=True))


def time_step(model: GasModel) -> float:
    """Courant's limit for the fastest signal in the smallest cell, or the structure's if that is less."""
    source = model.source
    if isinstance(source, MeshedCharge):
        burning = model.grid.smallest_cell / source.explosive.detonation_speed
        return COURANT * min(burning, _structure_step(model.structure))
    peak = source.curve.peak if source else 0.0
    speeds = [float(shock.reflected_sound_speed(peak) + shock.particle_velocity(peak))]
    speeds += [math.sqrt(soil.constrained_modulus / soil.density) for _, _, soil in model.soil]
    return COURANT * min(model.grid.smallest_cell / max(speeds), _structure_step(model.structure))


def _structure_step(structure: Model | None) -> float:
    if structure is None:
        return math.inf
    steps = [math.inf]
    for block in structure.mesh.blocks:
        material = structure.sections[block.part].material
        if len(block.ids) and not isinstance(material, Rigid):
            corners = structure.mesh.points[block.nodes]
            edges = np.linalg.norm(corners[:, 1:] - corners[:, :1], axis=2)
            steps.append(float(edges.min()) / math.sqrt(material.constrained_modulus / material.density))
    return min(steps)
