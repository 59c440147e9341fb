"""The card formatter and the whole `apply` command at a million faces, side by side with their peers.

Times are on the clock, and the best of three. Commands run in processes of their own, with their imports.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.figure import Figure
from blast2fe.solvers.cards import Int, Real, blocks

FACES = 1_000_000
# The PyDYNA script is timed at this size, and its time scaled up in proportion.
SCRIPT_FACES = 10_000
BURST = ("--charge", "1000 kg", "--at", "5,-30,0", "--ground", "0", "--units", "m-kg-s", "--json")
# Corner and two edges of each panel of a 20 m cube: four walls, the roof, and two floors inside.
PANELS = (
    *(((-10, y, 0), (20, 0, 0), (0, 0, 20)) for y in (0, 20)),
    *(((x, 0, 0), (0, 20, 0), (0, 0, 20)) for x in (-10, 10)),
    *(((-10, 0, z), (20, 0, 0), (0, 20, 0)) for z in (20, 7, 14)),
)
# The command's own high-water mark: that of getrusage would count the parent's memory too.
_COMMAND = """import atexit, sys
atexit.register(lambda: print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]))
from blast2fe.cli import main
main()"""


def write_building(path: Path, faces: int) -> int:
    """A closed building of about so many shells; returns how many."""
    side = int(np.ceil(np.sqrt(faces / len(PANELS))))
    u, v = np.indices((side + 1, side + 1)).reshape(2, -1, 1) / side
    points = np.concatenate([corner + u * along + v * across for corner, along, across in PANELS])
    ids = np.arange(1, len(points) + 1).reshape(len(PANELS), side + 1, side + 1)
    shells = np.stack([ids[:, :-1, :-1], ids[:, 1:, :-1], ids[:, 1:, 1:], ids[:, :-1, 1:]], -1).reshape(-1, 4)
    with path.open("wb") as file:
        file.write(b"*KEYWORD\n*NODE\n")
        file.writelines(blocks(Int(ids.ravel(), 8), Real(points.round(8), 16), Int([[0, 0]], 8)))
        file.write(b"*ELEMENT_SHELL\n")
        file.writelines(blocks(Int(np.arange(1, len(shells) + 1), 8), Int(1, 8), Int(shells, 8)))
        file.write(b"*END\n")
    return len(shells)


def best_time(job: Callable[[], object], output: Path | None = None, repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        if output:
            output.unlink(missing_ok=True)
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def command(mesh: Path, output: Path, repeats: int = 3) -> tuple[float, float]:
    """The seconds and the peak megabytes of `blast2fe apply` (Linux)."""
    peaks = []
    # An installed package has its bytecode, so a checkout must be allowed to keep its own.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}

    def run() -> None:
        line = [sys.executable, "-c", _COMMAND, "apply", mesh, "-o", output, *BURST]
        done = subprocess.run(line, check=True, capture_output=True, env=environment)
        peaks.append(int(done.stdout.split()[-1]) / 1024)

    return best_time(run, output, repeats), min(peaks)


def formatter(folder: Path) -> list[Figure]:
    import dynars
    import pandas as pd
    from ansys.dyna.core import keywords

    ids, points = np.arange(1, FACES + 1), np.random.default_rng(0).uniform(-1e4, 1e4, (FACES, 3))
    columns = {"nid": ids, **dict(zip("xyz", points.T.copy(), strict=True))}
    path, node = folder / "nodes.k", keywords.Node()
    node.nodes = pd.DataFrame(columns)

    def write() -> None:
        with path.open("wb") as file:
            file.writelines(blocks(Int(ids, 8), Real(points, 16)))

    ours = FACES / best_time(write, path)
    rust = FACES / best_time(lambda: dynars.write_keyword(str(path), "NODE", columns), path)
    python = FACES / best_time(lambda: path.write_text(node.write()), path)
    return [
        Figure("Formatter, node rows to a file", ours / 1e6, "million/s"),
        Figure("Formatter, rate over dynars's", ours / rust, "×", at_least=2),
        Figure("Formatter, rate over PyDYNA's", ours / python, "×", at_least=25),
    ]


def whole_command(folder: Path) -> list[Figure]:
    import lsdyna_mesh_reader

    large, tenth, small, output = (folder / name for name in ("large.k", "tenth.k", "small.k", "blast.k"))
    faces = write_building(large, FACES)
    write_building(tenth, FACES // 10)
    scale = faces / write_building(small, SCRIPT_FACES)
    small_seconds, _ = command(small, output)
    tenth_seconds, tenth_memory = command(tenth, output)
    seconds, memory = command(large, output)
    content = output.read_bytes()
    floor = best_time(lambda: lsdyna_mesh_reader.Deck(str(large)))
    floor += best_time(lambda: output.write_bytes(content), output)
    line = [sys.executable, "-m", "benchmarks.apply_script", small, folder / "script.k"]
    script = scale * float(subprocess.check_output(line, cwd=Path(__file__).parents[1]).split()[-1])
    figures = [
        Figure("apply, a million faces, for LS-DYNA", seconds, "s"),
        Figure(
            f"apply, speed over a PyDYNA script's (on {SCRIPT_FACES:,} faces)",
            script / seconds,
            "×",
            at_least=50,
        ),
        Figure("apply, time over lsdyna-mesh-reader's and a plain write", seconds / floor, "×", at_most=15),
        Figure("apply, peak memory", memory, "MB", at_most=1000),
        Figure("apply, time for ten times the faces", seconds / tenth_seconds, "×", at_most=12),
        Figure("apply, memory for ten times the faces", memory / tenth_memory, "×", at_most=12),
        Figure(f"apply, {SCRIPT_FACES:,} faces", small_seconds, "s"),
    ]
    for solver, suffix in (("Abaqus", ".inp"), ("OpenSees", ".py")):
        seconds, memory = command(large, output.with_suffix(suffix), repeats=1)
        figures.append(Figure(f"apply, a million faces, for {solver}", seconds, "s"))
        figures.append(Figure(f"apply, peak memory for {solver}", memory, "MB", at_most=1000))
    return figures


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        return formatter(Path(name)) + whole_command(Path(name))
