"""The shelter alone, in shells, under the soil column's curves."""

import math
from dataclasses import replace

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.ground.at_rest import ground_pressures
from blast2fe.ground.buried import pulse_length
from blast2fe.ground.shelter import Shelter, roof_period
from blast2fe.loads.loadset import LoadSet
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import Dynamic, Faces, Mesh, Model, Pressure, Probes, StaticPressure, Support, shell_faces
from blast2fe.model.analysis import rounded_up
from blast2fe.notices import Notice
from blast2fe.response.damping import mass_damping
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.geometry import OUTER_SIDES, midspans, shelter_boxes, shelter_sections

_MOST_WALL_BANDS = 12


def shelter_model(case: Case, analysis: BuriedAnalysis) -> Model:
    model, bands = _before_the_wave(case, analysis)
    curves = {band: analysis.wall_curve(*band) for band in set(bands.values())}
    model.pressures = [Pressure(slab, analysis.slab_curve(slab)) for slab in ("roof", "floor")]
    model.pressures += [Pressure(name, curves[band]) for name, band in bands.items()]
    model.notes[:0] = [
        f"The roof and floor carry the soil column's {analysis.buried.slab_pressure} pressure.",
        "Each band of wall carries the lateral coefficient times the free-field stress at its depth.",
    ]
    return model


def gauged_shelter(case: Case, analysis: BuriedAnalysis, loads: LoadSet) -> Model:
    """The shelter under a flow solution's curves. All walls take one, so that they still balance in plan."""
    model, bands = _before_the_wave(case, analysis)
    curves = {name: load.curve for name, load in loads.surfaces.items()}
    model.pressures = [Pressure(slab, curves[slab]) for slab in ("roof", "floor")]
    model.pressures += [Pressure(name, curves["wall"]) for name in bands]
    model.notes.insert(0, "The roof and floor carry their own curves, and every wall the curve of `wall`.")
    assert isinstance(model.analysis, Dynamic)
    latest = rounded_up(max(model.analysis.end_time, *(curve.end for curve in curves.values())))
    model.analysis = replace(model.analysis, end_time=case.analysis.end_time or latest)
    if set(analysis.buried.models) - {"shelter"} or case.static:
        model.warnings.append(
            Notice(
                "flow-loads-shelter-only",
                "A flow solution loads only the shelter, so its other models are left out.",
            )
        )
    return model


def _before_the_wave(case: Case, analysis: BuriedAnalysis) -> tuple[Model, dict[str, tuple[float, float]]]:
    """The shelter under its static loads, and its bands of wall."""
    shelter = analysis.shelter
    size = case.analysis.mesh_size or min(shelter.span / 10, shelter.height / 4)
    mesh = mesh_boxes(shelter_boxes(shelter), size, probe_planes(shelter), case.analysis.max_elements)
    outer = {part: shell_faces(mesh.block(part), side) for part, side in OUTER_SIDES.items()}
    mesh.surfaces |= {slab: outer.pop(slab) for slab in ("roof", "floor")}
    bands = _wall_bands(mesh, outer, shelter)
    gravity = case.analysis.gravity is not False
    step = case.analysis.time_step or min(roof_period(shelter), pulse_length(analysis.wave)) / 25
    model = Model(
        mesh,
        shelter_sections(analysis.buried),
        Dynamic(
            analysis.end_time, step, mass_damping=mass_damping(case.analysis.damping, roof_period(shelter))
        ),
        supports=_supports(mesh, shelter),
        gravity=gravity,
        static_pressures=_earth_pressures(analysis, bands) if gravity else [],
        probes=Probes(nodes=shelter_probes(mesh, shelter), reactions=["wall_feet"]),
        notes=[
            "The walls' feet are held vertically, so displacements are relative to them. The soil adds no "
            "mass or stiffness here, since the curves already hold its reaction.",
            *analysis.buried.structural_material.notes(),
        ],
        warnings=shell_warnings(case, shelter),
    )
    return model, bands


def probe_planes(shelter: Shelter) -> tuple[list[float], list[float], list[float]]:
    """Grid planes that put nodes at the middle of the slabs and walls."""
    return [0.0], midspans(shelter), [-shelter.cover - shelter.height / 2]


def shelter_probes(mesh: Mesh, shelter: Shelter) -> dict[str, int]:
    middle, side = midspans(shelter)[0], -shelter.width / 2
    places = {
        "roof": (0.0, middle, -shelter.cover),
        "floor": (0.0, middle, -shelter.floor_depth),
        "wall": (0.0, side, -shelter.cover - shelter.height / 2),
        "wall_top": (0.0, side, -shelter.cover),
    }
    return {name: mesh.nearest_node(place) for name, place in places.items()}


def shell_warnings(case: Case, shelter: Shelter) -> list[Notice]:
    """Notices for the settings that a model of shells cannot follow."""
    found = []
    if shelter.slab_ends == "pinned":
        found.append(
            Notice(
                "buried-model-simplified",
                "the shell model's slabs are joined rigidly to its walls, though the column's are pinned",
            )
        )
    if case.analysis.elements == "solid":
        found.append(
            Notice(
                "buried-model-simplified",
                'a buried shelter is meshed in shells; analysis.elements = "solid" does not apply to it',
            )
        )
    return found


def _wall_bands(mesh: Mesh, walls: dict[str, Faces], shelter: Shelter) -> dict[str, tuple[float, float]]:
    """Add a surface for each band of each wall, and return its range as fractions of the height, downward.

    A band round the whole box would have no net impulse, and so no sign or size that `verify` could check.
    """
    bands = {}
    for wall, faces in walls.items():
        down = ((-mesh.points[faces.corners, 2] - shelter.cover) / shelter.height).round(9)
        tops, row = np.unique(down.min(axis=1), return_inverse=True)
        band = row // math.ceil(len(tops) / _MOST_WALL_BANDS)
        for index in range(band.max() + 1):
            name, chosen = f"{wall}_{index + 1}", band == index
            mesh.surfaces[name] = faces[chosen]
            bands[name] = float(down[chosen].min()), float(down[chosen].max())
    return bands


def _supports(mesh: Mesh, shelter: Shelter) -> list[Support]:
    """The walls stand on their feet. The pressures balance in plan, so two nodes stop all drift."""
    wall_nodes = np.unique(np.vstack([block.nodes for block in mesh.blocks if block.part.startswith("wall")]))
    feet = np.intersect1d(wall_nodes, mesh.block("floor").nodes)
    mesh.node_sets |= {
        "wall_feet": feet,
        "floor_centre": np.array([mesh.nearest_node((0.0, 0.0, -shelter.floor_depth))]),
        "floor_end": np.array([mesh.nearest_node((shelter.length / 2, 0.0, -shelter.floor_depth))]),
    }
    return [Support("wall_feet", (3,)), Support("floor_centre", (1, 2)), Support("floor_end", (2,))]


def _earth_pressures(analysis: BuriedAnalysis, bands: dict[str, tuple[float, float]]) -> list[StaticPressure]:
    shelter, slabs = analysis.shelter, ground_pressures(analysis.site, analysis.shelter)
    depths = {name: shelter.cover + shelter.height * sum(band) / 2 for name, band in bands.items()}
    return [
        StaticPressure("roof", slabs.roof),
        StaticPressure("floor", slabs.floor),
        *(StaticPressure(name, analysis.earth_pressure(depth)) for name, depth in depths.items()),
    ]
