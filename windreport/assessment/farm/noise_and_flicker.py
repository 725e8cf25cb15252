"""Distance, noise and shadow flicker at each receptor, with any curtailment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from windreport.assessment.farm import shadow_flicker
from windreport.assessment.farm.ground import Ground
from windreport.assessment.farm.neighbour_caveats import neighbour_caveats
from windreport.assessment.farm.night_modes import plan_night
from windreport.assessment.farm.noise_levels import Modes, noise_by_speed, noise_dba, noise_reach_m
from windreport.assessment.farm.shadow_flicker import Shade, StopPlan
from windreport.assessment.farm.year import Year
from windreport.assessment.terrain.visibility import visible_counts
from windreport.methods.arrays import Floats
from windreport.methods.farm.contours import Field, trace_contours
from windreport.methods.farm.curtailment import any_rotor
from windreport.methods.farm.flicker import LOWEST_SUN_DEG, Rotors, SunTable
from windreport.methods.farm.geodesy import distances_m
from windreport.methods.farm.sun import SunPath, sun_path
from windreport.methods.terrain.noise_terrain import VALLEY_DB
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.farm import Farm, missing_extra, positions_m
from windreport.model.neighbours import (
    LIMIT_RANGES,
    Contour,
    Exposure,
    Neighbours,
    NoiseSettings,
    Planning,
    ReceptorImpact,
    margin,
)
from windreport.model.site import Site
from windreport.model.verdict import Criterion


def assess_neighbours(
    site: Site, winds: Sequence[WindClimate], net_mwh: Sequence[float]
) -> tuple[Neighbours | None, list[Caveat]]:
    """`winds` are at every hub, and `net_mwh` is each proposed turbine's before curtailment."""
    farm, planning = site.farm, site.planning
    if farm is None or planning is None:
        return None, []
    year = Year.of(planning.clock.zone, site.series.time.tz if site.series else None)
    try:
        sun = sun_path(farm.frame.latitude, farm.frame.longitude, year.start, LOWEST_SUN_DEG)
    except ImportError as error:
        raise missing_extra(site.config_path, error.name) from None
    points_m = positions_m([receptor.place for receptor in planning.receptors])
    rotors = shadow_flicker.rotors_of(farm, planning)
    ground = Ground.of(site)
    shades = shadow_flicker.shade_at_receptors(points_m, rotors, sun, ground)
    stops = shadow_flicker.plan_stops(farm, planning, shades, winds, year)
    night = plan_night(farm, planning, winds, net_mwh, year, ground)
    impacts = tuple(
        _receptor_impacts(farm, planning, winds, night.modes, shades, stops, year, ground)
    )

    noise, count = planning.noise, len(farm.proposed)
    known_m = np.vstack([positions_m([placed.place for placed in farm.turbines]), points_m])
    map_ground = replace(ground, for_map=True)
    noise_contours = partial(_noise_contours, farm, noise, map_ground, known_m)
    day_dba = planning.limits.get("noise_dba")
    night_dba = planning.limits.get("night_noise_dba", day_dba)
    neighbours = Neighbours(
        criteria=tuple(_tightest_criteria(impacts)),
        impacts=impacts,
        noise_by_speed=noise_by_speed(farm, winds, noise, ground, points_m) if noise else (),
        noise_contours=noise_contours([None] * len(farm.turbines), day_dba),
        night_noise_contours=noise_contours(night.modes, night_dba)
        if any(night.modes) or night_dba != day_dba
        else (),
        flicker_contours=_flicker_contours(planning, rotors, sun, map_ground, known_m),
        night_modes=night.modes[:count],
        noise_loss_pct=night.loss_pct,
        flicker_stops=tuple(
            year.spells(stops.minutes.get(index, np.empty(0, np.int64))) for index in range(count)
        ),
        flicker_loss_pct=stops.loss_pct,
    )
    return neighbours, list(neighbour_caveats(site, farm, planning, impacts, night))


def _receptor_impacts(
    farm: Farm,
    planning: Planning,
    winds: Sequence[WindClimate],
    modes: Modes,
    shades: Sequence[Shade],
    stops: StopPlan,
    year: Year,
    ground: Ground,
) -> Iterator[ReceptorImpact]:
    points_m = positions_m([receptor.place for receptor in planning.receptors])
    count, everyone = len(farm.proposed), range(len(farm.turbines))
    remaining = [stops.remaining(shade) for shade in shades]
    exposures = partial(_exposures, farm, planning.noise, ground, points_m, year)
    total = exposures(everyone, modes, remaining)
    proposed = exposures(everyone[:count], modes, remaining) if farm.existing else total
    existing = exposures(everyone[count:], modes, remaining) if farm.existing else None
    curtailed = any(modes[:count]) or stops.minutes
    usual_modes = [*[None] * count, *modes[count:]]
    uncurtailed = exposures(everyone, usual_modes, shades) if curtailed else total

    layout, sunshine_pct = farm.layout, planning.sunshine_pct
    apart_m = distances_m(points_m, positions_m(layout))
    casting = shadow_flicker.casting_shares(farm, winds, points_m) if sunshine_pct else None
    in_sight = visible_counts(farm, ground.elevation, points_m)
    for index, (receptor, shade) in enumerate(zip(planning.receptors, remaining, strict=True)):
        spells = year.spells(any_rotor(shade))
        longest_first = sorted(shade.items(), key=lambda item: -item[1].size)
        yield ReceptorImpact(
            receptor=receptor,
            nearest_turbine=layout[int(np.argmin(apart_m[index]))].name,
            nearest_turbine_m=float(apart_m[index].min()),
            total=total[index],
            proposed=proposed[index],
            existing=existing[index] if existing else None,
            uncurtailed=uncurtailed[index],
            expected_flicker_hours_per_year=None
            if casting is None or sunshine_pct is None
            else shadow_flicker.expected_hours(shade, casting[:, index], sunshine_pct, year),
            flicker_days_per_year=np.unique(spells[:, 0]).size,
            flicker_turbines=tuple(farm.turbines[item[0]].place.name for item in longest_first),
            flicker_spells=spells,
            visible_hubs=in_sight[index][0],
            visible_tips=in_sight[index][1],
        )


def _exposures(
    farm: Farm,
    noise: NoiseSettings | None,
    ground: Ground,
    points_m: Floats,
    year: Year,
    counted: range,
    modes: Modes,
    shades: Sequence[Shade],
) -> list[Exposure]:
    """At each receptor, from the turbines whose places in `Farm.turbines` are `counted`."""
    turbines = [farm.turbines[index] for index in counted]
    day_dba, night_dba = (
        noise_dba(turbines, running, noise, ground, points_m).tolist()
        if noise
        else [None] * len(shades)
        for running in (None, [modes[index] for index in counted])
    )
    exposures = []
    for day, night, shade in zip(day_dba, night_dba, shades, strict=True):
        minutes = any_rotor({index: shade[index] for index in shade if index in counted})
        longest = int(np.bincount(year.day[minutes], minlength=1).max())
        exposures.append(Exposure(day, night, minutes.size / 60, longest))
    return exposures


def _tightest_criteria(impacts: Sequence[ReceptorImpact]) -> Iterator[Criterion]:
    by_receptor = [impact.criteria for impact in impacts]
    for name in LIMIT_RANGES:
        if judged := [criteria[name] for criteria in by_receptor if name in criteria]:
            tightest = min(judged, key=margin)
            yield replace(tightest, curtailed=tightest.met and any(c.curtailed for c in judged))


def _noise_contours(
    farm: Farm,
    noise: NoiseSettings | None,
    ground: Ground,
    known_m: Floats,
    modes: Modes,
    limit_dba: float | None,
) -> tuple[Contour, ...]:
    if noise is None:
        return ()
    levels_dba = [(limit_dba or 40) + step_db for step_db in (-5, 0, 5, 10)]
    reach_m = noise_reach_m(
        farm, modes, noise, levels_dba[0] - (VALLEY_DB if ground.elevation else 0)
    )
    field = partial(noise_dba, farm.turbines, modes, noise, ground)
    return _contours(field, ground, known_m, known_m[: len(modes)], reach_m, levels_dba, cell_m=80)


def _flicker_contours(
    planning: Planning, rotors: Rotors, sun: SunPath, ground: Ground, known_m: Floats
) -> tuple[Contour, ...]:
    levels_h = [10.0, 30.0, 100.0]
    if limit_h := planning.limits.get("flicker_hours_per_year"):
        levels_h = sorted([limit_h, *(h for h in levels_h if not 2 / 3 < h / limit_h < 1.5)])
    skyline = ground.skyline_deg if ground.elevation else None
    field = partial(SunTable(sun).hours_per_year, rotors=rotors, skyline=skyline)
    reach_m = rotors.reach_m(ground.lowest_m(known_m, rotors.hubs_m))
    cell_m = float(np.min(rotors.radius_m)) / 2
    return _contours(field, ground, known_m, rotors.hubs_m, reach_m, levels_h, cell_m)


def _contours(
    field: Field,
    ground: Ground,
    known_m: Floats,
    turbines_m: Floats,
    reach_m: float,
    levels: Sequence[float],
    cell_m: float,
) -> tuple[Contour, ...]:
    """On ground that passes through every turbine and receptor, so that map and table agree."""

    def on_the_ground(points_m: Floats) -> Floats:
        return field(np.column_stack([points_m, ground.elevations_m(points_m, known_m)]))

    rings = trace_contours(on_the_ground, turbines_m[:, :2], reach_m, levels, cell_m)
    return tuple(Contour(*pair) for pair in zip(levels, rings, strict=True) if pair[1])
