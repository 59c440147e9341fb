"""Codes about the loads that `apply` works out."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "reflecting-surfaces": Code(
        "unsafe",
        "The wave that a neighbour, a street, an inside corner or an undercroft reflects onto loaded faces "
        "is left out.",
        "Take those loads from a gas-dynamics analysis, or leave a lone neighbour out (--ignore) and stand "
        "in for it: double --charge if the charge is near its wall, and otherwise add one at the mirror "
        "image of --at.",
    ),
    "confined-charge": Code(
        "unsafe",
        "The model encloses a charge, and only the first shock is applied.",
        "Take the loads from UFC 3-340-02, section 2-14, or from a gas-dynamics analysis.",
    ),
    "partly-confined-charge": Code(
        "unsafe",
        "A charge is in an open cubicle or under a slab, and only the first shock is applied.",
        "Take the loads from UFC 3-340-02, section 2-14, or from a gas-dynamics analysis.",
    ),
    "wave-enters-model": Code(
        "unsafe",
        "The wave gets into the mesh through openings, and is not followed inside.",
        "Close the openings in the mesh for the full outside load, and take the interior load from a "
        "building case with openings.",
    ),
    "faces-too-large": Code(
        "unsafe",
        "Faces are so large that the load at their centres understates the load on them.",
        "Refine the mesh there.",
    ),
    "wall-loaded-behind": Code(
        "unsafe",
        "The side-on pressure on the back of a wall or slab offsets the load on its front.",
        "Use --shielded none.",
    ),
    "faces-beyond-charts": Code(
        "unsafe",
        "Faces beyond the end of the charts get no load from a charge.",
        "If a few kPa matter to them, load them with a plane wave (--peak and --duration).",
    ),
    "ground-reflection-missing": Code(
        "unsafe", "A free-air burst is used although there is a ground to reflect it.", "See --burst air."
    ),
    "raised-surface-burst": Code(
        "unsafe",
        "A charge well above the ground is taken as a surface burst, which has no Mach stem.",
        "See --burst air.",
    ),
    "waves-meet": Code(
        "unsafe",
        "The shocks of several charges overlap on a face, where they can exceed their sum.",
        "Check those faces with one charge of the combined mass, at the nearest of the positions.",
    ),
    "faces-above-triple-point": Code(
        "approximate",
        "Faces above an air burst's Mach stem get a second wave from the charge's mirror image.",
    ),
    "faces-beyond-oblique-charts": Code(
        "approximate", "The nearest curve of figure 2-193 or 2-194 gives some faces' change with the angle."
    ),
    "suctions-scaled": Code(
        "approximate", "Overlapping negative phases are scaled down, so that their sum stays above a vacuum."
    ),
    "base-loaded": Code("approximate", "No ground is given, so the underside of the model is loaded."),
    "faces-in-shadow": Code(
        "approximate", "Faces in a shadow get a share of the reflection, by the wave's detour to them."
    ),
    "shielded-faces-unloaded": Code(
        "approximate", "As asked, faces that are edge-on or turned from the source get no load."
    ),
    "rear-faces-side-on": Code(
        "note", "Faces turned from the source get the side-on pressure, which lessens the net push on a body."
    ),
    "charges-added": Code(
        "note", "Several charges' pressures are added, and their shocks are weak or arrive apart."
    ),
    "face-suction-cut": Code(
        "note", "A plane wave's reflected suction is cut off at a vacuum on some faces."
    ),
    "faces-inside": Code("note", "Faces inside the model are not loaded."),
    "faces-repeated": Code("note", "Faces that lie on another are loaded once."),
    "faces-without-area": Code("note", "Faces with no area are not loaded."),
    "context-stands": Code(
        "approximate", "The `--context` is taken to be rigid and to stand, and its shadows lower the loads."
    ),
    "context-covers-faces": Code(
        "unsafe",
        "Faces that would be loaded get nothing, because the `--context` covers or encloses them.",
        "Check that the context holds no copy of the model, and load those faces in a run without it.",
    ),
    "context-misplaced": Code(
        "unsafe",
        "A `--context` file seems to be in other units than the mesh, or lies far from it.",
        "Give the context in the mesh's units and coordinates.",
    ),
    "gauge-near-face": Code(
        "approximate", "A gauge is just off a face, and reads the side-on pressure and not that face's load."
    ),
    "gauge-on-edge": Code(
        "approximate",
        "A gauge is on an edge between faces that are turned differently, and reads one of them.",
    ),
    "gauge-reads-nothing": Code(
        "approximate", "A gauge is on an unloaded face, inside a solid or under the ground, and reads zero."
    ),
    "gauge-in-shadow": Code(
        "approximate", "A gauge in the air is hidden from the source, and still reads the free-field wave."
    ),
    "gauge-beyond-charts": Code(
        "approximate",
        "A gauge in the air is too near a charge or too far from it, and reads nothing from it.",
    ),
    "gauge-cut-short": Code(
        "approximate", "`--end-time` comes before the wave has passed a gauge in the air."
    ),
    "segments-off-skin": Code(
        "unsafe",
        "Some segments of a chosen set match no outer face of the mesh, and are not loaded.",
        "Correct the set, or choose the faces with --part.",
    ),
}
