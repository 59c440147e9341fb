"""What a solver must offer. Importing this module, or a solver's class, loads none of the writers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple, NoReturn, Protocol, TypeAlias

from blast2fe.errors import UnsupportedError

if TYPE_CHECKING:
    from blast2fe.arrays import Floats
    from blast2fe.curves import Phase
    from blast2fe.model import Model
    from blast2fe.model.gas import GasModel
    from blast2fe.notices import Notice
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.solvers.flow_results import FlowSolution
    from blast2fe.solvers.results import Progress, SolverResults
    from blast2fe.units import UnitSystem

Ability: TypeAlias = Literal["deck", "run", "gas", "run_gas", "gauges"]
DeckReader: TypeAlias = Callable[[Path, "UnitSystem", "Phase"], "dict[str, Floats]"]

# The methods that a solver overrides for each ability.
METHODS: Mapping[Ability, Sequence[str]] = {
    "deck": ("write_deck", "read_deck"),
    "run": ("write_deck", "run"),
    "gas": ("write_gas_deck",),
    "run_gas": ("write_gas_deck", "run_gas"),
    "gauges": ("read_gauges",),
}


class Installation(NamedTuple):
    """How `doctor` finds a solver: as one of `programs` on the PATH, or as the Python `module`."""

    how: str = ""  # to get it
    programs: tuple[str, ...] = ()
    module: str = ""


class Solver(Protocol):
    """A solver that blast2fe writes for. Subclass it, and pass an instance to `register_solver`.

    List what it can do in `abilities`, and override the methods of each. All that they are given and give
    back is in SI; only the files are in `options.units`.

    Attributes
    ----------
    name : str
        As users type it: lower-case letters, digits and underscores.
    abilities : frozenset of str
        "deck" (`write_deck` and `read_deck`), "run" (`run`), "gas" (`write_gas_deck`), "run_gas"
        (`run_gas`) and "gauges" (`read_gauges`).
    main_file : str
        The file of a deck that the solver is started on.
    batch_command : str
        The shell command that runs a deck from its folder, on `$cores` cores.
    installation : Installation
        Where `doctor` looks for it.
    gauge_file : str
        The name of the file or folder in which a gas-dynamic run records its gauges.

    Examples
    --------
    >>> import blast2fe
    >>> sorted(blast2fe.solver("calculix").abilities)[:1]
    ['deck']
    """

    name: str
    abilities: frozenset[Ability]
    main_file: str = ""
    batch_command: str = ""
    installation: Installation = Installation()
    gauge_file: str = ""

    def write_deck(self, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
        """Write a model into an existing folder, and return a notice for each approximation.

        Raise `UnsupportedError` for what the solver cannot express; never leave it out.
        """
        self._refuse("takes no structural model")

    def read_deck(self, folder: Path, units: UnitSystem, phase: Phase) -> dict[str, Floats]:
        """The impulse (N s, along x, y and z) that the deck's text applies to each surface.

        `phase` is "impulse" or "negative_impulse". Share no code with the writer, since this checks it.
        """
        self._refuse("has no deck to read back")

    def deck_readers(self) -> Mapping[str, DeckReader]:
        """A reader for each form in which the deck is written, by its label."""
        return {self.name: self.read_deck}

    def is_installed(self) -> bool:
        """Whether `run` or `run_gas` can start it on this machine."""
        return True

    def run(self, folder: Path, units: UnitSystem, progress: Progress | None = None) -> SolverResults:
        """Run the deck in a folder, leaving that as it is. Raise `SolverError` if the run fails."""
        self._refuse("is not run by blast2fe")

    def write_gas_deck(self, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
        """As `write_deck`, for a gas-dynamic model."""
        self._refuse("takes no gas-dynamic model")

    def run_gas(self, folder: Path, jobs: int = 1, progress: Progress | None = None) -> FlowSolution:
        """Run a gas-dynamic deck on `jobs` processes, and return its gauges."""
        self._refuse("is not run by blast2fe")

    def read_gauges(self, path: Path) -> FlowSolution:
        """The gauges of a finished gas-dynamic run, from its `gauge_file` at `path`."""
        self._refuse("records no gauges")

    def explain_missing_gauges(self, folder: Path) -> None:
        """Raise an `InputError` with the cure, if the folder shows why a run left no `gauge_file`."""
        return

    def _refuse(self, reason: str) -> NoReturn:
        raise UnsupportedError(f"{self.name} {reason}; choose another solver")
