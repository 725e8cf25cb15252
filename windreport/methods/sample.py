"""Statistics of a weighted set of wind speeds."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, sqrt

import numpy as np

from windreport.methods.arrays import Floats

_COARSE_STEP_MS = 0.25  # just under one km/h, the finest of the whole-number units


@dataclass(frozen=True, eq=False)
class SpeedSample:
    """Valid speeds, calms included, each with the weight of the time it stands for.

    `rounding_ms` is the step of a coarsely rounded record, else zero.
    """

    speed_ms: Floats
    weight: Floats
    rounding_ms: float = 0.0

    def average(self, values: Floats) -> float:
        return float(np.average(values, weights=self.weight))

    @cached_property
    def mean_ms(self) -> float:
        return self.average(self.speed_ms)

    @cached_property
    def mean_cube(self) -> float:
        return self.average(self.speed_ms**3)

    @cached_property
    def max_ms(self) -> float:
        return float(self.speed_ms.max())

    @cached_property
    def std_ms(self) -> float:
        """The sample standard deviation, on n − 1 degrees of freedom."""
        count = self.speed_ms.size
        return sqrt(self.average((self.speed_ms - self.mean_ms) ** 2) * count / max(count - 1, 1))

    def share_above(self, limit_ms: float) -> float:
        """The share of time above a speed.

        A rounded value stands for its whole rounding interval. Otherwise the share would
        jump as the limit passes a whole knot.
        """
        if not self.rounding_ms:
            return self.average((self.speed_ms > limit_ms).astype(float))
        return self.average(np.clip((self.speed_ms - limit_ms) / self.rounding_ms + 0.5, 0, 1))

    @cached_property
    def histogram(self) -> tuple[Floats, Floats]:
        """Edges and shares of 1 m/s bins from 0 to the maximum rounded up, the last closed."""
        edges_ms = np.arange(max(ceil(self.max_ms), 1) + 1, dtype=float)
        if self.rounding_ms:
            above = [1.0, *(self.share_above(edge) for edge in edges_ms[1:-1]), 0.0]
            return edges_ms, np.abs(np.diff(above))
        totals = np.histogram(self.speed_ms, edges_ms, weights=self.weight)[0]
        return edges_ms, totals / totals.sum()


def rounding_step_ms(speed_ms: Floats) -> float:
    """The step of speeds logged in whole knots, m/s, mph or km/h; zero for finer ones."""
    levels, counts = np.unique(speed_ms[speed_ms > 0], return_counts=True)
    common = counts >= max(5, 0.002 * counts.sum())
    if common.sum() < 4 or counts[common].sum() < 0.9 * counts.sum():
        return 0.0
    gaps = np.diff(levels[common])
    step_ms = float(np.median(gaps))
    evenly_spaced = np.mean(np.abs(gaps / step_ms - 1) < 0.35) >= 0.7
    return step_ms if _COARSE_STEP_MS <= step_ms <= 1.1 and evenly_spaced else 0.0
