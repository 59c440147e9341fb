import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.member import MemberSection
from blast2fe.errors import InputError
from blast2fe.materials.bars import parse_bars
from blast2fe.materials.grades import bar_grade, material_grade
from blast2fe.model import NEGATIVE_SIDE, Concrete, Elastic, Mesh, Steel
from blast2fe.units import INCH, PSI


@pytest.mark.parametrize(
    "text",
    ["16 mm @ 150 mm", "Ø16@150", "⌀16 / 150", "T16-150", "H16 at 150 c/c", "1,6 cm @ 0.15 m", "ф16 шаг 150"],
)
def test_spaced_bars(text):
    assert (parse_bars(text).diameter, parse_bars(text).spacing) == approx((0.016, 0.15))


@pytest.mark.parametrize("text", ["4 x 25 mm", "4Ø25", "4 Ø25", "4×25", "4T25", "4-Ø25"])
def test_counted_bars(text):
    assert (parse_bars(text).count, parse_bars(text).diameter) == (4, 0.025)


@pytest.mark.parametrize("text", ["#5 @ 12 in", '#5@12"', "No. 5 at 12 in o.c.", "#5 @ 12", "#5 @ 1 ft"])
def test_us_bars(text):
    assert (parse_bars(text).area, parse_bars(text).spacing) == approx((0.31 * INCH**2, 12 * INCH))


@pytest.mark.parametrize(
    "text", ["", "16", "16@15", "25 mm @ 40 mm", "#12 @ 8", "0 x 16", "16 m @ 150", "4x16@150"]
)
def test_bad_bars(text):
    with pytest.raises(InputError):
        parse_bars(text)


def test_names():
    assert material_grade("В25") == material_grade("b 25")
    assert material_grade("C30") == material_grade("c30/37")
    assert bar_grade("А500С") == bar_grade("a500")
    for name, cure in (("C30/35", "'C30/37'"), ("B27", "did you mean 'B2"), ("A500", "reinforcement.grade")):
        with pytest.raises(InputError, match=cure):
            material_grade(name)


def test_eurocode_classes_follow_their_formulas():
    for strength in range(20, 55, 5):
        grade = material_grade(f"C{strength}")
        assert grade.modulus == approx(22e9 * ((strength + 8) / 10) ** 0.3, abs=0.51e9)
        assert grade.tensile_strength == approx(0.3e6 * strength ** (2 / 3), abs=0.05e6)


def test_dynamic_strengths_of_example_4a_1():
    built = Construction(material="4000 psi", reinforcement={"grade": "Grade 60", "bars": "#4 @ 10"})
    assert built.body_material().compressive_strength == approx(4760 * PSI)
    assert built.bar_steel().yield_stress == approx(77220 * PSI, rel=1e-4)
    assert built.model_copy(update={"dynamic_increase": "none"}).bar_steel().yield_stress == approx(
        60e3 * PSI, 1e-4
    )


def test_shells():
    assert type(Construction().shell(0.2).material) is Elastic
    assert type(Construction(material="S355").shell(0.02).material) is Steel
    built = Construction(reinforcement={"outer": "20@100", "inner": "10@200", "inner_cross": "none"})
    shell = built.shell(0.2, NEGATIVE_SIDE, main=2)
    assert type(shell.material) is Concrete
    assert [layer.offset for layer in shell.rebar] == approx([-0.06, -0.04, 0.065])
    assert [layer.direction for layer in shell.rebar] == [2, 1, 2]


def steel_volume(mesh, sections, part):
    ends = mesh.points[mesh.block(part).nodes]
    return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum() * sections[part].area


def test_embedded_bars_lie_inside_and_keep_their_volume():
    rng = np.random.default_rng(3)
    built = Construction(reinforcement={"bars": "16@170", "outer": "20@130", "ties": "8@300"})
    for normal, main, sign in [(0, 2, -1), (1, 0, 1), (2, 1, 1)]:
        lower, extent, mesh = rng.uniform(-3, 3, 3), rng.uniform(1, 3, 3), Mesh(np.zeros((0, 3)))
        extent[normal] = 0.3
        outward = tuple(sign * np.eye(3)[normal])
        sections = built.embed_slab_bars(
            mesh, "w", lower, lower + extent, outward=outward, main_axis=main, size=0.2, hosts=("w",)
        )
        assert ((mesh.points > lower) & (mesh.points < lower + extent)).all()
        assert steel_volume(mesh, sections, "w_bars1") == approx(
            extent.prod() / 0.3 * np.pi * 1e-4 / 0.13, 1e-3
        )
        bars = mesh.points[mesh.block("w_bars1").nodes]
        assert sign * (bars[..., normal] - lower[normal] - 0.15) == approx(0.15 - 0.03 - 0.008 - 0.01)
        assert (np.abs(bars[:, 1] - bars[:, 0]).argmax(axis=1) == main).all()


def test_a_column_has_closed_ties_that_crowd_at_its_ends():
    steel = {"bars": "4Ø25", "ties": "10@200", "end_ties": "10@75", "end_zone": "600 mm", "tie_grade": "A240"}
    mesh = Mesh(np.zeros((0, 3)))
    sections = Construction(reinforcement=steel).embed_column_bars(
        mesh, "c", (0, 0, 0), (0.3, 0.3, 3), outward=(-1, 0, 0), main_axis=2, size=0.1, hosts=("c",)
    )
    hoop = 4 * (0.3 - 0.06 - 0.01) * np.pi * 0.005**2
    assert [steel_volume(mesh, sections, part) / hoop for part in ("c_ties", "c_end_ties")] == approx([9, 16])
    assert (sections["c_ties"].material.name, sections["c_bars1"].material.name) == ("A240", "B500")


@pytest.mark.parametrize(
    ("table", "cure"),
    [
        ({"thickness": "120 mm", "reinforcement": {"bars": "25@100"}}, "do not fit.*thicken"),
        (
            {"type": "column", "width": "0.3 m", "reinforcement": {"bars": "24 x 32 mm"}},
            "do not fit.*fewer bars",
        ),
        ({"type": "column", "width": "0.3 m", "reinforcement": {"bars": "5 x 20 mm"}}, "even count"),
        ({"type": "beam", "width": "60 mm", "reinforcement": {"bars": "4 x 20 mm"}}, "do not fit"),
        ({"reinforcement": {"bars": "4 x 20 mm"}}, "need a spacing"),
        ({"reinforcement": {"grade": "A550", "bars": "12@200"}}, "did you mean 'A500'"),
        ({"reinforcement": {"cover": "20 mm"}}, "no main bars"),
        ({"material": "S355", "reinforcement": {"bars": "12@200"}}, "is a steel"),
        ({"supports": "pinned-free"}, "swing about its pin"),
        ({"supports": "free-free"}, "leaves the base free"),
        ({"supports": "cantilver"}, "did you mean 'cantilever'"),
        ({"type": "beam", "width": "0.3 m", "sides": "fixed"}, "no sides"),
        ({"sides": "fixed"}, "needs its width"),
        ({"debris": True}, "give reinforcement"),
        ({"dynamic_increase": 12}, "factor from 1 to 2"),
    ],
)
def test_refusals(table, cure):
    with pytest.raises(ValidationError, match=cure):
        MemberSection(**{"span": "3 m", "thickness": "300 mm"} | table)
