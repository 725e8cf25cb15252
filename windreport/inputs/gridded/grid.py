"""Finds the grid points around a place, and holds what a file gives at them."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import Marks, SensorColumn
from windreport.methods.arrays import Floats, Ints

Coordinates = tuple[float, float]  # degrees north and east
NOWHERE: Coordinates = (np.inf, np.inf)  # of a single series that states no place

DOWNLOAD_AGAIN = "Copy or download it again."

_EARTH_RADIUS_KM = 6371
_SURROUNDING = 4


@dataclass(frozen=True)
class Target:
    """The place to read. `key` is the setting or the flag that gives one."""

    coordinates: Coordinates | None
    key: str


@dataclass(frozen=True, eq=False)
class Field:
    """One variable at one height. `values` has a row for each time, a column for each point."""

    column: SensorColumn
    time: NDArray[np.datetime64]
    values: Floats
    along_grid: bool = False  # a component along a projection's axis, not east or north


@dataclass(eq=False)
class Extract:
    """What one file holds at the points around the target."""

    path: Path
    container: str
    points: list[Coordinates] = field(default_factory=list)
    fields: list[Field] = field(default_factory=list)
    unused: dict[str, str] = field(default_factory=dict)  # a reason, marked by N_, by variable
    model: str | None = None
    modelled: bool = True
    marks: Marks | None = None


def distance_km(
    latitude: ArrayLike, longitude: ArrayLike, to_latitude: float, to_longitude: float
) -> Floats:
    """Along a great circle, by the haversine formula."""
    north, to_north = np.radians(latitude), np.radians(to_latitude)
    east = np.radians(longitude) - np.radians(to_longitude)
    haversine = np.sin((north - to_north) / 2) ** 2
    haversine += np.cos(north) * np.cos(to_north) * np.sin(east / 2) ** 2
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def coordinates_of(latitude: float, longitude: float) -> Coordinates:
    """Rounded, since files hold the same point in 32 or 64 bits, and from 0 or from -180."""
    return round(float(latitude), 4) + 0.0, round((float(longitude) + 180) % 360 - 180, 4) + 0.0


def cell_around(
    path: Path, latitudes: Floats, longitudes: Floats, target: Target
) -> tuple[Ints, Ints]:
    """On each axis of a regular grid, the indices of the two values nearest the target."""
    is_single = latitudes.size == longitudes.size == 1
    north, east = _place(path, latitudes, longitudes, target, is_single=is_single)
    offsets = np.abs(latitudes - north), np.abs((longitudes - east + 180) % 360 - 180)
    rows, columns = (np.sort(np.argsort(offset, kind="stable")[:2]) for offset in offsets)
    return rows, columns


def nearest_points(path: Path, latitudes: Floats, longitudes: Floats, target: Target) -> Ints:
    """The indices of the four nearest, where each point has its own two coordinates."""
    place = _place(path, latitudes, longitudes, target, is_single=latitudes.size == 1)
    distances_km = distance_km(latitudes, longitudes, *place)
    nearest = np.argsort(distances_km, kind="stable")[:_SURROUNDING]
    return nearest[~np.isnan(distances_km[nearest])]


def _place(
    path: Path, latitudes: Floats, longitudes: Floats, target: Target, *, is_single: bool
) -> Coordinates:
    if not (np.abs(latitudes) <= 90).any() or np.isnan(longitudes).all():
        raise InputError(path, "The file's latitudes or longitudes are missing.", DOWNLOAD_AGAIN)
    if target.coordinates:
        return target.coordinates
    if is_single:
        return float(latitudes[0]), float(longitudes[0])
    south, north = np.nanmin(latitudes), np.nanmax(latitudes)
    raise InputError(
        path,
        f"The file holds a grid, from latitude {south:g} to {north:g} and from longitude "
        f"{np.nanmin(longitudes):g} to {np.nanmax(longitudes):g}.",
        f"Choose a place in it with {target.key} LAT/LON, such as "
        f"{'/'.join(f'{part:g}' for part in coordinates_of(south, np.nanmin(longitudes)))}.",
    )
