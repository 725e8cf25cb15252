"""Faults that have been reported against other wind tools."""

import numpy as np
import pytest
from pytest import approx
from support import SPEED, VANE, codes, column, record, windy_year


def test_calms_stay_in_the_mean_and_out_of_the_rose(assess):
    results = assess(record(ws=[0, 0, 8, 8], wd=[0, 0, 90, 90]), [SPEED, VANE])
    assert results["measured"][0]["mean_ms"] == 4
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * 250)
    assert results["rose"]["calm_pct"] == 50
    assert column(results["rose"]["sectors"], "frequency_pct") == [0, 0, 0, 100, *[0] * 8]
    assert results["rose"]["sectors"][0]["mean_ms"] is None


def test_the_calm_threshold_takes_directions_but_no_speeds(assess):
    data = record(ws=[0.5, 1, 1.5, 9], wd=[0, 0, 90, 90])
    results = assess(data, [SPEED, VANE], analysis={"calm_ms": 1})
    assert results["measured"][0]["mean_ms"] == 3
    assert results["rose"]["calm_pct"] == 50
    assert results["rose"]["sectors"][0]["frequency_pct"] == 0


def test_360_degrees_is_north(assess):
    results = assess(record(ws=[5, 6, 7, 8, 9], wd=[360, 0, 345, 14.9, 15]), [SPEED, VANE])
    assert column(results["rose"]["sectors"], "frequency_pct") == [80, 20, *[0] * 10]


@pytest.mark.parametrize("reading", [np.nan, -9999, 123.0], ids=["empty", "code", "stuck"])
def test_a_dead_vane_costs_no_speeds(assess, reading):
    data = windy_year(rows=1000)
    healthy = assess(data, [SPEED, VANE], quality={"automatic": True})
    data.iloc[500:, 2] = reading
    results = assess(data, [SPEED, VANE], quality={"automatic": True})
    assert results["measured"] == healthy["measured"]
    assert results["turbines"] == healthy["turbines"]
    assert results["rose"]["direction_coverage_pct"] == approx(50)
    assert sum(column(results["rose"]["sectors"], "frequency_pct")) == approx(100)
    assert "direction-gaps" in codes(results)


@pytest.mark.parametrize("tail", ["", "26,0\n30,0\n"], ids=["ends at cut-out", "ends in zeros"])
def test_no_power_above_cut_out(assess, tail):
    curve = f"speed_ms,power_kw\n3,0\n13,1000\n25,1000\n{tail}"
    results = assess(record(ws=[25, 25.1, 25.9, 40]), files={"curve.csv": curve})
    assert results["turbines"][0]["gross_mwh"] == approx(8760 / 4)


@pytest.mark.parametrize("gap", ["", "NaN", "-9999", "9999", "-999.0", "n/a", "---"])
def test_a_missing_value_is_not_zero(assess, gap):
    results = assess(record(ws=["6", gap, gap, "10"]))
    assert (results["measured"][0]["valid"], results["measured"][0]["mean_ms"]) == (2, 8)
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * 500)
    assert results["data"]["coverage_pct"] == 50


def test_missing_rows_are_not_zeros(assess):
    data = record(ws=np.tile([6, 10], 4380))
    results = assess(data[data.index.month != 3])
    assert results["measured"][0]["mean_ms"] == 8
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * 500)
    assert column(results["monthly"], "month") == [1, 2, *range(4, 13)]
    assert results["data"]["coverage_pct"] == approx(100 * 334 / 365)


def test_overlapping_files_count_once(assess):
    data = windy_year(rows=300)
    whole = assess(data)
    split = assess(data[100:], files={"data-early.csv": data[:200]})
    assert (split["data"]["rows"], split["data"]["repeated_rows"]) == (300, 100)
    assert split["measured"] == whole["measured"]
    assert split["turbines"] == whole["turbines"]
    assert codes(split) == codes(whole)


def test_overlapping_files_that_disagree_are_reported(assess):
    results = assess(
        record(ws=[4, 6]),
        files={"later.csv": record("2021-01-01 01:00", ws=[9, 8])},
        series={"files": ["data.csv", "later.csv"]},
    )
    assert results["measured"][0]["mean_ms"] == 6
    warning = results["warnings"][codes(results).index("conflicting-records")]
    assert "line 2 of later.csv" in warning["message"]
