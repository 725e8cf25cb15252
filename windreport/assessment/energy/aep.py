"""Annual energy production (AEP) of each turbine, gross and net of losses."""

from dataclasses import dataclass
from math import prod

import numpy as np

from windreport.assessment.resource.heights import WindProfile
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR, MONTH_HOURS
from windreport.methods.energy.power_curve import PowerCurve
from windreport.model.climate import WindClimate
from windreport.model.energy import LossStep, MonthYield, TurbineYield
from windreport.model.settings import Losses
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


def turbine_net_ratio(turbine: Turbine, hub: WindClimate, losses: Losses) -> float:
    """Net over gross energy of one turbine in the wind at its hub, without any wake loss."""
    return net_to_gross_ratio(losses.model_copy(update={"wake": 0}))


def assess_yield(turbine: Turbine, profile: WindProfile, losses: Losses) -> TurbineYield:
    """The AEP of one turbine: its power curve applied to the wind at hub height, less losses."""
    hub = profile.at(turbine.hub_height_m)
    output_kw = _output_kw(turbine, hub)
    mean_kw = hub.sample.average(output_kw)
    gross_mwh, net_share = mean_kw * HOURS_PER_YEAR / 1000, net_to_gross_ratio(losses)

    def net_pct(gross_kw: float) -> float:
        return 100 * net_share * gross_kw / turbine.rated_kw

    cross_check_pct = None
    if profile.cross_check:
        cross_check = profile.cross_check.at(turbine.hub_height_m)
        cross_check_pct = net_pct(cross_check.sample.average(_output_kw(turbine, cross_check)))
    months_kw = (
        _published_months_kw(turbine, profile, mean_kw)
        if profile.months
        else _months_kw(hub, output_kw)
    )
    return TurbineYield(
        turbine=turbine,
        hub_mean_ms=hub.sample.mean_ms,
        gross_mwh=gross_mwh,
        net_mwh=gross_mwh * net_share,
        gross_capacity_factor_pct=100 * mean_kw / turbine.rated_kw,
        net_capacity_factor_pct=net_pct(mean_kw),
        one_seventh_net_capacity_factor_pct=cross_check_pct,
        producing_pct=100 * hub.sample.average((output_kw > 0).astype(float)),
        losses=_loss_steps(gross_mwh, losses),
        monthly=tuple(
            MonthYield(month, net_share * kw * float(MONTH_HOURS[month - 1]) / 1000, net_pct(kw))
            for month, kw in months_kw.items()
        ),
        hub_frequency_pct=tuple((100 * hub.sample.histogram[1]).tolist()),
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
    hub = profile.at(turbine.hub_height_m)
    if hub.month is None or hub.hour is None:
        return None
    cell = 24 * (hub.month - 1) + hub.hour
    weight = np.bincount(cell, hub.weight, 288)
    total_kw = np.bincount(cell, hub.weight * _output_kw(turbine, hub), 288)
    mean_kw = total_kw / np.where(weight > 0, weight, np.nan)
    return np.asarray(100 * net_to_gross_ratio(losses) * mean_kw / turbine.rated_kw).reshape(12, 24)


def _output_kw(turbine: Turbine, hub: WindClimate) -> Floats:
    return turbine.curve.output_kw(hub.speed_ms, hub.density_kg_m3)


def _loss_steps(gross_mwh: float, losses: Losses) -> tuple[LossStep, ...]:
    steps, remaining_mwh = [], gross_mwh
    for name, loss_pct in losses:
        lost_mwh = remaining_mwh * loss_pct / 100
        remaining_mwh -= lost_mwh
        assumed = name not in losses.model_fields_set
        steps.append(LossStep(name, float(loss_pct), assumed, lost_mwh, remaining_mwh))
    return tuple(steps)
