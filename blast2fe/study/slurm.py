"""A Slurm array script for each solver's decks."""

from collections.abc import Iterable
from pathlib import Path

from blast2fe.files import read_manifest, write_text
from blast2fe.solvers.deck import render_template
from blast2fe.solvers.table import SOLVERS
from blast2fe.version import SIGNATURE

# Slurm's default MaxArraySize allows no higher task number. With more decks, each task runs several.
_MOST_TASKS = 1000


def write_slurm(sweep: Path, cases: Iterable[str], target: Path, templates: Path | None) -> list[str]:
    """Write an array script and a list of decks for each solver, and return the scripts' names.

    The scripts name only folders that blast2fe chose, so no user's text reaches a shell.
    """
    decks: dict[str, list[str]] = {}
    for case in cases:
        for deck in read_manifest(sweep / case)["decks"]:
            decks.setdefault(deck["solver"], []).append(f"{case}/{deck['folder']}\n")
    for solver, folders in decks.items():
        write_text(target / "slurm" / f"{solver}.txt", "".join(folders))
        script = render_template(
            "slurm/array.sbatch.j2",
            templates,
            signature=SIGNATURE,
            solver=solver,
            decks=len(folders),
            tasks=min(len(folders), _MOST_TASKS),
            command=SOLVERS[solver].batch_command,
        )
        write_text(target / "slurm" / f"{solver}.sbatch", script)
    return [f"slurm/{solver}.sbatch" for solver in decks]
