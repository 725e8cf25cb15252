"""Removes faulty values, and counts each under the first rule that takes it."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from windreport.assessment.quality.automatic_checks import (
    CHECKS,
    Faults,
    low_availability,
    low_quality,
    possible_checks,
    without_low_scores,
)
from windreport.assessment.quality.sensors import Sensors
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Mask
from windreport.methods.quality.screening import outside
from windreport.methods.quality.spells import Spells
from windreport.model.caveat import Caveat
from windreport.model.record.measurements import Removal, Rule, TimeSpan
from windreport.model.record.quality import Check
from windreport.model.record.series import Channel, Series
from windreport.model.site import Site

_REASONS: dict[Rule, str] = {
    "impossible": N_("Out of range"),
    "availability": N_("Too few lidar samples"),
    "quality": N_("Low quality score"),
    "flagged": N_("Marked as invalid in the data file"),
    "spike": N_("Isolated spike"),
    "stuck": N_("Stuck on one value"),
    "dead": N_("Failed sensor"),
    "icing": N_("Icing"),
    "disagreement": N_("Inconsistent with other sensors"),
}
_NOTABLE_SHARE = 0.01
_HEAVY_SHARE = 0.1
_MAX_PERIODS = 200


@dataclass(frozen=True)
class Cleaned:
    sensors: Sensors
    checks: tuple[Check, ...]
    removals: tuple[Removal, ...]
    warnings: tuple[Caveat, ...]


class _RemovalLog:
    """The sensors as they stand, and the records taken from each by rule and reason."""

    def __init__(self, sensors: Sensors) -> None:
        self.sensors = sensors
        self.removed: dict[tuple[int, Rule, str], Mask] = {}

    def remove(self, rule: Rule, faults: Iterable[tuple[Channel, Mask, str]]) -> None:
        """Each fault is a sensor, its records and the reason."""
        faulty: dict[Channel, Mask] = {}
        for channel, records, reason in faults:
            already_removed = faulty.get(channel, np.False_)
            records = records & ~already_removed & ~np.isnan(channel.values)
            if records.any():
                faulty[channel] = records | already_removed
                key = self.sensors.series.channels.index(channel), rule, reason
                self.removed[key] = records | self.removed.get(key, False)
        self.sensors = self.sensors.without(faulty)

    def remove_faults(self, rule: Rule, faults: Faults) -> None:
        self.remove(rule, ((channel, records, _(_REASONS[rule])) for channel, records in faults))


def clean(site: Site, logged: Series) -> Cleaned:
    limits = site.quality
    log = _RemovalLog(Sensors.of_series(logged))
    for index, channel in enumerate(logged.channels):
        if channel.flagged is not None and channel.flagged.any():
            log.removed[index, "flagged", _(_REASONS["flagged"])] = channel.flagged
    excluded = (
        (channel, exclusion.records, exclusion.reason)
        for exclusion in site.exclusions
        for channel in logged.channels
        if channel.column in exclusion.columns
    )
    log.remove("excluded", excluded)
    channels = log.sensors.series.channels
    beyond = ((c, outside(c.values, *limits.limits(c.quantity))) for c in channels)
    log.remove_faults("impossible", beyond)

    # With the checks off they still run, on a copy, to say what they would have removed.
    checked = log if limits.automatic else _RemovalLog(log.sensors)
    scored = without_low_scores(checked.sensors.series, limits)
    rejects_all = _has_speeds(checked.sensors.series) and not _has_speeds(scored)
    if not rejects_all:
        checked.remove_faults("availability", low_availability(checked.sensors, limits))
        checked.remove_faults("quality", low_quality(checked.sensors, limits))
    checks = tuple(check for check in possible_checks(log.sensors) if check not in limits.skip)
    for check, find_faults in CHECKS:
        if check in checks:
            checked.remove_faults(check, find_faults(checked.sensors, limits))

    removals = tuple(
        Removal(
            logged.channels[index].column,
            rule,
            reason,
            int(records.sum()),
            _periods(logged, logged.channels[index], records),
        )
        for (index, rule, reason), records in sorted(log.removed.items(), key=lambda kv: kv[0][0])
    )
    warnings = (
        *([_all_scored_low()] if rejects_all else []),
        *_warn_of_kept_faults(log.sensors.series, checked.sensors.series),
        *_warn_of_removals(logged, removals),
    )
    return Cleaned(log.sensors, checks if limits.automatic else (), removals, warnings)


def _periods(logged: Series, channel: Channel, records: Mask) -> tuple[TimeSpan, ...]:
    """When the records were. Where they are scattered, near neighbours share a period."""
    spells = Spells(records, records | ~np.isnan(channel.values))
    first, last, counts = spells.first, spells.last, spells.records
    if first.size > _MAX_PERIODS:
        time_s = logged.elapsed_s
        apart = time_s[first[1:]] - time_s[last[:-1]] > time_s[-1] / _MAX_PERIODS
        counts = np.add.reduceat(counts, np.flatnonzero(np.r_[True, apart]))
        first, last = first[np.r_[True, apart]], last[np.r_[apart, True]]

    def moment(index: int, later_hours: float = 0) -> datetime.datetime:
        later = datetime.timedelta(seconds=round(3600 * later_hours))
        return (logged.time[index] + later).to_pydatetime(warn=False)

    return tuple(
        TimeSpan(moment(start), moment(end, channel.hours[end]), count)
        for start, end, count in zip(first.tolist(), last.tolist(), counts.tolist(), strict=True)
    )


def _valid_count(channel: Channel) -> int:
    return int(np.count_nonzero(~np.isnan(channel.values)))


def _has_speeds(series: Series) -> bool:
    return any(map(_valid_count, series.of("speed")))


def _all_scored_low() -> Caveat:
    return Caveat(
        "all-flagged",
        _(
            "The data gives all of its wind speeds a low availability or quality. They were "
            "nevertheless used, and may be unreliable."
        ),
        "If the scores are on another scale, set quality.min_quality_pct or min_availability_pct.",
        serious=True,
    )


def _warn_of_kept_faults(kept: Series, checked: Series) -> Iterator[Caveat]:
    for channel, sound in zip(kept.channels, checked.channels, strict=True):
        share = (_valid_count(channel) - _valid_count(sound)) / max(_valid_count(channel), 1)
        if share >= _NOTABLE_SHARE:
            yield Caveat(
                "suspect-data-kept",
                _(
                    "Of the values of {sensor}, {share} look like a stuck or failing sensor. "
                    "They were kept, because the automatic checks are off.",
                    sensor=channel.column,
                    share=say.percent(100 * share),
                ),
                "Add them to the exclusions file, or set quality.automatic: true.",
                serious=channel.quantity == "speed",
            )


def _warn_of_removals(logged: Series, removals: tuple[Removal, ...]) -> Iterator[Caveat]:
    def shares(rules: set[str]) -> Iterator[tuple[Channel, float]]:
        for channel in logged.channels:
            counts = [
                removal.records
                for removal in removals
                if removal.column == channel.column and removal.rule in rules
            ]
            if counts:
                yield channel, sum(counts) / _valid_count(channel)

    def listed(affected: list[tuple[Channel, float]]) -> str:
        return say.listing(
            (f"{c.column} ({say.percent(100 * share)})" for c, share in affected), most=4
        )

    if affected := [(c, share) for c, share in shares({"impossible"}) if share >= _NOTABLE_SHARE]:
        yield Caveat(
            "impossible-values",
            _(
                "Values outside the possible range were left out of {sensors}.",
                sensors=listed(affected),
            ),
            "Check the unit. If they mark gaps, list them under wind.series.missing_values.",
        )
    broken = shares({"stuck", "dead", "disagreement"})
    if affected := [(c, share) for c, share in broken if share >= _HEAVY_SHARE]:
        yield Caveat(
            "sensor-failed",
            _(
                "The automatic checks removed much of {sensors} as faulty.",
                sensors=listed(affected),
            ),
            "Compare the periods in the Data chapter with the service log, and list the real "
            "faults in the exclusions file.",
        )
    if affected := [(c, share) for c, share in shares({"icing"}) if share >= 2 * _NOTABLE_SHARE]:
        yield Caveat(
            "frequent-icing",
            _(
                "Icing affected part of the record of {sensors}. The wind at those times is less "
                "well known, and a turbine would also lose energy to icing.",
                sensors=listed(affected),
            ),
            "Allow for icing in losses_pct.environmental, and measure with heated sensors.",
        )
