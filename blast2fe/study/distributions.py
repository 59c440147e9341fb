"""Distributions, each as a map from the standard normal variable in which all sampling is done."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from blast2fe.arrays import Floats
from blast2fe.case.sections.reliability import Variable
from blast2fe.errors import InputError
from blast2fe.study.keys import Key

# A characteristic strength lies this many deviations below the mean, as Savenkov takes it.
CHARACTERISTIC = 1.64


class Random(NamedTuple):
    """One random input: its key and its distribution."""

    key: Key
    distribution: str
    mean: float
    deviation: float

    def at(self, u: Floats) -> Floats:
        """The values with the same probabilities as the standard normal values `u`."""
        return _MAPS[self.distribution](self.mean, self.deviation, u)


def normal(mean: float, deviation: float, u: Floats) -> Floats:
    return mean + deviation * u


def lognormal(mean: float, deviation: float, u: Floats) -> Floats:
    """A lognormal input, by the mean and deviation of the variable and not of its logarithm.

    >>> round(float(lognormal(140.0, 42.0, 0.0)), 1)
    134.1
    """
    variance = math.log1p((deviation / mean) ** 2)
    return mean * np.exp(math.sqrt(variance) * u - variance / 2)


def weibull(mean: float, deviation: float, u: Floats) -> Floats:
    """A two-parameter Weibull input, which starts at zero."""
    shape = weibull_shape(deviation / mean)
    return np.asarray(mean / math.gamma(1 + 1 / shape) * (-special.log_ndtr(-u)) ** (1 / shape))


def uniform(mean: float, deviation: float, u: Floats) -> Floats:
    return np.asarray(mean + deviation * math.sqrt(3) * (2 * special.ndtr(u) - 1))


def weibull_shape(cov: float) -> float:
    """The Weibull shape k that solves 1 + cov² = Γ(1 + 2/k) / Γ(1 + 1/k)².

    >>> round(weibull_shape(1.0), 6)
    1.0
    """

    def excess(k: float) -> float:
        return math.lgamma(1 + 2 / k) - 2 * math.lgamma(1 + 1 / k) - math.log1p(cov**2)

    return float(optimize.brentq(excess, 0.1, 1e5))


_MAPS: dict[str, Callable[[float, float, Floats], Floats]] = {
    "normal": normal,
    "lognormal": lognormal,
    "weibull": weibull,
    "uniform": uniform,
}


def random_input(variable: Variable, key: Key, own: float | None) -> Random:
    """A variable in SI. `own` is the case's value of its key."""
    if key.kind == "text" or key.is_integer:
        raise InputError(f"{key.name}: takes no continuous number, so it cannot be random; sweep it instead")
    if variable.low and variable.high:
        low, high = key.parse(variable.low), key.parse(variable.high)
        if low >= high:
            raise InputError(f"{key.name}: low is not below high; correct them")
        return Random(key, "uniform", (low + high) / 2, (high - low) / math.sqrt(12))
    mean = key.parse(variable.mean) if variable.mean else own
    if variable.characteristic and variable.cov:
        mean = key.parse(variable.characteristic) / (1 - CHARACTERISTIC * variable.cov)
    if mean is None:
        raise InputError(f"{key.name}: the case gives it no number; add a mean")
    deviation = key.parse(variable.deviation) if variable.deviation else abs(mean) * (variable.cov or 0)
    if deviation <= 0:
        raise InputError(f"{key.name}: has no scatter; give a deviation above zero")
    if variable.distribution in ("lognormal", "weibull") and not (
        mean > 0 and 1e-4 <= deviation / mean <= 5.01
    ):
        raise InputError(
            f"{key.name}: a {variable.distribution} variable needs a positive mean and a cov of 0.0001 to 5; "
            "check them and their units"
        )
    return Random(key, variable.distribution, mean, deviation)
