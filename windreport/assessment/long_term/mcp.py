"""Corrects the measured climate to the long term."""

from dataclasses import replace

import numpy as np

from windreport.assessment.conditions.extreme import (
    LONGEST_PEAK_HOURS,
    highest_storms,
    ten_minute_means,
)
from windreport.assessment.long_term.caveats import long_term_caveats
from windreport.assessment.long_term.correlation import (
    ConcurrentMeans,
    correlate,
    find_pairs,
    period_starts,
)
from windreport.assessment.record.reference import (
    Pairing,
    clean_reference,
    describe_reference,
    pair,
)
from windreport.assessment.resource.heights import WindProfile
from windreport.assessment.resource.wind import Wind
from windreport.methods.long_term.mcp import Intervals, clock_offset_hours
from windreport.model.caveat import Caveat
from windreport.model.long_term import LongTerm, Obstacle
from windreport.model.site import Site

_LONGEST_CLOCKED_HOURS = 6  # longer records can't show a clock's offset
_MIN_STORM_DAYS = 180
_MIN_EXTRA_DAYS = 180  # of reference, beyond what the site has itself


def correct_to_long_term(
    site: Site, wind: Wind
) -> tuple[LongTerm | None, WindProfile, list[Caveat]]:
    """The comparison with the reference, and the final climate."""
    if site.reference is None:
        return None, wind.profile, []
    settings, top = site.reference.settings, wind.profile.top
    clean = clean_reference(site, site.reference.series)
    found = LongTerm(
        settings, describe_reference(site.reference, clean), top.height_m, top.sample.mean_ms
    )
    if wind.record is None or wind.record.series.typical_year:
        found = replace(found, obstacle="no_record")
    else:
        found = _compare(found, pair(wind.record, clean, settings.shift_hours))
    profile = wind.profile.scaled(found.factor) if found.factor else wind.profile
    return found, profile, list(long_term_caveats(found))


def _compare(found: LongTerm, pairing: Pairing) -> LongTerm:
    pairs = find_pairs(pairing, found.settings.sectors)
    left_hours = None
    if pairing.longest_hours <= _LONGEST_CLOCKED_HOURS:
        left_hours = clock_offset_hours(pairing.site, pairing.reference)
    found = replace(
        found,
        overlap_days=int(pairs.days.sum()),
        clock_offset_hours=None if left_hours is None else left_hours + found.settings.shift_hours,
        correlation=correlate(pairs, found.settings),
    )
    if obstacle := _obstacle(found, float(pairing.site.hours.sum()) / 24):
        return replace(found, obstacle=obstacle)
    return replace(found, peak_ratio=_peak_ratio(pairing, pairs))


def _obstacle(found: LongTerm, site_days: float) -> Obstacle | None:
    settings, fit = found.settings, found.correlation
    if not found.overlap_days:
        return "no_overlap"
    if found.overlap_days < settings.min_overlap_days:
        return "short_overlap"
    if not fit or fit.r2 < settings.min_r2 or min(fit.line.slope, fit.predicted_mean_ms) <= 0:
        return "weak"
    if 365.25 * found.reference.valid_years < site_days + _MIN_EXTRA_DAYS:
        return "no_longer"
    if round(found.reference.valid_years, 1) < settings.min_years:
        return "short_reference"
    return None


def _peak_ratio(pairing: Pairing, pairs: ConcurrentMeans) -> float | None:
    """Over the days that both cover, so that neither counts a storm that the other missed."""
    if pairing.longest_hours > LONGEST_PEAK_HOURS or pairs.dates.size < _MIN_STORM_DAYS:
        return None

    def mean_peak_ms(records: Intervals) -> float:
        shared = records.where(np.isin(period_starts(records, "day"), pairs.dates))
        return float(highest_storms(ten_minute_means(shared)).mean())

    return mean_peak_ms(pairing.site) / mean_peak_ms(pairing.reference)
