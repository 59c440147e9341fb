"""Reading a million shells, side by side with lsdyna-mesh-reader and meshio."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.figure import Figure
from blast2fe.readers import read_mesh

SIDE = 1000
MESHIO_SIDE = 300  # meshio is timed on a smaller plate, and compared by the element
LAYOUTS = {
    ".k": (
        "*KEYWORD\n*NODE",
        "%8d%16.8E%16.8E%16.8E       0       0",
        "*ELEMENT_SHELL",
        "%8d       1" + "%8d" * 4,
    ),
    ".inp": ("*HEADING\n*NODE", "%d, %.9g, %.9g, %.9g", "*ELEMENT, TYPE=S4R", "%d, %d, %d, %d, %d"),
}


def write_plate(path: Path, side: int) -> Path:
    """A wavy plate of `side` × `side` shells."""
    ids = np.arange((side + 1) ** 2).reshape(side + 1, side + 1) + 1
    x, y = (axis.ravel() / 0.3 for axis in np.indices(ids.shape))
    corners = [ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]]
    shells = np.column_stack([np.arange(side**2) + 1, *(corner.ravel() for corner in corners)])
    node_head, node_row, shell_head, shell_row = LAYOUTS[path.suffix]
    with path.open("w") as file:
        nodes = np.column_stack([ids.ravel(), x, y, np.sin(x / 50) * y / 10])
        np.savetxt(file, nodes, node_row, header=node_head, comments="")
        footer = "*END" if path.suffix == ".k" else ""
        np.savetxt(file, shells, shell_row, header=shell_head, footer=footer, comments="")
    return path


def best_time(job: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def fresh_process(statement: str) -> tuple[float, float]:
    """The CPU seconds and peak megabytes of a new Python that runs `statement` (Linux)."""
    report = "import time; print(time.process_time(), open('/proc/self/status').read().split('VmHWM:')[1])"
    runs = [
        subprocess.check_output([sys.executable, "-c", f"{statement}; {report}"]).split() for _ in range(3)
    ]
    return min(float(run[0]) for run in runs), float(runs[0][1]) / 1024


def measure() -> list[Figure]:
    import lsdyna_mesh_reader
    import meshio

    with tempfile.TemporaryDirectory() as name:
        deck, job = (write_plate(Path(name, f"plate{suffix}"), SIDE) for suffix in LAYOUTS)
        small = write_plate(Path(name, "small.inp"), MESHIO_SIDE)
        ours, peer = best_time(lambda: read_mesh(deck)), best_time(lambda: lsdyna_mesh_reader.Deck(str(deck)))
        abaqus = best_time(lambda: read_mesh(job))
        by_meshio = best_time(lambda: meshio.read(small), 1) * (SIDE / MESHIO_SIDE) ** 2
        cold, memory = fresh_process(f"from blast2fe.readers import read_mesh; read_mesh({str(deck)!r})")
        cold_peer, _ = fresh_process(f"import lsdyna_mesh_reader; lsdyna_mesh_reader.Deck({str(deck)!r})")
    return [
        Figure("LS-DYNA, a million shells", ours, "s"),
        Figure("LS-DYNA, time over lsdyna-mesh-reader's", ours / peer, "×", at_most=3),
        Figure("LS-DYNA, the same in a new process, with imports", cold / cold_peer, "×"),
        Figure("LS-DYNA, peak memory of that process", memory, "MB"),
        Figure("Abaqus, a million shells", abaqus, "s"),
        Figure("Abaqus, speed over meshio's", by_meshio / abaqus, "×", at_least=5),
    ]
