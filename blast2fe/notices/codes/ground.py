"""Codes about buried structures, foundations and impacts."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "direct-ground-shock": Code(
        "unsafe",
        "The charge is so near a buried structure that its roof is loaded unevenly, and the shock through "
        "the ground itself, which is not computed, may govern.",
        "Measure to its nearest edge to be safe.",
    ),
    "free-air-burst-on-ground": Code(
        "unsafe",
        "A free-air wave lacks the ground's reflection, so it underrates the pressure over a buried "
        "structure.",
        'Set blast.burst = "surface", or "air" with its height.',
    ),
    "large-soil-strain": Code(
        "unsafe",
        "The soil's strain passes 10 %, beyond the soil column's small-strain law.",
        "Check each layer's modulus and exponent, or add [gas] for soil that can flow.",
    ),
    "uneven-ground-load": Code(
        "unsafe",
        "The pulse is shorter than the shelter, so the ground is not loaded evenly as the column assumes.",
        "Check it with the soil block.",
    ),
    "short-shelter": Code(
        "unsafe",
        "A shelter under two spans long has stiffer slabs than the soil column's, which draw more load.",
        "Check it with the soil block.",
    ),
    "high-soil-viscosity": Code(
        "unsafe",
        "A layer's viscosity is so high that it smothers the wave.",
        "Check the number and its unit.",
    ),
    "shelter-floats": Code(
        "unsafe",
        "The water lifts more than the shelter and its cover weigh, and the floor's load omits the excess.",
        "Add cover or weight, or check the floor and its anchors for the full water pressure.",
    ),
    "column-not-converged": Code(
        "unsafe",
        "The soil column's peaks still move as its cells are halved.",
        "Give the layers their viscosity, or set buried.cell_size.",
    ),
    "column-cut-short": Code(
        "unsafe",
        "The soil column stops before the loads have peaked or passed.",
        "Lengthen analysis.end_time.",
    ),
    "base-echo-missed": Code(
        "unsafe",
        "The soil column stops before the echo from its fixed base reaches the floor.",
        "Leave out analysis.end_time to include it.",
    ),
    "column-energy-error": Code(
        "approximate", "The soil column's energy is out of balance by over 3 %, so its curves' tails drift."
    ),
    "soil-parts": Code(
        "approximate",
        "A slab's peak comes when parted soil strikes it again, which the weightless column exaggerates.",
    ),
    "soil-takes-no-suction": Code(
        "approximate", "The wave's suction is left out, because the soil carries no tension."
    ),
    "soil-value-unused": Code(
        "approximate", "A layer's saturated density or modulus is unused, since none of it is under water."
    ),
    "typical-soil": Code(
        "approximate",
        "A typical soil takes its lowest wave speed, and a stiffer one can load the slabs more.",
    ),
    "contact-pressure-on-slabs": Code(
        "unsafe",
        "The slabs take the plain contact stress, with no margin for the load that a stiff box draws.",
        'Set buried.slab_pressure = "design", or check the loads with the soil block.',
    ),
    "roof-near-limit": Code(
        "unsafe",
        "A shelter's roof passes by less than the amount that the shell model can deflect beyond its strip.",
        "Check it in the shelter model.",
    ),
    "floor-or-wall-fails": Code(
        "unsafe",
        "A shelter's floor or wall exceeds the response limits, though the verdict is for its roof alone.",
        "Make it thicker or more strongly reinforced, and check it in the shelter model.",
    ),
    "shelter-methods-disagree": Code(
        "unsafe",
        "A shelter's roof passes by one of the code method and the soil column, and fails by the other.",
        "Design for the method that fails; `blast2fe compare` sets their loads side by side.",
    ),
    "buried-model-simplified": Code(
        "approximate", "A shelter, column or soil block model departs from the case in a stated way."
    ),
    "flow-loads-shelter-only": Code(
        "approximate", "A flow solution loads the shelter model, and the case's other models are left out."
    ),
    "soil-block-coarse": Code(
        "unsafe",
        "The soil block has under ten elements along the pulse, and blunts it.",
        "Set buried.block.vertical_size.",
    ),
    "soil-block-shallow": Code(
        "unsafe",
        "The soil block ends above a layer or base whose echo comes in time to raise the peak loads.",
        "Set buried.block.below to reach the deeper layers or the fixed base.",
    ),
    "soil-block-drained": Code(
        "unsafe",
        "Absorbing sides drain the soil block's free field, and lower its loads.",
        "Check a wider buried.block.margin.",
    ),
    "soil-block-slow": Code("note", "The soil block takes an implicit solver many minutes or more."),
    "impact-undamped": Code("note", "`analysis.damping` is not applied, since it would slow a falling body."),
    "base-lifts-or-slides": Code(
        "unsafe",
        "The load would lift or slide a base without piles, which its linear springs cannot do.",
        "Widen, deepen or anchor the base, or model its contact with the ground in the solver.",
    ),
    "deep-raft": Code(
        "unsafe",
        "The raft lies far below the structure's base, and rocking on that lever arm is left out.",
        "Add the basement to a tower's storey table, or to a building as [building.basement].",
    ),
    "radiation-over-rock": Code(
        "unsafe",
        "The raft's dashpots are for deep, uniform soil, but the piles' tips stand on far stiffer ground.",
        "Set foundation.radiation = false.",
    ),
    "pile-group-too-stiff": Code(
        "unsafe",
        "The interaction factors make a pile group stiffer than a rigid block of its size.",
        "Give the block's stiffness as foundation.springs.z, and lower the rocking springs in proportion.",
    ),
    "pile-energy-formula": Code(
        "unsafe",
        "The energy formula makes long piles too stiff axially, so the structure rocks too little.",
        'Set foundation.piles.method = "winkler".',
    ),
    "piles-off-centre": Code(
        "unsafe",
        "The pile group is off the structure's centre, and the tilt and twist that follow are left out.",
        "Measure the piles from the structure's centre, or model them one by one in the solver.",
    ),
    "piles-close": Code(
        "approximate", "Piles stand closer than two diameters, and their interaction factors are continued."
    ),
    "piles-undamped": Code("note", "Piles get no radiation dashpots, which errs on the safe side."),
    "raft-beyond-formulas": Code(
        "approximate", "The raft is longer or deeper than those that its stiffness formulas were fitted to."
    ),
    "raft-smaller-than-structure": Code(
        "approximate", "The raft is smaller than the structure on it, so its sides may be swapped."
    ),
}
