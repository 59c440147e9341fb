"""Codes about the commands themselves."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "end-time-cuts-load": Code(
        "unsafe",
        "The run ends before the positive phase is over.",
        "Make analysis.end_time later, or leave it out of a case.",
    ),
    "time-step-too-long": Code(
        "unsafe",
        "The time step is over a tenth of the main pulse.",
        "Make analysis.time_step shorter, or leave it out of a case.",
    ),
    "model-unloaded": Code(
        "unsafe",
        "A model given to `write_deck` has no load, so its deck shows no response.",
        "Set its pressures, forces, static_pressures or gravity.",
    ),
    "material-not-si": Code(
        "unsafe",
        "A material given to `write_deck` has properties that no building material has in SI.",
        "Give the modulus and stresses in Pa, and the density in kg/m3, whatever the deck's units.",
    ),
    "solvers-disagree": Code(
        "unsafe",
        "Two solvers disagree, and at least one of them had to simplify the model.",
        "Design to the larger response, or confirm it in LS-DYNA or Abaqus.",
    ),
    "solvers-not-compared": Code(
        "approximate", "`verify` ran several solvers, but had no probe's motion to compare."
    ),
    "deck-not-written": Code("approximate", "A solver cannot express a model, so it has no deck for it."),
    "no-quick-response": Code(
        "approximate", "`run` wrote the decks, but the hand calculation refused the case."
    ),
    "deck-edited": Code("approximate", "A file was changed or removed after blast2fe wrote it."),
    "solver-missing": Code(
        "approximate", "`verify` only read a deck back, since its solver is not installed."
    ),
    "nothing-checked": Code("approximate", "`verify` found no load history to read back, and ran no solver."),
    "uncoded": Code(
        "approximate", "A warning that came with no code: from a script, or from an earlier release's files."
    ),
    "time-shifted": Code(
        "note", "`--start-at-arrival` took the time before the first arrival off every load."
    ),
    "gas-keeps-its-clock": Code(
        "approximate", "`--start-at-arrival` and `--end-time` do not change a gas-dynamic model."
    ),
    "load-cut-short": Code(
        "unsafe",
        "`--end-time` leaves out some of a positive impulse.",
        "Make --end-time later, or leave it out.",
    ),
    "suction-cut-short": Code(
        "approximate", "`--end-time` leaves out some of the suction, which can add to a rebound."
    ),
}
