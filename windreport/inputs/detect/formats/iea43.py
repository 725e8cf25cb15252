"""Sensor metadata in the IEA Wind Task 43 data model for wind resource assessment."""

import json
from dataclasses import dataclass, replace

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import FileLayout, SensorColumn, StatedLocation
from windreport.inputs.detect.formats.iea43_points import (
    Configuration,
    Dated,
    bounded,
    configurations,
    dated,
    items,
    unreadable_dates,
    word,
)
from windreport.inputs.files.limits import MAX_MARKUP_BYTES
from windreport.inputs.files.text import TextFile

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
    configurations: tuple[Configuration, ...]
    changing_offsets_h: tuple[tuple[Dated, float], ...]  # from UTC, where the clock was changed
    unreadable_dates: tuple[str, ...]  # which were taken as open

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
        locations = items(json.loads(file.text), "measurement_location")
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
    points = items(location, "measurement_point")
    entries = [c for index, point in enumerate(points) for c in configurations(point, index)]
    clocks = dated(location, "logger_main_config") + dated(location, "model_config")
    columns = _columns(entries)
    if not any((c.kind, c.statistic) == ("speed", "mean") for c in columns.values()):
        raise input_error("No measurement point names a column of wind speed.")
    models = items(location, "model_config")
    loggers = [*items(location, "logger_main_config"), *models]
    dated_offsets = [
        (clock, offset_h)
        for clock in clocks
        if (offset_h := bounded(clock.entry, "offset_from_utc_hrs", -14, 14)) is not None
    ]
    offsets = {offset_h for _clock, offset_h in dated_offsets}
    is_ambiguous = len({(clock.start, offset_h) for clock, offset_h in dated_offsets}) > len(
        {clock.start for clock, _offset_h in dated_offsets}
    )
    ends = [
        end
        for logger in loggers
        if isinstance(end := logger.get("timestamp_is_end_of_period"), bool)
    ]
    if is_ambiguous or len(set(ends)) > 1:
        raise InputError(
            file.path,
            "The loggers keep time in different ways.",
            "Put the data on one clock, and describe that clock alone.",
        )
    station_type = word(location, "measurement_station_type_id")
    return Metadata(
        file,
        str(location.get("name") or ""),
        StatedLocation.checked(
            bounded(location, "latitude_ddeg", -90, 90),
            bounded(location, "longitude_ddeg", -180, 180),
        ),
        columns,
        min(offsets, default=0 if station_type == "reanalysis" else None),
        next(iter(ends), None),
        modelled=bool(models) or station_type in _MODELLED_STATION_TYPES,
        configurations=tuple(entries),
        changing_offsets_h=tuple(dated_offsets) if len(offsets) > 1 else (),
        unreadable_dates=tuple(unreadable_dates(location)),
    )


def _columns(configurations: list[Configuration]) -> dict[str, SensorColumn]:
    """Each column, as the last configuration to name it describes it."""
    return {
        name: SensorColumn(
            entry.quantity,
            entry.unit,
            statistic,
            entry.height_m,
            entry.boom_deg,
            sensor=str(entry.point),
        )
        for entry in configurations
        for name, statistic in entry.columns
    }
