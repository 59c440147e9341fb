"""The notices that a flow deck was written with, found again from where its results lie."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from blast2fe.case.sections.gas import GasSection
from blast2fe.errors import InputError
from blast2fe.files import MANIFEST, read_manifest
from blast2fe.notices import LEVELS, Notice, as_notice
from blast2fe.solvers.table import SOLVERS
from blast2fe.structures.gas.domain import FEW_PER_PULSE

# `verify` keeps the gauges of DIR/gas/openfoam in DIR/results/gas/openfoam.
RESULTS = "results"
_LABEL = re.compile(rf"\[({'|'.join(LEVELS)}): ([\w-]+)\] (.*)")
# Release 0.1.0 stored only texts, so a phrase of each tells its code.
_CODES_OF_PHRASES = {
    "will blunt the peak": "gas-grid-coarse",
    "drains out through open sides": "gas-wave-drains",
    "gases flow out through": "gas-fireball-at-boundary",
    "clears round the member's edges": "gas-member-underloaded",
    "presses on the member's own width": "gas-member-underloaded",
    "*LOAD_BLAST_ENHANCED holds only": "gas-inflow-out-of-range",
    "where a tracer sees no wave": "gauge-blind",
    "coupling can break down": "gas-leaks",
    "may leak through": "gas-leaks",
    "may let air leak": "gas-leaks",
    "of a walled channel": "gas-echoes",
    "reflect a spreading wave": "gas-echoes",
    "hold the wave in a little": "gas-echoes",
    "wave is Kingery and Bulmash's": "gas-source-differs",
    "has the charge of [gas.charge]": "gas-source-differs",
    "OpenFOAM's wave is up to": "gas-source-differs",
    "keeps only the openings": "gas-openings-simplified",
    "flow model has no vents": "gas-openings-simplified",
    "soil has a secant modulus": "gas-soil-simplified",
    "soil does not compact": "gas-soil-simplified",
    "OpenFOAM has no soil": "gas-soil-simplified",
    "ALE soil is": "gas-soil-simplified",
    "replaces a surface's own gauge": "gauges-unmatched",
    "OpenFOAM records nothing": "gauges-unmatched",
    "gas.settling is not applied": "gas-settling-skipped",
}


def recorded_notices(place: Path) -> list[Notice] | None:
    """For a solution's folder or file, from a manifest or the deck's header. None if neither is there."""
    place = place.resolve()
    try:
        found = _from_manifests(place)
    except (KeyError, TypeError, ValueError, AttributeError):
        text = f"The notices in the {MANIFEST} of {place.name} cannot be read."
        return [Notice("flow-notices-unreadable", text)]
    return _from_header(place if place.is_dir() else place.parent) if found is None else found


def manifests_above(place: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    """The folders with a manifest at and above a solution, the nearest first."""
    for folder in [place.resolve(), *place.resolve().parents[:4]]:
        try:
            yield folder, read_manifest(folder)
        except InputError:
            continue


def _from_manifests(place: Path) -> list[Notice] | None:
    solved = None
    for folder, manifest in manifests_above(place):
        if "decks" not in manifest:
            # `verify` wrote this one with the gauges, so it holds even if the decks were written again.
            if "flow_notices" in manifest:
                return [as_notice(stored) for stored in manifest["flow_notices"]]
            solved = solved or manifest.get("inputs")
        elif solved is None or _flow_inputs(solved) == _flow_inputs(manifest["inputs"]):
            return _of_decks(manifest, [part for part in place.relative_to(folder).parts if part != RESULTS])
    return None


def _flow_inputs(inputs: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in inputs.items() if key.startswith("gas.")}


def _of_decks(manifest: dict[str, Any], parts: list[str]) -> list[Notice] | None:
    """Those of the deck that the path names; or else those of all the decks that it may be."""
    decks = [deck for deck in manifest["decks"] if deck["analysis"] == "flow"]
    for key in ("model", "solver"):
        decks = [deck for deck in decks if deck[key] in parts] or decks
    if not decks:
        return None
    return list(dict.fromkeys(notice for deck in decks for notice in _of_deck(manifest, deck)))


def _of_deck(manifest: dict[str, Any], deck: dict[str, Any]) -> list[Notice]:
    if "notices" in deck:
        return [as_notice(stored) for stored in deck["notices"]]
    # The gas model's own are only at the top level, among those of the loads and of each solver.
    solvers = tuple(f"{other['solver']}: " for other in manifest["decks"])
    shared = [_coded(text) for text in manifest.get("warnings", []) if not text.startswith(solvers)]
    own = [
        notice for notice in shared if notice.code != "uncoded" and not _is_refined(manifest, deck, notice)
    ]
    return [*own, *map(_coded, deck.get("warnings", []))]


def _is_refined(manifest: dict[str, Any], deck: dict[str, Any], notice: Notice) -> bool:
    """Release 0.1.0 told only the first grid's cells, which a later grid of the series may have cured."""
    cells, number = re.search(r"spans ([\d.]+) cells", notice), re.fullmatch(r"gas_(\d)", deck["model"])
    if not (cells and number and number[1] != "1"):
        return False
    ratio = float(manifest.get("inputs", {}).get("gas.refinement_ratio", GasSection().refinement_ratio))
    return bool(float(cells[1]) * ratio ** (int(number[1]) - 1) >= FEW_PER_PULSE)


def _from_header(folder: Path) -> list[Notice] | None:
    names = [name for each in SOLVERS if "gas" in each.abilities for name in (each.main_file, each.gas_file)]
    for path in (folder / name for name in names if (folder / name).is_file()):
        with path.open(encoding="latin-1") as file:
            head = re.match(r"((?://|\$|\*\*).*\n)+", file.read(2**18))
        if head and "blast2fe" in head[0]:
            lines = [line.lstrip("/$*").strip() for line in head[0].splitlines()]
            # A line may have been wrapped after a hyphen.
            text = re.sub(r"(?<=\w)- (?=\w)", "-", " ".join(lines))
            return [_coded(warning.strip()) for warning in text.split(" WARNING: ")[1:]]
    return None


def _coded(text: str) -> Notice:
    if labelled := _LABEL.fullmatch(text):
        return as_notice({"level": labelled[1], "code": labelled[2], "text": labelled[3]})
    return Notice(
        next((code for phrase, code in _CODES_OF_PHRASES.items() if phrase in text), "uncoded"), text
    )
