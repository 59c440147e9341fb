"""Blast loads for protective design, written as finite-element input.

What is listed here is public, and docs/api.md describes it. Each name is imported on first use, so that the
command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from blast2fe.legacy import finder
from blast2fe.version import __version__ as __version__

if TYPE_CHECKING:
    from blast2fe.airblast.plane import IncidentWave as IncidentWave
    from blast2fe.airblast.ufc import Wave as Wave, free_field as free_field
    from blast2fe.api.apply import apply as apply
    from blast2fe.api.cards import cards as cards
    from blast2fe.api.cases import compare as compare, respond as respond, surface_loads as surface_loads
    from blast2fe.api.chart import chart as chart
    from blast2fe.api.design import design as design
    from blast2fe.api.doctor import doctor as doctor
    from blast2fe.api.init import init as init
    from blast2fe.api.reliability import reliability as reliability
    from blast2fe.api.results import (
        ChartResult as ChartResult,
        CompareResult as CompareResult,
        DesignResult as DesignResult,
        DoctorResult as DoctorResult,
        InitResult as InitResult,
        ReliabilityResult as ReliabilityResult,
        ResponseResult as ResponseResult,
        RunResult as RunResult,
        VerifyResult as VerifyResult,
        WaveResult as WaveResult,
    )
    from blast2fe.api.run import run as run
    from blast2fe.api.sweep import Sweep as Sweep, read_sweep as read_sweep, sweep as sweep
    from blast2fe.api.verify import verify as verify
    from blast2fe.api.wave import wave as wave
    from blast2fe.api.write_deck import write_deck as write_deck
    from blast2fe.case.read import read_case as read_case
    from blast2fe.case.reference import json_schema as json_schema
    from blast2fe.curves import Curve as Curve
    from blast2fe.errors import (
        InputError as InputError,
        RangeError as RangeError,
        SolverError as SolverError,
        UnsafeError as UnsafeError,
        UnsupportedError as UnsupportedError,
    )
    from blast2fe.findings import Findings as Findings, Step as Step
    from blast2fe.loads.exposure import LoadTarget as LoadTarget
    from blast2fe.loads.faces.from_arrays import FacePressures as FacePressures, face_loads as face_loads
    from blast2fe.loads.faces.fronts import Charge as Charge
    from blast2fe.loads.loadset import LoadSet as LoadSet, SurfaceLoad as SurfaceLoad
    from blast2fe.loads.methods import (
        Blast as Blast,
        LoadMethod as LoadMethod,
        register_method as register_method,
    )
    from blast2fe.materials.laws import Elastic as Elastic, Steel as Steel
    from blast2fe.model import (
        Dynamic as Dynamic,
        Force as Force,
        Mesh as Mesh,
        Modal as Modal,
        Model as Model,
        Pressure as Pressure,
        Probes as Probes,
        Shell as Shell,
        Solid as Solid,
        Static as Static,
        StaticPressure as StaticPressure,
        Support as Support,
    )
    from blast2fe.notices import Notice as Notice
    from blast2fe.readers import UserMesh as UserMesh, read_mesh as read_mesh
    from blast2fe.readers.skin import Skin as Skin
    from blast2fe.response.oscillator import Oscillator as Oscillator, Resistance as Resistance
    from blast2fe.response.sdof import (
        OscillatorResponse as OscillatorResponse,
        oscillator_response as oscillator_response,
    )
    from blast2fe.solvers.deck import DeckOptions as DeckOptions
    from blast2fe.solvers.include.applied import (
        AppliedLoads as AppliedLoads,
        IncludeMesh as IncludeMesh,
        NativeBlast as NativeBlast,
        WrittenMesh as WrittenMesh,
    )
    from blast2fe.solvers.include.job import (
        Include as Include,
        IncludeJob as IncludeJob,
        LoadedFace as LoadedFace,
    )
    from blast2fe.solvers.include.lookup import LoadedSides as LoadedSides
    from blast2fe.solvers.load_cards import (
        CardCurve as CardCurve,
        CardsFile as CardsFile,
        CardsJob as CardsJob,
        ReadCard as ReadCard,
    )
    from blast2fe.solvers.protocol import (
        IncludeFormat as IncludeFormat,
        Installation as Installation,
        Solver as Solver,
    )
    from blast2fe.solvers.results import SolverResults as SolverResults
    from blast2fe.solvers.table import register_solver as register_solver, solver as solver
    from blast2fe.units import UnitSystem as UnitSystem, unit_system as unit_system
    from blast2fe.workflow.apply.result import ApplyResult as ApplyResult
    from blast2fe.workflow.cards.result import CardsResult as CardsResult

# The public names, by their section of the reference and their module.
_PUBLIC = {
    "Commands": {
        "api.init": "init",
        "api.wave": "wave",
        "api.cases": "surface_loads compare respond",
        "api.cards": "cards",
        "api.run": "run",
        "api.apply": "apply",
        "api.verify": "verify",
        "api.sweep": "sweep read_sweep",
        "api.reliability": "reliability",
        "api.design": "design",
        "api.chart": "chart",
        "api.doctor": "doctor",
        "case.read": "read_case",
        "case.reference": "json_schema",
    },
    "Results": {
        "findings": "Findings Step",
        "notices": "Notice",
        "loads.loadset": "LoadSet SurfaceLoad",
        "api.results": "WaveResult RunResult VerifyResult ResponseResult CompareResult "
        "ReliabilityResult DesignResult ChartResult DoctorResult InitResult",
        "workflow.cards.result": "CardsResult",
        "workflow.apply.result": "ApplyResult",
        "api.sweep": "Sweep",
    },
    "Curves and waves": {
        "curves": "Curve",
        "airblast.ufc": "free_field Wave",
    },
    "Meshes and face loads": {
        "readers": "read_mesh UserMesh",
        "readers.skin": "Skin",
        "loads.faces.from_arrays": "face_loads FacePressures",
    },
    "Models and decks": {
        "api.write_deck": "write_deck",
        "model": "Model Mesh Shell Solid Support Pressure Force StaticPressure Dynamic Static Modal Probes",
        "materials.laws": "Elastic Steel",
    },
    "The oscillator": {
        "response.sdof": "oscillator_response OscillatorResponse",
        "response.oscillator": "Oscillator Resistance",
    },
    "Extending": {
        "solvers.protocol": "Solver Installation IncludeFormat",
        "solvers.table": "register_solver solver",
        "solvers.deck": "DeckOptions",
        "solvers.results": "SolverResults",
        "units": "UnitSystem unit_system",
        "solvers.include.job": "IncludeJob Include LoadedFace",
        "solvers.include.applied": "IncludeMesh AppliedLoads NativeBlast WrittenMesh",
        "solvers.include.lookup": "LoadedSides",
        "solvers.load_cards": "CardsJob CardCurve CardsFile ReadCard",
        "loads.faces.fronts": "Charge",
        "loads.methods": "LoadMethod register_method Blast",
        "loads.exposure": "LoadTarget",
        "airblast.plane": "IncidentWave",
    },
    "Errors": {
        "errors": "InputError RangeError UnsupportedError SolverError UnsafeError",
    },
}
_MODULES = {
    name: module
    for section in _PUBLIC.values()
    for module, names in section.items()
    for name in names.split()
}

finder.install()

# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:
    __all__ = ["__version__", *sorted(_MODULES)]

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            return finder.submodule(__name__, name)
        return getattr(import_module(f"blast2fe.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
