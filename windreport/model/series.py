"""A time series as its files hold it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from windreport.methods.arrays import Floats, Mask
from windreport.model.columns import ColumnUse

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
