"""--terrain, against coarse tiles whose values follow from their coordinates."""

import numpy as np
import pytest
import rasterio
from pytest import approx
from rasterio.transform import Affine
from ruamel.yaml import YAML
from services import LOGIN_PAGE

OWN_WIND = "wind: {series: {files: [a.csv]}}\nreference: {files: [b.csv]}\n"


def height_m(latitude, longitude):
    return 2000 + 3000 * ((latitude + 0.5) % 1 - 0.5) + 1000 * ((longitude + 0.5) % 1 - 0.5)


def geotiff(values, transform):
    shape = {"height": values.shape[0], "width": values.shape[1], "count": 1, "dtype": values.dtype}
    with rasterio.MemoryFile() as memory:
        place = {"crs": "EPSG:4326", "transform": transform}
        with memory.open(driver="GTiff", tiled=True, **shape, **place) as tile:
            tile.write(values, 1)
        return memory.read()


def corner_names(south, west):
    return (
        f"{'S' if south < 0 else 'N'}{abs(south):02}",
        f"{'W' if west < 0 else 'E'}{abs(west):03}",
    )


def dem_tile(south, west, columns=1200):
    """As Copernicus has it, the centre of the first pixel is on the tile's corner."""
    latitudes, longitudes = south + 1 - np.arange(1200) / 1200, west + np.arange(columns) / columns
    grid = Affine(1 / columns, 0, west - 0.5 / columns, 0, -1 / 1200, south + 1 + 0.5 / 1200)
    name = "Copernicus_DSM_COG_10_{}_00_{}_00_DEM".format(*corner_names(south, west))
    return {
        f"/{name}/{name}.tif": geotiff(height_m(latitudes[:, None], longitudes).astype("f4"), grid)
    }


def cover_tile(south, west, land_class):
    name = "ESA_WorldCover_10m_2021_v200_{}{}_Map.tif".format(*corner_names(south, west))
    grid = Affine(1 / 200, 0, west, 0, -1 / 200, south + 3)
    return {f"/v200/2021/map/{name}": geotiff(np.full((600, 600), land_class, "u1"), grid)}


@pytest.fixture
def fetch(run, services, tmp_path):
    def call(latitude=31.4, longitude=-9.8, *options, more=""):
        path = tmp_path / "sites/cape/site.yaml"
        if not path.exists():
            path.parent.mkdir(parents=True)
            place = f"location: {{latitude: {latitude}, longitude: {longitude}}}\n"
            path.write_text(f"name: Cape\n{place}{OWN_WIND}{more}")
        return run("fetch", "cape", "--terrain", *options)

    return call


@pytest.fixture
def maps(tmp_path):
    """A fetched map by its key in site.yaml: its values, and their latitudes and longitudes."""

    def read(key):
        name = YAML().load(tmp_path / "sites/cape/site.yaml")["terrain"][key]
        with rasterio.open(
            tmp_path / "sites/cape" / (name[0] if key == "elevation" else name)
        ) as file:
            rows, columns = np.indices(file.shape) + 0.5
            grid = file.transform
            return file.read(1), grid.f + grid.e * rows, grid.c + grid.a * columns

    return read


@pytest.fixture
def inland(services):
    services.tiles |= dem_tile(31, -10) | cover_tile(30, -12, 40)


@pytest.mark.parametrize(("options", "reach_km"), [((), 10), (("--radius", "2"), 7)])
def test_only_the_window_around_the_site_is_fetched(
    fetch, maps, services, inland, options, reach_km
):
    done = fetch(31.4, -9.8, *options)
    assert done.exit_code == 0, done.output
    heights_m, latitudes, longitudes = maps("elevation")
    near = np.abs(latitudes - 31.45) < 0.04  # clear of the step in the invented surface
    assert heights_m[near] == approx(height_m(latitudes, longitudes)[near], abs=0.01)
    assert 111 * (latitudes.max() - 31.4) == approx(reach_km, abs=0.2)
    assert 95 * (-9.8 - longitudes.min()) == approx(reach_km, abs=0.2)
    classes, latitudes, _ = maps("roughness")
    assert ({*classes.ravel()}, 111 * (31.4 - latitudes.min())) == (
        {40},
        approx(reach_km + 15, abs=0.6),
    )
    ranges = [call.headers["range"] for call in services.calls if "DEM" in call.path]
    assert len(set(ranges)) == len(ranges) < 10  # of the tile's 26 blocks
    services.calls.clear()
    assert (fetch(31.4, -9.8, *options).exit_code, services.calls) == (0, [])


@pytest.mark.parametrize(("north", "east"), [(0, 0), (-15, 180)])
def test_four_tiles_of_two_widths_join_without_a_seam(fetch, maps, services, north, east):
    for south, columns in ((north - 1, 1200), (north, 800)):
        services.tiles |= dem_tile(south, east - 1, columns) | dem_tile(south, -east, columns)
    for south in (north - 3, north):
        services.tiles |= cover_tile(south, east - 3, 10) | cover_tile(south, -east, 30)
    assert fetch(north, east).exit_code == 0
    heights_m, latitudes, longitudes = maps("elevation")
    assert heights_m == approx(height_m(latitudes, longitudes), abs=1000 / 800 / 2 + 0.01)
    classes, _, longitudes = maps("roughness")
    assert np.array_equal(classes, np.where(longitudes < east, 10, 30))


def test_an_absent_tile_is_sea_only_if_the_other_map_agrees(fetch, services):
    services.tiles |= dem_tile(31, -9) | cover_tile(30, -9, 40) | cover_tile(30, -12, 40)
    assert "Copernicus DEM has no data for land" in fetch(31.3, -8.98).output


def test_a_coast(fetch, maps, services):
    services.tiles |= dem_tile(31, -9) | cover_tile(30, -9, 40)
    assert fetch(31.3, -8.98).exit_code == 0
    heights_m, _, longitudes = maps("elevation")
    assert np.array_equal(heights_m == 0, longitudes < -9.0001)
    classes, _, longitudes = maps("roughness")
    assert np.array_equal(classes, np.where(longitudes < -9, 80, 40))


def test_open_sea_gets_no_terrain(fetch, tmp_path):
    assert "no land around the site" in fetch().output
    assert "terrain" not in (tmp_path / "sites/cape/site.yaml").read_text()


def test_a_map_of_the_user_s_stays(fetch, inland, tmp_path):
    assert "keeps its own terrain.roughness" in fetch(more="terrain:\n  roughness: 0.03\n").output
    terrain = YAML().load(tmp_path / "sites/cape/site.yaml")["terrain"]
    assert (terrain["roughness"], len(terrain["elevation"])) == (0.03, 1)


def test_a_restart_keeps_the_finished_tiles(fetch, services, inland):
    services.interfere = lambda call, reply: (503, {}, b"") if "World" in call.path else reply
    assert "overloaded" in fetch().output
    services.interfere = lambda call, reply: reply
    services.calls.clear()
    assert fetch().exit_code == 0
    assert not [call for call in services.calls if "DEM" in call.path]


def test_a_mirror_without_ranges_serves(fetch, services, inland):
    services.interfere = lambda call, reply: (200, {}, services.tiles[call.path])
    assert (fetch().exit_code, len(services.calls)) == (0, 2)


@pytest.mark.parametrize(
    ("interfere", "message"),
    [
        (lambda call, reply: (200, {}, LOGIN_PAGE), "a web page came"),
        (lambda call, reply: (403, {}, LOGIN_PAGE), "a web page came"),
        (lambda call, reply: (200, {}, b"no picture"), "is no GeoTIFF"),
        (lambda call, reply: (200, {}, reply[2]), "is damaged"),
        (lambda call, reply: (200, {}, *dem_tile(5, 5).values()), "of another place"),
        (lambda call, reply: (*reply[:2], reply[2][:-5]), "another part of a tile"),
        (lambda call, reply: reply if "=0-" in call.headers["range"] else None, "can't be reached"),
    ],
)
def test_a_bad_tile_is_not_kept(fetch, services, inland, tmp_path, interfere, message):
    services.interfere = interfere
    assert message in fetch().output
    assert list(tmp_path.rglob("*.tif")) == []
