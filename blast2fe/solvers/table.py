"""The table of solvers."""

import re
from collections.abc import Sequence

from blast2fe.errors import InputError
from blast2fe.registry import Registry
from blast2fe.solvers.abaqus import Abaqus
from blast2fe.solvers.calculix import Calculix
from blast2fe.solvers.lsdyna import LsDyna
from blast2fe.solvers.openfoam import OpenFoam
from blast2fe.solvers.opensees import OpenSees
from blast2fe.solvers.protocol import METHODS, Ability, Solver

SOLVERS = Registry[Solver]("solver", [LsDyna(), Abaqus(), Calculix(), OpenSees(), OpenFoam()])


def solver(name: str) -> Solver:
    """The solver of a name, built in or registered.

    Parameters
    ----------
    name : str
        Such as "lsdyna", "abaqus", "calculix", "opensees" or "openfoam".

    Returns
    -------
    Solver

    Examples
    --------
    >>> import blast2fe
    >>> blast2fe.solver("lsdyna").main_file
    'main.k'
    """
    return SOLVERS[name]


def register_solver(new: Solver) -> None:
    """Add a solver for this process. Case files and commands then take its name like any other.

    Parameters
    ----------
    new : Solver
        An instance of a subclass of `Solver`. It replaces any that was registered under its name before.

    Examples
    --------
    >>> import blast2fe
    >>> class Mine(blast2fe.Solver):
    ...     name, abilities = "mine", frozenset({"deck"})
    >>> blast2fe.register_solver(Mine())
    Traceback (most recent call last):
    blast2fe.errors.InputError: mine has the ability 'deck', so it must override write_deck, read_deck
    """
    if Solver not in type(new).__mro__:
        raise InputError(f"{new!r} is not an instance of a subclass of blast2fe.Solver; give one that is")
    for ability in sorted(new.abilities):
        if ability not in METHODS:
            raise InputError(f"{new.name}: {ability!r} is no ability; choose from {', '.join(METHODS)}")
        if lacking := [name for name in METHODS[ability] if getattr(type(new), name) is vars(Solver)[name]]:
            raise InputError(
                f"{new.name} has the ability {ability!r}, so it must override {', '.join(lacking)}"
            )
    writes_decks = type(new).write_deck is not Solver.write_deck
    if writes_decks and "deck" not in new.abilities:
        raise InputError(f"{new.name} writes decks, which must be read back; give it the ability 'deck'")
    if not re.fullmatch(r"[!-~]{1,4}", comment := new.include_format.comment):
        raise InputError(
            f"{new.name}: a comment mark is one to four characters with no blank, not {comment!r}"
        )
    SOLVERS.add(new)


def solver_names(ability: Ability, *, built_in: bool = False) -> list[str]:
    """The solvers that have an ability. Only built-in ones are written by default."""
    return [each.name for each in (SOLVERS.built_in if built_in else SOLVERS) if ability in each.abilities]


def in_words(solvers: Sequence[Solver]) -> str:
    """One or more solvers as a sentence names them.

    >>> in_words(SOLVERS.built_in[:3])
    'LS-DYNA, Abaqus and CalculiX'
    """
    *others, last = (each.label or each.name for each in solvers)
    return f"{', '.join(others)} and {last}" if others else last


def has_ability(name: str | None, ability: Ability) -> bool:
    return name is not None and name in SOLVERS and ability in SOLVERS[name].abilities
