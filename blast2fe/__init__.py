"""Blast loads for protective design, written as finite-element input.

Each command is one function here; `surface_loads` is the `loads` command. They are imported on first use,
so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from blast2fe.errors import InputError, RangeError, SolverError, UnsafeError
from blast2fe.legacy import finder
from blast2fe.version import __version__

if TYPE_CHECKING:
    from blast2fe.airblast.ufc import free_field
    from blast2fe.api.apply import apply
    from blast2fe.api.cases import compare, respond, surface_loads
    from blast2fe.api.chart import chart
    from blast2fe.api.design import design
    from blast2fe.api.doctor import doctor
    from blast2fe.api.init import init
    from blast2fe.api.reliability import reliability
    from blast2fe.api.run import run
    from blast2fe.api.sweep import read_sweep, sweep
    from blast2fe.api.verify import verify
    from blast2fe.api.wave import wave
    from blast2fe.case.read import read_case
    from blast2fe.case.reference import json_schema
    from blast2fe.curves import Curve
    from blast2fe.notices import Notice
    from blast2fe.solvers.protocol import Solver
    from blast2fe.solvers.table import register_solver, solver

finder.install()

__all__ = [
    "Curve",
    "InputError",
    "Notice",
    "RangeError",
    "Solver",
    "SolverError",
    "UnsafeError",
    "__version__",
    "apply",
    "chart",
    "compare",
    "design",
    "doctor",
    "free_field",
    "init",
    "json_schema",
    "read_case",
    "read_sweep",
    "register_solver",
    "reliability",
    "respond",
    "run",
    "solver",
    "surface_loads",
    "sweep",
    "verify",
    "wave",
]

# The rest are each in the module of their own name in `api`.
_MODULES = {
    "Curve": "curves",
    "Notice": "notices",
    "Solver": "solvers.protocol",
    "solver": "solvers.table",
    "register_solver": "solvers.table",
    "compare": "api.cases",
    "free_field": "airblast.ufc",
    "json_schema": "case.reference",
    "read_case": "case.read",
    "read_sweep": "api.sweep",
    "respond": "api.cases",
    "surface_loads": "api.cases",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'blast2fe' has no attribute {name!r}")
    return getattr(import_module(f"blast2fe.{_MODULES.get(name, f'api.{name}')}"), name)


def __dir__() -> list[str]:
    return __all__
