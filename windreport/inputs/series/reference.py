"""The long-term reference series."""

from dataclasses import replace

import numpy as np
import pandas as pd

from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.assemble import read_series
from windreport.inputs.series.config import SeriesConfig
from windreport.inputs.series.loaded import LoadedSeries
from windreport.language import _
from windreport.language import wording as say
from windreport.model.long_term import Reference, ReferenceSettings
from windreport.model.record.series import Series
from windreport.model.settings import Location

_MONTH_S = (27 * 86_400, 32 * 86_400)


class ReferenceConfig(ReferenceSettings, SeriesConfig):
    pass


def read_reference(
    config: ReferenceConfig, folder: SiteFolder, yaml: YamlFile, location: Location
) -> Reference:
    loaded = read_series(config, folder, yaml, ("reference",), location)
    series, error_at = loaded.series, yaml.error_at("reference", "files")
    if not series.of("speed"):
        raise error_at(
            "No mean wind speed was found in the reference. Gusts and maxima can't serve.",
            "Name its column in reference.channels, or get another series.",
        )
    if series.typical_year:
        raise error_at(
            "This is a typical year, whose days never happened beside those of the site.",
            "Give a dated series of ten years or more, such as ERA5 or MERRA-2.",
        )
    if np.median(series.step_s) > _MONTH_S[1]:
        raise error_at(
            "The reference's records are more than a month apart, too coarse to correlate.",
            "Give hourly, daily or monthly values.",
        )
    series, *other_points = (
        _as_calendar_months(point, config.timestamp.marks)
        if np.median(series.step_s) > _MONTH_S[0]
        else point.series
        for point in (loaded, *loaded.other_points)
    )
    _warn_of_unused_keys(config, folder)
    given = config.model_fields_set & set(ReferenceSettings.model_fields)
    settings = ReferenceSettings(**config.model_dump(include=given))
    return Reference(series, settings, tuple(other_points))


def _warn_of_unused_keys(config: ReferenceConfig, folder: SiteFolder) -> None:
    unused = [
        key
        for key in ("std", "max", "boom_deg")
        if any(getattr(channel, key) is not None for channel in config.channels)
    ]
    if unused:
        folder.warn(
            "reference-key-unused",
            _(
                "Only the reference’s mean speed and direction are used, so these settings of its "
                "channels have no effect: {keys}.",
                keys=say.listing(unused),
            ),
            "Remove them from reference.channels.",
        )


def _as_calendar_months(loaded: LoadedSeries, marks: str | None) -> Series:
    """Make each monthly mean cover its calendar month, whichever day its timestamp shows."""
    time_in_month = loaded.written_clock - pd.Timedelta(seconds=int(marks == "end"))
    starts = time_in_month.to_period("M").to_timestamp()
    hours = 24.0 * starts.days_in_month.to_numpy()
    channels = tuple(replace(channel, hours=hours) for channel in loaded.series.channels)
    return replace(
        loaded.series, time=starts, step_s=3600 * hours, channels=channels, timezone=None
    )
