"""The mesh that `apply` writes beside the loads, in the format that its suffix names."""

from pathlib import Path

from blast2fe.errors import InputError
from blast2fe.solvers.protocol import Solver
from blast2fe.solvers.table import SOLVERS

# Flat Abaqus input, which most preprocessors import.
_FLAT = ".inp"


def default_path(output: Path, solver: Solver, is_meshed: bool) -> Path:
    """Where it goes if --write-mesh does not say. A mesh that was made here is in the solver's format."""
    own = is_meshed and _writes(solver, output)
    return output.with_name(f"{output.stem}-mesh{output.suffix if own else _FLAT}")


def writer_for(path: Path, solver: Solver) -> Solver:
    """The solver that writes meshes with this suffix: the loads' own, if it does."""
    for each in (solver, *SOLVERS):
        if _writes(each, path):
            return each
    *first, last = dict.fromkeys(
        suffix for each in SOLVERS if "mesh" in each.abilities for suffix in each.include_format.suffixes
    )
    raise InputError(f"{path}: end the mesh file's name in {', '.join(first)} or {last}")


def _writes(solver: Solver, path: Path) -> bool:
    suffixes = solver.include_format.suffixes + solver.include_format.other_suffixes
    return "mesh" in solver.abilities and path.suffix.lower() in suffixes
