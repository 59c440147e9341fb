"""What `cards` returns."""

from typing import TypedDict

from blast2fe.findings import Findings, Item
from blast2fe.workflow.apply.result import AuditRecord


class CardRecord(TypedDict):
    """One curve as it was written, and so after any shift or cut.

    Attributes
    ----------
    label
        Its id, tag or name in the file. None where the faces are loaded one by one.
    sets
        The sets or surfaces that it is applied to.
    peak
        Pa.
    impulse, negative_impulse
        Pa s.
    arrival
        s. None if nothing is left of the curve.
    faces
        How many faces it loads. Like the two below, it is None without a mesh.
    area
        Theirs, m².
    momentum
        What its positive phase gives the model along x, y and z, N s.
    """

    label: str | None
    sets: list[str]
    peak: float
    impulse: float
    negative_impulse: float
    arrival: float | None
    faces: int | None
    area: float | None
    momentum: list[float] | None


class CardsResult(Findings):
    """What `cards` wrote. All values are SI, whatever the file's units."""

    solver = Item[str]("The solver that the file is for.")
    units = Item[str]("The file's unit system.")
    files = Item[list[str]]("The file that was written.")
    instructions = Item[list[str]]("What to add to the model.")
    surfaces = Item[dict[str, CardRecord]]("Each curve that was written, by its name.")
    time_shift = Item[float]("What `start_at_arrival` took off every time, s.")
    first_arrival = Item[float]("Of any curve, s.")
    end_time = Item[float]("Of the last curve, s.")
    time_step = Item[float]("The longest that samples each impulse within 2 %, s.")
    momentum = Item[list[float] | None]("With a mesh, the positive phases' total along x, y and z, N s.")
    audit = Item[AuditRecord]("The file as it was read back.")
