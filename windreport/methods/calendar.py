"""Months, seasons, and how much time each record stands for."""

import numpy as np

from windreport.methods.arrays import Floats, Ints, equal_runs

HOURS_PER_YEAR = 8760
MONTH_HOURS = 24.0 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
SEASONS = ("winter", "spring", "summer", "autumn")

_STEADY_RUN = 8  # equal intervals in a row that show a logger's step, not a chance gap


def season_months(season: str, latitude: float) -> list[int]:
    """Winter is December to February in the north and June to August in the south."""
    first = 3 * SEASONS.index(season) + (11 if latitude >= 0 else 5)
    return [(first + offset) % 12 + 1 for offset in range(3)]


def record_steps_s(time_s: Floats) -> Floats:
    """The logging step in force at each of two or more sorted, distinct times.

    A gap doesn't lengthen a record. The step changes only where a new one holds steadily.
    """
    intervals_s = np.diff(time_s)
    steady_s = _steady_steps_s(time_s)
    steady = np.flatnonzero(steady_s)
    if not steady.size:
        steps_s = np.full(time_s.size, usual_step_s(intervals_s))
    else:
        in_force = np.searchsorted(steady, np.arange(time_s.size), side="right") - 1
        steps_s = steady_s[steady][np.maximum(in_force, 0)]
    # Records never overlap, so an extra report between two regular ones adds no time.
    return np.asarray(np.minimum(steps_s, np.r_[intervals_s, np.inf]))


def _steady_steps_s(time_s: Floats) -> Floats:
    """The step, at each record where a repeating cycle of intervals begins; else zero.

    An airport that reports at :00 and :51 has a cycle of two records, and a step of 51 minutes.
    """
    intervals_s = np.diff(time_s)
    steps_s = np.zeros(time_s.size)
    for cycle_records in (1, 2, 3):
        cycles_s = time_s[cycle_records:] - time_s[:-cycle_records]
        starts, lengths = equal_runs(cycles_s)
        starts = starts[lengths >= cycle_records * _STEADY_RUN]
        if cycle_records > 1:
            starts = starts[cycles_s[starts] <= 3600]
        steps_s[starts] = intervals_s[starts[:, None] + np.arange(cycle_records)].max(axis=1)
    return steps_s


def fill_from_overlap(values: Floats, time_s: Floats, hours: Floats, middle_s: Floats) -> Floats:
    """Fill each gap from the record whose interval holds that row's `middle_s`.

    This joins a sensor from a file with other stamps, or a longer step. A true gap stays one.
    """
    missing = np.isnan(values)
    present, gaps = np.flatnonzero(~missing), np.flatnonzero(missing)
    if not present.size or not gaps.size:
        return values
    source = present[
        np.maximum(np.searchsorted(time_s[present], middle_s[gaps], side="right") - 1, 0)
    ]
    into_s = middle_s[gaps] - time_s[source]
    filled = values.copy()
    filled[gaps] = np.where((into_s >= 0) & (into_s < 3600 * hours[source]), values[source], np.nan)
    return filled


def usual_step_s(intervals_s: Floats) -> float:
    """The commonest interval, or the median where a drifting clock repeats none."""
    values, counts = np.unique(intervals_s, return_counts=True)
    if counts.max() < 0.1 * counts.sum():
        return float(np.round(np.median(intervals_s)))
    return float(values[counts.argmax()])


def thin_months(month: Ints, hours: Floats) -> list[int]:
    """Calendar months with less than half a month of data, all years taken together."""
    data_hours = np.bincount(month - 1, hours, minlength=12)
    return [int(index) + 1 for index in np.flatnonzero(data_hours < MONTH_HOURS / 2 - 1e-6)]


def seasonal_weights(month: Ints, hours: Floats) -> Floats:
    """Weights under which each calendar month counts by its length in an average year."""
    average_hours = MONTH_HOURS + 6.0 * (np.arange(12) == 1)  # a quarter of a leap day
    data_hours = np.bincount(month - 1, hours, minlength=12)
    return np.asarray(hours * average_hours[month - 1] / data_hours[month - 1])
