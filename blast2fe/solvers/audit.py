"""Reads every deck back, and sets the impulse that its text applies against the computed one."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Phase
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Table
from blast2fe.notices import Notice
from blast2fe.solvers.table import SOLVERS, has_ability
from blast2fe.units import UnitSystem

TOLERANCE = 1e-3
# A load whose forces cancel is judged against this share of the model's largest impulse.
_FLOOR = 1e-4
_SUCTION = ", suction"

Deck = Mapping[str, Any]


def audit(folder: Path, decks: Sequence[Deck], units: UnitSystem) -> Findings:
    """One table for each model with load histories. `decks` are the manifest's entries.

    `data` has `passed`, `failures`, and under `impulses` one record for each deck and surface.
    """
    records: list[dict[str, Any]] = []
    failures: list[str] = []
    for deck in decks:
        if not has_ability(deck["solver"], "deck"):
            continue
        for script, read in SOLVERS[deck["solver"]].deck_readers().items():
            try:
                said = (read(folder / deck["folder"], units, phase) for phase in get_args(Phase))
                found = _compare(_both(deck["impulses"], deck.get("suctions", {})), _both(*said))
            except InputError as error:
                failures.append(str(error))
                continue
            records += [{"model": deck["model"], "deck": script, **record} for record in found]
            if wrong := [record for record in found if not record["passed"]]:
                worst = max(wrong, key=lambda record: record["error"])
                failures.append(
                    f"{deck['model']}, {script}: {len(wrong)} of {len(found)} impulses differ from the "
                    f"computed ones; {worst['surface']} is off by {worst['error']:.2%}"
                )
    models = dict.fromkeys(record["model"] for record in records)
    tables = [_table(model, [record for record in records if record["model"] == model]) for model in models]
    data = {"passed": not failures, "failures": failures, "impulses": records}
    warnings = [Notice("deck-impulse-differs", failure) for failure in failures]
    return Findings("Impulses read back from the decks", tables=tables, warnings=warnings, data=data)


def _both(impulses: Mapping[str, Any], suctions: Mapping[str, Any]) -> dict[str, Any]:
    """The negative phases as rows of their own, pointing the way that they pull."""
    pulls = {name + _SUCTION: np.negative(vector) for name, vector in suctions.items() if np.any(vector)}
    return {**impulses, **pulls}


def _compare(computed: Mapping[str, Any], read: Mapping[str, Floats]) -> list[dict[str, Any]]:
    """A surface that only one side has counts as zero on the other. Some solvers ignore letter case."""
    spelt = {name.lower(): name for name in [*read, *computed]}
    read = {spelt[name.lower()]: vector for name, vector in read.items()}
    largest = max(
        (float(np.linalg.norm(vector)) for vector in [*computed.values(), *read.values()]), default=0.0
    )
    records = []
    for name in dict.fromkeys([*computed, *read]):
        meant, said = (np.array(side.get(name, (0.0, 0.0, 0.0)), float) for side in (computed, read))
        scale = max(float(np.linalg.norm(meant if name in computed else said)), _FLOOR * largest)
        # A slight suction is judged against its surface's positive phase.
        scale = max(scale, float(np.linalg.norm(computed.get(name.removesuffix(_SUCTION), 0.0))))
        error = float(np.linalg.norm(said - meant)) / scale if scale else 0.0
        records.append(
            {"surface": name, "engine": meant, "read": said, "error": error, "passed": error <= TOLERANCE}
        )
    return records


def _table(model: str, records: list[dict[str, Any]]) -> Table:
    scripts = list(dict.fromkeys(record["deck"] for record in records))
    surfaces: dict[str, dict[str, Any]] = {}
    for record in records:
        surfaces.setdefault(record["surface"], {})[record["deck"]] = record
    rows = []
    for name, by_script in surfaces.items():
        computed = next(iter(by_script.values()))["engine"]
        shown = np.where(abs(computed) > 1e-9 * abs(computed).max(), computed, 0.0)
        errors = [round(100 * by_script[s]["error"], 4) if s in by_script else None for s in scripts]
        rows.append([name, *shown, *errors, all(record["passed"] for record in by_script.values())])
    columns = [
        ("surface", "text"),
        *((axis, "momentum") for axis in "xyz"),
        *((f"{script} %", "ratio") for script in scripts),
        (f"within {TOLERANCE:.1%}", "text"),
    ]
    return Table(f"Impulse on {model}, and each deck's difference from it", columns, rows)
