"""The example mast: the product recovers what its generator put in."""

import gzip
import runpy
from math import gamma

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import EXAMPLE, at_height, column, results_of

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@pytest.fixture(scope="module")
def truth():
    return runpy.run_path(str(EXAMPLE / "generate.py"))


@pytest.fixture(scope="module")
def results():
    return results_of(EXAMPLE)


def records_in(truth, period):
    return pd.Series(0, truth["TIME"])[truth[period]].size


def test_the_data_is_the_generator_s_own_and_small(truth, tmp_path):
    truth["write_files"](tmp_path)
    names = [path.relative_to(EXAMPLE) for path in EXAMPLE.rglob("*.gz")]
    assert len(names) == 5
    for name in names:
        stored, fresh = (folder / name for folder in (EXAMPLE, tmp_path))
        assert gzip.decompress(stored.read_bytes()) == gzip.decompress(fresh.read_bytes())
    assert sum(path.stat().st_size for path in EXAMPLE.rglob("*")) < 3_000_000


def test_the_climate_is_recovered(truth, results):
    means_ms, k, swing = (
        np.array(truth["MONTHLY_MEAN_MS"]),
        truth["SHAPE_K"],
        truth["DAILY_AMPLITUDE"],
    )
    cubes = (means_ms / gamma(1 + 1 / k)) ** 3 * gamma(1 + 3 / k) * (1 + 1.5 * swing**2)
    top, factor = at_height(results, 80), results["long_term"]["factor"]
    assert column(results["monthly"], "mean_ms") == approx(means_ms, rel=0.01)
    assert top["mean_ms"] / factor == approx(np.average(means_ms, weights=DAYS), rel=0.003)
    assert top["power_density_wm2"] / factor**3 == approx(
        0.5 * top["air_density_kg_m3"] * np.average(cubes, weights=DAYS), rel=0.01
    )
    assert results["shear"]["alpha"] == approx(truth["SHEAR_ALPHA"], abs=0.005)


def test_the_daily_cycle_and_the_trade_wind_are_recovered(truth, results):
    hourly = np.array(column(results["hourly"], "mean_ms"))
    assert hourly.argmax() == int(truth["DAILY_PEAK_HOUR"])
    assert np.ptp(hourly) / 2 / hourly.mean() == approx(truth["DAILY_AMPLITUDE"], abs=0.015)
    prevailing = max(results["rose"]["sectors"], key=lambda sector: sector["frequency_pct"])
    assert prevailing["centre_deg"] == truth["TRADE_WIND_DEG"]


def test_the_density_is_recovered(truth, results):
    at_sensors = 100 * truth["MEAN_PRESSURE_HPA"] / 287.05 / (truth["MEAN_TEMPERATURE_C"] + 273.15)
    assert results["air_density_kg_m3"] == approx(at_sensors * (1 - 0.96e-4 * 77), rel=0.002)


def test_every_fault_is_found_and_nothing_else(truth, results):
    found = {
        (one["column"], one["rule"]): one["records"]
        for one in results["data"]["removals"]
        if one["rule"] != "excluded"
    }
    assert found == {
        ("WS80", "spike"): len(truth["SPEED_SPIKES"]),
        ("WS60", "dead"): records_in(truth, "DEAD_ANEMOMETER"),
        ("WD78", "stuck"): records_in(truth, "STUCK_VANE"),
    }
    rows = truth["TIME"].size - records_in(truth, "LOGGER_DOWN")
    assert (results["data"]["rows"], results["data"]["repeated_rows"]) == (rows, 7 * 144)
    thermometer = next(sensor for sensor in results["sensors"] if sensor["column"] == "T3")
    lost = records_in(truth, "LOST_THERMOMETER") + records_in(truth, "MAST_LOWERED")
    assert thermometer["valid"] == rows - lost


def test_the_weather_persists(truth):
    assert truth["true_record"]()["WS80"].autocorr(6) > 0.85
