"""Members' exported models, really run, beside the oscillator."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.figure import Figure
from blast2fe.case.read import read_case
from blast2fe.case.schema import Case
from blast2fe.model import Model
from blast2fe.resources import EXAMPLES
from blast2fe.solvers.results import SolverResults
from blast2fe.structures.member.kind import respond
from tests.structures.member.helpers import WALL, case_of, models_of, solve

STRIP = WALL | {"width": "150 mm"}


def _solve(model: Model, solver: str) -> SolverResults:
    with tempfile.TemporaryDirectory() as folder:
        return solve(model, Path(folder), solver)


def _peaks(case: Case, solver: str = "opensees") -> tuple[float, float]:
    """The model's and the oscillator's peak deflections."""
    findings = respond(case)
    end = findings["history"]["time"][0] + 2 * findings["time_of_peak"]
    model = models_of(read_case(case, {"analysis.end_time": f"{end} s"}))["member"]
    return float(np.abs(_solve(model, solver).displacement["peak"][:, 0]).max()), findings["peak_deflection"]


def measure() -> list[Figure]:
    walls = {
        "pinned wall, OpenSees shells": (case_of(STRIP), "opensees"),
        "pinned wall, CalculiX shells": (case_of(STRIP), "calculix"),
        "pinned wall, OpenSees solids with bars": (
            case_of(STRIP, analysis={"elements": "solid", "mesh_size": "150 mm"}),
            "opensees",
        ),
        "pinned wall that barely yields, OpenSees shells": (case_of(STRIP, peak="150 kPa"), "opensees"),
        "fixed wall, OpenSees shells": (case_of(STRIP | {"supports": "fixed"}, peak="600 kPa"), "opensees"),
    }
    figures = []
    for index, (name, run) in enumerate(walls.items()):
        bounds = (0.85, 1.15) if index == 0 else (None, None)
        figures.append(Figure(f"{name}: peak over the oscillator's", np.divide(*_peaks(*run)), "", *bounds))
    pushed = case_of(STRIP | {"pushover": True})
    strength = (
        1e3 * _solve(models_of(pushed)["pushover"], "opensees").time.max() / respond(pushed)["resistance"]
    )
    figures.append(
        Figure("pinned wall, OpenSees pushover: load over the section's capacity", strength, "", 0.9, 1.1)
    )
    for name, settings in {
        "free-standing-wall": {"analysis.mesh_size": "600 mm"},
        "column-test": {"analysis.elements": "shell", "analysis.mesh_size": "150 mm"},
    }.items():
        peak = _peaks(read_case(EXAMPLES / f"member-{name}.toml", settings))[0]
        figures.append(Figure(f"examples/member-{name}.toml in OpenSees", 1e3 * peak, "mm"))
    return figures
