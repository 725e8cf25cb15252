"""The ruggedness index, RIX, of Bowen and Mortensen (1996)."""

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid, along_rays, batches, sector_bearings

CRITICAL_SLOPE = 0.3
RIX_RADIUS_M = 3500

_RAYS = 72
_STEP_M = 25


def rix_pct(elevation: Grid, points_m: Floats, sectors: int) -> Floats:
    """The share of the radial lines that is steeper than the critical slope, by point and sector.

    A point's own RIX is the mean of its row.
    """
    bearings = sector_bearings(sectors, -(-_RAYS // sectors)).ravel()
    distances_m = np.arange(0, RIX_RADIUS_M + 1, _STEP_M, dtype=float)
    shares = np.zeros((len(points_m), sectors))
    for part in batches(len(points_m), bearings.size * distances_m.size):
        ground_m = elevation.interpolate(*along_rays(points_m[part], bearings, distances_m))
        steep = np.abs(np.diff(ground_m)) > CRITICAL_SLOPE * _STEP_M
        shares[part] = steep.reshape(len(steep), sectors, -1).mean(axis=-1)
    return 100 * shares
