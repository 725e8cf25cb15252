"""Reads the points around a place from a NetCDF file: ERA5, MERRA-2, or any that follows CF."""

import math
import re
import warnings
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from windreport.errors import InputError
from windreport.inputs.detect.model_names import names_model
from windreport.inputs.gridded import variables
from windreport.inputs.gridded.cf_time import attribute, find_time, read_times, stated_marks
from windreport.inputs.gridded.grid import (
    DOWNLOAD_AGAIN,
    NOWHERE,
    Extract,
    Field,
    Target,
    cell_around,
    coordinates_of,
    nearest_points,
)
from windreport.inputs.gridded.netcdf_values import Points, as_floats, read_points
from windreport.language import N_

_MAX_GRID_POINTS = 20_000_000
_MAX_LEVELS = 200
_MAX_HEIGHT_M = 500
_ENSEMBLE = N_("Given for several members, levels or cases")
_AXES = {
    "latitude": (r"x?lat(?:itude)?|nav_lat", r"degrees?_?n(?:orth)?"),
    "longitude": (r"x?lon(?:g|gitude)?|nav_lon", r"degrees?_?e(?:ast)?"),
}


def read_netcdf(path: Path, content: bytes | None, target: Target) -> Extract:
    """`content` is that of a file from an archive. Any other is read in place."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # such as of MERRA-2's valid_range, of the wrong type
            # An absolute path, which the library can't take for a web address.
            name = "member.nc" if content else str(path.resolve())
            with netCDF4.Dataset(name, memory=content) as dataset:
                _require_whole(path, dataset, len(content) if content else path.stat().st_size)
                return _extract(path, dataset, target)
    except (OSError, RuntimeError, UnicodeError):
        raise _damaged(path) from None


def _damaged(path: Path) -> InputError:
    return InputError(path, "The NetCDF file is damaged or cut short.", DOWNLOAD_AGAIN)


def _require_whole(path: Path, dataset: Any, size_bytes: int) -> None:
    """The library reads what is missing from a NetCDF 3 file as zeros."""
    if not dataset.data_model.startswith("NETCDF3"):
        return
    holders = [dataset, *dataset.variables.values()]
    texts = (holder.getncattr(name) for holder in holders for name in holder.ncattrs())
    header_bytes = sum(16 + (len(text) if isinstance(text, str) else 4) for text in texts)
    if size_bytes < header_bytes + sum(v.size * v.dtype.itemsize for v in holders[1:]):
        raise _damaged(path)


def _extract(path: Path, dataset: Any, target: Target) -> Extract:
    time = find_time(path, dataset)
    clock = read_times(path, time)
    dated = ~np.isnat(clock)
    points = _find_points(path, dataset, time, target)
    extract = Extract(path, "NetCDF", points.coordinates, marks=stated_marks(dataset, time))
    _name_model(extract, dataset)
    not_data = {time.name, attribute(time, "bounds"), "expver", *dataset.dimensions}
    for name, variable in dataset.variables.items():
        dimensions = set(variable.dimensions)
        if name in not_data or not dimensions >= {*time.dimensions} or not dimensions:
            continue
        standard_name = attribute(variable, "standard_name")
        description = f"{attribute(variable, 'long_name')} {attribute(variable, 'cell_methods')}"
        kind = variables.kind_of(name, standard_name, description)
        is_placed = all(
            key in dimensions for key in points.indices if len(dataset.dimensions[key]) > 1
        )
        if not kind or not is_placed or not np.issubdtype(variable.dtype, np.number):
            extract.unused[name] = variables.NOT_NEEDED
            continue
        others = [
            key for key in variable.dimensions if key not in (*time.dimensions, *points.indices)
        ]
        level, heights_m = _levels(dataset, variable, others)
        if heights_m is None or variables.is_on_pressure_level(description):
            extract.unused[name] = variables.NO_HEIGHT
            continue
        if any(len(dataset.dimensions[key]) > 1 for key in {*others} - {level, "expver"}):
            extract.unused[name] = _ENSEMBLE
            continue
        heights_m = heights_m or [variables.height_in_names(name, description)]
        values = read_points(path, variable, time, points, level)[dated]
        if standard_name == "wind_to_direction":
            values = (values + 180) % 360
        is_true_north = standard_name in ("eastward_wind", "northward_wind") or points.is_regular
        for index, height_m in enumerate(heights_m):
            label = f"{name}_{height_m:g}m" if len(heights_m) > 1 else name
            column = variables.column_for(label, kind, attribute(variable, "units"), height_m)
            if column is None:
                extract.unused[name] = variables.UNKNOWN_UNIT
            elif height_m is None or 0 <= height_m <= _MAX_HEIGHT_M:
                along_grid = kind in ("eastward", "northward") and not is_true_north
                extract.fields.append(Field(column, clock[dated], values[:, index], along_grid))
            else:
                extract.unused[label] = variables.NOT_NEEDED
    return extract


def _name_model(extract: Extract, dataset: Any) -> None:
    described = " ".join(attribute(dataset, name)[:2000] for name in dataset.ncattrs())
    names = set(dataset.variables)
    if re.search(r"(?i)merra[-_ ]?2", described) or {"U50M", "V50M"} & names:
        extract.model = "MERRA-2"
    elif stated := re.search(r"\b(?:ERA5-Land|ERA-Interim|CERRA|NORA3|NEWA)\b", described):
        extract.model = stated[0]
    elif re.search(r"(?i)era-?5|ecmwf|\becmf\b", described) or {"u100", "expver"} & names:
        extract.model = "ERA5"
    # CF marks the record of a station or a mast as a time series, and a grid not at all.
    is_station = attribute(dataset, "featureType").casefold().startswith("timeseries")
    extract.modelled = bool(extract.model) or not is_station or names_model(described)


def _find_axis(dataset: Any, axis: str) -> Any:
    names, units = _AXES[axis]
    candidates = [
        variable
        for variable in dataset.variables.values()
        if attribute(variable, "standard_name") != f"grid_{axis}"
        and not re.search("bounds|bnds", variable.name)
        and (
            attribute(variable, "standard_name") == axis
            or re.fullmatch(names, variable.name.lower())
            or re.fullmatch(units, attribute(variable, "units").lower())
        )
    ]
    return min(candidates, key=lambda v: not re.fullmatch(names, v.name.lower()), default=None)


def _find_points(path: Path, dataset: Any, time: Any, target: Target) -> Points:
    axes = [_find_axis(dataset, axis) for axis in _AXES]
    if any(axis is None for axis in axes):
        return Points([NOWHERE], {})
    dimensions = [[key for key in axis.dimensions if key not in time.dimensions] for axis in axes]
    shape = [len(dataset.dimensions[key]) for key in dimensions[0]]
    if any(
        math.prod(len(dataset.dimensions[k]) for k in keys) > _MAX_GRID_POINTS
        for keys in dimensions
    ):
        cause = f"The grid has more points than the limit of {_MAX_GRID_POINTS:,}."
        raise InputError(path, cause, "Crop it to the area around the site.")
    latitudes, longitudes = (
        as_floats(
            axis[tuple(0 if key in time.dimensions else slice(None) for key in axis.dimensions)]
        ).ravel()
        for axis in axes
    )
    if dimensions[0] == dimensions[1]:
        chosen = nearest_points(path, latitudes, longitudes, target)
        indices = np.unravel_index(chosen, shape) if shape else ()
        return Points(
            [coordinates_of(latitudes[index], longitudes[index]) for index in chosen],
            {key: along.tolist() for key, along in zip(dimensions[0], indices, strict=True)},
            is_regular=len(shape) < 2 and not _is_projected(dataset),
        )
    if max(map(len, dimensions)) > 1:
        cause = "The file's latitudes and longitudes are on different grids."
        raise InputError(path, cause, "Cut out one point, and save it as NetCDF or CSV.")
    rows, columns = cell_around(path, latitudes, longitudes, target)
    corners = [(int(row), int(column)) for row in rows for column in columns]
    return Points(
        [coordinates_of(latitudes[row], longitudes[column]) for row, column in corners],
        {keys[0]: [pair[axis] for pair in corners] for axis, keys in enumerate(dimensions) if keys},
    )


def _is_projected(dataset: Any) -> bool:
    mappings = {attribute(variable, "grid_mapping_name") for variable in dataset.variables.values()}
    return bool(mappings - {"", "latitude_longitude"} or attribute(dataset, "MAP_PROJ"))


def _levels(
    dataset: Any, variable: Any, others: list[str]
) -> tuple[str | None, list[float | None] | None]:
    """Its dimension of height, if any, and the heights. No list if they are not above ground."""
    for name in (*others, *attribute(variable, "coordinates").split()):
        axis = dataset.variables.get(name)
        if axis is None or axis.ndim > 1 or not {*axis.dimensions} <= {*others}:
            continue
        units, standard_name = attribute(axis, "units").lower(), attribute(axis, "standard_name")
        if units in ("pa", "hpa", "millibars", "millibar", "mb") or re.search(
            "hybrid|sigma|model_level", f"{name} {standard_name} {attribute(axis, 'long_name')}"
        ):
            return None, None
        is_height = standard_name == "height" or re.match(r"(?i)height|z$|lev", name)
        if name in others and attribute(axis, "positive") == "up":
            is_height = True
        if is_height and re.fullmatch(r"m|met(?:er|re)s?|", units) and axis.size <= _MAX_LEVELS:
            if not units and not name.lower().startswith("height"):
                return None, None
            # cfgrib gives all the variables of a file one scalar height.
            if (
                not axis.ndim
                and variables.height_in_names(variable.name)
                and variable.name[-1] != "s"
            ):
                continue
            return next(iter(axis.dimensions), None), [*as_floats(axis[...]).ravel().tolist()]
    return None, []
