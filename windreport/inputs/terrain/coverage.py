"""Whether a map is good enough around the points that stand on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import scipy
from numpy.typing import NDArray

from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.terrain.map_files import MapSource
from windreport.inputs.terrain.mosaic import Layers, Mosaic
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Mask

ADVISED_MARGIN_M = 5000
_LEAST_MARGIN_M, _SERIOUS_MARGIN_M = 3000, 1500
_COARSE_M, _SERIOUSLY_COARSE_M = 50, 150
_WIDEST_BRIDGE_M = 100  # from a point in a void to the nearest value
_SERIOUS_VOID_PCT = 5
_SEA_FLOOR_M = -10  # deeper than any polder

Scalar = TypeVar("Scalar", bound=np.generic)


@dataclass(frozen=True, eq=False)
class Coverage:
    mosaic: Mosaic
    layers: Layers
    names: Sequence[str]
    points_m: Floats

    def require_points(self, source: MapSource) -> None:
        off = ~self._under_points(self.mosaic.mapped)
        if off.any():
            systems = " and ".join(self.layers.crs_names)
            raise source.error_at(
                f"Read in {systems}, the map misses {self._named(off)}.",
                "Add tiles that reach 5 km beyond every mast and turbine. "
                "If it should cover them, check terrain.crs and their coordinates.",
            )
        known = ~np.isnan(self.mosaic.grid.values)
        if not self._under_points(known).all():
            lost = self._distances_m(known) > _WIDEST_BRIDGE_M + self.mosaic.grid.cell_m
            if lost.any():
                raise source.error_at(
                    f"The map has a void, with no values, at {self._named(lost)}.",
                    "Fill it (the sea is 0), or list a second map after this one to fill it from.",
                )

    @property
    def margin_m(self) -> float:
        """From the nearest point to where the map, or the part that was read, ends."""
        grid = self.mosaic.grid
        low_m, high_m = np.reshape(grid.box_m, (2, 2))
        to_box_m = min((self.points_m - low_m).min(), (high_m - self.points_m).min())
        return float(min(to_box_m, self._distances_m(~self.mosaic.mapped).min()))

    @property
    def resolution_m(self) -> float:
        return float(self._under_points(self.mosaic.resolution_m).max())

    def surroundings(self) -> Mask:
        """The mapped nodes within the advised margin of a point."""
        grid = self.mosaic.grid
        away = np.ones(grid.values.shape, bool)
        away[grid.nearest_node(*self.points_m.T)] = False
        return self.mosaic.mapped & (_cells_to_false(away) * grid.cell_m <= ADVISED_MARGIN_M)

    def void_pct(self, near: Mask) -> float:
        return float(100 * np.isnan(self.mosaic.grid.values[near]).mean())

    def _under_points(self, values: NDArray[Scalar]) -> NDArray[Scalar]:
        return values[self.mosaic.grid.nearest_node(*self.points_m.T)]

    def _distances_m(self, targets: Mask) -> Floats:
        if not targets.any():
            return np.full(len(self.points_m), np.inf)
        return self._under_points(_cells_to_false(~targets)) * self.mosaic.grid.cell_m

    def _named(self, chosen: Mask) -> str:
        names = [self.names[index] for index in np.flatnonzero(chosen).tolist()]
        return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def warn_of_elevation(coverage: Coverage, margin_m: float, folder: SiteFolder) -> None:
    if margin_m < _LEAST_MARGIN_M:
        folder.warn(
            "elevation-map-small",
            _(
                "The elevation map ends {distance} km from a mast or turbine. Terrain beyond it "
                "is not modelled, so speed-ups and ruggedness are less certain."
            ).format(distance=say.decimals(1)(margin_m / 1000)),
            "Add tiles, so that it reaches 5 km beyond every mast and turbine. Open sea may be "
            "left out.",
            serious=margin_m < _SERIOUS_MARGIN_M,
        )
    if (resolution_m := round(coverage.resolution_m)) > _COARSE_M:
        folder.warn(
            "elevation-map-coarse",
            _(
                "The elevation map has cells of {size}. It smooths the terrain, so speed-ups on "
                "small hills and ruggedness are underestimated."
            ).format(size=say.height(resolution_m)),
            "Use a map with cells of about 30 m or finer, such as Copernicus GLO-30.",
            serious=resolution_m > _SERIOUSLY_COARSE_M,
        )
    near = coverage.surroundings()
    if void_pct := coverage.void_pct(near):
        folder.warn(
            "elevation-map-voids",
            _(
                "Within 5 km of the masts and turbines, {share} of the elevation map has no "
                "values, and was filled from the ground around."
            ).format(share=say.percent(void_pct)),
            "Use a map without voids, or list a second map after this one to fill them from.",
            serious=void_pct > _SERIOUS_VOID_PCT,
        )
    if (lowest_m := float(np.nanmin(coverage.mosaic.grid.values[near]))) < _SEA_FLOOR_M:
        folder.warn(
            "elevation-map-below-sea",
            _(
                "The elevation map falls to {depth} below sea level near the site. If that is the "
                "sea floor, the wind was modelled over a valley that is not there."
            ).format(depth=say.height(round(-lowest_m))),
            "If it is not dry land, set the map's heights over the sea to 0.",
        )


def warn_of_roughness(coverage: Coverage, folder: SiteFolder) -> None:
    if (margin_m := coverage.margin_m) < ADVISED_MARGIN_M:
        folder.warn(
            "roughness-map-small",
            _(
                "The roughness map ends {distance} km from a mast or turbine. The land cover at "
                "its edge is assumed to continue beyond it."
            ).format(distance=say.decimals(1)(margin_m / 1000)),
            "Add tiles, so that it reaches 20 km beyond every mast and turbine.",
        )
    if void_pct := coverage.void_pct(coverage.surroundings()):
        folder.warn(
            "roughness-map-voids",
            _(
                "Within 5 km of the masts and turbines, {share} of the roughness map has no "
                "values, and took the nearest land cover."
            ).format(share=say.percent(void_pct)),
            "Fill the gaps, above all where they are sea, or list a second map after this one.",
            serious=void_pct > _SERIOUS_VOID_PCT,
        )


def _cells_to_false(mask: Mask) -> Floats:
    return np.asarray(scipy.ndimage.distance_transform_edt(mask), float)
