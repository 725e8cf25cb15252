"""The one description of the wind that everything after the evidence step works on."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.power import power_density_wm2
from windreport.methods.sample import SpeedSample


@dataclass(frozen=True, eq=False)
class WindClimate:
    """Weighted states of the wind at one height. Every state has a valid speed.

    `hours` is the time that a state was observed for, and `weight` its share of a typical
    year, in any unit. Direction is NaN in a calm and where no vane worked. `hour` is None
    where the evidence doesn't resolve the time of day.
    """

    height_m: float
    speed_ms: Floats
    hours: Floats
    weight: Floats
    density_kg_m3: Floats
    direction_deg: Floats
    year: Ints
    month: Ints
    hour: Ints | None
    rounding_ms: float = 0.0

    @cached_property
    def sample(self) -> SpeedSample:
        return SpeedSample(self.speed_ms, self.weight, self.rounding_ms)

    @property
    def mean_density_kg_m3(self) -> float:
        # About the first value, so that a constant density comes back exactly.
        first = float(self.density_kg_m3[0])
        return first + self.sample.average(self.density_kg_m3 - first)

    @property
    def power_density_wm2(self) -> float:
        return power_density_wm2(self.sample.mean_cube, self.mean_density_kg_m3)

    def where(self, keep: Mask) -> "WindClimate":
        states = {field.name: getattr(self, field.name) for field in fields(self)}
        kept = {
            name: value[keep] if isinstance(value, np.ndarray) else value
            for name, value in states.items()
        }
        return WindClimate(**kept)  # type: ignore[arg-type]

    def by_month(self) -> dict[int, "WindClimate"]:
        """The calendar months that have data, in order."""
        return {int(month): self.where(self.month == month) for month in np.unique(self.month)}

    def as_observed(self) -> "WindClimate":
        """The same states without seasonal weighting."""
        return replace(self, weight=self.hours)
