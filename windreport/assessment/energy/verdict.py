"""The verdict, and the grade of the evidence behind it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import isclose

from windreport.methods.conditions import iec
from windreport.methods.resource.power_density import (
    CLASS_HEIGHT_M,
    CLASS_UPPER_BOUNDS_WM2,
    power_class,
)
from windreport.model.conditions import Conditions
from windreport.model.energy import EnergyCase, TurbineYield
from windreport.model.long_term import LongTerm
from windreport.model.neighbours import Neighbours, margin
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.site import Site
from windreport.model.verdict import NOISE_CRITERIA, Criterion, Grade, ThinMargin, Verdict
from windreport.model.wind import HeightStatistics

# Per cent of the threshold. 3 % in speed is about 10 % in power density and 5 % in yield.
_THIN_MARGINS_PCT = {
    "power_class": 10.0,
    "net_capacity_factor_pct": 5.0,
    "flicker_hours_per_year": 5.0,
    "flicker_max_minutes_per_day": 5.0,
    "setback_m": 2.0,
}
_THIN_NOISE_MARGIN_DB = 2.0  # a usual allowance for the uncertainty of a sound power


def rank_candidates(
    yields: tuple[TurbineYield, ...], conditions: Conditions
) -> tuple[TurbineYield, ...]:
    """By the capacity factor that holds under every profile, then impossible curves, and last
    the turbines that the site rules out. Among those, class S leads, as its maker might yet
    clear it for the site.
    """

    def rank(candidate: TurbineYield) -> tuple[bool, bool, bool, float]:
        ruled_out = conditions.of(candidate.turbine).suitability == "unsuited"
        special = any(built.speed == iec.SPECIAL for built in candidate.turbine.iec_classes)
        factor_pct = candidate.cautious_capacity_factor_pct
        return ruled_out, ruled_out and not special, candidate.turbine.beyond_betz, -factor_pct

    return tuple(sorted(yields, key=rank))


def _reaches_hub(top_m: float, hub_m: float) -> bool:
    return 3 * top_m >= 2 * hub_m


def grade_evidence(
    evidence: MeasurementSummary | None, long_term: LongTerm | None, top_m: float, hub_m: float
) -> Grade:
    """Published figures and a weather model's output are not a year's measurement."""
    if not evidence or evidence.modelled or not evidence.full_year:
        return "D"
    if not _reaches_hub(top_m, hub_m):
        return "C"
    return "A" if long_term and long_term.applied else "B"


def reach_verdict(
    site: Site,
    levels: Mapping[float, HeightStatistics],
    top_m: float,
    project: EnergyCase,
    conditions: Conditions,
    neighbours: Neighbours | None,
    grade: Grade,
    hub_level: HeightStatistics | None = None,
) -> Verdict:
    """Judge the project: the farm as laid out, or else the best candidate."""
    name, hub_m, thresholds = project.turbine.name, project.turbine.hub_height_m, site.thresholds
    hub_level = hub_level or levels[hub_m]
    resource = _power_class(levels[CLASS_HEIGHT_M], thresholds.min_power_class)
    at_hub = _power_class(hub_level, thresholds.min_power_class)
    resource_levels = [levels[CLASS_HEIGHT_M]]
    if _reaches_hub(top_m, hub_m):
        resource_levels.append(hub_level)
        resource = at_hub if at_hub.met and not resource.met else resource
    output = Criterion(
        "net_capacity_factor_pct",
        project.net_capacity_factor_pct,
        project.one_seventh_net_capacity_factor_pct,
        thresholds.min_capacity_factor_pct,
        subject=name,
    )
    caps = []
    ruled_out = [t for t in project.types if conditions.of(t).suitability == "unsuited"]
    if ruled_out:
        caps.append(Criterion("turbine_class", 0, None, 1, subject=ruled_out[0].name))
    if project.at_p50:
        caps.append(Criterion("npv", project.at_p50.npv, None, 0, subject=name))
    caps += neighbours.criteria if neighbours else ()
    windiest = max(resource_levels, key=_cautious_power_density_wm2)
    thin = _thin_margins(site, (resource, output, *caps), windiest)
    return Verdict(grade, resource, output, tuple(caps), tuple(thin))


def _power_class(level: HeightStatistics, min_class: int) -> Criterion:
    check_wm2 = level.one_seventh_power_density_wm2
    return Criterion(
        "power_class",
        power_class(level.power_density_wm2),
        None if check_wm2 is None else power_class(check_wm2),
        min_class,
        height_m=level.height_m,
    )


def _cautious_power_density_wm2(level: HeightStatistics) -> float:
    check_wm2 = level.one_seventh_power_density_wm2
    return level.power_density_wm2 if check_wm2 is None else min(level.power_density_wm2, check_wm2)


def _thin_margins(
    site: Site, criteria: tuple[Criterion, ...], level: HeightStatistics
) -> Iterator[ThinMargin]:
    noise = site.planning.noise if site.planning else None
    by_day = next((criterion for criterion in criteria if criterion.name == "noise_dba"), None)
    for criterion in criteria:
        if not criterion.met:
            continue
        if criterion is not by_day and replace(criterion, name="noise_dba") == by_day:
            continue  # the same level and limit by night
        if criterion.name in NOISE_CRITERIA and noise:
            if margin(criterion) + noise.allowance_db < _THIN_NOISE_MARGIN_DB:
                yield ThinMargin(criterion, margin(criterion))
            continue
        if criterion.curtailed:  # flicker stops are planned right up to the limit
            continue
        adopted, value, threshold = criterion.value, criterion.worst, criterion.threshold
        if criterion.name == "power_class":
            adopted, value = level.power_density_wm2, _cautious_power_density_wm2(level)
            threshold = (0, *CLASS_UPPER_BOUNDS_WM2)[int(threshold) - 1]
        if threshold and criterion.name in _THIN_MARGINS_PCT:
            margin_pct = 100 * abs(value / threshold - 1)
            if margin_pct < _THIN_MARGINS_PCT[criterion.name]:
                yield ThinMargin(criterion, margin_pct, one_seventh=not isclose(value, adopted))
