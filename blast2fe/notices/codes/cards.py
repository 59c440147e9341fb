"""Notice codes about the load cards that `cards` writes."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "sets-unchecked": Code(
        "approximate", "Without `--mesh`, nothing is known of the sets, the ids or the deck's own pressures."
    ),
    "series-alone": Code("approximate", "Without nodal forces, an OpenSees series loads nothing by itself."),
    "surfaces-not-applied": Code("approximate", "Some of the curves are on no set, and are not written."),
    "inside-with-outside": Code(
        "unsafe",
        "A building's interior and exterior loads are applied together, so that each lessens the other.",
        "Write one file with --load-case inward, and one with --load-case outward.",
    ),
    "outward-case-apart": Code(
        "approximate", "The building has interior loads, which need a run of their own."
    ),
    "curve-scaled-to-face": Code(
        "approximate", "A beam's or column's curve is raised, so that its own face carries its loaded width."
    ),
    "side-guessed": Code(
        "unsafe",
        "A set of free-standing shells names no side, and nothing else tells which the blast meets.",
        "Say which way the front faces with --front, or give a surface or segment set.",
    ),
    "side-as-given": Code(
        "approximate",
        "A set of free-standing shells is loaded on the side that it names, which is unchecked.",
    ),
    "set-faces-another-way": Code(
        "unsafe",
        "A set does not face the way that its curve's name and `--front` imply.",
        "Check the set and its side, and --front and --up.",
    ),
    "shift-of-these-curves": Code(
        "approximate", "`--start-at-arrival` goes by the curves written, and another would arrive sooner."
    ),
    "faces-set-back": Code("approximate", "Faces well behind the front wall are given its curve."),
    "set-indoors": Code(
        "approximate", "Some loaded faces of a set do not meet the air that their name implies."
    ),
    "loaded-face-by-face": Code(
        "note", "A set cannot be named on a load card, so each of its faces has a line of its own."
    ),
    "front-assumed": Code(
        "approximate", "`--assign` takes the front to face -x, or a slab's to face up, as `run` does."
    ),
    "mesh-not-the-building": Code(
        "unsafe",
        "The mesh's size differs by over 10 % from that of the building whose loads it is given.",
        "Check --front, --up, --ground and --units, or put the mesh's size in the case.",
    ),
    "faces-turned-to-wave": Code(
        "unsafe",
        "Sloping or curved faces that would reflect the wave are given the load of a roof or a side.",
        "Use apply, which loads each face at its own angle.",
    ),
    "faces-sloping": Code("approximate", "Faces that are not square to the box are given its loads."),
    "faces-not-assigned": Code(
        "approximate", "Outer faces that belong to none of the curves are not loaded."
    ),
}
