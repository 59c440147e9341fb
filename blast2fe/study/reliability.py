"""A reliability study as findings: the probability, what drives it, and fragility curves."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.reliability import Fragility, ReliabilitySection
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.formatting import cell, unit_of
from blast2fe.notices import Notice
from blast2fe.study import sampling
from blast2fe.study.keys import Key
from blast2fe.study.limit_state import LIMIT, Evaluator, LimitState, Sample
from blast2fe.study.plan import parse_values
from blast2fe.study.sampling import Estimate, Interval, reliability_index
from blast2fe.study.sweep import Tally

FORMAT = 1
_MOST_FRAGILITY_POINTS = 200
_INTERVALS = {
    "monte-carlo": "Clopper–Pearson",
    "latin-hypercube": "Clopper–Pearson, wider than a Latin hypercube needs",
    "importance": "Student's, from the weights",
    "subset": "Student's, from the chains' ancestors",
}
_COUNTED_AS = {
    "unknown": "They count as failed in the probability, and the interval allows for either outcome",
    "failed": "They count as failed",
    "safe": "They count as safe",
}


def reliability_findings(study: ReliabilitySection, evaluator: Evaluator, estimate: Estimate) -> Findings:
    state, tally, (probability, low, high) = evaluator.state, evaluator.tally, estimate.interval
    assert evaluator.first
    interval = f"{100 * study.confidence:g} % interval: {_INTERVALS[study.method]}"
    is_fixed = all(variable.key.name != LIMIT for variable in state.variables)
    found = Findings("Reliability", warnings=[*estimate.warnings, *sample_notices(study, tally, estimate)])
    found.steps = [
        Step("method", study.method, "text", f"seed {study.seed}"),
        Step("result", state.result.name, "text", f"using {study.using or state.job.using}"),
        *([Step("limit", state.limit, state.result.kind, "a sample fails above it")] if is_fixed else []),
        Step("samples", tally.statuses.total(), "text"),
        Step("unresolved", tally.unresolved, "text", "samples with no result"),
        Step("probability", probability, source="of failure", symbol="pf"),
        Step("probability_low", low, source=interval),
        Step("probability_high", high),
        Step("reliability_index", reliability_index(probability), source="-Φ⁻¹(pf)", symbol="β"),
        Step("reliability_index_low", reliability_index(high)),
        Step("reliability_index_high", reliability_index(low)),
    ]
    if not probability:
        rare = ', or use method = "subset"' * (study.method != "subset")
        found.warnings.append(
            Notice(
                "no-failures",
                f"No sample failed, so only the upper end, {high:.2g}, is known; take more{rare}.",
            )
        )
    if study.method in ("importance", "subset"):
        missed = "This method can miss a separate region of failure; check an important figure with the other"
        found.warnings.append(Notice("one-failure-region", f'{missed} of "importance" and "subset".'))
    found.data = {"format": FORMAT, "confidence": study.confidence, **tally.data()}
    found.data["probability_with_result"] = estimate.proven
    _add_inputs(found, state, evaluator.first, estimate)
    found.tables += tally.tables("samples")
    _add_convergence(found, study, state, estimate)
    _add_effect(found, state, evaluator.first)
    return found


def sample_notices(
    study: ReliabilitySection, tally: Tally, estimate: Estimate | None, where: str = "samples"
) -> list[Notice]:
    counts = ", ".join(
        f"{n:,} {status.replace('_', ' ')}" for status, n in tally.statuses.items() if status != "ok"
    )
    missing = f"{tally.unresolved:,} of {tally.statuses.total():,} {where} have no result ({counts})."
    otherwise = _otherwise(study, tally, estimate) if estimate else ""
    text = f"{missing} {_COUNTED_AS[study.unresolved]}.{otherwise}"
    is_hopeful = study.unresolved == "safe"
    notice = Notice("unresolved-counted-safe", text) if is_hopeful else Notice("unresolved-samples", text)
    return [notice] * bool(counts) + tally.notices(where)


def _otherwise(study: ReliabilitySection, tally: Tally, estimate: Estimate) -> str:
    """A sentence on how the samples with no result affect the probability."""
    if study.unresolved != "safe":
        return (
            f" Samples that are known to fail give {estimate.proven:.3g} of the "
            f"{estimate.interval.probability:.3g}; read the others' reasons, and set reliability.unresolved."
        )
    if study.method in ("importance", "subset"):
        return ""
    worst = estimate.proven + tally.unresolved / tally.statuses.total()
    return f" If they all failed, the probability would be {worst:.3g}."


def fragility_values(state: LimitState, curve: Fragility) -> tuple[Key, Floats]:
    key, values = parse_values(state.key(curve.key), curve.values)
    if key.kind == "text" or len(values) > _MOST_FRAGILITY_POINTS:
        raise InputError(
            f"{key.name}: a fragility curve takes up to {_MOST_FRAGILITY_POINTS} numbers; give those"
        )
    if not state.holding(key, values[0]).variables:
        raise InputError(f"{key.name}: is the only random input, so its fragility is a step; add another")
    return key, np.sort(values)


def add_fragility(
    found: Findings,
    study: ReliabilitySection,
    curve: Fragility,
    like: Evaluator,
    progress: Callable[[float], None],
) -> None:
    """Add a fragility curve. Every point has the same seed, so that sampling does not roughen it."""
    (key, values), rows, tally = fragility_values(like.state, curve), [], Tally()
    for done, value in enumerate(values, 1):
        state, before = like.state.holding(key, value), tally.unresolved
        margin = Evaluator(state, like.workers, study.unresolved, tally=tally)
        size, samples = len(state.variables), curve.samples or study.samples
        estimate = sampling.estimate(study.method, margin, size, samples, study.seed, study.confidence)
        rows.append((float(value), *estimate.interval, tally.unresolved - before))
        found.warnings += [warning.about(f"Fragility, point {done}") for warning in estimate.warnings]
        progress(done / len(values))
    title, names = f"Fragility against {key.name}", ("value", *Interval._fields, "unresolved")
    columns = [(key.name, key.kind), *((name, "ratio") for name in Interval._fields), ("unresolved", "text")]
    found.tables.append(Table(title, columns, rows))
    lines = _band(values, [Interval(*row[1:4]) for row in rows])
    rare = study.method in ("importance", "subset")
    found.plots.append(Plot(title, columns[0], ("probability of failure", "ratio"), lines, log_y=rare))
    found.data.setdefault("fragility", {})[key.name] = dict(zip(names, zip(*rows, strict=True), strict=True))
    new = sample_notices(study, tally, None, f"samples of the fragility against {key.name}")
    found.warnings += [warning for warning in new if warning not in found.warnings]


def _add_inputs(found: Findings, state: LimitState, first: Sample, estimate: Estimate) -> None:
    """Add each input's importance: its share of the squared distance to the failures' centre."""
    centre, system, known = estimate.failure_point, state.job.base.export.display, first.answers.ok
    inputs: dict[str, dict[str, Any]] = {}
    for index, variable in enumerate(state.variables):
        inputs[variable.key.name] = {
            "distribution": variable.distribution,
            "mean": variable.mean,
            "deviation": variable.deviation,
            "at_failure": None if centre is None else float(variable.at(centre[index])),
            "importance": None if centre is None else float(centre[index] ** 2 / (centre**2).sum()),
            "rank_correlation": _rank_correlation(first.u[known, index], -first.margin[known]),
        }
    order = sorted(
        inputs.items(), key=lambda item: -abs(item[1]["importance"] or item[1]["rank_correlation"] or 0)
    )
    kinds, rows = {variable.key.name: variable.key.kind for variable in state.variables}, []
    for name, entry in order:
        distribution, *amounts, importance, correlation = entry.values()
        shown = [cell(amount, kinds[name], system) for amount in amounts]
        rows.append((name, distribution, *shown, unit_of(kinds[name], system), importance, correlation))
    columns = [
        (name, "text") for name in ("input", "distribution", "mean", "deviation", "at failure", "unit")
    ]
    columns += [("importance", "ratio"), ("rank correlation", "ratio")]
    found.tables.append(Table("The inputs, those that matter most first", columns, rows))
    found.data["inputs"] = dict(order)


def _rank_correlation(x: Floats, y: Floats) -> float | None:
    if len(x) < 3 or not np.ptp(y):
        return None

    def ranks(values: Floats) -> Floats:
        _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
        return np.asarray((counts.cumsum() - counts / 2)[which])

    return float(np.corrcoef(ranks(x), ranks(y))[0, 1])


def _add_convergence(
    found: Findings, study: ReliabilitySection, state: LimitState, estimate: Estimate
) -> None:
    counts, intervals = zip(*estimate.convergence, strict=True)
    data: dict[str, Any] = {
        "samples": counts,
        **dict(zip(Interval._fields, zip(*intervals, strict=True), strict=True)),
    }
    if study.method == "subset":
        lines, data["margin"] = _band(np.array(estimate.thresholds), intervals), estimate.thresholds
        axes = ("margin", state.result.kind), ("probability of a smaller margin", "ratio")
        plot = Plot("Convergence, level by level", *axes, lines, log_y=True)
    else:
        lines = _band(np.array(counts, float), intervals)
        plot = Plot(
            "Convergence", ("samples", "ratio"), ("probability of failure", "ratio"), lines, True, True
        )
    found.plots.append(plot)
    found.data["convergence"] = data


def _add_effect(found: Findings, state: LimitState, first: Sample) -> None:
    effect = np.sort(first.answers.numbers(state.result.name)[first.answers.ok])
    if len(effect) < 2:
        return
    ranks = np.unique(np.geomspace(1, len(effect), 200).round().astype(int))
    line = Line("samples", effect[-ranks], ranks / len(effect))
    axes = (state.result.name, state.result.kind), ("share of samples at or above it", "ratio")
    plot = Plot(f"Exceedance of {state.result.name}", *axes, [line], log_y=True)
    if math.isfinite(state.limit):
        limit = Line("limit", np.full(2, state.limit), np.array([1 / len(effect), 1.0]))
        plot = replace(plot, lines=[line, limit])
    found.plots.append(plot)
    found.data["effect"] = {"mean": effect.mean(), "deviation": effect.std(ddof=1), "greatest": effect[-1]}


def _band(x: Floats, intervals: Sequence[Interval]) -> list[Line]:
    """The lines of an estimate and its interval, less the zeros that a logarithmic axis cannot show."""
    labels, ends = ("estimate", "lower end", "upper end"), np.array(intervals).T
    return [Line(label, x[y > 0], y[y > 0]) for label, y in zip(labels, ends, strict=True)]
