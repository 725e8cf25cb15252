"""A farm's AEP broken down by loss, by month and by hour."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from windreport.assessment.energy.aep import Output, applied_in_turn, month_yields
from windreport.assessment.resource.heights import WindProfile
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.model.climate import WindClimate
from windreport.model.energy import Breakdown, LossStep
from windreport.model.farm import FarmYield, PositionYield
from windreport.model.settings import Losses
from windreport.model.turbine import Turbine


def break_down(
    farm: FarmYield, winds: Sequence[WindClimate], profile: WindProfile, losses: Losses
) -> Breakdown:
    """`winds` are those at the hubs. Wakes and curtailment take one share of every month and hour.

    Published months are known only at the site's location, so they come from `profile`.
    """
    groups: dict[tuple[Turbine, WindClimate], list[PositionYield]] = defaultdict(list)
    for position, wind in zip(farm.places, winds, strict=False):
        groups[position.placed.turbine, wind].append(position)
    losses = losses.model_copy(update={"wake": 0})
    steps: list[LossStep] = []
    months_kw: dict[int, float] = defaultdict(float)
    grids_kw = []
    for (turbine, wind), positions in groups.items():
        output = Output.of(turbine, wind, losses)
        steps += output.loss_steps(sum(_waked_mwh(farm, position) for position in positions))
        alone_mwh = output.mean_gross_kw * output.net_ratio * HOURS_PER_YEAR / 1000
        scale = sum(position.net_mwh for position in positions) / alone_mwh if alone_mwh else 0.0
        for month, power_kw in output.months_kw(profile).items():
            months_kw[month] += scale * power_kw
        if (grid_kw := output.month_hour_kw()) is not None:
            grids_kw.append(scale * grid_kw)
    return Breakdown(
        losses=applied_in_turn(_farm_losses(farm, steps), farm.gross_mwh),
        monthly=month_yields(months_kw, farm.rated_kw),
        month_hour_pct=100 * np.sum(grids_kw, axis=0) / farm.rated_kw if grids_kw else None,
    )


def _waked_mwh(farm: FarmYield, position: PositionYield) -> float:
    modelled_pct = position.wake_loss_pct
    loss_pct = farm.applied_wake_loss_pct if modelled_pct is None else modelled_pct
    return position.gross_mwh * (1 - loss_pct / 100)


def _farm_losses(farm: FarmYield, steps: list[LossStep]) -> Iterator[LossStep]:
    """Each loss as a share of what the one before leaves, from the steps of all the turbines."""
    modelled, wake_pct = farm.wake_loss_pct is not None, farm.applied_wake_loss_pct
    yield LossStep("wake", wake_pct, not (modelled or wake_pct), computed=modelled)
    remaining_mwh = farm.gross_mwh * (1 - wake_pct / 100)
    for name, step in {step.name: step for step in steps if step.name != "wake"}.items():
        lost_mwh = sum(each.lost_mwh for each in steps if each.name == name)
        loss_pct = 100 * lost_mwh / remaining_mwh if remaining_mwh else step.loss_pct
        remaining_mwh -= lost_mwh
        if name == "curtailment":
            loss_pct = 100 - (100 - loss_pct) / (1 - farm.replaced_loss_pct / 100)
        yield replace(step, loss_pct=loss_pct)
    for name, curtailed_pct in (("noise", farm.noise_loss_pct), ("flicker", farm.flicker_loss_pct)):
        if curtailed_pct is not None:
            yield LossStep(name, curtailed_pct, False, computed=True)
