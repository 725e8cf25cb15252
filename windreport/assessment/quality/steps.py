"""Finds the periods in which an anemometer, a vane or the clock read differently from the rest."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import exp

import numpy as np
import pandas as pd

from windreport.assessment.quality import comparisons as choose
from windreport.assessment.quality.comparisons import REFERENCE, WindySample
from windreport.assessment.quality.sensors import Sensors
from windreport.methods.arrays import Floats
from windreport.methods.long_term.mcp import Intervals
from windreport.methods.quality.clock import clock_periods
from windreport.methods.quality.steps import Change, Suspect, find_changes, group_medians
from windreport.methods.resource.direction import turn_deg, usual_turn_deg
from windreport.model.record.series import Channel, Series
from windreport.model.record.steps import MonthlyComparison, SensorStep, StepCause, StepQuantity
from windreport.model.site import Site

_MIN_MONTH_RECORDS = 20


def seeks_steps(site: Site, series: Series) -> bool:
    return not (series.modelled or series.typical_year or "step" in site.quality.skip)


def find_steps(
    site: Site, sensors: Sensors, direction_deg: Floats
) -> tuple[tuple[SensorStep, ...], tuple[MonthlyComparison, ...]]:
    """The steps in anemometers and vanes, and the monthly comparisons that let a reader check."""
    series = sensors.series
    if not seeks_steps(site, series):
        return (), ()
    sample, levels = choose.windy_sample(sensors, direction_deg), choose.anemometer_levels(sensors)
    reference = site.reference.series if site.reference else None
    cups = [frozenset({channel.column}) for level in levels for channel in level]
    cups += [frozenset(c.column for c in level) for level in levels if len(level) > 1]
    vanes = [frozenset({vane.column}) for vane in sensors.of("direction")]
    if reference and not reference.modelled:
        vanes.append(frozenset({REFERENCE}))
    steps = (
        *_steps(series, "speed", find_changes(choose.speed_comparisons(sample, levels), cups)),
        *_steps(
            series, "direction", find_changes(choose.vane_comparisons(sample, reference), vanes)
        ),
    )
    return steps, tuple(_monthly(sample, levels, direction_deg))


def _steps(series: Series, quantity: StepQuantity, changes: list[Change]) -> Iterator[SensorStep]:
    """Adds up the changes of each sensor, so that its periods never overlap."""
    by_suspects: dict[frozenset[Suspect], list[Change]] = {}
    for change in (_narrowed(change, changes) for change in changes):
        by_suspects.setdefault(frozenset(change.suspects), []).append(change)
    for own in by_suspects.values():
        clearest = own[0]
        likeliest = next(iter(clearest.suspects))
        if likeliest == {REFERENCE} and len(clearest.suspects) == 1:
            continue
        edges = sorted({t for c in own for t in (c.start_days, c.stop_days) if t is not None})
        levels = {s: _levels(own, s, edges) for s in clearest.suspects}
        sound = _sound_period(own, likeliest, levels[likeliest])
        least = 0.6 * min(abs(change.suspects[likeliest]) for change in own)
        rows = [None, *(_row_at(series, days) for days in edges), None]
        for period, (start, stop) in enumerate(pairwise(rows)):
            sizes = {s: float(level[period] - level[sound]) for s, level in levels.items()}
            if abs(sizes[likeliest]) >= least and start != stop:
                causes = tuple(
                    StepCause(tuple(sorted(suspect - {REFERENCE})), _in_unit(size, quantity))
                    for suspect, size in sizes.items()
                )
                yield _step(series, quantity, causes, start, stop)


def _narrowed(change: Change, changes: list[Change]) -> Change:
    """A change and another that undoes it are the work of a suspect that both have."""
    for other in changes:
        shared = {
            suspect: size
            for suspect, size in change.suspects.items()
            if abs(size + other.suspects.get(suspect, 0)) < 0.4 * abs(size)
        }
        if shared and change.stop_days is None and other.stop_days is None:
            return replace(change, suspects=shared)
    return change


def _in_unit(size: float, quantity: StepQuantity) -> float:
    return 100 * (exp(size / 100) - 1) if quantity == "speed" else (size + 180) % 360 - 180


def _levels(changes: list[Change], suspect: Suspect, edges: list[float]) -> Floats:
    """In each period between the edges, against the first."""
    starts = np.array([-np.inf, *edges])
    during = [(starts >= c.start_days) & (starts < (c.stop_days or np.inf)) for c in changes]
    return np.asarray(np.dot([change.suspects[suspect] for change in changes], during))


def _sound_period(changes: list[Change], suspect: Suspect, levels: Floats) -> int:
    """The first, unless the sensor agrees far better with its twin in another."""
    first = min(changes, key=lambda change: change.start_days)
    comparison = first.comparison
    if comparison.seasonal or len(comparison.weights) > 2:
        return 0
    apart = np.abs((first.level_before + comparison.weight(suspect) * levels + 180) % 360 - 180)
    best = int(apart.argmin())
    returns = abs(levels[-1]) < 0.5 * abs(levels[best])
    clear = apart[0] - apart[best] > 0.7 * abs((levels[best] + 180) % 360 - 180)
    return best if clear and not returns else 0


def _row_at(series: Series, days: float) -> int:
    first = series.clock[0]
    elapsed_s = 86_400 * days - (first - first.normalize()).total_seconds()
    return min(int(np.searchsorted(series.elapsed_s, elapsed_s - 0.5)), series.time.size - 1)


def _step(
    series: Series,
    quantity: StepQuantity,
    causes: tuple[StepCause, ...],
    start_row: int | None,
    stop_row: int | None,
) -> SensorStep:
    clock = series.clock if series.written_clock is None else series.written_clock

    def stamp(row: int | None) -> datetime.datetime | None:
        return None if row is None else clock[row].to_pydatetime(warn=False)

    return SensorStep(quantity, causes, stamp(start_row), stamp(stop_row))


def find_clock_steps(
    series: Series, site: Intervals, reference: Intervals, first_row: int
) -> Iterator[SensorStep]:
    """`site` starts at `first_row` of the series, but may be on the reference's clock."""
    periods = clock_periods(site, reference)
    if len(periods) < 2:
        return
    nearest = min(periods, key=lambda period: abs(period.lag_hours))
    returns = abs(periods[-1].lag_hours - periods[0].lag_hours) < nearest.resolution_hours
    agrees = abs(nearest.lag_hours) < nearest.resolution_hours / 2
    sound = nearest if agrees and not returns else periods[0]
    row_hours = (series.elapsed_s - series.elapsed_s[first_row]) / 3600 + site.start_hours[0]
    rows = np.searchsorted(row_hours, [period.start_hours - 1e-6 for period in periods[1:]])
    for period, (start, stop) in zip(periods, pairwise([None, *rows.tolist(), None]), strict=True):
        ahead_hours = period.lag_hours - sound.lag_hours
        if abs(ahead_hours) >= period.resolution_hours:
            yield _step(series, "clock", (StepCause((), float(round(ahead_hours))),), start, stop)


def _monthly(
    sample: WindySample, levels: list[list[Channel]], direction_deg: Floats
) -> Iterator[MonthlyComparison]:
    clock = sample.sensors.series.clock
    months = len(pd.period_range(clock.min(), clock.max(), freq="M"))
    sampled = clock[sample.rows].to_numpy("datetime64[M]")
    month = (sampled - np.datetime64(clock.min(), "M")).astype(np.int64)
    pairs = [pair for level in levels for pair in pairwise(level)]
    pairs += [pair for side in choose.columns_up_the_mast(levels)[:1] for pair in pairwise(side)]
    pairs += pairwise(choose.working(sample.sensors.of("direction")))
    shadowed = {c: c.shadowed(direction_deg)[sample.rows] for level in levels for c in level}
    for first, second in pairs:
        if first.quantity == "speed":
            values = sample.of(first) / np.where(sample.of(second) > 0, sample.of(second), np.nan)
            values[shadowed[first] | shadowed[second]] = np.nan
        else:
            values = turn_deg(sample.of(second), sample.of(first))
        known = ~np.isnan(values)
        enough = np.bincount(month[known], minlength=months) >= _MIN_MONTH_RECORDS
        if enough.sum() < 2:
            continue
        if first.quantity == "direction":
            usual_deg = usual_turn_deg(values[known])
            values = usual_deg + turn_deg(np.full(1, usual_deg), values)
        medians = group_medians(month[known], values[known], months).round(6).tolist()
        yield MonthlyComparison(
            (first.column, second.column),
            "speed" if first.quantity == "speed" else "direction",
            tuple(median if kept else None for median, kept in zip(medians, enough, strict=True)),
        )
