"""The sensors of a record side by side, so that each can be judged by the others."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from windreport.methods.arrays import Floats, Mask, first_valid
from windreport.methods.calendar import fill_from_overlap
from windreport.methods.quality.screening import least_wind_ms
from windreport.model.record.series import Channel, Quantity, Series

SAME_HEIGHT = 0.03  # a top-mounted cup and its control on a boom lie this close
_MAX_NEIGHBOURS = 4  # more would add little, and a lidar has dozens


@dataclass(frozen=True, eq=False)
class Sensors:
    series: Series
    time_s: Floats
    middle_s: Floats  # of each row's interval, as the anemometers logged it

    @classmethod
    def of_series(cls, series: Series) -> Self:
        time_s = series.elapsed_s
        hours = np.maximum.reduce([channel.hours for channel in series.of("speed")])
        return cls(series, time_s, time_s + 1800 * hours)

    def of(self, quantity: Quantity) -> list[Channel]:
        return self.series.of(quantity)

    def without(self, faults: dict[Channel, Mask]) -> Self:
        """The same sensors with gaps at these records."""
        channels = (_blanked(c, faults[c]) if c in faults else c for c in self.series.channels)
        return replace(self, series=replace(self.series, channels=tuple(channels)))

    def gap(self) -> Floats:
        return np.full(self.time_s.size, np.nan)

    def aligned(self, channel: Channel) -> Floats:
        """Its values on the anemometers' rows, though its file may have other stamps."""
        if channel.hours.all():
            return channel.values
        return fill_from_overlap(channel.values, self.time_s, channel.hours, self.middle_s)

    def merged(self, quantity: Quantity) -> Floats:
        """The reading of the highest sensor of a kind that has one."""
        return first_valid([*map(self.aligned, self.of(quantity)), self.gap()])

    def nearest(self, channel: Channel, quantity: Quantity) -> list[Channel]:
        """The few other sensors of a kind that are nearest in height."""
        others = [other for other in self.of(quantity) if other is not channel]
        return sorted(others, key=lambda other: apart_m(channel, other))[:_MAX_NEIGHBOURS]

    def least_wind_ms(self, channel: Channel, from_above: bool = True) -> Floats:
        """The wind that the other anemometers show to be blowing at this sensor, at least."""
        wind_ms = self.gap()
        for other in self.nearest(channel, "speed"):
            other_m = other.height_m or 1.0
            height_m = channel.height_m or other_m
            if from_above or other_m <= (1 + SAME_HEIGHT) * height_m:
                wind_ms = np.fmax(wind_ms, least_wind_ms(self.aligned(other), other_m, height_m))
        return wind_ms


def apart_m(first: Channel, second: Channel) -> float:
    """The difference in height. A sensor of unknown height is taken to be beside the other."""
    if first.height_m is None or second.height_m is None:
        return 0.0
    return abs(first.height_m - second.height_m)


def _blanked(channel: Channel, records: Mask) -> Channel:
    def blank(values: Floats | None) -> Floats | None:
        return None if values is None else np.where(records, np.nan, values)

    values = np.where(records, np.nan, channel.values)
    return replace(channel, values=values, std=blank(channel.std), gust_ms=blank(channel.gust_ms))
