"""What LS-DYNA would apply from an include file. It shares no code with the writer."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.loads.faces.fronts import Charge
from blast2fe.readers.ids import IdIndex, joined, repeats
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, NativeBlast
from blast2fe.solvers.include.parsing import Text, keyword_blocks, read_columns, read_tables, split_curves
from blast2fe.units import FOOT, POUND, PSI

_BURSTS: dict[float, Literal["surface", "free-air"]] = {1: "surface", 2: "free-air"}
_OWN_FACTORS = 5  # the UNIT that takes conversion factors from the second card


class DynaBlock(NamedTuple):
    name: str
    width: int  # of its fields
    data: Text


class SegmentCards(NamedTuple):
    """A file's curves and *LOAD_SEGMENT rows, in its own ids and units."""

    curve_ids: Ints
    curves: list[Floats]
    lcid: Ints
    scale: Floats
    arrival: Floats
    nodes: Ints


def applied_loads(path: Path, mesh: IncludeMesh) -> AppliedLoads:
    cards = parse_segments(path.read_bytes(), _is_long(mesh))
    _check_new(cards.curve_ids, mesh.skin.mesh.used_ids.curves, "curve")
    curve = IdIndex(cards.curve_ids - cards.curve_ids.min() + 1).find(cards.lcid - cards.curve_ids.min() + 1)
    return mesh.pressures(mesh.segments(cards.nodes), cards.curves, curve, cards.scale, cards.arrival)


def native_blasts(path: Path, mesh: IncludeMesh) -> list[NativeBlast]:
    """Each *LOAD_BLAST_ENHANCED, with its rows of *LOAD_BLAST_SEGMENT."""
    known = ("*LOAD_BLAST_ENHANCED", "*LOAD_BLAST_SEGMENT")
    blocks = list(dyna_blocks(path.read_bytes(), _is_long(mesh), known))
    owners, *nodes = _rows(blocks, known[1], "iiiii")
    loaded, units, blasts = mesh.segments(np.array(nodes).T), mesh.units, []
    ids = []
    for block in (block for block in blocks if block.name == known[0]):
        first, second = (card_fields(line, block.width) for line in bytes(block.data).splitlines())
        mass, x, y, z, delay, unit, kind = (float(field or 0) for field in first[1:])
        pounds, feet, milliseconds, psi, node, death, no_suction, _ = (float(field or 0) for field in second)
        if unit != _OWN_FACTORS or kind not in _BURSTS or node or 0 < death < 1e20:
            raise InputError("this form of *LOAD_BLAST_ENHANCED cannot be read back")
        ids.append(int(first[0]))
        charge = Charge(
            mass * pounds * POUND, np.array([x, y, z]) * units.length, delay * units.time, _BURSTS[kind]
        )
        sizes = {"length": feet * FOOT, "time": milliseconds * 1e-3, "pressure": psi * PSI}
        blasts.append(
            NativeBlast(charge, loaded.rows(np.flatnonzero(owners == ids[-1])), sizes, not no_suction)
        )
    _check_new(np.array(ids), mesh.skin.mesh.used_ids.blasts, "blast")
    if sum(len(blast.loaded.faces) for blast in blasts) != len(owners):
        raise InputError("a segment names a blast that the file does not define")
    return blasts


def parse_segments(text: bytes, long: bool = False) -> SegmentCards:
    """`long` says whether the deck that includes the file is in the long format."""
    blocks = list(dyna_blocks(text, long, ("*LOAD_SEGMENT",)))
    lcid, scale, arrival, *nodes = _rows(blocks, "*LOAD_SEGMENT", "iffiiii")
    # LS-DYNA reads a scale factor of zero as 1.
    return SegmentCards(*parse_curves(blocks), lcid, np.where(scale, scale, 1.0), arrival, np.array(nodes).T)


def parse_curves(blocks: Sequence[DynaBlock]) -> tuple[Ints, list[Floats]]:
    """The id and the points of each *DEFINE_CURVE, with its factors and offsets applied."""
    ids, settings, tables = [], [], []
    for name, width, data in blocks:
        if name in ("*DEFINE_CURVE", "*DEFINE_CURVE_TITLE"):
            *_, line, points = bytes(data).split(b"\n", 1 + name.endswith("TITLE"))
            card = card_fields(line, width)
            ids.append(int(card[0]))
            settings.append([float(field or 0) for field in card[1:6]])
            tables.append(points)
    columns, counts = read_tables(tables, "ff", 20)
    if min(counts, default=0) < 2:
        raise InputError("the file has no curve, or one with fewer than two points")
    values, lasts = np.array(settings).repeat(counts, axis=0), np.cumsum(counts) - 1
    if values[:, 0].any():
        raise InputError("a curve has SIDR set, and so acts in dynamic relaxation")
    points = (np.column_stack(columns) + values[:, 3:]) * np.where(values[:, 1:3], values[:, 1:3], 1.0)
    if (points[lasts, 1] != points[lasts - 1, 1]).any():
        raise InputError("a curve ends on a slope, which LS-DYNA would follow beyond it")
    return np.array(ids), split_curves(points, counts)


def dyna_blocks(text: bytes, long: bool, loads: Sequence[str]) -> Iterator[DynaBlock]:
    """The blocks before *END. A load that is not among `loads` is an error."""
    for keyword, data in keyword_blocks(text, b"$"):
        name = keyword.split()[0].rstrip("+-")
        if name == "*END":
            return
        if name.startswith(("*LOAD", "*INCLUDE")) and name not in loads:
            raise InputError(f"{name} cannot be read back")
        yield DynaBlock(
            name, 20 if keyword.endswith("+") or (long and not keyword.endswith("-")) else 10, data
        )


def _rows(blocks: Sequence[DynaBlock], name: str, kinds: str) -> list[NDArray[Any]]:
    tables = [read_columns(block.data, kinds, block.width) for block in blocks if block.name == name]
    if not tables:
        raise InputError(f"the file has no {name}")
    return [joined(list(columns)) for columns in zip(*tables, strict=True)]


def card_fields(line: bytes, width: int) -> list[bytes]:
    fields = (
        line.split(b",") if b"," in line else [line[at : at + width] for at in range(0, 8 * width, width)]
    )
    return [field.strip() for field in [*fields, *[b""] * 8][:8]]


def _check_new(ids: Ints, used: set[int], what: str) -> None:
    if len(repeats(ids)[0]) or not used.isdisjoint(ids.tolist()):
        raise InputError(f"a {what}'s id is used twice, in the file or the model")


def _is_long(mesh: IncludeMesh) -> bool:
    return mesh.skin.mesh.field_format == "long"
