"""OpenSees, which has no general surface pressure: consistent nodal forces on Path series."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.loads.faces.batches import BATCH
from blast2fe.loads.faces.histories import Histories, histories
from blast2fe.solvers.cards import Bytes, Int, Real, blocks
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.include.nodal import nodal_shares
from blast2fe.solvers.opensees.language import language_of, run_line


def curves(job: IncludeJob) -> Include:
    """A Python script, or a Tcl one if the output is named so."""
    loads = histories(job.loads.waves, len(job.skin), job.tolerance)
    language, line = language_of(job.output), run_line(job.output)
    include = Include(
        [f"Add after the model and any static steps, before the transient analysis, the line {line}"],
        len(loads.points),
        arrival_error=loads.arrival_error,
        notes=["Times count from the domain's time when this script runs. Forces keep their direction."],
    ).with_errors_of(job.loads, loads.scale_error)
    first = job.free_ids(set(), len(loads.points))
    if first + len(loads.points) >= 2**31:
        raise InputError("--first-id: OpenSees takes tags below 2147483648; choose a smaller one")
    points, width = np.concatenate(loads.points), len(str(len(loads.points)))
    numbers = np.arange(len(loads.points)).repeat([len(history) for history in loads.points])
    times = Real(job.options.units.from_si(points[:, 0], "time"), 17)
    bulk = {
        "series": blocks(Int(numbers, width), times, Real(points[:, 1], 11), separator=" "),
        "forces": _force_rows(job, loads, width),
    }
    include.files[job.output] = job.fill(
        f"opensees.{language}.j2", bulk, header=job.header("#", include), first_tag=first
    )
    return include


def _force_rows(job: IncludeJob, loads: Histories, width: int) -> Iterator[Bytes]:
    node_width = len(str(job.labels.nodes.max()))
    batches = [slice(start, start + BATCH) for start in range(0, len(loads.faces), BATCH)]
    # Later batches are summed while earlier ones are formatted.
    with ThreadPoolExecutor(1) as pool:
        for history, nodes, forces in pool.map(partial(_summed_forces, job, loads), batches):
            yield from blocks(Int(history, width), Int(nodes, node_width), Real(forces, 12), separator=" ")


def _summed_forces(job: IncludeJob, loads: Histories, batch: slice) -> tuple[Ints, Ints, Floats]:
    """One row for each history and node of a batch: the history, the node's id, and the force as written."""
    history, nodes, shares = _nodal_forces(job, loads, batch)
    # Sorting keys that end in their own place is several times quicker than an indirect sort.
    keys = (history - history.min()) * len(job.labels.nodes) + nodes
    keys, order = np.divmod(np.sort(keys * len(keys) + np.arange(len(keys))), len(keys))
    is_first = np.diff(keys, prepend=-1) > 0
    pairs, rows = np.empty_like(order), order[is_first]
    pairs[order] = np.cumsum(is_first) - 1
    forces = np.array([np.bincount(pairs, share) for share in shares], float).T
    # A flat six-node triangle gives its corners nothing, and rounding must not turn that into a number.
    forces[np.abs(forces) < 1e-12 * np.abs(forces).max()] = 0.0
    return history[rows], job.labels.nodes[nodes[rows]], job.options.units.from_si(forces, "force")


def _nodal_forces(job: IncludeJob, loads: Histories, batch: slice) -> tuple[Ints, Ints, Floats]:
    """For each node of each face in a batch: the face's history, the node, and (3, n) forces."""
    history, scale, found = loads.history[batch], loads.scale[batch], []
    for places, nodes, areas in nodal_shares(job.skin, job.loads.facets.points, loads.faces[batch]):
        forces = -scale[places, None] * areas.transpose(2, 0, 1)
        found.append((history[places].repeat(nodes.shape[1]), nodes.ravel(), forces.reshape(3, -1)))
    numbers, rows, shares = (np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True))
    return numbers, rows, shares
