"""Statistics of a weighted set of wind speeds."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, sqrt

import numpy as np

from windreport.methods.arrays import Floats, Mask

_COARSE_STEP_MS = 0.25  # just under one km/h, the finest of the whole-number units
_NEGLIGIBLE_SHARE = 5e-5  # it would print as 0.00 %


@dataclass(frozen=True, eq=False)
class SpeedSample:
    """Valid speeds, calms included, each with the weight of the time it stands for.

    `rounding_ms` is the step of a coarsely rounded record, else zero.
    """

    speed_ms: Floats
    weight: Floats
    rounding_ms: float = 0.0

    @staticmethod
    def of_moments(mean_ms: float, std_ms: float) -> "SpeedSample":
        """The smallest sample with this mean and deviation, for a rule that needs no more."""
        return SpeedSample(mean_ms + std_ms * sqrt(0.5) * np.array([-1, 1]), np.ones(2))

    def where(self, keep: Mask) -> "SpeedSample":
        return replace(self, speed_ms=self.speed_ms[keep], weight=self.weight[keep])

    def average(self, values: Floats) -> float:
        # Several times as fast as np.average, and unlike BLAS the same on any number of cores.
        return float(np.einsum("i,i", values, self.weight) / self._total_weight)

    @cached_property
    def _total_weight(self) -> float:
        return float(np.einsum("i,i", np.ones(self.weight.size), self.weight))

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

    @cached_property
    def median_ms(self) -> float:
        return float(np.quantile(self.speed_ms, 0.5, weights=self.weight, method="inverted_cdf"))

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
        bins = edges_ms.size - 1
        totals = np.bincount(np.minimum(self.speed_ms.astype(int), bins - 1), self.weight, bins)
        return edges_ms, totals / totals.sum()


@dataclass(frozen=True, eq=False, kw_only=True)
class SpreadSample(SpeedSample):
    """A distribution, not a record: each speed stands for a bin of `width_ms` around it.

    Moments are those of the bins' middles, and shares are interpolated within a bin.
    `edges_ms` are the bins in which the speeds were counted, if they were.
    """

    width_ms: Floats
    edges_ms: tuple[float, ...] = ()

    def where(self, keep: Mask) -> "SpreadSample":
        kept = {name: getattr(self, name)[keep] for name in ("speed_ms", "weight", "width_ms")}
        return replace(self, **kept)

    @cached_property
    def std_ms(self) -> float:
        return sqrt(self.average((self.speed_ms - self.mean_ms) ** 2))

    @cached_property
    def median_ms(self) -> float:
        ends_ms = np.unique(np.r_[self._low_ms, self._low_ms + self._width_ms])
        return float(np.interp(0.5, self._shares_below(ends_ms), ends_ms))

    def share_above(self, limit_ms: float) -> float:
        return self.average(np.clip(1 - (limit_ms - self._low_ms) / self._width_ms, 0, 1))

    @cached_property
    def histogram(self) -> tuple[Floats, Floats]:
        """Its own bins; else 1 m/s bins, the last of which takes the negligible tail."""
        if self.edges_ms:
            edges_ms = np.unique(self.edges_ms)
            totals = np.histogram(self.speed_ms, edges_ms, weights=self.weight)[0]
            return edges_ms, totals / totals.sum()
        edges_ms = np.arange(ceil(float(np.max(self._low_ms + self._width_ms))) + 1, dtype=float)
        below = self._shares_below(edges_ms)
        last = int(np.argmax(below > 1 - _NEGLIGIBLE_SHARE))
        return edges_ms[: last + 1], np.maximum(np.diff(np.r_[below[:last], 1]), 0)

    @cached_property
    def _width_ms(self) -> Floats:
        return np.maximum(self.width_ms, 1e-6)  # calms have none

    @cached_property
    def _low_ms(self) -> Floats:
        return np.maximum(self.speed_ms - self.width_ms / 2, 0)

    def _shares_below(self, limits_ms: Floats) -> Floats:
        """For rising limits. Each bin adds a slope at its lower end and removes it at its upper."""
        slope = self.weight / self.weight.sum() / self._width_ms
        ends_ms, change = np.r_[self._low_ms, self._low_ms + self._width_ms], np.r_[slope, -slope]
        first = np.searchsorted(limits_ms, ends_ms)

        def running_sum(values: Floats) -> Floats:
            return np.cumsum(np.bincount(first, values, limits_ms.size + 1), dtype=float)[:-1]

        return limits_ms * running_sum(change) - running_sum(change * ends_ms)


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
