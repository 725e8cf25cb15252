"""The consultant's list of periods to leave out: Sensor, Start, Stop, Reason."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from windreport.errors import did_you_mean
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.series.assemble import LoadedSeries
from windreport.inputs.tables.column_account import account_for, warn_of_encoding
from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.headings import Field, Heading
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.inputs.time.timestamps import AmbiguousDates, Stamps, parse_stamps
from windreport.language import N_, _
from windreport.methods.arrays import Mask
from windreport.model.series import Exclusion

# Ours, and those of Windographer's log of flagged periods, whose end is not included either.
_LIMIT = r"(?:(?:date|time|fecha) (?:de )?)?(?:{})(?: ?(?:date|time))*"
EXCLUSION_COLUMNS = (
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
_CORRECTION = re.compile(r"scale|slope|offset|factor|shift|zone|action")
_HEADER_CURE = "The header must be Sensor,Start,Stop,Reason."
_TIME_CURE = "Write times as 2024-03-31 14:50."


def has_periods(table: SmallTable) -> bool:
    return table.has("Sensor", "Start", "Stop")


def open_exclusions(file: TextFile, folder: SiteFolder) -> SmallTable:
    table = open_table(file, EXCLUSION_COLUMNS, has_periods)
    for key in ("Sensor", "Start", "Stop"):
        table.require(key, _HEADER_CURE)
    account_for(
        table, folder, _column_concern, "Every period in the file is left out of the record."
    )
    warn_of_encoding(table, "Reason", folder)
    return table


def _column_concern(heading: Heading, cells: Sequence[str]) -> bool | None:
    return True if _CORRECTION.search(heading.words) else None


def read_exclusions(
    file: TextFile, loaded: LoadedSeries, time_format: str | None, folder: SiteFolder
) -> tuple[Exclusion, ...]:
    table = open_exclusions(file, folder)
    cells = table.cells[list(table.positions.values())].set_axis(list(table.positions), axis=1)
    if cells.empty:
        return ()
    # Start and Stop by turns, so that both help to settle the order of day and month.
    texts = list(cells[["Start", "Stop"]].to_numpy().ravel())
    lines = np.repeat(cells.index, 2)
    stamps = _read_times(table, texts, list(lines), time_format)

    exclusions = []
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
        columns = _matching_columns(entry["Sensor"], loaded, file, line, folder)
        exclusions.append(Exclusion(columns, records, entry.get("Reason") or _("No reason given")))
    if not any(exclusion.records.any() for exclusion in exclusions):
        folder.warn(
            "exclusions-unused",
            _(
                "No period in {file} falls within the record, so it excluded nothing.",
                file=file.name,
            ),
            "Check its dates.",
        )
    return tuple(exclusions)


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


def _matching_columns(
    sensor: str, loaded: LoadedSeries, file: TextFile, line: int, folder: SiteFolder
) -> frozenset[str]:
    """The columns that a Sensor cell names. An exact match beats a prefix: WS1 is not WS10."""
    used = {channel.column for channel in loaded.series.channels}
    known = used | loaded.file_columns
    name = plain_name(sensor)
    if name == "all":
        return frozenset(used)
    exact = {sensor} & known or {column for column in known if plain_name(column) == name}
    matches = exact or {column for column in known if plain_name(column).startswith(name)}
    if not matches:
        folder.warn(
            "unknown-sensor",
            _(
                "Line {line} of {file} excludes '{sensor}', which is no column of the data, so it "
                "removed nothing.",
                line=line,
                file=file.name,
                sensor=sensor,
            ),
            f"{did_you_mean(sensor, sorted(known))}Name a column, a prefix or All.",
            serious=True,
        )
    if exact & used:
        return frozenset(exact & used)
    plain_matches = set(map(plain_name, matches))
    return frozenset(column for column in used if plain_name(column) in plain_matches)
