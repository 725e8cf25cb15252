"""Files that are read with no configuration."""

import csv

import pandas as pd
import pytest
from packed_files import PACKED, PLAIN, SHEET, workbook
from pytest import approx
from samples import IEA43, SAMPLES, TAB, WTG, wtg_table
from support import (
    CORPUS,
    ROOT,
    SPEED,
    VANE,
    change,
    codes,
    needs_corpus,
    record,
    results_of,
    windy_year,
)

import windreport
from windreport import InputError
from windreport.inputs.detect.formats.wasp_tab import read_wasp_tab
from windreport.inputs.detect.vocabulary import meaning
from windreport.inputs.files.text import decode
from windreport.inputs.scaffold.inspection import inspect_file
from windreport.inputs.scaffold.loose_files import Hints
from windreport.inputs.tables.cells import Cells
from windreport.inputs.tables.compass import parse_directions
from windreport.inputs.tables.table import TextTable
from windreport.inputs.turbines.curve_file import read_curve

EXPECTED = CORPUS / "expected.csv"


@pytest.fixture
def inspect(tmp_path):
    def facts(content, **hints):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return inspect_file(path, Hints(**hints))

    return facts


@pytest.fixture
def series(site):
    return lambda data, channels=(), **kwargs: windreport.load_site(site(data, channels, **kwargs))


def of(facts, quantity):
    return [channel for channel in facts["channels"] if channel["quantity"] == quantity]


def text_file(content):
    return decode(ROOT / "file", "file", content.encode() if isinstance(content, str) else content)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_format_is_read_as_its_publisher_means_it(inspect, name):
    sample = SAMPLES[name]
    facts = inspect(sample.text)
    [speed] = of(facts, "speed")
    assert facts["format"] == sample.format
    assert (speed["height_m"], speed["valid"]) == (sample.height_m, 2)
    assert speed["mean"] == approx(sample.mean_ms)
    assert facts["start"] == sample.start
    assert {key: facts[key] for key in sample.facts} == approx(sample.facts, abs=1e-4)
    others = {c["quantity"]: c["mean"] for c in facts["channels"] if c is not speed}
    assert others == approx(sample.others, abs=0.01)


@needs_corpus
def test_every_real_file_matches_its_expected_row():
    for row in csv.DictReader(EXPECTED.read_text(encoding="utf-8").splitlines()):
        speeds = of(inspect_file(CORPUS / "files" / row["file"], Hints()), "speed")
        height_m = float(row["height_m"]) if row["height_m"] else None
        if not row["valid"]:
            assert [speed["height_m"] for speed in speeds] == [height_m] * bool(height_m)
            continue
        [speed] = [
            speed
            for speed in speeds
            if speed["height_m"] == height_m and row["speed_column"] in ("", speed["column"])
        ]
        assert speed["valid"] == int(row["valid"]), row["file"]
        assert speed["mean"] == approx(float(row["mean_ms"]), abs=5e-4), row["file"]
        assert speed["highest"] == approx(float(row["max_ms"]), abs=6e-3), row["file"]


NAMES = {
    "wind speed (km/h)": ("speed", "mean", None, "km/h"),
    "Vitesse du vent": ("speed", "mean", None, None),
    "Vitesse moyenne du vent à 10 m (nœuds)": ("speed", "mean", 10, "knots"),
    "Windgeschwindigkeit 98,5m [m/s]": ("speed", "mean", 98.5, "m/s"),
    "VENTO, VELOCIDADE HORARIA (m/s)": ("speed", "mean", None, "m/s"),
    "Скорость ветра, м/с": ("speed", "mean", None, "m/s"),  # noqa: RUF001
    "Speed 100 ft [mph]": ("speed", "mean", 30.48, "mph"),
    "Spd80mN": ("speed", "mean", 80, None),
    "WS80": ("speed", "mean", 80, None),
    "WS2": ("speed", "mean", None, None),
    "WS_ms_Avg": ("speed", "mean", None, "m/s"),
    "WS 80 m/s": ("speed", "mean", 80, "m/s"),
    "windspeedKmph": ("speed", "mean", None, "km/h"),
    "Spd80mNStd": ("speed", "std", 80, None),
    "WS80_sd": ("speed", "std", 80, None),
    "Ecart type vitesse": ("speed", "std", None, None),
    "WINDSPEED_MAX_KMH": ("speed", "max", None, "km/h"),
    "maxWindSpeed": ("speed", "max", None, None),
    "Wind Gust (kt)": ("speed", "max", None, "knots"),
    "Rafale (km/h)": ("speed", "max", None, "km/h"),
    "WS 80m 3s": ("speed", "max", 80, None),
    "WS 80m 10min avg": ("speed", "mean", 80, None),
    "Vitesse_80m_ET": ("speed", "std", 80, None),
    "Speed 80 m A WPD [W/m²]": None,
    "Wind speed (kilometres per hour)": ("speed", "mean", None, "km/h"),
    "Wind velocity (km h⁻¹)": ("speed", "mean", None, "km/h"),
    "Vitesse (nds)": ("speed", "mean", None, "knots"),
    "Vent à 2m (km/j)": ("speed", "mean", 2, "km/j"),
    "Vitesse de pointe": ("speed", "max", None, None),
    "Höchste Windgeschwindigkeit": ("speed", "max", None, None),
    "Windgeschwindigkeit Stabw 100m": ("speed", "std", 100, None),
    "WindDir_SDU_WVT": ("direction", "std", None, None),
    "Wind speed 12 UTC": ("speed", "mean", None, None),
    "Wind speed 95th percentile": None,
    "wind_to_direction": ("direction", "mean", None, None),
    "Hi Speed": ("speed", "max", None, None),
    "WS_60_Min": ("speed", "min", None, None),
    "Direction du vent (°)": ("direction", "mean", None, "deg"),
    "Dir78mS": ("direction", "mean", 78, None),
    "u100": ("eastward", "mean", 100, None),
    "10m_v_component_of_wind": ("northward", "mean", 10, None),
    "Température (°C)": ("temperature", "mean", None, "degC"),
    "AirTC_Avg": ("temperature", "mean", None, None),
    "Stn Press (kPa)": ("pressure", "mean", None, "kPa"),
    "Pression au niveau mer": ("sea-level pressure", "mean", None, None),
    "pressure_msl (hPa)": ("sea-level pressure", "mean", None, None),
    "sealevelpressure": ("sea-level pressure", "mean", None, None),
    **dict.fromkeys(
        (
            *(
                "Vertical Wind Speed (m/s) at 80m",
                "40m Z-wind (m/s)",
                "Wind Spd Flag",
                "Wind chill",
            ),
            *("Wspd source", "Rotor speed", "Speed 80 m TI", "Wind run", "Gust direction"),
            *("soil_temperature", "PTemp_C", "Dew point temp", "Vapour pressure", "SnowHeight"),
        )
    ),
}


@pytest.mark.parametrize("name", NAMES)
def test_what_a_name_says(name):
    column = meaning(name)
    assert (column and (column.kind, column.statistic, column.height_m, column.unit)) == NAMES[name]


TIMES = {
    "parts": ("Year,Month,Day,Hour,Minute", "2021,3,14,15,0", "2021,3,14,16,0"),
    "parts apart": ("Minute,Year,Month,Day,Hour,Min", "0,2021,3,14,15,7", "0,2021,3,14,16,7"),
    "French parts": ("Jour,Mois,Année,Heure", "14,3,2021,15", "14,3,2021,16"),
    "parts and a clock": ("Year,Month,Day,Time", "2021,3,14,15:00", "2021,3,14,16:00"),
    "day of the year": ("YEAR,DOY,HR", "2021,73,15", "2021,73,16"),
    "date and hour": ("Date,Hour", "2021-03-14,15", "2021-03-14,16"),
    "date and HHMM": ("Date,Time", "20210314,1500", "20210314,1600"),
    "date at midnight": ("Date,Time", "2021-03-14 00:00,15:00", "2021-03-14 00:00,16:00"),
    "hour alone": ("Date", "2021-03-14 15", "2021-03-14 16"),
    "dots": ("Date", "14.03.2021 15.00", "14.03.2021 16.00"),
    "serial": ("Date", "44269.625", "44269.66667"),
    "serial and fraction": ("Date,Time", "44269,0.625", "44269,0.666667"),
    "French month": ("Date", "dimanche 14 mars 2021 15h00", "dimanche 14 mars 2021 16h00"),
    "twelve hours": ("When", "Mar 14 2021 3 PM", "Mar 14 2021 4 PM"),
    "after a counter": ("n,Logged", "31001,2021-03-14 15:00", "31002,2021-03-14 16:00"),
}


@pytest.mark.parametrize("form", TIMES)
def test_ways_to_give_the_time(inspect, form):
    header, first, second = TIMES[form]
    facts = inspect(f"{header},Wind speed\n{first},5\n{second},6\n")
    assert (facts["start"], facts["end"]) == ("2021-03-14T15:00:00", "2021-03-14T16:00:00")


def test_unix_time_is_in_utc(inspect):
    assert inspect("dt,wind_speed\n1609459200,5\n1609462800,6\n")["start"].startswith(
        "2021-01-01T00:00:00+00"
    )


def test_a_counter_is_not_a_serial_date(inspect):
    with pytest.raises(InputError, match=r"No column holds dates.*--time-column"):
        inspect("record,Wind speed\n44269,5\n44270,6\n")


def test_a_pattern_of_the_date_keeps_the_column_of_hours(inspect):
    data = "Date,Hour,Wind speed\n01/02/2021,5,5\n01/02/2021,6,6\n"
    assert inspect(data, date_format="%d/%m/%Y")["end"] == "2021-02-01T06:00:00"


def test_a_name_may_settle_day_and_month(inspect):
    data = "Date (dd/mm/yyyy),Wind speed\n01/02/2021,5\n02/02/2021,6\n"
    assert inspect(data)["start"] == "2021-02-01T00:00:00"


@pytest.mark.parametrize(
    ("words", "bearings"),
    [
        (["N", "ssw", "Calm"], [0, 202.5, None]),
        (["E", "SO", "O"], [90, 225, 270]),
        (["W", "SO", "O"], [270, 135, 90]),
        (["Wind blowing from the east-northeast", "variable wind direction"], [67.5, None]),
        (["Ветер, дующий с юго-запада", "Штиль, безветрие"], [225, None]),  # noqa: RUF001
        (["Vent soufflant de l'ouest-nord-ouest", "Nordosten", "noroeste"], [292.5, 45, 315]),
    ],
    ids=["letters", "French O", "German O", "English", "Russian", "words"],
)
def test_points_of_the_compass(words, bearings):
    values, unreadable = parse_directions(pd.Series(words, dtype=object).to_numpy())
    assert [None if pd.isna(value) else value for value in values] == bearings
    assert not unreadable.any()


def test_an_o_that_could_be_east_or_west_is_not_guessed():
    assert parse_directions(pd.Series(["N", "O"], dtype=object).to_numpy())[1].tolist() == [0, 1]


@pytest.mark.parametrize("form", PACKED)
def test_a_table_reads_the_same_however_it_is_packed(inspect, form):
    facts = inspect(PACKED[form])
    [speed] = facts["channels"]
    assert (facts["start"], facts["step_s"]) == ("2021-01-31T23:40:00", 600)
    assert (speed["height_m"], speed["valid"], speed["mean"]) == (80, 2, 7)


def test_a_fault_in_a_workbook_is_named_by_sheet_and_row(inspect):
    with pytest.raises(InputError, match=r"\(sheet Data\), line 5: 'x'"):
        inspect(workbook(Notes=[["Read me"]], Data=[*SHEET[:4], [SHEET[4][0], "x"]]))


def test_two_sheets_of_wind_are_not_chosen_between(refusal):
    assert "A, B. Name one, or all that belong together, with wind.series.sheet" in refusal(
        workbook(A=SHEET, B=SHEET), ()
    )


def test_dropped_rows_are_counted(series):
    read = series(PLAIN + "2021-01-31 23:50,9\nTotal,14\nEnd of file\n").series
    assert (read.repeated_rows, read.text_rows) == (1, 1)
    assert read.other_dropped_rows == (("Rows of totals or averages", 1),)


STATIONS = "station,time,wind speed 10 m (m/s)\n" + "".join(
    f"{name},2021-01-01 0{hour}:00,{speed + hour}\n"
    for name, speed in (("07149", 4), ("07150", 8))
    for hour in (0, 2)
)


def test_mixed_stations_are_asked_about(assess, refusal):
    assert "mixes 2 stations: 07149, 07150. Choose one with wind.series.station" in refusal(
        STATIONS, ()
    )
    assert "Its stations are: 07149, 07150" in refusal(STATIONS, (), series={"station": "1"})
    assert assess(STATIONS, (), series={"station": "7150"})["measured"][0]["mean_ms"] == 9


def test_what_is_unknown_is_asked_for_by_its_own_key(assess, refusal):
    data = record(**{"wind speed": [5, 9]})
    assert "Give it with wind.series.height_m" in refusal(data, ())
    assert "unit-assumed" in codes(assess(data, (), series={"height_m": 10}))
    told = assess(data, (), series={"height_m": 10, "unit": "km/h"})
    assert "unit-assumed" not in codes(told)
    assert told["measured"][0]["mean_ms"] == approx(7 / 3.6)
    nameless = data.rename(columns={"wind speed": "x"})
    message = refusal(PLAIN, (), reference={"files": "r.csv"}, files={"r.csv": nameless})
    assert "Name the right one with reference.channels" in message


def test_one_height_is_not_given_to_two_sensors(assess):
    results = assess(record(WS1=[5, 9], WS2=[3, 4]), (), series={"height_m": 10})
    assert [sensor["column"] for sensor in results["measured"]] == ["WS1"]
    assert "columns-unused" in codes(results)


def test_maxima_are_not_mean_speeds(refusal):
    data = record(step="D", wind_speed_10m_max=[20, 30], temperature_2m=[5, 6])
    assert "only maximum speeds or gusts (wind_speed_10m_max)" in refusal(data, ())


@pytest.mark.parametrize(
    "data",
    [
        "Wind data, mast 4, speeds in km/h\ntime,speed\n2021-01-01,0\n2021-01-02,36\n",
        "time,Wind,Wind Speed\n2021-01-01,N,0 km/h\n2021-01-02,E,36 km/h\n",
        "time,V (km/h),Dir\n2021-01-01,Calm,\n2021-01-02,36,90\n",
    ],
    ids=["title", "cells", "calm"],
)
def test_other_places_for_the_unit(inspect, data):
    [speed] = of(inspect(data), "speed")
    assert (speed["unit"], speed["mean"]) == ("km/h", 5)


def test_one_component_is_no_speed(inspect):
    with pytest.raises(InputError, match="No column is recognised"):
        inspect(record(u10=[3, 4]).to_csv())


def test_ten_minutes_in_a_name_is_no_minimum(inspect):
    [speed] = inspect(record(**{"Wind speed 10 min (m/s)": [5, 9]}).to_csv())["channels"]
    assert (speed["height_m"], speed["mean"]) == (None, 7)


def test_a_listed_channel_keeps_the_format_s_scale_and_codes(series):
    channels = [{**SPEED, "column": "fh"}, {**VANE, "column": "DD"}]
    speed, vane = series(SAMPLES["KNMI hourly"].text, channels).series.channels
    assert speed.values.tolist() == [3, 5]
    assert pd.isna(vane.values).tolist() == [False, True]


def test_sea_level_pressure_is_not_used_even_when_listed(series):
    barometer = {"column": "SLP", "quantity": "pressure"}
    site = series(record(ws=[5, 9], SLP=[1013, 1014]), [SPEED, barometer])
    assert pd.isna(site.series.of("pressure")[0].values).all()
    assert "sea-level-pressure" in [warning.code for warning in site.warnings]


def test_a_faulty_thermometer_that_nobody_listed_does_not_stop_the_build(assess):
    assert "column-unusable" in codes(assess(record(WS80=[5, 9], temp=["4", "ERR"]), ()))


def test_a_cold_day_in_fahrenheit_is_not_read_as_celsius(series):
    warm = record("2021-07-01", WS80=[5, 9], temp=[70, 72])
    site = series(record(WS80=[5, 9], temp=[30, 32]), files={"data2.csv": warm})
    assert site.series.of("temperature") == []


def test_files_that_keep_time_differently_are_warned_of(assess):
    later = "Time stamps indicate the end of the time step.\n" + PLAIN.replace("23:", "22:")
    assert "mixed-stamps" in codes(assess(PLAIN, (), files={"data2.csv": later}))
    zone = {"timestamp": {"timezone": "UTC+01:00"}}
    assert "timezone-conflict" in codes(assess(f"Time zone: UTC\n{PLAIN}", (), series=zone))


def test_the_header_may_lie_below_another_table(inspect):
    assert inspect("1,2,3,4,5,6\n" * 40 + PLAIN)["rows"] == 2


@pytest.mark.parametrize(("longitude", "warned"), [(-9.1, False), (9, True)])
def test_data_from_elsewhere_is_warned_of(assess, longitude, warned):
    data = f"Latitude: 31\nLongitude: {longitude}\n{PLAIN}"
    assert ("data-far-from-site" in codes(assess(data, ()))) == warned


def test_a_typical_year_lies_on_one_year(series):
    year = windy_year()[["ws"]]
    year.index = pd.Index(
        [t.replace(year=2019 - 7 * t.month % 11) for t in year.index], name="time"
    )
    read = series(year, [SPEED]).series
    assert read.typical_year
    assert list(read.time) == list(pd.date_range("2001-01-01", periods=8760, freq="h"))


def test_an_hourly_sensor_among_ten_minute_ones_has_full_coverage(assess):
    data = windy_year(rows=600).set_axis(record(step="10min", ws=[0] * 600).index)
    data["ws"] = data.ws.where(data.index.minute == 0)
    results = assess(data, [SPEED, {**SPEED, "column": "ws40", "height_m": 40}])
    assert (results["data"]["step_s"], results["data"]["coverage_pct"]) == (3600, approx(100))


def test_metadata_names_the_sensors(series):
    data = record(A=[10, 26], A_sd=[3.6, 7.2], B=[1, 2])
    [speed] = series(
        data, series={"metadata": "mast.json"}, files={"mast.json": IEA43}
    ).series.channels
    assert (speed.column, speed.height_m, speed.boom_deg) == ("A", 61.5, 225)
    assert (speed.values.mean(), speed.std.mean()) == approx((5, 1.5))


CHANGES = {
    "wind.series.height_m": 40,
    "wind.series.unit": "knots",
    "wind.series.station": "b",
    "wind.series.sheet": "Second",
    "wind.series.metadata": "mast.json",
    "wind.series.modelled": True,
}


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_a_result(site, key):
    def sheet(extra):
        rows = [
            [name, f"2021-01-01 0{n}:00", 5 + n + extra + (name == "b"), 9 + n, 1]
            for name in "ab"
            for n in (1, 2)
        ]
        return [["station", "time", "wind speed", "A", "A_sd"], *rows]

    settings = {"height_m": 80, "station": "a", "sheet": "First"}
    data = workbook(First=sheet(0), Second=sheet(2))
    folder = site(data, (), series=settings, files={"mast.json": IEA43})

    def outcome():
        results = results_of(folder)
        return results["measured"], results["data"]["modelled"]

    before = outcome()
    change(folder, key, CHANGES[key])
    assert outcome() != before


@pytest.mark.parametrize(
    "delimiter", [",", ";", "\t", " "], ids=["comma", "semicolon", "tab", "space"]
)
@pytest.mark.parametrize("small_rows", [0, 100], ids=["pandas", "numpy"])
def test_the_fast_and_the_slow_path_agree(delimiter, small_rows, monkeypatch):
    monkeypatch.setattr("windreport.inputs.tables.cells._BLOCK_CHARACTERS", 20)
    monkeypatch.setattr("windreport.inputs.tables.cells._SMALL_BLOCK_ROWS", small_rows)
    lines = ["a|b|c", "1|2|3", "", "# note", '4|"x|y"|6', "a|b|c", "7|8", " 9|10|11|", "z|12|13"]
    table = TextTable(text_file("\n".join(lines).replace("|", delimiter)), ["a", "b", "c"])
    fast, slow = Cells(table, [0, 1, 2], []), table.read({"a": 0, "b": 1, "c": 2})
    assert fast.lines.tolist() == slow.cells.index.tolist() == [2, 5, 7, 8, 9]
    assert [fast.text(at).tolist() for at in range(3)] == slow.cells.to_numpy().T.tolist()
    assert fast.lines[fast.short].tolist() == [7]


def test_a_tab_file_s_edges_take_the_speed_factor():
    tab = read_wasp_tab(text_file(TAB))
    assert tab.edges_ms.tolist() == [0, 2, 4]
    assert (tab.height_m, tab.offset_deg, tab.latitude) == (60, 15, 31.5)
    # A quarter of the time at 1 m/s, and the rest evenly at 1 and 3 m/s.
    assert tab.mean_ms == approx(0.25 * 1 + 0.75 * 2)


def test_a_tab_file_of_counts_needs_no_line_of_sectors():
    tab = read_wasp_tab(text_file("Counts\n0 0 60\n2 1 0\n1 10 15\n2 0 15\n"))
    assert tab.sector_shares.tolist() == [0.25, 0.75]


def test_a_tab_file_that_lost_rows_is_refused():
    with pytest.raises(InputError, match="not 1000"):
        read_wasp_tab(text_file(TAB.replace("0 500\n", "0 100\n")))


def test_a_wtg_file_gives_its_table_for_standard_air():
    curve = read_curve(text_file(WTG.format(wtg_table(1.0, 800) + wtg_table(1.225, 1000))))
    assert (curve.speed_ms.tolist(), curve.power_kw.tolist()) == ([4, 12, 25], [100, 1000, 1000])
    assert (curve.thrust_coefficient[0], curve.rotor_diameter_m, curve.cut_out_ms) == (0.8, 60, 25)


def test_a_wtg_file_for_thin_air_is_moved_to_standard_air():
    # Air of 0.9³ times the standard density needs a tenth more speed for the same power.
    curve = read_curve(text_file(WTG.format(wtg_table(1.225 * 0.729, 1000))))
    assert curve.speed_ms == approx([3.6, 10.8, 22.5])


def test_a_curve_may_be_a_workbook_with_units_and_thrust():
    rows = [["speed_ms", "power_kw", "thrust_coefficient"], ["m/s", "kW", "-"], [3, 0, None]]
    content = workbook(Notes=[["x"]], Curve=[*rows, [4, 50, 0.8], [12, 900, 0.4], ["Total", 950]])
    curve = read_curve(text_file(content))
    assert (curve.power_kw.tolist(), curve.thrust_coefficient.tolist()) == (
        [0, 50, 900],
        [0, 0.8, 0.4],
    )


def test_a_curve_in_other_units_is_refused():
    with pytest.raises(InputError, match="line 2: These units are not m/s and kW"):
        read_curve(text_file("speed_ms,power_kw\nm/s,W\n4,50000\n12,900000\n"))
