"""Warnings about what a measured record can support."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from windreport.assessment.record.mast import Mast
from windreport.assessment.record.summary import LONGEST_STEP_WITH_HOURS_S
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.record.series import Series
from windreport.model.site import Site

_MIN_COVERAGE_PCT = 80
_NOT_A_MEAN = re.compile(r"gust|rafale|std|(max|[_ ]sd)(?![a-z])", re.IGNORECASE)
_UNIT_CURE = "Check the channel's unit: m/s, km/h, knots or mph."
_MIN_HOURS_FOR_MEAN = 7 * 24  # a shorter spell of weather can have almost any mean
_LIKELY_SHEAR = (-0.1, 0.55)
_SHEAR_SLACK = 1.15  # for booms and calibration


def record_caveats(
    site: Site, logged: Series, mast: Mast, summary: MeasurementSummary, climate: WindClimate
) -> Iterator[Caveat]:
    for channel in logged.of("speed"):
        if _NOT_A_MEAN.search(channel.column):
            yield Caveat(
                "not-a-mean-speed",
                _(
                    "{sensor} is used as a mean speed, but its name suggests a gust or a "
                    "deviation. If it is one, the results are wrong.",
                    sensor=channel.column,
                ),
                "Name the column of mean speeds instead.",
                serious=True,
            )
    clock = logged.clock
    month = np.asarray(12 * (clock.year - clock.year.min()) + clock.month, dtype=np.int64)
    if message := _implausible_speed(mast, climate, month):
        yield Caveat("implausible-speed", message, _UNIT_CURE, serious=True)
    yield from _mismatched_heights(mast, month)
    yield from _origin_caveats(summary)
    yield from _length_caveats(site, summary, climate)
    yield from _sampling_caveats(summary, climate)


def _monthly_means(values: Floats, hours: Floats, month: Ints) -> Floats:
    """Of each month of the record that has a week of these values."""
    kept = ~np.isnan(values)
    data_hours = np.bincount(month[kept], hours[kept])
    sums = np.bincount(month[kept], (values * hours)[kept])
    return np.asarray(
        sums[data_hours >= _MIN_HOURS_FOR_MEAN] / data_hours[data_hours >= _MIN_HOURS_FOR_MEAN]
    )


def _implausible_speed(mast: Mast, climate: WindClimate, month: Ints) -> str:
    mean_ms, height_ratio = climate.sample.mean_ms, mast.top_m / 10
    long_enough = mast.hours.sum() >= _MIN_HOURS_FOR_MEAN
    placeholders = {"speed": say.speed(mean_ms), "height": say.height(mast.top_m)}
    if mean_ms > (min(14, 11 * height_ratio**0.12) if long_enough else 14):
        return _(
            "A mean speed of {speed} at {height} is higher than at almost any site. The speeds "
            "may be in another unit.",
            **placeholders,
        )
    if long_enough and mean_ms < 1.6 * height_ratio**0.2:
        return _(
            "A mean speed of {speed} at {height} is lower than at almost any open site. The "
            "speeds may be in another unit, or the anemometer sheltered or worn.",
            **placeholders,
        )
    means_ms = _monthly_means(mast.speeds_ms[mast.top_m], mast.hours, month)
    if means_ms.size >= 3 and means_ms.max() > max(10, 2.5 * np.median(means_ms)):
        return _(
            "One month averages {speed}, where {usual} is usual. Part of the record may be in "
            "another unit.",
            speed=say.speed(means_ms.max()),
            usual=say.speed(float(np.median(means_ms))),
        )
    return ""


def _mismatched_heights(mast: Mast, month: Ints) -> Iterator[Caveat]:
    """Neighbouring heights whose means no shear can explain, overall or in some month."""
    for (low_m, low_ms), (high_m, high_ms) in pairwise(mast.speeds_ms.items()):
        hours = mast.hours * ~np.isnan(low_ms + high_ms)
        if hours.sum() < 24:
            continue
        low, high = (
            np.r_[np.nansum(v * hours) / hours.sum(), _monthly_means(v, hours, month)]
            for v in (low_ms, high_ms)
        )
        min_ratio, max_ratio = (high_m / low_m) ** np.array(_LIKELY_SHEAR)
        odd = (high * _SHEAR_SLACK < min_ratio * low) | (high > _SHEAR_SLACK * max_ratio * low)
        if not odd.any():
            continue
        first_odd = int(odd.argmax())
        placeholders = {
            "high": say.height(high_m),
            "low": say.height(low_m),
            "upper": say.speed(high[first_odd]),
            "lower": say.speed(low[first_odd]),
        }
        overall = _(
            "The wind averages {upper} at {high} but {lower} at {low}, which no usual shear "
            "explains. One of them may be in another unit, at another height, or faulty.",
            **placeholders,
        )
        in_a_month = _(
            "In one month the wind averages {upper} at {high} but {lower} at {low}, which no "
            "usual shear explains. One of them may then be in another unit, or faulty.",
            **placeholders,
        )
        cure = "Check the units and heights of both, and exclude any faulty period."
        yield Caveat("heights-disagree", in_a_month if first_odd else overall, cure, serious=True)
        return


def _origin_caveats(summary: MeasurementSummary) -> Iterator[Caveat]:
    if summary.modelled:
        yield Caveat(
            "modelled-data",
            _(
                "The wind comes from a weather model, not from a measurement. A model smooths "
                "the terrain and the peaks, and its mean can be far from that of the site itself."
            ),
            "Measure on site, and use this series as the reference.",
            serious=True,
        )
    if summary.typical_year:
        yield Caveat(
            "typical-year",
            _(
                "The record is a typical year, not an actual period. Such years are often "
                "compiled for their sunshine and temperature. Its wind need not be "
                "representative, and it shows neither the interannual variability nor the worst "
                "storms."
            ),
            "Use the full record that it was drawn from.",
            serious=True,
        )


def _length_caveats(
    site: Site, summary: MeasurementSummary, climate: WindClimate
) -> Iterator[Caveat]:
    if not summary.full_year:
        yield Caveat(
            "short-record",
            _(
                "The record holds {amount} of valid speeds, not a full year. The annual figures "
                "assume that these are representative of the whole year, which may not be the "
                "case.",
                amount=say.span(summary.valid_days),
            )
            if summary.valid_days < 364
            else _(
                "The record does not cover every season. The annual figures assume that the "
                "measured part is representative of the whole year, which may not be the case."
            ),
            "Measure for twelve months.",
            serious=True,
        )
    if summary.coverage_pct < _MIN_COVERAGE_PCT:
        yield Caveat(
            "low-coverage",
            _(
                "Valid speeds at {height} cover only {share} of the period. The wind in the gaps "
                "may have been different.",
                height=say.height(climate.height_m),
                share=say.percent(summary.coverage_pct),
            ),
            "Add any missing files.",
            serious=True,
        )
    if site.analysis.seasonal_weighting and (thin := summary.thin_months):
        lack = (
            _(
                "There is less than half a month of data for {months}.",
                months=say.listing(map(say.month, thin)),
            )
            if len(thin) <= 4
            else _(
                "There is less than half a month of data for {number} of the 12 months.",
                number=say.whole(len(thin)),
            )
        )
        effect = _(
            "The months could not be weighted to a typical year, so the results are biased "
            "towards the seasons measured."
        )
        cure = "Add data for those months."
        yield Caveat("no-seasonal-weighting", f"{lack} {effect}", cure, summary.full_year)


def _sampling_caveats(summary: MeasurementSummary, climate: WindClimate) -> Iterator[Caveat]:
    coarse = climate.hours * 3600 > LONGEST_STEP_WITH_HOURS_S
    if (
        summary.step_s > LONGEST_STEP_WITH_HOURS_S
        or climate.sample.average(coarse.astype(float)) > 0.1
    ):
        yield Caveat(
            "coarse-step",
            _(
                "The records, or many of them, are {step} apart. Daily means and the like smooth "
                "out the strong winds, so the power density is understated and the yields are "
                "unreliable.",
                step=say.step(round(3600 * float(np.median(climate.hours[coarse])))),
            ),
            "Use hourly or 10-minute data.",
            serious=True,
        )
    elif summary.span_days >= 2 and (thin := _thin_hours(climate.hour, climate.hours)):
        yield Caveat(
            "uneven-hours",
            _(
                "Few or no records fall between {first} and {last}. Wind follows a daily "
                "cycle, so readings from only part of the day, such as the daytime, bias the "
                "results.",
                first=say.hour(thin[0]),
                last=say.hour(thin[1]),
            ),
            "Use a record that covers day and night.",
            serious=True,
        )


def _thin_hours(hour: Ints | None, hours: Floats) -> tuple[int, int] | None:
    """From when to when the day has under half its share of records, if for six hours or more."""
    if hour is None:
        return None
    data_hours = np.bincount(hour, hours, minlength=24)
    six_hours = np.array([np.roll(data_hours, -first)[:6].sum() for first in range(24)])
    thin = six_hours < 0.5 * six_hours.mean()
    if not thin.any():
        return None
    first = int(six_hours.argmin())
    last = first + 6
    sparse = data_hours < 0.5 * data_hours.mean()
    while sparse[(first - 1) % 24]:
        first -= 1
    while sparse[last % 24]:
        last += 1
    return first % 24, last % 24
