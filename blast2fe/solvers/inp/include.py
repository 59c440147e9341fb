"""*AMPLITUDE and *DLOAD, for Abaqus and CalculiX. P pushes a shell along its normal, and Pn into a solid."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.loads.faces.batches import BATCH
from blast2fe.loads.faces.histories import Histories
from blast2fe.solvers.cards import Bytes, Int, Real, blocks, rows
from blast2fe.solvers.include.job import Content, Include, IncludeJob, split_rows
from blast2fe.solvers.inp.keywords import include_keyword
from blast2fe.text import ascii_line

PRESSURE_LABELS = ("P", "P1", "P2", "P3", "P4", "P5", "P6")  # by face number
# Rows are squeezed, so a blank that must stay stands as a byte that no name holds.
_BLANK = b"\x01"
_KEEP_BLANKS = bytes.maketrans(_BLANK, b" ")


def dload_include(job: IncludeJob, loads: Histories) -> Include:
    """An include for these histories, with no file yet."""
    include = Include(
        [f"Add inside the dynamic step, before *END STEP, the line {include_line(job, job.output)}"],
        len(loads.points),
        arrival_error=loads.arrival_error,
        notes=["Times are step times."],
    )
    if not job.skin.mesh.setup.steps:
        include.notes.append(
            "No steps were read. A *DLOAD can replace an earlier pressure on its face, so if the model has "
            "any, run apply on the deck that holds its steps."
        )
    return include.with_errors_of(job.loads, loads.scale_error)


def dload_file(
    job: IncludeJob,
    include: Include,
    loads: Histories,
    labels: Sequence[str],
    places: Ints,
    restated: Sequence[Mapping[str, str]] = (),
) -> Content:
    """The file's content. `places` has each loaded face's place in `labels`."""
    prefix = job.free_name()
    pressures = split_rows(_pressure_rows(job, loads, labels, places), np.bincount(loads.history).tolist())
    amplitudes = split_rows(_amplitude_rows(job, loads), [len(points) // 4 for points in loads.points])
    groups = (
        {"name": f"{prefix}{number}", "points": squeezed(points), "pressures": squeezed(lines)}
        for number, (points, lines) in enumerate(zip(amplitudes, pressures, strict=True), 1)
    )
    header = job.header("**", include)
    return job.fill("loads.inp.j2", {}, header=header, groups=groups, restated=restated, renew=include.renews)


def magnitudes(job: IncludeJob, faces: Ints, scale: Floats) -> Floats:
    """Pressures against the faces' normals, with the sign and unit of *DLOAD."""
    return np.where(job.skin.is_shell[faces], -scale, scale) / job.options.units.size("pressure")


def squeezed(text: bytes) -> str:
    """Fixed-width rows without their padding."""
    return text.translate(_KEEP_BLANKS, b" ").replace(b",", b", ").decode()


def include_line(job: IncludeJob, path: Path) -> str:
    """The line by which the user's deck includes a file."""
    return include_keyword(job.included_as(path))


def free_row(*fields: Int | Real) -> str:
    """One line of numbers parted by commas."""
    return squeezed(rows(*fields, separator=",").encode())


def _amplitude_rows(job: IncludeJob, loads: Histories) -> Iterator[Bytes]:
    # Four pairs a line: Abaqus wants no fewer, and CalculiX drops any more.
    points = np.concatenate(loads.points).reshape(-1, 8)
    points[:, ::2] /= job.options.units.time
    return blocks(
        *(Real(column, 10 if index % 2 else 17) for index, column in enumerate(points.T)), separator=","
    )


def _pressure_rows(job: IncludeJob, loads: Histories, labels: Sequence[str], places: Ints) -> Iterator[Bytes]:
    words = word_table([f",{label},".encode() for label in labels])
    for start in range(0, len(loads.faces), 8 * BATCH):
        batch = slice(start, start + 8 * BATCH)
        faces = loads.faces[batch]
        yield side_by_side(
            element_names(job, faces),
            words[places[batch]],
            np.concatenate(list(blocks(Real(magnitudes(job, faces, loads.scale[batch]), 12)))),
        )


def element_names(job: IncludeJob, faces: Ints) -> Bytes:
    """A padded row for each face, with its element's id after any instance name."""
    ids = np.concatenate(list(blocks(Int(job.labels.elements[job.skin.elements[faces]], 10))))[:, :-1]
    if not job.labels.qualified:
        return ids
    mesh = job.skin.mesh
    prefixes = word_table([_qualifier(mesh.instances[block.instance]) for block in mesh.blocks])
    return side_by_side(prefixes[job.skin.blocks_of(faces)], ids)


def _qualifier(instance: str) -> bytes:
    """An instance's name as it stands before an element's id.

    >>> squeezed(_qualifier("Wall-1") + _qualifier("my wall"))
    'Wall-1."my wall".'
    """
    if ascii_line(instance) != " ".join(instance.split()) or set(instance) & set('",') or instance[:1] == "*":
        raise UnsupportedError(f"the instance name {instance!r} cannot stand in a load; rename it in ASCII")
    name = f'"{instance}"' if " " in instance else instance
    return name.encode().replace(b" ", _BLANK) + b"." * bool(name)


def word_table(words: list[bytes]) -> Bytes:
    """A padded row for each word."""
    width = max(map(len, words))
    return np.array([list(word.rjust(width)) for word in words], np.uint8)


def side_by_side(*columns: Bytes) -> Bytes:
    """Padded rows joined from left to right. A single row repeats."""
    count = len(columns[0])
    return np.hstack([np.broadcast_to(column, (count, column.shape[1])) for column in columns])
