"""Distance, noise and shadow flicker at each receptor."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints, equal_runs
from windreport.methods.farm.contours import Field, trace_contours
from windreport.methods.farm.flicker import (
    LOWEST_SUN_DEG,
    RECEPTOR_HEIGHT_M,
    Rotors,
    SunTable,
    shaded_minutes,
)
from windreport.methods.farm.geodesy import distances_m, ground_m
from windreport.methods.farm.noise import sound_level_dba, total_db
from windreport.methods.farm.sun import MINUTES_PER_DAY, SunPath, sun_path
from windreport.model.caveat import Caveat
from windreport.model.farm import Farm, Place, missing_extra, positions_m
from windreport.model.neighbours import (
    FLICKER_YEAR,
    LIMIT_RANGES,
    Contour,
    Neighbours,
    NoiseSettings,
    Planning,
    ReceptorImpact,
    margin,
)
from windreport.model.site import Site
from windreport.model.verdict import Criterion

_FAR_M = 20_000
_MAX_SLOPE = 0.35  # rise over distance, between a receptor and a turbine
_NEARBY_M = 3000
# The ground factor and the receiver of the Institute of Acoustics' good practice guide (2013).
_MAX_GROUND_FACTOR = 0.5
_LOWEST_RECEIVER_M = 4.0


def assess_neighbours(site: Site) -> tuple[Neighbours | None, list[Caveat]]:
    farm, planning = site.farm, site.planning
    if farm is None or planning is None:
        return None, []
    start = pd.Timestamp(FLICKER_YEAR, 1, 1).tz_localize(planning.clock.zone)
    try:
        sun = sun_path(farm.frame.latitude, farm.frame.longitude, start, LOWEST_SUN_DEG)
    except ImportError as error:
        raise missing_extra(site.config_path, error.name) from None
    turbines_m = positions_m(farm.layout)
    # Lowered by the receptor's height, so that a point on the ground stands for it.
    hubs_m = turbines_m + np.array([0, 0, farm.turbine.hub_height_m - RECEPTOR_HEIGHT_M])
    rotors = Rotors(hubs_m, farm.rotor_diameter_m / 2, planning.flicker_max_distance_m)
    impacts = tuple(_receptor_impacts(farm, planning, rotors, sun, start))

    known_m = positions_m([*farm.layout, *(receptor.place for receptor in planning.receptors)])
    neighbours = Neighbours(
        criteria=tuple(_tightest_criteria(impacts)),
        impacts=impacts,
        noise_contours=_noise_contours(farm, planning.noise, known_m) if planning.noise else (),
        flicker_contours=_flicker_contours(planning, rotors, sun, known_m),
    )
    return neighbours, [
        *_caveats(farm, planning, impacts),
        *_ground_caveats(site, farm, planning),
    ]


def _noise_dba(farm: Farm, noise: NoiseSettings, points_m: Floats) -> Floats:
    return noise.allowance_db + sound_level_dba(
        points_m,
        positions_m(farm.layout),
        noise.octaves_dba,
        farm.turbine.hub_height_m,
        noise.receiver_height_m,
        noise.ground_factor,
    )


def _receptor_impacts(
    farm: Farm, planning: Planning, rotors: Rotors, sun: SunPath, start: pd.Timestamp
) -> Iterator[ReceptorImpact]:
    points_m = positions_m([receptor.place for receptor in planning.receptors])
    apart_m = distances_m(points_m, rotors.hubs_m)
    noise_dba = _noise_dba(farm, planning.noise, points_m) if planning.noise else None
    for index, receptor in enumerate(planning.receptors):
        by_rotor = shaded_minutes(points_m[index], rotors, sun)
        minutes = np.unique(np.concatenate([np.empty(0, np.int64), *by_rotor.values()]))
        spells = _spells(minutes, start)
        daily_minutes = np.bincount(spells[:, 0], spells[:, 2], 1)
        longest_first = sorted(by_rotor.items(), key=lambda item: -item[1].size)
        yield ReceptorImpact(
            receptor=receptor,
            nearest_turbine=farm.layout[int(np.argmin(apart_m[index]))].name,
            nearest_turbine_m=float(apart_m[index].min()),
            noise_dba=None if noise_dba is None else float(noise_dba[index]),
            flicker_hours_per_year=minutes.size / 60,
            flicker_max_minutes_per_day=int(daily_minutes.max()),
            flicker_days_per_year=int(np.count_nonzero(daily_minutes)),
            flicker_turbines=tuple(farm.layout[item[0]].name for item in longest_first),
            flicker_spells=spells,
        )


def _spells(minutes: Ints, start: pd.Timestamp) -> Ints:
    """Unbroken runs of minutes within a day, by the clock of the year's start."""
    times = (start + pd.to_timedelta(minutes, unit="min")).tz_localize(None)
    clock = ((times - start.tz_localize(None)) // pd.Timedelta(minutes=1)).to_numpy(np.int64)
    day, minute = np.divmod(clock, MINUTES_PER_DAY)
    first, length = equal_runs((clock + day - np.arange(clock.size)).astype(float))
    return np.column_stack([day[first], minute[first], length])


def _tightest_criteria(impacts: Sequence[ReceptorImpact]) -> Iterator[Criterion]:
    for name in LIMIT_RANGES:
        if judged := [impact.criteria[name] for impact in impacts if name in impact.criteria]:
            yield min(judged, key=margin)


def _noise_contours(farm: Farm, noise: NoiseSettings, known_m: Floats) -> tuple[Contour, ...]:
    levels_dba = [(noise.limit_dba or 40) + step_db for step_db in (-5, 0, 5, 10)]
    # Nowhere is louder than if every turbine stood as near as the nearest.
    away_m = np.geomspace(100, 30_000, 60)
    loudest_dba = sound_level_dba(
        np.outer(away_m, [1, 0, 0]),
        np.zeros((1, 3)),
        np.add(noise.octaves_dba, noise.allowance_db + 10 * np.log10(len(farm.layout))).tolist(),
        farm.turbine.hub_height_m,
        noise.receiver_height_m,
        noise.ground_factor,
    )
    reach_m = float(away_m[loudest_dba < levels_dba[0]].min(initial=away_m[-1]))
    field = partial(_noise_dba, farm, noise)
    return _contours(field, known_m, positions_m(farm.layout), reach_m, levels_dba, cell_m=80)


def _flicker_contours(
    planning: Planning, rotors: Rotors, sun: SunPath, known_m: Floats
) -> tuple[Contour, ...]:
    levels_h = [10.0, 30.0, 100.0]
    if limit_h := planning.limits.get("flicker_hours_per_year"):
        levels_h = sorted([limit_h, *(h for h in levels_h if not 2 / 3 < h / limit_h < 1.5)])
    field = partial(SunTable(sun).hours_per_year, rotors=rotors)
    reach_m = rotors.reach_m(float(known_m[:, 2].min()))
    return _contours(field, known_m, rotors.hubs_m, reach_m, levels_h, rotors.radius_m / 2)


def _contours(
    field: Field,
    known_m: Floats,
    turbines_m: Floats,
    reach_m: float,
    levels: Sequence[float],
    cell_m: float,
) -> tuple[Contour, ...]:
    """On ground that passes through every turbine and receptor, so that map and table agree."""

    def on_the_ground(points_m: Floats) -> Floats:
        return field(np.column_stack([points_m, ground_m(points_m, known_m)]))

    rings = trace_contours(on_the_ground, turbines_m[:, :2], reach_m, levels, cell_m)
    return tuple(Contour(*pair) for pair in zip(levels, rings, strict=True) if pair[1])


def _caveats(farm: Farm, planning: Planning, impacts: Sequence[ReceptorImpact]) -> Iterator[Caveat]:
    radius_m = farm.rotor_diameter_m / 2
    if under := [impact for impact in impacts if impact.nearest_turbine_m < radius_m]:
        yield Caveat(
            "receptor-under-rotor",
            _(
                "Blades would pass over these receptors, where a turbine is no point source and "
                "the noise level is only a rough guide: {names}.",
                names=say.listing([impact.name for impact in under], most=4),
            ),
            "Check the coordinates, or move the turbine.",
            serious=True,
        )
    if far := [impact for impact in impacts if impact.nearest_turbine_m > _FAR_M]:
        yield Caveat(
            "receptor-far",
            _(
                "These receptors are over {distance} km from every turbine, so they may be "
                "misplaced: {names}.",
                distance=say.whole(_FAR_M / 1000),
                names=say.listing([impact.name for impact in far], most=4),
            ),
            "Check their coordinates.",
        )
    yield from _elevation_caveats(farm, [impact.receptor.place for impact in impacts])
    if planning.noise:
        yield from _sound_power_caveats(planning.noise, farm.turbine.rated_kw)


def _elevation_caveats(farm: Farm, receptors: Sequence[Place]) -> Iterator[Caveat]:
    points_m, turbines_m = positions_m(receptors), positions_m(farm.layout)
    receptor_ground_m, turbine_ground_m = points_m[:, 2:], turbines_m[:, 2]
    apart_m, rise_m = (
        distances_m(points_m, turbines_m),
        np.abs(receptor_ground_m - turbine_ground_m),
    )
    # An elevation of exactly zero is more often a blank than a beach.
    blank = (receptor_ground_m * turbine_ground_m == 0) & (rise_m > 50) & (apart_m < _NEARBY_M)
    steep = np.flatnonzero((blank | (rise_m > 50 + _MAX_SLOPE * apart_m)).any(axis=1))
    if steep.size:
        yield Caveat(
            "doubtful-elevations",
            _(
                "These receptors lie far above or below a turbine near them, which changes "
                "their noise and flicker: {names}.",
                names=say.listing([receptors[index].name for index in steep.tolist()], most=4),
            ),
            "Check that both files give the ground's elevation in metres. Where it is not known, "
            "leave the cell empty rather than zero.",
            serious=bool(blank.any()),
        )


def _ground_caveats(site: Site, farm: Farm, planning: Planning) -> Iterator[Caveat]:
    noise, advised = planning.noise, 0.0 if site.location.offshore else _MAX_GROUND_FACTOR
    if noise is None or noise.ground_factor <= advised:
        return
    points_m = positions_m([receptor.place for receptor in planning.receptors])
    height_m = max(noise.receiver_height_m, _LOWEST_RECEIVER_M)
    harder = noise.model_copy(update={"ground_factor": advised, "receiver_height_m": height_m})
    understated_db = _noise_dba(farm, harder, points_m) - _noise_dba(farm, noise, points_m)
    text = (
        _(
            "Water reflects sound, but the noise levels take a ground factor of {factor}. With "
            "{advised} and a receiver at {height}, they would be up to {difference} dB higher."
        )
        if site.location.offshore
        else _(
            "A ground factor of {factor} tends to understate the noise of wind turbines. With "
            "{advised}, the most that good practice advises, and a receiver at {height}, the "
            "levels would be up to {difference} dB higher."
        )
    )
    yield Caveat(
        "porous-ground",
        text.format(
            factor=say.plain(noise.ground_factor),
            advised=say.plain(advised),
            height=say.height(height_m),
            difference=say.tenths(float(understated_db.max())),
        ),
        f"Set planning.noise.ground_factor: {advised:g}, unless the local rules prescribe another.",
    )


def _sound_power_caveats(noise: NoiseSettings, rated_kw: float) -> Iterator[Caveat]:
    power_dba = total_db(noise.octaves_dba)
    # A turbine's spectrum falls by 10 dB or more towards 8 kHz. Levels by wind speed stay high.
    if noise.octaves_dba[-1] > max(noise.octaves_dba) - 5:
        yield Caveat(
            "sound-power-not-a-spectrum",
            _(
                "The eight sound power levels do not fall towards 8 kHz as a turbine’s octave "
                "bands do, and may be levels by wind speed. They were summed as bands, to {power} "
                "dB(A), so the noise levels may be several decibels too high.",
                power=say.tenths(power_dba),
            ),
            f"If they are by wind speed, give the highest alone: sound_power_dba: "
            f"{max(noise.octaves_dba):g}. Otherwise give the bands in order from 63 Hz.",
            serious=True,
        )
    # A-weighting takes 26 dB off this band, which leaves it far under the loudest.
    elif noise.octaves_dba[0] > max(noise.octaves_dba) - 3:
        yield Caveat(
            "unweighted-sound-power",
            _(
                "The sound power at 63 Hz is at or near its highest, as in a spectrum that is not "
                "A-weighted. If so, the noise levels are too high."
            ),
            "Give the A-weighted bands, in dB(A).",
            serious=True,
        )
    elif power_dba > 115 or (power_dba < 90 and rated_kw >= 500):
        yield Caveat(
            "doubtful-sound-power",
            _(
                "A sound power of {power} dB(A) is unlikely for a turbine of this size, so the "
                "noise levels may be wrong.",
                power=say.tenths(power_dba),
            ),
            "Give the data sheet's A-weighted sound power, LWA, which is near 105 dB(A).",
            serious=True,
        )
