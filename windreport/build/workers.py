"""Executors for a build: other processes, or this one.

ProcessPoolExecutor won't do. One lost worker fails every task in it, it can hang when a worker
dies while answering, its running tasks can't be stopped, and its workers outlive a killed parent.
"""

import contextlib
import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from typing import Any, ParamSpec, TypeVar

from windreport.errors import WindreportError

P = ParamSpec("P")
T = TypeVar("T")


class WorkerLost(Exception):
    """The process that ran a task died."""


class InProcess(Executor):
    """Runs each task at once, in the caller's thread."""

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


class Workers(Executor):
    """Processes that start when needed. One that dies fails its own task, and is replaced.

    So is one that has run `max_tasks`, which gives back what its libraries have leaked.
    """

    def __init__(self, count: int, max_tasks: int | None = None) -> None:
        self._max_tasks = max_tasks
        self._threads = ThreadPoolExecutor(count, "windreport-worker")
        self._lock = threading.Lock()
        self._stopped = False
        self._started: list[_Worker] = []
        self._thread_local = threading.local()  # each thread tends one process

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return self._threads.submit(self._run, (fn, args, kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """Drop whatever is unfinished. No worker writes to the output, so that is safe."""
        self._threads.shutdown(wait=False, cancel_futures=True)
        with self._lock:
            self._stopped = True
            for worker in self._started:
                worker.process.kill()
        self._threads.shutdown(wait)
        for worker in self._started:
            worker.stop()

    def _run(self, task: object) -> Any:
        worker = getattr(self._thread_local, "worker", None)
        with self._lock:
            if self._stopped:
                raise WorkerLost
            if worker and worker.tasks_run == self._max_tasks:
                self._started.remove(worker)
                worker.stop()
                worker = None
            if worker is None or worker.lost or not worker.process.is_alive():
                worker = self._thread_local.worker = _Worker()
                self._started.append(worker)
        return worker.run(task)


class Helpers(Workers):
    """Workers that must each run `warm_up`, to do their imports, before they are of any help."""

    def __init__(self, count: int, warm_up: Callable[[], None]) -> None:
        super().__init__(count)
        self._warm_ups = [warm_up] * count

    def get_ready(self) -> None:
        while self._warm_ups:
            super().submit(self._warm_ups.pop())

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        self.get_ready()  # so that the task stays queued, and can be taken back, until they are
        return super().submit(fn, *args, **kwargs)


def run_shared(helpers: Executor | None, calls: Sequence[Callable[[], T]]) -> list[T]:
    """The helpers work from the first call and this process from the last, until they meet."""
    if helpers is None:
        return [call() for call in calls]
    futures = [helpers.submit(call) for call in calls]
    results = []
    for call, future in reversed(list(zip(calls, futures, strict=True))):
        try:
            results.append(call() if future.cancel() else future.result())
        except WorkerLost:
            results.append(call())
    return results[::-1]


class _Worker:
    def __init__(self) -> None:
        # Forking a process that has loaded Pango or started threads can hang.
        context = multiprocessing.get_context("spawn")
        self.pipe, child_end = context.Pipe()
        self.process = context.Process(target=_work, args=(child_end,), daemon=True)
        self.lost = False
        self.tasks_run = 0
        with _ctrl_c_blocked():
            self.process.start()
        child_end.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()

    def run(self, task: object) -> Any:
        self.tasks_run += 1
        try:
            self.pipe.send(task)
            error, value = self.pipe.recv()
        except (EOFError, OSError):
            self.lost = True
            raise WorkerLost from None
        if error:
            raise error
        return value


@contextlib.contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """A process started here leaves Ctrl-C to its parent, even before it runs any code of ours."""
    if sys.platform == "win32":
        yield
        return
    _start_tracker()  # which would undo the mask
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


def _start_tracker() -> None:
    """Start multiprocessing's resource tracker, without its warning about killed workers."""
    sys.warnoptions.append("ignore:resource_tracker:UserWarning")
    try:
        resource_tracker.ensure_running()
    finally:
        sys.warnoptions.pop()


def collect_garbage_rarely() -> None:
    """Imports, figures and page layout make millions of objects, and nearly all live on."""
    gc.set_threshold(2_000_000)


def _work(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    collect_garbage_rarely()
    with contextlib.suppress(EOFError, OSError):  # the parent has gone
        while True:
            pipe.send(_attempt(*pipe.recv()))


def _attempt(
    fn: Callable[..., T], args: tuple[Any, ...], kwargs: dict[str, Any]
) -> tuple[Exception | None, T | None]:
    """The error or the value. Errors go back as plain kinds, since not every one pickles."""
    try:
        return None, fn(*args, **kwargs)
    except WindreportError as error:
        return WindreportError(str(error)), None
    except OSError as error:  # the machine's failure, like the next, and no bug
        return OSError(error.errno, error.strerror or str(error), error.filename), None
    except MemoryError:
        return MemoryError(), None
    except Exception as error:
        bug = RuntimeError(f"{type(error).__name__}: {error}")
        bug.add_note(traceback.format_exc())
        return bug, None


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
