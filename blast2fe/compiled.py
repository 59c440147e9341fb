"""Compiling a kernel with Numba, and loading it quickly the next time."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Kernel = TypeVar("Kernel", bound=Callable[..., object])

# The releases of Numba with which the quick load has been tested. Any other loads in the usual way.
CHECKED_RELEASES = ((0, 68),)
# Without reference counting, which would double the time of a loop over rows.
_OPTIONS: dict[str, Any] = {"cache": True, "nogil": True, "_nrt": False, "error_model": "numpy"}


def inlined(function: Kernel, **more: Any) -> Kernel:
    """Compile a function into each kernel that calls it. `more` are Numba's options."""
    options: dict[str, Any] = {"forceinline": True, "_nrt": False, "error_model": "numpy"}
    return cast(Kernel, numba.njit(**options, **more)(function))


def cached_kernel(function: Kernel, **more: Any) -> Kernel:
    """Compile a function that allocates nothing, and keep its machine code on disk.

    Before Numba reads its cache it imports its whole compiler and SciPy's BLAS, which takes longer than
    reading a million shells. Machine code that allocates nothing needs neither, so this one kernel's cache
    goes straight to the disk. Numba itself is untouched, and still starts its compiler if the cache misses.
    """
    kernel = numba.njit(**_OPTIONS, **more)(function)
    if numba.version_info.short in CHECKED_RELEASES and kernel is not function:  # not NUMBA_DISABLE_JIT
        cache = kernel._cache
        cache.load_overload = cache._load_overload
    return cast(Kernel, kernel)
