"""The `[member]` table as the objects of `blast2fe.response`."""

from dataclasses import replace

from blast2fe.case.sections.member import MemberSection
from blast2fe.errors import InputError
from blast2fe.response.element import Element
from blast2fe.response.flexure import Limits, cannot_stand
from blast2fe.response.member import Member, Sizes, is_crushed

# UFC 3-340-02 section 5-16 for steel; it wants columns to yield slightly at most.
STEEL_DUCTILITY, COLUMN_DUCTILITY = 10.0, 3.0


def member_mechanics(member: MemberSection, gravity: bool | None = None, damping: float = 0.0) -> Member:
    """Return the member that a table describes. A flat one carries its weight unless `gravity` is False."""
    material = member.structural_material
    sizes = Sizes.of(material, member.span, member.breadth, member.thickness)._replace(
        loaded_width=member.loaded_width, axial_load=member.axial_load, added_mass=member.added_mass
    )
    return Member(
        material,
        sizes,
        member.ends,
        member.side_edges,
        is_line=member.is_line,
        carries_weight=not member.is_upright and gravity is not False,
        stiffness=member.stiffness,
        damping=damping,
        load_mass_factor=member.load_mass_factor,
    )


def member_limits(member: MemberSection) -> Limits:
    """Return the table's response limits, with the default ductility of steel and of columns."""
    usual = COLUMN_DUCTILITY if member.type == "column" else STEEL_DUCTILITY if member.is_steel else None
    ductility = (member.limits.ductility or usual) if member.is_nonlinear else None
    return Limits(member.limits.rotation, ductility, member.limits.deflection)


def check_stands(member: Member) -> None:
    """Raise InputError, naming the key at fault, if the member's static loads alone bring it down."""
    if member.can_stand():
        return
    element = member.at_rest().element()
    load = f"member.axial_load: {member.nominal.axial_load / 1e3:.4g} kN"
    if is_crushed(element):
        raise InputError(f"{load} crushes the section; lessen it, or enlarge the section")
    if cannot_stand(replace(element, dead_load=0.0)):
        raise InputError(f"{load} buckles the member; lessen it, or thicken the member")
    raise InputError(
        f"member: its weight of {element.dead_load / 1e3:.3g} kPa is more than it can carry; "
        "shorten the span, strengthen the section or lessen added_mass"
    )


def standing_element(member: Member) -> Element:
    """Return the member's nominal element, after `check_stands`."""
    check_stands(member)
    return member.element()
