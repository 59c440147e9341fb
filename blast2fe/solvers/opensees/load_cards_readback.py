"""The series that OpenSees would define from a script of load cards. It shares no code with the writer."""

import re
from pathlib import Path

import numpy as np

from blast2fe.solvers.include.parsing import read_columns
from blast2fe.solvers.load_cards import ReadCard
from blast2fe.solvers.opensees.include_readback import check_statements, python_statements, tcl_statements

# For each language: a call with its tag and table, its statements, and all else that the script may hold.
_PYTHON = (
    re.compile(rb'^add_series\((\d+), """\n([^"]*)"""\)$', re.MULTILINE),
    python_statements,
    b"""
import sys
ops = sys.modules.get("openseespy.opensees") or sys.modules.get("opensees")
if ops is None:
    import openseespy.opensees as ops
def add_series(tag, table):
    numbers = [float(word) for word in table.split()]
    times = [ops.getTime() + time for time in numbers[0::2]]
    ops.timeSeries("Path", tag, "-time", *times, "-values", *numbers[1::2])
""",
)
_TCL = (
    re.compile(rb"^blast2fe_add_series (\d+) \{\n([^}]*)\}$", re.MULTILINE),
    tcl_statements,
    b"""
proc blast2fe_add_series {tag table} {
    foreach {time pressure} $table {
        lappend times [expr {[getTime] + $time}]
        lappend pressures $pressure
    }
    timeSeries Path $tag -time $times -values $pressures
}
""",
)


def read(path: Path) -> list[ReadCard]:
    call, statements, known = _TCL if path.suffix.lower() == ".tcl" else _PYTHON
    text = path.read_bytes()
    check_statements(statements(call.sub(b"", text)), statements(known))
    return [
        ReadCard(tag.decode(), np.column_stack(read_columns(table, "ff")))
        for tag, table in call.findall(text)
    ]
