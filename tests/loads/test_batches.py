import numpy as np
import pytest

from blast2fe import read_case
from blast2fe.api.cases import surface_loads
from blast2fe.study import batch
from blast2fe.study.job import NOTICES, Job
from blast2fe.study.keys import find_key
from tests.loads.helpers import FAULTS, codes

RANGES = {"blast.standoff": (12, 150), "building.length": (8, 40), "building.width": (4, 20)}


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"blast.angle": "2 deg"},
        {"blast.angle": "-52 deg", "building.strips": 2},
        {"blast.angle": "87 deg", "blast.span_charts": "hold"},
        {"building.spans.left": {"start": "2 m", "length": "3 m"}},
        {"blast.burst": "air", "blast.height": "15 m"},
        {"blast.method": "fortification"},
    ],
)
def test_each_case_of_a_batch_has_the_single_cases_loads_and_codes(settings):
    rng, case = np.random.default_rng(5), read_case(FAULTS / "box.toml", settings)
    values = {name: np.exp(rng.uniform(*np.log(ends), 20)) for name, ends in RANGES.items()}
    job, inputs = Job(case.origin), {find_key(case, name): column for name, column in values.items()}
    answers = batch.answer(job, inputs)
    assert batch.array_path(job, inputs) and answers.ok.sum() > 10
    drawn = answers.notice_columns()[NOTICES].value
    for row in np.flatnonzero(answers.ok):
        own = {name: f"{column[row]} m" for name, column in values.items()}
        alone = surface_loads(FAULTS / "box.toml", settings | own)
        assert set(drawn[row].split()) == codes(alone)
        for name, load in alone.surfaces.items():
            for measure in ("peak", "impulse", "arrival", "duration", "negative_peak", "negative_impulse"):
                assert answers.numbers(f"{name}.{measure}")[row] == pytest.approx(
                    getattr(load.curve, measure)
                )
