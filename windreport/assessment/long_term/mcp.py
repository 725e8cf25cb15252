"""Corrects the measured climate to the long term by measure-correlate-predict (MCP).

The regression gives only the long-term mean, to which the measured speeds are scaled. AEP is not
taken from regressed speeds, which have lost variance.
"""

import contextlib
from dataclasses import replace

import numpy as np

from windreport.assessment.conditions.extreme import (
    LONGEST_PEAK_HOURS,
    highest_storms,
    ten_minute_means,
)
from windreport.assessment.long_term.caveats import long_term_caveats
from windreport.assessment.long_term.correlation import (
    correlate,
    find_pairs,
    period_starts,
)
from windreport.assessment.long_term.grid_points import best_grid_point
from windreport.assessment.quality.steps import find_clock_steps, seeks_steps
from windreport.assessment.record.reference import (
    Pairing,
    clean_reference,
    describe_reference,
    pair,
)
from windreport.assessment.record.summary import has_speed
from windreport.assessment.resource.heights import WindProfile
from windreport.assessment.resource.wind import Wind
from windreport.errors import InputError
from windreport.methods.long_term.mcp import Intervals, clock_offset_hours
from windreport.model.caveat import Caveat
from windreport.model.long_term import LongTerm, Obstacle, Reference
from windreport.model.record.series import Series
from windreport.model.site import Site

_LONGEST_CLOCKED_HOURS = 6  # longer records can't show a clock's offset
_MIN_STORM_DAYS = 180
_MIN_EXTRA_DAYS = 180  # of reference, beyond what the site has itself


def correct_to_long_term(
    site: Site, wind: Wind
) -> tuple[LongTerm | None, WindProfile, list[Caveat]]:
    """The MCP result, the long-term wind profile, and the warnings."""
    if site.reference is None:
        return None, wind.profile, []
    trials = [_try_series(site, wind, site.reference, site.reference.series)]
    for series in site.reference.other_points:
        with contextlib.suppress(InputError):  # a grid point without a valid speed
            trials.append(_try_series(site, wind, site.reference, series))
    long_term = best_grid_point(trials)
    profile = wind.profile.scaled(long_term.factor) if long_term.factor else wind.profile
    return long_term, profile, list(long_term_caveats(long_term))


def _try_series(site: Site, wind: Wind, reference: Reference, series: Series) -> LongTerm:
    settings, top = reference.settings, wind.profile.top
    clean = clean_reference(site, series)
    long_term = LongTerm(
        settings, describe_reference(reference, clean), top.height_m, top.sample.mean_ms
    )
    if wind.record is None or wind.record.series.typical_year:
        long_term = replace(long_term, obstacle="no_record")
    else:
        record, pairing = wind.record, pair(wind.record, clean, settings.shift_hours)
        long_term = _compare(long_term, pairing)
        if not long_term.obstacle:
            measured = (
                pair(record, clean, settings.shift_hours, filled=False)
                if record.mast.fill_sources
                else pairing
            )
            long_term = replace(long_term, peak_ratio=_peak_ratio(measured))
        if seeks_steps(site, record.series) and pairing.longest_hours <= LONGEST_PEAK_HOURS:
            first_row = int(has_speed(record.mast).argmax())
            steps = find_clock_steps(record.series, pairing.site, pairing.reference, first_row)
            long_term = replace(long_term, clock_steps=tuple(steps))
    return long_term


def _compare(long_term: LongTerm, pairing: Pairing) -> LongTerm:
    pairs = find_pairs(pairing, long_term.settings.sectors)
    residual_hours = None
    if pairing.longest_hours <= _LONGEST_CLOCKED_HOURS:
        residual_hours = clock_offset_hours(pairing.site, pairing.reference)
    long_term = replace(
        long_term,
        overlap_days=int(pairs.days.sum()),
        clock_offset_hours=None
        if residual_hours is None
        else residual_hours + long_term.settings.shift_hours,
        correlation=correlate(pairs, long_term.settings),
    )
    return replace(long_term, obstacle=_obstacle(long_term, float(pairing.site.hours.sum()) / 24))


def _obstacle(long_term: LongTerm, site_days: float) -> Obstacle | None:
    settings, fit = long_term.settings, long_term.correlation
    if not long_term.overlap_days:
        return "no_overlap"
    if long_term.overlap_days < settings.min_overlap_days:
        return "short_overlap"
    if not fit or fit.r2 < settings.min_r2 or min(fit.line.slope, fit.predicted_mean_ms) <= 0:
        return "weak"
    if 365.25 * long_term.reference.valid_years < site_days + _MIN_EXTRA_DAYS:
        return "no_longer"
    if round(long_term.reference.valid_years, 1) < settings.min_years:
        return "short_reference"
    return None


def _peak_ratio(pairing: Pairing) -> float | None:
    """Over the days that both cover, so that neither counts a storm that the other missed."""
    pairs = find_pairs(pairing, sectors=1)
    if pairing.longest_hours > LONGEST_PEAK_HOURS or pairs.dates.size < _MIN_STORM_DAYS:
        return None

    def mean_peak_ms(records: Intervals) -> float:
        shared = records.where(np.isin(period_starts(records, "day"), pairs.dates))
        return float(highest_storms(ten_minute_means(shared)).mean())

    return mean_peak_ms(pairing.site) / mean_peak_ms(pairing.reference)
