"""A wind climate by sector, and values by sector for each direction."""

from math import gamma

import numpy as np
import scipy

from windreport.methods.arrays import Floats

_SHAPES = np.geomspace(12, 0.6, 600)
_PATTERN_FACTORS = np.array([gamma(1 + 3 / k) / gamma(1 + 1 / k) ** 3 for k in _SHAPES])


def by_direction(by_sector: Floats, direction_deg: Floats, unknown: float) -> Floats:
    """Linear between the sectors' centres. Where a direction is NaN, the value is `unknown`."""
    centres_deg = np.arange(by_sector.size) * 360 / by_sector.size
    values = np.interp(np.nan_to_num(direction_deg), centres_deg, by_sector, period=360)
    return np.where(np.isnan(direction_deg), unknown, values)


def sector_moments(
    speed_ms: Floats, direction_deg: Floats, weight: Floats, width_deg: float, sectors: int
) -> Floats:
    """Three rows, by sector: the share of time, and that times the mean speed and mean cube.

    Each direction stands for those within `width_deg`. Wind with no direction is shared out as
    the rest is, or evenly if none has one.
    """
    degree = np.where(np.isnan(direction_deg), 360, np.nan_to_num(direction_deg).round() % 360)
    sums = np.array(
        [np.bincount(degree.astype(np.int64), weight * speed_ms**n, 361) for n in (0, 1, 3)]
    )
    sector_deg, width_deg = 360 / sectors, max(width_deg, 1)
    apart_deg = np.abs((np.c_[:360] - np.arange(sectors) * sector_deg + 180) % 360 - 180)
    overlap = np.clip((width_deg + sector_deg) / 2 - apart_deg, 0, min(width_deg, sector_deg))
    known = sums[:, :360] @ (overlap / overlap.sum(axis=1, keepdims=True))
    shares = known[0] / known[0].sum() if known[0].any() else np.full(sectors, 1 / sectors)
    return np.asarray((known + sums[:, 360:] * shares) / weight.sum())


def weibull_of_moments(mean_ms: Floats, mean_cube: Floats) -> tuple[Floats, Floats]:
    """The c and k that keep both the mean speed and the power. With no wind, c is 0."""
    k = np.interp(mean_cube / np.maximum(mean_ms, 1e-9) ** 3, _PATTERN_FACTORS, _SHAPES)
    k = np.where(mean_ms > 0, k, 2)
    return mean_ms / scipy.special.gamma(1 + 1 / k), k
