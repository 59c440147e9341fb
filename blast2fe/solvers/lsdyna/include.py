"""LS-DYNA: *LOAD_SEGMENT rows, which push against the segment's right-hand normal."""

from collections.abc import Iterator, Sequence

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import UnsupportedError
from blast2fe.loads.faces.batches import BATCH
from blast2fe.loads.faces.fronts import Charge
from blast2fe.loads.faces.loading import WaveLoad
from blast2fe.notices import Notice
from blast2fe.solvers.cards import Bytes, Int, Real, blocks, real, rows
from blast2fe.solvers.include.job import Include, IncludeJob, split_rows
from blast2fe.solvers.lsdyna.keywords import BURSTS, include_instruction
from blast2fe.units import FOOT, POUND, PSI

# Quadratic faces as linear segments through their midside nodes: corners are 0 to 3, midsides 4 to 7.
_QUADRILATERAL_PIECES = ((0, 4, 7, 7), (1, 5, 4, 4), (2, 6, 5, 5), (3, 7, 6, 6), (4, 5, 6, 7))
_TRIANGLE_PIECES = ((0, 4, 7, 7), (1, 5, 4, 4), (2, 7, 5, 5), (4, 5, 7, 7))
# *LOAD_SEGMENT finds a quadrilateral's midside nodes from its corners (R16 manual, remark 5).
_CORNERS = ((0, 1, 2, 3),)
_PLACE_ERROR = 1e-6  # metres by which ten columns may move a charge


def curves(job: IncludeJob) -> Include:
    """Shared curves, and a row for each wave on each face with its own scale and arrival."""
    waves = job.loads.waves
    counts = [len(wave.curves.times) for wave in waves]
    first = job.free_ids(job.skin.mesh.used_ids.curves, sum(counts))
    include = Include([_instruction(job)], sum(counts)).with_errors_of(job.loads)
    if job.skin.midsides(np.arange(0)) is not None:
        include.notes.append("LS-DYNA spreads the load of a quadratic face over its midside nodes.")
    # Of an arrival time's nine columns, one may go to the point and two more to an exponent.
    late = any(1e-6 * wave.curves.delay.max() > 0.01 * wave.curves.widths.min() for wave in waves)
    width = _width(job, first + sum(counts), late)
    starts = (first + np.cumsum([0, *counts[:-1]])).tolist()
    segments = (
        block
        for wave, start in zip(waves, starts, strict=True)
        for block in _load_rows(job, wave, start, width)
    )
    include.files[job.output] = job.fill(
        "lsdyna.k.j2",
        {"segments": segments},
        header=job.header("$", include),
        curves=enumerate((points for wave in waves for points in _curve_points(job, wave)), first),
        width=width,
    )
    return include


def native(job: IncludeJob, charges: Sequence[Charge], negative_phase: bool) -> Include:
    """*LOAD_BLAST_ENHANCED on the same faces. Its segments' normals point at the air, too."""
    if any(charge.burst not in BURSTS for charge in charges):
        raise UnsupportedError("--native covers surface and free-air bursts; leave it out for an air burst")
    units, first = job.options.units, job.free_ids(job.skin.mesh.used_ids.blasts, len(charges))
    places = np.ravel([charge.at for charge in charges]) / units.length
    moved = max(abs(float(real(place, 10)) - place) for place in places) * units.length
    width, include = _width(job, first + len(charges), moved > _PLACE_ERROR), Include([_instruction(job)])
    text = "OpenRadioss's open reader drops *LOAD_BLAST_ENHANCED with no message, and so applies no load."
    include.warnings.append(Notice("native-needs-lsdyna", text))
    # UNIT = 5: pounds, feet, milliseconds and psi in one unit of the deck.
    factors = Real(
        [[units.mass / POUND, units.length / FOOT, units.time / 1e-3, units.size("pressure") / PSI]], width
    )
    blasts = []
    for number, charge in enumerate(charges, first):
        burst = Real(
            [[charge.mass / units.mass, *charge.at / units.length, charge.delay / units.time]], width
        )
        blasts.append(
            {
                "charge": rows(Int(number, width), burst, Int([[5, BURSTS[charge.burst]]], width)),
                "factors": rows(
                    factors, Int(0, width), Real(1e20, width), Int(int(not negative_phase), width)
                ),
            }
        )
    segments = (
        block
        for wave in job.loads.waves
        for block in blocks(
            Int(first + wave.source, width),
            Int(_segments(job, wave.faces, wave.sides, _QUADRILATERAL_PIECES)[1], width),
        )
    )
    include.files[job.output] = job.fill(
        "lsdyna_native.k.j2",
        {"segments": segments},
        header=job.header("$", include),
        blasts=blasts,
        width=width,
    )
    return include


def _instruction(job: IncludeJob) -> str:
    return include_instruction(job.included_as(job.output))


def _width(job: IncludeJob, last_id: int, long_numbers: bool) -> int:
    long = (
        long_numbers or job.skin.mesh.field_format == "long" or max(job.labels.nodes.max(), last_id) >= 10**10
    )
    return 20 if long else 10


def _curve_points(job: IncludeJob, wave: WaveLoad) -> Iterator[str]:
    times, shapes = job.options.units.from_si(wave.curves.times, "time"), wave.curves.shapes
    points = blocks(" " * 8, Real(times.ravel(), 12), " " * 8, Real(shapes.ravel(), 12))
    return map(bytes.decode, split_rows(points, [times.shape[1]] * len(times)))


def _load_rows(job: IncludeJob, wave: WaveLoad, first_curve: int, width: int) -> Iterator[Bytes]:
    units, shared = job.options.units, wave.curves
    for start in range(0, len(wave.faces), 8 * BATCH):
        batch = slice(start, start + 8 * BATCH)
        owners, nodes = _segments(job, wave.faces[batch], wave.sides[batch], _CORNERS)
        yield from blocks(
            Int(first_curve + shared.curve[batch][owners], width),
            " ",
            Real(units.from_si(shared.scale[batch][owners], "pressure"), width - 1),
            " ",
            Real(units.from_si(shared.delay[batch][owners], "time"), width - 1),
            Int(nodes, width),
        )


def _segments(
    job: IncludeJob, faces: Ints, sides: Ints, quadrilateral: Sequence[Sequence[int]]
) -> tuple[Ints | slice, Ints]:
    """Which face each segment belongs to, and its node ids, wound so that its normal points at the air.

    `quadrilateral` holds the pieces in which an eight-node face is written.
    """
    nodes, midsides = job.skin.corners.take(faces, axis=0), job.skin.midsides(faces)
    owners: Ints | slice = slice(None)
    if midsides is not None:
        linear, triangle = midsides[:, 0] < 0, nodes[:, 2] == nodes[:, 3]
        every = np.hstack([nodes, midsides])
        kinds = (
            (linear, _CORNERS),
            (~linear & triangle, _TRIANGLE_PIECES),
            (~linear & ~triangle, quadrilateral),
        )
        owners = np.concatenate([np.flatnonzero(kind).repeat(len(pieces)) for kind, pieces in kinds])
        nodes = np.concatenate([every[kind][:, np.ravel(pieces)].reshape(-1, 4) for kind, pieces in kinds])
    turned = np.flatnonzero(sides[owners] < 0)
    # Swapping both pairs reverses a quadrilateral, and leaves a triangle's repeated node last.
    nodes[turned] = nodes[turned][:, [1, 0, 3, 2]]
    return owners, job.labels.nodes.take(nodes)
