"""What a study says about its cases, beside their numbers."""

from collections import Counter

import numpy as np
import pytest

from blast2fe import InputError, design, surface_loads, sweep
from blast2fe.resources import EXAMPLES
from blast2fe.study.external import read_results
from blast2fe.study.keys import Key
from tests.study.helpers import BUILDING, WALL


def test_warnings_are_counted_as_each_case_gives_them_and_survive_a_resume(tmp_path):
    case, charges = EXAMPLES / "openings-paper.toml", ["200 lb", "500 lb", "800 lb"]
    alone = Counter(w for charge in charges for w in surface_loads(case, {"blast.charge": charge}).warnings)
    spans = {warning: count for warning, count in alone.items() if warning.startswith("A span")}
    assert 1 in spans.values()
    for resumed in (0, 3):
        found = sweep(case, {"charge": charges}, tmp_path, report=False, jobs=1)
        assert found["resumed"] == resumed
        for warning, count in spans.items():
            assert {"warning": warning, "count": count} in found["warned"]
            assert f"In {count} of 3 cases: {warning}" in found.warnings


def test_an_empty_cell_shows_the_value_that_was_used(tmp_path):
    (tmp_path / "cases.csv").write_text("name,charge [kg],standoff [m]\na,,20\nb,50,30\n")
    frame = sweep(BUILDING, settings={"blast.charge": "70 kg"}, cases=tmp_path / "cases.csv", jobs=1).frame
    assert frame["blast.charge"].tolist() == frame["charge"].tolist() == [70, 50]


def test_a_fast_sweep_checks_the_shear():
    found = sweep(WALL, {"member.span": "1.2, 3 m", "standoff": "15 m"}, results=["utilisation"], jobs=1)
    assert ["shear-failure" in codes for codes in found.frame["notices"]] == [True, False]


def test_signed_results_from_a_table_are_pointed_out(tmp_path):
    path = tmp_path / "results.csv"
    path.write_text("case,charge [kg],top [mm]\n1,10,20\n2,20,-30\n")
    _, warnings = read_results(path, {Key("charge", "mass"): np.array([10, 20])}, Key("top", "length"), 2)
    assert len(warnings) == 1 and "below zero in 1 of 2" in warnings[0]


def test_design_gives_a_cure_that_works():
    with pytest.raises(InputError, match=r"no result 'utilisation'.*front\.peak"):
        design(BUILDING, "standoff", jobs=1)
    with pytest.raises(InputError, match="more of it is no safer"):
        design(WALL, "charge", jobs=1)
