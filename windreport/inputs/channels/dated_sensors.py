"""Reads each column as the metadata's configuration for its date says: point, unit and height."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from windreport.inputs.channels.apply_flags import flag_result_keys
from windreport.inputs.channels.regrouping import (
    Part,
    configuration_key,
    regroup,
    renamed,
    value_keys,
)
from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.channels.values import UnusableSensor, has_readings
from windreport.inputs.detect.file_layout import SensorColumn, Statistic
from windreport.inputs.detect.formats.iea43 import Metadata
from windreport.inputs.detect.formats.iea43_points import LATEST, Configuration, Dated
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.one_file import FileRows, converted, refuse_or_warn
from windreport.inputs.time.time_columns import Clock
from windreport.inputs.time.timestamps import Stamps
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Ints, Mask

_STATISTICS: tuple[Statistic, ...] = ("mean", "std", "max")
_MAX_NAMES = 6

# A file's sensor, its configuration, and the rows for which that holds.
_Period = tuple[Sensor, Configuration, Mask]


def in_force(entries: Sequence[Configuration | Dated], clock: Clock, *, marks_end: bool) -> Ints:
    """For each stamp, the index of the entry that holds, or -1. The last to start wins."""
    indices = np.full(clock.size, -1)
    for index, entry in sorted(enumerate(entries), key=lambda pair: pair[1].start):
        start, end = np.datetime64(entry.start), np.datetime64(entry.end)
        # A stamp at the very start closes a record of the entry before, if there is one.
        is_first = (clock == start) & ((indices < 0) | (not marks_end))
        indices[is_first | ((clock > start) & (clock <= end))] = index
    return indices


def apply_configurations(
    files: list[FileRows],
    clocks: list[Clock],
    metadata: Metadata,
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> None:
    """Convert the files' logged values, and gather them by measurement point."""
    periods = [_periods(file, clock, config) for file, clock in zip(files, clocks, strict=True)]
    speeds = [rows for entry in periods for s, _c, rows in entry if s.quantity == "speed"]
    if speeds and sum(rows.sum() for rows in speeds) < 2:
        _warn_of_other_dates(metadata, folder)
        periods = [_periods(file, None, config) for file in files]
    _warn_of_unreadable_dates(metadata, folder)
    _warn_of_undescribed(files, periods, metadata, folder)
    by_name = {(s.mean.name, c): (s, c) for p in periods for s, c, rows in p if rows.any()}
    active = list(by_name.values())
    _warn_of_shared_columns(active, metadata, folder)
    names = _point_names(active, {name for file in files for name in file.layout.table.header})
    in_use = {sensor.mean.name for sensor, _configuration in active}
    in_effect = {configuration for _sensor, configuration in active}
    for file, file_periods in zip(files, periods, strict=True):
        parts = []
        for sensor, configuration, rows in file_periods:
            if configuration in in_effect:
                new = renamed(sensor, *names[configuration.point])
                if new.mean.name != sensor.mean.name or _is_shared(sensor, active):
                    new = replace(new, logged_as=sensor.mean.name)
            elif sensor.mean.name in in_use:
                continue
            else:
                new = sensor
                file.empty.add(sensor.mean.name)
            number = metadata.configurations.index(configuration)
            if part := _part(file, sensor, new, rows, number, keys, folder):
                parts.append(part)
        regroup(file, [sensor for sensor, _configuration, _rows in file_periods], parts)


def _periods(file: FileRows, clock: Clock | None, config: SeriesConfig) -> list[_Period]:
    """With no clock, a column's last configuration holds throughout."""
    marks_end = (config.timestamp.marks or file.layout.marks) == "end"
    by_column: dict[str, list[tuple[Sensor, Configuration]]] = {}
    for sensor in file.sensors:
        if sensor.configuration:
            by_column.setdefault(sensor.mean.name, []).append((sensor, sensor.configuration))
    periods = []
    for name, pairs in by_column.items():
        entries = [configuration for _sensor, configuration in pairs]
        indices = (
            np.full(file.lines.size, len(pairs) - 1)
            if clock is None
            else in_force(entries, clock, marks_end=marks_end)
        )
        has_value = ~np.isnan(file.values[name])
        has_value |= ~np.isnan(file.values.get(flag_result_keys(name)[0], np.nan))  # or had one
        periods += [(*pair, has_value & (indices == index)) for index, pair in enumerate(pairs)]
    return periods


def _part(
    file: FileRows,
    sensor: Sensor,
    new: Sensor,
    rows: Mask,
    number: int,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> Part | None:
    name = sensor.mean.name
    values = {
        key: np.where(rows, file.values[key], np.nan)
        for key in value_keys(sensor)
        if key and key in file.values
    }
    if not has_readings(sensor, values[name]):
        return None
    try:
        standard, unit = converted(sensor, values, file.sensors, keys, folder)
    except UnusableSensor as error:
        refuse_or_warn(sensor, error, file.layout.table, file.lines, folder)
        file.unusable.add(name)
        return None
    values |= {**standard, configuration_key(name): np.where(rows, number, np.nan)}
    return Part(sensor, new, values, unit)


def _is_shared(sensor: Sensor, active: list[tuple[Sensor, Configuration]]) -> bool:
    return len({c.point for other, c in active if other.mean.name == sensor.mean.name}) > 1


def _point_names(
    active: list[tuple[Sensor, Configuration]], file_columns: set[str]
) -> dict[int, tuple[str, str, str]]:
    """The names of each point's mean, deviation and gust.

    A point with a column to itself keeps that column's name, and any other takes its own.
    """
    points_of: dict[str, set[int]] = {}
    columns_of: dict[tuple[int, Statistic], set[str]] = {}
    for sensor, configuration in active:
        columns: tuple[SensorColumn | None, ...] = sensor.mean, sensor.std, sensor.gust
        for statistic, column in zip(_STATISTICS, columns, strict=True):
            if column:
                points_of.setdefault(column.name, set()).add(configuration.point)
                columns_of.setdefault((configuration.point, statistic), set()).add(column.name)
    own = {
        key: min(columns)
        for key, columns in columns_of.items()
        if len(columns) == 1 and len(points_of[min(columns)]) == 1
    }
    taken = {*own.values(), *(file_columns - set(points_of))}
    names = {}
    for point, configuration in sorted({c.point: c for _sensor, c in active}.items()):
        name = own.get((point, "mean"))
        if name is None:
            name = configuration.point_name or min(columns_of[point, "mean"])
            name = f"{name} #{point + 1}" if name in taken else name
            taken.add(name)
        std, gust = (own.get((point, key), f"{name} ({key})") for key in _STATISTICS[1:])
        names[point] = name, std, gust
    return names


def dated_offsets(stamps: Stamps, metadata: Metadata) -> Stamps:
    """Give each stamp the offset from UTC that its logger had then, if that ever changed."""
    if not metadata.changing_offsets_h:
        return stamps
    ordered = sorted(metadata.changing_offsets_h, key=lambda pair: pair[0].start)
    loggers = [replace(logger, end=LATEST) for logger, _offset_h in ordered]
    indices = in_force(loggers, stamps.clock.to_numpy(), marks_end=bool(metadata.stamps_mark_end))
    offsets_h = np.array([offset_h for _logger, offset_h in ordered])[np.maximum(indices, 0)]
    stated = pd.to_timedelta(3600 * offsets_h, unit="s").as_unit("us")
    return Stamps(stamps.clock, stamps.offset.where(stamps.offset.notna(), stated))


def _warn_of_unreadable_dates(metadata: Metadata, folder: SiteFolder) -> None:
    if metadata.unreadable_dates:
        folder.warn(
            "metadata-dates",
            _(
                "Some dates in {file} could not be read, such as '{text}', and were taken as open.",
                file=metadata.file.name,
                text=metadata.unreadable_dates[0],
            ),
            "Write them as 2024-03-31T14:50:00.",
            serious=True,
        )


def _warn_of_other_dates(metadata: Metadata, folder: SiteFolder) -> None:
    folder.warn(
        "metadata-dates",
        _(
            "The dates in {file} cover none of the wind speeds, so each column’s last "
            "configuration was applied to the whole record.",
            file=metadata.file.name,
        ),
        "Check that it describes this campaign, and correct its date_from and date_to.",
        serious=True,
    )


def _warn_of_undescribed(
    files: list[FileRows], periods: list[list[_Period]], metadata: Metadata, folder: SiteFolder
) -> None:
    counts: dict[str, int] = {}
    for file, file_periods in zip(files, periods, strict=True):
        undescribed: dict[str, Mask] = {}
        for sensor, _configuration, rows in file_periods:
            name = sensor.mean.name
            undescribed[name] = undescribed.get(name, ~np.isnan(file.values[name])) & ~rows
        for name, rows in undescribed.items():
            counts[name] = counts.get(name, 0) + int(rows.sum())
    if names := [name for name, count in counts.items() if count]:
        folder.warn(
            "metadata-dates",
            _(
                "Some values of {columns} lie outside the dates of every configuration in {file}, "
                "and were left out ({count}).",
                columns=say.listing(names, most=_MAX_NAMES),
                file=metadata.file.name,
                count=say.whole(sum(counts.values())),
            ),
            "If the sensors were in place then, correct date_from and date_to there.",
        )


def _warn_of_shared_columns(
    active: list[tuple[Sensor, Configuration]], metadata: Metadata, folder: SiteFolder
) -> None:
    in_use = {(sensor.mean.name, configuration) for sensor, configuration in active}
    names = {
        name
        for name, configuration in in_use
        for other in metadata.configurations
        if other.point != configuration.point
        and name in other.names("mean")
        and min(other.end, configuration.end) - max(other.start, configuration.start)
        > datetime.timedelta(days=1)
    }
    if names:
        folder.warn(
            "metadata-overlap",
            _(
                "{file} gives {columns} to two measurement points at once. The configuration "
                "that starts later was applied.",
                file=metadata.file.name,
                columns=say.listing(sorted(names), most=_MAX_NAMES),
            ),
            "Make the earlier one's date_to the later one's date_from.",
        )
