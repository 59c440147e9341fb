"""What a calculation hands on to the terminal, the JSON and the report. All values are SI."""

from abc import abstractmethod
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, ValuesView
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Never, Self, TypeAlias, TypeVar, cast, get_args, overload

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats
from blast2fe.notices import Notice, ranked

# A number, a word such as a verdict, or several of either. None where there is no such value.
StepValue: TypeAlias = float | str | np.generic | NDArray[Any] | Sequence[float] | Sequence[str] | None


@dataclass(frozen=True)
class Step:
    """One step of a calculation's working.

    Parameters
    ----------
    name : str
        Its key in the JSON.
    value : float, str or array
        In SI.
    kind : str
        The kind of quantity, such as "pressure", "length", "time" or "ratio"; "text" for a word or a count.
    source : str
        The clause, figure or formula that it comes from.
    symbol : str
        As in that source.

    Examples
    --------
    >>> import blast2fe
    >>> blast2fe.wave(100, 20).steps[0]
    Step(name='charge', value=100.0, kind='mass', source='as given, times 1', symbol='W')
    """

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


T = TypeVar("T")


class Item(Generic[T]):
    """A typed attribute of a result, which reads the JSON key of the same name. `doc` gives its unit.

    If its type allows None, it is None where the key is absent.
    """

    __orig_class__: Any  # `Item[T]`, which `typing` sets

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: ResultMapping, owner: type) -> T: ...
    def __get__(self, result: ResultMapping | None, owner: type) -> T | Self:
        if result is None:
            return self
        try:
            value: T = result[self.name]
        except KeyError:
            if type(None) in get_args(self.kind):
                return cast(T, None)
            raise AttributeError(f"this result has no {self.name}; it has {', '.join(result)}") from None
        return value

    # Only a type checker forbids it, since released scripts may hang attributes of their own on a result.
    if TYPE_CHECKING:

        def __set__(self, result: ResultMapping, value: Never) -> None: ...

    @property
    def kind(self) -> Any:
        """The type that it was declared with."""
        return get_args(self.__orig_class__)[0]


@dataclass
class Findings(ResultMapping):
    """What every command returns: a read-only mapping of its JSON, and what its report shows.

    Each command's own class adds typed attributes for the main keys. One whose type allows None is None
    where the result has no such value, and its key may then be absent.

    Attributes
    ----------
    title : str
    steps : list of Step
        The working: each value in SI, with its name, kind of quantity, source and symbol.
    tables : list of Table
        Each has a `title`, `columns` and `rows`.
    plots : list of Plot
        Each has a `title`, and `lines` with a `label`, `x` and `y`.
    warnings : list of Notice
        In the order in which they arose.
    data : dict
        What the JSON has beside the steps and the notices.

    Examples
    --------
    >>> import blast2fe
    >>> result = blast2fe.wave("100 kg", "20 m")
    >>> "arrival" in result, result["arrival"] == result.arrival, result.notices
    (True, True, [])
    """

    title: str = ""
    steps: list[Step] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, found: "Findings") -> Self:
        """The same findings as an instance of this class."""
        return cls(found.title, found.steps, found.tables, found.plots, found.warnings, found.data)

    @property
    def notices(self) -> list[Notice]:
        """The warnings with like ones merged, the gravest first."""
        return ranked(self.warnings)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it: plain numbers in SI, text, lists and dictionaries."""
        return dict(plain({**parameters(self.steps), **self.data, **notice_fields(self.warnings)}))


def notice_fields(warnings: Iterable[str]) -> dict[str, Any]:
    """The two keys that any JSON has for its notices."""
    listed = list(warnings)
    return {"warnings": list(map(str, listed)), "notices": [notice.to_dict() for notice in ranked(listed)]}


def parameters(steps: Sequence[Step]) -> dict[str, Any]:
    return {step.name: plain(step.value) for step in steps}


def plain(value: Any) -> Any:
    """Arrays, NumPy numbers and tuples as the lists and numbers of JSON; NaN and infinity as null."""
    if hasattr(value, "tolist"):  # also a pandas Series
        value = value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and value - value != 0 else value
