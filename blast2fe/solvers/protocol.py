"""What a solver must offer. Importing this module, or a solver's class, loads none of the writers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Literal, NamedTuple, NoReturn, Protocol, TypeAlias

from blast2fe.errors import UnsupportedError

if TYPE_CHECKING:
    from blast2fe.arrays import Floats
    from blast2fe.curves import Phase
    from blast2fe.loads.faces.fronts import Charge
    from blast2fe.model import Model
    from blast2fe.model.gas import GasModel
    from blast2fe.notices import Notice
    from blast2fe.readers.usermesh import SegmentSet, Surface, UserMesh
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.solvers.flow_results import FlowSolution
    from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, NativeBlast, WrittenMesh
    from blast2fe.solvers.include.job import Content, Include, IncludeJob
    from blast2fe.solvers.load_cards import CardsFile, CardsJob, ReadCard
    from blast2fe.solvers.results import Progress, SolverResults
    from blast2fe.units import UnitSystem

Ability: TypeAlias = Literal["deck", "run", "gas", "run_gas", "gauges", "include", "native", "cards", "mesh"]
ElementFamily: TypeAlias = Literal["beam", "shell", "solid"]
DeckReader: TypeAlias = Callable[[Path, "UnitSystem", "Phase"], "dict[str, Floats]"]

# The methods that a solver overrides for each ability.
METHODS: Mapping[Ability, Sequence[str]] = {
    "deck": ("write_deck", "read_deck"),
    "run": ("write_deck", "run"),
    "gas": ("write_gas_deck",),
    "run_gas": ("write_gas_deck", "run_gas"),
    "gauges": ("read_gauges",),
    "include": ("write_include", "read_include"),
    "native": ("write_include", "write_native", "read_native"),
    "mesh": ("write_include", "write_mesh", "read_mesh"),
    "cards": ("write_cards", "read_cards"),
}


class Installation(NamedTuple):
    """How `doctor` finds a solver: as a program on the PATH, or as a Python module.

    Parameters
    ----------
    how : str
        How to get it, such as "apt-get install calculix-ccx". `doctor` shows this if it is not found.
    programs : tuple of str
        The names that its program may have. Any one of them will do.
    module : str
        A module to import, in place of looking for a program.
    """

    how: str = ""
    programs: tuple[str, ...] = ()
    module: str = ""


class IncludeFormat(NamedTuple):
    """What `apply` needs to know of a solver's include files. A solver that names nodes needs few of these.

    Parameters
    ----------
    suffixes : tuple of str
        Such as (".k",). An output with one is for the first solver that lists it, unless another is named.
    comment : str
        What starts a comment line: up to four characters, with no blank.
    largest_id : int
        A mesh with a larger one is renumbered, and written beside the include.
    names_elements : bool
        Whether loads name elements. If not, they name nodes.
    mesh_format : str
        The `UserMesh.format` of the solver's own decks. Such a deck's steps and units are checked.
    instances : bool
        Whether a load can name an instance. If not, ids that repeat between instances are renumbered.
    other_suffixes : tuple of str
        As `suffixes`, but not suggested in messages.
    nodal_forces : bool
        Whether the loads are forces on nodes. It only lets the audit start while the file is being written.
    element_types : mapping
        For the flat copy of a mesh: the solver's own element type, by shape, where it is not the usual one.
        An empty type is a shape that the solver lacks. Without "tet10", CAD is meshed with four-node ones.
    """

    suffixes: tuple[str, ...] = ()
    comment: str = "#"
    largest_id: int = 2**31 - 1
    names_elements: bool = False
    mesh_format: str = ""
    instances: bool = False
    other_suffixes: tuple[str, ...] = ()
    nodal_forces: bool = False
    element_types: Mapping[str, str] = MappingProxyType({})


class Solver(Protocol):
    """A solver that blast2fe writes for. Subclass it, and pass an instance to `register_solver`.

    List what it can do in `abilities`, and override the methods of each. All that they are given and give
    back is in SI; only the files are in `options.units`.

    Attributes
    ----------
    name : str
        As users type it: lower-case letters, digits and underscores.
    label : str
        Its name in a sentence, such as "CalculiX". By default `name`.
    abilities : frozenset of str
        "deck" (`write_deck` and `read_deck`), "run" (`run`), "gas" (`write_gas_deck`), "run_gas"
        (`run_gas`), "gauges" (`read_gauges`), and for `apply`, "include" (`write_include` and
        `read_include`), "native" (`write_native` and `read_native`) and "mesh" (`write_mesh` and
        `read_mesh`). `cards` needs "cards" (`write_cards` and `read_cards`), or else "include" and a mesh.
    main_file : str
        The file of a deck that the solver is started on.
    batch_command : str
        The shell command that runs a deck from its folder, on `$cores` cores.
    installation : Installation
        Where `doctor` looks for it.
    gauge_file : str
        The name of the file or folder in which a gas-dynamic run records its gauges.
    gas_file : str
        A file of a gas-dynamic deck that users keep beside `gauge_file`. Its header gives the deck's
        notices where the manifest and `main_file` are missing.
    p_delta : frozenset of str
        The elements whose decks include the P-delta effect: "beam", "shell" and "solid". By default none,
        so a member that the effect weakens gets the notice `member-p-delta`.
    is_slow_in_soil : bool
        Whether a block of plastic soil takes it many minutes. The notice `soil-block-slow` then names it.
    include_format : IncludeFormat
        The suffixes, comments and ids of its include files.

    Examples
    --------
    >>> import blast2fe
    >>> "deck" in blast2fe.solver("calculix").abilities
    True
    """

    name: str
    label: str = ""
    abilities: frozenset[Ability]
    main_file: str = ""
    batch_command: str = ""
    installation: Installation = Installation()
    gauge_file: str = ""
    gas_file: str = ""
    p_delta: frozenset[ElementFamily] = frozenset()
    is_slow_in_soil: bool = False
    include_format: IncludeFormat = IncludeFormat()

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

    def write_include(self, job: IncludeJob) -> Include:
        """The files that put the job's loads on a user's mesh. `apply` writes them."""
        self._refuse("takes no include file")

    def read_include(self, paths: Sequence[Path], mesh: IncludeMesh) -> AppliedLoads:
        """The loads that the solver would apply from those files, whose first is the job's output.

        Parse them, and return `mesh.pressures(...)` or `mesh.forces(...)`. Raise `InputError` for text that
        cannot be read. Share no code with the writer, since this checks it.
        """
        self._refuse("has no include file to read back")

    def write_native(self, job: IncludeJob, charges: Sequence[Charge], negative_phase: bool) -> Include:
        """As `write_include`, but the solver's own blast load from these charges, on the same faces."""
        self._refuse("has no blast load of its own")

    def read_native(self, paths: Sequence[Path], mesh: IncludeMesh) -> list[NativeBlast]:
        """As `read_include`, for the files of `write_native`, in their order but with the output first."""
        self._refuse("has no blast load of its own")

    def native_files(self, output: Path) -> Sequence[Path]:
        """Any files that `write_native` makes beside the output."""
        return ()

    def check_native(self, negative_phase: bool) -> None:
        """Raise `UnsupportedError`, before the mesh is read, if its own blast load cannot do as asked."""
        return

    def write_mesh(self, job: IncludeJob, path: Path) -> Content:
        """The job's nodes and elements under its `labels`, as the pieces of bytes that `path` is to hold."""
        self._refuse("has no mesh file")

    def read_mesh(self, path: Path) -> WrittenMesh:
        """The nodes and elements of that file. Share no code with the writer."""
        self._refuse("has no mesh file to read back")

    def write_cards(self, job: CardsJob) -> CardsFile:
        """The cards that define the job's curves and put them on the user's sets. `cards` writes them."""
        self._refuse("has no load cards for named sets")

    def read_cards(self, path: Path) -> list[ReadCard]:
        """The curves of that file, and what each is applied to. Share no code with the writer."""
        self._refuse("has no load cards to read back")

    def set_name(self, mesh: UserMesh, faces: SegmentSet | Surface) -> str | None:
        """What a load card calls these faces of the solver's own deck; None to load them one by one."""
        return None

    def _refuse(self, reason: str) -> NoReturn:
        raise UnsupportedError(f"{self.name} {reason}; choose another solver")
