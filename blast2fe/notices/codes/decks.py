"""Codes about what a solver's deck simplifies or leaves out."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "shells-too-stiff": Code(
        "unsafe",
        "CalculiX's bricks lock in bending where shells are over six times as wide as they are thick.",
        "Use smaller shells until the deflection settles, or another solver.",
    ),
    "deck-impulse-differs": Code(
        "unsafe",
        "The impulse read back from a deck is not the one computed, or the deck cannot be read.",
        "Correct any edited deck or template, or write the folder again.",
    ),
    "element-distorted": Code(
        "unsafe",
        "An element is non-convex or badly distorted, so a solver may reject it or misjudge its stiffness.",
        "Mend the mesh there.",
    ),
    "histories-left-out": Code(
        "unsafe",
        "A static or pushover analysis does not apply the model's load histories and initial velocities.",
        "Use a dynamic analysis to apply them.",
    ),
    "material-stays-elastic": Code(
        "unsafe",
        "The solver has no law for solid concrete or its bars, so they never crack or yield in its deck.",
        "Use shells, or another solver, beyond that.",
    ),
    "concrete-step-dependent": Code(
        "unsafe",
        "The deflection of solid concrete in OpenSees can change severalfold with the time step.",
        "Halve the step until it settles, or use shells.",
    ),
    "bending-strength-overstated": Code(
        "unsafe",
        "One plastic moment stands for a section that is much weaker in one sense or about one axis.",
        "Take the response from the LS-DYNA or OpenSees deck, which have the bars.",
    ),
    "debris-mass-lost": Code(
        "unsafe",
        "Failed shells and beams leave no debris, so their mass strikes nothing.",
        "Use solid elements to keep its mass.",
    ),
    "beams-not-struck": Code(
        "unsafe",
        "Other parts pass through beam elements in the deck, where they should strike them.",
        "Mesh the beams with solids, or use LS-DYNA.",
    ),
    "damping-slows-flight": Code(
        "unsafe",
        "Mass-proportional damping slows a moving body before it strikes.",
        "Set the damping to zero.",
    ),
    "material-law-simplified": Code(
        "approximate", "The solver lacks a material's law or part of it, so its deck has a simpler one."
    ),
    "concrete-law-extrapolated": Code(
        "approximate", "The concrete's strength or aggregate is outside the range that its law was fitted to."
    ),
    "modes-truncated": Code(
        "approximate", "The deck sums only the lowest modes, so reactions and stresses lack the rest."
    ),
    "static-loads-simplified": Code(
        "approximate", "The deck applies gravity and the static loads suddenly, apart, or through stand-ins."
    ),
    "contact-simplified": Code("approximate", "Contact has no friction, or acts between simpler parts."),
    "debris-simplified": Code(
        "approximate", "Failed concrete stays in place, or its debris moves or packs in a simpler way."
    ),
    "rigid-support-moved": Code(
        "approximate", "A rigid body is held at its centre of mass, in place of its supported nodes."
    ),
    "keyword-unconfirmed": Code(
        "approximate", "The deck relies on behaviour that the solver's manual leaves open; check a first run."
    ),
    "stiffness-damping-left-out": Code(
        "note", "An explicit deck is damped less than asked, which errs on the safe side."
    ),
    "rigid-part-elastic": Code("note", "A rigid part is written as a very stiff elastic one."),
    "bars-not-in-contact": Code("note", "Embedded bars meet other parts only through their concrete."),
    "density-added": Code("note", "A massless part has a negligible density, since the solver needs one."),
    "modes-unloaded": Code("note", "A modal analysis applies none of the model's loads."),
    "pushover-overshoots": Code("note", "A pushover ends past its target displacement."),
    "deck-in-seconds": Code("note", "A CalculiX deck that finds modes counts time in seconds."),
    "deck-slow": Code("note", "The deck will take minutes or more to run."),
}
