import pytest

from blast2fe.readers.expressions import evaluate


@pytest.mark.parametrize(
    ("text", "value"), [("max(3,2.0)/2", 1.5), ("mod(7,4)/2", 1), ("-(3**2)", -9), ("1-3**2", -8)]
)
def test_lsdyna_arithmetic_keeps_integers_and_reals_apart(text, value):
    assert evaluate(text, {}.__getitem__, integer_division=True) == value


@pytest.mark.parametrize("text", ["-3**2", "mod(7.6,2)"])
def test_what_lsdyna_may_read_another_way_is_refused(text):
    with pytest.raises(ValueError, match=r"add brackets|give its value"):
        evaluate(text, {}.__getitem__, integer_division=True)
