"""The gusts' spectrum and coherence, and storey force histories that have them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats, Values
from blast2fe.loads.wind.site import Terrain

# Cross-spectra are made this many numbers at a time.
_CHUNK = 2_000_000


def reduced_spectrum(reduced_frequency: Values) -> Values:
    """n S/σ² = 7.47 N / (1 + 10.3 N)^(5/3), the Rn of ASCE 7.

    >>> round(reduced_spectrum(1.0), 3)
    0.131
    """
    return 7.47 * reduced_frequency / (1 + 10.3 * reduced_frequency) ** (5 / 3)


def admittance(eta: Values) -> Values:
    """1/η − (1 − exp(−2η))/(2η²): the mean of exp(−2η|s − t|) over two points s and t of a unit line.

    >>> admittance(np.array([0.0, 1.0])).round(4).tolist()
    [1.0, 0.5677]
    """
    eta = np.maximum(eta, 1e-6)
    return (2 * eta + np.expm1(-2 * eta)) / (2 * eta**2)


def peak_factor(frequency: float) -> float:
    """The expected greatest value in an hour, over the RMS.

    >>> round(peak_factor(0.2), 3)
    3.787
    """
    root = np.sqrt(2 * np.log(3600 * frequency))
    return float(root + 0.577 / root)


@dataclass(frozen=True, eq=False)
class Gusts:
    """Quasi-steady drag, lumped at the floors. `drag_areas` is each floor's CD b h."""

    levels: Floats
    drag_areas: Floats
    terrain: Terrain
    gust_speed: float
    air_density: float = 1.225
    decay: float = 10.0
    breadth: float = 0.0  # over which the gusts lose coherence; zero for none

    @property
    def speeds(self) -> Floats:
        return np.asarray(self.terrain.mean_speed(self.levels, self.gust_speed))

    @property
    def mean_forces(self) -> Floats:
        return self.air_density * self.drag_areas * self.speeds**2 / 2

    @property
    def dashpots(self) -> Floats:
        """ρ CD b h V: the force for each m/s of a gust, or of the floor's own speed."""
        return self.air_density * self.drag_areas * self.speeds

    def cross_spectra(self, frequencies: Floats) -> Floats:
        """The one-sided spectra (N²/Hz) between each two floors' forces, at each frequency above zero."""
        site, speeds, n = self.terrain, self.speeds, frequencies[:, None]
        reference = 0.6 * self.levels[-1]
        scale = site.integral_length(reference) / site.mean_speed(reference, self.gust_speed)
        spectrum = reduced_spectrum(n * scale) / n * admittance(self.decay * n * self.breadth / (2 * speeds))
        root = self.dashpots * site.intensity(self.levels) * speeds * np.sqrt(spectrum)
        lag = 2 * np.abs(self.levels - self.levels[:, None]) / (speeds + speeds[:, None])
        return np.asarray(root[:, :, None] * root[:, None, :] * np.exp(-self.decay * n[:, :, None] * lag))

    def modal_spectra(self, frequencies: Floats, shapes: Floats) -> Floats:
        """The one-sided spectra between each two modes' forces."""
        return np.concatenate([shapes.T @ self.cross_spectra(n) @ shapes for n in self._chunks(frequencies)])

    def simulate(self, samples: int, step: float, shape: Floats, seed: int) -> Floats:
        """Fluctuating forces, with one row for each floor, that repeat after `samples` steps.

        The part that drives the mode `shape` has random phases but exact amplitudes. The cross-spectra are
        kept, and that mode's response hardly depends on the seed.
        """
        frequencies = np.fft.rfftfreq(samples, step)[1:]
        random = np.random.default_rng(seed)
        phases = np.exp(2j * np.pi * random.random(len(frequencies)))
        noise = random.standard_normal((len(frequencies), len(self.levels), 2)) @ [1, 1j] / np.sqrt(2)
        waves = []
        for rows in self._chunks(np.arange(len(frequencies))):
            root = _square_root(self.cross_spectra(frequencies[rows]))
            driving = shape @ root
            driving /= np.linalg.norm(driving, axis=1, keepdims=True)
            mixed = noise[rows] + driving * (phases[rows] - (driving * noise[rows]).sum(axis=1))[:, None]
            waves.append(np.einsum("fij,fj->fi", root, mixed))
        amplitudes = np.vstack([np.zeros(len(self.levels)), *waves]) * np.sqrt(2 * frequencies[0])
        return np.fft.irfft(amplitudes * samples / 2, samples, axis=0).T

    def _chunks(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        return np.array_split(values, 1 + len(values) * len(self.levels) ** 2 // _CHUNK)


def _square_root(spectra: Floats) -> Floats:
    try:
        return np.asarray(np.linalg.cholesky(spectra), float)
    except np.linalg.LinAlgError:
        # With the speed changing up the height, coherence can be barely indefinite.
        values, vectors = np.linalg.eigh(spectra)
        return np.asarray(vectors * np.sqrt(np.maximum(values, 0))[:, None] @ vectors.swapaxes(1, 2))
