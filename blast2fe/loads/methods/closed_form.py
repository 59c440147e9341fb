"""Base classes for the methods whose wave comes from formulas or charts."""

from abc import abstractmethod
from dataclasses import replace

from blast2fe.airblast.friedlander import matching_impulse
from blast2fe.airblast.plane import IncidentWave, WaveParameters
from blast2fe.loads import assumptions
from blast2fe.loads.exposure import LoadTarget
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.methods.protocol import Blast, LoadMethod
from blast2fe.loads.plane_loads import PointSource, plane_loads
from blast2fe.loads.pulse import Pulse
from blast2fe.notices import Notice


class WaveMethod(LoadMethod):
    """A method that gives only the side-on wave's parameters.

    Its wave is the Friedlander pulse that has them, and loads a structure as a plane wave does.
    """

    @abstractmethod
    def wave(self, blast: Blast, notices: list[Notice]) -> WaveParameters:
        """The side-on wave at the stand-off. Its notices are added to `notices`."""

    def incident_wave(self, blast: Blast[float]) -> IncidentWave:
        notices: list[Notice] = []
        wave = self.wave(blast, notices)
        curve = matching_impulse(float(wave.peak), float(wave.duration), float(wave.impulse))
        return IncidentWave(
            curve.shifted(float(wave.arrival)), float(wave.front_speed), wave.steps, notices, wave
        )

    def loads(self, blast: Blast[float], target: LoadTarget) -> LoadSet:
        wave = self.incident_wave(blast)
        loads = LoadSet.of_wave(wave)
        assumptions.check_ground_reflection(blast.burst, loads.warnings)
        self.check_assumptions(blast, target, loads.warnings)
        loads.surfaces = self._surfaces(blast, wave, target, loads.warnings)
        return loads

    def check_assumptions(self, blast: Blast, target: LoadTarget, notices: list[Notice]) -> None:
        """Add a notice if the front is not plane, and one if the method has no negative phase."""
        assumptions.check_plane_front(blast.standoff, target.exposures.values(), notices)
        if "negative_phase" not in self.abilities:
            assumptions.note_no_suction(self.name, notices)

    def _surfaces(
        self, blast: Blast[float], wave: IncidentWave, target: LoadTarget, notices: list[Notice]
    ) -> dict[str, SurfaceLoad]:
        def wave_at(distance: float) -> IncidentWave:
            return self.incident_wave(replace(blast, standoff=distance))

        return plane_loads(wave, target, notices, PointSource(blast.standoff, wave_at))


class PulseMethod(WaveMethod):
    """A method whose loads are pulses of a few straight lines.

    `wave` and `pulses` must take arrays as well as numbers: a sweep calls them once for a batch of cases.
    """

    @abstractmethod
    def pulses(self, blast: Blast, target: LoadTarget, notices: list[Notice]) -> dict[str, Pulse]:
        """The pulse on each of `target.exposures`. Its notices are added to `notices`."""

    def _surfaces(
        self, blast: Blast[float], wave: IncidentWave, target: LoadTarget, notices: list[Notice]
    ) -> dict[str, SurfaceLoad]:
        return {name: pulse.load() for name, pulse in self.pulses(blast, target, notices).items()}
