"""Blast loads on a user's own points and faces, with no mesh file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import add
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.airblast.ufc import Burst
from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.curves import Curve
from blast2fe.errors import InputError, RangeError
from blast2fe.loads.faces import array_inputs as inputs, checks
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.loading import FaceLoads, FaceOptions, load_faces
from blast2fe.notices import Notice, ranked, stop_if_unsafe


@dataclass(frozen=True, eq=False)
class FacePressures:
    """The blast load on each face, as `face_loads` returns it.

    Arrays have one row for each face, in the order given. A face with no load has a peak, an impulse, an
    arrival and a side of zero.

    Attributes
    ----------
    peak : ndarray
        The highest overpressure of any one wave on the face, in Pa.
    impulse : ndarray
        The positive phase's impulse, less any on the face's other side, in Pa s.
    arrival : ndarray
        When the first wave arrives, in s.
    side : ndarray
        +1 where the pressure acts on the side that the normal points to, and -1 where it acts on the other.
        The force on a face is ``-side * normal * area * pressure``.
    centres, normals, areas : ndarray
        Each face's centre in m, its unit normal by the right-hand rule, and its area in m2.
    notices : list of Notice
        What limits the loads' accuracy, the most serious first.

    Examples
    --------
    >>> from blast2fe import face_loads
    >>> wall = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1)]
    >>> loads = face_loads(wall, [(0, 1, 2, 3)], charge=100, at=(0.5, 20, 0), ground=0)
    >>> len(loads), loads.side.tolist(), loads.areas.tolist()
    (1, [-1], [1.0])
    """

    peak: Floats
    impulse: Floats
    arrival: Floats
    side: Ints
    centres: Floats = field(repr=False)
    normals: Floats = field(repr=False)
    areas: Floats = field(repr=False)
    notices: list[Notice]
    _loads: FaceLoads = field(repr=False)

    def __len__(self) -> int:
        return len(self.peak)

    @property
    def loaded(self) -> Bools:
        """Which faces carry a load."""
        return self.peak > 0

    @property
    def momentum(self) -> Floats:
        """The momentum along x, y and z that the positive phases give a model held still, in N s."""
        return self._loads.momentum()

    def curve(self, face: int | np.integer) -> Curve:
        """Return the history of the net pressure on a face.

        Parameters
        ----------
        face : int
            The face's index, from 0.

        Returns
        -------
        Curve
            Pa against s: the sum of the waves on the face's `side`, less those on its other side. It is zero
            throughout for a face with no load.

        Examples
        --------
        >>> from blast2fe import Curve, face_loads
        >>> wall = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1)]
        >>> loads = face_loads(wall, [(0, 1, 2, 3)], incident=Curve.triangle(30e3, 0.25), direction=(0, 1, 0))
        >>> round(loads.curve(0).peak / 1e3)
        67
        """
        if isinstance(face, bool) or not isinstance(face, int | np.integer) or not 0 <= face < len(self):
            raise InputError(f"there is no face {face}; the faces are numbered from 0 to {len(self) - 1}")
        pulses = []
        for wave, rows in zip(self._loads.waves, self._rows, strict=True):
            if (row := rows[face]) >= 0:
                shared, number = wave.curves, wave.curves.curve[row]
                scale = shared.scale[row] * wave.sides[row] * self.side[face]
                pulses.append(Curve(shared.times[number] + shared.delay[row], shared.shapes[number] * scale))
        return reduce(add, pulses) if pulses else Curve([0.0, 1.0], [0.0, 0.0])

    @cached_property
    def _rows(self) -> Ints:
        """For each wave, each face's row in its arrays, or -1."""
        rows = np.full((len(self._loads.waves), len(self)), -1, np.int32)
        for own, wave in zip(rows, self._loads.waves, strict=True):
            own[wave.faces] = np.arange(len(wave.faces))
        return rows


def face_loads(
    points: ArrayLike,
    faces: Ints | Sequence[Sequence[int]],
    *,
    charge: ArrayLike | None = None,
    at: ArrayLike | None = None,
    delay: ArrayLike | None = None,
    burst: Burst | Sequence[Burst] | None = None,
    safety_factor: float = 1.0,
    incident: Curve | None = None,
    direction: ArrayLike | None = None,
    solid: ArrayLike = False,
    only: ArrayLike | None = None,
    ground: float | None = None,
    up: Literal["x", "y", "z"] = "z",
    shielded: Literal["side-on", "none"] = "side-on",
    load_inside: bool = False,
    skip_far: bool = False,
    clearing: bool = False,
    negative_phase: bool = True,
    tolerance: float = 0.01,
    strict: bool = False,
) -> FacePressures:
    """Return the blast load on each face of a mesh that is given as arrays.

    The loads are those of `apply`: each face gets the pulse for its own distance and angle of incidence
    (UFC 3-340-02, figures 2-7, 2-15, 2-193 and 2-194), and faces cast shadows on each other. Give either
    `charge` and `at`, or `incident` and `direction`. All numbers are in SI. Notices name the options as the
    command line spells them: ``--load-inside`` is `load_inside`.

    Parameters
    ----------
    points : array_like, shape (n, 3)
        Coordinates, in m.
    faces : array_like of int
        For each face, the indices into `points`, from 0, of its three or four corners in order round it.
        Triangles and quadrilaterals may be mixed, and a triangle may repeat a corner.
    charge : float or sequence of float, optional
        The TNT-equivalent mass, in kg: one for all the charges, or one for each.
    at : array_like, shape (3,) or (m, 3), optional
        The position of each charge, in m.
    delay : float or sequence of float, optional
        When each charge detonates, in s. Zero by default.
    burst : {"surface", "free-air", "air"} or sequence of them, optional
        "surface" by default. "air" needs `ground`.
    safety_factor : float
        Multiplies each mass. From 1 to 10.
    incident : Curve, optional
        A plane wave's side-on overpressure, Pa against s, where it first meets the model.
    direction : array_like, shape (3,), optional
        The plane wave's direction of travel.
    solid : bool or array_like of bool
        For all faces or for each: whether it is an outer face of a solid, with its corners anticlockwise as
        seen from outside. Any other is a shell, which may be wound either way and loaded on either side.
    only : array_like of int or of bool, optional
        The faces to load, as indices or as a mask. The others still cast shadows.
    ground : float, optional
        The level of the ground, in m. Faces below it are not loaded.
    up : {"z", "x", "y"}
        The vertical axis.
    shielded : {"side-on", "none"}
        The load on outdoor faces that do not see the source.
    load_inside : bool
        Give faces inside the model the side-on pressure.
    skip_far : bool
        Leave faces beyond the end of the charts unloaded, instead of raising `RangeError`.
    clearing : bool
        Relieve the reflected pressure near free edges (UFC 3-340-02, section 2-15.3.2).
    negative_phase : bool
        Keep the suction.
    tolerance : float
        The relative error allowed in a face's impulse and duration, so that faces can share the shapes of
        their curves. From 0 to 0.2.
    strict : bool
        Raise `UnsafeError` if any notice is unsafe.

    Returns
    -------
    FacePressures
        Each face's peak, impulse, arrival, loaded side and curve, and the notices.

    Raises
    ------
    InputError
        For bad arrays, a charge below the ground or inside a solid, or a model with no face to load.
    RangeError
        If a face is nearer or further than the charts reach.

    Examples
    --------
    >>> from blast2fe import face_loads
    >>> points = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1), (2, 0, 0)]
    >>> loads = face_loads(points, [(0, 1, 2, 3), (1, 4, 2)], charge=100, at=(0.5, -20, 0), ground=0)
    >>> (loads.peak / 1e3).round().tolist(), loads.side.tolist()
    ([137.0, 137.0], [1, 1])
    >>> round(loads.curve(0).arrival, 3)
    0.03
    """
    sources: list[Charge] | PlaneWave
    of_charges = any(value is not None for value in (charge, at, delay, burst)) or safety_factor != 1
    if charge is not None and at is not None and incident is None and direction is None:
        delays, bursts = 0.0 if delay is None else delay, "surface" if burst is None else burst
        sources = inputs.charges_of(charge, at, delays, bursts, safety_factor)
    elif incident is not None and direction is not None and not of_charges:
        sources = inputs.plane_wave_of(incident, direction, negative_phase)
        negative_phase = sources.incident.curve.negative_peak > 0
    else:
        raise InputError("give either `charge` and `at`, or `incident` and `direction`, and no mix of them")
    options = FaceOptions(
        up="xyz".index(inputs.choice(up, ("x", "y", "z"), "up")),
        ground=None if ground is None else inputs.number(ground, "ground"),
        tolerance=inputs.number(tolerance, "tolerance", 0, 0.2),
        clearing=clearing,
        negative_phase=bool(negative_phase),
        load_shielded=inputs.choice(shielded, ("side-on", "none"), "shielded") == "side-on",
        load_inside=load_inside,
        skip_far=skip_far,
    )
    facets = inputs.facets_of(points, faces, solid)
    checks.check_corner_order(facets)
    checks.check_winding(facets, options.up)
    if not isinstance(sources, PlaneWave):
        _check_charges(sources, facets, options)
    size = f"The model is {facets.size:.4g} m across"
    try:
        loads = load_faces(facets, _chosen(facets, only), sources, options)
    except RangeError as error:
        raise RangeError(f"{error}. {size}.") from None
    if not checks.has_usual_size(facets):
        text = (
            f"{size}, which suggests the wrong units; check the mesh's units, and give the points in metres."
        )
        loads.warnings.insert(0, Notice("mesh-size-unusual", text))
    stop_if_unsafe(loads.warnings, strict)
    return _pressures(loads)


def _check_charges(charges: Sequence[Charge], facets: Facets, options: FaceOptions) -> None:
    for charge in charges:
        checks.check_height(charge, facets, options.up, options.ground)
        if (face := checks.enclosing_face(charge, facets, options.up)) is not None:
            raise InputError(f"at: the charge is inside a solid, near face {face}; move it")


def _chosen(facets: Facets, only: ArrayLike | None) -> Ints:
    """Return the faces to load. Shells come first, so that a liner carries the load of the solid under it."""
    chosen: Ints = np.arange(len(facets))
    if only is not None:
        given = inputs.as_array(only, "only")
        if given.dtype == bool and given.shape != chosen.shape:
            raise InputError(f"only: a mask needs one value for each of {len(facets):,} faces")
        given = chosen[given] if given.dtype == bool else given
        chosen = np.unique(inputs.indices(given, len(facets), "only", "faces"))
    return chosen[np.argsort(~facets.is_shell[chosen], kind="stable")]


def _pressures(loads: FaceLoads) -> FacePressures:
    totals, facets = loads.totals(), loads.facets
    loaded = totals.peak > 0
    return FacePressures(
        peak=totals.peak,
        impulse=totals.impulse,
        arrival=totals.arrival,
        side=np.where(loads.net_impulses() < 0, -1, 1) * loaded,
        centres=facets.centres,
        normals=facets.normals,
        areas=facets.areas,
        notices=ranked(loads.warnings),
        _loads=loads,
    )
