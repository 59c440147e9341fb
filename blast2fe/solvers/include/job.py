"""What every include writer is given, and what it gives back."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.notices import Notice
from blast2fe.readers.skin import Skin
from blast2fe.solvers.cards import Bytes
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.applied import RestatedPressure
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.load_cards import included_as
from blast2fe.solvers.new_ids import free_ids, free_prefix

# A file's content in pieces, which may be made while it is written.
Content: TypeAlias = Iterable[bytes | Bytes]


class LoadedFace(NamedTuple):
    """One wave's pressure on one side of a face, from `IncludeJob.faces`.

    Attributes
    ----------
    element : int
        The element's id.
    number : int
        The n of Abaqus's Pn on a solid. On a shell, 0 for the side that its normal points to, or else -1.
    nodes : tuple of int
        Four corner ids, whose right-hand normal points at the air. A triangle repeats its third.
    curve : Curve
        The pressure that pushes on that side, in Pa against s. Its times rise strictly.
    """

    element: int
    number: int
    nodes: tuple[int, ...]
    curve: Curve


@dataclass(frozen=True, eq=False)
class IncludeJob:
    """What `Solver.write_include` is given: the loads on a user's mesh, and how to write them.

    `faces` gives the loads one by one, which is all that a simple writer needs. Loads are in SI, and the
    file must be in `options.units`. docs/apply.md has a whole writer with its read-back.

    Attributes
    ----------
    skin : Skin
        The faces, and the user's `mesh`.
    loads : FaceLoads
        The same loads as arrays, for speed. Each of its `waves` puts `curves.scale[i]` (Pa) times row
        `curves.curve[i]` of `curves.times` (s) and `curves.shapes`, `curves.delay[i]` (s) later, on the
        skin's face `faces[i]`. `sides[i]` is 1 for the side that its normal points to, and -1 for the other.
    labels : Labels
        `nodes` and `elements` hold the id to write for each row of the mesh.
    options : DeckOptions
        The file's `units`, its header and the user's templates.
    output : Path
        The include file. Name it in `Include.files`; do not write it yourself.
    tolerance : float
        The relative error that sharing curves may cause on a face.
    first_id : int or None
        The user's `--first-id`, which `free_ids` obeys.
    """

    skin: Skin
    loads: FaceLoads
    labels: Labels
    options: DeckOptions
    output: Path
    tolerance: float
    first_id: int | None = None

    def faces(self) -> Iterator[LoadedFace]:
        """Every pressure to apply. A face comes once for each wave and side, and its pressures add."""
        for faces, sides, shared, _ in self.loads.waves:
            corners = self.labels.nodes[self.skin.corners[faces]]
            corners[sides < 0] = corners[sides < 0][:, [1, 0, 3, 2]]
            numbers = np.where(sides < 0, -1, self.face_numbers(faces)).tolist()
            for row, element in enumerate(self.labels.elements[self.skin.elements[faces]].tolist()):
                yield LoadedFace(element, numbers[row], tuple(corners[row].tolist()), shared.on_face(row))

    def face_numbers(self, faces: Ints) -> Ints:
        """The number of each of the skin's `faces` on its solid, or 0 for a shell."""
        return self.skin.written_numbers(faces) if self.labels.as_written else self.skin.numbers[faces]

    def header(self, prefix: str, include: "Include") -> str:
        """The comments that must open each file: the inputs, and the notes and notices of `include`.

        Each line starts with `prefix`, and the last has no line end. `apply` replaces no file without them.
        """
        errors = ", ".join(f"{name.replace('_', ' ')} {error:.3%}" for name, error in include.errors.items())
        notes = list(include.notes)
        notes += [f"Sharing curves changes no face's pulse by more than: {errors}."] * bool(errors)
        if include.arrival_error:
            notes.append(
                f"Sharing curves moves no arrival by more than {include.arrival_error * 1e3:.3g} ms."
            )
        return self.options.header(prefix, notes, include.warnings)

    def fill(self, template: str, bulk: Mapping[str, Content], **context: object) -> Iterator[bytes | Bytes]:
        """Render a `template` of templates/include/ with `context`, streaming in each of `bulk` by name."""
        marks = {name: f"\0{name}\0" for name in bulk}
        pieces = self.options.render(f"include/{template}", **marks, **context).split("\0")
        for index, piece in enumerate(pieces):
            yield from bulk[piece] if index % 2 else [piece.encode()]

    def included_as(self, path: Path) -> str:
        """The name by which the user's deck finds `path`. Any other deck is taken to lie beside the file."""
        return included_as(path, self.skin.mesh.files[0] if self.labels.as_written else None)

    def free_ids(self, used: set[int], needed: int) -> int:
        """The first of `needed` consecutive ids that are not among those `used`."""
        return free_ids(used, needed, self.first_id)

    def free_name(self) -> str:
        """A prefix that no name in the model starts with."""
        return free_prefix(self.skin.mesh.used_ids.names, self.first_id)


@dataclass
class Include:
    """What `Solver.write_include` returns: the files to write, and what to tell the user about them.

    `apply` writes the files, ends each in a checksum, and keeps them only if they pass the audit.
    docs/apply.md has a whole writer.

    Parameters
    ----------
    instructions : list of str
        What the user must add to their model, a sentence each.
    curves : int
        How many curves or histories the files hold.
    errors : dict
        The greatest relative error from sharing curves, by quantity. By default, those of the job's loads.
    arrival_error : float
        The most by which the writer moves an arrival to share a curve, s.
    notes : list of str
        Lines for the header.
    warnings : list of Notice
        One for each approximation.
    files : dict
        For each path, the job's `output` among them, an iterable of `bytes` that ends in a line end.
    carried : array, optional
        A constant pressure that the writer added to each face's history, Pa, with one value for each face of
        the skin. It keeps a preload from an earlier step acting where the blast would replace it. The audit
        then expects that pressure on top of the blast.
    restated : list
        Preloads that the writer copied from the user's deck as load lines of their own, because they follow
        an amplitude and so are not constant. Each has a `target`, `label`, `value` and `amplitude`. The audit
        expects to read back just these.
    renews : bool
        True if the files cancel the pressures of earlier steps, as `*DLOAD, OP=NEW` does. The audit fails if
        the read-back finds otherwise. Like the two above, it is only for a solver whose decks have steps.
    """

    instructions: list[str]
    curves: int = 0
    errors: dict[str, float] = field(default_factory=dict)
    arrival_error: float = 0.0
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    files: dict[Path, Content] = field(default_factory=dict)
    carried: Floats | None = None
    restated: list[RestatedPressure] = field(default_factory=list)
    renews: bool = False

    def with_errors_of(self, loads: FaceLoads, scale_error: float = 0.0) -> "Include":
        """A copy with the errors of `loads`. `scale_error` is that of a wave's weight in a sum of waves."""
        errors = {}
        for name in loads.waves[0].curves.errors:
            error = max(wave.curves.errors[name] for wave in loads.waves)
            errors[name] = error if name == "duration" else error + scale_error * (1 + error)
        return replace(self, errors=errors)


def split_rows(rows: Iterable[Bytes], counts: Iterable[int]) -> Iterator[bytes]:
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
