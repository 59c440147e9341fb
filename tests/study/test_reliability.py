import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from blast2fe import InputError, design, reliability, respond, surface_loads
from blast2fe.resources import EXAMPLES
from tests.study.helpers import BUILDING, PLATE, WALL, resistance_and_load, table, variable

DISSERTATION_WALL = EXAMPLES / "reliability-wall.toml"


def covers(found, probability):
    return found["probability_low"] <= probability <= found["probability_high"]


@pytest.mark.parametrize("method", ["importance", "subset"])
def test_normal_resistance_and_load_at_one_in_a_hundred_thousand(method):
    case = resistance_and_load("normal", (100, 8), (142.65, 6), method=method, samples=5000, confidence=0.99)
    found = reliability(case, jobs=1)
    assert covers(found, stats.norm.sf(4.265)) and found["probability_high"] < 2e-5
    assert found["reliability_index"] == pytest.approx(4.265, abs=0.08)
    load = found["inputs"]["member.pulse.peak"]
    assert list(found["inputs"]) == ["member.pulse.peak", "limit"]
    assert load["importance"] == pytest.approx(0.8**2, abs=0.08)
    assert load["rank_correlation"] == pytest.approx(6 / math.pi * math.asin(0.8 / 2), abs=0.08)


def test_lognormal_resistance_and_load_with_a_fragility_curve():
    curve = {"key": "member.pulse.peak", "values": "80:120:20 kPa"}
    case = resistance_and_load("lognormal", (60, 18), (100, 15), fragility=[curve], confidence=0.99)
    found = reliability(case, jobs=1)
    of_load, of_limit = math.log1p(0.3**2), math.log1p(0.15**2)
    beta = (math.log(100 / 60) + (of_load - of_limit) / 2) / math.sqrt(of_load + of_limit)
    assert covers(found, stats.norm.sf(beta))
    fragility = found["fragility"]["member.pulse.peak"]
    exact = stats.norm.cdf((np.log([0.8, 1.0, 1.2]) + of_limit / 2) / math.sqrt(of_limit))
    assert np.all((fragility["low"] < exact) & (exact < fragility["high"]))
    assert found["scatter"]["peak"]["mean"] == pytest.approx(60e3, rel=0.06)
    assert found["scatter"]["pressure"][1][0] == pytest.approx(60e3 * math.exp(-of_load / 2), rel=0.08)


@pytest.mark.parametrize("method", ["monte-carlo", "importance"])
def test_a_study_with_no_failure_claims_only_an_upper_end(tmp_path, method):
    case = resistance_and_load("uniform", (50, 5), (100, 5), method=method, samples=500)
    found = reliability(case, tmp_path, jobs=1)
    assert (found["probability"], found["reliability_index"]) == (0, None)
    assert found["probability_high"] == pytest.approx(
        1 - 0.025 ** (1 / (100 if method == "importance" else 500))
    )
    assert "No sample failed" in str(found.warnings) and (tmp_path / "plots/convergence.png").exists()


def test_the_oscillators_probability_is_that_of_the_least_standoff():
    least = design(WALL, "standoff", jobs=1)["least"]
    variables = [variable("standoff", "normal", deviation="3 m")]
    found = reliability(table(WALL, reliability={"variables": variables, "confidence": 0.99}), jobs=1)
    assert 0.001 < found["probability"] < 0.999 and covers(found, stats.norm.cdf((least - 30) / 3))


def test_the_dissertations_wall_counts_what_is_out_of_range(cli, tmp_path):
    settings = [
        "reliability.samples=400",
        "reliability.fragility.0.samples=10",
        "reliability.unresolved=unknown",
    ]
    words = [word for setting in settings for word in ("--set", setting)]
    found = cli("reliability", DISSERTATION_WALL, "-o", tmp_path, "-j", 1, *words, "--json").json
    samples = pd.read_parquet(tmp_path / "samples.parquet")
    beyond = samples["blast.standoff"] / np.cbrt(samples["blast.charge"]) >= 10
    assert len(samples) == 400 and 5 < beyond.sum() == found["statuses"]["out_of_range"]
    assert (samples["status"][beyond] == "out_of_range").all()
    failed = (samples["ductility"] > 1).sum()
    assert found["probability"] == (failed + found["unresolved"]) / 400
    assert found["probability_low"] == pytest.approx(stats.binomtest(failed, 400).proportion_ci().low)
    assert any("have no result" in warning for warning in found["warnings"])
    assert next(iter(found["inputs"])) == "blast.standoff"
    assert json.loads((tmp_path / "reliability.json").read_text()) == found
    assert len(list((tmp_path / "plots").glob("*.svg"))) == 4
    assert found["probability_with_result"] == failed / 400
    assert f"known to fail give {failed / 400:.3g} of" in found["warnings"][0]
    as_it_stands = reliability(DISSERTATION_WALL, None, [settings[0], "reliability.fragility=[]"], jobs=1)
    assert as_it_stands["probability"] == failed / 400
    assert f"would be {found['probability']:.3g}." in as_it_stands.warnings[0]


def test_the_shelters_roof_goes_through_the_soil_column(tmp_path):
    path = EXAMPLES / "reliability-shelter-roof.toml"
    settings = ["reliability.method=latin-hypercube", "reliability.samples=4"]
    reliability(path, tmp_path, settings, report=False, jobs=1)
    row = pd.read_parquet(tmp_path / "samples.parquet").iloc[2]
    units = {"blast.charge": "kg", "blast.standoff": "m", "buried.material": "Pa"}
    alone = respond(path, {key: f"{row[key]} {unit}" for key, unit in units.items()})
    assert row["utilisation"] == pytest.approx(alone["utilisation"])


@pytest.mark.parametrize(
    "solver", [pytest.param(s, marks=pytest.mark.needs(s)) for s in ("opensees", "calculix")]
)
def test_a_real_solver_gives_the_limit_state(tmp_path, solver):
    nominal = respond(PLATE)["peak_deflection"]
    study = {"using": solver, "result": "peak_deflection", "limit": f"{nominal} m", "samples": 2}
    study |= {"method": "latin-hypercube", "variables": [variable("member.pulse.peak", "lognormal", cov=0.8)]}
    found = reliability(PLATE | {"reliability": study}, tmp_path, report=False, jobs=1)
    samples = pd.read_parquet(tmp_path / "samples.parquet")
    # The plate is elastic, so its deflection is in proportion to the peak.
    expected = nominal * samples["member.pulse.peak"] / 50e3
    np.testing.assert_allclose(samples["peak_deflection"], expected, rtol=0.08)
    assert found["probability"] == (samples["peak_deflection"] > nominal).mean()


def test_decks_go_out_and_results_come_back(tmp_path):
    study = {"using": "lsdyna", "result": "top", "limit": "45 mm", "samples": 6}
    case = PLATE | {"reliability": study | {"variables": [variable("member.pulse.peak", "normal", cov=0.1)]}}
    reliability(case, tmp_path, jobs=1)
    assert len(list(tmp_path.glob("decks/cases/*/lsdyna/main.k"))) == 6
    assert (tmp_path / "decks/slurm/lsdyna.sbatch").exists()
    filled = pd.read_csv(tmp_path / "decks/results-template.csv").drop(columns="top [m]")
    peak = filled["member.pulse.peak [Pa]"][0]
    assert f"{peak:.3f}"[:-1] in (tmp_path / "decks/cases/000001/lsdyna/main.k").read_text()
    filled["top [mm]"] = [10, 50, 20, None, 44, 30]
    results = tmp_path / "results.csv"
    filled[::-1].to_csv(results, index=False)
    found = reliability(case, tmp_path, results=results, report=False)
    assert (found["probability"], found["unresolved"]) == (2 / 6, 1)
    assert found["probability_low"] == pytest.approx(stats.binomtest(1, 6).proportion_ci().low)
    with pytest.raises(InputError, match="not this study's sample"):
        reliability(case, None, ["reliability.seed=1"], results=results)
    pd.concat([filled, filled[:1]]).to_csv(results, index=False)
    with pytest.raises(InputError, match=r"row 8.*given twice"):
        reliability(case, results=results)


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"variables": [variable("blast.chrage", "normal", cov=0.1)]}, "did you mean 'blast.charge'"),
        ({"variables": [variable("blast.method", "normal", cov=0.1)]}, "cannot be random"),
        ({"variables": [variable("material", "weibull", cov=0.1)]}, "add a mean"),
        ({"variables": [variable("charge", "normal")]}, "scatter once"),
        ({"variables": [variable("charge", "uniform", low="2 kg", high="1 kg")]}, "not below"),
        ({"variables": [variable("charge", "normal", cov=0.1)] * 2}, "twice"),
        (
            {"variables": [variable("standoff", "uniform", low="5 km", high="6 km")], "samples": 5},
            "no sample",
        ),
        ({"result": "utilization"}, "did you mean 'utilisation'"),
        ({"result": "verdict"}, "is a word"),
        ({"result": "peak_deflection"}, "limit is missing"),
        ({"result": "peak_deflection", "limit": "3 kPa"}, "not a unit of displacement"),
        ({"result": "peak_reaction", "limit": "1 MN", "samples": 10**6}, "over the limit"),
        ({"method": "subset", "using": "abaqus"}, "needs each result"),
        ({"fragility": [{"key": "charge", "values": "1, 2 kg"}]}, "only random input"),
    ],
)
def test_bad_studies_are_refused(tmp_path, study, message):
    study = {"variables": [variable("charge", "normal", cov=0.1)]} | study
    with pytest.raises(InputError, match=message):
        reliability(table(WALL, reliability=study), tmp_path / "out")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("key", ["blast.standoff", "member.thickness"])
def test_the_least_value_passes_and_a_little_less_fails(cli, key):
    least = cli("design", WALL, "--find", key.partition(".")[2], "-j", 1, "--json").json["least"]
    assert respond(WALL, {key: f"{least} m"})["verdict"] == "pass"
    assert respond(WALL, {key: f"{0.989 * least} m"})["verdict"] == "fail"


def test_the_least_thickness_of_an_elastic_strip_under_a_step_load():
    """A sudden, lasting load doubles 5 q L⁴ / 384 E I."""
    settings = ["member.pulse.duration=2 s", "member.modulus=30 GPa"]
    found = design(PLATE, "thickness", settings, result="peak_deflection", limit="2 mm", between="0.1:0.5 m")
    assert found["least"] == pytest.approx(
        (2 * 5 * 50e3 * 2**4 * 12 / (384 * 30e9 * 0.002)) ** (1 / 3), rel=0.01
    )


def test_design_on_loads_and_its_dead_ends(tmp_path):
    found = design(BUILDING, "standoff", result="front.peak", limit="20 kPa", output=tmp_path)
    peak = surface_loads(BUILDING, {"blast.standoff": f"{found['least']} m"}).surfaces["front"].curve.peak
    assert 19.8e3 < peak <= 20e3 and (tmp_path / "report.html").exists()
    with pytest.raises(InputError, match=r"even at .* over the limit"):
        design(BUILDING, "standoff", result="front.peak", limit="0.1 kPa")
    beyond = design(BUILDING, "standoff", result="front.peak", limit="9 GPa", between="0.1:50 m")
    assert "range" in beyond["governed_by"] and "no result" in beyond.warnings[-1]
