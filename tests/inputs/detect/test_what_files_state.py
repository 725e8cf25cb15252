"""Units, heights, conventions and origins count wherever a file states them."""

import math

import pytest
from pytest import approx
from samples import KNOT_MS, MILE_AN_HOUR_MS, SAMPLES

from windreport import InputError
from windreport.inputs.detect.vocabulary import may_hold_mean_speed, meaning
from windreport.inputs.scaffold.inspection import inspect_file
from windreport.inputs.scaffold.loose_files import Hints


@pytest.fixture
def inspect(tmp_path):
    def facts(text, **hints):
        (tmp_path / "file").write_text(text, encoding="utf-8")
        return inspect_file(tmp_path / "file", Hints(**hints))

    return facts


def table(head, *rows):
    """The same rows at each of two hours."""
    body = (f"2021-01-13 0{hour}:00,{row}" for hour in (1, 2) for row in rows)
    return "\n".join((head, *body, ""))


def means(facts, quantity, by="height_m"):
    return {c[by]: c["mean"] for c in facts["channels"] if c["quantity"] == quantity}


HEIGHTS = {
    "row below": (table("name,wind_speed,wind_speed\nheight,2,80", "4,6"), {2: 4, 80: 6}),
    "row below, time last": (
        "WS,WS,time\n10,80,height\n4,6,2021-01-13 01:00\n4,6,2021-01-13 02:00\n",
        {10: 4, 80: 6},
    ),
    "row with no title": (table(",wind_speed,wind_speed\n,10,80", "4,6"), {10: 4, 80: 6}),
    "row above, in feet": (table("Height (ft),100,200\nDate,WS,WS", "4,6"), {30.48: 4, 60.96: 6}),
    "column": (table("time,height,WS", "50,4", "100,6"), {50: 4, 100: 6}),
    "column in feet": (table("time,Height (ft),WS", "100,4", "200,6"), {30.48: 4, 60.96: 6}),
    "column, over units": (table("time,z,WS\n,m,km/h", "50,18", "100,36"), {50: 5, 100: 10}),
    "column of one height": (table("time,Sensor height,WS", "30,4"), {30: 4}),
    "a station's height": (table("time,height,WS", "30,4"), {None: 4}),
    "variables": (
        table("time,parameter,value,unit", "wind_speed,18,km/h", "rain,3,mm"),
        {None: 5},
    ),
    "variables by height": (
        table("time,variable,height,value", "ws,50,4", "ws,100,6", "wd,50,90", "wd,100,90"),
        {50: 4, 100: 6},
    ),
    "legend": (table("FF  Wind speed at 30 m in knots\n\ntime,FF", "10"), {30: 10 * KNOT_MS}),
    "legend of a code": (table("X1: Wind speed at 30 m (km/h)\n\ntime,X1", "18"), {30: 5}),
    "legend of a boom": (table("WS: anemometer on a 2 m boom, max 50\n\ntime,WS", "4"), {None: 4}),
    "legend of a gust": (table("FF: Highest wind speed (m/s)\n\ntime,FF", "20"), {}),
    "unit system": (
        table("Units: Imperial\nSensor height: 100\ntime,Wind speed", "10"),
        {30.48: 10 * MILE_AN_HOUR_MS},
    ),
    "a thermometer's height": (table("Temperature sensor height: 2\ntime,WS", "4"), {None: 4}),
    "words": (table("time,Wind speed at 80 m height", "4"), {80: 4}),
}


@pytest.mark.parametrize("name", HEIGHTS)
def test_heights_and_units(inspect, name):
    text, expected = HEIGHTS[name]
    assert means(inspect(text), "speed") == approx(expected)


@pytest.mark.parametrize(
    ("name", "height_m", "boom_deg"),
    [
        ("WS80S", 80, 180),
        ("WS_20_S", 20, 180),
        ("SPD30MN", 30, 0),
        ("WS60SW_avg", 60, 225),
        ("WS80_MS", 80, None),
        ("WS_59.5", 59.5, None),
        ("a80_wind_speed_mean", 80, None),
        ("WS10MN", None, None),
        ("ws_30s", None, None),
    ],
)
def test_a_boom_is_no_unit_of_time(name, height_m, boom_deg):
    assert (meaning(name).height_m, meaning(name).boom_deg) == (height_m, boom_deg)


def test_a_long_table_has_a_record_for_each_time(inspect):
    rows = "".join(f"2021-01-13 0{hour}:00,{z},{z / 10}\n" for z in (50, 90) for hour in (1, 2, 3))
    facts = inspect(f"time,height,WS\n{rows}".replace("02:00,90,9.0", "02:00,90,"))
    assert (facts["rows"], facts["dropped"]) == (3, {})
    assert [(c["column"], c["valid"]) for c in facts["channels"]] == [
        ("WS 50 m", 3),
        ("WS 90 m", 2),
    ]


@pytest.mark.parametrize("column", ["value", "wind_speed"])
def test_a_long_table_is_named_by_its_column_or_its_variable(inspect, column):
    facts = inspect(table("time,parameter,value", "wind_speed,5"), column=[column])
    assert means(facts, "speed", by="column") == {column: 5}


def test_a_row_of_a_long_table_needs_its_height(inspect):
    with pytest.raises(InputError, match="line 4: This row has values, but no height"):
        inspect(table("time,height,WS", "50,4", "100,6", ",5"))


def test_repeated_names_stop_nothing(inspect):
    facts = inspect(table("time,WS 80m,SD,WS 60m,SD,Speed,Speed,note,note", "6,1,5,1,2,3,a,b"))
    deviations = {c["height_m"]: c["std"] for c in facts["channels"] if c["height_m"]}
    assert deviations == {80: "SD", 60: "SD (2)"}


WEST_RAD = 1.5 * math.pi
DIRECTIONS = {
    "radians": ("time,WS,Wind direction (rad)", WEST_RAD, 270),
    "signed radians": ("time,WS,WD\n,m/s,radians", -math.pi / 2, 270),
    "degrees called radians": ("time,WS,WD (rad)", 270, 270),
    "to": ("time,WS,wind_to_direction", 90, 270),
    "to, in radians": ("time,WS,Wind direction (to) (rad)", WEST_RAD, 90),
    "legend": ("WD: direction towards which the wind blows\n\ntime,WS,WD", 90, 270),
    "legend of the usual": ("WD: from north towards east, 0 to 360\n\ntime,WS,WD", 90, 90),
    "to north": ("time,WS,Wind direction relative to true north", 90, 90),
}


@pytest.mark.parametrize("name", DIRECTIONS)
def test_a_direction_is_of_where_the_wind_comes_from(inspect, name):
    head, logged, expected = DIRECTIONS[name]
    assert means(inspect(table(head, f"5,{logged}")), "direction") == approx({None: expected})


@pytest.mark.parametrize(
    "head",
    [
        "x_wd: - Deficit (mm), well drained\n\ntime,WS,x_wd,n",
        "T: Soil temperature (C)\n\ntime,WS,T,n",
        "P: Pressure at sea level (hPa)\n\ntime,WS,P,n",
        "time,WS,Dir (W/m²),n",
        "time,WS,T,n\n,m/s,s,",
        "time,WS,Temp (hPa),n",
        "time,WS,tmp,hs",
        "time,WS,Wind waves direction,n",
        "time,WS,Cur Dir,n",
        "time,WS,Relative wind direction,n",
        "time,WS,Surface temperature,n",
        "time,WS,In Temp,n",
        ",Wind,Waves,\ntime,WS,Direction,n",
    ],
)
def test_what_is_not_the_wind_or_the_air(inspect, head):
    assert [c["column"] for c in inspect(table(head, "5,12.5,1"))["channels"]] == ["WS"]


def test_a_buoy_gives_the_wind_and_the_air_and_not_the_sea(inspect):
    facts = inspect(table("time,WSPD,WDIR,Hm0,Dir,DRYT,TEMP", "5,90,1,200,4,12"))
    assert [c["column"] for c in facts["channels"]] == ["WSPD", "WDIR", "DRYT"]


@pytest.mark.parametrize(
    ("head", "row", "modelled"),
    [
        ("EMD-WRF Europe+\ntime,WS", "5", True),
        ("# CFSR_node_12\ntime,WS", "5", True),
        ("Hindcast for block 7\ntime,WS", "5", True),
        ("time,CERRA wind speed", "5", True),
        ("time,ws,expver", "5,1", True),
        ("time,WS,source", "5,ERA5", True),
        ("time,WS,source", "5,mast", False),
        ("Wind Atlas for South Africa, mast 1\ntime,WS", "5", False),
        ("Logger model: 9300, Newark, Merrakech\ntime,WS", "5", False),
        ("time,Wind speed (model 05103)", "5", False),
    ],
)
def test_a_model_is_given_away(inspect, head, row, modelled):
    assert inspect(table(head, row))["modelled"] is modelled


def test_a_model_beside_a_mast_is_no_sensor(inspect):
    facts = inspect(table("time,WS 80m,ERA5_WS_100m,ERA5_WD_100m", "5,9,90"))
    assert ([c["column"] for c in facts["channels"]], facts["modelled"]) == (["WS 80m"], False)


def test_a_station_that_is_mostly_forecast_is_modelled(inspect):
    assert inspect(SAMPLES["Meteostat without gusts"].text.replace("isd", "metno_forecast"))[
        "modelled"
    ]


@pytest.mark.parametrize(
    ("outputs", "cells", "has_deviation"),
    [
        (3, "5,200,9", True),
        (2, "5,200", False),
        (4, "5,4,200,9", True),
        (1, "200", False),
        (2, "200,9", True),
    ],
    ids=[f"option {option}" for option in range(5)],
)
def test_each_output_option_of_wind_vector(inspect, outputs, cells, has_deviation):
    names = "".join(f",WS_WVc({number + 1})" for number in range(outputs))
    head = f"TOA5,Mast\nTIMESTAMP,WS_Avg{names}\nTS,m/s{',m/s' * outputs}\n,Avg{',WVc' * outputs}"
    facts = inspect(table(head, f"5,{cells}"))
    [vane] = [c for c in facts["channels"] if c["quantity"] == "direction"]
    assert (vane["mean"], bool(vane["std"])) == (approx(200), has_deviation)
    assert set(means(facts, "speed", by="column").values()) == {5}


def test_a_day_of_northerly_wind_is_still_option_4(inspect):
    head = "TOA5,Mast\nTIMESTAMP,WS_Avg,WS_WVc(1),WS_WVc(2)\nTS,m/s,m/s,m/s\n,Avg,WVc,WVc"
    assert means(inspect(table(head, "5,20,9")), "direction") == approx({None: 20})


def test_a_sodar_has_a_field_for_each_level(inspect):
    text = SAMPLES["AQ500"].text.replace("3: Speed", "3,5: Speed").replace(",90,\n", ",90,7,\n")
    assert means(inspect(text), "speed") == approx({50: 5, 55: 7})
    with pytest.raises(InputError, match="levels change within this file"):
        inspect(text + text.replace("(LL m)=50", "(LL m)=40"))


def test_a_number_is_never_joined_across_nul_bytes(inspect):
    with pytest.raises(InputError, match="line 2: This line is broken by NUL bytes"):
        inspect(table("time,WS", "1\0\0\x002"))


@pytest.mark.parametrize("error", ["#DIV/0!", "#VALEUR!", "#NOM?"])
def test_an_error_of_a_spreadsheet_is_no_comment(inspect, error):
    with pytest.raises(InputError, match="line 4"):
        inspect(table("time,WS", "5") + f"{error},6\n")


def test_which_unknown_names_may_be_mean_speeds():
    names = ("Top (m/s)", "Ch401_Avg", "Ch401_Max", "Vertical (m/s)", "Battery")
    assert list(map(may_hold_mean_speed, names)) == [True, True, False, False, False]
