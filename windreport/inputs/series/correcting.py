"""Applies corrections to a series: first to its values, then to its times."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import pandas as pd

from windreport.inputs.files.folder import SiteFolder
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.quality.screening import impossible
from windreport.model.record.series import Channel, Correction, Exclusion, Quantity, Series

_PLAUSIBLE_SCALES = (0.8, 1.25)
_MAX_PLAUSIBLE_OFFSET: dict[Quantity, float] = {
    "speed": 1,
    "direction": 360,
    "temperature": 10,
    "pressure": 50,
    "humidity": 20,
}
_ROUNDING = 1e-12  # what is left of a correction after its inverse


@dataclass(frozen=True, eq=False)
class Change:
    """A correction, and the records that it covers."""

    correction: Correction
    records: Mask


def recalibration(
    logger: tuple[float, float], certificate: tuple[float, float]
) -> tuple[float, float]:
    """The scale and offset that replace the logger's slope and offset by the certificate's."""
    scale = certificate[0] / logger[0]
    return scale, certificate[1] - scale * logger[1]


def is_plausible(quantity: Quantity, scale: float, offset: float) -> bool:
    """Whether a calibration or an alignment could be wrong by this much."""
    lowest, highest = _PLAUSIBLE_SCALES
    return lowest <= scale <= highest and abs(offset) <= _MAX_PLAUSIBLE_OFFSET[quantity]


def correct_values(series: Series, changes: Sequence[Change]) -> Series:
    """Scale and offset the channels, in the order given, and list every change in the series."""
    channels = {channel.column: channel for channel in series.channels}
    # Each record's changes are composed first, so that wrapping and clipping happen once.
    composed: dict[str, tuple[Floats, Floats]] = {}
    listed = []
    for change in changes:
        correction, records = change.correction, change.records
        if (channel := channels.get(correction.sensor)) is None:
            listed.append(correction)
            continue
        scale, offset = composed.get(channel.column) or (
            np.ones(records.size),
            np.zeros(records.size),
        )
        mean_before = _mean(channel, scale, offset)
        scale[records] *= correction.scale
        offset[records] = offset[records] * correction.scale + correction.offset
        composed[channel.column] = scale, offset
        listed.append(
            replace(
                correction,
                records=int(np.sum(records & ~np.isnan(channel.values))),
                mean_before=mean_before,
                mean_after=_mean(channel, scale, offset),
            )
        )
    for name, (scale, offset) in composed.items():
        channels[name] = _rescaled(channels[name], scale, offset)
    return replace(
        series, channels=tuple(channels.values()), corrections=(*series.corrections, *listed)
    )


def _mean(channel: Channel, scale: Floats, offset: Floats) -> float | None:
    if channel.quantity == "direction":
        return None
    values = _corrected(channel.values, channel.quantity, scale, offset)
    valid = ~np.isnan(values) & ~impossible(values, channel.quantity) & (channel.hours > 0)
    return float(np.average(values[valid], weights=channel.hours[valid])) if valid.any() else None


def _corrected(values: Floats, quantity: Quantity, scale: Floats, offset: Floats) -> Floats:
    changed = (np.abs(scale - 1) > _ROUNDING) | (np.abs(offset) > _ROUNDING)
    corrected = values * scale + offset
    if quantity == "direction":
        changed &= ~impossible(values, quantity)  # wrapping would hide it from quality control
        corrected %= 360
    elif quantity == "speed":
        corrected[(corrected < 0) & (values >= 0)] = 0
    return np.where(changed, corrected, values)


def _rescaled(channel: Channel, scale: Floats, offset: Floats) -> Channel:
    std, gust_ms = channel.std, channel.gust_ms
    return replace(
        channel,
        values=_corrected(channel.values, channel.quantity, scale, offset),
        std=None if std is None else _corrected(std, "speed", np.abs(scale), 0 * offset),
        gust_ms=None if gust_ms is None else _corrected(gust_ms, "speed", scale, offset),
    )


def shift_s(shift_hours: float, series: Series) -> int:
    """To the nearest minute, so that 0.17 hours is one step of ten minutes."""
    resolution_s = 60 if np.median(series.step_s) >= 60 else 1
    return resolution_s * round(3600 * shift_hours / resolution_s)


def shift_times(
    series: Series, exclusions: Sequence[Exclusion], changes: Sequence[Change], folder: SiteFolder
) -> tuple[Series, tuple[Exclusion, ...]]:
    """Move the shifted records to their true times. An exclusion goes with its records."""
    shifts_s = {c.column: np.zeros(series.time.size, dtype=np.int64) for c in series.channels}
    for change in changes:
        if change.correction.shift_hours and change.correction.sensor in shifts_s:
            seconds = shift_s(change.correction.shift_hours, series)
            shifts_s[change.correction.sensor][change.records] += seconds
    if not any(shift.any() for shift in shifts_s.values()):
        return series, tuple(exclusions)
    elapsed_us = np.round(1e6 * series.elapsed_s).astype(np.int64)
    moves = {c.column: _move(c, elapsed_us, shifts_s[c.column]) for c in series.channels}
    grid_us = reduce(np.union1d, (times_us for times_us, _rows in moves.values()))
    step_s, sources = np.full(grid_us.size, np.inf), {}
    for name, (times_us, rows) in moves.items():
        sources[name] = np.full(grid_us.size, -1)
        sources[name][np.searchsorted(grid_us, times_us)] = rows
        step_s = np.fmin(step_s, _taken(series.step_s, sources[name]))
    channels = tuple(_moved(channel, sources[channel.column]) for channel in series.channels)
    _warn_of_collisions(series.channels, channels, folder)
    time = series.time[0] + pd.to_timedelta(grid_us, unit="us")
    written = series.written_clock
    if written is not None:  # each new record has the stamp of the first channel with a value
        rows = np.full(grid_us.size, -1)
        for channel in channels:
            rows = np.where((rows < 0) & ~np.isnan(channel.values), sources[channel.column], rows)
        written = written[np.where(rows < 0, np.max(list(sources.values()), axis=0), rows)]
    moved_exclusions = tuple(
        replace(
            exclusion,
            columns=frozenset({name}),
            records=exclusion.records[sources[name]] & (sources[name] >= 0),
        )
        for exclusion in exclusions
        for name in sorted(exclusion.columns & sources.keys())
    )
    shifted = replace(series, time=time, step_s=step_s, channels=channels, written_clock=written)
    return shifted, moved_exclusions


def _move(channel: Channel, elapsed_us: Ints, shifts_s: Ints) -> tuple[Ints, Ints]:
    """A channel's new times, and the old row of each. Of two values, the less shifted stays."""
    is_gap = np.isnan(channel.values)
    rows = np.flatnonzero((channel.hours > 0) | ~is_gap)
    rows = rows[np.lexsort((np.abs(shifts_s[rows]), is_gap[rows]))]
    times_us, first = np.unique(elapsed_us[rows] + 1_000_000 * shifts_s[rows], return_index=True)
    return times_us, rows[first]


def _taken(values: Floats, sources: Ints) -> Floats:
    return np.where(sources >= 0, values[sources], np.nan)


def _moved(channel: Channel, sources: Ints) -> Channel:
    def taken(values: Floats | None) -> Floats | None:
        return None if values is None else _taken(values, sources)

    return replace(
        channel,
        values=_taken(channel.values, sources),
        hours=np.nan_to_num(_taken(channel.hours, sources)),
        std=taken(channel.std),
        gust_ms=taken(channel.gust_ms),
        availability_pct=taken(channel.availability_pct),
        quality_pct=taken(channel.quality_pct),
        moved_boom_deg=taken(channel.moved_boom_deg),
        flagged=None if channel.flagged is None else channel.flagged[sources] & (sources >= 0),
    )


def _warn_of_collisions(
    before: Sequence[Channel], after: Sequence[Channel], folder: SiteFolder
) -> None:
    lost = max(
        np.sum(~np.isnan(old.values)) - np.sum(~np.isnan(new.values))
        for old, new in zip(before, after, strict=True)
    )
    if lost:
        folder.warn(
            "shifted-records-dropped",
            _(
                "A correction of the clock moves some records onto the times of others ({count}). "
                "The moved ones were dropped.",
                count=say.whole(lost),
            ),
            "Check Start, Stop and the sign of Shift_hours, which is added to the logged time.",
        )
