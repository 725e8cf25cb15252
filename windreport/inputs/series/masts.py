"""Reads the measurements of `wind`, and of each of `masts`."""

import numpy as np

from windreport.inputs.config.site_config import SiteConfig
from windreport.inputs.config.yaml_file import Key, YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.assemble import read_series
from windreport.inputs.series.config import SeriesConfig
from windreport.inputs.series.quality_files import apply_quality_files
from windreport.methods.farm.geodesy import LocalFrame, spherical_offset_m
from windreport.model.record.quality import Quality
from windreport.model.record.series import Exclusion, Series
from windreport.model.settings import Location
from windreport.model.terrain.masts import OtherMast, of_mast

_FURTHEST_KM = 100


def read_measurements(
    series: SeriesConfig,
    quality: Quality,
    location: Location,
    folder: SiteFolder,
    yaml: YamlFile,
    mast_key: Key = (),
) -> tuple[Series, tuple[Exclusion, ...]]:
    loaded = read_series(series, folder, yaml, (*(mast_key or ("wind",)), "series"), location)
    pattern = series.timestamp.format
    return apply_quality_files(loaded, quality, pattern, folder, yaml, (*mast_key, "quality"))


def read_mast(
    config: SiteConfig, index: int, frame: LocalFrame | None, folder: SiteFolder, yaml: YamlFile
) -> OtherMast:
    """`frame` is that of the farm or the maps. Without one, positions count from `location`."""
    mast, origin = config.masts[index], config.location
    latitude, longitude = mast.location.latitude, mast.location.longitude
    point_m = spherical_offset_m(origin.latitude, origin.longitude, latitude, longitude)
    if (away_km := np.hypot(*point_m) / 1000) > _FURTHEST_KM:
        raise yaml.error_at("masts", index, "location")(
            f"'{mast.name}' stands {away_km:,.0f} km from the site's location.",
            "Check its latitude and longitude. A distant station belongs under reference.",
        )
    if frame:
        point_m = tuple(frame.to_metres(np.r_[latitude], np.r_[longitude])[0].tolist())
    given = {key: value for key, value in mast.location if value is not None}
    location = origin.model_copy(update=given)

    earlier, folder.warnings = folder.warnings, []
    try:
        series, exclusions = read_measurements(
            mast.series, mast.quality, location, folder, yaml, ("masts", index)
        )
    finally:
        folder.warnings = earlier + [of_mast(mast.name, caveat) for caveat in folder.warnings]
    return OtherMast(mast.name, location, point_m, series, mast.quality, exclusions)
