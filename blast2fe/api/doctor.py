"""`doctor`: which solvers are here, and how to get the others."""

import shutil
import subprocess
import sys

from blast2fe.api.results import DoctorResult
from blast2fe.findings import Table
from blast2fe.meshing.gmsh_model import INSTALL_LIBRARIES
from blast2fe.registry import plugin_faults
from blast2fe.solvers.protocol import Installation, Solver
from blast2fe.solvers.table import SOLVERS

_LIBRARIES = {
    "gmsh": ("meshing", Installation(INSTALL_LIBRARIES, module="gmsh")),
    "dask": ("--scheduler", Installation('pip install "dask[distributed]"', module="distributed")),
}


def doctor() -> DoctorResult:
    """Look for each solver and optional library. Writing a solver's decks never needs the solver.

    A plugin that cannot be loaded is listed too, with the reason.

    Returns
    -------
    DoctorResult

    Examples
    --------
    >>> import blast2fe
    >>> blast2fe.doctor().tools["gmsh"]["found"]
    True
    """
    faults = plugin_faults()
    wanted = {solver.name: (_use(solver), solver.installation) for solver in SOLVERS} | _LIBRARIES
    found = {name: _find(tool) for name, (_, tool) in wanted.items()}
    rows = [
        (name, found[name] or "not found", use, "" if found[name] else tool.how)
        for name, (use, tool) in wanted.items()
    ]
    columns = [(name, "text") for name in ("tool", "found", "use", "how to get it")]
    tools = {
        name: {"found": bool(found[name]), "where": found[name], "install": tool.how}
        for name, (_, tool) in wanted.items()
    }
    for plugin, fault in faults.items():
        rows.append((plugin, "broken", "plugin", fault))
        tools[f"plugin {plugin}"] = {"found": False, "where": None, "install": fault}
    return DoctorResult(tables=[Table("Solvers and libraries", columns, rows)], data={"tools": tools})


def _use(solver: Solver) -> str:
    return "verify runs it" if solver.abilities & {"run", "run_gas"} else "decks are only read back"


def _find(tool: Installation) -> str | None:
    if not tool.module:
        return next(filter(None, map(shutil.which, tool.programs)), None)
    # Imported for real, since a package can be installed and still lack a system library.
    probe = subprocess.run(
        [sys.executable, "-P", "-c", f"import {tool.module}"], capture_output=True, check=False
    )
    return f"Python module {tool.module}" if probe.returncode == 0 else None
