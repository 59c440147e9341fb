"""What OpenSees would apply from an include script. It shares no code with the writer.

The script is not run. Its two tables are parsed, and the commands that apply them must be those known here.
"""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh
from blast2fe.solvers.include.parsing import read_columns, split_curves


class _Syntax(NamedTuple):
    """The line before each table, what ends a table, and the commands, which must stand in this order."""

    series: bytes
    forces: bytes
    end: bytes
    commands: str


_PYTHON = _Syntax(
    rb'^SERIES = """\\\n',
    rb'^FORCES = """\\\n',
    b'"',
    """rows = (line.split() for line in table.splitlines())
    return (list(group) for _, group in groupby(rows, key=lambda row: row[0]))
    start = ops.getTime()
    for tag, (points, forces) in enumerate(zip(by_history(SERIES), by_history(FORCES)), first):
    times, factors = [start + float(row[1]) for row in points], [float(row[2]) for row in points]
    ops.timeSeries("Path", tag, "-time", *times, "-values", *factors)
    ops.pattern("Plain", tag, tag)
    for _, node, *force in forces:
    ops.load(int(node), *map(float, force), *moments)
    add_blast_loads()""",
)
_TCL = _Syntax(
    rb"^blast2fe_add_loads \d+ \{\n",
    rb"^\} \{\n",
    b"}",
    r"""set start [getTime]
    foreach {history time factor} $series {
    lappend times($history) [expr {$start + $time}]
    lappend factors($history) $factor
    foreach {history node fx fy fz} $forces {
    set row [list load $node $fx $fy $fz]
    append loads($history) $row "\n"
    for {set history 0} {$history < [array size times]} {incr history} {
    set tag [expr {$first_tag + $history}]
    timeSeries Path $tag -time $times($history) -values $factors($history)
    pattern Plain $tag $tag $loads($history)""",
)


class ForceTables(NamedTuple):
    """A script's histories and nodal forces, in its own ids and units."""

    curves: list[Floats]
    curve: Ints  # each row's place in `curves`
    nodes: Ints
    forces: Floats


def applied_loads(path: Path, mesh: IncludeMesh) -> AppliedLoads:
    tables = parse_script(path.read_bytes(), path.suffix.lower() == ".tcl")
    return mesh.forces(tables.nodes, tables.forces, tables.curves, tables.curve)


def parse_script(text: bytes, is_tcl: bool) -> ForceTables:
    syntax, at, code, tables = _TCL if is_tcl else _PYTHON, 0, b"", []
    for opening in (syntax.series, syntax.forces):
        found = re.compile(opening, re.MULTILINE).search(text, at)
        if not found or (end := text.find(syntax.end, found.end())) < 0:
            raise InputError("the script does not have its two tables")
        code, at = code + text[at : found.end()], end
        tables.append(memoryview(text)[found.end() : end])
    _check_commands(code + text[at:], syntax.commands)
    histories, *points = read_columns(tables[0], "iff")
    curve, nodes, *forces = read_columns(tables[1], "iifff")
    # Python pairs the tables' runs of rows, and Tcl their numbers. Both hold if the runs count from zero.
    for numbers in (histories, curve):
        steps = np.diff(numbers, prepend=-1)
        if (
            not len(numbers)
            or numbers[0]
            or steps.min() < 0
            or steps.max() > 1
            or numbers[-1] != histories[-1]
        ):
            raise InputError("the tables do not both have every history, in order")
    curves = split_curves(np.column_stack(points), np.bincount(histories).tolist())
    return ForceTables(curves, curve, nodes, np.array(forces).T)


def _check_commands(code: bytes, commands: str) -> None:
    lines = [line.strip() for line in code.decode(errors="replace").splitlines()]
    last = -1
    for command in map(str.strip, commands.splitlines()):
        if lines.count(command) != 1 or lines.index(command) < last:
            raise InputError(f"the script does not have the command `{command}` once, in its place")
        last = lines.index(command)
