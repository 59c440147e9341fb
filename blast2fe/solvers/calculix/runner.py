"""Runs a deck in CalculiX, and reads the probes from its .dat file."""

import json
import re
import shutil
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError, SolverError
from blast2fe.solvers.calculix.probes import PROBES_FILE
from blast2fe.solvers.inp.keywords import in_seconds
from blast2fe.solvers.process import execute, scratch_copy
from blast2fe.solvers.results import Progress, SolverResults
from blast2fe.text import read_text
from blast2fe.units import UnitSystem

_BLOCK = re.compile(r"^ (displacements|velocities|stresses) .* time +(\S+)\n\n((?: +\d+ .*\n)+)", re.M)
# Fortran drops the E of an exponent that has three digits.
_BARE_EXPONENT = re.compile(r"(?<=\d)(?=[-+]\d{3})")


def available() -> bool:
    return shutil.which("ccx") is not None


def run(folder: Path, units: UnitSystem, progress: Progress | None = None) -> SolverResults:
    """Run main.inp in a scratch copy of its folder."""
    if not available():
        raise SolverError(
            "CalculiX is not installed; put `ccx` on the PATH (on Debian, install calculix-ccx)"
        )
    began = time.perf_counter()
    with scratch_copy(folder, "main.inp", leave=["*.frd", "*.eig", "*.dat"]) as scratch:
        probes = _read_probes(folder / PROBES_FILE)
        units = in_seconds(units) if probes["in_seconds"] else units
        log: list[str] = []
        try:
            execute("CalculiX", ["ccx", "main"], scratch, _watcher(probes["steps"], units, log, progress))
        except SolverError:
            if not log:
                raise
        # CalculiX carries on past some errors, such as an eigenvalue solution that failed.
        if log:
            raise SolverError(f"{folder}: CalculiX stopped: {' '.join(log)}")
        results = read_results((scratch / "main.dat").read_text(errors="replace"), probes, units)
    results.seconds = time.perf_counter() - began
    if progress:
        progress(1.0)
    return results


def _read_probes(path: Path) -> dict[str, Any]:
    try:
        probes = json.loads(read_text(path)[0])
        keys = (
            "nodes",
            "reactions",
            "stresses",
            "steps",
            "preloaded",
            "superposed",
            "pushover",
            "in_seconds",
        )
        return {key: probes[key] for key in keys}
    except (json.JSONDecodeError, KeyError, TypeError):
        raise InputError(f"{path}: is damaged; write the deck again with `blast2fe run`") from None


def _watcher(
    steps: list[dict[str, Any]], units: UnitSystem, errors: list[str], progress: Progress | None
) -> Callable[[str], None]:
    """Keeps the first error's lines, and reports the steps' progress."""
    work = [step.get("increments", 1) for step in steps]
    work = [3 * max(work) if step["kind"] == "frequency" else n for step, n in zip(steps, work, strict=True)]
    index, done = 0, 0.0

    def watch(line: str) -> None:
        nonlocal index, done
        if line.strip() and ("*ERROR" in line or "not recognized" in line or errors) and len(errors) < 3:
            errors.append(" ".join(line.split()))
        if step := re.match(r" STEP +(\d+)", line):
            index, share = min(int(step[1]), len(steps)) - 1, 0.0
        elif (clock := re.match(r" actual step time=(\S+)", line)) and steps[index]["duration"]:
            share = min(units.to_si(float(clock[1]), "time") / steps[index]["duration"], 1.0)
        else:
            return
        done = max(done, (sum(work[:index]) + share * work[index]) / sum(work))
        if progress:
            progress(done)

    return watch


def read_results(text: str, probes: dict[str, Any], units: UnitSystem) -> SolverResults:
    """A .dat file's histories in SI, under the names that probes.json gives."""
    results = SolverResults(periods=units.to_si(_periods(text), "time"))
    last = probes["steps"][-1]["kind"]
    if last == "frequency":
        return results
    times, tables = _tables(text)

    def history(quantity: str, number: int, kind: str) -> Floats:
        values = units.to_si(np.array(tables[quantity, number]), kind)
        if not (len(values) and np.isfinite(values).all()):
            raise SolverError(f"CalculiX gave no finite {quantity} for {number}; is the model supported?")
        if "dynamic" in last and (quantity == "velocities" or not probes["preloaded"]):
            values = np.vstack([np.zeros_like(values[0]), values])
        elif probes["superposed"]:
            values[1:] += values[0]
        return values

    for name, node in probes["nodes"].items():
        results.displacement[name] = history("displacements", node, "length")
        if "dynamic" in last:
            results.velocity[name] = history("velocities", node, "speed")
    for name, gauge in probes["reactions"].items():
        results.reaction[name] = gauge["factor"] * history("displacements", gauge["node"], "length")
    for name, element in probes["stresses"].items():
        results.stress[name] = history("stresses", element, "stress")[:, [0, 1, 2, 3, 5, 4]]
    if gauge := probes["pushover"]:
        results.time = gauge["factor"] * history("displacements", gauge["node"], "length")[:, 0]
    else:
        results.time = np.r_[0.0, units.to_si(times[probes["preloaded"] :], "time")]
    return results


def _tables(text: str) -> tuple[Floats, dict[tuple[str, int], list[Floats]]]:
    """The times, and the rows of each node or element; an element's row is the mean of its points."""
    times: dict[str, list[float]] = defaultdict(list)
    tables: dict[tuple[str, int], list[Floats]] = defaultdict(list)
    for quantity, at, body in _BLOCK.findall(text):
        columns = 6 if quantity == "stresses" else 3
        rows = np.array([line.split() for line in _BARE_EXPONENT.sub("E", body).splitlines()], float)
        times[quantity].append(float(at))
        for number in np.unique(rows[:, 0]):
            tables[quantity, int(number)].append(rows[rows[:, 0] == number, -columns:].mean(axis=0))
    return np.array(times["displacements"] or times["stresses"]), tables


def _periods(text: str) -> Floats:
    """A free body's modes have no period, and are left out."""
    table = text.partition("E I G E N V A L U E")[2].partition("P A R T I C I P A T I O N")[0]
    cycles = np.array(re.findall(r"^ +\d+ +\S+ +\S+ +(\S+) +\S+$", table, re.M), float)
    periods: Floats = 1 / cycles[cycles > 1e-6 * cycles.max(initial=0.0)]
    return periods
