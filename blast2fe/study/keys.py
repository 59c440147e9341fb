"""The keys of a case that a study can vary, and what kind of value each takes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from re import sub
from typing import Annotated, Any, get_args, get_origin

from blast2fe.case.fields import Quantity, Section, normal_key
from blast2fe.case.schema import Case
from blast2fe.errors import InputError, suggestion
from blast2fe.units import KINDS, parse_quantity

# These take a name such as "B25", or a strength such as "30 MPa".
_STRENGTHS = ("material", "grade", "tie_grade")
_FIXED = ("format", "reliability")
_CONTAINERS = (list, tuple, dict)


@dataclass(frozen=True)
class Key:
    """A key of the case. `kind` is one of `units.KINDS`, or "text" if it takes no number."""

    name: str
    kind: str
    is_integer: bool = False
    words: bool = False  # whether it takes words as well as numbers

    def as_text(self) -> "Key":
        return replace(self, kind="text")

    def parse(self, text: object) -> float:
        try:
            return parse_quantity(text, self.kind)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def setting(self, value: Any) -> str:
        """An SI value as it would follow --set.

        >>> Key("blast.charge", "mass").setting(90.5), Key("building.strips", "ratio", True).setting(3.0)
        ('blast.charge=90.5 kg', 'building.strips=3')
        """
        if self.kind == "text":
            return f"{self.name}={value}"
        return f"{self.name}={self.typed(value)}"

    def typed(self, value: float) -> str:
        """An SI number as text with its unit."""
        number = int(value) if self.is_integer and value == int(value) else float(value)
        return f"{number!r} {KINDS[self.kind].unit}".rstrip()


def find_key(case: Case, name: str) -> Key:
    """The key with this dotted name, or one that ends in it: "charge" is `blast.charge`.

    Of several, those that the case gives come first, and then the shortest.
    """
    known, wanted = {key.name: key for key in _keys(case, type(case), "")}, _bare(name)
    if "." not in name or normal_key(name).partition(".")[0] not in Case.model_fields:
        ending = [full for full in known if wanted in map(_bare, _endings(full))]
    else:
        ending = [full for full in known if _bare(full) == wanted]
    ending = [full for full in ending if full in map(normal_key, case.inputs())] or ending
    nearest = [full for full in ending if full.count(".") == min(other.count(".") for other in ending)]
    if len(nearest) == 1:
        return known[nearest[0]]
    if nearest:
        raise InputError(f"{name}: could be {' or '.join(nearest)}; give the whole key")
    table = normal_key(name).partition(".")[0]
    if table in Case.model_fields and getattr(case, table) is None:
        raise InputError(f"{name}: the case has no [{table}]; add it, or vary another key")
    cure = suggestion(name, known)
    cure = cure if cure.startswith("did") else "`blast2fe schema --markdown` lists them"
    raise InputError(f"{name}: is not a key of this case that can vary; {cure}")


def own_value(case: Case, key: Key) -> float | None:
    """The case's own value of a key in SI, if that is a number."""
    node: Any = case
    for part in key.name.split("."):
        if isinstance(node, _CONTAINERS):
            node = node[part] if isinstance(node, dict) else node[int(part)]
        else:
            node = getattr(node, part, None)
    if isinstance(node, str):
        return key.parse(node) if node[:1].isdigit() else None
    return None if node is None else float(node)


def _bare(name: str) -> str:
    return sub(r"[\W_]+", "", name.lower())


def _endings(name: str) -> list[str]:
    parts = name.split(".")
    return [".".join(parts[start:]) for start in range(len(parts))]


def _keys(value: Section | None, section: type[Section], above: str) -> Iterator[Key]:
    for name, field in section.model_fields.items():
        given, options = getattr(value, name, None), [*field.metadata, *_options(field.annotation)]
        if above or not (name in _FIXED or given is None):
            yield from _keys_at(above + (field.alias or name), given, options)


def _keys_at(name: str, given: Any, options: list[Any]) -> Iterator[Key]:
    """A key, and those inside it. A list or a table as a whole is text, in TOML."""
    inner = [option for option in options if option not in _CONTAINERS]
    tables = [option for option in options if isinstance(option, type) and issubclass(option, Section)]
    if isinstance(given, _CONTAINERS) or (given is None and len(inner) < len(options)):
        yield Key(name, "text")
        for part, item in given.items() if isinstance(given, dict) else enumerate(given or ()):
            yield from _keys_at(f"{name}.{part}", item, inner)
        return
    if "." in name or not tables:
        yield _leaf(name, inner)
    if tables:
        own = given if isinstance(given, Section) else None
        yield from _keys(own, type(own) if own else tables[0], f"{name}.")


def _options(annotation: Any) -> list[Any]:
    """Every type and marker inside an annotation."""
    origin = get_origin(annotation)
    if origin is None:
        return [annotation]
    inner = [option for argument in get_args(annotation) for option in _options(argument)]
    return inner if origin is Annotated else [origin, *inner]


def _leaf(name: str, options: list[Any]) -> Key:
    words = any(option is str or isinstance(option, str) for option in options)
    if quantity := next((option for option in options if isinstance(option, Quantity)), None):
        return Key(name, quantity.kind, words=words)
    if name.rpartition(".")[2] in _STRENGTHS:
        return Key(name, "stress", words=True)
    if float in options or int in options:
        return Key(name, "ratio", float not in options, words)
    return Key(name, "text")
