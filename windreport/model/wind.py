"""The results on the wind resource. A value that the data cannot support is None."""

from dataclasses import dataclass
from typing import Literal

from windreport.methods.arrays import Floats
from windreport.methods.resource.estimators import FitScores
from windreport.methods.resource.power_density import STATION_HEIGHT_M
from windreport.methods.resource.shear import (
    ONE_SEVENTH,
    OPEN_LAND_ROUGHNESS_M,
    OPEN_SEA_ALPHA,
    OPEN_SEA_ROUGHNESS_M,
)
from windreport.methods.resource.weibull import Weibull
from windreport.model.settings import ShearMethod

DensityOrigin = Literal["given", "measured", "temperature", "pressure", "standard"]


@dataclass(frozen=True)
class Fit:
    """One estimator's result, or the reason why it has none. Scores need a histogram."""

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
    rayleigh_pct: float | None
    rayleigh_cumulative_pct: float | None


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
    mean_cube: float
    power_density_wm2: float
    origin: str  # series, frequency_table, sectors, monthly, yearly or overall
    mixed: bool  # of several published rows
    shape_assumed: bool  # for some published row, which has a mean and nothing on the spread

    @property
    def observed(self) -> bool:
        """Whether the bins were counted, and not computed from published parameters."""
        return self.origin in ("series", "frequency_table")

    @property
    def rayleigh(self) -> Fit:
        return next(fit for fit in self.fits if fit.method == "rayleigh")


@dataclass(frozen=True)
class PeriodStatistics:
    """A month, a season or a year. Energy density is for the whole of that period."""

    mean_ms: float
    std_ms: float
    k: float | None
    c_ms: float | None
    most_probable_ms: float | None
    max_energy_ms: float | None
    power_density_wm2: float
    energy_density_kwh_m2: float
    data_days: float | None  # None for published figures
    months: int | None  # the calendar months that it has figures for, where that is known


@dataclass(frozen=True)
class MonthOfYear:
    year: int
    month: int
    mean_ms: float
    std_ms: float
    data_days: float | None


@dataclass(frozen=True)
class Hour:
    hour: int
    mean_ms: float
    power_density_wm2: float


@dataclass(frozen=True, eq=False)
class Periods:
    monthly: dict[int, PeriodStatistics]
    seasonal: dict[str, PeriodStatistics]
    yearly: dict[int, PeriodStatistics]
    hourly: tuple[Hour, ...]
    month_hour_mean_ms: Floats | None  # 12 by 24, NaN without data
    month_by_year: tuple[MonthOfYear, ...]
    monthly_fits: dict[int, tuple[Fit, ...]]  # in the order of the estimators, without scores
    months_apart: bool = False  # the months come from another table than the distribution
    years_apart: bool = False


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
    calm_pct: float | None  # None where published figures do not tell
    direction_coverage_pct: float  # of the time that is not calm
    band_edges_ms: tuple[float, ...]  # the lower edge of each speed band
    sectors: tuple[Sector, ...]
    regrouped_from: int | None = None  # the count of published sectors, where those differ


@dataclass(frozen=True)
class Shear:
    method: ShearMethod
    origin: Literal["measured", "given", "assumed"]
    alpha: float | None = None
    roughness_m: float | None = None
    heights_m: tuple[float, ...] = ()  # those of the fit
    records: int = 0
    # What the anemometers give under each law, whichever is in use.
    fitted_alpha: float | None = None
    fitted_roughness_m: float | None = None
    offshore: bool = False

    @classmethod
    def assumed(cls, method: ShearMethod, offshore: bool) -> "Shear":
        """A law with the usual parameter of open land, or of open sea."""
        alpha = OPEN_SEA_ALPHA if offshore else ONE_SEVENTH
        roughness_m = OPEN_SEA_ROUGHNESS_M if offshore else OPEN_LAND_ROUGHNESS_M
        return cls(
            method,
            "assumed",
            alpha if method == "power_law" else None,
            roughness_m if method == "log_law" else None,
            offshore=offshore,
        )

    @property
    def measured(self) -> bool:
        return self.origin == "measured"

    def under(self, method: ShearMethod) -> "Shear":
        """Another law for comparison, with its parameter fitted if it can be, else assumed."""
        if method == self.method:
            return self
        if method == "power_law" and self.fitted_alpha is not None:
            return Shear(method, "measured", self.fitted_alpha)
        if method == "log_law" and self.fitted_roughness_m is not None:
            return Shear(method, "measured", None, self.fitted_roughness_m)
        return Shear.assumed(method, self.offshore)


@dataclass(frozen=True)
class MonthAtHeight:
    month: int
    mean_ms: float
    power_density_wm2: float
    energy_density_kwh_m2: float


@dataclass(frozen=True)
class HeightStatistics:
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
    power_density_wm2: float
    gain_pct: float | None  # of the mean speed, over that at the top measured height
    power_gain_pct: float | None
    mean_by_law_ms: dict[ShearMethod, float]


def station_point(profile: tuple[ProfilePoint, ...]) -> ProfilePoint | None:
    """The wind at 10 m, unless the law in use doesn't reach so low."""
    return next((point for point in profile if point.height_m == STATION_HEIGHT_M), None)


@dataclass(frozen=True)
class Air:
    density_kg_m3: float  # at the top measured height
    origin: DensityOrigin
