"""Outputs are written whole or not at all, and never over a user's own file."""

import hashlib
import json
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from blast2fe.errors import InputError
from blast2fe.version import SIGNATURE, __version__

MANIFEST = "manifest.json"
MANIFEST_FORMAT = 1


@dataclass
class Staging:
    """A scratch folder that becomes the output folder, and what its manifest will say."""

    path: Path
    manifest: dict[str, Any] = field(default_factory=dict)


@contextmanager
def output_file(target: Path, signed: bool = True) -> Iterator[Path]:
    """Yield a scratch path that replaces `target` on success.

    An existing file is replaced only if it carries our signature in its first 4 kB. For a format that has
    no room for one, `signed` is false, and the caller must check the file itself.
    """
    with _writing(target):
        if target.is_symlink() or (signed and target.exists() and not _signed(target)):
            raise InputError(f"{target}: exists and was not written by blast2fe; choose another name")
        with _scratch_beside(target) as scratch:
            yield scratch / target.name
            target.parent.mkdir(parents=True, exist_ok=True)
            (scratch / target.name).replace(target)


@contextmanager
def output_folder(target: Path, content: str = "run") -> Iterator[Staging]:
    """Yield a scratch folder whose files move into `target` on success, listed in a manifest.

    Files of an earlier run are replaced or removed only while they are still as it wrote them.
    `content` says what the folder holds, so that a report never clears away a run's decks.
    """
    with _writing(target):
        if target.exists() and not target.is_dir():
            raise InputError(f"{target}: is a file; choose a folder for the output")
        found = read_manifest(target) if (target / MANIFEST).exists() else {"files": {}}
        earlier = found["files"]
        if found.get("content", content) != content:
            raise InputError(f"{target}: holds a blast2fe {found['content']}; choose another folder")
        with _scratch_beside(target / "new" if target.is_dir() else target) as scratch:
            staging = Staging(scratch / "new", {"content": content})
            staging.path.mkdir()
            yield staging
            written = sorted(path for path in staging.path.rglob("*") if path.is_file())
            files = {path.relative_to(staging.path).as_posix(): digest(path) for path in written}
            manifest = {
                "format": MANIFEST_FORMAT,
                "blast2fe": __version__,
                **staging.manifest,
                "files": files,
            }
            text = json.dumps(manifest, indent=1, ensure_ascii=False, allow_nan=False)
            write_text(staging.path / MANIFEST, text + "\n")
            if target.is_dir():
                _merge(staging.path, target, list(files), earlier, scratch / "old")
            else:
                target.parent.mkdir(parents=True, exist_ok=True)
                staging.path.rename(target)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with LF line ends on every platform, so the same case gives the same bytes."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())


def read_manifest(folder: Path) -> dict[str, Any]:
    """The manifest of a folder that blast2fe wrote."""
    path = folder / MANIFEST
    if not path.is_file():
        raise InputError(f"{folder}: has no {MANIFEST}; give a folder that `blast2fe run` wrote")
    try:
        manifest = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        manifest = None
    if not (
        isinstance(manifest, dict) and "blast2fe" in manifest and isinstance(manifest.get("files"), dict)
    ):
        raise InputError(f"{path}: is not a manifest that blast2fe wrote; choose another folder")
    if manifest.get("format") != MANIFEST_FORMAT:
        raise InputError(f"{path}: has format {manifest.get('format')!r}; upgrade blast2fe to read it")
    return manifest


def _merge(source: Path, target: Path, names: list[str], earlier: dict[str, str], backup: Path) -> None:
    root = target.resolve()

    def untouched(name: str) -> bool:
        path = target / name
        inside = path.resolve().is_relative_to(root) and not path.is_symlink()
        return inside and path.is_file() and digest(path) == earlier[name]

    ours = [name for name in earlier if untouched(name)]
    for name in sorted({*names, *earlier} - set(ours)):
        if (target / name).exists() or (target / name).is_symlink():
            reason = "was edited after blast2fe wrote it" if name in earlier else "is not blast2fe's"
            raise InputError(f"{target / name}: {reason}; move it away or choose another output folder")
    backup.mkdir()
    leaving = [target / name for name in [*ours, MANIFEST] if (target / name).exists()]
    moves = [(path, backup / str(index)) for index, path in enumerate(leaving)]
    moves += [(source / name, target / name) for name in [*names, MANIFEST]]
    done: list[tuple[Path, Path]] = []
    try:
        for old, new in moves:
            new.parent.mkdir(parents=True, exist_ok=True)
            old.rename(new)
            done.append((old, new))
    except BaseException:
        for old, new in reversed(done):
            new.rename(old)
        raise
    emptied = {parent for name in ours for parent in Path(name).parents if parent.name}
    for folder in sorted(emptied, reverse=True):
        with suppress(OSError):
            (target / folder).rmdir()


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    # On the target's own file system, so that the last step is a rename.
    parent = next(folder for folder in target.absolute().parents if folder.exists())
    scratch = parent / f".blast2fe-{secrets.token_hex(6)}"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def _writing(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{target}: cannot be written ({error}); choose another place") from error


def _signed(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return SIGNATURE.encode() in file.read(4096)


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
