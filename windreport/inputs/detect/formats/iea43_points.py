"""An IEA Task 43 measurement point, cut into periods over which nothing about it changes."""

import datetime
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from windreport.inputs.detect.file_layout import Statistic
from windreport.inputs.detect.preamble import number
from windreport.inputs.tables.units import exact_unit
from windreport.model.record.series import Quantity

JsonObject = dict[str, Any]

EARLIEST, LATEST = datetime.datetime(1800, 1, 1), datetime.datetime(2200, 1, 1)  # open ends

_QUANTITIES: dict[str, Quantity] = {
    "wind_speed": "speed",
    "wind_direction": "direction",
    "air_temperature": "temperature",
    "air_pressure": "pressure",
    "relative_humidity": "humidity",
}
_STATISTICS: dict[str, Statistic] = {
    "avg": "mean",
    "sd": "std",
    "max": "max",
    "gust": "max",
    "availability": "availability",
    "quality": "quality",
}
_MAX_BRIDGED_GAP = datetime.timedelta(hours=1)  # as from a date_to of 17:59 to 18:00


@dataclass(frozen=True, eq=False)
class Dated:
    """An entry of the metadata, and when it holds on the logger's clock."""

    entry: JsonObject
    start: datetime.datetime
    end: datetime.datetime


@dataclass(frozen=True, eq=False)
class Configuration:
    """How one measurement point was logged from `start` to `end`."""

    point: int
    point_name: str
    quantity: Quantity
    height_m: float | None
    start: datetime.datetime
    end: datetime.datetime
    columns: tuple[tuple[str, Statistic], ...]
    unit: str | None
    boom_deg: float | None
    dead_band_deg: float | None
    logger: tuple[float | None, float | None]  # slope and offset
    certificate: tuple[float | None, float | None]

    def names(self, statistic: Statistic) -> list[str]:
        return [name for name, logged in self.columns if logged == statistic]


def configurations(point: JsonObject, index: int) -> list[Configuration]:
    measures = word(point, "measurement_type_id")
    is_share = measures in ("availability", "quality")  # a point of its own, beside the speed's
    quantity = "speed" if is_share else _QUANTITIES.get(measures)
    if quantity is None:
        return []
    mountings, sensors = dated(point, "mounting_arrangement"), dated(point, "sensor")
    booms_deg = {bounded(m.entry, "boom_orientation_deg", 0, 360) for m in mountings}
    changes = {date for item in (*mountings, *sensors) for date in (item.start, item.end)}
    result = []
    for config in dated(point, "logger_measurement_config"):
        label = str(config.entry.get("measurement_units_id") or "")
        inner = sorted(date for date in changes if config.start < date < config.end)
        for start, end in pairwise([config.start, *inner, config.end]):
            mounting, sensor = _in_force(mountings, start), _in_force(sensors, start)
            mounted = mounting.entry if mounting else {}
            result.append(
                Configuration(
                    index,
                    str(point.get("name") or "").strip(),
                    quantity,
                    # The point has the surveyed height. The logger's is what was typed into it.
                    bounded(point, "height_m", 1 if quantity == "speed" else 0, 500),
                    start,
                    end,
                    _columns(config.entry, measures if is_share else None),
                    exact_unit(label, quantity) or (label if quantity == "speed" else "") or None,
                    next(iter(booms_deg))
                    if len(booms_deg) == 1
                    else bounded(mounted, "boom_orientation_deg", 0, 360),
                    bounded(mounted, "vane_dead_band_orientation_deg", 0, 360),
                    _slope_and_offset(config.entry),
                    _slope_and_offset(_certificate(sensor, measures) if sensor else {}),
                )
            )
    return result


def dated(block: JsonObject, key: str) -> list[Dated]:
    entries = items(block, key)
    starts = [_date(entry, "date_from") or EARLIEST for entry in entries]
    result = []
    for entry, start in zip(entries, starts, strict=True):
        end = _date(entry, "date_to") or LATEST
        following = (other for other in starts if end <= other <= end + _MAX_BRIDGED_GAP)
        result.append(Dated(entry, start, min(following, default=end)))
    return result


def unreadable_dates(location: JsonObject) -> list[str]:
    lists = ("logger_measurement_config", "mounting_arrangement", "sensor")
    points = items(location, "measurement_point")
    entries = [entry for point in points for key in lists for entry in items(point, key)]
    return [
        str(entry[key])[:40]
        for entry in (*entries, *items(location, "logger_main_config"))
        for key in ("date_from", "date_to")
        if word(entry, key) not in ("", "null", "none", "nat") and not _date(entry, key)
    ]


def _date(entry: JsonObject, key: str) -> datetime.datetime | None:
    """The schema requires any time zone to be the logger's own, so it adds nothing."""
    text = str(entry.get(key) or "").strip()
    try:
        date = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return None
    date = min(max(date, EARLIEST), LATEST)
    if key == "date_to" and re.fullmatch(r"[\d-]+", text):  # a day alone includes that day
        date += datetime.timedelta(days=1, seconds=-1)
    return date


def _in_force(entries: list[Dated], date: datetime.datetime) -> Dated | None:
    current = (entry for entry in entries if entry.start <= date < entry.end)
    return max(current, key=lambda entry: entry.start, default=None)


def _columns(config: JsonObject, share: str | None) -> tuple[tuple[str, Statistic], ...]:
    return tuple(
        (name, statistic)
        for entry in items(config, "column_name")
        if (statistic := _STATISTICS.get(share or word(entry, "statistic_type_id")))
        and isinstance(name := entry.get("column_name"), str)
        and name
        and not entry.get("is_ignored")
    )


def _certificate(sensor: Dated, measures: str) -> JsonObject:
    """The last calibration before the sensor went up, else the first. A later one is a check."""

    def day(calibration: JsonObject) -> str:
        return str(calibration.get("date_of_calibration") or "")[:10]

    calibrations = [
        calibration
        for calibration in sorted(items(sensor.entry, "calibration"), key=day)
        if word(calibration, "measurement_type_id") in (measures, "none")
        and _slope_and_offset(calibration) != (None, None)
    ]
    earlier = [entry for entry in calibrations if day(entry) <= f"{sensor.start:%Y-%m-%d}"]
    return earlier[-1] if earlier else next(iter(calibrations), {})


def _slope_and_offset(entry: JsonObject) -> tuple[float | None, float | None]:
    return bounded(entry, "slope", 1e-9, 1e9), bounded(entry, "offset", -1e9, 1e9)


def items(block: Any, key: str) -> list[JsonObject]:
    entries = block.get(key) if isinstance(block, dict) else None
    return [e for e in entries if isinstance(e, dict)] if isinstance(entries, list) else []


def bounded(block: JsonObject, key: str, lowest: float, highest: float) -> float | None:
    value = block.get(key)
    if not isinstance(value, float):
        value = number(str(value))
    return value if lowest <= value <= highest else None


def word(block: JsonObject, key: str) -> str:
    return str(block.get(key)).strip().casefold()
