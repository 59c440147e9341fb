"""The two design cases of a building with openings (UFC 3-340-02, section 2-15.4.1)."""

from collections.abc import Mapping

from blast2fe.curves import Curve

# How the name of a surface inside a room ends.
INSIDE = "_inside"


def outward_case(outside: Mapping[str, Curve], inside: Mapping[str, Curve]) -> dict[str, Curve]:
    """The interior loads, with only the suction of the exterior ones."""
    return {**inside, **{name: curve.negative() for name, curve in outside.items() if curve.negative_peak}}
