import pytest
from pydantic import ValidationError

from blast2fe.case.sections.member import MemberSection


@pytest.mark.parametrize(
    ("table", "cure"),
    [
        ({"thickness": "120 mm", "reinforcement": {"bars": "25@100"}}, "do not fit.*thicken"),
        (
            {"type": "column", "width": "0.3 m", "reinforcement": {"bars": "24 x 32 mm"}},
            "do not fit.*fewer bars",
        ),
        ({"type": "column", "width": "0.3 m", "reinforcement": {"bars": "5 x 20 mm"}}, "even count"),
        ({"type": "beam", "width": "60 mm", "reinforcement": {"bars": "4 x 20 mm"}}, "do not fit"),
        ({"reinforcement": {"bars": "4 x 20 mm"}}, "reinforcement: .*need a spacing"),
        (
            {"type": "beam", "width": "0.3 m", "reinforcement": {"bars": "4Ø20", "outer": "4Ø20"}},
            "reinforcement: a count in bars is all",
        ),
        (
            {"sides": "fixed", "width": "3 m", "reinforcement": {"bars": "12@200", "cross": "none"}},
            "add cross",
        ),
        ({"reinforcement": {"grade": "A550", "bars": "12@200"}}, "did you mean 'A500'"),
        ({"reinforcement": {"cover": "20 mm"}}, "no main bars"),
        ({"material": "S355", "reinforcement": {"bars": "12@200"}}, "is a steel"),
        ({"supports": "pinned-free"}, "swing about its pin"),
        ({"supports": "free-free"}, "leaves the base free"),
        ({"supports": "cantilver"}, "did you mean 'cantilever'"),
        ({"type": "beam", "width": "0.3 m", "sides": "fixed"}, "no sides"),
        ({"sides": "fixed"}, "needs its width"),
        ({"debris": True}, "give reinforcement"),
        ({"dynamic_increase": 12}, "factor from 1 to 2"),
    ],
)
def test_refusals(table, cure):
    with pytest.raises(ValidationError, match=cure):
        MemberSection(**{"span": "3 m", "thickness": "300 mm"} | table)
