"""What LS-DYNA would apply from a file of load cards. It shares no code with the writer."""

from pathlib import Path

from blast2fe.errors import InputError
from blast2fe.solvers.load_cards import ReadCard
from blast2fe.solvers.lsdyna.include_readback import card_fields, dyna_blocks, parse_curves

_LOAD = "*LOAD_SEGMENT_SET"


def read(path: Path) -> list[ReadCard]:
    blocks = list(dyna_blocks(path.read_bytes(), False, (_LOAD,)))
    ids, curves = parse_curves(blocks)
    loads: dict[int, list[tuple[str, float]]] = {id_: [] for id_ in ids.tolist()}
    for block in (block for block in blocks if block.name == _LOAD):
        for line in bytes(block.data).splitlines():
            ssid, lcid, scale, arrival, *_ = card_fields(line, block.width)
            if int(lcid) not in loads or float(arrival or 0):
                raise InputError("a load is delayed, or names a curve that the file does not define")
            # LS-DYNA reads a scale factor of zero as 1.
            loads[int(lcid)].append((str(int(ssid)), float(scale or 0) or 1.0))
    return [ReadCard(str(id_), points, loads[id_]) for id_, points in zip(ids.tolist(), curves, strict=True)]
