"""Inputs that are valid, but would give a wrong figure that looks right."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import LOWER, RAMP, SPEED, VANE, codes, record, windy_year

MEASURED_AIR = {"air_density_kg_m3": None}
THERMOMETER = {"column": "t", "quantity": "temperature"}
BAROMETER = {"column": "p", "quantity": "pressure"}
SHORT = windy_year(rows=400)


def curve_with(changes):
    powers = {speed: min(100 * (speed - 3), 1000) for speed in range(3, 26)} | changes
    rows = "".join(f"{speed},{power}\n" for speed, power in powers.items())
    return {"files": {"curve.csv": f"speed_ms,power_kw\n{rows}"}}


def renamed(name, **channel):
    return {
        "data": SHORT.rename(columns={"ws": name}),
        "channels": [{**SPEED, "column": name, **channel}],
    }


def with_twin(ratio):
    return {"data": SHORT.assign(b=SHORT.ws * ratio), "channels": [SPEED, {**SPEED, "column": "b"}]}


def with_air(sensor, values, **settings):
    data = SHORT.assign(**{sensor["column"]: values})
    return {"data": data, "channels": [SPEED, sensor], "analysis": MEASURED_AIR, **settings}


def in_tens(sectors):
    data = SHORT.assign(wd=np.arange(400) % 36 * 10)
    return {"data": data, "channels": [SPEED, VANE], "analysis": {"sectors": sectors}}


def in_whole_degree_points(sectors):
    return in_tens(sectors) | {"data": SHORT.assign(wd=(np.arange(400) % 16 * 22.5).round())}


NO_ELEVATION = {"location": {"elevation_m": None}}
SLIPS = [
    ("unit-conflict", renamed("ws (knots)", unit="m/s"), renamed("ws (knots)", unit="kt")),
    ("not-a-mean-speed", renamed("Spd80mNMax"), renamed("Maximilian_WSD")),
    ("anemometers-disagree", with_twin(1.1), with_twin(1.02)),
    (
        "pressure-mismatch",
        with_air(BAROMETER, 755, **NO_ELEVATION),
        with_air(BAROMETER, 1005, **NO_ELEVATION),
    ),
    ("implausible-temperature", with_air(THERMOMETER, 50), with_air(THERMOMETER, 25)),
    ("density-gaps", with_air(THERMOMETER, [9] * 50 + [np.nan] * 350), with_air(THERMOMETER, 9)),
    ("coarse-directions", in_tens(16), in_tens(12)),
    ("coarse-directions", in_whole_degree_points(12), in_whole_degree_points(16)),
    ("tiny-loss", {"losses_pct": {"availability": 0.03}}, {"losses_pct": {"availability": 0}}),
    (
        "rated-below-curve",
        {"turbines": [{**RAMP, "rated_kw": 850}]},
        {"turbines": [{**RAMP, "rated_kw": 980}]},
    ),
    ("doubtful-curve", curve_with({20: 1250}), curve_with({})),
    ("doubtful-curve", curve_with({25: 10_000}), curve_with({25: 900})),
    ("doubtful-curve", curve_with({6: 600}), curve_with({6: 330})),
    ("doubtful-curve", {"files": {"curve.csv": "speed_ms,power_kw\n3,0\n13,2\n25,2"}}, {}),
]


@pytest.mark.parametrize(("code", "slip", "sound"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_the_slip_is_warned_of_and_its_sound_twin_is_not(assess, code, slip, sound):
    assert code in codes(assess(**{"data": SHORT, **slip}))
    assert code not in codes(assess(**{"data": SHORT, **sound}))


def test_a_unit_that_cannot_be_converted_is_refused(refusal):
    assert "is labelled ft/s" in refusal(**renamed("ws (ft/s)"))


@pytest.mark.parametrize("channels", [[SPEED, LOWER], [SPEED]], ids=["with a witness", "alone"])
def test_a_dead_anemometer_that_flickers_is_removed(assess, channels):
    data = record(ws=9 + 4 * np.sin(np.arange(1000) / 9)).assign(ws40=lambda d: 0.9 * d.ws)
    data.iloc[700:, 0] = [0.20, 0.21, 0.22] * 100
    top = assess(data, channels, quality={"automatic": True})["measured"][0]
    assert (top["valid"], top["mean_ms"]) == (700, approx(data.ws[:700].mean()))


@pytest.mark.parametrize(("values", "valid"), [([14, 16] * 100 + [-40] * 200, 200), (15, 400)])
def test_a_stuck_thermometer_goes_but_a_constant_one_stays(assess, values, valid):
    sensor = assess(**with_air(THERMOMETER, values, quality={"automatic": True}))["sensors"][1]
    assert (sensor["valid"], sensor["mean"]) == (valid, 15)


def test_another_sensor_s_finer_file_does_not_thin_the_coverage(assess):
    files = {"data-vane.csv": record(step="10min", wd=[90.0] * (6 * 8760))}
    results = assess(windy_year()[["ws"]], [SPEED, VANE], files=files)
    assert (results["data"]["step_s"], results["data"]["coverage_pct"]) == (3600, approx(100))
    assert results["verdict"]["evidence_grade"] == "B"


def test_a_vane_whose_stamps_never_match_is_joined(assess):
    files = {"data-vane.csv": SHORT[["wd"]].shift(freq=pd.Timedelta(seconds=5))}
    results = assess(SHORT[["ws"]], [SPEED, VANE], files=files)
    assert results["data"]["coverage_pct"] > 99
    assert results["rose"]["direction_coverage_pct"] > 99


def test_hours_that_run_from_1_to_24(assess):
    timestamp = {"column": ["day", "hour"], "format": "%Y%m%d %H"}
    results = assess("day,hour,ws\n20210124,23,5\n20210124,24,6\n", series={"timestamp": timestamp})
    assert results["data"]["end"] == "2021-01-25T00:00:00"
