"""[building]: a rectangular building, with its openings, rooms and storeys."""

from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from blast2fe.case.fields import Delay, Length, Offset, Quantity, Section, default
from blast2fe.case.sections.construction import Construction
from blast2fe.errors import InputError
from blast2fe.loads.exposure import LENGTHWISE
from blast2fe.loads.openings import SAME_EDGE, Rectangle

Count = Annotated[int, Field(ge=1, le=100)]


class Opening(Section):
    """A door or window in the front wall, as seen from outside."""

    left: Offset
    """From the wall's left edge to the opening's."""
    sill: Offset = default("0 m")
    """From the ground to its lower edge."""
    width: Length
    """Across the wall."""
    height: Length
    """Up the wall."""
    cover: Literal["fails", "holds"] = "fails"
    """A cover that holds is modelled as wall: it lets nothing in and does not speed the clearing."""
    fails_after: Delay = default("0 ms")
    """How long the cover lasts. A delay postpones the interior loads, and leaves the clearing time whole."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.cover == "holds" and self.fails_after:
            raise InputError("a cover that holds has no fails_after; remove one of them")
        if min(self.width, self.height) < 10 * SAME_EDGE:
            raise InputError("is under 10 mm across; give so small a hole as building.vent_area")
        return self

    @property
    def rectangle(self) -> Rectangle:
        return Rectangle(self.left, self.sill, self.left + self.width, self.sill + self.height)


class RoomSection(Section):
    """The room behind the front wall that the openings or vents let the wave into."""

    left: Offset = default("0 m")
    """From the front wall's left edge to the room's left partition."""
    width: Length | None = None
    """Between its side partitions. By default it reaches the right wall."""
    length: Length | None = None
    """From the front wall to its back partition. By default it reaches the rear wall."""
    storey: Count = 1
    """The storey it is on, from 1 at the ground."""


class MemberSpan(Section):
    """One member's span, whose load then stands for its whole surface."""

    start: Offset = default("0 m")
    """From the front wall; on the rear wall, down from the roof."""
    length: Length
    """Along the wave."""


Span = Annotated[
    MemberSpan,
    BeforeValidator(
        lambda given: given if isinstance(given, dict) else {"length": given},
        json_schema_input_type=MemberSpan | Length,
    ),
]


class Spans(Section):
    """Members shorter than their surface: `roof = "4 m"`, or `left = {start = "5 m", length = "4 m"}`."""

    roof: Span | None = None
    """A roof member."""
    left: Span | None = None
    """A member of the left wall."""
    right: Span | None = None
    """A member of the right wall."""
    rear: Span | None = None
    """A member of the rear wall."""


class Basement(Section):
    """A shelter under the whole plan."""

    depth: Length
    """From the ground to its floor."""
    thickness: Length = default("400 mm")
    """Of its walls, roof and floor."""


class BuildingSection(Construction):
    """Dimensions are outside ones. Shells lie on those faces, and solids inside them."""

    length: Length
    """Along the wave."""
    width: Length
    """Of the front wall."""
    height: Length
    """From the ground to the roof."""
    thickness: Length = default("300 mm")
    """Of the walls and partitions."""
    roof_thickness: Length | None = None
    """Of the roof and floors. By default the walls' thickness."""
    support: Literal["fixed", "pinned", "free"] = "fixed"
    """How the base is held, unless the case has a [foundation]."""
    strips: Count = 1
    """Cut the roof and sides into this many strips along the length, so that the load travels."""
    spans: Spans = Spans()
    """Members' own spans."""
    openings: Annotated[list[Opening], Field(max_length=200)] = Field(default_factory=list)
    """Doors and windows in the front wall."""
    room: RoomSection = RoomSection()
    """By default the whole ground storey."""
    beyond_interior_charts: bool = False
    """Go on, with a warning, where a room is outside figures 2-203 to 2-234. They are read at their edge."""
    vent_area: Annotated[float, Quantity("area")] | None = None
    """The total area of vents too small to admit a shock, through which the room fills."""
    vent_surface: Literal["front", "roof", "left", "right", "rear"] = "front"
    """Where the vents are."""
    storeys: Count = 1
    """Of equal height, with a slab between each two."""
    bays_along: Count = 1
    """Along the length. Columns stand where bays meet inside the walls."""
    bays_across: Count = 1
    """Across the width."""
    column: Length = default("400 mm")
    """The side of the square columns."""
    basement: Basement | None = None
    """A shelter below the ground storey."""

    @property
    def slab_thickness(self) -> float:
        return self.roof_thickness or self.thickness

    @property
    def storey_height(self) -> float:
        return self.height / self.storeys

    @property
    def holes(self) -> list[Opening]:
        """The openings whose covers fail."""
        return [opening for opening in self.openings if opening.cover == "fails"]

    @property
    def room_face(self) -> Rectangle:
        """The part of the front wall that the room lies behind."""
        room, storey = self.room, self.storey_height
        left = room.left if room.left > self.thickness else 0.0
        right = self._up_to_wall(room.left + room.width, self.width) if room.width else self.width
        return Rectangle(left, (room.storey - 1) * storey, right, room.storey * storey)

    @property
    def room_length(self) -> float:
        return self._up_to_wall(self.room.length or self.length, self.length)

    def _up_to_wall(self, partition: float, wall: float) -> float:
        """Return a partition's position, or the outer wall's if that is within a wall's thickness of it."""
        return wall if abs(wall - partition) <= self.thickness else partition

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_frame()
        self._check_room()
        self._check_openings()
        for surface, span in self.spans:
            extent = self.height if surface == "rear" else self.length
            if span and span.start + span.length > extent + SAME_EDGE:
                raise InputError(f"spans.{surface} runs past the end of its surface; shorten it")
            if span and self.strips > 1 and surface in LENGTHWISE:
                raise InputError(f"spans.{surface} and strips both divide that surface; keep one")
        return self

    def _check_frame(self) -> None:
        if 2 * self.thickness >= min(self.length, self.width) or self.slab_thickness >= self.storey_height:
            raise InputError(
                "the walls or slabs are so thick that no room is left; check thickness and its unit"
            )
        if (self.bays_along > 1) != (self.bays_across > 1):
            raise InputError("columns stand where bays meet, so give both bays_along and bays_across above 1")
        if self.basement and self.basement.depth <= 2 * self.basement.thickness:
            raise InputError("the basement's slabs fill its depth; check basement.depth")
        for thickness in (self.thickness, self.slab_thickness):
            self.check_bars_fit(thickness)

    def _check_room(self) -> None:
        wall, room = Rectangle(0, 0, self.width, self.height), self.room_face
        too_small = min(room.width, self.room_length) <= 2 * self.thickness
        if too_small or not wall.encloses(room) or self.room_length > self.length:
            raise InputError("the room does not fit its walls; check room.left, width, length and storey")
        if not self.vent_area:
            return
        if any(room.overlaps(opening.rectangle) for opening in self.holes):
            raise InputError(
                "the room's openings admit a shock, beside which vents add nothing; remove vent_area"
            )
        if self.vent_area > room.area / 8:
            raise InputError(
                "vent_area is over an eighth of the wall, and admits a shock; give it as openings"
            )
        apart = {
            "roof": self.room.storey < self.storeys,
            "left": room.left > 0,
            "right": room.right < self.width,
            "rear": self.room_length < self.length,
        }
        if apart.get(self.vent_surface):
            raise InputError(
                f"the room does not reach the {self.vent_surface}; change vent_surface or the room"
            )

    def _check_openings(self) -> None:
        wall, room = Rectangle(0, 0, self.width, self.height), self.room_face
        numbered = list(enumerate(opening.rectangle for opening in self.openings))
        for number, opening in numbered:
            if not wall.encloses(opening):
                raise InputError(
                    f"openings.{number} reaches outside the front wall; move it or make it smaller"
                )
            if room.overlaps(opening) and not room.encloses(opening):
                raise InputError(
                    f"openings.{number} straddles the room's partition or floor; move one of them"
                )
        for (first, one), (second, other) in combinations(numbered, 2):
            if one.overlaps(other):
                raise InputError(f"openings.{first} and openings.{second} overlap; move one, or merge them")
        if sum(opening.rectangle.area for opening in self.holes) > 0.99 * wall.area:
            raise InputError("the openings leave no front wall; make them smaller")
