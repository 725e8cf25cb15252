"""Numbers and lists as a reader wants them. One function a quantity keeps rounding alike."""

import datetime
from collections.abc import Callable, Iterable, Mapping
from math import floor, log10
from typing import TypeVar

from windreport.chapters.blocks import Column

Key = TypeVar("Key")

_COMPASS = (
    "north",
    "north-north-east",
    "north-east",
    "east-north-east",
    "east",
    "east-south-east",
    "south-east",
    "south-south-east",
    "south",
    "south-south-west",
    "south-west",
    "west-south-west",
    "west",
    "west-north-west",
    "north-west",
    "north-north-west",
)


def decimals(places: int) -> Callable[[float], str]:
    return lambda value: f"{value:z,.{places}f}".replace("-", "−")


def plain(value: float) -> str:
    """A given figure, with the digits that it was given in."""
    return f"{value:,.10g}".replace("-", "−")


def significant(value: float) -> str:
    """Three significant digits: 6,490 or 64.9. Nothing about energy is known better."""
    if value == 0:
        return "0"
    places = min(2 - floor(log10(abs(float(f"{value:.3g}")))), 2)
    return decimals(max(places, 0))(round(value, places))


whole, tenths, hundredths, thousandths = map(decimals, range(4))


def speed(value_ms: float) -> str:
    return f"{tenths(value_ms)} m/s"


def height(value_m: float) -> str:
    return f"{plain(value_m)} m"


def power_density(value_wm2: float) -> str:
    return f"{whole(value_wm2)} W/m²"


def energy(value_mwh: float) -> str:
    return f"{significant(value_mwh)} MWh"


def percent(value_pct: float) -> str:
    """To a tenth, but never rounded to all or nothing when it is neither."""
    if 0 < value_pct < 0.05:
        return "under 0.1 %"
    return "over 99.9 %" if 99.95 <= value_pct < 100 - 1e-9 else f"{tenths(value_pct)} %"


def beside(value: float, threshold: float) -> str:
    """To a tenth, or with the further digits that show on which side of a threshold it lies."""
    places = next(
        (n for n in range(1, 6) if (round(value, n) < threshold) == (value < threshold)), 6
    )
    return decimals(places)(value)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def listing(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def date(day: datetime.date) -> str:
    return f"{day.day} {day:%B %Y}"


def step(seconds: float) -> str:
    for size, unit in ((86_400, "day"), (3600, "hour"), (60, "minute")):
        if seconds % size == 0:
            return count(round(seconds / size), unit)
    return count(round(seconds), "second")


def span(days: float) -> str:
    if days >= 364:
        return f"{tenths(days / 365.25)} years"
    return count(round(days), "day") if days >= 2 else count(max(round(24 * days), 1), "hour")


def degrees(value_deg: float) -> str:
    return f"{plain(round(value_deg % 360, 1))}°"


def compass(bearing_deg: float) -> str:
    return _COMPASS[round(bearing_deg / 22.5) % 16]


def coordinate(value_deg: float, sides: str) -> str:
    """`sides` is NS or EW."""
    return f"{plain(round(abs(value_deg), 5))}° {sides[value_deg < 0]}"


def extreme(
    values: Mapping[Key, float], pick: Callable[[Iterable[float]], float]
) -> tuple[list[Key], float]:
    """The largest or smallest value, and every key that ties with it to a tenth."""
    chosen = pick(values.values())
    return [key for key, value in values.items() if tenths(value) == tenths(chosen)], chosen


HEIGHT = Column("Height", "m", plain)
MEAN_SPEED = Column("Mean speed", "m/s", hundredths)
DEVIATION = Column("Standard deviation", "m/s", hundredths)
SHAPE = Column("Shape k", "", hundredths)
SCALE = Column("Scale c", "m/s", hundredths)
POWER_DENSITY = Column("Power density", "W/m²", whole)
ENERGY_DENSITY = Column("Energy density", "kWh/m²", significant)
MONTH = Column("Month")
