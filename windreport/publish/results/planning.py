"""The part of results.json on the farm's neighbours."""

from windreport.model.assessment import Assessment
from windreport.model.neighbours import LIMIT_RANGES, Planning, ReceptorImpact
from windreport.publish.results.farm import place_fields
from windreport.publish.results.fields import Json, attributes


def planning_results(assessment: Assessment) -> Json:
    planning, neighbours = assessment.site.planning, assessment.neighbours
    impacts = neighbours.impacts if neighbours else ()
    return {
        "planning": _planning(planning) if planning else None,
        "receptors": [receptor_fields(impact) for impact in impacts],
    }


def receptor_fields(impact: ReceptorImpact) -> Json:
    return {
        **place_fields(impact.receptor.place),
        **attributes(impact, "nearest_turbine", "nearest_turbine_m", "noise_dba"),
        **attributes(impact, "flicker_hours_per_year", "flicker_max_minutes_per_day"),
        **attributes(impact, "flicker_days_per_year", "limits_kept"),
        "flicker_turbines": list(impact.flicker_turbines),
        "limits": {name: impact.receptor.limits.get(name) for name in LIMIT_RANGES},
        "limits_broken": [name for name, criterion in impact.criteria.items() if not criterion.met],
    }


def _planning(planning: Planning) -> Json:
    noise = planning.noise
    return {
        "octaves_dba": list(noise.octaves_dba) if noise else [],
        **attributes(noise, "spectrum_assumed"),
        "flicker_max_distance_m": planning.flicker_max_distance_m,
        "flicker_clock": planning.clock.name,
    }
