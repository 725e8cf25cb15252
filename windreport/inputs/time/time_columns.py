"""Finds the columns that hold the time, and joins them into one timestamp per row."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.tables.cells import Cells, Texts
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.table import TextTable, pick
from windreport.inputs.time.timestamps import kind_of_time
from windreport.methods.arrays import Floats

_TIMESTAMP = re.compile(
    r"(valid(ity)?|ob|ob end) time|time ?stamp|date.{0,5}(time|heure)|time.{0,5}date|horodat"
)
_DATE = re.compile(r"(date|datum|fecha|data|day|jour|yyyymmdd|aaaammjj\w*|mess datum|дата)\b")
_TIME = re.compile(r"((local|utc) )?(time|heure|zeit|uhrzeit|hora|tij?d|hour|hh|hhmm|hr|время)\b")
_EPOCH = re.compile(r"dt$|epoch|unix")
_EVENT_TIME = re.compile(
    r"\b(max|min(?!utes)|gust|peak|rafale|sunrise|sunset)|racha|horatm|horapres"
)
_PARTS = {
    "year": "year|yyyy|yy|yr|iy|annee|an|ano|anno|jahr|jaar|aaaa|year month day .*in yyyy",
    "month": "month|mo|mon|mm|mois|mes|mese|monat|maand",
    "day": "day|dy|dd|jour|dia|giorno|tag|dag|jj",
    "day of year": "doy|day of year|julian day|jday",
    "hour": "hour|hr|hh|h|heure|hora|ora|stunde|uur|hh 24|hhmm|[pmc]st|utc|gmt",
    "minute": "minutes?|min|mn|mi|mm|minuto|mi format in .*",
    "second": "seconds?|sec|ss",
}
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_YEAR = re.compile(r"(?:19|20)\d\d|\d{5}\.\d+")  # or a spreadsheet's serial date

Clock = NDArray[np.datetime64]


@dataclass(frozen=True)
class TimeColumns:
    """Text to join by spaces, and columns of numbers by the part of the date that they hold."""

    texts: list[int] = field(default_factory=list)
    parts: dict[str, int] = field(default_factory=dict)

    @property
    def positions(self) -> list[int]:
        return [*self.texts, *self.parts.values()]


@dataclass(frozen=True, eq=False)
class WrittenTimes:
    """A row's time is `added_s` after its text, or after its `days` where it has no text."""

    texts: Texts | None
    days: Clock | None
    added_s: Floats

    def __getitem__(self, rows: NDArray[np.bool_]) -> "WrittenTimes":
        return WrittenTimes(
            None if self.texts is None else self.texts[rows],
            None if self.days is None else self.days[rows],
            self.added_s[rows],
        )


def find_time_columns(
    table: TextTable, rows: list[list[str]], taken: set[int]
) -> TimeColumns | None:
    """By name where the cells confirm it, or else by the cells alone. `rows` are samples."""
    names = {
        position: words_of(name[:60])
        for position, name in enumerate(table.header)
        if position not in taken and not (_EVENT_TIME.search(name.casefold()) and len(name) > 7)
    }
    samples = {
        position: [cell for row in rows[:5] if (cell := pick(row, [position])[0])]
        for position in names
    }

    def kind(position: int) -> str:
        kinds = ("number" if _is_number(c) else kind_of_time(c) for c in samples[position])
        return next(iter(Counter(filter(None, kinds)).most_common(1)), ("", 0))[0]

    timestamps, dates, times, epochs = (
        [position for position, name in names.items() if pattern.match(name)]
        for pattern in (_TIMESTAMP, _DATE, _TIME, _EPOCH)
    )
    parts = _named_parts(names)
    dated = "year" in parts and ("day of year" in parts or {"month", "day"} <= parts.keys())
    for candidates in ([*timestamps, *dates, *times], [] if dated else list(names)):
        stamps = [position for position in candidates if kind(position) == "stamp"]
        days = [position for position in candidates if kind(position) == "day"]
        if not stamps and not days:
            continue
        clocks = [position for position in [*times, *names] if kind(position) == "clock"][:1]
        if stamps and not (clocks and all(map(_at_midnight, samples[stamps[0]]))):
            return TimeColumns(stamps[:1])
        if clocks or stamps:
            return TimeColumns([(stamps or days)[0], *clocks])
        return TimeColumns(
            days[:1],
            _time_of_day_parts(
                parts, [position for position in times if kind(position) == "number"]
            ),
        )
    # A typical year may have no column of years.
    hints_at_year = timestamps or epochs or any(_YEAR.fullmatch(c) for row in rows[:1] for c in row)
    yearless = {"month", "day", "hour"} <= parts.keys() and not hints_at_year
    if dated or yearless:
        clocks = [position for position in times if kind(position) == "clock"][:1]
        day = {
            key: position
            for key, position in parts.items()
            if key not in ("hour", "minute", "second")
        }
        hours = _time_of_day_parts(
            parts, [position for position in times if kind(position) == "number"]
        )
        return TimeColumns(parts={**day, **({"clock": clocks[0]} if clocks else hours)})
    # A spreadsheet's serial dates, or Unix time, or cells that only a format can explain.
    for position in [*timestamps, *dates, *times, *epochs]:
        others = (
            [other for other in times if other != position] if position not in timestamps else []
        )
        clocks = [other for other in others if kind(other) != "number"][:1]
        return TimeColumns(
            [position, *clocks],
            {} if clocks else _time_of_day_parts(parts, others, excluded=position),
        )
    first = min(names, default=0)
    return (
        TimeColumns([first])
        if first in names and (kind(first) != "number" or not names[first])
        else None
    )


def is_by_month(table: TextTable, columns: TimeColumns | None) -> bool:
    """Whether the rows are dated by their month alone."""
    if columns is None:
        names = {position: words_of(name[:60]) for position, name in enumerate(table.header)}
        parts = _named_parts(names).keys() & {"month", "day"}
        return parts == {"month"} or "aaaamm" in names.values()
    cells = [" ".join(pick(row, columns.texts)) for row in table.first_rows] or [""]
    return all(re.fullmatch(r"\d{4}[-/]\d\d?|\d\d?[-/]\d{4}", cell) for cell in cells)


def read_times(cells: Cells, columns: TimeColumns, *, by_pattern: bool) -> WrittenTimes:
    parts = {
        key: cells.parse(position, parse_numbers)[0]
        for key, position in columns.parts.items()
        if key != "clock"
    }
    hour_name = cells.table.header[columns.parts["hour"]] if "hour" in parts else ""
    added_s = _seconds(parts, cells.lines.size, named_hhmm=words_of(hour_name) == "hhmm")
    if "clock" in columns.parts:
        hms = pd.Series(cells.text(columns.parts["clock"])).str.extract(
            r"^(\d\d?):(\d\d):?(\d\d)?$"
        )
        added_s = hms.astype(float).fillna({2: 0}).to_numpy() @ [3600, 60, 1]
    if not columns.texts:
        return WrittenTimes(None, _days(parts), added_s)
    texts = cells.text(columns.texts[0])
    for position in columns.texts[1:]:
        if not by_pattern and _at_midnight(texts[0]):
            texts = np.array([_MIDNIGHT.sub("", text) for text in texts], dtype=object)
        pairs = zip(_filled_down(texts), _interval_starts(cells.text(position)), strict=True)
        joined = (f"{left} {right}".strip() for left, right in pairs)
        texts = np.fromiter(joined, dtype=object, count=texts.size)
    return WrittenTimes(texts, None, added_s)


_INTERVAL = re.compile(r"(\d\d?:\d\d) ?- ?(\d\d?:\d\d)")
_MIDNIGHT = re.compile(r"[ T]0?0:00(:00)?$")


def _filled_down(days: Texts) -> Texts:
    """A sheet may give the date on each day's first row only."""
    blank = days == ""
    if blank.mean() < 0.5:
        return days
    return days[np.maximum.accumulate(np.where(blank, 0, np.arange(days.size)))]


def _interval_starts(clocks: Texts) -> Texts:
    """The starts of intervals such as 00:00-01:00. Unlike a UTC offset, their ends vary."""
    matches = [_INTERVAL.fullmatch(clock) for clock in clocks[:3]]
    if len({match[2] for match in matches if match}) < max(len(matches), 2):
        return clocks
    return np.array([_INTERVAL.sub(r"\1", clock) for clock in clocks], dtype=object)


def _at_midnight(text: str) -> bool:
    return bool(_MIDNIGHT.search(text))


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) and not kind_of_time(cell)


def _named_parts(names: dict[int, str]) -> dict[str, int]:
    parts: dict[str, int] = {}
    for position, name in names.items():
        for part, pattern in _PARTS.items():  # so the first MM is the month, the second the minute
            if part not in parts and re.fullmatch(rf"(?:{pattern})(?: utc| local| lst)?", name):
                parts[part] = position
                break
    # Away from the hour, MIN is a minimum and MM is rain.
    for part in ("minute", "second"):
        if (
            part in parts
            and len(names[parts[part]]) < 4
            and not 0 < parts[part] - parts.get("hour", -9) <= 2
        ):
            del parts[part]
    return parts


def _time_of_day_parts(
    parts: dict[str, int], named_time: list[int], excluded: int = -1
) -> dict[str, int]:
    hour = next(
        (
            position
            for position in (parts.get("hour"), *named_time)
            if position not in (None, excluded)
        ),
        None,
    )
    if hour is None:
        return {}
    return {"hour": hour, **{key: parts[key] for key in ("minute", "second") if key in parts}}


def _seconds(parts: dict[str, Floats], size: int, *, named_hhmm: bool) -> Floats:
    """NaN where the hour or the minute is impossible."""
    if "hour" not in parts:
        return np.zeros(size)
    hour = parts["hour"]
    minute, second = (parts.get(key, np.zeros(size)) for key in ("minute", "second"))
    valid_hours = hour[~np.isnan(hour)]
    if "minute" not in parts and valid_hours.size:
        if named_hhmm or (np.mean(valid_hours > 24) > 0.3 and valid_hours.max() >= 100):
            hour, minute = np.divmod(hour, 100)
        elif 0 < valid_hours.max() < 1:  # a spreadsheet's fraction of a day
            hour = np.round(hour * 1440) / 60
    valid = (
        (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 60) & (second >= 0) & (second < 60)
    )
    hour, minute, second = (np.where(valid, part, np.nan) for part in (hour, minute, second))
    return np.round(3600 * hour + 60 * minute + second)


def _days(parts: dict[str, Floats]) -> Clock:
    """NaT where the parts make no date."""
    if "year" in parts:
        year = parts["year"]
    else:
        has_leap_day = np.any((parts["month"] == 2) & (parts["day"] == 29))
        year = np.full(parts["day"].size, 2004.0 if has_leap_day else 2001.0)
    year = year + np.where(year < 50, 2000, np.where(year < 100, 1900, 0))
    by_month = {"month", "day"} <= parts.keys()
    month = parts["month"] if by_month else np.ones(year.size)
    day = parts["day" if by_month else "day of year"]
    valid = np.ones(year.size, dtype=bool)
    for part, lowest, highest in ((year, 1850, 2150), (month, 1, 12), (day, 1, 366)):
        valid &= (part >= lowest) & (part <= highest) & (part == np.floor(part))
    year, month, day = (np.where(valid, part, 1).astype(int) for part in (year, month, day))
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    period = "datetime64[M]" if by_month else "datetime64[Y]"
    valid &= days.astype(period) == months.astype(period)
    return np.where(valid, days, np.datetime64("NaT", "D")).astype("datetime64[us]")
