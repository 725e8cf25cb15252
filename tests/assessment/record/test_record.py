"""Sensors become one record; its biases are warned of; the Data chapter tells of it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import LOWER, SPEED, VANE, at_height, codes, column, record, weibull_speeds, windy_year

import windreport
from windreport.assessment.record.measured import assess_record
from windreport.chapters.record import campaign as chapter
from windreport.methods.calendar import record_steps_s

ON = {"automatic": True}
AT_60 = {**SPEED, "column": "ws60", "height_m": 60}
CHANGES = {"quality.min_top_share_pct": 0}


def three_heights(top_rows, rows=8760):
    data = windy_year(rows=rows).assign(ws60=lambda d: d.ws * 0.75**0.2)
    return data.assign(ws=data.ws.where(np.arange(rows) < top_rows))


def test_a_top_anemometer_with_little_of_the_record_is_set_aside(assess):
    results = assess(three_heights(1000), [SPEED, AT_60, LOWER, VANE], quality=ON)
    assert (results["weibull"]["height_m"], results["data"]["coverage_pct"]) == (60, 100)
    assert at_height(results, 80)["mean_ms"] == approx(windy_year().ws.mean())
    assert codes(results) == ["top-height-set-aside"]


def test_a_height_set_aside_still_gives_the_shear_if_no_other_can(assess):
    shear = assess(three_heights(1000), [SPEED, LOWER], quality=ON)["shear"]
    assert (shear["origin"], shear["alpha"]) == ("measured", approx(0.2))


@pytest.mark.parametrize(
    ("top_rows", "rows", "lower_m", "top_m"),
    [
        (8400, 8760, 60, 80),
        (7400, 8760, 60, 60),
        (8760, 20_000, 60, 80),
        (4000, 8760, 10, 80),
        (300, 8760, 10, 10),
    ],
    ids=["nearly all", "loses a month", "a year of its own", "only far below", "a scrap"],
)
def test_which_height_the_report_rests_on(assess, top_rows, rows, lower_m, top_m):
    channels = [SPEED, {**AT_60, "height_m": lower_m}]
    results = assess(three_heights(top_rows, rows), channels, quality=ON)
    assert results["weibull"]["height_m"] == top_m


@pytest.mark.parametrize("key", CHANGES)
def test_the_highest_can_be_forced(assess, key):
    quality = ON | {key.split(".")[1]: CHANGES[key]}
    results = assess(three_heights(1000), [SPEED, AT_60], quality=quality)
    assert results["weibull"]["height_m"] == 80


def test_a_gate_that_drops_out_in_light_wind_is_warned_of(assess):
    data = windy_year()
    by_chance = data.assign(ws=data.ws.where(np.arange(8760) % 9 > 0))
    assert "biased-gaps" not in codes(assess(by_chance, [SPEED, LOWER]))
    assert "biased-gaps" in codes(assess(data.assign(ws=data.ws[data.ws > 3]), [SPEED, LOWER]))


def test_the_deviation_follows_the_choice_of_anemometer(site):
    data = record(
        ws=[8, 8, 8, 8], a=[1, 1, 1, 0], south=8, b=[2, 2, 2, 40], wd=[0, 180, 90, 90], ws40=7
    )
    north = {**SPEED, "boom_deg": 0, "std": "a"}
    south = {**SPEED, "column": "south", "boom_deg": 180, "std": "b"}
    loaded = windreport.load_site(site(data, [north, south, LOWER, VANE]))
    std_ms = assess_record(loaded, loaded.series).mast.std_ms
    assert std_ms[80] == approx([1, 2, 1.5, np.nan], nan_ok=True)
    assert np.isnan(std_ms[40]).all()


def test_a_lone_boom_behind_the_mast_is_warned_of(assess):
    data = windy_year(rows=500)  # from 240°
    assert "mast-shadow" in codes(assess(data, [{**SPEED, "boom_deg": 60}, VANE]))
    assert "mast-shadow" not in codes(assess(data, [{**SPEED, "boom_deg": 240}, VANE]))


@pytest.mark.parametrize(("offset_deg", "warned"), [(-7, False), (40, True), (180, True)])
def test_a_stand_in_vane_is_lined_up_with_the_main_one(assess, offset_deg, warned):
    data = windy_year(rows=1000)
    truth = column(assess(data, [SPEED, VANE])["rose"]["sectors"], "frequency_pct")
    data = data.assign(low=(data.wd + offset_deg) % 360, wd=data.wd[:500])
    vanes = [{**VANE, "height_m": 78}, {**VANE, "column": "low", "height_m": 58}]
    results = assess(data, [SPEED, *vanes])
    assert column(results["rose"]["sectors"], "frequency_pct") == approx(truth)
    assert column(results["data"]["vanes"], "share_pct") == [50, 50]
    assert ("vanes-disagree" in codes(results)) == warned


@pytest.mark.parametrize(("height_m", "warned"), [(10, True), (38, False)])
def test_a_vane_far_below_is_warned_of(assess, height_m, warned):
    results = assess(windy_year(rows=100), [SPEED, {**VANE, "height_m": height_m}])
    assert ("low-vane" in codes(results)) == warned


def test_an_hourly_vane_in_another_file_serves_its_whole_hour_and_no_more(assess):
    files = {"data-vane.csv": record(wd=[90, np.nan, 270])}
    rose = assess(record(step="10min", ws=[5.0] * 18), [SPEED, VANE], files=files)["rose"]
    assert rose["direction_coverage_pct"] == approx(100 * 12 / 18)


def test_twins_in_files_of_different_steps_count_each_hour_once(assess):
    files = {"data-twin.csv": record(step="10min", twin=[6.0] * 288)}
    results = assess(record(ws=[6.0] * 48), [SPEED, {**SPEED, "column": "twin"}], files=files)
    assert results["data"]["valid_days"] == approx(2)


def test_reports_at_two_set_minutes_fill_the_hour():
    time_s = np.add.outer(3600.0 * np.arange(48), [0, 51 * 60]).ravel()
    assert record_steps_s(time_s)[:-1].sum() == time_s[-1]


def scaled(factor, rows=slice(None), name="ws"):
    data = windy_year(6, rows=4000)
    data.iloc[rows, data.columns.get_loc(name)] *= factor
    return data


@pytest.mark.parametrize(
    ("code", "data", "channels"),
    [
        ("implausible-speed", scaled(3.6), [SPEED]),
        ("implausible-speed", scaled(1 / 3.6), [SPEED]),
        ("implausible-speed", scaled(3.6, slice(744, 1416)), [SPEED]),
        ("heights-disagree", scaled(1.944), [SPEED, LOWER]),
        ("heights-disagree", scaled(1.944, slice(744, 1416), "ws40"), [SPEED, LOWER]),
    ],
    ids=["high", "low", "one month", "top in knots", "one month below"],
)
def test_a_likely_wrong_unit(assess, code, data, channels):
    assert code in codes(assess(data, channels))
    assert code not in codes(assess(scaled(1), channels))


def test_daytime_readings_are_warned_of_with_their_hours(assess):
    warnings = assess(windy_year(rows=500).between_time("07:00", "18:00"))["warnings"]
    (message,) = (one["message"] for one in warnings if one["code"] == "uneven-hours")
    assert "between 19:00 and 07:00" in message


def test_daily_means_in_part_of_a_record_are_warned_of(assess):
    daily = record("2020-10-01", "D", ws=weibull_speeds(92))
    hourly = record(ws=weibull_speeds(4000))
    assert "coarse-step" in codes(assess(pd.concat([daily, hourly])))


def chapter_of(folder, **series):
    loaded = windreport.load_site(folder)
    assessment = windreport.assess(replace(loaded, series=replace(loaded.series, **series)))
    return assessment, chapter.write(assessment).blocks


def words(blocks):
    parts = [part for block in blocks for part in getattr(block, "parts", ())]
    cells = [cell for b in blocks if hasattr(b, "data") for row in b.data.rows for cell in row]
    return " ".join(text for text in (*parts, *cells) if isinstance(text, str))


def test_a_typical_year_shows_no_year(site):
    data = windy_year()
    data.iloc[[100, 200], 0] = -4
    assessment, blocks = chapter_of(site(data), typical_year=True)
    assert [one.code for one in assessment.warnings if one.serious] == ["typical-year"]
    assert "2021" not in words(blocks)
    assert "2021" in words(chapter_of(site(data))[1])


def test_a_model_is_not_called_a_measurement(site):
    data = windy_year(rows=500)
    data.iloc[100:130, 1] = 0.5
    assessment, blocks = chapter_of(site(data, [SPEED, LOWER], quality=ON), modelled=True)
    assert "modelled-data" in [one.code for one in assessment.warnings]
    assert assessment.evidence.removals == ()
    assert "measure" not in words(blocks)


def test_every_dropped_row_is_counted(site):
    dropped = {"repeated_rows": 3, "text_rows": 2, "other_dropped_rows": (("Another station", 9),)}
    blocks = chapter_of(site(windy_year(rows=48)), **dropped)[1]
    (table,) = (block for block in blocks if getattr(block, "id", "") == "dropped-rows")
    assert [row[1] for row in table.data.rows] == [3, 2, 9]
    repeats_only = chapter_of(site(windy_year(rows=48)), repeated_rows=3)[1]
    assert "3 rows were dropped" in words(repeats_only)


@pytest.mark.parametrize(
    ("rows", "step", "heights"),
    [(6, "10min", 1), (144, "10min", 20), (4000, "10min", 1), (11_000, "D", 20)],
    ids=["an hour", "a lidar's day", "a month", "thirty years"],
)
def test_the_chapter_stays_short_and_draws(site, rows, step, heights):
    speeds = weibull_speeds(rows)
    speeds[[1, 3]] = -1
    columns = {f"ws{n}": speeds * (1 + n / 100) for n in range(heights)}
    columns |= {f"wd{n}": np.arange(rows) * 7.1 % 360 for n in range(heights)}
    channels = [
        {**(SPEED if "s" in name else VANE), "column": name, "height_m": 40 + 10 * int(name[2:])}
        for name in columns
    ]
    blocks = chapter_of(site(record(step=step, **columns), channels))[1]
    assert sum(len(b.data.rows) for b in blocks if b.kind == "table") <= 2 * heights + 10
    assert all(len(b.drawing.svg()) < 150_000 for b in blocks if b.kind == "figure")
