"""Root finding by bisection, for one case or an array of them."""

from collections.abc import Callable

from blast2fe.arrays import Mask, Values


def bisect(is_past: Callable[[Values], Mask], low: Values, high: Values, halvings: int = 30) -> Values:
    """The point between `low` and `high` at which `is_past` turns true.

    >>> round(bisect(lambda x: x * x > 2, 0.0, 2.0), 6)
    1.414214
    """
    width = high - low
    for _ in range(halvings):
        width = width / 2
        low = low + width * (1 - is_past(low + width))
    return low + width / 2
