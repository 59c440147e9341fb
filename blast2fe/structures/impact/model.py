"""A rigid body falling on soil, with the shelter under it if there is one."""

from itertools import product

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.case.sections.impactor import ImpactorSection
from blast2fe.errors import InputError
from blast2fe.meshing.impactor import hexahedron_volumes, impactor_mesh
from blast2fe.model import (
    Absorbing,
    Contact,
    Dynamic,
    InitialVelocity,
    Mesh,
    Model,
    Rigid,
    Solid,
    Support,
    solid_skin,
)
from blast2fe.model.box import Box
from blast2fe.model.grid import Grid, Zone, graded_count, graded_lines
from blast2fe.response.impact import impact_duration, impact_stress
from blast2fe.structures.buried.geometry import shelter_boxes, shelter_sections, soil_material
from blast2fe.structures.buried.shelter_model import shelter_probes

PART = "impactor"
CELLS_ACROSS, FEWEST_ACROSS = 12, 4
GROWTH = 1.15
# The body is rigid, so these values of steel only set the contact's stiffness.
MODULUS, POISSON = 200e9, 0.3


def contact_stress(case: Case) -> float:
    """The first stress under the body, at which the soil's secant modulus is taken."""
    assert case.impactor and case.soil
    return impact_stress(case.soil.site().layers[0], case.impactor.impact_speed)


def stopping_time(case: Case) -> float:
    """An estimate of how long the soil takes to stop the body."""
    assert case.impactor and case.soil
    body = case.impactor
    return impact_duration(case.soil.site().layers[0], body.total_mass, body.diameter, body.impact_speed)


def shelter_region(case: Case) -> Box | None:
    return Box.around(_plates(case)) if case.buried else None


def _plates(case: Case) -> list[Box]:
    parts = shelter_boxes(case.buried.shelter()) if case.buried else {}
    return [box for boxes in parts.values() for box in boxes]


def impact_zone(body: ImpactorSection) -> Box:
    """The box round the body and its crater."""
    reach = 0.75 * body.diameter
    return Box((-reach, -reach, -body.diameter / 2), (reach, reach, body.height * 1.02))


def check_cell(body: ImpactorSection, size: float, key: str) -> None:
    if size > body.diameter / FEWEST_ACROSS:
        raise InputError(
            f"{key}: {size:.3g} m is too coarse for a body {body.diameter:.3g} m across; "
            f"use {body.diameter / CELLS_ACROSS:.2g} m or less"
        )


def impact_model(case: Case, with_soil: bool = True) -> Model:
    """The body, the soil and any shelter. Without the soil it is the Lagrangian half of an ALE model."""
    assert case.impactor and case.soil
    grid = _grid(case)
    model = Model(Mesh(grid.points()), {}, _timing(case), gravity=case.analysis.gravity is not False)
    if with_soil:
        _add_soil(model, case, grid)
    if case.buried:
        for part, boxes in shelter_boxes(case.buried.shelter()).items():
            model.mesh.add_block(part, "quad4", np.vstack([grid.quadrilaterals(box) for box in boxes]))
        model.sections = {**model.sections, **shelter_sections(case.buried)}
        model.notes += case.buried.structural_material.notes()
    _drop_unused_nodes(model.mesh)
    if case.buried:
        model.probes.nodes |= shelter_probes(model.mesh, case.buried.shelter())
    if with_soil:
        _bound_soil(model, case, grid)
    _add_body(model, case.impactor)
    # Meshed soil lies between the body and the shelter's shells.
    struck = [block.part for block in model.mesh.blocks if block.shape == "hex8" or not with_soil]
    if len(struck) > 1:
        model.contacts.append(Contact(tuple(struck)))
    return model


def _timing(case: Case) -> Dynamic:
    assert case.soil
    shelter, stop = shelter_region(case), stopping_time(case)
    travel = case.soil.site().travel_time(-shelter.lower[2], contact_stress(case)) if shelter else 0.0
    end = case.analysis.end_time or float(f"{3 * (stop + travel):.2g}")
    return Dynamic(end, case.analysis.time_step or float(f"{stop / 50:.2g}"))


def _block(case: Case) -> Box:
    assert case.impactor and case.soil
    body, shelter, site = case.impactor, shelter_region(case), case.soil.site()
    held = Box.around([impact_zone(body), shelter or impact_zone(body)])
    margin = max(held.size[:2]) / 2 if shelter else 3 * body.diameter
    half = body.soil_width / 2 if body.soil_width else max(held.upper[:2]) + margin
    depth = body.soil_depth or min(margin - held.lower[2], site.depth)
    if half <= max(held.upper[:2]) or not -held.lower[2] < depth <= site.depth + 1e-9:
        raise InputError(
            f"impactor: the soil must be over {2 * max(held.upper[:2]):.3g} m wide and "
            f"{-held.lower[2]:.3g} m deep, and within the {site.depth:.3g} m of soil.layers; "
            "change soil_width, soil_depth or the layers"
        )
    return Box((-half, -half, -depth), (half, half, 0.0))


def _grid(case: Case) -> Grid:
    assert case.impactor and case.soil
    body, block, zone = case.impactor, _block(case), impact_zone(case.impactor)
    size = case.analysis.mesh_size or body.diameter / CELLS_ACROSS
    check_cell(body, size, "analysis.mesh_size")
    boxes = _plates(case)
    layers = [(0.0, 0.0, -layer.bottom) for layer in case.soil.site().between(0.0, -block.lower[2])]
    corners = np.vstack([np.reshape([block, *boxes], (-1, 3)), layers]).round(9)
    fine = Box.around([zone, *boxes])
    axes = [
        (
            np.unique(corners[:, axis]).tolist(),
            [Zone(fine.lower[axis], fine.upper[axis], size)],
            GROWTH,
            8 * size,
        )
        for axis in range(3)
    ]
    if (count := np.prod([float(graded_count(*axis)) for axis in axes])) > case.analysis.max_elements:
        raise InputError(
            f"analysis.mesh_size: {size:.3g} m would make {count:,.0f} elements, over the limit of "
            f"{case.analysis.max_elements:,}; use larger elements or raise analysis.max_elements"
        )
    x, y, z = (graded_lines(*axis) for axis in axes)
    return Grid((x, y, z))


def _add_soil(model: Model, case: Case, grid: Grid) -> None:
    assert case.soil
    solid = np.ones(grid.shape, bool)
    if shelter := shelter_region(case):
        solid[grid.cells(shelter)] = False
        model.notes.append(
            "The soil shares its nodes with the shelter, so it neither slips nor parts from it."
        )
    depths, hexahedra = -grid.centres()[2], grid.hexahedra()
    for layer in case.soil.site().between(0.0, -grid.bounds.lower[2]):
        chosen = solid & (depths > layer.top) & (depths < layer.bottom)
        model.mesh.add_block(layer.name, "hex8", hexahedra[chosen.ravel("F")])
        model.sections = {**model.sections, layer.name: Solid(soil_material(layer, contact_stress(case)))}
    model.notes.append(
        "The soil is Mohr-Coulomb's, without viscosity. Its Lagrangian elements distort in a deep crater; "
        "add [gas] for ALE soil."
    )


def _drop_unused_nodes(mesh: Mesh) -> None:
    used = np.unique(np.concatenate([np.empty(0, int), *(block.nodes.ravel() for block in mesh.blocks)]))
    mesh.points = mesh.points[used]
    for block in mesh.blocks:
        block.nodes[:] = np.searchsorted(used, block.nodes)


def _bound_soil(model: Model, case: Case, grid: Grid) -> None:
    assert case.soil
    mesh, site = model.mesh, case.soil.site()
    skin = solid_skin([block for block in mesh.blocks if block.shape == "hex8"])
    on = np.isclose(skin.centres(mesh.points)[:, None], np.array(grid.bounds))
    mesh.surfaces["sides"] = skin[np.any([on[:, end, axis] for end, axis in product((0, 1), (0, 1))], axis=0)]
    mesh.surfaces["base"] = base = skin[on[:, 0, 2]]
    model.absorbing.append(Absorbing("sides"))
    if site.fixed_base and np.isclose(-grid.bounds.lower[2], site.depth):
        mesh.node_sets["base"] = np.unique(base.corners)
        model.supports.append(Support("base", (1, 2, 3)))
    else:
        model.absorbing.append(Absorbing("base"))


def _add_body(model: Model, body: ImpactorSection) -> None:
    points, hexahedra = impactor_mesh(body.shape, body.diameter, body.height)
    density = body.total_mass / float(hexahedron_volumes(points, hexahedra).sum())
    # Slightly above the ground, so that the contact starts open.
    rows = model.mesh.add_points(points + np.array([0.0, 0.0, body.height / 200]))
    model.mesh.add_block(PART, "hex8", rows[hexahedra])
    model.sections = {**model.sections, PART: Solid(Rigid(PART, density, MODULUS, POISSON))}
    model.initial_velocities.append(InitialVelocity(PART, (0.0, 0.0, -body.impact_speed)))
    model.probes.nodes[PART] = int(rows[np.linalg.norm(points, axis=1).argmin()])
    model.notes.append(
        f"A rigid {body.shape} of {body.total_mass:.5g} kg meets the ground at {body.impact_speed:.4g} m/s. "
        f"Its density is {density:.5g} kg/m3, so that the faceted mesh has that mass."
    )
