"""The part of results.json on the farm."""

from windreport.model.assessment import Assessment
from windreport.model.farm import Farm, FarmYield, Place, PositionYield
from windreport.publish.results.fields import Json, attributes


def farm_results(assessment: Assessment) -> Json:
    farm, farm_yield = assessment.site.farm, assessment.farm
    return {"farm": _farm(farm, farm_yield) if farm and farm_yield else None}


def turbine_fields(position: PositionYield) -> Json:
    return {
        **place_fields(position.place),
        **attributes(position, "gross_mwh", "wake_loss_pct", "net_mwh"),
        **attributes(position, "neighbour", "spacing_m", "spacing_diameters"),
    }


def place_fields(place: Place) -> Json:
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
