"""Sets the loads that were read back from an include against the engine's, face by face or node by node."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import BATCH, in_batches
from blast2fe.loads.faces.fronts import Charge
from blast2fe.loads.faces.loading import WaveLoad
from blast2fe.readers.ids import IdIndex
from blast2fe.solvers.audit import TOLERANCE
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, NativeBlast, WrittenMesh
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.include.measures import MEASURES, Singles, add_rows, frequencies_for, measure_curves
from blast2fe.solvers.include.nodal import nodal_shares

# Rounding in the file: of a time, relatively, but by no more than a share of its pulse's width; of a steady
# pressure inside a history, relatively; and of a charge's position, in metres.
_TIME_DIGITS, _MOST_SHIFT, _STEADY_DIGITS, _PLACE_DIGITS = 1e-4, 0.06, 1e-7, 2e-6
# A face or node with next to no load is judged against this share of the largest load.
_FLOOR = 1e-7


@dataclass
class IncludeAudit:
    """How an include compares with the engine's loads. What was not measured is None."""

    failures: list[str] = field(default_factory=list)
    checked: int = 0
    checked_by: str = "face"  # or "node"
    engine_momentum: Floats | None = None  # N s, net of both phases
    read_momentum: Floats | None = None
    worst_error: float | None = None  # in a net impulse, over the gross one of that face or node

    def to_dict(self) -> dict[str, Any]:
        return {"passed": not self.failures, **vars(self)}


def include_mesh(job: IncludeJob) -> IncludeMesh:
    """What a read-back is given: the mesh and which faces are loaded, but none of the loads."""
    faces = np.concatenate([wave.faces for wave in job.loads.waves])
    return IncludeMesh(job.skin, job.labels, job.options.units, faces)


def audit_loads(job: IncludeJob, include: Include, read: AppliedLoads) -> IncludeAudit:
    """Compare the histories, allowing the errors that `include` declares, up to the job's tolerance."""
    sums = _Sums(job, include, read.on_nodes)
    engine_momentum = np.sum([sums.subtract_wave(wave) for wave in job.loads.waves], axis=0)
    read_momentum, steady = sums.add_read(read)
    errors, wrong_impulse, wrong_history = sums.differences()
    checked, name = int(np.count_nonzero(sums.limits[0, 0])), "node" if read.on_nodes else "face"
    found = IncludeAudit([], checked, name, engine_momentum, read_momentum, float(errors.max()))

    def report(wrong: Bools, what: str, detail: str = "") -> None:
        if count := np.count_nonzero(wrong):
            example = _described(job, int(np.argmax(np.where(wrong, errors, -1))), read.on_nodes)
            found.failures.append(f"{what} on {count:,} of {checked:,} {name}s, such as {example}{detail}")

    worst = errors.max(where=wrong_impulse, initial=0)
    report(wrong_impulse, "the impulse differs from the engine's", f", which is off by {worst:.2%}")
    report(wrong_history & ~wrong_impulse, "the arrival or the shape of the load differs from the engine's")
    if steady is not None or include.carried is not None:
        meant, said = (0.0 if each is None else each for each in (include.carried, steady))
        report(~np.isclose(said, meant, TOLERANCE, 0), "the steady load is not the deck's own")
    found.failures += _kept_failures(include, read)
    return found


def audit_native(
    job: IncludeJob, charges: Sequence[Charge], negative_phase: bool, read: Sequence[NativeBlast]
) -> IncludeAudit:
    """Compare the charges, the unit factors, and the sides of faces that each charge loads."""
    found = IncludeAudit(checked=len(np.unique(include_mesh(job).faces)))
    left = [blast for blast in read if len(blast.loaded.faces)]
    for faces, sides, source in job.loads.by_source():
        name = f"charge {source + 1}"
        blast = next((blast for blast in left if _same_charge(blast.charge, charges[source])), None)
        if blast is None:
            found.failures.append(f"no blast has the mass, position, time and burst of {name}")
            continue
        left.remove(blast)
        if blast.negative_phase != negative_phase:
            found.failures.append(f"{name} has its negative phase turned {'off' if negative_phase else 'on'}")
        for kind, size in blast.unit_sizes.items():
            if not math.isclose(size, job.options.units.size(kind), rel_tol=TOLERANCE):
                found.failures.append(f"{name} has the wrong factor for the unit of {kind}")
        covered = np.zeros(2 * len(job.skin))
        covered[2 * faces + (sides > 0)] = -1
        np.add.at(covered, 2 * blast.loaded.faces + (blast.loaded.sides > 0), blast.loaded.shares)
        if len(wrong := np.unique(np.flatnonzero(abs(covered) > TOLERANCE) // 2)):
            found.failures.append(
                f"{name} misses, repeats or loads the wrong side of {len(wrong):,} faces, such as "
                f"{_described(job, wrong[0], False)}"
            )
    if left and not found.failures:
        found.failures.append("the file has a blast that was not asked for")
    return found


def mesh_failures(labels: Labels, read: WrittenMesh) -> list[str]:
    """Whether a flat copy of the mesh has every node and element under the id that the loads use."""
    mesh, failures = labels.mesh, []
    rows = IdIndex(read.node_ids).find(labels.nodes)
    if (
        len(rows) != len(read.node_ids)
        or rows.min() < 0
        or not np.allclose(read.points[rows], mesh.points, 1e-11, 0)
    ):
        failures.append("the flat mesh's nodes are not the model's")
    alike = sum(map(len, read.elements)) == mesh.element_count
    tables = {
        width: np.concatenate([table for table in read.elements if table.shape[1] == width])
        for width in {table.shape[1] for table in read.elements}
    }
    indices = {width: IdIndex(table[:, 0]) for width, table in tables.items()}
    for block, start in zip(mesh.blocks, mesh.block_starts[:-1], strict=True):
        width = block.nodes.shape[1] + 1
        if alike := alike and width in tables:
            rows = indices[width].find(labels.elements[start : start + len(block)])
            alike = bool((rows >= 0).all() and (tables[width][rows, 1:] == labels.nodes[block.nodes]).all())
    return failures if alike else [*failures, "the flat mesh's elements are not the model's"]


class _Sums:
    """For each face or node: the measures of the file's load less the engine's, and what they may be."""

    def __init__(self, job: IncludeJob, include: Include, on_nodes: bool) -> None:
        self.job, self.include, self.on_nodes = job, include, on_nodes
        self.frequencies = frequencies_for(np.concatenate([wave.curves.widths for wave in job.loads.waves]))
        self.count = len(job.skin.mesh.points) if on_nodes else len(job.skin)
        self.totals = np.zeros((3 if on_nodes else 1, 5, self.count), np.float32)
        # The gross impulse, and at each frequency what the shifts of arrivals allow.
        self.limits = np.zeros((1, 3, self.count), np.float32)

    def subtract_wave(self, wave: WaveLoad) -> Floats:
        """Take one of the engine's waves from the totals, and return its momentum."""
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
            rounding = np.minimum(_TIME_DIGITS * shared.delay[rows], _MOST_SHIFT * shared.widths[curve])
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
            steady = np.bincount(read.targets, sizes * curves.steady[read.curve], self.count)
        if self.on_nodes:
            return np.einsum("ij,j->i", read.scales, impulses), steady
        return self._momentum(np.bincount(read.targets, read.scales[0] * impulses, self.count)), steady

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
        for places, nodes, areas in nodal_shares(self.job.skin, self.job.loads.facets.points, faces):
            own_values, own_limits = values.take(places, axis=1), limits.take(places, axis=1)
            # A pressure pushes against the area vector, so adding takes it away.
            for node, area in zip(nodes.T, areas.transpose(1, 2, 0).copy(), strict=True):
                add_rows(self.totals, node, area, own_values)
                add_rows(self.limits, node, np.sqrt(np.square(area).sum(axis=0))[None], own_limits)

    def _momentum(self, impulses: Floats) -> Floats:
        facets = self.job.loads.facets
        momentum: Floats = -np.einsum("i,ij->j", impulses * facets.areas, facets.normals)
        return momentum


def _kept_failures(include: Include, read: AppliedLoads) -> list[str]:
    meant, said = sorted(include.restated), sorted(read.restated)
    alike = len(meant) == len(said) and all(
        one._replace(value=0) == other._replace(value=0)
        and math.isclose(one.value, other.value, rel_tol=TOLERANCE)
        for one, other in zip(meant, said, strict=True)
    )
    failures = [] if alike else ["the pressures beside the blast's are not the deck's own"]
    if read.renews != include.renews:
        failures.append(f"the file {'removes' if read.renews else 'keeps'} the pressures of earlier steps")
    return failures


def _same_charge(read: Charge, meant: Charge) -> bool:
    return (
        read.burst == meant.burst
        and math.isclose(read.mass, meant.mass, rel_tol=TOLERANCE)
        and math.isclose(read.delay, meant.delay, rel_tol=_TIME_DIGITS, abs_tol=1e-8)
        and np.allclose(read.at, meant.at, 1e-13, _PLACE_DIGITS)
    )


def _described(job: IncludeJob, target: int, is_node: bool) -> str:
    if is_node:
        return f"node {job.labels.nodes[target]}"
    number = job.face_numbers(np.array([target]))[0]
    return f"{f'face {number} of ' if number else ''}element {job.labels.elements[job.skin.elements[target]]}"
