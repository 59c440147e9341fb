"""Parses the include files of Abaqus and CalculiX. It shares no code with their writers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, RestatedPressure, WrittenMesh
from blast2fe.solvers.include.lookup import LoadedSides
from blast2fe.solvers.include.parsing import Text, keyword_blocks, read_columns, read_tables, split_curves

_FIELD = re.compile(r'(?:"[^"]*"|[^,"])+')
# Consecutive lines whose elements stand after the same instance name.
_INSTANCE_RUN = re.compile(rb'^(("[^"\n]*"|[^,"\n]*)\.)\d+,.*\n(?:\1\d+,.*\n)*+|^\d+,.*\n', re.MULTILINE)
_OTHER_LOADS = ("CLOAD", "DSLOAD", "INCLUDE")


class InpBlock(NamedTuple):
    """A keyword without its star, and its options, in capitals and without quotes."""

    name: str
    options: dict[str, str]
    data: Text

    def rows(self) -> list[list[str]]:
        lines = bytes(self.data).decode(errors="replace").upper().splitlines()
        return [_fields(line) for line in lines if line.strip()]


class ElementRows(NamedTuple):
    """Lines that start with an element and a label. `instances` is None where none is named."""

    elements: Ints
    instances: Ints | None
    labels: NDArray[np.bytes_]
    rest: list[NDArray[Any]]


class DloadCards(NamedTuple):
    """A file's amplitudes and the pressures that follow them, in its own ids and units."""

    curves: list[Floats]
    curve: Ints  # each row's place in `curves`
    rows: ElementRows
    restated: list[RestatedPressure]  # pressures with no amplitude, or with one from elsewhere
    renews: bool

    def applied(self, mesh: IncludeMesh, loaded: LoadedSides) -> AppliedLoads:
        loads = mesh.pressures(loaded, self.curves, self.curve, self.rows.rest[0])
        loads.restated, loads.renews = self.restated, self.renews
        return loads


def inp_blocks(text: bytes) -> Iterator[InpBlock]:
    for keyword, data in keyword_blocks(text, b"**"):
        name, *options = _fields(keyword[1:]) or [""]
        pairs = (option.partition("=") for option in options)
        yield InpBlock(name, {key.strip(): value.strip() for key, _, value in pairs}, data)


def parse_dloads(text: bytes, instances: Sequence[str] = ()) -> DloadCards:
    """`instances` are the names that may stand before an element's id."""
    amplitudes: dict[str, Text] = {}
    loads = []
    for block in inp_blocks(text):
        if block.name == "AMPLITUDE":
            if set(block.options) != {"NAME"} or block.options["NAME"] in amplitudes:
                raise InputError("an *AMPLITUDE has an option that changes it, or a name that is used twice")
            amplitudes[block.options["NAME"]] = block.data
        elif block.name == "DLOAD" and set(block.options) <= {"AMPLITUDE", "OP"}:
            loads.append(block)
        elif block.name in ("DLOAD", *_OTHER_LOADS):
            raise InputError(f"this form of *{block.name} cannot be read back")
    # Abaqus wants no fewer than four pairs on a line, and CalculiX drops any more.
    columns, counts = read_tables(list(amplitudes.values()), "f" * 8)
    curves = split_curves(np.column_stack(columns).reshape(-1, 2), [4 * count for count in counts])
    places = {name: place for place, name in enumerate(amplitudes)}
    own = [block for block in loads if block.options.get("AMPLITUDE") in places]
    if len(renewing := {block.options.get("OP") == "NEW" for block in loads}) > 1:
        raise InputError("only some *DLOAD cards have OP=NEW")
    restated = [
        RestatedPressure(target, label, float(value), block.options.get("AMPLITUDE", ""))
        for block in loads
        if block.options.get("AMPLITUDE") not in places
        for target, label, value in block.rows()
    ]
    rows, counts = element_rows([block.data for block in own], "f", instances)
    curve = np.array([places[block.options["AMPLITUDE"]] for block in own], np.int64).repeat(counts)
    return DloadCards(curves, curve, rows, restated, any(renewing))


def element_rows(
    texts: Sequence[Text], kinds: str, instances: Sequence[str]
) -> tuple[ElementRows, list[int]]:
    """The lines of these texts, whose further fields are of `kinds`, and how many each text has."""
    owners: list[int] = []
    lengths: list[int] = []
    places = {" ".join(name.upper().split()): place for place, name in enumerate(instances)}

    def unqualified(run: re.Match[bytes]) -> bytes:
        name = (run[2] or b"").decode(errors="replace").strip('"').upper()
        if (place := places.get(" ".join(name.split()))) is None:
            raise InputError(f"the mesh has no instance {name}")
        owners.append(place)
        lengths.append(run[0].count(b"\n"))
        return run[0][len(run[1]) :].replace(b"\n" + run[1], b"\n") if run[1] else run[0]

    if any(instances):
        texts = [_INSTANCE_RUN.sub(unqualified, bytes(text)) for text in texts]
    (elements, labels, *rest), counts = read_tables(texts, "iw" + kinds)
    named = np.array(owners, np.int64).repeat(lengths) if any(instances) else None
    return ElementRows(elements, named, labels, rest), counts


def label_values(labels: NDArray[np.bytes_], meanings: Mapping[str, int]) -> Ints:
    """What each label means. One with no meaning is an error."""
    codes, unknown = labels.view(np.int64), -100
    values = np.full(len(labels), unknown, np.int8)
    while len(labels) and values[first := values.argmin()] == unknown:
        if (label := labels[first].decode(errors="replace").upper()) not in meanings:
            raise InputError(f"the label {label} is not one of a face")
        values[codes == codes[first]] = meanings[label]
    return values


def parse_mesh(text: bytes) -> WrittenMesh:
    """The nodes and elements of a flat mesh."""
    blocks = list(inp_blocks(text))
    (ids, *coordinates), _ = read_tables([block.data for block in blocks if block.name == "NODE"], "ifff")
    tables = []
    for block in blocks:
        if block.name == "ELEMENT":
            lines = bytes(block.data).replace(b",\n", b",")
            width = lines.count(b",", 0, lines.find(b"\n")) + 1
            tables.append(np.column_stack(read_columns(lines, "i" * width)))
    return WrittenMesh(ids, np.column_stack(coordinates), tables)


def _fields(line: str) -> list[str]:
    return [field.replace('"', "").strip() for field in _FIELD.findall(line)]
