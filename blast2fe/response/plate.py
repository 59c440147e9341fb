"""A thin rectangular plate under uniform load, with any edges, by the Rayleigh-Ritz method."""

from functools import cache, lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import Legendre, legendre

from blast2fe.arrays import Floats, Values

Edge: TypeAlias = Literal["fixed", "pinned", "free"]
Ends: TypeAlias = tuple[Edge, Edge]

TERMS = 14
# With more aspect ratios than this, as many are solved and the rest interpolated.
MOST_SHAPES = 48
_ZEROS = {"fixed": 2, "pinned": 1, "free": 0}
# Moments are read a little inside the corners, where a fixed edge that meets a free one is singular.
_STATIONS = np.r_[0.0, np.linspace(0.05, 0.95, 37), 1.0]


class PlateFactors(NamedTuple):
    """The greatest deflection in q L⁴/D and moments in q L², with L the span."""

    deflection: Values
    support: Values
    span: Values
    side_support: Values
    cross_span: Values
    reaction_share: Values  # R's share of the dynamic reaction, K_L² / K_M


def plate_factors(ends: Ends, sides: Ends, aspect: Values, poisson: float) -> PlateFactors:
    """Return a plate's deflection and moment factors. `aspect` is the width over the span.

    >>> round(float(plate_factors(("pinned",) * 2, ("pinned",) * 2, 1.0, 0.3).deflection), 5)
    0.00406
    """
    shapes = np.unique(aspect)
    if len(shapes) > MOST_SHAPES:
        shapes = np.geomspace(shapes[0], shapes[-1], MOST_SHAPES)
    table = np.array([_solve(ends, sides, float(shape), poisson) for shape in shapes])
    return PlateFactors(*(np.interp(aspect, shapes, column) for column in table.T))


@cache
def _basis(ends: Ends) -> tuple[Floats, Floats, Floats]:
    """Return the trial functions on 0 to 1 as three arrays.

    They are the derivatives at the stations, the integrals of the derivatives' products, and the means.
    """
    rise, fall = Legendre([0.5, 0.5], (0, 1)), Legendre([0.5, -0.5], (0, 1))
    held = rise ** _ZEROS[ends[0]] * fall ** _ZEROS[ends[1]]
    shapes = [held * Legendre.basis(degree, (0, 1)) for degree in range(TERMS)]
    points, weights = legendre.leggauss(TERMS + 5)

    def sample(places: Floats) -> Floats:
        return np.array([[shape.deriv(order)(places) for shape in shapes] for order in range(3)])

    inside = sample((points + 1) / 2)
    return (
        sample(_STATIONS),
        np.einsum("aip,bjp,p->abij", inside, inside, weights / 2),
        inside[0] @ weights / 2,
    )


@lru_cache(maxsize=1024)
def _solve(ends: Ends, sides: Ends, aspect: float, poisson: float) -> PlateFactors:
    (at_x, x, mean_x), (at_y, y, mean_y) = _basis(ends), _basis(sides)
    coupling = poisson * (np.kron(x[2, 0], y[0, 2]) + np.kron(x[0, 2], y[2, 0]))
    twist = 2 * (1 - poisson) * np.kron(x[1, 1], y[1, 1])
    stiffness = (
        np.kron(x[2, 2], y[0, 0]) + (coupling + twist) / aspect**2 + np.kron(x[0, 0], y[2, 2]) / aspect**4
    )
    load = np.kron(mean_x, mean_y)
    weights = np.linalg.solve(stiffness, load)
    grid = weights.reshape(TERMS, TERMS)
    along, across = at_x[2].T @ grid @ at_y[0], at_x[0].T @ grid @ at_y[2] / aspect**2
    main, cross = -(along + poisson * across), -(across + poisson * along)
    return PlateFactors(
        deflection=(at_x[0].T @ grid @ at_y[0]).max(),
        support=-main[[0, -1], 1:-1].min() if "fixed" in ends else 0.0,
        span=max(main[1:-1].max(), 0.0),
        side_support=-cross[1:-1, [0, -1]].min() if "fixed" in sides else 0.0,
        cross_span=max(cross[:, 1:-1].max(), 0.0),
        reaction_share=(load @ weights) ** 2 / (weights @ np.kron(x[0, 0], y[0, 0]) @ weights),
    )
