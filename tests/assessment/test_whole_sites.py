"""Whole sites whose answers have a closed form."""

from math import gamma, log, prod

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, stats
from support import (
    LOWER,
    RAMP,
    SPEED,
    VANE,
    at_height,
    codes,
    column,
    record,
    weibull_speeds,
    windy_year,
)

AT_10_M = {**SPEED, "height_m": 10}
NO_GIVEN_DENSITY = {"air_density_kg_m3": None}


def test_yield_is_the_curve_integrated_over_the_distribution(assess):
    turbine = assess(windy_year())["turbines"][0]
    pdf = stats.weibull_min(2, scale=8).pdf
    mean_kw = integrate.quad(lambda v: min(100 * (v - 3), 1000) * pdf(v), 3, 25, points=[13])[0]
    assert turbine["gross_mwh"] == approx(8.76 * mean_kw, rel=1e-3)
    assert turbine["gross_capacity_factor_pct"] == approx(mean_kw / 10, rel=1e-3)


def test_losses_multiply_and_each_replaces_its_default(assess):
    turbine = assess(record(ws=[7, 9]), losses_pct={"availability": 3, "wake": 10})["turbines"][0]
    kept = prod([0.97, 0.9, 0.98, 0.96, 0.976, 0.972])
    assert turbine["net_mwh"] == approx(4380 * kept)
    assert turbine["net_capacity_factor_pct"] == approx(50 * kept)
    assert turbine["losses"][-1]["remaining_mwh"] == approx(4380 * kept)


def test_density_scales_the_speed_and_the_power_density(assess):
    results = assess(record(ws=[7, 9]), analysis={"air_density_kg_m3": 1.225 * 0.9**3})
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * 100 * (0.9 * 8 - 3))
    assert results["measured"][0]["power_density_wm2"] == approx(0.6125 * 0.729 * (343 + 729) / 2)
    assert len(set(column(results["heights"], "air_density_kg_m3"))) == 1


def test_without_sensors_density_is_the_standard_atmosphere(assess):
    results = assess(record(ws=[7, 9]), analysis=NO_GIVEN_DENSITY, location={"elevation_m": 920})
    assert results["air_density_kg_m3"] == approx(1.1117, abs=2e-4)  # ISO 2533 at 1,000 m


def test_measured_density_is_moved_up_and_its_gaps_are_filled(assess):
    # The standard atmosphere at 920 m, as sensors at the ground would log it.
    data = record(ws=[7, 9, 8], t=[48.236, np.nan, 48.236], p=[907.5, 907.5, np.nan])
    sensors = [
        {"column": "t", "quantity": "temperature", "unit": "degF", "height_m": 0},
        {"column": "p", "quantity": "pressure", "height_m": 0},
    ]
    results = assess(data, [SPEED, *sensors], analysis=NO_GIVEN_DENSITY)
    assert results["air_density_kg_m3"] == approx(1.1117, abs=2e-4)
    assert results["air_density_origin"] == "measured"
    assert "pressure-mismatch" in codes(results)  # site.yaml says sea level


def test_a_missing_elevation_is_not_assumed_silently(assess):
    results = assess(record(ws=[7, 9]), analysis=NO_GIVEN_DENSITY, location={"elevation_m": None})
    assert "elevation-assumed" in codes(results)


def test_shear_is_fitted_where_all_heights_exceed_3_ms(assess):
    data = record(ws=[8, 12, 9, 2, 10] * 10, ws40=[7, 10.5, 3, 1, np.nan] * 10)
    results = assess(data, [SPEED, LOWER], analysis={"heights_m": [120]})
    alpha = log(8 / 7) / log(2)
    assert (results["shear"]["method"], results["shear"]["alpha"]) == ("power_law", approx(alpha))
    assert column(results["heights"], "height_m") == [40, 50, 80, 120]
    assert at_height(results, 120)["mean_ms"] == approx(8.2 * 1.5**alpha)


def test_a_dead_lower_anemometer_does_not_stop_the_shear(assess):
    data = windy_year(rows=200).assign(dead=0.0)
    results = assess(data, [SPEED, LOWER, {**SPEED, "column": "dead", "height_m": 60}])
    assert results["shear"]["alpha"] == approx(0.2)
    assert results["shear"]["heights_m"] == [40, 80]


def test_an_empty_top_anemometer_hands_over_with_a_warning(assess):
    results = assess(windy_year(rows=200).assign(ws=np.nan), [SPEED, LOWER])
    assert results["weibull"]["height_m"] == 40
    assert results["measured"][0]["mean_ms"] is None
    assert "sensor-empty" in codes(results)


def test_one_height_follows_justus_and_mikhail(assess):
    results = assess(record(ws=weibull_speeds(8760, 2, 6)), [AT_10_M])
    hub, (k, c_ms) = at_height(results, 80), (2.448576, 9.326918)
    assert results["shear"]["method"] == "justus_mikhail"
    assert (hub["k"], hub["c_ms"]) == approx((k, c_ms), rel=1e-3)
    assert hub["mean_ms"] == approx(c_ms * gamma(1 + 1 / k), rel=1e-3)
    assert hub["one_seventh_mean_ms"] == approx(6 * gamma(1.5) * 8 ** (1 / 7), rel=1e-3)
    assert "hub-extrapolation" in codes(results)


@pytest.mark.parametrize(
    ("shear", "ratio"),
    [
        ({"alpha": 0.25}, 8**0.25),
        ({"method": "power_law", "alpha": 0}, 1),
        ({"method": "power_law"}, 8 ** (1 / 7)),
        ({"method": "log_law", "roughness_m": 0.1}, log(800) / log(100)),
    ],
)
def test_given_shear(assess, shear, ratio):
    results = assess(record(ws=[4, 6]), [AT_10_M], analysis={"shear": shear})
    assert results["turbines"][0]["hub_mean_ms"] == approx(5 * ratio)


def test_a_backward_profile_is_doubted(assess):
    data = windy_year(rows=200)
    assert "doubtful-shear" not in codes(assess(data, [SPEED, LOWER]))
    assert "doubtful-shear" in codes(assess(data.assign(ws40=data.ws * 1.1), [SPEED, LOWER]))


def test_seasonal_weighting_counts_a_twice_measured_month_once(assess):
    data = record(ws=np.tile([5.0, 7.0], 12 * 396))  # January to the next January
    data.loc[data.index.month == 1, "ws"] += 4
    results = assess(data, analysis={"seasonal_weighting": True})
    assert results["measured"][0]["mean_ms"] == approx(6 + 4 * 62 / 396)
    assert at_height(results, 80)["mean_ms"] == approx(6 + 4 * 31 / 365.25)
    assert results["turbines"][0]["gross_mwh"] == approx(876 * (3 + 4 * 31 / 365.25))
    assert column(results["yearly"], "mean_ms") == approx([6 + 4 * 31 / 365, 10])
    assert results["seasonal"][0]["mean_ms"] == approx(6 + 4 * 31 / 90.25)


@pytest.mark.parametrize(("june_days", "weighted"), [(15, True), (14, False)])
def test_weighting_needs_half_of_every_month(assess, june_days, weighted):
    data = windy_year()
    data = data[(data.index.month != 6) | (data.index.day <= june_days)]
    results = assess(data, analysis={"seasonal_weighting": True})
    assert results["data"]["seasonally_weighted"] is weighted
    assert ("no-seasonal-weighting" in codes(results)) is not weighted


def test_period_tables(assess):
    time = pd.date_range("2021", periods=8760, freq="h")
    results = assess(record(ws=time.month + time.hour / 10), location={"latitude": -30})
    february = 2 + np.arange(24) / 10
    assert results["monthly"][1]["mean_ms"] == approx(february.mean())
    assert results["monthly"][1]["energy_density_kwh_m2"] == approx(
        0.6125 * np.mean(february**3) * 0.672
    )
    assert results["seasonal"][0]["season"] == "winter"
    assert results["seasonal"][0]["mean_ms"] == approx((6 * 30 + 7 * 31 + 8 * 31) / 92 + 1.15)
    assert np.diff(column(results["hourly"], "mean_ms")) == approx([0.1] * 23)
    assert results["month_hour_mean_ms"][6][5] == approx(7.5)


def test_the_energy_rose_weighs_by_the_cube(assess):
    sectors = assess(record(ws=[5, 10], wd=[90, 270]), [SPEED, VANE])["rose"]["sectors"]
    assert (sectors[3]["energy_pct"], sectors[9]["energy_pct"]) == approx((100 / 9, 800 / 9))


def test_a_change_of_step_does_not_tilt_the_mean(assess):
    hourly = record("2021-01-01", "h", ws=[3, 5] * 24)
    fine = record("2021-01-03", "10min", ws=[9, 11] * 144)
    results = assess(pd.concat([hourly, fine]))
    assert at_height(results, 80)["mean_ms"] == approx(7)
    assert results["data"]["coverage_pct"] == approx(100)


@pytest.mark.parametrize(
    ("c_ms", "thresholds", "level"),
    [
        (9, {}, "feasible"),
        (7.5, {}, "feasible"),  # class 2 at 50 m, but 343 W/m² at the hub is that of class 3
        (7.1, {}, "marginal"),  # 291 W/m² at the hub, but 28 % net
        (9, {"min_capacity_factor_pct": 60}, "marginal"),
        (5, {}, "not_feasible"),
    ],
)
def test_verdict(assess, c_ms, thresholds, level):
    verdict = assess(windy_year(c_ms), [SPEED, LOWER], verdict=thresholds)["verdict"]
    assert (verdict["level"], verdict["evidence_grade"]) == (level, "B")


def test_unmeasured_shear_must_also_pass_under_the_one_seventh_law(assess):
    verdict = assess(windy_year(5), [AT_10_M], analysis={"shear": {"alpha": 0.35}})["verdict"]
    assert all(one["value"] >= one["threshold"] for one in verdict["criteria"])
    assert verdict["criteria"][0]["one_seventh_value"] == 2  # 101.8 W/m² × 5^(3/7) is 203
    assert verdict["level"] == "marginal"


@pytest.mark.parametrize(
    ("rows", "hub_m", "grade"), [(8760, 120, "B"), (8760, 121, "C"), (8000, 80, "D")]
)
def test_evidence_grade(assess, rows, hub_m, grade):
    turbines = [{**RAMP, "hub_height_m": hub_m}]
    verdict = assess(windy_year(9, rows), [SPEED, LOWER], turbines=turbines)["verdict"]
    assert verdict["evidence_grade"] == grade
    assert verdict["subject_to_measurement"] is (grade != "B")


def test_a_sound_year_has_no_warning(assess):
    assert codes(assess(windy_year(), [SPEED, LOWER, VANE], quality={"automatic": True})) == []


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda data: data[:2000], "short-record"),
        (lambda data: data[data.index.day < 20], "low-coverage"),
        (lambda data: data.between_time("06:00", "18:00"), "uneven-hours"),
        (lambda data: data.resample("D").mean(), "coarse-step"),
        (lambda data: data * 2.2, "implausible-speed"),
    ],
)
def test_a_biased_record_is_warned_of(assess, spoil, code):
    assert code in codes(assess(spoil(windy_year())))


def test_an_estimator_that_does_not_apply_is_replaced_openly(assess):
    results = assess(windy_year(1.5, 500), analysis={"weibull_method": "moroccan"})
    assert results["weibull"]["fits"]["moroccan"]["k"] is None
    assert results["weibull"]["method"] != "moroccan"
    assert "estimator-not-applicable" in codes(results)
