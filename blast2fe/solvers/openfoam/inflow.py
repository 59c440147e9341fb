"""Boundary conditions that let the incident wave in, and let whatever differs from it out.

Prescribing the whole state would trap the structure's echo in the first layer of cells. So each face takes
its velocity from the cell beside it, and the pressure at which only the incident wave enters.
"""

import numpy as np
from numpy.polynomial import Polynomial

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError, RangeError, UnsupportedError
from blast2fe.model.gas import Air, AmbientBlast, BoundaryWave, GasModel, OffChart, PlaneInflow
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
    assert isinstance(gas.source, PlaneInflow | AmbientBlast)
    if gas.source.curve.peak > (limit := SONIC_OVERPRESSURE * gas.air.pressure):
        raise UnsupportedError(
            f"the OpenFOAM case takes an incident wave of at most {limit / 1e3:.0f} kPa, past which the air "
            "enters faster than sound; use LS-DYNA"
        )
    if isinstance(gas.source, PlaneInflow):
        curve = gas.source.curve.shifted(-gas.start_time).for_deck(gas.duration)
        return gas.faces("inflow"), [*_plane(curve), *_face_state(gas.air)]
    wave = _boundary_wave(gas, gas.source)
    fits = _fits(wave, gas.start_time, warnings)
    if wave.faces != gas.faces("inflow", "open"):
        warnings.append(
            Notice(
                "gas-echoes",
                "The domain runs off the blast charts, so OpenFOAM's open faces hold the wave in a little.",
            )
        )
    return wave.faces, [*_spherical(gas.source, fits, gas.air), *_face_state(gas.air)]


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

    `span` and `ebb` are their durations.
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


def _boundary_wave(gas: GasModel, blast: AmbientBlast) -> BoundaryWave:
    wave = gas.boundary_wave
    if isinstance(wave, OffChart):
        raise RangeError(wave.reason)
    if (
        wave is None
        or wave.source != blast
        or wave.faces not in (gas.faces("inflow", "open"), gas.faces("inflow"))
        or tuple(wave.distance[[0, -1]]) != gas.grid.distance_range(wave.faces, blast.position)
    ):
        raise InputError(
            "the model's boundary_wave is missing, or is that of another charge or domain; pass the model "
            "through blast2fe.structures.gas.with_boundary_wave"
        )
    return wave


def _fits(wave: BoundaryWave, start_time: float, warnings: list[Notice]) -> list[str]:
    """The wave's parameters as polynomials in the logarithm of the distance."""
    near, far = wave.distance[[0, -1]]
    # By their names in the deck, each with the size against which its misfit counts.
    parameters = {
        "arrival": (wave.arrival - start_time, wave.duration),
        "peak": (wave.peak, wave.peak),
        "span": (wave.duration, wave.duration),
        "decay": (wave.decay, 2 + wave.decay),
        "suction": (wave.negative_peak, wave.peak),
        "ebb": (wave.negative_duration, wave.negative_duration),
    }
    place = np.linspace(-1, 1, len(wave.distance))
    found = [f"place = log(r/{number(np.sqrt(near * far))})/{number(np.log(far / near) / 2)}"]
    for name, (values, scale) in parameters.items():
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
    warnings += wave.notices
    return found


def _horner(coefficients: Floats) -> str:
    """A polynomial in `place`, in Horner's form.

    >>> _horner(np.array([1.0, -2.0, 3.0]))
    '1.0 + place*(-2.0 + place*(3.0))'
    """
    return " + place*(".join(map(number, coefficients)) + ")" * (len(coefficients) - 1)
