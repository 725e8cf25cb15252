"""Maps that are damaged, huge or lying, or that name other files."""

import sys

import numpy as np
import pytest
from pytest import approx
from terrain_maps import ORIGIN, UTM, from_frame, read_maps, write_raster

from windreport.errors import InputError
from windreport.inputs.terrain import map_files

rasterio = pytest.importorskip("rasterio")

HEADER = "Title\n0 0 0 0\n1 0 1 0\n1 0\n"
ASC = "ncols {0}\nnrows {0}\nxllcorner 0\nyllcorner 0\ncellsize 1000\n1 2 3\n"
VRT = (
    '<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand dataType="Float32" band="1">'
    '<SimpleSource><SourceFilename relativeToVRT="1">other.tif</SourceFilename></SimpleSource>'
    "</VRTRasterBand></VRTDataset>"
)


def level(east_m, north_m):
    return 100


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("dem.tif", "", "not a map in a format"),
        ("dem.vrt", VRT, "list its tiles"),
        ("dem.tif", VRT, "list its tiles"),
        ("N52E011.hgt", VRT, "damaged"),
        ("dem.asc", f"ncols {VRT}", "damaged"),
        ("dem.tif", "II*\0rubbish", "damaged"),
        ("dem.hgt", "\0\0", "Give it back its name"),
        ("dem.asc", ASC.format(60_000), "60,000 by 60,000 pixels, and holds fewer|damaged"),
        ("dem.asc", ASC.format(2_000_000_000), "damaged|too many"),
        ("dem.grd", "DSAA\n50000 50000\n0 1e6\n0 1e7\n0 1\n1 2\n", "holds fewer|damaged"),
        ("dem.map", "", "four lines"),
        ("dem.map", "\0\1\2", "binary"),
        ("dem.map", HEADER, "holds no lines"),
        ("dem.map", f"{HEADER}10 99999999999\n1 2 3 4", "line 5: .*claims 99,999,999,999"),
        ("dem.map", f"{HEADER}10 2\n1 2 x 4", "line 6: .*not a row of numbers"),
        ("dem.map", f"{HEADER}10 2\n1 2 inf 4", "line 6: .*not a row of numbers"),
        ("dem.map", f"{HEADER}40 80 2\n1 2 3 4", "line 5: A roughness length"),
        ("dem.map", f"{HEADER}10 2\n1e30 2 3 4", "don't lie in EPSG:32632"),
        ("dem.map", f"{HEADER}99999 2\n1 2 3 4", "contours run from"),
    ],
    ids=lambda value: value[:12].replace("\0", ""),
)
def test_a_bad_file_is_named(tmp_path, name, text, message):
    write_raster(tmp_path / "other.tif", level, cells=(9, 9))
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=f"{name}.*({message})"):
        read_maps(tmp_path, elevation=name, crs=UTM)


def test_a_cut_off_geotiff_is_damaged(tmp_path):
    path = write_raster(tmp_path / "dem.tif", level)
    path.write_bytes(path.read_bytes()[:50_000])
    with pytest.raises(InputError, match="damaged"):
        read_maps(tmp_path, elevation="dem.tif")


def write_sparse(path, side, cell_m, block=4096):
    """A small file that claims this many pixels."""
    x, y = from_frame(UTM, ORIGIN)[0] + np.array([-1, 1]) * side * cell_m / 2
    layout = {"tiled": True, "blockxsize": block, "blockysize": block, "sparse_ok": True}
    place = {"crs": UTM, "transform": rasterio.Affine(cell_m, 0, x, 0, -cell_m, y)}
    size = {"width": side, "height": side, "count": 1, "dtype": "float32", "compress": "deflate"}
    rasterio.open(path, "w", driver="GTiff", **size, **place, **layout).close()


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ((200_000, 30), "200,000 by 200,000 pixels, which is too many"),
        ((40_000, 0.5), "over 250 million pixels"),
        ((20_000, 30, 16_384), "blocks that are too large"),
    ],
)
def test_a_huge_raster_is_refused_unread(tmp_path, claim, message):
    write_sparse(tmp_path / "dem.tif", *claim)
    with pytest.raises(InputError, match=f"{message}.*Crop"):
        read_maps(tmp_path, elevation="dem.tif")


def test_only_the_window_of_a_large_raster_counts(tmp_path):
    write_sparse(tmp_path / "dem.tif", 40_000, 30, 512)
    assert read_maps(tmp_path, elevation="dem.tif")[0].elevation.grid.values.shape == (668, 668)


def test_a_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(map_files, "MAX_FILE_BYTES", 1000)
    write_raster(tmp_path / "dem.tif", level)
    with pytest.raises(InputError, match=r"over the limit.*Crop"):
        read_maps(tmp_path, elevation="dem.tif")


def test_a_picture_is_no_map(tmp_path):
    write_raster(tmp_path / "dem.tif", level, count=3, dtype="uint8")
    with pytest.raises(InputError, match="not a rendered image"):
        read_maps(tmp_path, elevation="dem.tif")


def test_files_beside_a_map_change_nothing(tmp_path):
    write_raster(tmp_path / "dem.tif", level)
    (tmp_path / "dem.tif.aux.xml").write_text(
        '<PAMDataset><PAMRasterBand band="1"><Scale>3</Scale></PAMRasterBand></PAMDataset>'
    )
    with rasterio.open(tmp_path / "dem.tif") as raster:
        assert raster.scales == (3,)  # GDAL would obey it
    assert read_maps(tmp_path, elevation="dem.tif")[0].elevation.grid.values == approx(100)


def test_a_geotiff_cant_name_its_overviews(tmp_path):
    other = write_raster(tmp_path / "other.tif", level, cells=(9, 9))
    with rasterio.open(write_raster(tmp_path / "dem.tif", level), "r+") as raster:
        raster.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=str(other))
    with pytest.raises(InputError, match="refers to another file"):
        read_maps(tmp_path, elevation="dem.tif")


def test_a_coordinate_system_cant_name_a_file(tmp_path):
    definition = f"+proj=utm +zone=32 +ellps=WGS84 +nadgrids={tmp_path}/shift.gsb"
    write_raster(tmp_path / "dem.asc", level, driver="AAIGrid")
    (tmp_path / "dem.prj").write_text(f'PROJCS["x",EXTENSION["PROJ4","{definition}"]]')
    (tmp_path / "dem.map").write_text(HEADER.replace("Title", definition) + "10 1\n1 2")
    tiff = write_raster(tmp_path / "dem.tif", level)
    tiff.write_bytes(tiff.read_bytes() + f"ESRI PE String = {definition}".encode())
    for name in ("dem.asc", "dem.map", "dem.tif"):
        with pytest.raises(InputError, match="refers to another file"):
            read_maps(tmp_path, elevation=name)


def test_a_prj_file_cant_lead_out_of_the_sites_folder(tmp_path):
    site = tmp_path / "sites" / "hill"
    site.mkdir(parents=True)
    write_raster(site / "dem.asc", level, driver="AAIGrid")
    (site / "dem.prj").rename(tmp_path / "outside.prj")
    (site / "dem.prj").symlink_to(tmp_path / "outside.prj")
    with pytest.raises(InputError, match="leads outside"):
        read_maps(site, elevation="dem.asc")


def test_points_too_far_apart_are_refused(tmp_path):
    with pytest.raises(InputError, match="spread over 500 km"):
        read_maps(tmp_path, [[0, 0], [500_000, 0]], elevation="dem.tif")


def test_the_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    with pytest.raises(InputError, match=r"pip install 'windreport\[terrain\]'"):
        read_maps(tmp_path, elevation="dem.tif")
