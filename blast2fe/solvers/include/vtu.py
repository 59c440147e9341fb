"""The skin and its loads for ParaView: one VTK unstructured grid, or a series of them in time."""

import zlib
from base64 import b64encode
from collections.abc import Iterator, Sequence

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.exposure import State
from blast2fe.solvers.include.job import IncludeJob
from blast2fe.version import SIGNATURE, __version__

_TRIANGLE, _QUAD = 5, 9
_CLOSING = b"</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"


def vtu(job: IncludeJob) -> Iterator[bytes]:
    """The file's content, in the mesh's own units so that it lies over the model."""
    skin, loads, units, totals = job.skin, job.loads, job.options.units, job.loads.totals()
    states = ", ".join(f"{state.value} {state.name.lower().replace('_', ' ')}" for state in State)
    yield _opening(job, f"State: {states}.", "UnstructuredGrid") + b"<UnstructuredGrid>\n"
    yield from _geometry(skin.mesh.points, skin.corners)
    yield b'<CellData Scalars="peak">\n'
    yield from _array("peak", units.from_si(totals.peak, "pressure"), "f8")
    yield from _array("impulse", units.from_si(totals.impulse, "impulse"), "f8")
    yield from _array("arrival", units.from_si(totals.arrival, "time"), "f8")
    yield from _array("shielded", loads.states == State.SHIELDED, "u1")
    yield from _array("state", loads.states, "u1")
    yield from _array("side", loads.sides(), "i1")
    yield from _array("element", job.labels.elements[skin.elements], "i8")
    yield _CLOSING


class FrameWriter:
    """The frames of a time series. Each must repeat the skin, so that is compressed, once."""

    def __init__(self, job: IncludeJob) -> None:
        self._job, skin = job, job.skin
        used = np.zeros(len(skin.mesh.points), bool)
        used[skin.corners] = True
        self._skin = [
            *_geometry(skin.mesh.points[used], (np.cumsum(used) - 1)[skin.corners], 6),
            b'<CellData Scalars="pressure">\n',
            *_array("side", job.loads.sides(), "i1", 6),
            *_array("element", job.labels.elements[skin.elements], "i8", 6),
        ]

    def frame(self, time: float, pressure: Floats, impulse: Floats, peak: Floats) -> Iterator[bytes]:
        """A frame's content, from each face's values in SI."""
        units = self._job.options.units
        yield _opening(self._job, "One frame of a series.", "UnstructuredGrid", compressed=True)
        yield (
            '<UnstructuredGrid>\n<FieldData>\n<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" '
            f'format="ascii">{units.from_si(time, "time")!r}</DataArray>\n</FieldData>\n'
        ).encode()
        yield from self._skin
        yield from _array("pressure", units.from_si(pressure, "pressure"), "f4", 1)
        yield from _array("impulse_so_far", units.from_si(impulse, "impulse"), "f4", 1)
        yield from _array("peak_so_far", units.from_si(peak, "pressure"), "f4", 1)
        yield _CLOSING


def collection(job: IncludeJob, times: Sequence[float], names: Sequence[str]) -> Iterator[bytes]:
    """A .pvd file, which gives each frame's file its time."""
    from html import escape

    yield _opening(job, "A series in time.", "Collection") + b"<Collection>\n"
    for time, name in zip(times, names, strict=True):
        step = job.options.units.from_si(time, "time")
        yield f'<DataSet timestep="{step!r}" part="0" file="{escape(name)}"/>\n'.encode(errors="replace")
    yield b"</Collection>\n</VTKFile>\n"


def _opening(job: IncludeJob, remark: str, kind: str, compressed: bool = False) -> bytes:
    compressor = ' compressor="vtkZLibDataCompressor"' * compressed
    return (
        '<?xml version="1.0"?>\n'
        f"<!-- {SIGNATURE} {__version__}. Units: {job.options.units.description}. {remark} -->\n"
        f'<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64"{compressor}>\n'
    ).encode()


def _geometry(points: Floats, corners: Ints, compression: int = 0) -> Iterator[bytes]:
    triangle = corners[:, 2] == corners[:, 3]
    kept = np.ones(corners.shape, bool)
    kept[triangle, 3] = False
    yield f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{len(corners)}">\n<Points>\n'.encode()
    yield from _array("points", points, "f8", compression)
    yield b"</Points>\n<Cells>\n"
    yield from _array("connectivity", corners[kept], "i4", compression)
    yield from _array("offsets", np.cumsum(4 - triangle), "i4", compression)
    yield from _array("types", np.where(triangle, _TRIANGLE, _QUAD), "u1", compression)
    yield b"</Cells>\n"


def _array(name: str, values: Floats | Ints | Bools, code: str, compression: int = 0) -> Iterator[bytes]:
    """`compression` is zlib's level."""
    data = values.astype(f"<{code}").tobytes()
    kind = {"f": "Float", "i": "Int", "u": "UInt"}[code[0]] + str(8 * int(code[1]))
    components = ' NumberOfComponents="3"' if values.ndim == 2 else ""
    yield f'<DataArray type="{kind}" Name="{name}"{components} format="binary">'.encode()
    if compression:
        packed = zlib.compress(data, compression)
        # One block: the count, a block's size, the last one's size, and its size when packed.
        yield b64encode(np.array([1, len(data), len(data), len(packed)], "<u8").tobytes()) + b64encode(packed)
    else:
        yield b64encode(len(data).to_bytes(8, "little") + data)
    yield b"</DataArray>\n"
