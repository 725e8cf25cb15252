"""The reference series, and the long-term correction by measure-correlate-predict (MCP)."""

import datetime
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from windreport.methods.arrays import Floats
from windreport.methods.long_term.mcp import McpFit, Method, Trend
from windreport.model.record.origin import GridPoint, GridPointFit
from windreport.model.record.series import Series
from windreport.model.record.steps import SensorStep
from windreport.model.settings import Block, Label

Obstacle = Literal[
    "no_record", "no_overlap", "short_overlap", "weak", "short_reference", "no_longer"
]


class ReferenceSettings(Block):
    name: Label | None = None
    method: Method = "least_squares"
    sectors: int = Field(1, ge=1, le=16)
    min_r2: float = Field(0.6, ge=0, le=1)
    min_overlap_days: int = Field(180, ge=10, le=3660)
    min_years: float = Field(2, ge=0, le=50)
    shift_hours: float = Field(0, ge=-24, le=24)


@dataclass(frozen=True, eq=False)
class Reference:
    series: Series
    settings: ReferenceSettings
    other_points: tuple[Series, ...] = ()  # of its grid, where `series` is the nearest point


@dataclass(frozen=True)
class ReferenceYear:
    """A calendar year that the reference covers whole."""

    year: int
    mean_ms: float
    max_ms: float


@dataclass(frozen=True)
class ReferenceSummary:
    """The cleaned reference, at its highest anemometer."""

    name: str | None
    modelled: bool  # a reanalysis or a weather model, not an instrument
    height_m: float | None
    start: datetime.date
    end: datetime.date
    step_s: float
    valid_years: float
    removed: int
    mean_ms: float
    seasonal_bias_pct: float  # of the mean, against one that weighs each month by its length
    years: tuple[ReferenceYear, ...]
    variability_pct: float | None
    trend: Trend | None  # in m/s a year
    grid_point: GridPoint | None = None


@dataclass(frozen=True)
class SectorFit:
    """`line` is the overall one where the sector has no sound fit of its own."""

    centre_deg: float
    pairs: int
    share_pct: float  # of the reference's whole record
    line: McpFit
    r2: float | None
    fell_back: bool


@dataclass(frozen=True)
class HeldOutMonth:
    month: datetime.date
    measured_ms: float
    predicted_ms: float

    @property
    def error_pct(self) -> float:
        return 100 * (self.predicted_ms / self.measured_ms - 1)


@dataclass(frozen=True, eq=False)
class Correlation:
    """The MCP regression on concurrent daily or monthly means, and its cross-validation."""

    period: Literal["day", "month"]
    dates: tuple[datetime.date, ...]
    reference_ms: Floats
    site_ms: Floats
    line: McpFit
    r2: float
    sectors: tuple[SectorFit, ...]
    held_out: tuple[HeldOutMonth, ...]
    held_out_error_pct: float | None  # root mean square
    predicted_mean_ms: float  # over the reference's whole record
    uncertainty_pct: float  # of that mean, from the fit and from the seasons not measured


@dataclass(frozen=True, eq=False)
class LongTerm:
    """The result of MCP. `obstacle` says why no correction was applied."""

    settings: ReferenceSettings
    reference: ReferenceSummary
    height_m: float
    measured_mean_ms: float
    overlap_days: int = 0
    clock_offset_hours: float | None = None  # by which the site's clock is ahead
    correlation: Correlation | None = None
    peak_ratio: float | None = None  # the site's storm peaks over the reference's
    clock_steps: tuple[SensorStep, ...] = ()
    obstacle: Obstacle | None = None
    grid_points: tuple[GridPointFit, ...] = ()  # those that were tried, nearest first

    @property
    def applied(self) -> bool:
        return self.obstacle is None

    @property
    def mean_ms(self) -> float | None:
        return self.correlation.predicted_mean_ms if self.correlation and self.applied else None

    @property
    def factor(self) -> float | None:
        """What every measured speed is multiplied by."""
        return self.mean_ms and self.mean_ms / self.measured_mean_ms
