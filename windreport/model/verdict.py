"""The verdict, and the criteria that it rests on."""

from dataclasses import dataclass
from typing import Literal

Grade = Literal["A", "B", "C", "D"]
CriterionName = Literal[
    "power_class",
    "net_capacity_factor_pct",
    "turbine_class",
    "npv",
    "noise_dba",
    "night_noise_dba",
    "flicker_hours_per_year",
    "flicker_max_minutes_per_day",
    "setback_m",
]
NOISE_CRITERIA: tuple[CriterionName, ...] = ("noise_dba", "night_noise_dba")


@dataclass(frozen=True)
class Criterion:
    """A value against its threshold, which is a floor unless `is_ceiling`.

    `subject` is the turbine or the receptor whose value it is. `turbine_class` has no scale, and
    is 0 against 1 for a turbine that the site rules out.
    """

    name: CriterionName
    value: float
    one_seventh_value: float | None
    threshold: float
    is_ceiling: bool = False
    subject: str | None = None
    height_m: float | None = None  # of a power class
    curtailed: bool = False  # a planning limit that is met, but only with curtailment

    @property
    def worst(self) -> float:
        values = [value for value in (self.value, self.one_seventh_value) if value is not None]
        return max(values) if self.is_ceiling else min(values)

    @property
    def met(self) -> bool:
        return self.worst <= self.threshold if self.is_ceiling else self.worst >= self.threshold


@dataclass(frozen=True)
class ThinMargin:
    """A criterion that is met by less than its usual error."""

    criterion: Criterion
    margin: float  # dB for noise, and otherwise per cent of the threshold
    one_seventh: bool = False  # it is the 1/7 law's figure that is so close


@dataclass(frozen=True)
class Verdict:
    """The wind sets the level. Any of `caps` that is not met holds it to marginal."""

    evidence_grade: Grade
    power_class: Criterion
    capacity_factor: Criterion
    caps: tuple[Criterion, ...] = ()
    thin_margins: tuple[ThinMargin, ...] = ()

    @property
    def level(self) -> Literal["feasible", "marginal", "not_feasible"]:
        if all(criterion.met for criterion in self.criteria):
            return "feasible"
        return "marginal" if self.power_class.met or self.capacity_factor.met else "not_feasible"

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        return (self.power_class, self.capacity_factor, *self.caps)

    @property
    def turbine_ruled_out(self) -> bool:
        return any(criterion.name == "turbine_class" for criterion in self.caps)

    @property
    def subject_to_measurement(self) -> bool:
        return self.level != "not_feasible" and self.evidence_grade in "CD"
