"""One data file becomes rows of time text and numbers in standard units."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windreport.inputs.config import ChannelConfig, SeriesConfig
from windreport.inputs.folder import SiteFolder
from windreport.inputs.numbers import parse_numbers
from windreport.inputs.table import Table, plain_name
from windreport.inputs.text import TextFile
from windreport.inputs.units import UNITS, exact_unit, to_standard, unit_named_in
from windreport.methods.arrays import Floats
from windreport.methods.screening import impossible
from windreport.model.site import STANDARD_UNITS

_WHOLE_STAMP = re.compile(r"time ?stamp|date.{0,5}(time|heure)|time.{0,5}date|horodat")
_DATE = re.compile(r"(date|datum|fecha|data)\b")
_TIME = re.compile(r"(time|heure|zeit|uhrzeit|hora)\b")
_CODE_SIZES = (99, 99.9, 99.99, 990, 999, 999.9, 999.99, 6999, 7999, 9998, 9999, 9999.9, 99999)
_MAX_GUST_MS = 120.0


@dataclass(frozen=True, eq=False)
class FileRows:
    """`stamps` and `values` are indexed by line number."""

    table: Table
    stamps: "pd.Series[str]"
    values: pd.DataFrame
    text_rows: int


def read_series_file(file: TextFile, config: SeriesConfig, folder: SiteFolder) -> FileRows:
    columns = [column for channel in config.channels for column in channel.columns]
    table = Table(file, [*config.timestamp.column, *columns])
    found = {column: at for column in columns if (at := table.find(column)) is not None}
    if not found:
        table.require(columns[0], "Correct wind.series.channels, or leave this file out.")
    time_positions = [
        table.require(column, "Correct wind.series.timestamp.column.")
        for column in config.timestamp.column
    ] or _find_time_columns(table, taken=set(found.values()))
    time_keys = [f"\0{at}" for at in time_positions]
    rows = table.read({**dict(zip(time_keys, time_positions, strict=True)), **found})

    stamps = rows.cells[time_keys[0]]
    for key in time_keys[1:]:
        stamps = (stamps + " " + rows.cells[key]).str.strip()
    parsed = {column: parse_numbers(rows.cells[column], config.missing_values) for column in found}
    values = pd.DataFrame({name: numbers for name, (numbers, _) in parsed.items()}, stamps.index)

    # Units, titles and closing remarks: no number, and nothing that starts like a date.
    is_text = values.isna().all(axis=1) & ~stamps.str.match(r"\d|[A-Za-z]{3,9}\.? \d+,? \d{4}")
    if is_text.all():
        raise table.error("No rows of data follow the header.", "Replace or leave out the file.")
    for column, (_, unreadable) in parsed.items():
        if bad_lines := list(stamps.index[unreadable & ~is_text]):
            raise table.error(
                f"'{rows.cells[column][bad_lines[0]][:40]}' in column {column} is not a number"
                + (f", nor are {len(bad_lines) - 1:,} later cells." if bad_lines[1:] else "."),
                "Correct it, or list it under wind.series.missing_values if it marks a gap.",
                bad_lines[0],
            )
    if short := list(stamps.index[stamps.index.isin(rows.short_lines) & ~is_text]):
        folder.warn(
            "short-rows",
            f"Some rows of {file.name} have fewer cells than the rest ({len(short):,}, the first "
            f"on line {short[0]}). Their last columns were taken as missing.",
            "Check that no cell is lost from the middle of those rows.",
        )

    above_data = rows.cells[is_text.cummin()]
    values = values[~is_text].copy()
    for channel in config.channels:
        if channel.column in found:
            labels = [table.header[found[channel.column]], *above_data[channel.column]]
            _convert(values, channel, _unit(channel, labels), table)
        else:
            values = values.drop(columns=channel.columns, errors="ignore")
    return FileRows(table, stamps[~is_text], values, int(is_text.sum()))


def _find_time_columns(table: Table, taken: set[int]) -> list[int]:
    """A whole stamp, else a date and a time, else the first column."""
    names = {at: plain_name(name) for at, name in enumerate(table.header) if at not in taken}
    whole, date, time = (
        [at for at, name in names.items() if pattern.match(name)][:1]
        for pattern in (_WHOLE_STAMP, _DATE, _TIME)
    )
    if whole:
        return whole
    dates = [row[at] for at in date for row in table.first_rows if at < len(row)]
    if any(re.search(r"\d:\d\d", cell) for cell in dates):
        return date
    return date + time or [min(names, default=0)]


def _unit(channel: ChannelConfig, labels: list[str]) -> str:
    """The unit in site.yaml, else the one in the column's name or its row of units."""
    given = exact_unit(channel.unit, channel.quantity) if channel.unit else None
    named = (unit_named_in(label, channel.quantity) for label in labels)
    return given or next(filter(None, named), STANDARD_UNITS[channel.quantity])


def _convert(values: pd.DataFrame, channel: ChannelConfig, unit: str, table: Table) -> None:
    logged: Floats = values[channel.column].to_numpy()
    standard = to_standard(logged, channel.quantity, unit)
    outside = impossible(standard, channel.quantity)
    is_code = outside & np.isin(np.abs(logged), _CODE_SIZES)
    wrong = outside & ~is_code
    # A dead sensor repeats one impossible value; a wrong unit gives many.
    if (
        wrong.sum() > 0.2 * np.sum(~np.isnan(logged) & ~is_code)
        and np.unique(logged[wrong]).size > 5
    ):
        cure = (
            "Directions must run from 0 to 360 degrees: convert the column."
            if channel.quantity == "direction"
            else f"Check the column, or set its unit: {', '.join(UNITS[channel.quantity])}."
        )
        raise table.error(
            f"{wrong.sum():,} values of {channel.column}, such as {logged[wrong][0]:g}, are "
            f"impossible for a {channel.quantity} in {unit}.",
            cure,
            values.index[wrong][0],
        )
    values[channel.column] = np.where(is_code, np.nan, standard)
    for column in channel.columns[1:]:
        if column in values:
            logged = values[column].to_numpy()
            extra = to_standard(logged, channel.quantity, unit, spread=True)
            usable = (extra >= 0) & (extra <= _MAX_GUST_MS) & ~np.isin(logged, _CODE_SIZES)
            values[column] = np.where(usable, extra, np.nan)
