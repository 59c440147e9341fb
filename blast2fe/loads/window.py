"""The part of a load's history that is written: from its first arrival, or up to an end time."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.notices import Notice

# A smaller share of an impulse is lost in the rounding of a deck.
NEGLIGIBLE = 1e-4


@dataclass(frozen=True)
class TimeWindow:
    """`--start-at-arrival` and `--end-time`. The end is on the deck's clock, and so after any shift."""

    start_at_arrival: bool = False
    end_time: float | None = None

    def shift(self, first_arrival: float) -> float:
        """The time to take off every load, s. An end before the first arrival is refused."""
        shift = max(first_arrival, 0.0) if self.start_at_arrival else 0.0
        if self.end_time is not None and self.end_time <= first_arrival - shift:
            raise InputError(
                f"--end-time: the load only arrives at {first_arrival * 1e3:.4g} ms; make it later, or add "
                "--start-at-arrival"
            )
        return shift


class Loss(NamedTuple):
    """The greatest share of an impulse that falls after the end time, and what loses it."""

    share: float
    where: str


class WindowedCurves(NamedTuple):
    curves: dict[str, Curve]
    shift: float
    warnings: list[Notice]


def windowed(curves: Mapping[str, Curve], window: TimeWindow) -> WindowedCurves:
    """The curves inside the window. They are all shifted alike, and so keep their order in time."""
    shift = window.shift(min((curve.arrival for curve in curves.values() if curve.pressure.any()), default=0))
    whole = {name: earlier(curve, shift) for name, curve in curves.items()}
    if window.end_time is None:
        return WindowedCurves(whole, shift, shift_notices(shift))
    cut = {name: until(curve, window.end_time) for name, curve in whole.items()}
    losses = (
        max(
            (
                Loss(1 - getattr(cut[name], phase) / total, name)
                for name, curve in whole.items()
                if (total := getattr(curve, phase))
            ),
            default=Loss(0.0, ""),
        )
        for phase in ("impulse", "negative_impulse")
    )
    return WindowedCurves(cut, shift, [*shift_notices(shift), *cut_notices(window.end_time, *losses)])


def earlier(curve: Curve, shift: float) -> Curve:
    """A curve that is zero until `shift`, that much earlier and starting no sooner than time zero.

    >>> earlier(Curve([0, 3, 3, 5], [0, 0, 10, 0]), 3).time.tolist()
    [0.0, 0.0, 2.0]
    """
    if not shift:
        return curve
    if (kept := curve.time >= shift).sum() < 2:
        return Curve([0.0, shift], [0.0, 0.0])
    return Curve(curve.time[kept] - shift, curve.pressure[kept])


def until(curve: Curve, end: float) -> Curve:
    """A curve that drops to zero at `end`.

    >>> until(Curve.triangle(100.0, 2.0), 1.0).impulse
    75.0
    """
    if end >= curve.end:
        return curve
    if end <= curve.time[0]:
        return Curve([0.0, end], [0.0, 0.0])
    kept = curve.time < end
    return Curve([*curve.time[kept], end], [*curve.pressure[kept], float(curve.before(end))])


def shift_notices(shift: float) -> list[Notice]:
    text = f"Time zero is the load's first arrival: every time is {shift * 1e3:.6g} ms earlier than computed."
    return [Notice("time-shifted", text)] if shift else []


def cut_notices(end_time: float, positive: Loss, negative: Loss) -> list[Notice]:
    """A notice for each phase that loses impulse at `end_time`."""
    return [
        Notice(
            code,
            f"--end-time stops the load at {end_time * 1e3:.4g} ms, which leaves out "
            f"{loss.share * 100:.3g} % of the {phase} impulse on {loss.where}, the worst.",
        )
        for code, phase, loss in (
            ("load-cut-short", "positive", positive),
            ("suction-cut-short", "negative", negative),
        )
        if loss.share > NEGLIGIBLE
    ]
