"""Codes about the include files that `apply` writes, and the decks that they go into."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "mesh-size-unusual": Code(
        "unsafe", "The mesh is under 5 cm or over 1 km across, which suggests other units.", "Check --units."
    ),
    "units-comment": Code(
        "unsafe",
        "A comment in the deck names other units than `--units`.",
        "Correct --units, or the comment if it is out of date.",
    ),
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
    "second-blast-load": Code("approximate", "The deck already holds a blast load, to which this one adds."),
    "analysis-too-short": Code(
        "unsafe", "The deck's analysis ends before the wave has reached every face.", "Lengthen the analysis."
    ),
}
