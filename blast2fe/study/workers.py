"""Running batches in this process, on local cores or on a Dask cluster, in order and a few at a time."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import ExitStack, contextmanager, nullcontext
from types import ModuleType
from typing import Any, Self, TypeVar

from blast2fe.errors import InputError, SolverError

Tag = TypeVar("Tag")

# Starting a worker takes about this long, in seconds, so less work than that stays in this process.
_WORTH_SHARING = 2.0
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 600


class Workers:
    """The processes that run batches: by default every local core, once the work has proved long."""

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        if jobs is not None and not 1 <= jobs <= 1024:
            raise InputError(f"--jobs is {jobs}; give 1 to 1024")
        if jobs and scheduler:
            raise InputError("--jobs is for this machine and --scheduler for a cluster; keep one")
        self._jobs, self._scheduler = jobs or _cores(), scheduler
        self._alone_for = 0.0 if jobs or scheduler else _WORTH_SHARING
        self._executor: Executor | None = None
        self._client: Any = None
        self._open = ExitStack()

    def __enter__(self) -> Self:
        if self._scheduler:
            self._client = self._open.enter_context(_dask_client(self._scheduler))
            self._executor = self._client.get_executor(pure=False)
        return self

    def __exit__(self, *error: Any) -> None:
        self._open.close()

    def map(
        self, function: Callable[..., Any], tasks: Iterable[tuple[Tag, tuple[Any, ...]]], heavy: bool = False
    ) -> Iterator[tuple[Tag, Any]]:
        """Each task's tag and `function` of its arguments, as they finish."""
        running: dict[Future[Any], Tag] = {}
        try:
            for tag, arguments in tasks:
                if not self._scheduler and (self._jobs == 1 or (self._alone_for > 0 and not heavy)):
                    began = time.perf_counter()
                    yield tag, function(*arguments)
                    self._alone_for -= time.perf_counter() - began
                    continue
                running[self._submit(function, arguments)] = tag
                if len(running) >= 2 * self._slots():
                    yield from _finished(running)
            while running:
                yield from _finished(running)
        finally:
            for future in running:
                future.cancel()

    def _slots(self) -> int:
        if not self._client:
            return self._jobs
        try:
            return max(int(sum(self._client.nthreads().values())), 1)
        except (OSError, RuntimeError, AttributeError):
            return 1  # the scheduler has gone, which the running tasks will report

    def _submit(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Future[Any]:
        if self._executor is None:
            self._executor = ProcessPoolExecutor(
                self._jobs, multiprocessing.get_context("spawn"), _follow_parent
            )
            self._open.callback(self._executor.shutdown, cancel_futures=True)
        with _lost_workers(), nullcontext() if self._client else _spawning():
            return self._executor.submit(function, *arguments)


def _finished(running: dict[Future[Any], Tag]) -> Iterator[tuple[Tag, Any]]:
    for future in wait(running, return_when=FIRST_COMPLETED).done:
        with _lost_workers():
            result = future.result()
        yield running.pop(future), result


@contextmanager
def _lost_workers() -> Iterator[None]:
    try:
        yield
    except (InputError, SolverError):
        raise
    except Exception as error:
        lost = isinstance(error, BrokenExecutor) or type(error).__module__.startswith(
            ("distributed", "concurrent")
        )
        if not lost:
            raise
        raise SolverError(
            f"the workers were lost ({type(error).__name__}), perhaps for want of memory; run the same "
            "command again, and a sweep goes on from where it stopped"
        ) from None


@contextmanager
def _spawning() -> Iterator[None]:
    """Start workers with one thread each, and without running the user's script again."""
    main, threads = sys.modules["__main__"], os.environ.get("OMP_NUM_THREADS")
    sys.modules["__main__"], os.environ["OMP_NUM_THREADS"] = ModuleType("__main__"), threads or "1"
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        if threads is None:
            del os.environ["OMP_NUM_THREADS"]


def _follow_parent() -> None:
    """End this worker when its sweep is killed, so that it cannot write under a resumed one."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, lambda *_: os._exit(1))
    threading.Thread(target=watch, daemon=True).start()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _dask_client(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise SolverError(
            "Dask is not installed; install it with `pip install 'dask[distributed]'`"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers ({error}); give its address as tcp://HOST:PORT"
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise SolverError(f"{address}: no worker joined in {_WORKER_SECONDS} s; start some") from None
        yield client
