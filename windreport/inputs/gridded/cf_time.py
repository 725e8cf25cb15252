"""The times of a NetCDF file, by the CF conventions (sections 4.4 and 7.1)."""

import datetime
import re
from pathlib import Path
from typing import Any

import cftime
import numpy as np
from numpy.typing import NDArray

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import Marks
from windreport.inputs.files import limits
from windreport.inputs.gridded.grid import DOWNLOAD_AGAIN
from windreport.inputs.gridded.netcdf_values import as_floats

_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_NO_LEAP_CALENDARS = ("noleap", "365_day")


def attribute(holder: Any, name: str) -> str:
    return str(holder.getncattr(name)).strip() if name in holder.ncattrs() else ""


def find_time(path: Path, dataset: Any) -> Any:
    """The time for which the values hold, not that at which their forecast began."""
    variables = dataset.variables.values()
    bounds = {attribute(variable, "bounds") for variable in variables}
    times = [
        variable
        for variable in variables
        if re.match(r"(?i)\w+ since \d", attribute(variable, "units"))
        and variable.name not in bounds
    ]
    if not times:
        raise InputError(
            path,
            "The file has no times in the CF form, such as 'hours since 1900-01-01'.",
            "Get a time series, not a map of means.",
        )
    time = min(
        times,
        key=lambda variable: (
            variable.name != "valid_time",
            attribute(variable, "standard_name") == "forecast_reference_time",
            variable.name.lower() != "time",
            -variable.size,
        ),
    )
    if time.size > limits.MAX_ROWS:
        raise InputError(
            path,
            f"The file has more times than the limit of {limits.MAX_ROWS:,}.",
            "Average it to ten minutes, or keep a shorter period.",
        )
    if not time.size:
        raise InputError(path, "The file holds no records.", DOWNLOAD_AGAIN)
    return time


def read_times(path: Path, time: Any) -> NDArray[np.datetime64]:
    """UTC, flattened. NaT where a time is missing."""
    numbers = as_floats(time[...]).ravel()
    units, calendar = attribute(time, "units"), attribute(time, "calendar").lower() or "standard"
    if calendar not in (*_REAL_CALENDARS, *_NO_LEAP_CALENDARS):
        raise InputError(
            path,
            f"The file keeps a '{calendar[:30]}' calendar, whose days are not real ones.",
            "Use a reanalysis, such as ERA5, not a climate model's run.",
        )
    known = np.isfinite(numbers)
    clock = np.full(numbers.size, "NaT", "datetime64[s]")
    try:
        if calendar in _NO_LEAP_CALENDARS:
            dates = cftime.num2date(numbers[known], units, calendar)
            clock[known] = [_as_datetime(date) for date in dates]
        else:  # from two of the times, since converting them all is slow
            first = np.floor(numbers[known][0])
            start, following = cftime.num2date([first, first + 1], units, calendar)
            elapsed_s = (numbers[known] - first) * (following - start).total_seconds()
            if np.abs(elapsed_s).max() > 1e11:
                raise OverflowError
            elapsed_s += start.microsecond / 1e6
            clock[known] = np.datetime64(_as_datetime(start)) + np.rint(elapsed_s).astype("m8[s]")
    except (ValueError, OverflowError, IndexError, TypeError):
        raise InputError(
            path,
            f"The times, in '{units[:60]}', can't be read.",
            "They must count seconds, minutes, hours or days since a date.",
        ) from None
    if time.dtype == np.float32 and units.startswith(("day", "hour")):  # too coarse for seconds
        clock = (clock + np.timedelta64(30, "s")).astype("datetime64[m]").astype("datetime64[s]")
    return clock


def stated_marks(dataset: Any, time: Any) -> Marks | None:
    """Where a time lies in its interval, if the file gives the bounds."""
    bounds = dataset.variables.get(attribute(time, "bounds"))
    if bounds is None or time.ndim != 1 or bounds.shape != (time.size, 2):
        return None
    (start, end), stamp = as_floats(bounds[0]), as_floats(time[0])
    if not start < end:
        return None
    share = (stamp - start) / (end - start)
    return "start" if share < 0.25 else "end" if share > 0.75 else "middle"


def _as_datetime(date: Any) -> datetime.datetime:
    return datetime.datetime(date.year, date.month, date.day, date.hour, date.minute, date.second)
