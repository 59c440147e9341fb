"""Notice codes about the include files that `apply` writes, and the decks that they go into."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "mesh-size-unusual": Code(
        "unsafe",
        "The mesh is under 5 cm or over 1 km across, which suggests other units.",
        "Check the mesh's units.",
    ),
    "units-differ": Code(
        "unsafe",
        "A comment in the deck, or a card of a deck for another solver, names other units than `--units`.",
        "Give the units of the model that the loads go into, and correct the deck if it is out of date.",
    ),
    "units-unread": Code("approximate", "A card leaves a unit blank, or names one that is not known."),
    "ids-renumbered": Code(
        "unsafe",
        "The loads use new ids, and would fall on the wrong faces of the original model.",
        "Build the model on that mesh, and name it with --write-mesh.",
    ),
    "ids-flattened": Code(
        "approximate", "The loads use new ids, those of the mesh that `--write-mesh` names."
    ),
    "face-numbers": Code(
        "unsafe",
        "The face numbers of collapsed or inside-out solids depend on how the mesh is converted.",
        "Use the mesh that --write-mesh writes.",
    ),
    "native-needs-lsdyna": Code(
        "approximate", "The cards of `--native` load nothing in OpenRadioss, which reads the others."
    ),
    "second-blast-load": Code("approximate", "The deck already holds a blast load, to which this one adds."),
    "analysis-too-short": Code(
        "unsafe", "The deck's analysis ends before the wave has passed.", "Lengthen the analysis."
    ),
    "step-not-dynamic": Code(
        "unsafe",
        "The deck includes the blast in a static step.",
        "Move the *INCLUDE line into a *DYNAMIC step.",
    ),
    "increment-too-long": Code(
        "unsafe",
        "The time increment of an implicit step can miss over 20 % of a face's impulse.",
        "Limit the step's increment to the reported time_step.",
    ),
    "increment-coarse": Code(
        "approximate", "The time increment of an implicit step can miss 5 % to 20 % of a face's impulse."
    ),
    "pressures-not-kept": Code(
        "unsafe",
        "The blast would replace a pressure of the Abaqus deck's own, and the include cannot carry it on.",
        "Give such pressures again in the blast's step, or apply them to a surface with *DSLOAD.",
    ),
    "pressures-by-abaqus-rules": Code(
        "approximate",
        "The deck's own pressures are kept as Abaqus's manual says, which no run has confirmed.",
    ),
    "blast-step-assumed": Code(
        "unsafe",
        "The include depends on which step it goes into, and the deck does not show that.",
        "Add the *INCLUDE line to its step, and run apply again.",
    ),
}
