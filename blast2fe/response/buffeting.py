"""A stick's along-wind response to gusts, in the frequency domain, and what occupants tolerate."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.loads.wind.gusts import Gusts, peak_factor
from blast2fe.response.rigid_block import BaseForces
from blast2fe.response.stick import Chain

# ISO 10137 annex D at 1 Hz, in m/s², with the coefficients that NBR 6123 fits to its curves.
COMFORT = {"residential": 0.0408, "office": 0.0612}
COMFORT_RANGE = (0.06, 1.0)


@dataclass(frozen=True, eq=False)
class Buffeting:
    """RMS values at each floor, and the spectrum of the top's acceleration."""

    displacement: Floats
    acceleration: Floats
    frequencies: Floats
    top_spectrum: Floats


@dataclass(frozen=True, eq=False)
class WindSway:
    """A stick's response at each floor to the mean wind and its gusts together."""

    gusts: Gusts
    sway: Chain
    rms: Buffeting

    @property
    def peak_factor(self) -> float:
        """The expected peak in an hour over the RMS, at the first frequency."""
        return peak_factor(self.sway.frequencies[0])

    @cached_property
    def mean_displacement(self) -> Floats:
        return self.sway.deflection(self.gusts.mean_forces)

    @property
    def peak_displacement(self) -> Floats:
        return self.mean_displacement + self.peak_factor * self.rms.displacement

    @property
    def peak_acceleration(self) -> Floats:
        return self.peak_factor * self.rms.acceleration

    @property
    def base_forces(self) -> BaseForces:
        """The peaks at the base, from the mean wind's forces scaled to the top's peak displacement."""
        forces = self.gusts.mean_forces * self.peak_displacement[-1] / self.mean_displacement[-1]
        return BaseForces(float(forces.sum()), float(forces @ self.gusts.levels))


def aerodynamic_damping(gusts: Gusts, shapes: Floats) -> Floats:
    """The modal damping matrix that the drag adds (Strømmen), for modes of unit mass."""
    return shapes.T @ (gusts.dashpots[:, None] * shapes)


def damping_ratios(damping: Floats, frequencies: Floats) -> Floats:
    """Each mode's ratio of critical, from the diagonal of a modal damping matrix."""
    return np.diag(damping) / (4 * np.pi * frequencies)


def buffeting(gusts: Gusts, natural: Floats, shapes: Floats, damping: Floats) -> Buffeting:
    """The response in modes of unit mass, with all their cross terms. `natural` is in hertz."""
    frequencies = _frequency_grid(natural, damping_ratios(damping, natural))
    omega = 2 * np.pi * frequencies[:, None, None]
    receptance = np.linalg.inv(
        np.eye(len(natural)) * ((2 * np.pi * natural) ** 2 - omega**2) + 1j * omega * damping
    )
    modal = (receptance @ gusts.modal_spectra(frequencies, shapes) @ receptance.conj().swapaxes(1, 2)).real
    displacement = ((shapes @ modal) * shapes).sum(axis=2)
    acceleration = displacement * omega[:, 0] ** 4
    rms = (np.sqrt(np.trapezoid(spectrum, frequencies, axis=0)) for spectrum in (displacement, acceleration))
    return Buffeting(next(rms), next(rms), frequencies, acceleration[:, -1])


def comfort_limit(use: str, frequency: float) -> float:
    """The peak acceleration allowed in a 1-year wind. Outside the curve's range its end value is held.

    >>> round(comfort_limit("office", 0.2), 3)
    0.125
    """
    return float(COMFORT[use] * np.clip(frequency, *COMFORT_RANGE) ** -0.445)


def _frequency_grid(natural: Floats, ratios: Floats) -> Floats:
    """Points that close in on each resonance, whatever its width."""
    spread = np.sinh(np.linspace(-6, 6, 161))
    peaks = natural[:, None] * (1 + ratios[:, None] * spread)
    grid = np.r_[np.geomspace(1e-5, 30 * natural[-1], 400), peaks.ravel()]
    return np.unique(grid[grid > 0])
