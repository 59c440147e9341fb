"""Files that end in their own checksum, so that one the user has edited is never replaced."""

import re
import zlib
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from blast2fe.errors import InputError
from blast2fe.files import output_file

_COMMENTS = {".py": "# {}", ".tcl": "# {}", ".vtu": "<!-- {} -->", ".svg": "<!-- {} -->"}
_SEAL = re.compile(rb"(?:\$|\*\*|#|<!--) blast2fe checksum ([0-9a-f]{8})(?: -->)?\n\Z")


def check_replaceable(path: Path) -> None:
    """Refuse a file that is anything but an output exactly as it was written."""
    try:
        if path.is_symlink() or path.is_dir():
            raise InputError(f"{path}: is a {'link' if path.is_symlink() else 'folder'}; choose another name")
        if path.exists() and not (path.is_file() and _intact(path)):
            raise InputError(
                f"{path}: exists, and either `blast2fe apply` did not write it or it was edited since; move "
                "it away or choose another name"
            )
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}); choose another place") from None


def write_with_checksums(files: Mapping[Path, Iterable[Any]], comment: str) -> None:
    """Write all the files, or none. `comment` starts a comment where the suffix does not tell how."""
    with ExitStack() as stack:
        for path, content in files.items():
            checksum = 0
            with stack.enter_context(output_file(path)).open("wb") as file:
                for piece in content:
                    checksum = zlib.crc32(piece, checksum)
                    file.write(piece)
                line = _COMMENTS.get(
                    path.suffix.lower(), ("**" if path.suffix == ".inp" else comment) + " {}"
                )
                file.write(line.format(f"blast2fe checksum {checksum:08x}").encode() + b"\n")
        # Again, since a long run leaves time for an edit.
        for path in files:
            check_replaceable(path)


def _intact(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.seek(max(path.stat().st_size - 64, 0))
        if not (seal := _SEAL.search(file.read())):
            return False
        file.seek(0)
        checksum, left = 0, start + seal.start()
        while piece := file.read(min(left, 2**20)):
            checksum, left = zlib.crc32(piece, checksum), left - len(piece)
    return checksum == int(seal[1], 16)
