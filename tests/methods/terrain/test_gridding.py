"""Grids from lines, and filled gaps."""

import numpy as np
from pytest import approx
from terrain_maps import surface

from windreport.methods.terrain.gridding import bridged, from_borders, from_contours

GRID = surface(lambda x, y: 0, 1000, 20)
ALL = np.ones(GRID.values.shape, bool)


def test_round_contours_give_a_cone():
    angles = np.linspace(0, 2 * np.pi, 200)
    radii_m = np.arange(100, 1000, 100.0)
    rings_m = [radius_m * np.c_[np.cos(angles), np.sin(angles)] for radius_m in radii_m]
    heights_m = from_contours(GRID, ALL, rings_m, 200 - 0.2 * radii_m).ravel()
    distance_m = np.hypot(*GRID.nodes_m().T)
    between = (distance_m > 100) & (distance_m < 890)
    assert heights_m[between] == approx(200 - 0.2 * distance_m[between], abs=0.3)
    assert np.isnan(heights_m[distance_m > 901]).all()


def test_a_long_straight_contour_is_not_bridged():
    along_m = np.arange(-1000, 1001, 50.0)
    sides_m = [np.c_[along_m, np.full(along_m.size, north_m)] for north_m in (-200, 200)]
    crest_m = np.array([[-1000, 0], [1000, 0.0]])
    heights_m = from_contours(GRID, ALL, [*sides_m, crest_m], np.array([0, 0, 50.0]))
    assert heights_m[50, 50] == approx(50)


def test_the_ground_beyond_a_sharp_corner_is_outside():
    spike_m = np.array(
        [[-801, -95], [503, 3], [452, 11], [-801, 105], [-801, -95.0]]
    )  # anticlockwise
    values = from_borders(GRID, ALL, [spike_m], np.array([[1, 0.0]])).ravel()
    sides_m, offsets_m = np.diff(spike_m, axis=0), GRID.nodes_m()[:, None] - spike_m[:-1]
    inside = (sides_m[:, 0] * offsets_m[..., 1] > sides_m[:, 1] * offsets_m[..., 0]).all(axis=1)
    assert (values == inside).all()


def test_a_hole_in_a_slope_is_bridged_and_its_edge_continued():
    slope_m = surface(lambda x, y: 0.2 * x + 0.1 * y, 1000, 20).values
    holed_m = slope_m.copy()
    holed_m[30:50, 20:60] = holed_m[:, -5:] = np.nan
    filled_m = bridged(holed_m)
    assert filled_m[:, :-5] == approx(slope_m[:, :-5])
    assert filled_m[:, -1] == approx(slope_m[:, -6])
