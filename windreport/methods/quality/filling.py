"""Estimates a speed from that at another height, by their ratio for the direction and the hour."""

import numpy as np

from windreport.methods.arrays import Floats, Ints
from windreport.methods.resource.direction import sector_index

SECTORS = 16
BLOCK_HOURS = 4
_PRIOR_HOURS = 6  # a class with less data than this leans mostly on the wider one
_MIN_MONTH_HOURS = 240


def estimate_speeds(
    target_ms: Floats, source_ms: Floats, hours: Floats, direction_deg: Floats, hour: Ints
) -> Floats:
    """The source, times the ratio of the two means in the records of the same class."""
    both = ~np.isnan(target_ms + source_ms)
    target_run, source_run = (np.where(both, ms * hours, 0) for ms in (target_ms, source_ms))
    prior_run = _PRIOR_HOURS * source_run.sum() / hours[both].sum()
    directed = ~np.isnan(direction_deg)
    sector = np.where(directed, sector_index(np.nan_to_num(direction_deg), SECTORS), SECTORS)
    block = hour // BLOCK_HOURS
    ratio = np.full(source_ms.size, target_run.sum() / source_run.sum())
    for group in (block, sector, 24 * sector + block):
        measured, expected = np.bincount(group, target_run), np.bincount(group, ratio * source_run)
        ratio *= ((measured + prior_run) / (expected + prior_run))[group]
    return np.asarray(ratio * source_ms)


def monthly_error_pct(target_ms: Floats, estimate_ms: Floats, hours: Floats, month: Ints) -> float:
    """The root mean square error of the estimate's monthly means, where both are known."""
    both = ~np.isnan(target_ms + estimate_ms)
    data_hours, measured, estimated = (
        np.bincount(month[both], (values * hours)[both]) for values in (1, target_ms, estimate_ms)
    )
    kept = (data_hours >= _MIN_MONTH_HOURS) & (measured > 0)
    errors = estimated[kept] / measured[kept] - 1
    return float(100 * np.sqrt(np.mean(errors**2))) if errors.size else 0.0
