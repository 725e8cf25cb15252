"""Crops the tiles of a global raster to a box, and joins the pieces."""

import io
import itertools
import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import RasterioError
from rasterio.transform import Affine
from rasterio.windows import Window

from windreport.fetch.client import TRY_LATER, Client, Service
from windreport.fetch.remote_file import RemoteFile, RemoteStream
from windreport.fetch.store import write_whole
from windreport.inputs.files.sources import SourceRecord
from windreport.methods.arrays import Floats

_KM_PER_DEG = 110.5  # at its shortest
_OVERLAP_DEG = 0.001  # Copernicus's tiles are offset by half a pixel
_MAX_PIXELS = 400_000_000


@dataclass(frozen=True)
class Box:
    """Degrees. Across the antimeridian, its longitudes run on beyond ±180."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, latitude: float, longitude: float, reach_km: float) -> "Box":
        north_deg = reach_km / _KM_PER_DEG
        east_deg = north_deg / math.cos(math.radians(abs(latitude) + north_deg))
        return cls(
            longitude - east_deg, latitude - north_deg, longitude + east_deg, latitude + north_deg
        )


@dataclass(frozen=True)
class TileSet:
    label: str
    service: Service
    record: SourceRecord
    version: str
    credit: str
    tile_deg: int
    path: Callable[[str, str], str]  # from the south-west corner, as N31 and W010
    no_data: float
    dtype: str
    is_possible: Callable[[Any], Any]  # of each pixel

    def corners(self, box: Box) -> list[tuple[int, int]]:
        """The south-west corner of each tile that the box touches."""

        def edges(low: float, high: float) -> range:
            first = math.floor((low - _OVERLAP_DEG) / self.tile_deg) * self.tile_deg
            return range(first, math.ceil(high + _OVERLAP_DEG), self.tile_deg)

        return list(itertools.product(edges(box.south, box.north), edges(box.west, box.east)))


@dataclass(frozen=True, eq=False)
class Raster:
    """North up, in degrees."""

    values: Any
    transform: Affine

    def centres(self) -> tuple[Floats, Floats]:
        """The latitude of each row, and the longitude of each column."""
        rows, columns = (np.arange(count) + 0.5 for count in self.values.shape)
        grid = self.transform
        return grid.f + grid.e * rows, grid.c + grid.a * columns

    def paste_on(self, other: "Raster") -> None:
        """Give each pixel of the other that lies within this raster its nearest value."""
        latitudes, longitudes = other.centres()
        rows = np.floor((latitudes - self.transform.f) / self.transform.e).astype(int)
        columns = np.floor((longitudes - self.transform.c) / self.transform.a).astype(int)
        in_rows = np.flatnonzero((rows >= 0) & (rows < self.values.shape[0]))
        in_columns = np.flatnonzero((columns >= 0) & (columns < self.values.shape[1]))
        block = self.values[rows[in_rows]][:, columns[in_columns]]
        other.values[np.ix_(in_rows, in_columns)] = block

    def as_geotiff(self, no_data: float | None) -> bytes:
        height, width = self.values.shape
        shape = {"width": width, "height": height, "count": 1, "dtype": self.values.dtype}
        place = {"crs": "EPSG:4326", "transform": self.transform, "nodata": no_data}
        with rasterio.MemoryFile() as memory:
            with memory.open(driver="GTiff", compress="deflate", **shape, **place) as dataset:
                dataset.write(self.values, 1)
            return bytes(memory.read())


def read_raster(path: Path) -> Raster:
    with rasterio.open(path, driver="GTiff") as dataset:
        return Raster(dataset.read(1), dataset.transform)


def fetch_piece(
    client: Client, tiles: TileSet, corner: tuple[int, int], box: Box, folder: Path
) -> Raster | None:
    """The part of one tile within the box; None if there is none. `folder` keeps it over a stop."""
    south, west = corner[0], (corner[1] + 180) % 360 - 180
    names = f"{'NS'[south < 0]}{abs(south):02}", f"{'EW'[west < 0]}{abs(west):03}"
    kept = folder / f"{''.join(names)}.tif"
    if kept.is_file():
        return read_raster(kept)
    remote = RemoteFile(client, tiles.path(*names))
    if remote.size is None:
        return None

    def open_tile(name: str, mode: str = "rb") -> io.RawIOBase:
        if name != "tile.tif":  # GDAL looks for companion files
            raise FileNotFoundError(name)
        return RemoteStream(remote)

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of a missing georeference, which is checked below
            with rasterio.open("tile.tif", driver="GTiff", opener=open_tile) as dataset:
                piece = _crop(dataset, tiles, (south, west), corner[1] - west, box)
    except (RasterioError, ValueError) as error:
        cause = str(error) if type(error) is ValueError else "is damaged, or is no GeoTIFF"
        failure = client.error(f"sent a tile, {kept.stem}, that {cause}.", TRY_LATER)
        raise remote.failure or failure from None
    if remote.failure:
        raise remote.failure
    if piece:
        write_whole(kept, piece.as_geotiff(tiles.no_data))
    return piece


def _crop(
    dataset: Any, tiles: TileSet, corner: tuple[int, int], turn_deg: int, box: Box
) -> Raster | None:
    """Raises ValueError, with the end of a sentence, for a tile that is not what was asked."""
    grid, bounds = dataset.transform, dataset.bounds
    middle = (
        (bounds.bottom + bounds.top) / 2 - corner[0],
        (bounds.left + bounds.right) / 2 - corner[1],
    )
    is_in_degrees = dataset.crs and dataset.crs.is_geographic and grid.e < 0 < grid.a
    if not is_in_degrees or not all(0 < offset < tiles.tile_deg for offset in middle):
        raise ValueError("is of another place")
    grid = Affine(grid.a, 0, grid.c + turn_deg, 0, grid.e, grid.f)
    rows, columns = _spans(grid, box)
    # A pixel more, since the joined map may be on another tile's grid.
    rows = max(rows[0] - 1, 0), min(rows[1] + 1, dataset.height)
    columns = max(columns[0] - 1, 0), min(columns[1] + 1, dataset.width)
    if rows[0] >= rows[1] or columns[0] >= columns[1]:
        return None
    if (rows[1] - rows[0]) * (columns[1] - columns[0]) > _MAX_PIXELS:
        raise ValueError("is far finer than it should be")
    values = dataset.read(1, window=Window.from_slices(rows, columns), masked=True)
    if not np.all(tiles.is_possible(values.data) | values.mask):
        raise ValueError("holds impossible values")
    return Raster(values.astype(tiles.dtype).filled(tiles.no_data), _moved(grid, rows, columns))


def join(pieces: Sequence[Raster], tiles: TileSet, box: Box) -> Raster:
    """On the grid of the finest piece: Copernicus's columns widen towards the poles."""
    grid = min((piece.transform for piece in pieces), key=lambda transform: transform.a)
    rows, columns = _spans(grid, box)
    values = np.full((rows[1] - rows[0], columns[1] - columns[0]), tiles.no_data, tiles.dtype)
    whole = Raster(values, _moved(grid, rows, columns))
    for piece in pieces:
        piece.paste_on(whole)
    return whole


def _spans(grid: Affine, box: Box) -> tuple[tuple[int, int], tuple[int, int]]:
    """The rows and the columns that cover the box, each as a start and a stop."""
    return (
        (math.floor((box.north - grid.f) / grid.e), math.ceil((box.south - grid.f) / grid.e)),
        (math.floor((box.west - grid.c) / grid.a), math.ceil((box.east - grid.c) / grid.a)),
    )


def _moved(grid: Affine, rows: tuple[int, int], columns: tuple[int, int]) -> Affine:
    return Affine(grid.a, 0, grid.c + grid.a * columns[0], 0, grid.e, grid.f + grid.e * rows[0])
