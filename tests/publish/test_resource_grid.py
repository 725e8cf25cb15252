"""A resource grid as GeoTIFF and as .wrg."""

from itertools import pairwise
from math import gamma

import numpy as np
import pytest
from pytest import approx
from terrain_maps import FRAME, to_frame

from windreport.methods.terrain.grid import Grid
from windreport.publish.exports.geotiff import geotiff
from windreport.publish.exports.wrg import wrg

GRID = Grid(np.array([[1, 2, 3], [4, np.nan, 6.0]]), 500_000, 5_760_000, 50)


def test_a_geotiff_holds_each_value_at_its_node():
    rasterio = pytest.importorskip("rasterio")
    content = geotiff(GRID, "EPSG:32632", "Mean speed", "m/s")
    assert content == geotiff(GRID, "EPSG:32632", "Mean speed", "m/s")
    with rasterio.MemoryFile(content) as memory, memory.open() as raster:
        assert (raster.crs.to_epsg(), raster.units) == (32632, ("m/s",))
        assert tuple(raster.bounds) == (499_975, 5_759_975, 500_125, 5_760_075)
        assert raster.read(1, masked=True).tolist() == [[4, None, 6], [1, 2, 3]]


def test_a_geotiff_can_be_in_the_sites_frame():
    rasterio = pytest.importorskip("rasterio")
    content = geotiff(Grid(GRID.values, 3000, -4000, 50), FRAME, "Mean speed", "m/s")
    with rasterio.MemoryFile(content) as memory, memory.open() as raster:
        corner_m = to_frame(raster.crs.to_wkt(), *raster.xy(1, 0))
    assert corner_m[0] == approx([3000, -4000], abs=0.01)


def test_a_wrg_has_the_formats_columns():
    ground = GRID.holding(np.arange(100, 106.0))
    frequency, c_ms, k = np.ones((6, 3)), np.full((6, 3), 10.52), np.full((6, 3), 2.25)
    header, *rows = wrg(ground, 120, frequency, c_ms, k, 1.2).decode().splitlines()
    assert [float(word) for word in header.split()] == [3, 2, 500_000, 5_760_000, 50]
    assert [len(row) for row in rows] == [72 + 3 * 13] * 6
    edges = np.cumsum([10, 10, 10, 8, 5, 5, 6, 15, 3, *[4, 4, 5] * 3])
    fields = [float(rows[3][start:end]) for start, end in pairwise(edges)]
    power_density = 0.6 * 10.52**3 * gamma(1 + 3 / 2.25)
    assert fields[:8] == approx([500_000, 5_760_050, 103, 120, 10.5, 2.25, power_density, 3])
    assert fields[8:] == [333, 105, 225, 334, 105, 225, 333, 105, 225]
    assert [float(word) for word in rows[3].split()[1:]] == fields
