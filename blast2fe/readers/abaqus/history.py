"""A deck's steps, and the pressures that they apply."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.readers.abaqus.keywords import OUTPUT, AbaqusKeyword
from blast2fe.readers.abaqus.sets import Names
from blast2fe.readers.numbers import real
from blast2fe.readers.usermesh import DeckPressure, DeckStep, UserMesh

_PRESSURE = re.compile(r"P\d?(NU\w*|NP|NOR\d)?")
_DYNAMIC = ("DYNAMIC", "DYNAMICTEMPERATURE-DISPLACEMENT", "MODALDYNAMIC")
_TIMED = (*_DYNAMIC, "STATIC", "VISCO", "GEOSTATIC", "SOILS", "COUPLEDTEMPERATURE-DISPLACEMENT")
_PERTURBATIONS = ("FREQUENCY", "BUCKLE", "MODALDYNAMIC", "STEADYSTATEDYNAMICS", "RESPONSESPECTRUM")


def read_steps(keywords: Sequence[AbaqusKeyword], mesh: UserMesh, scopes: Sequence[Names]) -> list[DeckStep]:
    amplitudes = {k.options.get("NAME", "").upper(): k for k in keywords if k.name == "AMPLITUDE"}
    targets = _Targets(mesh, scopes)
    steps: list[DeckStep] = []
    for keyword in keywords:
        if keyword.name == "STEP":
            steps.append(DeckStep(keyword.where, general="PERTURBATION" not in keyword.options))
        elif not steps:
            continue
        step = steps[-1]
        step.general &= keyword.name not in _PERTURBATIONS
        if keyword.name == OUTPUT:
            step.holds_output = True
        elif keyword.name in _TIMED:
            _read_times(step, keyword)
        elif keyword.name in ("DLOAD", "DSLOAD"):
            if keyword.options.get("OP", "").upper() == "NEW":
                step.renews.add(keyword.name)
                step.renews_after_output |= step.holds_output and not step.has_loads
            step.has_loads = True
            step.pressures += _pressures(keyword, step.period, amplitudes, targets)
    return steps


def _read_times(step: DeckStep, keyword: AbaqusKeyword) -> None:
    step.dynamic = keyword.name in _DYNAMIC
    if keyword.data:
        with suppress(InputError):
            first, period, _, largest = keyword.table(keyword.data[0][:1], 0, 4).reals[0].tolist()
            step.period = period or step.period
            if step.dynamic and period and "EXPLICIT" not in keyword.options:
                fixed = "DIRECT" in keyword.options or keyword.name == "MODALDYNAMIC"
                step.increment = (first if fixed else largest) or period


def _pressures(
    keyword: AbaqusKeyword, period: float, amplitudes: dict[str, AbaqusKeyword], targets: "_Targets"
) -> list[DeckPressure]:
    name = keyword.options.get("AMPLITUDE", "")
    amplitude = amplitudes.get(name.upper())
    runs_on = amplitude is not None and amplitude.options.get("TIME", "").upper().startswith("TOTAL")
    factor = _last_value(amplitude, period) if name and not runs_on else 1.0
    found = []
    for (target, *rest), _ in keyword.rows():
        if rest and _PRESSURE.fullmatch(label := rest[0].upper()):
            try:
                value = factor * real(rest[1] if rest[1:] else "", keyword.lookup)
            except ValueError:
                value = np.nan
            rows, by_number = targets.find(target.upper())
            follows = name if runs_on else ""
            found.append(
                DeckPressure(
                    keyword.name, target.upper(), rows, label, value, follows, by_number, keyword.where
                )
            )
    return found


def _last_value(amplitude: AbaqusKeyword | None, period: float) -> float:
    """An amplitude's value at the end of its step, or NaN where its table does not give that."""
    if amplitude is None or amplitude.options.keys() - {"NAME", "DEFINITION", "TIME", "SMOOTH"}:
        return np.nan
    kind = "".join(amplitude.options.get("DEFINITION", "TABULAR").upper().split())
    try:
        numbers = [real(text, amplitude.lookup) for row, _ in amplitude.rows() for text in row]
        times, values = np.reshape(numbers, (-1, 2)).T
        if kind == "TABULAR" or (kind == "SMOOTHSTEP" and (period >= times.max() or period in times)):
            return float(np.interp(period, times, values))
    except ValueError:
        pass
    return np.nan


class _Targets:
    """The elements that a load's first field stands for."""

    def __init__(self, mesh: UserMesh, scopes: Sequence[Names]) -> None:
        self.labels = {names.scope.name.upper(): names.labels["ELSET"] for names in scopes}
        self.named = {surface.name.upper(): surface.elements for surface in mesh.surfaces}
        for group in mesh.element_sets:
            name = group.name.upper()
            self.named[name] = np.concatenate([self.named.get(name, group.rows[:0]), group.rows])

    def find(self, target: str) -> tuple[Ints | None, bool]:
        """The element rows of a target, or None if unknown, and whether it is an element number."""
        instance, _, number = target.rpartition(".")
        if re.fullmatch(r"[0-9]{1,18}", number) and instance in self.labels:
            rows = self.labels[instance].find(np.array([int(number)]))
            return rows[rows >= 0], True
        return self.named.get(target), False
