"""Named curves, with the working that led to them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from blast2fe.airblast.plane import IncidentWave
from blast2fe.curves import Curve
from blast2fe.findings import Findings, Step, notice_fields, parameters, plain


@dataclass(frozen=True)
class SurfaceLoad(Mapping[str, Any]):
    """One surface's curve. It is also a read-only mapping of the intermediate values, in SI.

    Attributes
    ----------
    curve : Curve
        Positive pressure pushes on the surface.
    steps : list of Step
        The working: each intermediate value with its source.

    Examples
    --------
    >>> from blast2fe import surface_loads
    >>> building = {"length": "8 m", "width": "6 m", "height": "3 m"}
    >>> loads = surface_loads({"blast": {"charge": "100 kg", "standoff": "20 m"}, "building": building})
    >>> front = loads.surfaces["front"]
    >>> front["reflected_pressure"] == front.curve.peak, "clearing_time" in front
    (True, True)
    """

    curve: Curve
    steps: list[Step] = field(default_factory=list)

    def __getitem__(self, name: str) -> Any:
        return parameters(self.steps)[name]

    def __iter__(self) -> Iterator[str]:
        return iter(parameters(self.steps))

    def __len__(self) -> int:
        return len(parameters(self.steps))

    def __bool__(self) -> bool:
        """A load with no working is still a load."""
        return True

    def to_dict(self) -> dict[str, Any]:
        """The curve's points and measures, with the intermediate values and their sources, in SI."""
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
    """The curve on each surface of a structure, as `surface_loads` returns it.

    It is also a read-only mapping of the JSON that `blast2fe loads --json` prints.

    Attributes
    ----------
    surfaces : dict of str to SurfaceLoad
        Each surface's curve and working, by its name.
    wave : IncidentWave or None
        The side-on wave at the front wall, where the loads were found from one.
    steps : list of Step
        The working that the surfaces share.
    warnings : list of Notice
        Every notice, in the order in which it arose. `notices` merges and ranks them.
    is_gauged : bool
        Whether a flow solution's gauges have replaced any curve.

    Examples
    --------
    >>> from blast2fe import surface_loads
    >>> building = {"length": "8 m", "width": "6 m", "height": "3 m"}
    >>> loads = surface_loads({"blast": {"charge": "100 kg", "standoff": "20 m"}, "building": building})
    >>> list(loads.surfaces)
    ['front', 'roof', 'left', 'right', 'rear']
    >>> loads["surfaces"]["roof"]["peak"] == loads.surfaces["roof"].curve.peak
    True
    """

    surfaces: dict[str, SurfaceLoad] = field(default_factory=dict)
    is_gauged: bool = field(default=False, kw_only=True)
    wave: IncidentWave | None = field(default=None, kw_only=True)

    @classmethod
    def of_wave(cls, wave: IncidentWave) -> "LoadSet":
        """A set with no surfaces yet, which holds this wave with its working and its notices."""
        return cls("The wave at the front wall", list(wave.steps), warnings=list(wave.warnings), wave=wave)

    def to_dict(self) -> dict[str, Any]:
        """The JSON: "surfaces", the shared "parameters", "warnings" and "notices", in SI."""
        surfaces = {name: load.to_dict() for name, load in self.surfaces.items()}
        shared = {"parameters": parameters(self.steps), **self.data, **notice_fields(self.warnings)}
        return dict(plain({"surfaces": surfaces, **shared}))
