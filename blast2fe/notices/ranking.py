"""Notices merged and put in order, and the stop that `--strict` makes."""

from collections.abc import Iterable
from itertools import takewhile

from blast2fe.errors import UnsafeError
from blast2fe.notices.notice import Notice, as_notice
from blast2fe.notices.table import LEVELS


def ranked(warnings: Iterable[str]) -> list[Notice]:
    """One notice for each code, the gravest first.

    >>> late = Notice("uncoded", "It starts late.")
    >>> ranked([late.about("abaqus"), Notice("mine", "It fails.", "unsafe"), late.about("lsdyna")])
    ['It fails.', 'abaqus, lsdyna: It starts late.']
    """
    alike: dict[tuple[str, str], list[Notice]] = {}
    for notice in map(as_notice, warnings):
        alike.setdefault((notice.code, notice.level), []).append(notice)
    return sorted(map(_merged, alike.values()), key=lambda notice: LEVELS.index(notice.level))


def stop_if_unsafe(warnings: Iterable[str], strict: bool) -> None:
    """With `strict`, raise `UnsafeError` if any notice is unsafe. Call it before anything is kept."""
    unsafe = [notice for notice in ranked(warnings) if notice.level == "unsafe"] if strict else []
    if unsafe:
        raise UnsafeError(unsafe)


def _merged(alike: list[Notice]) -> Notice:
    subjects: dict[str, dict[str, None]] = {}
    for notice in alike:
        subjects.setdefault(notice.body, {})[notice.subject] = None
    # A text with no subject holds for everything, so it needs none.
    texts = [body if "" in about else f"{', '.join(about)}: {body}" for body, about in subjects.items()]
    if len(texts) == 1:
        return alike[0].reworded(texts[0])
    # The closing sentences that all share, such as the cure, are given once.
    backwards = zip(*(reversed(text.split(". ")[1:]) for text in texts), strict=False)
    shared = [same[0] for same in takewhile(lambda same: len(set(same)) == 1, backwards)]
    closing = ". ".join(reversed(shared))
    sentences = [f"{text.removesuffix(closing).rstrip('. ')}." for text in texts]
    return alike[0].reworded(" ".join([*sentences, closing]).rstrip())
