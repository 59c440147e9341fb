"""What a solver's class declares decides the notices, whatever its name."""

import pytest

import blast2fe
from blast2fe.resources import EXAMPLES
from blast2fe.solvers.table import SOLVERS
from blast2fe.structures.buried.block_model import _cost_notices
from blast2fe.workflow import cases
from blast2fe.workflow.flow_notices import recorded_notices


class Outside(blast2fe.Solver):
    name, abilities = "outside", frozenset({"deck", "gas"})
    main_file = "job.txt"


@pytest.fixture
def outside(monkeypatch):
    monkeypatch.setitem(SOLVERS._entries, "outside", solver := Outside())
    return solver


def p_delta(*solvers):
    settings = {"export.solvers": solvers, "member.axial_load": "1000 kN"}
    case = blast2fe.read_case(EXAMPLES / "member-wall.toml", settings)
    notices = cases.models(case, cases.loads(case))["member"].warnings
    return [notice.partition(" out ")[0] for notice in notices if notice.code == "member-p-delta"]


def test_a_solver_is_taken_to_lack_p_delta_until_it_declares_it(outside):
    assert p_delta("lsdyna", "abaqus", "opensees", "calculix") == ["CalculiX and OpenSees leave"]
    assert p_delta("outside") == ["outside leaves"]
    outside.p_delta = frozenset({"shell"})
    assert not p_delta("outside")


def test_a_slow_solver_from_outside_is_named_only_where_it_is_chosen(outside):
    outside.is_slow_in_soil = True
    for chosen, named in (("lsdyna", "OpenSees"), ("outside", "OpenSees and outside")):
        case = blast2fe.read_case(EXAMPLES / "buried-shelter.toml", {"export.solvers": chosen})
        assert f"take {named} many minutes or more; " in _cost_notices(case, 1000, 1000)[0]


@pytest.mark.parametrize("name", ["job.txt", "gas.k"])
def test_a_flow_decks_notices_are_found_in_the_files_that_its_solver_names(outside, tmp_path, name):
    (tmp_path / name).write_text("$ blast2fe\n$ WARNING: [note: mine] It leaks.\n")
    assert [notice.code for notice in recorded_notices(tmp_path)] == ["mine"]
