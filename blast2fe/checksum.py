"""Files that end in their own checksum, so that one the user has edited is never replaced."""

import re
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from blast2fe.errors import InputError
from blast2fe.files import output_file

_COMMENTS = {
    **dict.fromkeys((".py", ".tcl", ".csv"), "# {}"),
    **dict.fromkeys((".k", ".key", ".dyn", ".dyna", ".kw"), "$ {}"),
    ".inp": "** {}",
    **dict.fromkeys((".vtu", ".pvd", ".svg", ".html"), "<!-- {} -->"),
}
_LAST_LINE = re.compile(rb"([!-~]{1,4}) blast2fe checksum ([0-9a-f]{8})(?: -->)?\n\Z")

_Pieces: TypeAlias = Iterable[bytes | NDArray[np.uint8]]


def check_replaceable(path: Path) -> None:
    """Refuse a file that is anything but an output exactly as it was written."""
    try:
        if path.is_symlink() or path.is_dir():
            raise InputError(f"{path}: is a {'link' if path.is_symlink() else 'folder'}; choose another name")
        if path.exists() and not (path.is_file() and _intact(path)):
            raise InputError(
                f"{path}: exists, and either blast2fe did not write it or it was edited since; move "
                "it away or choose another name"
            )
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}); choose another place") from None


def write_with_checksums(files: Mapping[Path, _Pieces], comment: str) -> None:
    """Write all the files, or none. `comment` starts a comment where the suffix does not tell how."""
    with staged_with_checksums(files, comment):
        pass


@contextmanager
def staged_with_checksums(files: Mapping[Path, _Pieces], comment: str) -> Iterator[dict[Path, Path]]:
    """Write scratch copies and yield their paths. They replace the files unless the block raises an error."""
    with staging(comment) as stage:
        yield stage(files)


@contextmanager
def staging(comment: str) -> Iterator[Callable[[Mapping[Path, _Pieces]], dict[Path, Path]]]:
    """As `staged_with_checksums`, for files that are made in turn. Yield a function that stages some."""
    staged: dict[Path, Path] = {}
    with ExitStack() as stack:

        def stage(files: Mapping[Path, _Pieces]) -> dict[Path, Path]:
            for path, content in files.items():
                # A table must open with its headings, so only its checksum marks it as ours.
                staged[path] = stack.enter_context(output_file(path, signed=path.suffix.lower() != ".csv"))
                _write(staged[path], content, comment)
            return {path: staged[path] for path in files}

        yield stage
        # Again, since a long run leaves time for an edit.
        for path in staged:
            check_replaceable(path)


def _write(path: Path, content: _Pieces, comment: str) -> None:
    checksum = 0
    with path.open("wb") as file:
        for piece in content:
            data = piece if isinstance(piece, bytes) else piece.data
            checksum = zlib.crc32(data, checksum)
            file.write(data)
        line = _COMMENTS.get(path.suffix.lower(), comment + " {}")
        file.write(line.replace("{}", f"blast2fe checksum {checksum:08x}").encode() + b"\n")


def _intact(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.seek(max(path.stat().st_size - 64, 0))
        if not (last := _LAST_LINE.search(file.read())):
            return False
        file.seek(0)
        checksum, left = 0, start + last.start()
        while piece := file.read(min(left, 2**20)):
            checksum, left = zlib.crc32(piece, checksum), left - len(piece)
    # A picture has no line end before the comment's mark, so its last bytes may look like part of that.
    return int(last[2], 16) in (zlib.crc32(last[1][:count], checksum) for count in range(len(last[1])))
