"""Lines of sight over bare ground, on a curved earth with refraction.

Points are rows of east and north. Heights count from the map's own ground, so that an elevation
from another source can't bury a point.
"""

import numpy as np

from windreport.methods.arrays import Floats, Mask
from windreport.methods.terrain.grid import Grid, along_rays, batches, longest_side_m

EARTH_RADIUS_M = 6_371_000
REFRACTION = 0.13  # the curvature of a ray of light over that of the earth
EYE_HEIGHT_M = 2.0

MOST_PROFILE_STEPS = 2048
_HORIZON_GROWTH = 0.02  # far away, each step is this share of the distance
_MAP_HORIZON_GROWTH = 0.06


def drop_m(distance_m: Floats, refraction: float = REFRACTION) -> Floats:
    """How far level ground at this distance seems to lie below the horizontal."""
    return distance_m**2 * (1 - refraction) / (2 * EARTH_RADIUS_M)


def ground_profiles_m(elevation: Grid, starts_m: Floats, end_m: Floats, steps: int) -> Floats:
    """The ground at `steps` + 1 even places from each start to the one end, a row for each."""
    share = np.linspace(0, 1, steps + 1)
    east_m, north_m = (starts_m[:, [axis]] * (1 - share) + end_m[axis] * share for axis in (0, 1))
    return elevation.interpolate(east_m, north_m)


def line_of_sight(
    elevation: Grid,
    points_m: Floats,
    point_height_m: float,
    target_m: Floats,
    most_steps: int = MOST_PROFILE_STEPS,
) -> tuple[Floats, Floats]:
    """Two arrays, with a value for each point, on its view of one target.

    The first is the height above the target's ground from which the target shows. The second is
    the mean depth of the ground below the straight line that joins the ground at both ends.
    """
    distance_m = np.hypot(*(points_m[:, :2] - target_m[:2]).T)
    hidden_m, depth_m = np.zeros((2, len(points_m)))
    # Steps of half a cell or less: powers of two, so that no point depends on the others.
    needed = np.clip(2 * distance_m / elevation.cell_m, 2, most_steps)
    steps_each = 2 ** np.ceil(np.log2(needed)).astype(int)
    for steps in np.unique(steps_each).tolist():
        share, alike = np.linspace(0, 1, steps + 1), np.flatnonzero(steps_each == steps)
        for part in (alike[batch] for batch in batches(alike.size, steps)):
            ground_m = ground_profiles_m(elevation, points_m[part], target_m, steps)
            depth_m[part] = ground_m[:, [0, -1]].mean(axis=1) - np.trapezoid(ground_m, share)
            seen_m = ground_m - drop_m(distance_m[part, None] * share)
            seen_m -= ground_m[:, :1] + point_height_m
            hidden_m[part] = (seen_m[:, 1:] / share[1:]).max(axis=1) - seen_m[:, -1]
    return hidden_m, depth_m


def visible(
    elevation: Grid,
    points_m: Floats,
    turbines_m: Floats,
    heights_m: Floats,
    eye_height_m: float = EYE_HEIGHT_M,
) -> Mask:
    """Whether each point (a row) sees this height on each turbine (a column)."""
    hidden_m = [line_of_sight(elevation, points_m, eye_height_m, each)[0] for each in turbines_m]
    return np.asarray(np.column_stack(hidden_m) < heights_m)


def horizon_deg(
    elevation: Grid,
    points_m: Floats,
    height_m: float,
    azimuths_deg: Floats,
    *,
    lowest_deg: float = 0.0,
    for_map: bool = False,
) -> Floats:
    """The skyline's angle above the horizontal, by point and azimuth.

    The azimuths are one row for all the points, or a row for each. A sun below the skyline
    casts no flicker, whether the hill stands before the rotor or behind it. Ground too far
    away to reach `lowest_deg` is skipped, and `for_map` takes longer steps.
    """
    reach_m = np.sqrt(2) * longest_side_m(elevation.box_m)
    if lowest_deg > 0:
        reach_m = min(reach_m, np.ptp(elevation.values) / np.tan(np.radians(lowest_deg)))
    growth = _MAP_HORIZON_GROWTH if for_map else _HORIZON_GROWTH
    steps_m = [elevation.cell_m]
    while steps_m[-1] < reach_m:
        steps_m.append(steps_m[-1] + max(elevation.cell_m, growth * steps_m[-1]))
    distances_m = np.array(steps_m)
    bearings = np.broadcast_to(np.radians(azimuths_deg), (len(points_m), azimuths_deg.shape[-1]))
    eyes_m = elevation.sample(points_m) + height_m
    slopes = np.empty(bearings.shape)
    for part in batches(len(points_m), bearings.shape[1] * distances_m.size):
        ground_m = elevation.interpolate(*along_rays(points_m[part], bearings[part], distances_m))
        rise_m = ground_m - drop_m(distances_m) - eyes_m[part, None, None]
        slopes[part] = (rise_m / distances_m).max(axis=-1)
    return np.degrees(np.arctan(slopes))


def above_horizon(skyline_deg: Floats, azimuth_deg: Floats, elevation_deg: Floats) -> Mask:
    """Whether each position of the sun clears a skyline given at even azimuths from north."""
    known_deg = np.linspace(0, 360, skyline_deg.size, endpoint=False)
    return np.asarray(elevation_deg > np.interp(azimuth_deg, known_deg, skyline_deg, period=360))
