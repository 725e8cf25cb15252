"""The ground under a map: shaded relief, contours and water. All is grey, under any brand."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy
from contourpy import contour_generator
from matplotlib.path import Path
from PIL import Image

from windreport.methods.arrays import Floats, Mask
from windreport.methods.terrain.grid import Grid
from windreport.methods.terrain.roughness_change import WATER_ROUGHNESS_M
from windreport.model.terrain.maps import TerrainMaps

_INTERVALS_M = (2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000)
_MOST_LEVELS = 14
_CLOSEST_LINES_PT = 7  # on the mean slope, which also bounds the size of the file
_SHORTEST_LINE_PT = 25
_LEVEL_GREY, _SHADE_RANGE = 240, 48  # pale, so that what lies on it reads in grey
_GENTLEST_FULL_SLOPE = 0.08  # a plain must not be shaded like mountains


@dataclass(frozen=True, eq=False)
class Relief:
    """The terrain as it falls on the paper. The grid's unit is a point, and its values metres."""

    heights: Grid
    mapped: Mask
    water: Mask
    m_per_pt: float

    @classmethod
    def on_paper(
        cls, terrain: TerrainMaps, origin_m: Floats, size_pt: Floats, pt_per_m: float
    ) -> "Relief":
        paper = Grid.filled((0, 0, size_pt[0], size_pt[1]), 1)
        points_m, shape = origin_m + paper.nodes_m() / pt_per_m, paper.values.shape
        elevation, roughness = terrain.elevation.grid, terrain.roughness.grid
        heights_m = elevation.sample(points_m).reshape(shape)
        mapped = terrain.elevation.covers(points_m).reshape(shape)
        is_water = roughness.holding((roughness.values <= WATER_ROUGHNESS_M).astype(float))
        wet = is_water.sample(points_m).reshape(shape)
        shore_cell_m = roughness.cell_m
        if terrain.roughness.kind == "uniform":  # elevation maps give the sea as exactly zero
            wet, shore_cell_m = 1.0 * (heights_m == 0) * bool(heights_m.any()), elevation.cell_m
        # Over half a cell, which hides the facets of an enlarged grid.
        smooth_m = scipy.ndimage.gaussian_filter(heights_m, max(elevation.cell_m * pt_per_m / 2, 1))
        water = scipy.ndimage.gaussian_filter(wet, max(shore_cell_m * pt_per_m, 1)) > 0.5
        return cls(paper.holding(smooth_m), mapped, water & mapped, 1 / pt_per_m)

    def shading(self, strength: float = 1) -> Image.Image:
        """Lit from the north-west. Water, and what the map misses, are white."""
        north, east = np.gradient(self.heights.values, self.m_per_pt)
        light = (east - north) / np.sqrt(2)
        full = max(float(np.percentile(np.abs(light), 98)), _GENTLEST_FULL_SLOPE)
        shade = strength * np.tanh(light / full)
        grey = _LEVEL_GREY + shade * np.where(shade > 0, 255 - _LEVEL_GREY, _SHADE_RANGE)
        grey[self.water | ~self.mapped] = 255
        return Image.fromarray(grey[::-1].round().astype(np.uint8))

    @property
    def interval_m(self) -> int:
        land = self.mapped & ~self.water
        if not land.any():
            return _INTERVALS_M[0]
        rise_m_per_pt = float(np.hypot(*np.gradient(self.heights.values))[land].mean())
        range_m = float(np.ptp(self.heights.values[land]))
        least_m = max(range_m / _MOST_LEVELS, rise_m_per_pt * _CLOSEST_LINES_PT)
        return next((step for step in _INTERVALS_M if step >= least_m), _INTERVALS_M[-1])

    def contours(self) -> Iterator[tuple[int, list[Floats]]]:
        """Each level in metres that has any lines, with them."""
        heights_m = np.ma.masked_array(self.heights.values, self.water | ~self.mapped)
        if not heights_m.count():
            return
        tracer, step_m = contour_generator(z=heights_m, line_type="Separate"), self.interval_m
        first_m = step_m * (int(heights_m.min() // step_m) + 1)
        for level_m in range(first_m, int(np.ceil(heights_m.max() - 0.01)), step_m):
            traced = (np.asarray(line) for line in tracer.lines(level_m))
            if lines := [line for line in traced if len(line) > _SHORTEST_LINE_PT]:
                yield level_m, lines

    def shores(self) -> Path | None:
        """The outline of the water, closed outside the map's frame."""
        wet = np.pad(scipy.ndimage.gaussian_filter(1.0 * self.water, 1), 1)
        traced = contour_generator(z=wet, line_type="Separate").lines(0.5)
        rings = [np.asarray(ring) - 1 for ring in traced if len(ring) > _SHORTEST_LINE_PT]
        return joined(rings) if rings else None


def joined(lines_pt: list[Floats]) -> Path:
    """One path of lines traced at every point, without the vertices that print can't show."""
    paths = []
    for line_pt in lines_pt:
        path = Path(line_pt)
        path.simplify_threshold = 0.25
        paths.append(Path(np.asarray(path.cleaned(simplify=True).vertices)[:-1].round(1)))
    return Path.make_compound_path(*paths)
