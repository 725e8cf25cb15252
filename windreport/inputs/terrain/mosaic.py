"""Joins a map's files into one grid in the site's frame. Where they overlap, the first counts."""

from dataclasses import dataclass

import numpy as np
import scipy

from windreport.errors import InputError
from windreport.inputs.terrain.map_files import WASP_MAP, MapSource
from windreport.inputs.terrain.rasters import HIGHEST_GROUND_M, LOWEST_GROUND_M, Tile, read_tile
from windreport.inputs.terrain.wasp_map import MapLines, read_lines
from windreport.methods.arrays import Floats, Mask
from windreport.methods.terrain.grid import Box, Grid
from windreport.methods.terrain.gridding import continued, from_borders, from_contours


@dataclass(frozen=True, eq=False)
class Layers:
    """The files of one map: all rasters, or all WAsP maps."""

    tiles: list[Tile]
    line_maps: list[MapLines]

    @property
    def names(self) -> tuple[str, ...]:
        """Of the files that reach the site's surroundings."""
        used = [tile.name for tile in self.tiles if tile.values.size]
        return (*used, *(each.name for each in self.line_maps))

    @property
    def crs_names(self) -> list[str]:
        names = {tile.placement.crs.name for tile in self.tiles}
        return sorted(names | {each.crs_name for each in self.line_maps})


@dataclass(frozen=True, eq=False)
class Mosaic:
    grid: Grid  # NaN where there is no value
    mapped: Mask  # within a file's bounds, with a value or without
    resolution_m: Floats  # at each node; zero for lines


def read_layers(source: MapSource, box_m: Box, cell_m: float, *, heights: bool) -> Layers:
    layers = Layers([], [])
    for path in source.paths:
        file = source.open(path)
        if file.driver == WASP_MAP:
            layers.line_maps.append(read_lines(file, source))
        else:
            so_far = sum(tile.pixels_read for tile in layers.tiles)
            layers.tiles.append(read_tile(file, source, box_m, cell_m, so_far, heights=heights))
    if layers.tiles and layers.line_maps:
        raise source.error_at("Rasters and WAsP maps can't be joined.", "Keep one kind.")
    return layers


def join(layers: Layers, grid: Grid, source: MapSource, *, heights: bool) -> Mosaic:
    if layers.line_maps:
        return _from_lines(layers.line_maps, grid, source, heights=heights)
    total, weight, bounds, resolution_m = np.zeros((4, *grid.values.shape))
    for tile in (tile for tile in layers.tiles if tile.values.size):
        cells, known = tile.cells_of_nodes(grid), ~np.isnan(tile.values)
        near = ((cells > -1) & (cells < np.reshape(known.shape, (2, 1, 1)))).all(axis=0)
        cells = cells[:, near]
        # By weight, so that a node on the seam of two tiles is interpolated between them.
        share = tile.spread(known * 1.0, cells, smooth=heights)
        value = tile.spread(np.nan_to_num(tile.values), cells, smooth=heights)
        taken = np.minimum(share, 1 - weight[near])
        total[near] += value / np.maximum(share, 1e-12) * taken
        weight[near] += taken
        bounds[near] += (
            share if known.all() else tile.spread(known * 0.0 + 1, cells, smooth=heights)
        )
        resolution_m[near] = np.where(taken >= 0.5, tile.resolution_m, resolution_m[near])
    values = np.where(weight >= 0.5, total / np.maximum(weight, 0.5), np.nan)
    return Mosaic(grid.holding(values), bounds >= 0.5, resolution_m)


def _from_lines(maps: list[MapLines], grid: Grid, source: MapSource, *, heights: bool) -> Mosaic:
    lines_m = [line for each in maps for line in each.lines_m]
    values = np.concatenate(
        [each.heights_m[:, None] if heights else each.roughness_m for each in maps]
    )
    useful = np.flatnonzero(~np.isnan(values[:, 0]))
    if not useful.size:
        raise InputError(
            source.paths[0],
            f"The map holds no {'height contours' if heights else 'roughness lines'}.",
            "Name one that does."
            if heights
            else "Name one that does, or give one length in metres.",
        )
    lines_m, values = [lines_m[index] for index in useful], values[useful]
    mapped = np.any([_within(each.outline_m, grid) for each in maps], axis=0)
    if not heights:
        if all(each.is_framed for each in maps):  # what lies outside a frame is only a filler
            cells = np.ones((5, 5), bool)
            mapped = np.asarray(scipy.ndimage.binary_erosion(mapped, cells, border_value=1))
        else:  # a roughness holds up to the next line, however far
            mapped = np.ones_like(mapped) & mapped.any()
        lengths_m = from_borders(grid, mapped, lines_m, values)
        return Mosaic(grid.holding(lengths_m), mapped, np.zeros(mapped.shape))
    if values.min() < LOWEST_GROUND_M or values.max() > HIGHEST_GROUND_M:
        raise InputError(
            source.paths[0],
            f"The contours run from {values.min():,.0f} to {values.max():,.0f} m.",
            "Give heights in metres, and leave out the sea floor.",
        )
    ground_m = from_contours(grid, mapped, lines_m, values[:, 0])
    if not np.isnan(ground_m).all():  # the corners beyond the last contour are no voids
        ground_m = np.where(mapped, continued(ground_m), np.nan)
    return Mosaic(grid.holding(ground_m), mapped, np.zeros(mapped.shape))


def _within(outline_m: Floats, grid: Grid) -> Mask:
    inside = np.ones(grid.values.shape, bool)
    for start_m, side_m in zip(outline_m, np.roll(outline_m, -1, 0) - outline_m, strict=True):
        east_m, north_m = grid.east_axis_m - start_m[0], grid.north_axis_m[:, None] - start_m[1]
        inside &= side_m[0] * north_m - side_m[1] * east_m >= -grid.cell_m * np.hypot(*side_m)
    return inside
