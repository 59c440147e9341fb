"""Named curves, with the working that led to them."""

from dataclasses import dataclass, field
from typing import Any

from blast2fe.curves import Curve
from blast2fe.findings import Findings, Step, notice_fields, parameters, plain


@dataclass(frozen=True)
class SurfaceLoad:
    """One surface's curve. Positive pressure pushes on the surface."""

    curve: Curve
    steps: list[Step] = field(default_factory=list)

    def __getitem__(self, name: str) -> Any:
        return parameters(self.steps)[name]

    def to_dict(self) -> dict[str, Any]:
        curve = self.curve
        return {
            "time": curve.time,
            "pressure": curve.pressure,
            "peak": curve.peak,
            "impulse": curve.impulse,
            "arrival": curve.arrival,
            "duration": curve.duration,
            "negative_peak": curve.negative_peak,
            "negative_impulse": curve.negative_impulse,
            "parameters": parameters(self.steps),
            "sources": {step.name: step.source for step in self.steps if step.source},
        }


@dataclass
class LoadSet(Findings):
    """The curve on each surface. The inherited fields hold the working that the surfaces share."""

    surfaces: dict[str, SurfaceLoad] = field(default_factory=dict)
    is_gauged: bool = field(default=False, kw_only=True)  # whether a flow solution has replaced any curve

    def to_dict(self) -> dict[str, Any]:
        surfaces = {name: load.to_dict() for name, load in self.surfaces.items()}
        shared = {"parameters": parameters(self.steps), **self.data, **notice_fields(self.warnings)}
        return plain({"surfaces": surfaces, **shared})
