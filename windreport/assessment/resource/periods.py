"""The wind by month, season, year and hour."""

from collections.abc import Mapping

import numpy as np

from windreport.assessment.resource.distribution import deviation_ms, fit_climate, headline_fit
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR, MONTH_HOURS, SEASONS, season_months
from windreport.methods.resource.estimators import ESTIMATORS
from windreport.model.climate import WindClimate
from windreport.model.wind import Hour, MonthOfYear, Periods, PeriodStatistics


def assess_periods(
    climate: WindClimate, years: Mapping[int, WindClimate], method: str, latitude: float
) -> Periods:
    """`climate` gives the months and the hours, if it knows them."""
    months, seasonal = climate.by_month(), {}
    for season in SEASONS:
        numbers = np.array(season_months(season, latitude))
        if climate.month is not None and (within := np.isin(climate.month, numbers)).any():
            seasonal[season] = _period(
                climate.where(within), MONTH_HOURS[numbers - 1].sum(), method
            )
    return Periods(
        monthly={
            month: _period(part, MONTH_HOURS[month - 1], method) for month, part in months.items()
        },
        seasonal=seasonal,
        yearly={year: _period(part, HOURS_PER_YEAR, method) for year, part in years.items()},
        hourly=tuple(
            Hour(hour, part.sample.mean_ms, part.power_density_wm2)
            for hour, part in climate.by_hour().items()
        ),
        month_hour_mean_ms=_month_by_hour(climate),
        month_by_year=tuple(
            MonthOfYear(year, month, cell.sample.mean_ms, deviation_ms(cell), _data_days(cell))
            for year, part in (climate.by_year() if years else {}).items()
            for month, cell in part.by_month().items()
        ),
        monthly_fits={
            month: tuple(fit_climate(name, part) for name in ESTIMATORS)
            for month, part in months.items()
        },
    )


def _period(part: WindClimate, period_hours: float, method: str) -> PeriodStatistics:
    weibull = headline_fit(method, part).weibull
    return PeriodStatistics(
        mean_ms=part.sample.mean_ms,
        std_ms=deviation_ms(part),
        k=weibull.k if weibull else None,
        c_ms=weibull.c_ms if weibull else None,
        most_probable_ms=weibull.most_probable_ms if weibull else None,
        max_energy_ms=weibull.max_energy_ms if weibull else None,
        power_density_wm2=part.power_density_wm2,
        energy_density_kwh_m2=part.power_density_wm2 * float(period_hours) / 1000,
        data_days=_data_days(part),
        months=None if part.month is None else int(np.count_nonzero(np.bincount(part.month))),
    )


def _data_days(part: WindClimate) -> float | None:
    return None if part.components else float(part.hours.sum() / 24)


def _month_by_hour(climate: WindClimate) -> Floats | None:
    if climate.month is None or climate.hour is None:
        return None
    cell = (climate.month - 1) * 24 + climate.hour
    weights = np.bincount(cell, climate.weight, minlength=288)
    sums = np.bincount(cell, climate.weight * climate.speed_ms, minlength=288)
    return (sums / np.where(weights > 0, weights, np.nan)).reshape(12, 24)
