"""Uplift and sliding of a base that only its weight holds on the ground. Above 1, either has begun."""

# The resultant's distance from the centre, over the base's side, at which a quarter of the base has lifted.
LIFTING_ECCENTRICITY = 0.25
# Concrete cast on sand or gravel: tan 30°.
FRICTION = 0.58


def uplift_ratio(moment: float, weight: float, side: float) -> float:
    """An overturning moment over the one that lifts a quarter of a base, which is `side` long.

    >>> uplift_ratio(moment=5e6, weight=1e6, side=10.0)
    2.0
    """
    return moment / (weight * side * LIFTING_ECCENTRICITY)


def sliding_ratio(shear: float, weight: float) -> float:
    """A shear over the friction under the base.

    >>> round(sliding_ratio(shear=290e3, weight=1e6), 6)
    0.5
    """
    return shear / (FRICTION * weight)
