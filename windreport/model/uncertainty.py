"""The uncertainty budget of the AEP, and its exceedance levels (P50 to P99)."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from windreport.model.settings import Block

Deviation = Annotated[float, Field(ge=0, le=100)]
SPEED_TERMS = ("measurement", "long_term", "vertical", "horizontal", "variability")


class UncertaintySettings(Block):
    """Standard deviations in per cent: of speed for SPEED_TERMS, and of energy for the rest."""

    measurement: Deviation | None = None
    long_term: Deviation | None = None
    vertical: Deviation | None = None
    horizontal: Deviation | None = None
    power_curve: Deviation | None = None
    losses: Deviation | None = None
    wake: Deviation | None = None
    variability: Deviation | None = None


@dataclass(frozen=True)
class UncertaintyTerm:
    """One standard deviation, in the unit of its key. `variability` is that of a single year."""

    name: str
    value_pct: float
    origin: Literal["given", "computed", "assumed"]
    basis: str  # in the report's words

    @property
    def of_speed(self) -> bool:
        return self.name in SPEED_TERMS

    def over(self, years: int) -> float:
        """The term over so many years. Only interannual variability falls with their number."""
        return float(self.value_pct / years**0.5) if self.name == "variability" else self.value_pct

    def energy_pct(self, sensitivity: float, years: int) -> float:
        return self.over(years) * (sensitivity if self.of_speed else 1)


@dataclass(frozen=True)
class Exceedance:
    """P50 to P99 of the mean AEP over some years. A level that is not positive is None."""

    years: int
    uncertainty_pct: float
    p50_mwh: float
    p75_mwh: float | None
    p90_mwh: float | None
    p99_mwh: float | None


@dataclass(frozen=True)
class UncertaintyBudget:
    sensitivity: float  # per cent of energy for one per cent of speed
    terms: tuple[UncertaintyTerm, ...]
    horizons: tuple[Exceedance, ...]  # one year, ten years and the lifetime, shortest first
    lifetime: Exceedance

    def term(self, name: str) -> UncertaintyTerm:
        return next(term for term in self.terms if term.name == name)
