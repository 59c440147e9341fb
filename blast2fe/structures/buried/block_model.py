"""The shelter in a meshed block of layered soil, with the wave sweeping over the ground."""

import math
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.schema import Case
from blast2fe.ground.buried import pulse_length
from blast2fe.ground.column import retardation_time
from blast2fe.ground.layers import GREATEST_POISSON, SAME_DEPTH, GroundLayer
from blast2fe.ground.shelter import roof_period
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import (
    Absorbing,
    Dynamic,
    Faces,
    Mesh,
    Model,
    Pressure,
    Probes,
    Solid,
    Support,
    solid_skin,
)
from blast2fe.model.analysis import rounded_up
from blast2fe.notices import Notice
from blast2fe.solvers.table import SOLVERS, in_words
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.geometry import (
    shelter_boxes,
    shelter_sections,
    soil_boxes,
    soil_material,
)
from blast2fe.structures.buried.shelter_model import probe_planes, shell_warnings, shelter_probes
from blast2fe.structures.source import plan_angle

# Elements along the pulse's length in the soil: the default, and the fewest that pass without a notice.
_PER_PULSE, _FEWEST_PER_PULSE = 20, 10
# A default mesh is coarsened to about this many elements.
_DEFAULT_ELEMENTS = 20_000
# Elements times steps, from which plastic soil keeps an implicit solver busy for minutes.
_SLOW_WORK = 50_000


class Extent(NamedTuple):
    """The soil block's reach beyond the walls, its depth, and its elements' sizes."""

    margin: float
    depth: float
    size: float
    vertical_size: float


def block_model(case: Case, analysis: BuriedAnalysis) -> Model:
    shelter, site, options, peak = analysis.shelter, analysis.site, analysis.buried.block, analysis.wave.peak
    extent = _extent(case, analysis)
    layers = site.between(0.0, extent.depth)
    soil = soil_boxes(site, shelter, extent.margin, extent.depth)
    sizes = (extent.size, extent.size, extent.vertical_size)
    mesh = mesh_boxes(soil | shelter_boxes(shelter), sizes, probe_planes(shelter), case.analysis.max_elements)
    skin = solid_skin([mesh.block(part) for part in soil])
    fixed = site.fixed_base and extent.depth > site.depth - SAME_DEPTH
    supports, absorbing = _boundaries(mesh, skin, fixed, options.sides == "roller")
    pressures, delay = _sweep(mesh, _on_plane(mesh, skin, 2, 0.0), analysis)
    elastic = options.soil == "elastic"
    solids = {
        layer.name: Solid(soil_material(layer, peak, elastic)) for layer in site.layers if layer.name in soil
    }
    step = case.analysis.time_step or min(pulse_length(analysis.wave) / 50, roof_period(shelter) / 10)
    end_time = rounded_up(analysis.end_time + delay)
    slow = [] if elastic else _cost_notices(case, mesh.element_count, math.ceil(end_time / step))
    retardation = min(retardation_time(layer, extent.vertical_size, peak) for layer in layers)
    return Model(
        mesh,
        solids | shelter_sections(analysis.buried),
        Dynamic(end_time, step, stiffness_damping=retardation),
        supports=supports,
        absorbing=absorbing,
        gravity=case.analysis.gravity is not False,
        pressures=pressures,
        probes=Probes(nodes=shelter_probes(mesh, shelter), stresses=_stress_probes(mesh, analysis)),
        notes=[
            f"The wave crosses the ground along +x at {analysis.source.front_speed:.4g} m/s without decay, "
            f"and is over the shelter's centre at {analysis.wave.arrival + delay:.4g} s.",
            "The soil shares its nodes with the shelter, so it neither slips nor parts from it.",
            f"The soil's viscosity is stiffness damping of {retardation:.3g} s, the least of any layer.",
            *analysis.buried.structural_material.notes(),
        ],
        warnings=[
            *shell_warnings(case, shelter),
            *_unused_settings(case),
            *_block_notices(analysis, layers, extent, fixed),
            *slow,
        ],
    )


def _pulse_in_soil(analysis: BuriedAnalysis, depth: float) -> float:
    speed = min(layer.speed(analysis.wave.peak) for layer in analysis.site.between(0.0, depth))
    return speed * pulse_length(analysis.wave)


def _extent(case: Case, analysis: BuriedAnalysis) -> Extent:
    shelter, options = analysis.shelter, analysis.buried.block
    margin = options.margin or max(shelter.floor_depth, shelter.width / 2)
    depth = min(shelter.floor_depth + (options.below or margin), analysis.site.depth)
    given = options.mesh_size or case.analysis.mesh_size
    size = given or shelter.span / 6
    vertical = options.vertical_size or min(
        size, shelter.height / 4, _pulse_in_soil(analysis, depth) / _PER_PULSE
    )
    count = (shelter.length + 2 * margin) * (shelter.width + 2 * margin) * depth / (size**2 * vertical)
    excess = max(count / min(_DEFAULT_ELEMENTS, case.analysis.max_elements / 2), 1.0)
    if not given:
        coarser = min(size * math.sqrt(excess), shelter.span / 4)
        size, excess = coarser, excess * (size / coarser) ** 2
    if not options.vertical_size:
        vertical = max(vertical, min(vertical * excess, size))
    return Extent(margin, depth, size, vertical)


def _on_plane(mesh: Mesh, faces: Faces, axis: int, *places: float) -> Faces:
    coordinates = mesh.points[faces.corners, axis]
    return faces[np.any([(abs(coordinates - place) < 1e-6).all(axis=1) for place in places], axis=0)]


def _boundaries(mesh: Mesh, skin: Faces, fixed: bool, rollers: bool) -> tuple[list[Support], list[Absorbing]]:
    low, high = mesh.points.min(axis=0), mesh.points.max(axis=0)
    boundaries = {
        "ends": (_on_plane(mesh, skin, 0, low[0], high[0]), (1,) if rollers else ()),
        "sides": (_on_plane(mesh, skin, 1, low[1], high[1]), (2,) if rollers else ()),
        "base": (_on_plane(mesh, skin, 2, low[2]), (1, 2, 3) if fixed else ()),
    }
    supports, absorbing = [], []
    for name, (faces, held) in boundaries.items():
        if held:
            mesh.node_sets[name] = np.unique(faces.corners)
            supports.append(Support(name, held))
        else:
            mesh.surfaces[name] = faces
            absorbing.append(Absorbing(name))
    return supports, absorbing


def _sweep(mesh: Mesh, ground: Faces, analysis: BuriedAnalysis) -> tuple[list[Pressure], float]:
    """One curve for each strip of ground, and the delay that keeps the first from starting before zero."""
    places, strip = np.unique(ground.centres(mesh.points)[:, 0].round(6), return_inverse=True)
    lags = places / analysis.source.front_speed
    wave = analysis.wave
    delay = max(-float(lags[0] + wave.time[0]), 0.0)
    pressures = []
    for index, lag in enumerate(lags):
        name = f"ground_{index + 1}"
        mesh.surfaces[name] = ground[strip == index]
        pressures.append(Pressure(name, wave.shifted(max(lag + delay, -wave.time[0]))))
    return pressures, delay


def _stress_probes(mesh: Mesh, analysis: BuriedAnalysis) -> dict[str, int]:
    """The soil on the roof, and the free field at the block's side, level with the middle of the wall."""
    solids = [block for block in mesh.blocks if block.shape == "hex8"]
    ids = np.concatenate([block.ids for block in solids])
    centres: Floats = np.vstack([mesh.points[block.nodes].mean(axis=1) for block in solids])
    shelter = analysis.shelter
    places = {
        "above_roof": (0.0, probe_planes(shelter)[1][0], -shelter.cover),
        "free_field": (0.0, mesh.points[:, 1].min(), -shelter.cover - shelter.height / 2),
    }
    return {name: int(ids[((centres - place) ** 2).sum(axis=1).argmin()]) for name, place in places.items()}


def _cost_notices(case: Case, elements: int, steps: int) -> list[Notice]:
    # A solver from outside is named only where it is chosen, so that installing one changes no other deck.
    known = [each for each in SOLVERS if each in SOLVERS.built_in or each.name in case.export.solvers]
    slow = [each for each in known if each.is_slow_in_soil]
    if not slow or elements * steps < _SLOW_WORK:
        return []
    return [
        Notice(
            "soil-block-slow",
            f"the soil block's {elements:,} elements and {steps:,} steps take {in_words(slow)} many minutes "
            "or more; `blast2fe verify --model NAME` checks one model at a time, and --no-run only reads the "
            "decks",
        )
    ]


def _unused_settings(case: Case) -> list[Notice]:
    found = []
    if plan_angle(case):
        found.append(
            Notice(
                "buried-model-simplified",
                "the wave crosses the soil block along the shelter's length, whatever its angle",
            )
        )
    if case.analysis.damping:
        found.append(
            Notice(
                "buried-model-simplified",
                "the soil block is damped by its soil's viscosity, and not by analysis.damping",
            )
        )
    return found


def _block_notices(
    analysis: BuriedAnalysis, layers: list[GroundLayer], extent: Extent, fixed: bool
) -> list[Notice]:
    site, options, found = analysis.site, analysis.buried.block, []
    pulse = _pulse_in_soil(analysis, extent.depth)
    if pulse < _FEWEST_PER_PULSE * extent.vertical_size:
        found.append(
            Notice(
                "soil-block-coarse",
                f"the soil block's elements are {extent.vertical_size:.3g} m high, and will blunt a pulse "
                f"{pulse:.3g} m long; set buried.block.vertical_size to {pulse / _PER_PULSE:.2g} m",
            )
        )
    if any(layer.exponent != 1 for layer in layers):
        found.append(
            Notice(
                "buried-model-simplified",
                "the soil block has each layer's secant modulus at the wave's peak, in place of its power "
                "law",
            )
        )
    if any(layer.lateral_coefficient > GREATEST_POISSON / (1 - GREATEST_POISSON) for layer in layers):
        found.append(
            Notice(
                "buried-model-simplified",
                f"the soil block's Poisson's ratio stops at {GREATEST_POISSON}, a lateral coefficient of "
                "0.92, and it has no pore pressure",
            )
        )
    if not site.tension:
        found.append(
            Notice(
                "buried-model-simplified",
                "the soil block stays tied to the shelter, though soil.tension is false",
            )
        )
    if options.below and analysis.shelter.floor_depth + options.below > site.depth + SAME_DEPTH:
        found.append(
            Notice(
                "buried-model-simplified",
                f"the soil block stops with the last layer, {site.depth:.4g} m deep, short of "
                "buried.block.below",
            )
        )
    if not fixed and (site.fixed_base or len(layers) < len(site.layers)):
        found.append(
            Notice(
                "soil-block-shallow" if _echo_counts(analysis, extent.depth) else "buried-model-simplified",
                f"the soil block ends {extent.depth:.4g} m deep on an absorbing base, so nothing deeper "
                "echoes; set buried.block.below to reach the deeper layers or the fixed base",
            )
        )
    if options.sides == "absorbing":
        found.append(
            Notice(
                "soil-block-drained",
                "absorbing sides drain the free field and lower the loads; check a wider buried.block.margin",
            )
        )
    return found


def _echo_counts(analysis: BuriedAnalysis, depth: float) -> bool:
    """Whether a load in the column peaks after the first echo from below `depth` has reached the floor."""
    site, wave, solution = analysis.site, analysis.wave, analysis.solution
    boundary = min(layer.bottom for layer in site.layers if layer.bottom > depth - SAME_DEPTH)
    echo = site.echo_time(boundary, analysis.shelter.floor_depth, wave.peak)
    return solution.last_peak_time >= wave.arrival + echo
