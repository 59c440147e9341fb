"""Running gmsh on a user's geometry in a process of its own.

OpenCascade prints to the terminal, keeps its units in global state, and may crash on a damaged file.
"""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from blast2fe.errors import InputError, SolverError

Given = TypeVar("Given")
Found = TypeVar("Found")

_CHILD = """
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from blast2fe.meshing.isolated import serve
serve(sys.argv[1])
"""


class CrashError(SolverError):
    """The process ended without an answer."""


def isolated(work: Callable[[Given], Found], given: Given) -> Found:
    """Return `work(given)` from a new process. Its `InputError` or `SolverError` is raised here."""
    with tempfile.TemporaryDirectory(prefix="blast2fe-") as folder:
        answer = Path(folder, "answer")
        child = subprocess.run(
            [sys.executable, "-P", "-c", _CHILD, str(answer)],
            input=pickle.dumps([str(Path(each).resolve()) for each in sys.path])
            + pickle.dumps((work, given)),
            capture_output=True,
            cwd=folder,
            check=False,
        )
        if child.returncode or not answer.is_file():
            last = child.stderr.decode(errors="replace").strip().splitlines()[-1:]
            raise CrashError(last[0] if last and child.returncode > 0 else f"exit code {child.returncode}")
        found: Found = pickle.loads(answer.read_bytes())
    if isinstance(found, Exception):
        raise found
    return found


def serve(answer: str) -> None:
    """The new process's side. It works in a temporary folder, which is removed after it."""
    work, given = pickle.load(sys.stdin.buffer)
    try:
        found = work(given)
    except (InputError, SolverError) as error:
        found = error
    Path(answer).write_bytes(pickle.dumps(found))
