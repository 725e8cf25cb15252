"""The results of carrying the wind from the masts to the turbines."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from windreport.model.long_term import LongTerm
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.settings import Location
from windreport.model.uncertainty import UncertaintyTerm
from windreport.model.wind import Shear

# What a mast's mean stands for: the reference's period, that of another mast, or its own.
Period = Literal["reference", "mast", "own"]


@dataclass(frozen=True)
class FlowSector:
    centre_deg: float
    speed_up: float  # 1 on flat ground
    turning_deg: float  # clockwise
    roughness_factor: float
    mesoscale_roughness_m: float
    rix_pct: float


@dataclass(frozen=True)
class PointFlow:
    height_m: float
    sectors: tuple[FlowSector, ...]

    @property
    def rix_pct(self) -> float:
        return float(np.mean([sector.rix_pct for sector in self.sectors]))


@dataclass(frozen=True, eq=False)
class MastWind:
    """One mast, at its top measured height."""

    name: str
    location: Location
    height_m: float
    measured_mean_ms: float
    mean_ms: float  # over `period`
    period: Period
    through: str | None  # the mast whose period it was put on
    comparable: bool  # whether its period is that of the main mast
    shear: Shear
    evidence: MeasurementSummary | None
    long_term: LongTerm | None
    flow: PointFlow | None  # None without terrain


@dataclass(frozen=True)
class CrossPrediction:
    """One mast's mean speed, predicted from another's."""

    source: str
    target: str
    height_m: float
    distance_m: float
    predicted_ms: float
    measured_ms: float
    expected_pct: float  # the standard deviation that the default uncertainty gives this pair
    comparable: bool  # whether both are on one period

    @property
    def error_pct(self) -> float:
        return 100 * (self.predicted_ms / self.measured_ms - 1) if self.measured_ms else 0.0


@dataclass(frozen=True)
class TurbineWind:
    """A proposed turbine, or without a farm the candidate at `location`."""

    name: str
    elevation_m: float | None
    hub_height_m: float
    hub_mean_ms: float
    air_density_kg_m3: float
    power_density_wm2: float
    change_pct: float  # against the main mast's mean, brought to this height by its shear
    mast_shares: tuple[float, ...]
    flow: PointFlow | None
    delta_rix_pct: float | None  # less the masts', weighted as their climates are


@dataclass(frozen=True, eq=False)
class FlowResults:
    masts: tuple[MastWind, ...]  # the first is `wind`
    cross_predictions: tuple[CrossPrediction, ...]
    turbines: tuple[TurbineWind, ...]  # none where the site has neither terrain nor `masts`
    horizontal: UncertaintyTerm | None = None  # the default, where there are `turbines`
