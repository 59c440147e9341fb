"""Reinforced sections as integration points: a shell's plies, and a beam's fibres."""

import math
from typing import NamedTuple

import numpy as np

from blast2fe.errors import UnsupportedError
from blast2fe.model import FibreBeam, RebarLayer, Shell, Steel

# One point to a ply understates the second moment by 1 / PLIES², here 1 %.
PLIES = 10
FIBRES = 8


class Ply(NamedTuple):
    thickness: float
    bars: RebarLayer | None  # None for the shell's own material


class Fibre(NamedTuple):
    """A beam's integration point. `s` and `t` run from -1 to 1 across the width and the depth."""

    s: float
    t: float
    weight: float
    steel: Steel | None


def plies(name: str, shell: Shell) -> list[Ply]:
    """The plies from the negative side to the positive. Each layer of bars is a ply of equal area."""
    found: list[Ply] = []
    level = -shell.thickness / 2
    for bottom, top, layers in [*_stacks(shell.rebar), (-level, -level, [])]:
        gap = (bottom - level) / shell.thickness
        if gap < -1e-9:
            raise UnsupportedError(f"{name}: its bars do not fit inside its thickness; give them more cover")
        count = math.ceil(gap * PLIES - 1e-6)
        found += [Ply((bottom - level) / count, None) for _ in range(count)]
        found += [Ply(_smeared(layer), layer) for layer in layers]
        level = top
    return found


def _smeared(layer: RebarLayer) -> float:
    return layer.bar_area / layer.spacing


def _stacks(rebar: tuple[RebarLayer, ...]) -> list[tuple[float, float, list[RebarLayer]]]:
    """Bottom, top and layers of each run of steel. Layers that overlap stack about their centroid."""
    stacks: list[tuple[float, float, list[RebarLayer]]] = []
    for layer in sorted(rebar, key=lambda layer: layer.offset):
        layers = [layer]
        while True:
            depths = [_smeared(each) for each in layers]
            centre = float(np.average([each.offset for each in layers], weights=depths))
            if not stacks or stacks[-1][1] <= centre - sum(depths) / 2:
                break
            layers = stacks.pop()[2] + layers
        stacks.append((centre - sum(depths) / 2, centre + sum(depths) / 2, layers))
    return stacks


def fibres(beam: FibreBeam) -> list[Fibre]:
    """A grid over the rectangle, less the bars' area, and one fibre for each bar."""
    area = beam.width * beam.depth
    bars = [
        Fibre(2 * bar.y / beam.width, 2 * bar.z / beam.depth, bar.area / area, bar.steel) for bar in beam.bars
    ]
    weight = (1 - sum(bar.weight for bar in bars)) / FIBRES**2
    # Spread slightly, so that the grid has the rectangle's exact second moment.
    stations = ((2 * np.arange(FIBRES) + 1 - FIBRES) / math.sqrt(FIBRES**2 - 1)).tolist()
    return [Fibre(s, t, weight, None) for s in stations for t in stations] + bars
