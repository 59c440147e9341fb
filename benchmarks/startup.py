"""How quickly the light commands start, against importing NumPy."""

import subprocess
import sys
import tempfile
import time

from benchmarks.figure import Figure
from blast2fe.resources import EXAMPLES


def _seconds(*arguments: str) -> float:
    def once() -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        return time.perf_counter() - start

    return min(once() for _ in range(15))


def _cards(example: str, *options: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        case = str(EXAMPLES / f"{example}.toml")
        return _seconds("-m", "blast2fe", "cards", case, "--units", "mm-t-s", "-o", f"{folder}/a.k", *options)


def measure() -> list[Figure]:
    numpy = _seconds("-c", "import numpy")
    usage = _seconds("-m", "blast2fe", "--help")
    wave = _seconds("-m", "blast2fe", "wave", "--charge", "100 kg", "--standoff", "20 m")
    return [
        Figure("importing NumPy", numpy, "s"),
        Figure("`--help` against it", usage / numpy, "times", at_most=2),
        Figure("`wave` against it", wave / numpy, "times", at_most=5),
        Figure("`cards` for a building", _cards("ufc-2a-10", "--surface", "front=1"), "s", at_most=1),
        Figure(
            "and assigned to a mesh",
            _cards("ufc-2a-10", "--mesh", str(EXAMPLES / "house.k"), "--assign"),
            "s",
            at_most=1,
        ),
        Figure("for a member", _cards("member-wall"), "s", at_most=1),
        Figure("for a tower", _cards("tower-blast"), "s", at_most=1),
        Figure("for a buried box, whose soil column is solved", _cards("buried-shelter"), "s", at_most=1),
    ]
