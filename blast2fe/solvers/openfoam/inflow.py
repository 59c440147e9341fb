"""The faces that know the incident wave: they let it in, and let whatever differs from it out.

Prescribing the whole state would trap the structure's echo in the first layer of cells. So each face takes
its velocity from the cell beside it, and the pressure at which only the incident wave enters.
"""

import numpy as np
from numpy.polynomial import Polynomial

from blast2fe.airblast.friedlander import decay_for
from blast2fe.airblast.ufc import free_field
from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import RangeError, UnsupportedError
from blast2fe.model.gas import Air, AmbientBlast, GasModel, PlaneInflow
from blast2fe.notices import Notice
from blast2fe.solvers.openfoam.words import number

FIT_DEGREE = 6
FIT_TOLERANCE = 0.02
RAMPS_A_LINE = 8
# Behind a shock of more atmospheres than this the air is supersonic, and the faces cannot set its speed.
SONIC_OVERPRESSURE = 3.8


def incident_wave(gas: GasModel, warnings: list[Notice]) -> tuple[list[str], list[str]]:
    """The faces that carry the wave, and the variables of OpenFOAM's expressions that describe it.

    These end with `face_p` and `face_T`.
    """
    inflow = [name for name, kind in gas.boundaries.items() if kind == "inflow"]
    assert isinstance(gas.source, PlaneInflow | AmbientBlast)
    if gas.source.curve.peak > (limit := SONIC_OVERPRESSURE * gas.air.pressure):
        raise UnsupportedError(
            f"the OpenFOAM case takes an incident wave of at most {limit / 1e3:.0f} kPa, past which the air "
            "enters faster than sound; use LS-DYNA"
        )
    if isinstance(gas.source, PlaneInflow):
        curve = gas.source.curve.shifted(-gas.start_time).for_deck(gas.duration)
        return inflow, [*_plane(curve), *_face_state(gas.air)]
    # A spreading wave leaves through the open faces at a slant, which only faces that expect it allow.
    faces = [name for name, kind in gas.boundaries.items() if kind != "wall"]
    try:
        fits = _chart_fits(gas, gas.source, faces, warnings)
    except RangeError:
        faces, fits = inflow, _chart_fits(gas, gas.source, inflow, warnings)
        warnings.append(
            Notice(
                "gas-echoes",
                "The domain runs off the blast charts, so OpenFOAM's open faces hold the wave in a little.",
            )
        )
    return faces, [*_spherical(gas.source, fits, gas.air), *_face_state(gas.air)]


def _plane(curve: Curve) -> list[str]:
    """The overpressure as a sum of ramps, since an expression cannot look up a table."""
    time, pressure = curve.time[:-1], curve.pressure[:-1]
    ramps = [
        f"{number(rise)}*min(max((now - {number(start)})/{number(length)}, 0), 1)"
        for start, length, rise in zip(time[:-1], np.diff(time), np.diff(pressure), strict=True)
        if rise
    ]
    sums = [" + ".join(ramps[first : first + RAMPS_A_LINE]) for first in range(0, len(ramps), RAMPS_A_LINE)]
    top = time[pressure.argmax()]
    return [
        "now = time()",
        "over = 0",
        *(f"over = over + {terms}" for terms in sums),
        f"front = over + ({number(curve.peak)} - over)*pos(now - {number(top)})",
        "heading = vector(1, 0, 0)",
        "spreading = 0",
    ]


def _spherical(blast: AmbientBlast, fits: list[str], air: Air) -> list[str]:
    """Friedlander's pulse and a cubic suction, both with the charts' peaks and impulses.

    `spreading`, impulse / (density r), is the velocity that a spherical wave has beyond a plane one's.
    """
    return [
        f"ray = pos() - vector({', '.join(map(number, blast.position))})",
        "r = mag(ray)",
        "heading = ray/r",
        *fits,
        "b = max(decay, 0.01)",
        "s = min(max((time() - arrival)/span, 0), 1)",
        "n = min(max((time() - arrival - span)/ebb, 0), 1)",
        "fade = exp(-b*s)",
        "front = peak*pos(time() - arrival)",
        "over = front*(1 - s)*fade - 6.75*suction*n*(1 - n)*(1 - n)",
        "pushed = front*span*((b - 1)*(1 - fade) + b*s*fade)/(b*b)",
        f"spreading = (pushed - 0.5625*suction*ebb*n*n*(6 - 8*n + 3*n*n))/({number(air.density)}*r)",
    ]


def _face_state(air: Air) -> list[str]:
    """A Rankine-Hugoniot shock of strength `front`, behind which the air expands as a simple wave."""
    p0, rho0, g = number(air.pressure), number(air.density), air.gamma
    shocked = f"({2 * g:g}*{p0} + {g + 1:g}*front)"
    return [
        f"dense = {rho0}*{shocked}/({2 * g:g}*{p0} + {g - 1:g}*front)",
        f"sound = sqrt({g:g}*({p0} + front)/dense)",
        f"cooling = pow(({p0} + over)/({p0} + front), {(g - 1) / (2 * g):.12g})",
        f"wind = front*sqrt(2/({rho0}*{shocked})) + {2 / (g - 1):g}*sound*(cooling - 1) + spreading",
        f"impedance = {g:g}*({p0} + over)/(sound*cooling)",
        "drift = (U - wind*heading) & (face()/area())",
        f"face_p = {p0} + over + impedance*drift",
        f"warming = pow(face_p/({p0} + front), {(g - 1) / g:.12g})",
        f"face_T = sound*sound/{number(g * air.gas_constant)}*warming",
    ]


def _chart_fits(gas: GasModel, blast: AmbientBlast, faces: list[str], warnings: list[Notice]) -> list[str]:
    """Polynomials in the logarithm of the distance, over the range that the faces span."""
    centre, corners = np.array(blast.position), np.array([gas.grid.face(name) for name in faces])
    near = np.linalg.norm(centre.clip(corners[:, 0], corners[:, 1]) - centre, axis=1).min()
    far = np.linalg.norm(abs(corners - centre).max(axis=1), axis=1).max()
    wave = free_field(blast.mass, np.geomspace(near, far, 101), blast.burst)
    peak, span = wave.incident_pressure, wave.duration
    decay = decay_for(wave.incident_impulse / (peak * span))
    suction = wave.negative_incident_pressure
    ebb = 16 / 9 * wave.negative_incident_impulse / suction
    # Each with the size against which its misfit counts.
    charts = {
        "arrival": (wave.arrival - gas.start_time, span),
        "peak": (peak, peak),
        "span": (span, span),
        "decay": (decay, 2 + decay),
        "suction": (suction, peak),
        "ebb": (ebb, ebb),
    }
    place = np.linspace(-1, 1, 101)
    found = [f"place = log(r/{number(np.sqrt(near * far))})/{number(np.log(far / near) / 2)}"]
    for name, (values, scale) in charts.items():
        fit = Polynomial.fit(place, values, FIT_DEGREE, w=1 / scale)
        found.append(f"{name} = {_horner(fit.coef.astype(float))}")
        if (misfit := abs((fit(place) - values) / scale).max()) > FIT_TOLERANCE:
            warnings.append(
                Notice(
                    "gas-source-differs",
                    f"On its faces OpenFOAM's wave is up to {misfit:.0%} off the chart's {name}; make the "
                    "domain smaller, or move it further from the charge.",
                )
            )
    warnings += wave.warnings
    return found


def _horner(coefficients: Floats) -> str:
    """
    >>> _horner(np.array([1.0, -2.0, 3.0]))
    '1.0 + place*(-2.0 + place*(3.0))'
    """
    return " + place*(".join(map(number, coefficients)) + ")" * (len(coefficients) - 1)
