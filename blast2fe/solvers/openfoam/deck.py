"""An OpenFOAM case for rhoCentralFoam: the air of a gas model, round a rigid structure."""

import json
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import UnsupportedError
from blast2fe.files import write_text
from blast2fe.model.gas import AmbientBlast, GasModel, PlaneInflow
from blast2fe.notices import Notice
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.openfoam import inflow
from blast2fe.solvers.openfoam.probes import probes
from blast2fe.solvers.openfoam.words import number, vector
from blast2fe.units import unit_system

GAUGES_FILE = "gauges.json"
DICTIONARIES = (
    "system/blockMeshDict",
    "system/topoSetDict",
    "system/controlDict",
    "system/fvSchemes",
    "system/fvSolution",
    "system/decomposeParDict",
    "constant/thermophysicalProperties",
    "constant/turbulenceProperties",
)
# In one direction; rhoCentralFoam's maxCo is the sum of the three. Its first-order time steps make a shock
# overshoot, by a tenth at 0.2.
COURANT = 0.08
MOLAR_GAS_CONSTANT = 8314.46


def write_gas(gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    """Write the case, always in SI, and return its notices."""
    gas.validate()
    warnings: list[Notice] = []
    air = _air_alone(gas, warnings)
    points, weights = probes(air.grid, air.blocked(), air.gauges)
    if lost := [name for name in gas.gauges if name not in weights]:
        warnings.append(
            Notice("gauges-unmatched", f"OpenFOAM records nothing at {', '.join(lost)}: not in the air.")
        )
    context = _context(air, warnings) | {"probes": points}
    options = replace(options, units=unit_system("m-kg-s"))
    notes = [*gas.notes, "OpenFOAM holds the structure rigid, and is always in SI units."]
    header = options.header("//", notes, [*gas.warnings, *warnings])
    templates = {name: name for name in DICTIONARIES} | {f"0.orig/{field}": "0.orig/field" for field in "pTU"}
    for name, template in templates.items():
        text = options.render(f"openfoam/{template}.j2", header=header, object=Path(name).name, **context)
        write_text(folder / name, text)
    write_text(
        folder / "Allrun",
        options.render(
            "openfoam/Allrun.j2", header=options.header("#", notes, [*gas.warnings, *warnings]), **context
        ),
    )
    (folder / "Allrun").chmod(0o755)
    record = {"start_time": gas.start_time, "ambient_pressure": gas.air.pressure, "gauges": weights}
    write_text(folder / GAUGES_FILE, json.dumps(record) + "\n")
    return warnings


def _air_alone(gas: GasModel, warnings: list[Notice]) -> GasModel:
    if not isinstance(gas.source, PlaneInflow | AmbientBlast):
        what = "explosive" if gas.source else "falling body"
        raise UnsupportedError(f"rhoCentralFoam has no {what}; it takes a plane wave or a distant burst")
    if not gas.soil:
        return gas
    air = gas.above_ground()
    if not (air.envelope or air.obstacles):
        raise UnsupportedError("rhoCentralFoam has no soil, and nothing stands above the ground; use LS-DYNA")
    warnings.append(
        Notice(
            "gas-soil-simplified",
            "OpenFOAM has no soil: its ground is rigid, and nothing below it is modelled.",
        )
    )
    return air


def _context(gas: GasModel, warnings: list[Notice]) -> dict[str, Any]:
    grid, air = gas.grid, gas.air
    (x0, y0, z0), (x1, y1, z1) = grid.bounds
    finest = np.array([np.diff(line).min() for line in grid.lines])
    constant = air.gas_constant
    incident_faces, variables = inflow.incident_wave(gas, warnings)
    return {
        "incident_faces": incident_faces,
        "variables": variables,
        "gas": gas,
        "number": number,
        "vector": vector,
        "corners": [(x, y, z) for z in (z0, z1) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))],
        "shape": grid.shape,
        "grading": [_equal_runs(line) for line in grid.lines],
        "boundaries": {**gas.boundaries, "structure": "wall"},
        "boxes": [grid.snapped(box) for box in [*gas.obstacles, *gas.envelope]],
        "courant": round(COURANT * (finest.min() / finest).sum(), 3),
        "first_step": 0.02 * grid.smallest_cell / air.sound_speed,
        "molar_mass": MOLAR_GAS_CONSTANT / constant,
        "heat_capacity": constant * air.gamma / (air.gamma - 1),
        "at_rest": {"p": number(air.pressure), "T": number(air.temperature), "U": vector((0, 0, 0))},
    }


def _equal_runs(line: Floats) -> list[tuple[float, int]]:
    """The length and the count of each run of equal cells.

    >>> _equal_runs(np.array([0.0, 1.0, 2.0, 4.0]))
    [(2.0, 2), (2.0, 1)]
    """
    runs = (list(run) for _, run in groupby(np.diff(line).tolist(), lambda size: round(size, 7)))
    return [(sum(run), len(run)) for run in runs]
