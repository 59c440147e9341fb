"""The difference between an include's loads and the computed ones, on every face or node."""

from collections.abc import Iterator

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import BATCH, cross, in_batches, lengths, pick
from blast2fe.loads.faces.loading import WaveLoad
from blast2fe.readers.skin import Skin
from blast2fe.solvers.audit import TOLERANCE
from blast2fe.solvers.include.applied import AppliedLoads
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.include.measures import MEASURES, Singles, add_rows, frequencies_for, measure_curves
from blast2fe.solvers.include.nodal import nodal_shares

# Rounding may change a time by this share of itself, but by no more than that share of its pulse's width.
TIME_DIGITS, _MOST_SHIFT = 1e-4, 0.06
_STEADY_DIGITS = 1e-7  # the rounding of a history that holds a steady pressure, as a share of that
# A face or node with next to no load is judged against this share of the largest load.
_FLOOR = 1e-7


class LoadBalance:
    """For each face or node: the measures of the file's load less the computed one, and their limits.

    It starts with the computed loads, and allows the errors that `include` declares, up to the tolerance.
    """

    def __init__(self, job: IncludeJob, include: Include, on_nodes: bool) -> None:
        self.job, self.include, self.on_nodes = job, include, on_nodes
        self.frequencies = frequencies_for(np.concatenate([wave.curves.widths for wave in job.loads.waves]))
        self.count = len(job.skin.mesh.points) if on_nodes else len(job.skin)
        self.totals = np.zeros((3 if on_nodes else 1, 5, self.count), np.float32)
        # The gross impulse, and at each frequency what the shifts of arrivals allow.
        self.limits = np.zeros((1, 3, self.count), np.float32)
        self.engine_momentum = np.sum([self._subtract_wave(wave) for wave in job.loads.waves], axis=0)

    @property
    def loaded(self) -> int:
        """How many faces or nodes have a computed load."""
        return int(np.count_nonzero(self.limits[0, 0]))

    def _subtract_wave(self, wave: WaveLoad) -> Floats:
        """Take one of the computed waves from the totals, and return its momentum."""
        job, shared, facets, carried = self.job, wave.curves, self.job.loads.facets, self.include.carried
        curves = measure_curves(zip(shared.times, shared.shapes, strict=True), self.frequencies)
        moduli = np.hypot(curves.values[1::2], curves.values[2::2])
        omegas = (2 * np.pi * self.frequencies[:, None]).astype(np.float32)
        shared_shift = np.minimum(self.include.arrival_error, 2 * max(job.tolerance, 1e-9) * shared.widths)
        pushes = np.zeros(len(facets))
        for start in range(0, len(wave.faces), BATCH):
            rows = slice(start, start + BATCH)
            faces, curve, scale = wave.faces[rows], shared.curve[rows], shared.scale[rows]
            values = curves.delayed(curve, shared.delay[rows], self.frequencies)
            values *= (wave.sides[rows] * scale).astype(np.float32)
            pushes[faces] = values[0]
            rounding = np.minimum(TIME_DIGITS * shared.delay[rows], _MOST_SHIFT * shared.widths[curve])
            shift = (shared_shift[curve] + rounding).astype(np.float32)
            limits = np.empty((3, len(faces)), np.float32)
            limits[0], limits[1:] = curves.gross[curve], moduli.take(curve, axis=1) * (omegas * shift)
            limits *= scale.astype(np.float32)
            if carried is not None:
                limits[0] += _STEADY_DIGITS / TOLERANCE * abs(carried[faces]) * curves.length[curve]
            self._subtract(faces, values, limits)
        return self._momentum(pushes)

    def add_read(self, read: AppliedLoads) -> tuple[Floats, Floats | None]:
        """Add the file's loads to the totals. Return their momentum, and any steady load on each target."""
        curves = measure_curves(((points[:, 0], points[:, 1]) for points in read.curves), self.frequencies)
        for start in range(0, len(read.targets), BATCH):
            rows = slice(start, start + BATCH)
            values = curves.delayed(read.curve[rows], read.delay[rows], self.frequencies)
            add_rows(self.totals, read.targets[rows], read.scales[:, rows], values)
        impulses, steady = curves.values[0].astype(float)[read.curve], None
        if curves.steady.any():
            sizes = np.linalg.norm(read.scales, axis=0) if self.on_nodes else read.scales[0]
            steady = np.bincount(read.targets, sizes * curves.steady[read.curve], self.count).astype(float)
        if self.on_nodes:
            return np.einsum("ij,j->i", read.scales, impulses), steady
        pushes = np.bincount(read.targets, read.scales[0] * impulses, self.count).astype(float, copy=False)
        return self._momentum(pushes), steady

    def differences(self) -> tuple[Singles, Bools, Bools]:
        """For each target: the impulse's relative error, whether it is too large, and whether another is."""
        floor = _FLOOR * self.limits[0, 0].max()
        allowed = TOLERANCE + min(self.include.errors.get("peak", 0.0), self.job.tolerance)

        def compared(rows: slice) -> tuple[Singles, Bools, Bools]:
            gross, shifts = self.limits[0, 0, rows] + floor, self.limits[0, 1:, rows]
            squares = np.square(self.totals[:, :, rows] / gross).sum(axis=0)
            impulse, *others = (np.sqrt(squares[measure].sum(axis=0)) for measure in MEASURES)
            # Written so that a NaN fails.
            alike = (np.array(others) <= allowed + (1 + allowed) * shifts / gross).all(axis=0)
            return np.nan_to_num(impulse, nan=1.0), ~(impulse <= allowed), ~alike

        errors, wrong_impulse, wrong_history = in_batches(self.count, compared)
        return errors, wrong_impulse, wrong_history

    def _subtract(self, faces: Ints, values: Singles, limits: Singles) -> None:
        if not self.on_nodes:
            ones = np.ones((1, len(faces)))
            add_rows(self.totals, faces, -ones, values)
            add_rows(self.limits, faces, ones, limits)
            return
        for places, nodes, areas in _node_areas(self.job.skin, self.job.loads.facets.points, faces):
            own_values, own_limits = values[:, places], limits[:, places]
            # A pressure pushes against the area vector, so adding takes it away.
            for node, area in zip(nodes, areas, strict=True):
                add_rows(self.totals, node, area, own_values)
                add_rows(self.limits, node, lengths(area.T)[None], own_limits)

    def _momentum(self, impulses: Floats) -> Floats:
        facets = self.job.loads.facets
        momentum: Floats = -np.einsum("i,ij->j", impulses * facets.areas, facets.normals)
        return momentum


def _node_areas(skin: Skin, points: Floats, faces: Ints) -> Iterator[tuple[Ints | slice, Ints, Floats]]:
    """For each kind of face: their places in `faces`, their (k, n) nodes and their (k, 3, n) area vectors."""
    if skin.midsides(faces[:0]) is not None:
        for places, nodes, areas in nodal_shares(skin, points, faces):
            yield places, nodes.T, areas.transpose(1, 2, 0)
        return
    # The integral over a bilinear face, in another form than the writers use, so that it checks theirs.
    nodes = skin.corners.take(faces, axis=0).T
    a, b, c, d = (pick(points, column) for column in nodes)
    along, across, twist = (b - a) + (c - d), (d - a) + (c - b), (a - b) + (c - d)
    mean, first, second = cross(along, across).T / 16, cross(along, twist).T / 48, cross(twist, across).T / 48
    yield (
        slice(None),
        nodes,
        np.array(
            [mean - first - second, mean + first - second, mean + first + second, mean - first + second]
        ),
    )
