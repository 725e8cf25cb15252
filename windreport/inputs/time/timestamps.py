"""Parses timestamps. The order of day and month is proved, never assumed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Final

import numpy as np
import pandas as pd

from windreport.inputs.tables.cells import Texts
from windreport.inputs.time.timezones import OFFSET_PATTERN, parse_offset

_ISO_FORMATS = ("%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%M")
_DAY_FORMATS = (
    *("%d-%m-%Y", "%m-%d-%Y", "%d-%m-%y", "%m-%d-%y", "%y-%m-%d"),
    *("%d-%b-%Y", "%d-%b-%y", "%b-%d-%Y", "%b-%d-%y", "%Y-%b-%d", "%Y%m%d"),
)
_TIME = (
    r"(?P<hour>\d{1,2})(?:(?::|\s?h\s?|(?=\d\d UTC))(?P<minute>[0-5]\d)"
    r"(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r"|h|(?=\s*[ap]\.?m))"
    rf"\s*+(?P<half>[ap])?(?(half)\.?\s?m\.?)\s*(?P<zone>{OFFSET_PATTERN})?(?:(?<=0000) UTC|Uhr)?"
)
_STAMP = re.compile(rf"(?P<day>.+?)(?:(?:[T\s,_]+|\s(?:at|à|-)\s){_TIME})?", re.IGNORECASE)
_COMPACT = re.compile(
    r"((?:18[5-9]|19\d|2[01]\d)\d)(\d\d)(\d\d)(?:[T _:]?(\d\d):?(\d\d)?(\d\d)?(Z)?)?"
)
_SERIAL = re.compile(r"[1-6]\d{4}([.,]\d+)?")  # a spreadsheet's days, from 1927 to 2091
_SERIAL_ORIGIN = pd.Timestamp("1899-12-30")
_UNIX = re.compile(r"(1?\d{9})(?:000|\.0+)?")
_LOOSE_TIME = re.compile(r"(\d+([-/.])\d+\2\d+)[ T](\d\d?)(?:[.-](\d\d))?(?:[.-](\d\d))?")
_PLAUSIBLE_RANGE = (pd.Timestamp(1850, 1, 1), pd.Timestamp(2151, 1, 1))
_LONGEST_STAMP = 80
_MONTH_LANGUAGES = ("en", "fr", "es", "pt", "de", "it", "nl")
_ZONE_AT_END = rf"^(.*?)(?<!\s)\s*({OFFSET_PATTERN})$"
_CLOCK_DTYPE: Final = "datetime64[us]"


class AmbiguousDates(Exception):
    def __init__(self, position: int, readings: list[pd.Timestamp]) -> None:
        options = " or ".join(f"{day.day} {day:%B %Y}" for day in readings)
        super().__init__(options)
        self.position = position


@dataclass(frozen=True, eq=False)
class Stamps:
    """`clock` is NaT where the text is no time, and `offset` where it names no zone."""

    clock: pd.DatetimeIndex
    offset: pd.TimedeltaIndex


def parse_stamps(
    texts: Sequence[str] | Texts, pattern: str | None = None, *, day_first: bool | None = None
) -> Stamps:
    """Read by a strftime pattern, or recognise the spelling.

    `day_first` is the order that the file states, and counts only where no row settles it.
    Raises AmbiguousDates where two readings fit, and ValueError for a bad pattern.
    """
    cells = pd.Series(texts, dtype=object)
    clock, zones = _by_pattern(cells, pattern) if pattern else _recognise(cells, day_first)
    codes, names = pd.factorize(zones)
    offsets = pd.TimedeltaIndex([*map(parse_offset, names), None]).as_unit("us")
    clock = clock.where(clock.between(*_PLAUSIBLE_RANGE, inclusive="left"))
    return Stamps(pd.DatetimeIndex(clock), offsets[codes])


def kind_of_time(text: str) -> str:
    """What a cell looks like: a whole "stamp", a "day", a "clock" reading, or nothing."""
    if re.fullmatch(_TIME, text, re.IGNORECASE):
        return "clock"
    if compact := _COMPACT.fullmatch(text):
        return "stamp" if compact[4] else "day"
    if _LOOSE_TIME.fullmatch(text):
        return "stamp"
    match = _STAMP.fullmatch(text[:_LONGEST_STAMP])
    day = r"\d{1,4}([-/. ])\d\d?\1 ?\d{1,4}\.?|(?=.*\d.*\d\d).{0,16}[^\W\d]{3}.{0,14}\d\d"
    if not match or not re.fullmatch(day, match["day"]):
        return ""
    if re.search(r"[^\W\d]", match["day"]) and not re.search("[A-Z]", _dashed(match["day"])):
        return ""  # words, but no month among them
    return "stamp" if match["hour"] else "day"


def _to_clock(cells: "pd.Series[str]", pattern: str) -> "pd.Series[pd.Timestamp]":
    # Pandas reads "now" and "today" whatever the pattern.
    dated = cells.where(~cells.isin(["now", "today"]))
    clock = pd.to_datetime(dated, format=pattern, errors="coerce").astype(_CLOCK_DTYPE)
    return _in_likely_century(clock) if "%y" in pattern else clock


def _in_likely_century(clock: "pd.Series[pd.Timestamp]") -> "pd.Series[pd.Timestamp]":
    """Years of two digits lie from 1950 to 2049, or from earlier if that keeps them together."""
    years = clock.dt.year.dropna().unique()
    if not years.size or years.max() < 2030:
        return clock
    first_past = min(range(2050, 2029, -1), key=lambda year: np.ptp(years - 100 * (years >= year)))
    return clock.where(clock.dt.year < first_past, clock - pd.DateOffset(years=100))


def _no_zones(cells: "pd.Series[str]") -> "pd.Series[str]":
    return pd.Series(None, index=cells.index, dtype=object)


def _by_pattern(
    cells: "pd.Series[str]", pattern: str
) -> "tuple[pd.Series[pd.Timestamp], pd.Series[str]]":
    zones = _no_zones(cells)
    if pattern.endswith(("%z", "%Z")):
        parts = cells.str.extract(_ZONE_AT_END)
        cells, zones, pattern = parts[0], parts[1], pattern[:-2].rstrip()
    clock = _to_clock(cells, pattern)
    failed = cells[clock.isna()].dropna()
    midnight = _to_clock(
        failed.str.replace(r"(?<=[ T])24(?=:00|(?:00)?$)", "00", regex=True), pattern
    )
    return clock.fillna(midnight + pd.Timedelta(days=1)), zones


def _recognise(
    cells: "pd.Series[str]", day_first: bool | None
) -> "tuple[pd.Series[pd.Timestamp], pd.Series[str]]":
    clock = pd.Series(pd.NaT, index=cells.index, dtype=_CLOCK_DTYPE)
    rest = cells
    for pattern in _ISO_FORMATS:
        if _to_clock(rest.iloc[:50], pattern).notna().any():
            clock = clock.fillna(_to_clock(rest, pattern))
            rest = cells[clock.isna()]
    if rest.empty:
        return clock, _no_zones(cells)
    days, seconds, zones = _split_all(rest.tolist())
    day_starts = _read_days(pd.Series(days, rest.index, dtype=object), day_first)
    times = pd.to_timedelta(np.round(seconds), unit="s")
    clock = clock.fillna((day_starts + times).astype(_CLOCK_DTYPE))
    return clock, pd.Series(zones, rest.index, dtype=object).reindex(cells.index)


def _split_all(texts: list[str]) -> tuple[list[str], list[float], list[str | None]]:
    """As `_split`. A long record has few days and few times of day, so each is read once."""
    times_by_text: dict[str, tuple[float, str | None] | None] = {}
    distinct_days: dict[str, str] = {}
    days, seconds, zones = [], [], []
    for text in texts:
        head, mark, tail = text.partition("T" if text[10:11] == "T" else " ")
        if tail not in times_by_text:
            is_time = mark and re.fullmatch(_TIME, tail, re.IGNORECASE)
            times_by_text[tail] = _split(f"day {tail}")[1:] if is_time else None
        time = times_by_text[tail]
        day, second, zone = (head, *time) if time else _split(text)
        days.append(distinct_days.setdefault(day, day))
        seconds.append(second)
        zones.append(zone)
    return days, seconds, zones


def _split(text: str) -> tuple[str, float, str | None]:
    """The date's text, the seconds since its midnight and the zone's text."""
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hours, minutes, secs, zone = compact.groups()
        text = f"{year}-{month}-{day} {hours or 0}:{minutes or '00'}:{secs or '00'}{zone or ''}"
    elif loose := _LOOSE_TIME.fullmatch(text):  # an hour alone, or 15.30
        text = f"{loose[1]} {loose[3]}:{loose[4] or '00'}:{loose[5] or '00'}"
    elif serial := _SERIAL.fullmatch(text):
        seconds = 86_400 * float(f"0.{(serial[1] or '.')[1:]}")
        # Four decimals place a time only to within 4.3 s.
        minute_s = 60 * round(seconds / 60)
        return text[:5], minute_s if abs(seconds - minute_s) < 4.5 else seconds, None
    elif unix := _UNIX.fullmatch(text):
        days, seconds = divmod(int(unix[1]), 86_400)
        return str(np.datetime64(days, "D")), seconds, "Z"
    match = _STAMP.fullmatch(text) if len(text) <= _LONGEST_STAMP else None
    if not match:
        return "", np.nan, None
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    second = float((match["second"] or "0").replace(",", "."))
    seconds = hour * 3600 + int(match["minute"] or 0) * 60 + second
    return match["day"], seconds if seconds <= 86_400 else np.nan, match["zone"]


@cache
def _calendar_words() -> dict[str, str]:
    """Each month's names, with its English abbreviation, and filler words, with none."""
    from babel.dates import get_day_names, get_month_names

    english = get_month_names("abbreviated", locale="en")
    words = dict.fromkeys(("de", "of", "st", "nd", "rd", "th", "er", "年", "月", "日"), "")
    for names_of in (get_day_names, get_month_names):  # "mar" is March before it is Tuesday
        for language in _MONTH_LANGUAGES:
            for width in ("wide", "abbreviated"):
                for number, name in names_of(width, locale=language).items():
                    month = english[number] if names_of is get_month_names else ""
                    words[name.casefold().rstrip(".")] = month
    return words


def _dashed(day: str) -> str:
    """A date's parts joined by dashes. Only a month's name keeps a capital."""
    if _SERIAL.fullmatch(day) and day.isdecimal():
        return f"{_SERIAL_ORIGIN + pd.Timedelta(days=int(day)):%Y-%m-%d}"
    parts = re.findall(r"\d+|[^\W\d]+|[^-/.,\s]", day.casefold())
    translated = (_calendar_words().get(part, part) if part.isalpha() else part for part in parts)
    return "-".join(filter(None, translated))


def _read_days(days: "pd.Series[str]", day_first: bool | None) -> "pd.Series[pd.Timestamp]":
    distinct = days.drop_duplicates()
    dashed = distinct.map(_dashed).astype(object)
    year_first = _to_clock(dashed, "%Y-%m-%d")
    unread = dashed[year_first.isna() & (dashed.str.len() > 7 - 2 * dashed.str.count("-"))]
    readings = {pattern: year_first.fillna(_to_clock(unread, pattern)) for pattern in _DAY_FORMATS}
    if distinct.str.fullmatch(r"\d+\.\d+\.\d+").any():  # no country puts the month first here
        del readings["%m-%d-%Y"], readings["%m-%d-%y"]
    most_parsed = max(reading.count() for reading in readings.values())
    fitting = {pattern: days for pattern, days in readings.items() if days.count() == most_parsed}

    # Any dd/mm/yy can be read as yy/mm/dd, which scatters a month's days over 30 years.
    spans = {pattern: days.max() - days.min() for pattern, days in fitting.items()}
    if "%y-%m-%d" in spans and most_parsed and spans["%y-%m-%d"] > min(spans.values()):
        del fitting["%y-%m-%d"]

    if day_first is not None:
        stated = "%d" if day_first else "%m"
        fitting = {p: days for p, days in fitting.items() if p.startswith(stated)} or fitting

    chosen, *others = fitting.values()
    for other in others:
        differs = chosen.notna() & other.notna() & (chosen != other)
        if differs.any():
            position = int(differs.index[differs][0])
            raise AmbiguousDates(position, [chosen[position], other[position]])
    return chosen.set_axis(pd.Index(distinct)).reindex(pd.Index(days)).set_axis(days.index)
