"""Sensor metadata in the IEA Wind Task 43 data model for wind resource assessment."""

import json
from dataclasses import dataclass, replace
from typing import Any

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import FileLayout, SensorColumn, StatedLocation, Statistic
from windreport.inputs.detect.preamble import number
from windreport.inputs.files.limits import MAX_MARKUP_BYTES
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.units import exact_unit
from windreport.model.series import Quantity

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
_MODELLED_STATION_TYPES = ("reanalysis", "virtual_met_mast")  # among the types of station
_EXPORT_AGAIN = "Check it against the data model's schema."


@dataclass(frozen=True)
class Metadata:
    file: TextFile
    name: str
    place: StatedLocation
    columns: dict[str, SensorColumn]
    utc_offset_h: float | None
    stamps_mark_end: bool | None
    modelled: bool

    def apply(self, layout: FileLayout) -> None:
        """Override the data file's layout, but keep its scales, missing codes and filters."""
        file_columns = list(layout.columns.values())
        layout.describe(self.columns)
        for described in list(layout.columns.values()):
            for column in file_columns:
                if (column.position, column.kind) == (described.position, described.kind):
                    layout.columns[described.name] = replace(
                        described,
                        scale=column.scale,
                        missing=column.missing,
                        unpack=column.unpack,
                        repair=column.repair,
                    )
                    for share in _availability_and_quality(column, file_columns):
                        moved = replace(share, height_m=described.height_m)
                        layout.columns.setdefault(share.name, moved)
        layout.has_metadata = True
        layout.modelled |= self.modelled
        layout.place = self.place or layout.place
        if self.utc_offset_h is not None:
            layout.utc_offset_h = self.utc_offset_h
        if self.stamps_mark_end is not None:
            layout.marks = "end" if self.stamps_mark_end else "start"


def _availability_and_quality(
    column: SensorColumn, columns: list[SensorColumn]
) -> list[SensorColumn]:
    """The availability and the quality of a mean speed."""
    if (column.kind, column.statistic) != ("speed", "mean"):
        return []
    shares = (other for other in columns if other.statistic in ("availability", "quality"))
    return [share for share in shares if share.height_m == column.height_m]


def is_iea43(file: TextFile) -> bool:
    return (
        file.text.lstrip()[:1] == "{" and '"measurement_location"' in file.text[:MAX_MARKUP_BYTES]
    )


def read_iea43(file: TextFile) -> Metadata:
    def input_error(cause: str, line: int | None = None) -> InputError:
        return InputError(file.path, cause, _EXPORT_AGAIN, line=line)

    if not is_iea43(file) or len(file.text) > MAX_MARKUP_BYTES:
        raise input_error("This is not sensor metadata in the IEA Task 43 data model.")
    try:
        locations = _items(json.loads(file.text), "measurement_location")
    except json.JSONDecodeError as error:
        raise input_error(f"This is not valid JSON: {error.msg}.", error.lineno) from None
    except (RecursionError, ValueError):
        raise input_error("The JSON nests too deeply, or holds an endless number.") from None
    if len(locations) != 1:
        raise InputError(
            file.path,
            f"The file describes {len(locations)} measurement locations.",
            "Keep the one that the data comes from.",
        )
    [location] = locations
    columns: dict[str, SensorColumn] = {}
    for index, point in enumerate(_items(location, "measurement_point")):
        columns |= _columns(point, str(index))
    if not any((c.kind, c.statistic) == ("speed", "mean") for c in columns.values()):
        raise input_error("No measurement point names a column of wind speed.")
    models = _items(location, "model_config")
    loggers = [*_items(location, "logger_main_config"), *models]
    offsets = {_number(logger, "offset_from_utc_hrs", -14, 14) for logger in loggers} - {None}
    ends = [
        end
        for logger in loggers
        if isinstance(end := logger.get("timestamp_is_end_of_period"), bool)
    ]
    if len(offsets) > 1 or len(set(ends)) > 1:
        raise InputError(
            file.path,
            "The loggers keep time in different ways.",
            "Put the data on one clock, and describe that clock alone.",
        )
    station_type = _word(location, "measurement_station_type_id")
    return Metadata(
        file,
        str(location.get("name") or ""),
        StatedLocation.checked(
            _number(location, "latitude_ddeg", -90, 90),
            _number(location, "longitude_ddeg", -180, 180),
        ),
        columns,
        next(iter(offsets), 0 if station_type == "reanalysis" else None),
        next(iter(ends), None),
        modelled=bool(models) or station_type in _MODELLED_STATION_TYPES,
    )


def _columns(point: dict[str, Any], sensor: str) -> dict[str, SensorColumn]:
    measures = _word(point, "measurement_type_id")
    is_share = measures in ("availability", "quality")  # a point of its own, beside the speed's
    quantity = "speed" if is_share else _QUANTITIES.get(measures)
    if quantity is None:
        return {}
    # The point has the surveyed height. The logger's is only what was typed into it.
    height_m = _number(point, "height_m", 1 if quantity == "speed" else 0, 500)
    booms = {
        _number(m, "boom_orientation_deg", 0, 360) for m in _items(point, "mounting_arrangement")
    }
    columns = {}
    for config in _items(point, "logger_measurement_config"):
        label = str(config.get("measurement_units_id") or "")
        for entry in _items(config, "column_name"):
            statistic = _STATISTICS.get(measures if is_share else _word(entry, "statistic_type_id"))
            name = entry.get("column_name")
            if statistic and isinstance(name, str) and name and not entry.get("is_ignored"):
                columns[name] = SensorColumn(
                    quantity,
                    exact_unit(label, quantity) or (label if quantity == "speed" else "") or None,
                    statistic,
                    height_m,
                    next(iter(booms))
                    if len(booms) == 1
                    else None,  # a moved boom has no one bearing
                    sensor=sensor,
                )
    return columns


def _items(block: Any, key: str) -> list[dict[str, Any]]:
    items = block.get(key) if isinstance(block, dict) else None
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []


def _number(block: dict[str, Any], key: str, lowest: float, highest: float) -> float | None:
    value = number(str(block.get(key)))
    return value if lowest <= value <= highest else None


def _word(block: dict[str, Any], key: str) -> str:
    return str(block.get(key)).strip().casefold()
