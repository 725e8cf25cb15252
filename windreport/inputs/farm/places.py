"""A file's points become checked positions in WGS 84."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windreport.inputs.farm.crs import Crs, find_crs, utm_code
from windreport.inputs.farm.point_columns import ELEVATION_RANGE_M, leave_coordinates
from windreport.inputs.farm.point_files import PointFile
from windreport.inputs.tables.numbers import parse_numbers
from windreport.methods.arrays import Floats
from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.settings import Location

MAX_FROM_LOCATION_M = 100_000  # the next UTM zone is over twice as far, up to 70° of latitude

_NEAR_M = 20_000
_LONGEST_NAME = 80
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_MILLIONS = re.compile(r"-?\d{1,2}([.,])\d{3}\1\d{3}([.,]\d+)?")
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_SEXAGESIMAL = re.compile(
    rf"([-−NSEW]?) ?{_PART} ?[°º]? ?(?:(?<!\d){_PART} ?['\u2032’] ?)?"
    rf"(?:(?<!\d){_PART} ?(?:[\"″”]|'') ?)?([NSEWO]?)"
)


@dataclass(frozen=True, eq=False)
class LocatedPoints:
    """The points of one file. An elevation that is not given is NaN."""

    file: PointFile
    crs: Crs
    names: list[str]
    latitude: Floats
    longitude: Floats
    elevation_m: Floats


def locate(file: PointFile, prefix: str, site_crs: Crs | None, location: Location) -> LocatedPoints:
    """`prefix` starts the name of a point that has none."""
    keys = file.points[0].cells.keys()
    projected = site_crs is not None and not site_crs.is_geographic
    has_grid = {"x", "y"} <= keys and not (file.is_table and file.table.is_guessed("x"))
    in_degrees = {"latitude", "longitude"} <= keys and not (projected and has_grid)
    x_key, y_key = ("longitude", "latitude") if in_degrees else ("x", "y")
    # 500,600 alone could be a decimal, but beside 3,375,300 it is not.
    first = [file.points[0].cells[key] for key in (x_key, y_key)]
    grouping = next((match[1] for match in map(_MILLIONS.fullmatch, first) if match), "")
    x, y = _coordinates(file, x_key, grouping), _coordinates(file, y_key, grouping)

    if file.is_table:
        leave_coordinates(file.table, {"x", "y", "latitude", "longitude"} - {x_key, y_key})

    beyond_degrees = bool((np.abs([x, y]) > 360).any())
    if file.crs:
        crs = find_crs(file.crs, location, file.error)
    elif site_crs and (
        (file.is_table and not (in_degrees and projected)) or (beyond_degrees and not in_degrees)
    ):
        crs = site_crs
    elif beyond_degrees and not in_degrees:
        raise file.error(
            "These are projected coordinates, but their system is not given.",
            f"Set farm.crs. The UTM zone of the site is {utm_code(location)}.",
        )
    else:
        crs = find_crs("WGS 84", location, file.error)

    if file.is_table and not crs.is_geographic:
        x, y = x * _to_unit_of(crs, file, x_key), y * _to_unit_of(crs, file, y_key)
    if not file.table.has_header and _is_swapped(x, y, crs, location):
        x, y, positions = y, x, file.table.positions
        positions[x_key], positions[y_key] = positions[y_key], positions[x_key]
    names = _names(file, prefix)
    _require_near(file, names, x, y, crs, location)
    latitude, longitude = crs.to_degrees(x, y)
    longitude = np.where(longitude > 180, longitude - 360, longitude)
    return LocatedPoints(file, crs, names, latitude, longitude, _elevations_m(file))


def numbers(file: PointFile, key: str, low: float, high: float) -> Floats:
    """A column's values, NaN where a point has none. Lengths are in metres."""
    values, unreadable = parse_numbers(_cells(file, key))
    values = values * (file.table.scale(key) if file.table.has(key) else 1)
    for index in np.flatnonzero(unreadable | (values < low) | (values > high)):
        raise file.error(
            f"'{file.points[index].cells[key][:40]}' is not a possible {key}.",
            f"Give a number from {low:g} to {high:g} with no unit, or leave it empty.",
            file.points[index],
        )
    return values


def _to_unit_of(crs: Crs, file: PointFile, key: str) -> float:
    """A column named x_m is in the system's own unit, and so is one in feet if that is a foot."""
    unit_m = file.table.scale(key)
    return 1 if unit_m == 1 or abs(unit_m / crs.unit_m - 1) < 1e-3 else unit_m / crs.unit_m


def _is_swapped(x: Floats, y: Floats, crs: Crs, location: Location) -> bool:
    origin = LocalFrame(location.latitude, location.longitude)
    as_given_m, swapped_m = (
        np.nan_to_num(origin.distance_m(*crs.to_degrees(*pair)).max(), nan=np.inf)
        for pair in ((x, y), (y, x))
    )
    return bool(swapped_m < as_given_m)


def _cells(file: PointFile, key: str) -> "pd.Series[str]":
    return pd.Series([point.cells.get(key, "") for point in file.points], dtype=object)


def _coordinates(file: PointFile, key: str, grouping: str) -> Floats:
    cells = _cells(file, key).map(lambda text: text.replace(grouping, ""))
    values, _ = parse_numbers(cells)
    for index in np.flatnonzero(np.isnan(values)):
        match = _SEXAGESIMAL.fullmatch(cells[index].upper())
        parts = [float((p or "0").replace(",", ".")) for p in match.groups()[1:4]] if match else []
        if not match or max(parts[1:]) >= 60:
            raise file.error(
                f"'{cells[index][:40]}' is not a coordinate."
                if cells[index]
                else f"{key} is empty.",
                "Give every point two coordinates, as plain numbers.",
                file.points[index],
            )
        sign = -1 if set(match[1] + match[5]) & set("-−SWO") else 1
        values[index] = sign * (parts[0] + parts[1] / 60 + parts[2] / 3600)
    return values


def _elevations_m(file: PointFile) -> Floats:
    named_m, z_m = (numbers(file, key, *ELEVATION_RANGE_M) for key in ("elevation_m", "z"))
    # Converters write a zero where they know no height.
    return np.where(np.isnan(named_m) & (z_m != 0), z_m, named_m)


def _names(file: PointFile, prefix: str) -> list[str]:
    """Printable, and each one different, since the report refers to a point by its name."""
    names: dict[str, None] = {}
    for number, point in enumerate(file.points, 1):
        text = _UNPRINTABLE.sub(" ", point.cells.get("name", ""))
        name = given = " ".join(text.split())[:_LONGEST_NAME] or f"{prefix}{number}"
        repeat = 1
        while name in names:
            repeat += 1
            name = f"{given} ({repeat})"
        names[name] = None
    return list(names)


def _require_near(
    file: PointFile, names: list[str], x: Floats, y: Floats, crs: Crs, location: Location
) -> None:
    origin = LocalFrame(location.latitude, location.longitude)

    def distance_from_site_m(x: Floats, y: Floats, crs: Crs) -> Floats:
        return origin.distance_m(*crs.to_degrees(x, y))

    distance_m = distance_from_site_m(x, y, crs)
    farthest = int(np.argmax(distance_m))
    point = slice(farthest, farthest + 1)
    # Where the two coordinates are alike, a swap moves a farm by less than the limit.
    swapped_nearby = (
        distance_m[farthest] > _NEAR_M
        and distance_from_site_m(y, x, crs).max() < distance_m.min() / 5
    )
    if distance_m[farthest] <= MAX_FROM_LOCATION_M and not swapped_nearby:
        return
    where = (
        f"lies {distance_m[farthest] / 1000:,.0f} km from the site's location"
        if np.isfinite(distance_m[farthest])
        else "is not on Earth"
    )
    cure = next(
        (
            cure
            for cure, x_fixed, y_fixed, crs_fixed in _likely_mistakes(
                file, x[point], y[point], crs, location
            )
            if distance_from_site_m(x_fixed, y_fixed, crs_fixed)[0]
            < min(MAX_FROM_LOCATION_M, distance_m[farthest] / 5)
        ),
        "Check this point for a typing mistake."
        if distance_m.min() <= MAX_FROM_LOCATION_M
        else "Check location, and that farm.crs is the file's coordinate reference system (CRS). "
        f"The UTM zone of the site is {utm_code(location)}.",
    )
    raise file.error(
        f"Read in {crs.name}, '{names[farthest]}' {where}.", cure, file.points[farthest]
    )


def _likely_mistakes(
    file: PointFile, x: Floats, y: Floats, crs: Crs, location: Location
) -> Iterator[tuple[str, Floats, Floats, Crs]]:
    """For each usual mistake in coordinates: its cure, and the corrected x, y and CRS."""
    if not crs.is_geographic:
        order = "x is the easting, and y the northing"
    else:
        order = "exchange latitude and longitude" if file.is_table else "longitude comes first"
    yield f"The coordinates seem to be swapped: {order}.", y, x, crs
    if crs.is_geographic:
        for east, north in ((-1, 1), (1, -1), (-1, -1)):
            cure = "A sign seems wrong, here or in location: west and south are negative."
            yield cure, east * x, north * y, crs
        return
    if crs.unit_m != 1:
        cure = f"They seem to be metres, but the unit of this CRS is the {crs.unit}. Convert them."
        yield cure, x / crs.unit_m, y / crs.unit_m, crs
    yield "They seem to be kilometres. Give them in metres.", 1000 * x, 1000 * y, crs
    cure = "They seem to be degrees. Name the columns longitude and latitude."
    yield cure, x, y, find_crs("WGS 84", location, file.error)
    for name in (*(utm_code(location, zones) for zones in (0, -1, 1)), "EPSG:3857"):
        cure = f"The CRS seems wrong: the point fits {name}. Check farm.crs."
        yield cure, x, y, find_crs(name, location, file.error)
