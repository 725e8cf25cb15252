"""The cleaned record's statistics and data coverage, and its wind climate."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from windreport.assessment.quality.cleaning import Cleaned
from windreport.assessment.record.air_density import Atmosphere
from windreport.assessment.record.mast import Mast
from windreport.methods.arrays import Floats, Mask
from windreport.methods.calendar import seasonal_weights, thin_months, usual_step_s
from windreport.methods.quality.screening import impossible
from windreport.methods.resource.direction import vector_mean_deg
from windreport.methods.resource.power_density import power_density_wm2
from windreport.methods.resource.sample import rounding_step_ms
from windreport.model.climate import WindClimate
from windreport.model.record.measurements import (
    Filling,
    MeasurementSummary,
    SensorStatistics,
    TraceStep,
)
from windreport.model.record.series import STANDARD_UNITS, Channel, Series
from windreport.model.site import Site

LONGEST_STEP_WITH_HOURS_S = 6 * 3600


def measured_climate(site: Site, series: Series, mast: Mast, atmosphere: Atmosphere) -> WindClimate:
    """The climate at the top measured height, one state for each valid speed."""
    valid = has_speed(mast)
    speed_ms, clock, hours = (
        mast.top_ms[valid],
        series.clock[valid],
        mast.hours[valid],
    )
    month = clock.month.to_numpy(np.int64)
    weighted = site.analysis.seasonal_weighting and not thin_months(month, hours)
    resolves_hours = _step_s(hours) <= LONGEST_STEP_WITH_HOURS_S
    temperature_c = atmosphere.measured_temperature_c(mast.top_m)[valid]
    return WindClimate(
        height_m=mast.top_m,
        speed_ms=speed_ms,
        hours=hours,
        weight=seasonal_weights(month, hours) if weighted else hours,
        density_kg_m3=atmosphere.density_kg_m3(mast.top_m)[valid],
        direction_deg=np.where(speed_ms > site.analysis.calm_ms, mast.direction_deg[valid], np.nan),
        year=clock.year.to_numpy(np.int64),
        month=month,
        hour=clock.hour.to_numpy(np.int64) if resolves_hours else None,
        rounding_ms=rounding_step_ms(speed_ms),
        elapsed_s=series.elapsed_s[valid].astype(float),
        temperature_c=None if np.isnan(temperature_c).all() else temperature_c,
    )


def _step_s(hours: Floats) -> float:
    return usual_step_s(np.round(3600 * hours, 3))


def has_speed(mast: Mast) -> Mask:
    """The records of the series that the climate is made of."""
    return ~np.isnan(mast.top_ms)


def summarise_measurements(
    site: Site,
    logged: Series,
    cleaned: Cleaned,
    mast: Mast,
    atmosphere: Atmosphere,
    climate: WindClimate,
) -> MeasurementSummary:
    series, valid = cleaned.sensors.series, has_speed(mast)
    coverage = _Coverage(series)
    thin = thin_months(series.clock.month.to_numpy(np.int64)[valid], climate.hours)
    valid_days = float(climate.hours.sum() / 24)
    calm = mast.top_ms <= site.analysis.calm_ms
    trace_step, trace_ms = _trace(mast, series.clock, coverage.span_hours / 24)
    return MeasurementSummary(
        rows=series.time.size,
        start=series.time[0].to_pydatetime(warn=False),
        end=series.time[-1].to_pydatetime(warn=False),
        step_s=_step_s(climate.hours),
        span_days=coverage.span_hours / 24,
        valid_days=valid_days,
        coverage_pct=coverage.overall_pct(valid, mast.hours),
        full_year=_is_full_year(series, valid, mast.hours),
        thin_months=tuple(thin),
        seasonally_weighted=site.analysis.seasonal_weighting and not thin,
        months=tuple(month.start_time.date() for month in coverage.months),
        sensors=tuple(
            _describe_sensor(raw, channel, coverage, atmosphere, calm)
            for raw, channel in zip(logged.channels, series.channels, strict=True)
        ),
        checks=cleaned.checks,
        removals=cleaned.removals,
        vanes=mast.vanes,
        pairs=mast.pairs,
        shadowed_pct=mast.shadowed_pct,
        trace_step=trace_step,
        trace_ms=trace_ms,
        modelled=logged.modelled,
        typical_year=logged.typical_year,
        filling=_filling(series, mast, coverage),
    )


def _is_full_year(series: Series, valid: Mask, hours: Floats) -> bool:
    hours = hours[valid]
    span_days = (np.ptp(series.elapsed_s[valid]) + 3600 * hours[-1]) / 86_400
    thin = thin_months(series.clock.month.to_numpy(np.int64)[valid], hours)
    # A mast's first and last day are rarely whole, and no record is without gaps.
    return bool(span_days >= 364 and (not thin or hours.sum() / 24 >= 0.9 * 365))


def _filling(series: Series, mast: Mast, coverage: "_Coverage") -> Filling | None:
    if not mast.fill_sources:
        return None
    measured = ~np.isnan(mast.speeds_ms[mast.top_m])
    filled, all_days = has_speed(mast) & ~measured, float(mast.hours.sum() / 24)
    return Filling(
        sources=mast.fill_sources,
        records=int(filled.sum()),
        share_pct=100 * sum(source.days for source in mast.fill_sources) / all_days,
        monthly_pct=coverage.monthly_pct(filled, mast.hours),
        measured_mean_ms=float(np.average(mast.top_ms[measured], weights=mast.hours[measured])),
        filled_mean_ms=float(np.average(mast.top_ms[filled], weights=mast.hours[filled])),
        # The sources err together, as one spell of unusual shear misleads them all.
        uncertainty_pct=sum(s.error_pct * s.days for s in mast.fill_sources) / all_days,
        measured_full_year=_is_full_year(series, measured, mast.hours),
    )


def _trace(
    mast: Mast, clock: pd.DatetimeIndex, days: float
) -> tuple[TraceStep, "pd.Series[float]"]:
    """The speed over time, in as many steps as a chart can show."""
    speeds_ms = pd.Series(mast.top_ms, clock)
    step_s = _step_s(mast.hours[has_speed(mast)])
    if days * 86_400 / step_s <= 600:
        return "record", speeds_ms.resample(pd.Timedelta(seconds=step_s), origin="start").mean()
    if days <= 45:
        return "hour", speeds_ms.resample("h").mean()
    if days <= 4 * 366:
        return "day", speeds_ms.resample("D").mean()
    return "month", speeds_ms.resample("MS").mean()


class _Coverage:
    """Valid time as a share of the record's span, and of each month's part in that span."""

    def __init__(self, series: Series) -> None:
        clock = series.clock
        last_s = max(series.step_s[-1], *(3600 * channel.hours[-1] for channel in series.channels))
        self.span_hours = float(series.elapsed_s[-1] + last_s) / 3600
        start, stop = clock.min(), clock.max() + pd.Timedelta(seconds=last_s)
        self.months = pd.period_range(start, clock.max(), freq="M")
        self._month_index = np.asarray(12 * (clock.year - start.year) + clock.month - start.month)
        self._month_hours = np.array(
            [
                (min((month + 1).start_time, stop) - max(month.start_time, start)).total_seconds()
                / 3600
                for month in self.months
            ]
        )

    def overall_pct(self, valid: Mask, hours: Floats) -> float:
        return min(100.0, float(100 * hours[valid].sum() / self.span_hours))

    def monthly_pct(self, valid: Mask, hours: Floats) -> tuple[float, ...]:
        data_hours = np.bincount(self._month_index[valid], hours[valid], len(self.months))
        return tuple(np.minimum(100 * data_hours / self._month_hours, 100).tolist())


def _describe_sensor(
    raw: Channel, channel: Channel, coverage: _Coverage, atmosphere: Atmosphere, calm: Mask
) -> SensorStatistics:
    valid = ~np.isnan(channel.values)
    logged = ~np.isnan(raw.values)
    flagged = 0 if raw.flagged is None else int(raw.flagged.sum())
    sensor = SensorStatistics(
        column=channel.column,
        quantity=channel.quantity,
        height_m=channel.height_m,
        boom_deg=channel.boom_deg,
        unit=STANDARD_UNITS[channel.quantity],
        valid=int(valid.sum()),
        removed=int(logged.sum() - valid.sum()) + flagged,
        coverage_pct=coverage.overall_pct(valid, channel.hours),
        monthly_coverage_pct=coverage.monthly_pct(valid, channel.hours),
    )
    possible = logged & ~impossible(raw.values, raw.quantity)
    if possible.any() and channel.quantity != "direction":
        sensor = replace(sensor, mean_before_cleaning=float(raw.values[possible].mean()))
    if not valid.any():
        return sensor
    values = channel.values[valid]
    sensor = replace(sensor, mean_record_std=_summarise(np.mean, channel.std, valid))
    if channel.quantity == "direction":
        blowing = channel.values[valid & ~calm]
        return replace(sensor, mean=vector_mean_deg(blowing) if blowing.size else None)

    sensor = replace(
        sensor,
        mean=float(values.mean()),
        std=float(values.std(ddof=1)) if values.size > 1 else None,
        minimum=float(values.min()),
        maximum=float(values.max()),
    )
    if channel.quantity != "speed":
        return sensor
    density = float(atmosphere.density_kg_m3(channel.height_m or 0)[valid].mean())
    return replace(
        sensor,
        max_gust_ms=_summarise(np.max, channel.gust_ms, valid),
        power_density_wm2=power_density_wm2(float(np.mean(values * values * values)), density),
    )


def _summarise(
    statistic: Callable[[Floats], np.floating], values: Floats | None, valid: Mask
) -> float | None:
    """A statistic of a companion column, where its sensor is valid. All zeros is no reading."""
    if values is None:
        return None
    kept = values[valid & ~np.isnan(values)]
    return float(statistic(kept)) if kept.any() else None
