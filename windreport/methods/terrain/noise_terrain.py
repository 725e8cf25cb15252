"""What valleys and screening hills do to a turbine's noise.

After the Institute of Acoustics' good practice guide to ETSU-R-97 (2013).
"""

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid
from windreport.methods.terrain.sight import MOST_PROFILE_STEPS, line_of_sight

VALLEY_DB = 3.0
VALLEY_HARD_GROUND_DB = 1.5
SCREENING_DB = -2.0

# Under a hub of less than five times the receiver's height, level ground meets the guide's test.
_SHALLOWEST_VALLEY_M = 1.0
_MAP_STEPS = 64  # of a profile: 30 m at 2 km, beyond which a turbine adds little


def noise_correction_db(
    elevation: Grid,
    points_m: Floats,
    turbine_m: Floats,
    hub_height_m: float,
    tip_height_m: float,
    receiver_height_m: float,
    ground_factor: float,
    *,
    for_map: bool = False,
) -> Floats:
    """What to add to one turbine's level at each point.

    A turbine whose tip is hidden is screened, and then gets nothing for a valley. `for_map`
    takes coarser profiles, for the many nodes of a noise map.
    """
    steps = _MAP_STEPS if for_map else MOST_PROFILE_STEPS
    hidden_m, depth_m = line_of_sight(elevation, points_m, receiver_height_m, turbine_m, steps)
    mean_height_m = (hub_height_m + receiver_height_m) / 2 + depth_m
    valley = mean_height_m >= 0.75 * abs(hub_height_m - receiver_height_m)
    valley &= depth_m >= _SHALLOWEST_VALLEY_M
    return np.where(hidden_m >= tip_height_m, SCREENING_DB, valley * valley_db(ground_factor))


def valley_db(ground_factor: float) -> float:
    return VALLEY_DB if ground_factor > 0 else VALLEY_HARD_GROUND_DB
