"""What a measured record holds, and what was removed from it."""

import datetime
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from windreport.model.record.quality import Check
from windreport.model.record.series import Quantity
from windreport.model.record.steps import MonthlyComparison, SensorStep

Rule = Literal["impossible", "excluded", "flagged", "availability", "quality"] | Check
TraceStep = Literal["record", "hour", "day", "month"]


@dataclass(frozen=True)
class TimeSpan:
    start: datetime.datetime
    stop: datetime.datetime  # the end of the last record
    records: int


@dataclass(frozen=True)
class Removal:
    column: str
    rule: Rule
    reason: str
    records: int
    periods: tuple[TimeSpan, ...]


@dataclass(frozen=True)
class VaneUse:
    """A vane's part in the one direction of the record."""

    column: str
    height_m: float | None
    share_pct: float  # of the records with a speed at the top height
    offset_deg: float  # added to line it up with the main vane


@dataclass(frozen=True)
class PairRatio:
    """The first anemometer's speed over the second's, in equal sectors from north."""

    columns: tuple[str, str]
    height_m: float
    ratios: tuple[float | None, ...]


@dataclass(frozen=True)
class FillSource:
    height_m: float
    records: int
    days: float
    error_pct: float  # of the mean of the speeds estimated from it


@dataclass(frozen=True)
class Filling:
    """The speeds at the top height that were estimated from the heights below."""

    sources: tuple[FillSource, ...]
    records: int
    share_pct: float  # of the time with a speed
    monthly_pct: tuple[float, ...]  # of each month
    measured_mean_ms: float
    filled_mean_ms: float
    uncertainty_pct: float  # of the whole record's mean
    measured_full_year: bool


@dataclass(frozen=True)
class SensorStatistics:
    """Statistics of one cleaned sensor, in `unit`, without seasonal weighting."""

    column: str
    quantity: Quantity
    height_m: float | None
    boom_deg: float | None
    unit: str
    valid: int
    removed: int
    coverage_pct: float
    monthly_coverage_pct: tuple[float, ...]
    mean: float | None = None
    mean_before_cleaning: float | None = None
    std: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    mean_record_std: float | None = None
    max_gust_ms: float | None = None
    power_density_wm2: float | None = None


@dataclass(frozen=True, eq=False)
class MeasurementSummary:
    """The record itself. Coverage and the trace are those of the top measured height."""

    rows: int
    start: datetime.datetime
    end: datetime.datetime
    step_s: float
    span_days: float
    valid_days: float
    coverage_pct: float
    full_year: bool
    thin_months: tuple[int, ...]  # calendar months with under half a month of data
    seasonally_weighted: bool
    months: tuple[datetime.date, ...]
    sensors: tuple[SensorStatistics, ...]
    checks: tuple[Check, ...]  # the automatic ones that ran, and that these sensors allow
    removals: tuple[Removal, ...]
    vanes: tuple[VaneUse, ...]
    pairs: tuple[PairRatio, ...]
    shadowed_pct: float  # of the top speeds, taken behind the mast for want of a clear sensor
    trace_step: TraceStep
    trace_ms: "pd.Series[float]"  # the mean speed in each such step
    modelled: bool = False  # a reanalysis or a weather model, not an instrument
    typical_year: bool = False  # its dates are not real, so no period may be printed
    steps: tuple[SensorStep, ...] = ()
    monthly_comparisons: tuple[MonthlyComparison, ...] = ()
    filling: Filling | None = None  # its speeds count as valid in the fields above

    @property
    def anemometers(self) -> list[SensorStatistics]:
        return [sensor for sensor in self.sensors if sensor.quantity == "speed"]
