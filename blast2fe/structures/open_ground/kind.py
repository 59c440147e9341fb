"""No structure: the free-field wave alone, as in an empty box of air."""

from blast2fe.case.schema import Case
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.model import Model
from blast2fe.structures.source import incident_wave


def loads(case: Case) -> LoadSet:
    if not (case.blast or case.plane_wave):
        return LoadSet("No wave")
    wave = incident_wave(case)
    surfaces = {"incident": SurfaceLoad(wave.curve)}
    return LoadSet("The free-field wave", wave.steps, warnings=wave.warnings, surfaces=surfaces)


def models(case: Case, loads: LoadSet) -> dict[str, Model]:
    return {}
