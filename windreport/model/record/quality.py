"""The settings of quality control."""

from typing import Literal, Self

from pydantic import Field, model_validator

from windreport.methods.quality.screening import (
    COARSE_STUCK_HOURS,
    PHYSICAL_LIMITS,
    SPIKE_JUMPS,
    STUCK_HOURS,
)
from windreport.model.record.series import Quantity
from windreport.model.settings import Block, Text

Check = Literal["spike", "stuck", "dead", "icing", "disagreement"]


class Quality(Block):
    automatic: bool = True
    exclusions: Text | None = None
    corrections: Text | None = None
    fill_gaps: bool = False
    skip: tuple[Literal[Check, "step"], ...] = ()
    max_speed_ms: float = Field(PHYSICAL_LIMITS["speed"][1], ge=20, le=120)
    min_temperature_c: float = Field(PHYSICAL_LIMITS["temperature"][0], ge=-90, le=60)
    max_temperature_c: float = Field(PHYSICAL_LIMITS["temperature"][1], ge=-70, le=70)
    min_pressure_hpa: float = Field(PHYSICAL_LIMITS["pressure"][0], ge=300, le=1100)
    max_pressure_hpa: float = Field(PHYSICAL_LIMITS["pressure"][1], ge=450, le=1200)
    min_availability_pct: float = Field(50, ge=0, le=100)
    min_quality_pct: float = Field(90, ge=0, le=100)
    spike_ms: float = Field(SPIKE_JUMPS["speed"], ge=2, le=100)
    spike_c: float = Field(SPIKE_JUMPS["temperature"], ge=2, le=100)
    spike_hpa: float = Field(SPIKE_JUMPS["pressure"], ge=2, le=500)
    stuck_hours: float = Field(STUCK_HOURS, gt=0, le=8760)
    coarse_stuck_hours: float = Field(COARSE_STUCK_HOURS, gt=0, le=8760)
    dead_hours: float = Field(1, gt=0, le=8760)
    dead_wind_ms: float = Field(4, ge=2, le=25)
    icing_c: float = Field(2, ge=-20, le=10)
    icing_humidity_pct: float = Field(80, ge=0, le=100)
    icing_hours: float = Field(0.5, gt=0, le=8760)
    pair_pct: float = Field(10, ge=2, le=100)
    pair_deg: float = Field(30, ge=5, le=180)
    pair_hours: float = Field(6, gt=0, le=8760)
    min_top_share_pct: float = Field(75, ge=0, le=100)

    def limits(self, quantity: Quantity) -> tuple[float, float]:
        """The range of possible values, in the quantity's standard unit."""
        return {
            "speed": (0.0, self.max_speed_ms),
            "temperature": (self.min_temperature_c, self.max_temperature_c),
            "pressure": (self.min_pressure_hpa, self.max_pressure_hpa),
        }.get(quantity, PHYSICAL_LIMITS[quantity])

    @model_validator(mode="after")
    def _ranges_are_not_empty(self) -> Self:
        for name in ("temperature_c", "pressure_hpa"):
            if getattr(self, f"min_{name}") >= getattr(self, f"max_{name}"):
                raise ValueError(f"min_{name} must be under max_{name}. Swap or remove them.")
        return self
