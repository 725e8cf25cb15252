"""Assesses each mast on its own, and puts them all on one period."""

from dataclasses import dataclass, replace

import numpy as np

from windreport.assessment.long_term.correlation import find_pairs
from windreport.assessment.long_term.mcp import correct_to_long_term
from windreport.assessment.record.measured import Record
from windreport.assessment.record.reference import CleanReference, pair
from windreport.assessment.resource.heights import WindProfile
from windreport.assessment.resource.wind import Wind, assess_wind
from windreport.errors import InputError
from windreport.language import _
from windreport.language import wording as say
from windreport.model.caveat import Caveat
from windreport.model.long_term import LongTerm
from windreport.model.settings import Location
from windreport.model.site import Site
from windreport.model.terrain.flow import Period
from windreport.model.terrain.masts import MAIN_MAST, of_mast

MIN_SHARED_DAYS = 30
_SEASONAL_SHARED_DAYS = 180


@dataclass(frozen=True, eq=False)
class AssessedMast:
    name: str
    location: Location
    wind: Wind
    profile: WindProfile  # over `period`
    long_term: LongTerm | None
    through: str | None = None
    comparable: bool = True

    @property
    def period(self) -> Period:
        if self.through:
            return "mast"
        return "reference" if self.long_term and self.long_term.applied else "own"

    @property
    def modelled(self) -> bool:
        return bool(self.wind.record and self.wind.record.series.modelled)


def assess_masts(
    site: Site, wind: Wind, profile: WindProfile, long_term: LongTerm | None
) -> tuple[tuple[AssessedMast, ...], list[Caveat]]:
    """The main mast, whose results are given, and then each of `masts`."""
    masts = [AssessedMast(MAIN_MAST, site.location, wind, profile, long_term)]
    warnings: list[Caveat] = []
    for index, other in enumerate(site.masts):
        mast, own_warnings = _assess_alone(site, index)
        masts.append(replace(mast, comparable=mast.period == masts[0].period == "reference"))
        warnings += [of_mast(other.name, caveat) for caveat in own_warnings]
    warnings += _put_on_one_period(masts)
    return tuple(masts), warnings


def _assess_alone(site: Site, index: int) -> tuple[AssessedMast, list[Caveat]]:
    mast = site.masts[index]
    alone = replace(
        site,
        location=mast.location,
        series=mast.series,
        published=None,
        quality=mast.quality,
        exclusions=mast.exclusions,
    )
    try:
        wind = assess_wind(alone)
    except InputError as error:
        # It names the keys of the main mast.
        cause = str(error).partition(f"{error.key or error.file}: ")[2] or str(error)
        cause = cause.replace("wind.series", "series")
        raise InputError(
            error.file, f"At '{mast.name}':", cause, key=f"masts[{index + 1}]"
        ) from None
    long_term, profile, warnings = correct_to_long_term(alone, wind)
    assessed = AssessedMast(mast.name, mast.location, wind, profile, long_term)
    return assessed, [*wind.warnings, *warnings]


def _put_on_one_period(masts: list[AssessedMast]) -> list[Caveat]:
    """Scale, in place, each mast that the reference left out, by the days it shares with another.

    A mast that has been scaled can carry the period on to the next.
    """
    warnings = []
    while links := [
        (*_shared_days_and_ratio(mast.wind.record, anchor.wind.record), index, anchor)
        for index, mast in enumerate(masts)
        for anchor in masts
        if anchor.comparable and not mast.comparable
    ]:
        days, ratio, index, anchor = max(links, key=lambda link: link[0])
        if days < MIN_SHARED_DAYS:
            break
        mast, mean_ms = masts[index], ratio * anchor.profile.top.sample.mean_ms
        profile = mast.wind.profile.scaled(mean_ms / mast.wind.profile.top.sample.mean_ms)
        masts[index] = replace(mast, profile=profile, through=anchor.name, comparable=True)
        if days < _SEASONAL_SHARED_DAYS:
            message = _(
                "Mast {name} has only {days} of data concurrent with another mast. Its mean is "
                "based on their ratio over those days, and its wind rose on its own record; both "
                "may vary with the season.",
                name=mast.name,
                days=say.days(days),
            )
            warnings.append(Caveat("masts-short-overlap", message, "Measure at both for longer."))
    if names := [mast.name for mast in masts if not mast.comparable]:
        message = _(
            "These masts could not be corrected to the main mast’s period: {names}. Differences "
            "between periods are therefore treated as differences between locations.",
            names=say.listing(names, most=4),
        )
        cure = (
            f"Give series that share {MIN_SHARED_DAYS} days or more, or a reference that "
            "corrects them all."
        )
        warnings.append(Caveat("masts-periods-differ", message, cure, serious=True))
    return warnings


def _shared_days_and_ratio(record: Record | None, anchor: Record | None) -> tuple[int, float]:
    """The days that both cover, and the first's mean speed over the anchor's in them."""
    if not record or not anchor or record.series.typical_year or anchor.series.typical_year:
        return 0, 1.0
    top = replace(anchor.series.of("speed")[0], hours=anchor.mast.hours)
    reference = CleanReference(anchor.series, top, anchor.mast.top_ms, anchor.mast.direction_deg)
    means = find_pairs(pair(record, reference, 0), sectors=1)
    run, anchor_run = np.array([means.site_ms, means.reference_ms]) @ means.days
    return (int(means.days.sum()), float(run / anchor_run)) if run and anchor_run else (0, 1.0)
