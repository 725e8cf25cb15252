"""Elevation from each format and coordinate system, and the warnings about a map."""

import gzip
import zipfile

import numpy as np
import pytest
from pytest import approx
from terrain_maps import FRAME, UTM, from_frame, read_maps, warned, write_raster

from windreport.build.cache.serialise import dump, load
from windreport.build.cache.site_cache import CachingFolder
from windreport.build.cache.store import Cache
from windreport.errors import InputError
from windreport.methods.farm.geodesy import LocalFrame

rasterio = pytest.importorskip("rasterio")

POINTS_M = np.array([[0, 0], [610, -420], [-333, 555.0]])


def slope(east_m, north_m):
    return 900 + 0.1 * east_m - 0.05 * north_m


def assert_is_the_slope(maps, within_m=0.02):
    assert maps.elevation.grid.sample(POINTS_M) == approx(slope(*POINTS_M.T), abs=within_m)


@pytest.mark.parametrize(
    ("crs", "cell"),
    [(UTM, 40), ("EPSG:4326", (0.0006, 0.0004)), ("EPSG:3857", 65), ("EPSG:31468", 40)],
)
def test_any_system_is_turned_to_true_north_and_metres(tmp_path, crs, cell):
    write_raster(tmp_path / "dem.tif", slope, crs=crs, cell=cell)
    maps, folder = read_maps(tmp_path, POINTS_M, elevation="dem.tif", crs="EPSG:2154")
    assert_is_the_slope(maps, 0.3 if crs == "EPSG:31468" else 0.02)  # datum shifts differ
    assert warned(folder) == {}
    assert maps.elevation.covers(np.array([[3000, 0], [6000, 0.0]])).tolist() == [True, False]


@pytest.mark.parametrize("driver", ["AAIGrid", "GSAG", "GSBG", "GS7BG"])
def test_a_grid_without_a_system_takes_the_blocks(tmp_path, driver):
    write_raster(tmp_path / "dem.grd", slope, driver=driver, named=False)
    with pytest.raises(InputError, match=r"dem.grd: .*no coordinate.*Set terrain.crs"):
        read_maps(tmp_path, elevation="dem.grd")
    assert_is_the_slope(read_maps(tmp_path, elevation="dem.grd", crs=UTM)[0])


def test_a_local_system_counts_as_none(tmp_path):
    with rasterio.open(write_raster(tmp_path / "dem.tif", slope), "r+") as raster:
        raster.crs = 'LOCAL_CS["Unknown",UNIT["metre",1]]'
    assert_is_the_slope(read_maps(tmp_path, elevation="dem.tif", crs=UTM)[0])


def test_a_prj_file_is_read_through_the_folder(tmp_path):
    write_raster(tmp_path / "dem.asc", slope, driver="AAIGrid")
    maps, folder = read_maps(tmp_path, elevation="dem.[ap]*[cj]")
    assert_is_the_slope(maps)
    assert {file.name for file in folder.files.values()} == {"site.yaml", "dem.asc", "dem.prj"}
    assert "dem.prj" in folder.lookups


@pytest.mark.parametrize("name", ["n52e011.hgt", "N52E011.hgt.gz", "N52E011.SRTMGL3.hgt.zip"])
def test_an_srtm_tile_is_placed_by_its_name(tmp_path, name):
    rows, columns = np.indices((1201, 1201))
    content = (rows + 2 * columns).astype(">i2").tobytes()
    if name.endswith("zip"):
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr("N52E011.hgt", content)
    else:
        (tmp_path / name).write_bytes(gzip.compress(content, 1) if "gz" in name else content)
    maps, folder = read_maps(tmp_path, frame=LocalFrame(52.75, 11.5), elevation=name)
    assert maps.elevation.grid.sample(POINTS_M[:1]) == approx(300 + 2 * 600, abs=0.01)
    assert "cells of 93" in warned(folder)["elevation-map-coarse"].message


def test_tiles_join_without_a_seam_and_far_ones_are_left(tmp_path):
    for name, shift in (("a", -50), ("b", 50), ("far", 2000)):
        write_raster(tmp_path / f"{name}.tif", slope, cells=(100, 200), shift=(shift, 0))
    maps, folder = read_maps(tmp_path, elevation=["*.tif"])
    across_m = np.c_[np.arange(-100, 100, 5.0), np.zeros(40)]
    assert maps.elevation.grid.sample(across_m) == approx(slope(*across_m.T), abs=0.01)
    assert maps.elevation.files == ("a.tif", "b.tif")
    assert warned(folder) == {}


def test_tiles_join_across_the_date_line(tmp_path):
    frame = LocalFrame(-16.8, 179.999)
    tile = {"crs": "EPSG:4326", "cell": 0.0004, "cells": (100, 200), "frame": frame}
    write_raster(tmp_path / "west.tif", slope, shift=(-50, 0), **tile)
    write_raster(tmp_path / "east.tif", slope, shift=(50 - 900_000, 0), **tile)
    assert_is_the_slope(read_maps(tmp_path, frame=frame, elevation="*.tif")[0])


def test_fine_pixels_are_averaged(tmp_path):
    write_raster(tmp_path / "lidar.tif", slope, cell=4, cells=(500, 500))
    maps, _ = read_maps(tmp_path, elevation="lidar.tif")
    assert_is_the_slope(maps)
    assert maps.elevation.resolution_m == approx(4, rel=0.01)


def test_scaled_heights_in_feet_become_metres(tmp_path):
    path = write_raster(tmp_path / "dem.tif", lambda x, y: (slope(x, y) / 0.3048 - 50) * 10)
    with rasterio.open(path, "r+") as raster:
        raster.scales, raster.offsets, raster.units = (0.1,), (50,), ("ft",)
    assert_is_the_slope(read_maps(tmp_path, elevation="dem.tif")[0])


@pytest.mark.parametrize(("crs", "unit_m"), [("EPSG:2264", 1), ("EPSG:2264+6360", 0.3048)])
def test_a_map_in_feet_says_what_its_heights_are_or_is_warned_of(tmp_path, crs, unit_m):
    frame = LocalFrame(35.5, -80)
    write_raster(tmp_path / "dem.tif", lambda x, y: 1000, crs=crs, cell=130, frame=frame)
    maps, folder = read_maps(tmp_path, frame=frame, elevation="dem.tif")
    assert maps.elevation.grid.values == approx(1000 * unit_m, abs=0.01)
    assert ("map-height-unit" in warned(folder)) == (unit_m == 1)


def test_level_ground_is_exactly_level_and_survives_the_cache(tmp_path):
    write_raster(tmp_path / "dem.tif", lambda x, y: 123.4)
    maps, _ = read_maps(tmp_path, elevation="dem.tif")
    again = load(dump(maps))
    assert np.ptp(again.elevation.grid.values) == 0
    assert (again.frame, again.elevation.grid.box_m) == (FRAME, maps.elevation.grid.box_m)
    assert (again.elevation.mapped == maps.elevation.mapped).all()


def test_a_build_reads_a_map_again_only_if_it_or_its_prj_changes(tmp_path):
    write_raster(tmp_path / "dem.asc", slope, driver="AAIGrid", cells=(99, 99))
    cache, misses = Cache(tmp_path / "cache", "test"), []

    def read():
        folder = CachingFolder(tmp_path, cache, lambda: misses.append(1), keep_data=True)
        maps, _ = read_maps(tmp_path, folder=folder, elevation="dem.asc")
        assert_is_the_slope(maps)
        assert list(warned(folder)) == ["elevation-map-small"]
        return len(misses)

    assert [read(), read()] == [1, 1]
    (tmp_path / "dem.prj").write_text(UTM)
    assert read() == 2


def test_a_missed_turbine_is_named(tmp_path):
    write_raster(tmp_path / "dem.tif", slope)
    with pytest.raises(InputError, match=r"terrain.elevation: Read in EPSG:32632.*misses T2\. Add"):
        read_maps(tmp_path, [[0, 0], [4500, 0]], elevation="dem.tif")


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32719"])
def test_a_wrong_system_misses_everything(tmp_path, crs):
    write_raster(tmp_path / "dem.tif", slope, named=False)
    with pytest.raises(InputError, match=r"misses T1.*terrain\.crs"):
        read_maps(tmp_path, elevation="dem.tif", crs=crs)


@pytest.mark.parametrize(("cells", "serious"), [(100, False), (50, True)])
def test_a_small_map_is_warned_of(tmp_path, cells, serious):
    write_raster(tmp_path / "dem.tif", slope, cells=(cells, 200))
    maps, folder = read_maps(tmp_path, elevation="dem.tif")
    assert maps.elevation.margin_m == approx(20 * cells, abs=30)
    assert warned(folder)["elevation-map-small"].serious == serious


@pytest.mark.parametrize(("mark", "nodata"), [(-32768, -32768), (-9999, None), (np.nan, None)])
def test_a_void_is_bridged_unless_a_turbine_stands_in_it(tmp_path, mark, nodata):
    def holed(east_m, north_m):
        return np.where(np.hypot(east_m - 610, north_m + 420) < 300, mark, slope(east_m, north_m))

    write_raster(tmp_path / "dem.tif", holed, nodata=nodata)
    maps, folder = read_maps(tmp_path, elevation="dem.tif")
    assert_is_the_slope(maps, 1)
    assert "0.4" in warned(folder)["elevation-map-voids"].message  # π 0.3² of 8² km²
    with pytest.raises(InputError, match=r"void.* at T2.*second map"):
        read_maps(tmp_path, POINTS_M, elevation="dem.tif")

    write_raster(tmp_path / "spare.tif", lambda x, y: 7)
    maps, folder = read_maps(tmp_path, POINTS_M, elevation=["dem.tif", "spare.tif"])
    assert maps.elevation.grid.sample(POINTS_M[:2]) == approx([900, 7], abs=0.01)
    assert warned(folder) == {}


def test_a_sea_floor_is_warned_of(tmp_path):
    write_raster(tmp_path / "dem.tif", lambda x, y: 0.02 * x)
    assert list(warned(read_maps(tmp_path, elevation="dem.tif")[1])) == ["elevation-map-below-sea"]


def test_a_datum_without_a_shift_is_warned_of(tmp_path):
    crs = "+proj=tmerc +lon_0=12 +ellps=bessel +units=m"
    write_raster(tmp_path / "dem.tif", slope, crs=crs)
    maps, folder = read_maps(tmp_path, elevation="dem.tif")
    assert_is_the_slope(maps)
    assert list(warned(folder)) == ["map-datum"]


def contour_map(title="Contours", header="0 0 0 0\n1 0 1 0\n1 0", shift=(0, 0), scale=1):
    rows = [title, header]
    for east_m in range(-4000, 4001, 500):
        ends = (from_frame(UTM, [[east_m, -4000], [east_m, 4000]]) - shift) / scale
        rows += [f"{900 + east_m / 10} 2", *(f"{x:.4f} {y:.4f}" for x, y in ends)]
    return "\r\n".join(rows)


@pytest.mark.parametrize(
    ("text", "crs", "height_m"),
    [
        (contour_map(), UTM, 961),
        (contour_map("+ Hill | UTM-Proj.-N.hemisph. Zone 32 (WGS 1984) | editor"), None, 961),
        (contour_map("+proj=utm +zone=32 +datum=WGS84"), None, 961),
        (contour_map("In km", "0 0 6e5 5e6\n1 0 601000 5e6\n0.5 39", (6e5, 5e6), 1000), UTM, 500),
    ],
    ids=["plain", "titled", "proj", "scaled"],
)
def test_a_wasp_map_is_triangulated(tmp_path, text, crs, height_m):
    (tmp_path / "site.map").write_text(text)
    maps, folder = read_maps(tmp_path, elevation="site.map", crs=crs)
    assert maps.elevation.grid.sample(POINTS_M[1:2]) == approx(height_m, abs=0.05)
    assert (maps.elevation.resolution_m, warned(folder)) == (None, {})
