"""The reader of polydata in VTK's XML format: text, base64 or appended, and compressed or not."""

import base64
import lzma
import re
import zlib
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from blast2fe.errors import InputError
from blast2fe.readers.assemble import refuse_past_limit
from blast2fe.readers.lines import ReadState
from blast2fe.readers.precision import rounding_of
from blast2fe.readers.surfaces.polydata import KINDS, from_offsets, polydata
from blast2fe.readers.surfaces.polygons import (
    PART_DATA,
    Polygons,
    merged_sources,
    polygon_mesh,
    whole_numbers,
)
from blast2fe.readers.surfaces.words import not_a_number, parsed
from blast2fe.readers.usermesh import UserMesh

_APPENDED = re.compile(rb"<AppendedData([^>]*)>\s*_")


class _Arrays:
    """The decoder of one file's arrays."""

    def __init__(self, path: Path, root: Element, appended: bytes, raw: bool) -> None:
        self.path, self.appended, self.raw = path, appended, raw
        self.order = ">" if root.get("byte_order") == "BigEndian" else "<"
        self.header = np.dtype(self.order + ("u8" if root.get("header_type") == "UInt64" else "u4"))
        self.compressor = root.get("compressor", "")
        self.offsets = [int(each.attrib["offset"]) for each in root.iter() if "offset" in each.attrib]

    def read(self, array: Element | None, what: str, count: int) -> np.ndarray:
        def check(held: int) -> None:
            if held != count:
                raise InputError(
                    f"{self.path}: has {held:,} numbers for {what}, and not {count:,}; save the mesh again"
                )

        if array is None:
            raise InputError(f"{self.path}: lacks the array of {what}; save the mesh again")
        text = "".join([array.text or "", *(child.tail or "" for child in array)]).encode()
        if array.get("format", "ascii") == "ascii":
            if (values := parsed(text)) is None:
                word = next((word for word in text.split() if parsed(word) is None), text)
                raise not_a_number(f"{self.path}, {what}", word)
        else:
            kind = np.dtype(array.get("type", "").lower()).newbyteorder(self.order)  # type: ignore[arg-type]
            stored = self._stored(array, text)
            # Before unpacking, since a few bytes can expand to fill the memory.
            check(self._size(stored) // max(kind.itemsize, 1))
            with np.errstate(invalid="ignore"):
                values = np.frombuffer(self._unpacked(stored), kind).astype(float)
        check(len(values))
        return values

    def _stored(self, array: Element, text: bytes) -> bytes:
        if array.get("format") == "appended":
            start = int(array.attrib["offset"])
            text = self.appended[start : min((at for at in self.offsets if at > start), default=None)]
            if self.raw:
                return text
        # The header may be encoded apart from the data, with padding between them.
        return b"".join(base64.b64decode(run + b"==") for run in text.split(b"=") if run.strip())

    def _size(self, data: bytes) -> int:
        """The number of bytes that an array says it unpacks to."""
        if not (first := int(np.frombuffer(data, self.header, 1)[0])) or not self.compressor:
            return first
        _, size, last = map(int, np.frombuffer(data, self.header, 3))
        return size * (first - 1) + (last or size)

    def _unpacked(self, data: bytes) -> bytes:
        first, width = int(np.frombuffer(data, self.header, 1)[0]), self.header.itemsize
        if not self.compressor:
            return data[width : width + first]
        _, size, last, *lengths = np.frombuffer(data, self.header, 3 + first).tolist()
        if (first and not size) or last > size:
            raise ValueError("the sizes of its compressed blocks are out of range")
        blocks, at = [], width * (3 + first)
        for number, length in enumerate(lengths, 1):
            blocks.append(self._expanded(data[at : at + length], last if number == first and last else size))
            at += length
        return b"".join(blocks)

    def _expanded(self, block: bytes, size: int) -> bytes:
        if "LZ4" in self.compressor:
            import pyarrow

            return bytes(pyarrow.decompress(block, size, codec="lz4_raw", asbytes=True))
        unpacker = lzma.LZMADecompressor() if "LZMA" in self.compressor else zlib.decompressobj()
        # Room for one more byte lets it reach the checksum.
        if len(found := unpacker.decompress(block, size + 1)) != size or not unpacker.eof:
            raise ValueError("a compressed block has the wrong size")
        return found


def read(path: Path, reading: ReadState) -> UserMesh:
    data, appended = reading.load(path), b""
    markup = data.lstrip()
    # Raw appended data is not XML, so it is cut off first.
    if found := _APPENDED.search(data):
        if (end := data.rfind(b"</AppendedData>")) < 0:
            raise InputError(f"{path}: ends within its appended data; is the file truncated?")
        markup, appended = data[: found.start()].lstrip() + b"</VTKFile>", data[found.end() : end]
    try:
        root = ElementTree.fromstring(markup)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        cut = b"<VTKFile" in data and b"</VTKFile>" not in data
        cure = "is the file truncated?" if cut else "save it again as VTK PolyData"
        raise InputError(f"{path}: is not whole XML ({error}); {cure}") from None
    if root.find("PolyData") is None:
        raise InputError(f"{path}: holds no PolyData; if it is an unstructured grid, name it .vtu")
    try:
        arrays = _Arrays(path, root, appended, bool(found and b"raw" in found[1]))
        pieces = [_piece(piece, arrays) for piece in root.iterfind("PolyData/Piece")]
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, OSError, OverflowError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{path}: an array cannot be decoded ({error}); save the mesh again") from None
    return polygon_mesh("vtp", merged_sources(pieces, str(path)), reading)


def _piece(piece: Element, arrays: _Arrays) -> Polygons:
    where, cells = str(arrays.path), {}
    count, sizes = int(piece.attrib["NumberOfPoints"]), [int(piece.get(f"NumberOf{k}", 0)) for k in KINDS]
    refuse_past_limit(count, sum(map(abs, sizes)), where)
    stored = piece.find("Points/DataArray")
    points = arrays.read(stored, "points", 3 * count) if count else np.zeros(0)
    for kind, size in zip(KINDS, sizes, strict=True):
        if size:
            ends = arrays.read(piece.find(f"{kind}/DataArray[@Name='offsets']"), f"{kind} offsets", size)
            total = int(whole_numbers(ends, where, "an offset")[-1])
            refuse_past_limit(0, total // 4, where)
            array = piece.find(f"{kind}/DataArray[@Name='connectivity']")
            cells[kind] = from_offsets(arrays.read(array, f"{kind} corners", total), ends, where)
    columns = piece.iterfind("CellData/DataArray")
    data = {array.get("Name"): array for array in columns if array.get("NumberOfComponents", "1") == "1"}
    tags = next((arrays.read(data[name], name, sum(sizes)) for name in PART_DATA if name in data), None)
    source = polydata(points.reshape(-1, 3), cells, tags, where)
    if stored is not None and stored.get("type") == "Float32" and stored.get("format", "ascii") != "ascii":
        source.rounding = rounding_of(points.astype(np.float32))
    return source
