"""Prepares the MCP reference: cleans it, and puts it and the site's record on one clock."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windreport.assessment.quality.automatic_checks import without_low_scores
from windreport.assessment.record.measured import Record
from windreport.errors import InputError
from windreport.methods.arrays import Floats, first_valid
from windreport.methods.calendar import HOURS_PER_YEAR, seasonal_weights, thin_months
from windreport.methods.long_term.mcp import Intervals, fit_trend
from windreport.methods.quality import screening
from windreport.model.long_term import Reference, ReferenceSummary, ReferenceYear
from windreport.model.record.series import Channel, Series
from windreport.model.site import Site

MIN_COVERAGE = 0.9  # of a day, a month or a year, for its mean to count
MIN_YEARS_FOR_SPREAD = 10
_MIN_YEARS_FOR_TREND = 5


@dataclass(frozen=True, eq=False)
class Pairing:
    """The valid speeds of both series, on the clock of the one with the longer records."""

    site: Intervals
    reference: Intervals
    reference_deg: Floats

    @property
    def longest_hours(self) -> float:
        return max(self.site.step_hours, self.reference.step_hours)


@dataclass(frozen=True, eq=False)
class CleanReference:
    series: Series
    channel: Channel
    speed_ms: Floats
    direction_deg: Floats


def clean_reference(site: Site, series: Series) -> CleanReference:
    """The highest anemometer that has nearly as much valid data as any."""
    scored = without_low_scores(series, site.quality)
    if any(not np.isnan(channel.values).all() for channel in scored.of("speed")):
        series = scored
    speeds_ms = {channel: _screened(channel, series) for channel in series.of("speed")}
    data_hours = {c: c.hours[~np.isnan(speed_ms)].sum() for c, speed_ms in speeds_ms.items()}
    if not any(data_hours.values()):
        raise InputError(
            site.config_path,
            "The reference has no valid wind speed: every value is missing, impossible or stuck.",
            "Check its speed column and unit.",
            key="reference.channels",
        )
    channel = next(c for c, hours in data_hours.items() if hours >= 0.8 * max(data_hours.values()))
    speed_ms, directions_deg = speeds_ms[channel], []
    for vane in series.of("direction"):
        faulty = screening.impossible(vane.values, "direction")
        faulty |= screening.stuck_vane(vane.values, vane.hours, speed_ms)
        directions_deg.append(np.where(faulty | (speed_ms == 0), np.nan, vane.values))
    no_vane = np.full(speed_ms.size, np.nan)
    return CleanReference(series, channel, speed_ms, first_valid([*directions_deg, no_vane]))


def _screened(channel: Channel, series: Series) -> Floats:
    speed_ms = np.where(screening.impossible(channel.values, "speed"), np.nan, channel.values)
    faulty = screening.stuck_anemometer(speed_ms, channel.hours)
    faulty |= screening.endless_calm(speed_ms, channel.hours)
    faulty |= screening.spikes(speed_ms, series.elapsed_s, screening.SPIKE_JUMPS["speed"])
    return np.where(faulty, np.nan, speed_ms)


def describe_reference(reference: Reference, clean: CleanReference) -> ReferenceSummary:
    valid = ~np.isnan(clean.speed_ms)
    speed_ms, hours = clean.speed_ms[valid], clean.channel.hours[valid]
    clock = clean.series.clock[valid]
    mean_ms = float(np.average(speed_ms, weights=hours))
    month = clock.month.to_numpy(np.int64)
    seasonal_weight = hours if thin_months(month, hours) else seasonal_weights(month, hours)
    seasonal_mean_ms = float(np.average(speed_ms, weights=seasonal_weight))
    years = whole_years(clock.year.to_numpy(np.int64), speed_ms, hours)
    means_ms = np.array([year.mean_ms for year in years])
    numbers = np.array([year.year for year in years], dtype=float)
    last = clock[-1] + pd.Timedelta(hours=max(hours[-1] - 24, 0))
    return ReferenceSummary(
        name=reference.settings.name,
        modelled=clean.series.modelled,
        height_m=clean.channel.height_m,
        start=clock[0].date(),
        end=last.date(),
        step_s=3600 * float(np.median(hours)),
        valid_years=float(hours.sum()) / (HOURS_PER_YEAR + 6),
        removed=int(np.sum(~np.isnan(clean.channel.values) & ~valid)),
        mean_ms=mean_ms,
        seasonal_bias_pct=100 * (mean_ms / seasonal_mean_ms - 1) if seasonal_mean_ms else 0.0,
        years=years,
        variability_pct=variability_pct(means_ms),
        trend=fit_trend(numbers, means_ms) if len(years) >= _MIN_YEARS_FOR_TREND else None,
        grid_point=clean.series.grid_point,
    )


def whole_years(year: np.ndarray, speed_ms: Floats, hours: Floats) -> tuple[ReferenceYear, ...]:
    frame = pd.DataFrame({"speed": speed_ms, "hours": hours, "run": speed_ms * hours})
    totals = frame.groupby(year).agg({"speed": "max", "hours": "sum", "run": "sum"})
    return tuple(
        ReferenceYear(int(number), float(wind_run / data_hours), float(peak_ms))
        for number, peak_ms, data_hours, wind_run in totals.itertuples()
        if data_hours >= MIN_COVERAGE * HOURS_PER_YEAR
    )


def variability_pct(yearly_means_ms: Floats) -> float | None:
    """The deviation of yearly means as a share of their mean, where there are enough."""
    if yearly_means_ms.size < MIN_YEARS_FOR_SPREAD or not yearly_means_ms.any():
        return None
    return float(100 * yearly_means_ms.std(ddof=1) / yearly_means_ms.mean())


def pair(record: Record, clean: CleanReference, shift_hours: float, filled: bool = True) -> Pairing:
    """Both series on one clock. A daily mean can't be shifted by hours, so the finer one is."""
    mast, site_time, reference_time = record.mast, record.series.time, clean.series.time
    steps = [np.median(hours[hours > 0]) for hours in (mast.hours, clean.channel.hours)]
    site_is_finer = steps[0] <= steps[1]
    if site_time.tz and reference_time.tz:
        zone = reference_time.tz if site_is_finer else site_time.tz
        site_time, reference_time = site_time.tz_convert(zone), reference_time.tz_convert(zone)
    shifts = (-shift_hours, 0.0) if site_is_finer else (0.0, shift_hours)
    speed_ms = mast.top_ms if filled else mast.speeds_ms[mast.top_m]
    site, _ = intervals(site_time, mast.hours, speed_ms, shifts[0])
    reference, kept = intervals(reference_time, clean.channel.hours, clean.speed_ms, shifts[1])
    return Pairing(site, reference, clean.direction_deg[kept])


def intervals(
    time: pd.DatetimeIndex, hours: Floats, speed_ms: Floats, shift_hours: float = 0.0
) -> tuple[Intervals, np.ndarray]:
    """The valid records in clock hours since 1970, and where each stood in the series."""
    start_hours = time.tz_localize(None).to_numpy("datetime64[s]").astype(np.int64) / 3600
    kept = np.flatnonzero(~np.isnan(speed_ms))
    kept = kept[np.argsort(start_hours[kept], kind="stable")]  # summer time repeats an hour
    return Intervals(start_hours[kept] + shift_hours, hours[kept], speed_ms[kept]), kept
