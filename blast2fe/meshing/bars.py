"""Bars and ties as beams with nodes of their own, inside an axis-aligned box of solids.

Each function adds parts to the mesh and returns their bars' diameters, by part.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.materials.bars import BarLayer, Bars, PlacedBar
from blast2fe.model import Mesh
from blast2fe.model.sections import Vector

# Bars stop this share of their length short of each end, so that every node lies inside a solid.
END_GAP = 1e-4


class _Frame:
    """Turns (along, across, offset), counted from a box's centre, into global points."""

    def __init__(self, lower: Vector, upper: Vector, outward: Vector, main_axis: int) -> None:
        normal = int(np.abs(outward).argmax())
        self.axes = np.array([np.eye(3)[main_axis], np.eye(3)[3 - normal - main_axis], outward])
        self.centre = np.add(lower, upper) / 2
        self.length, self.width, self.depth = np.abs(self.axes @ np.subtract(upper, lower))

    def add(self, mesh: Mesh, part: str, paths: Floats, size: float, closed: bool = False) -> None:
        """Add like paths, shaped (paths, corners, 3), in elements no longer than `size`."""
        corners = list(paths.transpose(1, 0, 2))
        points = []
        for start, end in pairwise(corners + corners[:1] if closed else corners):
            pieces = max(math.ceil(np.linalg.norm(end[0] - start[0]) / size - 1e-6), 1)
            points += list(np.linspace(start, end, pieces, endpoint=False))
        local = np.stack(points if closed else points + corners[-1:], axis=1)
        rows = mesh.add_points(self.centre + local.reshape(-1, 3) @ self.axes).reshape(len(paths), -1)
        pairs = np.stack([rows, np.roll(rows, -1, axis=1)], axis=-1)
        mesh.add_block(part, "line2", (pairs if closed else pairs[:, :-1]).reshape(-1, 2))


def embed_mats(
    mesh: Mesh,
    name: str,
    lower: Vector,
    upper: Vector,
    outward: Vector,
    main_axis: int,
    layers: Sequence[BarLayer],
    links: Bars | None,
    size: float,
) -> dict[str, float]:
    """A wall's or slab's layers of bars, and the links between its faces.

    A layer has the nearest whole number of bars, resized to keep its area of steel exactly.
    """
    frame = _Frame(lower, upper, outward, main_axis)
    diameters = {}
    for number, layer in enumerate(layers, 1):
        is_main = layer.direction == "main"
        length, width = (frame.length, frame.width) if is_main else (frame.width, frame.length)
        places, half = _stations(width, layer.spacing), length * (0.5 - END_GAP)
        paths = np.array([[(end, place, layer.offset) for end in (-half, half)] for place in places])
        part = f"{name}_bars{number}"
        frame.add(mesh, part, paths if is_main else paths[..., [1, 0, 2]], size)
        diameters[part] = layer.diameter * math.sqrt(width / layer.spacing / len(places))
    if links and links.spacing:
        reach = max(abs(layer.offset) for layer in layers)
        along, across = _stations(frame.length, links.spacing), _stations(frame.width, links.spacing)
        paths = np.array([[(x, y, -reach), (x, y, reach)] for x in along for y in across])
        frame.add(mesh, f"{name}_ties", paths, size)
        wanted = frame.length * frame.width / links.spacing**2
        diameters[f"{name}_ties"] = links.diameter * math.sqrt(wanted / len(paths))
    return diameters


def embed_cage(
    mesh: Mesh,
    name: str,
    lower: Vector,
    upper: Vector,
    outward: Vector,
    main_axis: int,
    bars: Sequence[PlacedBar],
    ties: tuple[Bars | None, Bars | None, float],
    size: float,
) -> dict[str, float]:
    """A beam's or column's bars. `ties` holds the middle ties, the end ties and each end zone's length."""
    frame = _Frame(lower, upper, outward, main_axis)
    half = frame.length * (0.5 - END_GAP)
    diameters = {}
    for number, diameter in enumerate(sorted({bar.diameter for bar in bars}), 1):
        alike = [bar for bar in bars if bar.diameter == diameter]
        paths = np.array([[(end, bar.across, bar.offset) for end in (-half, half)] for bar in alike])
        frame.add(mesh, f"{name}_bars{number}", paths, size)
        diameters[f"{name}_bars{number}"] = diameter
    for part, (tie, places) in _tie_zones(frame.length, *ties).items():
        y = max(abs(bar.across) + bar.diameter / 2 for bar in bars) + tie.diameter / 2
        z = max(abs(bar.offset) + bar.diameter / 2 for bar in bars) + tie.diameter / 2
        hoops = np.array([[(x, -y, -z), (x, y, -z), (x, y, z), (x, -y, z)] for x in places])
        frame.add(mesh, f"{name}_{part}", hoops, size, closed=True)
        diameters[f"{name}_{part}"] = tie.diameter
    return diameters


def _tie_zones(
    length: float, middle: Bars | None, ends: Bars | None, zone: float
) -> dict[str, tuple[Bars, Floats]]:
    if not (middle and middle.spacing and ends and ends.spacing):
        return {}
    if ends == middle or 2 * zone >= length:
        return {"ties": (ends, _stations(length, ends.spacing))}
    near_end = (length - zone) / 2 + _stations(zone, ends.spacing)
    return {
        "ties": (middle, _stations(length - 2 * zone, middle.spacing)),
        "end_ties": (ends, np.r_[-near_end[::-1], near_end]),
    }


def _stations(length: float, spacing: float) -> Floats:
    """The middles of equal strips about `spacing` wide, counted from the middle of `length`."""
    count = max(round(length / spacing), 1)
    return (np.arange(count) + 0.5 - count / 2) * (length / count)
