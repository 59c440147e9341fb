"""Codes about members and their materials."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "shear-failure": Code(
        "unsafe",
        "The diagonal tension near a support is more than the concrete and its ties carry.",
        "Give reinforcement.ties at most half the effective depth apart, or thicken the section.",
    ),
    "member-collapse": Code(
        "unsafe",
        "The member collapses, so the deflection given is only where the integration stopped.",
        "Strengthen the member or lessen its load.",
    ),
    "concrete-crushing": Code(
        "unsafe",
        "Concrete without ties and equal bars on both faces turns past 2 degrees, and loses its resistance.",
        "Give both, or strengthen the section.",
    ),
    "brittle-section": Code(
        "unsafe",
        "The member yields, but its concrete crushes before its bars do.",
        "Thicken the section, or use stronger concrete.",
    ),
    "plain-concrete": Code(
        "approximate", "Concrete without reinforcement is taken as elastic, and its strength is not checked."
    ),
    "material-unit": Code(
        "unsafe",
        "A density or modulus is five times too large or too small for its material.",
        "check its unit",
    ),
    "member-mesh-coarse": Code(
        "unsafe",
        "A member's mesh has under six elements in a span, so it is too stiff and too strong.",
        "Lessen analysis.mesh_size, or leave it out.",
    ),
    "member-arching": Code(
        "unsafe",
        "A two-way solid's fixed edges are held in its plane, which makes it stronger than the oscillator.",
        'Unless the real supports can take that thrust, set analysis.elements = "shell".',
    ),
    "member-p-delta": Code(
        "unsafe",
        "The axial load takes over 5 % of a member's resistance, which some solvers' models leave out.",
        "`respond` includes it",
    ),
}
