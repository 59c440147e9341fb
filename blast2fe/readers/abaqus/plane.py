"""Plane elements, which is how gmsh and others export any surface: as shells, or as marks on solids."""

from dataclasses import replace

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.abaqus.cards import PLANE_TYPE
from blast2fe.readers.ids import joined
from blast2fe.readers.markers import marker_notice, on_solids
from blast2fe.readers.shapes import face_corners
from blast2fe.readers.skipped import counted
from blast2fe.readers.topology import subset
from blast2fe.readers.usermesh import ElementBlock, Group, SegmentSet, UserMesh

# The shell that stands for each in a copy of the mesh.
_SHELLS = {"tri3": "S3", "quad4": "S4", "tri6": "S6", "quad8": "S8R"}


def without_plane_elements(mesh: UserMesh, solid_section: str) -> UserMesh:
    """The mesh with shells and segments in their place. `solid_section` is where the deck has one, if so."""
    plane = [block for block in mesh.blocks if PLANE_TYPE.match(block.solver_type)]
    if not plane:
        return mesh
    if solid_section and len(plane) == len(mesh.blocks) and not mesh.points[:, 2].any():
        raise InputError(
            f"{solid_section}: the model is two-dimensional ({_counted(plane)}), and a blast on its edges "
            "cannot be applied; give a model of shells or solids"
        )
    corners = joined([block.nodes[:, face_corners(block.shape)[0]] for block in plane])
    solids = [(block.shape, block.nodes) for block in mesh.blocks if not block.is_shell]
    is_plane = np.repeat([block in plane for block in mesh.blocks], np.diff(mesh.block_starts))
    is_marker = np.zeros(mesh.element_count, bool)
    is_marker[is_plane] = on_solids(corners, solids, len(mesh.points))
    blocks, free = [], []
    for block, marks in zip(mesh.blocks, np.split(is_marker, mesh.block_starts[1:-1]), strict=True):
        if block not in plane:
            blocks.append(block)
        elif not marks.all():
            free.append(subset(block, ~marks))
            blocks.append(replace(free[-1], solver_type=_SHELLS[block.shape]))
    mesh = replace(mesh, blocks=blocks)
    if is_marker.any():
        _move_to_segments(mesh, is_marker, corners[is_marker[is_plane]])
    if free:
        mesh.warnings.append(_notice(free, solid_section))
    return mesh


def _counted(blocks: list[ElementBlock]) -> str:
    types = dict.fromkeys(block.solver_type for block in blocks)
    return counted({name: sum(len(b) for b in blocks if b.solver_type == name) for name in types})


def _notice(free: list[ElementBlock], solid_section: str) -> Notice:
    text = f"Plane elements are loaded as shells: {_counted(free)}."
    if solid_section:
        return Notice(
            "section-not-structure", f"{text} The section at {solid_section} may make them a slice."
        )
    cure = "In Abaqus or CalculiX they take no pressure, so run the mesh that --write-mesh writes."
    return Notice("plane-elements", f"{text} {cure}")


def _move_to_segments(mesh: UserMesh, is_marker: Bools, corners: Ints) -> None:
    """Mend the rows of everything that names elements, now that the markers are gone."""
    new_rows, marker_rows = np.cumsum(~is_marker) - 1, np.cumsum(is_marker) - 1

    def kept(rows: Ints) -> Ints:
        return new_rows[rows[~is_marker[rows]]]

    def left(groups: list[Group]) -> list[Group]:
        return [
            replace(g, rows=kept(g.rows)) for g in groups if not (len(g.rows) and is_marker[g.rows].all())
        ]

    named = [(group.name, group.rows) for group in mesh.element_sets]
    for name, rows in named + [(surface.name, surface.elements) for surface in mesh.surfaces]:
        if is_marker[rows].any():
            mesh.segment_sets.append(SegmentSet(name, None, corners[marker_rows[rows[is_marker[rows]]]]))
    mesh.parts, mesh.element_sets = left(mesh.parts), left(mesh.element_sets)
    mesh.surfaces = [
        replace(surface, elements=kept(surface.elements), sides=surface.sides[~is_marker[surface.elements]])
        for surface in mesh.surfaces
        if not (len(surface.elements) and is_marker[surface.elements].all())
    ]
    for step in mesh.setup.steps:
        step.pressures = [
            p if p.elements is None else p._replace(elements=kept(p.elements)) for p in step.pressures
        ]
    mesh.warnings.append(marker_notice(len(corners)))
