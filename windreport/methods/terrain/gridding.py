"""Grids from a map's lines, and the filling of a grid's gaps."""

from collections.abc import Sequence

import numpy as np
import scipy

from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.terrain.grid import Grid

_MOST_SAMPLES = 500_000  # added along the lines
_MOST_VERTICES = 250_000  # of a triangulation
_FAR_SPACING_M = 300  # between the vertices that are kept outside the grid


def from_contours(grid: Grid, wanted: Mask, lines_m: Sequence[Floats], heights_m: Floats) -> Floats:
    """Elevations at the wanted nodes by linear triangulation; NaN at those outside the lines."""
    starts_m, ends_m, line = _segments(lines_m)
    # Triangles would reach across a long segment.
    segment, share = _subdivided(grid, starts_m, ends_m, 3 * grid.cell_m)
    is_long = np.bincount(segment)[segment] > 1
    segment, share = segment[is_long], share[is_long]
    added_m = starts_m[segment] + share[:, None] * (ends_m - starts_m)[segment]
    points_m = np.vstack([*lines_m, added_m])
    own_heights_m = np.repeat(heights_m, [len(each) for each in lines_m])
    point_heights_m = np.r_[own_heights_m, heights_m[line[segment]]]
    spacing_m = np.where(grid.contains(points_m), grid.cell_m / 2, _FAR_SPACING_M)
    while (kept := _thinned(points_m, spacing_m)).size > _MOST_VERTICES:
        spacing_m = spacing_m * 1.5
    values = np.full(grid.values.shape, np.nan)
    nodes_m = grid.nodes_m()[wanted.ravel()]
    values[wanted] = _triangulated(points_m[kept], point_heights_m[kept], nodes_m)
    return values


def from_borders(
    grid: Grid, wanted: Mask, lines_m: Sequence[Floats], left_and_right: Floats
) -> Floats:
    """At each wanted node, the value on its side of the nearest line; NaN at the others."""
    starts_m, ends_m, line = _segments(lines_m)
    values = np.full(grid.values.shape, np.nan)
    if not line.size:
        return values
    along_m = ends_m - starts_m
    length_m = np.hypot(*along_m.T)
    segment, share = _subdivided(grid, starts_m, ends_m, 2 * grid.cell_m)
    # Samples equally near a corner on both its segments put the ground beyond it on its outside.
    inset = np.minimum(0.1 / length_m, 0.25)
    segment, share = (
        np.r_[segment, np.tile(np.arange(line.size), 2)],
        np.r_[share, inset, 1 - inset],
    )
    points_m = starts_m[segment] + share[:, None] * along_m[segment]
    nodes_m = grid.nodes_m()[wanted.ravel()]
    tree = scipy.spatial.KDTree(points_m, leafsize=32, balanced_tree=False, compact_nodes=False)
    nearest = segment[tree.query(nodes_m)[1]]
    offset_m = nodes_m - starts_m[nearest]
    on_right = along_m[nearest, 0] * offset_m[:, 1] < along_m[nearest, 1] * offset_m[:, 0]
    values[wanted] = left_and_right[line[nearest], on_right.astype(int)]
    return values


def continued(values: Floats) -> Floats:
    """Each NaN takes the nearest value."""
    gaps = np.isnan(values)
    if not gaps.any():
        return values
    nearest = scipy.ndimage.distance_transform_edt(
        gaps, return_distances=False, return_indices=True
    )
    return np.asarray(values[tuple(np.asarray(nearest))])


def bridged(values: Floats) -> Floats:
    """An enclosed patch of NaN is interpolated from its rim. Others take the nearest value."""
    known = ~np.isnan(values)
    holes = scipy.ndimage.binary_fill_holes(known) & ~known
    if holes.any():
        rim = np.argwhere(scipy.ndimage.binary_dilation(holes, np.ones((3, 3), bool)) & known)
        rim = rim[:: 1 + len(rim) // _MOST_VERTICES]
        values = values.copy()
        inner = np.argwhere(holes).astype(float)
        values[holes] = _triangulated(rim.astype(float), values[tuple(rim.T)], inner)
    return continued(values)


def _triangulated(points: Floats, values: Floats, targets: Floats) -> Floats:
    try:
        return np.asarray(scipy.interpolate.LinearNDInterpolator(points, values)(targets), float)
    except scipy.spatial.QhullError:  # too few points, or all in one line
        return np.full(len(targets), np.nan)


def _segments(lines_m: Sequence[Floats]) -> tuple[Floats, Floats, Ints]:
    """The start, the end and the line of each segment that has a length."""
    points_m = np.vstack(lines_m)
    line = np.repeat(np.arange(len(lines_m)), [len(each) for each in lines_m])
    real = (np.diff(line) == 0) & np.diff(points_m, axis=0).any(axis=1)
    return points_m[:-1][real], points_m[1:][real], line[1:][real]


def _subdivided(grid: Grid, starts_m: Floats, ends_m: Floats, step_m: float) -> tuple[Ints, Floats]:
    """Samples along the segments that come near the grid: their segment, and how far along it."""
    low_m, high_m = np.reshape(grid.box_m, (2, 2))
    near = (np.maximum(starts_m, ends_m) >= low_m) & (np.minimum(starts_m, ends_m) <= high_m)
    length_m = np.hypot(*(ends_m - starts_m).T) * near.all(axis=1)
    counts = np.ceil(length_m / max(step_m, length_m.sum() / _MOST_SAMPLES)).astype(np.int64)
    segment = np.repeat(np.arange(counts.size), counts)
    place = np.arange(segment.size) - (counts.cumsum() - counts)[segment]
    return segment, (place + 0.5) / counts[segment]


def _thinned(points_m: Floats, spacing_m: Floats) -> Ints:
    """The index of the first point in each square of its own spacing."""
    east, north = (np.floor(points_m / spacing_m[:, None]) * spacing_m[:, None]).T
    return np.asarray(np.unique(east + 1j * north, return_index=True)[1], np.int64)
