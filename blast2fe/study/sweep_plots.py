"""Each result against each varied key, from a few slices through the sweep."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa

from blast2fe.arrays import Floats, Ints
from blast2fe.findings import Line, Plot, Table
from blast2fe.formatting import cell, unit_of
from blast2fe.study.database import kind_of
from blast2fe.study.job import NOTICE_LEVEL
from blast2fe.study.keys import Key
from blast2fe.study.plan import LABEL, Plan

MOST_PLOTS = 40
_MOST_POINTS, _MOST_LINES, _MOST_ROWS = 400, 5, 30
_HEADLINES = ("utilisation", "peak_deflection", "ductility", "peak_acceleration", "peak", "impulse")
_ECHOED_INPUTS = ("charge", "safety_factor", "design_charge", "distance")


class Slices:
    """The cases to plot, and their results.

    They lie along each axis, with the next at a few of its values and the others at their middle.
    """

    def __init__(self, plan: Plan, tables: Iterable[pa.Table]) -> None:
        self.plan = plan
        paths = [path for axis in range(len(plan.axes)) for path in self._paths(axis).values()]
        self._cases = np.unique(np.concatenate([*paths, np.arange(min(plan.size, _MOST_ROWS))]))
        self.kinds: dict[str, str] = {}
        self.columns: dict[str, np.ndarray] = {}
        for table in tables:
            numbers = table["case"].to_numpy() - 1
            rows = np.flatnonzero(np.isin(numbers, self._cases))
            for field, column in zip(table.schema, table.take(rows).columns, strict=True):
                if field.name not in self.columns:
                    kind = self.kinds[field.name] = kind_of(field)
                    self.columns[field.name] = np.full(len(self._cases), None if kind == "text" else np.nan)
                self.columns[field.name][np.searchsorted(self._cases, numbers[rows])] = column.to_numpy()

    def first_cases(self) -> Table:
        """The inputs and the main results of the first few cases."""
        inputs = [key.name for axis in self.plan.axes for key in axis]
        names = [*inputs, "status", *self._results()[:6], NOTICE_LEVEL]
        shown = min(self.plan.size, _MOST_ROWS)
        rows = [[row + 1, *(self.columns[name][row] for name in names)] for row in range(shown)]
        title = "Cases" if shown == self.plan.size else f"The first {shown} cases"
        return Table(title, [("case", "text"), *((name, self.kinds[name]) for name in names)], rows)

    def plots(self, system: str) -> list[Plot]:
        """A plot of each result against each key. Surfaces share the plot of a measure."""
        groups: dict[str, list[str]] = {}
        for name in self._results():
            surface, _, measure = name.rpartition(".")
            groups.setdefault(f"surface {measure}" if surface else name, []).append(name)
        return [
            plot
            for label, names in groups.items()
            for axis, keys in enumerate(self.plan.axes)
            for key in keys
            if key != LABEL
            for plot in self._plot(names[0] if len(names) == 1 else label, names, axis, key, system)
        ]

    def _results(self) -> list[str]:
        def rank(name: str) -> int:
            measure = name.rpartition(".")[2]
            return _HEADLINES.index(measure) if measure in _HEADLINES else len(_HEADLINES) + ("." not in name)

        names = list(self.kinds)[list(self.kinds).index("reason") + 1 :]
        return sorted((n for n in names if self.kinds[n] != "text" and n not in _ECHOED_INPUTS), key=rank)

    def _paths(self, axis: int) -> dict[int, Ints]:
        """The cases along an axis, for each place on the next axis. -1 stands for the middle."""
        shape = self.plan.shape
        paths: dict[int, Ints] = {}
        other = (axis + 1) % len(shape)
        for place in (-1, *(_spread(shape[other], _MOST_LINES) if other != axis else ())):
            at: list[int | Ints] = [length // 2 for length in shape]
            at[other] = at[other] if place < 0 else place
            at[axis] = _spread(shape[axis], _MOST_POINTS)
            paths[place] = np.ravel_multi_index(np.broadcast_arrays(*at), shape)
        return paths

    def _plot(self, label: str, names: list[str], axis: int, key: Key, system: str) -> Iterator[Plot]:
        paths, other = self._paths(axis), (axis + 1) % len(self.plan.axes)
        family = len(names) == 1 and len(paths) > 1
        if family:
            series = [
                (self._held(other, at, system), names[0], path) for at, path in paths.items() if at >= 0
            ]
        else:
            series = [(name.rpartition(".")[0] or name, name, paths[-1]) for name in names]
        scattered = len(self.plan.axes[axis].keys() - {LABEL}) > 1
        lines, x_label = [], key.name
        for text, name, path in series:
            rows = np.searchsorted(self._cases, path)
            x, y = self.columns[key.name][rows], self.columns[name][rows]
            if key.kind == "text":
                x, x_label = _numbered(key, x)
            order = np.argsort(x, kind="stable")
            lines.append(Line(text, x[order], y[order], scattered or key.kind == "text"))
        if any(map(_varies, (line.y for line in lines))):
            fixed = [n for n in range(len(self.plan.axes)) if n != axis and not (family and n == other)]
            held = ", ".join(self._held(n, self.plan.shape[n] // 2, system) for n in fixed)
            title = f"{label} against {key.name}" + (f", with {held}" if held else "")
            yield Plot(title, (x_label, key.kind), (label, self.kinds[names[0]]), lines)

    def _held(self, axis: int, place: int, system: str) -> str:
        keys = self.plan.axes[axis]
        if len(keys) > 1:
            return str(keys[LABEL][place]) if LABEL in keys else f"row {place + 1}"
        ((key, values),) = keys.items()
        return f"{key.name} = {cell(values[place], key.kind, system)} {unit_of(key.kind, system)}".strip()


def _spread(length: int, most: int) -> Ints:
    return np.unique(np.linspace(0, length - 1, min(length, most)).round().astype(int))


def _numbered(key: Key, words: np.ndarray) -> tuple[Floats, str]:
    numbers = {word: number for number, word in enumerate(dict.fromkeys(words), 1)}
    legend = ", ".join(f"{number} = {word}" for word, number in numbers.items())
    return np.array([numbers[word] for word in words], float), f"{key.name}: {legend}"[:90]


def _varies(values: Floats) -> bool:
    values = values[np.isfinite(values)]
    return len(values) > 1 and bool(np.ptp(values) > 1e-9 * np.abs(values).max())
