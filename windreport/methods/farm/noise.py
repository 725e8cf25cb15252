"""Turbine noise at a receptor, following the general method of ISO 9613-2.

It holds downwind, over ground that is flat or slopes evenly, and far enough away for a rotor to be
a point source. Valleys and screening are in methods/terrain/noise_terrain.py.
"""

from collections.abc import Sequence

import numpy as np

from windreport.methods.arrays import Floats

OCTAVES_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
# At 10 °C and 70 % relative humidity.
AIR_ABSORPTION_DB_KM = (0.12, 0.41, 1.04, 1.93, 3.66, 9.66, 32.77, 116.88)
# The German LAI's reference spectrum for wind turbines. It has no 8 kHz band: that is windPRO's.
_REFERENCE_SPECTRUM_DB = (-20.3, -11.9, -7.7, -5.5, -6.0, -8.0, -12.0, -20.0)


def total_db(levels_db: Sequence[float] | Floats) -> float:
    """The energetic sum of sound levels."""
    return float(10 * np.log10(np.sum(10 ** (np.asarray(levels_db) / 10))))


def reference_octaves_dba(sound_power_dba: float) -> tuple[float, ...]:
    """A typical turbine's eight bands, which add up to this sound power."""
    shift_db = sound_power_dba - total_db(_REFERENCE_SPECTRUM_DB)
    return tuple(band_db + shift_db for band_db in _REFERENCE_SPECTRUM_DB)


def sound_level_dba(
    points_m: Floats,
    turbines_m: Floats,
    octaves_dba: Sequence[float],
    hub_height_m: float,
    receiver_height_m: float,
    ground_factor: float,
) -> Floats:
    """The A-weighted level at each point, downwind of several turbines that are all alike."""
    losses_db = [
        attenuation_db(points_m, turbine_m, hub_height_m, receiver_height_m, ground_factor)
        for turbine_m in turbines_m
    ]
    return to_level_db(to_energy(np.array(octaves_dba)[:, None] - losses_db).sum(axis=(0, 1)))


def attenuation_db(
    points_m: Floats,
    turbine_m: Floats,
    hub_height_m: float,
    receiver_height_m: float,
    ground_factor: float,
) -> Floats:
    """From one turbine's sound power to the level downwind: rows of octaves, columns of points.

    The points and the turbine are east, north and ground elevation. The turbine is a point source
    at its hub, and nothing screens it. The ground factor runs from 0, hard, to 1, porous.
    """
    east_m, north_m, rise_m = (turbine_m - points_m).T
    flat_m = np.maximum(np.hypot(east_m, north_m), 1e-3)
    slant_m = np.maximum(np.hypot(flat_m, rise_m + hub_height_m - receiver_height_m), 1)
    return np.asarray(
        (20 * np.log10(slant_m) + 11)
        + np.array(AIR_ABSORPTION_DB_KM)[:, None] / 1000 * slant_m
        + ground_attenuation_db(flat_m, hub_height_m, receiver_height_m, ground_factor)
    )


def to_energy(level_db: Floats | float) -> Floats:
    """10^(L/10), in which sounds add."""
    return np.asarray(np.exp(level_db * (np.log(10) / 10)))


def to_level_db(energy: Floats) -> Floats:
    """Silence is minus infinity."""
    with np.errstate(divide="ignore"):
        return np.asarray(10 * np.log10(energy))


def ground_attenuation_db(flat_m: Floats, source_m: float, receiver_m: float, g: float) -> Floats:
    """As + Ar + Am, a row for each octave, over horizontal distances with ground factor G."""
    q = np.maximum(0, 1 - 30 * (source_m + receiver_m) / flat_m)
    near, far = 1 - np.exp(-flat_m / 50), 1 - np.exp(-2.8e-6 * flat_m**2)
    # What hard ground gives, and what porous ground takes back from every band above 63 Hz.
    bands_db = np.tile((-3 - 3 * q) * (1 - g), (len(OCTAVES_HZ), 1))
    bands_db[0] = -3 - 3 * q
    for h in (source_m, receiver_m):
        height_decay = np.exp(-0.09 * h**2)
        bands_db[1] += g * (3 * np.exp(-0.12 * (h - 5) ** 2) * near + 5.7 * height_decay * far)
        bands_db[2] += g * 8.6 * height_decay * near
        bands_db[3] += g * 14 * np.exp(-0.46 * h**2) * near
        bands_db[4] += g * 5 * np.exp(-0.9 * h**2) * near
    return bands_db
