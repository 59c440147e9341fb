"""Codes about a building's exterior, interior and static loads."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "front-not-plane": Code(
        "approximate",
        "The charge is too close for a plane front, so one curve for a whole wall is rough.",
    ),
    "near-end-underloaded": Code(
        "unsafe",
        "The curve of a wall met at an angle has under three quarters of the impulse at the wall's near end.",
        "Load each face with `blast2fe apply`.",
    ),
    "near-end-light": Code(
        "note", "The curve of a wall met at an angle has 10 to 25 % less impulse than the wall's near end."
    ),
    "span-charts-held": Code(
        "unsafe",
        "Holding figures 2-196 to 2-198 at their edge gives a span over 5 % less peak or impulse than "
        "continuing them.",
        'Set blast.span_charts = "continue".',
    ),
    "span-average": Code(
        "note", "A long span's uniform load peaks far below the pressure that a short member on it feels."
    ),
    "member-span-set-back": Code(
        "note", "A whole surface takes the load of a member that is set back from its leading edge."
    ),
    "rear-rise-capped": Code(
        "approximate",
        "The fortification method's rise time on the rear wall was cut to fit the wave's duration.",
    ),
    "rooms-not-loaded": Code(
        "unsafe",
        "Some openings lead to rooms that get no interior load.",
        "Run each room as a case of its own.",
    ),
    "interior-charts-held": Code(
        "approximate", "The room is outside the interior charts, which were read at their edge."
    ),
    "interior-loads-too-light": Code(
        "unsafe",
        "The room or its wave lies beyond the interior charts on the side where the true load is greater.",
        "Check the outward case with a [gas] model.",
    ),
    "low-room": Code(
        "approximate",
        "The interior charts' times do not scale, and are too long for a room under 2.3 m high.",
    ),
    "interior-angle-ignored": Code(
        "unsafe",
        "The interior charts are for a head-on wave, and an oblique one can strike a side wall harder.",
        "Check the outward case with a [gas] model.",
    ),
    "interior-taken-head-on": Code(
        "note", "The interior charts are for a head-on wave, and this one is within 5 degrees of that."
    ),
    "cover-load-left-out": Code(
        "unsafe",
        "The load that a door or window hands to the wall before it fails is not in the model.",
        'Check the wall with cover = "holds" as well.',
    ),
    "thin-element-row": Code("note", "A very thin row of elements will slow an explicit solver."),
}
