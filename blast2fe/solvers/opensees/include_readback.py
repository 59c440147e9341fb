"""What OpenSees would apply from an include script. It shares no code with the writer.

The script is not run. Its two tables are parsed, and all its statements must be those known here.
"""

import ast
import re
from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh
from blast2fe.solvers.include.parsing import read_columns, split_curves


class _Syntax(NamedTuple):
    """The line before each table, what ends a table, and the script that is known, with empty tables."""

    series: bytes
    forces: bytes
    end: bytes
    statements: Callable[[bytes], list[str]]
    known: bytes


def python_statements(code: bytes) -> list[str]:
    """The lines without comments, in a standard layout that keeps their nesting."""
    try:
        text = ast.unparse(ast.parse(code))
    except (SyntaxError, ValueError) as error:
        raise InputError(f"the script is not valid Python ({getattr(error, 'msg', error)})") from error
    return [re.sub(r"^FIRST_TAG = \d+$", "FIRST_TAG = 1", line) for line in text.splitlines() if line]


def tcl_statements(code: bytes) -> list[str]:
    """The lines without comments or indentation."""
    # A backslash continues a line, even a comment.
    joined = re.sub(rb"(?s)\\(\r?\n|.)", lambda found: b" " if b"\n" in found[1] else found[0], code)
    statements, depth = [], 0
    for line in (raw.decode(errors="replace") for raw in joined.splitlines()):
        statement, *comment = re.split(r"(?:^|;)\s*#", line, maxsplit=1)
        # Inside braces, those of a comment count too.
        if depth and any(text.count("{") != text.count("}") for text in comment):
            statement = line
        depth += statement.count("{") - statement.count("}")
        if words := statement.split():
            statements.append(re.sub(r"^(blast2fe_add_loads) \d+", r"\1 1", " ".join(words)))
    return statements


_PYTHON = _Syntax(
    rb'^SERIES = """\\\n',
    rb'^FORCES = """\\\n',
    b'"',
    python_statements,
    b"""
import sys
from itertools import groupby
ops = sys.modules.get("openseespy.opensees") or sys.modules.get("opensees")
if ops is None:
    import openseespy.opensees as ops
FIRST_TAG = 1
SERIES = ""
FORCES = ""
def by_history(table):
    rows = (line.split() for line in table.splitlines())
    return (list(group) for _, group in groupby(rows, key=lambda row: row[0]))
def add_blast_loads():
    start = ops.getTime()
    first = max([FIRST_TAG, *(tag + 1 for tag in ops.getPatterns())])
    for tag, (points, forces) in enumerate(zip(by_history(SERIES), by_history(FORCES)), first):
        times, factors = [start + float(row[1]) for row in points], [float(row[2]) for row in points]
        ops.timeSeries("Path", tag, "-time", *times, "-values", *factors)
        ops.pattern("Plain", tag, tag)
        for _, node, *force in forces:
            moments = [0.0] * (len(ops.nodeDisp(int(node))) - 3)
            ops.load(int(node), *map(float, force), *moments)
add_blast_loads()
""",
)
_TCL = _Syntax(
    rb"^blast2fe_add_loads \d+ \{\n",
    rb"^\} \{\n",
    b"}",
    tcl_statements,
    rb"""
proc blast2fe_add_loads {first_tag series forces} {
    set start [getTime]
    foreach {history time factor} $series {
        lappend times($history) [expr {$start + $time}]
        lappend factors($history) $factor
    }
    foreach {history node fx fy fz} $forces {
        set row [list load $node $fx $fy $fz]
        foreach moment [lrange [nodeDisp $node] 3 end] {lappend row 0.0}
        append loads($history) $row "\n"
    }
    for {set history 0} {$history < [array size times]} {incr history} {
        set tag [expr {$first_tag + $history}]
        timeSeries Path $tag -time $times($history) -values $factors($history)
        pattern Plain $tag $tag $loads($history)
    }
}
blast2fe_add_loads 1 {
} {
}
""",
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
    check_statements(syntax.statements(code + text[at:]), syntax.statements(syntax.known))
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


def check_statements(found: list[str], known: list[str]) -> None:
    """Any other statement could skip, change or remove the loads."""
    familiar = set(map(str.strip, known))
    if unknown := [line for line in map(str.strip, found) if line not in familiar]:
        listed = ", ".join(f"`{line[:80]}`" for line in unknown[:3])
        more = f" and {len(unknown) - 3} more" if len(unknown) > 3 else ""
        raise InputError(f"the audit cannot tell what the script does with {listed}{more}")
    for line, expected in zip_longest(found, known):
        if line != expected:
            command = (expected or line).strip()
            raise InputError(f"the script does not have the command `{command}` once, in its place")
