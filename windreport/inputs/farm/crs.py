"""Coordinate reference systems. pyproj is imported only when one is needed."""

import re
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from windreport.inputs.files.folder import ErrorAt
from windreport.methods.arrays import Floats
from windreport.methods.farm.geodesy import LocalFrame, UtmZone
from windreport.model.settings import Location

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

_CODE = re.compile(r"(?:urn:ogc:def:crs:)?(?:([a-z]+)(?::[\d.]*)?[: ] ?)?(\d{4,6})", re.IGNORECASE)
_WGS84 = re.compile(r"wgs ?84|.*crs:?84", re.IGNORECASE)
# These parameters of a PROJ string name files.
_OPENS_FILES = re.compile("grids|init|file|model|pipeline")
_WGS84_RADIUS_M = 6_378_137
_MAX_DATUM_ERROR_M = 25


@dataclass(frozen=True, eq=False)
class Crs:
    """x is always the easting or the longitude, in the system's own unit."""

    name: str
    is_geographic: bool
    unit: str
    unit_m: float
    is_rough: bool  # PROJ knows no good shift from its datum to WGS 84 at this site
    _transformer: "Transformer"

    def to_degrees(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Latitudes and longitudes in WGS 84. A point that the system can't hold is infinite."""
        longitude, latitude = self._transformer.transform(x.tolist(), y.tolist())
        return np.array(latitude), np.array(longitude)

    def from_degrees(self, latitude: Floats, longitude: Floats) -> Floats:
        """Rows of x and y."""
        return np.column_stack(
            self._transformer.transform(longitude.tolist(), latitude.tolist(), direction="INVERSE")
        )


def find_crs(name: str, near: Location | LocalFrame, error_at: ErrorAt) -> Crs:
    from pyproj import network
    from pyproj.exceptions import ProjError

    # PROJ can be set to fetch its datum grids.
    network.set_network_enabled(False)  # type: ignore[attr-defined]
    cure = "Give the code of a projected or geographic system, such as EPSG:32629."
    try:
        crs = _parse(name)
        if crs is None or not (crs.is_projected or crs.is_geographic):
            raise error_at(f"'{name}' is not a system of map coordinates.", cure)
        transformer = _transformer(crs, near)
    except ProjError:
        raise error_at(f"'{name}' is not a known coordinate reference system.", cure) from None
    axis = crs.axis_info[0]
    # With no shift at all, a modern datum is within metres, and an old one is not.
    is_old_datum = crs.ellipsoid is not None and crs.ellipsoid.semi_major_metre != _WGS84_RADIUS_M
    rough = is_old_datum and (
        "Ballpark" in transformer.description or transformer.accuracy > _MAX_DATUM_ERROR_M
    )
    unit = axis.unit_name, axis.unit_conversion_factor
    return Crs(name, crs.is_geographic, *unit, rough, transformer)


def _transformer(crs: "CRS", near: Location | LocalFrame) -> "Transformer":
    """One datum shift for the whole site. PROJ's choice per point could distort a layout."""
    from pyproj.transformer import AreaOfInterest, Transformer, TransformerGroup

    area = AreaOfInterest(*(near.longitude, near.latitude) * 2)
    with warnings.catch_warnings(action="ignore"):  # that a better one needs a grid
        group = TransformerGroup(crs, "EPSG:4326", always_xy=True, area_of_interest=area)
    best_first = group.transformers or [Transformer.from_crs(crs, "EPSG:4326", always_xy=True)]
    return best_first[0]


def utm_code(location: Location, zones_east: int = 0) -> str:
    return UtmZone.of(location.latitude, location.longitude, zones_east).code


def _parse(name: str) -> "CRS | None":
    from pyproj import CRS

    if _WGS84.fullmatch(name):
        return CRS.from_epsg(4326)
    if code := _CODE.fullmatch(name):
        return CRS.from_authority((code[1] or "EPSG").upper(), code[2]).to_2d()
    if name.startswith("+proj=") and name.isascii() and not _OPENS_FILES.search(name):
        return CRS.from_proj4(name)
    # PROJ would take any other text as a name, and settle for one that is merely alike.
    return None
