"""The automatic checks find the faults that were put in, and nothing else."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import (
    CORPUS,
    LOWER,
    SPEED,
    VANE,
    change,
    codes,
    needs_corpus,
    record,
    results_of,
)

import windreport
from windreport.assessment.record.measured import assess_record

ON = {"automatic": True}
NORTH = {**SPEED, "boom_deg": 0, "std": "ws_sd"}
SOUTH = {**SPEED, "column": "south", "boom_deg": 180, "std": "south_sd"}
TOP_VANE = {**VANE, "height_m": 78, "std": "wd_sd"}
VANES = [TOP_VANE, *({**VANE, "column": f"wd{m}", "height_m": m} for m in (58, 38))]
AIR = [
    {"column": "t", "quantity": "temperature"},
    {"column": "rh", "quantity": "humidity"},
    {"column": "p", "quantity": "pressure"},
]
MAST = [NORTH, SOUTH, LOWER, *VANES, *AIR]
ROWS = 3000
FAULT = slice(1000, 1100)


def sound_mast(**weather):
    """Three weeks of 10-minute records, with wind of 5 to 11 m/s that circles the compass."""
    random, at = np.random.default_rng(3), np.arange(ROWS)

    def noisy(values, scale):
        return values + scale * random.standard_normal(ROWS)

    wind_ms, direction_deg = 8 + 3 * np.sin(at / 37), 1.3 * at
    columns = {name: noisy(wind_ms, 0.05) for name in ("ws", "south")}
    columns |= {f"{name}_sd": noisy(0.1 * wind_ms, 0.05) for name in ("ws", "south")}
    columns |= {name: noisy(direction_deg, 2) % 360 for name in ("wd", "wd58", "wd38")}
    columns |= {"ws40": noisy(0.9 * wind_ms, 0.1), "wd_sd": noisy(8, 1)}
    columns |= {"t": noisy(12, 0.2), "rh": noisy(95, 1), "p": noisy(1010, 0.3)}
    for name, mean in weather.items():
        columns[name] = noisy(mean, 0.2)
    return record(step="10min", **columns)


def put(data, rows, **values):
    """A callable changes the values that are there."""
    for name, value in values.items():
        at = data.columns.get_loc(name)
        data.iloc[rows, at] = value(data.iloc[rows, at]) if callable(value) else value
    return data


@pytest.fixture
def found(assess):
    def removals(data, channels=MAST, **quality):
        results = assess(data, channels, quality=ON | quality)
        return {(r["column"], r["rule"]): r["records"] for r in results["data"]["removals"]}

    return removals


def test_a_sound_mast_loses_nothing_even_in_freezing_fog(assess):
    results = assess(sound_mast(t=-3), MAST, quality=ON)
    assert results["data"]["removals"] == []
    assert codes(results) == ["short-record"]
    assert results["data"]["checks"] == ["spike", "stuck", "dead", "icing", "disagreement"]


@pytest.mark.parametrize(
    ("weather", "rule"),
    [
        ({"t": -3}, "icing"),
        ({"t": 12}, "dead"),
        ({"t": -3, "rh": 40}, "dead"),
        ({"t": -3, "rh": 3}, "icing"),
    ],
    ids=["freezing fog", "mild", "cold and dry", "dead hygrometer"],
)
def test_a_stopped_cup_is_iced_only_in_icing_weather(found, weather, rule):
    assert found(put(sound_mast(**weather), FAULT, south=0.1)) == {("south", rule): 100}


def test_ice_outlasts_the_fog_until_a_thaw(found):
    data = put(put(sound_mast(t=-5, rh=40), slice(900, 910), rh=99), FAULT, south=0.1)
    assert found(data) == {("south", "icing"): 100}


def test_a_cup_slowed_by_ice_is_found_from_below(found):
    data = put(sound_mast(t=-3), FAULT, ws=lambda ms: 0.4 * ms)
    assert found(data, [NORTH, LOWER, *AIR]) == {("ws", "icing"): 100}


def test_slack_air_under_a_frosty_night_s_wind_is_not_ice(found):
    data = put(sound_mast(t=-3), FAULT, ws40=lambda ms: 0.3 * ms)
    assert found(data, [NORTH, LOWER, *AIR]) == {}


@pytest.mark.parametrize("vane", [TOP_VANE, VANE], ids=["by its deviation", "by its repeats"])
def test_an_iced_vane(found, vane):
    held = [200.0, 200.1] * 5 if "std" in vane else 200.0
    data = put(sound_mast(t=-3), slice(1000, 1010), wd=held, wd_sd=0.1)
    assert found(data, [NORTH, vane, *AIR]) == {("wd", "icing"): 10}


def test_a_stuck_vane_that_flickers_is_found_by_its_deviation(found):
    data = put(sound_mast(), FAULT, wd=[200.0, 200.1] * 50, wd_sd=0.0)
    assert found(data, [NORTH, TOP_VANE]) == {("wd", "stuck"): 100}


def test_a_column_of_zero_deviations_does_not_stop_a_turning_vane(found):
    assert found(sound_mast(t=-3).assign(wd_sd=0.0), [NORTH, TOP_VANE, *AIR]) == {}


def test_a_trade_wind_may_keep_to_one_compass_point_for_a_week(found):
    data = put(sound_mast().assign(wd=lambda d: d.wd // 22.5 * 22.5), slice(0, 1008), wd=22.5)
    assert found(data, [NORTH, VANE]) == {}


def test_tens_of_degrees_may_repeat_though_some_values_are_finer(found):
    data = sound_mast().assign(wd=np.arange(ROWS) * 70.0 % 360)
    put(put(data, slice(0, None, 5), wd=np.arange(600) * 0.6), FAULT, wd=330)
    assert found(data, [NORTH, VANE]) == {}


def test_a_pressure_in_hundredths_of_an_atmosphere_may_hold_for_days(found):
    assert found(sound_mast().assign(p=np.repeat([1003.1, 1013.3, 1003.1], 1000))) == {}


def test_a_lone_cup_frozen_solid_goes_unless_the_site_has_such_calms(found):
    data = put(put(sound_mast(), slice(900, 1200), t=lambda c: c - 15), FAULT, ws=0.0)
    assert found(data, [NORTH, *AIR]) == {("ws", "icing"): 100}
    for first in range(1500, 2900, 200):
        put(data, slice(first, first + 30), ws=0.0)
    assert found(data, [NORTH, *AIR]) == {}


def test_a_stuck_witness_does_not_condemn_a_real_calm(found):
    data = put(put(sound_mast(), slice(900, 1200), ws40=6.31), FAULT, ws=0.2)
    assert found(data, [NORTH, LOWER]) == {("ws40", "stuck"): 300}


def test_a_calm_near_the_ground_is_not_condemned_from_far_above(found):
    data = put(sound_mast(), FAULT, ws40=0.5)
    assert found(data, [NORTH, {**LOWER, "height_m": 10}]) == {}


@pytest.mark.parametrize(
    ("name", "factor"), [("south", 0.8), ("south", 1.25), ("ws", 0.8)], ids=["slow", "fast", "twin"]
)
def test_a_third_anemometer_shows_which_of_a_pair_is_wrong(found, name, factor):
    data = put(sound_mast(), slice(1020, 1620), **{name: lambda ms: factor * ms})
    assert found(data) == {(name, "disagreement"): 600}


def test_a_cup_in_the_wrong_unit_throughout_is_found_by_an_ordinary_shear(found):
    data = sound_mast().assign(south=lambda d: d.south * 1.944)
    assert found(data) == {("south", "disagreement"): approx(ROWS, abs=50)}


def test_a_cup_s_own_turbulence_can_show_it_to_be_wrong(found):
    data = put(sound_mast(), slice(1020, 1620), south=lambda ms: 0.8 * ms, south_sd=0.2)
    assert found(data, [NORTH, SOUTH, TOP_VANE]) == {("south", "disagreement"): 600}


def test_with_no_way_to_tell_both_stay_and_the_report_says_so(assess):
    slow = {name: lambda ms: 0.8 * ms for name in ("south", "south_sd")}
    results = assess(put(sound_mast(), slice(1020, 1220), **slow), [NORTH, SOUTH, VANE], quality=ON)
    assert results["data"]["removals"] == []
    assert "anemometers-disagree" in codes(results)


@pytest.mark.parametrize("booms", [True, False], ids=["booms given", "booms unknown"])
@pytest.mark.parametrize("vane", [[VANE], []], ids=["vane", "no vane"])
def test_the_mast_s_shadow_is_no_fault(assess, booms, vane):
    data = put(sound_mast(), slice(1000, 1200), wd=lambda deg: deg % 10)  # a day of northerlies
    data.loc[(data.wd < 15) | (data.wd >= 345), "south"] *= 0.75
    cups = [{**cup, "boom_deg": cup["boom_deg"] if booms else None} for cup in (NORTH, SOUTH)]
    results = assess(data, [*cups, LOWER, *vane], quality=ON)
    assert results["data"]["removals"] == []
    assert "anemometers-disagree" not in codes(results)
    if vane:
        ratios = results["data"]["pairs"][0]["ratios"]
        assert (ratios[0], ratios[9]) == approx((1 / 0.75, 1), abs=0.01)


def test_a_vane_that_slips_is_outvoted(found):
    data = put(sound_mast(), FAULT, wd=lambda deg: (deg + 70) % 360)
    assert found(data) == {("wd", "disagreement"): 100}


@pytest.mark.parametrize(
    ("values", "channels", "expected"),
    [
        ({"p": [600, 600, 600]}, MAST, {("p", "spike"): 3}),
        ({"p": [1045, 1010, 1045]}, MAST, {("p", "spike"): 2}),
        ({"t": [np.nan, 45, np.nan]}, MAST, {("t", "spike"): 1}),
        ({"ws": [40, 41, 40]}, MAST, {("ws", "spike"): 3}),
        ({"ws": [30, 31, 30]}, [NORTH], {}),
    ],
    ids=["wide", "sound between", "beside gaps", "belied", "a lone mast's squall"],
)
def test_spikes(found, values, channels, expected):
    assert found(put(sound_mast(), slice(1000, 1003), **values), channels) == expected


@pytest.mark.parametrize(("gust_ms", "expected"), [(42, {}), (12, {("ws", "spike"): 1})])
def test_a_gust_vouches_for_a_lone_anemometer(found, gust_ms, expected):
    data = put(sound_mast().assign(gust=lambda d: 1.3 * d.ws), [1000], ws=30, gust=gust_ms)
    assert found(data, [{**SPEED, "max": "gust"}]) == expected


def test_a_removal_says_when(assess):
    results = assess(put(sound_mast(), slice(144, 288), south=0), MAST, quality=ON)
    assert results["data"]["removals"][0]["periods"] == [
        {"start": "2021-01-02T00:00:00", "stop": "2021-01-03T00:00:00", "records": 144}
    ]
    assert "sensor-failed" not in codes(results)


def test_scattered_removals_share_periods_and_are_all_counted(assess):
    results = assess(put(sound_mast(), slice(0, 1500, 2), ws=-5), [NORTH])
    assert results["data"]["removals"][0]["periods"] == [
        {"start": "2021-01-01T00:00:00", "stop": "2021-01-11T09:50:00", "records": 750}
    ]


@pytest.mark.parametrize(("t", "code"), [(12, "sensor-failed"), (-3, "frequent-icing")])
def test_heavy_losses_are_warned_of(assess, t, code):
    assert code in codes(assess(put(sound_mast(t=t), slice(0, 400), south=0), MAST, quality=ON))


CHANGES = {
    "quality.skip": ["icing"],
    "quality.max_speed_ms": 30,
    "quality.min_temperature_c": 0,
    "quality.max_temperature_c": 12,
    "quality.min_pressure_hpa": 1010,
    "quality.max_pressure_hpa": 1010,
    "quality.spike_ms": 60,
    "quality.spike_c": 60,
    "quality.spike_hpa": 60,
    "quality.stuck_hours": 30,
    "quality.coarse_stuck_hours": 10,
    "quality.dead_hours": 30,
    "quality.dead_wind_ms": 20,
    "quality.icing_c": -10,
    "quality.icing_humidity_pct": 100,
    "quality.icing_hours": 30,
    "quality.pair_pct": 50,
    "quality.pair_deg": 90,
    "quality.pair_hours": 200,
}


@pytest.mark.parametrize("key", CHANGES)
def test_each_limit_changes_what_is_removed(site, key):
    data = put(sound_mast(), [50], ws=50, t=45, p=1050)
    put(data, slice(200, 300), ws40=6.31, p=1010.5)
    put(data, slice(400, 500), ws40=0.1)
    put(data, slice(600, 700), south=0.1, t=lambda c: c - 15)
    put(data, slice(800, 900), wd=lambda deg: (deg + 70) % 360)
    put(data, slice(1020, 1620), south=lambda ms: 0.8 * ms)
    folder = site(data, MAST, quality=ON)
    before = results_of(folder)["data"]["removals"]
    change(folder, key, CHANGES[key])
    assert results_of(folder)["data"]["removals"] != before


def test_an_empty_range_is_refused(refusal):
    limits = {"min_pressure_hpa": 1000, "max_pressure_hpa": 900}
    assert "must be under" in refusal(sound_mast()[:9], quality=limits)


@pytest.fixture(scope="module")
def demo():
    """brightwind's demo mast, cleaned without its exclusions, and the icing that they label."""
    folder = CORPUS / "sites" / "mast-full"
    if needs_corpus.args[0]:
        pytest.skip(needs_corpus.kwargs["reason"])
    site = windreport.load_site(folder)
    iced = np.any([one.records for one in site.exclusions if one.reason == "Icing"], axis=0)
    return assess_record(replace(site, exclusions=()), site.series), iced


def test_the_demo_mast_s_known_faults_are_found(demo):
    found, _ = demo
    starts = {
        (removal.column, removal.rule): [f"{p.start:%Y-%m-%d}" for p in removal.periods]
        for removal in found.evidence.removals
    }
    assert starts["Spd80mS", "dead"] == ["2017-09-04"]
    assert starts["Dir58mS", "stuck"] == ["2016-12-26"]
    assert starts["Dir78mS", "stuck"] == ["2017-08-11"]
    sensors = {sensor.column: sensor for sensor in found.evidence.sensors}
    assert sensors["P2m"].minimum > 800
    assert sensors["Spd80mN"].maximum == 29
    assert sensors["Spd80mN"].valid > 0.98 * 95_629


def test_the_demo_mast_s_icing_is_as_the_manual_reports(demo):
    """The floors are the figures of docs/quality.md."""
    found, labelled = demo
    flagged = pd.Series(False, found.series.time)
    for removal in found.evidence.removals:
        for period in removal.periods if removal.rule == "icing" else ():
            flagged[(flagged.index >= period.start) & (flagged.index < period.stop)] = True
    events = np.cumsum(np.diff(labelled.astype(int), prepend=0) == 1)
    assert np.unique(events[flagged & labelled]).size >= 6
    assert (flagged & labelled).sum() >= 0.44 * labelled.sum()
    assert (flagged & ~labelled).sum() <= 57
