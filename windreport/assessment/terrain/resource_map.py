"""The wind at hub height over the area around the masts and turbines."""

import numpy as np

from windreport.assessment.terrain.wind_field import WindField
from windreport.methods.farm.geodesy import UtmZone
from windreport.methods.terrain.grid import Box, Grid, box_around, longest_side_m
from windreport.model.farm import positions_m
from windreport.model.terrain.area_maps import ResourceMap

_MARGIN_M = 2000
_CELLS_M = (25, 50, 100, 200, 250, 500, 1000)
_MOST_CELLS = 160  # along a side, which keeps the .wrg under 6 MB


def map_resource(field: WindField, height_m: float) -> ResourceMap | None:
    """The grid is in the site's UTM zone, since a .wrg can't name a system of its own."""
    site = field.site
    if site.terrain is None:
        return None
    frame, elevation = site.terrain.frame, site.terrain.elevation
    points_m = site.mast_points_m
    if site.farm:
        points_m = np.vstack([points_m, positions_m(site.farm.layout)[:, :2]])
    box_m = elevation.grid.clipped_box(box_around(points_m, _MARGIN_M))
    zone = UtmZone.of(frame.latitude, frame.longitude)
    corners_m = np.array(box_m)[[(0, 1), (0, 3), (2, 1), (2, 3)]]
    grid = _round_grid(box_around(zone.to_metres(*frame.to_degrees(corners_m)), 0))
    nodes_m = frame.to_metres(*zone.to_degrees(grid.nodes_m()))

    climate = field.over_area(nodes_m, height_m)
    mapped = elevation.covers(nodes_m)
    return ResourceMap(
        height_m=height_m,
        crs=zone.code,
        elevation=grid.holding(elevation.grid.sample(nodes_m)),
        mean_ms=grid.holding(np.where(mapped, climate.mean_ms, np.nan)),
        nodes_m=nodes_m,
        frequency=climate.frequency,
        c_ms=climate.c_ms * mapped[:, None],
        k=climate.k,
        density_kg_m3=climate.density_kg_m3,
    )


def _round_grid(box_m: Box) -> Grid:
    """Its nodes are multiples of a round cell size."""
    finest_m = longest_side_m(box_m) / _MOST_CELLS
    cell_m = next((cell_m for cell_m in _CELLS_M if cell_m >= finest_m), _CELLS_M[-1])
    west_m, south_m, east_m, north_m = (cell_m * round(edge_m / cell_m) for edge_m in box_m)
    return Grid.filled((west_m, south_m, east_m, north_m), cell_m)
