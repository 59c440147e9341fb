import pytest

from blast2fe.errors import InputError
from blast2fe.materials.grades import bar_grade


def test_bars_by_their_yield_stress():
    assert (bar_grade("550 MPa").yield_stress, bar_grade("550 MPa").tensile_strength) == pytest.approx(
        (550e6, 594e6)
    )
    with pytest.raises(InputError, match="200 to 800 MPa"):
        bar_grade("550 kPa")


def test_russian_cold_worked_wire_is_not_taken_for_ductile_eurocode_bars():
    assert bar_grade("В500С").elongation == 0.025 < bar_grade("B500C").elongation
