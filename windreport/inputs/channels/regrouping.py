"""Turns columns into sensors where the two differ: several names for one, or one for several."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from windreport.inputs.channels.apply_flags import flag_result_keys
from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.loaded import OtherName
from windreport.inputs.series.one_file import FileRows
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats


@dataclass(frozen=True, eq=False)
class Part:
    """What a column of one file gives to a sensor."""

    old: Sensor
    new: Sensor
    values: dict[str, Floats]  # under the old sensor's keys
    unit: str


def configuration_key(name: str) -> str:
    """Beside a sensor's values: the number of the metadata's configuration for each."""
    return f"{name}\nconfiguration"


def source_key(name: str, column: str) -> str:
    """Beside a sensor's values: 1 where this column gave them."""
    return f"{name}\nfrom {column}"


def value_keys(sensor: Sensor) -> list[str | None]:
    name = sensor.mean.name
    spreads = (column.name if column else None for column in (sensor.std, sensor.gust))
    return [name, *spreads, *flag_result_keys(name), configuration_key(name)]


def renamed(sensor: Sensor, name: str, std_name: str, gust_name: str) -> Sensor:
    return replace(
        sensor,
        mean=replace(sensor.mean, name=name),
        std=sensor.std and replace(sensor.std, name=std_name),
        gust=sensor.gust and replace(sensor.gust, name=gust_name),
    )


def regroup(file: FileRows, old: Sequence[Sensor], parts: Sequence[Part]) -> None:
    """Put the parts in place of the old sensors. Of two parts with a value, the first stays."""
    kept = [sensor for sensor in file.sensors if not any(sensor is other for other in old)]
    kept_keys = {key for sensor in kept for key in value_keys(sensor)}
    for key in {key for sensor in old for key in value_keys(sensor) if key} - kept_keys:
        file.values.pop(key, None)
        file.units.pop(key, None)
    for part in parts:
        name, logged = part.new.mean.name, part.values[part.old.mean.name]
        arrays = {
            new_key: part.values[old_key]
            for old_key, new_key in zip(value_keys(part.old), value_keys(part.new), strict=True)
            if old_key and new_key and old_key in part.values
        }
        if part.new.logged_as:
            arrays[source_key(name, part.new.logged_as)] = np.where(np.isnan(logged), np.nan, 1)
        for key, values in arrays.items():
            earlier = file.values.setdefault(key, values)
            if earlier is not values:
                file.values[key] = np.where(np.isnan(earlier), values, earlier)
        file.units[name] = tuple(dict.fromkeys((*file.units.get(name, ()), part.unit)))
    file.sensors[:] = [
        new
        for sensor in file.sensors
        for new in (
            [sensor]
            if any(sensor is other for other in kept)
            else [part.new for part in parts if part.old is sensor]
        )
    ]


def other_names(
    sensors: list[Sensor], files: list[FileRows], merged: dict[str, Floats], config: SeriesConfig
) -> tuple[OtherName, ...]:
    """A listed name stands for its whole sensor, and any other for the values that it gave."""
    columns = sorted({s.logged_as for file in files for s in file.sensors if s.logged_as})
    names = []
    for sensor in sensors:
        name = sensor.mean.name
        if sensor.listed_as is not None and not sensor.logged_as:
            everywhere = np.ones(merged[name].size, dtype=bool)
            listed = config.channels[sensor.listed_as].column
            names += [OtherName(column, name, everywhere) for column in listed[1:]]
        names += [
            OtherName(column, name, merged[source_key(name, column)] == 1)
            for column in columns
            if source_key(name, column) in merged
        ]
    return tuple(names)


def _whole(file: FileRows, old: Sensor, new: Sensor) -> Part:
    return Part(old, new, dict(file.values), file.units[old.mean.name][0])


def join_listed_names(files: list[FileRows], config: SeriesConfig, folder: SiteFolder) -> None:
    """Put a listed channel's values under the first of its names."""
    for index, channel in enumerate(config.channels):
        names = channel.column, channel.std or ("",), channel.max or ("",)
        if max(map(len, names)) == 1:
            continue
        for file in files:
            old = [s for s in file.sensors if s.listed_as == index and not s.logged_as]
            _warn_if_concurrent(old, file, folder)
            first_names = [entry[0] for entry in names]
            regroup(file, old, [_whole(file, s, renamed(s, *first_names)) for s in old])


def _warn_if_concurrent(sensors: list[Sensor], file: FileRows, folder: SiteFolder) -> None:
    columns = {sensor.mean.name: file.values[sensor.mean.name] for sensor in sensors}
    if len(columns) < 2:
        return
    values = np.array(list(columns.values()))
    if differing := np.sum(np.fmax.reduce(values) - np.fmin.reduce(values) > 0.051):
        folder.warn(
            "column-names-overlap",
            _(
                "{columns} are listed as one sensor, but differ in some rows of {file} ({count}). "
                "The first name’s value was kept.",
                columns=say.listing(columns),
                file=file.layout.table.file.name,
                count=say.whole(differing),
            ),
            "If they are different sensors, give each its own channel.",
        )


def split_by_height(
    files: list[FileRows], config: SeriesConfig, keys: SeriesKeys, folder: SiteFolder
) -> None:
    """A name that the files put at several heights becomes one sensor for each."""

    def has_file_height(sensor: Sensor) -> bool:
        is_overruled = sensor.listed_as is not None and (
            sensor.quantity != "speed" or config.channels[sensor.listed_as].height_m is not None
        )
        return sensor.mean.height_m is not None and not is_overruled

    heights_m: dict[str, set[float]] = {}
    for file in files:
        for sensor in filter(has_file_height, file.sensors):
            if not np.isnan(file.values[sensor.mean.name]).all():
                heights_m.setdefault(sensor.mean.name, set()).add(sensor.mean.height_m or 0)
    shared = {name: heights for name, heights in heights_m.items() if len(heights) > 1}
    if not shared:
        return
    for file in files:
        old = [s for s in file.sensors if s.mean.name in shared and has_file_height(s)]
        regroup(file, old, [_whole(file, sensor, _named_by_height(sensor)) for sensor in old])
    folder.warn(
        "column-at-several-heights",
        _(
            "The files put {columns} at different heights ({heights}). Each height was read as a "
            "sensor of its own.",
            columns=say.listing(sorted(shared), most=6),
            heights=say.listing(map(say.height, sorted(set().union(*shared.values())))),
        ),
        f"If a file's height is wrong, give the true one in {keys.name('channels')}.",
    )


def _named_by_height(sensor: Sensor) -> Sensor:
    names = (
        f"{column.name if column else ''} ({sensor.mean.height_m:g} m)"
        for column in (sensor.mean, sensor.std, sensor.gust)
    )
    return replace(renamed(sensor, *names), logged_as=sensor.mean.name)
