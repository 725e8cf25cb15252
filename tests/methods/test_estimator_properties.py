"""Seeded properties of the Weibull estimators, and of the slices that stand for a Weibull."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from windreport.methods.resource.estimators import ESTIMATORS, NotApplicable, score_fit
from windreport.methods.resource.sample import SpeedSample, SpreadSample, rounding_step_ms
from windreport.methods.resource.weibull import Weibull

SEEDS = range(8)
# With the bias that each has by design, for k from 1.4 to 3.5. The power-density rule falls
# ever further short above a k of 2.6.
FROM_THE_SPREAD = {
    "wasp": 0,
    "maximum_likelihood": 0,
    "modified_maximum_likelihood": 0.025,
    "standard_deviation": 0.015,
    "power_density": 0.03,
}
FROM_THE_MEAN = [name for name in ESTIMATORS if name not in FROM_THE_SPREAD]


def drawn(seed, count):
    random = np.random.default_rng(seed)
    k, c_ms = random.uniform(1.4, 3.5), random.uniform(5, 12)
    return k, c_ms, c_ms * random.weibull(k, count)


def fit(method, speeds, weight=None):
    found = ESTIMATORS[method].fit(
        SpeedSample(speeds, np.ones(speeds.size) if weight is None else weight)
    )
    return found.k, found.c_ms


@pytest.mark.parametrize("seed", SEEDS)
def test_known_parameters_are_recovered(seed):
    k, c_ms, speeds = drawn(seed, 40_000)
    for method, bias in FROM_THE_SPREAD.items():
        if method == "power_density" and k > 2.6:
            continue
        # Three standard errors of the noisiest of them.
        assert fit(method, speeds) == approx((k, c_ms), rel=bias + 0.025), method


@pytest.mark.parametrize("seed", SEEDS)
def test_scaling_the_speeds_scales_c_and_keeps_k(seed):
    speeds, factor = drawn(seed, 2000)[2], np.random.default_rng(seed).uniform(0.3, 3)
    for method in ("wasp", "maximum_likelihood", "standard_deviation", "power_density", "rayleigh"):
        k, c_ms = fit(method, speeds)
        assert fit(method, factor * speeds) == approx((k, factor * c_ms)), method


@pytest.mark.parametrize("seed", SEEDS)
def test_a_weight_is_a_repeat_and_order_is_nothing(seed):
    speeds, random = drawn(seed, 3000)[2], np.random.default_rng(seed)
    repeats = random.integers(1, 4, speeds.size)
    shuffled = random.permutation(np.repeat(speeds, repeats))
    for method in ESTIMATORS:
        assert fit(method, speeds, 1.0 * repeats) == approx(fit(method, shuffled), rel=2e-4), method


@pytest.mark.parametrize("seed", SEEDS)
def test_rules_of_the_mean_keep_it_whatever_the_spread(seed):
    speeds = drawn(seed, 500)[2]
    for method in FROM_THE_MEAN:
        k, c_ms = fit(method, speeds)
        assert stats.weibull_min(k, scale=c_ms).mean() == approx(speeds.mean()), method
        assert fit(method, (speeds + speeds.mean()) / 2) == approx((k, c_ms)), method


@pytest.mark.parametrize("seed", SEEDS)
def test_odd_speeds_give_a_finite_fit_or_a_reason(seed):
    random = np.random.default_rng(seed)
    for _ in range(25):
        levels = random.choice([0, 0.01, 0.5, 1, 2, 5, 5.0001, 30, 75], random.integers(1, 5))
        speeds = random.choice(levels, random.integers(1, 60))
        sample = SpeedSample(speeds, random.uniform(0.1, 1, speeds.size), rounding_step_ms(speeds))
        for estimator in ESTIMATORS.values():
            try:
                weibull = estimator.fit(sample)
            except NotApplicable:
                continue
            figures = [
                weibull.k,
                weibull.c_ms,
                weibull.max_energy_ms,
                score_fit(weibull, sample).rmse,
            ]
            assert np.isfinite(figures).all(), speeds


@pytest.mark.parametrize("k", [1, 1.43, 2, 4.85, 9.16, 20])
def test_the_fewest_slices_keep_a_weibull(k):
    speed_ms, share, width_ms = Weibull(k, 8).slices(400)
    sample, peer = SpreadSample(speed_ms, share, width_ms=width_ms), stats.weibull_min(k, scale=8)
    ours = sample.mean_ms, sample.mean_cube, sample.std_ms, sample.median_ms
    assert ours == approx((peer.mean(), peer.moment(3), peer.std(), peer.median()), rel=1e-4)
    edges_ms, shares = sample.histogram
    assert shares[:-1] == approx(np.diff(peer.cdf(edges_ms))[:-1], abs=1e-4)
    assert shares.sum() == approx(1)
