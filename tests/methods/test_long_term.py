"""The fits of measure-correlate-predict (MCP), against SciPy and known clock offsets."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from windreport.methods.long_term.mcp import Intervals, clock_offset_hours, fit_mcp, fit_trend

REFERENCE_MS = np.array([4.0, 5.5, 6.1, 7.9, 9.4])
SITE_MS = np.array([5.2, 5.9, 8.0, 8.3, 11.5])


def test_both_lines_agree_with_scipy():
    peer = stats.linregress(REFERENCE_MS, SITE_MS)
    line, r2 = fit_mcp(REFERENCE_MS, SITE_MS, "least_squares")
    assert (line.slope, line.offset_ms, r2) == approx((peer.slope, peer.intercept, peer.rvalue**2))
    predicted_ms = fit_mcp(REFERENCE_MS, SITE_MS, "variance_ratio")[0].at(REFERENCE_MS)
    assert stats.zmap(predicted_ms, SITE_MS) == approx(stats.zscore(REFERENCE_MS))


def test_a_line_takes_three_pairs_that_vary():
    assert fit_mcp(REFERENCE_MS[:3], SITE_MS[:3], "least_squares")
    assert fit_mcp(REFERENCE_MS[:2], SITE_MS[:2], "least_squares") is None
    assert fit_mcp(REFERENCE_MS, np.ones(5), "least_squares") is None


def test_a_trend_agrees_with_scipy():
    years = np.arange(2001.0, 2006)
    trend, peer = fit_trend(years, SITE_MS), stats.linregress(years, SITE_MS)
    assert (trend.per_year, trend.p_value) == approx((peer.slope, peer.pvalue), rel=1e-4)


@pytest.mark.parametrize(
    ("late_hours", "step_hours", "noise", "expected"),
    [
        (0, 1, 0, 0),
        (2.5, 1, 0, -2.5),
        (-23, 1, 0, 23),
        (24, 1, 0, None),
        (-5, 3, 0, 5),
        (3, 1, 20, None),
    ],
)
def test_the_clock_offset_ignores_the_daily_cycle(late_hours, step_hours, noise, expected):
    random, start_hours = np.random.default_rng(1), np.arange(0, 720, 0.5)
    weather_ms = 8 + np.convolve(random.normal(size=1440), np.ones(4), "same")
    breeze_ms = 6 * np.sin(2 * np.pi * start_hours / 24)
    site = Intervals(start_hours, np.full(1440, 0.5), weather_ms + breeze_ms)
    means_ms = (weather_ms + np.roll(breeze_ms, 12)).reshape(-1, 2 * step_hours).mean(axis=1)
    reference = Intervals(
        start_hours[:: 2 * step_hours] + late_hours,
        np.full(means_ms.size, float(step_hours)),
        means_ms + noise * random.normal(size=means_ms.size),
    )
    assert clock_offset_hours(site, reference) == expected
