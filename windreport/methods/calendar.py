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
    starts, lengths = equal_runs(intervals_s)
    steady = starts[lengths >= _STEADY_RUN]
    if not steady.size:
        steps_s = np.full(time_s.size, usual_step_s(intervals_s))
    else:
        in_force = np.searchsorted(steady, np.arange(time_s.size), side="right") - 1
        steps_s = intervals_s[steady][np.maximum(in_force, 0)]
    # Records never overlap, so an extra report between two regular ones adds no time.
    return np.asarray(np.minimum(steps_s, np.r_[intervals_s, np.inf]))


def usual_step_s(intervals_s: Floats) -> float:
    """The commonest interval, or the median where a drifting clock repeats none."""
    values, counts = np.unique(intervals_s, return_counts=True)
    if counts.max() < 0.1 * counts.sum():
        return float(np.round(np.median(intervals_s)))
    return float(values[counts.argmax()])


def thin_months(month: Ints, hours: Floats) -> list[int]:
    """Calendar months with less than half a month of data, all years taken together."""
    held_hours = np.bincount(month - 1, hours, minlength=12)
    return [int(index) + 1 for index in np.flatnonzero(held_hours < MONTH_HOURS / 2 - 1e-6)]


def seasonal_weights(month: Ints, hours: Floats) -> Floats:
    """Weights under which each calendar month counts by its length in an average year."""
    average_hours = MONTH_HOURS + 6.0 * (np.arange(12) == 1)  # a quarter of a leap day
    held_hours = np.bincount(month - 1, hours, minlength=12)
    return np.asarray(hours * average_hours[month - 1] / held_hours[month - 1])
