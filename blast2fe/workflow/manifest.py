"""The decks that a folder's manifest lists, checked since users can edit it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from blast2fe.errors import InputError
from blast2fe.files import MANIFEST, digest
from blast2fe.notices import LEVELS, Notice, as_notice
from blast2fe.solvers.audit import Deck
from blast2fe.solvers.table import SOLVERS


def stored_notices(holder: Mapping[str, Any]) -> list[Notice]:
    """Those of a manifest or of one of its decks. The first release stored only their texts."""
    return [as_notice(stored) for stored in holder.get("notices", holder.get("warnings", ()))]


def stored_decks(folder: Path, manifest: dict[str, Any]) -> list[Deck]:
    decks = manifest.get("decks")
    if not (decks and isinstance(decks, list) and isinstance(manifest.get("units"), str)):
        raise InputError(f"{folder}: holds no decks; give a folder that `blast2fe run` wrote")
    if not _has_sound_notices(manifest):
        raise InputError(f"{folder / MANIFEST}: its notices are damaged; write the folder again")
    for number, deck in enumerate(decks, 1):
        if not (_well_formed(deck) and (folder / deck["folder"]).resolve().is_relative_to(folder.resolve())):
            raise InputError(f"{folder / MANIFEST}: deck {number} is damaged; write the folder again")
        if deck["solver"] not in SOLVERS:
            raise InputError(
                f"{folder / MANIFEST}: deck {number} is for {deck['solver']!r}, which is not a known solver; "
                "register it, or write the folder again"
            )
    return decks


def _well_formed(deck: Any) -> bool:
    return (
        isinstance(deck, dict)
        and all(isinstance(deck.get(key), str) for key in ("folder", "solver", "model", "analysis"))
        and _has_sound_notices(deck)
        and _are_vectors(deck.get("impulses"))
        and _are_vectors(deck.get("suctions", {}))
    )


def _has_sound_notices(holder: dict[str, Any]) -> bool:
    def is_sound(notice: Any) -> bool:
        return isinstance(notice, str) or (
            isinstance(notice, dict)
            and notice.get("level") in LEVELS
            and all(isinstance(notice.get(key), str) for key in ("code", "text"))
        )

    lists = (holder.get(key, []) for key in ("warnings", "notices"))
    return all(isinstance(stored, list) and all(map(is_sound, stored)) for stored in lists)


def _are_vectors(named: Any) -> bool:
    return isinstance(named, dict) and all(
        isinstance(vector, list) and [isinstance(part, int | float) for part in vector] == [True] * 3
        for vector in named.values()
    )


def changed_files(folder: Path, digests: dict[str, str], decks: list[Deck]) -> list[str]:
    own = [deck["folder"] for deck in decks]
    paths = {name: folder / name for name in digests if any(map(Path(name).is_relative_to, own))}
    return [name for name, path in paths.items() if not path.is_file() or digest(path) != digests[name]]
