"""Readers of users' meshes, which keep the user's own ids and names."""

import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from blast2fe.errors import InputError
from blast2fe.readers.lines import ReadState, is_file
from blast2fe.readers.usermesh import ElementBlock, Group, SegmentSet, Surface, UsedIds, UserMesh
from blast2fe.text import unicode_encoding

__all__ = ["ElementBlock", "Group", "SegmentSet", "Surface", "UsedIds", "UserMesh", "read_mesh"]

# Each reader is a module with `read(path, reading) -> UserMesh`.
_SUFFIXES = {
    **dict.fromkeys((".k", ".key", ".dyn", ".dyna", ".kw"), "lsdyna"),
    **dict.fromkeys((".bdf", ".nas", ".fem", ".blk"), "nastran"),
    ".inp": "abaqus",
}
# What gives a format away when the file's name does not, or when it is used by several formats.
_SIGNS = {
    "msh": r"\A\s*\$MeshFormat\s+(2|4\.1)",
    "lsdyna": r"^\*(KEYWORD|ELEMENT_S|ELEMENT_TSHELL)",
    "abaqus": r"^ *\*(HEADING|(NODE|ELEMENT|PART|INCLUDE) *, *[A-Z]+ *=)",
    "nastran": r"^(BEGIN BULK|CEND|GRID[ *,]\s*\d)",
}


def read_mesh(path: Path | str, skip: Sequence[Path] = ()) -> UserMesh:
    """Read an LS-DYNA, Abaqus, CalculiX, gmsh or Nastran model, or any other mesh that meshio reads.

    An include of a file in `skip`, such as a load about to be written again, is passed over even if missing.
    """
    path = Path(path)
    if not is_file(path):
        raise InputError(f"{path}: there is no such file; check the path")
    return import_module(f"{__name__}.{_reader(path)}").read(path, ReadState(skip))


def _reader(path: Path) -> str:
    try:
        with path.open("rb") as file:
            start = file.read(2**16)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check its permissions") from None
    text = start.decode(unicode_encoding(start) or "latin-1", errors="replace").replace("\r", "\n")
    signs = (name for name, sign in _SIGNS.items() if re.search(sign, text, re.IGNORECASE | re.MULTILINE))
    by_content, by_name = next(signs, None), _SUFFIXES.get(path.suffix.lower())
    # Content comes first, since LS-DYNA decks too are saved as .inp; but a title can look like Nastran.
    return (by_name if by_content == "nastran" else None) or by_content or by_name or "others"
