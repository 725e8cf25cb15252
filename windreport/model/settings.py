"""The blocks of site.yaml that pass unchanged into the assessment and the report."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)

from windreport.errors import did_you_mean
from windreport.methods.resource.estimators import ESTIMATORS

Height = Annotated[float, Field(ge=1, le=500)]
Loss = Annotated[float, Field(ge=0, lt=100)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Label = Annotated[Text, StringConstraints(max_length=120)]
ShearMethod = Literal["power_law", "log_law", "justus_mikhail"]

# Each loss that a series can give, with the default that stands for it and the points it holds of
# that: the System Advisor Model's turb_hysteresis_loss and env_env_loss.
COMPUTED_LOSSES = {"hysteresis": ("performance", 0.4), "temperature": ("environmental", 0.4)}


class Block(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _empty_is_absent(cls, data: Any) -> Any:
        """A known key left empty, such as a block that is all commented out, is not set."""
        if not isinstance(data, dict):
            return data
        return {k: v for k, v in data.items() if v is not None or k not in cls.model_fields}


def _known_estimator(name: str) -> str:
    if name not in ESTIMATORS:
        raise ValueError(
            f"'{name}' is not an estimator. {did_you_mean(name, ESTIMATORS)}"
            f"Choose from: {', '.join(ESTIMATORS)}."
        )
    return name


class Location(Block):
    latitude: float = Field(ge=-90, le=90)
    longitude: float = Field(ge=-180, le=180)
    elevation_m: float | None = Field(None, ge=-450, le=6000)
    offshore: bool | None = None


class ShearSettings(Block):
    method: ShearMethod | None = None
    alpha: float | None = Field(None, ge=-0.2, le=1)
    roughness_m: float | None = Field(None, gt=0, le=5)

    @property
    def chosen_method(self) -> ShearMethod | None:
        """The method that is named, or that its parameter implies."""
        if self.method:
            return self.method
        if self.alpha is not None:
            return "power_law"
        return "log_law" if self.roughness_m is not None else None

    @model_validator(mode="after")
    def _parameter_suits_method(self) -> Self:
        for key, method in (("alpha", "power_law"), ("roughness_m", "log_law")):
            if getattr(self, key) is not None and self.chosen_method != method:
                raise ValueError(
                    f"'{key}' has no effect on {self.chosen_method}. "
                    f"Remove it, or set method: {method}."
                )
        return self


class Analysis(Block):
    weibull_method: Annotated[str, AfterValidator(_known_estimator)] = "wasp"
    sectors: int = Field(12, ge=4, le=36)
    calm_ms: float = Field(0, ge=0, le=5)
    heights_m: tuple[Height, ...] = Field((), max_length=20)
    air_density_kg_m3: float | None = Field(None, ge=0.6, le=1.6)
    shear: ShearSettings = ShearSettings()
    seasonal_weighting: bool = True


class Losses(Block):
    """Per cent. The defaults are those of NREL's System Advisor Model, summed by category."""

    wake: Loss = 0
    availability: Loss = 5.5
    electrical: Loss = 2.0
    performance: Loss = 4.0
    environmental: Loss = 2.4
    curtailment: Loss = 2.8

    @field_validator("availability", "electrical", "performance")
    @classmethod
    def _reject_efficiency(cls, loss_pct: float) -> float:
        if loss_pct > 50:
            raise ValueError(
                f"A loss of {loss_pct:g} % would take most of the energy. "
                f"Give the share that is lost, such as {100 - loss_pct:g}."
            )
        return loss_pct

    def without_degradation(self) -> "Losses":
        """For a project that counts degradation by the year. The default holds 1.8 % of it."""
        return self.without_share("environmental", 1.8)

    def without_share(self, name: str, share_pct: float) -> "Losses":
        """Take out of a default a part that is counted elsewhere. A given loss stays whole."""
        if name in self.model_fields_set:
            return self
        losses_pct = {**dict(self), name: round(getattr(self, name) - share_pct, 6)}
        return Losses.model_construct(self.model_fields_set, **losses_pct)


class Thresholds(Block):
    min_power_class: int = Field(3, ge=1, le=7)
    min_capacity_factor_pct: float = Field(25, ge=1, le=100)
