import numpy as np
import pytest
from pytest import approx

from blast2fe.curves import Curve
from blast2fe.loads.loadset import SurfaceLoad
from blast2fe.solvers.results import SolverResults
from blast2fe.structures.member.kind import judge, loads, models, respond
from tests.structures.member.helpers import WALL, case_of

WEAK_OUTER_FACE = {"reinforcement": {"inner": "20@100", "outer": "10@200"}, "limits": {"ductility": 2}}


def moved(*points):
    return SolverResults(displacement={"peak": np.array(points, float)})


@pytest.mark.parametrize(("kind", "along_load"), [("wall", (1, 0, 0)), ("slab", (0, 0, -1))])
def test_a_solvers_deflection_is_judged_by_the_limit_in_its_own_direction(kind, along_load):
    case = case_of(WALL | WEAK_OUTER_FACE | {"type": kind})
    by_hand = respond(case, diagrams=False)
    for sign, allowed in ((1, "allowed_deflection"), (-1, "allowed_rebound")):
        judged = judge(case, moved((0, 0, 0), 0.01 * sign * np.array(along_load)), "opensees")
        assert judged["bending_utilisation"] == approx(0.01 / by_hand[allowed])


def test_shear_comes_from_the_oscillator_and_says_so():
    case = case_of(WALL | {"span": "1.5 m", "reinforcement": {"bars": "20@100"}}, peak="2 MPa")
    judged, by_hand = judge(case, moved((1e-4, 0, 0)), "calculix"), respond(case, diagrams=False)
    names = ["bending_utilisation", "shear_utilisation", "direct_shear_utilisation", "utilisation"]
    assert [step.name for step in judged.steps] == names
    assert judged["utilisation"] == judged["shear_utilisation"] == by_hand["shear_utilisation"] > 1
    codes = [notice.code for notice in judged.warnings]
    assert codes[0].startswith("shear-") and codes[0] != codes[-1] == "shear-from-oscillator"


def test_steel_is_judged_in_bending_alone():
    case = case_of({"span": "1 m", "thickness": "20 mm", "material": "S355"})
    judged = judge(case, moved((0.01, 0, 0)), "opensees")
    assert [step.name for step in judged.steps] == ["bending_utilisation", "utilisation"]
    assert not judged.warnings


def test_leaving_out_the_diagrams_changes_no_result():
    full, quick = (respond(case_of(WALL), diagrams) for diagrams in (True, False))
    assert full.plots and not quick.plots
    assert quick.steps == full.steps and quick.warnings == full.warnings


def test_static_loads_are_reused_only_for_their_own_curve():
    case = case_of(WALL, static={})
    load_set = loads(case)
    assert respond(case, False, load_set).to_dict() == respond(case, False).to_dict()

    def static_pressure():
        return models(case, load_set)["static-Ia"].static_pressures[0].pressure

    first = static_pressure()
    load_set.surfaces["front"] = SurfaceLoad(Curve.triangle(200e3, 0.012), [])
    assert static_pressure() == approx(first / 2, rel=1e-3)
