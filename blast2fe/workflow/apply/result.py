"""What `apply` returns."""

from typing import TypedDict

from blast2fe.findings import Findings, Item


class AuditRecord(TypedDict):
    """The files as they were read back, beside the computed loads.

    Attributes
    ----------
    passed
        Whether they carry the computed loads.
    failures
        A sentence for each way in which they do not.
    checked
        How many faces, nodes or curves were compared.
    checked_by
        "face", "node" or, for cards on named sets, "curve".
    engine_momentum
        Of the computed loads along x, y and z, net of the suction, N s.
    read_momentum
        The same, from the files.
    worst_error
        The greatest relative error in an impulse. Like the momenta, it is None with `native`.
    """

    passed: bool
    failures: list[str]
    checked: int
    checked_by: str
    engine_momentum: list[float] | None
    read_momentum: list[float] | None
    worst_error: float | None


class GaugeRecord(TypedDict):
    """What a gauge reads, on the deck's clock.

    Attributes
    ----------
    time, pressure
        The history, s and Pa, which is straight between its points.
    peak, negative_peak
        The greatest overpressure and suction, Pa.
    impulse, negative_impulse
        The areas above and below zero, Pa s.
    arrival
        When the pressure leaves zero, s; None if it never does.
    at
        Its position, m.
    place
        "face" or "air"; or "solid" or "ground", inside which it reads zero.
    reads
        The same in words, with the face and its side.
    element, distance
        The id of the face's element, and how far off the face the gauge is, m. None if it is on no face.
    facing
        The unit normal of the side on which a positive pressure acts. None if it is on no loaded face.
    """

    time: list[float]
    pressure: list[float]
    peak: float
    impulse: float
    arrival: float | None
    negative_peak: float
    negative_impulse: float
    at: list[float]
    place: str
    reads: str
    element: int | None
    distance: float | None
    facing: list[float] | None


class ApplyResult(Findings):
    """What `apply` loaded and wrote. All values are SI, whatever the mesh's units.

    With `native`, the loads that it describes are still blast2fe's, and the errors from sharing are None.
    """

    solver = Item[str]("The solver that the files are for.")
    units = Item[str]("The unit system of the mesh and the files.")
    files = Item[list[str]]("The files that were written.")
    instructions = Item[list[str]]("What to add to the model.")
    nodes = Item[int]("How many the mesh has.")
    elements = Item[int]("How many shells and solids it has.")
    faces = Item[int]("How many faces its skin has, loaded or not.")
    loaded_faces = Item[int]("How many of them carry a load.")
    shielded_faces = Item[int]("How many do not see the source.")
    inside_faces = Item[int]("How many are inside the model.")
    faces_below_ground = Item[int]("How many are below the ground.")
    skipped = Item[dict[str, int]]("How many elements of each type have no face to load.")
    curves = Item[int]("How many curves or histories were written.")
    peak_pressure = Item[float]("The greatest of any one wave on any face, Pa.")
    peak_impulse = Item[float]("The greatest net positive impulse on any face, Pa s.")
    momentum = Item[list[float]]("The positive phases' total along x, y and z, N s.")
    time_shift = Item[float]("What `start_at_arrival` took off every time, here and in the files, s.")
    first_arrival = Item[float]("On any face, s.")
    end_time = Item[float]("Of the last load, s.")
    time_step = Item[float]("The longest that samples each impulse within 2 %, s.")
    tolerance = Item[float]("The relative error that sharing curves was allowed on each face.")
    peak_error = Item[float | None]("The greatest relative error in a face's peak, from sharing curves.")
    impulse_error = Item[float | None]("The same for its impulse.")
    arrival_error = Item[float | None]("The most by which sharing curves moves an arrival, s.")
    gauges = Item[dict[str, GaugeRecord]]("Each gauge's reading, by name.")
    audit = Item[AuditRecord]("The files as they were read back.")
