"""Each minute of a year by the neighbours' clock, and what a turbine gives in it."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windreport.methods.arrays import Floats, Ints, equal_runs
from windreport.methods.farm.sun import MINUTES_PER_DAY, MINUTES_PER_YEAR
from windreport.model.climate import WindClimate
from windreport.model.neighbours import FLICKER_YEAR

PERIODS = 12 * 24  # each hour of the day in each month


@dataclass(frozen=True, eq=False)
class Year:
    """Each array has a value for every minute from `start`."""

    start: pd.Timestamp
    day: Ints  # from zero
    minute_of_day: Ints
    month: Ints  # from zero
    period: Ints  # by the clock of the wind record, which may be another

    @classmethod
    def of(cls, zone: datetime.tzinfo, record_zone: datetime.tzinfo | None) -> "Year":
        """A record that names no zone is taken to keep the neighbours' clock."""
        new_year = pd.Timestamp(FLICKER_YEAR, 1, 1)
        times = pd.date_range(new_year.tz_localize(zone), periods=MINUTES_PER_YEAR, freq="min")
        clock, logged = (times.tz_convert(z).tz_localize(None) for z in (zone, record_zone or zone))
        minutes = ((clock - new_year) // pd.Timedelta(minutes=1)).to_numpy(np.int64)
        day, minute_of_day = np.divmod(minutes, MINUTES_PER_DAY)
        period = (24 * (logged.month - 1) + logged.hour).to_numpy(np.int64)
        return cls(times[0], day, minute_of_day, clock.month.to_numpy(np.int64) - 1, period)

    def between(self, first_minute: int, end_minute: int) -> Ints:
        """The minutes of the year within a span of the day, which may cross midnight."""
        since_first = (self.minute_of_day - first_minute) % MINUTES_PER_DAY
        return np.flatnonzero(since_first < (end_minute - first_minute) % MINUTES_PER_DAY)

    def by_period(self, minutes: Ints | slice = slice(None)) -> Ints:
        """How many of these minutes, or of all, fall in each period."""
        return np.bincount(self.period[minutes], minlength=PERIODS)

    def spells(self, minutes: Ints) -> Ints:
        """Unbroken runs within a day, as rows of day, first minute of that day, and length."""
        day, minute = self.day[minutes], self.minute_of_day[minutes]
        clock = day * (MINUTES_PER_DAY + 1) + minute
        first, length = equal_runs((clock - np.arange(clock.size)).astype(float))
        return np.column_stack([day[first], minute[first], length])


def period_means(wind: WindClimate, values: Floats) -> Floats:
    """The mean of a value of each state, such as power, in each period.

    A period with no data takes its month's mean, shaped by the hours of the whole record. Where
    the evidence has no hours or no months, they are all alike.
    """
    overall = wind.sample.average(values)
    if not overall:
        return np.zeros(PERIODS)

    def means(keys: Ints | None, count: int) -> Floats:
        if keys is None:
            return np.full(count, np.nan)
        weight, total = (np.bincount(keys, wind.weight * each, count) for each in (1, values))
        return np.asarray(total / np.where(weight > 0, weight, np.nan))

    month = None if wind.month is None else wind.month - 1
    by_month, by_hour = np.nan_to_num(means(month, 12), nan=overall), means(wind.hour, 24)
    if month is None or wind.hour is None:
        return np.repeat(by_month, 24)
    logged = np.flatnonzero(~np.isnan(by_hour))
    by_hour = np.interp(np.arange(24), logged, by_hour[logged], period=24)
    measured = means(24 * month + wind.hour, PERIODS)
    return np.where(np.isnan(measured), np.outer(by_month, by_hour).ravel() / overall, measured)


def loss_pct(lost_kw: Floats, minutes: Ints, usual_kw: Floats, year_minutes: Ints) -> float:
    """The share of a year's energy lost in some of its minutes. All four are by period."""
    usual = float(usual_kw @ year_minutes)
    return max(100 * float(lost_kw @ minutes) / usual, 0.0) if usual else 0.0
