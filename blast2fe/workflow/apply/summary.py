"""What `apply` reports, in the terminal and at the head of its files."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.findings import Step
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.loading import FaceLoads, FaceOptions
from blast2fe.notices import Notice
from blast2fe.readers.skin import Skin
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply.result import ApplyResult
from blast2fe.workflow.include_summary import time_step, usage_table


def input_lines(
    model: Path, sources: Sequence[Charge] | PlaneWave, method: FaceOptions, units: UnitSystem
) -> list[str]:
    """The inputs, as lines for a file's header."""
    lines = [f"mesh {model.name}"]
    if isinstance(sources, PlaneWave):
        curve = sources.incident.curve
        lines.append(
            f"plane wave of {curve.peak / 1e3:.6g} kPa and {curve.impulse:.6g} Pa s, travelling along "
            f"{_triple(sources.direction)}"
        )
    else:
        lines += [
            f"{charge.mass:.6g} kg of TNT, {charge.burst} burst at {_triple(charge.at / units.length)}, "
            f"detonated at {charge.delay * 1e3:.6g} ms (UFC 3-340-02)"
            for charge in sources
        ]
    ground = "no ground" if method.ground is None else f"ground at {method.ground / units.length:.14g}"
    switches = {
        "clearing": method.clearing,
        "negative phase": method.negative_phase,
        "side-on pressure on shielded faces": method.load_shielded,
        "loads inside": method.load_inside,
    }
    stated = ", ".join(name if on else f"no {name}" for name, on in switches.items())
    return [*lines, f"{'xyz'[method.up]} up, {ground}, {stated}"]


def window_lines(loads: FaceLoads) -> list[str]:
    """The shift and the cut, as lines for a file's header."""
    lines = [f"time shift {loads.shift * 1e3:.9g} ms: time zero is the first arrival"] * bool(loads.shift)
    if cut := loads.cut:
        lines.append(
            f"cut off at {cut.time * 1e3:.9g} ms of this file's time, which moves no arrival by more than "
            f"{cut.arrival_error * 1e3:.3g} ms"
        )
    return lines


def face_name(skin: Skin, labels: Labels, face: int) -> str:
    """A face of the skin, by the ids that the loads use."""
    faces = np.array([face])
    number = (skin.written_numbers(faces) if labels.as_written else skin.numbers[faces])[0]
    instance = skin.mesh.instances[skin.mesh.blocks[skin.blocks_of(faces)[0]].instance] * labels.qualified
    element = f"element {instance}{'.' * bool(instance)}{labels.elements[skin.elements[face]]}"
    return f"face {number} of {element}" if number else element


def summary(job: IncludeJob, include: Include, warnings: list[Notice], native: bool) -> ApplyResult:
    """What was loaded and written, as yet without the audit."""
    mesh, loads = job.skin.mesh, job.loads
    totals = loads.totals()
    loaded = totals.peak > 0
    counts = {
        "nodes": len(mesh.points),
        "elements": mesh.element_count,
        "faces": len(job.skin),
        "loaded_faces": int(np.count_nonzero(loaded)),
        "shielded_faces": loads.count(State.SHIELDED),
        "inside_faces": loads.count(State.INSIDE),
        "faces_below_ground": loads.count(State.BELOW_GROUND),
        "curves": include.curves,
    }
    steps = [Step(name, count, "text") for name, count in counts.items()]
    source = "of blast2fe's loads, not the solver's own" if native else ""
    steps += [
        Step("peak_pressure", totals.peak.max(), "pressure", source or "of any one wave on any face"),
        Step("peak_impulse", totals.impulse.max(), "impulse", source or "net, on any face"),
        Step("momentum", loads.momentum(), "momentum", source or "x, y, z, from the positive phases"),
        *[Step("time_shift", loads.shift, "time", "taken off every time, here and in the files")]
        * bool(loads.shift),
        Step("first_arrival", loads.first_arrival, "time", source),
        Step("end_time", loads.end_time, "time", source or "of the last load"),
        time_step(loads.shortest_pulse),
    ]
    if not native:
        steps += [Step(f"{name}_error", error, "ratio", _SHARING) for name, error in include.errors.items()]
        moved = max(include.arrival_error, loads.cut.arrival_error if loads.cut else 0.0)
        steps.append(Step("arrival_error", moved, "time", _SHARING))
    data = {
        "solver": job.labels.solver,
        "units": job.options.units.name,
        "tolerance": job.tolerance,
        "time_shift": loads.shift,
        "gauges": {},
        "skipped": mesh.skipped,
        "files": [str(path) for path in include.files],
        "instructions": include.instructions,
    }
    usage = usage_table(include.instructions)
    return ApplyResult(f"{job.output} loads {mesh.files[0]}", steps, [usage], warnings=warnings, data=data)


_SHARING = "the most on any face, from sharing curves"


def _triple(values: Floats) -> str:
    return ", ".join(f"{value + 0.0:.14g}" for value in values)
