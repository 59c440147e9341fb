"""How many elements may be made of a user's geometry."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from blast2fe.errors import InputError

MAX_ELEMENTS = 5_000_000
BYTES_PER_ELEMENT = 3_000  # at the mesher's peak, with room to spare


def element_limit() -> int:
    """The most elements that this machine, or its container, has the memory to make."""
    limits = [MAX_ELEMENTS]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // BYTES_PER_ELEMENT)
    with suppress(ValueError, OSError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()) // BYTES_PER_ELEMENT)
    return min(limits)


def round_size(size: float) -> float:
    """The least size of one digit, or of 1.5 or 2.5, that is not below `size`.

    >>> round_size(0.13), round_size(0.5), round_size(920)
    (0.15, 0.5, 1000.0)
    """
    power = math.floor(math.log10(size))
    steps = (float(f"{digits}e{power}") for digits in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10))
    return next(step for step in steps if step >= size * (1 - 1e-9))


def size_for(count: Callable[[float], float], most: float, smallest: float) -> float | None:
    """The first round size from `smallest` up at which `count(size)` is at most `most`, if there is one."""
    size = round_size(smallest)
    while count(size) > most:
        if size > 1e6:
            return None
        size = round_size(1.01 * size)
    return size


def check_size(size: float) -> None:
    if not 1e-9 <= size < math.inf:
        raise InputError(f'--mesh-size: {size:g} m is no size for an element; give one such as "0.5 m"')


def check_count(count: Callable[[float], float], size: float, limit: int) -> None:
    """Refuse a size, in metres, at which `count` expects more elements than `limit`."""
    if count(size) > limit:
        fits = size_for(count, limit, size)
        cure = f'give --mesh-size "{fits:g} m" or more' if fits else "give a file with less detail"
        raise InputError(
            f"elements of {size:g} m would number about {float(f'{count(size):.2g}'):,.0f}, "
            f"and memory allows {limit:,}; {cure}, or check --units"
        )
