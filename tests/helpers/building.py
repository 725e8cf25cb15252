"""What the tests of building and serving share."""

import time

from support import record, weibull_speeds, write_site

PATIENCE_S = 120  # only so that a fault fails a test instead of hanging it


def small_site(folder, c_ms=8, **settings):
    """Two days of speeds, and unless `report` says otherwise a report of one chapter."""
    settings = {"report": {"chapters": ["speed"]}, **settings}
    return write_site(folder, record(ws=weibull_speeds(48, c_ms=c_ms)), **settings)


def snapshot(folder):
    """Every file's content, and None for every folder."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never came about"
        time.sleep(0.02)
    return value
