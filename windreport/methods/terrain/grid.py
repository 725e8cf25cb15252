"""Values on a square grid in metres, such as a map of elevation."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from windreport.methods.arrays import Floats, Ints, Mask

Box = tuple[float, float, float, float]  # west, south, east, north

_SAMPLES_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows run from south to north. `values[0, 0]` holds at (west_m, south_m) itself.

    Points are arrays whose last axis starts with east and north. Beyond the grid, its edge goes on.
    """

    values: Floats
    west_m: float
    south_m: float
    cell_m: float

    @classmethod
    def filled(cls, box_m: Box, cell_m: float, value: float = 0.0) -> Self:
        """The smallest grid that spans the box."""
        west_m, south_m, east_m, north_m = box_m
        spans_m = (north_m - south_m, east_m - west_m)
        shape = [max(int(np.ceil(span_m / cell_m - 1e-9)), 1) + 1 for span_m in spans_m]
        return cls(np.full(shape, float(value)), float(west_m), float(south_m), float(cell_m))

    @property
    def east_axis_m(self) -> Floats:
        return self.west_m + self.cell_m * np.arange(self.values.shape[1], dtype=float)

    @property
    def north_axis_m(self) -> Floats:
        return self.south_m + self.cell_m * np.arange(self.values.shape[0], dtype=float)

    @property
    def box_m(self) -> Box:
        return self.west_m, self.south_m, float(self.east_axis_m[-1]), float(self.north_axis_m[-1])

    def nodes_m(self) -> Floats:
        """A row of east and north for each value, in the order of `values.ravel()`."""
        east_m, north_m = np.meshgrid(self.east_axis_m, self.north_axis_m)
        return np.column_stack([east_m.ravel(), north_m.ravel()])

    def holding(self, values: Floats) -> Self:
        """The same nodes with other values."""
        return replace(self, values=values.reshape(self.values.shape))

    def sample(self, points_m: Floats) -> Floats:
        return self.interpolate(points_m[..., 0], points_m[..., 1])

    def interpolate(self, east_m: Floats, north_m: Floats) -> Floats:
        """Bilinear, for two arrays of one shape."""
        from scipy.ndimage import map_coordinates

        rows, columns = (north_m - self.south_m) / self.cell_m, (east_m - self.west_m) / self.cell_m
        return np.asarray(map_coordinates(self.values, [rows, columns], order=1, mode="nearest"))

    def nearest_node(self, east_m: Floats, north_m: Floats) -> tuple[Ints, Ints]:
        """Rows and columns."""
        last_row, last_column = np.array(self.values.shape) - 1
        rows = np.clip((north_m - self.south_m) / self.cell_m + 0.5, 0, last_row)
        columns = np.clip((east_m - self.west_m) / self.cell_m + 0.5, 0, last_column)
        return rows.astype(np.int64), columns.astype(np.int64)

    def contains(self, points_m: Floats) -> Mask:
        low_m, high_m = np.reshape(self.box_m, (2, 2)) + np.c_[[-0.5, 0.5]] * self.cell_m
        return np.asarray(((points_m[..., :2] >= low_m) & (points_m[..., :2] <= high_m)).all(-1))

    def clipped_box(self, box_m: Box) -> Box:
        """The part of a box that the grid spans."""
        low_m, high_m = np.reshape(self.box_m, (2, 2))
        west_m, south_m, east_m, north_m = np.clip(np.reshape(box_m, (2, 2)), low_m, high_m).flat
        return float(west_m), float(south_m), float(east_m), float(north_m)

    def resampled(self, box_m: Box, cell_m: float) -> Self:
        grid = self.filled(box_m, cell_m)
        return grid.holding(self.sample(grid.nodes_m()))


def box_around(points_m: Floats, margin_m: float) -> Box:
    west_m, south_m = (points_m[:, :2].min(axis=0) - margin_m).tolist()
    east_m, north_m = (points_m[:, :2].max(axis=0) + margin_m).tolist()
    return west_m, south_m, east_m, north_m


def longest_side_m(box_m: Box) -> float:
    return max(box_m[2] - box_m[0], box_m[3] - box_m[1])


def batches(count: int, samples_each: int) -> list[slice]:
    """Slices of `count` points, each small enough to be worked on at once."""
    size = max(_SAMPLES_AT_ONCE // samples_each, 1)
    return [slice(start, start + size) for start in range(0, count, size)]


def sector_bearings(sectors: int, rays: int = 1) -> Floats:
    """Radians from north, a row for each sector, with its rays spread evenly across it."""
    across = (np.arange(rays) + 0.5) / rays - 0.5
    return np.asarray((np.arange(sectors)[:, None] + across) * 2 * np.pi / sectors)


def along_rays(points_m: Floats, bearings: Floats, distances_m: Floats) -> tuple[Floats, Floats]:
    """East and north by point, bearing and distance. Bearings are one row, or one a point."""
    east_m = points_m[:, 0, None, None] + np.sin(bearings)[..., None] * distances_m
    north_m = points_m[:, 1, None, None] + np.cos(bearings)[..., None] * distances_m
    return east_m, north_m
