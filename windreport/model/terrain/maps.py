"""The maps of a site's ground."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from windreport.methods.arrays import Floats, Mask
from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.terrain.grid import Grid

RoughnessKind = Literal["uniform", "lengths", "lines", "worldcover", "corine", "classes"]


@dataclass(frozen=True)
class LandCoverClass:
    code: int
    roughness_m: float
    share_pct: float  # of the mapped area
    is_default: bool


@dataclass(frozen=True, eq=False)
class ElevationMap:
    grid: Grid  # metres above sea level, without gaps
    mapped: Mask  # for each node: false where the files end, and their edge is continued
    files: tuple[str, ...]
    resolution_m: float | None  # of the coarsest raster under the points; None for contours
    margin_m: float  # the least distance from a point to the map's edge, as far as it was read

    def covers(self, points_m: Floats) -> Mask:
        nodes = self.grid.nearest_node(points_m[:, 0], points_m[:, 1])
        return np.asarray(self.grid.contains(points_m) & self.mapped[nodes])


@dataclass(frozen=True, eq=False)
class RoughnessMap:
    grid: Grid  # roughness lengths in metres, all above zero
    kind: RoughnessKind
    files: tuple[str, ...] = ()
    classes: tuple[LandCoverClass, ...] = ()


@dataclass(frozen=True, eq=False)
class TerrainMaps:
    frame: LocalFrame  # of both grids
    elevation: ElevationMap
    roughness: RoughnessMap
