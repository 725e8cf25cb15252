"""Reads the points around a place from a GRIB file, message by message, with ecCodes."""

import tempfile
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import SensorColumn
from windreport.inputs.files import limits
from windreport.inputs.gridded import variables
from windreport.inputs.gridded.grid import (
    DOWNLOAD_AGAIN,
    Coordinates,
    Extract,
    Field,
    Target,
    cell_around,
    coordinates_of,
    nearest_points,
)

_REGULAR = ("regular_ll", "regular_gg")
_MISSING = 1e30
# Looking up a parameter's name is slow. These keys tell one from another, by edition.
_IDENTITY = {
    1: (
        "table2Version",
        "indicatorOfParameter",
        "indicatorOfTypeOfLevel",
        "level",
        "timeRangeIndicator",
    ),
    2: ("paramId", "typeOfFirstFixedSurface", "level", "productDefinitionTemplateNumber"),
}


def read_grib(path: Path, content: bytes | None, target: Target) -> Extract:
    """`content` is that of a file from an archive. Any other is read in place."""
    try:
        import eccodes
    except (ImportError, RuntimeError):
        raise InputError(
            path,
            "This is a GRIB file, which needs ecCodes.",
            "Install it with: pip install 'windreport[grib]'. Or download the data as NetCDF.",
        ) from None
    try:
        with tempfile.TemporaryFile() if content else path.open("rb") as file:
            if content:
                file.write(content)
                file.seek(0)
            return _Reader(eccodes, path, target).read(file)
    except (eccodes.GribInternalError, ValueError):
        raise InputError(path, "The GRIB file is damaged or cut short.", DOWNLOAD_AGAIN) from None


class _Reader:
    def __init__(self, eccodes: Any, path: Path, target: Target) -> None:
        self._codes, self._target = eccodes, target
        self._extract = Extract(path, "GRIB")
        self._columns: dict[tuple[int, ...], SensorColumn | None] = {}
        self._along_grid: set[str] = set()
        self._indices: dict[str, list[int]] = {}  # of the points, by the checksum of a grid

    def read(self, file: IO[bytes]) -> Extract:
        codes = self._codes
        rows: defaultdict[SensorColumn, list[list[float]]] = defaultdict(list)
        times: defaultdict[SensorColumn, list[str]] = defaultdict(list)
        while (message := codes.codes_grib_new_from_file(file)) is not None:
            try:
                if column := self._column(message):
                    indices = self._points(message)
                    codes.codes_set_double(message, "missingValue", _MISSING)
                    rows[column].append(codes.codes_get_double_elements(message, "values", indices))
                    times[column].append(self._time(message))
                    self._require_room(len(times[column]))
            finally:
                codes.codes_release(message)
        names = [column.name for column in rows]
        for column, values in rows.items():
            along_grid = column.name in self._along_grid
            clock = np.array(times[column], "datetime64[s]")
            # One name may serve at several heights.
            if names.count(column.name) > 1 or column.name in ("u", "v", "ws", "wdir"):
                column = replace(column, name=f"{column.name}_{column.height_m or 0:g}m")
            table = np.where(np.array(values) == _MISSING, np.nan, values)
            self._extract.fields.append(Field(column, clock, table, along_grid))
        return self._extract

    def _require_room(self, times: int) -> None:
        if times > limits.MAX_ROWS:
            cause = f"The file has more times than the limit of {limits.MAX_ROWS:,}."
            raise InputError(self._extract.path, cause, "Keep a shorter period.")

    def _time(self, message: int) -> str:
        day, time = (self._codes.codes_get_long(message, f"validity{k}") for k in ("Date", "Time"))
        date = f"{day // 10_000:04}-{day // 100 % 100:02}-{day % 100:02}"
        return f"{date}T{time // 100:02}:{time % 100:02}"

    def _column(self, message: int) -> SensorColumn | None:
        keys = _IDENTITY[self._codes.codes_get_long(message, "edition")]
        identity = tuple(self._codes.codes_get_long(message, key) for key in keys)
        if identity not in self._columns:
            self._columns[identity] = self._describe(message)
        return self._columns[identity]

    def _describe(self, message: int) -> SensorColumn | None:
        def text(key: str) -> str:
            is_defined = self._codes.codes_is_defined(message, key)
            return str(self._codes.codes_get_string(message, key)) if is_defined else ""

        name, level_type = text("cfVarName"), text("typeOfLevel")
        name = text("shortName") if name in ("", "unknown") else name
        if text("marsClass") == "ea":
            self._extract.model = "ERA5"
        description = f"{text('name')} {text('stepType')}"
        kind = variables.kind_of(name, text("cfName"), description)
        if not kind or level_type not in ("surface", "heightAboveGround"):
            self._extract.unused[name] = variables.NO_HEIGHT if kind else variables.NOT_NEEDED
            return None
        height_m = variables.height_in_names(name, description)
        if level_type == "heightAboveGround":
            height_m = float(text("level"))
        column = variables.column_for(name, kind, text("units"), height_m)
        if column is None:
            self._extract.unused[name] = variables.UNKNOWN_UNIT
        is_turned = text("uvRelativeToGrid") == "1" and text("gridType") not in _REGULAR
        if is_turned and kind in ("eastward", "northward"):
            self._along_grid.add(name)
        return column

    def _points(self, message: int) -> list[int]:
        grid = self._codes.codes_get_string(message, "md5GridSection")
        if grid not in self._indices:
            points = self._find_points(message)
            extract = self._extract
            extract.points = extract.points or list(points)
            if set(points) != set(extract.points):
                cause = "The file holds several grids, which differ around the site."
                raise InputError(extract.path, cause, "Download one area, on one grid.")
            self._indices[grid] = [points[point] for point in extract.points]
        return self._indices[grid]

    def _find_points(self, message: int) -> dict[Coordinates, int]:
        path = self._extract.path
        latitudes, longitudes = (
            self._codes.codes_get_double_array(message, key) for key in ("latitudes", "longitudes")
        )
        if self._codes.codes_get_string(message, "gridType") in _REGULAR:
            norths, easts = np.unique(latitudes), np.unique(longitudes)
            rows, columns = cell_around(path, norths, easts, self._target)
            in_cell = np.isin(latitudes, norths[rows]) & np.isin(longitudes, easts[columns])
            chosen = np.flatnonzero(in_cell)
        else:
            chosen = nearest_points(path, latitudes, longitudes, self._target)
        return {coordinates_of(latitudes[index], longitudes[index]): int(index) for index in chosen}
