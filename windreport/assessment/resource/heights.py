"""Vertical extrapolation: moves the climate from the top measured height to any other."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR, MONTH_HOURS
from windreport.methods.resource import shear as laws
from windreport.methods.resource.air_density import lift_temperature_k
from windreport.methods.resource.estimators import ESTIMATORS, NotApplicable
from windreport.methods.resource.weibull import Weibull
from windreport.model.climate import Component, WindClimate
from windreport.model.settings import ShearMethod
from windreport.model.wind import HeightStatistics, MonthAtHeight, ProfilePoint, Shear

_TRACED_M = (10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100, *range(120, 561, 20))


@dataclass(frozen=True, eq=False)
class WindProfile:
    """The climate at the top measured height, its fit, and the rules that move them."""

    top: WindClimate
    weibull: Weibull | None
    shear: Shear
    density_kg_m3: Callable[[float], Floats]  # of each state or of all alike, at a height
    months: WindClimate | None = None  # published months, where another table gives `top`
    refit: bool = False  # `weibull` is the WAsP fit of a mixture, whose parts move apart

    def weibull_at(self, height_m: float) -> Weibull | None:
        if self.weibull is None or height_m == self.top.height_m:
            return self.weibull
        if self.shear.method != "justus_mikhail":
            return replace(self.weibull, c_ms=self.weibull.c_ms * self._ratio(height_m))
        if self.refit:
            with suppress(NotApplicable):
                return ESTIMATORS["wasp"].fit(self.at(height_m).sample)
        return laws.extrapolate_justus_mikhail(self.weibull, self.top.height_m, height_m)

    def speeds_at(self, height_m: float) -> Floats:
        return self._move(height_m)[0]

    def at(self, height_m: float) -> WindClimate:
        top = self.top
        if height_m == top.height_m:
            return top
        speed_ms, k_ratio = self._move(height_m)
        return replace(
            top,
            height_m=height_m,
            speed_ms=speed_ms,
            density_kg_m3=np.broadcast_to(self.density_kg_m3(height_m), speed_ms.shape),
            temperature_c=None
            if top.temperature_c is None
            else lift_temperature_k(top.temperature_c, height_m - top.height_m),
            rounding_ms=top.rounding_ms * self._ratio(height_m),
            width_ms=None
            if top.width_ms is None
            else top.width_ms * k_ratio * speed_ms / np.maximum(top.speed_ms, 1e-9),
            bin_edges_ms=(),
            components=(),
            component=None,
        )

    def months_at(self, height_m: float) -> dict[int, WindClimate]:
        """Each calendar month's climate. Where `months` is set, they don't add up to `at`."""
        source = replace(self, top=self.months) if self.months else self
        return source.at(height_m).by_month()

    def adopt(self, mixture: WindClimate) -> WindClimate:
        """Statistics that were published for another height, moved to the top one."""
        from_m, to_m = mixture.height_m, self.top.height_m
        if from_m == to_m:
            return mixture
        moved = tuple(
            Component(
                replace(self, top=mixture, weibull=part.weibull).weibull_at(to_m) or part.weibull,
                part.method,
            )
            for part in mixture.components
        )
        climate = replace(self, top=mixture).at(to_m)
        return replace(climate, components=moved, component=mixture.component)

    def scaled(self, factor: float) -> "WindProfile":
        """The same climate with every speed multiplied by a factor."""
        weibull = self.weibull and replace(self.weibull, c_ms=factor * self.weibull.c_ms)
        shear = self.shear
        if weibull and shear.method == "justus_mikhail":
            shear = replace(
                shear, alpha=laws.justus_mikhail_exponent(weibull.c_ms, self.top.height_m)
            )
        return replace(
            self,
            top=_scaled(self.top, factor),
            weibull=weibull,
            shear=shear,
            months=self.months and _scaled(self.months, factor),
        )

    @property
    def cross_check(self) -> "WindProfile | None":
        """The 1/7 law, which stands beside any shear that was not measured."""
        if self.shear.measured:
            return None
        return replace(self, shear=Shear("power_law", "assumed", laws.ONE_SEVENTH))

    def _move(self, height_m: float) -> tuple[Floats, float]:
        """The speeds at a height, and the ratio of k before to k after."""
        top = self.top
        if height_m == top.height_m:
            return top.speed_ms, 1.0
        if self.shear.method != "justus_mikhail" or self.weibull is None:
            return top.speed_ms * self._ratio(height_m), 1.0
        fits = [part.weibull for part in top.components] or [self.weibull]
        moved = [laws.extrapolate_justus_mikhail(fit, top.height_m, height_m) for fit in fits]
        scales_ms = np.array([[fit.c_ms for fit in row] for row in (fits, moved)])
        c_ms, to_c_ms = scales_ms if top.component is None else scales_ms[:, top.component]
        k_ratio = fits[0].k / moved[0].k
        return laws.map_speeds(top.speed_ms, c_ms, to_c_ms, k_ratio), k_ratio

    def _ratio(self, height_m: float) -> float:
        if self.shear.roughness_m is not None:
            return laws.log_law_ratio(self.shear.roughness_m, self.top.height_m, height_m)
        return laws.power_law_ratio(self.shear.alpha or 0.0, self.top.height_m, height_m)


def _scaled(climate: WindClimate, factor: float) -> WindClimate:
    return replace(
        climate,
        speed_ms=factor * climate.speed_ms,
        rounding_ms=factor * climate.rounding_ms,
        width_ms=None if climate.width_ms is None else factor * climate.width_ms,
        bin_edges_ms=(),
        components=tuple(
            Component(replace(part.weibull, c_ms=factor * part.weibull.c_ms), part.method)
            for part in climate.components
        ),
    )


def describe_height(profile: WindProfile, height_m: float) -> HeightStatistics:
    climate, weibull = profile.at(height_m), profile.weibull_at(height_m)
    check = profile.cross_check.at(height_m) if profile.cross_check else None
    return HeightStatistics(
        height_m=height_m,
        mean_ms=climate.sample.mean_ms,
        k=weibull.k if weibull else None,
        c_ms=weibull.c_ms if weibull else None,
        air_density_kg_m3=climate.mean_density_kg_m3,
        power_density_wm2=climate.power_density_wm2,
        energy_density_kwh_m2=climate.power_density_wm2 * HOURS_PER_YEAR / 1000,
        one_seventh_mean_ms=check.sample.mean_ms if check else None,
        one_seventh_power_density_wm2=check.power_density_wm2 if check else None,
        monthly=tuple(
            MonthAtHeight(
                month,
                part.sample.mean_ms,
                part.power_density_wm2,
                part.power_density_wm2 * float(MONTH_HOURS[month - 1]) / 1000,
            )
            for month, part in profile.months_at(height_m).items()
        ),
    )


def trace_profile(profile: WindProfile, heights_m: list[float]) -> tuple[ProfilePoint, ...]:
    """The wind at round heights from 10 m to a little above the highest, and at those given."""
    top, check = profile.top, profile.cross_check
    methods = [m for m in get_args(ShearMethod) if profile.weibull or m != "justus_mikhail"]
    by_law = {method: replace(profile, shear=profile.shear.under(method)) for method in methods}

    def mean_ms(law_profile: WindProfile, height_m: float) -> float:
        return top.sample.average(law_profile.speeds_at(height_m))

    def gain_pct(value: float, top_value: float) -> float | None:
        return 100 * (value / top_value - 1) if top_value else None

    def point(height_m: float) -> ProfilePoint:
        climate = profile.at(height_m)
        return ProfilePoint(
            height_m=height_m,
            mean_ms=climate.sample.mean_ms,
            one_seventh_mean_ms=mean_ms(check, height_m) if check else None,
            power_density_wm2=climate.power_density_wm2,
            gain_pct=gain_pct(climate.sample.mean_ms, top.sample.mean_ms),
            power_gain_pct=gain_pct(climate.power_density_wm2, top.power_density_wm2),
            mean_by_law_ms={
                method: mean_ms(law_profile, height_m)
                for method, law_profile in by_law.items()
                if height_m > (law_profile.shear.roughness_m or 0)
            },
        )

    ceiling_m = next(step for step in _TRACED_M if step >= 1.05 * heights_m[-1])
    floor_m = profile.shear.roughness_m or 0
    steps_m = {float(step) for step in _TRACED_M if floor_m < step <= ceiling_m}
    return tuple(map(point, sorted({*steps_m, *heights_m})))
