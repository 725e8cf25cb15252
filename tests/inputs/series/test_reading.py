"""Data files as people save them, and as they get them wrong."""

import gzip

import pandas as pd
import pytest
from pytest import approx
from support import SPEED, VANE, codes, column, record

from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.time.timestamps import parse_stamps

CLEAN = "time,ws,wd\n2021-01-31 23:40,5.5,10\n2021-01-31 23:50,6.5,20\n2021-02-01 00:00,9,30\n"
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
SAVED_AS = {
    "gzip": gzip.compress(CLEAN.encode()),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "Windows title": f"Mât d'Essaouira, ws\n\n{CLEAN}".encode("cp1252"),
    "CR": CLEAN.replace("\n", "\r"),
    "CRLF and blank rows": CLEAN.replace("\n", "\r\n,,\r\n\r\n"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("5.5", '"5,5"').replace("6.5", '"6,5"'),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": CLEAN.replace(" ", "T").replace(",", "   "),
    "case and spaces": CLEAN.replace("time,ws,wd", " Time , WS ,Wd"),
    "trailing separators": HEADER + "".join(ROWS).replace("\n", ",\n"),
    "units row": HEADER + "TS,m/s,deg\n" + "".join(ROWS),
    "header repeated": HEADER + ROWS[0] + HEADER + ROWS[1] + ROWS[2],
    "newest first": HEADER + "".join(reversed(ROWS)),
    "row repeated": CLEAN + ROWS[0],
    "comments": f"# site 4\n{HEADER}# serviced\n{''.join(ROWS)}End of data\n",
    "date and time apart": CLEAN.replace("time", "Date,Time").replace(" ", ","),
    "unnamed time": CLEAN.replace("time", ""),
    "24:00": CLEAN.replace("2021-02-01 00:00", "2021-01-31 24:00"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_reads_the_same_however_it_was_saved(assess, form):
    results = assess(SAVED_AS[form], [SPEED, VANE])
    data = results["data"]
    assert (data["rows"], data["step_s"]) == (3, 600)
    assert (data["start"], data["end"]) == ("2021-01-31T23:40:00", "2021-02-01T00:00:00")
    assert results["measured"][0]["mean_ms"] == 7
    assert results["rose"]["sectors"][1]["mean_ms"] == approx(7.75)


@pytest.mark.parametrize(
    "text",
    [
        *("2021-03-14T15:10:00.000", "2021/03/14 15:10", "14/03/2021 15:10", "03/14/2021 15:10"),
        *("14.03.2021 15:10:00", "3/14/21 3:10 PM", "14-Mar-2021 15:10", "March 14, 2021 15:10"),
        *("202103141510", "20210314 1510", "14/03/2021 15h10"),
    ],
)
def test_spellings_of_a_time(text):
    assert parse_stamps([text]).clock[0] == pd.Timestamp(2021, 3, 14, 15, 10)


def test_two_digit_years_are_read_by_the_whole_column():
    days = pd.date_range("2016-01-09", periods=60)
    for pattern in ("%d/%m/%y", "%m/%d/%y"):
        assert list(parse_stamps(list(days.strftime(pattern))).clock) == list(days)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["7,911", "8,25"], [7.911, 8.25]),
        (["7.911", "8"], [7.911, 8]),
        (["996", "1,341"], [996, 1341]),
        (["66,6", "996", "1.341"], [66.6, 996, 1341]),
        (["1,013.2", "998.1"], [1013.2, 998.1]),
        (["1 013,2", "−4"], [1013.2, -4]),
    ],
)
def test_spellings_of_a_number(cells, expected):
    assert list(parse_numbers(pd.Series(cells))[0]) == expected


@pytest.mark.parametrize(
    ("header", "unit", "mean_ms"),
    [
        ("ws", "km/h", 10),
        ("ws", "knots", 18.52),
        ("ws", "mph", 16.09344),
        ("ws (km/h)", None, 10),
        ("ws_kts", None, 18.52),
        ("ws (km/h)", "m/s", 36),
        ("KN_WS80", None, 36),
        ("MS1_WS80 (km/h)", None, 10),
        ("ws [km/hr]", None, 10),
        ("ws (km h-1)", None, 10),
        ("ws_kmph_avg", None, 10),
        ("WindSpeedMPH", None, 16.09344),
        ("ws (m s-1)", None, 36),
    ],
)
def test_units(assess, header, unit, mean_ms):
    results = assess(record(**{header: [30, 42]}), [{**SPEED, "column": header, "unit": unit}])
    assert results["measured"][0]["mean_ms"] == approx(mean_ms)


def test_the_unit_may_stand_in_a_row_of_its_own(assess):
    data = "time,ws\n,km/h\n2021-01-01 00:00,30\n2021-01-01 01:00,42\n"
    assert assess(data)["measured"][0]["mean_ms"] == approx(10)


def test_a_format_settles_day_and_month(assess, refusal):
    data = "time,ws\n01/02/2021 00:00,5\n01/02/2021 01:00,6\n"
    message = refusal(data)
    assert "data.csv, line 2: '01/02/2021 00:00' could be 1 February 2021 or 2 January" in message
    assert "wind.series.timestamp.format" in message
    results = assess(data, series={"timestamp": {"format": "%d/%m/%Y %H:%M"}})
    assert results["data"]["start"] == "2021-02-01T00:00:00"


def test_one_file_settles_day_and_month_for_the_others(assess):
    files = {"data2.csv": "time,ws\n13/02/2021 00:00,6\n"}
    assert column(assess("time,ws\n12/02/2021 23:00,5\n", files=files)["monthly"], "month") == [2]


def test_a_stamp_at_the_end_belongs_to_the_time_before(assess):
    results = assess(CLEAN, series={"timestamp": {"marks": "end"}})
    assert column(results["monthly"], "month") == [1]
    assert column(results["hourly"], "hour") == [23]


def test_the_repeated_hour_of_autumn_is_two_hours(assess):
    rows = "".join(f"2021-10-31 {hour:02}:00,{ws}\n" for ws, hour in enumerate([1, 2, 2, 3]))
    results = assess(f"time,ws\n{rows}", series={"timestamp": {"timezone": "Europe/Paris"}})
    assert (results["data"]["rows"], results["data"]["coverage_pct"]) == (4, 100)
    assert results["data"]["end"] == "2021-10-31T03:00:00+01:00"


def test_a_logger_that_ignores_summer_time_loses_nothing(assess):
    data = record("2021-03-28", ws=[5, 6, 7, 8])
    results = assess(data, series={"timestamp": {"timezone": "Europe/Paris"}})
    assert results["data"]["rows"] == 4
    assert "clock-ignores-summer-time" in codes(results)


@pytest.mark.parametrize("pattern", [None, "%Y-%m-%dT%H:%M%z"])
def test_offsets_place_each_record(assess, pattern):
    data = "time,ws\n2021-03-28T01:00+01:00,5\n2021-03-28T03:00+02:00,6\n"
    results = assess(data, series={"timestamp": {"format": pattern}})
    assert (results["data"]["step_s"], column(results["hourly"], "hour")) == (3600, [1, 2])


def test_files_may_hold_different_sensors(assess):
    results = assess(record(ws=[5, 7]), [SPEED, VANE], files={"data2.csv": record(wd=[90, 90])})
    assert results["rose"]["sectors"][3]["mean_ms"] == 6
    assert "column-absent" in codes(results)


def test_a_row_cut_short_is_named(assess):
    assert "short-rows" in codes(assess(CLEAN + "2021-02-01 00:10,4", [SPEED, VANE]))


DAYS_ONLY = "day,slot,ws\n" + "".join(f"2021-01-{1 + n // 24:02},{n},{n % 9}\n" for n in range(72))


@pytest.mark.parametrize(
    ("data", "place", "cure"),
    [
        (CLEAN.replace("6.5", "6.5x"), "line 3: '6.5x' in column ws", "missing_values"),
        (CLEAN.replace("6.5", "6,5"), "line 3: This row has 4 cells", "Remove the extra"),
        (CLEAN.replace("6.5", '"6.5'), "line 3: A quotation mark", "Close it"),
        (CLEAN.replace("01-31 23:50", "01-32 23:50"), "line 3: '2021-01-32 23:50'", "timestamp"),
        (CLEAN.replace("2021-01-31 23:50", ""), "line 3: This row has values but no", "timestamp"),
        (CLEAN.replace("2021-01-31 23:50", "#VALUE!"), "line 3: '#VALUE!'", "timestamp"),
        (CLEAN.replace("2021-02", "2012-02"), "line 4: '2012-02-01 00:00' lies", "Correct its"),
        (CLEAN.replace("ws", "wss"), "line 1: There is no column 'ws'", "Did you mean 'wss'"),
        (CLEAN.replace("wd", "ws"), "line 1: 2 columns are named 'ws'", "its own name"),
        (CLEAN + "time,wd,ws\n", "line 5: The header repeats", "Split the file"),
        (HEADER, "line 1: No rows follow", "Replace"),
        (HEADER + ROWS[0], "line 1: The data holds fewer than two", "longer record"),
        (HEADER + "no,data,here\n", "line 1: No rows of data", "Replace"),
        (DAYS_ONLY, "line 3: '2021-01-01' and", "[Date, Time]"),
        (DAYS_ONLY.replace("slot", "hour"), "line 27: '2021-01-02' has no possible hour", "column"),
        (record(ws=range(100, 120)), "line 2: 20 values of ws", "set its unit"),
    ],
)
def test_a_bad_row_is_named_with_its_cure(refusal, data, place, cure):
    message = refusal(data)
    assert f"data.csv, {place}" in message
    assert cure in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04...", "Excel workbook"),
        (gzip.compress(CLEAN.encode())[:-9], "damaged or cut short"),
        (bytes(range(256)), "binary data"),
    ],
    ids=["empty", "workbook", "cut gzip", "binary"],
)
def test_a_file_that_is_no_table(refusal, content, cause):
    message = refusal(content)
    assert "data.csv" in message
    assert cause in message
