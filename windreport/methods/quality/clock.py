"""Finds the periods in which a logger's clock ran ahead of, or behind, a reference's.

Each day scores every lag by how well the two series' swings match. The best path through the days,
with a price on each change of lag, comes from the Viterbi algorithm (Forney 1973, Proc. IEEE 61).
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windreport.methods.arrays import Floats, Ints, equal_runs
from windreport.methods.long_term.mcp import Intervals

_LAGS_HOURS = np.arange(-30, 31) / 2
_SWING_HOURS = 3
_CHANGE_PRICE = 2.0  # in days of perfect correlation
_MIN_DAYS = 21
_MIN_CORRELATION = 0.25
_CLOSE_CORRELATION = 0.7  # as between two masts; a reanalysis has about half of it


@dataclass(frozen=True)
class ClockPeriod:
    start_hours: float
    lag_hours: float  # by which the site is later than the reference
    resolution_hours: float  # the weather alone moves the lag by less


def clock_periods(site: Intervals, reference: Intervals) -> list[ClockPeriod]:
    """Successive periods with a clear lag, which lasts three weeks or more."""
    first_hours = 24 * np.floor(site.start_hours[0] / 24)
    days = int((site.start_hours[-1] - first_hours) // 24) + 1
    if days < 2 * _MIN_DAYS:
        return []
    margin = _LAGS_HOURS.size // 2
    grid_hours = first_hours + np.arange(-margin, 48 * days + margin) / 2
    site_swings = _swings(site, grid_hours)[margin:-margin].reshape(days, 48)
    reference_swings = _swings(reference, grid_hours)
    scores = (
        np.array(
            [
                np.einsum(
                    "ij,ij->i", site_swings, reference_swings[first:][: 48 * days].reshape(-1, 48)
                )
                for first in range(2 * margin, -1, -1)
            ]
        ).T
        / 48
    )
    shared = (site_swings * reference_swings[margin:-margin].reshape(-1, 48) != 0).mean(axis=1)
    starts, _ = equal_runs(_best_path(scores).astype(float))
    periods: list[ClockPeriod] = []
    for start, stop in pairwise([*starts.tolist(), days]):
        totals, shared_days = scores[start:stop].sum(axis=0), shared[start:stop].sum()
        if shared_days < _MIN_DAYS or totals.max() < _MIN_CORRELATION * shared_days:
            continue
        lag_hours = float(_LAGS_HOURS[totals.argmax()])
        resolution_hours = 1.0 if totals.max() >= _CLOSE_CORRELATION * shared_days else 2.0
        if not periods or abs(lag_hours - periods[-1].lag_hours) >= resolution_hours:
            periods.append(ClockPeriod(first_hours + 24 * start, lag_hours, resolution_hours))
    return periods


def _swings(records: Intervals, grid_hours: Floats) -> Floats:
    """The change in speed over a few hours, in standard deviations, and 0 in a gap.

    Each month's daily cycle is taken out, since a breeze may truly come later in some seasons.
    """
    records = records.where(
        (records.start_hours > grid_hours[0] - 24) & (records.start_hours < grid_hours[-1] + 24)
    )
    if not records.hours.size:
        return np.zeros(grid_hours.size)
    edges = np.c_[records.start_hours, records.start_hours + records.hours].ravel()
    edges = np.maximum.accumulate(edges)
    wind_run, data_hours = (
        [np.interp(grid_hours + way * _SWING_HOURS, edges, total) for way in (-1, 0, 1)]
        for total in (
            np.r_[0, np.cumsum(values)].repeat(2)[1:-1]
            for values in (records.speed_ms * records.hours, records.hours)
        )
    )
    covered = data_hours[2] - data_hours[0] > 1.6 * _SWING_HOURS
    means_ms = np.diff(wind_run, axis=0)[:, covered] / np.diff(data_hours, axis=0)[:, covered]
    change_ms, slot = means_ms[1] - means_ms[0], np.flatnonzero(covered)
    group = slot // (48 * 30) * 48 + slot % 48
    change_ms -= (np.bincount(group, change_ms) / np.maximum(np.bincount(group), 1))[group]
    swings = np.zeros(grid_hours.size)
    if change_ms.size and change_ms.std() > 1e-9:
        swings[covered] = np.clip(change_ms / change_ms.std(), -3, 3)
    return swings


def _best_path(scores: Floats) -> Ints:
    totals = scores.copy()
    for day in range(1, len(scores)):
        totals[day] += np.maximum(totals[day - 1], totals[day - 1].max() - _CHANGE_PRICE)
    path = totals.argmax(axis=1)
    for day in range(len(scores) - 2, -1, -1):
        if totals[day, path[day + 1]] >= totals[day, path[day]] - _CHANGE_PRICE:
            path[day] = path[day + 1]
    return np.asarray(path, dtype=np.int64)
