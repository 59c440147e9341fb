"""The report: one self-contained HTML file, with its plots saved beside it."""

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from blast2fe.files import write_text
from blast2fe.findings import Findings, Plot, Step, Table
from blast2fe.formatting import numeric_columns, step_cells, table_cells
from blast2fe.notices import ranked
from blast2fe.report.figures import image_bytes, plot_figure, style
from blast2fe.solvers.deck import render_template
from blast2fe.text import identifier
from blast2fe.version import SIGNATURE, __version__

REPORT = "report.html"
# The whole of a longer table is in the CSV or JSON beside the report.
_MOST_ROWS = 300
# Control characters but the line end, and the surrogates that stand for a file name's stray bytes.
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass
class ReportSection:
    """One headed part of the page. `drawings` are figures that span its width, under their captions."""

    heading: str
    text: str = ""
    tables: Sequence[Table] = ()
    steps: Mapping[str, Sequence[Step]] = field(default_factory=dict)
    plots: Sequence[Plot] = ()
    drawings: Mapping[str, Figure] = field(default_factory=dict)
    saved: bool = True  # whether its pictures are also written as files

    @classmethod
    def of(cls, findings: Findings) -> "ReportSection":
        return cls(findings.title, "", findings.tables, {"": findings.steps}, findings.plots)


def inputs_part(inputs: Mapping[str, Any]) -> ReportSection:
    rows = [(key, str(value)) for key, value in inputs.items()]
    return ReportSection("Inputs", tables=[Table("", [("key", "text"), ("value, as typed", "text")], rows)])


def write_findings_report(
    folder: Path, title: str, findings: Findings, inputs: Mapping[str, Any], system: str = "si"
) -> None:
    """The report of a comparison, a response, a sweep or a reliability study."""
    write_report(folder, title, [inputs_part(inputs), ReportSection.of(findings)], findings.warnings, system)


def write_report(
    folder: Path,
    title: str,
    parts: Sequence[ReportSection],
    warnings: Sequence[str],
    system: str = "si",
    templates: Path | None = None,
) -> None:
    """Write report.html, and plots/ with each picture as PNG and SVG."""
    write_text(folder / REPORT, page_text(title, parts, warnings, system, templates, folder / "plots"))


def page_text(
    title: str,
    parts: Sequence[ReportSection],
    warnings: Sequence[str],
    system: str = "si",
    templates: Path | None = None,
    plots: Path | None = None,
) -> str:
    """The page, which holds its pictures. They are also saved in the folder `plots`, if one is given."""
    pictures = _Pictures(plots, system)
    with style():
        sections = [_section(part, pictures, system) for part in parts]
    page = render_template(
        "report/report.html.j2",
        templates,
        title=title,
        signature=f"{SIGNATURE} {__version__}",
        system=system.upper(),
        warnings=warnings,
        notices=ranked(warnings),
        sections=[section for section in sections if section["tables"] or section["pictures"]],
    )
    return _UNPRINTABLE.sub("", page)


@dataclass
class _Pictures:
    folder: Path | None
    system: str
    names: set[str] = field(default_factory=set)

    def add(self, caption: str, figure: Figure, saved: bool, wide: bool = False) -> dict[str, Any]:
        svg = image_bytes(figure, "svg")
        if saved and self.folder:
            name = stem = identifier(caption).lower()
            while name in self.names:
                name = f"{stem}_{len(self.names)}" if name == stem else f"{name}_"
            self.names.add(name)
            self.folder.mkdir(parents=True, exist_ok=True)
            (self.folder / f"{name}.svg").write_bytes(svg)
            (self.folder / f"{name}.png").write_bytes(image_bytes(figure, "png"))
        return {"caption": caption, "data": base64.b64encode(svg).decode(), "wide": wide}


def _section(part: ReportSection, pictures: _Pictures, system: str) -> dict[str, Any]:
    tables = [_table(title, *step_cells(steps, system)) for title, steps in part.steps.items() if steps]
    for table in part.tables:
        shown = Table(table.title, table.columns, table.rows[:_MOST_ROWS])
        tables.append(_table(table.title, *table_cells(shown, system), len(table.rows) - len(shown.rows)))
    shown_pictures = [
        pictures.add(caption, figure, part.saved, True) for caption, figure in part.drawings.items()
    ]
    shown_pictures += [pictures.add(plot.title, plot_figure(plot, system), part.saved) for plot in part.plots]
    return {"heading": part.heading, "text": part.text, "tables": tables, "pictures": shown_pictures}


def _table(title: str, headings: list[str], rows: list[list[str]], more: int = 0) -> dict[str, Any]:
    return {
        "title": title,
        "headings": headings,
        "rows": rows,
        "numeric": numeric_columns(headings, rows),
        "more": more,
    }
