"""A deck's data other than its mesh: parts' titles, kinds of section, and the ids already used."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.lsdyna.keywords import DynaKeyword
from blast2fe.readers.numbers import real
from blast2fe.readers.usermesh import Setup, UsedIds

_PART_OPTIONS = {"INERTIA", "REPOSITION", "CONTACT", "PRINT", "ATTACHMENT", "NODES", "AVERAGED"}
_NOT_STRUCTURES = {
    "SECTION_SOLID": ((6, 7, 11, 12), "an ALE or Eulerian fluid"),
    "SECTION_SHELL": ((12, 13, 14, 15), "a two-dimensional model"),
}


def part_titles(keywords: Sequence[DynaKeyword]) -> dict[int, str]:
    titles = {}
    for keyword in keywords:
        first, *options = keyword.options
        if first == "PART" and (set(options) <= _PART_OPTIONS or "COMPOSITE" in options):
            # A plain *PART may hold many parts; with options, the cards of each vary in number.
            title, head = keyword.heading()
            while head < len(keyword.cards):
                with suppress(InputError):
                    titles[keyword.integers(head, 1)[0] + keyword.offsets.part] = title
                title, head = keyword.heading(len(keyword.cards) if options else head + 1)
    return titles


def section_notices(keywords: Sequence[DynaKeyword]) -> Iterator[Notice]:
    """Notices about sections of fluids and plane models, whose elements look like a structure's."""
    for keyword in keywords:
        formulations, what = _NOT_STRUCTURES.get("_".join(keyword.options[:2]), ((), ""))
        head = keyword.heading()[1]
        if formulations and keyword.fields(head)[1] in map(str, formulations):
            yield (
                Notice(
                    "section-not-structure",
                    f"{keyword.where}: this section is for {what}, whose elements are read as structure "
                    "all the same; leave their parts out with --ignore.",
                )
            )


def setup_of(keywords: Sequence[DynaKeyword]) -> Setup:
    setup = Setup()
    for keyword in keywords:
        name = keyword.name
        ours = name.startswith("LOAD_SEGMENT") and keyword.cards.file.is_ours
        if ours or name.startswith(("LOAD_BLAST", "LOAD_BRODE")):
            setup.blast_loads.append(keyword.where)
        # An include's unit of time may not be the deck's.
        elif name == "CONTROL_TERMINATION" and not keyword.inclusion.moves:
            with suppress(ValueError, InputError):
                setup.end_time = real(keyword.fields(0)[0], keyword.lookup) or None
    return setup


def used_ids(keywords: Sequence[DynaKeyword]) -> UsedIds:
    used = UsedIds()
    for keyword in keywords:
        name, offsets = keyword.name, keyword.offsets
        if name.startswith(("DEFINE_CURVE", "DEFINE_TABLE", "DEFINE_FUNCTION")):
            _add_ids(used.curves, keyword, offsets.curve)
        elif name.startswith("SET_"):
            _add_ids(used.sets, keyword, offsets.set)
        elif name == "LOAD_BLAST_ENHANCED":
            _add_ids(used.blasts, keyword, offsets.other)
        elif name.startswith("LOAD_") and name.endswith("_ID"):
            _add_ids(used.loads, keyword, offsets.other)
    return used


def _add_ids(ids: set[int], keyword: DynaKeyword, offset: int) -> None:
    """Add the id that starts the keyword's first card, and those of further loads under it."""
    first = keyword.heading()[1]
    # Loads have two or three cards each. To take a few ids too many does no harm.
    last = len(keyword.cards) if keyword.name.startswith("LOAD_") else first + 1
    for index in range(first, last):
        # An id may be a label, which cannot collide with a number.
        with suppress(InputError):
            if id_ := keyword.integers(index, 1)[0]:
                ids.add(id_ + offset)
