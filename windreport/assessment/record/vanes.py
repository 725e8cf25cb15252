"""One direction from all the vanes: the nearest to the top height that works at the time."""

from collections.abc import Iterator

import numpy as np

from windreport.assessment.quality.sensors import Sensors, apart_m
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Mask
from windreport.methods.quality.pairs import COMPARED_ABOVE_MS, lasting_differences
from windreport.methods.quality.screening import coarse_directions
from windreport.methods.resource.direction import turn_deg, usual_turn_deg
from windreport.model.caveat import Caveat
from windreport.model.record.measurements import VaneUse
from windreport.model.record.quality import Quality
from windreport.model.record.series import Channel

_MIN_OVERLAP = 100
_FAR_BELOW_M = 50
_VEER_DEG_PER_M = 0.15  # the most that the wind turns with height, on average
_STEADY_DEG = 15


def combine_vanes(
    sensors: Sensors, top: Channel, top_ms: Floats, limits: Quality
) -> tuple[Floats, tuple[VaneUse, ...], list[Caveat]]:
    """`top` is an anemometer at the top height, and `top_ms` the speed there."""
    vanes = [vane for vane in sensors.of("direction") if not np.isnan(vane.values).all()]
    vanes.sort(key=lambda vane: (vane.height_m is None, apart_m(vane, top)))
    direction_deg, has_speed, windy = sensors.gap(), ~np.isnan(top_ms), top_ms > COMPARED_ABOVE_MS
    uses = []
    warnings: list[Caveat] = []
    for rank, vane in enumerate(vanes):
        vane_deg = sensors.aligned(vane)
        fills = np.isnan(direction_deg) & ~np.isnan(vane_deg)
        if rank > 1 and not fills.any():
            continue
        turns_deg = np.where(windy, turn_deg(vane_deg, direction_deg), np.nan)
        if rank == 1 and not sensors.series.modelled:
            warnings += _disagreement(vanes[0], vane, turns_deg, limits)
        offset_deg = _offset_deg(vane, turns_deg)
        direction_deg[fills] = (
            (vane_deg[fills] + offset_deg) % 360 if offset_deg else vane_deg[fills]
        )
        if share := np.sum(fills & has_speed) / has_speed.sum():
            uses.append(VaneUse(vane.column, vane.height_m, float(100 * share), offset_deg))
    warnings += _far_below(uses, top.height_m or 0)
    return direction_deg, tuple(uses), warnings


def _offset_deg(vane: Channel, turns_deg: Floats) -> float:
    """The offset that aligns a backup vane with those before it, so that the rose stays sharp."""
    turns_deg = turns_deg[~np.isnan(turns_deg)]
    if turns_deg.size < _MIN_OVERLAP or coarse_directions(vane.values):
        return 0.0
    offset_deg = usual_turn_deg(turns_deg)
    scatter_deg = np.median(np.abs(turn_deg(np.full(1, offset_deg), turns_deg)))
    return float(round(offset_deg)) if scatter_deg <= _STEADY_DEG else 0.0


def _disagreement(
    main: Channel, other: Channel, turns_deg: Floats, limits: Quality
) -> Iterator[Caveat]:
    compared: Mask = ~np.isnan(turns_deg)
    if compared.sum() < _MIN_OVERLAP:
        return
    veer_deg = _VEER_DEG_PER_M * apart_m(main, other)
    offset_deg = abs(usual_turn_deg(turns_deg[compared]))
    differs = np.abs(turns_deg) > limits.pair_deg + 2 * veer_deg
    hours = np.maximum(main.hours, other.hours)
    spells, lasting = lasting_differences(differs, compared & (hours > 0), hours, limits.pair_hours)
    share = spells.records[lasting].sum() / compared.sum()
    if offset_deg > limits.pair_deg / 3 + veer_deg:
        message = _(
            "The vanes {main} and {other} usually differ by {angle}, so one of them is probably "
            "misaligned. The directions follow {main}, and are in error by that angle if it is "
            "the misaligned one.",
            main=main.column,
            other=other.column,
            angle=say.degrees(round(offset_deg)),
        )
    elif share >= 0.02:
        message = _(
            "The vanes {main} and {other} point different ways for {share} of the time with "
            "wind. The directions follow {main}.",
            main=main.column,
            other=other.column,
            share=say.percent(100 * share),
        )
    else:
        return
    yield Caveat("vanes-disagree", message, "Check their north marks, and exclude the wrong one.")


def _far_below(uses: list[VaneUse], top_m: float) -> Iterator[Caveat]:
    limit_m = min(top_m / 2, top_m - _FAR_BELOW_M)
    low = [use for use in uses if use.height_m is not None and use.height_m < limit_m]
    if sum(use.share_pct for use in low) > sum(use.share_pct for use in uses) / 4:
        yield Caveat(
            "low-vane",
            _(
                "Directions come from {sensors}, far below the speeds at {height}. The wind veers "
                "with height, so the wind rose at that height may be rotated by ten degrees or "
                "more.",
                sensors=say.listing(f"{u.column} ({say.height(u.height_m or 0)})" for u in low),
                height=say.height(top_m),
            ),
            "Measure the direction near the top.",
        )
