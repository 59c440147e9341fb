"""Codes about towers and wind."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "storeys-too-tall": Code(
        "unsafe",
        "Many storeys are over 8 m high, so the table may hold levels or totals.",
        "Give each storey's own height and masses, not its level or the total of a range.",
    ),
    "storeys-too-stiff": Code(
        "unsafe",
        "The storey table's second moments are more than the tower's plan can hold.",
        "Check the units, and that length and width, or ix and iy, are not swapped.",
    ),
    "storey-column-unused": Code("approximate", "A column of the storey table is not used."),
    "storey-row-unused": Code("note", "A row of the storey table is a total or is empty, and is left out."),
    "tower-p-delta": Code(
        "unsafe",
        "The tower's weight adds over a tenth to its sway, and that is left out.",
        "Stiffen the tower or its foundation, or run its model with second-order effects.",
    ),
    "few-storeys": Code(
        "approximate", "With under five storeys, a deck's lumped masses lengthen the periods by up to 6 %."
    ),
    "base-left-out": Code("approximate", "`compare` leaves out a variant of the base that cannot be built."),
    "energy-piles-compared": Code(
        "note", "`compare` shows piles by the energy formula too, which makes them too stiff axially."
    ),
    "suction-lessens-sway": Code(
        "unsafe",
        "The wave's suction, its least certain part, takes back over a sixth of the tower's sway.",
        "Design for the larger sway.",
    ),
    "sway-cut-short": Code(
        "unsafe", "A tower's deck may stop before its greatest sway.", "Lengthen it, or leave it out."
    ),
    "higher-modes-left-out": Code(
        "approximate",
        "Twelve modes give a tower's sway under blast, but understate its floors' acceleration.",
    ),
    "floors-beyond-charts": Code(
        "approximate", "Floors beyond the charts' range take the last charted wave, which is stronger."
    ),
    "floor-load-at-middle": Code(
        "approximate", "Each floor takes the load at the middle of its breadth, overstating a near charge's."
    ),
    "tower-front-only": Code(
        "note", "A wave loads only a tower's front face, and local damage to it is not checked."
    ),
    "across-wind": Code(
        "unsafe",
        "The tower is slender enough for vortex shedding to govern, and only along-wind motion is computed.",
        "Check the across-wind response by a wind code or in a wind tunnel.",
    ),
    "wind-height-not-chosen": Code(
        "unsafe",
        "The static wind is read at each floor, which gives less than the standard's equivalent height.",
        'Choose wind.reference_height = "equivalent" or "floor".',
    ),
    "winds-differ": Code(
        "unsafe",
        "The basic pressure and the gust speed describe different winds, so one of them is too low.",
        "Give both wind.basic_pressure and wind.speed for the site.",
    ),
    "tower-beyond-wind-code": Code(
        "approximate", "The tower is taller than the wind standard's 200 m, whose profiles are continued."
    ),
    "beyond-comfort-curve": Code(
        "approximate", "The tower's frequency is off the comfort curve, which is read at its nearer end."
    ),
    "short-wind-history": Code("approximate", "The wind history is too short for a steady RMS response."),
}
