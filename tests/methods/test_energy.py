"""Power curves, against the rules in docs/yield.md and closed forms."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from windreport.methods.energy.power_curve import (
    BETZ_LIMIT,
    PowerCurve,
    data_sheet_curve,
    peak_power_coefficient,
    with_cut_out,
)


@pytest.mark.parametrize(
    ("points", "given_ms", "cut_out_ms", "held"),
    [
        ({3: 0, 12: 100, 15: 100}, 22, 22, False),
        ({3: 0, 12: 100, 18: 90, 19: 0, 30: 0}, None, 18, False),
        ({3: 0, 12: 100, 18: 89, 19: 0, 30: 0}, None, 19, False),
        ({3: 0, 12: 100, 18: 100, 19: 0}, None, 18, False),
        ({3: 0, 12: 100, 19.9: 90}, None, 25, True),
        ({3: 0, 12: 100, 19.9: 89}, None, 19.9, False),
        ({3: 0, 12: 100, 20: 100}, None, 20, False),
        ({3: 0, 12: 80, 15: 80}, None, 25, True),
    ],
)
def test_where_a_curve_stops(points, given_ms, cut_out_ms, held):
    speed_ms, power_kw = np.array(list(points.items()), float).T
    curve, was_held = with_cut_out(speed_ms, power_kw, given_ms, rated_kw=100)
    assert (curve.cut_out_ms, was_held) == (cut_out_ms, held)


def test_density_moves_the_speed_by_its_cube_root():
    curve = PowerCurve(np.array([4.0, 14]), np.array([100.0, 1100]), 25)
    output_kw = curve.output_kw(np.array([4, 10, 25, 25.1]), 1.225 * 0.9**3)
    assert output_kw == approx([0, 600, 1100, 0])


def test_a_data_sheet_curve_follows_the_square():
    output_kw = data_sheet_curve(1600, 3, 13, 25).output_kw(np.array([3, 7.77, 13]))
    assert output_kw == approx([0, 10 * (7.77**2 - 9), 1600])


def test_the_power_coefficient_peaks_at_5_m_s_for_a_level_curve():
    curve = PowerCurve(np.array([1.0, 25]), np.array([100.0, 100]), 25)
    assert peak_power_coefficient(curve, 60) == approx(100e3 / (0.5 * 1.225 * pi * 30**2 * 5**3))
    assert approx(4 / 3 * (2 / 3) ** 2) == BETZ_LIMIT  # 4a(1 − a)² at a = 1/3
