"""Measure-correlate-predict (MCP): linear regression of site speeds on a reference.

The methods are ordinary least squares and the variance ratio. Both assume that the relation in the
concurrent period holds in the long term. The search for a clock offset is windreport's own.
"""

from dataclasses import dataclass
from math import asin, sqrt
from typing import Literal

import numpy as np

from windreport.methods.arrays import Floats, Mask

Method = Literal["least_squares", "variance_ratio"]
SIGNIFICANCE = 0.05

_LONGEST_LAG_HOURS = 24
_MIN_LAG_PAIRS = 100
_MIN_LAG_R2 = 0.25


@dataclass(frozen=True)
class McpFit:
    slope: float
    offset_ms: float

    def at(self, reference_ms: Floats) -> Floats:
        return self.slope * reference_ms + self.offset_ms


@dataclass(frozen=True)
class Trend:
    """A straight line through yearly values, and the chance of one as steep from noise alone."""

    per_year: float
    p_value: float

    @property
    def significant(self) -> bool:
        return self.p_value < SIGNIFICANCE


@dataclass(frozen=True, eq=False)
class Intervals:
    """Valid records in time order: each one's start and length in hours, and its speed."""

    start_hours: Floats
    hours: Floats
    speed_ms: Floats

    @property
    def step_hours(self) -> float:
        return float(np.median(self.hours))

    def where(self, keep: Mask) -> "Intervals":
        return Intervals(self.start_hours[keep], self.hours[keep], self.speed_ms[keep])


def fit_mcp(reference_ms: Floats, site_ms: Floats, method: Method) -> tuple[McpFit, float] | None:
    """The line and R², or None for under three pairs or a side that never varies.

    Both lines pass through the two means. Least squares has the slope r·σy/σx, and the
    variance ratio σy/σx, which keeps the site's variance.
    """
    if reference_ms.size < 3 or min(np.ptp(reference_ms), np.ptp(site_ms)) < 1e-9:
        return None
    r = float(np.corrcoef(reference_ms, site_ms)[0, 1])
    ratio = float(site_ms.std() / reference_ms.std())
    slope = ratio * (r if method == "least_squares" else float(np.sign(r)))
    return McpFit(slope, float(site_ms.mean() - slope * reference_ms.mean())), r**2


def fit_trend(years: Floats, values: Floats) -> Trend | None:
    """Least squares with Student's two-sided test, which takes the years as independent."""
    fitted = fit_mcp(years, values, "least_squares")
    if not fitted:
        return None
    line, r2 = fitted

    # Noise gives asin(r) a density in proportion to cos^(n − 3). This spares importing SciPy.
    def tail(from_rad: float) -> float:
        angles = np.linspace(from_rad, np.pi / 2, 2001)
        return float(np.trapezoid(np.cos(angles) ** (years.size - 3), angles))

    return Trend(line.slope, tail(asin(sqrt(min(r2, 1)))) / tail(0))


def clock_offset_hours(site: Intervals, reference: Intervals) -> float | None:
    """The hours, to a half, to add to the reference's times for the best correlation.

    Each side's mean daily cycle is taken out first, since a breeze may truly come later
    in one. None where no lag within a day gives a clear peak.
    """
    near = (reference.start_hours > site.start_hours[0] - _LONGEST_LAG_HOURS) & (
        reference.start_hours < site.start_hours[-1] + _LONGEST_LAG_HOURS
    )
    if near.sum() < _MIN_LAG_PAIRS:
        return None
    # An hour or more, so that a record always spans some of the site's.
    hours = np.maximum(reference.hours[near], max(site.step_hours, 1))
    starts = reference.start_hours[near] + (reference.hours[near] - hours) / 2
    reference_anomaly_ms = _without_daily_cycle(
        reference.start_hours[near], reference.speed_ms[near]
    )
    site_anomaly_ms = _without_daily_cycle(site.start_hours, site.speed_ms)

    # Running totals give the site's mean over any span by two look-ups.
    edges = np.maximum.accumulate(np.c_[site.start_hours, site.start_hours + site.hours].ravel())
    # Wind run and hours go as one complex number, which halves the searching.
    totals = np.r_[0, np.cumsum((site_anomaly_ms + 1j) * site.hours)].repeat(2)[1:-1]

    def correlation(lag: float) -> float:
        before, after = np.interp([starts + lag, starts + lag + hours], edges, totals)
        wind_run, data_hours = (after - before).real, (after - before).imag
        covered = data_hours > 0.8 * hours
        if covered.sum() < _MIN_LAG_PAIRS:
            return 0.0
        fitted = fit_mcp(
            reference_anomaly_ms[covered], wind_run[covered] / data_hours[covered], "least_squares"
        )
        return fitted[1] if fitted and fitted[0].slope > 0 else 0.0

    whole_lag = max(range(-_LONGEST_LAG_HOURS, _LONGEST_LAG_HOURS + 1), key=correlation)
    best_lag = max((whole_lag, whole_lag - 0.5, whole_lag + 0.5), key=correlation)
    clear = abs(whole_lag) < _LONGEST_LAG_HOURS and correlation(best_lag) >= _MIN_LAG_R2
    return float(best_lag) if clear else None


def _without_daily_cycle(start_hours: Floats, speed_ms: Floats) -> Floats:
    hour = np.floor(start_hours + 1e-6).astype(np.int64) % 24
    means_ms = np.bincount(hour, speed_ms) / np.maximum(np.bincount(hour), 1)
    return np.asarray(speed_ms - means_ms[hour])
