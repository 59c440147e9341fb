"""The case's wave, by whichever method it names, and the loads that it puts on exposed surfaces."""

from collections.abc import Mapping
from dataclasses import replace

from blast2fe.airblast.plane import IncidentWave, design_curve, plane_wave
from blast2fe.airblast.ufc import Wave
from blast2fe.arrays import Values
from blast2fe.case.schema import Case
from blast2fe.case.sections.blast import BlastSection
from blast2fe.case.sections.plane_wave import PlaneWaveSection
from blast2fe.errors import InputError
from blast2fe.findings import Step
from blast2fe.loads import assumptions
from blast2fe.loads.exposure import Exposure, Facing, LoadTarget, Outline
from blast2fe.loads.loadset import LoadSet
from blast2fe.loads.methods import MethodAbility, PulseMethod
from blast2fe.loads.methods.ufc import charted_wave
from blast2fe.loads.plane_loads import plane_loads
from blast2fe.loads.pulse import Pulse
from blast2fe.notices import Notice

# The size of a wall so large that it never clears.
_UNBOUNDED = 1e9


def method(case: Case) -> str:
    """The name of the case's load method, or "plane_wave"."""
    return case.blast.method if case.blast else "plane_wave"


def method_lacks(case: Case, ability: MethodAbility) -> bool:
    """Whether the case has a charge whose load method is without this ability."""
    return case.blast is not None and ability not in case.blast.load_method.abilities


def plan_angle(case: Case) -> float:
    """The wave's angle in plan from head-on, in rad."""
    source = case.blast or case.plane_wave
    return source.angle if source else 0.0


def ufc_wave(blast: BlastSection, offset: Values = 0.0, warnings: list[Notice] | None = None) -> Wave:
    """The UFC charts' wave at `offset` past the stand-off, whatever the case's method."""
    return charted_wave(blast.to_blast(), offset, warnings)


def incident_wave(case: Case) -> IncidentWave:
    """The side-on wave at the structure: its positive phase, unless a plane wave is given a negative one."""
    if case.plane_wave:
        return _given_wave(case.plane_wave)
    if not case.blast:
        raise InputError("this needs a wave; add [blast] or [plane_wave]")
    wave = case.blast.load_method.incident_wave(case.blast.to_blast())
    notices = list(wave.warnings)
    if case.kind != "open_ground":
        assumptions.check_ground_reflection(case.blast.burst, notices)
    return replace(wave, steps=[*charge_steps(case.blast), *wave.steps], warnings=notices)


def charge_steps(blast: BlastSection) -> list[Step]:
    """The working from the charge to the design charge."""
    return [
        Step("charge", blast.charge, "mass", "input"),
        Step("safety_factor", blast.factor, "ratio", "default" if blast.safety_factor is None else "input"),
        Step("design_charge", blast.design_charge, "mass", "charge × safety factor", "W"),
    ]


def input_steps(case: Case) -> list[Step]:
    """The method and the charge, with which the working of any loads starts."""
    return [Step("method", method(case), "text", "input"), *(charge_steps(case.blast) if case.blast else ())]


def exposed_loads(case: Case, block: Outline, exposures: Mapping[str, Exposure]) -> LoadSet:
    """The curve on each of these surfaces, by the case's method."""
    target = LoadTarget(block, exposures, is_building=bool(case.building))
    if case.blast:
        loads = _blast_loads(case.blast, target)
    else:
        wave = incident_wave(case)
        loads = LoadSet.of_wave(wave)
        loads.surfaces = plane_loads(wave, target, loads.warnings)
    loads.steps[:0] = input_steps(case)
    return loads


def pulse_method(blast: BlastSection) -> PulseMethod:
    """The section's method, which must be one that takes arrays."""
    if not isinstance(chosen := blast.load_method, PulseMethod):
        raise InputError(f"the {blast.method} method gives curves, not pulses; use `exposed_loads`")
    return chosen


def pulses(
    blast: BlastSection,
    block: Outline,
    exposures: Mapping[str, Exposure],
    warnings: list[Notice],
    for_building: bool = False,
) -> dict[str, Pulse]:
    """The pulses that `exposed_loads` turns into curves. Any of the numbers may be arrays."""
    chosen, given, target = pulse_method(blast), blast.to_blast(), LoadTarget(block, exposures, for_building)
    chosen.check_assumptions(given, target, warnings)
    return chosen.pulses(given, target, warnings)


def _blast_loads(blast: BlastSection, target: LoadTarget) -> LoadSet:
    chosen = blast.load_method
    given = chosen.loads(blast.to_blast(), target)
    if missing := [name for name in target.exposures if name not in given.surfaces]:
        raise InputError(f"the {chosen.name} method gave no load on {', '.join(missing)}; choose another")
    # Callers add to the result, and a slow method may have cached it.
    loads = replace(
        given,
        steps=list(given.steps),
        tables=list(given.tables),
        plots=list(given.plots),
        warnings=list(given.warnings),
        data=dict(given.data),
        surfaces=dict(given.surfaces),
    )
    if "negative_phase" not in chosen.abilities:
        assumptions.note_no_suction(chosen.name, loads.warnings)
    return loads


def lone_wall(case: Case, width: Values, height: Values, clearing: bool) -> tuple[Outline, Exposure]:
    """A wall that stands alone. Without `clearing` it is part of a far larger one."""
    block = Outline(0.0, width, height, plan_angle(case))
    wall = block.exposure("front")
    if isinstance(wall, Facing) and not clearing:
        wall = replace(wall, width=2 * _UNBOUNDED, height=_UNBOUNDED)
    return block, wall


def wall_loads(case: Case, width: float, height: float, clearing: bool = True) -> LoadSet:
    """The load on a `lone_wall`, as the surface "front"."""
    block, wall = lone_wall(case, width, height, clearing)
    loads = exposed_loads(case, block, {"front": wall})
    if not clearing:
        # The unbounded wall's clearing would only confuse the report.
        front = loads.surfaces["front"]
        shown = [step for step in front.steps if not step.name.startswith(("clear", "sound_speed"))]
        loads.surfaces["front"] = replace(front, steps=shown)
    return loads


def _given_wave(given: PlaneWaveSection) -> IncidentWave:
    if given.record:
        from blast2fe.airblast.record import read_record

        curve, warnings = read_record(given.record)
        wave = plane_wave(curve.shifted(given.arrival), given.record.name)
        return replace(wave, warnings=warnings)
    assert given.peak and given.duration
    curve = design_curve(
        given.peak, given.duration, given.shape, given.decay, given.exponent, given.negative_phase
    )
    return plane_wave(curve.shifted(given.arrival), f"input, {given.shape}")
