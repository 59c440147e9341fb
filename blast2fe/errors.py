"""The errors that a user can cause or cure."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from blast2fe.notices import Notice


class InputError(ValueError):
    """Bad input: a `ValueError` whose message names the file, the key or line, and the cure."""


class RangeError(InputError):
    """An `InputError` for a value outside the range that a chart or a method covers."""


class UnsupportedError(InputError):
    """An `InputError` for something that the chosen solver's deck cannot express."""


class SolverError(RuntimeError):
    """A solver or mesher is missing or failed, or a deck did not read back as it was meant."""


class UnsafeError(RuntimeError):
    """A strict run met an unsafe notice, and kept nothing. `notices` holds each of them."""

    def __init__(self, notices: Sequence["Notice"]) -> None:
        super().__init__(notices)
        self.notices = list(notices)

    def __str__(self) -> str:
        return "\n".join(notice.labelled for notice in self.notices)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else all of them.

    >>> suggestion("hieght", ["height", "width"])
    "did you mean 'height'?"
    """
    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(word.lower(), by_lower, n=1)
    return f"did you mean {by_lower[near[0]]!r}?" if near else f"choose from {', '.join(by_lower.values())}"


def read_as_radians(angle: float) -> str:
    """The end of a message about an angle that may have been meant in degrees."""
    return f'the plain number {angle:g} was read as radians, so for degrees write "{angle:g} deg"'
