"""The adapters for members and bars. The numbers are what the first release gave."""

import numpy as np
from pytest import approx

from blast2fe.case.sections.member import MemberSection
from blast2fe.curves import Curve
from blast2fe.findings import Findings, Step
from blast2fe.legacy import bars, members
from blast2fe.materials.bars import parse_bars
from blast2fe.model import Elastic, Mesh
from blast2fe.response.flexure import respond
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.member.mechanics import member_limits

WALL = MemberSection(span="1.5 m", thickness="200 mm", reinforcement={"bars": "20@100", "ties": "8@200"})
COLUMN = MemberSection(
    type="column",
    width="0.3 m",
    span="3 m",
    thickness="400 mm",
    reinforcement={"bars": "6 x 25 mm", "ties": "10@200", "end_ties": "12@100"},
)
CURVE = Curve.triangle(2e6, 0.012)


def wall_response():
    mechanics = members.member_mechanics(WALL)
    return mechanics, respond(members.standing_element(mechanics), Pulses.of(CURVE))


def test_mechanics_take_their_material_from_a_table():
    mechanics = members.Mechanics(WALL, members.nominal_sizes(WALL, 1.5, 1.0, 0.2), ("pinned", "pinned"))
    assert mechanics.element().resistance.ultimate == approx(803880.221)
    assert mechanics.at_rest().element().resistance.ultimate == approx(685280.582)
    assert mechanics.element(thickness=0.3).resistance.ultimate == approx(1457331.487)
    assert members.member_mechanics(WALL).construction is WALL


def test_member_findings_with_and_without_diagrams():
    arguments = (WALL, *wall_response(), CURVE, member_limits(WALL))
    with members.without_diagrams():
        findings = members.member_findings(*arguments)
    assert findings.title == "Response of the wall" and findings["peak_deflection"] == approx(0.15303695)
    assert not findings.plots and members.member_findings(*arguments).plots


def test_check_shear_adds_its_result_before_the_verdict():
    findings = Findings(steps=[Step("verdict", "pass")])
    members.check_shear(findings, WALL, *wall_response())
    assert [step.name for step in findings.steps] == ["shear_utilisation", "verdict"]
    assert findings["shear_utilisation"] == approx(2.5915203)
    assert findings.warnings == [
        "the shear near a support is 2.59 times what the section carries, so it may fail in shear before "
        "it bends this far; ties count only if at most 76 mm apart, so close them up"
    ]


def test_a_cut_counts_only_close_ties():
    mechanics = members.member_mechanics(WALL)
    section = mechanics.section(mechanics.nominal)
    cuts = [members.Cut(section, parse_bars(text), 1.0) for text in ("8@75", "8@200", "none")]
    assert [cut.ties_count for cut in cuts] == [True, False, False]
    assert cuts[0].widest_spacing == approx(0.076)


def test_the_stress_block():
    assert (members.BLOCK_STRESS, members.BLOCK_DEPTH) == (0.85, 0.8)


def test_the_tables_methods_give_laws_and_sections():
    assert bars.solid(WALL).material == bars.body_material(WALL)
    assert bars.body_material(WALL).compressive_strength == approx(35.7e6)
    assert bars.elastic_material(WALL) == Elastic("C30/37", 2500.0, 33e9, 0.2)
    assert bars.bar_steel(WALL).yield_stress == approx(585e6)
    assert bars.material_notes(WALL)[0].endswith("by 1.19 and 1.17.") and not bars.material_warnings(WALL)
    assert [layer.offset for layer in bars.shell(WALL, 0.2).rebar] == approx([0.052, 0.032, -0.052, -0.032])
    beam = bars.fibre_beam(COLUMN, 0.3, 0.4, (0, 1, 0))
    assert [bar.z for bar in beam.bars] == approx([0.1455, 0.1455, -0.1455, -0.1455, 0, 0])
    assert bars.tie_diameter.fget(COLUMN.reinforcement) == 0.012


def test_mats_by_their_long_argument_lists():
    steel, box = WALL.reinforcement, ((0, 0, 0), (0.2, 1.05, 1.5))
    one, other = Mesh(np.zeros((0, 3))), Mesh(np.zeros((0, 3)))
    diameters = bars.embed_mats(one, "w", *box, (-1, 0, 0), 2, bars.layers(steel, 0.2), steel.tie_bars, 0.25)
    assert (diameters["w_bars1"], diameters["w_ties"], len(one.points)) == approx(
        (0.0204939, 0.00793725, 400)
    )
    sections = bars.embed_slab_bars(
        WALL, other, "w", *box, outward=(-1, 0, 0), main_axis=2, size=0.25, hosts=("w",)
    )
    assert {part: section.diameter for part, section in sections.items()} == diameters


def test_a_cage_by_its_long_argument_lists():
    steel, box = COLUMN.reinforcement, ((0, 0, 0), (0.4, 0.3, 3))
    one, other = Mesh(np.zeros((0, 3))), Mesh(np.zeros((0, 3)))
    ties = (steel.tie_bars, steel.end_tie_bars, 0.5)
    diameters = bars.embed_cage(one, "c", *box, (-1, 0, 0), 2, bars.cage(steel, 0.3, 0.4), ties, 0.25)
    assert diameters == {"c_bars1": 0.025, "c_ties": 0.01, "c_end_ties": 0.012} and len(one.points) == 198
    bars.embed_column_bars(COLUMN, other, "c", *box, outward=(-1, 0, 0), main_axis=2, size=0.25, hosts=("c",))
    assert other.points == approx(one.points)
