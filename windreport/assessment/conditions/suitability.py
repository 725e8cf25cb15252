"""Turbulence, extreme wind, and the class of turbine that the site calls for."""

from dataclasses import replace

from windreport.assessment.conditions.extreme import assess_extreme
from windreport.assessment.conditions.turbulence import assess_turbulence, shear_patterns
from windreport.assessment.resource.heights import WindProfile
from windreport.assessment.resource.wind import Wind
from windreport.methods.conditions import iec
from windreport.methods.resource.shear import power_law_ratio
from windreport.model.caveat import Caveat
from windreport.model.conditions import (
    Conditions,
    Extreme,
    HubConditions,
    Suitability,
    Turbulence,
)
from windreport.model.long_term import LongTerm
from windreport.model.site import Site
from windreport.model.turbine import IecClass, Turbine

# How many times the top measured height a hub may be, for a measurement to class it.
_MAX_EXTREME_HUB_RATIO = 2.0
_MAX_TURBULENCE_HUB_RATIO = 1.5


def assess_conditions(
    site: Site, wind: Wind, profile: WindProfile, long_term: LongTerm | None
) -> tuple[Conditions, list[Caveat]]:
    record, sectors = wind.record, site.analysis.sectors
    extreme = assess_extreme(record, profile.shear, long_term) if record else None
    top_class = iec.speed_class(
        profile.top.sample.mean_ms, extreme.fits[0].v50_ms if extreme else 0
    )
    turbulence, warnings = assess_turbulence(record, sectors, top_class) if record else (None, [])
    by_sector, by_hour = shear_patterns(record, profile.shear, sectors) if record else ((), ())
    hubs = tuple(
        judge_hub(
            turbine,
            profile.top.sample.average(profile.speeds_at(turbine.hub_height_m)),
            turbulence,
            extreme,
            chosen=not site.default_turbines,
        )
        for turbine in site.turbines
    )
    return Conditions(turbulence, extreme, hubs, by_sector, by_hour), warnings


def judge_hub(
    turbine: Turbine,
    mean_ms: float,
    turbulence: Turbulence | None,
    extreme: Extreme | None,
    *,
    chosen: bool = False,
    storm_ratio: float = 1.0,
) -> HubConditions:
    """`chosen` is true for a turbine of site.yaml, and false for one that windreport offers."""
    hub_m = turbine.hub_height_m
    v50_ms = low_ms = high_ms = category = needed = None
    min_class = iec.speed_class(mean_ms)
    # Turbulence grows towards the ground, so a low hub is out of reach as well.
    if (
        turbulence
        and 1 / _MAX_TURBULENCE_HUB_RATIO
        <= hub_m / turbulence.height_m
        <= _MAX_TURBULENCE_HUB_RATIO
    ):
        category = turbulence.iec_category
    if extreme:
        fit, ratio = extreme.fits[0], power_law_ratio(extreme.alpha, extreme.height_m, hub_m)
        ratio *= storm_ratio
        v50_ms, low_ms, high_ms = ratio * fit.v50_ms, ratio * fit.low_ms, ratio * fit.high_ms
        if hub_m <= _MAX_EXTREME_HUB_RATIO * extreme.height_m:
            # Understated peaks can rule a class out, though they can't rule one in.
            min_class = iec.speed_class(mean_ms, v50_ms)
            needed = None if extreme.understated else IecClass(min_class, category)
    outcomes = {
        _class_suitability(
            design_class,
            _withstands_speeds(design_class, min_class, mean_ms, v50_ms),
            category,
            bool(needed),
        )
        for design_class in turbine.iec_classes
    }
    order: tuple[Suitability, ...] = ("suits", "suits_speed", "unknown", "unsuited")
    suitability = next((outcome for outcome in order if outcome in outcomes), order[2])
    # Beyond class I only T or S can serve, and many of class S are built for light winds.
    special = any(design_class.speed == iec.SPECIAL for design_class in turbine.iec_classes)
    hub = HubConditions(turbine, mean_ms, v50_ms, low_ms, high_ms, min_class, needed, suitability)
    if min_class == iec.SPECIAL and not (special and chosen) and not has_fitting_class(hub):
        return replace(hub, suitability="unsuited")
    return hub


def has_fitting_class(hub: HubConditions) -> bool:
    """Whether the turbine is sold in a standard class that the wind doesn't rule out."""
    return any(
        design_class.speed != iec.SPECIAL
        and _withstands_speeds(design_class, hub.least_class, hub.mean_ms, hub.v50_ms)
        for design_class in hub.turbine.iec_classes
    )


def _withstands_speeds(
    design_class: IecClass, min_class: str, mean_ms: float, v50_ms: float | None
) -> bool:
    """T raises the 50-year speed, not the mean. Alone, it is taken to have class I's mean."""
    if design_class.tropical and (v50_ms or 0) <= iec.TROPICAL_REFERENCE_SPEED_MS:
        min_class = iec.speed_class(mean_ms)
    return iec.withstands("I" if design_class.speed == "T" else design_class.speed, min_class)


def _class_suitability(
    design_class: IecClass, withstands_speeds: bool, category: str | None, site_class_known: bool
) -> Suitability:
    if design_class.speed == iec.SPECIAL:  # built to figures that only its maker knows
        return "unknown"
    if not withstands_speeds:
        return "unsuited"
    if (
        category
        and design_class.turbulence
        and not iec.withstands(design_class.turbulence, category)
    ):
        return "unsuited"
    if not site_class_known:
        return "unknown"
    return "suits" if category and design_class.turbulence else "suits_speed"
