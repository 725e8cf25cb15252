"""Extreme winds and IEC 61400-1 classes, against SciPy and the standard's figures."""

from math import log

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from windreport.methods.conditions import extremes, iec


def test_the_gumbel_fit_has_the_sample_s_l_moments():
    peaks_ms = np.array([24.0, 19, 31, 22, 26])
    first, second = stats.lmoment(peaks_ms, [1, 2])
    fit = extremes.fit_gumbel(peaks_ms)
    peer = stats.gumbel_r(fit.u_ms, fit.b_ms)
    assert (peer.mean(), fit.b_ms * log(2)) == approx((first, second))
    assert fit.speed_ms(extremes.YEARLY_VARIATE) == approx(peer.isf(1 / 50))
    assert extremes.storm_variate(4) == approx(log(200))


def test_the_interval_misses_one_time_in_twenty_on_each_side():
    peer, variate = stats.gumbel_r(25, 3), extremes.YEARLY_VARIATE
    low, high = extremes.gumbel_interval(extremes.Gumbel(0, 1), 10, variate)
    fits = [extremes.fit_gumbel(peaks) for peaks in peer.rvs((5000, 10), random_state=7)]
    errors = np.array([(peer.isf(0.02) - fit.u_ms) / fit.b_ms for fit in fits])
    assert [np.mean(errors < low), np.mean(errors > high)] == approx([0.05, 0.05], abs=0.01)


def test_gringorten_s_positions():
    positions = stats.mstats.plotting_positions(range(5), 0.44, 0.44)
    assert extremes.plotting_variates(5) == approx(stats.gumbel_r.ppf(positions))


def test_storms_lie_four_days_apart():
    time_hours, speeds_ms = np.array([[3, 5, 100, 195, 197, 400], [0.5, 29, 30, 28, 21, 0]])
    assert extremes.storm_peaks(time_hours, speeds_ms, 5).tolist() == [0.5, 21, 30]


@pytest.mark.parametrize(
    ("name", "reference_ms", "stronger"), [("III", 37.5, "II"), ("II", 42.5, "I"), ("I", 50, "S")]
)
def test_speed_classes(name, reference_ms, stronger):
    assert iec.speed_class(reference_ms / 5, reference_ms) == name
    assert iec.speed_class(reference_ms / 5 + 0.01) == stronger
    assert iec.speed_class(5, reference_ms + 0.01) == stronger
    assert iec.turbulence_range_ms(name) == approx((0.2 * reference_ms, 0.4 * reference_ms))
    assert iec.withstands(name, name)
    assert not iec.withstands(name, stronger)


@pytest.mark.parametrize(
    ("name", "intensity", "stronger"),
    [("C", 0.12, "B"), ("B", 0.14, "A"), ("A", 0.16, "A+"), ("A+", 0.18, "S")],
)
def test_turbulence_categories(name, intensity, stronger):
    limit = intensity * 16.85 / 15  # 0.75 × 15 + 5.6
    assert iec.turbulence_category({10: 0.1, 15: limit - 1e-6}) == name
    assert iec.turbulence_category({10: 0.1, 15: limit + 1e-6}) == stronger
