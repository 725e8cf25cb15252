"""Sensors that change their column, height, unit, boom or calibration during a campaign."""

import json
from itertools import permutations

import numpy as np
import pytest
import yaml
from support import SPEED, change, record, write_site

import windreport

HIGH = 6 + np.arange(96) / 20
LOW = 0.8 * HIGH
LATE = np.arange(96) >= 48
DAY_1, DAY_3 = "2021-01-01T00:00:00", "2021-01-03T00:00:00"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "sites/mast"


def load(folder, data, channels=(), *, files=None, quality=None, **series):
    write_site(folder, data, channels, files=files, series=series, quality=quality or {})
    return windreport.load_site(folder)


def by_name(site):
    return {channel.column: channel for channel in site.series.channels}


def warned(site):
    return [warning.code for warning in site.warnings]


def same(expected):
    return pytest.approx(expected, nan_ok=True)


def downloads():
    """Two cups, renamed twice, and put in another order."""
    data = record(north=HIGH, south=LOW, sd=HIGH / 10)
    return {
        "a.csv": data[:32].set_axis(["Spd80mN", "Spd80mS", "Spd80mNStd"], axis=1).to_csv(),
        "b.csv": data[32:64][["south", "north"]].set_axis(["WS80S", "WS80N"], axis=1).to_csv(),
        "c.csv": data[64:]
        .set_axis(["Speed 80m N", "Speed 80m S", "Speed 80m N SD"], axis=1)
        .to_csv(),
    }


@pytest.mark.parametrize("order", list(permutations(downloads())))
def test_the_suggested_channels_join_renamed_columns_in_any_order_of_files(folder, order):
    load(folder, record(WS80=HIGH), files=downloads(), unit="m/s")
    change(folder, "wind.series.files", list(order))
    [warning] = windreport.load_site(folder).warnings
    assert warning.code == "column-renamed"
    change(folder, "wind.series.channels", yaml.safe_load(warning.cure.partition(" to: ")[2]))
    site = windreport.load_site(folder)
    north, south = by_name(site)["Spd80mN"], by_name(site)["Spd80mS"]
    assert (north.values, south.values) == (same(HIGH), same(LOW))
    assert north.std[[0, 40, 95]] == same([0.6, np.nan, 1.075])
    assert not site.warnings
    assert all(use.used for use in site.series.columns)


def test_two_names_in_one_file_are_one_sensor_to_an_exclusion_too(folder):
    data = record(old=np.where(LATE, np.nan, HIGH), new=np.where(LATE, HIGH, np.nan))
    site = load(
        folder,
        data,
        [{**SPEED, "column": ["old", "new"]}],
        files={"out.csv": "Sensor,Start,Stop\nnew,2021-01-04,\n"},
        quality={"exclusions": "out.csv"},
    )
    assert by_name(site)["old"].values == same(HIGH)
    assert (site.exclusions[0].columns, site.exclusions[0].records.sum()) == ({"old"}, 24)
    assert not site.warnings


def test_twins_listed_as_one_sensor_are_warned_of(folder):
    site = load(folder, record(a=HIGH, b=LOW), [{**SPEED, "column": ["a", "b"]}])
    assert by_name(site)["a"].values == same(HIGH)
    assert warned(site) == ["column-names-overlap"]


def at_height(height_m, values):
    return record(Speed=values).to_csv().replace("\n", f"\n,m/s\n,{height_m} m\n", 1)


@pytest.mark.parametrize("channels", [(), [{"column": "Speed", "quantity": "speed"}]])
@pytest.mark.parametrize("order", [(40, 80), (80, 40)])
def test_one_name_at_two_heights_is_two_sensors(folder, order, channels):
    first, second = (at_height(height_m, HIGH if height_m == 80 else LOW) for height_m in order)
    site = load(folder, first, channels, files={"data2.csv": second})
    high, low = site.series.of("speed")
    assert (high.column, high.height_m, high.values) == ("Speed (80 m)", 80, same(HIGH))
    assert (low.column, low.height_m, low.values) == ("Speed (40 m)", 40, same(LOW))
    assert warned(site) == ["column-at-several-heights"]


def logged(column, start=DAY_1, end=None, unit="m/s", **more):
    names = [(column, "avg"), (f"{column}sd", "sd")]
    return {
        "date_from": start,
        "date_to": end,
        "measurement_units_id": unit,
        "column_name": [{"column_name": name, "statistic_type_id": kind} for name, kind in names],
        **more,
    }


def point(height_m, *configs, measures="wind_speed", **more):
    return {
        "name": f"P{height_m}",
        "measurement_type_id": measures,
        "height_m": height_m,
        "logger_measurement_config": configs,
        **more,
    }


def described(folder, data, *points, channels=(), location=None, files=None, **series):
    text = json.dumps({"measurement_location": [{"measurement_point": points, **(location or {})}]})
    files = {"meta.json": text, **(files or {})}
    return load(folder, data, channels, files=files, metadata="meta.json", **series)


SWAPPED = record(
    A=np.where(LATE, LOW, HIGH),
    B=np.where(LATE, HIGH, LOW),
    Asd=np.where(LATE, 1, 2),
    Bsd=np.where(LATE, 2, 1),
)
SWAP = (
    point(80, logged("A", end=DAY_3), logged("B", DAY_3)),
    point(40, logged("B", end="2021-01-02T23:59:00"), logged("A", DAY_3)),
)


@pytest.mark.parametrize("listed", [False, True])
def test_swapped_channels_follow_their_dates(folder, listed):
    channels = [{"column": c, "quantity": "speed", "std": f"{c}sd"} for c in "AB" if listed]
    site = described(folder, SWAPPED, *SWAP, channels=channels)
    high, low = site.series.of("speed")
    assert (high.column, high.height_m, high.values) == ("P80", 80, same(HIGH))
    assert (low.column, low.height_m, low.values) == ("P40", 40, same(LOW))
    assert (set(high.std), set(low.std), warned(site)) == ({2}, {1}, [])


def test_a_stamp_at_the_end_of_its_record_belongs_to_the_earlier_configuration(folder):
    site = described(folder, SWAPPED.shift(freq="h"), *SWAP, timestamp={"marks": "end"})
    assert by_name(site)["P80"].values == same(HIGH)


def test_correcting_a_column_follows_it_between_points(folder):
    files = {"fix.csv": "Sensor,Start,Stop,Scale\nA,,,1.1\n"}
    site = described(folder, SWAPPED, *SWAP, files=files, quality={"corrections": "fix.csv"})
    assert by_name(site)["P80"].values == same(np.where(LATE, 1, 1.1) * HIGH)
    assert by_name(site)["P40"].values == same(np.where(LATE, 1.1, 1) * LOW)


def test_a_unit_and_even_a_quantity_hold_between_their_dates(folder):
    data = record(A=np.where(LATE, HIGH, 3.6 * HIGH), B=np.where(LATE, 30 * HIGH, LOW))
    site = described(
        folder,
        data,
        point(80, logged("A", end=DAY_3, unit="km/h"), logged("A", DAY_3)),
        point(40, logged("B", end=DAY_3)),
        point(38, logged("B", DAY_3, unit="deg"), measures="wind_direction"),
    )
    channels = by_name(site)
    assert (channels["A"].values, set(channels["A"].logged_units)) == (same(HIGH), {"km/h", "m/s"})
    assert channels["P40"].values == same(np.where(LATE, np.nan, LOW))
    assert channels["P38"].values == same(np.where(LATE, 30 * HIGH, np.nan))


@pytest.mark.parametrize(("start", "valid"), [(DAY_3, 48), ("2030-01-01", 96), ("3 Jan", 96)])
def test_values_outside_the_dates_are_left_out_unless_none_would_remain(folder, start, valid):
    site = described(folder, record(A=HIGH), point(80, logged("A", start)))
    assert np.isfinite(by_name(site)["A"].values).sum() == valid
    assert warned(site) == ["metadata-dates"]


def test_two_points_that_claim_a_column_are_warned_of(folder):
    site = described(folder, record(A=HIGH), point(80, logged("A", DAY_3)), point(40, logged("A")))
    assert by_name(site)["P80"].values == same(np.where(LATE, HIGH, np.nan))
    assert warned(site) == ["metadata-overlap"]


def test_the_shadow_follows_a_moved_boom(folder):
    booms = [
        {"boom_orientation_deg": 90, "date_from": DAY_1, "date_to": DAY_3},
        {"boom_orientation_deg": 180, "date_from": DAY_3},
    ]
    site = described(folder, record(A=HIGH), point(80, logged("A"), mounting_arrangement=booms))
    cup = by_name(site)["A"]
    assert list(cup.shadowed(np.full(96, 270.0))) == list(~LATE)
    assert list(cup.shadowed(np.full(96, 5.0))) == list(LATE)


def test_each_cup_takes_the_certificate_from_before_it_went_up(folder):
    certificates = [
        {"slope": 0.047, "offset": 0.3, "date_of_calibration": "2022-02-01"},
        {"slope": 0.046, "offset": 0.2, "date_of_calibration": "2020-12-01"},
    ]
    cups = [
        {"date_from": DAY_1, "date_to": DAY_3, "calibration": [{"slope": 0.05, "offset": 0.25}]},
        {"date_from": DAY_3, "calibration": certificates},
    ]
    cup = point(80, logged("A", slope=0.05, offset=0.25), sensor=cups)
    site = described(folder, record(A=HIGH, Asd=1), cup)
    frequency_hz = (HIGH - 0.25) / 0.05
    assert by_name(site)["A"].values == same(np.where(LATE, 0.046 * frequency_hz + 0.2, HIGH))
    assert by_name(site)["A"].std == same(np.where(LATE, 0.92, 1))
    [correction] = site.series.corrections
    assert (correction.start.isoformat(), correction.end, correction.records) == (DAY_3, None, 48)


def test_doubtful_calibrations_are_warned_of_and_not_applied(folder):
    cup = point(80, logged("A", slope=1, offset=0), sensor=[{"calibration": [{"slope": 0.046}]}])
    vane = point(
        78,
        logged("B", unit="deg", offset=10),
        measures="wind_direction",
        mounting_arrangement=[{"vane_dead_band_orientation_deg": 350}],
    )
    site = described(folder, record(A=HIGH, B=30 * HIGH), cup, vane)
    assert [channel.values for channel in site.series.channels] == [same(HIGH), same(30 * HIGH)]
    assert warned(site) == ["calibration-unapplied", "vane-offset-differs"]
    assert site.warnings[1].cure.endswith("B,2021-01-01 00:00,,,-20,,Dead band")


def test_a_logger_put_on_another_clock_keeps_the_record_continuous(folder):
    data = record(A=HIGH)
    true_time = data.index
    data.index = true_time + LATE * np.timedelta64(2, "h")
    loggers = [
        {"offset_from_utc_hrs": 0, "date_from": DAY_1, "date_to": DAY_3},
        {"offset_from_utc_hrs": 2, "date_from": DAY_3},
    ]
    site = described(folder, data, point(80, logged("A")), location={"logger_main_config": loggers})
    assert list(site.series.time) == list(true_time.tz_localize("UTC"))
