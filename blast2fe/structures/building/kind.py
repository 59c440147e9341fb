"""A rectangular building above ground."""

from dataclasses import dataclass, field, replace

from blast2fe.case.schema import Case
from blast2fe.curves import Curve
from blast2fe.findings import Findings
from blast2fe.loads.exposure import SURFACES
from blast2fe.loads.load_cases import INSIDE, outward_case
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Model, Pressure
from blast2fe.structures.building.exterior import exterior_loads, loads_by_method, strip_names
from blast2fe.structures.building.interior import add_interior_loads
from blast2fe.structures.building.static import BuildingStatic, building_static
from blast2fe.structures.building.structure import structure
from blast2fe.structures.building.timing import dynamic_analysis
from blast2fe.structures.case_loads import CaseLoads
from blast2fe.structures.comparison import compare_methods
from blast2fe.structures.foundation.block import add_foundation
from blast2fe.structures.source import plan_angle
from blast2fe.structures.static import StaticLoads, static_models


@dataclass
class BuildingLoads(CaseLoads):
    """A building's loads, with the static check that its static models are built from."""

    static: BuildingStatic | None = field(default=None, repr=False, compare=False)


def loads(case: Case) -> LoadSet:
    """The curves outside and inside, with the working of any foundation and static check."""
    assert case.building
    load_set = BuildingLoads.for_case(case, exterior_loads(case))
    add_interior_loads(case.building, load_set, plan_angle(case))
    if case.foundation:
        add_foundation(case.building, case.foundation, load_set)
    if case.static:
        load_set.static = building_static(case, load_set, _loaded_names(case, load_set))
        load_set.static.findings(case, load_set).add_to(load_set)
    return load_set


def models(case: Case, loads: LoadSet) -> dict[str, Model]:
    """The inward case, and with interior loads the outward one too (UFC 3-340-02, section 2-15.4.1)."""
    assert case.building
    bare, curves = structure(case), {name: load.curve for name, load in loads.surfaces.items()}
    outside = {name: curves[name] for names in _loaded_names(case, loads).values() for name in names}
    # A room whose whole front is open has no inner face there.
    inside = {name: curves[name] for name in curves if name.endswith(INSIDE) and name in bare.mesh.surfaces}
    # A room can take minutes to empty through its vents, long after its peak.
    until = max(curve.end for curve in (outside if case.building.vent_area else curves).values())

    def loaded(applied: dict[str, Curve], *notes: str) -> Model:
        mesh = replace(bare.mesh, surfaces={name: bare.mesh.surfaces[name] for name in applied})
        pressures = [Pressure(name, curve) for name, curve in applied.items()]
        analysis = dynamic_analysis(case, applied.values(), until)
        return replace(bare, mesh=mesh, pressures=pressures, analysis=analysis, notes=[*notes, *bare.notes])

    if inside:
        found = {
            "inward": loaded(outside, "Inward case: the exterior loads alone."),
            "outward": loaded(
                outward_case(outside, inside), "Outward case: the interior loads and the exterior suction."
            ),
        }
    else:
        found = {"building": loaded(outside)}
    if case.static:
        found |= static_models(next(iter(found.values())), _static(case, loads), bare.mesh.surfaces)
    return found


def compare(case: Case) -> Findings:
    return compare_methods(case, loads_by_method)


def _static(case: Case, loads: LoadSet) -> StaticLoads:
    """The static check that came with the loads, or a new one if their curves have been replaced."""
    static = loads.static if isinstance(loads, BuildingLoads) and loads.case is case else None
    if static is None or not static.holds_for(loads):
        static = building_static(case, loads, _loaded_names(case, loads))
    return static.findings(case, loads)


def _loaded_names(case: Case, loads: LoadSet) -> dict[str, list[str]]:
    """For each outer surface, its strips where the loads have them, or else itself."""
    assert case.building
    strips = {surface: strip_names(case.building, surface) for surface in SURFACES}
    return {surface: names if names[0] in loads.surfaces else [surface] for surface, names in strips.items()}
