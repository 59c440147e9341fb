"""Codes about the free-field wave and its reflection."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "chart-continued": Code(
        "approximate", "A chart of UFC 3-340-02 was read beyond its curves, by the rule that the text gives."
    ),
    "close-in-values-missing": Code(
        "note", "So close to the charge the charts give no duration or wavelength."
    ),
    "air-burst-charts-coarse": Code(
        "note", "An air burst's charts have few curves, and their peak can be up to 9 % low."
    ),
    "no-ground-reflection": Code(
        "unsafe",
        "A free-air burst leaves out the ground's reflection, which a structure on the ground feels.",
        'Use burst = "surface", or burst = "air" with its height.',
    ),
    "pressure-above-method": Code(
        "unsafe",
        "The incident pressure is above the 200 psi up to which the method for buildings holds.",
        "Load each face with `blast2fe apply`, or check the load with a [gas] model.",
    ),
    "mach-stem-low": Code(
        "unsafe",
        "An air burst's Mach stem is, or may be, lower than the structure, so the wave also strikes from "
        "above.",
        "Load each face with `blast2fe apply --burst air`.",
    ),
    "fortification-too-close": Code(
        "unsafe",
        "The charge is nearer than the far field that the fortification method assumes.",
        'Use method = "ufc".',
    ),
    "fortification-too-far": Code(
        "approximate", "The fortification method's formulas were continued beyond 40 m/kg^(1/3)."
    ),
    "smaller-reflected-impulse": Code(
        "note", "A member or a tower was given figure 2-194's reflected impulse, and figure 2-15 gives more."
    ),
    "no-negative-phase": Code("note", "The method has no suction, which can govern rebound and fixings."),
    "method-outside-range": Code("note", "`compare` left out a method that does not cover the case."),
    "compared-as-closed-box": Code(
        "note", "`compare` shows the fortification method without the case's openings and spans."
    ),
}
