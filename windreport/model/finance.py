"""What a project costs and earns."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from windreport.model.settings import Block, Text

DEFAULT_LIFETIME_YEARS = 20
Amount = Annotated[float, Field(ge=0, le=1e12)]
Driver = Literal["wind", "tariff", "capex", "opex", "discount_rate"]


class FinanceSettings(Block):
    """Amounts are at today's prices. The discount rate includes any inflation."""

    currency: Annotated[Text, StringConstraints(max_length=12)]
    capex_per_kw: float = Field(gt=0, le=1e12)
    opex_per_kw_year: Amount
    tariff_per_mwh: Amount
    discount_rate_pct: float = Field(ge=0, le=60)
    lifetime_years: int = Field(DEFAULT_LIFETIME_YEARS, ge=1, le=50)
    inflation_pct: float = Field(0, ge=-5, le=50)
    tariff_indexed: bool = True
    degradation_pct: float = Field(0, ge=0, le=10)
    grid_co2_t_per_mwh: float | None = Field(None, gt=0, le=2)


@dataclass(frozen=True)
class CashYear:
    """In the money of that year. Year 0 holds the investment."""

    year: int
    energy_mwh: float
    revenue: float
    cost: float
    net: float
    cumulative: float
    cumulative_discounted: float


@dataclass(frozen=True)
class Economics:
    """The project at one level of yield, before tax and financing."""

    net_mwh: float  # in the first year
    capex: float
    present_cost: float
    lcoe_per_mwh: float | None  # at today's prices
    break_even_tariff_per_mwh: float | None
    npv: float
    irr_pct: float | None
    payback_years: float | None  # undiscounted; None if not within the lifetime
    avoided_co2_t_per_year: float | None
    cash_flow: tuple[CashYear, ...]


@dataclass(frozen=True)
class NpvSensitivity:
    """The NPV with one input moved down and up: by per cent, or by points for a rate."""

    driver: Driver
    down: float
    up: float
    npv_down: float
    npv_up: float
