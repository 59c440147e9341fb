"""Write docs/api.md from the docstrings of blast2fe's public names."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from textwrap import dedent
from typing import Any, get_args, get_type_hints, is_typeddict

import blast2fe
from blast2fe.findings import Item

PAGE = Path(__file__).parents[1] / "docs/api.md"
INTRODUCTION = """\
# API reference

Generated from the docstrings by `scripts/generate`; [Python API](python.md) shows the names at work.
What is on this page is public, and is imported from `blast2fe` itself. The modules below it are internal.
Numbers are SI.
"""
_HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_EXAMPLE = re.compile(r"((?:^>>> .*(?:\n.+)*\n*)+)", re.MULTILINE)


def page() -> str:
    sections = {
        title: [name for names in modules.values() for name in names.split()]
        for title, modules in blast2fe._PUBLIC.items()
    }
    lines = [INTRODUCTION, "| section | names |\n|---|---|"]
    for title, names in sections.items():
        links = ", ".join(f"[`{name}`](#{_anchor(name, sections)})" for name in names)
        lines.append(f"| {title} | {links} |")
    for title, names in sections.items():
        lines.append(f"\n## {title}")
        lines += [f"\n{block}" for name in names for block in _entry(name, getattr(blast2fe, name))]
    return "\n".join(lines) + "\n"


def docstring_sections(thing: object) -> dict[str, str]:
    """A NumPy-style docstring's sections by heading, with the opening text under ""."""
    opening, *rest = _HEADING.split(inspect.cleandoc(thing.__doc__ or ""))
    return {"": opening.strip(), **dict(zip(rest[::2], map(str.strip, rest[1::2]), strict=True))}


def members(cls: type) -> Iterator[tuple[str, Any]]:
    """A class's public members: its own, and those of its bases that have no entry themselves."""
    public = [getattr(blast2fe, name) for name in blast2fe.__all__]
    found: dict[str, Any] = {}
    for base in cls.__mro__:
        if base is not cls and (base in public or not base.__module__.startswith("blast2fe")):
            break
        found |= {name: member for name, member in vars(base).items() if name not in found}
    for name, member in found.items():
        member = member.__func__ if isinstance(member, classmethod | staticmethod) else member
        is_kind = inspect.isfunction(member) or isinstance(member, Item | property | cached_property)
        if is_kind and member.__doc__ and not name.startswith("_"):
            yield name, member


def records(kind: Any) -> Iterator[Any]:
    """The TypedDicts inside a type, the outer ones first."""
    if is_typeddict(kind):
        yield kind
    for inner in get_type_hints(kind).values() if is_typeddict(kind) else get_args(kind):
        yield from records(inner)


def _anchor(name: str, sections: dict[str, list[str]]) -> str:
    same = [other for names in sections.values() for other in names if other.lower() == name.lower()]
    return name.lower() + (f"-{same.index(name)}" if same.index(name) else "")


def _entry(name: str, thing: Any) -> Iterator[str]:
    yield f"### `{name}`"
    if not inspect.isclass(thing) or "Parameters" in docstring_sections(thing):
        yield f"`{name}{_signature(thing)}`"
    yield from _docstring(thing)
    if not inspect.isclass(thing):
        return
    own = dict(members(thing))
    brief = {key: member for key, member in own.items() if len(docstring_sections(member)) == 1}
    if brief:
        rows = (f"| {_label(key, member)} | {_cell(member.__doc__)} |" for key, member in brief.items())
        yield "\n".join(["| member | meaning |\n|---|---|", *rows])
    kinds = [member.kind for member in own.values() if isinstance(member, Item)]
    for record in dict.fromkeys(record for kind in kinds for record in records(kind)):
        yield from _record(record)
    for key, member in own.items():
        if key not in brief:
            yield f"#### `{name}.{key}{_signature(member) if inspect.isfunction(member) else ''}`"
            yield from _docstring(member)


def _record(record: Any) -> Iterator[str]:
    """A TypedDict's keys, with the types of its annotations and the meanings of its docstring."""
    sections, hints, rows = docstring_sections(record), get_type_hints(record), []
    for names, _, said in _fields(sections["Attributes"]):
        first = names.split(", ")[0]
        kind = _type(hints[first]) + ", or absent" * (first in record.__optional_keys__)
        rows.append(f"| `{names}` | {_cell(kind)} | {_cell(said)} |")
    yield f"`{record.__name__}` is a dictionary. {sections['']}"
    yield "\n".join(["| key | type | meaning |\n|---|---|---|", *rows])


def _type(kind: Any) -> str:
    """As it is written in the source, without the modules' names."""
    text = re.sub(r"(?:\w+\.)+", "", inspect.formatannotation(kind))
    return re.sub(r"^Optional\[(.*)\]$", r"\1 | None", text)


def _label(name: str, member: Any) -> str:
    if isinstance(member, Item):
        return _cell(f"`{name}`: {_type(member.kind)}")
    return _cell(f"`{name}{_signature(member) if inspect.isfunction(member) else ''}`")


def _signature(function: Any) -> str:
    """Names and defaults, since the table below it gives the types in words."""
    words = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        default = parameter.default
        shown = repr(default) if isinstance(default, str | int | float | tuple | None) else "..."
        words.append(name if default is parameter.empty else f"{name}={shown}")
    return f"({', '.join(word for word in words if word not in ('self', 'cls'))})"


def _docstring(thing: Any) -> Iterator[str]:
    for heading, text in docstring_sections(thing).items():
        if heading in ("Parameters", "Attributes"):
            rows = (f"| `{name}` | {_cell(kind)} | {_cell(said)} |" for name, kind, said in _fields(text))
            yield "\n".join([f"| {heading.lower()[:-1]} | type | meaning |\n|---|---|---|", *rows])
        elif heading in ("Returns", "Raises"):
            entries = (f"`{name}`{f' ({kind})' * bool(kind)}. {said}" for name, kind, said in _fields(text))
            yield f"{heading} {' '.join(entries)}".strip()
        else:
            yield from _blocks(text if heading in ("", "Examples") else f"{heading}: {text}")


def _blocks(text: str) -> Iterator[str]:
    """Prose as it is, and each example in a fence. As in doctest, a blank line ends an example."""
    for index, part in enumerate(_EXAMPLE.split(text)):
        if part.strip():
            yield f"```pycon\n{part.strip()}\n```" if index % 2 else part.strip()


def _fields(text: str) -> Iterator[tuple[str, str, str]]:
    for line, said in re.findall(r"^(\S.*)\n?((?: .*\n?)*)", text, re.MULTILINE):
        name, _, kind = line.partition(" : ")
        yield name, kind, " ".join(dedent(said).split())


def _cell(text: str) -> str:
    return " ".join(text.partition(">>>")[0].split()).replace("|", "\\|")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
