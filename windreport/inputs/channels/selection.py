"""Settles which sensors of all the files become the series' channels, and at what heights."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from windreport.inputs.channels.apply_flags import flag_result_keys
from windreport.inputs.channels.regrouping import join_listed_names, split_by_height
from windreport.inputs.channels.sensors import Sensor, no_speed_problem
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import UNKNOWN_UNIT, SeriesConfig, SeriesKeys
from windreport.inputs.series.one_file import FileRows, warn_unusable
from windreport.language import _
from windreport.language import wording as say


def require_listed_columns(files: list[FileRows], config: SeriesConfig, keys: SeriesKeys) -> None:
    for index, channel in enumerate(config.channels):
        for key in ("column", "std", "max"):
            for name in getattr(channel, key) or ():
                if not any(name in file.values for file in files):
                    table = files[0].layout.table
                    raise keys.error_at("channels", index, key)(
                        f"{table.file.path} has no column '{name}'.", table.describe(name)
                    )


def choose_sensors(
    files: list[FileRows],
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
    *,
    needs_heights: bool,
) -> list[Sensor]:
    join_listed_names(files, config, folder)
    split_by_height(files, config, keys, folder)
    choose = _listed_channels if config.channels else _recognised_channels
    sensors = choose(files, config, keys, folder)
    if needs_heights or (config.height_m and any(s.quantity == "speed" for s in sensors)):
        return _with_heights(sensors, files, config, keys, folder)
    return sensors


def _listed_channels(
    files: list[FileRows], config: SeriesConfig, keys: SeriesKeys, folder: SiteFolder
) -> list[Sensor]:
    """The sensors listed in `channels`. A speed's height, if not set, may come from the file."""
    sensors, unlabelled, overruled = [], [], []
    in_files = (sensor for file in files for sensor in file.sensors)
    for sensor in sorted(_by_name(in_files).values(), key=lambda sensor: sensor.listed_as or 0):
        channel = config.channels[sensor.listed_as or 0]
        height_m, boom_deg = channel.height_m, channel.boom_deg
        if sensor.logged_as and sensor.mean.height_m is not None:  # one height can't be meant
            if height_m not in (None, sensor.mean.height_m):
                overruled.append(sensor.logged_as)
            height_m, boom_deg = sensor.mean.height_m, None if config.metadata else boom_deg
        if height_m is None and (channel.quantity == "speed" or config.metadata):
            height_m = sensor.mean.height_m
        if height_m is None and channel.quantity == "speed":
            height_m = config.height_m
        if boom_deg is None and config.metadata:
            boom_deg = sensor.mean.boom_deg
        sensors.append(
            replace(sensor, mean=replace(sensor.mean, height_m=height_m, boom_deg=boom_deg))
        )
        unlabelled += [sensor] if channel.unit == UNKNOWN_UNIT else []
    _warn_if_unlabelled(unlabelled, keys, folder)
    if overruled:
        folder.warn(
            "height-unused",
            _(
                "The metadata moves {columns} between measurement points, so its heights were "
                "used, and not those that are set.",
                columns=say.listing(dict.fromkeys(overruled), most=6),
            ),
            f"Remove their heights from {keys.name('channels')}.",
        )
    return sensors


def _by_name(sensors: Iterable[Sensor]) -> dict[str, Sensor]:
    """Each sensor once, with all that any file says of it. A moved boom has no one bearing."""
    groups: dict[str, list[Sensor]] = {}
    for sensor in sensors:
        groups.setdefault(sensor.mean.name, []).append(sensor)
    joined = {}
    for name, group in groups.items():
        heights_m = [s.mean.height_m for s in group if s.mean.height_m is not None]
        booms_deg = {
            s.mean.boom_deg for s in group if s.configuration or s.mean.boom_deg is not None
        }
        joined[name] = replace(
            group[0],
            mean=replace(
                group[0].mean,
                height_m=next(iter(heights_m), None),
                boom_deg=booms_deg.pop() if len(booms_deg) == 1 else None,
            ),
            std=next((s.std for s in group if s.std), None),
            gust=next((s.gust for s in group if s.gust), None),
            logged_as=next((s.logged_as for s in group if s.logged_as), None),
        )
    return joined


def _recognised_channels(
    files: list[FileRows], config: SeriesConfig, keys: SeriesKeys, folder: SiteFolder
) -> list[Sensor]:
    """Every sensor that has a value in any file."""
    sensors = _by_name(
        sensor
        for file in files
        for sensor in file.sensors
        if flag_result_keys(sensor.mean.name)[0] in file.values
        or not np.isnan(file.values[sensor.mean.name]).all()
    )
    for name in [name for name, sensor in sensors.items() if not sensor.mean.unit]:
        units = {unit: file for file in files for unit in file.units.get(name, ())}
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


def _with_heights(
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
        raise keys.error_at("channels", unknown[0].listed_as)(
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
