"""Internal boundary layers behind changes of roughness.

After the European Wind Atlas (Troen and Petersen, 1989) and Sempreviva et al. (1990).
"""

from dataclasses import dataclass

import numpy as np
import scipy

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid, along_rays, batches, sector_bearings

WATER_ROUGHNESS_M = 0.0002
FETCH_M = 20_000

_RAYS = 9
_RING_EDGES_M = np.geomspace(50, FETCH_M, 60)  # the outer edge of each
_DECAY_M = 10_000


@dataclass(frozen=True, eq=False)
class RoughnessRose:
    """The roughness upwind, by point, sector and ring. It serves every height."""

    log_lengths: Floats  # ln z0, each change weakened by its distance

    @classmethod
    def around(cls, roughness: Grid, points_m: Floats, sectors: int) -> "RoughnessRose":
        log_map = np.log(roughness.values)
        rings = np.full((len(points_m), sectors, _RING_EDGES_M.size), log_map[0, 0])
        if np.ptp(log_map) > 0:
            bearings = sector_bearings(sectors, _RAYS).ravel()
            distances_m = np.tile(_sample_distances_m(), (sectors, 1))
            for part in batches(len(points_m), distances_m.size):
                nodes = roughness.nearest_node(*along_rays(points_m[part], bearings, distances_m))
                rings[part] = log_map[nodes].reshape(-1, sectors, _RAYS, _RING_EDGES_M.size).mean(2)
        changes = np.diff(rings) * np.exp(-_RING_EDGES_M[:-1] / _DECAY_M)
        return cls(np.concatenate([rings[..., :1], changes], axis=-1).cumsum(axis=-1))

    @property
    def mesoscale_m(self) -> Floats:
        """The roughness length with which the geostrophic wind is in balance."""
        return np.exp(self.log_lengths[..., -1])

    def factor(self, heights_m: Floats) -> Floats:
        """The speed over that on uniform ground of the mesoscale roughness, at a height a point."""
        lengths_m = np.exp(self.log_lengths)
        upwind_m, downwind_m = lengths_m[..., 1:], lengths_m[..., :-1]
        # A coast that falls across two rings is still one change, with one boundary layer.
        rougher_m = scipy.ndimage.maximum_filter1d(
            np.maximum(upwind_m, downwind_m), 3, mode="nearest"
        )
        layer_m = boundary_layer_height_m(rougher_m, _RING_EDGES_M[:-1])
        factors = change_factor(upwind_m, downwind_m, layer_m, heights_m[:, None, None])
        return np.asarray(factors.prod(axis=-1))


def _sample_distances_m() -> Floats:
    """By ray and ring. Each ray has its own depth in a ring, so a coast enters it by degrees."""
    depth = (np.arange(_RAYS) * 4 % _RAYS + 0.5) / _RAYS
    return np.asarray(_RING_EDGES_M - depth[:, None] * np.diff(_RING_EDGES_M, prepend=0))


def change_factor(
    upwind_m: Floats, downwind_m: Floats, layer_m: Floats, height_m: Floats
) -> Floats:
    """The speed behind one change, in a boundary layer of this height, over that before it."""
    # The log law means nothing down among the trees or the houses.
    floor_m = np.e * np.maximum(upwind_m, downwind_m)
    height_m = np.maximum(height_m, floor_m)
    low_m = np.maximum(0.09 * layer_m, floor_m)
    high_m = np.maximum(0.3 * layer_m, 1.001 * low_m)
    stress_ratio = np.log(layer_m / upwind_m) / np.log(layer_m / downwind_m)
    below = np.log(np.minimum(height_m, low_m) / downwind_m) * stress_ratio
    above = np.log(np.maximum(height_m, high_m) / upwind_m)
    share = np.clip(np.log(height_m / low_m) / np.log(high_m / low_m), 0, 1)
    return np.asarray((below + share * (above - below)) / np.log(height_m / upwind_m))


def boundary_layer_height_m(roughness_m: Floats, distance_m: Floats) -> Floats:
    """Solves (h/z0)(ln(h/z0) − 1) = 0.9 x/z0 by Newton's method."""
    fetch = 0.9 * distance_m / roughness_m
    ratio = np.e + fetch / np.log(np.e + fetch)
    for _ in range(3):
        ratio = (ratio + fetch) / np.log(ratio)
    return np.asarray(ratio * roughness_m)
