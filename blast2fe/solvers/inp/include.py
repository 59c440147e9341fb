"""Abaqus and CalculiX: *AMPLITUDE and *DLOAD. P on a shell pushes along its normal, and Pn into a solid."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.loads.faces.batches import BATCH
from blast2fe.loads.faces.fronts import Charge
from blast2fe.loads.faces.histories import Histories, histories
from blast2fe.readers.usermesh import Pressure
from blast2fe.solvers.cards import Bytes, Int, Real, blocks, rows
from blast2fe.solvers.include.job import Include, IncludeJob, split_rows
from blast2fe.solvers.inp.preloads import Kept, kept_pressures, step_notice, with_held
from blast2fe.text import ascii_line

_BLAST_TYPES = {"surface": "SURFACE BLAST", "free-air": "AIR BLAST"}
# Rows are squeezed, so a blank that must stay stands as a byte that no name holds.
_BLANK = b"\x01"
_KEEP_BLANKS = bytes.maketrans(_BLANK, b" ")


def curves(job: IncludeJob, as_written: bool) -> Include:
    """`as_written` numbers a solid's faces as the user's own deck does, and not as the flat mesh does."""
    loads = histories(job.loads.waves, len(job.skin), job.tolerance)
    kept = kept_pressures(job, loads.faces)
    if kept.held.any():
        loads = with_held(loads, kept.held[loads.faces] / _magnitudes(job, loads.faces, loads.scale))
    include = Include(
        [f"Add inside the dynamic step, before *END STEP, the line {_line(job, job.output)}"],
        len(loads.points),
        arrival_error=loads.arrival_error,
        notes=["Times are step times.", *kept.notes],
        warnings=kept.warnings,
    ).with_errors_of(job.loads, loads.scale_error)
    prefix = job.free_name()
    pressures = split_rows(_pressure_rows(job, loads, kept, as_written), np.bincount(loads.history).tolist())
    amplitudes = split_rows(_amplitude_rows(job, loads), [len(points) // 4 for points in loads.points])
    groups = (
        {"name": f"{prefix}{number}", "points": squeezed(points), "pressures": squeezed(lines)}
        for number, (points, lines) in enumerate(zip(amplitudes, pressures, strict=True), 1)
    )
    restated = [
        {"name": _quoted(name), "pressures": "".join(map(_restated_row, given))}
        for name, given in kept.restated.items()
    ]
    include.files[job.output] = job.fill(
        "loads.inp.j2",
        {},
        header=job.header("**", include),
        groups=groups,
        restated=restated,
        renew=kept.renew,
    )
    return include


def native(job: IncludeJob, charges: Sequence[Charge], as_written: bool) -> Include:
    """CONWEP on the same faces. Its cards stand at three levels of a deck, so they take three files."""
    if any(charge.burst not in _BLAST_TYPES for charge in charges):
        raise UnsupportedError(
            "CONWEP has surface and free-air bursts only; leave --native out for an air burst"
        )
    surfaces, properties = conwep_files(job.output)
    place = "before *END ASSEMBLY" if job.labels.qualified else "after the elements"
    include = Include(
        [
            f"Add {place} the line {_line(job, surfaces)}",
            f"Add before the first *STEP the line {_line(job, properties)}",
            f"Add inside the *DYNAMIC, EXPLICIT step the line {_line(job, job.output)}",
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
        numbers = _face_numbers(job, wave.faces, as_written)
        names = [b",SPOS", *(b",S%d" % number for number in range(1, 7)), b",SNEG"]
        labels = _table(names)[np.where(wave.sides < 0, -1, numbers)]
        faces = _beside(_elements(job, wave.faces), labels, _table([b"\n"]))
        blasts.append(
            {
                "name": f"{prefix}{wave.source + 1}",
                "type": _BLAST_TYPES[charge.burst],
                "node": _row(Int(first + wave.source, 9), Real([charge.at / units.length], 19)),
                "mass": _row(Real([[charge.mass / units.mass, units.mass]], 16)),
                "factors": _row(Real([[units.length, units.time, units.size("pressure")]], 16)),
                "detonation": _row(Real(start + charge.delay / units.time, 16)),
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


def squeezed(text: bytes) -> str:
    """Fixed-width rows without their padding."""
    return text.translate(_KEEP_BLANKS, b" ").replace(b",", b", ").decode()


def _line(job: IncludeJob, path: Path) -> str:
    name = job.included_as(path)
    return f'*INCLUDE, INPUT="{name}"' if " " in name else f"*INCLUDE, INPUT={name}"


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"[\w-]*", name) else f'"{name}"'


def _restated_row(pressure: Pressure) -> str:
    target = ".".join(map(_quoted, pressure.target.split(".")))
    return f"{target}, {pressure.label}, {_row(Real(pressure.value, 16))}"


def _row(*fields: Int | Real) -> str:
    return squeezed(rows(*fields, separator=",").encode())


def _amplitude_rows(job: IncludeJob, loads: Histories) -> Iterator[Bytes]:
    # Four pairs a line: Abaqus wants no fewer, and CalculiX drops any more.
    points = np.concatenate(loads.points).reshape(-1, 8)
    points[:, ::2] /= job.options.units.time
    return blocks(
        *(Real(column, 10 if index % 2 else 17) for index, column in enumerate(points.T)), separator=","
    )


def _pressure_rows(job: IncludeJob, loads: Histories, kept: Kept, as_written: bool) -> Iterator[Bytes]:
    labels = [b",P,", *(b",P%d," % number for number in range(1, 7))]
    if kept.ending:
        # Inside CalculiX, the P of a shell is P1.
        labels += [b",P%d%s," % (number or 1, kept.ending.encode()) for number in range(7)]
    for start in range(0, len(loads.faces), 8 * BATCH):
        faces, scale = loads.faces[start : start + 8 * BATCH], loads.scale[start : start + 8 * BATCH]
        yield _beside(
            _elements(job, faces),
            _table(labels)[_face_numbers(job, faces, as_written) + 7 * kept.apart[faces]],
            np.concatenate(list(blocks(Real(_magnitudes(job, faces, scale), 12)))),
        )


def _magnitudes(job: IncludeJob, faces: Ints, scale: Floats) -> Floats:
    return np.where(job.skin.is_shell[faces], -scale, scale) / job.options.units.size("pressure")


def _face_numbers(job: IncludeJob, faces: Ints, as_written: bool) -> Ints:
    return job.skin.written_numbers(faces) if as_written else job.skin.numbers[faces]


def _elements(job: IncludeJob, faces: Ints) -> Bytes:
    ids = np.concatenate(list(blocks(Int(job.labels.elements[job.skin.elements[faces]], 10))))[:, :-1]
    if not job.labels.qualified:
        return ids
    mesh = job.skin.mesh
    prefixes = _table([_qualifier(mesh.instances[block.instance]) for block in mesh.blocks])
    return _beside(prefixes[job.skin.blocks_of(faces)], ids)


def _qualifier(instance: str) -> bytes:
    """An instance's name as it stands before an element's id.

    >>> squeezed(_qualifier("Wall-1") + _qualifier("my wall"))
    'Wall-1."my wall".'
    """
    if ascii_line(instance) != " ".join(instance.split()) or set(instance) & set('",') or instance[:1] == "*":
        raise UnsupportedError(f"the instance name {instance!r} cannot stand in a load; rename it in ASCII")
    name = f'"{instance}"' if " " in instance else instance
    return name.encode().replace(b" ", _BLANK) + b"." * bool(name)


def _table(words: list[bytes]) -> Bytes:
    width = max(map(len, words))
    return np.array([list(word.rjust(width)) for word in words], np.uint8)


def _beside(*columns: Bytes) -> Bytes:
    count = len(columns[0])
    return np.hstack([np.broadcast_to(column, (count, column.shape[1])) for column in columns])
