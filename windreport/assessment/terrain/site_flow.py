"""Runs the flow model at a site's masts and turbines, once for each height."""

from functools import cache, cached_property

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.terrain.flow import FlowModel, SectorFlow
from windreport.model.farm import Place
from windreport.model.site import Site
from windreport.model.terrain.flow import FlowSector, PointFlow

_FEWEST_SECTORS = 12
_ANCHOR_HEIGHTS_M = 10.0 * 2.0 ** np.arange(-4, 7)


class SiteFlow:
    """`points_m` has the masts, then the farm's turbines. The model needs `site.terrain`."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._places = [placed.place for placed in site.farm.turbines] if site.farm else []
        turbines_m = [(place.east_m, place.north_m) for place in self._places]
        self.points_m: Floats = np.array([*site.mast_points_m, *turbines_m])
        self.sectors = max(site.analysis.sectors, _FEWEST_SECTORS)
        self.at = cache(lambda height_m: self.model.at_points(self.points_m, height_m))

    @cached_property
    def model(self) -> FlowModel:
        terrain = self._site.terrain
        assert terrain
        return FlowModel(terrain.elevation.grid, terrain.roughness.grid, self.sectors)

    @cached_property
    def ground_m(self) -> Floats:
        """By the map alone, so that a wrong given elevation makes no false hill."""
        assert self._site.terrain
        return self._site.terrain.elevation.grid.sample(self.points_m).round(3)

    def point_of(self, place: Place) -> int:
        return 1 + len(self._site.masts) + self._places.index(place)

    def near_height(self, point: int, height_m: float) -> SectorFlow:
        """Exact at the site's own heights. The many hubs of the library are interpolated."""
        known_m = np.array(self._site.heights_m)
        if height_m not in known_m:
            known_m = np.union1d(known_m, _ANCHOR_HEIGHTS_M)
        if height_m in known_m:
            return self.at(height_m).of_point(point)
        low_m, high_m = known_m[np.searchsorted(known_m, height_m) - np.r_[1, 0]].tolist()
        share = np.log(height_m / low_m) / np.log(high_m / low_m)
        low, high = (vars(self.at(m).of_point(point)).values() for m in (low_m, high_m))
        return SectorFlow(*(a + share * (b - a) for a, b in zip(low, high, strict=True)))

    def describe(self, point: int, height_m: float) -> PointFlow | None:
        if not self._site.terrain:
            return None
        rows = np.vstack([*vars(self.at(height_m).of_point(point)).values()]).T.tolist()
        sectors = (FlowSector(360 * index / self.sectors, *row) for index, row in enumerate(rows))
        return PointFlow(height_m, tuple(sectors))
