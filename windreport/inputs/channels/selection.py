"""Settles which sensors of all the files become the series' channels, and at what heights."""

from dataclasses import replace

import numpy as np

from windreport.inputs.channels.apply_flags import flag_result_keys
from windreport.inputs.channels.sensors import Sensor, no_speed_problem
from windreport.inputs.detect.file_layout import SensorColumn
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import UNKNOWN_UNIT, SeriesConfig, SeriesKeys
from windreport.inputs.series.one_file import FileRows, warn_unusable
from windreport.language import _
from windreport.language import wording as say


def listed_channels(
    files: list[FileRows], config: SeriesConfig, keys: SeriesKeys, folder: SiteFolder
) -> list[Sensor]:
    """The sensors listed in `channels`. A speed's height, if not set, may come from the file."""
    sensors = []
    for index, channel in enumerate(config.channels):
        for key in ("column", "std", "max"):
            name = getattr(channel, key)
            if name and not any(name in file.values for file in files):
                table = files[0].layout.table
                raise keys.error_at("channels", index, key)(
                    f"{table.file.path} has no column '{name}'.", table.describe(name)
                )
        _warn_if_absent(channel.column, files, folder)
        sensor = next(s for file in files for s in file.sensors if s.mean.name == channel.column)
        height_m, boom_deg = channel.height_m, channel.boom_deg
        if height_m is None and (channel.quantity == "speed" or config.metadata):
            height_m = sensor.mean.height_m
        if height_m is None and channel.quantity == "speed":
            height_m = config.height_m
        if boom_deg is None and config.metadata:
            boom_deg = sensor.mean.boom_deg
        std, gust = (
            name and SensorColumn(channel.quantity, name=name)
            for name in (channel.std, channel.max)
        )
        mean = replace(sensor.mean, height_m=height_m, boom_deg=boom_deg)
        sensors.append(replace(sensor, mean=mean, std=std or None, gust=gust or None))
    pairs = zip(sensors, config.channels, strict=True)
    _warn_if_unlabelled([s for s, channel in pairs if channel.unit == UNKNOWN_UNIT], keys, folder)
    return sensors


def recognised_channels(
    files: list[FileRows], config: SeriesConfig, keys: SeriesKeys, folder: SiteFolder
) -> list[Sensor]:
    """Every sensor that has a value in any file."""
    sensors: dict[str, Sensor] = {}
    for file in files:
        for sensor in file.sensors:
            name = sensor.mean.name
            if np.isnan(file.values[name]).all() and flag_result_keys(name)[0] not in file.values:
                continue
            first = sensors.setdefault(sensor.mean.name, sensor)
            heights = first.mean.height_m, sensor.mean.height_m
            if sensor.quantity == "speed" and None not in heights and len(set(heights)) > 1:
                raise file.layout.table.error(
                    f"{sensor.mean.name} is at {heights[1]:g} m here, but at {heights[0]:g} m in "
                    "an earlier file.",
                    f"Leave out the files of one height, or settle it in {keys.name('channels')}.",
                )
    for name in [name for name, sensor in sensors.items() if not sensor.mean.unit]:
        units = {file.units[name]: file for file in files if name in file.units}
        if len(units) > 1 and sensors[name].quantity != "speed":
            del sensors[name]
            for file in files:
                file.unusable.add(name)
            warn_unusable(
                name,
                list(units.values())[-1].layout.table.file,
                f"It has no unit, and looks like {' or '.join(units)} by turns. List it as a "
                "channel, with its unit.",
                folder,
            )
    speeds = [sensor for sensor in sensors.values() if sensor.quantity == "speed"]
    for sensor in speeds:
        _warn_if_absent(sensor.mean.name, files, folder)
    _warn_if_unlabelled(speeds, keys, folder)
    return list(sensors.values())


def _warn_if_unlabelled(speeds: list[Sensor], keys: SeriesKeys, folder: SiteFolder) -> None:
    if unlabelled := [s.mean.name for s in speeds if not s.mean.unit and not s.given_unit]:
        folder.warn(
            "unit-assumed",
            _(
                "The data gives no unit for {columns}, so m/s was assumed.",
                columns=say.listing(unlabelled),
            ),
            f"Confirm it, or correct it, with {keys.name('unit')}: m/s, km/h, knots or mph.",
            serious=True,
        )


def with_heights(
    sensors: list[Sensor],
    files: list[FileRows],
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> list[Sensor]:
    """The sensors, less the speeds of unknown height. Raises if no speed is left."""
    speeds = [sensor for sensor in sensors if sensor.quantity == "speed"]
    layout = files[0].layout
    if not speeds:
        if any(sensor.quantity == "speed" for file in files for sensor in file.sensors):
            raise layout.table.error("Every wind speed is missing.", "Get another record.")
        raise layout.table.error(*no_speed_problem(layout, keys))
    unknown = [sensor for sensor in speeds if sensor.mean.height_m is None]
    if unknown and config.channels:
        raise keys.error_at("channels", sensors.index(unknown[0]))(
            "An anemometer needs its height.",
            f"Set height_m to 1 or more, with {keys.name('channels.height_m')}.",
        )
    if len(unknown) == len(speeds):
        if config.height_m is None:
            raise layout.table.error(
                f"The file doesn't give the height of {unknown[0].mean.name}.",
                f"Give it with {keys.name('height_m')}. Weather stations mostly measure at 10 m.",
            )
        # One height can't be meant for several sensors that the file tells apart.
        first = unknown.pop(0)
        placed = replace(first, mean=replace(first.mean, height_m=config.height_m))
        sensors = [placed if sensor is first else sensor for sensor in sensors]
    elif config.height_m is not None and all(s.mean.height_m != config.height_m for s in speeds):
        folder.warn(
            "height-unused",
            _(
                "The data gives its own heights, so the height of {height} that is set was "
                "not used.",
                height=say.height(config.height_m),
            ),
            f"Remove {keys.name('height_m')}, or overrule the data in {keys.name('channels')}.",
        )
    if unknown:
        folder.warn(
            "columns-unused",
            _(
                "These wind speeds were left out, since their height is unknown: {columns}.",
                columns=say.listing(sensor.mean.name for sensor in unknown),
            ),
            f"To use them, list every sensor with its height in {keys.name('channels')}.",
        )
    return [sensor for sensor in sensors if not any(sensor is other for other in unknown)]


def _warn_if_absent(name: str, files: list[FileRows], folder: SiteFolder) -> None:
    if lacking := [file.layout.table.file.name for file in files if name not in file.values]:
        folder.warn(
            "column-absent",
            _(
                "Column {column} is absent from {count} of the {total} data files, starting "
                "with {file}.",
                column=name,
                count=say.whole(len(lacking)),
                total=say.whole(len(files)),
                file=lacking[0],
            ),
            "If it has another name there, rename it.",
        )
