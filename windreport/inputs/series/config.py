"""The keys of site.yaml that describe a time series."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from windreport.inputs.files.folder import ErrorAt
from windreport.inputs.tables.units import UNITS, exact_unit
from windreport.inputs.time.timezones import known_zone
from windreport.model.record.series import Quantity
from windreport.model.settings import Block, Height, Text


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _unit_of_speed(unit: str) -> str:
    if not exact_unit(unit, "speed"):
        raise ValueError(f"'{unit}' is not a unit of speed. Use {', '.join(UNITS['speed'])}.")
    return unit


UNKNOWN_UNIT = "unknown"  # of a listed speed, which is then read as one that is not listed

Texts = Annotated[
    tuple[Text, ...], BeforeValidator(_as_list, json_schema_input_type=list[str] | str)
]


@dataclass(frozen=True)
class SeriesKeys:
    """Where the user sets these keys: in a block of site.yaml, or by a command's flags."""

    name: Callable[[str], str]  # from a key within the block, such as timestamp.format
    error_at: Callable[..., ErrorAt]  # from the same, as its parts


class TimestampConfig(Block):
    column: Texts = Field((), description="The column of times, or a list such as [Date, Time].")
    format: Text | None = Field(None, description='A pattern such as "%d/%m/%Y %H:%M".')
    timezone: Annotated[Text, AfterValidator(known_zone)] | None = None
    marks: Literal["start", "middle", "end"] | None = None

    @model_validator(mode="after")
    def _twelve_hour_clock(self) -> Self:
        if self.format and "%p" in self.format and "%H" in self.format:
            raise ValueError("%p has no effect beside %H. Use %I for a 12-hour clock.")
        return self


class ChannelConfig(Block):
    column: Texts = Field(min_length=1, description="Its name, or each name that it has had.")
    quantity: Quantity
    height_m: float | None = Field(None, ge=0, le=500)
    unit: Text | None = None
    std: Texts | None = None
    max: Texts | None = None
    boom_deg: float | None = Field(None, ge=0, le=360)

    @property
    def columns(self) -> list[str]:
        return [*self.column, *(self.std or ()), *(self.max or ())]

    @model_validator(mode="after")
    def _suits_quantity(self) -> Self:
        if self.quantity == "speed" and self.height_m is not None and self.height_m < 1:
            raise ValueError("An anemometer needs its height. Set height_m to 1 or more.")
        is_unknown = (self.quantity, self.unit) == ("speed", UNKNOWN_UNIT)
        if self.unit and not is_unknown and not exact_unit(self.unit, self.quantity):
            raise ValueError(
                f"'{self.unit}' is not a unit of {self.quantity}. "
                f"Set unit to one of: {', '.join(UNITS[self.quantity])}."
            )
        if self.max and self.quantity != "speed":
            raise ValueError(f"'max' has no effect on a {self.quantity} channel. Remove it.")
        return self


class FlagConfig(Block):
    column: Text
    good: Texts = Field(min_length=1, description="Any other value rejects the record.")

    @field_validator("good")
    @classmethod
    def _with_empty_cell(cls, good: tuple[str, ...]) -> tuple[str, ...]:
        return tuple("" if value == "empty" else value for value in good)


class SeriesConfig(Block):
    files: Texts = Field(min_length=1, description="Names or patterns, such as data/*.csv.")
    timestamp: TimestampConfig = TimestampConfig()
    channels: tuple[ChannelConfig, ...] = Field(
        (), description="By default, all that are recognised."
    )
    flags: tuple[FlagConfig, ...] = Field((), description="Columns that grade the records.")
    ignore_columns: Texts = Field((), description="Columns to pass over, with no warning.")
    missing_values: Texts = Field((), description="Further words or numbers that mark a gap.")
    height_m: Height | None = Field(None, description="Of a speed whose file gives no height.")
    unit: Annotated[Text, AfterValidator(_unit_of_speed)] | None = None
    station: Texts = Field((), description="The one to keep, where the data mixes several.")
    sheet: Texts = Field((), description="The sheets of a workbook to read.")
    metadata: Text | None = Field(None, description="An IEA Wind Task 43 file of the sensors.")
    modelled: bool | None = Field(None, description="Whether a weather model made the data.")

    @model_validator(mode="after")
    def _usable_channels(self) -> Self:
        if self.channels and not any(channel.quantity == "speed" for channel in self.channels):
            raise ValueError("No channel measures wind speed. Add one with quantity: speed.")
        columns = [column for channel in self.channels for column in channel.columns]
        for column in columns:
            if columns.count(column) > 1:
                raise ValueError(f"The channels use '{column}' twice. Give each its own column.")
        columns += [flag.column for flag in self.flags]
        for column in (*self.ignore_columns, *(flag.column for flag in self.flags)):
            if columns.count(column) + (column in self.ignore_columns) > 1:
                raise ValueError(f"'{column}' is given two roles. Keep one.")
        return self
