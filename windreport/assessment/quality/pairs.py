"""Redundant sensors that disagree: removes the faulty one, or warns if it is not known."""

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import combinations

import numpy as np

from windreport.assessment.quality.sensors import SAME_HEIGHT, Sensors, apart_m
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Mask
from windreport.methods.quality import pairs
from windreport.methods.quality.screening import STILL_MS
from windreport.methods.quality.spells import Spells
from windreport.methods.resource.direction import turn_deg
from windreport.model.caveat import Caveat
from windreport.model.record.measurements import PairRatio
from windreport.model.record.quality import Quality
from windreport.model.record.series import Channel

_MAX_MEAN_RATIO = 1.05
_NOTABLE_SHARE = 0.01
_USUAL_SHEAR = 0.15
_VANES_APART_M = 50  # over more, the wind itself can turn as far as a fault


class _Pair:
    """Two anemometers at one height, compared in wind and clear of the mast's shadow."""

    def __init__(self, first: Channel, second: Channel, direction_deg: Floats, limits: Quality):
        self.first, self.second, self._limits = first, second, limits
        self.both = ~np.isnan(first.values + second.values)
        self.shaded = pairs.in_seen_shadow(first.values, second.values, direction_deg)
        for channel in (first, second):
            self.shaded |= channel.shadowed(direction_deg)
        windy = np.maximum(first.values, second.values) > pairs.COMPARED_ABOVE_MS
        self.compared = windy & ~self.shaded
        # With no direction, either may be in the shadow.
        tolerance = 1 + limits.pair_pct / 100
        self._ratio = np.where(
            np.isnan(direction_deg), max(tolerance, pairs.DEEPEST_SHADOW), tolerance
        )

    @cached_property
    def differences(self) -> list[tuple[Spells, Mask]]:
        """The spells in which the first reads more, and those in which the second does."""
        hours, min_hours = self.first.hours, self._limits.pair_hours
        return [
            pairs.lasting_differences(
                higher.values > self._ratio * lower.values, self.compared, hours, min_hours
            )
            for higher, lower in ((self.first, self.second), (self.second, self.first))
        ]

    @cached_property
    def disagreeing(self) -> Mask:
        more, less = (spells.extent(lasting) for spells, lasting in self.differences)
        return (more | less) & self.both


def twins(sensors: Sensors) -> Iterator[tuple[Channel, Channel]]:
    """The pairs of anemometers at about the same height."""
    for first, second in combinations(sensors.of("speed"), 2):
        if apart_m(first, second) <= SAME_HEIGHT * (first.height_m or 0):
            yield first, second


def odd_anemometers(sensors: Sensors, limits: Quality) -> Iterator[tuple[Channel, Mask]]:
    """Where a pair disagrees, the one that a third anemometer or its turbulence shows faulty."""
    direction_deg = sensors.merged("direction")
    for cups in twins(sensors):
        pair = _Pair(*cups, direction_deg, limits)
        for spells, lasting in pair.differences:
            if lasting.any():
                for channel, faulty in zip(
                    cups, _faulty_of_pair(pair, spells, sensors), strict=True
                ):
                    yield channel, spells.extent(lasting & faulty) & pair.both


def _faulty_of_pair(pair: _Pair, spells: Spells, sensors: Sensors) -> Mask:
    """For each of the two and each spell, whether it is at fault. The first clear sign decides."""
    faulty = np.zeros((2, spells.records.size), dtype=bool)
    for suspect in _fault_signs(pair, spells, sensors):
        faulty |= suspect & ~suspect[::-1] & ~faulty.any(axis=0)
    return faulty


def _fault_signs(pair: _Pair, spells: Spells, sensors: Sensors) -> Iterator[Mask]:
    cups = pair.first, pair.second
    agreed = pair.compared & ~pair.disagreeing
    days = spells.total(pair.first.hours) / 24

    def drift_signs(
        measures: list[Floats], default_level: tuple[float, float] | None = None
    ) -> Iterator[Mask]:
        levels = [pairs.usual_level(measure, agreed) or default_level for measure in measures]
        if levels[0] and levels[1]:
            first = spells.mean(measures[0]) - levels[0][0]
            second = spells.mean(measures[1]) - levels[1][0]
            scatter = max(levels[0][1], levels[1][1])
            yield np.array(
                [
                    pairs.has_drifted(first, second, scatter, days),
                    pairs.has_drifted(second, first, scatter, days),
                ]
            )

    yield np.array([spells.share(cup.values <= STILL_MS) >= 0.1 for cup in cups])
    for third in sensors.nearest(pair.first, "speed"):
        if third is not pair.second:
            rise = float(np.log((pair.first.height_m or 1) / (third.height_m or 1)))
            # A pair that never agrees has no usual level, so an ordinary shear stands in.
            default_level = _USUAL_SHEAR * rise, 0.05 + 0.4 * abs(rise)
            yield from drift_signs(
                [_log_ratio(cup.values, third.values) for cup in cups], default_level
            )
    if pair.first.std is not None and pair.second.std is not None:
        yield from drift_signs(
            [
                _log_ratio(pair.first.std, pair.first.values),
                _log_ratio(pair.second.std, pair.second.values),
            ]
        )


def _log_ratio(numerator: Floats, denominator: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(numerator, 0.01) / np.maximum(denominator, 0.01)))


def odd_vanes(sensors: Sensors, limits: Quality) -> Iterator[tuple[Channel, Mask]]:
    """A vane that points away from its two neighbours, while they agree."""
    placed = [vane for vane in sensors.of("direction") if vane.height_m is not None]
    for vane in placed:
        near = [v for v in placed if v is not vane and apart_m(v, vane) <= _VANES_APART_M]
        near.sort(key=partial(apart_m, vane))
        if len(near) < 2:
            continue
        first, second = (other.values for other in near[:2])
        off_deg = np.minimum(*(np.abs(turn_deg(vane.values, v)) for v in (first, second)))
        compared = (np.abs(turn_deg(first, second)) < limits.pair_deg / 2) & ~np.isnan(off_deg)
        compared &= sensors.least_wind_ms(vane) > pairs.COMPARED_ABOVE_MS
        spells, lasting = pairs.lasting_differences(
            off_deg > limits.pair_deg, compared, vane.hours, limits.pair_hours
        )
        yield vane, spells.extent(lasting) & ~np.isnan(first + second)


def compare_pairs(
    sensors: Sensors, direction_deg: Floats, limits: Quality
) -> tuple[tuple[PairRatio, ...], list[Caveat]]:
    """Each cleaned pair's ratio by direction, and a warning for each that still disagrees."""
    ratios, warnings = [], []
    for first, second in twins(sensors):
        pair = _Pair(first, second, direction_deg, limits)
        if not pair.both.any():
            continue
        # Without a boom, two heights this close are more likely a lidar's gates than a mast's.
        if first.height_m == second.height_m or {first.boom_deg, second.boom_deg} != {None}:
            by_sector = pairs.ratio_by_sector(first.values, second.values, direction_deg).tolist()
            known = tuple(None if np.isnan(ratio) else ratio for ratio in by_sector)
            ratios.append(PairRatio((first.column, second.column), first.height_m or 0.0, known))
        if message := _disagreement(pair):
            cure = "Check their columns, heights, units and booms, and exclude the faulty one."
            warnings.append(Caveat("anemometers-disagree", message, cure, serious=True))
    return tuple(ratios), warnings


def _disagreement(pair: _Pair) -> str:
    names = {"one": pair.first.column, "other": pair.second.column}
    height = say.height(pair.first.height_m or 0)
    clear = pair.both & ~pair.shaded
    if clear.any():
        means_ms = [float(cup.values[clear].mean()) for cup in (pair.first, pair.second)]
        if max(means_ms) > _MAX_MEAN_RATIO * min(means_ms) and np.ptp(means_ms) > 0.2:
            return _(
                "{one} and {other} are both at about {height}, but average {first} and {second} "
                "over the same records. Both were kept, so the results are wrong if either is.",
                **names,
                height=height,
                first=say.speed(means_ms[0]),
                second=say.speed(means_ms[1]),
            )
    share = pair.disagreeing.sum() / pair.both.sum()
    if share < _NOTABLE_SHARE:
        return ""
    return _(
        "{one} and {other} are both at about {height}, but disagree for {share} of their time "
        "together, by more than the mast’s shadow explains. Both were kept, so the results are "
        "wrong if either is.",
        **names,
        height=height,
        share=say.percent(100 * share),
    )
