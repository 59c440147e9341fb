"""A model's text files, kept as bytes with an index of their lines, and the limits on reading them."""

import codecs
import mmap
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.text import decode, read_bytes, unicode_encoding
from blast2fe.version import SIGNATURE

MAX_BYTES = 4 * 2**30
MAX_DEPTH = 20
MAX_FILES = 5000
MAPPED_BYTES = 2**24
_CHUNK = 2**18  # small enough for the comparison's result to stay in the cache


class MissingError(InputError):
    """Something that the file should hold is not there. `read_mesh` adds any sign that it was cut short."""


class TextFile:
    """A text file as bytes, with an index of its lines.

    Numbers are ASCII in every code page, so only the lines that hold names are decoded.
    """

    def __init__(self, path: Path, data: bytes | mmap.mmap, warnings: list[Notice]) -> None:
        self.path = path
        self.warnings = warnings
        self.data = plain_bytes(data, path) if isinstance(data, bytes) else data
        self.codes = np.frombuffer(self.data, np.uint8)
        breaks = [
            np.flatnonzero(self.codes[at : at + _CHUNK] == 10) + (at + 1)
            for at in range(0, len(self.codes), _CHUNK)
        ]
        self.ends_cleanly = self.data[-1:] in (b"\n", b"")
        last = np.array([] if self.ends_cleanly else [len(self.data) + 1], np.int64)
        # Line i is data[starts[i] : starts[i + 1] - 1].
        self.starts = np.concatenate([np.zeros(1, np.int64), *breaks, last])

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def is_ours(self) -> bool:
        """Whether blast2fe wrote it."""
        return SIGNATURE.encode() in self.data[:200]

    def raw(self, row: int) -> bytes:
        return self.data[self.starts[row] : self.starts[row + 1] - 1].rstrip()

    def text(self, row: int) -> str:
        raw = self.raw(row)
        if raw.isascii():
            return raw.decode()
        text, notices = decode(raw, str(self.path))
        self.warnings += [notice for notice in notices if notice not in self.warnings]
        return text

    def where(self, row: int) -> str:
        return f"{self.path}, line {row + 1}"

    def cut_hint(self, row: int) -> str:
        """The end of a message about a line that falls short: a question, if the file stops within it."""
        return "; is the file truncated?" if row == len(self) - 1 and not self.ends_cleanly else ""

    def rows_starting(self, mark: bytes, indented: bool = False) -> list[int]:
        """The lines that start with a character which is rare in the file."""
        rows = []
        at = self.data.find(mark, 0)
        while at >= 0:
            row = int(self.starts.searchsorted(at, "right")) - 1
            before = self.data[self.starts[row] : at]
            if not before or (indented and before.isspace()):
                rows.append(row)
            at = self.data.find(mark, self.starts[row + 1])
        return rows


@dataclass(frozen=True, eq=False)
class Lines:
    """A selection of a file's lines, with their line numbers."""

    file: TextFile
    rows: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, chosen: slice | np.ndarray) -> "Lines":
        return Lines(self.file, self.rows[chosen])

    def raw(self, index: int) -> bytes:
        return self.file.raw(self.rows[index])

    def text(self, index: int) -> str:
        return self.file.text(self.rows[index])

    def where(self, index: int) -> str:
        return self.file.where(self.rows[index])

    def blank(self) -> Bools:
        """Which lines are empty. A look at a few columns settles nearly all of them."""
        codes, starts = self.file.codes, self.file.starts
        unsure = np.arange(len(self))
        for column in (7, 0, 9, 19, 4, 15) if len(self) > 16 else ():
            rows = self.rows[unsure]
            at = np.minimum(starts[rows] + column, np.minimum(starts[rows + 1], len(codes)) - 1)
            unsure = unsure[codes[at] <= 32]
        blank = np.zeros(len(self), bool)
        blank[unsure] = [not self.raw(index) for index in unsure.tolist()]
        return blank

    def filled(self) -> "Lines":
        blank = self.blank()
        return self[~blank] if blank.any() else self


@dataclass
class ReadState:
    """The files read so far, the chain of includes now open, and the notices."""

    skip: Sequence[Path] = ()
    files: list[Path] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    _chain: list[Path] = field(default_factory=list)
    _size: int = 0
    _count: int = 0

    def load(self, path: Path) -> bytes:
        """A file's bytes, counted against the limits before any is read."""
        self.admit(path)
        return read_bytes(path, MAX_BYTES)

    def admit(self, path: Path) -> None:
        """Count a file against the limits, and add it to `files`."""
        if not is_file(path):
            raise InputError(f"{path}: there is no such file; check the path")
        self._size += path.stat().st_size
        self._count += 1
        if self._size > MAX_BYTES:
            raise InputError(
                f"{path}: takes the model past the limit of {MAX_BYTES / 2**30:g} GB; "
                "give a file that holds only the parts to load"
            )
        if self._count > MAX_FILES:
            raise InputError(f"{path}: takes the model past the limit of {MAX_FILES} includes; merge some")
        if path not in self.files:
            self.files.append(path)

    @contextmanager
    def open(self, path: Path, where: str = "") -> Iterator[TextFile]:
        """The main file, or the one that the line at `where` includes."""
        if where and path.resolve() in (earlier.resolve() for earlier in self._chain):
            cycle = " -> ".join(link.name for link in [*self._chain, path])
            raise InputError(f"{where}: the includes form a cycle ({cycle}); remove one of them")
        if len(self._chain) > MAX_DEPTH:
            raise InputError(f"{where}: includes are nested past the limit of {MAX_DEPTH}; flatten some")
        self.admit(path)
        file = TextFile(path, _mapped(path) or read_bytes(path, MAX_BYTES), self.warnings)
        self._chain.append(path)
        yield file
        self._chain.pop()

    def find(self, name: str, where: str, folders: Sequence[Path] = ()) -> Path | None:
        """An included file: beside the main file, in `folders`, or beside the file that names it.

        None means that it is one of `skip`.
        """
        places = list(dict.fromkeys([self._chain[0].parent, *folders, self._chain[-1].parent]))
        relative = Path(name.strip().strip("\"'").replace("\\", "/").replace("\0", "?"))
        for locate in (Path.joinpath, _in_any_case):
            for path in (locate(place, relative) for place in places):
                if os.path.realpath(path) in map(os.path.realpath, self.skip):
                    return None
                if is_file(path):
                    return path
        raise InputError(
            f"{where}: the included file {name!r} is missing; looked in {', '.join(map(str, places))}. "
            "Correct the name or copy the file there"
        )


def is_file(path: Path) -> bool:
    # Unlike Path.is_file, this does not raise on a name that is too long.
    return os.path.isfile(path)  # noqa: PTH113


def plain_bytes(data: bytes, path: Path) -> bytes:
    r"""The text in an ASCII-compatible encoding with LF line ends, copied only if it must change.

    >>> plain_bytes("*NODE\r".encode("utf-16"), Path("a.k"))
    b'*NODE\n'
    """
    if data.startswith(codecs.BOM_UTF8):
        data = data[len(codecs.BOM_UTF8) :]
    elif unicode_encoding(data[:400]):
        data = decode(data, str(path))[0].encode()
    if b"\0" in data[:4096]:
        raise InputError(f"{path}: this is not a text file; save the model as plain text")
    if b"\n" not in data[:4096]:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")


def _mapped(path: Path) -> mmap.mmap | None:
    """A memory map of a large file that needs no conversion, or None. A copy would add a third."""
    with suppress(OSError, ValueError), path.open("rb") as file:
        if path.stat().st_size >= MAPPED_BYTES:
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            start = data[:4096]
            if b"\n" in start and b"\0" not in start and not unicode_encoding(start) and data[-1:] != b"\x1a":
                return data
    return None


def _in_any_case(folder: Path, relative: Path) -> Path:
    """The path matched in any letter case, as decks made on Windows need."""
    for part in relative.parts:
        try:
            matches = [entry for entry in folder.iterdir() if entry.name.lower() == part.lower()]
        except (OSError, ValueError):
            matches = []
        folder = matches[0] if len(matches) == 1 else folder / part
    return folder
