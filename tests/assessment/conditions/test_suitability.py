"""Turbulence, extreme wind and the IEC class."""

from math import log

import numpy as np
import pytest
from pytest import approx
from support import LOWER, RAMP, SPEED, VANE, codes, column, record, weibull_speeds, windy_year

from windreport.methods.conditions import extremes, iec

WITH_STD = {**SPEED, "std": "sd"}


def mast_year(intensity=0.1, days=366, c_ms=7.0, storms_ms=()):
    """10-minute records. The deviation is 20 % over and under `intensity` by turns."""
    speeds = np.minimum(weibull_speeds(144 * days, c_ms=c_ms), 18).round(2)
    speeds[1000 : 1000 + 4000 * len(storms_ms) : 4000] = storms_ms
    deviations = intensity * speeds * np.resize([0.8, 1.2], speeds.size)
    return record(step="10min", ws=speeds, sd=deviations.round(4))


@pytest.mark.parametrize(
    ("mean_ms", "v50_ms", "expected"),
    [
        (7.5, 37.5, "III"),
        (7.6, 30, "II"),
        (6, 38, "II"),
        (6, 43, "I"),
        (10.1, 0, "S"),
        (6, 51, "S"),
    ],
)
def test_the_class_is_the_weakest_that_holds_both_speeds(mean_ms, v50_ms, expected):
    assert iec.speed_class(mean_ms, v50_ms) == expected


def test_the_category_must_hold_at_every_speed():
    # At 15 m/s the limits are 0.1348, 0.1573, 0.1797 and 0.2022; at 20 m/s, C's is 0.1236.
    found = [iec.turbulence_category({15: value}) for value in (0.134, 0.135, 0.16, 0.18, 0.203)]
    assert found == ["C", "B", "A", "A+", "S"]
    assert iec.turbulence_category({15: 0.13, 20: 0.13}) == "B"


def test_gumbel_s_interval_holds_the_truth_nine_times_in_ten():
    truth, held = 25 + 2 * 3.9019, 0
    for peaks in np.random.default_rng(5).gumbel(25, 2, (400, 12)):
        low, high = extremes.gumbel_interval(extremes.fit_gumbel(peaks), 12, 3.9019)
        held += low <= truth <= high
    assert held / 400 == approx(0.9, abs=0.04)


def test_one_storm_counts_once():
    speeds = np.ones(1000)
    speeds[[100, 110, 190, 400]] = 30, 29, 28, 20
    assert extremes.storm_peaks(np.arange(1000.0), speeds, 2).tolist() == [20, 30]


def test_a_year_of_ten_minute_data_classes_the_site_and_the_turbines(assess):
    storms = np.arange(21.0, 31.0)
    built = ("IA", "IIIA", "IC", "I", "S")
    turbines = [{**RAMP, "name": name, "iec_class": name} for name in built]
    turbines += [{**RAMP, "name": "Tall", "hub_height_m": 170, "iec_class": "IA"}]
    results = assess(mast_year(storms_ms=storms), [WITH_STD], turbines=turbines)

    turbulence = results["turbulence"]
    assert turbulence["mean_15"] == approx(0.1, rel=0.02)
    assert turbulence["representative_15"] == approx(0.1 + 1.28 * 0.02, rel=0.02)
    assert turbulence["iec_category"] == "C"
    # The second L-moment of 1, 2 … n is (n + 1)/6.
    b = 11 / 6 / log(2)
    v50 = 25.5 - 0.57722 * b + b * log(50 * 10 * 365 / 366)
    extreme = results["extreme"]
    assert (extreme["method"], extreme["iec_class"]) == ("independent_storms", "II")
    assert extreme["v50_low_ms"] < extreme["v50_ms"] == approx(v50, rel=1e-4)
    tall = results["turbines"][-1]["conditions"]
    assert (tall["v50_ms"], tall["iec_class"]) == (approx(v50 * (17 / 8) ** (1 / 7), 1e-4), None)
    expected = ["suits", "unsuited", "suits", "suits_speed", "unknown", "unknown"]
    assert column(results["turbines"], "suitability") == expected
    assert "turbine-unsuited" in codes(results)
    assert results["library"]["unsuited"] > 0
    assert "unsuited" not in column(results["library"]["matches"], "suitability")


def test_turbulence_alone_can_rule_a_turbine_out(assess):
    results = assess(mast_year(0.13, days=200), [WITH_STD], turbines=[{**RAMP, "iec_class": "IB"}])
    assert (results["turbulence"]["iec_category"], results["extreme"]) == ("A", None)
    assert results["turbines"][0]["suitability"] == "unsuited"


def test_records_shorter_than_ten_minutes_are_averaged_first(assess):
    speeds = np.repeat(mast_year(storms_ms=np.arange(21.0, 31.0)).ws.to_numpy(), 2)
    data = record(step="5min", ws=(speeds * np.resize([0.8, 1.2], speeds.size)).round(3))
    assert assess(data)["extreme"]["fits"][0]["peaks_ms"] == approx(np.arange(21.0, 31.0))


def test_three_months_give_no_category_and_no_extreme(assess):
    results = assess(mast_year(days=90), [WITH_STD])
    assert results["turbulence"]["mean_15"] == approx(0.1, rel=0.05)
    assert (results["turbulence"]["iec_category"], results["extreme"]) == (None, None)


def test_hourly_records_never_class_a_site(assess):
    data = windy_year().assign(sd=lambda data: data.ws / 10)
    results = assess(data, [WITH_STD], turbines=[{**RAMP, "iec_class": "IA"}])
    assert results["turbulence"] is None
    assert (results["extreme"]["understated"], results["extreme"]["iec_class"]) == (True, None)
    assert results["turbines"][0]["suitability"] == "unknown"


def test_a_long_record_uses_its_yearly_maxima(assess):
    data = record("2001-01-01", "3h", ws=np.minimum(weibull_speeds(8 * 3652), 18).round(1))
    for at in range(10):
        data.loc[f"{2001 + at}-02-01 00:00", "ws"] = 21 + at
    extreme, b = assess(data)["extreme"], 11 / 6 / log(2)
    assert extreme["method"] == "yearly_maxima"
    assert extreme["v50_ms"] == approx(25.5 + (3.9019 - 0.57722) * b, rel=1e-4)


def test_shear_is_fitted_by_sector_and_by_hour(assess):
    data = windy_year()
    by_night = data.assign(ws40=data.ws * 0.5 ** np.where(data.index.hour < 6, 0.3, 0.1))
    hours = assess(by_night, [SPEED, LOWER])["shear_by_hour"]
    assert column(hours, "alpha") == approx([0.3] * 6 + [0.1] * 18)
    by_side = data.assign(ws40=data.ws * 0.5 ** np.where(data.wd < 255, 0.3, 0.1))
    sectors = assess(by_side, [SPEED, LOWER, VANE])["shear_by_sector"]
    alphas = {sector["centre_deg"]: sector["alpha"] for sector in sectors}
    assert (alphas[240], alphas[270]) == approx((0.3, 0.1))


@pytest.mark.parametrize("factor", [1, 100], ids=["fraction", "per-cent"])
def test_an_intensity_given_as_the_deviation_gives_no_category(assess, factor):
    results = assess(mast_year(days=20).assign(sd=0.07 * factor), [WITH_STD])
    assert results["turbulence"] is None
    assert "implausible-turbulence" in codes(results)


def test_a_hub_far_below_the_anemometer_gets_no_category(assess):
    turbines = [{**RAMP, "name": str(hub_m), "hub_height_m": hub_m} for hub_m in (30, 60)]
    results = assess(mast_year(storms_ms=range(21, 31)), [WITH_STD], turbines=turbines)
    assert [one["conditions"]["iec_category"] for one in results["turbines"]] == [None, "C"]


@pytest.mark.parametrize(
    ("c_ms", "tested_ms", "category"),
    [(7.0, (8, 15), "A+"), (9.2, (9, 17), "C"), (10.5, (10, 18), "C")],
    ids=["III", "II", "I"],
)
def test_turbulence_is_tested_from_a_fifth_of_the_reference_speed(
    assess, c_ms, tested_ms, category
):
    # At 8 m/s, the limits of A and A+ are 0.232 and 0.261.
    data = mast_year(days=200, c_ms=c_ms)
    data["sd"] = data.sd.where(data.ws >= 8.5, 0.25 * data.ws)
    turbulence = assess(data, [WITH_STD])["turbulence"]
    assert (turbulence["tested_ms"][0], turbulence["tested_ms"][-1]) == tested_ms
    assert turbulence["iec_category"] == category


@pytest.mark.parametrize(
    ("c_ms", "least_storm_ms", "expected"),
    [
        (7.0, 33, ["unsuited", "suits", "suits"]),
        (9.2, 33, ["unsuited", "suits", "unsuited"]),
        (7.0, 38, ["unsuited"] * 3),
    ],
    ids=["54 m/s", "a mean beyond III", "59 m/s"],
)
def test_class_t_holds_a_50_year_speed_of_57(assess, c_ms, least_storm_ms, expected):
    turbines = [{**RAMP, "name": name, "iec_class": name} for name in ("IA", "TB", "IIIA,T")]
    data = mast_year(c_ms=c_ms, storms_ms=least_storm_ms + np.arange(10.0))
    results = assess(data, [WITH_STD], turbines=turbines)
    assert column(results["turbines"], "suitability") == expected
