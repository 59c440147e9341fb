"""The writer takes a distant burst's wave from the gas model, and refuses one that does not match it."""

from dataclasses import replace

import numpy as np
import pytest

from blast2fe.curves import Curve
from blast2fe.errors import InputError, RangeError
from blast2fe.model.gas import AmbientBlast, GasModel
from blast2fe.model.grid import FACES, Grid
from blast2fe.solvers.openfoam.inflow import incident_wave
from blast2fe.structures.gas import with_boundary_wave


def burst(distance=80.0):
    lines = np.linspace(-40, -30, 11), np.linspace(0, 6, 4), np.linspace(0, 6, 4)
    faces = dict.fromkeys(FACES, "wall") | {"x_min": "inflow", "x_max": "open"}
    source = AmbientBlast(360.0, (-distance, 0.0, 0.0), "surface", Curve.triangle(40e3, 0.02, 0.07))
    return GasModel(Grid(lines), faces, source, 0.06, 0.125)


def test_open_faces_beyond_the_charts_do_without_the_wave():
    notices = []
    assert incident_wave(with_boundary_wave(burst(318.0)), notices)[0] == ["x_min"]
    assert notices[-1].code == "gas-echoes"


def test_an_inflow_face_beyond_the_charts_stops_only_the_writer():
    gas = with_boundary_wave(burst(900.0))
    with pytest.raises(RangeError, match="outside figure 2-15"):
        incident_wave(gas, [])


@pytest.mark.parametrize(
    "change",
    [
        lambda gas: {"boundary_wave": None},
        lambda gas: {"source": replace(gas.source, mass=500.0)},
        lambda gas: {"boundaries": gas.boundaries | {"x_max": "wall"}},
        lambda gas: {"grid": Grid((gas.grid.lines[0][:-1], *gas.grid.lines[1:]))},
    ],
)
def test_the_wave_of_another_model_is_refused(change):
    gas = with_boundary_wave(burst())
    with pytest.raises(InputError, match="boundary_wave is missing, or is that of another"):
        incident_wave(replace(gas, **change(gas)), [])
