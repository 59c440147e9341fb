import numpy as np
import pytest
from scipy.integrate import quad
from scipy.signal import csd

from blast2fe.loads.wind.gusts import Gusts
from blast2fe.loads.wind.site import terrain
from blast2fe.response.buffeting import buffeting
from blast2fe.workflow import cases
from tests.structures.tower.helpers import HEADER, example, own_tower

GUSTS = Gusts(
    np.array([40.0, 50.0, 100.0]), np.array([300.0, 200.0, 100.0]), terrain("B"), 44.0, breadth=30.0
)


def response(**settings):
    return cases.respond(example("reference", {key.replace("__", "."): v for key, v in settings.items()}))


def test_static_forces_by_hand(tmp_path):
    wind = {"zone": 3, "terrain": "c", "drag": 1.4, "reference_height": "floor"}
    found = cases.loads(own_tower(tmp_path, f"{HEADER}\n1-5,4,100,400,1e5,10\n", wind=wind))
    k = 2.01 * (np.array([9.14, 9.14, 9.14, 12, 16, 20]) / 365.76) ** (2 / 7)
    assert found["storey_forces"] == pytest.approx(
        0.852 * 1250 * k * 1.4 * 0.85 * 30 * np.r_[2, 4, 4, 4, 4, 2]
    )
    assert not found.warnings


def test_the_equivalent_height_gives_more_and_is_not_left_out_in_silence():
    floor, equivalent, unset = (
        cases.loads(example("reference", {"wind.reference_height": rule}))
        for rule in ("floor", "equivalent", None)
    )
    assert equivalent["storey_pressures"][0] == equivalent["storey_pressures"][10]
    more = equivalent["parameters"]["base_shear"] / floor["parameters"]["base_shear"] - 1
    assert more > 0.1 and f"{100 * more:.0f} % more" in unset.warnings[0]


def test_the_spectrum_holds_the_turbulence_s_variance():
    gusts = Gusts(GUSTS.levels, GUSTS.drag_areas, terrain("B"), 44.0)
    variance = quad(lambda x: gusts.cross_spectra(np.exp([x]))[0, 2, 2] * np.exp(x), -15, 15)[0]
    # The standard's 7.47 and 10.3 integrate to 1.088, not to one.
    expected = (2 * 0.2 * 0.1 ** (1 / 6) * gusts.mean_forces[2]) ** 2 * 1.5 * 7.47 / 10.3
    assert variance == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("ratio", [0.001, 0.02, 0.3])
def test_the_frequency_grid_against_adaptive_quadrature(ratio):
    shape, omega = np.array([[0.3], [0.4], [1.0]]) / 1e3, 2 * np.pi * 0.3

    def spectrum(x):
        n = np.exp([x])
        gain = 1 / abs(omega**2 - (2 * np.pi * n) ** 2 + 4j * np.pi * n * ratio * omega) ** 2
        return (GUSTS.modal_spectra(n, shape)[0, 0] * gain * (2 * np.pi * n) ** 4 * n)[0] / 1e6

    exact = np.sqrt(quad(spectrum, -10, 8, points=[np.log(0.3)], limit=400, epsabs=0, epsrel=1e-6)[0])
    found = buffeting(GUSTS, np.array([0.3]), shape, np.array([[2 * ratio * omega]]))
    assert found.acceleration[-1] == pytest.approx(exact, rel=0.003)


def test_each_option_moves_the_response_as_theory_says():
    base = response()["rms_acceleration"]
    assert response(tower__damping=0.005)["rms_acceleration"] == pytest.approx(2 * base, rel=0.01)
    damped = response(wind__aerodynamic_damping=True)
    assert damped["rms_acceleration"] == pytest.approx(
        base / np.sqrt(1 + damped["aerodynamic_damping"] / 0.02), 1e-3
    )
    x = 10 * 73 / 1.2286 / 41  # at the first frequency, and the mean speed near 110 m
    assert response(wind__width_coherence=True)["rms_acceleration"] == pytest.approx(
        base * np.sqrt(2 * (x - 1)) / x, 0.02
    )
    assert base < response(wind__modes=3)["rms_acceleration"] < 1.15 * base


def test_comfort_is_judged_in_the_lesser_wind():
    found = response(wind__comfort_limit="0.05 m/s^2")
    assert found["comfort_acceleration"] == pytest.approx(response(wind__speed="33 m/s")["peak_acceleration"])
    assert found["comfort"] == "met"
    assert response(wind__comfort_limit="0.05 m/s^2", wind__comfort_speed_ratio=1)["comfort"] == "exceeded"


def test_simulated_forces_have_the_cross_spectra():
    shape = np.array([0.3, 0.4, 1.0])
    forces = GUSTS.simulate(2**16, 0.25, shape, seed=5)
    for i, j in ((0, 0), (1, 1), (2, 2), (0, 1)):
        frequencies, found = csd(forces[i], forces[j], fs=4, nperseg=2048)
        band = (frequencies > 0.03) & (frequencies < 0.3)
        assert np.mean(found.real[band] / GUSTS.cross_spectra(frequencies[band])[:, i, j]) == pytest.approx(
            1, abs=0.06
        )
    assert (forces == GUSTS.simulate(2**16, 0.25, shape, seed=5)).all()
    other = GUSTS.simulate(2**16, 0.25, shape, seed=6)
    assert abs(np.corrcoef(forces[2], other[2])[0, 1]) < 0.2
    assert (shape @ other).std() == pytest.approx((shape @ forces).std())


def test_the_studies_follow_the_paper_s_trends(cli, examples):
    found = cli("compare", examples / "tower-studies.toml", "--json").json
    for study in ("soils", "spacings", "slenderness"):
        assert (np.diff(found[study]["peak_acceleration"]) < 0).all() and min(found[study]["change"]) > 0
    assert np.ptp(found["thicknesses"]["change"]) < 1
