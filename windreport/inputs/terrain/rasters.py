"""Reads the window of a raster that a site needs. The only reader that uses rasterio.

GDAL sees the file's bytes alone, in memory, so it finds nothing beside it.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy

from windreport.inputs.farm.crs import Crs
from windreport.inputs.files.limits import MB
from windreport.inputs.terrain.map_files import MapFile, MapSource, crs_name, refuse_references
from windreport.language import _
from windreport.methods.arrays import Floats
from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.terrain.grid import Box, Grid, longest_side_m

MAX_PIXELS = 5_000_000_000  # CORINE's map of all Europe has three billion
MAX_SIDE = 500_000
MAX_WINDOW_PIXELS = 250_000_000  # of all of a map's tiles together
MAX_BLOCK_BYTES = 256 * MB
LOWEST_GROUND_M, HIGHEST_GROUND_M = -500, 9000

_STRIP_PIXELS = 4_000_000
_MESH_CELLS = 64  # a projection is linear to centimetres within each
_SRTM_NAME = re.compile(r"[NS]\d\d[EW]\d\d\d", re.IGNORECASE)
_FEET = re.compile(r"ft|foot|feet", re.IGNORECASE)
_CROP = "Crop it to 20 km around the site, with cells of 10 to 30 m, and save it as a GeoTIFF."
_GDAL_SETTINGS = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GDAL_CACHEMAX": 128 * MB,
}


@dataclass(frozen=True, eq=False)
class Placement:
    """From the site's frame to a raster's columns and rows, whose first pixel spans 0 to 1."""

    frame: LocalFrame
    crs: Crs
    to_pixel: Floats  # two rows, which multiply x, y and 1
    middle_x: float

    def pixels(self, points_m: Floats) -> Floats:
        x, y = self.crs.from_degrees(*self.frame.to_degrees(points_m)).T
        with np.errstate(all="ignore"):  # a wrong system puts points at infinity
            if self.crs.is_geographic:  # across the date line, or in a map from 0 to 360°
                x = (x - self.middle_x + 180) % 360 + self.middle_x - 180
            return np.asarray(self.to_pixel @ [x, y, np.ones_like(x)])

    def pixels_of_nodes(self, grid: Grid) -> Floats:
        mesh = _mesh(grid.box_m)
        rows, columns = (np.arange(size) * grid.cell_m / mesh.cell_m for size in grid.values.shape)
        # Bilinear interpolation, one axis after the other.
        by_row, by_column = (
            np.maximum(1 - np.abs(places[:, None] - np.arange(size)), 0)
            for places, size in zip((rows, columns), mesh.values.shape, strict=True)
        )
        pixels = np.nan_to_num(self.pixels(mesh.nodes_m()), nan=-1e9, posinf=-1e9, neginf=-1e9)
        return np.asarray(by_row @ pixels.reshape(2, *mesh.values.shape) @ by_column.T)


@dataclass(frozen=True, eq=False)
class Tile:
    """A window of a raster, in cells that may each stand for several pixels. NaN is no data."""

    name: str
    placement: Placement
    values: Floats
    corner: Floats  # the window's first column and row
    merged: Floats  # pixels to a cell, across and down
    resolution_m: float
    pixels_read: int

    def cells_of_nodes(self, grid: Grid) -> Floats:
        """Rows and columns of `values`, whose first cell is centred on zero."""
        pixels = self.placement.pixels_of_nodes(grid)
        return ((pixels - self.corner[:, None, None]) / self.merged[:, None, None] - 0.5)[::-1]

    def spread(self, values: Floats, cells: Floats, *, smooth: bool) -> Floats:
        """Values of this tile's shape at these cells, and zero outside it."""
        return np.asarray(
            scipy.ndimage.map_coordinates(
                values, cells, order=1 if smooth else 0, mode="grid-constant"
            )
        )


def read_tile(
    file: MapFile, source: MapSource, box_m: Box, cell_m: float, pixels_read: int, *, heights: bool
) -> Tile:
    """The part within the box, which may be empty, in cells no larger than needed.

    Heights are averaged into a cell, and other values, which may be classes, are sampled.
    """
    with _opened(file) as raster:
        _check(file, raster, heights=heights)
        # A GIS writes a local system, which says nothing, where it knows none.
        is_stated = raster.crs and (raster.crs.is_projected or raster.crs.is_geographic)
        crs = source.crs_of(file, raster.crs.to_wkt() if is_stated else None)
        middle_x = raster.transform.c + raster.transform.a * raster.width / 2
        to_pixel = np.reshape(tuple(~raster.transform)[:6], (2, 3))
        placement = Placement(source.frame, crs, to_pixel, middle_x)

        mesh = _mesh(box_m)
        pixels = placement.pixels(mesh.nodes_m())
        if not np.isfinite(pixels).all():
            nothing = np.empty((0, 0))
            return Tile(file.path.name, placement, nothing, np.zeros(2), np.ones(2), np.inf, 0)
        north, east = np.gradient(pixels.reshape(2, *mesh.values.shape), mesh.cell_m, axis=(1, 2))
        pixel_m = 1 / np.maximum(np.median(np.hypot(north, east), axis=(1, 2)), 1e-12)
        size = np.array([raster.width, raster.height])
        merged = np.clip(np.floor(cell_m / pixel_m + 0.01), 1, size).astype(int)
        low = np.clip(np.floor(pixels.min(axis=1)) - 2 * merged, 0, size).astype(int)
        high = np.clip(np.ceil(pixels.max(axis=1)) + 2 * merged, 0, size).astype(int)
        count = int(np.prod(high - low))
        if pixels_read + count > MAX_WINDOW_PIXELS:
            limit = f"{MAX_WINDOW_PIXELS // 10**6} million"
            raise file.error(f"Around the site, the map has over {limit} pixels.", _CROP)
        values = np.empty((0, 0))
        if count:
            unit_m = _height_unit_m(file, raster, crs, source) if heights else None
            values = np.vstack(list(_strips(raster, low, high, merged, unit_m)))
    return Tile(
        file.path.name, placement, values, low * 1.0, merged * 1.0, float(pixel_m.max()), count
    )


def georeference(path: Path, content: bytes) -> tuple[Floats, Floats, str | None] | None:
    """A GeoTIFF's steps in x and y by column and by row, its top left corner, and any system."""
    with _opened(MapFile(path, path.name, "GTiff", content)) as raster:
        if raster.transform.is_identity or raster.transform.is_degenerate:
            return None
        terms = np.reshape(tuple(raster.transform)[:6], (2, 3)).T
        is_stated = raster.crs and (raster.crs.is_projected or raster.crs.is_geographic)
        cure = "Reproject the image to its UTM zone."
        return terms[:2], terms[2], crs_name(raster.crs.to_wkt(), path, cure) if is_stated else None


def _mesh(box_m: Box) -> Grid:
    return Grid.filled(box_m, longest_side_m(box_m) / _MESH_CELLS)


@contextmanager
def _opened(file: MapFile) -> Iterator[Any]:
    import rasterio
    from rasterio.errors import CRSError, RasterioError

    name = "map"
    if file.driver == "SRTMHGT":
        if not (corner := _SRTM_NAME.search(file.name)):
            raise file.error(
                "An SRTM tile is placed by its name, and this one names no corner.",
                "Give it back its name, such as N44W072.hgt.",
            )
        name = f"{corner[0].upper()}.hgt"
    elif file.driver == "GTiff":  # GDAL would act on this definition while it opens the file
        for definition in re.finditer(rb"ESRI PE String = [^\0]*", file.content):
            refuse_references(definition[0].decode("latin-1"), file.path)
    try:
        with (
            warnings.catch_warnings(action="ignore"),  # that it has no coordinates
            rasterio.Env(**_GDAL_SETTINGS),
            rasterio.MemoryFile(file.content or b"\0", filename=name) as memory,
            memory.open(driver=file.driver) as raster,
        ):
            yield raster
    except (RasterioError, CRSError, UnicodeDecodeError):
        raise file.error(
            "The map is damaged, or holds less than its header claims.",
            "Download or export it again.",
        ) from None


def _check(file: MapFile, raster: Any, *, heights: bool) -> None:
    # First, since GDAL opens such a file as soon as pixels are asked for.
    if raster.tags(ns="OVERVIEWS"):
        raise file.error(
            "The map refers to another file for its overviews, which is never read.",
            "Export it again as a plain GeoTIFF.",
        )
    pixels = raster.width * raster.height
    claim = f"The map claims {raster.width:,} by {raster.height:,} pixels"
    if pixels > MAX_PIXELS or max(raster.shape) > MAX_SIDE:
        raise file.error(f"{claim}, which is too many.", _CROP)
    if file.driver != "GTiff" and pixels > len(file.content):
        raise file.error(f"{claim}, and holds fewer.", "Download or export it again.")
    is_palette = raster.colorinterp[0].name == "palette"
    if raster.count > 2 or "complex" in raster.dtypes[0] or (heights and is_palette):
        raise file.error(
            f"The file holds colours or several bands, not {'heights' if heights else 'one map'}.",
            "Export the raw values as one band, not a rendered image.",
        )
    block_bytes = np.prod(raster.block_shapes[0]) * np.dtype(raster.dtypes[0]).itemsize
    if block_bytes * raster.count > MAX_BLOCK_BYTES:
        raise file.error("The map is stored in blocks that are too large to unpack.", _CROP)
    transform = raster.transform
    if transform.is_identity or transform.is_degenerate or not np.isfinite(tuple(transform)).all():
        raise file.error(
            "The map doesn't say where it lies.",
            "Export it as a GeoTIFF with its coordinates inside. A world file is not read.",
        )


def _height_unit_m(file: MapFile, raster: Any, crs: Crs, source: MapSource) -> float:
    if unit := raster.units[0]:
        return 0.3048 if _FEET.search(unit) else 1.0
    if _FEET.search(crs.unit):
        source.folder.warn(
            "map-height-unit",
            _(
                "{file} has coordinates in feet and no unit for its heights, which were taken as "
                "metres."
            ).format(file=file.path.name),
            "Export it as a GeoTIFF that names the unit: gdal_edit.py -units ft (or m) FILE.",
            serious=True,
        )
    return 1.0


def _strips(
    raster: Any, low: Any, high: Any, merged: Any, height_unit_m: float | None
) -> Iterator[Floats]:
    (left, top), (right, bottom), (across, down) = low.tolist(), high.tolist(), merged.tolist()
    step = max(_STRIP_PIXELS // ((right - left) * down), 1) * down
    for row in range(top, bottom, step):
        window = (row, min(row + step, bottom)), (left, right)
        pixels = raster.read(1, window=window, masked=True)
        if height_unit_m is None:
            rows, columns = (
                np.minimum(np.arange(0, size, each) + each // 2, size - 1)
                for size, each in zip(pixels.shape, (down, across), strict=True)
            )
            pixels = pixels[np.ix_(rows, columns)]
        with np.errstate(all="ignore"):
            values = pixels.astype(float).filled(np.nan) * raster.scales[0] + raster.offsets[0]
        if height_unit_m is None:
            yield np.where(np.isfinite(values), values, np.nan)
        else:
            yield _averaged(values * height_unit_m, across, down)


def _averaged(heights_m: Floats, across: int, down: int) -> Floats:
    # Marks such as -9999 are often not declared.
    known = (heights_m >= LOWEST_GROUND_M) & (heights_m <= HIGHEST_GROUND_M)
    rows, columns = np.arange(0, known.shape[0], down), np.arange(0, known.shape[1], across)
    total_m, count = (
        np.add.reduceat(np.add.reduceat(values, columns, axis=1), rows, axis=0)
        for values in (np.where(known, heights_m, 0), known.astype(float))
    )
    return np.where(count > 0, total_m / np.maximum(count, 1), np.nan)
