"""Every column is accounted for, and a guessed role must survive the values."""

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx
from samples import SAMPLES
from support import SPEED, VANE, codes, column, record, weibull_speeds

from windreport.inputs.channels.channel_list import channel_lines
from windreport.inputs.scaffold.loose_files import Hints, open_loose, read_loose_series
from windreport.inputs.time.timestamps import parse_stamps

ROWS = 1080
WIND = {"WS80 (m/s)": weibull_speeds(ROWS)}
LISTED = [{**SPEED, "column": "WS80 (m/s)"}, VANE]
# Tens of degrees, with three times as many from the west as from any other.
BEARINGS_DEG = np.resize([*range(10, 361, 10), 270, 270], ROWS)
MEASURED_AIR = {"air_density_kg_m3": None}


def uses(results):
    return {use["column"]: (use["used"], use["reason"]) for use in results["data"]["columns"]}


def rose(results):
    return column(results["rose"]["sectors"], "frequency_pct")


def test_every_column_is_listed_once_with_its_use(assess):
    data = record(station="A", WS80=[5, 6], WS80_sd=1, WS80_min=2, u10=3, v10=4, battery=12)
    results = assess(data, (), files={"data2.csv": data.shift(2, "h").assign(extra=1)})
    assert {name: used for name, (used, _reason) in uses(results).items()} == {
        **dict.fromkeys(("time", "station", "WS80", "WS80_sd", "u10", "v10"), True),
        **dict.fromkeys(("WS80_min", "battery", "extra"), False),
    }
    assert len(results["data"]["columns"]) == 9
    assert uses(results)["WS80_sd"][1] == "Standard deviation of WS80"


@pytest.mark.parametrize(
    ("other", "warned"),
    [("WS100", True), ("Azimuth", True), ("WS40", False), ("WD78", True), ("wave_dir", False)],
)
def test_a_column_that_channels_omit_is_warned_of_if_it_may_be_a_slip(assess, other, warned):
    data = record(ws=[5, 6], **{other: [7, 8]})
    results = assess(data)
    assert not uses(results)[other][0]
    assert ("columns-unused" in codes(results)) == warned
    assert "columns-unused" not in codes(assess(data, series={"ignore_columns": [other]}))


@pytest.mark.parametrize("channels", [(), LISTED], ids=["recognised", "listed"])
@pytest.mark.parametrize(
    "logged",
    [
        np.radians(BEARINGS_DEG - 1),
        np.radians((BEARINGS_DEG + 179) % 360 - 180),
        (BEARINGS_DEG + 180) % 360 - 180,
        BEARINGS_DEG // 10,
    ],
    ids=["radians", "signed radians", "signed", "tens"],
)
def test_a_direction_on_another_scale_gives_the_same_rose(assess, channels, logged):
    results = assess(record(**WIND, wd=logged), channels)
    truth = assess(record(**WIND, wd=BEARINGS_DEG), channels)
    assert rose(results) == approx(rose(truth))
    assert set(codes(results)) - set(codes(truth)) == {"direction-converted"}


def test_an_ignored_anemometer_takes_its_deviation_with_it(assess):
    data = record(Spd80mN=[5, 6], Spd80mNStd=1, Spd80mS=[7, 8])
    [sensor] = assess(data, (), series={"ignore_columns": ["Spd80mN"]})["sensors"]
    assert (sensor["column"], sensor["mean_record_std"]) == ("Spd80mS", None)


def test_99_among_tens_of_degrees_is_no_direction(assess):
    logged = np.where(np.arange(ROWS) < 80, 99, BEARINGS_DEG // 10)
    assert assess(record(**WIND, wd=logged), ())["sensors"][1]["valid"] == ROWS - 80


def test_one_days_north_easter_is_not_taken_for_tens(assess):
    day = record("2022-01-01", "10min", **{"WS80 (m/s)": 5}, wd=np.resize(np.arange(1, 37), 144))
    results = assess(record(**WIND, wd=BEARINGS_DEG), (), files={"data2.csv": day})
    assert "direction-converted" not in codes(results)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("wd", np.resize(np.arange(1, 17), ROWS)),
        ("wd", np.linspace(0, 60, ROWS)),
        ("P", np.resize(np.linspace(460, 1090, 50) + 100, ROWS).clip(0, 1090)),
        ("RH", np.resize([0] * 20 + [1, 2, 3, 5, 8, 13], ROWS)),
        ("T", np.linspace(1, 45, ROWS)),
    ],
    ids=["compass points", "soil", "power", "rain", "elapsed time"],
)
def test_a_column_whose_values_belie_its_name_is_left_out(assess, name, values):
    results = assess(record(**WIND, **{name: values}), ())
    assert column(results["sensors"], "quantity") == ["speed"]
    assert "column-unusable" in codes(results)
    assert not uses(results)[name][0]


@pytest.mark.parametrize(("unit", "used"), [("mm", False), ("degrees", True)])
def test_a_legends_unit_must_suit_the_role(assess, unit, used):
    text = f"dd: as logged ({unit})\n\n" + record(WS80=[5, 6], dd=[120, 200]).to_csv()
    assert uses(assess(text, ()))["dd"][0] == used


@pytest.mark.parametrize(("pressure_hpa", "used"), [(1013, False), (701, True)])
def test_pressure_at_sea_level_is_not_used_at_a_high_site(assess, pressure_hpa, used):
    data = record(WS80=[5, 6], P2m_hPa=pressure_hpa)
    results = assess(data, (), analysis=MEASURED_AIR, location={"elevation_m": 3000})
    # The standard atmosphere has 0.902 kg/m³ at 3,080 m.
    assert results["heights"][-1]["air_density_kg_m3"] == approx(0.902, abs=0.003)
    assert (uses(results)["P2m_hPa"][0], "pressure-mismatch" in codes(results)) == (used, not used)


def test_an_isd_calm_is_a_speed_of_zero(assess):
    winds = ("150,1,N,0060,1", "999,9,C,9999,9", "999,9,9,9999,9", "150,1,N,0030,1")
    rows = "".join(f'2021-01-01T0{hour}:00:00,"{wind}"\n' for hour, wind in enumerate(winds))
    [speed] = assess(f"DATE,WND\n{rows}", (), series={"height_m": 10})["measured"]
    assert (speed["valid"], speed["mean_ms"]) == (3, 3)


def test_fixed_width_isd_gives_its_station_pressure_and_gust(assess):
    text = "".join(
        f"00006013509999920210101{hour}004+34051-006752FM-15+0084GMME V0202701N00501"
        "2200019N0099991N9+01501+00501102001ADDMA1102001097301OC101201REMMA1999999088881\n"
        for hour in ("00", "01")
    )
    sensors = {s["quantity"]: s for s in assess(text, (), series={"height_m": 10})["sensors"]}
    assert (sensors["pressure"]["mean"], sensors["speed"]["max_gust_ms"]) == (973, 12)


def test_a_zx_lidars_heights_count_from_its_window(assess):
    text = (
        "Unit: 1,ZephIR window height above ground: 1.5m\n"
        "Time and Date,Timestamp (s),Horizontal Wind Speed (m/s) at 79m\n"
        "13/01/2021 00:00:00,1,7\n13/01/2021 00:10:00,601,8\n"
    )
    assert column(assess(text, ())["measured"], "height_m") == [80.5]


@pytest.mark.parametrize("pattern", [None, "%d/%m/%y"])
@pytest.mark.parametrize(("first", "last"), [(1966, 1975), (1945, 2005), (1995, 2031)])
def test_years_of_two_digits_stay_together(pattern, first, last):
    days = pd.date_range(f"{first}-01-01", f"{last}-12-31", freq="17D")
    assert list(parse_stamps(list(days.strftime("%d/%m/%y")), pattern).clock) == list(days)


@pytest.mark.parametrize("missing", [["888"], []], ids=["declared", "not declared"])
def test_a_code_among_decimals_does_not_make_them_thousands(assess, missing):
    data = record(ws=["7.845", "888", "n/a", "6.155"])
    results = assess(data, series={"missing_values": missing})
    assert results["measured"][0]["mean_ms"] == approx(7)


MAST = record(
    **{'Spd: "80m", #N {kt}': [5, 9], "Spd80mS": [6, 8], "Spd80mSStd": 1, "Spd80mSMax": 12},
    Dir78m=[0, 90],
    Dir78mStd=[0, 5],
    T2m=288,
    T70m=287,
    P2m=99.5,
    RH=0.5,
    u10=3,
    v10=4,
    Spd80mS_valid=[1, 0],
).to_csv()
TEXTS = {
    "mast": MAST,
    "faulty deviation": record(WS80=[5, 9], WS80_sd=["1", "ERR"]).to_csv(),
    **{name: sample.text for name, sample in SAMPLES.items()},
}


@pytest.mark.parametrize("name", TEXTS)
def test_the_channels_that_new_lists_change_no_result(assess, tmp_path, name):
    path = tmp_path / "file"
    path.write_text(TEXTS[name], encoding="utf-8")
    loose = read_loose_series([open_loose(path)], Hints(height_m=10), None, needs_heights=True)
    block = yaml.load("\n".join(channel_lines(loose.reading)), yaml.BaseLoader)
    assert (block is None) == (name == "faulty deviation")

    def outcome(channels):
        results = assess(TEXTS[name], channels, series={"height_m": 10}, analysis=MEASURED_AIR)
        del results["data"]["files"]
        results["data"]["columns"] = column(results["data"]["columns"], "used")
        return results

    assert outcome(block["channels"] if block else ()) == outcome(())
