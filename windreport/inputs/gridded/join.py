"""Joins gridded files, split by period or by variable, into one table for each grid point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import Marks, SensorColumn, StatedLocation
from windreport.inputs.files import limits
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.gridded.grid import NOWHERE, Coordinates, Extract, Target, distance_km
from windreport.inputs.gridded.point_table import PointTable, shown_path, table_text
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Floats

_COMPONENTS = ("eastward", "northward")
_SAME_WIND_MS = 0.05  # two downloads of one hour are packed differently
_AVERAGED = N_("A mean of a component over a day or more, which gives no wind speed")
_UNPAIRED = N_("A component of the wind, without the other")

Clock = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False)
class JoinedGrid:
    """Each of `values` has a row for each time, and a column for each point, nearest first."""

    extracts: Sequence[Extract]
    points: list[Coordinates]
    time: Clock
    values: dict[SensorColumn, Floats]
    unused: dict[str, str]

    def table(self, index: int) -> PointTable:
        first, point = self.extracts[0], self.points[index]
        model = next((extract.model for extract in self.extracts if extract.model), None)
        columns = {column.name: values[:, index] for column, values in self.values.items()}
        return PointTable(
            shown_path([extract.path for extract in self.extracts]),
            first.path.name,
            table_text(self.time, columns),
            format=f"{model} ({first.container})" if model else first.container,
            columns=tuple(self.values),
            place=StatedLocation() if point == NOWHERE else StatedLocation(*point),
            marks=first.marks or _marks(self.time),
            modelled=any(extract.modelled for extract in self.extracts),
        )


def join_extracts(extracts: list[Extract], target: Target, folder: SiteFolder) -> JoinedGrid:
    path = shown_path([extract.path for extract in extracts])
    unused = {name: why for extract in extracts for name, why in extract.unused.items()}
    used = [extract for extract in extracts if extract.fields]
    if not used:
        raise _no_wind(path, [], unused)
    points = _shared_points(used, target)
    time = _distinct(np.concatenate([f.time for extract in used for f in extract.fields]))
    if time.size > limits.MAX_ROWS:
        cause = f"Together the files pass the limit of {limits.MAX_ROWS:,} times."
        raise InputError(path, cause, "Keep a shorter period.")
    values = _merge(used, points, time, folder)
    held = [column.name for column in values]
    along_grid = {f.column.name for extract in used for f in extract.fields if f.along_grid}
    for column, reason in list(_useless_components(values, time)):
        unused[column.name] = reason
        del values[column]
    values = _without_grid_directions(values, along_grid, folder)

    winds = [table for column, table in values.items() if column.kind in ("speed", *_COMPONENTS)]
    if not winds and _AVERAGED in unused.values():
        raise InputError(
            path,
            "The file holds daily or monthly means of the wind's components, u and v. Opposite "
            "winds cancel in them, so they give no wind speed.",
            "Download hourly data.",
        )
    if not winds:
        raise _no_wind(path, held, unused)
    has_value = np.any([~np.isnan(table) for table in winds], axis=0)
    with_wind = np.flatnonzero(has_value.any(axis=0))
    if not with_wind.size:
        raise InputError(
            path,
            "Every wind speed is missing at the grid points around the site.",
            "Check the location. A land-only dataset, such as ERA5-Land, has none at sea.",
        )
    # Rows of no wind at either end come from a longer file of temperature, or from padding.
    rows = np.flatnonzero(has_value.any(axis=1))
    span = slice(rows[0], rows[-1] + 1)
    values = {column: table[span, with_wind] for column, table in values.items()}
    files = [replace(extract, fields=[]) for extract in used]  # which frees their values
    return JoinedGrid(files, [points[index] for index in with_wind], time[span], values, unused)


def _no_wind(path: Path, held: list[str], unused: dict[str, str]) -> InputError:
    names = [*held, *unused]
    reasons = [f"{name}: {why.lower()}." for name, why in unused.items() if "assessment" not in why]
    return InputError(
        path,
        " ".join(["No wind speed can be read from it.", *reasons[:4]])
        + f" Its variables are: {', '.join(names[:30]) or 'none that change with time'}.",
        "Download both components of the wind at a height above the ground: u100 and v100 of "
        "ERA5's single levels, or U50M and V50M of MERRA-2.",
    )


def _shared_points(extracts: list[Extract], target: Target) -> list[Coordinates]:
    """Those that every file has, nearest first. The nearest of any file must be among them."""

    def away_km(point: Coordinates) -> float:
        is_placed = target.coordinates and point != NOWHERE
        return float(distance_km(*point, *target.coordinates)) if is_placed else 0  # type: ignore[misc]

    first = extracts[0]
    points = sorted(dict.fromkeys(first.points), key=lambda point: (away_km(point), point))
    for extract in extracts[1:]:
        nearest = min(extract.points, key=lambda point: (away_km(point), point))
        if nearest != points[0]:
            raise InputError(
                extract.path,
                f"Its nearest grid point is {nearest[0]:g}/{nearest[1]:g}, but that of "
                f"{first.path.name} is {points[0][0]:g}/{points[0][1]:g}.",
                f"Give files of one model and one area, or a point of both in {target.key}.",
            )
        points = [point for point in points if point in extract.points]
    return points


def _merge(
    extracts: list[Extract], points: list[Coordinates], time: Clock, folder: SiteFolder
) -> dict[SensorColumn, Floats]:
    """Where files overlap, the first gives the value."""
    columns: dict[str, SensorColumn] = {}
    merged: dict[str, Floats] = {}
    for extract in extracts:
        order = [extract.points.index(point) for point in points]
        conflicts = 0
        for field in extract.fields:
            name = field.column.name
            if columns.setdefault(name, field.column) != field.column:
                cause = f"{name} has another unit or height here than in an earlier file."
                raise InputError(extract.path, cause, "Give files of one dataset.")
            if name not in merged:
                if (len(merged) + 1) * time.size > limits.MAX_CELLS // len(points):
                    cause = "The variables at one point together pass the limit of size."
                    raise InputError(extract.path, cause, "Keep a shorter period or fewer levels.")
                merged[name] = np.full((time.size, len(points)), np.nan)
            table, rows = merged[name], np.searchsorted(time, field.time)
            new = field.values[:, order]
            new[np.isinf(new)] = np.nan
            for point in range(len(points)):
                # Backwards, so that of two values for one time the first is written last.
                gaps = np.flatnonzero(np.isnan(table[rows, point]) & ~np.isnan(new[:, point]))[::-1]
                table[rows[gaps], point] = new[gaps, point]
            if field.column.kind in ("speed", *_COMPONENTS):
                differ = np.abs(table[rows, 0] - new[:, 0]) > _SAME_WIND_MS
                conflicts = max(conflicts, int(differ.sum()))
        if conflicts and not any(
            caveat.code == "conflicting-records" for caveat in folder.warnings
        ):
            folder.warn(
                "conflicting-records",
                _(
                    "{file} repeats times with other winds ({count}). The earlier value was kept "
                    "each time.",
                    file=extract.path.name,
                    count=say.whole(conflicts),
                ),
                "List the file that you trust first, and give one member of an ensemble.",
                serious=conflicts > 0.05 * time.size,
            )
    return {columns[name]: table for name, table in merged.items()}


def _useless_components(
    values: dict[SensorColumn, Floats], time: Clock
) -> Iterator[tuple[SensorColumn, str]]:
    days, months = (_distinct(time.astype(f"datetime64[{unit}]")).size for unit in "DM")
    # A monthly mean by hour of day has 24 times, all on one day of its month.
    is_averaged = time.size > 1 and (days == time.size or (days == months and months > 2))
    components = [column for column in values if column.kind in _COMPONENTS]
    for column in components:
        if is_averaged:
            yield column, _AVERAGED
        elif not _partner(column, components):
            yield column, _UNPAIRED


def _partner(column: SensorColumn, components: Sequence[SensorColumn]) -> SensorColumn | None:
    others = (c for c in components if c.height_m == column.height_m and c.kind != column.kind)
    return next(others, None)


def _without_grid_directions(
    values: dict[SensorColumn, Floats], along_grid: set[str], folder: SiteFolder
) -> dict[SensorColumn, Floats]:
    """Components along a projection's axes give the speed, but a direction that is turned."""
    turned = [c for c in values if c.name in along_grid and c.kind in _COMPONENTS]
    kept = {column: table for column, table in values.items() if column not in turned}
    for east in (column for column in turned if column.kind == "eastward"):
        has_speed = any((c.kind, c.height_m) == ("speed", east.height_m) for c in kept)
        if not has_speed and (north := _partner(east, turned)):
            speed = replace(east, kind="speed", name=f"{east.name}/{north.name} speed")
            kept[speed] = np.hypot(values[east], values[north])
    if turned and not any(column.kind in ("direction", *_COMPONENTS) for column in kept):
        folder.warn(
            "grid-relative-wind",
            _(
                "The wind’s components follow the axes of the model’s grid, not east and north. "
                "They give its speed, but no direction."
            ),
            "Rotate them to true north, and name them eastward_wind and northward_wind.",
        )
    return kept


def _distinct(time: Clock) -> Clock:
    """In order. Times mostly come sorted, where this is far quicker than np.unique."""
    ordered = np.sort(time.view(np.int64), kind="stable")
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) > 0].view(time.dtype)


def _marks(time: Clock) -> Marks:
    """MERRA-2 stamps its hourly means at half past."""
    return "middle" if np.all(time.astype(np.int64) % 3600 == 1800) else "start"
