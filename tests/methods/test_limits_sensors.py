"""The checks on vanes, cups and air sensors, on each side of their limits."""

import numpy as np
import pytest

from windreport.methods.arrays import first_valid
from windreport.methods.quality.pairs import in_seen_shadow
from windreport.methods.quality.screening import (
    SPIKE_JUMPS,
    coarse_directions,
    motionless_vane,
    spikes,
)
from windreport.methods.resource.direction import logging_step_deg

EIGHT_POINTS_DEG = np.arange(0.0, 360, 45)


def spike_indices(values, jump):
    return np.flatnonzero(spikes(values, 600.0 * np.arange(values.size), jump)).tolist()


def test_each_gap_is_filled_by_the_first_series_that_can():
    nan = np.nan
    series = np.array([[1, nan, nan, nan], [2, 2, nan, nan], [3, 3, 3, nan]])
    np.testing.assert_array_equal(first_valid(list(series)), [1, 2, 3, nan])


@pytest.mark.parametrize(("fourth_deg", "step_deg"), [(135, 45), (360, 0)])
def test_a_step_needs_four_directions_and_north_counts_once(fourth_deg, step_deg):
    assert logging_step_deg(np.repeat([0.0, 45, 90, fourth_deg], 10)) == step_deg


@pytest.mark.parametrize(("times", "step_deg"), [(1, 0), (2, 45)])
def test_a_step_needs_directions_that_come_twice(times, step_deg):
    assert logging_step_deg(EIGHT_POINTS_DEG.repeat(times)) == step_deg


def test_hundredths_of_a_degree_do_not_hide_a_step():
    direction_deg = np.add.outer(EIGHT_POINTS_DEG, [0, 0.01, 0.02]).repeat(10)
    assert logging_step_deg(direction_deg) == 45


@pytest.mark.parametrize(("times", "step_deg"), [(74, 0), (76, 45)])
def test_eight_points_are_a_step_once_they_hold_five_eighths_of_the_record(times, step_deg):
    # The 360 whole degrees cancel out, and 8 × 75 / (8 × 75 + 360) = 1/2 + 1/8.
    assert logging_step_deg(np.r_[EIGHT_POINTS_DEG.repeat(times), 0:360]) == step_deg


@pytest.mark.parametrize(("levels", "coarse"), [(40, True), (41, False)])
@pytest.mark.parametrize("error_code", [-999, 999])
def test_an_error_code_is_not_one_of_a_vanes_directions(levels, coarse, error_code):
    assert coarse_directions(np.r_[0.0:levels, error_code]) is coarse


@pytest.mark.parametrize(("quiet_turns", "motionless"), [(5, True), (6, False)])
def test_a_deviation_that_is_nil_in_over_half_of_the_turns_proves_nothing(quiet_turns, motionless):
    direction_deg = np.r_[np.full(5, 100), 100 + 2.5 * np.arange(1, 11)]
    std_deg = np.where(np.arange(15) < 5 + quiet_turns, 0.0, 5.0)
    assert motionless_vane(direction_deg, std_deg).tolist() == [motionless] * 5 + [False] * 10


@pytest.mark.parametrize(
    ("quantity", "jump"), [("speed", 15), ("temperature", 15), ("pressure", 25)]
)
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("beyond", "indices"), [(0, []), (0.5, [20])])
def test_a_spike_passes_the_jump_on_both_sides(quantity, jump, sign, beyond, indices):
    values = np.full(40, 30.0)
    values[20] += sign * (jump + 1)
    values[21] += sign * (1 - beyond)
    assert spike_indices(values, SPIKE_JUMPS[quantity]) == indices


def test_a_spike_is_measured_against_the_records_next_to_it():
    speed_ms = np.full(40, 5.0)
    speed_ms[18:23] = 19, 5, 25, 5, 19
    assert spike_indices(speed_ms, 15) == [20]


@pytest.mark.parametrize(("peak", "indices"), [(23, []), (23.5, [20])])
def test_where_every_change_passes_the_jump_a_spike_is_eight_times_the_usual(peak, indices):
    values = np.resize([5.0, 7.0], 40)
    values[20] = peak  # 7 + 8 × 2 = 23
    assert spike_indices(values, 1) == indices


def test_sectors_where_a_cup_reads_nothing_do_not_set_the_usual_ratio():
    direction_deg = np.arange(0.0, 360, 10).repeat(5)
    stopped_ms = np.where((direction_deg >= 50) & (direction_deg <= 250), 0.0, 8.0)
    shaded = in_seen_shadow(stopped_ms, np.full(180, 8.0), direction_deg)
    assert np.unique(direction_deg[shaded]).tolist() == list(range(40, 261, 10))
