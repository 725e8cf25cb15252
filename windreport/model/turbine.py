"""A candidate turbine."""

from dataclasses import dataclass
from typing import Literal

from windreport.methods.arrays import Floats
from windreport.methods.energy.power_curve import BETZ_LIMIT, PowerCurve, peak_power_coefficient


@dataclass(frozen=True, eq=False)
class ThrustCurve:
    speed_ms: Floats
    coefficient: Floats


@dataclass(frozen=True)
class IecClass:
    """What a turbine is built for: I, II, III, T or S, and A+, A, B or C where that is known.

    T is for tropical cyclones. It stands alone, or raises another class's 50-year speed: IIA,T.
    """

    speed: str
    turbulence: str | None = None
    tropical: bool = False

    def __str__(self) -> str:
        suffix = ",T" if self.tropical and self.speed != "T" else ""
        return self.speed + (self.turbulence or "") + suffix


@dataclass(frozen=True)
class Turbine:
    """A turbine may be sold in several classes, and `iec_classes` is empty where none is known."""

    name: str
    hub_height_m: float
    rated_kw: float
    rotor_diameter_m: float | None
    curve: PowerCurve
    source: Literal["library", "file", "data_sheet"]
    thrust: ThrustCurve | None = None
    iec_classes: tuple[IecClass, ...] = ()

    @property
    def beyond_betz(self) -> bool:
        """Whether the curve claims more of the wind's power than any rotor can take."""
        rotor_m = self.rotor_diameter_m
        return rotor_m is not None and peak_power_coefficient(self.curve, rotor_m) > BETZ_LIMIT
