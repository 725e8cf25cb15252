"""Sets up the process in which a command builds. A library call must not do these things."""

import atexit
import contextlib
import ctypes
import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator
from types import FrameType

import click

_REPEAT_SIGNAL_S = 0.5
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # of malloc.h


def core_count() -> int:
    """The cores that this process may use, which in a container can be few of the machine's."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def tune() -> None:
    if "numpy" in sys.modules:  # another program has called us, and the process is its own
        return
    from windreport.build.workers import collect_garbage_rarely

    # The matrices are small, and the cores are for workers, which inherit this.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.setswitchinterval(0.001)  # a worker stands idle until our thread hands it its next task
    collect_garbage_rarely()
    atexit.register(gc.freeze)  # spares the last collection, a third of a second
    _reuse_freed_memory()


def _reuse_freed_memory() -> None:
    """glibc gives each freed array back to the system, and the next pays again for its pages."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)  # the most that it takes
        mallopt(_M_TRIM_THRESHOLD, 128 * 2**20)


@contextlib.contextmanager
def stopping_at_once(status: int) -> Iterator[None]:
    """Unwind on Ctrl-C or SIGTERM, and exit with this status.

    WeasyPrint swallows an interrupt that comes while it draws, so the signal is repeated.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    timers: list[threading.Timer] = []

    def interrupt(number: int, _frame: FrameType | None) -> None:
        timers.append(threading.Timer(_REPEAT_SIGNAL_S, signal.raise_signal, [number]))
        timers[-1].start()
        raise KeyboardInterrupt

    earlier = {
        number: signal.signal(number, interrupt) for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for timer in timers:
            timer.cancel()
        for number, handler in earlier.items():
            signal.signal(number, handler)
        if timers:
            click.echo("Stopped.", err=True)
            raise SystemExit(status)
