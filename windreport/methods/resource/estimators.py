"""Estimators of the Weibull parameters, and their scores. A new one needs only this file.

El Khchine et al. (2019) and Daoudi et al. (2019) compare most of them. All assume a distribution
with one peak. Those that need only the mean guess k, and suit only climates like the ones they
were drawn from.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum
from math import copysign, exp, lgamma, log, sqrt

import numpy as np

from windreport.language import N_, _
from windreport.methods.resource.sample import SpeedSample
from windreport.methods.resource.weibull import Weibull

_K_RANGE = (0.3, 50.0)  # wider than any wind climate


class NotApplicable(Exception):
    """An estimator is undefined on these speeds. The message is the reason."""


class Detail(IntEnum):
    """How much is known of the speeds. Each level holds those below it."""

    MEAN = 0
    DEVIATION = 1
    SHAPE = 2
    HISTOGRAM = 3
    SPEEDS = 4


_MISSING_DETAIL = {
    Detail.DEVIATION: N_("no standard deviation is given"),
    Detail.SHAPE: N_("the figures do not give the distribution of the speeds"),
    Detail.HISTOGRAM: N_("no observed frequencies are given"),
    Detail.SPEEDS: N_("the individual speeds are not given"),
}


@dataclass(frozen=True)
class Estimator:
    """`label` and `rule` are translated where they are printed."""

    label: str
    rule: str
    needs: Detail
    estimate: Callable[[SpeedSample], Weibull]

    def fit(self, sample: SpeedSample, known: Detail = Detail.SPEEDS) -> Weibull:
        """Raises NotApplicable where the estimator is undefined."""
        if known < self.needs:
            raise NotApplicable(_(_MISSING_DETAIL[self.needs]))
        if sample.max_ms == 0:
            raise NotApplicable(_("every record is calm"))
        if sample.speed_ms.min() == sample.max_ms:
            raise NotApplicable(_("the speed never varies"))
        return self.estimate(sample)


ESTIMATORS: dict[str, Estimator] = {}
_Estimate = Callable[[SpeedSample], Weibull]


def _estimator(label: str, rule: str, needs: Detail) -> Callable[[_Estimate], _Estimate]:
    """Register a function under its own name. In `rule`, m is the mean and s the deviation."""

    def register(estimate: _Estimate) -> _Estimate:
        ESTIMATORS[estimate.__name__] = Estimator(label, rule, needs, estimate)
        return estimate

    return register


@_estimator(
    N_("WAsP"), N_("k and c keep the mean of v³ and the share of speeds above m"), Detail.SHAPE
)
def wasp(sample: SpeedSample) -> Weibull:
    """The European Wind Atlas fit, which keeps the power density."""
    share = sample.share_above(sample.mean_ms)
    if not 0 < share < 1:
        raise NotApplicable(_("the speed never varies"))
    log_share = log(-log(share))

    def log_scale(k: float) -> float:
        return (log(sample.mean_cube) - lgamma(1 + 3 / k)) / 3

    k = _solve_for_k(lambda k: k * (log(sample.mean_ms) - log_scale(k)) - log_share)
    return Weibull(k, exp(log_scale(k)))


@_estimator(
    N_("Maximum likelihood"), N_("the likeliest k and c for the speeds above zero"), Detail.SPEEDS
)
def maximum_likelihood(sample: SpeedSample) -> Weibull:
    """Calms have no logarithm, so their share is carried beside the fit."""
    moving, calm_share = _without_calms(sample)
    return replace(_fit_maximum_likelihood(moving), calm_share=calm_share)


@_estimator(
    N_("Modified maximum likelihood"),
    N_("as maximum likelihood, on the middles of the histogram’s bins"),
    Detail.HISTOGRAM,
)
def modified_maximum_likelihood(sample: SpeedSample) -> Weibull:
    moving, calm_share = _without_calms(sample)
    edges_ms, shares = moving.histogram
    filled = shares > 0
    binned = SpeedSample((edges_ms[:-1] + edges_ms[1:])[filled] / 2, shares[filled])
    return replace(_fit_maximum_likelihood(binned), calm_share=calm_share)


@_estimator(N_("Standard deviation"), N_("k = (s/m)^−1.086"), Detail.DEVIATION)
def standard_deviation(sample: SpeedSample) -> Weibull:
    """Justus's approximation, good for k from 1 to 10."""
    return _weibull_with_mean((sample.std_ms / sample.mean_ms) ** -1.086, sample)


@_estimator(
    N_("Power density"), N_("k = 1 + 3.69/E², where E is the mean of v³ over m³"), Detail.SHAPE
)
def power_density(sample: SpeedSample) -> Weibull:
    return _weibull_with_mean(1 + 3.69 / (sample.mean_cube / sample.mean_ms**3) ** 2, sample)


@_estimator(
    N_("Wind variability"),
    N_("k = 1.05√m below 3 m/s, 0.94√m up to 4 m/s, 0.83√m above"),
    Detail.MEAN,
)
def wind_variability(sample: SpeedSample) -> Weibull:
    factor = 1.05 if sample.mean_ms < 3 else 0.94 if sample.mean_ms <= 4 else 0.83
    return _weibull_with_mean(factor * sqrt(sample.mean_ms), sample)


@_estimator(N_("Moroccan"), N_("k = 1 + (0.483 (m − 2))^0.51"), Detail.MEAN)
def moroccan(sample: SpeedSample) -> Weibull:
    """Mabchour's fit to Moroccan stations, as given by El Khchine et al. (2019)."""
    if sample.mean_ms < 2:
        raise NotApplicable(_("the mean speed is under 2 m/s"))
    return _weibull_with_mean(1 + (0.483 * (sample.mean_ms - 2)) ** 0.51, sample)


@_estimator(N_("Linear"), N_("k = 0.9 + 0.2 m"), Detail.MEAN)
def linear(sample: SpeedSample) -> Weibull:
    """Daoudi et al. (2019), equation 7."""
    return _weibull_with_mean(0.9 + 0.2 * sample.mean_ms, sample)


@_estimator(N_("Rayleigh"), N_("k = 2"), Detail.MEAN)
def rayleigh(sample: SpeedSample) -> Weibull:
    return _weibull_with_mean(2.0, sample)


def _weibull_with_mean(k: float, sample: SpeedSample) -> Weibull:
    if not _K_RANGE[0] <= k <= _K_RANGE[1]:
        raise NotApplicable(_("no realistic shape fits these speeds"))
    return Weibull.with_mean(k, sample.mean_ms)


def _solve_for_k(residual: Callable[[float], float]) -> float:
    """Ridders' method on log k. Importing SciPy's solvers takes longer than all the fits."""
    low, high = map(log, _K_RANGE)
    f_low, f_high = map(residual, _K_RANGE)
    if not f_low * f_high < 0:
        raise NotApplicable(_("no realistic shape fits these speeds"))
    root, last = low, high
    while min(abs(root - last), abs(high - low)) > 1e-10:
        middle = (low + high) / 2
        f_middle = residual(exp(middle))
        step = f_middle / sqrt(f_middle**2 - f_low * f_high)
        root, last = middle + (middle - low) * copysign(1, f_low) * step, root
        f_root = residual(exp(root))
        if abs(f_root) < 1e-14:
            break
        if f_middle * f_root < 0:
            low, f_low, high, f_high = middle, f_middle, root, f_root
        elif f_low * f_root < 0:
            high, f_high = root, f_root
        else:
            low, f_low = root, f_root
    return exp(root)


def _without_calms(sample: SpeedSample) -> tuple[SpeedSample, float]:
    moving = sample.speed_ms > 0
    return sample.where(moving), sample.average((~moving).astype(float))


def _fit_maximum_likelihood(sample: SpeedSample) -> Weibull:
    # Relative to the maximum, so that high powers can't overflow.
    logs = np.log(sample.speed_ms / sample.max_ms)
    mean_log = sample.average(logs)

    def slope(k: float) -> float:
        return float(np.average(logs, weights=sample.weight * np.exp(k * logs))) - mean_log - 1 / k

    k = _solve_for_k(slope)
    return Weibull(k, sample.max_ms * sample.average(np.exp(k * logs)) ** (1 / k))


@dataclass(frozen=True)
class FitScores:
    """How well a fit matches the histogram. None where there are too few bins to say."""

    r2: float | None
    rmse: float
    chi2: float | None
    power_density_error_pct: float


def score_fit(weibull: Weibull, sample: SpeedSample) -> FitScores:
    """Compare the bins' shares of time (El Khchine et al., 2019, equations 17 to 19)."""
    edges_ms, observed = sample.histogram
    squared_error = float(np.sum((observed - np.diff(weibull.share_below(edges_ms))) ** 2))
    spread = float(np.sum((observed - observed.mean()) ** 2))
    return FitScores(
        r2=1 - squared_error / spread if spread > 1e-12 else None,
        rmse=sqrt(squared_error / observed.size),
        chi2=squared_error / (observed.size - 2) if observed.size > 2 else None,
        power_density_error_pct=100 * (weibull.mean_cube / sample.mean_cube - 1),
    )
