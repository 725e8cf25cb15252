"""The noise that a farm's turbines bring to a point, in any of their modes."""

from collections.abc import Sequence

import numpy as np

from windreport.assessment.farm.ground import Ground
from windreport.methods.arrays import Floats
from windreport.methods.farm.noise import attenuation_db, sound_level_dba, to_energy, to_level_db
from windreport.model.climate import WindClimate
from windreport.model.farm import STOPPED, Farm, PlacedTurbine, positions_m
from windreport.model.neighbours import NoiseAtSpeed, NoiseSettings

Modes = Sequence[str | None]  # for each turbine: None for its usual mode, another's name or STOPPED

_SPEEDS_MS = range(4, 14)


def _transmission(
    placed: PlacedTurbine, noise: NoiseSettings, ground: Ground, points_m: Floats
) -> Floats:
    """The energy at each point (columns) for a unit of sound power in each octave (rows).

    Every level, at a receptor or on a map, comes through here.
    """
    loss_db = attenuation_db(
        points_m,
        positions_m([placed.place])[0],
        placed.turbine.hub_height_m,
        noise.receiver_height_m,
        noise.ground_factor,
    )
    return to_energy(noise.allowance_db + ground.noise_db(placed, noise, points_m) - loss_db)


def sound_energy(
    placed: PlacedTurbine, mode: str | None, noise: NoiseSettings, ground: Ground, points_m: Floats
) -> Floats:
    """From one turbine, in the wind speed at which it is loudest at each point."""
    if mode == STOPPED:
        return np.zeros(len(points_m))
    power = to_energy(noise.sound_power_of(placed.turbine, mode).octaves_dba)
    return np.asarray((power @ _transmission(placed, noise, ground, points_m)).max(axis=0))


def noise_dba(
    turbines: Sequence[PlacedTurbine],
    modes: Modes | None,
    noise: NoiseSettings,
    ground: Ground,
    points_m: Floats,
) -> Floats:
    """From all of these turbines at once. Where none runs, the level is given as zero."""
    energy = np.zeros(len(points_m))
    for placed, mode in zip(turbines, modes or [None] * len(turbines), strict=True):
        energy += sound_energy(placed, mode, noise, ground, points_m)
    return np.where(energy > 0, to_level_db(energy), 0.0)


def noise_by_speed(
    farm: Farm, winds: Sequence[WindClimate], noise: NoiseSettings, ground: Ground, points_m: Floats
) -> tuple[NoiseAtSpeed, ...]:
    """In the usual modes, by the speed at the first hub. The other hubs go by their mean speeds."""
    powers = [noise.sound_power_of(placed.turbine) for placed in farm.turbines]
    if not any(power.speed_ms for power in powers):
        return ()
    energy = np.zeros((len(_SPEEDS_MS), len(points_m)))
    for placed, power, wind in zip(farm.turbines, powers, winds, strict=True):
        ratio = wind.sample.mean_ms / winds[0].sample.mean_ms
        octaves_dba = np.array([power.octaves_at(ratio * speed_ms) for speed_ms in _SPEEDS_MS])
        energy += to_energy(octaves_dba) @ _transmission(placed, noise, ground, points_m)
    return tuple(
        NoiseAtSpeed(speed_ms, tuple(levels_dba))
        for speed_ms, levels_dba in zip(_SPEEDS_MS, to_level_db(energy).tolist(), strict=True)
    )


def noise_reach_m(farm: Farm, modes: Modes, noise: NoiseSettings, level_dba: float) -> float:
    """Further than this from every turbine, the noise is under the level."""
    # Nowhere is louder than if every turbine were the loudest, and stood as near as the nearest.
    spectra_dba = [
        noise.sound_power_of(placed.turbine, None if mode == STOPPED else mode).octaves_dba
        for placed, mode in zip(farm.turbines, modes, strict=True)
    ]
    away_m = np.geomspace(100, 30_000, 60)
    loudest_dba = sound_level_dba(
        np.outer(away_m, [1, 0, 0]),
        np.zeros((1, 3)),
        np.vstack(spectra_dba).max(axis=0) + noise.allowance_db + 10 * np.log10(len(modes)),
        min(placed.turbine.hub_height_m for placed in farm.turbines),
        noise.receiver_height_m,
        noise.ground_factor,
    )
    return float(away_m[loudest_dba < level_dba].min(initial=away_m[-1]))
