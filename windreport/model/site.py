"""A site as its files describe it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from windreport.methods.arrays import Floats, Mask
from windreport.methods.power import CLASS_HEIGHT_M
from windreport.methods.power_curve import PowerCurve
from windreport.model.settings import Analysis, Location, Losses, ReportDetails, Thresholds

Quantity = Literal["speed", "direction", "temperature", "pressure", "humidity"]

STANDARD_UNITS: dict[Quantity, str] = {
    "speed": "m/s",
    "direction": "deg",
    "temperature": "degC",
    "pressure": "hPa",
    "humidity": "%",
}


@dataclass(frozen=True)
class Caveat:
    """A warning. The report prints `message`; only the consultant is shown `cure`."""

    code: str
    message: str
    cure: str = ""
    serious: bool = False  # it could change the verdict, so the summary page carries it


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


@dataclass(frozen=True, eq=False)
class Series:
    """Records in time order, each once. `time` is the start of a record's interval."""

    time: pd.DatetimeIndex
    step_s: Floats
    channels: tuple[Channel, ...]
    timezone: str | None = None
    repeated_rows: int = 0
    text_rows: int = 0

    @property
    def clock(self) -> pd.DatetimeIndex:
        """The times as a clock at the site shows them."""
        return self.time.tz_localize(None)

    @property
    def elapsed_s(self) -> Floats:
        return np.asarray((self.time - self.time[0]).total_seconds())

    def of(self, quantity: Quantity) -> list[Channel]:
        """The sensors of one kind, highest first."""
        found = [channel for channel in self.channels if channel.quantity == quantity]
        return sorted(found, key=lambda channel: -(channel.height_m or 0))


@dataclass(frozen=True, eq=False)
class Exclusion:
    """Records of the series that the consultant rules out."""

    columns: frozenset[str]
    records: Mask
    reason: str


@dataclass(frozen=True)
class Turbine:
    name: str
    hub_height_m: float
    rated_kw: float
    rotor_diameter_m: float | None
    curve: PowerCurve
    source: Literal["library", "file", "data_sheet"]


@dataclass(frozen=True)
class InputFile:
    name: str  # never a path of the machine
    role: str
    size_bytes: int
    sha256: str


@dataclass(frozen=True)
class Setting:
    key: str
    value: str
    is_default: bool


@dataclass(frozen=True)
class Site:
    config_path: Path  # for error messages only
    name: str
    client: str | None
    description: str | None
    synthetic: bool
    location: Location
    report: ReportDetails
    series: Series
    automatic_checks: bool
    exclusions: tuple[Exclusion, ...]
    analysis: Analysis
    turbines: tuple[Turbine, ...]
    default_turbines: bool
    losses_pct: Losses
    thresholds: Thresholds
    files: tuple[InputFile, ...]
    settings: tuple[Setting, ...]
    warnings: tuple[Caveat, ...]

    @property
    def heights_m(self) -> list[float]:
        """Every height to report: measured, asked for, the hubs, and that of the power class."""
        measured = [channel.height_m for channel in self.series.of("speed") if channel.height_m]
        hubs = [turbine.hub_height_m for turbine in self.turbines]
        return sorted({*measured, *self.analysis.heights_m, *hubs, CLASS_HEIGHT_M})
