"""The keys of site.yaml."""

import re
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, Field, model_validator

from windreport.inputs.config.yaml_file import Key, dotted
from windreport.inputs.farm.layout import FarmConfig, PlanningConfig
from windreport.inputs.published.read import FrequencyTableConfig, StatisticsConfig
from windreport.inputs.series.config import (
    SeriesConfig,
)
from windreport.inputs.series.reference import ReferenceConfig
from windreport.inputs.turbines.iec_class import parse_iec_classes
from windreport.language import _
from windreport.language.catalogue import languages
from windreport.model.finance import FinanceSettings
from windreport.model.presentation import ReportDetails
from windreport.model.quality import Quality
from windreport.model.settings import (
    Analysis,
    Block,
    Height,
    Label,
    Location,
    Losses,
    Text,
    Thresholds,
)
from windreport.model.site import Setting
from windreport.model.uncertainty import UncertaintySettings

_DATA_SHEET_KEYS = ("rated_kw", "cut_in_ms", "rated_ms", "cut_out_ms")


Speed = Annotated[float, Field(ge=0, le=60)]


def _known_language(code: str) -> str:
    if code not in languages():
        raise ValueError(f"There is no translation into '{code}'. Use {' or '.join(languages())}.")
    return code


def _known_class(text: str) -> str:
    parse_iec_classes(text)
    return text


class WindConfig(Block):
    series: SeriesConfig | None = None
    frequency_table: FrequencyTableConfig | None = None
    statistics: StatisticsConfig | None = None

    @model_validator(mode="after")
    def _one_kind_of_wind_data(self) -> Self:
        published = self.frequency_table or self.statistics
        if self.series and published:
            raise ValueError(
                "A series leaves no use for a frequency table or statistics. Keep one kind."
            )
        if not self.series and not published:
            raise ValueError(
                "No wind data is given. Add series, frequency_table or statistics, or run "
                "windreport fetch."
            )
        return self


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
    iec_class: Annotated[Text, AfterValidator(_known_class)] | None = None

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
    language: Annotated[str, AfterValidator(_known_language)] = "en"
    location: Location
    wind: WindConfig
    quality: Quality = Quality()
    analysis: Analysis = Analysis()
    turbines: tuple[TurbineConfig, ...] = Field((), max_length=40)
    reference: ReferenceConfig | None = None
    losses_pct: Losses = Losses()
    uncertainty_pct: UncertaintySettings = UncertaintySettings()
    finance: FinanceSettings | None = None
    farm: FarmConfig | None = None
    planning: PlanningConfig | None = None
    verdict: Thresholds = Thresholds()
    report: ReportDetails = ReportDetails()

    @model_validator(mode="after")
    def _degradation_counts_once(self) -> Self:
        if self.finance and self.finance.degradation_pct:
            return self.model_copy(update={"losses_pct": self.losses_pct.without_degradation()})
        return self


def list_settings(config: SiteConfig) -> tuple[Setting, ...]:
    """Every setting that bears on the numbers, for the appendix."""
    cover_keys = {"name", "client", "description", "synthetic", "language", "report"}
    return tuple(setting for setting in _flatten(config, ()) if _root(setting) not in cover_keys)


def _root(setting: Setting) -> str:
    return setting.key.partition(".")[0]


def _flatten(block: BaseModel, key: Key) -> Iterator[Setting]:
    for name, value in block:
        is_default = name not in block.model_fields_set
        if isinstance(value, BaseModel):
            yield from _flatten(value, (*key, name))
        elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
            for index, item in enumerate(value):
                given = [f"{k}: {_format_value(v)}" for k, v in item if v is not None]
                yield Setting(dotted((*key, name, index)), ", ".join(given), is_default)
        else:
            yield Setting(dotted((*key, name)), _format_value(value), is_default)


def _format_value(value: object) -> str:
    if value is None or value == ():
        return _("not set")
    if isinstance(value, tuple):
        return ", ".join(_format_value(item) for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = str(value)
    if re.search(r"\.\.[/\\]", text):
        # The folders on the way could name another client's site.
        return text.replace("\\", "/").rpartition("/")[2]
    return text
