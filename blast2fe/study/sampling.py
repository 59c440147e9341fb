"""The probability that a margin of independent standard normal variables is below zero.

A margin is NaN where a sample has no result. Such samples count as failed in the estimate and in the
interval's upper end, and as safe in its lower end.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import special

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.notices import Notice

# From a row of variables for each sample to each sample's margin.
Margin: TypeAlias = Callable[[Floats], Floats]

# The share of each level's samples that leads to the next, and so the search ends at 1e-12.
LEVEL_SHARE, MOST_LEVELS = 0.1, 12
# With fewer effective failures than this, an interval from the sample's own variance is doubtful.
FEW_FAILURES = 10
_BEST_ACCEPTANCE = 0.44


class Interval(NamedTuple):
    """A probability and the ends of its confidence interval."""

    probability: float
    low: float
    high: float


@dataclass
class Estimate:
    """A probability of failure, and how the sampling reached it."""

    interval: Interval
    convergence: list[tuple[int, Interval]]  # by samples used; for subset simulation, by level
    failure_point: Floats | None  # the variables' mean among the failures
    thresholds: list[float] = field(default_factory=list)  # the margin that each level reaches
    warnings: list[Notice] = field(default_factory=list)
    proven: float = 0.0  # the part of the probability that comes from samples with a result


def reliability_index(probability: float) -> float:
    """The reliability index β = -Φ⁻¹(p).

    >>> round(reliability_index(1e-5), 3)
    4.265
    """
    return float(-special.ndtri(probability))


def clopper_pearson(failures: int, samples: int, confidence: float = 0.95) -> tuple[float, float]:
    """The exact binomial interval.

    >>> [round(end, 3) for end in clopper_pearson(6, 100)]
    [0.022, 0.126]
    """
    tail = (1 - confidence) / 2
    low = special.betaincinv(failures, samples - failures + 1, tail) if failures else 0.0
    high = special.betaincinv(failures + 1, samples - failures, 1 - tail) if failures < samples else 1.0
    return float(low), float(high)


def draw(method: str, samples: int, size: int, rng: np.random.Generator) -> Floats:
    """Independent samples; or, in a Latin hypercube, one in each equally likely stratum of each variable."""
    if method != "latin-hypercube":
        return rng.standard_normal((samples, size))
    strata = np.column_stack([rng.permutation(samples) for _ in range(size)])
    shares = (strata + rng.random((samples, size))) / samples
    return np.asarray(special.ndtri(shares.clip(1e-300, 1 - 1e-16)))


def estimate(method: str, margin: Margin, size: int, samples: int, seed: int, confidence: float) -> Estimate:
    """Estimate the probability of failure. The first call of `margin` always has a plain sample."""
    rng = np.random.default_rng(seed)
    if method == "importance":
        return _importance(margin, size, samples, rng, confidence)
    if method == "subset":
        return _subset(margin, size, samples, rng, confidence)
    u = draw(method, samples, size, rng)
    return counted(u, margin(u), confidence)


def counted(u: Floats, g: Floats, confidence: float) -> Estimate:
    convergence = [(count, _binomial(g[:count], confidence)) for count in _counts(len(g))]
    return Estimate(convergence[-1][1], convergence, _centre(u, g < 0), proven=float(_proven(g).mean()))


def _binomial(g: Floats, confidence: float) -> Interval:
    sure, possible = int((g < 0).sum()), int((~(g >= 0)).sum())
    low, high = clopper_pearson(sure, len(g), confidence)[0], clopper_pearson(possible, len(g), confidence)[1]
    return Interval(possible / len(g), low, high)


def _importance(
    margin: Margin, size: int, samples: int, rng: np.random.Generator, confidence: float
) -> Estimate:
    """Importance sampling, from a normal density that cross-entropy rounds move towards failure."""
    centre, spread, trial = np.zeros(size), np.ones(size), max(samples // 20, 100)

    def sample(count: int) -> tuple[Floats, Floats, Floats]:
        z = rng.standard_normal((count, size))
        u = centre + spread * z
        return u, margin(u), np.exp((z**2 - u**2).sum(axis=1) / 2) * spread.prod()

    thresholds: list[float] = []
    while len(thresholds) < min(MOST_LEVELS, samples // trial - 2) and 0.0 not in thresholds:
        u, g, weights = sample(trial)
        if not thresholds:
            plain = _binomial(g, confidence)
        thresholds.append(_threshold(g))
        best = ~(g > thresholds[-1])
        centre = np.average(u[best], axis=0, weights=weights[best])
        # Never narrower than the variables themselves, or the weights' variance could be unbounded.
        spread = np.sqrt(np.maximum(np.average((u[best] - centre) ** 2, axis=0, weights=weights[best]), 1.0))
    spent = trial * len(thresholds)
    u, g, weights = sample(samples - spent)
    possible = ~(g >= 0)

    def interval(count: int) -> Interval:
        shares = [(weights * failed)[:count] / count for failed in (g < 0, possible)]
        return _from_shares(shares[0], shares[1], confidence, plain.high)

    convergence = [(spent + count, interval(count)) for count in _counts(len(g)) if count >= 100]
    warnings = _few_failures(weights * possible)
    failure_point, proven = _centre(u, weights * (g < 0)), min(float((weights * _proven(g)).mean()), 1.0)
    return Estimate(convergence[-1][1], convergence, failure_point, thresholds, warnings, proven)


def _subset(margin: Margin, size: int, samples: int, rng: np.random.Generator, confidence: float) -> Estimate:
    """Subset simulation: Markov chains carry the worst tenth of each level on to the next.

    Every sample remembers its ancestor in the first level. Ancestors are independent, so the scatter of
    their shares of the failures takes in the correlation both along the chains and between the levels.
    """
    u = rng.standard_normal((samples, size))
    g, ancestors = margin(u), np.arange(samples)
    reached, step, used = 1.0, 0.6, samples
    thresholds: list[float] = []
    convergence: list[tuple[int, Interval]] = []

    def shares(chosen: Bools) -> Floats:
        return np.bincount(ancestors[chosen], minlength=samples) * reached / len(g)

    while (threshold := _threshold(g)) > 0 and len(thresholds) < MOST_LEVELS:
        seeds = ~(g > threshold)
        if seeds.mean() > 0.9:
            break  # the margin is level here, and no chain could tell which way to go
        thresholds.append(threshold)
        convergence.append((used, _from_shares(shares(seeds), shares(seeds), confidence, 1.0)))
        reached, length = reached * seeds.mean(), max(round(samples / seeds.sum()), 2)
        u, g, step = _chains(margin, u[seeds], g[seeds], threshold, length, step, rng)
        ancestors, used = np.tile(ancestors[seeds], length), used + (length - 1) * int(seeds.sum())
    possible = shares(~(g >= 0))
    if thresholds:
        interval = _from_shares(shares(g < 0), possible, confidence, convergence[-1][1].high)
    else:
        interval = _binomial(g, confidence)
    warnings = _few_failures(possible) if thresholds else []
    convergence.append((used, interval))
    proven = float(shares(_proven(g)).sum())
    return Estimate(interval, convergence, _centre(u, g < 0), [*thresholds, 0.0], warnings, proven)


def _chains(
    margin: Margin, u: Floats, g: Floats, threshold: float, length: int, step: float, rng: np.random.Generator
) -> tuple[Floats, Floats, float]:
    """Run the Markov chains. Moves keep the normal density, so only leaving the level rejects one."""
    states = [(u, g)]
    for number in range(1, length):
        proposed = math.sqrt(1 - step**2) * u + step * rng.standard_normal(u.shape)
        there = margin(proposed)
        accepted = ~(there > threshold)
        u, g = np.where(accepted[:, None], proposed, u), np.where(accepted, there, g)
        states.append((u, g))
        step = min(step * math.exp((accepted.mean() - _BEST_ACCEPTANCE) / math.sqrt(number)), 1.0)
    return np.concatenate([u for u, _ in states]), np.concatenate([g for _, g in states]), step


def _proven(g: Floats) -> Bools:
    """The samples known to fail, without those whose infinite margin stands for no result."""
    return np.isfinite(g) & (g < 0)


def _threshold(g: Floats) -> float:
    ranked = np.sort(np.where(np.isnan(g), -np.inf, g))
    return max(float(ranked[int(LEVEL_SHARE * len(g)) - 1]), 0.0)


def _from_shares(sure: Floats, possible: Floats, confidence: float, ceiling: float) -> Interval:
    """The interval from independent shares of the estimate. `ceiling` bounds it if nothing failed."""
    if not possible.any():
        return Interval(0.0, 0.0, ceiling)
    low = _log_interval(sure, confidence)[0] if sure.any() else 0.0
    return Interval(
        min(float(possible.sum()), 1.0), min(low, 1.0), min(_log_interval(possible, confidence)[1], 1.0)
    )


def _log_interval(shares: Floats, confidence: float) -> tuple[float, float]:
    """Student's interval on the logarithm, since the estimate is skewed and cannot be negative."""
    total = float(shares.sum())
    cov = math.sqrt(len(shares) * shares.var(ddof=1)) / total
    reach = cov * special.stdtrit(max(_effective(shares) - 1, 1), (1 + confidence) / 2)
    return total * math.exp(-reach), total * math.exp(reach)


def _effective(shares: Floats) -> float:
    """How many equal shares would be worth as much as these."""
    return float(1 / ((shares / shares.sum()) ** 2).sum())


def _few_failures(shares: Floats) -> list[Notice]:
    if shares.any() and _effective(shares) < FEW_FAILURES:
        return [
            Notice(
                "few-failures",
                f"The estimate rests on about {_effective(shares):.0f} independent failures, too few to "
                "trust its interval; raise reliability.samples.",
            )
        ]
    return []


def _centre(u: Floats, weights: Floats | Bools) -> Floats | None:
    return np.average(u, axis=0, weights=weights) if weights.any() else None


def _counts(samples: int) -> Iterator[int]:
    counts: Ints = np.unique(np.geomspace(min(10, samples), samples, 40).round().astype(int))
    return map(int, counts)
