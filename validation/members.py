"""Members as oscillators: a worked example of UFC 3-340-02, and two cases from Savenkov's dissertation.

**Example 4A-1** is a two-way wall, run from its bars and sizes (`examples/member-two-way.toml`). The
standard reads the yield line's place from a chart as 0.405 of the length. Its own equations put it at
0.409, which lowers the resistance by 2 %. It reads the ductility and the time of the peak from charts too.

**The dissertation's cases** omit inputs, so they are shown and not checked. The assumptions are marked in
`examples/member-free-standing-wall.toml` and `examples/member-column-test.toml`, and none was tuned.

The wall's height is not given, and no height gives both of its reported figures. A uniformly loaded elastic
cantilever has a top deflection of M H² / (4 E I). With the stated section, 45 mm and 91.3 kN m per metre
need a height of 8.5 m if it is cracked and 11.5 m if it is not. At those heights the wave on its front face
takes the base to its capacity of 625 kN m/m and the top past 400 mm, whereas the dissertation's wall stays
elastic. A height of 4.2 m gives about the reported deflection, but six times the moment. So the moment may
be for another width, in another unit or at another time. Our load leaves out the pressure on the wall's back.

The column stands 2.5 m from the charge and is 3 m tall, so one uniform pressure, the peak at its nearest
point, overstates the load; its concrete, supports and axial load are not given either.
"""

import math

from blast2fe.case.read import read_case
from blast2fe.findings import Findings
from blast2fe.resources import EXAMPLES
from blast2fe.structures.member.kind import respond
from blast2fe.units import INCH, PSI
from validation.comparison import Comparison

POUND_FORCE = PSI * INCH**2


def _respond(name: str) -> Findings:
    return respond(read_case(EXAMPLES / f"member-{name}.toml"))


def comparisons() -> list[Comparison]:
    ufc, wall, column = map(_respond, ("two-way", "free-standing-wall", "column-test"))
    equivalent_stiffness = ufc["resistance"] / ufc["elastic_limit"]
    period = 2 * math.pi * math.sqrt(ufc["load_mass_factor"] * ufc["mass"] / equivalent_stiffness)
    return [
        Comparison("4A-1 support capacity", 15531, ufc["support_capacity"] / POUND_FORCE, "lbf in/in", 0.005),
        Comparison("4A-1 span capacity", 16689, ufc["span_capacity"] / POUND_FORCE, "lbf in/in", 0.005),
        Comparison("4A-1 ultimate resistance", 24.13, ufc["resistance"] / PSI, "psi", 0.03),
        Comparison("4A-1 equivalent elastic deflection", 0.098, ufc["elastic_limit"] / INCH, "in", 0.03),
        Comparison("4A-1 load-mass factor", 0.60, ufc["load_mass_factor"], "", 0.01),
        Comparison("4A-1 period of the equivalent system", 16.1, 1e3 * period, "ms", 0.03),
        Comparison("4A-1 ductility", 2.8, ufc["ductility"], "", 0.05),
        Comparison("4A-1 time of the peak", 0.60 * 16.1, 1e3 * ufc["time_of_peak"], "ms", 0.05),
        Comparison("Free-standing wall, top deflection", 45, 1e3 * wall["peak_deflection"], "mm", None),
        Comparison("Free-standing wall, time of the peak", 100, 1e3 * wall["time_of_peak"], "ms", None),
        Comparison("Free-standing wall, base moment", 91.3, wall["support_moment"] / 1e3, "kN m/m", None),
        Comparison("Column test, measured deflection", 24.94, 1e3 * column["peak_deflection"], "mm", None),
        Comparison("Column test, computed deflection", 26.5, 1e3 * column["peak_deflection"], "mm", None),
    ]
