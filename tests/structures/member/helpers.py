import importlib

from blast2fe.case.read import build_case
from blast2fe.solvers import write_deck
from blast2fe.solvers.deck import DeckOptions
from blast2fe.structures.member import kind as member
from blast2fe.units import unit_system

WALL = {"span": "3 m", "thickness": "200 mm", "reinforcement": {"bars": "16 mm @ 150 mm"}}


def case_of(table, peak="400 kPa", duration="12 ms", **sections):
    return build_case(
        {"format": 1, "member": {"pulse": {"peak": peak, "duration": duration}, **table}, **sections}
    )


def models_of(case):
    return member.models(case, member.loads(case))


def solve(model, folder, solver="opensees"):
    units = unit_system("mm-t-s")
    write_deck(solver, model, DeckOptions(units), folder)
    return importlib.import_module(f"blast2fe.solvers.{solver}.runner").run(folder, units)
