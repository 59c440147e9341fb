"""What the solver is asked to do, and to record."""

import math
from dataclasses import dataclass, field
from typing import TypeAlias


@dataclass(frozen=True)
class Dynamic:
    """A time-history analysis: gravity and the static loads first, then the load histories from time zero.

    Parameters
    ----------
    end_time : float
        When it ends (s), on the clock of the load curves.
    time_step : float
        The step (s) of the implicit solvers, CalculiX and OpenSees; a twentieth of the shortest period that
        matters, or less. The explicit solvers find their own.
    mass_damping : float
        Rayleigh's factor on the mass (1/s).
    stiffness_damping : float
        Rayleigh's factor on the stiffness (s).

    Examples
    --------
    >>> from blast2fe import Dynamic
    >>> analysis = Dynamic(end_time=0.1, time_step=1e-4)
    """

    end_time: float
    time_step: float
    mass_damping: float = 0.0
    stiffness_damping: float = 0.0


@dataclass(frozen=True)
class Static:
    """A static analysis, of gravity and the static loads alone.

    Examples
    --------
    >>> from blast2fe import Static
    >>> analysis = Static()
    """


@dataclass(frozen=True)
class Pushover:
    """A pushover: after the other static loads, the pressures grow until `node` reaches `displacement`."""

    node: int
    dof: int
    displacement: float
    steps: int = 100


@dataclass(frozen=True)
class Modal:
    """An analysis of the unloaded model's natural modes.

    Parameters
    ----------
    modes : int
        How many to find, from the lowest.

    Examples
    --------
    >>> from blast2fe import Modal
    >>> analysis = Modal(modes=6)
    """

    modes: int


Analysis: TypeAlias = Dynamic | Static | Pushover | Modal


@dataclass
class Probes:
    """The places whose histories the solver records.

    Parameters
    ----------
    nodes : dict
        Node indices, from 0, whose motion is recorded, by a name for each.
    reactions : list of str
        Supported node sets whose total reaction is recorded.
    stresses : dict
        Ids, from 1, of solid elements whose mean stress is recorded, by a name for each.

    Examples
    --------
    >>> from blast2fe import Probes
    >>> probes = Probes(nodes={"centre": 40}, reactions=["edge"])
    """

    nodes: dict[str, int] = field(default_factory=dict)
    reactions: list[str] = field(default_factory=list)
    stresses: dict[str, int] = field(default_factory=dict)


def rounded_up(time: float) -> float:
    """An end time to three digits, or to the millisecond if that is finer, and never earlier.

    >>> rounded_up(0.012341), rounded_up(1234.5671)
    (0.0124, 1234.568)
    """
    digits = max(3, 2 - math.floor(math.log10(time)))
    scale: int = 10**digits
    return round(math.ceil(time * scale) / scale, digits)
