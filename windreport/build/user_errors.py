"""Turns any exception into an error message for the user."""

import contextlib
import errno
import os
from collections.abc import Iterator
from pathlib import Path

from windreport.build.workers import WorkerLost
from windreport.errors import WindreportError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextlib.contextmanager
def as_user_error(place: Path) -> Iterator[None]:
    """Let nothing but a WindreportError out. `place` is the folder that the work concerns."""
    try:
        yield
    except WindreportError:
        raise
    except OSError as error:
        cure = (
            "Check the free disk space and any quota, of the output and of the temporary folder."
            if error.errno in _NO_ROOM
            else "Check the path and its permissions."
        )
        raise WindreportError(
            f"{error.filename or place}: {error.strerror or error}. {cure}"
        ) from None
    except (WorkerLost, MemoryError) as error:
        cause = "A worker process died" if isinstance(error, WorkerLost) else "Memory ran out"
        raise WindreportError(
            f"{place}: {cause}. Build it again, with --jobs 1 if memory is short."
        ) from None
    except Exception as error:
        if os.environ.get("WINDREPORT_DEBUG"):
            raise
        raise WindreportError(
            f"{place}: windreport failed here ({type(error).__name__}: {error}). "
            "This is a fault in windreport. Please report it, with the traceback that "
            "WINDREPORT_DEBUG=1 shows."
        ) from None
