"""High-wind hysteresis and shutdowns for heat and cold. Expected values are counted by hand."""

import numpy as np
import pytest
from pytest import approx
from samples import WTG, wtg_table
from support import RAMP, SPEED, codes, page_text, record

CHANGES = {
    "turbines.0.restart_ms": 20,
    "turbines.0.min_temperature_c": -20,
    "turbines.0.max_temperature_c": 40,
}
LIMITS = {key.rpartition(".")[2]: value for key, value in CHANGES.items()}
CHANNELS = [SPEED, {"column": "t", "quantity": "temperature", "height_m": 80}]
# Eight records at full power. It waits in two, of which one is hot; one more is hot, one cold.
STORM = record(
    ws=[24, 26, 24, 21, 20, 24, 15, 15, 15], t=[10, 45, 45, 10, 10, 10, 41, 40, -21], step="10min"
)


def losses(results):
    return {step["name"]: step["loss_pct"] for step in results["turbines"][0]["losses"]}


@pytest.mark.parametrize(
    ("key", "name", "loss_pct"),
    [
        ("restart_ms", "hysteresis", 25),
        ("min_temperature_c", "temperature", 12.5),
        ("max_temperature_c", "temperature", 25),
    ],
)
def test_each_key_gives_its_loss(assess, key, name, loss_pct):
    results = assess(STORM, CHANNELS, turbines=[{**RAMP, key: LIMITS[key]}])
    steps = [step for step in results["turbines"][0]["losses"] if step["computed"]]
    assert [(s["name"], s["loss_pct"], s["assumed"]) for s in steps] == [
        (name, approx(loss_pct), False)
    ]


def test_nothing_counts_twice(assess):
    results = assess(STORM, CHANNELS, turbines=[{**RAMP, **LIMITS}, {**RAMP, "name": "Plain"}])
    limited, plain = results["turbines"]
    assert limited["gross_mwh"] == plain["gross_mwh"] == approx(8760 * 8 / 9)
    # SAM's 4.0 and 2.4, each without its 0.4.
    assert limited["net_mwh"] == approx(8760 * 4 / 9 * 0.945 * 0.98 * 0.964 * 0.98 * 0.972)
    assert plain["net_mwh"] == approx(8760 * 8 / 9 * 0.945 * 0.98 * 0.96 * 0.976 * 0.972)
    assert limited["losses"][-1]["remaining_mwh"] == approx(limited["net_mwh"])
    assert {"large-computed-loss", "computed-loss-seasons"} <= set(codes(results))


def test_the_report_marks_the_losses_as_computed(site, run, tmp_path):
    site(STORM, CHANNELS, turbines=[{**RAMP, **LIMITS}])
    assert run("build", "--no-pdf").exit_code == 0
    text = page_text((tmp_path / "output/site0/index.html").read_bytes())
    assert text.count("Computed from the series") == 2


def test_a_given_loss_stays_whole_and_degradation_comes_out_too(assess):
    finance = {
        "currency": "EUR",
        "tariff_per_mwh": 70,
        "capex_per_kw": 1500,
        "opex_per_kw_year": 40,
        "discount_rate_pct": 8,
        "degradation_pct": 0.3,
    }
    turbines = [{**RAMP, **LIMITS}]
    results = assess(
        STORM, CHANNELS, turbines=turbines, losses_pct={"performance": 3}, finance=finance
    )
    assert (losses(results)["performance"], losses(results)["environmental"]) == (3, 0.2)
    assert codes(results).count("loss-may-overlap") == 1


@pytest.mark.parametrize(("missing", "loss_pct"), [(2, 50), (5, 0)])
def test_only_a_long_gap_ends_the_wait(assess, missing, loss_pct):
    data = record(ws=[26, *[np.nan] * missing, 24, 15])
    assert losses(assess(data, turbines=[{**RAMP, "restart_ms": 20}]))["hysteresis"] == loss_pct


def test_a_wtg_gives_its_restart_speed(assess):
    text = WTG.format(wtg_table(1.225, 1000)).replace("HighSpeed", 'HighSpeedCutIn="20" HighSpeed')
    results = assess(STORM, turbines=[{**RAMP, "curve": "t.wtg"}], files={"t.wtg": text})
    assert losses(results)["hysteresis"] == approx(25)


def test_heat_falls_in_its_month_and_a_gap_is_like_the_rest_of_it(assess):
    june, july = [20] * 4, [45, 20, np.nan, np.nan]
    data = record("2021-06-30 20:00", ws=[15] * 8, t=june + july)
    results = assess(data, CHANNELS, turbines=[{**RAMP, "max_temperature_c": 40}])
    cool, hot = (month["net_capacity_factor_pct"] for month in results["turbines"][0]["monthly"])
    assert (losses(results)["temperature"], hot / cool) == approx((25, 0.5))


def test_the_temperature_is_that_at_the_hub(assess):
    turbine = {**RAMP, "hub_height_m": 180, "max_temperature_c": 40}
    data = record(ws=[15, 15], t=[40.6, 40.7])  # 0.65 K cooler, 100 m up
    results = assess(data, CHANNELS, turbines=[turbine], analysis={"shear": {"alpha": 0}})
    assert losses(results)["temperature"] == approx(50)


@pytest.mark.parametrize(
    ("step", "channels", "unused"),
    [
        ("h", [SPEED], {"temperature-loss-not-computed"}),
        ("3h", CHANNELS, {"hysteresis-not-computed"}),
        ("D", CHANNELS, {"hysteresis-not-computed", "temperature-loss-not-computed"}),
    ],
)
def test_a_limit_that_cannot_be_used_is_warned_of(assess, step, channels, unused):
    data = record(ws=STORM.ws.values, t=STORM.t.values, step=step)
    results = assess(data, channels, turbines=[{**RAMP, **LIMITS}])
    assert {code for code in codes(results) if code.endswith("not-computed")} == unused
    assert (losses(results)["performance"] == 4) is ("hysteresis-not-computed" in unused)
    assert (losses(results)["environmental"] == 2.4) is ("temperature-loss-not-computed" in unused)


def test_published_figures_give_neither_loss(assess):
    wind = {"series": None, "statistics": {"height_m": 80, "overall": {"mean_ms": 8}}}
    results = assess(STORM, wind=wind, quality=None, analysis=None, turbines=[{**RAMP, **LIMITS}])
    assert {"hysteresis-not-computed", "temperature-loss-not-computed"} <= set(codes(results))


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"restart_ms": 26}, "restart_ms is above the cut-out speed of 25 m/s"),
        ({"min_temperature_c": 40, "max_temperature_c": -20}, "temperatures are out of order"),
        ({"max_temperature_c": 104}, "max_temperature_c"),
    ],
)
def test_an_impossible_limit(refusal, limits, expected):
    assert expected in refusal(STORM, turbines=[{**RAMP, **limits}])
