"""Losses from the site's own series: high-wind hysteresis, and shutdowns for heat and cold."""

from collections.abc import Iterator

import numpy as np

from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints
from windreport.methods.calendar import thin_months
from windreport.methods.energy.hysteresis import waiting_to_restart
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.energy import LOSS_TITLES, TurbineYield
from windreport.model.settings import COMPUTED_LOSSES
from windreport.model.turbine import Turbine

# Longer means hide the storm's peak and the afternoon's heat.
_LONGEST_STEP_H = {"hysteresis": 1, "temperature": 3}
_LONGEST_BRIDGED_GAP_H = 3
_HIGHEST_LIKELY_LOSS_PCT = 10
_MAX_NAMES = 4


def running_shares(turbine: Turbine, hub: WindClimate, output_kw: Floats) -> dict[str, Floats]:
    """For each loss that can be computed, the share of each record that the turbine runs for."""
    shares: dict[str, Floats] = {}
    if (
        turbine.restart_ms is not None
        and hub.elapsed_s is not None
        and _resolves(hub, "hysteresis")
    ):
        gap_h = np.diff(hub.elapsed_s) / 3600 - hub.hours[:-1]
        after_gap = np.r_[True, gap_h > _LONGEST_BRIDGED_GAP_H]
        cut_out_ms = turbine.curve.cut_out_ms
        waiting = waiting_to_restart(hub.speed_ms, cut_out_ms, turbine.restart_ms, after_gap)
        shares["hysteresis"] = np.where(waiting, 0.0, 1.0)
    temperature_c, month = hub.temperature_c, hub.month
    if temperature_c is None or month is None:
        return shares
    if turbine.has_temperature_limit and _resolves(hub, "temperature"):
        energy = hub.weight * output_kw
        shares["temperature"] = _within_limits(turbine, temperature_c, month, energy)
    return shares


def _resolves(hub: WindClimate, loss: str) -> bool:
    return hub.elapsed_s is not None and bool(np.median(hub.hours) < 1.1 * _LONGEST_STEP_H[loss])


def _within_limits(turbine: Turbine, temperature_c: Floats, month: Ints, energy: Floats) -> Floats:
    """A record with no temperature loses the same share of energy as the rest of its month."""
    known = ~np.isnan(temperature_c)
    stopped = np.zeros(known.size, bool)
    if turbine.min_temperature_c is not None:
        stopped |= temperature_c < turbine.min_temperature_c
    if turbine.max_temperature_c is not None:
        stopped |= temperature_c > turbine.max_temperature_c
    lost, total = (np.bincount(month, energy * records) for records in (stopped, known))
    overall_share = lost.sum() / total.sum() if total.any() else 0.0
    lost_share = np.divide(lost, total, out=np.full(total.size, overall_share), where=total > 0)
    return 1 - np.where(known, stopped, lost_share[month])


def shutdown_caveats(yields: tuple[TurbineYield, ...], top: WindClimate) -> Iterator[Caveat]:
    yield from _not_computed(yields, top)
    for loss, (category, _share_pct) in COMPUTED_LOSSES.items():
        computed = [(y, step) for y in yields for step in y.losses if step.name == loss]
        if not computed:
            continue
        given = next(step for step in computed[0][0].losses if step.name == category)
        if not given.assumed and given.loss_pct:
            yield Caveat(
                "loss-may-overlap",
                _(
                    "The computed loss “{computed}” is added to the loss “{given}” that was set "
                    "for this site. If that one already allows for it, the yield is too low.",
                    computed=_(LOSS_TITLES[loss]),
                    given=_(LOSS_TITLES[category]),
                ),
                f"Check that losses_pct.{category} leaves it out.",
            )
        if large := [y for y, step in computed if step.loss_pct > _HIGHEST_LIKELY_LOSS_PCT]:
            yield Caveat(
                "large-computed-loss",
                _(
                    "The computed loss “{computed}” takes over {limit} % of the yield of "
                    "{turbines}.",
                    computed=_(LOSS_TITLES[loss]),
                    limit=say.whole(_HIGHEST_LIKELY_LOSS_PCT),
                    turbines=_names(large),
                ),
                "Check the turbine's limits, and the units of the series.",
                serious=True,
            )
        if _misses_months(top, loss):
            yield Caveat(
                "computed-loss-seasons",
                _(
                    "The loss “{computed}” is computed from data that do not cover every month, "
                    "so a whole year’s may differ widely.",
                    computed=_(LOSS_TITLES[loss]),
                ),
                "Add data for the missing months.",
            )


def _misses_months(top: WindClimate, loss: str) -> bool:
    if loss == "temperature" and top.temperature_c is not None:
        top = top.where(~np.isnan(top.temperature_c))
    return top.month is not None and bool(thin_months(top.month, top.hours))


def _not_computed(yields: tuple[TurbineYield, ...], top: WindClimate) -> Iterator[Caveat]:
    restarting = [y for y in yields if y.turbine.restart_ms is not None]
    if restarting and not _resolves(top, "hysteresis"):
        yield Caveat(
            "hysteresis-not-computed",
            _(
                "The restart speed of {turbines} is not used: high-wind hysteresis can be computed "
                "only from a series with a record at least every hour.",
                turbines=_names(restarting),
            ),
            "Give such a series, or allow for it in losses_pct.performance.",
        )
    limited = [y for y in yields if y.turbine.has_temperature_limit]
    if limited and (top.temperature_c is None or not _resolves(top, "temperature")):
        yield Caveat(
            "temperature-loss-not-computed",
            _(
                "The temperature limits of {turbines} are not used: shutdowns for heat and cold "
                "can be computed only from a series with a temperature at least every three hours.",
                turbines=_names(limited),
            ),
            "Add a temperature channel, or allow for them in losses_pct.environmental.",
        )


def _names(yields: list[TurbineYield]) -> str:
    return say.listing([candidate.turbine.name for candidate in yields], _MAX_NAMES)
