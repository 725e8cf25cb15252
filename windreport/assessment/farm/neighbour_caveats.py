"""Doubts about the receptors, the sound powers and the curtailment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from windreport.assessment.farm.ground import Ground
from windreport.assessment.farm.night_modes import NightPlan
from windreport.assessment.farm.noise_levels import noise_dba
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.farm.geodesy import distances_m
from windreport.model.caveat import Caveat
from windreport.model.farm import Farm, Place, positions_m
from windreport.model.neighbours import NoiseSettings, Planning, ReceptorImpact, loudest_octaves_dba
from windreport.model.site import Site
from windreport.model.turbine import SoundPower

_FAR_M = 20_000
_MAX_SLOPE = 0.35  # rise over distance, between a receptor and a turbine
_NEARBY_M = 3000
# The ground factor and the receiver of the Institute of Acoustics' good practice guide (2013).
_MAX_GROUND_FACTOR = 0.5
_LOWEST_RECEIVER_M = 4.0
_NEGLIGIBLE_GAP_PCT = 0.1


def neighbour_caveats(
    site: Site, farm: Farm, planning: Planning, impacts: Sequence[ReceptorImpact], night: NightPlan
) -> Iterator[Caveat]:
    yield from _distance_caveats(farm, impacts)
    if site.terrain:  # which also checks the given elevations
        yield from _off_map_caveats(impacts)
    else:
        yield from _elevation_caveats(farm, [impact.receptor.place for impact in impacts])
    if planning.noise:
        yield from _source_caveats(farm, planning.noise)
        yield from _mode_caveats(farm, planning.noise)
    yield from _ground_caveats(site, farm, planning)
    yield from _curtailment_caveats(planning, impacts, night)


def _distance_caveats(farm: Farm, impacts: Sequence[ReceptorImpact]) -> Iterator[Caveat]:
    points_m = positions_m([impact.receptor.place for impact in impacts])
    apart_m = distances_m(points_m, positions_m([placed.place for placed in farm.turbines]))
    overhung = (apart_m < [placed.rotor_diameter_m / 2 for placed in farm.turbines]).any(axis=1)
    if under := [impacts[index] for index in np.flatnonzero(overhung).tolist()]:
        yield Caveat(
            "receptor-under-rotor",
            _(
                "Blades would pass over these receptors, where a turbine cannot be treated as a "
                "point source and the noise level is only indicative: {names}.",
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


def _off_map_caveats(impacts: Sequence[ReceptorImpact]) -> Iterator[Caveat]:
    if names := [impact.name for impact in impacts if impact.visible_tips is None]:
        yield Caveat(
            "receptor-off-map",
            _(
                "These receptors lie beyond the elevation map, so the terrain is not counted in "
                "their noise and flicker, and their visibility is unknown: {names}.",
                names=say.listing(names, most=4),
            ),
            "Extend terrain.elevation to them. It is read up to 10 km from the masts and turbines.",
        )


def _elevation_caveats(farm: Farm, receptors: Sequence[Place]) -> Iterator[Caveat]:
    points_m, turbines_m = positions_m(receptors), positions_m([t.place for t in farm.turbines])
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
    understated_db = np.subtract(
        *(
            noise_dba(farm.turbines, None, each, Ground.of(site), points_m)
            for each in (harder, noise)
        )
    )
    text = (
        _(
            "Water reflects sound, but the noise levels assume a ground factor of {factor}. With "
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


def _sound_power_caveats(power: SoundPower, rated_kw: float) -> Iterator[Caveat]:
    power_dba, octaves_dba = power.loudest_dba, loudest_octaves_dba(power).tolist()
    # A turbine's spectrum falls by 10 dB or more towards 8 kHz. Levels by wind speed stay high.
    if octaves_dba[-1] > max(octaves_dba) - 5:
        yield Caveat(
            "sound-power-not-a-spectrum",
            _(
                "The eight sound power levels do not fall towards 8 kHz as a turbine’s octave "
                "bands do, and may be levels by wind speed. They were summed as bands, to {power} "
                "dB(A), so the noise levels may be several decibels too high.",
                power=say.tenths(power_dba),
            ),
            f"If they are by wind speed, give the highest alone: sound_power_dba: "
            f"{max(octaves_dba):g}. Otherwise give the bands in order from 63 Hz.",
            serious=True,
        )
    # A-weighting takes 26 dB off this band, which leaves it far under the loudest.
    elif octaves_dba[0] > max(octaves_dba) - 3:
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


def _source_caveats(farm: Farm, noise: NoiseSettings) -> Iterator[Caveat]:
    turbines = {placed.turbine.name: placed.turbine for placed in farm.turbines}.values()
    by_default = [turbine for turbine in turbines if turbine.sound_power is None]
    if by_default:
        largest = max(by_default, key=lambda turbine: turbine.rated_kw)
        yield from _sound_power_caveats(noise.sound_power_of(largest), largest.rated_kw)
    if by_default and len(turbines) > 1:
        yield Caveat(
            "default-sound-power",
            _(
                "The turbines are of several types, and no sound power is given for these: "
                "{names}. The site’s default of {power} dB(A) is assumed for them.",
                names=say.listing([turbine.name for turbine in by_default], most=4),
                power=say.tenths(noise.sound_power_of(by_default[0]).loudest_dba),
            ),
            "Give each type its sound_power_dba, under turbines.",
        )
    for turbine in turbines:
        powers = (turbine.sound_power, *(mode.sound_power for mode in turbine.modes))
        caveats = (c for p in powers if p for c in _sound_power_caveats(p, turbine.rated_kw))
        if caveat := next(caveats, None):
            named = _("{turbine}: {warning}", turbine=turbine.name, warning=caveat.message)
            yield replace(caveat, message=named)


def _mode_caveats(farm: Farm, noise: NoiseSettings) -> Iterator[Caveat]:
    unknown = {
        f"{mode.name} ({placed.turbine.name})": None
        for placed in farm.turbines
        for mode in placed.turbine.modes
        if mode.sound_power is None
        and (
            mode.name == placed.night_mode
            or (noise.curtail and not placed.night_mode and not placed.existing)
        )
    }
    if unknown:
        yield Caveat(
            "mode-without-sound-power",
            _(
                "No sound power is given for these modes, so they are assumed to be no quieter "
                "than the normal one: {names}.",
                names=say.listing(unknown, most=4),
            ),
            "Give each its sound_power_dba, under the turbine's modes.",
        )


def _curtailment_caveats(
    planning: Planning, impacts: Sequence[ReceptorImpact], night: NightPlan
) -> Iterator[Caveat]:
    def broken(*kinds: str) -> str:
        names = [
            impact.name
            for impact in impacts
            if any(c.name in kinds and not c.met for c in impact.criteria.values())
        ]
        return say.listing(names, most=4) if names else ""

    curtail_noise = planning.noise is not None and planning.noise.curtail
    if curtail_noise and (names := broken("noise_dba")):
        yield Caveat(
            "noise-curtailment-insufficient",
            _(
                "No choice of night modes meets every limit, since the noise is also too high by "
                "day at {names}.",
                names=names,
            ),
            "Give the turbine a quieter usual mode, or move it. If the limit holds only at night, "
            "give it as night_limit_dba.",
            serious=True,
        )
    if curtail_noise and (names := broken("night_noise_dba")):
        yield Caveat(
            "noise-curtailment-insufficient",
            _(
                "No choice of night modes meets the limit at {names}: existing turbines, or those "
                "whose mode is fixed, exceed it alone. The curtailment and its cost serve only "
                "the other receptors.",
                names=names,
            ),
            "Clear the night_mode of the nearest proposed turbines, give that of the existing "
            "ones, or agree another limit there.",
            serious=True,
        )
    if planning.curtail_flicker and (
        names := broken("flicker_hours_per_year", "flicker_max_minutes_per_day")
    ):
        yield Caveat(
            "flicker-curtailment-insufficient",
            _(
                "No shutdowns can meet the shadow flicker limit at {names}, since the existing "
                "turbines alone exceed it. The proposed ones are shut down so as not to add to it.",
                names=names,
            ),
            "Check whether the existing turbines have stops of their own.",
            serious=True,
        )
    if night.gap_pct > _NEGLIGIBLE_GAP_PCT:
        yield Caveat(
            "night-modes-not-proven-best",
            _(
                "There are too many choices of night modes to rule out all the others. The best "
                "one could lose up to {share} less energy than the one given.",
                share=say.percent(night.gap_pct),
            ),
            "To narrow the search, fix the night_mode of some turbines in the layout.",
        )
