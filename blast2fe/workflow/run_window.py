"""`--start-at-arrival` and `--end-time` on the curves and the models of `run`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from blast2fe.curves import Curve
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.window import TimeWindow, earlier, until, windowed
from blast2fe.model import Dynamic, Model
from blast2fe.notices import Notice


class WindowedCase(NamedTuple):
    loads: LoadSet  # their curves alone
    models: dict[str, Model]
    shift: float
    warnings: list[Notice]


def windowed_case(loads: LoadSet, models: Mapping[str, Model], window: TimeWindow) -> WindowedCase:
    """All on one clock. Each analysis still ends at the same moment of the blast."""
    curves = {name: load.curve for name, load in loads.surfaces.items()}
    if window == TimeWindow():
        return WindowedCase(loads, dict(models), 0.0, [])
    every = dict(curves)
    for name, model in models.items():
        every |= {f"{load.surface} of the {name} model": load.curve for load in model.pressures}
        every |= {
            f"{load.node_set} of the {name} model ({n})": load.curve for n, load in enumerate(model.forces)
        }
    cut, shift, warnings = windowed(every, window)
    moved = {name: _moved(model, shift, window.end_time) for name, model in models.items()}
    return WindowedCase(
        LoadSet(surfaces={name: SurfaceLoad(cut[name]) for name in curves}), moved, shift, warnings
    )


def _moved(model: Model, shift: float, end: float | None) -> Model:
    def moved(curve: Curve) -> Curve:
        return earlier(curve, shift) if end is None else until(earlier(curve, shift), end)

    if not isinstance(model.analysis, Dynamic):
        return model
    return replace(
        model,
        pressures=[replace(load, curve=moved(load.curve)) for load in model.pressures],
        forces=[replace(load, curve=moved(load.curve)) for load in model.forces],
        analysis=replace(model.analysis, end_time=model.analysis.end_time - shift),
    )
