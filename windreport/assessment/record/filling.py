"""Fills the gaps at the top height from the heights below, or says that it could be done."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import log

import numpy as np
import pandas as pd

from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.quality.filling import estimate_speeds, monthly_error_pct
from windreport.model.caveat import Caveat
from windreport.model.record.measurements import FillSource

_MIN_SHARED_HOURS = 30 * 24
_LOWEST_SHARE = 1 / 3  # of the height to be filled
_ALPHA_UNCERTAINTY = 0.05  # of the shear in a gap, against that in the rest of the record
_NOTABLE_SHARE, _NOTABLE_HOURS = 0.05, 7 * 24
_LARGE_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Filled:
    speed_ms: Floats
    hours: Floats
    sources: tuple[FillSource, ...]


def source_heights_m(hours: dict[float, Floats], height_m: float) -> list[float]:
    """Nearest first. `hours` has, for each height, the length of each record with a speed."""
    return [
        lower_m
        for lower_m in sorted(hours, reverse=True)
        if _LOWEST_SHARE * height_m <= lower_m < height_m
        and hours[lower_m][hours[height_m] > 0].sum() >= _MIN_SHARED_HOURS
    ]


def hours_if_filled(hours: dict[float, Floats], height_m: float, time_s: Floats) -> Floats:
    filled_hours = hours[height_m]
    for lower_m in source_heights_m(hours, height_m):
        filled_hours = filled_hours + _in_gaps(hours[lower_m], filled_hours, time_s)
    return filled_hours


def _in_gaps(source_hours: Floats, top_hours: Floats, time_s: Floats) -> Floats:
    """The source's records that overlap none at the top, which may log at another step."""
    has_speed = top_hours > 0
    busy_until_s = np.maximum.accumulate(np.where(has_speed, time_s + 3600 * top_hours, -np.inf))
    next_start_s = np.minimum.accumulate(np.where(has_speed, time_s, np.inf)[::-1])[::-1]
    free = (time_s >= busy_until_s - 1) & (time_s + 3600 * source_hours <= next_start_s + 1)
    return np.where(free & ~has_speed, source_hours, 0.0)


def fill_top(
    speeds_ms: dict[float, Floats],
    hours: dict[float, Floats],
    top_m: float,
    direction_deg: Floats,
    clock: pd.DatetimeIndex,
    time_s: Floats,
) -> Filled:
    measured_ms = speeds_ms[top_m]
    speed_ms, top_hours, sources = measured_ms, hours[top_m], []
    month = np.asarray(12 * (clock.year - clock.year.min()) + clock.month, dtype=np.int64)
    hour = clock.hour.to_numpy(np.int64)
    for lower_m in source_heights_m(hours, top_m):
        added_hours = _in_gaps(hours[lower_m], top_hours, time_s)
        lower_ms, lower_hours = speeds_ms[lower_m], hours[lower_m]
        if not added_hours.any() or not lower_ms[~np.isnan(lower_ms + measured_ms)].any():
            continue
        estimate_ms = estimate_speeds(measured_ms, lower_ms, lower_hours, direction_deg, hour)
        error_pct = max(
            monthly_error_pct(measured_ms, estimate_ms, lower_hours, month),
            100 * _ALPHA_UNCERTAINTY * log(top_m / lower_m),
        )
        speed_ms = np.where(added_hours > 0, estimate_ms, speed_ms)
        top_hours = top_hours + added_hours
        records, days = int(np.count_nonzero(added_hours)), float(added_hours.sum() / 24)
        sources.append(FillSource(lower_m, records, days, error_pct))
    return Filled(speed_ms, top_hours, tuple(sources))


def filling_caveats(
    asked: bool, hours: dict[float, Floats], top_m: float, time_s: Floats
) -> Iterator[Caveat]:
    """Tells of much filling, or suggests it where it would add much."""
    all_hours = hours_if_filled(hours, top_m, time_s).sum()
    added_hours = all_hours - hours[top_m].sum()
    share = added_hours / all_hours
    notable = share >= _NOTABLE_SHARE and added_hours >= _NOTABLE_HOURS
    fields = {"height": say.height(top_m), "span": say.span(added_hours / 24)}
    if notable and asked:
        yield Caveat(
            "gaps-filled",
            _(
                "Of the speeds at {height}, {share} ({span}) were not measured there, but "
                "estimated from the heights below.",
                share=say.percent(100 * share),
                **fields,
            ),
            "To use measured speeds only, set quality.fill_gaps: false.",
            serious=bool(share > _LARGE_SHARE),
        )
    elif notable:
        yield Caveat(
            "gaps-fillable",
            _("The record at {height} lacks {span} that were measured at lower heights.", **fields),
            "To estimate those speeds from the heights below, set quality.fill_gaps: true.",
        )
    elif asked and not source_heights_m(hours, top_m):
        yield Caveat(
            "gaps-not-filled",
            _(
                "No gap at {height} was filled: this requires an anemometer at a third of that "
                "height or more, with 30 days of concurrent data.",
                height=say.height(top_m),
            ),
            "Add a lower anemometer to the channels, or remove quality.fill_gaps.",
        )
