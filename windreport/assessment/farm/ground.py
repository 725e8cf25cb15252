"""What the ground does to noise and shadow flicker, at receptors and on maps alike."""

from dataclasses import dataclass

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.farm.flicker import LOWEST_SUN_DEG, RECEPTOR_HEIGHT_M
from windreport.methods.farm.geodesy import ground_m
from windreport.methods.farm.sun import SunPath
from windreport.methods.terrain.grid import box_around
from windreport.methods.terrain.noise_terrain import noise_correction_db
from windreport.methods.terrain.sight import above_horizon, horizon_deg
from windreport.model.farm import PlacedTurbine, positions_m
from windreport.model.neighbours import NoiseSettings
from windreport.model.site import Site
from windreport.model.terrain.maps import ElevationMap

_SKYLINE_AZIMUTHS_DEG = np.arange(0, 360, 0.5)
_SHADOW_REACH_M = 3000  # further down a slope than this, a shadow is too brief for a contour


@dataclass(frozen=True, eq=False)
class Ground:
    """With no map, and at a point that the map misses, the ground hides and adds nothing."""

    elevation: ElevationMap | None
    for_map: bool = False  # coarser profiles, for the many nodes of a map

    @classmethod
    def of(cls, site: Site) -> "Ground":
        return cls(site.terrain.elevation if site.terrain else None)

    def noise_db(self, placed: PlacedTurbine, noise: NoiseSettings, points_m: Floats) -> Floats:
        """What valleys and screening add to one turbine's level at each point."""
        turbine_m = positions_m([placed.place])
        if self.elevation is None or not self.elevation.covers(turbine_m)[0]:
            return np.zeros(len(points_m))
        correction_db = noise_correction_db(
            self.elevation.grid,
            points_m,
            turbine_m[0],
            placed.turbine.hub_height_m,
            placed.tip_height_m,
            noise.receiver_height_m,
            noise.ground_factor,
            for_map=self.for_map,
        )
        return correction_db * self.elevation.covers(points_m)

    def skyline_deg(self, points_m: Floats, azimuths_deg: Floats) -> Floats:
        """By point and azimuth, where it stands above the lowest sun that counts."""
        if self.elevation is None:
            return np.zeros((len(points_m), azimuths_deg.shape[-1]))
        angles_deg = horizon_deg(
            self.elevation.grid,
            points_m,
            RECEPTOR_HEIGHT_M,
            azimuths_deg,
            lowest_deg=LOWEST_SUN_DEG,
            for_map=self.for_map,
        )
        return angles_deg * self.elevation.covers(points_m)[:, None]

    def sun_seen_from(self, point_m: Floats, sun: SunPath) -> SunPath:
        """The minutes in which the sun clears the point's skyline."""
        if self.elevation is None:
            return sun
        (skyline_deg,) = self.skyline_deg(point_m[None], _SKYLINE_AZIMUTHS_DEG)
        sun_deg = np.degrees(np.arcsin(np.minimum(sun.direction[:, 2], 1)))
        clear = above_horizon(skyline_deg, np.degrees(sun.azimuth), sun_deg)
        return SunPath(sun.minute[clear], sun.azimuth[clear], sun.direction[clear])

    def elevations_m(self, points_m: Floats, known_m: Floats) -> Floats:
        """A surface through every known point, so that a map agrees with its table."""
        if self.elevation is None:
            return ground_m(points_m, known_m)
        grid, mapped_m = self.elevation.grid, known_m[self.elevation.covers(known_m)]
        offsets_m = np.column_stack([mapped_m[:, :2], mapped_m[:, 2] - grid.sample(mapped_m)])
        return grid.sample(points_m) + ground_m(points_m, offsets_m.round(2))

    def lowest_m(self, known_m: Floats, turbines_m: Floats) -> float:
        """The lowest elevation on which the turbines' shadows may fall."""
        lowest_m = float(known_m[:, 2].min())
        if self.elevation is None:
            return lowest_m
        around = self.elevation.grid.resampled(box_around(turbines_m, _SHADOW_REACH_M), 200)
        return min(lowest_m, float(around.values.min()))
