"""Roughness from classes, lengths, lines or one figure."""

import numpy as np
import pytest
from pytest import approx
from terrain_maps import UTM, from_frame, read_maps, warned, write_raster

from windreport.errors import InputError

pytest.importorskip("rasterio")

WEST_AND_EAST_M = np.array([[-1000, 0], [1000, 0.0]])


@pytest.fixture
def read(tmp_path):
    write_raster(tmp_path / "dem.tif", lambda x, y: 10, cell=45, cells=(150, 150))
    return lambda **block: read_maps(tmp_path, elevation="dem.tif", **block)


@pytest.fixture
def halves(tmp_path, read):
    def read_halves(west, east, classes=None, **profile):
        profile = {"cell": 100, "cells": (120, 120), **profile}
        write_raster(tmp_path / "cover.tif", lambda x, y: np.where(x < -300, west, east), **profile)
        return read(roughness="cover.tif", roughness_classes=classes)

    return read_halves


@pytest.mark.parametrize(("given", "length_m"), [(0.05, 0.05), ("0.4", 0.4), (0, 0.0002)])
def test_one_length_holds_everywhere(read, given, length_m):
    roughness = read(roughness=given)[0].roughness
    assert (roughness.kind, set(roughness.grid.values.ravel())) == ("uniform", {length_m})


@pytest.mark.parametrize(
    ("values", "classes", "kind", "lengths_m"),
    [
        ((80, 10), None, "worldcover", (0.0002, 1.5)),
        ((30, 40), None, "worldcover", (0.03, 0.1)),
        ((80, 10), {10: 0.9, 95: 1}, "worldcover", (0.0002, 0.9)),
        ((81, 10), {81: 0.2}, "worldcover", (0.2, 1.5)),
        ((523, 312), None, "corine", (0.0002, 1.2)),
        ((12, 24), None, "corine", (0.05, 1.2)),
        ((12, 24), {312: 2, 12: 0.07}, "corine", (0.07, 2)),
        ((1, 7), {1: 0, 7: 0.25}, "classes", (0.0002, 0.25)),
        ((0, 1), {0: 0, 1: 0.03}, "classes", (0.0002, 0.03)),
        ((0, 0.25), None, "lengths", (0.0002, 0.25)),
    ],
)
def test_a_rasters_values_become_lengths(halves, values, classes, kind, lengths_m):
    maps, folder = halves(*values, classes)
    assert (maps.roughness.kind, warned(folder)) == (kind, {})
    assert maps.roughness.grid.sample(WEST_AND_EAST_M) == approx(lengths_m)
    assert maps.roughness.grid.sample(19 * WEST_AND_EAST_M) == approx(lengths_m)


def test_the_classes_are_listed_and_never_blended(halves):
    maps, _ = halves(80, 10, {10: 0.9}, cell=10, cells=(300, 300), dtype="uint8")
    trees, water = maps.roughness.classes
    assert (trees.code, trees.is_default, water.code, water.is_default) == (10, False, 80, True)
    assert water.share_pct == approx(40, abs=1.5)


@pytest.mark.parametrize(
    ("values", "classes", "message"),
    [
        ((1, 7), None, "no roughness length: 1, 7. Give each"),
        ((41, 82), {41: 1}, "no roughness length: 82"),
        ((80, 10), {11: 1}, "has 11, which is no class"),
        ((80.5, 312), None, "neither classes nor roughness lengths"),
        ((0.1, 0.2), {1: 1}, "holds lengths, not classes"),
        ((80, 0), None, "void.* at T1"),
    ],
)
def test_values_that_cant_be_read_are_refused(halves, values, classes, message):
    with pytest.raises(InputError, match=f"terrain.roughness.*{message}"):
        halves(*values, classes)


def test_gaps_and_a_short_reach_are_warned_of(halves):
    maps, folder = halves(0, 30, cells=(60, 60))
    assert maps.roughness.grid.values == approx(0.03)
    assert set(warned(folder)) == {"roughness-map-small", "roughness-map-voids"}


def test_a_wasp_line_has_a_left_and_a_right(tmp_path, read):
    northward = " ".join(map(str, from_frame(UTM, [[-300, -6000], [-300, 6000]]).ravel()))
    (tmp_path / "coast.map").write_text(f"Coast\n0 0 0 0\n1 0 1 0\n1 0\n0 0.1 2\n{northward}\n")
    maps, folder = read(roughness="coast.map", crs=UTM)
    assert maps.roughness.grid.sample(WEST_AND_EAST_M) == approx([0.0002, 0.1])
    assert warned(folder) == {}
    with pytest.raises(InputError, match="no height contours"):
        read_maps(tmp_path, elevation="coast.map", crs=UTM)


@pytest.mark.parametrize(("half_m", "beyond_m"), [(6000, 0.0002), (1000, 0.03)])
def test_the_frame_of_a_wasp_map_is_no_coast_but_a_lakes_edge_is(tmp_path, read, half_m, beyond_m):
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * half_m
    ring = " ".join(map(str, (from_frame(UTM, [[0, 0]]) + square).ravel()))
    (tmp_path / "sea.map").write_text(f"Sea\n0 0 0 0\n1 0 1 0\n1 0\n0 0.03 5\n{ring}\n")
    grid = read(roughness="sea.map", crs=UTM)[0].roughness.grid
    assert grid.sample(np.array([[0, 0], [-9000, 0.0]])) == approx([0.0002, beyond_m])


def test_a_wasp_map_of_another_place_is_refused(tmp_path, read):
    (tmp_path / "coast.map").write_text("Coast\n0 0 0 0\n1 0 1 0\n1 0\n0 0.1 2\n0 0 10 9000\n")
    with pytest.raises(InputError, match="misses T1"):
        read(roughness="coast.map", crs=UTM)


@pytest.mark.parametrize(
    ("block", "message"),
    [
        ({"roughness": 30}, "terrain.roughness: 30 is not a roughness length"),
        ({"roughness": "nan"}, "not a roughness length"),
        ({"roughness": {"a": 1}}, "neither a map nor a length"),
        ({"roughness_classes": {10: 1}}, "no effect on one roughness length"),
        ({"roughness": "a.tif", "roughness_classes": {10: 50}}, "out of range"),
    ],
)
def test_a_wrong_block_gets_one_message(read, block, message):
    with pytest.raises(InputError, match=message) as error:
        read(**block)
    assert "\n" not in str(error.value)
