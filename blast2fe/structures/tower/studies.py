"""One tower on different foundations."""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from blast2fe.case.fields import Section
from blast2fe.case.sections.foundation import FoundationSection, StudySection
from blast2fe.case.sections.tower import TowerSection
from blast2fe.case.sections.wind import WindSection
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Table
from blast2fe.notices import Notice, warn
from blast2fe.structures.tower.response import wind_sway
from blast2fe.structures.tower.structure import build_tower
from blast2fe.structures.tower.wind import range_warnings

_S = TypeVar("_S", bound=Section)
# Each study's title, and the label and kind of what it varies.
STUDIES = {
    "soils": ("Soil", "shear wave speed", "speed"),
    "spacings": ("Pile spacing", "spacing over diameter", "ratio"),
    "slenderness": ("Pile slenderness", "length over radius", "ratio"),
    "thicknesses": ("Raft thickness", "thickness", "length"),
}


def compare_bases(section: TowerSection, base: FoundationSection, wind: WindSection | None) -> Findings:
    """The period, and with wind the top's peak acceleration, on each kind of base and through each study."""
    tower = build_tower(section, base)
    section = _changed(section, direction=tower.direction)
    found = Findings("The tower on different bases", warnings=list(tower.warnings))
    if wind:
        found.warnings += range_warnings(tower, wind)
    name, kind = ("peak acceleration", "acceleration") if wind else ("period", "period")
    columns = [("period", "period"), *([(name, kind)] if wind else []), ("change [%]", "ratio")]
    keys = [label.removesuffix(" [%]").replace(" ", "_") for label, _ in columns]
    fixed = _measured(section, None, wind, found, "fixed")[-1]

    def row(variant: FoundationSection | None, label: str) -> list[float]:
        values = _measured(section, variant, wind, found, label)
        return [*values, 100 * (values[-1] / fixed - 1)]

    bases = {}
    for label, variant in _bases(base):
        try:
            bases[label] = row(variant, label)
        except InputError as error:  # The base as given is sound, so the fault is only this variant's.
            found.warnings.append(Notice("base-left-out", f'The base "{label}" is left out: {error}'))
    found.tables.append(Table("Bases", [("base", "text"), *columns], [[k, *v] for k, v in bases.items()]))
    found.data["bases"] = {label: dict(zip(keys, values, strict=True)) for label, values in bases.items()}
    for key, (title, *axis) in STUDIES.items():
        try:
            rows = np.array(
                [[value, *row(variant, f"{axis[0]} {value:g}")] for value, variant in _variants(base, key)]
            )
        except InputError as error:
            raise InputError(f"foundation.study.{key}: {error}") from None
        if len(rows):
            varied = (axis[0], axis[1])
            found.tables.append(Table(title, [varied, *columns], rows.tolist()))
            line = Line(title, rows[:, 0], rows[:, -1])
            found.plots.append(Plot(title, varied, (f"rise in {name} [%]", "ratio"), [line]))
            found.data[key] = dict(zip(["values", *keys], rows.T, strict=True))
    return found


def _measured(
    section: TowerSection,
    base: FoundationSection | None,
    wind: WindSection | None,
    found: Findings,
    label: str,
) -> list[float]:
    """The period, and with wind the top's peak acceleration. New notices go into `found`."""
    tower = build_tower(section, base)
    for notice in (notice for notice in tower.warnings if notice not in found.warnings):
        # The energy formula's row is there only to be compared with.
        if notice.code == "pile-energy-formula":
            text = 'The energy formula makes piles this long too stiff axially; "winkler" is exact.'
            warn(found.warnings, Notice("energy-piles-compared", text))
        else:
            warn(found.warnings, notice.about(label))
    period = 1 / float(tower.sway.frequencies[0])
    return [period, wind_sway(tower, wind).peak_acceleration[-1]] if wind else [period]


def _bases(base: FoundationSection) -> Iterator[tuple[str, FoundationSection | None]]:
    yield "fixed", None
    yield "as given", base
    if base.piles and base.raft and base.raft.bears:
        yield "raft alone", _changed(base, piles=None)
        yield "piles alone", _changed(base, raft=_changed(base.raft, bears=False), radiation=False)
    if base.piles and not base.piles.free_length:
        other = "energy" if base.piles.method == "winkler" else "winkler"
        yield f"{other} piles", _changed(base, piles=_changed(base.piles, method=other))


def _variants(base: FoundationSection, key: str) -> Iterator[tuple[float, FoundationSection]]:
    piles = base.piles
    for value in getattr(base.study or StudySection(), key):
        if key == "soils" and base.soil:
            yield value.shear_wave_speed, _changed(base, soil=value)
        elif key == "spacings" and piles and piles.grid:
            yield value, _changed(base, piles=_changed(piles, spacing=value * piles.diameter, spacing_y=None))
        elif key == "slenderness" and piles and value * piles.diameter / 2 > piles.free_length:
            yield value, _changed(base, piles=_changed(piles, length=value * piles.diameter / 2))
        elif key == "thicknesses" and base.raft:
            yield value, _changed(base, raft=_changed(base.raft, thickness=value))
        else:
            raise InputError("this foundation has no such soil, pile grid or raft to vary; remove the list")


def _changed(section: _S, **values: object) -> _S:
    return section.model_copy(update=values)
