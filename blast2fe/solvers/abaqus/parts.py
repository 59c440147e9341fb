"""Each part's elements, section and materials."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.materials import concrete_laws
from blast2fe.model import (
    Beam,
    Block,
    Concrete,
    Dynamic,
    EmbeddedBar,
    FibreBeam,
    Material,
    Model,
    Rigid,
    Section,
    Shell,
    Soil,
    Solid,
    Steel,
    shell_faces,
)
from blast2fe.model.element_shapes import is_triangle
from blast2fe.model.resultants import Bending, beam_bending, elastic_beam, face_caveat
from blast2fe.notices import Notice
from blast2fe.solvers.inp.keywords import element_rows, groups
from blast2fe.solvers.notices import one_moment

# Past this spread of element sizes in one part, one softening law no longer suits them all.
SIZE_SPREAD = 2.0


@dataclass
class AbaqusPart:
    name: str
    kind: str  # "shell", "solid", "beam" or "bar"
    element_type: str
    rows: str
    section: Section
    # Sets of elements and their first edge's angle from Abaqus's local 1-direction, where there are bars.
    sheets: list[tuple[Ints, float]] = field(default_factory=list)
    yielding: tuple[Bending, Bending] | None = None
    materials: list[dict[str, Any]] = field(default_factory=list)
    triangle_rows: str = ""  # of a shell part, whose `rows` are its quadrilaterals

    def variables(self, explicit: bool) -> str:
        """The element output that its section and material have."""
        if self.kind == "beam":
            return "SE"
        material = self.section.material
        yields = isinstance(material, Steel | Concrete | Soil)
        breaks = explicit and isinstance(material, Steel) and material.failure_strain is not None
        return "S" + ", PEEQ" * yields + ", STATUS" * breaks


def make_part(model: Model, block: Block, warnings: list[Notice]) -> AbaqusPart:
    section, explicit = model.sections[block.part], isinstance(model.analysis, Dynamic)
    material = section.material
    if explicit and material.density <= 0:
        raise UnsupportedError(f"{block.part} has no mass, which Abaqus/Explicit needs; give it a density")
    part = AbaqusPart(block.part, "beam", "B31", element_rows(block.ids, block.nodes), section)
    match section:
        case Shell():
            part.kind, part.element_type = "shell", "S4R" if explicit else "S4"
            if (triangles := is_triangle(block.nodes)).any():
                part.rows = element_rows(block.ids[~triangles], block.nodes[~triangles])
                part.triangle_rows = element_rows(block.ids[triangles], block.nodes[triangles, :3])
            if section.rebar and not isinstance(material, Rigid):
                angles = _edge_angles(block, model.mesh.points)
                part.sheets = [(block.ids[rows], float(angles[rows[0]])) for rows in groups(angles)]
                part.materials = [
                    _material(f"{block.part}_bars{number}", layer.steel, 0.0)
                    for number, layer in enumerate(section.rebar, 1)
                ]
        case Solid():
            part.kind = "solid"
            part.element_type = "C3D8R" if isinstance(material, Soil | Concrete | Rigid) else "C3D8I"
        case EmbeddedBar():
            part.kind, part.element_type = "bar", "T3D2"
        case FibreBeam():
            part.section = elastic_beam(section)
            if isinstance(material, Concrete | Steel):
                part.yielding = beam_bending(section, material)
                warnings.append(_resultant_notice(block.part, part.yielding))
    if not isinstance(part.section, Beam):
        size = _element_size(block, model.mesh.points, warnings) if isinstance(material, Concrete) else 0.0
        part.materials.insert(0, _material(block.part, material, size))
    _add_failure_notices(part, explicit, warnings)
    return part


def _material(name: str, material: Material, element_size: float) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": f"M_{name}", "kind": type(material).__name__, "data": material}
    if isinstance(material, Concrete):
        entry["size"] = element_size
        entry["tension"] = list(zip(*concrete_laws.tension(material, element_size), strict=True))
        entry["compression"] = list(zip(*concrete_laws.compression(material, element_size), strict=True))
    if isinstance(material, Steel):
        modulus, tangent = material.modulus, material.tangent_modulus
        entry["hardening"] = tangent * modulus / (modulus - tangent)
    if isinstance(material, Soil):
        # Abaqus needs both above zero.
        entry["cohesion"] = max(material.cohesion, 100.0)
        entry["dilation"] = max(np.degrees(material.dilation_angle), 0.1)
        entry["friction"] = np.degrees(material.friction_angle)
    return entry


def _element_size(block: Block, points: Floats, warnings: list[Notice]) -> float:
    """The median of the root of the area, or of the cube root of the volume."""
    corners = points[block.nodes]
    edges = corners[:, [1, 3, 4] if block.shape == "hex8" else [1, 3]] - corners[:, :1]
    sizes = np.linalg.norm(edges, axis=2).prod(axis=1) ** (1 / edges.shape[1])
    if sizes.max() > SIZE_SPREAD * sizes.min():
        warnings.append(
            Notice(
                "material-law-simplified",
                f"The concrete of {block.part} softens as its median element, {np.median(sizes):.3g} m, "
                f"should; its elements range from {sizes.min():.3g} to {sizes.max():.3g} m.",
            )
        )
    return float(np.median(sizes))


def _edge_angles(block: Block, points: Floats) -> Floats:
    """The angle of each shell's first edge from Abaqus's local 1-direction.

    That is x projected on the shell, or z where x is within 0.1° of the normal.
    """
    normals = shell_faces(block).area_vectors(points)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    axes = np.where(np.abs(normals[:, :1]) > np.cos(np.radians(0.1)), (0.0, 0.0, 1.0), (1.0, 0.0, 0.0))
    second = np.cross(normals, axes)
    edges = points[block.nodes[:, 1]] - points[block.nodes[:, 0]]
    along_first = (edges * np.cross(second, normals)).sum(axis=1)
    angles: Floats = np.degrees(np.arctan2((edges * second).sum(axis=1), along_first)).round(3) % 180
    return angles


def _resultant_notice(part: str, bending: tuple[Bending, Bending]) -> Notice:
    text = (
        f"In Abaqus {part} is an elastoplastic beam that yields at {bending[0].moment / 1e3:.4g} and "
        f"{bending[1].moment / 1e3:.4g} kN m about y and z, in either sense. Axial force does not "
        "change these; use solids with embedded bars where it matters. " + face_caveat(bending[0])
    )
    return one_moment(text, bending[0].one_sided)


def _add_failure_notices(part: AbaqusPart, explicit: bool, warnings: list[Notice]) -> None:
    for material in (entry["data"] for entry in part.materials):
        if isinstance(material, Concrete) and explicit and (material.erodes or material.debris):
            warnings.append(
                Notice(
                    "material-law-simplified",
                    "In Abaqus failed concrete loses its strength but stays in the mesh: no debris.",
                )
            )
        if isinstance(material, Steel) and material.failure_strain is not None and not explicit:
            warnings.append(
                Notice("material-law-simplified", "In Abaqus/Standard the steel yields but never breaks.")
            )
