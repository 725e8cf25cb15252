"""Puts directions in degrees from north, where their values show them to be something else.

All files are judged together, since one day's wind may well stay between 0 and 36°.
"""

from typing import Literal

import numpy as np

from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import SeriesKeys
from windreport.inputs.series.one_file import FileRows, warn_unusable
from windreport.language import _
from windreport.methods.arrays import Floats

Scale = Literal["degrees", "signed", "radians", "tens", "unknown"]

_NO_DIRECTION_IN_TENS = (88, 99)  # no data, and variable
_MIN_VALUES_PER_FILE = 1000  # values, enough to judge a file alone
_LONG_RECORD_DAYS = 30  # in which the wind leaves any one quadrant


def convert_directions(
    sensors: list[Sensor],
    files: list[FileRows],
    span_days: float,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> list[Sensor]:
    """Converts the files' values, and leaves out the vanes that turn out to be none."""
    kept = []
    for sensor in sensors:
        if sensor.quantity != "direction" or _convert_vane(sensor, files, span_days, keys, folder):
            kept.append(sensor)
    return kept


def _convert_vane(
    sensor: Sensor, files: list[FileRows], span_days: float, keys: SeriesKeys, folder: SiteFolder
) -> bool:
    name = sensor.mean.name
    vane_files = [file for file in files if name in file.values]
    overall = _detect_scale(
        np.concatenate([file.values[name] for file in vane_files]), sensor, span_days
    )
    if overall == "unknown":
        cure = (
            f"{name} keeps to too narrow a range to be a wind direction in degrees. Convert it, "
            f"or if it is one, list it in {keys.name('channels')} with unit: deg."
        )
        warn_unusable(name, vane_files[0].layout.table.file, cure, folder)
        for file in vane_files:
            file.values[name] = np.full(file.lines.size, np.nan)
            file.unusable.add(name)
        return sensor.listed
    for file in vane_files:
        values = file.values[name]
        scale: Scale = overall
        if scale == "degrees" and len(vane_files) > 1 and values.size >= _MIN_VALUES_PER_FILE:
            scale = _detect_scale(values, sensor, 0)
        if scale in ("degrees", "unknown"):
            continue
        file.values[name] = _in_degrees(values, scale)
        if scale == "radians" and sensor.std and sensor.std.name in file.values:
            file.values[sensor.std.name] = np.degrees(file.values[sensor.std.name])
        folder.warn(
            "direction-converted",
            _conversion_message(scale, name),
            "Check the wind rose against the prevailing wind that you know.",
        )
    return True


def _detect_scale(logged: Floats, sensor: Sensor, span_days: float) -> Scale:
    values = logged[~np.isnan(logged)]
    distinct = np.unique(values)
    if sensor.mean.north_position is not None or distinct.size < 3:
        return "degrees"
    is_stated = sensor.given_unit or sensor.mean.repair or sensor.mean.scale != 1
    if distinct.size > 20 and np.abs(distinct).max() < 6.3 and not sensor.mean.repair:
        is_wide = np.ptp(distinct) > 1.5 and np.abs(distinct).max() > 3
        return "radians" if is_wide else "degrees" if is_stated else "unknown"
    # A few negative whole numbers are codes for a gap.
    negative = distinct[(distinct < 0) & (distinct >= -180)]
    if negative.size > (1 if np.any(negative % 1) else 2 if distinct.max() <= 180 else 5):
        return "signed"
    if is_stated:
        return "degrees"
    is_code = np.isin(distinct, _NO_DIRECTION_IN_TENS)
    steps = distinct[~is_code & (distinct >= 0)]
    is_long = span_days >= _LONG_RECORD_DAYS
    is_small_integers = steps.size >= 8 and steps.max() <= 36 and not np.any(steps % 1)
    is_distinctive = (
        is_small_integers and not sensor.mean.unit and (is_code.any() or np.ptp(steps) > 30)
    )
    if is_distinctive or (is_small_integers and (is_long or values.size > 500)):
        # Up to 32, they may as well be the numbers of compass points.
        return "tens" if steps.max() > 32 or (is_code.any() and steps.max() > 16) else "unknown"
    is_guess = not sensor.listed and not sensor.mean.unit
    is_narrow = distinct.size > 20 and distinct.max() <= 100
    return "unknown" if is_guess and is_long and is_narrow else "degrees"


def _in_degrees(values: Floats, scale: Scale) -> Floats:
    if scale == "radians":
        return np.degrees(values) % 360
    if scale == "signed":
        return np.where((values < 0) & (values >= -180), values + 360, values)
    is_calm = (values == 0) & np.any(values == 36)  # where north is 36
    return np.where(is_calm | np.isin(values, _NO_DIRECTION_IN_TENS), np.nan, 10 * values)


def _conversion_message(scale: Scale, name: str) -> str:
    if scale == "radians":
        return _("{column} never passes 2π, so it was read as radians from north.", column=name)
    if scale == "tens":
        return _("{column} runs up to 36, so it was read as tens of degrees.", column=name)
    return _("{column} holds negative angles, which were read as west of north.", column=name)
