"""The wind climate: what a time series or published figures become for all later steps."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.resource.power_density import power_density_wm2
from windreport.methods.resource.sample import SpeedSample, SpreadSample
from windreport.methods.resource.weibull import Weibull

GIVEN = "given"  # in place of an estimator's name, where k was published


@dataclass(frozen=True)
class Component:
    """The distribution that a row of published statistics stands for."""

    weibull: Weibull
    method: str  # the estimator that gave k, or GIVEN
    std_ms: float | None = None  # as published

    @property
    def shape_known(self) -> bool:
        """Any other estimator that a row allows guesses k from the mean."""
        return self.method in (GIVEN, "standard_deviation")


@dataclass(frozen=True, eq=False)
class WindClimate:
    """Weighted states of the wind at one height. Every state has a valid speed.

    `hours` is the time that a state was observed for, and `weight` its share of a typical
    year, in any unit. Direction is NaN in a calm and where it is unknown. `year`, `month` and
    `hour` are None where the evidence doesn't resolve them.

    A state of published figures is no record. It stands for the speeds within `width_ms` and
    the directions within `sector_width_deg`, both centred on its own.
    """

    height_m: float
    speed_ms: Floats
    hours: Floats
    weight: Floats
    density_kg_m3: Floats
    direction_deg: Floats
    year: Ints | None
    month: Ints | None
    hour: Ints | None
    rounding_ms: float = 0.0
    width_ms: Floats | None = None
    sector_width_deg: float = 0.0
    bin_edges_ms: tuple[float, ...] = ()  # of a frequency table, at its own height
    components: tuple[Component, ...] = ()  # of statistics, at their own height
    component: Ints | None = None  # each state's place among them
    elapsed_s: Floats | None = None  # of a series, whose states are its records in order
    temperature_c: Floats | None = None  # where it was measured, and NaN in its gaps

    @cached_property
    def sample(self) -> SpeedSample:
        if self.width_ms is None:
            return SpeedSample(self.speed_ms, self.weight, self.rounding_ms)
        return SpreadSample(
            self.speed_ms, self.weight, width_ms=self.width_ms, edges_ms=self.bin_edges_ms
        )

    @property
    def mean_density_kg_m3(self) -> float:
        # About the first value, so that a constant density comes back exactly.
        first = float(self.density_kg_m3[0])
        return first + self.sample.average(self.density_kg_m3 - first)

    @property
    def power_density_wm2(self) -> float:
        return power_density_wm2(self.sample.mean_cube, self.mean_density_kg_m3)

    @property
    def mixed(self) -> list[Component]:
        """The components that these states come from."""
        if self.component is None:
            return []
        return [self.components[index] for index in np.flatnonzero(np.bincount(self.component))]

    def where(self, keep: Mask) -> "WindClimate":
        states = {field.name: getattr(self, field.name) for field in fields(self)}
        indices = np.flatnonzero(keep)  # one pass over the mask, not one for each array
        kept = {
            name: value[indices] if isinstance(value, np.ndarray) else value
            for name, value in states.items()
        }
        return WindClimate(**kept)  # type: ignore[arg-type]

    def by_month(self) -> dict[int, "WindClimate"]:
        """The calendar months that have data, in order."""
        return self._split(self.month)

    def by_year(self) -> dict[int, "WindClimate"]:
        """Each year is what was observed in it: seasonal weights belong to the typical year."""
        return self.as_observed()._split(self.year)

    def by_hour(self) -> dict[int, "WindClimate"]:
        return self._split(self.hour)

    def as_observed(self) -> "WindClimate":
        """The same states without seasonal weighting."""
        return replace(self, weight=self.hours)

    def _split(self, keys: Ints | None) -> dict[int, "WindClimate"]:
        if keys is None:
            return {}
        return {int(key): self.where(keys == key) for key in np.flatnonzero(np.bincount(keys))}
