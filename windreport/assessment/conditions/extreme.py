"""The 50-year wind speed at the top measured height."""

import numpy as np

from windreport.assessment.record.measured import Record
from windreport.assessment.record.reference import MIN_YEARS_FOR_SPREAD, intervals, whole_years
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.methods.conditions import extremes
from windreport.methods.long_term.mcp import Intervals
from windreport.methods.resource.shear import ONE_SEVENTH
from windreport.model.conditions import Extreme, ExtremeFit, ExtremeMethod
from windreport.model.long_term import LongTerm
from windreport.model.wind import Shear

TEN_MINUTES_HOURS = 1 / 6
LONGEST_PEAK_HOURS = 3  # longer records miss a storm's peak altogether
STORMS_A_YEAR = 10
_MIN_STORMS = 5
_MIN_VALID_DAYS = 270
_MIN_ALPHA = 0.11  # of the extreme wind model of IEC 61400-1


def assess_extreme(record: Record, shear: Shear, long_term: LongTerm | None) -> Extreme | None:
    mast, series = record.mast, record.series
    logged, _ = intervals(series.time, mast.hours, mast.speeds_ms[mast.top_m])
    if series.typical_year or logged.step_hours > LONGEST_PEAK_HOURS:
        return None
    records, fits = ten_minute_means(logged), []
    start = np.round(3600 * records.start_hours).astype(np.int64).astype("datetime64[s]")
    year = start.astype("datetime64[Y]").astype(np.int64) + 1970
    years = whole_years(year, records.speed_ms, records.hours)
    if len(years) >= MIN_YEARS_FOR_SPREAD:
        fits.append(_fit("yearly_maxima", np.array([whole_year.max_ms for whole_year in years])))
    else:
        # Storms keep to their season, so part of a year says little of them.
        evidence, filling = record.evidence, record.evidence.filling
        full_year = filling.measured_full_year if filling else evidence.full_year
        if full_year and logged.hours.sum() / 24 >= _MIN_VALID_DAYS:
            peaks_ms = highest_storms(records)
            per_year = peaks_ms.size * HOURS_PER_YEAR / float(records.hours.sum())
            fits.append(_fit("independent_storms", peaks_ms, per_year))
        if long_term and long_term.peak_ratio:
            maxima_ms = np.array([whole_year.max_ms for whole_year in long_term.reference.years])
            if maxima_ms.size >= MIN_YEARS_FOR_SPREAD:
                fits.append(_fit("reference_yearly_maxima", long_term.peak_ratio * maxima_ms))
    valid_fits = sorted(filter(None, fits), key=lambda fit: -fit.v50_ms)
    if not valid_fits:
        return None
    # The empirical rule and the log law describe the mean wind, not a storm.
    power_law_alpha = shear.alpha if shear.method == "power_law" else None
    usual_alpha = _MIN_ALPHA if shear.offshore else ONE_SEVENTH
    return Extreme(
        height_m=mast.top_m,
        fits=tuple(valid_fits),
        alpha=usual_alpha if power_law_alpha is None else max(power_law_alpha, _MIN_ALPHA),
        understated=series.modelled or logged.step_hours > 1.01 * TEN_MINUTES_HOURS,
    )


def ten_minute_means(records: Intervals) -> Intervals:
    """Shorter records, averaged to the ten minutes that the classes are defined on."""
    if records.hours.min() > 0.99 * TEN_MINUTES_HOURS:
        return records
    slots, slot = np.unique(np.floor(6 * records.start_hours + 1e-6), return_inverse=True)
    hours = np.asarray(np.bincount(slot, records.hours), dtype=np.float64)
    means = Intervals(slots / 6, hours, np.bincount(slot, records.hours * records.speed_ms) / hours)
    return means.where(hours >= min(TEN_MINUTES_HOURS / 2, means.step_hours))


def highest_storms(records: Intervals) -> Floats:
    count = max(round(STORMS_A_YEAR * float(records.hours.sum()) / HOURS_PER_YEAR), _MIN_STORMS)
    return extremes.storm_peaks(records.start_hours, records.speed_ms, count)


def _fit(method: ExtremeMethod, peaks_ms: Floats, per_year: float = 1.0) -> ExtremeFit | None:
    if peaks_ms.size < _MIN_STORMS or np.ptp(peaks_ms) < 1e-6:
        return None
    storms = method == "independent_storms"
    variate = extremes.storm_variate(per_year) if storms else extremes.YEARLY_VARIATE
    gumbel = extremes.fit_gumbel(peaks_ms)
    return ExtremeFit(
        method,
        tuple(np.sort(peaks_ms).tolist()),
        per_year,
        gumbel,
        gumbel.speed_ms(variate),
        *extremes.gumbel_interval(gumbel, peaks_ms.size, variate),
    )
