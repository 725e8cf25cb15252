"""The part of results.json on the farm's neighbours."""

from dataclasses import asdict, fields

from windreport.model.assessment import Assessment
from windreport.model.farm import Farm
from windreport.model.neighbours import (
    LIMIT_RANGES,
    Exposure,
    Neighbours,
    Planning,
    ReceptorImpact,
    loudest_octaves_dba,
    spell_start,
)
from windreport.publish.results.farm import place_fields
from windreport.publish.results.fields import Json, attributes


def planning_results(assessment: Assessment) -> Json:
    farm, planning, neighbours = (
        assessment.site.farm,
        assessment.site.planning,
        assessment.neighbours,
    )
    if farm is None or planning is None or neighbours is None:
        return {"planning": None, "receptors": []}
    return {
        "planning": _planning(farm, planning, neighbours),
        "receptors": [receptor_fields(impact) for impact in neighbours.impacts],
    }


def receptor_fields(impact: ReceptorImpact) -> Json:
    return {
        **place_fields(impact.receptor.place),
        **attributes(impact, "nearest_turbine", "nearest_turbine_m"),
        **asdict(impact.total),
        **attributes(impact, "expected_flicker_hours_per_year"),
        **attributes(impact, "flicker_days_per_year", "limits_kept"),
        **attributes(impact, "visible_hubs", "visible_tips"),
        "flicker_turbines": list(impact.flicker_turbines),
        "limits": {name: impact.receptor.limits.get(name) for name in LIMIT_RANGES},
        "limits_broken": [name for name, criterion in impact.criteria.items() if not criterion.met],
        **_exposure("proposed", impact.proposed),
        **_exposure("existing", impact.existing),
        **_exposure("uncurtailed", impact.uncurtailed),
    }


def _exposure(prefix: str, exposure: Exposure | None) -> Json:
    values = attributes(exposure, *(field.name for field in fields(Exposure)))
    return {f"{prefix}_{name}": value for name, value in values.items()}


def _planning(farm: Farm, planning: Planning, neighbours: Neighbours) -> Json:
    noise = planning.noise
    power = noise.sound_power_of(farm.turbine) if noise else None
    return {
        "octaves_dba": loudest_octaves_dba(power).tolist() if power else [],
        **attributes(power, "spectrum_assumed"),
        **attributes(noise, "night"),
        "noise_by_speed": [
            {"speed_ms": row.speed_ms, "noise_dba": list(row.noise_dba)}
            for row in neighbours.noise_by_speed
        ],
        "flicker_max_distance_m": planning.flicker_max_distance_m,
        "flicker_clock": planning.clock.name,
        "flicker_stops": [
            {"turbine": place.name, "start": spell_start(day, minute), "minutes": length}
            for place, spells in zip(farm.layout, neighbours.flicker_stops, strict=True)
            for day, minute, length in spells.tolist()
        ],
    }
