"""For mypy, which reports any of these ignores that is not needed."""

from typing import assert_type

import numpy as np

from blast2fe import Curve, apply, free_field, verify, wave
from blast2fe.arrays import Floats


def check() -> None:
    assert_type(free_field(100, 20.0).incident_pressure, float)
    assert_type(free_field(100.0, np.linspace(10, 40, 4)).arrival, Floats)
    assert_type(free_field([100.0, 200.0], 20.0).arrival, Floats)
    assert_type(Curve.triangle(1.0, 1.0).at(0.5), float)
    assert_type(Curve.triangle(1.0, 1.0).impulse_until([0.5]), Floats)
    free_field("a hundred", None)  # type: ignore[call-overload]


def check_results() -> None:
    assert_type(wave(100, 20).incident_pressure, float)
    assert_type(wave(100, 20).reflected_pressure, float | None)
    wave(100, 20).arrival = 1.0  # type: ignore[assignment]
    assert_type(verify("out").impulses[0]["error"], float)
    found = apply("a.k", "b.k", units="m-kg-s", charge=np.ones(2), at=np.zeros((2, 3)))
    assert_type(found.audit["checked"], int)
    found.audit["pased"]  # type: ignore[typeddict-item]
