"""The table of mesh formats, and how a file's format is recognised."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from blast2fe.errors import InputError
from blast2fe.readers import abaqus, lsdyna, msh, nastran, others
from blast2fe.readers.lines import ReadState
from blast2fe.readers.usermesh import UserMesh
from blast2fe.text import unicode_encoding

Reader = Callable[[Path, ReadState], UserMesh]


class NoMeshError(InputError):
    """An `InputError` for a file of geometry that has yet to be meshed."""


class MeshFormat(NamedTuple):
    """A format that has a reader of its own."""

    read: Reader
    suffixes: tuple[str, ...]
    pattern: str  # matches a line near the start of its files
    overrides_suffix: bool = True  # false if another format's title could match the pattern


# Patterns are tried in this order. gmsh has no suffix here, since other formats use .msh too.
FORMATS = (
    MeshFormat(msh.read, (), r"\A\s*\$MeshFormat\s+(2|4\.1)"),
    MeshFormat(lsdyna.read, (".k", ".key", ".dyn", ".dyna", ".kw"), r"^\*(KEYWORD|ELEMENT_S|ELEMENT_TSHELL)"),
    MeshFormat(abaqus.read, (".inp",), r"^ *\*(HEADING|(NODE|ELEMENT|PART|INCLUDE) *, *[A-Z]+ *=)"),
    MeshFormat(nastran.read, (".bdf", ".nas", ".fem", ".blk"), r"^(BEGIN BULK|CEND|GRID[ *,]\s*\d)", False),
)
# Known by suffix alone, since their names and comments may hold anything. Each is a module of `surfaces`.
SURFACE_FORMATS = {
    ".obj": "obj", ".stl": "stl", ".ply": "ply", ".off": "off", ".vtp": "vtp", ".gltf": "gltf",
    ".glb": "gltf", ".dae": "dae",
}  # fmt: skip


def reader_for(path: Path) -> Reader:
    """Return the reader of a file's format. meshio's is the last resort."""
    try:
        with path.open("rb") as file:
            start = file.read(2**16)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check its permissions") from None
    if not start:
        raise InputError(f"{path}: is empty, so it holds no shells or solids; export or copy it again")
    text = start.decode(unicode_encoding(start) or "latin-1", errors="replace").replace("\r", "\n")
    flags = re.IGNORECASE | re.MULTILINE
    if surface := SURFACE_FORMATS.get(path.suffix.lower()):
        return _surface_reader(surface)
    if path.suffix.lower() == ".vtk" and re.search(r"^\s*DATASET\s+POLYDATA", text, flags):
        return _surface_reader("vtk")
    by_content = next((each for each in FORMATS if re.search(each.pattern, text, flags)), None)
    by_suffix = next((each for each in FORMATS if path.suffix.lower() in each.suffixes), None)
    # Content comes first, since LS-DYNA decks too are saved as .inp.
    found = by_content if by_content and by_content.overrides_suffix else by_suffix or by_content
    if found:
        return found.read
    from blast2fe.readers.cad_files import cad_kind

    if cad_kind(path):
        raise NoMeshError(
            f"{path}: is CAD geometry, which has no elements yet; `apply --mesh-size` meshes it, and writes "
            "that mesh"
        )
    return others.read


def _surface_reader(module: str) -> Reader:
    read: Reader = import_module(f"blast2fe.readers.surfaces.{module}").read
    return read
