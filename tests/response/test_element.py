import itertools

import numpy as np
import pytest
from pytest import approx

from blast2fe.case.sections.member import MemberSection
from blast2fe.materials.cross_section import BarRow, ConcreteSection, cracked_inertia, ultimate_moment
from blast2fe.response.element import Element, Strip
from blast2fe.response.equivalent_static import elastic_load, plastic_load, static_moments
from blast2fe.response.flexure import Limits, oscillator_of, pressure_impulse, respond, stage_at
from blast2fe.response.oscillator import Pulses
from blast2fe.response.plate import plate_factors
from blast2fe.response.yield_lines import Way, mechanism
from blast2fe.structures.member.mechanics import member_mechanics
from blast2fe.units import INCH, PSI

FIXED, PINNED, PROPPED, CANTILEVER = ("fixed",) * 2, ("pinned",) * 2, ("fixed", "pinned"), ("fixed", "free")


def strip(ends):
    return Element(span=3.0, width=1.0, ends=ends, mass=500.0, main=Strip(1e7, 9e4, 9e4))


# UFC 3-340-02 tables 3-1 and 3-8: the resistance in M/L², and the equivalent stiffness in EI/L⁴.
@pytest.mark.parametrize(
    ("ends", "resistance", "stiffness"),
    [(PINNED, 8, 76.8), (PROPPED, 12, 160), (FIXED, 16, 307), (CANTILEVER, 2, 8)],
)
def test_one_way_members(ends, resistance, stiffness):
    law = strip(ends).resistance
    assert law.ultimate == approx(resistance * 9e4 / 9)
    assert law.ultimate / law.elastic_limit == approx(stiffness * 1e7 / 81, rel=3e-3)


# Timoshenko and Woinowsky-Krieger's plates, for a Poisson's ratio of 0.3.
@pytest.mark.parametrize(
    ("edges", "aspect", "deflection", "support", "span"),
    [(PINNED, 1, 0.00406, 0, 0.0479), (PINNED, 2, 0.01013, 0, 0.1017), (FIXED, 1, 0.00126, 0.0513, 0.0231)],
)
def test_plates(edges, aspect, deflection, support, span):
    assert plate_factors(edges, edges, aspect, 0.3)[:3] == approx((deflection, support, span), rel=0.01)


def test_a_long_plate_is_a_strip_whichever_way_it_lies():
    assert plate_factors(FIXED, PINNED, 6.0, 0.2)[:2] == approx((1 / 384, 1 / 12), rel=0.02)
    assert plate_factors(PINNED, FIXED, 1 / 6, 0.2).side_support * 36 == approx(1 / 12, rel=0.02)


def test_three_edges_follow_table_3_2():
    # The wall of UFC 3-340-02 example 4A-9: both of the table's formulas must give the same resistance.
    lines = mechanism(Way(120.0, CANTILEVER, 265725, 265725), Way(360.0, FIXED, 165095, 165095))
    x = lines.depths[2]
    assert lines.resistance == approx(5 * 2 * 165095 / x**2)
    assert lines.resistance == approx(265725 * (2 * (3 * 360 - x) + 10 * x) / (120**2 * (3 * 360 - 4 * x)))


def test_sectors_fill_the_panel_and_do_not_care_which_way_is_the_span():
    rng = np.random.default_rng(1)
    pairs = [FIXED, PINNED, PROPPED, CANTILEVER, ("pinned", "free")]
    for ends, sides in itertools.product(pairs, pairs):
        one, other = (Way(rng.uniform(2, 8, 9), edges, *rng.uniform(1, 3, (2, 9))) for edges in (ends, sides))
        lines = mechanism(one, other)
        assert sum(lines.areas) == approx(1.0)
        assert lines.resistance == approx(mechanism(other, one).resistance)


def test_capacity_under_axial_load_at_the_balanced_point():
    section = ConcreteSection(0.3, 0.3, 25e6, 30e9, 400e6, 200e9, (BarRow(1e-3, 0.05), BarRow(1e-3, 0.25)))
    # The axis is 150 mm deep; both rows are at 400 MPa, and the block is 127.5 mm deep.
    concrete = 0.85 * 25e6 * 0.3 * 0.1275
    assert ultimate_moment(section, concrete)[0] == approx(concrete * (0.15 - 0.1275 / 2) + 400e3 * 0.2)
    assert ultimate_moment(section, 0.99 * concrete)[1]
    assert not ultimate_moment(section, 1.01 * concrete)[1]


def test_cracked_inertia_of_example_4a_1():
    depth = 10.625 * INCH
    rows = (BarRow(0.00188 * depth, 0.1 * depth), BarRow(0.00188 * depth, depth))
    section = ConcreteSection(1.0, 12 * INCH, 4760 * PSI, 3.83e6 * PSI, 77200 * PSI, 29e6 * PSI, rows)
    # The standard reads F = 0.0102 from the foot of a chart; the singly reinforced formula is exact.
    share = 7.572 * 0.00188
    axis = np.sqrt(share**2 + 2 * share) - share
    assert cracked_inertia(section) / depth**3 == approx(axis**3 / 3 + share * (1 - axis) ** 2, rel=0.01)


def test_reactions_of_a_yielding_simple_span_follow_biggs():
    element = strip(PINNED)
    response = respond(element, Pulses(np.array([0.0, 1.0]), np.array([60e3, 60e3])))
    assert response.motion.reaction * response.edge_shares()[0] == approx(0.38 * 80e3 + 0.12 * 60e3, rel=0.01)


def test_the_diagram_meets_its_asymptotes_and_its_pulses_reach_the_limit():
    element = strip(PINNED)
    law, limits = element.resistance, Limits(ductility=4.0)
    allowed = float(limits.allowed_deflection(element))
    impulses, peaks = pressure_impulse(element, allowed)
    mass = oscillator_of(element, stage_at(element, allowed)).mass
    assert impulses[0] == approx(np.sqrt(2 * mass * law.ultimate * allowed * (1 - 1 / 8)), rel=5e-3)
    assert peaks[-1] == approx(law.ultimate * (1 - 1 / 8), rel=5e-3)
    response = respond(element, Pulses.triangles(peaks, 2 * impulses / peaks))
    assert response.utilisation(limits) == approx(1.0, rel=5e-3)


def test_static_loads_for_a_long_pulse():
    element, load = strip(FIXED), Pulses.triangles(1e5, 30.0)
    assert elastic_load(element, load) == approx(2e5, rel=2e-3)
    assert plastic_load(element, load, 3.0) == approx(1e5 / (1 - 1 / 6), rel=3e-3)


def test_redistribution_keeps_equilibrium():
    moments = static_moments(strip(FIXED), 12.0, 0.3)
    assert moments == approx({"support": 0.7 * 9, "span": 12 * 9 / 8 - 0.7 * 9})
    assert static_moments(strip(CANTILEVER), 12.0, 0.3) == approx({"support": 54.0})


@pytest.mark.parametrize(
    "table",
    [
        {"sides": "fixed-free", "reinforcement": {"outer": "12@200", "inner": "16@150"}},
        {"type": "column", "axial_load": "300 kN", "reinforcement": {"bars": "8 x 20 mm", "ties": "8@200"}},
    ],
)
def test_arrays_give_what_each_member_gives_alone(table):
    def member(span=3.0, thickness=0.25, strength=30.0, cover=0.03):
        steel = table["reinforcement"] | {"cover": f"{cover} m"}
        sizes = {"span": f"{span} m", "thickness": f"{thickness} m", "material": f"{strength} MPa"}
        width = "0.3 m" if "type" in table else "4 m"
        return member_mechanics(
            MemberSection(**table | sizes | {"reinforcement": steel}, width=width, supports="fixed")
        )

    samples = np.random.default_rng(2).uniform((2.5, 0.22, 20, 0.02), (4, 0.29, 50, 0.04), (5, 4))
    span, thickness, strength, cover = samples.T
    element = member().element(span=span, thickness=thickness, concrete_strength=1e6 * strength, cover=cover)
    load = Pulses.triangles(1e6, 0.005)
    alone = [respond(member(*sample).element(), load).ductility for sample in samples]
    assert respond(element, load).ductility == approx(alone, rel=1e-4)
