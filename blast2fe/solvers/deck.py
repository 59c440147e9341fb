"""What all decks share: their options, their header and their templates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from blast2fe.curves import SHOCK_RISE
from blast2fe.errors import InputError
from blast2fe.notices import ranked
from blast2fe.resources import TEMPLATES
from blast2fe.text import ascii_line, comment, identifier
from blast2fe.units import UnitSystem
from blast2fe.version import SIGNATURE, __version__

if TYPE_CHECKING:
    import jinja2


@dataclass(frozen=True)
class DeckOptions:
    """What a solver's writer is told beside the model.

    Attributes
    ----------
    units : UnitSystem
        The deck's. Convert each value with `units.from_si`.
    title, inputs, warnings : str, list of str, list of Notice
        Users' text, which must reach a deck only through `header`.
    templates : path or None
        A folder laid out like templates/, whose files take precedence.
    """

    units: UnitSystem
    title: str = "blast2fe model"
    inputs: Sequence[str] = ()
    warnings: Sequence[str] = ()
    templates: Path | None = None

    def header(self, prefix: str, notes: Sequence[str] = (), warnings: Sequence[str] = ()) -> str:
        """The comment block that opens every file, each line after the comment mark `prefix`."""
        lines = [
            f"{SIGNATURE} {__version__}",
            f"Title: {self.title}",
            f"Units: {self.units.name} ({self.units.description})",
            *(f"Input: {line}" for line in self.inputs),
            f"Note: a shock rises over {SHOCK_RISE:.1%} of the next curve segment, keeping its impulse.",
            *(f"Note: {line}" for line in notes),
            *(f"WARNING: {notice.labelled}" for notice in ranked([*self.warnings, *warnings])),
        ]
        return comment(lines, prefix)

    def render(self, template: str, /, **context: Any) -> str:
        """Fill a template such as "lsdyna/main.k.j2". It sees `units`, and `context`."""
        return render_template(template, self.templates, units=self.units, **context)


def render_template(template: str, overrides: Path | None, /, **context: Any) -> str:
    import jinja2

    try:
        return _environment(overrides).get_template(template).render(**context)
    except Exception as error:
        if overrides is None or isinstance(error, InputError):
            raise
        where = getattr(error, "filename", None) or f"{overrides} (while filling {template})"
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        raise InputError(f"{where}{line}: {error}; correct the template or remove it") from error


@cache
def _environment(overrides: Path | None) -> "jinja2.Environment":
    import jinja2

    if overrides is not None and not overrides.is_dir():
        raise InputError(f"{overrides}: is not a folder; give one that is laid out like templates/")
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([overrides, TEMPLATES] if overrides else TEMPLATES),
        autoescape=jinja2.select_autoescape(["html.j2"], default_for_string=False),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(ascii_line=ascii_line, identifier=identifier)
    return environment
