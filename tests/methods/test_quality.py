"""The sensor checks, just inside and just outside each of their limits."""

import numpy as np
import pytest
from pytest import approx

from windreport.methods.quality import icing, pairs, screening
from windreport.methods.quality.spells import Spells, mostly

NAN = np.nan
HOURS = np.ones(400)
YES, NO = np.ones(400, bool), np.zeros(400, bool)
SPEEDS_MS = 5 + np.arange(400) * 0.618034 % 5  # never the same twice
DIRECTIONS_DEG = np.arange(400) * 137.508 % 360


def held(values, value, records):
    """The values with one spell put in, from record 100."""
    changed = values.copy()
    changed[100 : 100 + records] = value
    return changed


def flags(text):
    return np.array([mark == "x" for mark in text])


def marks(mask):
    return "".join("x" if flag else "." for flag in mask)


def assert_spell(mask, records):
    assert np.flatnonzero(mask).tolist() == list(range(100, 100 + records))


def test_spells_run_through_missing_records():
    spells = Spells(flags("xx.x.x.xx"), flags("xxxx.xxxx"))
    assert [spells.first.tolist(), spells.last.tolist()] == [[0, 3, 7], [1, 5, 8]]
    assert spells.share(flags("x..x.x...")) == approx([0.5, 1, 0])
    means = spells.mean(np.array([1, 3, 9, NAN, 9, 5, 9, NAN, NAN]))
    assert means == approx([2, 5, NAN], nan_ok=True)
    assert marks(spells.mask(flags(".x."))) == "...x.x..."
    assert marks(spells.extent(flags("xx."))) == "xx.xxx..."


def test_mostly_takes_a_strict_majority():
    assert marks(mostly(flags("x.xx.x...x"), YES[:10], 3)) == ".xxxx....."


@pytest.mark.parametrize(
    ("quantity", "lowest", "highest"),
    [
        ("speed", 0, 75),
        ("direction", 0, 360),
        ("temperature", -70, 60),
        ("pressure", 450, 1100),
        ("humidity", 0, 110),
    ],
)
def test_physical_limits(quantity, lowest, highest):
    values = np.array([lowest - 0.1, lowest, highest, highest + 0.1, NAN])
    assert marks(screening.impossible(values, quantity)) == "x..x."


def test_impossible_deviations():
    std_ms, speed_ms = np.array([[-0.1, 0, 0, 3, 3.1, 8, 8.1], [5, 1, 1.1, 1, 1, 8, 8]])
    assert marks(screening.impossible_deviation(std_ms, speed_ms)) == "x.x.x.x"


def test_the_least_wind_falls_with_the_root_of_height_and_never_rises():
    assert screening.least_wind_ms(np.array([8.0]), 80, 20) == approx([4])
    assert screening.least_wind_ms(np.array([8.0]), 20, 80) == approx([8])


@pytest.mark.parametrize(
    ("speed_ms", "step_hours", "records", "removed"),
    [(1.1, 0.5, 12, 12), (1, 0.5, 12, 0), (7, 1, 11, 0), (7, 1 / 6, 36, 36), (7, 1 / 6, 35, 0)],
)
def test_a_stuck_anemometer(speed_ms, step_hours, records, removed):
    speeds_ms = held(SPEEDS_MS, speed_ms, records)
    assert_spell(screening.stuck_anemometer(speeds_ms, step_hours * HOURS), removed)


@pytest.mark.parametrize(("records", "removed"), [(72, 72), (71, 0)])
def test_coarse_sensors_and_calms_may_hold_for_three_days(records, removed):
    speeds_ms = held(SPEEDS_MS.round(), 4, records)
    assert_spell(screening.stuck_anemometer(speeds_ms, HOURS), removed)
    assert_spell(screening.endless_calm(held(SPEEDS_MS, 1, records), HOURS), removed)
    directions_deg = held(DIRECTIONS_DEG.round(-1), 140, records)
    directions_deg[[99, 100 + records]] = 0
    assert_spell(screening.stuck_vane(directions_deg, HOURS, SPEEDS_MS), removed)


@pytest.mark.parametrize(("records", "removed"), [(168, 168), (167, 0)])
def test_a_flickering_calm_may_last_under_a_week(records, removed):
    speeds_ms = held(SPEEDS_MS, np.resize([0.3, 1], records), records)
    assert_spell(screening.endless_calm(speeds_ms, HOURS), removed)


@pytest.mark.parametrize(
    ("records", "windy", "min_hours", "removed"),
    [
        (4, 2, 4, 4),
        (5, 2, 4, 0),
        (3, 3, 4, 0),
        (3, 3, 1, 3),
        (2, 2, 1, 0),
        (30, 12, 2, 30),
        (30, 11, 2, 0),
    ],
)
def test_a_dead_anemometer(records, windy, min_hours, removed):
    speeds_ms = held(SPEEDS_MS, 1, records)
    dead = screening.dead_anemometer(speeds_ms, HOURS, held(NO, True, windy), min_hours)
    assert_spell(dead, removed)


@pytest.mark.parametrize(
    ("wind_ms", "swing_deg", "std_deg", "records", "removed"),
    [
        (3.1, 0, 5, 12, 12),
        (3, 0, 5, 12, 0),
        (8, 2, 0.3, 12, 12),
        (8, 2, 0.3, 11, 0),
        (8, 2.1, 0.3, 12, 0),
        (8, 2, 0.31, 12, 0),
    ],
)
def test_a_stuck_vane(wind_ms, swing_deg, std_deg, records, removed):
    directions_deg = held(DIRECTIONS_DEG, np.resize([10, 10 + swing_deg], records), records)
    deviations_deg = held(5 * HOURS, std_deg, records)
    stuck = screening.stuck_vane(directions_deg, HOURS, wind_ms * HOURS, deviations_deg)
    assert_spell(stuck, removed)


@pytest.mark.parametrize(("change", "removed"), [(0.1, 12), (2.9, 12), (3, 0), (0, 0)])
def test_an_air_sensor_is_stuck_only_if_it_can_show_fine_changes(change, removed):
    values = held(np.resize([0.0, change], 400), 50, 12)
    assert_spell(screening.stuck_air_sensor(values, HOURS, 12), removed)


@pytest.mark.parametrize(
    ("swing", "jump", "records", "step_s", "width", "removed"),
    [
        (0, 15.1, 1, 3600, 1, 1),
        (0, -15.1, 1, 3600, 1, 1),
        (0, 15, 1, 3600, 1, 0),
        (0, 16, 1, 3601, 1, 0),
        (0, 16, 2, 600, 1, 0),
        (0, 16, 2, 600, 2, 2),
        (3, 27.1, 1, 600, 1, 1),  # eight times the usual change, above neighbours at 3
        (3, 27, 1, 600, 1, 0),
    ],
)
def test_spikes(swing, jump, records, step_s, width, removed):
    values = 20 + held(np.resize([0.0, swing], 400), jump, records)
    assert_spell(screening.spikes(values, step_s * np.arange(400.0), 15, width=width), removed)


def test_icing_weather_lasts_from_damp_cold_until_a_thaw():
    temperature_c = np.array([0, 2, 0, 2.1, 0, 0, 5])
    humidity_pct = np.array([79, 80, 30, 90, 30, NAN, 90])
    assert marks(icing.icing_weather(temperature_c, humidity_pct, 2, 80)) == ".xx..x."
    assert icing.icing_weather(np.zeros(3), np.full(3, 20.0), 2, 80).all()  # a dead hygrometer
    assert not icing.icing_weather(np.zeros(3), np.full(3, 21.0), 2, 80).any()


@pytest.mark.parametrize(
    ("spell_ms", "above_ms", "below_ms", "icy", "removed"),
    [
        ([0.5] * 3, 2.1, NAN, 3, 3),
        ([0.5] * 3, 2, NAN, 3, 0),
        ([0.6] * 3, 9, NAN, 3, 0),
        ([0.5] * 2, 9, NAN, 2, 0),
        ([1] * 3, NAN, 2.1, 3, 3),
        ([1] * 3, NAN, 2, 3, 0),
        ([5.9, 5.9, 5.9, 8.4, 8.5], NAN, 10, 3, 4),
        ([5.9, 5.9, 5.9, 8.4], NAN, 10, 2, 0),
        ([6] * 3, NAN, 10, 3, 0),
    ],
)
def test_an_iced_anemometer(spell_ms, above_ms, below_ms, icy, removed):
    speeds_ms, weather = held(10 * HOURS, spell_ms, len(spell_ms)), held(NO, True, icy)
    iced = icing.iced_anemometer(speeds_ms, HOURS, above_ms * HOURS, below_ms * HOURS, weather, 1)
    assert_spell(iced, removed)


@pytest.mark.parametrize(("icy", "removed"), [(66, 12), (67, 0)])
def test_a_frozen_cup_must_stop_five_times_as_often_in_icing_weather(icy, removed):
    """With one stop in each kind of weather, that takes five mild records for each icy one."""
    speeds_ms = held(SPEEDS_MS, 1, 12)
    speeds_ms[300:312] = 0
    assert_spell(icing.frozen_anemometer(speeds_ms, HOURS, held(NO, True, icy), 6), removed)


@pytest.mark.parametrize(
    ("records", "wind_ms", "std_deg", "removed"),
    [(6, 2.1, None, 6), (5, 9, None, 0), (6, 2, None, 0), (3, 9, 0.1, 3)],
)
def test_an_iced_vane(records, wind_ms, std_deg, removed):
    deviations_deg = std_deg and held(5 * HOURS, std_deg, records)
    directions_deg = held(DIRECTIONS_DEG, 10, records)
    iced = icing.iced_vane(directions_deg, HOURS, wind_ms * HOURS, deviations_deg, YES, 1)
    assert_spell(iced, removed)


def test_the_ratio_of_a_pair_is_a_median_of_five_or_more_in_wind():
    one_ms = np.array([4.1, 5, 6, 7, 40, 4, 5, 5, 5, 5, 4, 5])
    directions_deg = np.array([20.0] * 6 + [90] * 5 + [NAN])
    ratios = pairs.ratio_by_sector(one_ms, np.full(12, 0.5), directions_deg)
    assert ratios == approx([NAN, NAN, 12] + [NAN] * 33, nan_ok=True)


@pytest.mark.parametrize(("ratio", "shaded_deg"), [(0.955, {80, 90, 100}), (1.035, set())])
def test_a_seen_shadow_takes_the_sectors_beside_it(ratio, shaded_deg):
    directions_deg = np.arange(400.0) * 10 % 360
    one_ms = np.where(directions_deg == 90, ratio, 1) * 1.2 * SPEEDS_MS
    shaded = pairs.in_seen_shadow(one_ms, SPEEDS_MS, directions_deg)
    assert set(directions_deg[shaded]) == shaded_deg


@pytest.mark.parametrize(
    ("records", "min_hours", "removed"), [(6, 1, 6), (5, 1, 0), (20, 10, 20), (19, 10, 0)]
)
def test_a_difference_must_last(records, min_hours, removed):
    spells, lasting = pairs.lasting_differences(held(NO, True, records), YES, HOURS / 2, min_hours)
    assert_spell(spells.mask(lasting), removed)


def test_a_usual_level_takes_a_hundred_records():
    measure = np.resize([1.0, 5], 400)
    assert pairs.usual_level(measure, held(NO, True, 100)) == approx((3, 2))
    assert pairs.usual_level(measure, held(NO, True, 99)) is None


def test_a_sensor_strays_by_twice_its_twin_and_more_than_the_weather():
    own, twins, days = np.array(
        [(6.1, 3, 1), (6, 3, 1), (-2.1, 0, 0.1), (2.5, 0.5, 1), (1.1, 0, 4), (1, 0, 9)]
    ).T
    assert marks(pairs.has_drifted(own, twins, 2, days)) == "x.x.x."


def test_a_spike_after_a_gap_stays():
    time_s = 600.0 * np.arange(400) + 7200 * (np.arange(400) >= 100)
    assert_spell(screening.spikes(held(5 * HOURS, 30, 1), time_s, 15), 0)


@pytest.mark.parametrize(("levels", "coarse"), [(40, True), (41, False)])
def test_forty_different_directions_are_coarse(levels, coarse):
    assert screening.coarse_directions(DIRECTIONS_DEG[:levels]) == coarse


@pytest.mark.parametrize(("icy", "removed"), [(7, 12), (6, 0)])
def test_over_half_of_a_spell_must_be_in_icing_weather(icy, removed):
    speeds_ms, weather = held(SPEEDS_MS, 0, 12), held(NO, True, icy)
    speeds_ms[112] = 0.4  # slow, but not the same reading
    assert_spell(icing.frozen_anemometer(speeds_ms, HOURS, weather, 6), removed)
    directions_deg = held(DIRECTIONS_DEG, 10, 12)
    assert_spell(icing.iced_vane(directions_deg, HOURS, SPEEDS_MS, None, weather, 1), removed)


def test_a_shadow_is_seen_though_some_sectors_are_empty():
    directions_deg = np.arange(400.0) * 10 % 180
    one_ms = np.where(directions_deg == 90, 0.9, 1) * SPEEDS_MS
    shaded = pairs.in_seen_shadow(one_ms, SPEEDS_MS, directions_deg)
    assert set(directions_deg[shaded]) == {80, 90, 100}


def test_a_difference_runs_through_a_lull_of_under_half_its_least_length():
    differs = held(NO, [True] * 30 + [False] * 8 + [True] * 30, 68)
    spells, lasting = pairs.lasting_differences(differs, np.arange(400) > 0, HOURS / 2, 10)
    assert_spell(spells.mask(lasting), 68)
