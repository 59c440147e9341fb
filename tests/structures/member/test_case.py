import numpy as np
import pytest
from pytest import approx

from blast2fe.case.read import build_case, read_case
from blast2fe.errors import InputError
from blast2fe.model import Static
from blast2fe.structures.member.kind import loads, respond
from blast2fe.structures.source import incident_wave
from tests.structures.member.helpers import WALL, case_of, models_of

BLAST = {"format": 1, "blast": {"charge": "500 kg", "standoff": "25 m"}}


def test_the_command_gives_the_verdict_and_marks_the_load(cli, examples):
    path = examples / "member-wall.toml"
    result = cli("respond", path, "--json").json
    assert result["verdict"] == "pass"
    assert np.tan(result["support_rotation"]) == approx(result["peak_deflection"] / 1.5)
    assert result["pressure_impulse"]["load"] == {
        "impulse": result["impulse"],
        "pressure": result["peak_pressure"],
    }
    assert cli("respond", path, "--json", "--set", "blast.standoff=14 m").json["verdict"] == "fail"
    assert "verdict" in cli("respond", path).out


def test_each_limit_can_govern():
    assert respond(case_of(WALL, peak="250 kPa"))["verdict"] == "pass"
    for limits in ({"rotation": "1 deg"}, {"ductility": 2}, {"deflection": "20 mm"}):
        assert respond(case_of(WALL | {"limits": limits}, peak="250 kPa"))["verdict"] == "fail"


def test_plain_concrete_never_passes():
    findings = respond(case_of({"span": "3 m", "thickness": "200 mm"}, peak="20 kPa"))
    assert (findings["verdict"], findings["ductility"]) == ("not checked", None)
    assert "add [member.reinforcement]" in findings.warnings[0]


def test_a_bare_outer_face_fails_in_rebound():
    findings = respond(
        case_of(WALL | {"reinforcement": {"inner": "20@100"}}, duration="4 ms", peak="800 kPa")
    )
    assert findings["rebound_deflection"] > findings["allowed_deflection"] > findings["peak_deflection"]
    assert findings["verdict"] == "fail"


def test_a_collapse_is_said():
    findings = respond(case_of(WALL, duration="1 s"))
    assert (findings["verdict"], findings["range"]) == ("fail", "collapse")


def test_ties_cure_a_shear_warning():
    short = WALL | {"span": "1.2 m"}
    assert any("shear" in warning for warning in respond(case_of(short, peak="600 kPa")).warnings)
    tied = short | {"reinforcement": {"bars": "16@150", "ties": "8@75"}}
    assert respond(case_of(tied, peak="600 kPa"))["shear_utilisation"] < 1


def test_exposure_and_clearing():
    def curve(**table):
        return loads(build_case(BLAST | {"member": WALL | table})).surfaces["front"].curve

    assert curve(type="slab").peak == incident_wave(build_case(BLAST | {"member": WALL})).curve.peak
    assert curve().peak > 2 * curve(exposure="side-on").peak
    assert curve(clearing=True, width="1 m").impulse < curve().impulse


def test_a_curve_that_run_wrote_gives_the_same_response(cli, examples, tmp_path):
    path = examples / "member-wall.toml"
    assert cli("run", path, "-o", tmp_path / "out", "--set", "export.solvers=opensees").code == 0
    member = read_case(path).origin.table["member"] | {"curve": str(tmp_path / "out/loads/front.csv")}
    again = respond(build_case({"format": 1, "member": member}))
    assert again["peak_deflection"] == approx(respond(read_case(path))["peak_deflection"], rel=1e-3)


@pytest.mark.parametrize(
    ("table", "cure"),
    [
        ({"axial_load": "20 MN"}, "crushes"),
        ({"axial_load": "2 MN", "span": "12 m"}, "buckles"),
        ({"type": "slab", "span": "16 m"}, "more than it can carry"),
    ],
)
def test_members_that_cannot_stand(table, cure):
    with pytest.raises(InputError, match=cure):
        respond(case_of(WALL | table))


@pytest.mark.parametrize("elements", ["shell", "solid"])
@pytest.mark.parametrize(("kind", "direction"), [("column", (1, 0, 0)), ("beam", (0, 0, -1))])
def test_models_take_the_whole_impulse_and_axial_load(kind, direction, elements):
    table = WALL | {"type": kind, "width": "400 mm", "loaded_width": "2 m", "axial_load": "90 kN"}
    model = models_of(case_of(table, analysis={"elements": elements, "mesh_size": "130 mm"}))["member"]
    assert sum(model.impulses().values()) == approx(np.multiply(direction, 400e3 * 0.012 / 2 * 6))
    forces = [
        np.multiply(load.force, len(model.mesh.node_sets[load.node_set])) for load in model.static_forces
    ]
    assert sum(forces) == approx(-90e3 * np.abs(direction[::-1]))


def test_static_loads_and_models(examples):
    case = read_case(examples / "member-shelter-roof.toml", {"static.factor_ib": 1.2})
    findings, models = respond(case), models_of(case)
    by_situation = {row["situation"]: row["static_load"] for row in findings["static_loads"]}
    assert (by_situation["Ib"], by_situation["debris"]) == approx((120e3, 72e3))
    assert 180e3 < by_situation["Ia"] < 200e3
    for situation, pressure in by_situation.items():
        model = models[f"static-{situation}"]
        assert (model.analysis, model.pressures) == (Static(), [])
        assert [load.pressure for load in model.static_pressures] == approx([pressure])
    support = findings["static_moments"][0]
    assert support["static_Ib"] == approx(0.7 * (120e3 + findings["dead_load"]) * 6**2 / 12)


def test_ia_gives_the_dynamic_moments_of_a_member_that_stays_elastic():
    for row in respond(case_of(WALL | {"supports": "fixed"}, peak="30 kPa", static={}))["static_moments"]:
        assert row["static_Ia"] == approx(row["dynamic"])


def test_debris_needs_a_roof():
    with pytest.raises(InputError, match="act on a roof"):
        loads(case_of(WALL, static={"debris_weight": "50 kPa"}))


def test_a_pulse_does_not_silently_replace_the_blast():
    with pytest.raises(InputError, match="keep one"):
        loads(case_of(WALL, blast=BLAST["blast"]))
