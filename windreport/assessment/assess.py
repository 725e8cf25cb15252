"""The whole assessment, in the order in which each step needs the last."""

from windreport.assessment import caveats
from windreport.assessment.atmosphere import describe_atmosphere
from windreport.assessment.distribution import assess_distribution
from windreport.assessment.energy import assess_yield, kept_share
from windreport.assessment.evidence import describe_evidence, has_speed, measured_climate
from windreport.assessment.heights import WindProfile, describe_level, trace_profile
from windreport.assessment.mast import combine
from windreport.assessment.periods import assess_periods
from windreport.assessment.quality import clean
from windreport.assessment.rose import assess_rose
from windreport.assessment.shear import choose_shear
from windreport.assessment.verdict import best_yield, reach_verdict
from windreport.methods.power import CLASS_HEIGHT_M
from windreport.model.findings import Air, Assessment
from windreport.model.site import Site


def assess(site: Site) -> Assessment:
    """Assess a loaded site. Raises InputError where its data can support no result."""
    cleaned = clean(site)
    mast = combine(site, cleaned.series)
    atmosphere = describe_atmosphere(site, cleaned.series)
    climate = measured_climate(site, cleaned.series, mast, atmosphere)
    evidence = describe_evidence(site, cleaned, mast, atmosphere, climate)

    distribution, fit_warnings = assess_distribution(climate, site.analysis.weibull_method)
    headline = distribution.headline
    rose = assess_rose(climate, site.analysis)
    shear, shear_warnings = choose_shear(site, mast, headline.weibull)
    valid = has_speed(mast)
    profile = WindProfile(
        climate, headline.weibull, shear, lambda height_m: atmosphere.density_kg_m3(height_m)[valid]
    )
    levels = {height_m: describe_level(profile, height_m) for height_m in site.heights_m}
    yields = tuple(assess_yield(turbine, profile, site.losses_pct) for turbine in site.turbines)
    best = best_yield(yields)

    warnings = [
        *caveats.record_caveats(site, evidence, climate),
        *caveats.setting_caveats(site),
        *mast.warnings,
        *cleaned.warnings,
        *shear_warnings,
        *atmosphere.warnings,
        *caveats.turbine_caveats(site, mast.top_m),
        *caveats.direction_caveats(site, climate, rose),
        *fit_warnings,
        *site.warnings,
    ]
    return Assessment(
        site=site,
        evidence=evidence,
        distribution=distribution,
        periods=assess_periods(climate, headline.method, site.location.latitude),
        rose=rose,
        shear=shear,
        air=Air(climate.mean_density_kg_m3, atmosphere.origin),
        levels=levels,
        profile=trace_profile(profile, site.heights_m),
        yields=yields,
        best=best,
        total_loss_pct=100 * (1 - kept_share(site.losses_pct)),
        verdict=reach_verdict(levels[CLASS_HEIGHT_M], best, evidence, mast.top_m, site.thresholds),
        warnings=tuple(sorted(warnings, key=lambda caveat: not caveat.serious)),
    )
