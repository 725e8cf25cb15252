"""A file's own verdict on its records is obeyed, and counted."""

import json

import numpy as np
import pytest
from pytest import approx
from support import SPEED, VANE, change, codes, record, results_of

import windreport
from windreport.assessment.record.reference import clean_reference

ON = {"automatic": True}
SPEEDS = [4, 6, 20, 8]  # 6 on average without the third, and 9.5 with it
CHANGES = {
    "wind.series.flags.0.column": "other",
    "wind.series.flags.0.good": ["3"],
    "wind.series.ignore_columns": ["disabled"],
    "quality.min_quality_pct": 30,
}
WITH_AND_WITHOUT_CHANNELS = pytest.mark.parametrize("listed", [False, True])


def means(results):
    return [sensor["mean_ms"] for sensor in results["measured"]]


def removals(results):
    return [(r["column"], r["rule"], r["records"]) for r in results["data"]["removals"]]


def use_of(results, name):
    return next(use for use in results["data"]["columns"] if use["column"] == name)


def two_heights(**flags):
    return record(WS80=SPEEDS, WS40=SPEEDS, WD80=[10, 20, 30, 40], **flags)


@WITH_AND_WITHOUT_CHANNELS
@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("Disabled", ["", "", "1", ""]),
        ("is_valid", [True, True, False, True]),
        ("Status", ["OK", "ok", "Sensor fault", "OK"]),
        ("Flags", ["", "", "Icing", ""]),
        ("QC (1 = good, 4 = bad)", [1.0, 1.0, 4.0, 1.0]),
    ],
)
def test_a_rejected_row_is_dropped_and_counted(assess, listed, name, cells):
    channels = [{**SPEED, "column": "WS80"}] * listed
    results = assess(record(WS80=SPEEDS, **{name: cells}), channels)
    assert means(results) == [6]
    assert [dropped["rows"] for dropped in results["data"]["dropped_rows"]] == [1]
    assert use_of(results, name)["used"]
    assert "flags-unread" not in codes(results)


@pytest.mark.parametrize(
    ("name", "rejected"),
    [
        ("WS80_invalid", ["WS80"]),
        ("WS80 disabled", ["WS80"]),
        ("invalid 80 m", ["WS80", "WD80"]),
        ("wind speed invalid", ["WS80", "WS40"]),
        ("battery_error", []),
    ],
)
def test_a_flag_takes_only_the_sensors_that_it_names(assess, name, rejected):
    results = assess(two_heights(**{name: [0, 0, 1, 0]}), ())
    assert removals(results) == [(column, "flagged", 1) for column in rejected]
    assert [s["column"] for s in results["sensors"] if s["removed"]] == rejected
    assert ("flags-unread" in codes(results)) == (not rejected)


def test_a_repeated_flag_is_about_the_column_before_it(assess):
    text = "time,WS80,Flag,WS40,Flag\n" + "".join(
        f"2021-01-01 0{hour}:00,{speed},{'bad' * (speed == 20)},{speed},\n"
        for hour, speed in enumerate(SPEEDS)
    )
    results = assess(text, ())
    assert means(results) == [6, 9.5]
    assert use_of(results, "Flag #3")["reason"] == "A flag that rejects 1 record"


def test_windpros_status_is_zero_for_good_data(assess):
    name = "MeanWindSpeedUID_80.0m"
    data = record(**{name: SPEEDS, f"DataStatus_{name}": [0, 0, 2, 0]})
    assert means(assess(data, [{**SPEED, "column": name}])) == [6]


def test_meteo_frances_doubtful_values_are_rejected(assess):
    rows = (f"1;202101010{h};{ms};{2 if ms == 20 else 9}\n" for h, ms in enumerate(SPEEDS))
    text = "NUM_POSTE;AAAAMMJJHH;FF;QFF\n" + "".join(rows)
    assert means(assess(text, (), series={"height_m": 10})) == [6]


@WITH_AND_WITHOUT_CHANNELS
def test_codes_of_unknown_meaning_remove_nothing_and_are_warned_of(assess, listed):
    data, channels = record(WS80=SPEEDS, QC=[1, 1, 3, ""]), [{**SPEED, "column": "WS80"}] * listed
    results = assess(data, channels)
    assert means(results) == [9.5]
    assert "flags-unread" in codes(results)
    assert not use_of(results, "QC")["used"]
    told = assess(data, channels, series={"flags": [{"column": "QC", "good": [1, "empty"]}]})
    assert means(told) == [6]
    assert "flags-unread" not in codes(told)


def test_a_flag_of_an_unused_column_or_of_a_gap_is_no_warning(assess):
    data = record(WS80=[4, np.nan, 8], WS80_flag=["", "M", ""], snow=1, snow_quality=[180, 2, 3])
    assert "flags-unread" not in codes(assess(data, ()))


@pytest.mark.parametrize("flag", [{"disabled": 1}, {"WS80_valid": 0}, {"quality_pct": 40}])
def test_a_file_that_rejects_everything_still_builds_with_a_serious_warning(assess, flag):
    results = assess(record(WS80=SPEEDS, **flag), (), quality=ON)
    assert means(results) == [9.5]
    assert [w["serious"] for w in results["warnings"] if w["code"] == "all-flagged"] == [True]


@pytest.mark.parametrize("automatic", [False, True])
def test_a_wholly_rejected_top_anemometer_gives_way(assess, automatic):
    results = assess(two_heights(WS80_valid=0), (), quality={"automatic": automatic})
    assert results["weibull"]["height_m"] == 40
    assert removals(results) == [("WS80", "flagged", 4)]


@pytest.mark.parametrize("flag", [{"errors": [0, 3, 1, 0]}, {"no_icing": [1, 1, 0, 1]}])
def test_a_count_or_a_negation_is_not_read_as_a_switch(assess, flag):
    results = assess(record(WS80=SPEEDS, **flag), ())
    assert (means(results), "flags-unread" in codes(results)) == ([9.5], True)


def test_a_flags_height_is_not_another_number_in_a_name(assess):
    data = record(**{"Speed 80 m 10 min avg": SPEEDS, "Speed 10 m 10 min avg": SPEEDS})
    assert means(assess(data.assign(valid_10m=[1, 1, 0, 1]), ())) == [9.5, 6]


def test_one_wholly_disabled_file_among_others_is_dropped(assess):
    later = record("2021-02-01", WS80=[30, 30], disabled=1)
    results = assess(record(WS80=[4, 8], disabled=0), (), files={"data2.csv": later})
    assert (means(results), results["data"]["dropped_rows"][0]["rows"]) == ([6], 2)


@WITH_AND_WITHOUT_CHANNELS
def test_a_sodars_quality_applies_to_its_height(assess, listed):
    channels = [{"column": name, "quantity": "speed"} for name in ("WS80", "WS40")] * listed
    data = two_heights(**{"Quality (Station Height 80m) [%]": [99, 95, 60, 90]})
    assert means(assess(data, channels, quality=ON)) == [6, 9.5]


def test_a_quality_on_another_scale_is_not_taken_for_per_cent(assess):
    results = assess(two_heights(Quality_80m=[3, 5, 1, 4]), (), quality=ON)
    assert (means(results), "flags-unread" in codes(results)) == ([9.5, 9.5], True)


def test_an_availability_may_be_a_fraction(assess):
    data = two_heights(WS40_availability=[1, 0.9, 0.2, 1])
    assert means(assess(data, (), quality=ON)) == [9.5, 6]


def metadata(columns, **location):
    names = [{"column_name": name, "statistic_type_id": kind} for name, kind in columns.items()]
    config = {"measurement_units_id": "m/s", "column_name": names}
    point = {
        "measurement_type_id": "wind_speed",
        "height_m": 82,
        "logger_measurement_config": [config],
    }
    text = json.dumps({"measurement_location": [{"measurement_point": [point], **location}]})
    return {"series": {"metadata": "meta.json"}, "files": {"meta.json": text}, "quality": ON}


@pytest.mark.parametrize(
    ("share", "described"), [("80m Data Availability (%)", {}), ("B", {"B": "availability"})]
)
def test_metadata_keeps_the_availability_filter_or_names_it(assess, share, described):
    data = record(**{"80m Wind Speed (m/s)": SPEEDS, share: [100, 100, 10, 100]})
    settings = metadata({"80m Wind Speed (m/s)": "avg", **described})
    assert means(assess("ID System=WLS7\n" + data.to_csv(), (), **settings)) == [6]


def test_metadata_tells_a_reanalysis(assess):
    settings = metadata({"A": "avg"}, measurement_station_type_id="reanalysis")
    data = assess(record(A=SPEEDS), (), **settings)["data"]
    assert (data["modelled"], data["timezone"]) == (True, "UTC")


@WITH_AND_WITHOUT_CHANNELS
@pytest.mark.parametrize(("deviations", "valid"), [([9, 0, 8, 7], 3), (0, 4)])
def test_north_with_no_deviation_is_a_dropout(assess, listed, deviations, valid):
    data = record(WS80=SPEEDS, wd=[90, 0, 0, 90], wd_std=deviations)
    results = assess(data, [{**SPEED, "column": "WS80"}, VANE] * listed)
    assert [sensor["valid"] for sensor in results["sensors"]] == [4, valid]


def test_windographers_header_names_its_flags(assess):
    data = record(WS80=SPEEDS, WS80_flags=["", "", "Tower shading", ""]).to_csv()
    head = "Included flags: <Unflagged data>{}\nExcluded flags: Tower shading\n\n"
    results = assess(head.format("") + data, ())
    assert (means(results), "flagged-data-included" in codes(results)) == ([6], False)
    assert "flagged-data-included" in codes(assess(head.format(", Icing") + data, ()))


def test_a_references_flags_apply(site):
    reference = {"files": ["far.csv"], "name": "Far"}
    far = record(WS80=SPEEDS, WS80_valid=[1, 1, 0, 1])
    folder = site(record(ws=SPEEDS), reference=reference, files={"far.csv": far})
    series = windreport.load_site(folder).reference.series
    assert np.nanmean(series.channels[0].values) == approx(6)
    assert [use.used for use in series.columns] == [True] * 3


def test_a_references_availability_applies(site):
    far = record(WS80=SPEEDS, WS80_availability=[100, 100, 10, 100])
    reference = {"files": ["far.csv"], "name": "Far"}
    loaded = windreport.load_site(
        site(record(ws=SPEEDS), reference=reference, files={"far.csv": far})
    )
    assert np.nanmean(clean_reference(loaded, loaded.reference.series).speed_ms) == approx(6)


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_the_mean(site, key):
    data = record(
        ws=[4, 5, 6, 7, 8, 9, 10],
        code=[3, 3, 1, 1, 1, 1, 1],
        other=[1, 1, 1, 2, 1, 1, 1],
        disabled=[0, 0, 0, 0, 0, 0, 1],
        quality_pct=[99, 99, 99, 99, 99, 50, 99],
    )
    folder = site(data, series={"flags": [{"column": "code", "good": [1]}]}, quality=ON)
    assert means(results_of(folder)) == [7]
    change(folder, key, CHANGES[key])
    assert means(results_of(folder)) != [7]


def test_a_flag_that_the_data_lacks_is_refused(refusal):
    flags = [{"column": "QX", "good": [1]}]
    assert "no column 'QX'" in refusal(record(ws=SPEEDS, QC=1), series={"flags": flags})
