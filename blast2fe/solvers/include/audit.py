"""Sets the loads read back from an include against the computed ones, face by face or node by node."""

import math
from collections.abc import Sequence

import numpy as np

from blast2fe.arrays import Bools
from blast2fe.loads.faces.fronts import Charge
from blast2fe.readers.ids import IdIndex
from blast2fe.solvers.audit import TOLERANCE
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, NativeBlast, WrittenMesh
from blast2fe.solvers.include.balance import TIME_DIGITS, LoadBalance
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.include.verdict import IncludeAudit as IncludeAudit

_PLACE_DIGITS = 2e-6  # metres by which rounding may move a charge


def include_mesh(job: IncludeJob) -> IncludeMesh:
    """What a read-back is given: the mesh and which faces are loaded, but none of the loads."""
    faces = np.concatenate([wave.faces for wave in job.loads.waves])
    return IncludeMesh(job.skin, job.labels, job.options.units, faces)


def audit_loads(balance: LoadBalance, read: AppliedLoads) -> IncludeAudit:
    """Compare the histories that were read with the computed ones, which `balance` holds."""
    job, include = balance.job, balance.include
    if balance.on_nodes != read.on_nodes:
        balance = LoadBalance(job, include, read.on_nodes)
    read_momentum, steady = balance.add_read(read)
    errors, wrong_impulse, wrong_history = balance.differences()
    checked, name = balance.loaded, "node" if read.on_nodes else "face"
    found = IncludeAudit([], checked, name, balance.engine_momentum, read_momentum, float(errors.max()))

    def report(wrong: Bools, what: str, detail: str = "") -> None:
        if count := np.count_nonzero(wrong):
            example = _described(job, int(np.argmax(np.where(wrong, errors, -1))), read.on_nodes)
            found.failures.append(f"{what} on {count:,} of {checked:,} {name}s, such as {example}{detail}")

    worst = errors.max(where=wrong_impulse, initial=0)
    report(wrong_impulse, "the impulse differs from the computed one", f", which is off by {worst:.2%}")
    report(
        wrong_history & ~wrong_impulse, "the arrival or the shape of the load differs from the computed one"
    )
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
        and math.isclose(read.delay, meant.delay, rel_tol=TIME_DIGITS, abs_tol=1e-8)
        and np.allclose(read.at, meant.at, 1e-13, _PLACE_DIGITS)
    )


def _described(job: IncludeJob, target: int, is_node: bool) -> str:
    if is_node:
        return f"node {job.labels.nodes[target]}"
    number = job.face_numbers(np.array([target]))[0]
    return f"{f'face {number} of ' if number else ''}element {job.labels.elements[job.skin.elements[target]]}"
