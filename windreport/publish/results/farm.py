"""The part of results.json on the farm and its neighbours."""

from windreport.model.assessment import Assessment
from windreport.model.farm import Farm, FarmYield, Place, PositionYield
from windreport.model.neighbours import LIMIT_RANGES, Planning, ReceptorImpact
from windreport.publish.results.fields import Json, attributes


def farm_results(assessment: Assessment) -> Json:
    site, found, neighbours = assessment.site, assessment.farm, assessment.neighbours
    return {
        "farm": _farm(site.farm, found) if site.farm and found else None,
        "planning": _planning(site.planning) if site.planning else None,
        "receptors": [receptor_fields(one) for one in neighbours.exposures] if neighbours else [],
    }


def turbine_fields(one: PositionYield) -> Json:
    return {
        **_place(one.place),
        **attributes(one, "gross_mwh", "wake_loss_pct", "net_mwh"),
        **attributes(one, "neighbour", "spacing_m", "spacing_diameters"),
    }


def receptor_fields(one: ReceptorImpact) -> Json:
    return {
        **_place(one.receptor.place),
        **attributes(one, "nearest_turbine", "nearest_turbine_m", "noise_dba"),
        **attributes(one, "flicker_hours_per_year", "flicker_max_minutes_per_day"),
        **attributes(one, "flicker_days_per_year", "limits_kept"),
        "flicker_turbines": list(one.flicker_turbines),
        "limits": {name: one.receptor.limits.get(name) for name in LIMIT_RANGES},
        "limits_broken": [name for name, criterion in one.criteria.items() if not criterion.met],
    }


def _place(place: Place) -> Json:
    return attributes(place, "name", "latitude", "longitude", "elevation_m")


def _farm(farm: Farm, found: FarmYield) -> Json:
    wake = {
        "model": farm.wake.model,
        **attributes(found.wakes, "decay", "generic_thrust", "sector_deg", "direction_known_pct"),
    }
    return {
        "turbine": farm.turbine.name,
        "count": found.turbines,
        **attributes(found, "rated_kw", "gross_mwh", "wake_loss_pct", "applied_wake_loss_pct"),
        **attributes(found, "other_loss_pct", "net_mwh", "net_capacity_factor_pct"),
        "furthest_from_mast_m": found.furthest_from_mast_m,
        "min_spacing_diameters": found.tightest.spacing_diameters,
        "wake": wake if found.wakes else None,
        "turbines": [turbine_fields(one) for one in found.places],
    }


def _planning(planning: Planning) -> Json:
    noise = planning.noise
    return {
        "octaves_dba": list(noise.octaves_dba) if noise else [],
        **attributes(noise, "spectrum_assumed"),
        "flicker_max_distance_m": planning.flicker_max_distance_m,
        "flicker_clock": planning.clock.name,
    }
