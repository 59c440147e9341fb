"""The array paths must give the single-case path's numbers, failures and warnings."""

import numpy as np
import pytest

from blast2fe import read_case
from blast2fe.case.read import build_case
from blast2fe.resources import EXAMPLES
from blast2fe.study import batch
from blast2fe.study.job import Job, wording
from blast2fe.study.keys import find_key
from tests.study.helpers import BUILDING, PLATE, WALL

BLAST = {"blast.charge": (5, 5000), "blast.standoff": (1, 300), "blast.safety_factor": (0.95, 1.5)}
SIZES = {"building.length": (0.5, 40), "building.width": (3, 40), "building.height": (2, 20)}
MEMBER = {
    "member.span": (0.6, 9),
    "member.thickness": (0.09, 0.45),
    "member.material": (9e6, 60e6),
    "member.reinforcement.grade": (300e6, 600e6),
    "member.reinforcement.cover": (0.02, 0.05),
    "member.density": (2200, 2600),
}
RESULTS = (
    *("peak_pressure", "peak_deflection", "rebound_deflection", "permanent_deflection", "support_rotation"),
    *("ductility", "span_moment", "bending_utilisation", "shear_utilisation", "direct_shear_utilisation"),
    *("utilisation", "governed_by", "verdict"),
)


def both_ways(monkeypatch, case, ranges, count, **job):
    rng, job = np.random.default_rng(1), Job(case.origin, **job)
    inputs = {
        find_key(case, name): np.exp(rng.uniform(*np.log(ends), count)) for name, ends in ranges.items()
    }
    alone, answer_alone = [], batch._alone
    monkeypatch.setattr(batch, "_alone", lambda *given: alone.append(1) or answer_alone(*given))
    fast = batch.answer(job, inputs)
    assert len(alone) == (~fast.ok).sum(), "only the failures may leave the array path"
    monkeypatch.setattr(batch, "array_path", lambda *_: None)
    slow = batch.answer(job, inputs)
    assert fast.status.tolist() == slow.status.tolist() and fast.reason.tolist() == slow.reason.tolist()
    assert list(fast.results) == list(slow.results) and fast.ok.sum() > count / 5
    for name, (values, kind) in slow.results.items():
        assert fast.results[name].kind == kind
        if kind == "text":
            assert fast.results[name].value.tolist() == values.tolist()
        else:
            np.testing.assert_allclose(fast.results[name].value, values, rtol=1e-6, atol=1e-12, err_msg=name)
    assert codes(fast) == codes(slow)
    return fast, slow


def codes(answers):
    """The cases that drew each code."""
    return {code: np.flatnonzero(where).tolist() for (_, code), where in answers.noticed.items()}


@pytest.mark.parametrize(
    "settings",
    [
        [],
        ["blast.method=fortification"],
        ["blast.angle=35 deg", "building.strips=2", "blast.reflected_impulse=2-15"],
        ["blast.burst=air", "blast.height=6 m", "building.spans.roof=3 m", "blast.span_charts=hold"],
    ],
)
def test_buildings(monkeypatch, settings):
    fast, slow = both_ways(monkeypatch, read_case(BUILDING, settings), BLAST | SIZES, 90, working=True)
    assert "invalid" in fast.status
    assert set(map(wording, fast.warnings)) == set(map(wording, slow.warnings))
    assert fast.warned == slow.warned and 0 < min(fast.warned.values()) < fast.ok.sum()


@pytest.mark.parametrize(
    ("case", "settings", "ranges"),
    [
        (WALL, [], {"blast.charge": (50, 900), "blast.standoff": (8, 500), **MEMBER}),
        (
            WALL,
            ["member.clearing=true", "member.supports=fixed"],
            {"member.axial_load": (1e4, 4e6), **MEMBER},
        ),
        (WALL, ["member.width=4 m", "member.sides=fixed", "member.supports=propped"], MEMBER),
        (EXAMPLES / "reliability-wall.toml", [], {"blast.standoff": (200, 700), "member.span": (2, 5)}),
        (EXAMPLES / "member-free-standing-wall.toml", [], {"plane_wave.peak": (1e4, 2e5), **MEMBER}),
        (WALL, ["member.type=slab"], {"member.added_mass": (10, 5000), "member.span": (2, 9)}),
        (PLATE, [], {"member.pulse.peak": (1e4, 1e6), "member.pulse.duration": (1e-3, 0.1)}),
    ],
)
def test_members(monkeypatch, case, settings, ranges):
    both_ways(monkeypatch, read_case(case, settings), ranges, 16, using="response", wanted=RESULTS)


TIED = {"bars": "16@150", "ties": "8@75"}
CHARGE = {"blast.charge": (20, 2000), "blast.standoff": (3, 80)}
SPANS = {"member.span": (1.2, 6)}


@pytest.mark.parametrize(
    ("member", "ranges", "expected"),
    [
        (
            {"supports": "fixed", "reinforcement": {"bars": "25@100"}},
            CHARGE | SPANS | {"member.thickness": (0.2, 0.4)},
            "shear-failure shear-crushing direct-shear close-in-damage concrete-crushing member-collapse",
        ),
        (
            {"supports": "propped", "reinforcement": TIED, "limits": {"rotation": "6 deg"}},
            {"blast.standoff": (9, 22), "member.thickness": (0.17, 0.24)},
            "large-rotation diagonal-bars ties-too-wide",
        ),
        (
            {"reinforcement": TIED, "exposure": "side-on", "limits": {"deflection": "4 mm"}},
            {"blast.standoff": (25, 150), "member.modulus": (2e10, 3e11)},
            "cracked-stiffness material-unit",
        ),
        (
            {"type": "column", "width": "300 mm", "reinforcement": {"bars": "4 x 25 mm"}},
            CHARGE | {"member.axial_load": (1e5, 1.5e6), "member.material": (20e6, 50e6)},
            "brittle-section",
        ),
        ({}, {"blast.standoff": (30, 300)}, "plain-concrete plain-concrete-cracks"),
        (
            {"type": "column", "width": "100 mm", "material": "S355", "dynamic_increase": "close-in"},
            CHARGE | {"member.thickness": (0.02, 0.2)},
            "solid-steel solid-steel-outline close-in-strength",
        ),
    ],
)
def test_a_batch_of_members_has_each_case_s_notices(monkeypatch, member, ranges, expected):
    blast = {"charge": "500 kg", "standoff": "25 m"}
    case = build_case({"blast": blast, "member": {"span": "3 m", "thickness": "200 mm"} | member})
    fast, _ = both_ways(monkeypatch, case, ranges, 40, using="response", wanted=RESULTS, either_way=True)
    for code in expected.split():
        assert 0 < len(codes(fast)[code]) < fast.ok.sum(), code


@pytest.mark.parametrize("exposure", ["side-on", "reflected"])
@pytest.mark.parametrize("method", ["fortification", "sadovsky"])
def test_a_batch_without_suction_is_doubted_case_by_case(monkeypatch, method, exposure):
    steel = {"bars": "12@150", "outer": "8@200"}
    member = {"span": "3.5 m", "thickness": "150 mm", "exposure": exposure, "reinforcement": steel}
    case = build_case({"blast": {"charge": "300 kg", "standoff": "16 m", "method": method}, "member": member})
    ranges = {"blast.standoff": (8, 120), "member.span": (1.5, 5), "member.axial_load": (1e3, 2e6)}
    fast, _ = both_ways(monkeypatch, case, ranges, 30, using="response", wanted=RESULTS, either_way=True)
    assert 0 < len(codes(fast)["rebound-without-suction"]) < fast.ok.sum()
