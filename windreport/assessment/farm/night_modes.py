"""Each turbine's mode at night, fixed by hand or chosen to keep the noise limits, and its cost."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windreport.assessment.farm.ground import Ground
from windreport.assessment.farm.noise_levels import sound_energy
from windreport.assessment.farm.year import Year, loss_pct, period_means
from windreport.methods.arrays import Floats
from windreport.methods.farm.curtailment import cheapest_modes
from windreport.methods.farm.noise import to_energy
from windreport.model.climate import WindClimate
from windreport.model.farm import STOPPED, Farm, PlacedTurbine, positions_m
from windreport.model.neighbours import NoiseSettings, Planning
from windreport.model.turbine import Turbine

# Keeps a turbine in its usual mode where a quieter one would cost nothing, but is not needed.
_LEAST_COST_MWH = 1e-3


@dataclass(frozen=True)
class NightPlan:
    modes: tuple[str | None, ...]  # of every turbine, the existing ones too
    loss_pct: tuple[float, ...] | None = None  # of the proposed ones
    gap_pct: float = 0.0  # over zero where the search ended before it proved its choice the best


def plan_night(
    farm: Farm,
    planning: Planning,
    winds: Sequence[WindClimate],
    net_mwh: Sequence[float],
    year: Year,
    ground: Ground,
) -> NightPlan:
    noise = planning.noise or NoiseSettings()
    modes = [placed.night_mode for placed in farm.turbines]
    if not noise.curtail and not any(placed.night_mode for placed in farm.proposed):
        return NightPlan(tuple(modes))
    options = [_options(placed, noise) for placed in farm.proposed]
    night_minutes, year_minutes = (
        year.by_period(year.between(*noise.night_minutes)),
        year.by_period(),
    )
    losses_pct = []
    for placed, wind, names in zip(farm.proposed, winds, options, strict=False):
        usual_kw = output_kw(placed.turbine, None, wind)
        lost_kw = (usual_kw - output_kw(placed.turbine, name, wind) for name in names)
        losses_pct.append([loss_pct(kw, night_minutes, usual_kw, year_minutes) for kw in lost_kw])

    chosen, gap_pct = dict.fromkeys(range(len(options)), 0), 0.0
    if free := [index for index, names in enumerate(options) if len(names) > 1]:
        points_m = positions_m([receptor.place for receptor in planning.receptors])
        headroom = to_energy(np.array([r.night_limit_dba or np.inf for r in planning.receptors]))
        for index, placed in enumerate(farm.turbines):
            if index not in free:
                headroom -= sound_energy(placed, placed.night_mode, noise, ground, points_m)
        # No choice helps a receptor at which the other turbines break the limit by themselves.
        headroom[headroom < 0] = np.inf
        sound = [
            np.array(
                [
                    sound_energy(farm.turbines[i], name, noise, ground, points_m)
                    for name in options[i]
                ]
            )
            for i in free
        ]
        costs_mwh = [
            np.array(losses_pct[i]) / 100 * net_mwh[i]
            + _LEAST_COST_MWH * np.array([name is not None for name in options[i]])
            for i in free
        ]
        choice = cheapest_modes(sound, costs_mwh, headroom)
        chosen |= zip(free, choice.options, strict=True)
        gap_pct = choice.gap_pct
    modes[: len(options)] = (options[index][option] for index, option in chosen.items())
    lost_pct = tuple(losses_pct[index][option] for index, option in chosen.items())
    return NightPlan(tuple(modes), lost_pct, gap_pct)


def _options(placed: PlacedTurbine, noise: NoiseSettings) -> list[str | None]:
    """The usual mode, the quieter ones and a stop, unless there is no choice to make."""
    if placed.night_mode or not noise.curtail:
        return [placed.night_mode]
    usual_dba = noise.sound_power_of(placed.turbine).loudest_dba
    quieter = [
        mode.name
        for mode in placed.turbine.modes
        if mode.sound_power and mode.sound_power.loudest_dba < usual_dba
    ]
    return [None, *quieter, STOPPED]


def output_kw(turbine: Turbine, mode: str | None, wind: WindClimate) -> Floats:
    """The mean power in each period of the year."""
    if mode == STOPPED:
        return period_means(wind, np.zeros(wind.speed_ms.size))
    curve = turbine.in_mode(mode).curve
    return period_means(wind, curve.output_kw(wind.speed_ms, wind.density_kg_m3))
