"""One notice."""

from collections.abc import Mapping
from typing import Any

from blast2fe.notices.table import LEVELS, Level, all_codes


class Notice(str):
    """A warning's text, with its `code` and `level`. It serves wherever a string does.

    Parameters
    ----------
    code : str
        Stable from release to release. docs/notices.md lists blast2fe's own.
    text : str
        The code's cure is added to it, unless it has that already.
    level : "unsafe", "approximate" or "note"
        Needed only for a code of your own.
    subject : str
        The deck or solution that it is about.

    Examples
    --------
    >>> import blast2fe
    >>> notice = blast2fe.Notice("solver-missing", "calculix is not installed.").about("run 1")
    >>> notice.code, notice.level, notice
    ('solver-missing', 'approximate', 'run 1: calculix is not installed.')
    """

    code: str
    level: Level
    subject: str
    body: str  # the text without its subject

    def __new__(cls, code: str, text: str, level: Level | None = None, subject: str = "") -> "Notice":
        if level is None:
            level, _, cure = all_codes()[code]
            if cure.rstrip(".").casefold() not in text.casefold():
                text = f"{text.rstrip('.')}. {cure}"
        if level not in LEVELS:
            raise ValueError(f"a notice's level is one of {', '.join(LEVELS)}, not {level!r}")
        notice = super().__new__(cls, f"{subject}: {text}" if subject else text)
        notice.code, notice.level, notice.subject, notice.body = code, level, subject, text
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return Notice, (self.code, self.body, self.level, self.subject)

    def about(self, subject: str) -> "Notice":
        """The same notice, opening with what it is about."""
        return Notice(self.code, str(self), self.level, subject)

    def reworded(self, text: str) -> "Notice":
        """The same code and level with another text, which must keep any cure."""
        return Notice(self.code, text, self.level)

    @property
    def labelled(self) -> str:
        """The text behind its level and code, as the terminal and a deck's header show it."""
        return f"[{self.level}: {self.code}] {self}"

    def to_dict(self) -> dict[str, str]:
        """Its `code`, `level` and `text`, as in the JSON."""
        return {"code": self.code, "level": self.level, "text": str(self)}


def as_notice(warning: str | Mapping[str, Any]) -> Notice:
    """A notice from its JSON, or from a plain text, such as a caller's or an earlier release's."""
    if isinstance(warning, Notice):
        return warning
    if isinstance(warning, str):
        return Notice("uncoded", warning)
    return Notice(warning["code"], warning["text"], warning["level"])
