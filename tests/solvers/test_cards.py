import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest

from blast2fe.errors import InputError
from blast2fe.solvers import card_kernel  # noqa: F401  (once loaded, it formats every long column)
from blast2fe.solvers.cards import Int, Real, blocks, real, rows

WIDTHS = (8, 9, 10, 13, 16, 20, 24)


def awkward_values():
    random = np.random.default_rng(3)
    powers = np.array([float(f"1e{power}") for power in range(-110, 111)])
    nines = np.outer(powers[85:135], 1 - 10.0 ** -np.arange(1, 17)).ravel()
    near_carries = np.outer(powers[95:130], 1 - 5 * 10.0 ** -np.arange(2, 17)).ravel()
    values = np.concatenate(
        [
            random.normal(size=1500) * 10.0 ** random.integers(-25, 25, 1500),
            random.integers(0, 2**20, 1000) / 2.0 ** random.integers(0, 30, 1000),  # exact ties
            (random.integers(1, 10**6, 1000) * 10 + 5) * 10.0 ** random.integers(-12, 12, 1000),
            powers,
            np.nextafter(powers, 0),
            np.nextafter(powers, np.inf),
            nines,
            near_carries,
            [0.0, 5e-324, 2.2e-308, 1e300, 0.1, 1 / 3],
        ]
    )
    return np.r_[values, -values]


@pytest.mark.parametrize("width", WIDTHS)
def test_the_kernel_writes_what_python_writes(width):
    values = awkward_values()
    assert rows(Real(values, width)).splitlines() == [real(value, width) for value in values.tolist()]


@pytest.mark.parametrize("width", WIDTHS)
def test_a_real_is_correctly_rounded_and_no_python_format_of_its_width_is_nearer(width):
    for value in awkward_values()[::7].tolist():
        text = real(value, width)
        assert len(text) == width and "." in text
        digits = len(Decimal(text).normalize().as_tuple().digits)
        assert Decimal(text) == Decimal(f"{value:.{digits - 1}e}")
        rivals = [f"{value:#.{count}g}" for count in range(1, 16)]
        best = min((abs(float(rival) - value) for rival in rivals if len(rival) <= width), default=np.inf)
        assert abs(float(text) - value) <= best


@pytest.mark.parametrize("count", [5, 100_000])
def test_integers_agree_with_python(count):
    random = np.random.default_rng(4)
    values = random.integers(-(2**63) + 1, 2**63, count) >> random.integers(0, 63, count)
    values[:5] = 0, -1, 10**18, 2**63 - 1, 1 - 10**18
    assert rows(Int(values, 20)) == "".join(f"{value:20d}\n" for value in values.tolist())


def test_ids_beyond_64_bits_are_written():
    assert rows(Int([10**19] * 200, 20)) == "10000000000000000000\n" * 200


@pytest.mark.parametrize("values", [[1, 10**8], [1, -(10**7)], 10**8])
def test_an_integer_that_does_not_fit_is_refused(values):
    with pytest.raises(InputError, match="does not fit in 8 columns"):
        rows(Int(values, 8))


@pytest.mark.parametrize("count", [2, 500])
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_values_that_are_not_finite_are_refused(count, bad):
    with pytest.raises(InputError, match="not finite"):
        rows(Real(np.r_[np.ones(count), bad], 10))


def test_no_rows_give_no_text():
    assert rows("x", Int([], 8), Int(3, 8), Real(np.zeros((0, 3)), 16)) == ""


def test_scalars_repeat_and_text_suppresses_the_separator():
    text = rows(Int([1, 2], 2), Int(7, 2), " P", Real([[1, 2], [3, 4]], 4), separator=",")
    assert text == " 1, 7 P 1.0, 2.0\n 2, 7 P 3.0, 4.0\n"
    assert rows(Int(1, 2), Real(0.5, 4)) == " 1 0.5\n"


def test_blocks_stream_the_same_text():
    fields = Int(np.arange(20_000), 8), Real(np.arange(20_000) / 7, 16)
    assert b"".join(block.tobytes() for block in blocks(*fields)).decode() == rows(*fields)


def test_a_small_deck_does_not_load_the_compiler():
    script = (
        "import sys, numpy; from blast2fe.solvers.cards import Real, rows;"
        "rows(Real(numpy.ones((5000, 3)), 16)); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
