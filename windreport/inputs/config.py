"""The keys of site.yaml."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, model_validator

from windreport.inputs.timezones import find_zone
from windreport.inputs.units import UNITS, exact_unit
from windreport.inputs.yaml_file import Key, dotted
from windreport.model.settings import (
    Analysis,
    Block,
    Height,
    Label,
    Location,
    Losses,
    ReportDetails,
    Text,
    Thresholds,
)
from windreport.model.site import Quantity, Setting

# Refused by name, so that a report never seems to cover what it didn't compute.
UNSUPPORTED: dict[tuple[str, ...], str] = {
    ("wind", "frequency_table"): "read a frequency table",
    ("wind", "statistics"): "work from published statistics",
    ("reference",): "correct to the long term",
    ("uncertainty_pct",): "estimate uncertainty",
    ("finance",): "assess economics",
    ("farm",): "model a wind farm",
    ("planning",): "assess noise, flicker or setbacks",
}
_DATA_SHEET_KEYS = ("rated_kw", "cut_in_ms", "rated_ms", "cut_out_ms")


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _known_zone(name: str) -> str:
    find_zone(name)
    return name


Texts = Annotated[tuple[Text, ...], BeforeValidator(_as_list)]
Speed = Annotated[float, Field(ge=0, le=60)]


class TimestampConfig(Block):
    column: Texts = ()
    format: Text | None = None
    timezone: Annotated[Text, AfterValidator(_known_zone)] | None = None
    marks: Literal["start", "middle", "end"] = "start"

    @model_validator(mode="after")
    def _twelve_hour_clock(self) -> Self:
        if self.format and "%p" in self.format and "%H" in self.format:
            raise ValueError("%p has no effect beside %H. Use %I for a 12-hour clock.")
        return self


class ChannelConfig(Block):
    column: Text
    quantity: Quantity
    height_m: float | None = Field(None, ge=0, le=500)
    unit: Text | None = None
    std: Text | None = None
    max: Text | None = None
    boom_deg: float | None = Field(None, ge=0, le=360)

    @property
    def columns(self) -> list[str]:
        return [column for column in (self.column, self.std, self.max) if column]

    @model_validator(mode="after")
    def _suits_quantity(self) -> Self:
        if self.quantity == "speed" and (self.height_m or 0) < 1:
            raise ValueError("An anemometer needs its height. Set height_m to 1 or more.")
        if self.unit and not exact_unit(self.unit, self.quantity):
            raise ValueError(
                f"'{self.unit}' is not a unit of {self.quantity}. "
                f"Set unit to one of: {', '.join(UNITS[self.quantity])}."
            )
        if self.max and self.quantity != "speed":
            raise ValueError(f"'max' has no effect on a {self.quantity} channel. Remove it.")
        return self


class SeriesConfig(Block):
    files: Texts = Field(min_length=1)
    timestamp: TimestampConfig = TimestampConfig()
    channels: tuple[ChannelConfig, ...] = Field(min_length=1)
    missing_values: Texts = ()

    @model_validator(mode="after")
    def _usable_channels(self) -> Self:
        if not any(channel.quantity == "speed" for channel in self.channels):
            raise ValueError("No channel measures wind speed. Add one with quantity: speed.")
        columns = [column for channel in self.channels for column in channel.columns]
        for column in columns:
            if columns.count(column) > 1:
                raise ValueError(f"The channels use '{column}' twice. Give each its own column.")
        return self


class WindConfig(Block):
    series: SeriesConfig


class QualityConfig(Block):
    automatic: bool = True
    exclusions: Text | None = None


class TurbineConfig(Block):
    name: Label | None = None
    model: Text | None = None
    curve: Text | None = None
    hub_height_m: Height
    rotor_diameter_m: float | None = Field(None, gt=0, le=400)
    rated_kw: float | None = Field(None, gt=0, le=40_000)
    cut_in_ms: Speed | None = None
    rated_ms: Speed | None = None
    cut_out_ms: Speed | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.model and self.curve:
            raise ValueError("A turbine has both 'model' and 'curve'. Keep one of them.")
        if self.model or self.curve:
            for key in ("cut_in_ms", "rated_ms"):
                if getattr(self, key) is not None:
                    raise ValueError(f"'{key}' has no effect beside a power curve. Remove it.")
        elif missing := [key for key in _DATA_SHEET_KEYS if getattr(self, key) is None]:
            raise ValueError(
                "This turbine has no power curve. Give 'model' or 'curve', "
                f"or complete its data sheet with {', '.join(missing)}."
            )
        elif not (self.cut_in_ms or 0) < (self.rated_ms or 0) <= (self.cut_out_ms or 0):
            raise ValueError(
                "The speeds are out of order. Make cut_in_ms < rated_ms <= cut_out_ms."
            )
        return self


class SiteConfig(Block):
    name: Label
    client: Label | None = None
    description: Text | None = None
    synthetic: bool = False
    language: Literal["en"] = "en"
    location: Location
    wind: WindConfig
    quality: QualityConfig = QualityConfig()
    analysis: Analysis = Analysis()
    turbines: tuple[TurbineConfig, ...] = Field((), max_length=40)
    losses_pct: Losses = Losses()
    verdict: Thresholds = Thresholds()
    report: ReportDetails = ReportDetails()


def list_settings(config: SiteConfig) -> tuple[Setting, ...]:
    """Every setting that bears on the numbers, for the appendix."""
    on_the_cover = {"name", "client", "description", "synthetic", "language", "report"}
    return tuple(setting for setting in _flatten(config, ()) if _root(setting) not in on_the_cover)


def _root(setting: Setting) -> str:
    return setting.key.partition(".")[0]


def _flatten(block: BaseModel, key: Key) -> Iterator[Setting]:
    for name, value in block:
        is_default = name not in block.model_fields_set
        if isinstance(value, BaseModel):
            yield from _flatten(value, (*key, name))
        elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
            for index, item in enumerate(value):
                given = [f"{k}: {_shown(k, v)}" for k, v in item if v is not None]
                yield Setting(dotted((*key, name, index)), ", ".join(given), is_default)
        else:
            yield Setting(dotted((*key, name)), _shown(name, value), is_default)


def _shown(name: str, value: object) -> str:
    if value is None or value == ():
        return "not set"
    if isinstance(value, tuple):
        return ", ".join(_shown(name, item) for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = str(value)
    if name in ("files", "exclusions", "curve") and ".." in text:
        # The folders on the way could name another client's site.
        return text.replace("\\", "/").rpartition("/")[2]
    return text
