"""The two-parameter Weibull distribution of wind speed."""

from dataclasses import dataclass
from math import gamma, sqrt

import numpy as np

from windreport.methods.arrays import Floats

_TAIL = 24.0  # (v/c)^k beyond which lies 4e-11 of the time


@dataclass(frozen=True)
class Weibull:
    """Shape k and scale c. `calm_share` of the time is still air, outside the curve."""

    k: float
    c_ms: float
    calm_share: float = 0.0

    @classmethod
    def with_mean(cls, k: float, mean_ms: float) -> "Weibull":
        return cls(k, mean_ms / gamma(1 + 1 / k))

    @property
    def mean_ms(self) -> float:
        return (1 - self.calm_share) * self.c_ms * gamma(1 + 1 / self.k)

    @property
    def std_ms(self) -> float:
        return sqrt((1 - self.calm_share) * self.c_ms**2 * gamma(1 + 2 / self.k) - self.mean_ms**2)

    @property
    def mean_cube(self) -> float:
        """The mean of v³, in m³/s³."""
        return (1 - self.calm_share) * self.c_ms**3 * gamma(1 + 3 / self.k)

    @property
    def most_probable_ms(self) -> float:
        return float(self.c_ms * (1 - 1 / self.k) ** (1 / self.k)) if self.k > 1 else 0.0

    @property
    def max_energy_ms(self) -> float:
        """The speed that carries the most energy."""
        return float(self.c_ms * (1 + 2 / self.k) ** (1 / self.k))

    def share_below(self, speed_ms: Floats) -> Floats:
        """The share of time with a speed strictly below each of these."""
        above = (1 - self.calm_share) * np.exp(-((speed_ms / self.c_ms) ** self.k))
        return np.where(speed_ms > 0, 1 - above, 0.0)

    def density(self, speed_ms: Floats) -> Floats:
        """Probability density in s/m, for speeds above zero."""
        scaled = speed_ms / self.c_ms
        curve = self.k / self.c_ms * scaled ** (self.k - 1) * np.exp(-(scaled**self.k))
        return (1 - self.calm_share) * curve

    def slices(self, count: int) -> tuple[Floats, Floats, Floats]:
        """The curve cut into slices: the mean speed, the share and the width of each.

        The last takes the whole tail, so the mean is exact. From 400 slices on, the mean of v³
        is within 0.01 % for k of 1 or more.
        """
        from scipy.special import gammaincc

        power = max(self.k, 2)  # a long tail gets wider slices
        reduced = np.linspace(0, _TAIL ** (1 / power), count + 1) ** power
        width_ms = self.c_ms * np.diff(reduced ** (1 / self.k))
        reduced[-1] = np.inf
        share = -np.diff(np.exp(-reduced))
        moment = -np.diff(gammaincc(1 + 1 / self.k, reduced)) * gamma(1 + 1 / self.k)
        kept = share > 1e-13  # less is rounding error
        return self.c_ms * moment[kept] / share[kept], share[kept], width_ms[kept]
