"""The standard's example building, run in CalculiX."""

import os
import tempfile
from pathlib import Path

from benchmarks.figure import Figure
from blast2fe.case.read import read_case
from blast2fe.solvers import DeckOptions, write_deck
from blast2fe.solvers.calculix import runner as calculix
from blast2fe.units import unit_system
from blast2fe.workflow import cases

EXAMPLE = Path(__file__).resolve().parents[1] / "examples" / "ufc-2a-10.toml"


def measure() -> list[Figure]:
    case, units = read_case(EXAMPLE), unit_system("mm-t-s")
    model = next(iter(cases.models(case, cases.loads(case)).values()))
    with tempfile.TemporaryDirectory() as folder:
        write_deck("calculix", model, DeckOptions(units), Path(folder))
        before = os.times().children_user
        results = calculix.run(Path(folder), units)
    name = f"CalculiX, {model.mesh.element_count} shells and {len(results.time) - 1} increments"
    return [Figure(name, os.times().children_user - before, "CPU s", at_most=120)]
