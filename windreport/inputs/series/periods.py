"""The Sensor, Start and Stop of a table of exclusions or corrections, matched to the record."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windreport.errors import did_you_mean
from windreport.inputs.series.loaded import LoadedSeries
from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.headings import Field
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.time.timestamps import AmbiguousDates, Stamps, parse_stamps
from windreport.language import N_, _
from windreport.methods.arrays import Mask

# Ours, and those of Windographer's log of flagged periods, whose end is not included either.
_LIMIT = r"(?:(?:date|time|fecha) (?:de )?)?(?:{})(?: ?(?:date|time))*"
PERIOD_COLUMNS = (
    Field(
        "Sensor",
        N_("Sensor"),
        ("data column",),
        (r"(?:sensors?|channel|column|capteur|voie|colonne|canal|kanal|sensore)(?: name)?",),
    ),
    Field(
        "Start",
        N_("Start of the period"),
        ("start time",),
        (_LIMIT.format("start|from|begin|debut|du|von|beginn|inicio|desde|inizio"),),
    ),
    Field(
        "Stop",
        N_("End of the period"),
        ("end time",),
        (_LIMIT.format("stop|end|to|until|fin|au|bis|ende|hasta|fim|fine"),),
    ),
    Field(
        "Reason",
        N_("Reason"),
        ("flag name",),
        ("cause|motif|raison|grund|motivo|causa", "comment\\w*|notes?|remar\\w+|description"),
        one_will_do=True,
    ),
)
_TIME_CURE = "Write times as 2024-03-31 14:50."


@dataclass(frozen=True, eq=False)
class SensorPeriod:
    """One row of the table."""

    line: int
    sensor: str
    start: datetime.datetime | None
    stop: datetime.datetime | None
    reason: str
    in_period: Mask
    channels: dict[str, Mask] | None  # the records of each; None if Sensor names no column


def read_periods(
    table: SmallTable, loaded: LoadedSeries, time_format: str | None
) -> Iterator[SensorPeriod]:
    cells = table.cells[list(table.positions.values())].set_axis(list(table.positions), axis=1)
    if cells.empty:
        return
    # Start and Stop by turns, so that both help to settle the order of day and month.
    texts = list(cells.reindex(columns=["Start", "Stop"], fill_value="").to_numpy().ravel())
    lines = np.repeat(cells.index, 2)
    stamps = _read_times(table, texts, list(lines), time_format)

    for row, (line, entry) in enumerate(zip(cells.index, cells.to_dict("records"), strict=True)):
        if not entry["Sensor"]:
            raise table.error("Sensor is empty.", "Name a column, a prefix or All.", line)
        start, stop = 2 * row, 2 * row + 1
        if stamps.clock[stop] <= stamps.clock[start]:
            raise table.error(
                "Stop is not after Start.",
                "Stop is the first time that counts again: make it later.",
                line,
            )
        records = np.ones(loaded.written_clock.size, dtype=bool)
        if texts[start]:
            records &= ~_records_before(loaded, stamps, start, table, line)
        if texts[stop]:
            records &= _records_before(loaded, stamps, stop, table, line)
        yield SensorPeriod(
            line,
            entry["Sensor"],
            _moment(stamps, start),
            _moment(stamps, stop),
            entry.get("Reason") or _("No reason given"),
            records,
            _matching_channels(entry["Sensor"], loaded, records),
        )


def unknown_sensor_cure(sensor: str, loaded: LoadedSeries) -> str:
    return f"{did_you_mean(sensor, sorted(_known_names(loaded)))}Name a column, a prefix or All."


def _moment(stamps: Stamps, index: int) -> datetime.datetime | None:
    clock, offset = stamps.clock[index], stamps.offset[index]
    if pd.isna(clock):
        return None
    zone = None if pd.isna(offset) else datetime.timezone(offset.to_pytimedelta())
    return clock.to_pydatetime().replace(tzinfo=zone)


def _read_times(
    table: SmallTable, texts: list[str], lines: list[int], time_format: str | None
) -> Stamps:
    given = np.array([bool(text) for text in texts])
    if time_format:
        stamps = parse_stamps(texts, time_format)
        if not (given & stamps.clock.isna()).any():
            return stamps
    try:
        stamps = parse_stamps(texts)
    except AmbiguousDates as ambiguity:
        index = ambiguity.position
        raise table.error(
            f"'{texts[index]}' could be {ambiguity}.", _TIME_CURE, lines[index]
        ) from None
    for index in np.flatnonzero(given & stamps.clock.isna()).tolist():
        raise table.error(f"'{texts[index]}' is not a date and time.", _TIME_CURE, lines[index])
    return stamps


def _records_before(
    loaded: LoadedSeries, stamps: Stamps, index: int, table: SmallTable, line: int
) -> Mask:
    """The records stamped before the Start or Stop at `index`."""
    if pd.isna(stamps.offset[index]):
        return np.asarray(loaded.written_clock < stamps.clock[index])
    if loaded.written_time.tz is None:
        raise table.error(
            "This time has a UTC offset, but the data's time zone is unknown.",
            "Remove the offset, or set wind.series.timestamp.timezone.",
            line,
        )
    limit = (stamps.clock[index] - stamps.offset[index]).tz_localize("UTC")
    return np.asarray(loaded.written_time < limit)


def _known_names(loaded: LoadedSeries) -> set[str]:
    used = {channel.column for channel in loaded.series.channels}
    return used | loaded.file_columns | {other.column for other in loaded.other_names}


def _matching_channels(sensor: str, loaded: LoadedSeries, records: Mask) -> dict[str, Mask] | None:
    """The channels that a Sensor cell names. An exact match beats a prefix: WS1 is not WS10."""
    used = [channel.column for channel in loaded.series.channels]
    known, name = _known_names(loaded), plain_name(sensor)
    if name == "all":
        return dict.fromkeys(used, records)
    exact = {sensor} & known or {column for column in known if plain_name(column) == name}
    matches = exact or {column for column in known if plain_name(column).startswith(name)}
    if not matches:
        return None
    if exact & set(used):
        return {column: records for column in used if column in exact}
    plain_matches = set(map(plain_name, matches))
    channels = {column: records for column in used if plain_name(column) in plain_matches}
    for other in loaded.other_names:
        if plain_name(other.column) in plain_matches:
            channels[other.channel] = channels.get(other.channel, False) | (records & other.records)
    return channels
