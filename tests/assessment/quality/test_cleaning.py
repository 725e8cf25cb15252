"""Exclusions and the automatic checks."""

import numpy as np
import pytest
from support import LOWER, SPEED, VANE, codes, column, record, results_of, windy_year

from windreport import InputError

ON = {"automatic": True}


@pytest.fixture
def excluding(site):
    """A day of hourly data with these exclusions."""

    def write(rows, **series):
        data = record("2021-01-02", ws=np.arange(24.0), ws40=5.0, wd=90.0, unused=1.0)
        return site(
            data,
            [SPEED, LOWER, VANE],
            series=series,
            quality={"exclusions": "out.csv"},
            files={"out.csv": f"Sensor,Start,Stop,Reason\n{rows}"},
        )

    return write


def removals(results):
    return [(one["column"], one["rule"], one["records"]) for one in results["data"]["removals"]]


@pytest.mark.parametrize(
    ("rows", "valid"),
    [
        ("All,2021-01-02 01:00,2021-01-02 04:00,Service", [21, 21, 21]),
        ("ws,2021-01-02 01:00,2021-01-02 04:00,A whole name is no prefix", [21, 24, 24]),
        ("WS4,2021-01-02 01:00,2021-01-02 04:00,Prefix", [24, 21, 24]),
        ("w,2021-01-02 01:00,2021-01-02 04:00", [21, 21, 21]),
        ("wd,2021-01-02 20:00,,No end", [24, 24, 20]),
        ("wd,,2021-01-02 02:00,No start", [24, 24, 22]),
        ("wd,02/01/2021 20:00,13/01/2021 00:00,Stop shows the day is first", [24, 24, 20]),
        ("ws,2021-01-02,2021-01-02 04:00,A\nws,2021-01-02 02:00,2021-01-02 06:00,B", [18, 24, 24]),
        ("unused,2021-01-02,2021-01-03,Not a channel", [24, 24, 24]),
        ("", [24, 24, 24]),
    ],
)
def test_exclusions(excluding, rows, valid):
    results = results_of(excluding(rows))
    assert column(results["sensors"], "valid") == valid
    assert sum(column(results["data"]["removals"], "records")) == 72 - sum(valid)
    assert "unknown-sensor" not in codes(results)


def test_exclusions_match_the_stamps_as_written(excluding):
    timestamp = {"marks": "end", "timezone": "Asia/Tokyo"}
    results = results_of(excluding("ws,2021-01-02 00:00,2021-01-02 23:00,", timestamp=timestamp))
    assert results["measured"][0]["mean_ms"] == 23


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("ws04,2021-01-02,2021-01-03,", "unknown-sensor"),
        ("ws,2012-01-02,2012-01-03,", "exclusions-unused"),
    ],
)
def test_an_exclusion_that_removes_nothing_is_warned_of(excluding, rows, code):
    assert code in codes(results_of(excluding(rows)))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("ws,2021-01-03,2021-01-02,", r"out.csv, line 2: Stop is not after Start"),
        ("ws,2021-01-02,2021-01-03,\nws,soon,2021-01-02,", r"line 3: 'soon' is not a date"),
        ("ws,02/01/2021,03/01/2021,", r"line 2: .* could be 2 January 2021 or 1 February 2021"),
        (",2021-01-02,2021-01-03,", r"line 2: Sensor is empty"),
        ("All,2021-01-01,2021-01-04,", r"No valid wind speed is left"),
    ],
)
def test_bad_exclusions(excluding, rows, message):
    with pytest.raises(InputError, match=message):
        results_of(excluding(rows))


def test_a_dead_anemometer_is_found_by_its_neighbour(assess):
    data = windy_year(10, rows=500)
    data.iloc[100:130, 1] = 0.0
    assert removals(assess(data, [SPEED, LOWER], quality=ON)) == [("ws40", "dead", 30)]


def test_a_real_calm_and_a_real_storm_stay(assess):
    data = windy_year(rows=500)
    data.iloc[100:130, :] = 0.0
    data.iloc[200:205, 0] = [18, 27, 33, 29, 20]
    data.iloc[299:302, :2] = [[5, 4], [24, 22], [6, 5]]  # a squall that both heights see
    assert removals(assess(data, [SPEED, LOWER, VANE], quality=ON)) == []


def test_a_stuck_anemometer_and_a_spike_go(assess):
    data = windy_year(rows=500)
    data.iloc[100:112, 0] = 6.31
    data.iloc[300, 0] = 55
    assert removals(assess(data, quality=ON)) == [("ws", "stuck", 12), ("ws", "spike", 1)]


def test_an_airport_may_repeat_a_whole_number(assess):
    data = windy_year(5, rows=2000).round()
    data.iloc[100:120, 0] = 3
    data["wd"] = 30 * (data.wd // 30)
    data.iloc[300:330, 2] = 240
    assert removals(assess(data, [SPEED, VANE], quality=ON)) == []


def test_impossible_values_go_even_with_the_checks_off(assess):
    results = assess(record(ws=[6, -3, 250, 10], wd=[90, 90, 90, 400]), [SPEED, VANE])
    assert removals(results) == [("ws", "impossible", 2), ("wd", "impossible", 1)]
    assert results["measured"][0]["mean_ms"] == 8
    assert "impossible-values" in codes(results)


def test_with_the_checks_off_a_fault_is_kept_but_named(assess):
    data = windy_year(rows=500)
    data.iloc[100:200, 0] = 6.31
    results = assess(data)
    assert results["measured"][0]["valid"] == 500
    assert "suspect-data-kept" in codes(results)


def test_a_lower_vane_stands_in_for_a_dead_one(assess):
    data = record(ws=[5, 6, 7, 8], wd=[90, 90, np.nan, np.nan], low=[0, 0, 270, 270])
    vanes = [{**VANE, "column": "low", "height_m": 30}, {**VANE, "height_m": 78}]
    shares = column(assess(data, [SPEED, *vanes])["rose"]["sectors"], "frequency_pct")
    assert (shares[0], shares[3], shares[9]) == (0, 50, 50)
