"""Chooses the height that the report rests on: the highest with enough of the record."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windreport.assessment.record.filling import hours_if_filled, source_heights_m
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints
from windreport.methods.calendar import HOURS_PER_YEAR, seasonal_weights, thin_months
from windreport.model.caveat import Caveat
from windreport.model.record.quality import Quality

_VERY_SHORT_HOURS = 90 * 24
_NOTABLE_BIAS = 0.02
_MIN_GAP_HOURS = 72


@dataclass(frozen=True)
class _Coverage:
    hours: float
    all_months: bool


def choose_top_m(
    hours: dict[float, Floats], month: Ints, limits: Quality, time_s: Floats
) -> tuple[float, list[Caveat]]:
    """`hours` has, for each height, the length of each record with a speed, and else zero."""
    usable = {m: hours_if_filled(hours, m, time_s) for m in hours} if limits.fill_gaps else hours
    coverage = {m: _Coverage(float(h.sum()), not thin_months(month, h)) for m, h in usable.items()}
    highest_m = max(coverage)
    if not limits.automatic or not limits.min_top_share_pct:
        return highest_m, []
    top_m = max(
        m for m in coverage if _has_enough_data(m, coverage, limits.min_top_share_pct / 100)
    )
    if top_m == highest_m:
        return top_m, []
    message = _(
        "The valid speeds at {highest} amount to {short}, against {long} at {top}. The assessment "
        "is therefore based on {top}, from which every other height is extrapolated.",
        highest=say.height(highest_m),
        short=say.span(coverage[highest_m].hours / 24),
        long=say.span(coverage[top_m].hours / 24),
        top=say.height(top_m),
    )
    cure = "To use the highest anemometer regardless, set quality.min_top_share_pct: 0."
    if not limits.fill_gaps and top_m in source_heights_m(hours, highest_m):
        cure += " To fill its gaps from the heights below, set quality.fill_gaps: true."
    return top_m, [Caveat("top-height-set-aside", message, cure)]


def _has_enough_data(height_m: float, coverage: dict[float, _Coverage], min_share: float) -> bool:
    candidate = coverage[height_m]
    if candidate.all_months and candidate.hours >= 0.9 * HOURS_PER_YEAR:
        return True
    for lower_m, lower in coverage.items():
        if height_m / 2 <= lower_m < height_m:
            loses_months = lower.all_months and not candidate.all_months
            if loses_months or candidate.hours < min_share * lower.hours:
                return False
        # Scaling from far below is so uncertain that only a very short record is worse.
        elif lower_m < height_m and candidate.hours < min(
            _VERY_SHORT_HOURS, min_share * lower.hours / 3
        ):
            return False
    return True


def gap_bias(
    speeds_ms: dict[float, Floats],
    hours: dict[float, Floats],
    month: Ints,
    top_m: float,
    seasonal: bool,
) -> Iterator[Caveat]:
    """Warns if another height shows that the top one's gaps were windier or calmer than usual."""
    fullest_m = max(hours, key=lambda height_m: (hours[height_m].sum(), height_m))
    all_hours = hours[fullest_m]
    concurrent_hours = all_hours * (hours[top_m] > 0)
    if not concurrent_hours.any() or all_hours.sum() - concurrent_hours.sum() < _MIN_GAP_HOURS:
        return
    weighted = seasonal and not thin_months(month, concurrent_hours)

    def mean_ms(record_hours: Floats) -> float:
        kept = record_hours > 0
        weight = record_hours[kept]
        weight = seasonal_weights(month[kept], weight) if weighted else weight
        return float(np.average(speeds_ms[fullest_m][kept], weights=weight))

    part_ms, whole_ms = mean_ms(concurrent_hours), mean_ms(all_hours)
    if abs(part_ms - whole_ms) > max(_NOTABLE_BIAS * whole_ms, 0.1):
        yield Caveat(
            "biased-gaps",
            _(
                "The gaps at {top} bias its mean. At {other} the wind averages {part} while "
                "{top} has data, but {whole} over the whole record.",
                top=say.height(top_m),
                other=say.height(fullest_m),
                part=say.speed(part_ms),
                whole=say.speed(whole_ms),
            ),
            "Correct to the long term with a reference, or leave out the top anemometer.",
            serious=True,
        )
