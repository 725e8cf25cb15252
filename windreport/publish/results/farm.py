"""The part of results.json on the farm and its neighbours."""

from windreport.model.assessment import Assessment
from windreport.model.farm import Farm, FarmYield, Place, PositionYield
from windreport.model.neighbours import LIMIT_RANGES, Planning, ReceptorImpact
from windreport.publish.results.fields import Json, attributes


def farm_results(assessment: Assessment) -> Json:
    site, farm_yield, neighbours = assessment.site, assessment.farm, assessment.neighbours
    return {
        "farm": _farm(site.farm, farm_yield) if site.farm and farm_yield else None,
        "planning": _planning(site.planning) if site.planning else None,
        "receptors": [receptor_fields(impact) for impact in neighbours.impacts]
        if neighbours
        else [],
    }


def turbine_fields(position: PositionYield) -> Json:
    return {
        **_place(position.place),
        **attributes(position, "gross_mwh", "wake_loss_pct", "net_mwh"),
        **attributes(position, "neighbour", "spacing_m", "spacing_diameters"),
    }


def receptor_fields(impact: ReceptorImpact) -> Json:
    return {
        **_place(impact.receptor.place),
        **attributes(impact, "nearest_turbine", "nearest_turbine_m", "noise_dba"),
        **attributes(impact, "flicker_hours_per_year", "flicker_max_minutes_per_day"),
        **attributes(impact, "flicker_days_per_year", "limits_kept"),
        "flicker_turbines": list(impact.flicker_turbines),
        "limits": {name: impact.receptor.limits.get(name) for name in LIMIT_RANGES},
        "limits_broken": [name for name, criterion in impact.criteria.items() if not criterion.met],
    }


def _place(place: Place) -> Json:
    return attributes(place, "name", "latitude", "longitude", "elevation_m")


def _farm(farm: Farm, farm_yield: FarmYield) -> Json:
    wake = {
        "model": farm.wake.model,
        **attributes(
            farm_yield.wakes, "decay", "generic_thrust", "sector_deg", "direction_known_pct"
        ),
    }
    return {
        "turbine": farm.turbine.name,
        "count": farm_yield.turbines,
        **attributes(farm_yield, "rated_kw", "gross_mwh", "wake_loss_pct", "applied_wake_loss_pct"),
        **attributes(farm_yield, "other_loss_pct", "net_mwh", "net_capacity_factor_pct"),
        "furthest_from_mast_m": farm_yield.furthest_from_mast_m,
        "min_spacing_diameters": farm_yield.tightest.spacing_diameters,
        "wake": wake if farm_yield.wakes else None,
        "turbines": [turbine_fields(position) for position in farm_yield.places],
    }


def _planning(planning: Planning) -> Json:
    noise = planning.noise
    return {
        "octaves_dba": list(noise.octaves_dba) if noise else [],
        **attributes(noise, "spectrum_assumed"),
        "flicker_max_distance_m": planning.flicker_max_distance_m,
        "flicker_clock": planning.clock.name,
    }
