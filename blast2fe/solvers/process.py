"""Running a solver as a child process, in a scratch copy of its deck."""

import shutil
import subprocess
import tempfile
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from blast2fe.errors import InputError, SolverError

TAIL_LINES = 8


@contextmanager
def scratch_copy(folder: Path, main: str, leave: Sequence[str] = ()) -> Iterator[Path]:
    """A temporary copy of a deck's folder, without the names that match `leave`."""
    if not (folder / main).is_file():
        raise InputError(f"{folder / main}: is missing; write the deck again with `blast2fe run`")
    with tempfile.TemporaryDirectory(prefix="blast2fe-") as scratch:
        yield shutil.copytree(folder, Path(scratch) / "deck", ignore=shutil.ignore_patterns(*leave))


def execute(
    name: str,
    command: Sequence[str],
    folder: Path,
    on_line: Callable[[str], None] = lambda line: None,
    environment: Mapping[str, str] | None = None,
) -> None:
    """Run to the end, handing on each line of output. A failure raises with the last of them."""
    tail: deque[str] = deque(maxlen=TAIL_LINES)
    try:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    except OSError as error:
        raise SolverError(f"{name} cannot be started ({error.strerror}); check its installation") from None
    with process:
        try:
            for line in process.stdout or ():
                if line.strip():
                    tail.append(line.rstrip()[:200])
                on_line(line)
        except BaseException:
            process.terminate()
            raise
    if process.returncode:
        raise SolverError("\n".join([f"{name} stopped with status {process.returncode}:", *tail]))
