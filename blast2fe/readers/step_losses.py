"""What a STEP file holds, or refers to, that OpenCascade would leave out in silence."""

import re

from blast2fe.errors import InputError
from blast2fe.notices import Notice

ELSEWHERE = "its parts are in other files, which are not followed; export the assembly as one file"

_FILES = re.compile(r"\b(?:DOCUMENT_FILE|EXTERNAL_IDENTIFICATION_ASSIGNMENT|APPLIED_EXTERNAL_IDEN\w+)\s*\(")
_DOCUMENTS = re.compile(r"\b(?:DOCUMENT\w*|\w*EXTERNAL_IDENTIFICATION_ASSIGNMENT|EXTERNAL_SOURCE)\s*\(")
_ARGUMENTS = re.compile(r"(?:'[^']*'|[^';])*")
_STEP_NAME = re.compile(r"\.(stpx?z?|step|p21)(\.gz|\.zip)?$", re.IGNORECASE)
_PAPER_NAME = re.compile(r"\.(pdf|txt|docx?|xlsx?|csv|html?|png|jpe?g|tiff?|bmp)$", re.IGNORECASE)


def external_notices(name: str, text: str, code: str) -> list[Notice]:
    """Refuse parts in other STEP files, and warn of other files. `code` is the text without its strings."""
    if re.search(r";\s*REFERENCE\s*;\s*[#@]", code):
        raise InputError(ELSEWHERE)
    if not _FILES.search(code) and "WITH_ASSOCIATED_DOCUMENTS" not in code:
        return []
    text = re.sub(r"[\r\n]", "", text)
    if any(_STEP_NAME.search(word) for words in _strings(_DOCUMENTS, text) for word in words):
        raise InputError(ELSEWHERE)
    files = [words for words in _strings(_FILES, text) if not any(map(_PAPER_NAME.search, words))]
    if not files:
        return []
    example = f", such as {files[0][0]!r}" if files[0] else ""
    return [Notice("geometry-unread", f"{name} refers to other files{example}. Parts in them are not read.")]


def _strings(entity: re.Pattern[str], text: str) -> list[list[str]]:
    """The strings of each such entity."""
    bodies = (_ARGUMENTS.match(text, found.end()) for found in entity.finditer(text))
    return [list(filter(None, map(str.strip, body[0].split("'")[1::2]))) for body in bodies if body]


def tessellated_faces(code: str) -> int:
    """The number of faces given only as triangles: not annotations, nor copies of exact faces."""
    if "TRIANGULATED_" not in code:
        return 0
    faces, others = set(), set()
    for number, body in re.findall(r"#(\d+)\s*=([^;]*(?:TRIANGULATED|TESSELLATED)_[^;]*);", code):
        if re.search(r"TRIANGULATED_(FACE|SURFACE_SET)\s*\(", body):
            # After its coordinates, a face names only the exact one that it stands for.
            if body.count("#") < 2:
                faces.add(number)
        elif re.search(r"TESSELLATED_(GEOMETRIC_SET\s*\(|S(HELL|OLID)\s*\(.*\)\s*,\s*#)", body):
            others.update(re.findall(r"#(\d+)", body))
    return len(faces - others)
