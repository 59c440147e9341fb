"""The skin and its loads as a VTK unstructured grid, for ParaView."""

from base64 import b64encode
from collections.abc import Iterator

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.exposure import State
from blast2fe.solvers.include.job import IncludeJob
from blast2fe.version import SIGNATURE, __version__

_TRIANGLE, _QUAD = 5, 9


def vtu(job: IncludeJob) -> Iterator[bytes]:
    """The file's content, in the mesh's own units so that it lies over the model."""
    skin, loads, units = job.skin, job.loads, job.options.units
    triangle = skin.corners[:, 2] == skin.corners[:, 3]
    kept = np.ones(skin.corners.shape, bool)
    kept[triangle, 3] = False
    totals, sides = loads.totals(), np.zeros(len(skin), np.int8)
    for wave in reversed(loads.waves):
        sides[wave.faces] = wave.sides
    net = loads.net_impulses()
    sides = np.where(net == 0, sides, np.sign(net))
    states = ", ".join(f"{state.value} {state.name.lower().replace('_', ' ')}" for state in State)
    yield (
        '<?xml version="1.0"?>\n'
        f"<!-- {SIGNATURE} {__version__}. Units: {units.description}. State: {states}. -->\n"
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n'
        "<UnstructuredGrid>\n"
        f'<Piece NumberOfPoints="{len(skin.mesh.points)}" NumberOfCells="{len(skin)}">\n<Points>\n'
    ).encode()
    yield from _array("points", skin.mesh.points, "f8")
    yield b"</Points>\n<Cells>\n"
    yield from _array("connectivity", skin.corners[kept], "i4")
    yield from _array("offsets", np.cumsum(4 - triangle), "i4")
    yield from _array("types", np.where(triangle, _TRIANGLE, _QUAD), "u1")
    yield b'</Cells>\n<CellData Scalars="peak">\n'
    yield from _array("peak", units.from_si(totals.peak, "pressure"), "f8")
    yield from _array("impulse", units.from_si(totals.impulse, "impulse"), "f8")
    yield from _array("arrival", units.from_si(totals.arrival, "time"), "f8")
    yield from _array("shielded", loads.states == State.SHIELDED, "u1")
    yield from _array("state", loads.states, "u1")
    yield from _array("side", sides, "i1")
    yield from _array("element", job.labels.elements[skin.elements], "i8")
    yield b"</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n"


def _array(name: str, values: Floats | Ints | Bools, code: str) -> Iterator[bytes]:
    data = values.astype(f"<{code}").tobytes()
    kind = {"f": "Float", "i": "Int", "u": "UInt"}[code[0]] + str(8 * int(code[1]))
    components = ' NumberOfComponents="3"' if values.ndim == 2 else ""
    yield f'<DataArray type="{kind}" Name="{name}"{components} format="binary">'.encode()
    yield b64encode(len(data).to_bytes(8, "little") + data)
    yield b"</DataArray>\n"
