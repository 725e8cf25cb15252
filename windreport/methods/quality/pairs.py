"""Compares redundant sensors, and finds which of them is faulty.

The rules and thresholds are windreport's own, for sensors at one height in wind over 4 m/s.
"""

import numpy as np

from windreport.methods.arrays import Floats, Mask
from windreport.methods.quality.spells import Spells, mostly
from windreport.methods.resource.direction import sector_index

COMPARED_ABOVE_MS = 4.0  # cups and vanes differ in light wind without any fault
RATIO_SECTORS = 36
DEEPEST_SHADOW = 1.5  # the ratio of a clear anemometer to one right behind a mast
_MIN_SECTOR_RECORDS = 5
_MIN_SPELL_RECORDS = 6
_MIN_USUAL_RECORDS = 100
_SHADOW_SIGN = 0.04  # a sector's ratio this far from the usual one is the mast's doing


def ratio_by_sector(first_ms: Floats, second_ms: Floats, direction_deg: Floats) -> Floats:
    """The median ratio of two speeds in wind, in each 10° from north. NaN where few records."""
    kept = (np.maximum(first_ms, second_ms) > COMPARED_ABOVE_MS) & (second_ms > 0)
    kept &= ~np.isnan(direction_deg)
    sector = sector_index(direction_deg[kept], RATIO_SECTORS).astype(np.int8)
    ratios = (first_ms[kept] / second_ms[kept])[np.argsort(sector, kind="stable")]
    parts = np.split(ratios, np.cumsum(np.bincount(sector, minlength=RATIO_SECTORS))[:-1])
    medians = (
        np.sort(part)[part.size // 2] if part.size >= _MIN_SECTOR_RECORDS else np.nan
        for part in parts
    )
    return np.fromiter(medians, float)


def in_seen_shadow(first_ms: Floats, second_ms: Floats, direction_deg: Floats) -> Mask:
    """The records in and beside the sectors where the pair's own ratio shows a shadow."""
    ratios = ratio_by_sector(first_ms, second_ms, direction_deg)
    known = ratios > 0
    if not known.any():
        return np.zeros(first_ms.size, dtype=bool)
    shaded = np.abs(ratios / np.median(ratios[known]) - 1) > _SHADOW_SIGN
    shaded |= np.roll(shaded, 1) | np.roll(shaded, -1)
    sector = sector_index(np.nan_to_num(direction_deg), RATIO_SECTORS)
    return shaded[sector] & ~np.isnan(direction_deg)


def lasting_differences(
    differs: Mask, compared: Mask, hours: Floats, min_hours: float
) -> tuple[Spells, Mask]:
    """The spells in which most compared records differ, and which of them last long enough."""
    step_hours = float(np.median(hours[compared])) if compared.any() else min_hours
    window = max(round(min_hours / step_hours), _MIN_SPELL_RECORDS)
    spells = Spells(mostly(differs, compared, window), compared)
    return spells, spells.lasting(hours, min_hours) & (spells.records >= _MIN_SPELL_RECORDS)


def usual_level(measure: Floats, agreed: Mask) -> tuple[float, float] | None:
    """The mean and scatter of a measure while the pair agrees, if it does so often enough."""
    sample = measure[agreed & np.isfinite(measure)]
    if sample.size < _MIN_USUAL_RECORDS:
        return None
    return float(sample.mean()), float(sample.std())


def has_drifted(departure: Floats, twin_departure: Floats, scatter: float, days: Floats) -> Mask:
    """Whether, in each spell, a sensor has left its usual level and its twin has not.

    The departures are means over the spell. Weather moves both by about `scatter`, and by less
    over several days.
    """
    margin = scatter / np.sqrt(np.clip(days, 1, 4))
    return (np.abs(departure) > 2 * np.abs(twin_departure)) & (
        np.abs(departure) - np.abs(twin_departure) > margin
    )
