"""The search for a clock offset, on records made from one wind with a known shift."""

import numpy as np
import pytest

from windreport.methods.calendar import record_steps_s
from windreport.methods.long_term.mcp import Intervals, clock_offset_hours

HOURLY_MS = 8 + np.random.default_rng(1).normal(size=3000)


def logged(first_hour, last_hour, step_minutes=60, slow_hours=0):
    """The means of that wind, as stamped by a clock that is so many hours slow."""
    by_minute_ms = HOURLY_MS[first_hour:last_hour].repeat(60)
    means_ms = by_minute_ms.reshape(-1, step_minutes).mean(axis=1)
    start_hours = first_hour - slow_hours + np.arange(means_ms.size) * step_minutes / 60
    return Intervals(start_hours, np.full(means_ms.size, step_minutes / 60), means_ms)


def joined(*parts):
    columns = ((part.start_hours, part.hours, part.speed_ms) for part in parts)
    return Intervals(*map(np.concatenate, zip(*columns, strict=True)))


def with_breeze(part, breeze_ms):
    """Stronger in every odd hour of the clock."""
    odd = np.floor(part.start_hours) % 2
    return Intervals(part.start_hours, part.hours, part.speed_ms + breeze_ms * odd)


@pytest.mark.parametrize(("hours", "offset_hours"), [(99, None), (100, 3)])
def test_an_offset_needs_a_hundred_pairs(hours, offset_hours):
    reference = logged(0, 400, slow_hours=3)
    assert clock_offset_hours(logged(100, 100 + hours), reference) == offset_hours


@pytest.mark.parametrize("slow_hours", [-5, 0, 2.5])
def test_a_ten_minute_reference_is_compared_with_the_hour_around_each_record(slow_hours):
    reference = logged(0, 600, 10, slow_hours)
    assert clock_offset_hours(logged(50, 550, 10), reference) == slow_hours


def test_a_site_may_change_its_logging_step():
    site = joined(logged(50, 950), logged(950, 1000, 5))
    assert clock_offset_hours(site, logged(0, 1100, slow_hours=3)) == 3


def test_a_reference_may_change_its_logging_step():
    reference = joined(logged(0, 960, 60, 3), logged(960, 1560, 720, 3))
    assert clock_offset_hours(logged(0, 1560), reference) == 3


def test_the_daily_cycle_of_another_season_does_not_hide_the_offset():
    reference = joined(logged(0, 600, 60, 3), with_breeze(logged(600, 3000, 60, 3), 10))
    assert clock_offset_hours(logged(50, 550), reference) == 3


def test_a_record_on_the_hour_belongs_to_that_hour_of_the_daily_cycle():
    site = with_breeze(logged(50, 550, 30), 10)
    assert clock_offset_hours(site, logged(0, 600, slow_hours=3)) == 3


@pytest.mark.parametrize(("pause_s", "step_s"), [(3000, 3000), (3060, 600)])
def test_two_uneven_reports_are_a_rhythm_only_within_an_hour(pause_s, step_s):
    time_s = np.cumsum(np.resize([pause_s, 600.0], 60))
    assert record_steps_s(time_s)[1] == step_s
