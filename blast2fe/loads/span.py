"""The equivalent uniform load on a roof, side wall or rear wall (UFC 3-340-02, 2-15.3.3 and 2-15.3.4)."""

import numpy as np

from blast2fe.airblast.description import wave_steps
from blast2fe.airblast.shock import AMBIENT_PRESSURE
from blast2fe.airblast.ufc import Wave, dynamic_pressure, dynamic_pressure_source
from blast2fe.arrays import Values
from blast2fe.findings import Step
from blast2fe.loads.pulse import Pulse, Suction
from blast2fe.loads.span_charts import Beyond, span_factors
from blast2fe.notices import Notice, warn
from blast2fe.units import PSI

_CLAUSE = "UFC 2-15.3.3"


def drag_coefficient(dynamic: Values) -> Values:
    """The drag coefficient of a roof, side or rear wall, for dynamic pressures up to 25, 50 and 130 psi.

    >>> float(drag_coefficient(30 * PSI))
    -0.3
    """
    return np.where(dynamic <= 25 * PSI, -0.4, np.where(dynamic <= 50 * PSI, -0.3, -0.2))[()]


def span_load(wave: Wave, span: Values, beyond: Beyond = "continue") -> Pulse:
    """The equivalent uniform pulse on a span, from the `wave` at its leading edge."""
    ratio = wave.wavelength / span
    factors = span_factors(wave.incident_pressure, ratio, beyond, wave.warnings)
    uniform = factors.load_factor * wave.incident_pressure
    dynamic = dynamic_pressure(uniform, wave.warnings)
    drag = drag_coefficient(dynamic)
    warn(
        wave.warnings,
        Notice("chart-continued", f"A dynamic pressure is above the 130 psi of {_CLAUSE}; CD stays at -0.2."),
        where=dynamic > 130 * PSI,
    )
    peak = uniform + drag * dynamic
    rise, end = factors.rise_time * wave.scale, factors.duration * wave.scale
    suction = Suction(
        # On a long span the pulse outlasts `to`; the suction waits, so as not to eat into it.
        np.maximum(wave.duration, end),
        np.minimum(factors.negative_load_factor * wave.incident_pressure, AMBIENT_PRESSURE),
        factors.negative_duration * wave.scale,
    )
    steps = [
        *wave_steps(wave),
        Step("span", span, "length", "geometry", "L"),
        Step("wavelength_over_span", ratio, "ratio", _CLAUSE, "Lw/L"),
        Step("equivalent_load_factor", factors.load_factor, "ratio", "UFC figure 2-196", "CE"),
        Step("dynamic_pressure", dynamic, "pressure", dynamic_pressure_source(uniform), "q"),
        Step("drag_coefficient", drag, "ratio", _CLAUSE, "CD"),
        Step("peak_pressure", peak, "pressure", _CLAUSE, "CE Pso + CD q"),
        Step("rise_time", rise, "time", "UFC figure 2-197", "td"),
        Step("fictitious_duration", end, "time", "UFC figure 2-198", "tof"),
        Step("negative_load_factor", factors.negative_load_factor, "ratio", "UFC figure 2-196", "CE-"),
        Step("negative_pressure", suction.peak, "pressure", f"{_CLAUSE}, at most a vacuum", "CE- Pso"),
        Step("negative_duration", suction.duration, "time", "UFC figure 2-198", "tof-"),
        Step("negative_start", suction.start, "time", "to, or the positive pulse's end if later"),
    ]
    return Pulse(wave.arrival, peak, [(0.0, 0.0), (rise, peak), (end, 0.0)], steps, suction)
