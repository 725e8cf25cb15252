"""Files named on the command line, before they belong to a site."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from windreport.errors import InputError, UsageError
from windreport.inputs.channels.channel_list import channel_keys
from windreport.inputs.detect.file_layout import StatedLocation
from windreport.inputs.detect.formats.iea43 import Metadata, is_iea43
from windreport.inputs.detect.formats.wasp_tab import is_wasp_tab
from windreport.inputs.detect.formats.wasp_wtg import is_wasp_wtg
from windreport.inputs.detect.vocabulary import meaning
from windreport.inputs.files.folder import SiteFolder, read_limited
from windreport.inputs.files.text import TextFile, decode_all
from windreport.inputs.gridded.series import assemble_with_grids
from windreport.inputs.gridded.signatures import is_gridded
from windreport.inputs.scaffold.table_kinds import table_kind
from windreport.inputs.series.assemble import assemble_series
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.loaded import Reading
from windreport.model.caveat import Caveat

_FLAGS = {
    "files": "--from",
    "height_m": "--height",
    "channels.height_m": "--height",
    "channels.column": "--column",
    "unit": "--unit",
    "station": "--station",
    "sheet": "--sheet",
    "missing_values": "--missing",
    "timestamp.column": "--time-column",
    "timestamp.format": "--date-format",
    "timestamp.timezone": "--timezone",
    "timestamp.marks": "--marks",
}


@dataclass(frozen=True)
class Hints:
    """What the flags say of the data."""

    height_m: float | None = None
    unit: str | None = None
    column: Sequence[str] = ()
    station: Sequence[str] = ()
    sheet: Sequence[str] = ()
    missing: Sequence[str] = ()
    time_column: Sequence[str] = ()
    date_format: str | None = None
    timezone: str | None = None
    marks: str | None = None

    def as_keys(self) -> dict[str, Any]:
        """The keys of wind.series that say the same."""
        timestamp = {
            "column": list(self.time_column),
            "format": self.date_format,
            "timezone": self.timezone,
            "marks": self.marks,
        }
        keys = {
            "height_m": self.height_m,
            "unit": self.unit,
            "station": list(self.station),
            "sheet": list(self.sheet),
            "missing_values": list(self.missing),
            "timestamp": {key: value for key, value in timestamp.items() if value},
        }
        return {key: value for key, value in keys.items() if value}


@dataclass(frozen=True)
class LooseFile:
    path: Path
    texts: list[TextFile]  # several for an archive
    kind: str  # series, tab, wtg, metadata, or one of the small tables
    is_gridded: bool = False  # and so without texts, until a point is chosen


@dataclass
class LooseSeries:
    reading: Reading
    keys: dict[str, Any]  # those of wind.series that it was read with
    warnings: list[Caveat] = field(default_factory=list)


def open_loose(path: Path) -> LooseFile:
    if is_gridded(path):
        return LooseFile(path, [], "series", is_gridded=True)
    texts = decode_all(path, path.name, read_limited(path))
    return LooseFile(path, texts, _kind(path, texts[0]) if len(texts) == 1 else "series")


def flag_keys(path: Path) -> SeriesKeys:
    return SeriesKeys(
        name=lambda key: _FLAGS.get(key, f"wind.series.{key} of site.yaml"),
        error_at=lambda *key: partial(InputError, path, key=_flag_at(key)),
    )


def read_loose_series(
    files: Sequence[LooseFile],
    hints: Hints,
    metadata: Metadata | None,
    *,
    needs_heights: bool,
    site: StatedLocation | None = None,
) -> LooseSeries:
    flags = flag_keys(files[0].path)
    coordinates = (site.latitude or 0, site.longitude or 0) if site else None

    def read(keys: dict[str, Any], needs_heights: bool) -> LooseSeries:
        folder = SiteFolder(Path())  # only to gather warnings
        reading = assemble_with_grids(
            partial(assemble_series, metadata=metadata, keys=flags, needs_heights=needs_heights),
            [file.texts.copy for file in files if not file.is_gridded],
            [file.path for file in files if file.is_gridded],
            _config(keys),
            flags,
            folder,
            coordinates,
        )
        return LooseSeries(reading, keys, folder.warnings)

    keys = hints.as_keys()
    if not hints.column:
        return read(keys, needs_heights)
    channels = [_chosen_speed(name) for name in hints.column]
    with contextlib.suppress(InputError):  # such as a table whose speed only --column can find
        others = (c for c in channel_keys(read(keys, False).reading) if c["quantity"] != "speed")
        channels += [channel for channel in others if channel["column"] not in hints.column]
    return read({**keys, "channels": channels}, needs_heights)


def _kind(path: Path, file: TextFile) -> str:
    for kind, test in (("wtg", is_wasp_wtg), ("metadata", is_iea43), ("tab", is_wasp_tab)):
        if test(file):
            return kind
    small_table_kind = table_kind(file)
    if small_table_kind is None or small_table_kind in ("exclusions", "monthly"):
        return small_table_kind or "series"
    try:  # a short record can look like a small table
        read_loose_series([LooseFile(path, [file], "series")], Hints(), None, needs_heights=False)
    except InputError:
        return small_table_kind
    return "series"


def _chosen_speed(name: str) -> dict[str, Any]:
    if (column := meaning(name)) and column.statistic in ("max", "std"):
        raise UsageError(
            f"--column {name} is a maximum, a gust or a deviation, and not a mean speed. "
            "Name a column of mean speeds."
        )
    return {"column": name, "quantity": "speed"}


def _config(keys: dict[str, Any]) -> SeriesConfig:
    try:
        return SeriesConfig.model_validate({"files": ["data/*"], **keys})
    except ValidationError as failure:
        detail = failure.errors()[0]
        cause = detail["msg"].removeprefix("Value error, ")
        raise UsageError(f"{_flag_at(detail['loc']) or '--column'}: {cause}") from None


def _flag_at(key: Sequence[str | int]) -> str:
    dotted = ".".join(part for part in key if isinstance(part, str))
    return _FLAGS.get(dotted, _FLAGS.get(f"{dotted}.format", ""))
