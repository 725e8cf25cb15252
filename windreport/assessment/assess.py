"""The whole assessment, in the order in which each step needs the last."""

from windreport.assessment.conditions.positions import assess_positions
from windreport.assessment.conditions.suitability import assess_conditions
from windreport.assessment.energy.aep import assess_yield
from windreport.assessment.energy.caveats import project_caveats, setting_caveats, turbine_caveats
from windreport.assessment.energy.project import assess_project
from windreport.assessment.energy.shutdowns import shutdown_caveats
from windreport.assessment.energy.verdict import grade_evidence, rank_candidates, reach_verdict
from windreport.assessment.farm.curtailment import curtail
from windreport.assessment.farm.hub_winds import hub_winds
from windreport.assessment.farm.noise_and_flicker import assess_neighbours
from windreport.assessment.farm.wake_losses import assess_farm, farm_caveats
from windreport.assessment.long_term.mcp import correct_to_long_term
from windreport.assessment.resource.heights import describe_height, trace_profile
from windreport.assessment.resource.wind import assess_wind
from windreport.assessment.terrain.caveats import flow_caveats
from windreport.assessment.terrain.flow_results import assess_flow, at_the_hubs
from windreport.assessment.terrain.masts import assess_masts
from windreport.assessment.terrain.resource_map import map_resource
from windreport.assessment.terrain.site_flow import SiteFlow
from windreport.assessment.terrain.visibility import assess_visibility
from windreport.assessment.terrain.wind_field import WindField
from windreport.language import use_language
from windreport.model.assessment import Assessment
from windreport.model.site import Site


def assess(site: Site) -> Assessment:
    """Assess a loaded site. Raises InputError where its data can support no result."""
    with use_language(site.language):
        return _assess(site)


def _assess(site: Site) -> Assessment:
    wind = assess_wind(site)
    measurements = wind.record.evidence if wind.record else None
    top_m = wind.distribution.height_m
    long_term, profile, long_term_warnings = correct_to_long_term(site, wind)
    levels = {height_m: describe_height(profile, height_m) for height_m in site.heights_m}
    masts, mast_warnings = assess_masts(site, wind, profile, long_term)
    field = WindField(site, masts, SiteFlow(site))
    local = field.at_location
    conditions, condition_warnings = assess_conditions(site, wind, local, long_term)
    yields = tuple(assess_yield(turbine, local, site.losses_pct) for turbine in site.turbines)
    winds = hub_winds(site.farm, field.wind_at)
    farm = assess_farm(site, winds)
    storm_ratio = None if field.is_uniform else field.storm_ratio
    conditions, position_warnings = assess_positions(site, winds, conditions, storm_ratio)
    ranked = rank_candidates(yields, conditions)
    net_mwh = [position.net_mwh for position in farm.places] if farm else []
    neighbours, neighbour_warnings = assess_neighbours(site, winds, net_mwh)
    if farm and neighbours:
        losses_pct = neighbours.noise_loss_pct, neighbours.flicker_loss_pct
        farm = curtail(farm, site.losses_pct, *losses_pct, neighbours.night_modes)
    flow = assess_flow(field, winds, farm, ranked[0].turbine)
    project_results, project_warnings = assess_project(
        field, winds, flow, conditions, yields, ranked, farm
    )
    project = project_results.project
    grade = grade_evidence(measurements, long_term, top_m, project.tallest.hub_height_m)
    project_height_m = (site.farm or ranked[0]).turbine.hub_height_m
    hub_level = at_the_hubs(levels[project.turbine.hub_height_m], flow)
    warnings = [
        *project_caveats(site, conditions, project),
        *wind.warnings,
        *setting_caveats(site),
        *long_term_warnings,
        *flow_caveats(field, flow),
        *turbine_caveats(site, top_m),
        *shutdown_caveats(yields, profile.top),
        *condition_warnings,
        *project_warnings,
        *farm_caveats(site, farm),
        *position_warnings,
        *neighbour_warnings,
        *mast_warnings,
        *site.warnings,
    ]
    return Assessment(
        site=site,
        evidence=measurements,
        distribution=wind.distribution,
        periods=wind.periods,
        rose=wind.rose,
        shear=profile.shear,
        air=wind.air,
        long_term=long_term,
        levels=levels,
        hub_level=hub_level,
        profile=trace_profile(profile, site.heights_m),
        flow=flow,
        conditions=conditions,
        yields=yields,
        best=ranked[0],
        total_loss_pct=project_results.single.total_loss_pct,
        project_results=project_results,
        farm=farm,
        neighbours=neighbours,
        resource_map=map_resource(field, project_height_m),
        visibility=assess_visibility(site),
        verdict=reach_verdict(
            site, levels, top_m, project, conditions, neighbours, grade, hub_level
        ),
        warnings=tuple(sorted(warnings, key=lambda caveat: not caveat.serious)),
    )
