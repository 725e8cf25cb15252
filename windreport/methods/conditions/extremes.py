"""Extreme wind: the 50-year speed (V50), from a Gumbel distribution.

It is fitted to ten or more yearly maxima, or to the independent storms of a shorter record. It
assumes one kind of storm, so it misses tropical cyclones that the record does not hold.
"""

from dataclasses import dataclass
from math import log

import numpy as np

from windreport.methods.arrays import Floats

RETURN_YEARS = 50
STORM_GAP_HOURS = 96.0
YEARLY_VARIATE = -log(-log(1 - 1 / RETURN_YEARS))  # 3.9019

_TRIALS = 4000


@dataclass(frozen=True)
class Gumbel:
    """F(v) = exp(−exp(−(v − u)/b))."""

    u_ms: float
    b_ms: float

    def speed_ms(self, variate: float) -> float:
        return self.u_ms + self.b_ms * variate


def storm_variate(per_year: float) -> float:
    """The reduced variate of the 50-year speed, for storms that come this often."""
    return log(RETURN_YEARS * per_year)


def fit_gumbel(peaks_ms: Floats) -> Gumbel:
    """By probability-weighted moments, from two or more independent peaks."""
    u_ms, b_ms = _moments(peaks_ms)
    return Gumbel(float(u_ms), float(b_ms))


def gumbel_interval(gumbel: Gumbel, peaks: int, variate: float) -> tuple[float, float]:
    """The 90 % interval of a fitted speed, from sampling alone.

    The error over the fitted b has one distribution whatever u and b are, so trials on the
    standard Gumbel give its quantiles.
    """
    # The legacy generator, because NumPy promises never to change its stream.
    u, b = _moments(np.random.RandomState(0).gumbel(size=(_TRIALS, peaks)))
    low, high = np.quantile((variate - u) / b, [0.05, 0.95])
    return gumbel.speed_ms(float(low)), gumbel.speed_ms(float(high))


def plotting_variates(peaks: int) -> Floats:
    """Where sorted peaks are expected on the reduced axis, by Gringorten's positions."""
    return np.asarray(-np.log(-np.log((np.arange(1, peaks + 1) - 0.44) / (peaks + 0.12))))


def storm_peaks(time_hours: Floats, speed_ms: Floats, count: int) -> Floats:
    """The highest peaks that lie four days or more apart, ascending. Times are in order."""
    remaining_ms, peaks = speed_ms.copy(), []
    for _ in range(count):
        highest = int(remaining_ms.argmax())
        if remaining_ms[highest] <= 0:
            break
        peaks.append(remaining_ms[highest])
        span = time_hours[highest] - STORM_GAP_HOURS, time_hours[highest] + STORM_GAP_HOURS
        remaining_ms[slice(*np.searchsorted(time_hours, span))] = 0
    return np.array(peaks[::-1])


def _moments(peaks: Floats) -> tuple[Floats, Floats]:
    """The Gumbel location u and scale b of each row, by probability-weighted moments."""
    ordered = np.sort(peaks)
    mean = ordered.mean(axis=-1)
    weighted = (ordered * np.linspace(0, 1, ordered.shape[-1])).mean(axis=-1)
    b = (2 * weighted - mean) / log(2)
    return mean - np.euler_gamma * b, b
