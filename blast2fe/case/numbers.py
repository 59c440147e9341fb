"""Plain numbers from Python, which are SI. In a file or on a command line a quantity needs its unit."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np


class PlainNumber:
    """A number that came from Python. The field that takes it as a quantity sets its `unit`."""

    unit = ""


class _PlainInt(PlainNumber, int):
    pass


class _PlainFloat(PlainNumber, float):
    pass


def marked(value: Any) -> Any:
    """A copy of a table or a value, with each number as a `PlainNumber`."""
    value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    if isinstance(value, Mapping):
        return {key: marked(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [marked(item) for item in value]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    return _PlainInt(value) if isinstance(value, int) else _PlainFloat(value)


def with_units(value: Any) -> Any:
    """The same again with ordinary numbers, and with text for those that were given a unit.

    >>> table = marked({"charge": 100, "strips": 3})
    >>> table["charge"].unit = "kg"
    >>> with_units(table)
    {'charge': '100 kg', 'strips': 3}
    """
    if isinstance(value, dict):
        return {key: with_units(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_units(item) for item in value]
    if not isinstance(value, _PlainInt | _PlainFloat):
        return value
    number = int(value) if isinstance(value, int) else float(value)
    return f"{number!r} {value.unit}" if value.unit else number


def plain_angles(value: Any, key: str = "") -> Iterator[tuple[str, float]]:
    """Each plain number in a validated table that was taken as an angle, with the last part of its key."""
    if isinstance(value, dict):
        for name, item in value.items():
            yield from plain_angles(item, str(name))
    elif isinstance(value, list):
        for item in value:
            yield from plain_angles(item, key)
    elif isinstance(value, _PlainInt | _PlainFloat) and value.unit == "rad":
        yield key, value
