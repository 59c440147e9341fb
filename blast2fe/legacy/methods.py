"""Released signatures of the load methods and the wind."""

from blast2fe.airblast import sadovsky
from blast2fe.arrays import Values
from blast2fe.case.sections.blast import BlastSection
from blast2fe.findings import Step
from blast2fe.loads.exposure import Facing
from blast2fe.loads.front_wall import wall_clearing
from blast2fe.loads.methods import table
from blast2fe.loads.methods.fortification import checked_wave
from blast2fe.loads.wind.site import Terrain
from blast2fe.loads.wind.static import gust_effect
from blast2fe.notices import Notice

METHODS = tuple(method.name for method in table.METHODS.built_in)


def fortification_wave(blast: BlastSection, warnings: list[Notice]) -> sadovsky.SadovskyWave:
    return checked_wave(blast.to_blast(), warnings)


def clearing_steps(wall: Facing, incident_pressure: Values, warnings: list[Notice]) -> list[Step]:
    return wall_clearing(wall, incident_pressure, warnings).steps


def gust_factor(
    site: Terrain, gust_speed: float, size: tuple[float, float, float], frequency: float, damping: float
) -> list[Step]:
    return gust_effect(site, gust_speed, size, frequency, damping).steps
