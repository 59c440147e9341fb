"""Using gmsh without disturbing the process that it runs in."""

import ctypes
import locale
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from blast2fe.errors import SolverError

INSTALL_LIBRARIES = "apt-get install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1"

# gmsh has one global state, which the threads of a cluster's worker must take in turn.
_lock = threading.Lock()
_SIGNALS = [number for number in signal.Signals if number.name in ("SIGPIPE", "SIGTERM", "SIGHUP")]


@contextmanager
def gmsh_model() -> Iterator[Any]:
    """Yield the gmsh module, with an empty model of our own as its current one."""
    with _lock, _signal_handlers_kept(), _environment_kept(), _own_model() as gmsh:
        yield gmsh


@contextmanager
def _signal_handlers_kept() -> Iterator[None]:
    """Restore the signal handlers that gmsh resets, or a broken pipe would silently kill the process."""
    # Python's C interface, because the signal module works only in the main thread.
    get = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    put = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))
    handlers = {number: get(number) for number in _SIGNALS}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            put(number, handler)


@contextmanager
def _environment_kept() -> Iterator[None]:
    """Restore the locale and the search paths, which gmsh changes when it starts."""
    before = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        if locale.setlocale(locale.LC_ALL) != before:
            locale.setlocale(locale.LC_ALL, before)
        # gmsh sets them in C, so os.environ still has the user's values, but child processes would not.
        for name in ("PATH", "PYTHONPATH"):
            if name in os.environ:
                os.putenv(name, os.environ[name])
            else:
                os.unsetenv(name)


@contextmanager
def _own_model() -> Iterator[Any]:
    try:
        import gmsh
    except OSError as error:
        raise SolverError(
            f"gmsh cannot start ({error}); on Debian or Ubuntu install its libraries with "
            f"`{INSTALL_LIBRARIES}`"
        ) from None
    # A caller's own gmsh session is left running, with its current model.
    theirs = gmsh.model.getCurrent() if gmsh.isInitialized() else None
    if theirs is None:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.add("blast2fe")
    try:
        yield gmsh
    finally:
        if theirs is None:
            gmsh.finalize()
        else:
            gmsh.model.remove()
            gmsh.model.setCurrent(theirs)
