"""A tall building as a stick, under wind or a wave."""

from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Modal, Model, Static
from blast2fe.notices import Notice
from blast2fe.response.buffeting import damping_ratios
from blast2fe.response.storey_wind import StoreyWind
from blast2fe.structures.case_loads import CaseLoads
from blast2fe.structures.tower.blast import blast_loads, blast_times, full_times, stops_early
from blast2fe.structures.tower.response import add_blast_response, add_buffeting, air_damping
from blast2fe.structures.tower.stick_model import history_model, stick_model, with_static_forces
from blast2fe.structures.tower.structure import Tower, build_tower, describe
from blast2fe.structures.tower.studies import compare_bases
from blast2fe.structures.tower.wind import add_static_wind, add_wind_histories, history_times, static_wind

_FEW_STOREYS = 5


@dataclass
class TowerLoads(CaseLoads):
    """A tower's loads, with its modes and whichever of the static wind and the blast loads it has."""

    tower: Tower | None = field(default=None, repr=False, compare=False)
    static_wind: StoreyWind | None = field(default=None, repr=False, compare=False)
    blast: LoadSet | None = field(default=None, repr=False, compare=False)  # never a flow solution's


def loads(case: Case) -> LoadSet:
    """The modes and the static wind. Only a wave or a wind history gives curves: one for each floor."""
    tower = _tower(case)
    blast = blast_loads(case, tower) if _has_wave(case) else None
    found = TowerLoads.for_case(case, LoadSet("The tower and its loads") if blast is None else blast)
    found.tower, found.blast = tower, blast
    describe(tower, found)
    if case.wind:
        found.static_wind = add_static_wind(tower, case.wind, found)
        if "wind-history" in _steps(case):
            add_wind_histories(tower, case.wind, case.analysis, found)
    return found


def models(case: Case, loads: LoadSet) -> dict[str, Model]:
    """One model for each of `tower.steps`."""
    tower = _kept(case, loads).tower or _tower(case)
    found = {step.replace("-", "_"): _model(case, tower, loads, step) for step in _steps(case)}
    for model in found.values():
        model.gravity = bool(case.analysis.gravity) and not isinstance(model.analysis, Modal)
        if len(tower.stick.height) < _FEW_STOREYS and not isinstance(model.analysis, Static):
            text = "With so few storeys, the deck's lumped masses lengthen the periods by up to about 6 %."
            model.warnings.append(Notice("few-storeys", text))
    return found


def respond(case: Case, loads: LoadSet | None = None) -> Findings:
    """The modes, and the buffeting or the response to the wave."""
    loads = loads or LoadSet()
    kept, found = _kept(case, loads), Findings("The tower's response")
    tower = kept.tower or _tower(case)
    describe(tower, found)
    if case.wind:
        add_buffeting(tower, case.wind, found)
    elif _has_wave(case):
        curves = blast_loads(case, tower) if kept.blast is None else kept.blast
        found.warnings += curves.warnings
        # A deck's own times may be short or coarse to save a solver's work, but must not hide the peak here.
        (end, step), (full_end, fine_step) = blast_times(case, tower, curves), full_times(tower, curves)
        add_blast_response(tower, curves, max(end, full_end), min(step, fine_step), found)
    return found


def compare(case: Case) -> Findings:
    """The fixed base beside the foundation and its variations."""
    if not (case.tower and case.foundation):
        raise InputError("a tower is compared on different bases; add [foundation]")
    return compare_bases(case.tower, case.foundation, case.wind)


def _kept(case: Case, loads: LoadSet) -> TowerLoads:
    """The loads if `loads` above made them for this case, or else empty ones."""
    return loads if isinstance(loads, TowerLoads) and loads.case is case else TowerLoads()


def _static_forces(case: Case, tower: Tower, loads: LoadSet) -> Floats:
    assert case.wind
    return (_kept(case, loads).static_wind or static_wind(tower, case.wind)[0]).forces


def _model(case: Case, tower: Tower, loads: LoadSet, step: str) -> Model:
    if step == "modal":
        return stick_model(tower, Modal(min(tower.section.modes, 3 * len(tower.stick.height))))
    if step == "static":
        return with_static_forces(stick_model(tower, Static()), tower, _static_forces(case, tower, loads))
    ratios = np.full(2, tower.section.damping)
    if not case.wind:
        end, time_step = blast_times(case, tower, loads)
        model = history_model(tower, loads, end, time_step, ratios)
        model.warnings += stops_early(end, tower, loads)
        return model
    ratios += damping_ratios(air_damping(tower, case.wind, 2), tower.sway.frequencies[:2])
    return history_model(tower, loads, *history_times(tower, case.analysis), ratios)


def _tower(case: Case) -> Tower:
    assert case.tower
    for key, cure in (
        ("damping", "give tower.damping"),
        ("mesh_size", "a stick has one beam for each storey"),
    ):
        if getattr(case.analysis, key):
            raise InputError(f"analysis.{key}: is not used for a tower; remove it ({cure})")
    _steps(case)
    return build_tower(case.tower, case.foundation)


def _has_wave(case: Case) -> bool:
    return bool(case.blast or case.plane_wave)


def _steps(case: Case) -> list[str]:
    """The analysis steps to write models for."""
    usual = ["modal", "static"] if case.wind else ["blast", "modal"] if _has_wave(case) else ["modal"]
    steps = [*(case.tower.steps or usual)] if case.tower else usual
    for step in steps:
        if step not in usual and not (case.wind and step == "wind-history"):
            needs = "[blast] or [plane_wave]" if step == "blast" else "[wind]"
            raise InputError(f"tower.steps: {step!r} needs {needs}; add that, or remove the step")
    return steps
