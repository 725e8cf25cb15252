"""The flow model: what hills and changes of roughness do to the wind, by point and sector."""

from dataclasses import dataclass

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid, box_around, longest_side_m, sector_bearings
from windreport.methods.terrain.orography import Orography
from windreport.methods.terrain.roughness_change import WATER_ROUGHNESS_M, RoughnessRose
from windreport.methods.terrain.ruggedness import rix_pct

_LATTICE_CELLS = 40
_FINEST_LATTICE_M = 100


@dataclass(frozen=True, eq=False)
class SectorFlow:
    """Each array has a row for each point and a column for each sector, the first being north."""

    speed_up: Floats  # 1 on flat ground
    turning_deg: Floats  # clockwise
    roughness_factor: Floats  # against uniform ground of the mesoscale roughness
    mesoscale_roughness_m: Floats
    rix_pct: Floats  # a point's own RIX is the mean of its row

    def of_point(self, index: int) -> "SectorFlow":
        """One row, still in two dimensions."""
        return SectorFlow(*(values[[index]] for values in vars(self).values()))


class FlowModel:
    """Both grids are in one frame, whose north the sectors count from. Neither has gaps."""

    def __init__(self, elevation: Grid, roughness: Grid, sectors: int = 12) -> None:
        self._elevation, self._roughness, self._sectors = elevation, roughness, sectors
        self._bearings = sector_bearings(sectors).ravel()
        self._orography = Orography(elevation, _land_roughness_m(roughness, elevation))

    def at_points(self, points_m: Floats, heights_m: Floats | float) -> SectorFlow:
        """For masts and turbines: rows of east and north, and their heights above ground."""
        each_height_m = np.broadcast_to(np.asarray(heights_m, float), len(points_m))
        speed_up, turning_deg = np.empty((2, len(points_m), self._sectors))
        for height_m in np.unique(each_height_m):
            level = each_height_m == height_m
            speed_up[level], turning_deg[level] = self._orography.speed_up_and_turning(
                points_m[level], height_m, self._bearings
            )
        return SectorFlow(speed_up, turning_deg, *self._surroundings(points_m, each_height_m))

    def over_area(self, points_m: Floats, height_m: float) -> SectorFlow:
        """For the many nodes of a map.

        Speed-up and turning are those of `at_points`. Roughness and RIX are sums over kilometres
        and vary slowly, so they are interpolated from a coarser lattice.
        """
        box_m = box_around(points_m, 0)
        lattice = Grid.filled(box_m, max(longest_side_m(box_m) / _LATTICE_CELLS, _FINEST_LATTICE_M))
        nodes_m = lattice.nodes_m()
        factor, mesoscale_m, rix = self._surroundings(nodes_m, np.full(len(nodes_m), height_m))

        def spread(by_sector: Floats) -> Floats:
            return np.column_stack([lattice.holding(each).sample(points_m) for each in by_sector.T])

        return SectorFlow(
            *self._orography.speed_up_and_turning(points_m, height_m, self._bearings),
            spread(factor),
            np.exp(spread(np.log(mesoscale_m))),
            spread(rix),
        )

    def _surroundings(self, points_m: Floats, heights_m: Floats) -> tuple[Floats, Floats, Floats]:
        rose = RoughnessRose.around(self._roughness, points_m, self._sectors)
        rix = rix_pct(self._elevation, points_m, self._sectors)
        return rose.factor(heights_m), rose.mesoscale_m, rix


def _land_roughness_m(roughness: Grid, elevation: Grid) -> float:
    """The geometric mean over the land of the elevation map: hills are not made of water."""
    under = Grid.filled(elevation.box_m, longest_side_m(elevation.box_m) / 100)
    lengths_m = roughness.values[roughness.nearest_node(*under.nodes_m().T)]
    land_m = lengths_m[lengths_m > 2 * WATER_ROUGHNESS_M]
    return float(np.exp(np.log(land_m if land_m.size else lengths_m).mean()))
