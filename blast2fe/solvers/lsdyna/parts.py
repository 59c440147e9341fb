"""Each block of the mesh as an LS-DYNA part, with its section and laws."""

from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.model import (
    Beam,
    Block,
    Concrete,
    EmbeddedBar,
    FibreBeam,
    Model,
    Rigid,
    Section,
    Shell,
    Solid,
    Steel,
)
from blast2fe.notices import Notice
from blast2fe.solvers.lsdyna.keywords import DeckState
from blast2fe.solvers.lsdyna.layers import fibres, plies
from blast2fe.solvers.lsdyna.materials import MaterialCard, bar_law, law, solid_law, thin_law

# LS-DYNA refuses a density of zero. This one is a thousandth of air's.
LEAST_DENSITY = 1e-3
# Of the radius of equal volume. A cube's sphere has 0.81.
SMALL_DEBRIS = 0.5


@dataclass
class DynaPart:
    """One *PART, whose section and hourglass share its id. `kind` names its branch of parts.j2."""

    id: int
    block: Block
    section: Section
    kind: str
    laws: list[MaterialCard]  # its own first
    plies: list[tuple[int, float]] = field(default_factory=list)  # material id, thickness
    fibres: list[tuple[float, float, float, int]] = field(default_factory=list)  # s, t, weight, part id
    bar_parts: list[tuple[int, int]] = field(default_factory=list)  # part id, material id
    hosts: int = 0  # the part set that embedded bars are coupled into
    debris: MaterialCard | None = None
    debris_part: int = 0
    debris_scale: float = 1.0  # a sphere's radius over that of its solid's volume

    @property
    def name(self) -> str:
        return self.block.part

    @property
    def rigid(self) -> bool:
        return self.laws[0].kind == "rigid"

    @property
    def erodes(self) -> bool:
        own = self.laws[0]
        breaks = isinstance(own.material, Steel) and own.material.failure_strain
        return self.kind == "solid" and bool(own.extra.get("erosion") or breaks)


def build_parts(deck: DeckState, model: Model) -> dict[str, DynaPart]:
    blocks = [block for block in model.mesh.blocks if len(block.ids)]
    ids = {block.part: deck.new_id("part") for block in blocks}
    parts = {}
    for block in blocks:
        section = _with_mass(deck, model.sections[block.part])
        edges = np.diff(model.mesh.points[block.nodes[:, :3]], axis=1)
        size = float(np.exp(np.log(np.linalg.norm(edges, axis=2)).mean()))
        parts[block.part] = part = _part(deck, ids[block.part], block, section, size)
        if part.debris:
            part.debris_scale = _debris_scale(deck, model.mesh.points[block.nodes])
        if isinstance(section, EmbeddedBar):
            part.hosts = deck.part_set(f"{block.part}_hosts", [ids[host] for host in section.hosts])
    return parts


def _debris_scale(deck: DeckState, corners: Floats) -> float:
    """The factor that fits each sphere in its brick, since overlapping spheres throw each other apart."""
    edges = np.linalg.norm(corners[:, [1, 3, 4]] - corners[:, :1], axis=2)
    scale = float((edges.min(axis=1) / 2 / np.cbrt(edges.prod(axis=1) * 3 / 4 / np.pi)).min())
    if scale < SMALL_DEBRIS:
        deck.warn(
            Notice(
                "debris-simplified",
                "Spheres of debris must fit in their solids, which are far from cubes, so the rubble packs "
                "too tightly; use an analysis.mesh_size nearer the thinnest side of an element.",
            )
        )
    return scale


def _with_mass(deck: DeckState, section: Section) -> Section:
    if section.material.density >= LEAST_DENSITY:
        return section
    deck.warn(
        Notice("density-added", f"LS-DYNA needs a density, so massless parts have {LEAST_DENSITY} kg/m3.")
    )
    return replace(section, material=replace(section.material, density=LEAST_DENSITY))  # type: ignore[arg-type]


def _part(deck: DeckState, pid: int, block: Block, section: Section, size: float) -> DynaPart:
    material = section.material
    if isinstance(section, Solid):
        part = DynaPart(pid, block, section, "solid", [solid_law(deck, material)])
        if isinstance(material, Concrete) and material.debris:
            part.debris, part.debris_part = law(deck, "elastic", material), deck.new_id("part")
        return part
    if isinstance(section, Beam):
        kind = "rigid" if isinstance(material, Rigid) else "elastic"
        return DynaPart(pid, block, section, "beam", [law(deck, kind, material)])
    own = thin_law(deck, block.part, material, size, isinstance(section, Shell))
    if isinstance(section, EmbeddedBar):
        return DynaPart(pid, block, section, "bar", [own])
    if isinstance(section, FibreBeam):
        return _fibre_part(deck, DynaPart(pid, block, section, "fibre", [own]), section)
    part = DynaPart(pid, block, section, "shell", [own])
    layered = own.kind == "ec2_concrete" or (section.rebar and not part.rigid)
    return _layered_part(deck, part, section) if layered else part


def _layered_part(deck: DeckState, part: DynaPart, shell: Shell) -> DynaPart:
    kinds = dict.fromkeys((layer.steel, layer.direction) for layer in shell.rebar)
    bars = {(steel, direction): bar_law(deck, steel, direction, shell.material) for steel, direction in kinds}
    stack = [
        ((bars[ply.bars.steel, ply.bars.direction] if ply.bars else part.laws[0]).id, ply.thickness)
        for ply in plies(part.name, shell)
    ]
    return replace(part, kind="layered", laws=[*part.laws, *bars.values()], plies=stack)


def _fibre_part(deck: DeckState, part: DynaPart, beam: FibreBeam) -> DynaPart:
    # All the fibres of a beam must use one type of law.
    own = part.laws[0]
    steels = [] if part.rigid else list(dict.fromkeys(bar.steel for bar in beam.bars))
    if steels and own.kind == "elastic":
        body = own.material
        unyielding = Steel(body.name, body.density, body.modulus, body.poisson, body.modulus, 0.0)
        own = replace(own, kind="steel", material=unyielding)
    laws = [
        bar_law(deck, s, 1, beam.material) if own.kind == "ec2_concrete" else law(deck, "steel", s)
        for s in steels
    ]
    ids: dict[Steel | None, int] = {steel: deck.new_id("part") for steel in steels}
    return replace(
        part,
        laws=[own, *laws],
        fibres=[(s, t, weight, ids.get(steel, part.id)) for s, t, weight, steel in fibres(beam)],
        bar_parts=[(ids[steel], each.id) for steel, each in zip(steels, laws, strict=True)],
    )
