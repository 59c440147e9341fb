"""The example cases with settings, and their models in the real solvers."""

from importlib import import_module

from blast2fe.case.read import read_case
from blast2fe.resources import EXAMPLES
from blast2fe.solvers.deck import DeckOptions
from blast2fe.structures.buried import kind as buried
from blast2fe.units import unit_system


def case(*settings, example="reference"):
    return read_case(EXAMPLES / f"buried-{example}.toml", settings)


def loads(*settings, example="reference"):
    return buried.loads(case(*settings, example=example))


def both_layers(**values):
    return [f"soil.layers.{index}.{key}={value}" for index in (0, 1) for key, value in values.items()]


def built(level, *settings, example="reference"):
    """The loads, and the model of one level."""
    read = case(f'buried.models=["{level}"]', *settings, example=example)
    load_set = buried.loads(read)
    return load_set, buried.models(read, load_set)[level]


def solve(model, solver, folder, units="m-kg-s"):
    system = unit_system(units)
    import_module(f"blast2fe.solvers.{solver}.deck").write(model, DeckOptions(system), folder)
    return import_module(f"blast2fe.solvers.{solver}.runner").run(folder, system)
