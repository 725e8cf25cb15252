"""Applies a file's quality flags and vane dropout marks to its records."""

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

_MAX_EXAMPLES = 5


@dataclass(frozen=True)
class FlagOutcome:
    """What one flag did in one file."""

    flag: Flag
    is_share: bool
    bad_rows: int
    unclear_rows: int
    unclear_values: tuple[str, ...]  # the first few


def flag_result_keys(name: str) -> tuple[str, str, str]:
    """The keys, beside a sensor's values, of its rejected records, availability and quality."""
    return f"{name}\nflagged", f"{name}\navailability", f"{name}\nquality"


def flags_to_read(flags: list[Flag], positions: set[int]) -> list[Flag]:
    """The flags that may apply to the columns at these positions."""
    record_flags = (flag for flag in flags if flag.sense != "state")
    return [flag for flag in record_flags if not flag.subjects or flag.subjects & positions]


class FlagFilter:
    def __init__(
        self, cells: Cells, flags: list[Flag], sensors: list[Sensor], parsed: Parsed, kept: Mask
    ) -> None:
        self._cells, self._parsed = cells, parsed
        self._readings = [read_flag(cells, flag) for flag in flags]
        columns = [column for sensor in sensors for column in sensor.columns]
        self.outcomes = [self._outcome(reading, columns, kept) for reading in self._readings]

    def bad_rows(self) -> Mask:
        return self._any(
            [reading.bad for reading in self._readings if reading.flag.subjects is None]
        )

    def apply(self, sensor: Sensor) -> dict[str, Floats]:
        """Blanks the sensor's rejected values, and gives what belongs under `flag_result_keys`."""
        has_value = ~np.isnan(self._parsed[sensor.mean.name][0])
        flagged = self._bad(sensor.mean) | self._dropouts(sensor)
        for column in sensor.columns:
            bad = flagged | self._bad(column)
            values, unreadable = self._parsed[column.name]
            if bad.any():
                self._parsed[column.name] = np.where(bad, np.nan, values), unreadable & ~bad
        flagged_key, *share_keys = flag_result_keys(sensor.mean.name)
        flagged &= has_value
        flag_results = {flagged_key: np.where(flagged, 1.0, np.nan)} if flagged.any() else {}
        for key, sense in zip(share_keys, ("availability", "quality"), strict=True):
            shares = [
                reading.share_pct
                for reading in self._readings
                if reading.share_pct is not None
                and reading.flag.sense == sense
                and _applies_to(reading.flag, sensor.mean)
                and (reading.flag.subjects or sensor.quantity in ("speed", "direction"))
            ]
            if shares:
                flag_results[key] = np.where(has_value, np.fmin.reduce(shares), np.nan)
        return flag_results

    def _any(self, masks: list[Mask]) -> Mask:
        return reduce(np.logical_or, masks, np.zeros(self._cells.lines.size, dtype=bool))

    def _bad(self, column: SensorColumn) -> Mask:
        return self._any(
            [reading.bad for reading in self._readings if _applies_to(reading.flag, column)]
        )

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
        self, reading: FlagReading, columns: list[SensorColumn], kept: Mask
    ) -> FlagOutcome:
        """Count the rows that a flag rejects or leaves unclear. Flagged gaps don't count."""
        flag = reading.flag
        flagged_columns = [column for column in columns if _applies_to(flag, column)] or columns
        rows = kept & self._any(
            [~np.isnan(self._parsed[column.name][0]) for column in flagged_columns]
        )
        unclear = np.flatnonzero(reading.unclear & rows)
        sample = unclear[:: max(1, unclear.size // 200)].tolist()
        values = dict.fromkeys(self._cells.cell(flag.position, row)[:20] for row in sample)
        return FlagOutcome(
            flag,
            is_share=reading.share_pct is not None,
            bad_rows=int(np.sum(reading.bad & (kept if flag.subjects is None else rows))),
            unclear_rows=unclear.size,
            unclear_values=tuple(values)[:_MAX_EXAMPLES],
        )


def _applies_to(flag: Flag, column: SensorColumn) -> bool:
    return flag.subjects is None or bool(flag.subjects & {column.position, column.north_position})
