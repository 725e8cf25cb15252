"""Lines of sight, the viewshed, the skyline and the rules for noise."""

import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx
from scipy.ndimage import gaussian_filter
from terrain_maps import FRAME, ORIGIN, surface

from windreport.methods.terrain.noise_terrain import noise_correction_db
from windreport.methods.terrain.sight import (
    above_horizon,
    ground_profiles_m,
    horizon_deg,
    line_of_sight,
    visible,
)
from windreport.methods.terrain.viewshed import viewshed
from windreport.publish.exports.geotiff import geotiff

RADIUS_M = 6_371_000 / (1 - 0.13)
SEA = surface(lambda x, y: 0, 30_000, 200)
WALL = surface(lambda x, y: 60 * (x == 1000), 4000, 20)


def hills():
    grid = surface(lambda x, y: 0, 6000, 30)
    relief = gaussian_filter(np.random.default_rng(4).normal(size=grid.values.shape), 15)
    return grid.holding(300 + 50 * relief / relief.std())


def test_a_profile_follows_the_ground():
    plane = surface(lambda x, y: 0.1 * x - 0.2 * y, cell_m=500)
    profile_m = ground_profiles_m(plane, ORIGIN, np.array([400, -300.0]), 4)
    assert profile_m[0] == approx([0, 25, 50, 75, 100])


def test_the_sea_hides_what_lies_beyond_both_horizons():
    reach_m = np.sqrt(2 * RADIUS_M * 2) + np.sqrt(2 * RADIUS_M * 30)
    distance_m = np.hypot(*SEA.nodes_m().T)
    seen = viewshed(SEA, ORIGIN, np.array([[30.0]])).ravel()
    assert seen[distance_m < reach_m - 100].all()
    assert not seen[distance_m > reach_m + 100].any()
    hidden_m, _ = line_of_sight(SEA, np.array([[0, reach_m]]), 2, ORIGIN[0])
    assert hidden_m == approx(30, abs=0.01)


def test_a_wall_casts_the_shadow_of_similar_triangles():
    heights_m = np.array([100.0, 160])
    counts = viewshed(WALL, ORIGIN, heights_m[None])
    east_m = WALL.east_axis_m
    for layer, height_m in zip(counts, heights_m, strict=True):
        hidden_m = east_m[layer[len(east_m) // 2] == 0]
        end_m = 1000 * (height_m - 2) / (height_m - 60)
        assert [hidden_m.min(), hidden_m.max()] == approx([1020, end_m], abs=25)
    points_m = np.array([[900, 0], [1280, 0], [1920, 0], [2560, 0.0]])
    seen = visible(WALL, points_m, np.zeros((2, 2)), heights_m)
    assert seen.tolist() == [[True, True], [False, False], [False, True], [True, True]]


def test_the_map_counts_what_the_receptors_see():
    ground, turbines_m = hills(), np.array([[-1000, 510], [2015, -777.0]])
    counts = viewshed(ground, turbines_m, np.array([[80.0], [120]]))[0].ravel()[::37]
    direct = visible(ground, ground.nodes_m()[::37], turbines_m, np.array([80, 120])).sum(axis=1)
    assert set(counts) == {0, 1, 2}
    assert np.mean(counts == direct) > 0.99


@pytest.mark.skipif(not shutil.which("gdal_viewshed"), reason="Debian's gdal-bin is not installed")
@pytest.mark.parametrize("height_m", [80, 150])
def test_the_viewshed_agrees_with_gdal(tmp_path, height_m, record_property):
    rasterio = pytest.importorskip("rasterio")
    ground = hills()
    (tmp_path / "in.tif").write_bytes(geotiff(ground, FRAME, "Elevation", "m"))
    options = f"-q -ox -990 -oy 510 -oz {height_m} -tz 2 -cc 0.87 in.tif out.tif"
    subprocess.run(["gdal_viewshed", *options.split()], cwd=tmp_path, check=True)
    with rasterio.open(tmp_path / "out.tif") as result:
        theirs = result.read(1)[::-1] > 0
    ours = viewshed(ground, np.array([[-990, 510.0]]), np.array([[height_m]]))[0] > 0
    record_property("agreement", float(np.mean(ours == theirs)))
    assert 0.1 < theirs.mean() < 0.9
    assert np.mean(ours == theirs) > 0.99


def test_the_skyline_is_the_wall_in_the_east_and_the_dip_elsewhere():
    skyline_deg = horizon_deg(WALL, ORIGIN, 2, np.arange(0, 360, 1.0))[0]
    assert skyline_deg[90] == approx(np.degrees(np.arctan(58 / 1000)), abs=0.01)
    assert skyline_deg[270] == approx(-np.degrees(np.sqrt(2 * 2 / RADIUS_M)), abs=0.001)
    suns = above_horizon(skyline_deg, np.array([90, 90, 359.7]), np.array([3.1, 3.5, 3.1]))
    assert suns.tolist() == [False, True, True]


def test_each_point_can_look_its_own_way():
    points_m = np.array([[500, 0], [1500, 0.0]])
    skyline_deg = horizon_deg(WALL, points_m, 2, np.array([[90], [270.0]]))
    assert skyline_deg == approx(np.degrees(np.arctan(58 / 500)), abs=0.01)


def correction_db(middle_m, hub_m=100, ground_factor=0.5):
    """Over ground that runs straight to this height half way, and back, on a slope."""
    ground = surface(lambda x, y: 0.1 * x + middle_m * (1 - abs(x) / 500), 600, 10)
    house_m, turbine_m = np.array([[-500, 0.0]]), np.array([500, 0.0])
    return noise_correction_db(ground, house_m, turbine_m, hub_m, 1.5 * hub_m, 4, ground_factor)[0]


def test_a_valley_adds_from_the_guides_mean_height():
    # The mean height is 52 m and half the depth, against 0.75 × 96 = 72 m.
    assert [correction_db(depth_m) for depth_m in (0, -39, -41)] == [0, 0, 3]
    assert correction_db(-41, ground_factor=0) == 1.5


def test_a_noise_map_nearly_always_agrees_with_the_receptors():
    ground, nodes_m = hills(), surface(lambda x, y: 0, 2000, 100).nodes_m()
    exact_db, map_db = (
        noise_correction_db(ground, nodes_m, ORIGIN[0], 60, 90, 4, 0.5, for_map=for_map)
        for for_map in (False, True)
    )
    assert set(exact_db) == {-2, 0, 3}
    assert np.mean(exact_db == map_db) > 0.99


def test_level_ground_is_no_valley_under_a_small_turbine():
    assert correction_db(0, hub_m=12) == 0


def test_a_hill_screens_only_once_it_hides_the_tip():
    assert [correction_db(hill_m) for hill_m in (60, 76, 78)] == [0, 0, -2]
