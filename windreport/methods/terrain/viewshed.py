"""The zone of theoretical visibility: how many turbines show from each node of a grid."""

import numpy as np

from windreport.methods.arrays import Floats, Ints
from windreport.methods.terrain.grid import Grid, along_rays
from windreport.methods.terrain.sight import EYE_HEIGHT_M, REFRACTION, drop_m

_RAY_SPACING_CELLS = 1.5  # at the furthest corner


def viewshed(
    elevation: Grid,
    turbines_m: Floats,
    heights_m: Floats,
    eye_height_m: float = EYE_HEIGHT_M,
    refraction: float = REFRACTION,
) -> Ints:
    """Counts of the turbines in sight: a layer of the grid's shape for each column of heights.

    `heights_m` has a row for each turbine, such as its hub and its tip. The work grows with the
    number of nodes, so resample a large grid first.
    """
    counts = np.zeros((heights_m.shape[1], *elevation.values.shape), np.int64)
    cell_m = elevation.cell_m
    for turbine_m, levels_m in zip(turbines_m[:, None, :2], heights_m, strict=True):
        east_m = elevation.east_axis_m[None, :] - turbine_m[0, 0]
        north_m = elevation.north_axis_m[:, None] - turbine_m[0, 1]
        distance_m = np.maximum(np.hypot(east_m, north_m), 1e-3)
        steps_m = cell_m * np.arange(1, distance_m.max() / cell_m + 2)
        rays = int(2 * np.pi * steps_m.size / _RAY_SPACING_CELLS)
        bearings = np.linspace(0, 2 * np.pi, rays, endpoint=False)
        ground_m = elevation.interpolate(*along_rays(turbine_m, bearings, steps_m))[0]
        ground_m -= drop_m(steps_m, refraction)

        ray = np.rint(np.arctan2(east_m, north_m) * rays / (2 * np.pi)).astype(np.int64) % rays
        # The last step that lies at least half a cell short of each node.
        step = np.floor(distance_m / cell_m - 1.5).astype(np.int64)
        before = ray * steps_m.size + np.maximum(step, 0)
        eyes_m = elevation.values + eye_height_m - drop_m(distance_m, refraction)
        for layer, top_m in zip(counts, elevation.sample(turbine_m) + levels_m, strict=True):
            skyline = np.maximum.accumulate((ground_m - top_m) / steps_m, axis=1)
            layer += (step < 0) | ((eyes_m - top_m) / distance_m >= skyline.ravel()[before])
    return counts
