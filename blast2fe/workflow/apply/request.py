"""What `apply` is asked to do."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from blast2fe.arrays import Floats
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.loads.window import TimeWindow
from blast2fe.notices import Notice
from blast2fe.solvers.protocol import Solver
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply.inputs import Sources


@dataclass(frozen=True, eq=False)
class ApplyRequest:
    """The options of `apply`, in SI."""

    mesh: Path
    output: Path
    units: UnitSystem
    solver: Solver
    sources: Sources
    method: FaceOptions
    warnings: list[Notice]  # about the sources
    record: Path | None
    parts: list[str]
    sets: list[str]
    surfaces: list[str]
    ignore: list[str]
    native: bool
    first_id: int | None
    extras: dict[str, Path]  # any of "vtu", "plot", "mesh" and "report"
    templates: Path | None
    strict: bool
    gauges: dict[str, Floats] = field(default_factory=dict)
    context: list[Path] = field(default_factory=list)
    mesh_size: float | None = None
    window: TimeWindow = field(default_factory=TimeWindow)
    frames: int = 0  # of a time series, or none for a single file
    safety_factor: float = 1.0  # which the charges' masses already hold

    @property
    def charges(self) -> Sequence[Charge]:
        return () if isinstance(self.sources, PlaneWave) else self.sources

    @property
    def inputs(self) -> list[Path]:
        """The files that were named for reading."""
        return [self.mesh, *filter(None, [self.record]), *self.context]

    def towards_source(self, model: Facets) -> Floats:
        """From the middle of the model to the first charge, or back along a plane wave."""
        if isinstance(self.sources, PlaneWave):
            return -self.sources.direction
        at, (low, high), up = self.sources[0].at, model.bounds, self.method.up
        towards, outside = at - (low + high) / 2, (at < low) | (at > high)
        # A charge beside the model is level with it, however close to its foot.
        towards[up] *= outside[up] or not outside.any()
        return towards

    def named_outputs(self) -> dict[str, Path]:
        """The extras, and the files that go beside the output for gauges and beside the report."""
        named = dict(self.extras)
        if self.gauges:
            named["gauge table"] = self.output.with_name(f"{self.output.stem}-gauges.csv")
            named["gauge plot"] = self.output.with_name(f"{self.output.stem}-gauges.png")
        if report := named.get("report"):
            named |= {
                name: report.with_name(f"{report.stem}-{name}.csv") for name in ("schedule", "resultant")
            }
        return named
