"""Warnings about the long-term correction (MCP)."""

from collections.abc import Iterator

from windreport.assessment.quality.step_caveats import step_caveat
from windreport.language import _
from windreport.language import wording as say
from windreport.model.caveat import Caveat
from windreport.model.long_term import LongTerm

_LONG_YEARS = 10
_LARGE_CORRECTION = 0.12
_UNEVEN_PCT = 1.0
_HIGHEST_MEAN_MS = 15.0
_CURES = {
    "no_record": "Remove the reference, or give a dated series under wind.series.",
    "no_overlap": "Get the reference for the measured period, and check the dates of both.",
    "short_overlap": "Measure for longer or extend the reference. The limit is "
    "reference.min_overlap_days.",
    "short_reference": "Get ten years or more. The limit is reference.min_years.",
    "no_longer": "Check that reference.files are not the site's own, and get a longer series.",
    "weak": "Try another station or reanalysis node, and check the clocks. The limit is "
    "reference.min_r2.",
}


def describe_obstacle(long_term: LongTerm) -> str:
    settings, fit = long_term.settings, long_term.correlation
    if long_term.obstacle == "no_record":
        return _("The site has no dated record to compare with the reference.")
    if long_term.obstacle == "no_overlap":
        return _(
            "The record and the reference have no concurrent period with 90 % coverage in both."
        )
    if long_term.obstacle == "short_overlap":
        return _(
            "The record and the reference have only {overlap} of concurrent data with 90 % "
            "coverage, and a correction requires {needed}.",
            overlap=say.days(long_term.overlap_days),
            needed=say.days(settings.min_overlap_days),
        )
    if long_term.obstacle == "short_reference":
        return _(
            "The reference holds only {span} of data, too little to represent the long term.",
            span=say.span(365.25 * long_term.reference.valid_years),
        )
    if long_term.obstacle == "no_longer":
        return _("The reference holds little or no more data than the site’s own record.")
    if fit and fit.r2 < settings.min_r2:
        return _(
            "The correlation with the reference is too weak: R² is {r2}, and a correction "
            "requires {needed}.",
            r2=say.thousandths(fit.r2),
            needed=say.plain(settings.min_r2),
        )
    return _("No valid relationship between the site and the reference could be fitted.")


def clocks_differ(long_term: LongTerm) -> bool:
    """Whether an offset is left that is too large to come from the records' lengths."""
    if long_term.clock_offset_hours is None:
        return False
    residual_hours = abs(long_term.clock_offset_hours - long_term.settings.shift_hours)
    return residual_hours >= max(1, long_term.reference.step_s / 3600 / 2 + 0.5)


def describe_clock_offset(offset_hours: float) -> str:
    hours = f"{say.plain(abs(offset_hours))} h"
    if offset_hours > 0:
        return _(
            "Changes in the wind show {hours} later at the site than in the reference.", hours=hours
        )
    return _(
        "Changes in the wind show {hours} earlier at the site than in the reference.", hours=hours
    )


def long_term_caveats(long_term: LongTerm) -> Iterator[Caveat]:
    reference = long_term.reference
    if long_term.obstacle:
        message = _("No long-term correction was made.") + " " + describe_obstacle(long_term)
        yield Caveat("no-long-term-correction", message, _CURES[long_term.obstacle], serious=True)
    yield from map(step_caveat, long_term.clock_steps)
    if long_term.clock_offset_hours and clocks_differ(long_term):
        yield Caveat(
            "clock-offset",
            describe_clock_offset(long_term.clock_offset_hours)
            + " "
            + _("Their clocks may differ, which weakens the correlation."),
            "Check both time zones and whether the stamps mark the start or the end, or set "
            f"reference.shift_hours: {long_term.clock_offset_hours:g}.",
        )
    if reference.mean_ms > _HIGHEST_MEAN_MS:
        yield Caveat(
            "implausible-reference",
            _(
                "The reference’s mean of {mean} is implausible. If it is in another unit, its "
                "storms may have been removed as impossible.",
                mean=say.speed(reference.mean_ms),
            ),
            "Set its unit with reference.unit, or in reference.channels.",
            serious=bool(reference.removed),
        )
    if not long_term.factor or not long_term.correlation:
        return
    if round(reference.valid_years, 1) < _LONG_YEARS:
        yield Caveat(
            "short-reference",
            _(
                "The reference holds only {span} of data, so its own mean may not be "
                "representative.",
                span=say.span(365.25 * reference.valid_years),
            ),
            "Get ten years or more.",
            serious=reference.valid_years < _LONG_YEARS / 2,
        )
    if abs(reference.seasonal_bias_pct) > _UNEVEN_PCT:
        yield Caveat(
            "uneven-reference",
            _(
                "Some seasons are over-represented in the reference, which shifts its mean by "
                "{bias}. The uncertainty allows for this.",
                bias=say.percent(abs(reference.seasonal_bias_pct)),
            ),
            "Give whole years with few gaps.",
            serious=abs(reference.seasonal_bias_pct) > 3 * _UNEVEN_PCT,
        )
    if reference.trend and reference.trend.significant:
        yield Caveat(
            "reference-trend",
            _(
                "The reference’s annual means have a statistically significant trend of {change} "
                "m/s per decade. If its instrument or surroundings changed, the correction is "
                "biased.",
                change=say.hundredths(10 * reference.trend.per_year),
            ),
            "Compare it with a second reference, or keep only its consistent years.",
            serious=abs(10 * reference.trend.per_year) > 0.05 * reference.mean_ms,
        )
    if abs(long_term.factor - 1) > _LARGE_CORRECTION:
        yield Caveat(
            "large-correction",
            _(
                "The long-term correction changes all speeds by {change}, which is unusually "
                "large. The results depend heavily on the reference.",
                change=say.percent(100 * abs(long_term.factor - 1)),
            ),
            "Check that the reference keeps one unit and height, and measure for a full year.",
            serious=True,
        )
    if long_term.settings.sectors > 1 and not long_term.correlation.sectors:
        yield Caveat(
            "no-sector-fit",
            _(
                "The reference has no daily directions, so one regression was fitted for all "
                "sectors."
            ),
            "Add a direction channel to the reference, or remove reference.sectors.",
        )
    elif thin := [s for s in long_term.correlation.sectors if s.fell_back and s.share_pct]:
        yield Caveat(
            "thin-sector",
            _(
                "The overall regression is used for sectors with too few days or too weak a "
                "correlation: {sectors}.",
                sectors=say.listing(say.degrees(sector.centre_deg) for sector in thin),
            ),
            "Use fewer sectors in reference.sectors.",
        )
