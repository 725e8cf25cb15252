"""Opens a gridded file, or each one in an archive, with the reader for its kind."""

from collections.abc import Iterator
from pathlib import Path

from windreport.errors import InputError
from windreport.inputs.files import limits, packed
from windreport.inputs.files.folder import read_limited
from windreport.inputs.gridded.grid import Extract, Target
from windreport.inputs.gridded.signatures import container_of, read_head


def read_extracts(path: Path, target: Target) -> Iterator[Extract]:
    members: Iterator[tuple[Path, bytes | None]] = iter([(path, None)])
    if not container_of(read_head(path)):
        members = _unpacked(path)
    for shown, content in members:
        container = container_of(content or read_head(path))
        # Imported late: each library takes a while to load, and most sites need neither.
        if container == "NetCDF":
            from windreport.inputs.gridded.netcdf import read_netcdf

            yield read_netcdf(shown, content, target)
        elif container == "GRIB":
            from windreport.inputs.gridded.grib import read_grib

            yield read_grib(shown, content, target)
        elif shown.name.lower().endswith((".csv)", ".nc)", ".nc4)", ".grib)")):
            cause = "This is neither NetCDF nor GRIB, unlike other files of its archive."
            raise InputError(shown, cause, "Unpack the archive, and name the files to use.")


def _unpacked(path: Path) -> Iterator[tuple[Path, bytes]]:
    """An archive is unpacked in memory, so the limit of size holds for all of it."""
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        cause = f"The archive is over the limit of {limits.MAX_FILE_BYTES // limits.MB} MB."
        raise InputError(path, cause, "Unpack it: a gridded file itself may be of any size.")
    content = packed.gunzip(path, read_limited(path), limits.MAX_FILE_BYTES)
    if not packed.is_zip(content):
        yield path, content
        return
    for name, member in packed.zip_members(path, content):
        yield Path(f"{path} ({Path(name).name})"), member
