"""Gives a farm's turbines and their winds to the wake model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.energy.power_curve import equivalent_speed_ms
from windreport.methods.farm import wakes
from windreport.methods.resource.direction import logging_step_deg
from windreport.model.climate import WindClimate
from windreport.model.farm import Farm, PlacedTurbine, positions_m
from windreport.model.turbine import Turbine


@dataclass(frozen=True, eq=False)
class FarmWakes:
    """A farm in its wind. Each array has a row for each turbine, the proposed ones first."""

    layout: wakes.WakeLayout
    inflows: Sequence[wakes.Inflow]
    count: int  # of the proposed turbines
    sector_deg: float
    direction_known_pct: float

    @property
    def free_share(self) -> Floats:
        """Each proposed turbine's gross energy by degree of direction, as shares of its whole."""
        free = self._free()
        return np.asarray(free / _totals(free))

    def lost_share(self, *, own: bool = True, existing: bool = True) -> Floats:
        """The part of `free_share` that is lost in the wakes of these turbines."""
        layout, count = self.layout, self.count
        if not own:
            calm = cache(lambda turbine: replace(turbine, thrust=np.zeros_like))
            turbines = (*map(calm, layout.turbines[:count]), *layout.turbines[count:])
            layout = replace(layout, turbines=turbines)
        if not existing:
            layout = replace(layout, xy_m=layout.xy_m[:count], turbines=layout.turbines[:count])
        waked = wakes.waked_output(layout, self.inflows[: len(layout.turbines)])[:count]
        free = self._free()
        return np.asarray(np.round((free - waked) / _totals(free), 12) + 0.0)

    def _free(self) -> Floats:
        pairs = zip(self.layout.turbines[: self.count], self.inflows, strict=False)
        return np.array([inflow.free_output(turbine) for turbine, inflow in pairs])


def _totals(output: Floats) -> Floats:
    totals = output.sum(axis=1, keepdims=True)
    return np.where(totals > 0, totals, 1)


def wake_layout(farm: Farm, offshore: bool | None) -> wakes.WakeLayout:
    by_type = {placed.turbine: placed for placed in farm.turbines}
    wake_turbines = {turbine: _wake_turbine(placed) for turbine, placed in by_type.items()}
    return wakes.WakeLayout(
        positions_m([placed.place for placed in farm.turbines])[:, :2],
        tuple(wake_turbines[placed.turbine] for placed in farm.turbines),
        farm.wake.model,
        farm.wake.chosen_decay(offshore),
    )


def sector_width_deg(wind: WindClimate) -> float:
    return wind.sector_width_deg or logging_step_deg(wind.direction_deg)


def farm_wakes(farm: Farm, winds: Sequence[WindClimate], offshore: bool | None) -> FarmWakes | None:
    """None where no wind that the farm uses has a direction."""

    @cache
    def energy(turbine: Turbine, wind: WindClimate) -> tuple[float, float]:
        """Of the wind with a direction, and of all."""
        weighted_kw = wind.weight * turbine.curve.output_kw(wind.speed_ms, wind.density_kg_m3)
        return weighted_kw[~np.isnan(wind.direction_deg)].sum(), weighted_kw.sum()

    @cache
    def mean_speeds_ms(wind: WindClimate) -> Floats:
        return wakes.mean_by_direction(_curve_speed_ms(wind), wind.direction_deg, wind.weight)

    @cache
    def inflow(turbine: Turbine, wind: WindClimate) -> wakes.Inflow:
        ratio = mean_speeds_ms(wind) / mean_speeds_ms(winds[0])
        if not energy(turbine, wind)[0]:
            return wakes.Inflow(np.zeros((360, wakes.SPEEDS_MS.size)), ratio)
        running = turbine.curve.output_kw(wind.speed_ms, wind.density_kg_m3) > 0
        return wakes.Inflow.of(
            _curve_speed_ms(wind),
            wind.direction_deg,
            np.where(running, wind.weight, 0),  # a turbine that is stopped loses nothing
            sector_width_deg(wind),
            ratio,
        )

    count = len(farm.proposed)
    pairs = [(placed.turbine, wind) for placed, wind in zip(farm.turbines, winds, strict=True)]
    known, total = np.sum([energy(*pair) for pair in pairs[:count]], axis=0)
    if not known:
        return None
    inflows = [inflow(*pair) for pair in pairs]
    known_pct = float(100 * known / total)
    return FarmWakes(
        wake_layout(farm, offshore), inflows, count, sector_width_deg(winds[0]), known_pct
    )


def _curve_speed_ms(wind: WindClimate) -> Floats:
    return equivalent_speed_ms(wind.speed_ms, wind.density_kg_m3)


def _wake_turbine(placed: PlacedTurbine) -> wakes.WakeTurbine:
    turbine = placed.turbine
    # Cut-out is judged on the free wind, which is done already.
    power_kw = replace(turbine.curve, cut_out_ms=np.inf).output_kw
    if turbine.thrust:
        speed_ms, coefficient = turbine.thrust.speed_ms, turbine.thrust.coefficient
    else:
        speed_ms, coefficient = wakes.generic_thrust(turbine.rated_kw, placed.rotor_diameter_m)

    def thrust(wind_ms: Floats) -> Floats:
        return np.where(power_kw(wind_ms) > 0, np.interp(wind_ms, speed_ms, coefficient), 0)

    return wakes.WakeTurbine(placed.rotor_diameter_m, turbine.hub_height_m, power_kw, thrust)
