"""Users' text: decoding it, and keeping it inert in decks and scripts."""

import codecs
import re
import textwrap
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from blast2fe.errors import InputError
from blast2fe.notices import Notice

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In Windows-1258 a tone mark follows its vowel as a byte of its own; in Windows-1251 letters come in runs.
_VIETNAMESE_TONE = re.compile(rb"[aeiouyAEIOUY\xe2\xe3\xea\xf4\xf5\xfd][\xcc\xd2\xde\xec\xf2]")
_HIGH_RUN = re.compile(rb"(?<![A-Za-z\xc0-\xff])[\xa8\xb8\xc0-\xff]{2,}(?![A-Za-z\xc0-\xff])")


def unicode_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes declare by a byte-order mark, or betray by their zeros."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2], start[1:400:2]
    if odd and odd.count(0) > len(odd) / 2 and not even.count(0):
        return "utf-16-le"
    if even and even.count(0) > len(even) / 2 and not odd.count(0):
        return "utf-16-be"
    return None


def decode(data: bytes, source: str) -> tuple[str, list[Notice]]:
    """Text with LF line ends, and a warning where the code page had to be guessed.

    >>> decode("Убежище".encode("cp1251"), "case.toml")[0]
    'Убежище'
    """
    warnings: list[Notice] = []
    declared = unicode_encoding(data)
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError:
        if declared:
            raise InputError(f"{source}: the {declared} text is damaged; save the file again") from None
        page = 1251 if _HIGH_RUN.search(data) else 1258 if _VIETNAMESE_TONE.search(data) else 1252
        text = data.decode(f"cp{page}", errors="replace")
        warnings.append(
            Notice(
                "encoding-guessed",
                f"{source} is not UTF-8 and was read as Windows-{page}; "
                "save it as UTF-8 if a name looks wrong.",
            )
        )
    if "\0" in text:
        raise InputError(f"{source}: this is not a text file")
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n"), warnings


def read_bytes(path: Path, limit: int = 256 * 2**20) -> bytes:
    """A user's file, or an error that says why it cannot be read."""
    try:
        with path.open("rb") as file:
            data = file.read(min(limit, path.stat().st_size or limit) + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the path") from None
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit / 2**20:g} MB for this kind of file")
    return data


def read_text(path: Path, limit: int = 256 * 2**20) -> tuple[str, list[Notice]]:
    """A user's text file however it was saved, and any warning about its encoding."""
    return decode(read_bytes(path, limit), str(path))


def ascii_line(text: str) -> str:
    r"""One line of printable ASCII, with no backslash to continue a Tcl comment.

    >>> ascii_line("Hầm trú ẩn\n*END")
    'Ham tru an *END'
    """
    if not text.isascii():
        from anyascii import anyascii

        text = anyascii(text.replace("°", " deg"))
    return re.sub(r"[^!-~]+", " ", text).replace("\\", "/").strip()


def comment(lines: Iterable[str], prefix: str, width: int = 80) -> str:
    """Lines as a wrapped comment block that no text can break out of."""
    wrapped = (textwrap.wrap(ascii_line(line), width - len(prefix) - 1) or [""] for line in lines)
    return "\n".join(f"{prefix} {part}".rstrip() for parts in wrapped for part in parts)


def identifier(name: str, limit: int = 60) -> str:
    """A name that every solver, script and file system takes as a plain word.

    >>> identifier("=Стена [1]")
    'Stena_1'
    """
    word = re.sub(r"[^A-Za-z0-9]+", "_", ascii_line(name)).strip("_")
    return (word if word[:1].isalpha() else f"n{word}")[:limit]


def distinct_identifiers(names: Iterable[str], limit: int = 60) -> list[str]:
    """An `identifier` for each name, all different even in capitals.

    >>> distinct_identifiers(["wall 1", "Wall-1"])
    ['wall_1', 'Wall_1_2']
    """
    words: dict[str, str] = {}
    for stem in (identifier(name, limit) for name in names):
        word, number = stem, 1
        while word.upper() in words:
            word = f"{stem}_{(number := number + 1)}"
        words[word.upper()] = word
    return list(words.values())


def listed(names: Iterable[str], most: int = 12) -> str:
    """Names for a message, cut short if there are many.

    >>> listed("abcd", 2)
    'a, b and 2 more'
    """
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
