"""Chooses the tables to read among files, archives and sheets, and reads each."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from windreport.errors import InputError, did_you_mean, raise_together
from windreport.inputs.channels.column_roles import drop_false_sensors
from windreport.inputs.channels.sensors import (
    Sensor,
    configured_sensors,
    listed_sensors,
    no_speed_problem,
    peak_speeds,
    recognised_sensors,
)
from windreport.inputs.detect.detect_layout import detect_layout
from windreport.inputs.detect.file_layout import FileLayout
from windreport.inputs.detect.formats.iea43 import Metadata
from windreport.inputs.detect.stations import same_station
from windreport.inputs.files import limits
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.one_file import FileRows, read_series_file
from windreport.inputs.tables.header import plain_name
from windreport.language import _
from windreport.language import wording as say

_MAX_ERRORS = 10  # further files mostly repeat them

_TableSensors = tuple[FileLayout, list[Sensor]]


def read_data_files(
    groups: Iterable[Callable[[], list[TextFile]]],
    config: SeriesConfig,
    metadata: Metadata | None,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> list[FileRows]:
    """Each of `groups` opens one file, or the files of one archive."""
    groups = list(groups)
    files = _read_all(groups, config, metadata, keys, folder)
    rejecting_flags = {
        file.layout.table.header[outcome.flag.position]: None
        for file in files
        for outcome in file.flag_outcomes
        if outcome.bad_rows
    }
    speeds = (f.values[s.mean.name] for f in files for s in f.sensors if s.quantity == "speed")
    if not rejecting_flags or sum(np.count_nonzero(~np.isnan(values)) for values in speeds) > 1:
        return files
    folder.warn(
        "all-flagged",
        _(
            "According to {columns}, the data rejects all of its own wind speeds. They were "
            "nevertheless used, and may be unreliable.",
            columns=say.listing(rejecting_flags, most=6),
        ),
        f"Get another record, or give the values of good records in {keys.name('flags')}.",
        serious=True,
    )
    unflagged = config.model_copy(
        update={"ignore_columns": (*config.ignore_columns, *rejecting_flags)}
    )
    files = _read_all(groups, unflagged, metadata, keys, folder)
    return [replace(file, overruled_flags=tuple(rejecting_flags)) for file in files]


def _read_all(
    groups: Iterable[Callable[[], list[TextFile]]],
    config: SeriesConfig,
    metadata: Metadata | None,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> list[FileRows]:
    files: list[FileRows] = []
    errors: list[InputError] = []
    rows, characters, has_sheets = 0, 0, False
    for open_group in groups:
        try:
            group = open_group()
            has_sheets |= any(file.sheet for file in group)
            for layout, sensors in _detect_tables(group, config, metadata, keys, folder):
                files.append(read_series_file(layout, sensors, config, keys, folder))
                rows += files[-1].lines.size
                characters += len(layout.table.file.text)
        except InputError as error:
            errors.append(error)
        if rows > limits.MAX_ROWS or characters > 2 * limits.MAX_FILE_BYTES:
            raise keys.error_at("files")(
                f"Together the files pass the limit of {limits.MAX_ROWS:,} rows or "
                f"{2 * limits.MAX_FILE_BYTES // limits.MB:,} MB.",
                "Average them to ten minutes, or keep a shorter period.",
            )
        if len(errors) == _MAX_ERRORS:
            break
    raise_together(errors)
    if config.sheet and not has_sheets:
        raise keys.error_at("sheet")("No data file is a workbook.", "Remove this setting.")
    _require_stations(files, config, keys)
    _require_named_columns(files, config, keys)
    return files


def _detect_tables(
    group: list[TextFile],
    config: SeriesConfig,
    metadata: Metadata | None,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> Iterator[_TableSensors]:
    wanted = [
        *config.timestamp.column,
        *(c for channel in config.channels for c in channel.columns),
    ]

    def detect(file: TextFile) -> _TableSensors:
        layout = detect_layout(file, wanted or (list(metadata.columns) if metadata else []))
        if metadata:
            metadata.apply(layout)
        drop_false_sensors(layout, config)
        if config.channels:
            sensors = listed_sensors(layout, config, folder)
        else:
            sensors = recognised_sensors(layout, config)
        return layout, configured_sensors(sensors, layout, metadata) if metadata else sensors

    tables = []
    for file in group:
        sheets = [detect(sheet) for sheet in _named_sheets(file, config, keys)]
        if not config.sheet:
            sheets = [sheet for sheet in sheets if _has_wind(sheet, config)] or sheets[:1]
            if len(sheets) > 1:
                names = ", ".join(str(layout.table.file.sheet) for layout, _sensors in sheets)
                raise InputError(
                    file.path,
                    f"Several sheets hold wind data: {names}.",
                    f"Name one, or all that belong together, with {keys.name('sheet')}.",
                )
        tables += sheets
    if len(group) > 1 and any(_has_wind(table, config) for table in tables):
        skipped = [
            layout.table.file.name
            for layout, sensors in tables
            if not _has_wind((layout, sensors), config)
        ]
        tables = [table for table in tables if _has_wind(table, config)]
        if skipped:
            folder.warn(
                "files-unused",
                _(
                    "These files in an archive hold no wind data, and were not read: {files}.",
                    files=say.listing(skipped[:5]),
                ),
                "If they hold some, unpack the archive and look at them with windreport inspect.",
            )
    for layout, sensors in tables:
        if not sensors and config.channels:
            cure = f"Correct {keys.name('channels.column')}, or leave this file out."
            layout.table.require(config.channels[0].column[0], cure)
        if not sensors and metadata:
            raise layout.table.error(
                f"No column is one that {metadata.file.name} describes.", layout.table.describe()
            )
        if not sensors and not peak_speeds(layout):
            raise layout.table.error(*no_speed_problem(layout, keys))
        yield layout, sensors


def _has_wind(table: _TableSensors, config: SeriesConfig) -> bool:
    return any(sensor.listed or sensor.quantity in ("speed", "direction") for sensor in table[1])


def _named_sheets(file: TextFile, config: SeriesConfig, keys: SeriesKeys) -> list[TextFile]:
    sheets = [file, *file.other_sheets]
    if not config.sheet or not file.sheet:
        return sheets
    by_name = {str(sheet.sheet).strip().casefold(): sheet for sheet in sheets}
    for name in config.sheet:
        if name.casefold() not in by_name:
            names = [str(sheet.sheet) for sheet in sheets]
            raise keys.error_at("sheet")(
                f"{file.name} has no sheet '{name}'.",
                f"{did_you_mean(name, names)}Its sheets are: {', '.join(names)}.",
            )
    return [by_name[name.casefold()] for name in dict.fromkeys(config.sheet)]


def list_stations(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(name[:40] for name in names[:12]) + (", ..." if len(names) > 12 else "")


def _require_named_columns(files: list[FileRows], config: SeriesConfig, keys: SeriesKeys) -> None:
    columns = {plain_name(name) for file in files for name in file.layout.table.header}
    flags = [flag.column for flag in config.flags]
    for key, names in (("flags", flags), ("ignore_columns", config.ignore_columns)):
        for name in names:
            if plain_name(name) not in columns:
                cure = files[0].layout.table.describe(name)
                raise keys.error_at(key)(f"The data has no column '{name}'.", cure)


def _require_stations(files: list[FileRows], config: SeriesConfig, keys: SeriesKeys) -> None:
    stations = {same_station(name): name for file in files for name in file.all_stations}
    for name in config.station:
        if same_station(name) not in stations:
            raise keys.error_at("station")(
                f"The data has no station '{name}'.",
                f"Its stations are: {list_stations(stations.values())}."
                if stations
                else "No column names a station: remove this setting.",
            )
    if not any(file.lines.size or any(o.bad_rows for o in file.flag_outcomes) for file in files):
        raise files[0].layout.table.error(
            "The file holds summaries, but no reports.", "Get a file of hourly reports."
        )
