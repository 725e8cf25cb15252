"""The keys of site.yaml."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, Field, PlainValidator, TypeAdapter, model_validator

from windreport.inputs.config.yaml_file import Key, dotted
from windreport.inputs.farm.config import FarmConfig
from windreport.inputs.farm.planning import PlanningConfig
from windreport.inputs.published.read import FrequencyTableConfig, StatisticsConfig
from windreport.inputs.series.config import (
    SeriesConfig,
)
from windreport.inputs.series.reference import ReferenceConfig
from windreport.inputs.terrain.config import TerrainConfig
from windreport.inputs.turbines.iec_class import parse_iec_classes
from windreport.language import _
from windreport.language.catalogue import languages
from windreport.model.finance import FinanceSettings
from windreport.model.presentation import ReportDetails
from windreport.model.record.quality import Quality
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
from windreport.model.terrain.masts import MAIN_MAST
from windreport.model.turbine import SoundLevels
from windreport.model.uncertainty import UncertaintySettings

_DATA_SHEET_KEYS = ("rated_kw", "cut_in_ms", "rated_ms", "cut_out_ms")
_HIGHEST_CUT_IN_MS = 10


Speed = Annotated[float, Field(ge=0, le=60)]
Temperature = Annotated[float, Field(ge=-70, le=70)]


def _known_language(code: str) -> str:
    if code not in languages():
        raise ValueError(f"There is no translation into '{code}'. Use {' or '.join(languages())}.")
    return code


def _known_class(text: str) -> str:
    parse_iec_classes(text)
    return text


def _levels_or_file(given: Any) -> tuple[float, ...] | str:
    if isinstance(given, str) and not re.fullmatch(r"(?i)[-+\d\s.,;]*(?:db ?\(?a?\)?)?", given):
        return given.strip()
    return TypeAdapter(SoundLevels).validate_python(given)


GivenSoundPower = Annotated[
    tuple[float, ...] | str,
    PlainValidator(_levels_or_file, json_schema_input_type=float | list[float] | str),
]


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


class MastConfig(Block):
    name: Label
    location: Location
    series: SeriesConfig
    quality: Quality = Quality()


def _distinct_names(masts: tuple[MastConfig, ...]) -> tuple[MastConfig, ...]:
    names = [MAIN_MAST, *(mast.name for mast in masts)]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"The name '{name}' is taken. Give each mast its own.")
    return masts


class ModeConfig(Block):
    curve: Text | None = None
    sound_power_dba: GivenSoundPower | None = None

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if self.curve is None and self.sound_power_dba is None:
            raise ValueError("This mode is empty. Give its curve and sound_power_dba.")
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
    mode: Label | None = None
    sound_power_dba: GivenSoundPower | None = None
    modes: dict[Label, ModeConfig] | None = Field(None, max_length=30)
    restart_ms: float | None = Field(None, gt=0, le=60)
    min_temperature_c: Temperature | None = None
    max_temperature_c: Temperature | None = None

    @property
    def is_generic(self) -> bool:
        has_curve = self.model or self.curve or self.rated_ms is not None
        return bool(self.rated_kw and self.rotor_diameter_m and not has_curve)

    @model_validator(mode="after")
    def _temperatures_in_order(self) -> Self:
        low_c, high_c = self.min_temperature_c, self.max_temperature_c
        if low_c is not None and high_c is not None and low_c >= high_c:
            raise ValueError(
                "The temperatures are out of order. Make min_temperature_c < max_temperature_c."
            )
        return self

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.model and self.curve:
            raise ValueError("A turbine has both 'model' and 'curve'. Keep one of them.")
        if self.model or self.curve:
            for key in ("cut_in_ms", "rated_ms"):
                if getattr(self, key) is not None:
                    raise ValueError(f"'{key}' has no effect beside a power curve. Remove it.")
        elif self.is_generic:
            if (self.cut_in_ms or 0) > _HIGHEST_CUT_IN_MS:
                raise ValueError(
                    f"No turbine cuts in above {_HIGHEST_CUT_IN_MS} m/s. Correct cut_in_ms."
                )
        elif missing := [key for key in _DATA_SHEET_KEYS if getattr(self, key) is None]:
            raise ValueError(
                "This turbine has no power curve. Give 'model' or 'curve', "
                f"or complete its data sheet with {', '.join(missing)}. "
                "For a generic curve, give only rated_kw and rotor_diameter_m."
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
    masts: Annotated[tuple[MastConfig, ...], AfterValidator(_distinct_names)] = Field(
        (), max_length=12
    )
    terrain: TerrainConfig | None = None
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
        elif name == "masts" and value:
            for index, mast in enumerate(value):
                yield from (s for s in _flatten(mast, (name, index)) if not s.is_default)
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
    if isinstance(value, dict | BaseModel):
        given = (f"{k}: {_format_value(v)}" for k, v in dict(value).items() if v is not None)
        return f"{{{', '.join(given)}}}"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    text = str(value)
    if re.search(r"\.\.[/\\]", text):
        # The folders on the way could name another client's site.
        return text.replace("\\", "/").rpartition("/")[2]
    return text
