"""The load on every face, from the faces and the sources."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError, RangeError
from blast2fe.loads.faces import coarseness, notices, surroundings
from blast2fe.loads.faces.batches import dot, in_batches, pick
from blast2fe.loads.faces.clearing import edge_distances
from blast2fe.loads.faces.exposure import EDGE_ON, Exposure, State
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import (
    AirBurstFront,
    Charge,
    ChargeFront,
    Front,
    GroundReflection,
    MachStem,
    PlaneFront,
    PlaneWave,
)
from blast2fe.loads.faces.liners import faces_under_liners
from blast2fe.loads.faces.plane import plane_curves
from blast2fe.loads.faces.pulses import FacePulses, charge_pulses, limit_suction
from blast2fe.loads.faces.rays import RayScene
from blast2fe.loads.faces.shadows import shadow_shares
from blast2fe.loads.faces.sharing import SharedCurves, share_pulses
from blast2fe.notices import Notice


@dataclass(frozen=True)
class FaceOptions:
    """The options of the face-by-face method, in SI."""

    up: int = 2  # the vertical axis
    ground: float | None = None
    tolerance: float = 0.01
    clearing: bool = False
    negative_phase: bool = True
    load_shielded: bool = True
    load_inside: bool = False
    skip_far: bool = False


class WaveLoad(NamedTuple):
    """The load that one front puts on one side of each face, acting along `-sides` times the normal.

    Shells that it loads on both sides have a second `WaveLoad`.
    """

    faces: Ints
    sides: Ints
    curves: SharedCurves
    source: int  # which charge, from 0

    @property
    def impulses(self) -> Floats:
        return self.curves.scale * self.curves.widths[self.curves.curve]


class FaceTotals(NamedTuple):
    """One value for each face, which is zero where there is no load."""

    peak: Floats  # the highest of any one wave
    impulse: Floats  # less that on the face's back
    arrival: Floats  # of the first wave


class SourceFaces(NamedTuple):
    """The faces that one charge loads, and on which sides."""

    faces: Ints
    sides: Ints
    source: int


class Cut(NamedTuple):
    """How the loads were cut off at an end time."""

    time: float
    arrival_error: float  # the most by which an arrival moved, so that faces share a cut curve
    shortest_pulse: float  # before the cut


@dataclass(eq=False)
class FaceLoads:
    """The loads on all the faces, wave by wave."""

    facets: Facets
    states: Ints  # each face's `State`
    waves: list[WaveLoad] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    context: Facets | None = None  # neighbours and barriers, which shape the wave and take no load
    shift: float = 0.0  # the time that has been taken off every load
    cut: Cut | None = None

    @cached_property
    def scene(self) -> Facets:
        """All that the wave meets: the model's faces under their own numbers, and then the context's."""
        return self.facets if self.context is None else self.facets.joined(self.context)

    @property
    def first_arrival(self) -> float:
        return float(min(wave.curves.arrivals.min() for wave in self.waves))

    @property
    def end_time(self) -> float:
        """The end of the last load."""
        last = float(max(wave.curves.ends.max() for wave in self.waves))
        return min(last, self.cut.time) if self.cut else last

    @property
    def shortest_pulse(self) -> float:
        """The least impulse over peak of any whole pulse, which sets a solver's time step."""
        return self.cut.shortest_pulse if self.cut else min(wave.curves.widths.min() for wave in self.waves)

    def count(self, state: State) -> int:
        return int(np.count_nonzero(self.states == state))

    def fields(self) -> dict[str, Floats]:
        """The `totals` by name, as the fields of a plot or a VTK file."""
        return self.totals()._asdict()

    def totals(self) -> FaceTotals:
        """Each face's peak, impulse and arrival, over all its waves."""
        peak, arrival = np.zeros((2, len(self.facets)))
        for wave in self.waves:
            earlier = np.where(peak[wave.faces] > 0, arrival[wave.faces], np.inf)
            arrival[wave.faces] = np.minimum(earlier, wave.curves.arrivals)
            peak[wave.faces] = np.maximum(peak[wave.faces], wave.curves.scale)
        return FaceTotals(peak, np.abs(self.net_impulses()), arrival)

    def net_impulses(self) -> Floats:
        """Each face's impulse less that on its back, with the sign of the side that has the more.

        Charges that push opposite ways may do so at different times, so the greater push stands.
        """
        front, back = np.zeros((2, len(self.facets)))
        for source in dict.fromkeys(wave.source for wave in self.waves):
            net = np.zeros(len(self.facets))
            for wave in self.waves:
                if wave.source == source:
                    net[wave.faces] += wave.sides * wave.impulses
            front += np.maximum(net, 0)
            back += np.minimum(net, 0)
        return np.where(front >= -back, front, back)

    def sides(self) -> Ints:
        """The side of each face that has the more impulse, or zero where there is no load."""
        sides, net = np.zeros(len(self.facets), np.int8), self.net_impulses()
        for wave in reversed(self.waves):
            sides[wave.faces] = wave.sides
        return np.where(net == 0, sides, np.sign(net).astype(np.int8))

    def by_source(self) -> list[SourceFaces]:
        """The faces that each charge loads. A shell that it loads on both sides is listed twice."""
        found = []
        for source in dict.fromkeys(wave.source for wave in self.waves):
            own = [(wave.faces, wave.sides) for wave in self.waves if wave.source == source]
            faces, sides = (np.concatenate(arrays) for arrays in zip(*own, strict=True))
            found.append(SourceFaces(faces, sides, source))
        return found

    def momentum(self) -> Floats:
        """The momentum that the positive phases give a model that is held still."""
        pushes = np.zeros(len(self.facets))
        for wave in self.waves:
            pushes[wave.faces] -= wave.sides * wave.impulses
        total: Floats = np.einsum("i,ij->j", pushes * self.facets.areas, self.facets.normals)
        return total


class _Incidence(NamedTuple):
    faces: Ints
    sides: Ints
    distances: Floats
    cosines: Floats  # zero where nothing is reflected
    edge_distances: Floats | None = None
    unshaded: Floats | None = None  # the share of the reflection that shadows leave
    weights: Floats | None = None  # the share of the load that faces take
    in_room: bool = False  # whether it lights a room from within
    backs: bool = False  # whether these are the second sides of shells


def load_faces(
    facets: Facets,
    chosen: Ints,
    sources: Sequence[Charge] | PlaneWave,
    method: FaceOptions,
    progress: Callable[[float], None] = lambda fraction: None,
    context: Facets | None = None,
) -> FaceLoads:
    """Load the `chosen` faces. All the others still cast shadows, and so does the `context`."""
    loads = FaceLoads(facets, np.full(len(facets), State.NOT_CHOSEN, np.int8), context=context)
    loads.states[chosen] = State.BELOW_GROUND
    loads.states[facets.repeated(chosen)] = State.REPEATED
    loads.states[faces_under_liners(facets, loads.states == State.BELOW_GROUND)] = State.REPEATED
    collapsed = (facets.areas <= 1e-18 * facets.size**2) & (loads.states != State.NOT_CHOSEN)
    loads.states[collapsed] = State.NOT_CHOSEN
    if count := np.count_nonzero(collapsed):
        loads.warnings.append(
            Notice(
                "faces-without-area", f"{count:,} faces have no area, and are not loaded; check their nodes."
            )
        )
    faces = np.flatnonzero(loads.states == State.BELOW_GROUND)
    exposure = exposure_of(facets, loads.scene, sources, method)
    fronts = fronts_of(sources, facets, exposure)
    reached = []
    for done, front in enumerate(fronts, 1):
        reached += [(front, at) for at in _incidence(front, faces, exposure, method, loads.states)]
        progress(0.7 * done / len(fronts))
    reached = [(front, incidence) for front, incidence in reached if len(incidence.faces)]
    if not reached:
        raise InputError(notices.nothing_loaded(loads.states, context is not None))
    loads.warnings += _about_surroundings(exposure, reached, loads.states)
    del exposure
    if context is not None:
        loads.warnings += notices.covered_by_context(facets, _open_without_context(loads, sources, method))
    curves = _curves(reached, method, loads)
    for (front, at), shared in zip(reached, curves, strict=True):
        number = 0
        if isinstance(front, ChargeFront) and not isinstance(sources, PlaneWave):
            number = sources.index(front.charge)
        if at.weights is not None:
            shared = replace(shared, scale=shared.scale * at.weights)
        loads.waves.append(WaveLoad(at.faces, at.sides, shared, number))
    loads.warnings += notices.about_fronts([front for front, _ in reached], method.up, method.ground)
    loads.warnings += notices.about_charges([(w.source, w.faces, w.curves) for w in loads.waves], len(facets))
    loads.warnings += notices.left_out(loads.states)
    if method.load_shielded:
        loads.warnings += notices.about_base(facets, loads.states, method.up, method.ground, sources)
    else:
        loads.warnings += notices.shielded_left_out(loads.states, loads.totals().peak)
    progress(1.0)
    return loads


def exposure_of(
    model: Facets, scene: Facets, sources: Sequence[Charge] | PlaneWave, method: FaceOptions
) -> Exposure:
    """The ray tests against a `scene`. The `model` alone says where the floor is."""
    base = float(model.bounds[0][method.up])
    return Exposure(RayScene(scene), method.up, method.ground, _floor(model, sources, method), base)


def _open_without_context(
    loads: FaceLoads, sources: Sequence[Charge] | PlaneWave, method: FaceOptions
) -> Ints:
    """The faces that count as inside only because of the context."""
    inside = np.flatnonzero(loads.states == State.INSIDE)
    if not len(inside):
        return inside
    alone = exposure_of(loads.facets, loads.facets, sources, method)
    states = [alone.reach(front, inside).states for front in fronts_of(sources, loads.facets, alone)]
    return inside[np.flatnonzero(np.max(states, axis=0) >= State.SHIELDED)]


def _floor(facets: Facets, sources: Sequence[Charge] | PlaneWave, method: FaceOptions) -> float:
    """The level of the ground or, if none is given, the level that stands in for it."""
    if method.ground is not None:
        return method.ground
    base = float(facets.bounds[0][method.up])
    if isinstance(sources, PlaneWave):
        return base - 1e6 * facets.size if sources.direction[method.up] > 1e-6 else base
    return min(base, *(float(charge.at[method.up]) for charge in sources))


def fronts_of(sources: Sequence[Charge] | PlaneWave, model: Facets, exposure: Exposure) -> list[Front]:
    """Every front that the sources send. A plane wave's time starts at the `model`."""
    if isinstance(sources, PlaneWave):
        return [PlaneFront(sources, float((model.points @ sources.direction)[model.corners].min()))]
    fronts: list[Front] = []
    for charge in sources:
        confined = exposure.encloses(charge.at)
        if charge.burst == "air":
            kinds = (AirBurstFront, MachStem, GroundReflection)
            fronts += [kind(charge, confined, exposure.up, exposure.floor) for kind in kinds]
        else:
            fronts.append(ChargeFront(charge, confined))
    return fronts


def _incidence(
    front: Front, faces: Ints, exposure: Exposure, method: FaceOptions, overall: Ints
) -> list[_Incidence]:
    """How one front meets the faces, and then the backs of shells that it loads on both sides.

    The faces' states in `overall` are raised to those that this front gives them.
    """
    facets = exposure.scene.facets
    if isinstance(front, AirBurstFront):
        faces = faces[
            in_batches(len(faces), lambda rows: (front.covers(pick(facets.centres, faces[rows])),))[0]
        ]
    sides, states, weights, both, covered = exposure.reach(front, faces, method.load_inside)

    def measure(rows: slice) -> tuple[Floats, Floats]:
        directions, distances = front.towards(pick(facets.centres, faces[rows]))
        cosines = sides[rows] * dot(directions, pick(facets.normals, faces[rows]))
        return distances, np.where((states[rows] >= State.SHIELDED) & (cosines > EDGE_ON), cosines, 0.0)

    distances, cosines = in_batches(len(faces), measure)
    aloft = method.ground is None and isinstance(front, ChargeFront) and front.charge.burst == "free-air"
    floor, unshaded = -np.inf if aloft else exposure.floor, None
    if len(shaded := np.flatnonzero((states == State.SHIELDED) & (cosines > 0))):
        unshaded = np.ones(len(faces))
        unshaded[shaded], lit = shadow_shares(
            exposure.scene, front, faces[shaded], sides[shaded], method.up, floor
        )
        states[shaded[lit >= 0.5]] = State.LIT
        cosines[unshaded == 0] = 0.0
    kept = states >= State.SHIELDED if method.load_shielded else cosines > 0
    if isinstance(front, ChargeFront):
        far = (distances > front.reach * (1 + 1e-10)) & kept
        if far.any() and not method.skip_far:
            raise RangeError(notices.too_far(front, distances[far]))
        states[far], kept[far] = State.BEYOND_CHARTS, False
    overall[faces] = np.maximum(overall[faces], states)
    edges = None
    if method.clearing and (turned := kept & (cosines > 0)).any():
        edges = np.full(len(faces), np.inf)
        edges[turned] = edge_distances(exposure.scene, faces[turned], sides[turned], method.up, floor)
    partial = weights if (weights[kept] < 1).any() else None
    edges, unshaded, partial = (None if each is None else each[kept] for each in (edges, unshaded, partial))
    both = both[kept[both] & method.load_shielded]
    in_room = surroundings.any_in_room(exposure, *covered)
    return [
        _Incidence(
            faces[kept], sides[kept], distances[kept], cosines[kept], edges, unshaded, partial, in_room
        ),
        _Incidence(faces[both], -sides[both], distances[both], np.zeros(len(both)), backs=True),
    ]


def _about_surroundings(
    exposure: Exposure, reached: list[tuple[Front, _Incidence]], states: Ints
) -> list[Notice]:
    """Notices of what the model's shape does to the wave and the charts leave out."""
    facets, found = exposure.scene.facets, list[Notice]()
    fronts = [front for front, _ in reached if isinstance(front, ChargeFront)]
    if any(not front.confined and exposure.surrounds(front.charge.at) for front in fronts):
        found.append(notices.in_cubicle())
    if not any(front.confined for front in fronts):
        spots = (
            surroundings.reflected_spot(exposure, front, at.faces, at.sides)
            for front, at in reached
            if not isinstance(front, GroundReflection) and not at.backs
        )
        enters, undercroft = surroundings.leaks(exposure, np.flatnonzero(states >= State.INSIDE))
        if (spot := next((spot for spot in spots if spot is not None), None)) is not None:
            found.append(notices.reflected(spot))
        elif undercroft is not None:
            found.append(notices.trapped_below(undercroft))
        if enters or any(at.in_room for _, at in reached):
            found.append(notices.wave_enters())
    side_on, shaded, backed = np.zeros((3, len(facets)), bool)
    for _, at in reached:
        if at.backs:
            backed[at.faces] = True
        side_on[at.faces[at.cosines == 0]] = True
        if at.unshaded is not None:
            shaded[at.faces[(at.unshaded < 1) & (at.cosines > 0)]] = True
    offset = any(
        surroundings.is_loaded_behind(exposure, at.faces[at.cosines > 0], side_on, backed)
        for _, at in reached
    )
    return found + notices.about_unlit(facets, side_on, shaded, backed, offset)


def _curves(
    reached: list[tuple[Front, _Incidence]], method: FaceOptions, loads: FaceLoads
) -> list[SharedCurves]:
    # Solvers that take one history for each face need half of the tolerance to sum several waves.
    tolerance = method.tolerance if len(reached) == 1 else method.tolerance / 2.01
    facets, plane = loads.facets, []
    waves: list[tuple[Ints, FacePulses]] = []
    large: list[Ints] = [np.zeros(0, np.int64)]
    if method.ground is not None:
        large.append(
            coarseness.half_buried(facets, loads.states == State.BELOW_GROUND, method.up, method.ground)
        )
    for front, at in reached:
        geometry = at.distances, at.cosines, at.edge_distances
        if isinstance(front, PlaneFront):
            plane.append(plane_curves(front.wave.incident, *geometry, tolerance, loads.warnings, at.unshaded))
            continue
        assert isinstance(front, ChargeFront)
        pulses = charge_pulses(front, *geometry, method.negative_phase, loads.warnings, at.unshaded)
        waves.append((2 * at.faces + (at.sides > 0), pulses))
        turned = at.sides * (at.cosines > 0)
        large.append(coarseness.too_large(facets, front, at.faces, turned, at.distances, pulses))
    loads.warnings += notices.too_large(facets, np.unique(np.concatenate(large)))
    if waves and method.negative_phase and limit_suction(waves, 2 * len(facets), method.tolerance):
        text = (
            "Where the negative phases of several waves overlap and could together pass a vacuum, their "
            "peaks and impulses are scaled down."
        )
        loads.warnings.append(Notice("suctions-scaled", text))
    return plane or [share_pulses(pulses, tolerance) for _, pulses in waves]
