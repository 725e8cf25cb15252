"""Applies a file's own verdict on its records: its flags, and its marks of a dropout."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from windreport.inputs.channels.flag_values import FlagReading, read_flag
from windreport.inputs.channels.flags import Flag
from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.detect.file_layout import SensorColumn
from windreport.inputs.tables.cells import Cells
from windreport.methods.arrays import Floats, Mask

Parsed = dict[str, tuple[Floats, Mask]]  # by column: its numbers, and its unreadable cells

_MOST_EXAMPLES = 5


@dataclass(frozen=True)
class FlagOutcome:
    """What one flag did in one file."""

    flag: Flag
    is_share: bool
    bad_rows: int
    unclear_rows: int
    unclear_values: tuple[str, ...]  # the first few


def verdict_keys(name: str) -> tuple[str, str, str]:
    """The keys, beside a sensor's values, of its rejected records, availability and quality."""
    return f"{name}\nflagged", f"{name}\navailability", f"{name}\nquality"


def flags_to_read(flags: list[Flag], positions: set[int]) -> list[Flag]:
    """Without those that are about other columns than these."""
    judging = (flag for flag in flags if flag.sense != "state")
    return [flag for flag in judging if not flag.subjects or flag.subjects & positions]


class FlagFilter:
    def __init__(
        self, cells: Cells, flags: list[Flag], sensors: list[Sensor], parsed: Parsed, kept: Mask
    ) -> None:
        self._cells, self._parsed = cells, parsed
        self._judgements = [read_flag(cells, flag) for flag in flags]
        columns = [column for sensor in sensors for column in sensor.columns]
        self.outcomes = [self._outcome(each, columns, kept) for each in self._judgements]

    def bad_rows(self) -> Mask:
        return self._any([each.bad for each in self._judgements if each.flag.subjects is None])

    def apply(self, sensor: Sensor) -> dict[str, Floats]:
        """Blanks the sensor's rejected values, and gives what belongs under `verdict_keys`."""
        has_value = ~np.isnan(self._parsed[sensor.mean.name][0])
        flagged = self._bad(sensor.mean) | self._dropouts(sensor)
        for column in sensor.columns:
            bad = flagged | self._bad(column)
            values, unreadable = self._parsed[column.name]
            if bad.any():
                self._parsed[column.name] = np.where(bad, np.nan, values), unreadable & ~bad
        flagged_key, *share_keys = verdict_keys(sensor.mean.name)
        flagged &= has_value
        verdicts = {flagged_key: np.where(flagged, 1.0, np.nan)} if flagged.any() else {}
        for key, sense in zip(share_keys, ("availability", "quality"), strict=True):
            shares = [
                each.share_pct
                for each in self._judgements
                if each.share_pct is not None
                and each.flag.sense == sense
                and _is_about(each.flag, sensor.mean)
                and (each.flag.subjects or sensor.quantity in ("speed", "direction"))
            ]
            if shares:
                verdicts[key] = np.where(has_value, np.fmin.reduce(shares), np.nan)
        return verdicts

    def _any(self, masks: list[Mask]) -> Mask:
        return reduce(np.logical_or, masks, np.zeros(self._cells.lines.size, dtype=bool))

    def _bad(self, column: SensorColumn) -> Mask:
        return self._any([each.bad for each in self._judgements if _is_about(each.flag, column)])

    def _dropouts(self, sensor: Sensor) -> Mask:
        """Campbell's WindVector gives 0° with a deviation of 0 when the vane gave no reading."""
        std = sensor.std or sensor.unlisted_std
        if sensor.quantity != "direction" or not std:
            return self._any([])
        direction_deg, std_deg = self._parsed[sensor.mean.name][0], self._parsed[std.name][0]
        elsewhere = std_deg[direction_deg > 0]
        logs_deviation = not elsewhere.size or bool(np.any(elsewhere > 0))
        return np.asarray((direction_deg == 0) & (std_deg == 0) & logs_deviation)

    def _outcome(
        self, judgement: FlagReading, columns: list[SensorColumn], kept: Mask
    ) -> FlagOutcome:
        """A flag on a gap changes nothing, and so leaves no doubt."""
        flag = judgement.flag
        judged = [column for column in columns if _is_about(flag, column)] or columns
        rows = kept & self._any([~np.isnan(self._parsed[column.name][0]) for column in judged])
        unclear = np.flatnonzero(judgement.unclear & rows)
        sample = unclear[:: max(1, unclear.size // 200)].tolist()
        values = dict.fromkeys(self._cells.cell(flag.position, row)[:20] for row in sample)
        return FlagOutcome(
            flag,
            is_share=judgement.share_pct is not None,
            bad_rows=int(np.sum(judgement.bad & (kept if flag.subjects is None else rows))),
            unclear_rows=unclear.size,
            unclear_values=tuple(values)[:_MOST_EXAMPLES],
        )


def _is_about(flag: Flag, column: SensorColumn) -> bool:
    return flag.subjects is None or bool(flag.subjects & {column.position, column.north_position})
