"""The materials of the Eulerian cells, and where each one starts."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.model import Soil
from blast2fe.model.box import Box
from blast2fe.model.gas import Air, GasModel, Jwl, MeshedCharge
from blast2fe.notices import Notice
from blast2fe.solvers.lsdyna.coupling import Wetted
from blast2fe.solvers.lsdyna.keywords import DeckState

AIR = 1


@dataclass(frozen=True)
class Fluid:
    """One multi-material group. Its equation of state has its material's id."""

    group: int
    material: int
    part: int  # plain ALE only
    name: str
    kind: str  # "air", "soil", "tnt", or "inside" for the air within the structure
    properties: Air | Soil | Jwl
    reference_pressure: float = 0.0
    extra: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Fill:
    """A "box" by two corners, a "sphere" by its centre and radius, or a "skin" by its segment set."""

    group: int
    shape: str
    numbers: list[float]


def build_fluids(deck: DeckState, gas: GasModel, inside: bool) -> list[Fluid]:
    """Air, each stratum, the charge, and then the inside air. Only the air's pressure is absolute."""
    entries: list[tuple[str, str, Air | Soil | Jwl]] = [("air", "air", gas.air)]
    entries += [(f"soil_{number}", "soil", stratum.material) for number, stratum in enumerate(gas.soil, 1)]
    if isinstance(gas.source, MeshedCharge):
        entries.append(("tnt", "tnt", gas.source.explosive))
    if gas.soil:
        deck.warn(
            Notice(
                "gas-soil-simplified",
                "ALE soil is *MAT_ELASTIC_PLASTIC_HYDRO: a Drucker-Prager cone through Mohr-Coulomb's "
                "triaxial compression, without dilation, and with an isotropic initial stress.",
            )
        )
    fluids = [
        Fluid(
            group,
            deck.new_id("material"),
            0 if gas.structured else deck.new_id("part"),
            name,
            kind,
            properties,
            gas.air.pressure if kind == "air" else 0.0,
            _cone(properties) if isinstance(properties, Soil) else {},
        )
        for group, (name, kind, properties) in enumerate(entries, AIR)
    ]
    if inside:
        part = 0 if gas.structured else deck.new_id("part")
        fluids.append(
            replace(fluids[0], group=len(fluids) + AIR, part=part, name="air_inside", kind="inside")
        )
    return fluids


def _cone(soil: Soil) -> dict[str, float]:
    sine = math.sin(soil.friction_angle)
    return {
        "strength": 6 * soil.cohesion * math.cos(soil.friction_angle) / (3 - sine),
        "slope": 6 * sine / (3 - sine),
        # A cut-off of zero would mean none at all.
        "cutoff": -max(soil.cohesion, 1.0),
        "bulk_modulus": soil.modulus / (3 * (1 - 2 * soil.poisson)),
    }


def build_fills(deck: DeckState, gas: GasModel, fluids: list[Fluid], wetted: Wetted) -> list[Fill]:
    """The initial fills in order. Each overwrites the last, on a background of air."""

    def box(group: int, corners: ArrayLike) -> Fill:
        return Fill(group, "box", deck.u.length(np.ravel(corners)).tolist())

    groups = {fluid.kind: fluid.group for fluid in fluids}
    lower, upper = np.array(gas.grid.bounds) + np.array([[-1.0], [1.0]])
    first = [box(groups["inside"], wetted.hull)] if wetted.hull else []
    fills = [box(n, (*lower[:2], s.bottom, *upper[:2], s.top)) for n, s in enumerate(gas.soil, AIR + 1)]
    for hollow in gas.hollows:
        fills.append(box(groups["inside"], _sunk(wetted.hull)) if wetted.hull else box(AIR, hollow))
    if wetted.skin:
        fills.append(Fill(groups["inside"], "skin", [wetted.skin]))
    if isinstance(charge := gas.source, MeshedCharge):
        sphere = deck.u.length(np.array([*charge.position, charge.radius])).tolist()
        # A hemisphere goes in before the soil, which takes back the sphere's lower half.
        fills.insert(0 if charge.hemisphere else len(fills), Fill(groups["tnt"], "sphere", sphere))
    # The keyword needs at least one container.
    return [*first, *fills] or [box(AIR, (lower, upper))]


def _sunk(hull: Box) -> Box:
    """The part under the ground."""
    return Box.of(hull.lower, (*hull.upper[:2], min(hull.upper[2], 0.0)))
