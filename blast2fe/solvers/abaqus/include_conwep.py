"""Abaqus's own blast load, CONWEP, on a user's mesh."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from blast2fe.errors import UnsupportedError
from blast2fe.loads.faces.fronts import Charge
from blast2fe.solvers.abaqus.include_preloads import step_notice
from blast2fe.solvers.cards import Int, Real
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.inp.include import (
    element_names,
    free_row,
    include_line,
    side_by_side,
    squeezed,
    word_table,
)

_BLAST_TYPES = {"surface": "SURFACE BLAST", "free-air": "AIR BLAST"}


def native(job: IncludeJob, charges: Sequence[Charge]) -> Include:
    """CONWEP on the same faces. Its cards stand at three levels of a deck, so they take three files."""
    if any(charge.burst not in _BLAST_TYPES for charge in charges):
        raise UnsupportedError(
            "CONWEP has surface and free-air bursts only; leave --native out for an air burst"
        )
    surfaces, properties = conwep_files(job.output)
    place = "before *END ASSEMBLY" if job.labels.qualified else "after the elements"
    include = Include(
        [
            f"Add {place} the line {include_line(job, surfaces)}",
            f"Add before the first *STEP the line {include_line(job, properties)}",
            f"Add inside the *DYNAMIC, EXPLICIT step the line {include_line(job, job.output)}",
        ],
        notes=["CONWEP counts its detonation times in total time, not step time."],
    )
    setup = job.skin.mesh.setup
    earlier = setup.steps[: setup.blast_step] if job.labels.own_deck else []
    start = sum(step.period for step in earlier if step.general)
    if start:
        include.notes.append(f"They include the {start:.12g} units of time that the earlier steps take.")
    if earlier and len(setup.possible_blast_steps) > 2:
        include.warnings.append(step_notice(job, "the charges would go off at the wrong time"))
    units, prefix = job.options.units, job.free_name()
    first = job.free_ids(set(job.labels.nodes.tolist()), len(charges))
    blasts = []
    for wave in job.loads.by_source():
        charge = charges[wave.source]
        numbers = job.face_numbers(wave.faces)
        names = [b",SPOS", *(b",S%d" % number for number in range(1, 7)), b",SNEG"]
        labels = word_table(names)[np.where(wave.sides < 0, -1, numbers)]
        faces = side_by_side(element_names(job, wave.faces), labels, word_table([b"\n"]))
        blasts.append(
            {
                "name": f"{prefix}{wave.source + 1}",
                "type": _BLAST_TYPES[charge.burst],
                "node": free_row(Int(first + wave.source, 9), Real([charge.at / units.length], 19)),
                "mass": free_row(Real([[charge.mass / units.mass, units.mass]], 16)),
                "factors": free_row(Real([[units.length, units.time, units.size("pressure")]], 16)),
                "detonation": free_row(Real(start + charge.delay / units.time, 16)),
                "faces": squeezed(faces.tobytes()),
            }
        )
    for path, part in ((surfaces, "surfaces"), (properties, "charges"), (job.output, "step")):
        header = job.header("**", include)
        include.files[path] = job.fill("conwep.inp.j2", {}, header=header, part=part, blasts=blasts)
    return include


def conwep_files(output: Path) -> tuple[Path, Path]:
    """The files that go with the step's: the surfaces and source nodes, and the charges."""
    return output.with_name(f"{output.stem}-surfaces.inp"), output.with_name(f"{output.stem}-charges.inp")
