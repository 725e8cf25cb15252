"""When each turbine shades each receptor, the stops that keep the limits, and what to expect."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from windreport.assessment.farm.ground import Ground
from windreport.assessment.farm.night_modes import output_kw
from windreport.assessment.farm.year import Year, loss_pct
from windreport.methods.arrays import Floats, Ints
from windreport.methods.farm.curtailment import Shading, any_rotor, flicker_stops
from windreport.methods.farm.flicker import RECEPTOR_HEIGHT_M, Rotors, facing_share, shaded_minutes
from windreport.methods.farm.sun import MINUTES_PER_YEAR, SunPath
from windreport.model.climate import WindClimate
from windreport.model.farm import Farm, positions_m
from windreport.model.neighbours import Planning

Shade = Mapping[int, Ints]  # at one receptor: minutes of the year, by place in `Farm.turbines`


@dataclass(frozen=True, eq=False)
class StopPlan:
    minutes: Mapping[int, Ints]  # of the turbines that ever stop
    loss_pct: tuple[float, ...] | None = None  # of each proposed turbine

    def remaining(self, shade: Shade) -> Shade:
        """A rotor that stands still casts no flicker."""
        turning = {
            index: minutes[~np.isin(minutes, self.minutes[index], kind="table")]
            if index in self.minutes
            else minutes
            for index, minutes in shade.items()
        }
        return {index: minutes for index, minutes in turning.items() if minutes.size}


def rotors_of(farm: Farm, planning: Planning) -> Rotors:
    hubs_m = positions_m([placed.place for placed in farm.turbines])
    # Lowered by the receptor's height, so that a point on the ground stands for it.
    hubs_m[:, 2] += [placed.turbine.hub_height_m - RECEPTOR_HEIGHT_M for placed in farm.turbines]
    radii_m = np.array([placed.rotor_diameter_m / 2 for placed in farm.turbines])
    return Rotors(hubs_m, radii_m, planning.flicker_max_distance_m)


def shade_at_receptors(
    points_m: Floats, rotors: Rotors, sun: SunPath, ground: Ground
) -> list[Shade]:
    """The worst case with no stops, from which every figure at a receptor follows."""
    return [
        shaded_minutes(point_m, rotors, ground.sun_seen_from(point_m, sun)) for point_m in points_m
    ]


def plan_stops(
    farm: Farm,
    planning: Planning,
    shades: Sequence[Shade],
    winds: Sequence[WindClimate],
    year: Year,
) -> StopPlan:
    if not planning.curtail_flicker:
        return StopPlan({})
    shadings = [
        Shading(
            shade,
            int(receptor.limits.get("flicker_max_minutes_per_day", MINUTES_PER_YEAR)),
            int(60 * receptor.limits.get("flicker_hours_per_year", MINUTES_PER_YEAR)),
        )
        for receptor, shade in zip(planning.receptors, shades, strict=True)
    ]
    power_kw = {
        index: output_kw(placed.turbine, None, winds[index])
        for index, placed in enumerate(farm.proposed)
    }
    stops, year_minutes = flicker_stops(shadings, power_kw, year.period, year.day), year.by_period()
    losses_pct = (
        loss_pct(kw, year.by_period(stops[index]), kw, year_minutes) if index in stops else 0.0
        for index, kw in power_kw.items()
    )
    return StopPlan(stops, tuple(losses_pct))


def casting_shares(farm: Farm, winds: Sequence[WindClimate], points_m: Floats) -> Floats:
    """In sunshine, the chance that a turbine (rows) runs and so faces as to shade each receptor."""
    shares = []
    for placed, wind in zip(farm.turbines, winds, strict=True):
        running = placed.turbine.curve.output_kw(wind.speed_ms, wind.density_kg_m3) > 0
        east_m, north_m, _ = (positions_m([placed.place]) - points_m).T
        facing = facing_share(
            wind.direction_deg,
            wind.weight * running,
            wind.sector_width_deg,
            np.degrees(np.arctan2(east_m, north_m)),
        )
        shares.append(wind.sample.average(running.astype(float)) * facing)
    return np.array(shares)


def expected_hours(
    shade: Shade, casting: Floats, sunshine_pct: Sequence[float], year: Year
) -> float:
    """A minute that several turbines could shade takes the chance of the likeliest."""
    shaded = any_rotor(shade)
    chance = np.zeros(shaded.size)
    for index, minutes in shade.items():
        np.maximum.at(chance, np.searchsorted(shaded, minutes), casting[index])
    return float(chance @ np.array(sunshine_pct)[year.month[shaded]]) / 100 / 60
