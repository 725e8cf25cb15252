"""Drops the columns taken for sensors by name, where the file or the site contradicts it."""

from dataclasses import replace

import numpy as np

from windreport.inputs.channels.flags import is_switch
from windreport.inputs.detect.file_layout import FileLayout, SensorColumn
from windreport.inputs.series.config import SeriesConfig
from windreport.inputs.tables.header import plain_name
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.resource.air_density import standard_atmosphere
from windreport.model.caveat import Caveat
from windreport.model.record.columns import ColumnUse
from windreport.model.record.series import Series

SEA_LEVEL_REASON = N_("Pressure reduced to sea level")
_SEA_LEVEL_HPA = (985, 1040)  # the mean of a month or more, anywhere
_MIN_PRESSURE_RATIO = 1.05  # some 400 m of altitude


def drop_false_sensors(layout: FileLayout, config: SeriesConfig) -> None:
    ignored = set(map(plain_name, config.ignore_columns))
    listed = {plain_name(name) for channel in config.channels for name in channel.columns}
    for name, column in list(layout.columns.items()):
        names = {plain_name(name), plain_name(layout.table.header[column.position])}
        if names & listed:
            continue
        if names & ignored and column.statistic == "mean":
            _drop_statistics(column, layout)
        if names & ignored or (column.statistic == "mean" and is_switch(layout, column.position)):
            layout.columns.pop(name, None)


def _drop_statistics(mean: SensorColumn, layout: FileLayout) -> None:
    """Drop a mean's deviation and gust, so that no other sensor at its height takes them."""
    for name, column in list(layout.columns.items()):
        is_same_sensor = all(
            getattr(column, key) == getattr(mean, key) for key in ("kind", "sensor", "height_m")
        )
        if is_same_sensor and column.statistic in ("std", "max"):
            del layout.columns[name]


def without_sea_level_pressure(series: Series, elevation_m: float) -> tuple[Series, list[Caveat]]:
    """Drop the pressure channels that, at a high site, must have been reduced to sea level."""
    usual_hpa = standard_atmosphere(elevation_m)[1] / 100
    warnings = []
    for channel in series.of("pressure"):
        values = channel.values[channel.values > 0]
        median_hpa = float(np.median(values)) if values.size else 0
        lowest_hpa = max(_SEA_LEVEL_HPA[0], _MIN_PRESSURE_RATIO * usual_hpa)
        if not lowest_hpa <= median_hpa <= _SEA_LEVEL_HPA[1]:
            continue
        unused = ColumnUse(channel.column, False, _(SEA_LEVEL_REASON))
        name = plain_name(channel.column)
        series = replace(
            series,
            channels=tuple(other for other in series.channels if other is not channel),
            columns=tuple(unused if plain_name(c.column) == name else c for c in series.columns),
        )
        message = _(
            "{column} is about {measured} hPa, where {usual} hPa is usual at an elevation of "
            "{elevation}. It was taken to be reduced to sea level, and was not used.",
            column=channel.column,
            measured=say.whole(median_hpa),
            usual=say.whole(usual_hpa),
            elevation=say.height(round(elevation_m)),
        )
        cure = "Check location.elevation_m. If it is right, leave this column out."
        warnings.append(Caveat("pressure-mismatch", message, cure, serious=True))
    return series, warnings
