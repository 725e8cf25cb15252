"""Carries a mast's wind to other points, through the geostrophic drag law.

After the European Wind Atlas (Troen and Petersen, 1989). The transfer is horizontal: a neutral
profile falls short of real shear, so the mast's wind is brought to the height first.
"""

import numpy as np
import scipy

from windreport.methods.arrays import Floats
from windreport.methods.terrain.flow import SectorFlow

_KARMAN = 0.4
_DRAG_A, _DRAG_B = 1.8, 4.5
_EARTH_RAD_S = 7.292e-5
_LOWEST_LATITUDE_DEG = 10  # the drag law fails where the Coriolis force vanishes
_LOWEST_SPEED_MS = 1.0
_LOWEST_SPEED_UP = 0.1  # at the foot of a cliff, linear flow can come to a stop


def speed_ratio(
    mast: SectorFlow,
    targets: SectorFlow,
    mast_speed_ms: Floats | float,
    height_m: float,
    latitude: float,
) -> Floats:
    """Each target's speed over the mast's, by sector. Both flows are at `height_m`.

    `mast` has one row. The ratio hardly depends on the speed, so the mean, or each sector's, does.
    """
    coriolis = 2 * _EARTH_RAD_S * np.sin(np.radians(max(abs(latitude), _LOWEST_LATITUDE_DEG)))
    speed_ms = np.fmax(mast_speed_ms, _LOWEST_SPEED_MS)
    friction_ms = speed_ms / _speed_over_friction(mast, height_m)
    geostrophic_ms = friction_ms * _drag(friction_ms, mast.mesoscale_roughness_m, coriolis)
    for _ in range(12):  # each round gains a digit
        friction_ms = geostrophic_ms / _drag(friction_ms, targets.mesoscale_roughness_m, coriolis)
    return np.asarray(friction_ms * _speed_over_friction(targets, height_m) / speed_ms)


def turned(by_sector: Floats, turning_deg: Floats) -> Floats:
    """Shares of time after each sector's wind has turned, a row for each row of `turning_deg`.

    From a mast to a target, the turning is the target's less the mast's.
    """
    points, sectors = turning_deg.shape
    whole, part = np.divmod(turning_deg * sectors / 360, 1)
    rows, landing = np.arange(points)[:, None], np.arange(sectors) + whole.astype(int)
    moved = np.zeros(turning_deg.shape)
    np.add.at(moved, (rows, landing % sectors), by_sector * (1 - part))
    np.add.at(moved, (rows, (landing + 1) % sectors), by_sector * part)
    return moved


def transfer_weibulls(
    frequency: Floats, c_ms: Floats, k: Floats, ratio: Floats, turning_deg: Floats
) -> tuple[Floats, Floats, Floats]:
    """A mast's frequency, c and k by sector, at each target. Turning keeps the mean speed."""
    shares = turned(frequency, turning_deg)

    def mixed(values: Floats) -> Floats:
        total = turned(frequency * values, turning_deg)
        return np.where(shares > 0, total / np.where(shares > 0, shares, 1), values)

    mixed_k = mixed(k)
    return (
        shares,
        mixed(c_ms * ratio * scipy.special.gamma(1 + 1 / k)) / scipy.special.gamma(1 + 1 / mixed_k),
        mixed_k,
    )


def _speed_over_friction(flow: SectorFlow, height_m: float) -> Floats:
    profile = np.maximum(np.log(height_m / flow.mesoscale_roughness_m), 1) / _KARMAN
    return np.asarray(profile * np.maximum(flow.speed_up, _LOWEST_SPEED_UP) * flow.roughness_factor)


def _drag(friction_ms: Floats, roughness_m: Floats, coriolis: float) -> Floats:
    """The geostrophic wind over the friction velocity."""
    rossby = friction_ms / (coriolis * roughness_m)
    return np.asarray(np.hypot(np.log(rossby) - _DRAG_A, _DRAG_B) / _KARMAN)
