"""A flat frame around a farm, in true metres and with true north."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from windreport.methods.arrays import Floats

if TYPE_CHECKING:
    from pyproj import Geod, Proj

_METRES_PER_DEGREE = 111_195


@dataclass(frozen=True)
class LocalFrame:
    """The azimuthal equidistant projection of WGS 84 about a point.

    It has neither a grid's scale factor nor its convergence. Within 20 km of the point,
    distances are true to two parts in a million.
    """

    latitude: float
    longitude: float

    def to_metres(self, latitude: Floats, longitude: Floats) -> Floats:
        """A row of east and north for each point."""
        bearing_deg, _, distance_m = _ellipsoid().inv(
            *self._origin(len(latitude)), longitude.tolist(), latitude.tolist()
        )
        bearing = np.radians(bearing_deg)
        return np.column_stack([distance_m * np.sin(bearing), distance_m * np.cos(bearing)])

    def to_degrees(self, points_m: Floats) -> tuple[Floats, Floats]:
        """The latitudes and the longitudes of rows of east and north."""
        east_m, north_m = points_m.T
        longitude, latitude, _ = _ellipsoid().fwd(
            *self._origin(len(points_m)),
            np.degrees(np.arctan2(east_m, north_m)).tolist(),
            np.hypot(east_m, north_m).tolist(),
        )
        return np.array(latitude), np.array(longitude)

    def distance_m(self, latitude: Floats, longitude: Floats) -> Floats:
        """From the origin, along the ellipsoid. Infinite for a point that is not on Earth."""
        distance_m = np.hypot(*self.to_metres(latitude, longitude).T)
        return np.where(np.isfinite(distance_m) & (np.abs(longitude) <= 360), distance_m, np.inf)

    def centred_on(self, latitude: Floats, longitude: Floats) -> "LocalFrame":
        middle = self.to_degrees(self.to_metres(latitude, longitude).mean(axis=0, keepdims=True))
        return LocalFrame(float(middle[0][0]), float(middle[1][0]))

    def _origin(self, count: int) -> tuple[list[float], list[float]]:
        return [self.longitude] * count, [self.latitude] * count


def spherical_offset_m(
    latitude: float, longitude: float, to_latitude: float, to_longitude: float
) -> tuple[float, float]:
    """East and north to a nearby point, to half a per cent, for a site that has no pyproj."""
    east_deg = (to_longitude - longitude + 180) % 360 - 180
    shrink = float(np.cos(np.radians((latitude + to_latitude) / 2)))
    return _METRES_PER_DEGREE * east_deg * shrink, _METRES_PER_DEGREE * (to_latitude - latitude)


@dataclass(frozen=True)
class UtmZone:
    """Of WGS 84."""

    number: int
    south: bool

    @classmethod
    def of(cls, latitude: float, longitude: float, zones_east: int = 0) -> "UtmZone":
        return cls((int((longitude + 180) // 6) + zones_east) % 60 + 1, latitude < 0)

    @property
    def code(self) -> str:
        return f"EPSG:{(32700 if self.south else 32600) + self.number}"

    def to_metres(self, latitude: Floats, longitude: Floats) -> Floats:
        return np.column_stack(self._projection()(longitude, latitude))

    def to_degrees(self, points_m: Floats) -> tuple[Floats, Floats]:
        longitude, latitude = self._projection()(points_m[:, 0], points_m[:, 1], inverse=True)
        return latitude, longitude

    def _projection(self) -> "Proj":
        from pyproj import Proj

        return Proj(self.code)


def distances_m(points_m: Floats, others_m: Floats) -> Floats:
    """Horizontal distances, a row for each point. Rows of both start with east and north."""
    east_m, north_m = (points_m[:, None, axis] - others_m[None, :, axis] for axis in (0, 1))
    return np.asarray(np.hypot(east_m, north_m))


def spacings_m(points_m: Floats) -> Floats:
    """The distances within one set of points, and infinity from each to itself."""
    apart_m = distances_m(points_m, points_m)
    np.fill_diagonal(apart_m, np.inf)
    return apart_m


def ground_m(points_m: Floats, known_m: Floats) -> Floats:
    """Elevations between known rows of east, north and elevation.

    Each known point weighs by the inverse cube of its distance, so the surface passes
    through all of them and never leaves their range.
    """
    if np.ptp(known_m[:, 2]) == 0:
        return np.full(len(points_m), known_m[0, 2])
    parts = []
    for part_m in np.array_split(points_m, 1 + len(points_m) * len(known_m) // 1_000_000):
        weight = np.maximum(distances_m(part_m, known_m), 0.01) ** -3.0
        parts.append(weight @ known_m[:, 2] / weight.sum(axis=1))
    return np.concatenate(parts)


@cache
def _ellipsoid() -> "Geod":
    from pyproj import Geod

    return Geod(ellps="WGS84")
