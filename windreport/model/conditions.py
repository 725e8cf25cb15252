"""Turbulence, extreme wind, and the class of turbine that they call for."""

from dataclasses import dataclass
from typing import Literal

from windreport.methods.conditions.extremes import Gumbel
from windreport.model.turbine import IecClass, Turbine

ExtremeMethod = Literal["yearly_maxima", "independent_storms", "reference_yearly_maxima"]
# `suits_speed`: strong enough for the wind speeds, but its turbulence could not be checked.
Suitability = Literal["suits", "suits_speed", "unsuited", "unknown"]


@dataclass(frozen=True)
class TurbulenceBin:
    """The intensity in a bin of speed, in m/s, or in a sector, in degrees."""

    centre: float
    records: int
    mean: float
    representative: float


@dataclass(frozen=True)
class Turbulence:
    height_m: float
    bins: tuple[TurbulenceBin, ...]
    sectors: tuple[TurbulenceBin, ...]
    tested_ms: tuple[float, ...]  # the bins that decide the category
    iec_category: str | None  # A+, A, B, C, or S above them all

    @property
    def at_15(self) -> TurbulenceBin | None:
        return next((speed_bin for speed_bin in self.bins if speed_bin.centre == 15), None)


@dataclass(frozen=True)
class ExtremeFit:
    """One estimate of the 50-year speed at the top measured height, with its 90 % interval."""

    method: ExtremeMethod
    peaks_ms: tuple[float, ...]  # ascending
    per_year: float
    gumbel: Gumbel
    v50_ms: float
    low_ms: float
    high_ms: float


@dataclass(frozen=True)
class Extreme:
    height_m: float
    fits: tuple[ExtremeFit, ...]  # the highest first, which is the one used
    alpha: float  # moves the speed to a hub
    understated: bool  # the peaks are not measured 10-minute means


@dataclass(frozen=True)
class HubConditions:
    """The wind conditions at one turbine's hub height, and the IEC class that they require."""

    turbine: Turbine
    mean_ms: float
    v50_ms: float | None
    v50_low_ms: float | None
    v50_high_ms: float | None
    least_class: str  # no weaker class will do, even where the evidence can't name the class
    iec_class: IecClass | None
    suitability: Suitability


@dataclass(frozen=True)
class PositionConditions:
    """The conditions at one proposed turbine, with the turbulence that wakes add."""

    name: str
    hub: HubConditions
    effective_turbulence: float | None  # the intensity at 15 m/s


@dataclass(frozen=True)
class ShearBin:
    """The exponent in a sector, in degrees, or in an hour of the day."""

    at: float
    records: int
    alpha: float


@dataclass(frozen=True, eq=False)
class Conditions:
    turbulence: Turbulence | None
    extreme: Extreme | None
    hubs: tuple[HubConditions, ...]  # in the order of site.yaml
    shear_by_sector: tuple[ShearBin, ...]
    shear_by_hour: tuple[ShearBin, ...]
    positions: tuple[PositionConditions, ...] = ()  # of a farm's proposed turbines

    def of(self, turbine: Turbine) -> HubConditions:
        return next(hub for hub in self.hubs if hub.turbine is turbine)
