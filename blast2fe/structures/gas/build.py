"""The flow model of a case, on one grid or on a series."""

from dataclasses import replace

from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Dynamic, Model, Soil
from blast2fe.model.analysis import rounded_up
from blast2fe.model.box import Box
from blast2fe.model.gas import MEAN, GasModel, Stratum
from blast2fe.model.grid import Grid
from blast2fe.model.sections import Vector
from blast2fe.notices import Notice
from blast2fe.structures.buried.geometry import soil_material
from blast2fe.structures.gas.boundary_wave import with_boundary_wave
from blast2fe.structures.gas.domain import boundaries_of, cell_size, check_inside, domain_of, grid_of
from blast2fe.structures.gas.gauges import gauges_of
from blast2fe.structures.gas.notices import coarse_grid, gas_notices
from blast2fe.structures.gas.scene import FlowGeometry, on_grid, scene_of
from blast2fe.structures.gas.sources import WaveSource, origin_of, timed_source
from blast2fe.structures.impact.model import contact_stress

SETTLING = 0.1


def gas_models(case: Case, loads: LoadSet, structure: Model | None) -> dict[str, GasModel]:
    """One model named "gas", or a series "gas_1", "gas_2", ... from the coarsest grid to the finest.

    `structure` is the case's main model. Its load histories are dropped, since the flow now loads it.
    """
    gas = case.gas
    assert gas
    scene = scene_of(case, structure)
    origin = origin_of(case, scene)
    domain = domain_of(case, scene, origin)
    faces = boundaries_of(case, origin, domain)
    size = cell_size(case, scene, origin, domain)
    check_inside(scene, origin, domain, faces, size)
    scene.warnings += gas_notices(case, scene, origin, domain, faces)
    models = {}
    for name, scale in gas.series.items():
        models[name] = _model(case, scene, origin, grid_of(case, scene, origin, domain, size, scale))
        models[name].warnings += coarse_grid(scene, origin, size * scale)
    return models


def _model(case: Case, scene: FlowGeometry, origin: WaveSource, grid: Grid) -> GasModel:
    gas = case.gas
    assert gas
    source, first = timed_source(origin, grid.bounds)
    soil = _strata(case, origin, grid)
    gravity = bool(soil) and case.analysis.gravity is not False
    settling = SETTLING * (gravity and scene.structure is not None) if gas.settling is None else gas.settling
    if scene.impact:
        settling = 0.0
    start, end = first - settling, _end_time(case, scene, origin, grid.bounds)
    envelope, boxes = scene.envelope(grid), [on_grid(grid, box) for box in scene.boxes]
    structure = scene.structure
    if structure and isinstance(structure.analysis, Dynamic):
        timing = replace(structure.analysis, end_time=end - start)
        structure = replace(structure, analysis=timing, gravity=gravity if soil else structure.gravity)
    own, free = gauges_of(scene, grid), _free_gauges(case, scene, grid)
    replaced = [
        Notice(
            "gauges-unmatched",
            f"gas.gauges.{name} replaces a surface's own gauge, so its history will stand for that surface",
        )
        for name in free
        if name.removesuffix(MEAN) in own
    ]
    model = GasModel(
        grid,
        boundaries_of(case, origin, grid.bounds),
        source,
        start,
        end,
        soil=soil,
        hollows=[on_grid(grid, hollow) for hollow in scene.hollows],
        structure=structure,
        envelope=envelope if structure else [],
        obstacles=boxes if structure else envelope + boxes,
        gauges=own | free,
        gravity=gravity,
        settling=settling,
        structured=gas.formulation == "structured-ale",
        notes=[f"Add {start:.6g} s to the solver's time to get the time of the empirical curves."],
        warnings=[*scene.warnings, *replaced],
    )
    return with_boundary_wave(model)


def _strata(case: Case, origin: WaveSource, grid: Grid) -> list[Stratum]:
    if not case.soil:
        return []
    stress = origin.wave.curve.peak if origin.wave else contact_stress(case)
    strata = []
    for layer in case.soil.site().between(0.0, -grid.bounds.lower[2]):
        lower, upper = grid.snapped(Box((0.0, 0.0, -layer.bottom), (0.0, 0.0, -layer.top)))
        material = soil_material(layer, stress)
        assert isinstance(material, Soil)
        if upper[2] == lower[2]:
            raise InputError(
                f"gas.cell_size: the soil from {layer.top:.3g} m to {layer.bottom:.3g} m deep is thinner "
                "than a third of a cell; reduce it, or merge that layer with its neighbour"
            )
        strata.append(Stratum(upper[2], lower[2], material))
    return strata


def _end_time(case: Case, scene: FlowGeometry, origin: WaveSource, domain: Box) -> float:
    assert case.gas
    given = case.gas.end_time or case.analysis.end_time
    analysis = scene.structure.analysis if scene.structure else None
    response = analysis.end_time if isinstance(analysis, Dynamic) else 0.0
    if origin.wave is None:
        return given or response
    curve = origin.wave.curve
    if given and origin.kind != "charge" and given <= curve.arrival:
        raise InputError(
            f"gas.end_time: the wave only arrives after {curve.arrival * 1e3:.4g} ms; make it later"
        )
    # Over the structure and down its far side, or through the whole of an empty box.
    path = scene.bounds.size[0] + scene.bounds.size[2] if scene.regions else domain.upper[0]
    passing = max(path, 0.0) / origin.wave.front_speed
    if case.soil:
        passing += case.soil.site().travel_time(-min(scene.bounds.lower[2], 0.0), curve.peak)
    return given or rounded_up(max(curve.end + 1.5 * passing, response))


def _free_gauges(case: Case, scene: FlowGeometry, grid: Grid) -> dict[str, Vector]:
    assert case.gas
    found = dict(case.gas.gauges)
    if not scene.regions:
        heights = grid.centres()[2]
        found = {"incident": (0.0, 0.0, float(heights[heights > 0][0]))} | found
    for name, point in found.items():
        if not grid.bounds.holds(point):
            lower, upper = (", ".join(f"{value:.4g}" for value in end) for end in grid.bounds)
            raise InputError(f"gas.gauges.{name}: is outside the domain, ({lower}) to ({upper}) m; move it")
    return found
