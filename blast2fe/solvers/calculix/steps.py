"""The steps that take CalculiX through an analysis."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from blast2fe.curves import Curve
from blast2fe.errors import UnsupportedError
from blast2fe.model import GROUND, Dynamic, Modal, Model, Pushover, Shell, shell_faces
from blast2fe.model.model import has_static_loads
from blast2fe.notices import Notice
from blast2fe.solvers.calculix.assembly import Assembly
from blast2fe.solvers.inp.sampling import Sampling, sample

# CalculiX factorises afresh in every direct increment. Past this many bricks times increments, and on a
# mesh with far more unknowns than modes, a linear model runs much sooner on its modes.
DIRECT_WORK = 30_000
SLOW_WORK = 250_000  # about two minutes on one core
FEWEST_BRICKS = 100
MODE_RANGE = (80, 200)


@dataclass
class AnalysisStep:
    """One *STEP. `duration` is zero if it leaves the clock where it was."""

    kind: Literal["static", "pushover", "frequency", "dynamic", "modal dynamic"]
    purpose: str
    duration: float = 0.0
    increments: int = 1
    modes: int = 0
    static_loads: bool = False
    histories: bool = False
    held: bool = False  # the absorbing surfaces, along their normals
    recorded: bool = True


@dataclass
class StepSequence:
    steps: list[AnalysisStep]
    # The dynamic steps start unloaded, and the first step's result is added to theirs.
    superposed: bool = False
    curves: list[Curve] = field(default_factory=list)  # the pressures', then the forces'
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    @property
    def finds_modes(self) -> bool:
        return any(step.kind == "frequency" for step in self.steps)


def make_plan(assembly: Assembly, model: Model) -> StepSequence:
    held = bool(model.absorbing)
    static = AnalysisStep("static", "Gravity and the static loads", 1.0, static_loads=True, held=held)
    match analysis := model.analysis:
        case Dynamic():
            return _dynamic_plan(assembly, model, analysis)
        case Modal():
            return StepSequence([AnalysisStep("frequency", "The modes", modes=analysis.modes, held=held)])
        case Pushover():
            push = AnalysisStep(
                "pushover", "The pressures grow", 1.0, analysis.steps, static_loads=True, held=held
            )
            warning = Notice(
                "pushover-overshoots",
                "CalculiX cannot steer by one node: it pushes until the load's mean travel is the target, "
                "so the node usually goes further.",
            )
            return StepSequence([static, push], warnings=[warning])
    return StepSequence([static])


def is_nonlinear(assembly: Assembly, model: Model) -> bool:
    return bool(model.contacts or assembly.nonlinear_springs or any(b.plastic for b in assembly.bricks))


def _is_preloaded(model: Model) -> bool:
    """Whether the static loads can go on in a step of their own."""
    return has_static_loads(model) and _is_held(model) and not model.initial_velocities


def _is_held(model: Model) -> bool:
    grounded = any((springs.nodes[:, 0] == GROUND).any() for springs in model.springs)
    return bool(model.supports or model.absorbing or grounded)


def _dynamic_plan(assembly: Assembly, model: Model, analysis: Dynamic) -> StepSequence:
    nonlinear, preloaded = is_nonlinear(assembly, model), _is_preloaded(model)
    sudden = has_static_loads(model) and not preloaded
    curves = [load.curve for load in model.pressures] + [load.curve for load in model.forces]
    sampling = sample(curves, analysis.time_step, from_zero=sudden or bool(model.initial_velocities))
    span = analysis.end_time - sampling.start
    if span <= 0:
        raise UnsupportedError("the analysis ends before the first load arrives; give a later end time")
    bricks = sum(len(part.ids) for part in assembly.bricks)
    modal = bricks >= FEWEST_BRICKS and bricks * span / sampling.step > DIRECT_WORK
    modal &= not (nonlinear or sudden or model.absorbing or model.initial_velocities)
    plan = StepSequence([], superposed=preloaded and (modal or bool(model.absorbing)))
    plan.curves = [curve.for_deck(analysis.end_time) for curve in sampling.curves]
    _add_opening(plan, model, sampling.start)
    if modal:
        _add_modal(plan, model, analysis, sampling)
    else:
        _add_direct(plan, analysis, sampling)
        if (work := bricks * sum(step.increments for step in plan.steps)) > SLOW_WORK:
            plan.warnings.append(
                Notice(
                    "deck-slow",
                    f"CalculiX integrates this model directly: allow {work / SLOW_WORK * 2:.0f} minutes or "
                    "more.",
                )
            )
    plan.notes.append(
        f"Loads are sampled on the {sampling.step * 1e3:.4g} ms increment so that they keep their impulse; "
        "export again to change it. Total time counts from the detonation."
    )
    if sampling.delay:
        plan.notes.append(f"Loads come {sampling.delay * 1e3:.3g} ms late, since the first starts at once.")
    if plan.superposed:
        plan.notes.append("The dynamic results leave out the static loads: add those of step 1 to them.")
    if plan.superposed and nonlinear:
        plan.warnings.append(
            Notice(
                "static-loads-simplified",
                "CalculiX cannot keep the reactions of an absorbing surface, so the static loads are solved "
                "apart and added: they do not bring yield any sooner.",
            )
        )
    return plan


def _add_opening(plan: StepSequence, model: Model, start: float) -> None:
    """The static loads, and one increment that brings the clock to the first arrival."""
    held = bool(model.absorbing)
    if _is_preloaded(model):
        plan.steps.append(
            AnalysisStep("static", "Gravity and the static loads", static_loads=True, held=held)
        )
        if plan.superposed:
            plan.steps.append(AnalysisStep("static", "Take them off again", held=held, recorded=False))
        plan.steps[-1].duration = start
    elif start:
        plan.steps.append(AnalysisStep("dynamic", "Wait for the first arrival", start, recorded=False))
    if has_static_loads(model) and not _is_preloaded(model):
        plan.warnings.append(
            Notice(
                "static-loads-simplified",
                "CalculiX has no static step for a model that is free or already moving: gravity and the "
                "static loads come on suddenly at time zero.",
            )
        )


def _add_direct(plan: StepSequence, analysis: Dynamic, sampling: Sampling) -> None:
    span = analysis.end_time - sampling.start
    loaded = max((curve.end for curve in sampling.curves), default=0.0) - sampling.start
    phases = [("The response", span, sampling.step)]
    if sampling.step < analysis.time_step and loaded + analysis.time_step < span:
        phases = [("The load", loaded, sampling.step), ("After the load", span - loaded, analysis.time_step)]
    for purpose, duration, step in phases:
        count = _count(duration, step)
        loads = not plan.superposed
        plan.steps.append(AnalysisStep("dynamic", purpose, count * step, count, static_loads=loads))
    plan.steps[-len(phases)].histories = True


def _add_modal(plan: StepSequence, model: Model, analysis: Dynamic, sampling: Sampling) -> None:
    wanted = _plate_modes(model, 1 / (4 * analysis.time_step))
    modes = int(np.clip(wanted, *MODE_RANGE))
    count = _count(analysis.end_time - sampling.start, sampling.step)
    plan.steps += [
        AnalysisStep("frequency", "The modes", modes=modes, recorded=False),
        AnalysisStep(
            "modal dynamic", "The response, mode by mode", count * sampling.step, count, histories=True
        ),
    ]
    plan.warnings.append(
        Notice(
            "modes-truncated",
            f"CalculiX sums the lowest {modes} modes, as direct integration would be slow. Displacements "
            "converge early, but reactions and stresses lack the higher modes' share.",
        )
    )


def _plate_modes(model: Model, frequency: float) -> float:
    """How many bending modes the shells have below a frequency, from a thin plate's modal density."""
    count = 0.0
    for block in model.mesh.blocks:
        if isinstance(shell := model.sections[block.part], Shell):
            area = np.linalg.norm(shell_faces(block).area_vectors(model.mesh.points), axis=1).sum()
            speed = math.sqrt(shell.material.modulus / shell.material.density)
            count += math.sqrt(3) * area * frequency / (shell.thickness * speed)
    return count


def _count(duration: float, step: float) -> int:
    return max(math.ceil(duration / step - 1e-6), 1)
