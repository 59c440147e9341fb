"""Runs a deck's Python script in OpenSeesPy, and reads what its recorders wrote."""

import re
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from blast2fe.errors import SolverError
from blast2fe.solvers.process import execute, scratch_copy
from blast2fe.solvers.results import Progress, SolverResults
from blast2fe.units import UnitSystem

_KINDS = {
    "displacement": "length",
    "velocity": "speed",
    "acceleration": "acceleration",
    "reaction": "force",
    "stress": "stress",
}
_LAST_STAGE = {"dynamic": "time_step", "pushover": "push_step", "static": "load_step"}


def available() -> bool:
    return find_spec("openseespy") is not None


def run(folder: Path, units: UnitSystem, progress: Progress | None = None) -> SolverResults:
    """Run main.py in a process of its own, since OpenSees prints as it exits and may crash."""
    if not available():
        raise SolverError("OpenSees is not installed; install it with `pip install 'openseespy<3.8'`")
    began = time.perf_counter()
    with scratch_copy(folder, "main.py", leave=["results", "*.tcl"]) as scratch:
        found = re.search(r'^ANALYSIS = "(\w+)"', (scratch / "main.py").read_text(errors="replace"), re.M)
        analysis = found[1] if found else "dynamic"

        def report(line: str) -> None:
            if progress and (step := re.match(rf"{_LAST_STAGE.get(analysis)} (\d+) of (\d+)", line)):
                progress(int(step[1]) / int(step[2]))

        execute("OpenSees", [sys.executable, "main.py"], scratch, report)
        results = read_results(scratch / "results", units, analysis)
    results.seconds = time.perf_counter() - began
    if progress:
        progress(1.0)
    return results


def read_results(folder: Path, units: UnitSystem, analysis: str) -> SolverResults:
    """The files of a run's results/ folder, in SI."""
    results = SolverResults()
    if analysis == "modal":
        results.periods = units.to_si(np.loadtxt(folder / "periods.txt", ndmin=1), "time")
    for quantity, kind in _KINDS.items():
        for path in sorted(folder.glob(f"{quantity}_*.txt")):
            table = np.loadtxt(path, ndmin=2)
            if not (table.size and np.isfinite(table).all()):
                raise SolverError(
                    f"OpenSees gave no finite {path.stem}; check the supports and the time step"
                )
            if analysis == "dynamic":
                # The first row is the state at rest, which has held since time zero.
                table = table[[0, *range(len(table))]] if table[0, 0] > 0 else table
                table[0, 0] = 0.0
            results.time = units.to_si(table[:, 0], "time") if analysis == "dynamic" else table[:, 0]
            if quantity == "stress":
                values = table[:, 1:].reshape(len(table), -1, 6).mean(axis=1)
            else:
                values = table[:, 1:].reshape(len(table), -1, 3).sum(axis=1)
            getattr(results, quantity)[path.stem.removeprefix(f"{quantity}_")] = units.to_si(values, kind)
    return results
