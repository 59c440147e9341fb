"""Codes about equivalent static loads."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "static-moment-over-capacity": Code(
        "unsafe",
        "A moment under an equivalent static load is above the section's capacity.",
        "Thicken or reinforce the section, shorten its span, or list in static.states only the limit states "
        "that it must meet.",
    ),
    "static-panel-collapses": Code(
        "unsafe",
        "A panel collapses as an oscillator, so its dynamic moments are only its capacity.",
        "Thicken or reinforce it, or shorten its span.",
    ),
    "static-rebound": Code(
        "unsafe",
        "A panel meets a limit state under the inward load, but not in rebound or under suction.",
        "Reinforce both faces alike, and check the panel as a [member] with `blast2fe respond`.",
    ),
    "building-weight-static-only": Code(
        "unsafe",
        "`static.building_weight` is not in the dynamic model, nor in the deflection that `respond` gives.",
        "Check the slab as a [member], with that weight as member.added_mass.",
    ),
    "static-slab-on-columns": Code(
        "unsafe",
        "A slab's bay is taken as held along four edges, though the model has only columns under it.",
        "Unless beams join the columns, take the slab's moments from the static models and check punching.",
    ),
    "static-ignores-openings": Code(
        "unsafe",
        "The static check takes the walls as whole, and leaves out the pressure that enters the building.",
        "Take the moments round the openings from the static models, and run the outward model too.",
    ),
    "static-surface-average": Code(
        "unsafe",
        "A panel takes the average load of its whole surface, which is lower than that of its own span.",
        'Use method = "ufc", or give the code\'s static.factor_ia and static.factor_ib.',
    ),
    "static-basement-roof-only": Code(
        "unsafe",
        "The static loads leave out the soil's pressure on a basement's walls and floor.",
        "Check them as a [buried] case.",
    ),
    "static-strength-unchecked": Code(
        "approximate", "Concrete without bars has no capacity to set the static moments against."
    ),
}
