"""Codes about members and their materials."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "shear-failure": Code(
        "unsafe",
        "The diagonal tension near a support is more than the concrete and its ties carry.",
        "Add or strengthen reinforcement.ties.",
    ),
    "ties-too-wide": Code(
        "unsafe",
        "The member fails in shear, and its ties are over half the effective depth apart.",
        "Close them up.",
    ),
    "shear-crushing": Code(
        "unsafe", "The shear near a support is more than any ties allow.", "Thicken the section."
    ),
    "direct-shear": Code(
        "unsafe",
        "A reaction is more than the concrete carries in direct shear, so the member may slide off "
        "its support.",
        "Thicken the section, or design diagonal bars for the supports (UFC 3-340-02, 4-19.3).",
    ),
    "diagonal-bars": Code(
        "unsafe",
        "A fixed support is allowed to turn past 2 degrees, where its concrete carries no direct shear.",
        "Keep within 2 degrees, or design diagonal bars for the whole reaction (UFC 3-340-02, 4-19.3).",
    ),
    "shear-from-oscillator": Code(
        "approximate",
        "A solver gives a member's deflection alone, so the shear in its utilisation is the oscillator's.",
    ),
    "member-collapse": Code(
        "unsafe",
        "The member collapses, so the deflection given is only where the integration stopped.",
        "Strengthen the member or lessen its load.",
    ),
    "concrete-crushing": Code(
        "unsafe",
        "Concrete turns past 2 degrees and crushes, and its bars alone do not keep it within its limits.",
        "Strengthen the section.",
    ),
    "large-rotation": Code(
        "approximate",
        "Tied concrete turns past 2 degrees and loses some resistance, which does not change its verdict.",
    ),
    "brittle-section": Code(
        "unsafe",
        "The member yields, but its concrete crushes before its bars yield.",
        "Thicken the section, or use stronger concrete.",
    ),
    "cracked-stiffness": Code(
        "unsafe",
        "A member near first yield meets its limit only while it is stiffer than its cracked section.",
        'Stiffen the section, or check it as a [member] with stiffness = "cracked".',
    ),
    "plain-concrete": Code(
        "approximate", "Concrete without reinforcement is taken as elastic, and its strength is not checked."
    ),
    "plain-concrete-cracks": Code(
        "unsafe",
        "Concrete without reinforcement is taken as elastic, but bends past its tensile strength.",
        "Add the reinforcement.",
    ),
    "solid-steel": Code("note", "A steel member is a solid bar or plate of its width and thickness."),
    "solid-steel-outline": Code(
        "unsafe",
        "A steel member has the size of a rolled or hollow section, but is taken as a solid bar.",
        "For such a section give the bar of equal stiffness and plastic modulus: thickness = 3 I / Z and "
        "width = 4 Z / thickness^2, with the loaded_width and a density that keeps the mass. Then, or if "
        "it is really solid, set member.solid_section = true.",
    ),
    "close-in-damage": Code(
        "unsafe",
        "The charge is within 1.2 m/kg^(1/3) of a member, where it may spall, breach or tear it.",
        "Increase the stand-off, or check the local damage by other means.",
    ),
    "close-in-strength": Code(
        "unsafe",
        "A member has the higher strengths of the close-in range, but its charge is in the far range.",
        'Set member.dynamic_increase = "far".',
    ),
    "member-no-suction": Code(
        "approximate",
        "The method has no negative phase, which adds to a member's deflection but not to its utilisation.",
    ),
    "rebound-without-suction": Code(
        "unsafe",
        "The method has no negative phase, and with the UFC one a member fails or its utilisation rises.",
        'Check it with blast.method = "ufc", or give the whole wave as member.curve.',
    ),
    "material-unit": Code(
        "unsafe",
        "A density or modulus is five times too large or too small for its material.",
        "Check its unit.",
    ),
    "member-mesh-coarse": Code(
        "unsafe",
        "A member's mesh has under six elements in a span, too few to bend or hinge truly.",
        "Lessen analysis.mesh_size, or leave it out.",
    ),
    "member-arching": Code(
        "unsafe",
        "A two-way solid's fixed edges are held in its plane, which makes it stronger than the oscillator.",
        'Unless the real supports can take that thrust, set analysis.elements = "shell".',
    ),
    "member-p-delta": Code(
        "unsafe",
        "The axial load takes over 5 % of a member's resistance, which a chosen solver's model leaves out.",
        "Take the deflection from `respond`, or from a solver that has the effect.",
    ),
}
