"""Several masts, without terrain."""

import numpy as np
import pytest
from hilly_sites import CHANNELS, hilly_site, location, mast
from support import SPEED, change, codes, column, record, results_of, windy_year

import windreport

CHANGES = {
    "masts.0.name": "Other",
    "masts.0.location.latitude": 30.52,
    "masts.0.series.files": ["data.csv"],
    "masts.0.quality.exclusions": "ice.csv",
}
YEAR = windy_year(rows=24 * 200)


def two_masts(folder, other, data=YEAR, layout=((500, 0),), masts=None, files=None, **settings):
    files = {"M2.csv": other, **(files or {})}
    masts = masts or [mast("M2", 2000)]
    return hilly_site(folder, None, layout, data=data, masts=masts, files=files, **settings)


def scaled(data, factor):
    return data.assign(ws=factor * data.ws, ws40=factor * data.ws40)


def horizontal(folder):
    project = windreport.assess(windreport.load_site(folder)).project_results.project
    return project.budget.term("horizontal").value_pct


def test_a_turbine_weighs_the_masts_by_the_inverse_square_of_distance(tmp_path):
    results = results_of(two_masts(tmp_path / "a", scaled(YEAR, 1.2)))
    mean_ms, [turbine] = YEAR.ws.mean(), results["farm"]["turbines"]
    assert column(results["masts"], "name") == ["wind", "M2"]
    assert column(results["masts"], "mean_ms") == pytest.approx([mean_ms, 1.2 * mean_ms])
    assert turbine["hub_mean_ms"] == pytest.approx((0.9 + 0.1 * 1.2) * mean_ms)
    alone = [
        results_of(hilly_site(tmp_path / str(factor), data=scaled(YEAR, factor), farm=None))
        for factor in (1, 1.2)
    ]
    gross_mwh = [each["turbines"][0]["gross_mwh"] for each in alone]
    assert turbine["gross_mwh"] == pytest.approx(np.dot([0.9, 0.1], gross_mwh))
    errors = {(row["from"], row["to"]): row["error_pct"] for row in results["cross_prediction"]}
    assert errors == pytest.approx({("wind", "M2"): 100 / 1.2 - 100, ("M2", "wind"): 20})
    assert "poor-cross-prediction" in codes(results)


def test_the_cross_prediction_scales_the_uncertainty(tmp_path):
    # Midway, 1 km from each: 2 + 1 by default, and 2 + 2 is expected between the masts.
    agree = two_masts(tmp_path / "a", YEAR, layout=[(1000, 0)])
    assert horizontal(agree) == pytest.approx(3 / 2**0.5, abs=0.01)
    differ = two_masts(tmp_path / "b", scaled(YEAR, 1.1), layout=[(1000, 0)])
    variance_ratio = (10**2 + (100 / 11) ** 2) / 2 / 4**2
    assert horizontal(differ) == pytest.approx(3 * ((1 + variance_ratio) / 2) ** 0.5, abs=0.01)


def test_a_mast_of_a_windy_season_is_put_on_the_main_one_s_period(tmp_path):
    main = scaled(YEAR, np.where(np.arange(len(YEAR)) < 24 * 60, 1.3, 1))
    results = results_of(two_masts(tmp_path, scaled(main, 1.05)[: 24 * 60], main))
    assert results["masts"][1]["measured_mean_ms"] > 1.2 * main.ws.mean()
    assert results["masts"][1]["mean_ms"] == pytest.approx(1.05 * main.ws.mean())
    assert "masts-short-overlap" in codes(results)


def test_masts_with_no_day_in_common_meet_through_the_reference(tmp_path):
    days = np.random.default_rng(3).uniform(4, 10, 1500) * np.repeat([1, 1.3, 0.9], 500)
    reference = record("2019-01-01", ws=np.repeat(days, 24), wd=270.0)
    main, other = reference.loc["2019"], reference["2020-06":"2021-04"]
    folder = two_masts(tmp_path, other.assign(ws=1.1 * other.ws), main, files={"r.csv": reference})
    assert "masts-periods-differ" in codes(results_of(folder))
    change(folder, "reference", {"files": ["r.csv"], "channels": CHANNELS})
    results = results_of(folder)
    assert "masts-periods-differ" not in codes(results)
    assert column(results["masts"], "mean_ms") == pytest.approx([days.mean(), 1.1 * days.mean()])


def test_each_mast_has_its_own_cleaning_shear_and_warnings(tmp_path):
    other = YEAR.assign(ws=YEAR.ws * 0.6**0.3 / 2, ws40=YEAR.ws * 0.4**0.3)
    channels = [{**SPEED, "height_m": 60}, {**SPEED, "column": "ws40", "height_m": 40}]
    lidar = mast("M2", 2000, series={"files": ["M2.csv"], "channels": channels})
    lidar["quality"]["corrections"] = "fix.csv"
    files = {"fix.csv": "Sensor,Start,Stop,Scale\nws,,,2\n"}
    results = results_of(two_masts(tmp_path, other, masts=[lidar], files=files))
    assert results["masts"][1]["alpha"] == pytest.approx(0.3)
    assert results["farm"]["turbines"][0]["hub_mean_ms"] == pytest.approx(YEAR.ws.mean())
    assert column(results["cross_prediction"], "height_m") == [60, 100]
    assert any(each["message"].startswith("Mast M2: ") for each in results["warnings"])


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_a_mast(tmp_path, key):
    files = {"ice.csv": "Sensor,Start,Stop,Reason\nws,2021-01-02,2021-01-03,Ice\n"}
    folder = two_masts(tmp_path, scaled(YEAR[:96], 1.1), YEAR[:96], files=files, farm=None)
    before = results_of(folder)["masts"]
    change(folder, key, CHANGES[key])
    after = results_of(folder)["masts"]
    assert after[0] == before[0]
    assert after[1] != before[1]


def test_a_low_mast_s_uncertainties_count_by_its_weight(tmp_path):
    low = mast("M2", 2000, series={"files": ["M2.csv"], "channels": [{**SPEED, "height_m": 10}]})
    folder = two_masts(tmp_path, YEAR, layout=[(1500, 0)], masts=[low])
    budget = windreport.assess(windreport.load_site(folder)).project_results.project.budget
    assert budget.term("measurement").value_pct == pytest.approx(0.1 * 3 + 0.9 * 6)
    assert budget.term("vertical").value_pct >= 0.9 * 8 * np.log(10) - 1e-6


def test_masts_with_no_layout_are_only_compared(tmp_path):
    results = results_of(two_masts(tmp_path, scaled(YEAR, 1.02), farm=None))
    assert results["cross_prediction"][0]["distance_m"] == pytest.approx(2000, rel=0.005)
    assert results["turbines"][0]["hub_mean_ms"] == pytest.approx(YEAR.ws.mean())
    assert "masts-without-layout" in codes(results)


@pytest.mark.parametrize(
    ("masts", "other", "expected"),
    [
        ([mast("M2", 1), mast("M2", 2)], YEAR, "The name 'M2' is taken"),
        ([mast("M2", 1, location=location(150_000))], YEAR, r"masts\[1\].location: .* 150 km"),
        ([mast("M2", 1), mast("M3", 2)], YEAR, r"masts\[2\].series.files"),
        ([mast("M2", 1)], YEAR.assign(ws=-5.0), r"masts\[1\]"),
    ],
)
def test_a_bad_mast_is_named(tmp_path, masts, other, expected):
    with pytest.raises(windreport.InputError, match=expected):
        results_of(two_masts(tmp_path, other, masts=masts, farm=None))


DAYS = YEAR[["ws", "wd"]][:96].set_axis(["Speed 80m", "Dir 78m"], axis=1)


@pytest.mark.parametrize(
    ("first", "second", "warned"),
    [
        (DAYS, DAYS * 0.9, True),
        (DAYS.add_prefix("North "), DAYS.add_prefix("South ") * 0.9, True),
        (DAYS.add_prefix("M1 ").join(DAYS.add_prefix("M2 ") * 0.9), None, True),
        (DAYS, DAYS[48:], False),  # downloaded twice
        (DAYS[:48], DAYS[48:] * 0.9, False),
        (DAYS, DAYS.set_axis(["Speed 60m", "Dir 58m"], axis=1) * 0.9, False),  # a file a height
    ],
)
def test_two_masts_listed_as_one_series(site, first, second, warned):
    folder = site(first, [], files={} if second is None else {"data2.csv": second})
    cures = {caveat.code: caveat.cure for caveat in windreport.load_site(folder).warnings}
    assert ("under masts" in cures.get("two-masts-in-one-series", "")) == warned
