import pytest
from pytest import approx

from blast2fe.errors import InputError
from blast2fe.materials.bars import parse_bars
from blast2fe.units import INCH


@pytest.mark.parametrize(
    "text",
    ["16 mm @ 150 mm", "Ø16@150", "⌀16 / 150", "T16-150", "H16 at 150 c/c", "1,6 cm @ 0.15 m", "ф16 шаг 150"],
)
def test_spaced_bars(text):
    assert (parse_bars(text).diameter, parse_bars(text).spacing) == approx((0.016, 0.15))


@pytest.mark.parametrize("text", ["4 x 25 mm", "4Ø25", "4 Ø25", "4×25", "4T25", "4-Ø25"])
def test_counted_bars(text):
    assert (parse_bars(text).count, parse_bars(text).diameter) == (4, 0.025)


@pytest.mark.parametrize("text", ["#5 @ 12 in", '#5@12"', "No. 5 at 12 in o.c.", "#5 @ 12", "#5 @ 1 ft"])
def test_us_bars(text):
    assert (parse_bars(text).area, parse_bars(text).spacing) == approx((0.31 * INCH**2, 12 * INCH))


@pytest.mark.parametrize(
    "text", ["", "16", "16@15", "25 mm @ 40 mm", "#12 @ 8", "0 x 16", "16 m @ 150", "4x16@150"]
)
def test_bad_bars(text):
    with pytest.raises(InputError):
        parse_bars(text)
