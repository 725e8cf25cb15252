"""Chooses the comparisons of sensors that would show a step, and how large one must be in each."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from math import log

import numpy as np

from windreport.assessment.quality.sensors import SAME_HEIGHT, Sensors, apart_m
from windreport.methods.arrays import Floats, Ints
from windreport.methods.quality.pairs import COMPARED_ABOVE_MS, RATIO_SECTORS
from windreport.methods.quality.screening import impossible
from windreport.methods.quality.steps import Comparison, compare
from windreport.methods.resource.direction import sector_index, turn_deg, usual_turn_deg
from windreport.model.record.series import Channel, Series

REFERENCE = ""  # among the sensors' names; no column is called so
_TURNING_MS = 2.0
_SAMPLE_S = 1800  # closer records add time, and next to no evidence

# The least steps reported. Weather moves a comparison more, the further apart its sensors are.
_PAIR_PCT = 2.0
_SHEAR_SWING = 0.1  # of the exponent, from one spell of weather to the next
_PROFILE_PCT, _BEND_PCT = 0.5, 3.5
_VANE_DEG, _VEER_DEG_PER_M = 5.0, 0.05
_REFERENCE_DEG = 15.0


@dataclass(frozen=True, eq=False)
class WindySample:
    """The records that are compared."""

    sensors: Sensors
    rows: Ints
    time_days: Floats  # from the record's first midnight
    sector: Ints

    def of(self, channel: Channel) -> Floats:
        return self.sensors.aligned(channel)[self.rows]


def windy_sample(sensors: Sensors, direction_deg: Floats) -> WindySample:
    rows = np.flatnonzero(sensors.merged("speed") > COMPARED_ABOVE_MS)
    rows = rows[np.diff(sensors.time_s[rows] // _SAMPLE_S, prepend=-1) > 0]
    first = sensors.series.clock[0]
    time_days = (sensors.time_s[rows] + (first - first.normalize()).total_seconds()) / 86_400
    sector = sector_index(np.nan_to_num(direction_deg[rows]), RATIO_SECTORS)
    sector[np.isnan(direction_deg[rows])] = RATIO_SECTORS
    return WindySample(sensors, rows, time_days, sector)


def working(sensors: list[Channel]) -> list[Channel]:
    return [channel for channel in sensors if not np.isnan(channel.values).all()]


def anemometer_levels(sensors: Sensors) -> list[list[Channel]]:
    """By height, highest first, and within a height by boom."""
    levels: list[list[Channel]] = []
    for channel in working(sensors.of("speed")):
        if levels and apart_m(levels[-1][0], channel) <= SAME_HEIGHT * (channel.height_m or 0):
            levels[-1].append(channel)
        elif channel.height_m:
            levels.append([channel])
    return [sorted(level, key=lambda c: -((c.boom_deg or 0) % 360 or 360)) for level in levels]


def columns_up_the_mast(levels: list[list[Channel]]) -> list[list[Channel]]:
    """One anemometer from each height, on the same side where there is a choice."""
    sides = max(map(len, levels), default=0)
    return [[level[side % len(level)] for level in levels] for side in range(sides)]


def speed_comparisons(sample: WindySample, levels: list[list[Channel]]) -> list[Comparison]:
    """In hundredths of the logarithm of speed, which are per cent for a small step."""
    logs = {}
    for channel in (channel for level in levels for channel in level):
        speed_ms = sample.of(channel)
        logs[channel.column] = 100 * np.log(np.where(speed_ms > _TURNING_MS, speed_ms, np.nan))
    comparisons = {}
    for weights, min_pct, seasonal in _speed_sums(levels):
        if (key := tuple(weights)) not in comparisons:
            values = np.sum([weight * logs[name] for name, weight in weights.items()], axis=0)
            comparisons[key] = compare(
                weights, values, sample.time_days, sample.sector, min_pct, seasonal
            )
    return list(filter(None, comparisons.values()))


def _speed_sums(levels: list[list[Channel]]) -> Iterator[tuple[dict[str, float], float, bool]]:
    for level in levels:
        for first, second in combinations(level, 2):
            yield {first.column: 1, second.column: -1}, _PAIR_PCT, False
    for side in columns_up_the_mast(levels):
        spans = [log((high.height_m or 1) / (low.height_m or 1)) for high, low in pairwise(side)]
        for (high, low), span in zip(pairwise(side), spans, strict=True):
            yield {high.column: 1, low.column: -1}, _PAIR_PCT + 100 * _SHEAR_SWING * span, True
        # A height against the power law through its neighbours, in which the shear cancels.
        for index, (above, below) in enumerate(pairwise(spans)):
            names = [channel.column for channel in side[index : index + 3]]
            weights = -below / (above + below), 1.0, -above / (above + below)
            min_pct = _PROFILE_PCT + _BEND_PCT * above * below
            yield dict(zip(names, weights, strict=True)), min_pct, False


def vane_comparisons(sample: WindySample, reference: Series | None) -> list[Comparison]:
    vanes = working(sample.sensors.of("direction"))
    readings_deg = {vane.column: sample.of(vane) for vane in vanes}
    pairs = [
        (high.column, low.column, _VANE_DEG + _VEER_DEG_PER_M * apart_m(high, low))
        for index, high in enumerate(vanes)
        for low in vanes[index + 1 : index + 3]
    ]
    if reference and working(reference.of("direction")):
        readings_deg[REFERENCE] = _reference_deg(sample, reference)
        pairs += [(vane.column, REFERENCE, _REFERENCE_DEG) for vane in vanes]
    comparisons = []
    for first, second, min_deg in pairs:
        turns_deg = turn_deg(readings_deg[second], readings_deg[first])
        if (known := ~np.isnan(turns_deg)).any():
            # Cut the circle a quarter turn from opposite, so that a reversed vane is in one piece.
            cut_deg = usual_turn_deg(turns_deg[known]) - 135
            turns_deg = (turns_deg - cut_deg) % 360 + cut_deg
            weights = {first: 1.0, second: -1.0}
            seasonal = second == REFERENCE
            comparisons.append(
                compare(weights, turns_deg, sample.time_days, sample.sector, min_deg, seasonal)
            )
    return list(filter(None, comparisons))


def _reference_deg(sample: WindySample, reference: Series) -> Floats:
    """The reference's direction at the sample's times."""
    vane, time = working(reference.of("direction"))[0], sample.sensors.series.time[sample.rows]
    zoned = time.tz and reference.time.tz
    site_s, reference_s = (
        (times if zoned else times.tz_localize(None)).to_numpy("datetime64[s]").astype(np.int64)
        for times in (time, reference.time)
    )
    row = np.maximum(np.searchsorted(reference_s, site_s, side="right") - 1, 0)
    within = np.abs(site_s - reference_s[row]) <= 3600 * np.minimum(vane.hours[row], 3)
    return np.where(within & ~impossible(vane.values[row], "direction"), vane.values[row], np.nan)
