"""Checksums of files, of values and of windreport itself."""

import contextlib
import hashlib
import io
import os
import pickle
import sys
from functools import cache
from pathlib import Path

from windreport.inputs.files.limits import MAX_FILE_BYTES
from windreport.inputs.gridded.signatures import is_gridded
from windreport.resources import PACKAGE_DIR, TEMPLATES_DIR


def bytes_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_hash(path: Path) -> str | None:
    """None for anything but a file that can be read, and is within the limit of size."""
    with contextlib.suppress(OSError):
        if path.is_file() and (path.stat().st_size <= MAX_FILE_BYTES or is_gridded(path)):
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def content_hash(value: object) -> str:
    """A checksum of plain data, the same in every process. Values that differ never share one."""
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream, protocol=5)
    pickler.fast = True  # else the bytes would depend on which equal parts are one object
    pickler.dump(value)
    return bytes_hash(stream.getvalue())


def product_hash() -> str:
    """Covers the code, translations, templates, and the versions of Python and every library."""
    # After an edit or an upgrade, a long-lived process runs a mix of the old and the new.
    return content_hash((_product_at_start(), _product_on_disk()))


@cache
def _product_at_start() -> str:
    return _product_on_disk()


def _product_on_disk() -> str:
    files = [
        (path.relative_to(root).as_posix(), file_hash(path))
        for root in (PACKAGE_DIR, TEMPLATES_DIR)
        for path in sorted(root.rglob("[!.]*.*"))
        if path.suffix != ".pyc"
    ]
    return content_hash((sys.version, _libraries(), files))


def _libraries() -> list[str]:
    """Such as numpy-2.3.1.dist-info. Asking importlib.metadata takes a hundred times as long."""
    names: set[str] = set()
    for folder in filter(None, sys.path):
        with contextlib.suppress(OSError):
            names.update(os.listdir(folder))  # noqa: PTH208
    return sorted(name for name in names if name.endswith((".dist-info", ".egg-info")))
