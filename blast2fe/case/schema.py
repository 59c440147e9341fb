"""The case file: which tables it has, and which of them go together."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, PrivateAttr, field_validator, model_validator

from blast2fe.case.fields import Section
from blast2fe.case.sections.analysis import AnalysisSection, ExportSection
from blast2fe.case.sections.blast import BlastSection
from blast2fe.case.sections.building import BuildingSection
from blast2fe.case.sections.buried import BuriedSection
from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.case.sections.gas import GasSection
from blast2fe.case.sections.impactor import ImpactorSection
from blast2fe.case.sections.member import MemberSection
from blast2fe.case.sections.plane_wave import PlaneWaveSection
from blast2fe.case.sections.reliability import ReliabilitySection
from blast2fe.case.sections.soil import SoilSection
from blast2fe.case.sections.static import StaticSection
from blast2fe.case.sections.tower import TowerSection
from blast2fe.case.sections.wind import WindSection
from blast2fe.errors import InputError
from blast2fe.notices import Notice

FORMAT = 1
STRUCTURES = ("building", "member", "buried", "tower")
SOURCES = ("blast", "plane_wave", "wind")

# The tables that only mean something beside one of certain others.
_NEEDS = {
    "wind": ("tower",),
    "foundation": ("building", "tower"),
    "static": ("building", "member", "buried"),
    "buried": ("soil",),
    "impactor": ("soil",),
    "soil": ("buried", "gas", "impactor"),
}


class Origin(NamedTuple):
    """Where a case came from, and its keys as they were typed."""

    name: str = "case"
    folder: Path = Path()
    table: Mapping[str, Any] = {}
    warnings: tuple[Notice, ...] = ()


class Case(Section):
    """One source of load, one structure, and what to make of them."""

    format: Literal[1] = 1
    """The version of this file format."""
    title: str = Field(default="", max_length=200)
    """For the report and the decks' headers."""
    blast: BlastSection | None = None
    plane_wave: PlaneWaveSection | None = None
    wind: WindSection | None = None
    building: BuildingSection | None = None
    member: MemberSection | None = None
    buried: BuriedSection | None = None
    tower: TowerSection | None = None
    foundation: FoundationSection | None = None
    soil: SoilSection | None = None
    static: StaticSection | None = None
    gas: GasSection | None = None
    impactor: ImpactorSection | None = None
    reliability: ReliabilitySection | None = None
    analysis: AnalysisSection = AnalysisSection()
    export: ExportSection = ExportSection()

    _origin: Origin = PrivateAttr(Origin())

    @property
    def origin(self) -> Origin:
        return self._origin

    @property
    def kind(self) -> str:
        """The structure's table, its name in `structures.table`; "open_ground" if there is none."""
        return next(iter(self._given(("impactor", *STRUCTURES))), "open_ground")

    def inputs(self) -> dict[str, Any]:
        """Every key as it was typed, under its dotted name."""
        return dict(_flatten(self.origin.table))

    @property
    def heading(self) -> str:
        """The title, or else what kind of case it is."""
        return self.title or f"{self.kind.replace('_', ' ')} case"

    def input_lines(self) -> list[str]:
        """The keys as lines for a file's header."""
        return [f"{key} = {value}" for key, value in self.inputs().items() if key != "title"]

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, number: Any) -> Any:
        if number not in (FORMAT, str(FORMAT)):
            raise InputError(
                f"this blast2fe reads format {FORMAT}, not {number!r}; upgrade it, or correct the number"
            )
        return FORMAT

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        structures, sources = self._given(STRUCTURES), self._given(SOURCES)
        for given in (structures, sources):
            if len(given) > 1:
                raise InputError(f"has both [{given[0]}] and [{given[1]}]; keep one")
        if not structures and not self._given(("gas", "impactor")):
            raise InputError(f"has no structure; add {_tables(STRUCTURES)}")
        self_loaded = self._given(("tower", "impactor")) or (self.member and self.member.has_own_load)
        if self.impactor and (extra := [table for table in (*structures, *sources) if table != "buried"]):
            raise InputError(
                f"an [impactor] falls on open ground or a [buried] structure; remove [{extra[0]}]"
            )
        if not (sources or self_loaded or (self.gas and self.gas.charge)):
            raise InputError(f"has no load; add {_tables(SOURCES[:2])}")
        for table in self._given(tuple(_NEEDS)):
            if not self._given(_NEEDS[table]):
                raise InputError(f"[{table}] needs {_tables(_NEEDS[table])}; add that, or remove it")
        return self

    def _given(self, tables: tuple[str, ...]) -> list[str]:
        return [table for table in tables if getattr(self, table, None) is not None]


def _tables(names: tuple[str, ...]) -> str:
    return " or ".join(f"[{name}]" for name in names)


def _flatten(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and any(isinstance(item, Mapping) for item in value):
        value = dict(enumerate(value))
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from _flatten(item, f"{key}.{name}" if key else str(name))
    else:
        yield key, value
