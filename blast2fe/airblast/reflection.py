"""Reflection from a large rigid surface. The angle of incidence is 0 head-on and pi/2 edge-on."""

import numpy as np

from blast2fe.airblast import shock
from blast2fe.airblast.ufc import Wave
from blast2fe.arrays import Values
from blast2fe.charts import chart
from blast2fe.notices import Notice, warn


def pressure_coefficient(incident_pressure: Values, angle: Values) -> Values:
    """The reflected over the incident peak (UFC 3-340-02, figure 2-193).

    >>> round(float(pressure_coefficient(88e3, 0.0)), 1)
    2.7
    """
    return chart("oblique_pressure_coefficient")(incident_pressure, angle)


def oblique_impulse(wave: Wave, angle: Values) -> Values:
    """The reflected impulse of figure 2-194. Below its lowest curve, in proportion to the pressure."""
    table = chart("oblique_impulse")
    edge = np.maximum(wave.incident_pressure, table.range(0)[0])
    warn(
        wave.warnings,
        Notice(
            "chart-continued",
            "The incident pressure is below figure 2-194 (0.7 psi), so the reflected impulse is scaled "
            "down from its lowest curve in proportion to the pressure.",
        ),
        where=edge > wave.incident_pressure,
    )
    return table(edge, angle) * wave.scale * wave.incident_pressure / edge


def pressure_share(incident_pressure: Values, angle: Values) -> Values:
    """The share of the head-on rise in pressure that figure 2-193 leaves at this angle.

    It is 1 head-on and 0 edge-on, and passes 1 where Mach reflection sets in. Outside the figure's
    pressures (0.2 to 5000 psi) it is that of the nearest curve.
    """
    table = chart("oblique_pressure_coefficient")
    return (table.held(incident_pressure, angle)[0] - 1) / (table.held(incident_pressure, 0.0)[0] - 1)


def impulse_share(incident_pressure: Values, angle: Values) -> Values:
    """The share of the head-on rise in impulse that is left at this angle (figure 2-194, 0.7 to 7000 psi)."""
    table = chart("oblique_impulse")
    head_on, oblique, edge_on = (table.held(incident_pressure, at)[0] for at in (0.0, angle, np.pi / 2))
    return (oblique - edge_on) / (head_on - edge_on)


def blend(incident: Values, reflected: Values, share: Values) -> Values:
    """Linear interpolation from `incident` at a `share` of 0 to `reflected` at 1."""
    return incident + share * (reflected - incident)


def reflected_sound_speed(incident_pressure: Values, warnings: list[Notice]) -> Values:
    """The sound speed in the reflected region: figure 2-192, continued by Rankine-Hugoniot."""
    table = chart("reflected_sound_speed")
    edge = np.minimum(incident_pressure, table.range()[1])
    warn(
        warnings,
        Notice(
            "chart-continued",
            "The incident pressure is above figure 2-192 (75 psi), so the sound speed for clearing "
            "follows the ideal-gas shock relation.",
        ),
        where=edge < incident_pressure,
    )
    return table(edge) * shock.reflected_sound_speed(incident_pressure) / shock.reflected_sound_speed(edge)
