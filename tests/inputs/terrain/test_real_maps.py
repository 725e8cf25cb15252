"""Real maps of each format, against what GDAL or WAsP reads at the same place."""

import shutil

import numpy as np
import pytest
from pytest import approx
from support import CORPUS, needs_corpus
from terrain_maps import ORIGIN, read_maps, to_frame, write_raster

from windreport.methods.farm.geodesy import LocalFrame

rasterio = pytest.importorskip("rasterio")
pytestmark = needs_corpus

FORMATS = CORPUS / "terrain" / "_formats"


def frame_at(crs, x, y):
    from pyproj import Transformer

    return LocalFrame(*Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)[::-1])


def copy(name, folder):
    for path in FORMATS.glob(name.replace(".asc", ".[ap]*")):
        shutil.copy(path, folder)


@pytest.mark.parametrize(
    ("name", "crs"),
    [
        ("N44W072.hgt", None),
        ("glo_30_left.tif", None),
        ("glo_30_left.asc", None),
        ("fairbanks_tile_0.tif", None),
        ("Oesterild_DTM_100m.grd", "EPSG:32632"),
    ],
)
def test_elevations_are_those_of_the_pixels(tmp_path, name, crs):
    copy(name, tmp_path)
    with rasterio.open(FORMATS / name) as raster:
        rows, columns = np.indices((21, 21)).reshape(2, -1) + np.c_[list(raster.shape)] // 2
        (x, y), heights_m = raster.xy(rows, columns), raster.read(1)[rows, columns]
    frame = frame_at(crs or 4326, x[0], y[0])
    maps, _ = read_maps(tmp_path, frame=frame, elevation=name, crs=crs)
    errors_m = maps.elevation.grid.sample(to_frame(crs or 4326, x, y, frame)) - heights_m
    # Resampling smooths a little, but less than a shift of half a pixel would.
    steps_m = [np.diff(heights_m.reshape(21, 21), axis=axis).std() for axis in (0, 1)]
    assert errors_m.std() < min(steps_m) / 2
    assert errors_m.mean() == approx(0, abs=0.1)


def test_contours_give_wasps_elevations(tmp_path):
    copy("hawaii.map", tmp_path)
    rows = (FORMATS / "hawaii.rsf").read_text().splitlines()
    x, y, heights_m = np.array([row[10:].split()[:3] for row in rows], float).T
    frame = frame_at("EPSG:32605", x[0], y[0])
    points_m = to_frame("EPSG:32605", x, y, frame)
    block = {"elevation": "hawaii.map", "roughness": "hawaii.map", "crs": "EPSG:32605"}
    maps, _ = read_maps(tmp_path, points_m, frame, **block)
    assert maps.elevation.grid.sample(points_m) == approx(heights_m, abs=2)
    assert maps.roughness.grid.sample(np.array([[0, 0], [0, 3000.0]])) == approx([0.03, 0.0002])


@pytest.mark.parametrize(
    ("name", "crs", "place", "kind", "water"),
    [
        (
            "ESA_WorldCover_10m_2021_v200_N00E006_Map.tif",
            "EPSG:4326",
            (6.65, 0.3),
            "worldcover",
            80,
        ),
        ("corine_lu.grd", "EPSG:32632", (492_770, 6_322_830), "corine", 44),
    ],
)
def test_land_cover_is_recognised(tmp_path, name, crs, place, kind, water):
    copy(name, tmp_path)
    frame = frame_at(crs, *place)
    write_raster(tmp_path / "dem.tif", lambda x, y: 0, frame=frame)
    maps, _ = read_maps(tmp_path, frame=frame, elevation="dem.tif", roughness=name, crs=crs)
    with rasterio.open(FORMATS / name) as raster:
        (code,) = next(raster.sample([place]))
    lengths_m = {each.code: each.roughness_m for each in maps.roughness.classes}
    assert (maps.roughness.kind, lengths_m[water]) == (kind, 0)
    assert maps.roughness.grid.sample(ORIGIN) == approx(lengths_m[code])
