"""The released OpenFOAM writer takes a gas model that was built by hand."""

from functools import partial

import pytest

from blast2fe.legacy import openfoam
from blast2fe.solvers import DeckOptions
from blast2fe.units import unit_system
from tests.solvers.openfoam.test_inflow import burst

# As the release wrote them.
PLACE = "place = log(r/45.0399330960533)/0.11867004428241"
PEAK = "peak = 29122.980453"


def test_the_incident_wave_is_the_releases():
    faces, variables = openfoam.incident_wave(burst(), [])
    assert faces == ["x_min", "x_max"]
    assert variables[3] == PLACE and variables[5].startswith(PEAK)


@pytest.mark.parametrize("write", [openfoam.write_gas, partial(openfoam.write_gas_deck, "openfoam")])
def test_the_case_holds_it(tmp_path, write):
    write(burst(), DeckOptions(unit_system("m-kg-s")), tmp_path)
    assert PEAK in (tmp_path / "0.orig" / "p").read_text()
