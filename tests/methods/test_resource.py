"""Distributions, air, shear and time steps, against SciPy, pvlib and closed forms."""

from math import e, log, sqrt

import numpy as np
import pytest
from pvlib.atmosphere import alt2pres
from pytest import approx
from scipy import optimize, stats

from windreport.methods import calendar
from windreport.methods.resource import air_density, direction, shear
from windreport.methods.resource.estimators import ESTIMATORS, NotApplicable
from windreport.methods.resource.power_density import power_class, station_power_class
from windreport.methods.resource.sample import SpeedSample, SpreadSample, rounding_step_ms
from windreport.methods.resource.weibull import Weibull

NAN = np.nan


def floats(*values):
    return np.array(values, float)


def test_a_weibull_with_calms_is_scipy_s_scaled_down():
    ours, peer, speeds_ms = Weibull(1.7, 8, 0.2), stats.weibull_min(1.7, scale=8), floats(0.5, 9)
    assert (ours.mean_ms, ours.mean_cube) == approx((0.8 * peer.mean(), 0.8 * peer.moment(3)))
    assert ours.std_ms == approx(sqrt(0.8 * peer.moment(2) - (0.8 * peer.mean()) ** 2))
    assert ours.density(speeds_ms) == approx(0.8 * peer.pdf(speeds_ms))
    assert ours.share_below(np.r_[0, speeds_ms]) == approx([0, *(1 - 0.8 * peer.sf(speeds_ms))])
    for power, peak_ms in ((0, ours.most_probable_ms), (3, ours.max_energy_ms)):
        peak = optimize.fminbound(lambda v, power=power: -(v**power) * peer.pdf(v), 0, 40)
        assert peak_ms == approx(peak, abs=1e-4)
    assert Weibull(0.9, 8).most_probable_ms == 0


def test_slices_hold_the_share_between_their_edges():
    _, shares, widths_ms = Weibull(2.5, 8).slices(50)
    below = stats.weibull_min(2.5, scale=8).cdf(widths_ms.cumsum())
    assert shares.cumsum() == approx(below)


def test_a_weighted_sample():
    sample = SpeedSample(floats(0, 1, 2.5, 3), floats(1, 1, 3, 0.5))
    assert (sample.median_ms, sample.share_above(1)) == approx((2.5, 3.5 / 5.5))
    assert sample.histogram[1] == approx(floats(1, 1, 3.5) / 5.5)
    assert SpeedSample(floats(1, 2, 3, 4, 5), np.ones(5)).median_ms == 3
    pair = SpeedSample.of_moments(7, 3)
    assert (pair.mean_ms, pair.std_ms) == approx((7, 3))


def test_a_rounded_speed_stands_for_its_interval():
    sample = SpeedSample(floats(1, 3), np.ones(2), rounding_ms=0.5)
    assert sample.share_above(1.125) == approx(0.625)
    assert sample.histogram[1] == approx([0.25, 0.25, 0.5])


def test_a_table_of_bins_agrees_with_scipy():
    sample = SpreadSample(floats(1, 4), floats(1, 3), width_ms=floats(2, 4))
    peer = stats.rv_histogram(([1, 3], [0, 2, 6]), density=False)
    assert (sample.median_ms, sample.share_above(1.5)) == approx((peer.median(), peer.sf(1.5)))
    assert sample.histogram[1] == approx(np.diff(peer.cdf(range(7))))
    assert sample.std_ms == approx(np.std([1, 4, 4, 4]))


@pytest.mark.parametrize(
    ("step_ms", "levels", "repeats", "expected_ms"),
    [
        (0.25, 4, 5, 0.25),
        (0.24, 4, 5, 0),
        (1, 4, 5, 1),
        (1.2, 4, 5, 0),
        (1, 3, 5, 0),
        (1, 4, 4, 0),
    ],
)
def test_the_step_of_rounded_speeds(step_ms, levels, repeats, expected_ms):
    speeds_ms = np.repeat(step_ms * np.arange(levels + 1), repeats)
    assert rounding_step_ms(speeds_ms) == approx(expected_ms)


@pytest.mark.parametrize(
    ("method", "mean_ms", "k"),
    [
        ("wind_variability", 2.9, 1.05 * sqrt(2.9)),
        ("wind_variability", 3, 0.94 * sqrt(3)),
        ("wind_variability", 4, 1.88),
        ("wind_variability", 4.1, 0.83 * sqrt(4.1)),
        ("moroccan", 2, 1),
        ("standard_deviation", 4, (sqrt(2) / 4) ** -1.086),
    ],
)
def test_empirical_shapes(method, mean_ms, k):
    sample = SpeedSample(mean_ms + floats(-1, 1), np.ones(2))
    assert ESTIMATORS[method].fit(sample).k == approx(k)


def test_a_shape_beyond_any_climate_is_refused():
    with pytest.raises(NotApplicable):  # k would be 55
        ESTIMATORS["standard_deviation"].fit(SpeedSample.of_moments(8, 0.2))


def test_maximum_likelihood_agrees_with_scipy():
    speeds_ms = floats(0.4, 2.2, 2.9, 4.6, 5.1, 7.7, 11.3)
    for method, fitted_ms in [
        ("maximum_likelihood", speeds_ms),
        ("modified_maximum_likelihood", np.floor(speeds_ms) + 0.5),
    ]:
        fit = ESTIMATORS[method].fit(SpeedSample(np.r_[0, speeds_ms], np.ones(8)))
        k, _, c_ms = stats.weibull_min.fit(fitted_ms, floc=0)
        assert (fit.k, fit.c_ms, fit.calm_share) == approx((k, c_ms, 1 / 8), rel=1e-4)


def test_air_is_lifted_as_in_the_standard_atmosphere():
    assert air_density.lift_temperature_k(floats(288.15), 1000) == approx([281.65])
    lifted_pa = air_density.lift_pressure_pa(floats(alt2pres(1000)), floats(281.65), 1000)
    assert lifted_pa == approx([alt2pres(2000)], rel=1e-4)


def test_power_classes_hold_their_upper_bounds():
    for classify, bounds_wm2 in [
        (power_class, (200, 300, 400, 500, 600, 800)),
        (station_power_class, (100, 150, 200, 250, 300, 400)),
    ]:
        assert [classify(wm2) for wm2 in bounds_wm2] == [1, 2, 3, 4, 5, 6]
        assert [classify(wm2 + 0.1) for wm2 in bounds_wm2] == [2, 3, 4, 5, 6, 7]


def test_a_profile_that_barely_rises_has_no_roughness():
    heights_m = floats(1, e)
    assert log(shear.fit_log_law(heights_m, floats(2.9, 3))) == approx(-29)
    assert shear.fit_log_law(heights_m, floats(3.1, 3.2)) is None
    assert shear.fit_log_law(heights_m, floats(6, 5)) is None


def test_mapped_speeds_keep_their_probability():
    speeds_ms = floats(2, 9)
    expected_ms = stats.weibull_min(2.4, scale=9).ppf(
        stats.weibull_min(1.8, scale=6).cdf(speeds_ms)
    )
    assert shear.map_speeds(speeds_ms, 6, 9, 1.8 / 2.4) == approx(expected_ms)


def test_a_mast_shades_30_degrees_to_each_side_of_the_boom_s_back():
    shaded = direction.in_mast_shadow(floats(339, 340, 40, 41, 190), boom_deg=190)
    assert shaded.tolist() == [False, True, True, False, False]


def test_the_usual_turn_between_opposed_vanes():
    assert direction.usual_turn_deg(floats(170, -178, -175)) == approx(-178)


@pytest.mark.parametrize(
    ("minutes", "steps"),
    [
        ([60] * 8 + [10] * 8, [60] * 8 + [10] * 9),
        ([10] * 8 + [60] * 7, [10] * 16),  # too few to be a new step
        ([51, 9] * 12, [51, 9] * 12 + [51]),
        ([10, 10, 30, 5], [10, 10, 10, 5, 10]),
    ],
)
def test_the_time_that_each_record_stands_for(minutes, steps):
    assert calendar.record_steps_s(60.0 * np.cumsum([0, *minutes])) / 60 == approx(steps)


def test_a_drifting_clock_takes_the_median_step():
    assert calendar.usual_step_s(np.arange(595.0, 606)) == 600


def test_a_gap_is_filled_only_within_a_record_s_interval():
    time_s = 1800.0 * np.arange(6)
    filled = calendar.fill_from_overlap(
        floats(NAN, 4, NAN, NAN, 7, NAN), time_s, np.ones(6), time_s
    )
    assert filled == approx([NAN, 4, 4, NAN, 7, 7], nan_ok=True)


def test_months_weigh_as_in_an_average_year():
    weights = calendar.seasonal_weights(np.array([1, 1, 2, 4]), floats(1, 3, 5, 2))
    assert weights / 24 == approx([7.75, 23.25, 28.25, 30])
    hours = 12.0 * floats(31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
    assert calendar.thin_months(np.arange(1, 13), hours) == []
    assert calendar.thin_months(np.arange(1, 13), hours - 1) == list(range(1, 13))


def test_moist_air_is_lighter_by_dalton_s_law():
    vapour_pa = 0.5 * 4246  # half of saturation at 30 °C
    expected = ((100_000 - vapour_pa) / 287.05 + vapour_pa / 461.5) / 303.15
    assert air_density.air_density_kg_m3(floats(303.15), 100_000, 50) == approx(
        [expected], rel=1e-4
    )


def test_the_energy_pattern_factor_gives_the_shape():
    sample = SpeedSample(floats(2, 6), np.ones(2))  # a mean cube of 112, over 4³
    assert ESTIMATORS["power_density"].fit(sample).k == approx(1 + 3.69 / 1.75**2)


def test_winter_in_each_hemisphere():
    assert calendar.season_months("winter", 50) == [12, 1, 2]
    assert calendar.season_months("winter", -30) == [6, 7, 8]


def test_the_commonest_step_beats_the_median():
    assert calendar.usual_step_s(floats(*[600] * 5, *range(3600, 3610))) == 600


def test_a_calm_record_has_one_full_bin():
    assert SpeedSample(floats(0, 0), np.ones(2), 0.5).histogram[1] == approx([1])


def test_a_few_scattered_directions_show_no_step():
    assert direction.logging_step_deg(np.repeat(floats(3, 41, 52, 97, 171, 188, 219), 9)) == 0
