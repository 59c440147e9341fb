"""Figures 2-196 to 2-198, and what is done where a span lies beyond them.

Their data stop at Lw/L = 2 (CE at 8), yet example 2A-10 reads them at 2.7 and 3.6, and strips go far higher.
"""

from typing import Literal, NamedTuple

import numpy as np

from blast2fe.airblast.ufc import Wave
from blast2fe.arrays import Values
from blast2fe.charts import Chart, chart, recording
from blast2fe.notices import Notice, warn

Beyond = Literal["continue", "hold"]


class SpanFactors(NamedTuple):
    """The values of the five curves. The times are scaled by the charge's cube root."""

    load_factor: Values
    rise_time: Values
    duration: Values
    negative_load_factor: Values
    negative_duration: Values


def span_factors(pressure: Values, ratio: Values, beyond: Beyond, warnings: list[Notice]) -> SpanFactors:
    """Read the five curves at this incident pressure and wavelength-to-span ratio."""
    charts = [chart(f"span_{name}") for name in SpanFactors._fields]
    pressure_range, ratio_range = charts[1].range(0), charts[1].range(1)
    rule = "continued by the span's crossing time" if beyond == "continue" else "held at their edge"
    for name, value, (low, high), covered in (
        ("wavelength-to-span ratio Lw/L", ratio, ratio_range, "0.5 to 2"),
        ("incident pressure", pressure, pressure_range, "2 to 32 psi"),
    ):
        for side, outside in (("below", value < low), ("above", value > high)):
            warn(
                warnings,
                Notice(
                    "chart-continued",
                    f"A span's {name} is {side} figures 2-196 to 2-198 ({covered}); they are {rule}.",
                ),
                where=outside,
            )
    held = SpanFactors(*(_read(table, pressure, ratio) for table in charts))
    continued = _continued_in_pressure(
        _continued_in_ratio(charts, held, pressure, ratio), pressure, pressure_range, ratio
    )
    if beyond == "continue":
        return continued
    peak_share = held.load_factor / continued.load_factor
    warn(
        warnings,
        Notice(
            "span-charts-held",
            "Held at their edge, figures 2-196 to 2-198 give a span over 5 % too little peak or impulse.",
        ),
        where=peak_share * np.minimum(1.0, held.duration / continued.duration) < 0.95,
    )
    return held


def _continued_in_ratio(
    charts: list[Chart], held: SpanFactors, pressure: Values, ratio: Values
) -> SpanFactors:
    """The factors continued beyond the charted Lw/L.

    A vanishing span takes the whole peak at once, and a very long one spreads the same impulse out.
    """
    load, rise, duration, negative_load, negative_duration = charts
    positive_time = _along_tangent(duration, pressure, ratio, held.duration)
    negative_time = _along_tangent(negative_duration, pressure, ratio, held.negative_duration)
    return SpanFactors(
        np.where(
            ratio > load.range()[1],
            1 - (1 - held.load_factor) * load.range()[1] / ratio,
            held.load_factor * np.minimum(1.0, held.duration / positive_time),
        )[()],
        held.rise_time * np.minimum(1.0, rise.range()[1] / ratio),
        positive_time,
        np.where(
            ratio > negative_load.range()[1],
            _along_tangent(negative_load, pressure, ratio, held.negative_load_factor),
            held.negative_load_factor * held.negative_duration / negative_time,
        )[()],
        negative_time,
    )


def _continued_in_pressure(
    factors: SpanFactors, pressure: Values, charted: tuple[float, float], ratio: Values
) -> SpanFactors:
    """The factors continued beyond the charted pressures.

    Times follow the free-field pulse plus the crossing time. Impulse and suction follow the free field's.
    """
    edge = np.clip(pressure, *charted)
    if np.all(edge == pressure):
        return factors
    (pulse, crossing, suction), (edge_pulse, edge_crossing, edge_suction) = map(_free_field, (pressure, edge))
    stretch = (pulse + crossing / ratio) / (edge_pulse + edge_crossing / ratio)
    return factors._replace(
        load_factor=np.minimum(factors.load_factor * pulse / edge_pulse / stretch, 1.0),
        rise_time=factors.rise_time * stretch,
        duration=factors.duration * stretch,
        negative_load_factor=factors.negative_load_factor * suction / edge_suction,
    )


def _read(table: Chart, pressure: Values, ratio: Values) -> Values:
    return table.held(*(pressure, ratio)[-len(table.axes) :])[0]


def _along_tangent(table: Chart, pressure: Values, ratio: Values, at_edge: Values) -> Values:
    """A curve extrapolated linearly in L/Lw, since a duration is a pulse plus a crossing time."""
    low, high = table.range()
    edge = np.clip(ratio, low, high)
    if np.all(edge == ratio):
        return at_edge
    inside = np.where(ratio < low, 1.05 * low, edge / 1.05)
    with recording():  # keeps these points out of the report
        slope = (at_edge - _read(table, pressure, inside)) / (1 / edge - 1 / inside)
    beyond: Values = slope * (1 / ratio - 1 / edge)
    return at_edge + beyond


def _free_field(pressure: Values) -> tuple[Values, Values, Values]:
    """A surface burst's triangle duration, time to travel a wavelength, and suction over peak."""
    nearest = chart("surface_wavelength").range()[0]
    wave = Wave(1.0, np.maximum(chart("surface_incident_pressure").inverse(pressure)[0], nearest))
    with recording():
        peak = wave.incident_pressure
        return (
            2 * wave.incident_impulse / peak,
            wave.wavelength / wave.front_speed,
            wave.negative_incident_pressure / peak,
        )
