"""What a calculation hands on to the terminal, the JSON and the report. All values are SI."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from blast2fe.arrays import Floats, Values
from blast2fe.notices import Notice, ranked


@dataclass(frozen=True)
class Step:
    """One intermediate value: its JSON key, its kind in `units.KINDS`, and the clause it came from."""

    name: str
    value: Values  # a number, or a word such as a verdict
    kind: str = "ratio"
    source: str = ""
    symbol: str = ""


@dataclass(frozen=True)
class Table:
    """Rows under columns, each column a heading and a kind ("text" for words and counts)."""

    title: str
    columns: Sequence[tuple[str, str]]
    rows: Sequence[Sequence[Any]]


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: Floats
    y: Floats
    markers: bool = False  # points alone, with no line between them


@dataclass(frozen=True)
class Plot:
    """Lines on two axes, each axis a label and a kind."""

    title: str
    x: tuple[str, str]
    y: tuple[str, str]
    lines: Sequence[Line]
    log_x: bool = False
    log_y: bool = False


@dataclass
class Findings:
    """A result as people read it. `data` holds what the JSON has beside the steps and warnings."""

    title: str = ""
    steps: list[Step] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.to_dict()[name]

    @property
    def notices(self) -> list[Notice]:
        """The warnings with like ones merged, the gravest first."""
        return ranked(self.warnings)

    def to_dict(self) -> dict[str, Any]:
        return plain({**parameters(self.steps), **self.data, **notice_fields(self.warnings)})


def notice_fields(warnings: Iterable[str]) -> dict[str, Any]:
    """The two keys that any JSON has for its notices."""
    listed = list(warnings)
    return {"warnings": list(map(str, listed)), "notices": [notice.to_dict() for notice in ranked(listed)]}


def parameters(steps: Sequence[Step]) -> dict[str, Any]:
    return {step.name: plain(step.value) for step in steps}


def plain(value: Any) -> Any:
    """Arrays, NumPy numbers and tuples as the lists and numbers of JSON; NaN and infinity as null."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and value - value != 0 else value
