"""The science, against closed forms, SciPy and published values."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import weibull_speeds

from windreport.methods.calendar import record_steps_s, season_months
from windreport.methods.energy.power_curve import PowerCurve, data_sheet_curve
from windreport.methods.resource import air_density, shear
from windreport.methods.resource.direction import logging_step_deg, sector_index, vector_mean_deg
from windreport.methods.resource.estimators import ESTIMATORS, NotApplicable, score_fit
from windreport.methods.resource.power_density import power_class, power_density_wm2
from windreport.methods.resource.sample import SpeedSample, rounding_step_ms
from windreport.methods.resource.weibull import Weibull


def sample(speeds):
    speeds = np.asarray(speeds, dtype=float)
    return SpeedSample(speeds, np.ones(speeds.size), rounding_step_ms(speeds))


def test_weibull_agrees_with_scipy():
    ours, peer = Weibull(2.3, 7.5), stats.weibull_min(2.3, scale=7.5)
    speeds = np.linspace(0.001, 30, 30_000)
    assert ours.density(speeds) == approx(peer.pdf(speeds))
    assert ours.share_below(speeds) == approx(peer.cdf(speeds))
    assert ours.mean_cube == approx(peer.moment(3))
    assert ours.most_probable_ms == approx(speeds[peer.pdf(speeds).argmax()], abs=0.002)
    assert ours.max_energy_ms == approx(speeds[(speeds**3 * peer.pdf(speeds)).argmax()], abs=0.002)
    assert Weibull(0.9, 5).most_probable_ms == 0


@pytest.mark.parametrize(
    ("k", "c_ms", "printed_wm2"),
    [(4.85, 10.1, 565.26), (1.547, 4.300, 92.172)],
    ids=["El Khchine: Dakhla in July", "Berrezzek: Annaba in July"],
)
def test_power_density_of_published_fits(k, c_ms, printed_wm2):
    assert power_density_wm2(Weibull(k, c_ms).mean_cube, 1.225) == approx(printed_wm2, rel=1e-3)


@pytest.mark.parametrize(("k", "c_ms"), [(1.5, 5), (2, 8), (3.2, 11)])
@pytest.mark.parametrize(
    ("method", "tolerance"),
    [
        ("wasp", 0.001),
        ("maximum_likelihood", 0.001),
        # These two are approximations by design.
        ("modified_maximum_likelihood", 0.015),
        ("standard_deviation", 0.02),
    ],
)
def test_estimators_recover_known_parameters(method, tolerance, k, c_ms):
    fit = ESTIMATORS[method].fit(sample(weibull_speeds(50_000, k, c_ms)))
    assert (fit.k, fit.c_ms) == approx((k, c_ms), rel=tolerance)


@pytest.mark.parametrize(
    ("method", "k", "c_ms"), [("wind_variability", 2.25, 8.29), ("moroccan", 2.62, 8.26)]
)
def test_estimators_from_the_mean_match_el_khchine_table_2(method, k, c_ms):
    fit = ESTIMATORS[method].fit(sample([6.34, 8.34]))  # Dakhla in January: 7.34 m/s
    assert (fit.k, fit.c_ms) == approx((k, c_ms), abs=0.01)


@pytest.mark.parametrize(
    ("method", "mean_ms", "k"),
    [
        ("wind_variability", 2.25, 1.05 * 1.5),
        ("wind_variability", 4, 0.94 * 2),
        ("linear", 5, 1.9),
        ("rayleigh", 5, 2),
    ],
)
def test_estimators_from_the_mean_keep_it(method, mean_ms, k):
    fit = ESTIMATORS[method].fit(sample([mean_ms - 1, mean_ms + 1]))
    assert fit.k == approx(k)
    assert stats.weibull_min(fit.k, scale=fit.c_ms).mean() == approx(mean_ms)


def test_power_density_estimator_on_a_rayleigh_distribution():
    fit = ESTIMATORS["power_density"].fit(sample(weibull_speeds(50_000)))
    assert fit.k == approx(1 + 3.69 / (6 / np.pi) ** 2, rel=1e-3)  # its E is 6/π


def test_wasp_keeps_the_cube_and_the_share_above_the_mean():
    speeds = np.random.default_rng(3).gamma(3, 2, 5000)
    fit = ESTIMATORS["wasp"].fit(sample(speeds))
    fitted = stats.weibull_min(fit.k, scale=fit.c_ms)
    assert fitted.moment(3) == approx(np.mean(speeds**3))
    assert fitted.sf(speeds.mean()) == approx(np.mean(speeds > speeds.mean()))


@pytest.mark.parametrize("step_ms", [1, 1852 / 3600])
@pytest.mark.parametrize("c_ms", [4.4, 4.55, 5.0, 6.7, 6.8])
def test_wasp_does_not_jump_with_whole_number_speeds(step_ms, c_ms):
    rounded = step_ms * np.round(weibull_speeds(20_000, 2, c_ms) / step_ms)
    assert ESTIMATORS["wasp"].fit(sample(rounded)).k == approx(2, rel=0.03)


def test_tenths_are_not_coarse_rounding():
    assert rounding_step_ms(weibull_speeds(5000).round(1)) == 0


def test_maximum_likelihood_carries_calms_beside_the_fit():
    speeds = np.random.default_rng(4).gamma(3, 2, 3000)
    k, _, c_ms = stats.weibull_min.fit(speeds, floc=0)
    fit = ESTIMATORS["maximum_likelihood"].fit(sample([*speeds, *[0] * 1000]))
    assert (fit.k, fit.c_ms, fit.calm_share) == approx((k, c_ms, 0.25), rel=1e-4)


@pytest.mark.parametrize("method", ESTIMATORS)
@pytest.mark.parametrize(("speed_ms", "reason"), [(0, "calm"), (5, "never varies")])
def test_no_estimator_applies_to_a_constant(method, speed_ms, reason):
    with pytest.raises(NotApplicable, match=reason):
        ESTIMATORS[method].fit(sample([speed_ms] * 10))


def test_scores_follow_their_definitions():
    observed = np.array([0.25, 0.25, 0.5])  # the last bin is closed, so it holds the 3
    model = np.diff(stats.weibull_min(2, scale=2).cdf([0, 1, 2, 3]))
    squares = np.sum((observed - model) ** 2)
    scores = score_fit(Weibull(2, 2), sample([0.5, 1, 2.5, 3]))
    assert scores.rmse == approx(np.sqrt(squares / 3))
    assert scores.chi2 == approx(squares / 1)
    assert scores.r2 == approx(1 - squares / (3 * observed.var()))


@pytest.mark.parametrize(
    ("start", "from_m", "to_m", "expected"),
    [((2, 6), 10, 80, (2.448576, 9.326918)), ((2.1, 7), 40, 100, (2.312663, 8.612085))],
)
def test_justus_mikhail_check_values(start, from_m, to_m, expected):
    moved = shear.extrapolate_justus_mikhail(Weibull(*start), from_m, to_m)
    assert (moved.k, moved.c_ms) == approx(expected, abs=1e-6)


def test_log_law_fit_recovers_the_roughness():
    heights_m = np.array([20.0, 40, 80])
    assert shear.fit_log_law(heights_m, 1.1 * np.log(heights_m / 0.05)) == approx(0.05)
    assert shear.fit_log_law(heights_m, np.array([7.0, 6, 5])) is None


def test_air_density_check_values():
    density = air_density.air_density_kg_m3(
        np.array(288.15), np.array(101_325.0), np.array([0.0, 50.0])
    )
    assert density == approx([1.22501, 1.22123], abs=1e-5)


def test_standard_atmosphere_at_one_kilometre():
    assert air_density.standard_atmosphere(1000) == approx((281.65, 89_875), rel=1e-4)  # ISO 2533


@pytest.mark.parametrize(
    ("wm2", "expected"), [(0, 1), (200, 1), (200.1, 2), (400, 3), (435.96, 4), (801, 7), (5000, 7)]
)
def test_power_class_bounds(wm2, expected):
    assert power_class(wm2) == expected


def test_data_sheet_curve():
    curve = data_sheet_curve(750, 3, 12, 25)
    speeds = np.array([2.9, 3, 8, 12, 25, 25.01])
    assert curve.output_kw(speeds) == approx([0, 0, 750 * 55 / 135, 750, 750, 0], rel=1e-5)


def test_cut_out_is_judged_on_the_true_speed():
    curve = PowerCurve(np.array([3.0, 13, 25]), np.array([0.0, 1000, 1000]), 25)
    assert curve.output_kw(np.array([25.5]), 1.0) == [0]  # thin air reads the curve at 23.8
    assert curve.output_kw(np.array([24.9]), 1.35) == [1000]  # dense air reads it at 25.7


@pytest.mark.parametrize("sectors", [4, 7, 8, 12, 16, 36])
def test_sectors_hold_their_lower_edge(sectors):
    edges = (np.arange(sectors) + 0.5) * 360 / sectors
    assert list(sector_index(edges, sectors)) == [*range(1, sectors), 0]
    assert list(sector_index(edges - 0.01, sectors)) == list(range(sectors))


def test_directions_average_as_vectors():
    assert vector_mean_deg(np.array([350.0, 20.0])) == approx(5)
    assert vector_mean_deg(np.array([90.0, 270.0])) is None


def test_seasons_follow_the_hemisphere():
    assert season_months("winter", 31) == [12, 1, 2]
    assert season_months("winter", -31) == [6, 7, 8]
    assert season_months("autumn", -31) == [3, 4, 5]


def test_a_gap_does_not_lengthen_a_record():
    assert set(record_steps_s(600.0 * np.r_[0:30, 500, 503:530])) == {600}


FINE_DEG = np.degrees(np.random.default_rng(3).vonmises(4, 2, 5000)) % 360


def in_steps(step_deg, direction_deg=FINE_DEG):
    return np.round(direction_deg / step_deg) * step_deg


@pytest.mark.parametrize(
    ("logged_deg", "step_deg"),
    [
        (in_steps(22.5), 22.5),
        (np.floor(in_steps(22.5) + 0.5), 22.5),
        (np.floor(in_steps(22.5)), 22.5),
        (in_steps(10, in_steps(22.5)), 22.5),
        (in_steps(11.25).round(), 11.25),
        (in_steps(45), 45),
        (in_steps(10) + 3, 10),
        (np.where(np.arange(5000) % 3, in_steps(10), FINE_DEG.round()), 10),
        (FINE_DEG, 0),
        (FINE_DEG.round(), 0),
        (FINE_DEG[:200].round(), 0),
        (np.r_[FINE_DEG.round(), [90.0] * 9000], 0),
        (np.resize([10.0, 35, 80, 200], 100), 0),
        (np.full(9, np.nan), 0),
    ],
)
def test_the_step_of_logged_directions(logged_deg, step_deg):
    assert logging_step_deg(logged_deg) == step_deg
