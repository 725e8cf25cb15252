"""Wind shear: the power law, the log law, and Justus and Mikhail (1976).

All describe the mean wind over level, uniform ground. Extrapolation beyond about 1.5 times the top
measured height is uncertain, and an exponent over 0.35 seldom continues upwards.
"""

from math import exp, log

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.resource.weibull import Weibull

ONE_SEVENTH = 1 / 7
SHEAR_MIN_SPEED_MS = 3.0
OPEN_LAND_ROUGHNESS_M = 0.03
OPEN_SEA_ROUGHNESS_M = 0.0002
OPEN_SEA_ALPHA = 0.11


def fit_power_law(heights_m: Floats, means_ms: Floats) -> float:
    """The exponent α: the least-squares slope of log speed on log height."""
    return float(np.polyfit(np.log(heights_m), np.log(means_ms), 1)[0])


def fit_log_law(heights_m: Floats, means_ms: Floats) -> float | None:
    """The roughness length in metres, or None where speed barely grows with height."""
    slope, intercept = np.polyfit(np.log(heights_m), means_ms, 1)
    if slope <= 0 or intercept / slope > 30:
        return None
    return exp(-intercept / slope)


def power_law_ratio(alpha: float, from_m: float, to_m: float) -> float:
    """Speed at one height over speed at another, by the power law."""
    return float((to_m / from_m) ** alpha)


def log_law_ratio(roughness_m: float, from_m: float, to_m: float) -> float:
    """The same by the logarithmic law: neutral air, heights well above the roughness."""
    return log(to_m / roughness_m) / log(from_m / roughness_m)


def justus_mikhail_exponent(c_ms: float, from_m: float) -> float:
    """The power of height by which the Weibull scale grows."""
    return (0.37 - 0.0881 * log(c_ms)) / _height_term(from_m)


def extrapolate_justus_mikhail(weibull: Weibull, from_m: float, to_m: float) -> Weibull:
    """k and c at another height, by Justus and Mikhail (1976).

    Empirical, for open level ground up to some 100 m, and generous at calm 10 m stations.
    It does not hold at sea.
    """
    exponent = justus_mikhail_exponent(weibull.c_ms, from_m)
    return Weibull(
        weibull.k * _height_term(from_m) / _height_term(to_m),
        weibull.c_ms * power_law_ratio(exponent, from_m, to_m),
        weibull.calm_share,
    )


def map_speeds(speed_ms: Floats, c_ms: Floats, to_c_ms: Floats, k_ratio: float) -> Floats:
    """Move speeds between two distributions, each keeping its probability.

    `k_ratio` is the first one's shape over the second's. A scale is one value, or one a speed.
    """
    return to_c_ms * (speed_ms / c_ms) ** k_ratio


def _height_term(height_m: float) -> float:
    return 1 - 0.0881 * log(height_m / 10)
