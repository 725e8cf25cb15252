"""A farm on generated ground: what its neighbours get, and its maps and grids."""

import datetime
import io
from math import gamma

import numpy as np
import pytest
import rasterio
from farm_sites import EAST_M, LOCATION, NORTH_M, OCTAVES_DBA, farm_site, points
from matplotlib.path import Path
from PIL import Image
from pytest import approx
from support import SPEED, VANE, codes, windy_year, write_site
from terrain_maps import write_raster

import windreport
from windreport.chapters.common.blocks import Figure, Paragraph
from windreport.chapters.report import write_report
from windreport.figures.content import MapMarker
from windreport.figures.maps.relief import Relief
from windreport.figures.maps.terrain import visibility_map
from windreport.figures.palette import recolour
from windreport.methods.farm.geodesy import LocalFrame, UtmZone
from windreport.methods.terrain.grid import Grid
from windreport.publish.exports.area_maps import area_map_files
from windreport.publish.pdf.figure_painter import paintable

UTM = "EPSG:32629"
LATITUDE, LONGITUDE = np.ravel(UtmZone(29, south=False).to_degrees(np.array([[EAST_M, NORTH_M]])))
FRAME = LocalFrame(float(LATITUDE), float(LONGITUDE))  # about the turbine
# The hub is at 100 m and the tip at 145 m, over a plain at 200 m.
RECEPTORS = {
    "open": (0, 500),
    "behind the ridge": (-700, 0),
    "across the valley": (700, 0),
    "behind the bank": (0, -1000),
    "off the map": (0, 4000),
}


def ground_m(east_m, north_m):
    def band(along_m, middle_m, half_m):
        return np.clip(2 - np.abs(along_m - middle_m) / half_m, 0, 1)

    ridge_m, valley_m = 100 * band(east_m, -450, 60), 90 * band(east_m, 350, 100)
    # From the receptor, a bank of 62 m at 500 m hides the turbine up to 122 m.
    return 200 + ridge_m - valley_m + 62 * band(north_m, -440, 60) * (np.abs(east_m) < 120)


def assess(folder, height_m=ground_m, receptors=RECEPTORS, **noise):
    settings = {"planning": {"noise": {"sound_power_dba": OCTAVES_DBA, **noise}}}
    settings["location"] = {"elevation_m": 200}
    if height_m:
        settings["terrain"] = {"elevation": "dem.tif", "roughness": 0.03}
    write_site(folder, **farm_site(receptors=points(*receptors.values()), **settings))
    if height_m:
        write_raster(folder / "dem.tif", height_m, crs=UTM, cell=25, cells=(180, 180), frame=FRAME)
    return windreport.assess(windreport.load_site(folder))


def by_name(assessment):
    return dict(zip(RECEPTORS, windreport.results(assessment)["receptors"], strict=True))


def svg_of(assessment, name):
    blocks = write_report(assessment, datetime.date(2025, 1, 1)).blocks()
    return next(b for b in blocks if isinstance(b, Figure) and b.id == name).drawing.svg()


def is_inside(contour, point_m):
    return sum(Path(ring_m).contains_point(point_m) for ring_m in contour.rings_m) % 2 == 1


@pytest.fixture(scope="module")
def hilly(tmp_path_factory):
    return assess(tmp_path_factory.mktemp("hilly"))


@pytest.fixture(scope="module")
def unmapped(tmp_path_factory):
    return assess(tmp_path_factory.mktemp("unmapped"), None)


def test_a_valley_adds_three_decibels_and_screening_takes_two(hilly, unmapped):
    with_map, without = by_name(hilly), by_name(unmapped)
    change_db = [with_map[name]["noise_dba"] - without[name]["noise_dba"] for name in RECEPTORS]
    assert change_db == approx([0, -2, 3, 0, 0], abs=0.02)


def test_a_ridge_hides_flicker(hilly, unmapped):
    with_map, without = (
        {name: row["flicker_hours_per_year"] for name, row in by_name(each).items()}
        for each in (hilly, unmapped)
    )
    assert without["behind the ridge"] > 5
    assert with_map["behind the ridge"] == 0
    # From the east, the ridge stands 5° high, which hides the foot of a rotor from 4.3° to 11.6°.
    assert 0.9 < with_map["across the valley"] / without["across the valley"] < 0.98


def test_a_hill_behind_the_turbine_hides_the_sun_too(tmp_path):
    # From 700 m east the rotor spans 4° to 12°, and the skyline stands at 17°.
    behind = {"east": (700, 0)}
    assessment = assess(tmp_path, lambda x, y: 200 + np.clip(-x - 200, 0, 400), behind)
    assert assessment.neighbours.impacts[0].total.flicker_hours_per_year == 0
    assert not is_inside(assessment.neighbours.flicker_contours[0], (500, 0))


def test_the_contours_agree_with_the_table(hilly, unmapped):
    for impact in hilly.neighbours.impacts:
        point_m = impact.receptor.place.east_m, impact.receptor.place.north_m
        for contour in hilly.neighbours.noise_contours:
            assert is_inside(contour, point_m) == (impact.total.noise_dba > contour.level)
    # Each of these lies on the other side of the lowest contour without the map.
    for contours, point_m, inside in (
        ("noise_contours", (800, 0), True),
        ("flicker_contours", (-600, 0), False),
    ):
        sides = [is_inside(getattr(a.neighbours, contours)[0], point_m) for a in (hilly, unmapped)]
        assert sides == [inside, not inside]


def test_curtailment_counts_the_valley(tmp_path, unmapped):
    limit_dba = by_name(unmapped)["across the valley"]["noise_dba"] + 1.5
    receptor = {"east": RECEPTORS["across the valley"]}
    assessment = assess(tmp_path, receptors=receptor, night_limit_dba=limit_dba, curtail=True)
    assert assessment.neighbours.night_modes == ("stop",)


def test_each_receptor_counts_the_hubs_and_tips_in_sight(hilly, unmapped):
    counts = [(row["visible_hubs"], row["visible_tips"]) for row in by_name(hilly).values()]
    assert counts == [(1, 1), (0, 0), (1, 1), (0, 1), (None, None)]
    assert by_name(unmapped)["open"]["visible_tips"] is None
    assert "receptor-off-map" in codes(windreport.results(hilly))
    assert "receptor-off-map" not in codes(windreport.results(unmapped))


def test_the_visibility_grids_agree_with_the_receptors(hilly):
    files, mapped = area_map_files(hilly), list(RECEPTORS.values())[:4]
    for name, expected in (("hubs", [1, 0, 1, 0]), ("tips", [1, 0, 1, 1])):
        with rasterio.open(io.BytesIO(files[f"gis/visible-{name}.tif"])) as raster:
            assert [value[0] for value in raster.sample(mapped)] == expected
    near = hilly.visibility.bands[0]
    assert near.area_km2 == approx(np.pi * 2**2, rel=0.01)
    assert 0 < near.hubs_pct < near.tips_pct < 100


def test_the_resource_grids_give_the_turbine_s_wind_at_its_coordinates(hilly):
    files, hub_ms = area_map_files(hilly), hilly.farm.places[0].hub_mean_ms
    with rasterio.open(io.BytesIO(files["gis/mean-speed.tif"])) as raster:
        assert raster.crs == UTM
        here, ridge, valley = raster.sample([(EAST_M + x, NORTH_M) for x in (0, -450, 350)])
    assert here[0] == approx(hub_ms, rel=0.005)
    assert valley < here < ridge
    rows = [line.split() for line in files["gis/resource.wrg"].decode().splitlines()[1:]]
    by_place = {(float(row[1]) - EAST_M, float(row[2]) - NORTH_M): row for row in rows}
    elevation_m, height_m, c_ms, k = map(float, by_place[0, 0][3:7])
    assert (elevation_m, height_m, float(by_place[-450, 0][3])) == (200, 100, 300)
    assert c_ms * gamma(1 + 1 / k) == approx(hub_ms, rel=0.005)


def test_no_terrain_gives_no_grids(unmapped):
    assert area_map_files(unmapped) == {}


def test_the_report_says_what_the_ground_did(hilly, unmapped):
    for assessment, said, unsaid in (
        (hilly, "raised by 3", "by terrain, buildings"),
        (unmapped, "by terrain, buildings", "raised by 3"),
    ):
        blocks = write_report(assessment, datetime.date(2025, 1, 1)).blocks()
        text = str([block.parts for block in blocks if isinstance(block, Paragraph)])
        assert said in text
        assert unsaid not in text


@pytest.mark.parametrize(
    "name", ["site-map", "layout", "noise-map", "flicker-map", "visible-tips", "resource-map"]
)
def test_each_map_has_relief_and_is_small_paintable_and_recoloured(hilly, name):
    svg = svg_of(hilly, name)
    assert "Contours every" in svg
    assert "image/jpeg" in svg
    assert len(svg) < 250_000
    assert paintable(svg.encode(), "70.0")
    assert (recolour(svg, "#7a2030") != svg) == (name not in ("site-map", "layout"))


@pytest.mark.parametrize("roughness_m", [0, 0.03])
def test_level_land_or_sea_with_no_farm_is_mapped_too(tmp_path, roughness_m):
    terrain = {"elevation": "dem.tif", "roughness": roughness_m}
    write_site(tmp_path, windy_year(rows=240), (SPEED, VANE), location=LOCATION, terrain=terrain)
    write_raster(tmp_path / "dem.tif", lambda x, y: 0, crs=UTM, cells=(20, 20), frame=FRAME)
    assessment = windreport.assess(windreport.load_site(tmp_path))
    assert set(area_map_files(assessment)) == {"gis/mean-speed.tif", "gis/resource.wrg"}
    speeds_ms = assessment.resource_map.mean_ms.values
    assert np.nanmax(speeds_ms) == approx(np.nanmin(speeds_ms))
    for name in ("site-map", "resource-map"):
        assert "Contours every" not in svg_of(assessment, name)


def test_every_map_that_shows_water_names_it_in_its_legend(tmp_path, hilly):
    coast = assess(tmp_path, lambda east_m, north_m: np.clip(200 + east_m / 2, 0, 200))
    for name in ("site-map", "resource-map", "noise-map", "visible-tips"):
        assert "<!-- Water -->" in svg_of(coast, name)
        assert "<!-- Water -->" not in svg_of(hilly, name)


@pytest.mark.parametrize(("count", "last"), [(2, "2 visible"), (7, "6 to 7 visible")])
def test_the_classes_of_visibility_suit_the_number_of_turbines(hilly, count, last):
    turbines = [MapMarker("T", 0, 0)] * count
    assert last in visibility_map(hilly.visibility.tips, turbines, [], hilly.site.terrain).svg()


def test_a_cone_s_contours_are_circles_and_its_north_west_is_lit():
    paper = Grid.filled((0, 0, 200, 200), 1)
    cone = paper.holding(95 - np.hypot(*(paper.nodes_m() - 100).T))
    land = np.ones(cone.values.shape, bool)
    relief = Relief(cone, land, cone.values > 85, m_per_pt=10)
    contours = dict(relief.contours())
    assert set(np.diff(list(contours))) == {relief.interval_m} == {10}
    for level_m in range(0, 90, 10):
        (line,) = contours[level_m]
        assert np.hypot(*(line - 100).T) == approx(95 - level_m, abs=0.05)
    assert np.hypot(*(relief.shores().vertices - 100).T) == approx(10, abs=0.7)
    assert relief.shading().getpixel((70, 70)) > relief.shading().getpixel((130, 130)) + 30


def test_a_geotiff_background_is_placed_by_its_own_tags(tmp_path):
    background = {"background": {"image": "photo.tif"}}
    write_site(tmp_path, **farm_site(farm=background))
    write_raster(
        tmp_path / "photo.tif",
        lambda east_m, north_m: np.where((east_m > 300) & (north_m > 100), 0, 255),
        crs="EPSG:3857",  # which is not the farm's
        cell=10,
        frame=FRAME,
        dtype="uint8",
    )
    placed = windreport.load_site(tmp_path).farm.background
    image = np.array(Image.open(io.BytesIO(placed.jpeg)).convert("L"))
    rows, columns = np.nonzero(image < 100)
    west_m, south_m, east_m, north_m = placed.bounds_m
    assert west_m + columns.min() / image.shape[1] * (east_m - west_m) == approx(300, abs=10)
    assert north_m - rows.max() / image.shape[0] * (north_m - south_m) == approx(100, abs=10)


def test_a_plain_tiff_still_asks_for_its_world_file(tmp_path):
    write_site(tmp_path, **farm_site(farm={"background": {"image": "photo.tif"}}))
    Image.new("RGB", (20, 20)).save(tmp_path / "photo.tif")
    with pytest.raises(windreport.InputError, match=r"photo\.tfw"):
        windreport.load_site(tmp_path)
