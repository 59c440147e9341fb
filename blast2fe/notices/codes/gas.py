"""Codes about gas-dynamic models and their results."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "gas-grid-coarse": Code(
        "unsafe",
        "The cells are too large for the pulse, so the flow's peak pressures are too low.",
        "Reduce gas.cell_size until the peaks settle.",
    ),
    "gas-wave-drains": Code(
        "unsafe",
        "A plane wave weakens as it runs along open faces.",
        'Use a wide domain, or sides = "wall".',
    ),
    "gas-fireball-at-boundary": Code(
        "unsafe",
        "The charge's gases reach an open face, which absorbs only weak waves.",
        "Enlarge the domain to check.",
    ),
    "gas-no-afterburning": Code(
        "unsafe",
        "A meshed charge is confined, but its gases do not burn on, so the gas pressure is too low.",
        "Add the gas pressure of UFC 3-340-02, section 2-14.3, by hand.",
    ),
    "gas-inflow-out-of-range": Code(
        "unsafe",
        "The inflow faces lie outside the scaled distances that the solver's blast wave holds for.",
        "Use the plane wave or the charge.",
    ),
    "gas-member-underloaded": Code(
        "unsafe",
        "The flow meets the member alone, without the wall or the cladding that the case puts round it.",
        "Design it for the empirical load, or model its surroundings with [building].",
    ),
    "gas-beams-unloaded": Code(
        "unsafe", "Beam elements stand in the air, but the flow cannot press on them.", "Use solids."
    ),
    "gas-no-suction": Code(
        "unsafe",
        "The wave has a negative phase, but the coupling may not pull on the structure.",
        "Check the rebound with gas.rigid = true and `run --results`.",
    ),
    "gas-leaks": Code(
        "unsafe",
        "Air may pass through the coupled structure, which then carries too little load.",
        "Compare its gauges with those of gas.rigid = true.",
    ),
    "gauge-blind": Code(
        "unsafe",
        "A gauge sees no wave, or is not where the deck put it.",
        "Check the gauge's position, and run the flow again.",
    ),
    "flow-cut-short": Code(
        "unsafe", "The flow stops within the positive phase, so its impulse is too low.", "Run longer."
    ),
    "flow-of-another-case": Code(
        "unsafe",
        "The flow was solved for another charge, wave or geometry.",
        "Solve the flow again for this case.",
    ),
    "flow-notices-unreadable": Code(
        "unsafe",
        "The manifest beside a flow solution is damaged, so the solution's notices are unknown.",
        "Restore the manifest, or write and solve the flow again.",
    ),
    "gas-echoes": Code("approximate", "The domain's faces send waves back, which change later pressures."),
    "gas-source-differs": Code("approximate", "The flow's wave is not quite that of the empirical curves."),
    "gas-openings-simplified": Code(
        "approximate", "The flow model lacks some vents or openings, or has them open from the start."
    ),
    "gas-soil-simplified": Code(
        "approximate", "The flow model's soil is simpler than the case's, in the way stated."
    ),
    "gas-coupling-simplified": Code(
        "approximate", "The coupling only pushes, or skips beams inside a closed building."
    ),
    "gauges-unmatched": Code(
        "approximate", "The gauges and the loaded surfaces do not match one to one, in the way stated."
    ),
    "gauge-absolute": Code("approximate", "A gauge starts at one atmosphere, which is taken off."),
    "flow-suction-cut-short": Code("approximate", "The flow stops within the negative phase."),
    "flow-peak-blunted": Code(
        "approximate", "The cells spread the shock, so the front's peak is below the empirical one."
    ),
    "flow-clock-differs": Code("approximate", "The flow's wave arrives far from the empirical time."),
    "flow-loads": Code("note", "The loads come from a flow solution's gauges, in the way stated."),
    "flow-without-reference": Code("note", "With no empirical curves, flows are compared with the first."),
    "gas-settling-skipped": Code("note", "A falling body's model has no time to settle under gravity."),
}
