"""Text becomes clock readings. The order of day and month is proved, never assumed."""

import re
from dataclasses import dataclass
from typing import Final

import numpy as np
import pandas as pd

from windreport.inputs.timezones import OFFSET_PATTERN, parse_offset

_ISO_FORMATS = ("%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S")
_DAY_FORMATS = (
    *("%d-%m-%Y", "%m-%d-%Y", "%d-%m-%y", "%m-%d-%y", "%y-%m-%d"),
    *("%d-%b-%Y", "%d-%b-%y", "%d-%B-%Y", "%b-%d-%Y", "%B-%d-%Y"),
)
_STAMP = re.compile(
    r"(?P<day>.+?)"
    r"(?:[T\s,_]+(?P<hour>\d{1,2})[:h](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?"
    rf"\s*(?P<half>[ap])?(?(half)\.?m\.?)\s*(?P<zone>{OFFSET_PATTERN})?)?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[T _]?(\d\d)(\d\d)?(\d\d)?(Z)?)?")
_ZONE_AT_END = rf"^(.*?)\s*({OFFSET_PATTERN})$"
_CLOCK: Final = "datetime64[us]"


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


def parse_stamps(texts: list[str], pattern: str | None = None) -> Stamps:
    """Read by a strftime pattern, or recognise the spelling.

    Raises AmbiguousDates where two readings fit, and ValueError for a bad pattern.
    """
    cells = pd.Series(texts, dtype=object)
    clock, zones = _by_pattern(cells, pattern) if pattern else _recognise(cells)
    offsets = {zone: parse_offset(zone) for zone in zones.dropna().unique()}
    clock = clock.where(clock.dt.year.between(1850, 2150))
    return Stamps(pd.DatetimeIndex(clock), pd.TimedeltaIndex(zones.map(offsets).astype(object)))


def _to_clock(cells: "pd.Series[str]", pattern: str) -> "pd.Series[pd.Timestamp]":
    # Pandas reads "now" and "today" whatever the pattern.
    dated = cells.where(~cells.isin(["now", "today"]))
    return pd.to_datetime(dated, format=pattern, errors="coerce").astype(_CLOCK)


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


def _recognise(cells: "pd.Series[str]") -> "tuple[pd.Series[pd.Timestamp], pd.Series[str]]":
    clock = pd.Series(pd.NaT, index=cells.index, dtype=_CLOCK)
    for pattern in _ISO_FORMATS:
        clock = clock.fillna(_to_clock(cells[clock.isna()], pattern))
    rest = cells[clock.isna()]
    if rest.empty:
        return clock, _no_zones(cells)
    parts = pd.DataFrame(map(_split, rest), index=rest.index, columns=["day", "seconds", "zone"])
    times = pd.to_timedelta(parts["seconds"].round(), unit="s")
    clock = clock.fillna((_read_days(parts["day"]) + times).astype(_CLOCK))
    return clock, parts["zone"].reindex(cells.index)


def _split(text: str) -> tuple[str, float, str | None]:
    """The date's text, the seconds since its midnight and the zone's text."""
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hours, minutes, secs, zone = compact.groups()
        text = f"{year}-{month}-{day} {hours or 0}:{minutes or '00'}:{secs or '00'}{zone or ''}"
    match = _STAMP.fullmatch(text)
    if not match:
        return "", np.nan, None
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    seconds = hour * 3600 + int(match["minute"] or 0) * 60 + float(match["second"] or 0)
    return match["day"], seconds if seconds <= 86_400 else np.nan, match["zone"]


def _read_days(days: "pd.Series[str]") -> "pd.Series[pd.Timestamp]":
    distinct = days.drop_duplicates()
    dashed = distinct.str.replace(r"[-/., ]+", "-", regex=True)
    year_first = _to_clock(dashed, "%Y-%m-%d")
    readings = {pattern: year_first.fillna(_to_clock(dashed, pattern)) for pattern in _DAY_FORMATS}
    if distinct.str.fullmatch(r"\d+\.\d+\.\d+").any():  # no country puts the month first here
        del readings["%m-%d-%Y"], readings["%m-%d-%y"]
    most = max(reading.count() for reading in readings.values())
    fitting = {pattern: days for pattern, days in readings.items() if days.count() == most}

    # Any dd/mm/yy can be read as yy/mm/dd, which scatters a month's days over 30 years.
    spans = {pattern: days.max() - days.min() for pattern, days in fitting.items()}
    if "%y-%m-%d" in spans and most and spans["%y-%m-%d"] > min(spans.values()):
        del fitting["%y-%m-%d"]

    chosen, *others = fitting.values()
    for other in others:
        differs = chosen.notna() & other.notna() & (chosen != other)
        if differs.any():
            position = int(differs.index[differs][0])
            raise AmbiguousDates(position, [chosen[position], other[position]])
    return chosen.set_axis(pd.Index(distinct)).reindex(pd.Index(days)).set_axis(days.index)
