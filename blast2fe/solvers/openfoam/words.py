"""Numbers as OpenFOAM's dictionaries write them."""

from collections.abc import Iterable

from blast2fe.solvers.cards import real


def number(value: float) -> str:
    return real(float(value), 16).strip()


def vector(values: Iterable[float]) -> str:
    """A vector in brackets.

    >>> vector((1, 0.5, 0))
    '(1.0 0.5 0.0)'
    """
    return f"({' '.join(map(number, values))})"
