"""Meshes and runs an OpenFOAM case, on one core or with MPI, and reads its gauges."""

import os
import re
import shutil
import time
from pathlib import Path

from blast2fe.errors import SolverError
from blast2fe.solvers.flow_results import FlowSolution
from blast2fe.solvers.openfoam.results import read_probes
from blast2fe.solvers.process import execute, scratch_copy
from blast2fe.solvers.results import Progress

MESHING = (["blockMesh"], ["topoSet"], ["subsetMesh", "air", "-patch", "structure", "-overwrite"])
# Debian's package sets no environment of its own.
DEBIAN_HOME = Path("/usr/share/openfoam")


def available() -> bool:
    return shutil.which("rhoCentralFoam") is not None


def run(folder: Path, jobs: int = 1, progress: Progress | None = None) -> FlowSolution:
    """The steps of the case's Allrun, in a scratch copy, on `jobs` processes."""
    if not available():
        raise SolverError(
            "OpenFOAM is not installed; put `rhoCentralFoam` on the PATH (on Debian, install openfoam)"
        )
    began = time.perf_counter()
    leave = ["postProcessing", "processor*", "polyMesh", "0", "0.[0-9]*", "[1-9]*"]
    with scratch_copy(folder, "system/controlDict", leave) as scratch:
        environment = _environment(scratch)
        end = re.search(
            r"^endTime\s+([\d.eE+-]+);", (scratch / "system/controlDict").read_text("latin-1"), re.M
        )

        def report(line: str) -> None:
            if progress and end and (now := re.match(r"Time = ([\d.eE+-]+)", line)):
                progress(min(float(now[1]) / float(end[1]), 1.0))

        for command in MESHING:
            execute(f"OpenFOAM's {command[0]}", command, scratch, environment=environment)
        try:
            shutil.copytree(scratch / "0.orig", scratch / "0")
            solver = _decompose(scratch, jobs, environment) if jobs > 1 else ["rhoCentralFoam"]
        except FileNotFoundError as error:
            raise SolverError(f"{folder}: has no {Path(error.filename).name}; write the case again") from None
        execute("OpenFOAM", solver, scratch, report, environment)
        flow = read_probes(scratch)
    flow.seconds = time.perf_counter() - began
    if progress:
        progress(1.0)
    return flow


def _decompose(case: Path, jobs: int, environment: dict[str, str]) -> list[str]:
    path = case / "system/decomposeParDict"
    path.write_bytes(
        re.sub(rb"(?m)^numberOfSubdomains .*", b"numberOfSubdomains %d;" % jobs, path.read_bytes())
    )
    execute("OpenFOAM's decomposePar", ["decomposePar"], case, environment=environment)
    return ["mpirun", "-np", str(jobs), "rhoCentralFoam", "-parallel"]


def _environment(case: Path) -> dict[str, str]:
    defaults = {"WM_PROJECT_DIR": str(DEBIAN_HOME)} if DEBIAN_HOME.is_dir() else {}
    # OpenFOAM warns when PWD is not its working folder.
    return defaults | dict(os.environ) | {"PWD": str(case)}
