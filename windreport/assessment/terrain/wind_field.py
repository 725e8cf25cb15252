"""The wind climate anywhere on the site, from its masts and the flow model.

Each mast's wind is brought to the height by its own shear, and then carried sideways. The masts
weigh by the inverse square of their distance.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache, cached_property

import numpy as np

from windreport.assessment.farm.hub_winds import WindAt, uniform_wind
from windreport.assessment.farm.wake_model import sector_width_deg
from windreport.assessment.resource.heights import WindProfile
from windreport.assessment.terrain.masts import AssessedMast
from windreport.assessment.terrain.mixture import joined, weighted
from windreport.assessment.terrain.site_flow import SiteFlow
from windreport.methods.arrays import Floats
from windreport.methods.farm.geodesy import distances_m
from windreport.methods.resource.air_density import lift_temperature_k
from windreport.methods.terrain.flow import SectorFlow
from windreport.methods.terrain.sector_climate import (
    by_direction,
    sector_moments,
    weibull_of_moments,
)
from windreport.methods.terrain.transfer import speed_ratio, turned
from windreport.model.climate import WindClimate
from windreport.model.farm import Place
from windreport.model.site import Site

_STORM_SHARE = 0.01  # of the time: the strongest winds, whose speed-up the 50-year speed takes


@dataclass(frozen=True, eq=False)
class AreaClimate:
    """The first three have a row for each point and a column for each sector."""

    frequency: Floats
    c_ms: Floats
    k: Floats
    mean_ms: Floats
    density_kg_m3: Floats


class WindField:
    """A point is an index into `flow.points_m`: the masts, then the farm's turbines."""

    def __init__(self, site: Site, masts: Sequence[AssessedMast], flow: SiteFlow) -> None:
        self.site, self.masts, self.flow = site, tuple(masts), flow
        self._lifted = cache(lambda mast, height_m: self.masts[mast].profile.at(height_m))
        self._joined = cache(
            lambda height_m: joined([self._lifted(i, height_m) for i in range(len(self.masts))])
        )
        self._width_deg = cache(lambda mast: sector_width_deg(self.masts[mast].profile.top))
        self._moments = cache(self._sector_moments)

    @property
    def is_uniform(self) -> bool:
        return not self.site.terrain and len(self.masts) == 1

    @property
    def wind_at(self) -> WindAt:
        if self.is_uniform:
            return uniform_wind(self.masts[0].profile)
        return lambda place, height_m: self.at(self.flow.point_of(place), height_m)

    @property
    def cross_check(self) -> "WindField":
        """With the 1/7 law in place of every shear that was not measured."""
        masts = [replace(m, profile=m.profile.cross_check or m.profile) for m in self.masts]
        return WindField(self.site, masts, self.flow)

    def shares(self, points_m: Floats) -> Floats:
        """Each mast's weight, in a row for each point."""
        weight = np.maximum(distances_m(points_m, self.site.mast_points_m), 1) ** -2.0
        return np.asarray(weight / weight.sum(axis=1, keepdims=True))

    def at(self, point: int, height_m: float) -> WindClimate:
        climates = [self.carried(mast, point, height_m) for mast in range(len(self.masts))]
        if len(climates) == 1:
            return climates[0]
        shares = self.shares(self.flow.points_m[[point]])[0]
        return weighted(self._joined(height_m), climates, shares)

    def carried(self, mast: int, point: int, height_m: float) -> WindClimate:
        """One mast's climate at a point."""
        climate = self._lifted(mast, height_m)
        if not self.site.terrain:
            return climate
        ratio, turning_deg = self._transfer(mast, self.flow.at(height_m).of_point(point), height_m)
        rise_m = float(self.flow.ground_m[point] - self.flow.ground_m[mast])
        density_kg_m3 = self.masts[mast].profile.density_kg_m3(height_m + rise_m)
        return replace(
            self._moved(climate, mast, ratio[0], turning_deg[0]),
            density_kg_m3=np.broadcast_to(density_kg_m3, climate.speed_ms.shape),
            temperature_c=None
            if climate.temperature_c is None
            else lift_temperature_k(climate.temperature_c, rise_m),
        )

    def mean_ratio(self, mast: int, point: int, height_m: float) -> float:
        """What the flow model multiplies a mast's mean speed by."""
        before_ms = self._lifted(mast, height_m).sample.mean_ms
        return self.carried(mast, point, height_m).sample.mean_ms / before_ms if before_ms else 1.0

    def storm_ratio(self, place: Place, hub: WindClimate) -> float:
        """The strongest winds at a turbine over those of the main mast, at one height."""
        before = self._lifted(0, hub.height_m)
        if not before.sample.mean_ms:
            return 1.0
        after = self.carried(0, self.flow.point_of(place), hub.height_m)
        other_masts = hub.sample.mean_ms / after.sample.mean_ms
        return other_masts * _storm_ms(after) / _storm_ms(before)

    def over_area(self, points_m: Floats, height_m: float) -> AreaClimate:
        """For the nodes of a map. The site must have terrain."""
        assert self.site.terrain
        targets, shares = self.flow.model.over_area(points_m, height_m), self.shares(points_m)
        ground_m = self.site.terrain.elevation.grid.sample(points_m)
        levels_m = np.linspace(ground_m.min(), ground_m.max() + 1, 5)
        moments, density_kg_m3 = np.zeros((3, *targets.speed_up.shape)), np.zeros(len(points_m))
        for index, mast in enumerate(self.masts):
            ratio, turning_deg = self._transfer(index, targets, height_m)
            for row, power in enumerate((0, 1, 3)):
                moved = turned(self._moments(index, height_m)[row] * ratio**power, turning_deg)
                moments[row] += shares[:, [index]] * moved
            top, heights_m = mast.profile.top, height_m + levels_m - self.flow.ground_m[index]
            means = [
                top.sample.average(np.broadcast_to(mast.profile.density_kg_m3(m), top.weight.shape))
                for m in heights_m.tolist()
            ]
            density_kg_m3 += shares[:, index] * np.interp(ground_m, levels_m, means)
        c_ms, k = weibull_of_moments(*(moments[1:] / np.maximum(moments[0], 1e-12)))
        return AreaClimate(moments[0], c_ms, k, moments[1].sum(axis=1), density_kg_m3)

    @cached_property
    def at_location(self) -> WindProfile:
        """The wind of a turbine that stands at the main mast."""
        main = self.masts[0]
        if not self.site.terrain or (main.profile.shear.origin != "assumed" and not main.modelled):
            return main.profile

        @cache
        def correction(height_m: float) -> tuple[Floats, Floats]:
            ratio, turning_deg = self._transfer(0, self.flow.near_height(0, height_m), height_m)
            return ratio[0], turning_deg[0]

        return _ProfileOnTerrain(
            **{each.name: getattr(main.profile, each.name) for each in fields(main.profile)},
            correct=lambda climate: self._moved(climate, 0, *correction(climate.height_m)),
        )

    def _transfer(self, index: int, targets: SectorFlow, height_m: float) -> tuple[Floats, Floats]:
        """The ratio of speeds and the turning from a mast to each target, by sector."""
        mast = self.masts[index]
        # A mast's own shear holds the change of its speed-up with height. An assumed one doesn't.
        assumed = mast.profile.shear.origin == "assumed"
        top_m = mast.profile.top.height_m
        source = self.flow.at(top_m).of_point(index)
        measured_turning_deg = source.turning_deg  # directions are not changed with height
        if not assumed:
            source = self.flow.at(height_m).of_point(index)
        if mast.modelled:  # it stands for a grid cell, and has seen no hill
            level = np.ones_like(source.speed_up)
            source = replace(source, speed_up=level, roughness_factor=level)
            measured_turning_deg = 0 * level
        mean_ms = self._lifted(index, height_m).sample.mean_ms
        ratio = speed_ratio(source, targets, mean_ms, height_m, self.site.location.latitude)
        # Rounded, so that flat ground leaves a speed on its side of a turbine's cut-out.
        return ratio.round(9), (targets.turning_deg - measured_turning_deg).round(9)

    def _moved(
        self, climate: WindClimate, mast: int, ratio: Floats, turning_deg: Floats
    ) -> WindClimate:
        frequency = self._moments(mast, self.masts[mast].profile.top.height_m)[0]
        factor = by_direction(ratio, climate.direction_deg, round(float(frequency @ ratio), 9))
        turn_deg = by_direction(turning_deg, climate.direction_deg, 0)
        return replace(
            climate,
            speed_ms=factor * climate.speed_ms,
            width_ms=None if climate.width_ms is None else factor * climate.width_ms,
            direction_deg=(climate.direction_deg + turn_deg) % 360,
            sector_width_deg=self._width_deg(mast),  # turning hides a vane's coarse steps
            bin_edges_ms=climate.bin_edges_ms if (ratio == 1).all() else (),
            components=(),
            component=None,
        )

    def _sector_moments(self, mast: int, height_m: float) -> Floats:
        climate = self._lifted(mast, height_m)
        states = climate.speed_ms, climate.direction_deg, climate.weight
        return sector_moments(*states, self._width_deg(mast), self.flow.sectors)


@dataclass(frozen=True, eq=False)
class _ProfileOnTerrain(WindProfile):
    """A profile that knows nothing of the hill under it, with the flow model's correction."""

    correct: Callable[[WindClimate], WindClimate] = field(kw_only=True)

    def at(self, height_m: float) -> WindClimate:
        return self.correct(super().at(height_m))

    def speeds_at(self, height_m: float) -> Floats:
        return self.at(height_m).speed_ms


def _storm_ms(climate: WindClimate) -> float:
    order = np.argsort(-climate.speed_ms)
    reached = np.minimum(np.cumsum(climate.weight[order]) / climate.weight.sum(), _STORM_SHARE)
    return float(np.average(climate.speed_ms[order], weights=np.diff(reached, prepend=0)))
