"""Parses time zones and UTC offsets, and localises timestamps."""

import datetime
import re
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from windreport.errors import did_you_mean
from windreport.methods.arrays import Mask

OFFSET_PATTERN = r"(?:UTC|GMT)? ?([+-])(\d{1,2})(?::?(\d\d))?|Z|UTC|GMT"


def parse_offset(text: str) -> datetime.timedelta | None:
    """The offset that text such as Z, +01:00 or UTC-5 spells."""
    match = re.fullmatch(OFFSET_PATTERN, text, re.IGNORECASE)
    if not match:
        return None
    sign, hours, minutes = match.groups()
    offset = datetime.timedelta(hours=int(hours or 0), minutes=int(minutes or 0))
    if offset > datetime.timedelta(hours=14):
        return None
    return -offset if sign == "-" else offset


def find_zone(name: str) -> datetime.tzinfo:
    if (offset := parse_offset(name)) is not None:
        return datetime.timezone(offset)
    if name not in available_timezones():
        raise ValueError(
            f"'{name}' is not a time zone. {did_you_mean(name, sorted(available_timezones()))}"
            "Give a name such as Africa/Casablanca, or a fixed offset such as UTC+01:00."
        )
    return ZoneInfo(name)


def known_zone(name: str) -> str:
    """The validator of a setting that names a zone."""
    find_zone(name)
    return name


def localize(clock: pd.DatetimeIndex, zone: datetime.tzinfo, repeat: Mask) -> pd.DatetimeIndex:
    """In the hour that clocks show twice, a `repeat` reading is the later one.

    A reading that the zone's clocks skip becomes NaT.
    """
    as_summer, as_winter = (
        clock.tz_localize(zone, ambiguous=np.full(clock.size, flag), nonexistent="NaT")
        for flag in (True, False)
    )
    return pd.DatetimeIndex(as_summer.where((as_summer <= as_winter) != repeat, as_winter))


def standard_zone(clock: pd.DatetimeIndex, time: pd.DatetimeIndex) -> datetime.timezone:
    """The fixed zone of a clock that stays on the winter time of these readings."""
    offsets = clock - time.tz_convert("UTC").tz_localize(None)
    return datetime.timezone(offsets.min().to_pytimedelta())
