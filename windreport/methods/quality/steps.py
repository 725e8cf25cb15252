"""Finds abrupt, lasting changes in a comparison of sensors, and the sensor behind each.

This is pairwise homogenisation (Menne and Williams 2009, J. Climate 22, 1700): changes are found in
differences between neighbours, and blamed on the one that the differences have in common. The test
on daily medians and its thresholds are windreport's own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from windreport.methods.arrays import Floats, Ints

WINDOW_DAYS = 21  # compared on each side of a change
MIN_DAYS = 10
_NEAR_DAYS = 7
_SIZING_DAYS = 42
_MIN_SCORE = 5.0  # standard errors
_MIN_RETURN_SCORE = 3.0
_ABRUPT_SHARE = 0.6  # of a change must show within a week; a steady drift shows a third
_CLEAR_MISFIT = 8.0
_LONG_GAP_DAYS = 14
_WAKE_SCATTER = 1.5
_SPELL_DAYS, _WEATHER_MARGIN = 3, 2.5
_MAX_CHANGES = 24
_SPAN = 1000.0  # wider than any difference in degrees or per cent

Suspect = frozenset[str]  # the sensors that changed together


@dataclass(eq=False)
class Comparison:
    """A weighted sum of sensors that is steady while all are sound, record by record and by day."""

    weights: dict[str, float]
    min_size: float
    seasonal: bool  # the weather moves it for weeks on end, as it does the shear
    time_days: Floats
    values: Floats  # less what is usual for the direction
    usual: float
    days: Ints
    daily: Floats

    def weight(self, suspect: Suspect) -> float:
        return sum(self.weights.get(sensor, 0.0) for sensor in suspect)


@dataclass(frozen=True)
class Change:
    """From `start_days` one of the `suspects` reads higher by its size, until `stop_days`."""

    suspects: dict[Suspect, float]  # likeliest first
    start_days: float
    stop_days: float | None
    comparison: Comparison
    level_before: float  # of the comparison


@dataclass(frozen=True)
class _Jump:
    day: int  # the first of the new level
    size: float
    error: float

    @property
    def score(self) -> float:
        return abs(self.size) / self.error


def group_medians(group: Ints, values: Floats, groups: int) -> Floats:
    """The median of each group's values, or 0 for an empty one, by a single sort."""
    counts = np.bincount(group, minlength=groups)
    ordered = np.sort(group * _SPAN + np.clip(values, -0.49 * _SPAN, 0.49 * _SPAN))
    first = np.cumsum(counts) - counts
    middle = [np.take(ordered, first + (counts - odd) // 2, mode="clip") for odd in (0, 1)]
    return np.where(counts > 0, np.mean(middle, axis=0) - np.arange(groups) * _SPAN, 0.0)


def compare(
    weights: dict[str, float],
    values: Floats,
    time_days: Floats,
    sector: Ints,
    min_size: float,
    seasonal: bool = False,
) -> Comparison | None:
    """Takes out what the direction explains, by median polish. None if too few days have values."""
    known = ~np.isnan(values)
    values, time_days, sector = values[known], time_days[known], sector[known]
    day = time_days.astype(np.int64)
    counts = np.bincount(day)
    if np.count_nonzero(counts) < 2 * MIN_DAYS:
        return None
    daily = group_medians(day, values, counts.size)
    sectors = int(sector.max()) + 1
    for _round in range(2):
        by_sector = group_medians(sector, values - daily[day], sectors)
        adjusted = values - by_sector[sector]
        daily = group_medians(day, adjusted, counts.size)
    # In the wake of the mast or of an obstacle, readings scatter too much to be compared.
    scatter = group_medians(sector, np.abs(adjusted - daily[day]), sectors)[sector]
    clear = scatter <= _WAKE_SCATTER * np.median(scatter) + min_size / 20
    counts = np.bincount(day[clear])
    daily = group_medians(day[clear], adjusted[clear], counts.size)
    days = np.flatnonzero(counts >= counts.max() / 8)
    if days.size < 2 * MIN_DAYS:
        return None
    daily = daily[days]
    # A spell of weather lasts some days, and must not pass for a step.
    weather = float(np.median(np.abs(daily[_SPELL_DAYS:] - daily[:-_SPELL_DAYS])))
    min_size = max(min_size, _WEATHER_MARGIN * weather)
    usual = float(np.median(by_sector[sector]))
    return Comparison(weights, min_size, seasonal, time_days, adjusted, usual, days, daily)


def find_changes(comparisons: Sequence[Comparison], suspects: Sequence[Suspect]) -> list[Change]:
    """The clearest change first. Each is taken out of the comparisons before the next is sought."""
    changes: list[Change] = []
    while len(changes) < _MAX_CHANGES:
        jumps = [(c, jump) for c in comparisons for jump in _jumps(c, c.min_size, _MIN_SCORE)]
        if not jumps:
            break
        comparison, jump = max(jumps, key=lambda pair: pair[1].score)
        edges = sorted([jump, *_way_back(comparison, jump)], key=lambda edge: edge.day)
        days = [edge.day for edge in edges]
        start, *stop = (_moment_days(comparison, edge) for edge in edges)
        before = comparison.daily[comparison.days < days[0]][-WINDOW_DAYS:]
        change = Change(
            _blame(comparison, days, comparisons, suspects),
            start,
            stop[0] if stop else None,
            comparison,
            float(np.median(before)) + comparison.usual,
        )
        changes.append(change)
        suspect, size = next(iter(change.suspects.items()))
        last_day, last = (days[1], stop[0]) if stop else (np.inf, np.inf)
        for other in comparisons:
            shift = other.weight(suspect) * size
            other.daily = other.daily - shift * ((other.days >= days[0]) & (other.days < last_day))
            during = (other.time_days >= start) & (other.time_days < last)
            other.values = other.values - shift * during
    return changes


def _jump(
    comparison: Comparison, day: int, before: int = WINDOW_DAYS, after: int = WINDOW_DAYS
) -> _Jump | None:
    """The change in the median at a day, between so many days with data on each side."""
    index = int(np.searchsorted(comparison.days, day))
    sides = comparison.daily[max(index - before, 0) : index], comparison.daily[index:][:after]
    if min(side.size for side in sides) < min(before, after, MIN_DAYS):
        return None
    levels = [float(np.median(side)) for side in sides]
    # 1.48 turns a median deviation into a standard one, and a median is 1.25 times as uncertain.
    errors = [
        1.48 * 1.25 * float(np.median(np.abs(side - level))) / sqrt(side.size)
        for side, level in zip(sides, levels, strict=True)
    ]
    error = max(hypot(*errors), comparison.min_size / 20) * (1.5 if comparison.seasonal else 1)
    return _Jump(day, levels[1] - levels[0], error)


def _jumps(comparison: Comparison, min_size: float, min_score: float) -> Iterator[_Jump]:
    daily, days = comparison.daily, comparison.days
    padded = np.pad(daily, WINDOW_DAYS, mode="symmetric")
    medians = np.sort(sliding_window_view(padded, WINDOW_DAYS))[:, WINDOW_DAYS // 2]
    before, after = medians[: daily.size], medians[WINDOW_DAYS:][: daily.size]
    sizes = np.abs(after - before)
    while sizes.max() >= min_size:
        peak = int(sizes.argmax())
        first = max(peak - WINDOW_DAYS, 0)
        index = first + _split(daily[first : peak + WINDOW_DAYS], before[peak], after[peak])
        sizes[max(peak - _NEAR_DAYS, 0) : peak + _NEAR_DAYS] = 0
        day = int(days[index])
        jump, near = _jump(comparison, day), _jump(comparison, day, _NEAR_DAYS, _NEAR_DAYS)
        if not jump or not near:
            continue
        # Across a gap, a change of season looks abrupt.
        hidden = comparison.seasonal and day - days[index - 1] > _LONG_GAP_DAYS
        large = abs(jump.size) >= min_size * (2 if hidden else 1) and jump.score >= min_score
        if large and near.size / jump.size >= _ABRUPT_SHARE:
            yield jump


def _split(values: Floats, before: float, after: float) -> int:
    """Where the values pass from one level to the other, with the least absolute error."""
    cost = np.cumsum(np.abs(values - before) - np.abs(values - after))
    return int(cost[:-1].argmin()) + 1


def _way_back(comparison: Comparison, jump: _Jump) -> list[_Jump]:
    """The nearest jump that undoes this one, if any. It needs less proof, as its size is known."""
    opposite = [
        other
        for other in _jumps(comparison, 0.6 * abs(jump.size), _MIN_RETURN_SCORE)
        if abs(other.size + jump.size)
        <= max(0.2 * abs(jump.size), 3.5 * hypot(jump.error, other.error))
        and other.size * jump.size < 0
    ]
    return sorted(opposite, key=lambda other: abs(other.day - jump.day))[:1]


def _excursion(comparison: Comparison, days: list[int]) -> _Jump | None:
    """The mean of the jump at the first day and, turned over, of that at the second."""
    outside = WINDOW_DAYS if comparison.seasonal else _SIZING_DAYS
    inside = outside
    if len(days) > 1:
        inside = min(outside, int(np.ptp(np.searchsorted(comparison.days, days))))
    if inside < _NEAR_DAYS:
        return None
    jumps = [
        (sign, jump)
        for day, sign in zip(days, (1, -1), strict=False)
        if (jump := _jump(comparison, day, *(outside, inside)[::sign]))
    ]
    if not jumps:
        return None
    size = sum(sign * jump.size for sign, jump in jumps) / len(jumps)
    return _Jump(days[0], size, hypot(*(jump.error for _, jump in jumps)) / len(jumps))


def _blame(
    source: Comparison,
    days: list[int],
    comparisons: Sequence[Comparison],
    suspects: Sequence[Suspect],
) -> dict[Suspect, float]:
    """The suspects that explain all comparisons about equally well, each with its own change."""
    seen = {c: jump for c in comparisons if (jump := _excursion(c, days))}
    own = seen.get(source) or _jump(source, days[0])
    assert own
    sizes = {s: own.size / source.weight(s) for s in suspects if abs(source.weight(s)) > 1e-9}
    misfits = {
        suspect: sum(
            ((jump.size - c.weight(suspect) * size) / jump.error) ** 2 for c, jump in seen.items()
        )
        for suspect, size in sizes.items()
    }
    ranked = sorted(sizes, key=misfits.__getitem__)
    likely = [s for s in ranked if misfits[s] < misfits[ranked[0]] + _CLEAR_MISFIT]
    return {s: sizes[s] for s in likely if not any(other < s for other in likely)}


def _moment_days(comparison: Comparison, jump: _Jump) -> float:
    """The time of the first record at the new level, or the midnight before, if none is between."""
    index = int(np.searchsorted(comparison.days, jump.day))
    level = float(np.median(comparison.daily[max(index - WINDOW_DAYS, 0) : index]))
    day = comparison.time_days.astype(np.int64)
    near = (day >= comparison.days[index - 1]) & (day <= jump.day)
    time_days = comparison.time_days[near]
    split = _split(comparison.values[near], level, level + jump.size)
    midnight = float(np.floor(time_days[split]))
    return midnight if midnight > time_days[split - 1] else float(time_days[split])
