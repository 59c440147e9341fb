"""`init`: a commented case to start from."""

import re
from os import PathLike
from pathlib import Path

from blast2fe.api.results import InitResult
from blast2fe.errors import InputError, suggestion
from blast2fe.files import output_file
from blast2fe.findings import Findings, Table
from blast2fe.resources import EXAMPLES

DEFAULT_EXAMPLE = "ufc-2a-10"


def examples() -> Findings:
    """The examples by name, each with the first line of its description."""
    found = {
        path.stem: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
        for path in sorted(EXAMPLES.glob("*.toml"))
    }
    table = Table("Examples", [("name", "text"), ("description", "text")], list(found.items()))
    return Findings(tables=[table], data={"examples": found})


def init(example: str = DEFAULT_EXAMPLE, output: str | PathLike[str] = "case.toml") -> InitResult:
    """Copy a commented example, and any table that it names, without replacing a file.

    Parameters
    ----------
    example : str
        Its name. `blast2fe init --list` shows them all.
    output : path
        The new case file.

    Returns
    -------
    InitResult

    Examples
    --------
    >>> import blast2fe
    >>> blast2fe.init("member-wall", "wall.toml").files
    ['wall.toml']
    """
    known, name, target = examples()["examples"], example.lower().removesuffix(".toml"), Path(output)
    if name not in known:
        raise InputError(
            f"there is no example {example!r}; {suggestion(name, known)} (--list shows them all)"
        )
    files = {target: (EXAMPLES / f"{name}.toml").read_bytes()}
    for named in re.findall(r'^[^#\n]*"([\w.-]+\.csv)"', files[target].decode(), re.MULTILINE):
        content, beside = (EXAMPLES / named).read_bytes(), target.parent / named
        if not (beside.is_file() and beside.read_bytes() == content):
            files[beside] = content
    for path in files:
        if path.exists() or path.is_symlink():
            raise InputError(f"{path}: already exists; choose another name or folder with -o")
    for path, content in reversed(files.items()):
        with output_file(path) as scratch:
            scratch.write_bytes(content)
    written = [str(path) for path in files]
    table = Table(f"Example {name}", [("written", "text")], [(path,) for path in written])
    return InitResult(tables=[table], data={"example": name, "files": written})
