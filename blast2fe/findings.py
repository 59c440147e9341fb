"""What a calculation hands on to the terminal, the JSON and the report. All values are SI."""

from abc import abstractmethod
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, ValuesView
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats
from blast2fe.notices import Notice, ranked

# A number, a word such as a verdict, or several of either. None where there is no such value.
StepValue: TypeAlias = float | str | np.generic | NDArray[Any] | Sequence[float] | Sequence[str] | None


@dataclass(frozen=True)
class Step:
    """One step of a calculation: its JSON key, its value and kind in `units.KINDS`, and its source."""

    name: str
    value: StepValue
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


class ResultMapping(Mapping[str, Any]):
    """A result that is also a read-only mapping of its JSON."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it: plain numbers in SI, text, lists and dictionaries."""

    def __getitem__(self, name: str) -> Any:
        return self.to_dict()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.to_dict())

    def __len__(self) -> int:
        return len(self.to_dict())

    def __bool__(self) -> bool:
        return True

    def items(self) -> ItemsView[str, Any]:
        return self.to_dict().items()

    def values(self) -> ValuesView[Any]:
        return self.to_dict().values()


@dataclass
class Findings(ResultMapping):
    """A result as people read it. `data` holds what the JSON has beside the steps and warnings."""

    title: str = ""
    steps: list[Step] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)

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
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and value - value != 0 else value
