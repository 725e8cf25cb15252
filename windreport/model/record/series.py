"""A time series as its files hold it."""

import datetime
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from windreport.methods.arrays import Floats, Mask
from windreport.methods.resource.direction import in_mast_shadow
from windreport.model.record.columns import ColumnUse
from windreport.model.record.origin import GridPoint

Quantity = Literal["speed", "direction", "temperature", "pressure", "humidity"]


STANDARD_UNITS: dict[Quantity, str] = {
    "speed": "m/s",
    "direction": "deg",
    "temperature": "degC",
    "pressure": "hPa",
    "humidity": "%",
}


@dataclass(frozen=True, eq=False)
class Channel:
    """One sensor's record in its standard unit, NaN where missing."""

    column: str
    quantity: Quantity
    height_m: float | None
    values: Floats
    hours: Floats  # the length of each record, by the files that hold this column
    logged_units: tuple[str, ...]
    std: Floats | None = None
    gust_ms: Floats | None = None
    boom_deg: float | None = None
    availability_pct: Floats | None = None  # of a lidar's samples, in each record
    quality_pct: Floats | None = None  # a sodar's own score of each record
    flagged: Mask | None = None  # the values that the file itself rejects, which are NaN here
    moved_boom_deg: Floats | None = None  # of each record, where the boom has no one bearing

    def shadowed(self, direction_deg: Floats) -> Mask:
        """The records in which the mast stands upwind of the sensor, if its boom is known."""
        if self.moved_boom_deg is not None:
            return in_mast_shadow(direction_deg - self.moved_boom_deg, 0)
        if self.boom_deg is None:
            return np.zeros(direction_deg.size, dtype=bool)
        return in_mast_shadow(direction_deg, self.boom_deg)


@dataclass(frozen=True)
class Correction:
    """A change made to one sensor's values or times, before quality control."""

    sensor: str
    start: datetime.datetime | None  # on the logged clock; None is open
    end: datetime.datetime | None
    scale: float
    offset: float  # in the standard unit
    shift_hours: float
    reason: str
    records: int = 0
    # Over the sensor's whole record. A direction has none.
    mean_before: float | None = None
    mean_after: float | None = None


@dataclass(frozen=True, eq=False)
class Series:
    """Records in time order, each once. `time` is the start of a record's interval."""

    time: pd.DatetimeIndex
    step_s: Floats
    channels: tuple[Channel, ...]
    timezone: str | None = None
    repeated_rows: int = 0
    text_rows: int = 0
    other_dropped_rows: tuple[tuple[str, int], ...] = ()  # a reason in words, and how many
    formats: tuple[str, ...] = ()  # as a reader would name them
    modelled: bool = False  # a reanalysis or a weather model, not an instrument
    typical_year: bool = False  # months picked from several years, or no dates: no real year
    columns: tuple[ColumnUse, ...] = ()  # every column of every file, each name once
    corrections: tuple[Correction, ...] = ()  # already applied, in this order
    # Each record's stamp as its file has it, which Start and Stop are compared with.
    written_clock: pd.DatetimeIndex | None = None
    grid_point: GridPoint | None = None  # where it is read from a gridded file

    @property
    def clock(self) -> pd.DatetimeIndex:
        """The times as a clock at the site shows them."""
        return self.time.tz_localize(None)

    @property
    def elapsed_s(self) -> Floats:
        return np.asarray((self.time - self.time[0]).total_seconds())

    def of(self, quantity: Quantity) -> list[Channel]:
        """The sensors of one kind, highest first."""
        channels = [channel for channel in self.channels if channel.quantity == quantity]
        return sorted(channels, key=lambda channel: -(channel.height_m or 0))


@dataclass(frozen=True, eq=False)
class Exclusion:
    """Records of the series that the consultant rules out."""

    columns: frozenset[str]
    records: Mask
    reason: str
