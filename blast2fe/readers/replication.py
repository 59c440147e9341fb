"""Nastran's replication: fields that copy those of the card above, or add to them."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from blast2fe.readers.numbers import real

_REPEAT = re.compile(r"=(\d+)|=\((\d+)\)")
_INCREMENT = re.compile(r"\*\((.+)\)|\*(.+)")
_INTEGER = re.compile(r"[-+]?\d*")


def repeats(name: str) -> int | None:
    """The n of a first field "=n" or "=(n)"."""
    return int(match[1] or match[2]) if (match := _REPEAT.fullmatch(name)) else None


def replicates(fields: Sequence[str]) -> bool:
    text = "".join(fields)
    return "=" in text or "*" in text


def replicated(above: Sequence[str], rule: Sequence[str]) -> list[str]:
    """The fields that `rule` makes of those above: = copies one, == the rest, and *x or *(x) adds x.

    >>> replicated(["1", "", "0.5", "2.", "3."], ["*1", "=", "*(.25)", "=="])
    ['2', '', '0.75', '2.', '3.']
    """
    fields: list[str] = []
    for old, new in zip_longest(map(str.strip, above), map(str.strip, rule), fillvalue=""):
        if new == "==":
            return [*fields, *above[len(fields) :]]
        if match := _INCREMENT.fullmatch(new):
            increment = (match[1] or match[2]).strip()
            integers = _INTEGER.fullmatch(old) and _INTEGER.fullmatch(increment)
            new = str(int(old or 0) + int(increment)) if integers else repr(real(old) + real(increment))
        fields.append(old if new == "=" else new)
    return fields
