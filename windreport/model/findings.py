"""What the assessment finds. None stands wherever the evidence supports no value."""

import datetime
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from windreport.methods.arrays import Floats
from windreport.methods.estimators import FitScores
from windreport.methods.weibull import Weibull
from windreport.model.settings import ShearMethod
from windreport.model.site import Caveat, Quantity, Site, Turbine

Rule = Literal["impossible", "excluded", "stuck", "dead", "spike"]
DensityOrigin = Literal["given", "measured", "temperature", "pressure", "standard"]


@dataclass(frozen=True)
class Removal:
    column: str
    rule: Rule
    reason: str
    records: int


@dataclass(frozen=True)
class Sensor:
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
class Evidence:
    """The record itself. Coverage and daily means are those of the top measured height."""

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
    sensors: tuple[Sensor, ...]
    removals: tuple[Removal, ...]
    daily_mean_ms: "pd.Series[float]"

    @property
    def anemometers(self) -> list[Sensor]:
        return [sensor for sensor in self.sensors if sensor.quantity == "speed"]


@dataclass(frozen=True)
class Fit:
    """One estimator's result, or the reason why it has none."""

    method: str
    weibull: Weibull | None
    scores: FitScores | None
    not_applicable: str | None = None


@dataclass(frozen=True)
class SpeedBin:
    from_ms: float
    to_ms: float
    frequency_pct: float
    cumulative_pct: float
    hours_per_year: float
    fitted_pct: float | None
    fitted_cumulative_pct: float | None


@dataclass(frozen=True)
class Distribution:
    height_m: float
    mean_ms: float
    std_ms: float
    median_ms: float
    rounding_ms: float
    headline: Fit
    fits: tuple[Fit, ...]  # best first
    bins: tuple[SpeedBin, ...]


@dataclass(frozen=True)
class Period:
    """A month, a season or a year. Energy density is for the whole of that period."""

    mean_ms: float
    std_ms: float
    k: float | None
    c_ms: float | None
    power_density_wm2: float
    energy_density_kwh_m2: float
    data_days: float


@dataclass(frozen=True)
class Hour:
    hour: int
    mean_ms: float
    power_density_wm2: float


@dataclass(frozen=True, eq=False)
class Periods:
    monthly: dict[int, Period]
    seasonal: dict[str, Period]
    yearly: dict[int, Period]
    hourly: tuple[Hour, ...]
    month_hour_mean_ms: Floats | None  # 12 by 24, NaN without data


@dataclass(frozen=True)
class Sector:
    centre_deg: float
    frequency_pct: float
    energy_pct: float
    mean_ms: float | None
    max_ms: float | None
    band_frequency_pct: tuple[float, ...]


@dataclass(frozen=True)
class Rose:
    calm_pct: float
    direction_coverage_pct: float  # of the time that is not calm
    band_edges_ms: tuple[float, ...]  # the lower edge of each speed band
    sectors: tuple[Sector, ...]


@dataclass(frozen=True)
class Shear:
    method: ShearMethod
    origin: Literal["measured", "given", "assumed"]
    alpha: float | None = None
    roughness_m: float | None = None
    heights_m: tuple[float, ...] = ()  # those of the fit
    records: int = 0

    @property
    def measured(self) -> bool:
        return self.origin == "measured"


@dataclass(frozen=True)
class MonthAtHeight:
    month: int
    mean_ms: float
    power_density_wm2: float
    energy_density_kwh_m2: float


@dataclass(frozen=True)
class Level:
    """The final climate at one height."""

    height_m: float
    mean_ms: float
    k: float | None
    c_ms: float | None
    air_density_kg_m3: float
    power_density_wm2: float
    energy_density_kwh_m2: float
    one_seventh_mean_ms: float | None  # the cross-check where shear is not measured
    one_seventh_power_density_wm2: float | None
    monthly: tuple[MonthAtHeight, ...]


@dataclass(frozen=True)
class ProfilePoint:
    height_m: float
    mean_ms: float
    one_seventh_mean_ms: float | None


@dataclass(frozen=True)
class Air:
    density_kg_m3: float  # at the top measured height
    origin: DensityOrigin


@dataclass(frozen=True)
class LossStep:
    name: str
    loss_pct: float
    assumed: bool
    lost_mwh: float
    remaining_mwh: float


@dataclass(frozen=True)
class MonthYield:
    month: int
    net_mwh: float
    net_capacity_factor_pct: float


@dataclass(frozen=True)
class Yield:
    """A year's energy from one turbine."""

    turbine: Turbine
    hub_mean_ms: float
    gross_mwh: float
    net_mwh: float
    gross_capacity_factor_pct: float
    net_capacity_factor_pct: float
    one_seventh_net_capacity_factor_pct: float | None
    producing_pct: float
    losses: tuple[LossStep, ...]
    monthly: tuple[MonthYield, ...]
    hub_frequency_pct: tuple[float, ...]  # 1 m/s bins from zero

    @property
    def cautious_capacity_factor_pct(self) -> float:
        """The net capacity factor that holds under every profile considered."""
        cross_check = self.one_seventh_net_capacity_factor_pct
        own = self.net_capacity_factor_pct
        return own if cross_check is None else min(own, cross_check)


@dataclass(frozen=True)
class Criterion:
    name: Literal["power_class", "net_capacity_factor_pct"]
    value: float
    one_seventh_value: float | None
    threshold: float

    @property
    def met(self) -> bool:
        values = (self.value, self.one_seventh_value)
        return all(value >= self.threshold for value in values if value is not None)


@dataclass(frozen=True)
class Verdict:
    level: Literal["feasible", "marginal", "not_feasible"]
    evidence_grade: Literal["A", "B", "C", "D"]
    power_class: Criterion
    capacity_factor: Criterion

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        return (self.power_class, self.capacity_factor)

    @property
    def subject_to_measurement(self) -> bool:
        return self.level != "not_feasible" and self.evidence_grade in "CD"


@dataclass(frozen=True)
class Assessment:
    site: Site
    evidence: Evidence
    distribution: Distribution
    periods: Periods
    rose: Rose
    shear: Shear
    air: Air
    levels: dict[float, Level]  # by height, lowest first
    profile: tuple[ProfilePoint, ...]
    yields: tuple[Yield, ...]  # in the order of site.yaml
    best: Yield  # the turbine that the verdict rests on
    total_loss_pct: float
    verdict: Verdict
    warnings: tuple[Caveat, ...]  # the serious ones first

    @property
    def power_class(self) -> int:
        return int(self.verdict.power_class.value)
