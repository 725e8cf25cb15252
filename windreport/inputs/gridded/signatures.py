"""Tells gridded files by their first bytes, since a download's suffix often misleads."""

import gzip
import zipfile
import zlib
from pathlib import Path
from typing import Literal

Container = Literal["NetCDF", "GRIB"]
_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_HEAD_BYTES = 8


def container_of(head: bytes) -> Container | None:
    if head.startswith(_NETCDF):
        return "NetCDF"
    return "GRIB" if head.startswith(b"GRIB") and head[7:8] in (b"\x01", b"\x02") else None


def read_head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD_BYTES)


def is_gridded(path: Path) -> bool:
    """Also a gzip file or a zip archive of them. The reader of text explains any other."""
    try:
        head = read_head(path)
        if head.startswith(b"\x1f\x8b"):
            with gzip.open(path) as stream:
                head = stream.read(_HEAD_BYTES)
        elif head.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(path) as archive:
                return any(_is_gridded_member(archive, entry) for entry in archive.infolist()[:20])
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False
    return container_of(head) is not None


def _is_gridded_member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bool:
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return False
    with archive.open(entry) as stream:
        return container_of(stream.read(_HEAD_BYTES)) is not None
