"""What every include writer is given, and what it gives back."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from blast2fe.errors import InputError
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.notices import Notice
from blast2fe.readers.skin import Skin
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.labels import Labels

# A file's content in pieces, made while it is written: bytes, or arrays of them.
Content: TypeAlias = Iterable[Any]

# New ids start far above those of most models, in case the file that was read is only a part of one.
FIRST_ID = 9_000_001


@dataclass(frozen=True, eq=False)
class IncludeJob:
    skin: Skin
    loads: FaceLoads
    labels: Labels
    options: DeckOptions
    output: Path
    tolerance: float
    first_id: int | None = None

    def header(self, prefix: str, include: "Include") -> str:
        errors = ", ".join(f"{name.replace('_', ' ')} {error:.3%}" for name, error in include.errors.items())
        notes = list(include.notes)
        notes += [f"Sharing curves changes no face's pulse by more than: {errors}."] * bool(errors)
        if include.arrival_error:
            notes.append(
                f"Sharing curves moves no arrival by more than {include.arrival_error * 1e3:.3g} ms."
            )
        return self.options.header(prefix, notes, include.warnings)

    def fill(self, template: str, bulk: Mapping[str, Content], **context: Any) -> Iterator[Any]:
        """Render a template, and stream each of `bulk` in where the template names it."""
        marks = {name: f"\0{name}\0" for name in bulk}
        pieces = self.options.render(f"include/{template}", **marks, **context).split("\0")
        for index, piece in enumerate(pieces):
            yield from bulk[piece] if index % 2 else [piece.encode()]

    def included_as(self, path: Path) -> str:
        """The name by which the user's deck finds a file. Any other deck is taken to lie beside the file."""
        if self.labels.own_deck and not self.labels.flat:
            # On Windows there is no relative path to another drive.
            with suppress(ValueError):
                return Path(
                    os.path.relpath(path.resolve(), self.skin.mesh.files[0].parent.resolve())
                ).as_posix()
            return path.resolve().as_posix()
        return path.name

    def free_ids(self, taken: set[int], needed: int) -> int:
        """The first of `needed` consecutive ids that the model does not use."""
        first = self.first_id or FIRST_ID
        for used in sorted(taken):
            if first <= used < first + needed:
                if self.first_id:
                    raise InputError(
                        f"--first-id: {needed:,} ids from {first} are needed, and the model uses {used}; "
                        "choose another or leave the option out"
                    )
                first = used + 1
        return first

    def free_name(self) -> str:
        """A prefix that no name in the model starts with."""
        names = self.skin.mesh.taken.names
        prefixes = (f"BLAST{number or ''}_" for number in count(self.first_id or 0))
        return next(prefix for prefix in prefixes if not any(name.startswith(prefix) for name in names))


@dataclass
class Include:
    """The files to write, and what to tell the user about them."""

    instructions: list[str]
    curves: int = 0
    errors: dict[str, float] = field(default_factory=dict)
    arrival_error: float = 0.0
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    files: dict[Path, Content] = field(default_factory=dict)

    def with_errors_of(self, loads: FaceLoads, scale_error: float = 0.0) -> "Include":
        """`scale_error` is that of a wave's weight in a sum, which adds to all but the duration's."""
        errors = {}
        for name in loads.waves[0].curves.errors:
            error = max(wave.curves.errors[name] for wave in loads.waves)
            errors[name] = error if name == "duration" else error + scale_error * (1 + error)
        return replace(self, errors=errors)


def split_rows(rows: Iterable[np.ndarray], counts: Iterable[int]) -> Iterator[bytes]:
    """The blocks of `cards.blocks`, cut into texts of so many rows each."""
    source, block = iter(rows), np.zeros((0, 0), np.uint8)
    for wanted in counts:
        pieces = []
        while wanted:
            block = block if len(block) else next(source)
            piece, block = block[:wanted], block[wanted:]
            pieces.append(piece.tobytes())
            wanted -= len(piece)
        yield b"".join(pieces)
