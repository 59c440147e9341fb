"""Towers for the tests."""

from importlib import import_module
from pathlib import Path

from blast2fe.case.read import read_case
from blast2fe.solvers.deck import DeckOptions
from blast2fe.units import unit_system
from blast2fe.workflow import cases

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
SPRINGS = {"foundation.springs": {"sway": "5e10 N/m", "rocking": "2e13 N*m/rad"}}
HEADER = "storey,height [m],ix [m4],iy [m4],floor mass [kg],area [m2]"


def example(name, settings=None):
    return read_case(EXAMPLES / f"tower-{name}.toml", settings)


def own_tower(folder, text, tower=None, **tables):
    """A case around a storey table of this text, or these bytes."""
    path = folder / "storeys.csv"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    keys = {"storeys": str(path), "length": "30 m", "width": "20 m", "modulus": "30 GPa", **(tower or {})}
    return read_case({"tower": keys, **tables})


def model_of(case, name):
    return cases.models(case, cases.loads(case))[name]


def solved(model, solver, folder, units="m-kg-s"):
    system = unit_system(units)
    import_module(f"blast2fe.solvers.{solver}.deck").write(model, DeckOptions(system), folder)
    return import_module(f"blast2fe.solvers.{solver}.runner").run(folder, system)
