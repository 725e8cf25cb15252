"""The zone of theoretical visibility (ZTV) of the proposed turbines, and what receptors see."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid, box_around, longest_side_m
from windreport.methods.terrain.sight import visible
from windreport.methods.terrain.viewshed import viewshed
from windreport.model.farm import Farm, positions_m
from windreport.model.site import Site
from windreport.model.terrain.area_maps import Visibility, VisibilityBand
from windreport.model.terrain.maps import ElevationMap

_BAND_EDGES_M = (0, 2000, 5000, 10_000)
_MOST_CELLS, _LEAST_CELLS = 500, 250  # along a side
_TURBINES_AT_MOST_CELLS = 20  # a larger farm gets fewer cells, for the same work


def assess_visibility(site: Site) -> Visibility | None:
    if site.farm is None or site.terrain is None:
        return None
    elevation, turbines_m = site.terrain.elevation, positions_m(site.farm.layout)
    box_m = elevation.grid.clipped_box(box_around(turbines_m, _BAND_EDGES_M[-1]))
    cells = _MOST_CELLS * np.sqrt(_TURBINES_AT_MOST_CELLS / len(turbines_m))
    cell_m = longest_side_m(box_m) / np.clip(cells, _LEAST_CELLS, _MOST_CELLS)
    grid = elevation.grid.resampled(box_m, max(float(cell_m), elevation.grid.cell_m))
    mapped = elevation.covers(grid.nodes_m())
    hubs, tips = (
        grid.holding(np.where(mapped, counts.ravel(), np.nan))
        for counts in viewshed(grid, turbines_m, _hubs_and_tips_m(site.farm))
    )
    return Visibility(hubs, tips, tuple(_bands(hubs, tips, turbines_m)))


def visible_counts(
    farm: Farm, elevation: ElevationMap | None, points_m: Floats
) -> list[tuple[int | None, int | None]]:
    """The hubs and the tips in sight of each point, or None where there is no map."""
    if elevation is None:
        return [(None, None)] * len(points_m)
    hubs, tips = (
        visible(elevation.grid, points_m, positions_m(farm.layout), heights_m).sum(axis=1).tolist()
        for heights_m in _hubs_and_tips_m(farm).T
    )
    return [
        (hubs[index], tips[index]) if is_mapped else (None, None)
        for index, is_mapped in enumerate(elevation.covers(points_m))
    ]


def _hubs_and_tips_m(farm: Farm) -> Floats:
    return np.array([(p.turbine.hub_height_m, p.tip_height_m) for p in farm.proposed], float)


def _bands(hubs: Grid, tips: Grid, turbines_m: Floats) -> Iterator[VisibilityBand]:
    from scipy.spatial import KDTree

    distance_m = np.reshape(KDTree(turbines_m[:, :2]).query(hubs.nodes_m())[0], hubs.values.shape)
    for from_m, to_m in pairwise(_BAND_EDGES_M):
        band = (distance_m >= from_m) & (distance_m < to_m) & ~np.isnan(hubs.values)
        if band.any():
            shares_pct = (100 * float((grid.values[band] > 0).mean()) for grid in (hubs, tips))
            yield VisibilityBand(from_m, to_m, int(band.sum()) * hubs.cell_m**2 / 1e6, *shares_pct)
