"""Gauges: the applied overpressure at named points on faces, and the side-on one in the air."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.histories import Histories, histories
from blast2fe.loads.faces.nearest import FaceFinder
from blast2fe.loads.faces.sampling import face_curve
from blast2fe.loads.faces.side_on import FreeField
from blast2fe.loads.window import until
from blast2fe.notices import Notice
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.workflow.apply.request import ApplyRequest
from blast2fe.workflow.apply.summary import face_name

Place = Literal["face", "air", "solid", "ground"]

# A gauge is on a face within this share of the model's size, up to so many metres.
_ON_FACE, _MOST = 0.005, 0.05
# Up to so many times as far off, it was probably meant to be on the face.
_NEAR = 10
_UNLOADED = {
    State.NOT_CHOSEN: "was not chosen",
    State.REPEATED: "lies on another face",
    State.BELOW_GROUND: "is below the ground",
    State.INSIDE: "is inside the model",
    State.BEYOND_CHARTS: "is beyond the charts",
}


@dataclass(frozen=True, eq=False)
class GaugeReading:
    """What one gauge reads, on the deck's clock. The last three are None unless it is on a face."""

    name: str
    at: Floats
    place: Place
    reads: str  # in words
    curve: Curve
    element: int | None = None
    distance: float | None = None
    facing: Floats | None = None  # the normal of the side on which a positive pressure acts


def read_gauges(
    request: ApplyRequest, job: IncludeJob, include: Include
) -> tuple[list[GaugeReading], list[Notice]]:
    """Each gauge's reading, and notices where one could mislead."""
    reader = _Reader(request, job, include)
    return [reader.read(name, at) for name, at in request.gauges.items()], list(
        dict.fromkeys(reader.warnings)
    )


@dataclass
class _Reader:
    request: ApplyRequest
    job: IncludeJob
    include: Include
    warnings: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.loads = self.job.loads
        self.finder, self.tolerance = (
            FaceFinder(self.loads.scene),
            min(_ON_FACE * self.loads.facets.size, _MOST),
        )
        self.peaks, self.sides = self.loads.totals().peak, self.loads.sides()
        self.nothing = Curve([0.0, self.loads.end_time], [0.0, 0.0])

    def read(self, name: str, at: Floats) -> GaugeReading:
        faces, distances = self.finder.within(at, _NEAR * self.tolerance)
        own, touching = faces < len(self.loads.facets), distances <= self.tolerance
        if (own & touching).any():
            return self._on_face(name, at, faces[own & touching], distances[own & touching])
        up, ground = self.request.method.up, self.request.method.ground
        lifted = at + 1e-6 * self.loads.facets.size * np.eye(3)[up]
        if ground is not None and lifted[up] < ground:
            self._warn("gauge-reads-nothing", name, "is under the ground, and reads zero.")
            return GaugeReading(name, at, "ground", "nothing: under the ground", self.nothing)
        near = ""
        if own.any():
            nearest = face_name(self.job.skin, self.job.labels, int(faces[own][distances[own].argmin()]))
            near = (
                f" It is {distances[own].min() * 1e3:.3g} mm from {nearest}; to read a face, put it within "
                f"{self.tolerance * 1e3:.3g} mm of it, which for a shell means of its nodes' surface."
            )
        if not touching.any() and self.loads.scene.solid_holds(lifted):
            self._warn("gauge-reads-nothing", name, f"is inside a solid, and reads zero.{near}")
            return GaugeReading(name, at, "solid", "nothing: inside a solid", self.nothing)
        if near or touching.any():
            near = near or " It is on the context, whose faces take no load."
            self._warn("gauge-near-face", name, f"reads the side-on pressure, with no reflection.{near}")
        return self._in_air(name, at)

    def _on_face(self, name: str, at: Floats, faces: Ints, distances: Floats) -> GaugeReading:
        # On a node or an edge, the most heavily loaded of the faces that meet there is read.
        tied = np.flatnonzero(distances <= distances.min() + 0.02 * self.tolerance)
        row = tied[self.peaks[faces[tied]].argmax()]
        face, facets = int(faces[row]), self.loads.facets
        what = face_name(self.job.skin, self.job.labels, face)
        element, distance = int(self.job.labels.elements[self.job.skin.elements[face]]), float(distances[row])
        if (curve := self._written(face)) is None:
            why = _UNLOADED.get(State(self.loads.states[face])) or self._why_unloaded(face)
            self._warn("gauge-reads-nothing", name, f"is on {what}, which {why}, and so reads zero.")
            return GaugeReading(
                name, at, "face", f"nothing: {what} has no load", self.nothing, element, distance
            )
        if (np.abs(facets.normals[faces[tied]] @ facets.normals[face]) < np.cos(np.radians(30))).any():
            self._warn(
                "gauge-on-edge", name, f"is on an edge, and reads the face with the highest peak, {what}."
            )
        facing, reads = self.sides[face] * facets.normals[face] + 0.0, f"applied to {what}"
        if facets.is_shell[face]:
            sides = {int(side) for wave in self.loads.waves for side in wave.sides[wave.faces == face]}
            reads += f", on its side towards {_direction(facing)}" + " less the other side" * (len(sides) > 1)
        return GaugeReading(
            name, at, "face", reads, curve.scaled(self.sides[face]), element, distance, facing
        )

    def _why_unloaded(self, face: int) -> str:
        bare = self.loads.states[face] == State.SHIELDED and not self.request.method.load_shielded
        if not self.loads.cut:
            return "is shielded"
        return f"is {'shielded, or ' * bool(bare)}not reached before --end-time"

    def _written(self, face: int) -> Curve | None:
        """The face's history as the file has it, positive against its normal."""
        if (summed := self._histories) is None:
            return face_curve(self.loads.waves, face)
        for row in np.flatnonzero(summed.faces == face):
            return Curve(*summed.points[summed.history[row]].T).scaled(summed.scale[row])
        return None

    @cached_property
    def _histories(self) -> Histories | None:
        """The summed histories, if the writer's errors show that it moved or scaled waves to share them."""
        if not self.include.arrival_error and self.include.errors.get("peak", 0) <= max(
            wave.curves.errors.get("peak", 0) for wave in self.loads.waves
        ):
            return None
        summed = histories(self.loads.waves, len(self.loads.facets), self.job.tolerance)
        return summed if summed.arrival_error == self.include.arrival_error else None

    @cached_property
    def _free_field(self) -> FreeField:
        return FreeField(self.loads, self.request.sources, self.request.method)

    def _in_air(self, name: str, at: Floats) -> GaugeReading:
        found, reads = self._free_field.at(at), "side-on, in the air"
        self.warnings += [notice.about(f"gauge {name}") for notice in found.warnings]
        for why in dict.fromkeys(found.beyond):
            self._warn(
                "gauge-beyond-charts", name, f"reads nothing from a charge, for want of charts: {why}."
            )
        if found.curve is None:
            return GaugeReading(name, at, "air", "nothing: beyond the charts", self.nothing)
        if found.is_hidden:
            text = "is hidden from a source, but reads the free-field wave as if nothing stood in the way."
            self._warn("gauge-in-shadow", name, text)
        curve = found.curve.shifted(-self.loads.shift)
        if cut := self.loads.cut:
            whole, curve = curve, until(curve, cut.time)
            kept, total = (each.impulse + each.negative_impulse for each in (curve, whole))
            if kept < 0.999 * total:
                text = f"reads only {kept / total:.0%} of the wave's impulse and suction by --end-time."
                self._warn("gauge-cut-short", name, text)
        return GaugeReading(name, at, "air", reads, curve)

    def _warn(self, code: str, name: str, text: str) -> None:
        self.warnings.append(Notice(code, f"Gauge {name} {text}"))


def _direction(normal: Sequence[float] | Floats) -> str:
    """A unit vector, as an axis if it is one.

    >>> _direction([0.0, -1.0, 0.0]), _direction([0.6, 0.0, 0.8])
    ('-y', '(0.6, 0, 0.8)')
    """
    if abs(normal[axis := int(np.abs(normal).argmax())]) > 0.999:
        return f"{'+' if normal[axis] > 0 else '-'}{'xyz'[axis]}"
    return f"({', '.join(f'{round(part, 2) + 0.0:g}' for part in normal)})"
