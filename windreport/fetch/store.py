"""A folder of downloads, and its record of where they came from. No file is ever half written."""

import datetime
import os
import shutil
from pathlib import Path

from windreport.fetch.client import FetchError
from windreport.inputs.files.sources import SOURCE_NAME, Download, SourceRecord, parse_source
from windreport.model.settings import Location

FETCHED = "fetched"


def write_whole(path: Path, content: bytes) -> None:
    path = Path(os.path.realpath(path))
    unfinished = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished.write_bytes(content)
        if path.exists():
            shutil.copymode(path, unfinished)
        unfinished.replace(path)
    except OSError as error:
        raise FetchError(
            f"{path} can't be written ({error.strerror}). Check its permissions, and the "
            "disk's room."
        ) from None
    finally:
        if os.path.lexists(unfinished):
            unfinished.unlink()


class Store:
    """The folder's name holds the coordinates, so that a site that moves gets new data."""

    def __init__(self, site_dir: Path, label: str, location: Location, record: SourceRecord):
        north, east = location.latitude, location.longitude
        place = f"{abs(north):.4f}{'NS'[north < 0]}_{abs(east):.4f}{'EW'[east < 0]}"
        self.name = f"{FETCHED}/{label}_{place}"
        self.path = site_dir / self.name
        self._record, self._downloads = record, {}
        if (earlier := self.path / SOURCE_NAME).is_file():
            self._downloads = dict(parse_source(earlier, earlier.read_bytes()).files)

    def has(self, name: str) -> bool:
        return name in self._downloads and (self.path / name).is_file()

    def keep(self, name: str, content: bytes, version: str, credit: str) -> None:
        """The record comes first, so that no stop can leave data without its credit."""
        today = datetime.date.today()
        credit = credit.format(version=version, date=today)
        self._downloads[name] = Download(version=version, fetched=today, credit=credit)
        record = self._record.model_copy(update={"files": dict(sorted(self._downloads.items()))})
        write_whole(self.path / SOURCE_NAME, record.model_dump_json(indent=1).encode())
        write_whole(self.path / name, content)
