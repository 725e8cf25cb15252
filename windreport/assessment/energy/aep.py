"""Annual energy production (AEP) of each turbine, gross and net of losses."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import prod

import numpy as np

from windreport.assessment.energy.shutdowns import running_shares
from windreport.assessment.resource.heights import WindProfile
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR, MONTH_HOURS
from windreport.methods.energy.power_curve import PowerCurve, equivalent_speed_ms
from windreport.model.climate import WindClimate
from windreport.model.energy import LossStep, MonthYield, TurbineYield
from windreport.model.settings import COMPUTED_LOSSES, Losses
from windreport.model.turbine import Turbine

_BINS_PER_MS = 20


@dataclass(frozen=True, eq=False)
class BinnedWind:
    """A wind climate in narrow speed bins, for computing many AEPs quickly."""

    speed_ms: Floats
    density_kg_m3: Floats
    share: Floats

    @classmethod
    def of(cls, climate: WindClimate) -> "BinnedWind":
        # Each bin holds its upper edge, as a power curve holds its cut-out speed.
        index = np.ceil(_BINS_PER_MS * climate.speed_ms).astype(np.int64)
        weight = np.bincount(index, climate.weight)
        filled = weight > 0
        speed_ms, density_kg_m3 = (
            np.bincount(index, climate.weight * values)[filled] / weight[filled]
            for values in (climate.speed_ms, climate.density_kg_m3)
        )
        return cls(speed_ms, density_kg_m3, weight[filled] / weight.sum())

    @property
    def mean_ms(self) -> float:
        return float(self.share @ self.speed_ms)

    def mean_kw(self, curve: PowerCurve, speed_factor: float = 1.0) -> float:
        return float(self.share @ curve.output_kw(speed_factor * self.speed_ms, self.density_kg_m3))


def net_to_gross_ratio(losses: Losses) -> float:
    """Net over gross energy. Losses multiply."""
    return float(prod(1 - loss_pct / 100 for _, loss_pct in losses))


def applied_in_turn(steps: Iterable[LossStep], gross_mwh: float) -> tuple[LossStep, ...]:
    """The steps with their energies, each taken from what the one before leaves."""
    applied, remaining_mwh = [], gross_mwh
    for step in steps:
        lost_mwh = remaining_mwh * step.loss_pct / 100
        remaining_mwh -= lost_mwh
        applied.append(replace(step, lost_mwh=lost_mwh, remaining_mwh=remaining_mwh))
    return tuple(applied)


@dataclass(frozen=True, eq=False)
class Output:
    """A turbine's power in each state of the wind at its hub, before and after its losses."""

    turbine: Turbine
    hub: WindClimate
    mean_gross_kw: float
    running_kw: Floats  # without the shutdowns that the series shows
    computed_pct: dict[str, float]  # what those take, each of what the one before leaves
    other_losses: Losses  # without the shares that stood for them

    @classmethod
    def of(cls, turbine: Turbine, hub: WindClimate, losses: Losses) -> "Output":
        gross_kw = running_kw = _output_kw(turbine, hub)
        computed_pct = {}
        for name, share in running_shares(turbine, hub, gross_kw).items():
            before_kw, running_kw = hub.sample.average(running_kw), running_kw * share
            kept = hub.sample.average(running_kw) / before_kw if before_kw else 1.0
            computed_pct[name] = 100 * (1 - kept)
            losses = losses.without_share(*COMPUTED_LOSSES[name])
        return cls(turbine, hub, hub.sample.average(gross_kw), running_kw, computed_pct, losses)

    @property
    def net_kw(self) -> Floats:
        return self.running_kw * net_to_gross_ratio(self.other_losses)

    @property
    def net_ratio(self) -> float:
        running = prod(1 - loss_pct / 100 for loss_pct in self.computed_pct.values())
        return running * net_to_gross_ratio(self.other_losses)

    def loss_steps(self, gross_mwh: float) -> tuple[LossStep, ...]:
        given = self.other_losses.model_fields_set
        steps = [LossStep(name, float(pct), name not in given) for name, pct in self.other_losses]
        steps += [
            LossStep(name, pct, False, computed=True) for name, pct in self.computed_pct.items()
        ]
        return applied_in_turn(steps, gross_mwh)

    def months_kw(self, profile: WindProfile) -> dict[int, float]:
        """The mean net power in each month that has data."""
        if not profile.months:
            return _months_kw(self.hub, self.net_kw)
        gross_kw = _published_months_kw(self.turbine, profile, self.mean_gross_kw)
        return {month: self.net_ratio * power_kw for month, power_kw in gross_kw.items()}

    def month_hour_kw(self) -> Floats | None:
        """The mean net power in 12 months by 24 hours, NaN without data."""
        hub = self.hub
        if hub.month is None or hub.hour is None:
            return None
        cell = 24 * (hub.month - 1) + hub.hour
        weight, total_kw = (np.bincount(cell, hub.weight * kw, 288) for kw in (1, self.net_kw))
        return np.asarray(total_kw / np.where(weight > 0, weight, np.nan)).reshape(12, 24)


def assess_yield(turbine: Turbine, profile: WindProfile, losses: Losses) -> TurbineYield:
    """The AEP of one turbine: its power curve applied to the wind at hub height, less losses."""
    hub = profile.at(turbine.hub_height_m)
    output = Output.of(turbine, hub, losses)
    mean_kw = output.mean_gross_kw
    gross_mwh, net_kw = mean_kw * HOURS_PER_YEAR / 1000, mean_kw * output.net_ratio

    def factor_pct(power_kw: float) -> float:
        return 100 * power_kw / turbine.rated_kw

    cross_check_pct = None
    if profile.cross_check:
        cross_check = profile.cross_check.at(turbine.hub_height_m)
        cross_check_kw = Output.of(turbine, cross_check, losses).net_kw
        cross_check_pct = factor_pct(cross_check.sample.average(cross_check_kw))
    return TurbineYield(
        turbine=turbine,
        hub_mean_ms=hub.sample.mean_ms,
        gross_mwh=gross_mwh,
        net_mwh=gross_mwh * output.net_ratio,
        gross_capacity_factor_pct=factor_pct(mean_kw),
        net_capacity_factor_pct=factor_pct(net_kw),
        one_seventh_net_capacity_factor_pct=cross_check_pct,
        producing_pct=100 * _producing_share(turbine, hub, output),
        losses=output.loss_steps(gross_mwh),
        monthly=month_yields(output.months_kw(profile), turbine.rated_kw),
        hub_frequency_pct=tuple((100 * hub.sample.histogram[1]).tolist()),
    )


def month_yields(months_kw: dict[int, float], rated_kw: float) -> tuple[MonthYield, ...]:
    return tuple(
        MonthYield(month, kw * float(MONTH_HOURS[month - 1]) / 1000, 100 * kw / rated_kw)
        for month, kw in months_kw.items()
    )


def _months_kw(hub: WindClimate, output_kw: Floats) -> dict[int, float]:
    if hub.month is None:
        return {}
    weight, total_kw = (np.bincount(hub.month, hub.weight * values) for values in (1, output_kw))
    return {int(month): float(total_kw[month] / weight[month]) for month in np.flatnonzero(weight)}


def _published_months_kw(
    turbine: Turbine, profile: WindProfile, year_kw: float
) -> dict[int, float]:
    """Twelve months from another table than the year's give only their shares of it."""
    months_kw = {
        month: part.sample.average(_output_kw(turbine, part))
        for month, part in profile.months_at(turbine.hub_height_m).items()
    }
    if len(months_kw) < 12 or not any(months_kw.values()):
        return months_kw
    factor = year_kw / float(np.average(list(months_kw.values()), weights=MONTH_HOURS))
    return {month: factor * kw for month, kw in months_kw.items()}


def month_hour_pct(turbine: Turbine, profile: WindProfile, losses: Losses) -> Floats | None:
    """The net capacity factor in 12 months by 24 hours, NaN without data."""
    grid_kw = Output.of(turbine, profile.at(turbine.hub_height_m), losses).month_hour_kw()
    return None if grid_kw is None else 100 * grid_kw / turbine.rated_kw


def _output_kw(turbine: Turbine, hub: WindClimate) -> Floats:
    return turbine.curve.output_kw(hub.speed_ms, hub.density_kg_m3)


def _producing_share(turbine: Turbine, hub: WindClimate, output: Output) -> float:
    if hub.width_ms is None:
        return hub.sample.average((output.running_kw > 0).astype(float))
    # A bin's middle may lie above the cut-in speed while part of the bin lies below it.
    curve = turbine.curve
    last_idle = max(int(np.argmax(curve.power_kw > 0)) - 1, 0)
    cut_in_ms = curve.speed_ms[last_idle] / equivalent_speed_ms(np.ones(1), hub.mean_density_kg_m3)
    return hub.sample.share_above(cut_in_ms.item()) - hub.sample.share_above(curve.cut_out_ms)
