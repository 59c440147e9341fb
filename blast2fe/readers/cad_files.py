"""Recognising CAD files, and checking their text before OpenCascade, which passes over damage, reads it."""

import re
from pathlib import Path
from typing import NamedTuple

from blast2fe.errors import InputError
from blast2fe.meshing.cad_shapes import SLASH
from blast2fe.notices import Notice
from blast2fe.readers.lines import MAX_BYTES
from blast2fe.readers.step_losses import ELSEWHERE, external_notices, tessellated_faces
from blast2fe.text import decode, read_bytes, unicode_encoding

_SUFFIXES = {
    ".step": "step", ".stp": "step", ".p21": "step", ".iges": "iges", ".igs": "iges", ".brep": "brep",
    ".brp": "brep",
}  # fmt: skip
_STARTS = {
    "step": r"\s*(/\*.*?\*/\s*)?ISO-10303-21\s*;",
    "iges": r"[^\n]{72}S[ 0]{6}1 *\n",
    "brep": r"\s*(DBRep_DrawableShape|CASCADE Topology V)",
}
_IFC = (
    "IFC is not read; convert it with IfcOpenShell, as in `IfcConvert model.ifc model.stp` (or model.obj), "
    "and give that file"
)
_EXPORT = "which is not read; export the model as STEP, or as STL or OBJ, and give that file"
_OTHERS = {
    "an AutoCAD drawing": (".dwg", ".dxf"),
    "a MicroStation drawing": (".dgn",),
    "a SketchUp model": (".skp",),
    "a Rhino model": (".3dm",),
    "an ACIS model": (".sat", ".sab"),
    "a Parasolid model": (".x_t", ".x_b"),
    "a SolidWorks model": (".sldprt", ".sldasm"),
    "an Inventor model": (".ipt", ".iam"),
    "a CATIA model": (".catpart", ".catproduct"),
    "a FreeCAD model": (".fcstd",),
    "a Fusion model": (".f3d",),
}
_REFUSALS = {
    **{suffix: f"this is {what}, {_EXPORT}" for what, suffixes in _OTHERS.items() for suffix in suffixes},
    ".rvt": "this is a Revit model, which is not read; export it as STEP, STL or OBJ, and give that file",
    ".ifc": _IFC,
    ".ifcxml": _IFC,
    ".ifczip": f"this is a zipped IFC file, so unzip it first. {_IFC}",
    ".stpz": "this is a compressed STEP file; unpack it, and give the .stp file",
}
_IGES_UNITS = {
    1: "inches", 2: "millimetres", 4: "feet", 5: "miles", 6: "metres", 7: "kilometres", 8: "mils",
    9: "micrometres", 10: "centimetres", 11: "microinches",
}  # fmt: skip
_STEP_TEXT = re.compile(r"'[^']*'|/\*.*?\*/", re.DOTALL)


class CadFile(NamedTuple):
    kind: str
    data: bytes
    unit: str  # the name of the one that it states, or empty
    faces: int  # the least number that it holds
    notices: list[Notice]


def cad_kind(path: Path) -> str | None:
    """One of "step", "iges" and "brep", or None. A kind of CAD file that is not read is refused."""
    try:
        with path.open("rb") as file:
            start = file.read(2**16)
    except (OSError, ValueError):
        return _SUFFIXES.get(path.suffix.lower())
    text = start.decode(unicode_encoding(start) or "latin-1", errors="replace")
    kind = _by_content(re.sub(r"\r\n?", "\n", text))
    if kind == "step" and re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'IFC", text, re.IGNORECASE):
        raise InputError(f"{path}: {_IFC}")
    if not kind and path.suffix.lower() in _REFUSALS:
        raise InputError(f"{path}: {_REFUSALS[path.suffix.lower()]}")
    return kind or _SUFFIXES.get(path.suffix.lower())


def load_cad(path: Path) -> CadFile:
    """The file as plain UTF-8, once it is known to be whole."""
    kind, data = cad_kind(path), read_bytes(path, MAX_BYTES)
    if kind is None:
        raise InputError(f"{path}: this is not a STEP, IGES or BREP file")
    text, notices = decode(data.removesuffix(b"\x1a"), str(path))
    if kind == "iges":
        text = _iges_records(data if notices else text.encode())
    if _by_content(text[: 2**16]) != kind:
        raise InputError(f"{path}: does not start as a text file in {kind.upper()} does; export it again")
    try:
        if kind == "step":
            unit, faces, losses = _step(path.name, text)
            notices = [*notices, *losses]
        else:
            unit, faces = _iges(text) if kind == "iges" else _brep(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if kind == "step":
        text = _STEP_TEXT.sub(lambda found: found[0].replace("/", SLASH) if found[0][0] == "'" else "", text)
    elif kind == "brep":
        text = "".join(f"{line.rstrip()}\n" for line in text.splitlines())
    return CadFile(kind, text.lstrip("\n").encode(), unit, faces, notices)


def _by_content(start: str) -> str | None:
    return next((kind for kind, mark in _STARTS.items() if re.match(mark, start, re.DOTALL)), None)


def _step(name: str, text: str) -> tuple[str, int, list[Notice]]:
    code = _STEP_TEXT.sub("", text).replace("\n", "")
    if "END-ISO-10303-21" not in code:
        raise InputError("it has no END-ISO-10303-21 line, so it is cut short; copy or export it again")
    defined = re.findall(r"#(\d+)\s*=", code)
    if missing := set(re.findall(r"#(\d+)", code)) - set(defined):
        raise InputError(f"it uses #{min(missing, key=int)}, which it does not define; export it again")
    notices = external_notices(name, text, code)
    faces = len(re.findall(r"=\s*(?:ADVANCED_FACE|FACE_SURFACE)\s*\(", code))
    if not faces and re.search(r"TRIANGULATED_(FACE|SURFACE_SET)", code):
        raise InputError("it holds triangles and no exact surfaces; export those, or export it as STL or OBJ")
    if count := tessellated_faces(code):
        told = f"{name} gives {count:,} faces only as triangles, which are not read."
        notices.append(Notice("geometry-unread", told))
    return _step_unit(text), faces, notices


def _step_unit(text: str) -> str:
    """The names of the units of length that the file's shapes are given in."""
    lists = re.findall(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\([^()]*\(([^)]*)", text)
    used = {number for each in lists for number in re.findall(r"#(\d+)", each)}
    names = []
    for number, entity in re.findall(r"#(\d+)\s*=\s*(\([^;]*LENGTH_UNIT[^;]*);", text):
        if number not in used:
            continue
        if named := re.search(r"CONVERSION_BASED_UNIT\s*\(\s*'(\w+)", entity):
            name = named[1].lower()
            names.append({"inch": "inches", "foot": "feet"}.get(name, f"{name.rstrip('s')}s"))
        elif metric := re.search(r"SI_UNIT\s*\(\s*(?:\.(\w+)\.|\$)\s*,\s*\.METRE", entity):
            names.append(f"{(metric[1] or '').lower()}metres")
    return " and ".join(dict.fromkeys(names))


def _iges_records(data: bytes) -> str:
    """Lines of 80 columns in ASCII. A writer may have counted a name's bytes, or its letters."""
    lines = [line.rstrip() for line in data.removesuffix(b"\x1a").splitlines()]
    lines = [line if len(line) == 80 else re.sub(rb"[\x80-\xbf]", b"", line) for line in lines]
    lines = [re.sub(rb"[\x80-\xff]", b"_", line) for line in lines]
    if len(lines) == 1:
        lines = [lines[0][at : at + 80] for at in range(0, len(lines[0]), 80)]
    return "".join(f"{line.rstrip().decode()}\n" for line in lines if line.strip())


def _iges(text: str) -> tuple[str, int]:
    sections: dict[str, list[str]] = {letter: [] for letter in "SGDPT"}
    for number, line in enumerate(text.splitlines(), 1):
        if len(line) != 80 or line[72] not in sections:
            raise InputError(f"line {number} is not a record of 80 columns; copy or export it again")
        sections[line[72]].append(line[:72])
    if not sections["T"]:
        raise InputError("it has no last record, with a T in column 73, so it is cut short; copy it again")
    for letter, count in re.findall(r"([DP]) *(\d+)", sections["T"][0]):
        if int(count) != len(sections[letter]):
            raise InputError(
                f"it has {len(sections[letter]):,} {letter} records, and should have {int(count):,}; "
                "export it again"
            )
    entities = [(line[:8].strip(), line[64:66]) for line in sections["D"][::2]]
    if any(kind == "416" for kind, _ in entities):
        raise InputError(ELSEWHERE)
    flag = [*_iges_fields("".join(sections["G"])), *[""] * 15][13:15]
    unit = _IGES_UNITS.get(int(flag[0]), flag[1].lower()) if flag[0].isdigit() else ""
    return unit, sum(kind in ("143", "144", "510") for kind, _ in entities)


def _iges_fields(text: str) -> list[str]:
    """The global section's fields. A text is its length, an H and its letters."""
    fields, at, comma = [], 0, text[2] if text.startswith("1H") else ","
    while at < len(text):
        if counted := re.match(r" *(\d+)H", text[at:]):
            start = at + counted.end()
            fields.append(text[start : start + int(counted[1])])
            at = text.find(comma, start + int(counted[1])) + 1 or len(text)
        else:
            fields.append(text[at:].partition(comma)[0].strip())
            at = text.find(comma, at) + 1 or len(text)
    return fields


def _brep(text: str) -> tuple[str, int]:
    stated = re.search(r"^TShapes +(\d+)", text, re.MULTILINE)
    # Each shape's list of parts ends in a star, and the whole is named after the last.
    shapes = text[stated.end() :] if stated else ""
    if not stated or shapes.count("*") < int(stated[1]) or not re.search(r"\*\s+[-+ie]\d+ +\d+", shapes):
        raise InputError("it ends before its last shape, so it is cut short; copy or export it again")
    return "", 0
