"""Lasting changes in what a sensor reads, or in the logger's clock."""

import datetime
from dataclasses import dataclass
from typing import Literal

StepQuantity = Literal["speed", "direction", "clock"]


@dataclass(frozen=True)
class StepCause:
    columns: tuple[str, ...]  # none for the clock, and for the reference's vane
    size: float  # too high by this many per cent, degrees clockwise or hours


@dataclass(frozen=True)
class SensorStep:
    """A period in which readings are off. Its ends are stamps as logged, or None if open."""

    quantity: StepQuantity
    causes: tuple[StepCause, ...]  # likeliest first; several if no other sensor can tell
    start: datetime.datetime | None
    stop: datetime.datetime | None


@dataclass(frozen=True)
class MonthlyComparison:
    """In each month, the median of the first speed over the second, or of the angle between."""

    columns: tuple[str, str]
    quantity: Literal["speed", "direction"]
    medians: tuple[float | None, ...]
