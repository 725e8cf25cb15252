"""The long-term correction, on references whose relation to the site is known."""

import runpy
import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.signal import lfilter
from scipy.stats import linregress
from support import (
    CORPUS,
    EXAMPLE,
    ROOT,
    at_height,
    change,
    codes,
    column,
    needs_corpus,
    results_of,
)

import windreport
from windreport.chapters.long_term import mcp
from windreport.chapters.long_term.mcp import notes
from windreport.methods.long_term.mcp import fit_mcp, fit_trend

DEMO = CORPUS / "sites"
CHANNELS = [
    {"column": "ref", "quantity": "speed", "height_m": 50},
    {"column": "dir", "quantity": "direction"},
]
CHANGES = {
    "reference.name": "ERA5",
    "reference.modelled": True,
    "reference.method": "variance_ratio",
    "reference.sectors": 4,
    "reference.min_r2": 0.9999,
    "reference.min_overlap_days": 400,
    "reference.min_years": 20,
    "reference.shift_hours": 6,
}


def weather(start="2018", end="2021-12-31 23:00", step="h", seed=1):
    """Persistent wind about 7 m/s, 8 % calmer in 2021, from the east or west by the day."""
    time = pd.date_range(start, end, freq=step, name="time")
    random = np.random.default_rng(seed)
    noise = lfilter([0.3], [1, -0.95], random.standard_normal(time.size))
    speed = 7 * np.exp(0.3 * noise) * np.where(time.year == 2021, 0.92, 1)
    direction = np.where(time.day % 2, 90, 270) + random.uniform(-20, 20, time.size)
    return pd.DataFrame({"ref": speed, "dir": direction}, index=time).round(3)


WEATHER = weather()


def mast(reference=WEATHER, period="2021"):
    return (1.2 * reference.ref.loc[period] + 0.5).to_frame("ws")


@pytest.fixture
def compare(site):
    def folder(data=None, reference=WEATHER, series=None, **keys):
        channels = [one for one in CHANNELS if one["column"] in reference]
        return site(
            mast() if data is None else data,
            series=series,
            files={"reference.csv": reference},
            reference={"files": ["reference.csv"], "channels": channels, **keys},
            analysis={"seasonal_weighting": True},
        )

    return folder


def test_the_lines_are_those_of_the_textbook():
    x, y = np.array([1.0, 2, 3, 4]), np.array([2.0, 1, 4, 3])  # r = 0.6, and equal spreads
    for method, slope in (("least_squares", 0.6), ("variance_ratio", 1.0)):
        line, r2 = fit_mcp(x, y, method)
        assert (line.slope, line.offset_ms, r2) == approx((slope, 2.5 - 2.5 * slope, 0.36))
    # With two degrees of freedom, the two-sided p-value is 1 − r.
    assert fit_trend(x, y).p_value == approx(0.4)


@pytest.mark.parametrize("years", [5, 17, 60])
def test_the_trend_agrees_with_scipy(years):
    x = np.arange(float(years))
    y = 0.02 * x + np.random.default_rng(years).standard_normal(years)
    trend, peer = fit_trend(x, y), linregress(x, y)
    assert (trend.per_year, trend.p_value) == approx((peer.slope, peer.pvalue), rel=1e-4)


def test_the_climate_is_scaled_to_the_line_at_the_reference_s_mean(compare):
    results = results_of(compare())
    found, expected = results["long_term"], 1.2 * WEATHER.ref.mean() + 0.5
    assert (found["slope"], found["offset_ms"], found["r2"]) == approx((1.2, 0.5, 1))
    assert found["mean_ms"] == approx(expected)
    assert at_height(results, 80)["mean_ms"] == approx(expected)
    assert results["distribution"]["mean_ms"] == approx(mast().ws.mean(), rel=1e-3)
    speeds = mast().ws * expected / mast().ws.mean()
    ramp_kw = np.where(speeds > 25, 0, np.clip(100 * (speeds - 3), 0, 1000))
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * ramp_kw.mean(), rel=1e-3)
    assert column(results["reference"]["years"], "year") == [2018, 2019, 2020, 2021]
    assert results["reference"]["clock_offset_hours"] == 0
    assert "short-reference" in codes(results)


@pytest.mark.parametrize("step", ["3h", "D", "MS"])
def test_a_coarser_reference_gives_the_same_mean(compare, step):
    found = results_of(compare(reference=WEATHER[["ref"]].resample(step).mean()))["long_term"]
    assert found["mean_ms"] == approx(1.2 * WEATHER.ref.mean() + 0.5, rel=1e-4)
    assert found["period"] == ("month" if step == "MS" else "day")


@pytest.mark.parametrize(
    ("step", "shift", "marks"),
    [("MS", 14, None), ("ME", 0, None), ("ME", 0, "end"), ("ME", 1, "end")],
    ids=["middle", "last-day", "last-day-as-end", "next-first-as-end"],
)
def test_a_monthly_mean_belongs_to_its_month_whatever_the_stamp(compare, step, shift, marks):
    monthly = WEATHER[["ref"]].resample(step).mean().shift(shift, freq="D")
    results = results_of(compare(reference=monthly, timestamp={"marks": marks}))
    assert results["long_term"]["mean_ms"] == approx(1.2 * WEATHER.ref.mean() + 0.5)
    assert [results["reference"][key] for key in ("start", "end")] == ["2018-01-01", "2021-12-31"]


def test_a_reference_needs_no_height(assess):
    daily = WEATHER.ref.resample("D").mean().to_frame("wind speed (m/s)")
    results = assess(mast(), files={"reference.csv": daily}, reference={"files": "reference.csv"})
    assert results["reference"]["height_m"] is None
    assert results["long_term"]["mean_ms"] == approx(1.2 * WEATHER.ref.mean() + 0.5)


def test_a_reference_in_another_unit_is_flagged(compare):
    daily = WEATHER[["ref"]].resample("D").mean()
    assert "implausible-reference" in codes(results_of(compare(reference=3.6 * daily)))
    assert "implausible-reference" not in codes(results_of(compare(reference=daily)))


def test_each_sector_has_its_own_line_and_a_thin_one_falls_back(compare):
    reference = WEATHER.copy()
    reference.loc["2021-03-01":"2021-03-05", "dir"] -= 90
    slope = pd.Series(np.where(reference.index.day % 2, 0.9, 1.3), reference.index)
    truth = slope * reference.ref
    results = results_of(compare(truth["2021"].to_frame("ws"), reference, sectors=4, min_r2=0.3))
    sectors = results["long_term"]["sectors"]
    assert column(sectors, "fell_back") == [True, False, True, False]
    overall = results["long_term"]["slope"]
    assert column(sectors, "slope") == approx([overall, 0.9, overall, 1.3])
    assert results["long_term"]["mean_ms"] == approx(truth.mean(), rel=1e-3)
    assert "thin-sector" in codes(results)


def test_sectors_need_directions(compare):
    assert "no-sector-fit" in codes(results_of(compare(reference=WEATHER[["ref"]], sectors=4)))


def test_a_clock_offset_is_reported_and_applied_only_when_asked(compare):
    folder = compare(mast().shift(5, freq="h"))
    results = results_of(folder)
    assert results["reference"]["clock_offset_hours"] == 5
    assert "clock-offset" in codes(results)
    assert results["long_term"]["r2"] < 0.99
    change(folder, "reference.shift_hours", 5)
    results = results_of(folder)
    assert results["long_term"]["r2"] == approx(1)
    assert "clock-offset" not in codes(results)


@pytest.mark.parametrize("step", ["h", "D"])
def test_time_zones_are_reconciled(compare, step):
    folder = compare(
        mast().shift(-8, freq="h"),
        WEATHER[["ref"]].resample(step).mean(),
        series={"timestamp": {"timezone": "UTC-08:00"}},
        timestamp={"timezone": "UTC"},
    )
    assert results_of(folder)["long_term"]["r2"] == approx(1)


def test_a_held_out_month_is_predicted_without_itself(compare):
    data = mast()
    data.loc["2021-06"] *= 1.25
    june = results_of(compare(data))["long_term"]["held_out"][5]
    assert (june["month"], june["error_pct"]) == ("2021-06", approx(-20))


def test_faults_and_gaps_in_the_reference_are_left_out(compare):
    reference = WEATHER.copy()
    reference.loc["2018-02-01":"2018-02-10", "ref"] = 15.0
    reference.loc["2019-05-05 12:00", "ref"] = 120.0
    reference = reference.drop(reference.loc["2020-03":"2020-05"].index)
    results = results_of(compare(reference=reference))
    sound = reference.ref[~reference.ref.isin([15, 120])]
    assert results["reference"]["removed"] == 241
    assert results["reference"]["mean_ms"] == approx(sound.mean(), rel=1e-4)
    assert column(results["reference"]["years"], "year") == [2018, 2019, 2021]


def test_a_drifting_or_seasonally_uneven_reference_is_flagged(compare):
    reference = weather("2010", step="D")[["ref"]] ** 0.2 * 5
    days = np.arange(len(reference))
    drifting = reference.add(0.1 * days / 365.25, axis=0)
    results = results_of(compare(mast(drifting), drifting))
    assert results["reference"]["trend_ms_per_decade"] == approx(1, abs=0.2)
    assert "reference-trend" in codes(results)
    windy_winters = reference.add(2 * np.cos(2 * np.pi * days / 365.25), axis=0)
    time = reference.index
    uneven = windy_winters[(time.year > 2015) | (time.month < 3)]
    assert "uneven-reference" in codes(results_of(compare(mast(uneven), uneven)))


def test_a_large_correction_is_flagged(compare):
    reference = WEATHER.copy()
    reference.loc[:"2020", "ref"] *= 1.5
    assert "large-correction" in codes(results_of(compare(reference=reference)))


@pytest.mark.parametrize(
    ("obstacle", "data", "reference"),
    [
        ("no_overlap", mast(), WEATHER[:"2020"]),
        ("short_overlap", mast()[:"2021-03"], WEATHER),
        ("weak", mast(weather(seed=2)), WEATHER),
        ("weak", 30 - mast(), WEATHER),
        ("short_reference", mast(), WEATHER["2020-04":]),
        ("no_longer", mast(period=slice(None)), WEATHER),
        ("no_longer", mast(period=slice(None)), WEATHER["2019":]),
    ],
    ids=["apart", "three-months", "unrelated", "opposed", "short", "itself", "shorter"],
)
def test_no_correction_is_made_on_weak_evidence(compare, obstacle, data, reference):
    assessment = windreport.assess(windreport.load_site(compare(data, reference)))
    results = windreport.results(assessment)
    assert (results["long_term"], results["reference"]["obstacle"]) == (None, obstacle)
    assert at_height(results, 80)["mean_ms"] == approx(results["distribution"]["mean_ms"])
    assert results["verdict"]["evidence_grade"] != "A"
    assert "no-long-term-correction" in codes(results)
    assert "No long-term correction was made" in mcp.write(assessment).blocks[0].parts[0]


def test_a_reference_without_a_valid_speed_is_refused(refusal):
    message = refusal(
        mast(),
        files={"reference.csv": WEATHER["2021":].assign(ref=5.0)},
        reference={"files": ["reference.csv"], "channels": CHANNELS},
    )
    assert "The reference has no valid wind speed" in message


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_the_comparison(compare, key):
    noisy = mast() * np.random.default_rng(3).uniform(0.7, 1.3, (8760, 1))
    folder = compare(noisy, WEATHER["2019":][::3])
    before = results_of(folder)
    change(folder, key, CHANGES[key])
    after = results_of(folder)
    assert [after[k] != before[k] for k in ("long_term", "reference")] != [False, False]


def test_the_example_s_long_term_mean_is_recovered(tmp_path):
    truth = runpy.run_path(str(EXAMPLE / "generate.py"))
    stored = pd.read_csv(EXAMPLE / "reference" / truth["REFERENCE_FILE"], index_col=0)
    assert np.array_equal(stored, truth["reference_record"]())
    found = results_of(EXAMPLE)["long_term"]
    assert found["measured_mean_ms"] > 1.03 * truth["LONG_TERM_MEAN_MS"]
    assert found["mean_ms"] == approx(truth["LONG_TERM_MEAN_MS"], rel=0.005)


@needs_corpus
def test_the_demo_mast_agrees_with_brightwind(tmp_path):
    shutil.copytree(DEMO / "_data", tmp_path / "_data")
    full = (DEMO / "mast-full" / "site.yaml").read_text()
    reference = full[full.index("reference:") : full.index("turbines:")]
    (tmp_path / "mast").mkdir()
    plain = (DEMO / "mast-plain" / "site.yaml").read_text()
    (tmp_path / "mast" / "site.yaml").write_text(plain + reference)
    results = results_of(tmp_path / "mast")
    found = results["long_term"]
    assert (found["slope"], found["offset_ms"]) == approx((1.04041, -0.42536), abs=1e-5)
    assert found["r2"] == approx(0.8951, abs=1e-4)
    assert found["mean_ms"] == approx(7.592, abs=1e-3)
    turbulence = results["turbulence"]
    assert turbulence["mean_15"] == approx(0.12236, abs=1e-5)
    assert turbulence["representative_15"] == approx(0.1616, abs=1e-4)
    # Gumbel's u, b and 50-year speed of the reference itself, before scaling to the mast.
    fit = next(one for one in results["extreme"]["fits"] if len(one["peaks_ms"]) == 17)
    unscaled = np.array([fit["u_ms"], fit["b_ms"], fit["v50_ms"]])
    unscaled /= results["reference"]["peak_ratio"]
    assert unscaled == approx([24.909, 1.8945, 32.30], rel=1e-4)


@pytest.mark.parametrize(
    "folder",
    [EXAMPLE, pytest.param(DEMO / "mast-full", marks=needs_corpus)],
    ids=["example", "demo"],
)
def test_the_stated_interval_is_honest(folder):
    study = runpy.run_path(str(ROOT / "benchmarks" / "long_term_interval.py"))
    trials = study["run_trials"](folder)
    for months in (6, 9, 12):
        group = [one for one in trials if one.months == months and one.corrected]
        held = [abs(one.error_pct) <= 1.645 * one.stated_pct for one in group]
        assert len(held) >= 7
        assert np.mean(held) >= 0.9


@pytest.mark.parametrize("keys", [{}, {"std": "spare"}, {"max": "spare"}, {"boom_deg": 0}])
def test_a_channel_s_key_that_a_reference_has_no_use_for_is_warned_of(site, keys):
    folder = site(
        mast(),
        files={"reference.csv": WEATHER.assign(spare=WEATHER.ref * 1.3)},
        reference={"files": ["reference.csv"], "channels": [{**CHANNELS[0], **keys}]},
    )
    assert ("reference-key-unused" in codes(results_of(folder))) is bool(keys)


@pytest.mark.parametrize(("min_years", "words"), [(None, "2 years"), (15, "15 years")])
def test_the_report_gives_the_length_of_reference_that_is_required(site, min_years, words):
    reference = {"files": ["reference.csv"], "channels": CHANNELS, "min_years": min_years}
    folder = site(mast()[:240], files={"reference.csv": WEATHER[:240]}, reference=reference)
    ((_, text),) = notes(windreport.assess(windreport.load_site(folder))).gaps
    assert f"at least {words} of data" in " ".join(text.split())
