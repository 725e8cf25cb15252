"""Receptors near a farm, their planning limits, and their noise and shadow flicker."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import Field, field_validator

from windreport.methods.arrays import Floats, Ints
from windreport.methods.farm.noise import total_db
from windreport.methods.farm.sun import MINUTES_PER_DAY
from windreport.model.farm import Place
from windreport.model.settings import Block
from windreport.model.turbine import SoundLevels, SoundPower, Turbine
from windreport.model.verdict import Criterion, CriterionName

FLICKER_YEAR = 2025  # any common year gives the same, to a few minutes
# The range of each limit, in site.yaml and in a receptor's own row alike.
LIMIT_RANGES: dict[CriterionName, tuple[float, float]] = {
    "setback_m": (0, 20_000),
    "noise_dba": (15, 90),
    "night_noise_dba": (15, 90),
    "flicker_hours_per_year": (0, 8760),
    "flicker_max_minutes_per_day": (0, 1440),
}
# What a file of receptors calls each, which is also its key in site.yaml.
LIMIT_COLUMNS: dict[CriterionName, str] = {
    "setback_m": "setback_m",
    "noise_dba": "limit_dba",
    "night_noise_dba": "night_limit_dba",
    "flicker_hours_per_year": "limit_hours_per_year",
    "flicker_max_minutes_per_day": "limit_minutes_per_day",
}
_TIME = r"(\d{1,2})(?:[:.h]([0-5]\d)|h)?"
_TIME_SPAN = re.compile(rf"{_TIME} ?(?:[-–—]|to) ?{_TIME}", re.IGNORECASE)
_DEAD_OF_NIGHT_MINUTE = 120


def limit_field(name: CriterionName) -> Any:
    return Field(None, ge=LIMIT_RANGES[name][0], le=LIMIT_RANGES[name][1])


def _night_minutes(span: str) -> tuple[int, int]:
    """The minutes of the day at which a night such as 22:00-06:00 starts and ends."""
    match = _TIME_SPAN.fullmatch(span.strip())
    numbers = [int(number or 0) for number in match.groups()] if match else []
    if not numbers or max(numbers[::2]) > 24:
        raise ValueError(f"'{span}' is not a span of hours. Write it as 22:00-06:00.")
    start, end = 60 * numbers[0] + numbers[1], 60 * numbers[2] + numbers[3]
    if (_DEAD_OF_NIGHT_MINUTE - start) % MINUTES_PER_DAY >= (end - start) % MINUTES_PER_DAY:
        raise ValueError(
            f"'{span}' is not a night. Give its start and then its end, on the 24-hour clock, "
            "as in 22:00-06:00."
        )
    return start % MINUTES_PER_DAY, end % MINUTES_PER_DAY


def loudest_octaves_dba(power: SoundPower) -> Floats:
    """The eight bands, at the wind speed that gives the highest total."""
    return np.asarray(max(power.octaves_dba, key=total_db))


class NoiseSettings(Block):
    sound_power_dba: SoundLevels | None = None  # of the turbines that have none of their own
    ground_factor: float = Field(0.5, ge=0, le=1)
    receiver_height_m: float = Field(4, gt=0, le=100)
    allowance_db: float = Field(0, ge=0, le=10)
    limit_dba: float | None = limit_field("noise_dba")
    night_limit_dba: float | None = limit_field("night_noise_dba")
    night: str = "22:00-06:00"
    curtail: bool = False

    @field_validator("night")
    @classmethod
    def _check_night(cls, span: str) -> str:
        return "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in _night_minutes(span))

    @property
    def night_minutes(self) -> tuple[int, int]:
        return _night_minutes(self.night)

    def sound_power_of(self, turbine: Turbine, mode: str | None = None) -> SoundPower:
        """The mode's own, else the turbine's usual one, else the default. Without the allowance."""
        own = turbine.in_mode(mode).sound_power or turbine.sound_power
        return own or SoundPower((self.sound_power_dba or (),))


@dataclass(frozen=True, eq=False)
class Receptor:
    place: Place
    limits: Mapping[CriterionName, float]  # its own, or else the site's

    @property
    def night_limit_dba(self) -> float | None:
        """Where the night has no limit of its own, the day's holds."""
        return self.limits.get("night_noise_dba", self.limits.get("noise_dba"))


@dataclass(frozen=True)
class Clock:
    """The time zone in which shadow flicker's days and hours are given."""

    name: str
    zone: datetime.tzinfo
    assumed: bool


@dataclass(frozen=True, eq=False)
class Planning:
    receptors: tuple[Receptor, ...]
    limits: Mapping[CriterionName, float]  # the site's
    noise: NoiseSettings | None
    flicker_max_distance_m: float | None
    clock: Clock
    curtail_flicker: bool = False
    sunshine_pct: tuple[float, ...] | None = None  # of the daylight hours, from January


@dataclass(frozen=True)
class Exposure:
    """The noise and worst-case flicker that some of the turbines bring to a receptor."""

    noise_dba: float | None
    night_noise_dba: float | None
    flicker_hours_per_year: float
    flicker_max_minutes_per_day: int


@dataclass(frozen=True, eq=False)
class ReceptorImpact:
    """Distance, noise and shadow flicker at one receptor, after any curtailment."""

    receptor: Receptor
    nearest_turbine: str  # of the proposed ones
    nearest_turbine_m: float
    total: Exposure  # which the limits judge
    proposed: Exposure
    existing: Exposure | None
    uncurtailed: Exposure  # the total, if every proposed turbine always ran in its usual mode
    expected_flicker_hours_per_year: float | None
    flicker_days_per_year: int
    flicker_turbines: tuple[str, ...]  # the one that shades it longest is first
    flicker_spells: Ints  # rows of day from zero, first minute of that day, and minutes
    visible_hubs: int | None = None  # of the proposed turbines; None without an elevation map
    visible_tips: int | None = None

    @property
    def name(self) -> str:
        return self.receptor.place.name

    def value(self, name: CriterionName) -> float | None:
        return self.nearest_turbine_m if name == "setback_m" else getattr(self.total, name)

    @property
    def criteria(self) -> dict[CriterionName, Criterion]:
        limits, night_dba = dict(self.receptor.limits), self.receptor.night_limit_dba
        if night_dba and (self.total.night_noise_dba or 0) > (self.total.noise_dba or 0) > 0:
            limits["night_noise_dba"] = night_dba  # a night mode may be louder than the usual one
        return {
            name: Criterion(
                name,
                value,
                None,
                limit,
                is_ceiling=name != "setback_m",
                subject=self.name,
                curtailed=value <= limit < getattr(self.uncurtailed, name, value),
            )
            for name, limit in limits.items()
            if (value := self.value(name)) is not None
        }

    @property
    def limits_kept(self) -> bool | None:
        return all(criterion.met for criterion in self.criteria.values()) if self.criteria else None

    @property
    def broken_by_existing(self) -> bool:
        """Whether the existing turbines break a limit here by themselves."""
        return any(
            (getattr(self.existing, name, None) or 0) > criterion.threshold
            for name, criterion in self.criteria.items()
        )


def spell_start(day: int, minute: int) -> str:
    """A spell's date and time, as 2025-04-04 17:55."""
    start = datetime.datetime(FLICKER_YEAR, 1, 1) + datetime.timedelta(day, minutes=minute)
    return f"{start:%Y-%m-%d %H:%M}"


def margin(criterion: Criterion) -> float:
    """The room that is left under a ceiling or over a floor, in the criterion's own unit."""
    return (criterion.threshold - criterion.value) * (1 if criterion.is_ceiling else -1)


@dataclass(frozen=True, eq=False)
class Contour:
    level: float
    rings_m: tuple[Floats, ...]  # closed, as rows of east and north in the farm's frame


@dataclass(frozen=True)
class NoiseAtSpeed:
    speed_ms: float
    noise_dba: tuple[float, ...]  # at each receptor


@dataclass(frozen=True, eq=False)
class Neighbours:
    criteria: tuple[Criterion, ...]  # one for each kind of limit that is set
    impacts: tuple[ReceptorImpact, ...]
    noise_by_speed: tuple[NoiseAtSpeed, ...]  # where any sound power is given by wind speed
    noise_contours: tuple[Contour, ...]  # in dB(A), lowest first
    night_noise_contours: tuple[Contour, ...]  # where any turbine changes its mode at night
    flicker_contours: tuple[Contour, ...]  # in hours a year, with no stops
    # The rest have an entry for each proposed turbine. A loss is None where none was worked out.
    night_modes: tuple[str | None, ...]
    noise_loss_pct: tuple[float, ...] | None
    flicker_stops: tuple[Ints, ...]  # rows as in `flicker_spells`
    flicker_loss_pct: tuple[float, ...] | None
