"""The part of results.json on the farm."""

from dataclasses import asdict

from windreport.model.assessment import Assessment
from windreport.model.conditions import Conditions, PositionConditions
from windreport.model.farm import Farm, FarmYield, Place, PlacedTurbine, PositionYield
from windreport.publish.results.conditions import hub_results
from windreport.publish.results.fields import Json, attributes
from windreport.publish.results.flow import turbine_flow_fields


def farm_results(assessment: Assessment) -> Json:
    farm, farm_yield = assessment.site.farm, assessment.farm
    if not farm or not farm_yield:
        return {"farm": None}
    fields = _farm(farm, farm_yield, assessment.conditions)
    for index, turbine in enumerate(fields["turbines"]):
        turbine |= turbine_flow_fields(assessment.flow, index)
    breakdown = assessment.project_results.breakdown
    fields["losses"] = list(map(asdict, breakdown.losses))
    fields["monthly"] = list(map(asdict, breakdown.monthly))
    return {"farm": fields}


def placed_fields(placed: PlacedTurbine) -> Json:
    return {
        **place_fields(placed.place),
        "turbine": placed.type_name,
        **attributes(placed.turbine, "hub_height_m", "rated_kw"),
        **attributes(placed, "rotor_diameter_m", "night_mode"),
    }


def turbine_fields(position: PositionYield, conditions: PositionConditions) -> Json:
    hub = hub_results(conditions.hub)
    return {
        **placed_fields(position.placed),
        **attributes(position, "hub_mean_ms", "night_mode", "noise_loss_pct", "flicker_loss_pct"),
        **{key: hub[key] for key in ("iec_class", "iec_category", "least_class")},
        "effective_turbulence": conditions.effective_turbulence,
        "suitability": conditions.hub.suitability,
        **attributes(position, "gross_mwh", "wake_loss_pct", "net_mwh"),
        **attributes(position, "neighbour", "spacing_m", "spacing_diameters"),
    }


def place_fields(place: Place) -> Json:
    return attributes(place, "name", "latitude", "longitude", "elevation_m")


def _farm(farm: Farm, farm_yield: FarmYield, conditions: Conditions) -> Json:
    wake = {
        "model": farm.wake.model,
        **attributes(
            farm_yield.wakes, "decay", "generic_thrust", "sector_deg", "direction_known_pct"
        ),
        **attributes(farm_yield.wakes, "own_loss_pct", "existing_loss_pct"),
    }
    return {
        "turbine": farm.type_name,
        "count": farm_yield.turbines,
        **attributes(farm_yield, "rated_kw", "gross_mwh", "wake_loss_pct", "applied_wake_loss_pct"),
        **attributes(farm_yield, "other_loss_pct", "net_mwh", "net_capacity_factor_pct"),
        "furthest_from_mast_m": farm_yield.furthest_from_mast_m,
        "min_spacing_diameters": farm_yield.tightest.spacing_diameters,
        "wake": wake if farm_yield.wakes else None,
        **attributes(farm_yield, "external_wake_loss_pct", "noise_loss_pct", "flicker_loss_pct"),
        "fleet": [
            {"turbine": turbine.name, "hub_height_m": turbine.hub_height_m, "count": count}
            for turbine, count in farm.fleet
        ],
        "turbines": list(map(turbine_fields, farm_yield.places, conditions.positions)),
        "existing": list(map(placed_fields, farm.existing)),
    }
