"""Combines the cleaned sensors into one direction, and one speed for each height."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windreport.assessment.quality.pairs import compare_pairs
from windreport.assessment.quality.sensors import Sensors
from windreport.assessment.record.filling import Filled, fill_top, filling_caveats
from windreport.assessment.record.top_height import choose_top_m, gap_bias
from windreport.assessment.record.vanes import combine_vanes
from windreport.errors import InputError
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Mask, first_valid
from windreport.methods.quality.screening import impossible_deviation
from windreport.model.caveat import Caveat
from windreport.model.record.measurements import FillSource, PairRatio, VaneUse
from windreport.model.record.series import Channel
from windreport.model.site import Site


@dataclass(frozen=True, eq=False)
class Mast:
    """The heights run up to `top_m`, and one beyond only if the shear has no other to use."""

    top_m: float
    speeds_ms: dict[float, Floats]  # as measured, by height, lowest first
    top_ms: Floats  # with the gaps filled, if that was asked for
    fill_sources: tuple[FillSource, ...]
    std_ms: dict[float, Floats]  # within each record, of the same sensors; NaN where unknown
    hours: Floats  # the length of each record of `top_ms`
    direction_deg: Floats
    vanes: tuple[VaneUse, ...]
    pairs: tuple[PairRatio, ...]
    shadowed_pct: float  # of the top speeds, taken behind the mast for want of a clear sensor
    warnings: tuple[Caveat, ...]


def combine(site: Site, sensors: Sensors) -> Mast:
    levels = _levels(site, sensors)
    hours = {height_m: _hours(level, sensors.time_s) for height_m, level in levels.items()}
    month = sensors.series.clock.month.to_numpy(np.int64)
    fills, time_s = site.quality.fill_gaps, sensors.time_s
    top_m, top_warnings = choose_top_m(hours, month, site.quality, time_s)
    any_top_ms = first_valid([channel.values for channel in levels[top_m]])
    direction_deg, vanes, vane_warnings = combine_vanes(
        sensors, levels[top_m][0], any_top_ms, site.quality
    )
    speeds_ms: dict[float, Floats] = {}
    std_ms = {}
    for height_m, level in levels.items():
        if height_m <= top_m or len(speeds_ms) == 1:
            speeds_ms[height_m], std_ms[height_m] = _combined_speed(level, direction_deg)
    valid = ~np.isnan(any_top_ms)
    shadowed = valid & ~_unshadowed(levels[top_m], direction_deg).any(axis=0)
    shadowed_pct = float(100 * shadowed.sum() / valid.sum())
    pairs, pair_warnings = compare_pairs(sensors, direction_deg, site.quality)
    top = Filled(speeds_ms[top_m], hours[top_m], ())
    if fills:
        top = fill_top(speeds_ms, hours, top_m, direction_deg, sensors.series.clock, time_s)
    used_hours = {height_m: hours[height_m] for height_m in speeds_ms} | {top_m: top.hours}
    warnings = (
        *top_warnings,
        *filling_caveats(fills, hours, top_m, time_s),
        *gap_bias(
            speeds_ms | {top_m: top.speed_ms},
            used_hours,
            month,
            top_m,
            site.analysis.seasonal_weighting,
        ),
        *_warn_of_empty(sensors, max(levels)),
        *pair_warnings,
        *_warn_of_shadow(shadowed_pct, top_m),
        *vane_warnings,
    )
    return Mast(
        top_m,
        speeds_ms,
        top.speed_ms,
        top.sources,
        std_ms,
        top.hours,
        direction_deg,
        vanes,
        pairs,
        shadowed_pct,
        warnings,
    )


def _levels(site: Site, sensors: Sensors) -> dict[float, list[Channel]]:
    """The anemometers that have data, by height, lowest first."""
    levels: dict[float, list[Channel]] = {}
    for channel in sensors.of("speed"):
        if channel.height_m and not np.isnan(channel.values).all():
            levels.setdefault(channel.height_m, []).append(channel)
    if not levels:
        raise InputError(
            site.config_path,
            "No valid wind speed is left: every value is missing, excluded, impossible or stuck.",
            "Check the speed columns and the exclusions. To keep a constant speed, set "
            "quality.automatic: false.",
            key="wind.series.channels",
        )
    return dict(sorted(levels.items()))


def _hours(anemometers: list[Channel], time_s: Floats) -> Floats:
    """The length of each record with a speed. Sensors from two files never count a time twice."""
    hours = np.maximum.reduce([c.hours * ~np.isnan(c.values) for c in anemometers])
    if len(anemometers) > 1:
        rows = np.flatnonzero(hours)
        hours[rows[:-1]] = np.minimum(hours[rows[:-1]], np.diff(time_s[rows]) / 3600)
    return np.asarray(hours)


def _unshadowed(anemometers: list[Channel], direction_deg: Floats) -> Mask:
    """For each anemometer, the records that are valid and not known to be behind the mast."""
    return np.array([~np.isnan(c.values) & ~c.shadowed(direction_deg) for c in anemometers])


def _combined_speed(anemometers: list[Channel], direction_deg: Floats) -> tuple[Floats, Floats]:
    """The mean and deviation of those clear of the mast's shadow; failing any, of those in it."""
    if len(anemometers) == 1:
        return anemometers[0].values, _deviation_ms(anemometers[0])
    speeds_ms = np.array([channel.values for channel in anemometers])
    clear = _unshadowed(anemometers, direction_deg)
    used = np.where(clear.any(axis=0), clear, ~np.isnan(speeds_ms))
    deviations_ms = np.array([_deviation_ms(channel) for channel in anemometers])
    return _mean(speeds_ms, used), _mean(deviations_ms, used & ~np.isnan(deviations_ms))


def _deviation_ms(channel: Channel) -> Floats:
    if channel.std is None:
        return np.full(channel.values.size, np.nan)
    unknown = impossible_deviation(channel.std, channel.values) | np.isnan(channel.values)
    return np.where(unknown, np.nan, channel.std)


def _mean(rows: Floats, used: Mask) -> Floats:
    counts = used.sum(axis=0)
    return np.asarray(np.where(used, rows, 0).sum(axis=0) / np.where(counts, counts, np.nan))


def _warn_of_empty(sensors: Sensors, highest_m: float) -> Iterator[Caveat]:
    if empty := [c for c in sensors.series.channels if np.isnan(c.values).all()]:
        yield Caveat(
            "sensor-empty",
            _(
                "The report has no valid value from {sensors}.",
                sensors=say.listing((channel.column for channel in empty), most=4),
            ),
            "Check the column, its unit and the exclusions.",
            serious=any(c.quantity == "speed" and (c.height_m or 0) > highest_m for c in empty),
        )


def _warn_of_shadow(shadowed_pct: float, top_m: float) -> Iterator[Caveat]:
    if shadowed_pct > 25:
        yield Caveat(
            "mast-shadow",
            _(
                "For {share} of the record, the only speed at {height} was measured behind the "
                "mast. Such speeds read low, and their turbulence high.",
                share=say.percent(shadowed_pct),
                height=say.height(top_m),
            ),
            "Check boom_deg, which points from the mast to the sensor. Add a second boom.",
        )
