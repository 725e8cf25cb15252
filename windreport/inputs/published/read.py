"""A frequency table or published statistics."""

import re
from dataclasses import replace
from typing import Self

from pydantic import Field, field_validator, model_validator

from windreport.errors import InputError, raise_together
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.published.frequency_table import read_frequency_table
from windreport.inputs.published.statistics_columns import LIMITS
from windreport.inputs.published.statistics_tables import (
    read_months,
    read_sectors,
    read_years,
    row_problem,
)
from windreport.language import N_
from windreport.model.record.published import FrequencyTable, Period, Published, Row, Statistics
from windreport.model.settings import Block, Height, Text


class PeriodConfig(Block):
    start: Text
    end: Text

    @field_validator("start", "end")
    @classmethod
    def _is_year_or_month(cls, text: str) -> str:
        if not re.fullmatch(r"(1[89]|2[01])\d\d(-(0[1-9]|1[0-2]))?", text):
            raise ValueError(f"'{text}' is not a year or a month. Write it as 2009 or 2009-03.")
        return text

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.as_period().months < 1:
            raise ValueError("The period ends before it starts. Swap 'start' and 'end'.")
        return self

    def as_period(self) -> Period:
        start, end = self.start, self.end
        return Period(int(start[:4]), int(start[5:] or 1), int(end[:4]), int(end[5:] or 12))


class FrequencyTableConfig(Block):
    file: Text
    height_m: Height | None = None  # a WAsP table has its own
    source: Text | None = None
    period: PeriodConfig | None = None


class OverallConfig(Block):
    mean_ms: float | None = Field(None, ge=LIMITS["mean_ms"][0], le=LIMITS["mean_ms"][1])
    std_ms: float | None = Field(None, ge=LIMITS["std_ms"][0], le=LIMITS["std_ms"][1])
    k: float | None = Field(None, ge=LIMITS["k"][0], le=LIMITS["k"][1])
    c_ms: float | None = Field(None, ge=LIMITS["c_ms"][0], le=LIMITS["c_ms"][1])

    @model_validator(mode="after")
    def _describes_a_wind(self) -> Self:
        if problem := row_problem(Row(**self.model_dump())):
            raise ValueError(" ".join(problem))
        return self


class StatisticsConfig(Block):
    height_m: Height
    source: Text | None = None
    period: PeriodConfig | None = None
    overall: OverallConfig | None = None
    monthly: Text | None = None
    yearly: Text | None = None
    sectors: Text | None = None

    @model_validator(mode="after")
    def _has_figures(self) -> Self:
        if not (self.overall or self.monthly or self.yearly or self.sectors):
            raise ValueError("No figures are given. Add overall, monthly, yearly or sectors.")
        return self


def read_published(
    table: FrequencyTableConfig | None,
    statistics: StatisticsConfig | None,
    folder: SiteFolder,
    yaml: YamlFile,
) -> Published:
    errors = []
    frequencies = figures = None
    try:
        frequencies = _read_table(table, folder, yaml) if table else None
    except InputError as error:
        errors.append(error)
    try:
        figures = _read_statistics(statistics, folder, yaml) if statistics else None
    except InputError as error:
        errors.append(error)
    raise_together(errors)
    first = frequencies or figures
    assert first
    return Published(first.height_m, frequencies, figures)


def _read_table(config: FrequencyTableConfig, folder: SiteFolder, yaml: YamlFile) -> FrequencyTable:
    key = ("wind", "frequency_table")
    file = folder.read_one(config.file, N_("frequency table"), yaml.error_at(*key, "file"))
    table = read_frequency_table(
        file, config.height_m, config.source, folder, yaml.error_at(*key, "height_m")
    )
    return replace(table, period=config.period.as_period()) if config.period else table


def _read_statistics(config: StatisticsConfig, folder: SiteFolder, yaml: YamlFile) -> Statistics:
    def file(key: str, name: str) -> TextFile:
        return folder.read_one(name, N_("statistics"), yaml.error_at("wind", "statistics", key))

    height_m = config.height_m
    sectors, count = (
        read_sectors(file("sectors", config.sectors), height_m, folder)
        if config.sectors
        else ((), 0)
    )
    return Statistics(
        height_m=config.height_m,
        source=config.source,
        overall=(Row(**config.overall.model_dump()),) if config.overall else (),
        monthly=read_months(file("monthly", config.monthly), height_m, folder)
        if config.monthly
        else (),
        yearly=read_years(file("yearly", config.yearly), height_m, folder) if config.yearly else (),
        sectors=sectors,
        sector_count=count,
        period=config.period.as_period() if config.period else None,
    )
