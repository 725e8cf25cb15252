"""Receptors near a farm, their planning limits, and their noise and shadow flicker."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field, field_validator

from windreport.methods.arrays import Floats, Ints
from windreport.methods.farm.noise import OCTAVES_HZ, reference_octaves_dba, total_db
from windreport.model.farm import Place
from windreport.model.settings import Block
from windreport.model.verdict import Criterion, CriterionName

FLICKER_YEAR = 2025  # any common year gives the same, to a few minutes
# The range of each limit, in site.yaml and in a receptor's own row alike.
LIMIT_RANGES: dict[CriterionName, tuple[float, float]] = {
    "setback_m": (0, 20_000),
    "noise_dba": (15, 90),
    "flicker_hours_per_year": (0, 8760),
    "flicker_max_minutes_per_day": (0, 1440),
}
# What a file of receptors calls each, which is also its key in site.yaml.
LIMIT_COLUMNS: dict[CriterionName, str] = {
    "setback_m": "setback_m",
    "noise_dba": "limit_dba",
    "flicker_hours_per_year": "limit_hours_per_year",
    "flicker_max_minutes_per_day": "limit_minutes_per_day",
}


def limit_field(name: CriterionName) -> Any:
    return Field(None, ge=LIMIT_RANGES[name][0], le=LIMIT_RANGES[name][1])


class NoiseSettings(Block):
    sound_power_dba: tuple[Annotated[float, Field(ge=0, le=125)], ...]
    ground_factor: float = Field(0.5, ge=0, le=1)
    receiver_height_m: float = Field(4, gt=0, le=100)
    allowance_db: float = Field(0, ge=0, le=10)
    limit_dba: float | None = limit_field("noise_dba")

    @field_validator("sound_power_dba", mode="before")
    @classmethod
    def _wrap_single_level(cls, given: Any) -> Any:
        return [given] if isinstance(given, str | int | float) else given

    @field_validator("sound_power_dba")
    @classmethod
    def _check_sound_power(cls, levels_dba: tuple[float, ...]) -> tuple[float, ...]:
        if len(levels_dba) not in (1, len(OCTAVES_HZ)):
            raise ValueError(
                f"There are {len(levels_dba)} values. Give the eight octave bands from 63 Hz to "
                "8 kHz, with decimal points, or the one overall figure."
            )
        if total_db(levels_dba) < 70:
            raise ValueError(
                f"{total_db(levels_dba):.0f} dB(A) is too quiet for a turbine's sound power. "
                "Give the data sheet's LWA, which is near 105, and not a level at a distance."
            )
        return levels_dba

    @property
    def spectrum_assumed(self) -> bool:
        return len(self.sound_power_dba) == 1

    @property
    def octaves_dba(self) -> tuple[float, ...]:
        """Without the allowance."""
        given = self.sound_power_dba
        return reference_octaves_dba(given[0]) if self.spectrum_assumed else given


@dataclass(frozen=True, eq=False)
class Receptor:
    place: Place
    limits: Mapping[CriterionName, float]  # its own, or else the site's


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


@dataclass(frozen=True, eq=False)
class ReceptorImpact:
    """Distance, noise and shadow flicker at one receptor."""

    receptor: Receptor
    nearest_turbine: str
    nearest_turbine_m: float
    noise_dba: float | None
    flicker_hours_per_year: float
    flicker_max_minutes_per_day: int
    flicker_days_per_year: int
    flicker_turbines: tuple[str, ...]  # the one that shades it longest is first
    flicker_spells: Ints  # rows of day from zero, first minute of that day, and minutes

    @property
    def name(self) -> str:
        return self.receptor.place.name

    def value(self, name: CriterionName) -> float | None:
        value: float | None = getattr(self, "nearest_turbine_m" if name == "setback_m" else name)
        return value

    @property
    def criteria(self) -> dict[CriterionName, Criterion]:
        return {
            name: Criterion(name, value, None, limit, name != "setback_m", self.name)
            for name, limit in self.receptor.limits.items()
            if (value := self.value(name)) is not None
        }

    @property
    def limits_kept(self) -> bool | None:
        return all(criterion.met for criterion in self.criteria.values()) if self.criteria else None


def margin(criterion: Criterion) -> float:
    """The room that is left under a ceiling or over a floor, in the criterion's own unit."""
    return (criterion.threshold - criterion.value) * (1 if criterion.is_ceiling else -1)


@dataclass(frozen=True, eq=False)
class Contour:
    level: float
    rings_m: tuple[Floats, ...]  # closed, as rows of east and north in the farm's frame


@dataclass(frozen=True, eq=False)
class Neighbours:
    criteria: tuple[Criterion, ...]  # one for each kind of limit that is set
    impacts: tuple[ReceptorImpact, ...]
    noise_contours: tuple[Contour, ...]  # in dB(A), lowest first
    flicker_contours: tuple[Contour, ...]  # in hours a year
