"""Tests for ice on cups and vanes. Cold alone removes nothing: the sensor must show it too.

The arguments and results are as in screening.py. `icy` comes from `icing_weather`.

The rules and thresholds are windreport's own. They need a thermometer, and miss light icing that
slows every anemometer alike.
"""

import numpy as np

from windreport.methods.arrays import Floats, Mask
from windreport.methods.quality.screening import STILL_MS, STUCK_RECORDS, motionless_vane, repeats
from windreport.methods.quality.spells import Spells

TURNING_MS = 2.0  # enough wind to move any free cup or vane
ICED_SHARE = 0.6  # of the wind; a mast's shadow takes less
_SLOWED_SHARE = 0.85  # while the ice grows or thaws
_STOPPED_MS = 0.5
_MIN_RECORDS = 3


def icing_weather(
    temperature_c: Floats, humidity_pct: Floats, max_c: float, min_humidity_pct: float
) -> Mask:
    """Cold, and damp at some time since it was last warm. Unknown humidity counts as damp."""
    if not np.any(humidity_pct > 20):  # no air stays so dry: the hygrometer is dead
        min_humidity_pct = 0
    cold = temperature_c <= max_c
    index = np.arange(cold.size)
    last_damp = np.maximum.accumulate(
        np.where(cold & ~(humidity_pct < min_humidity_pct), index, -1)
    )
    last_warm = np.maximum.accumulate(np.where(temperature_c > max_c, index, -1))
    return cold & (last_damp > last_warm)


def iced_anemometer(
    speed_ms: Floats, hours: Floats, wind_ms: Floats, below_ms: Floats, icy: Mask, min_hours: float
) -> Mask:
    """Stopped while others show `wind_ms`, or far slower than those beside and below it.

    Wind higher up can't show a cup to be slow: on a frosty night the air below is often so.
    """
    stopped = speed_ms <= _STOPPED_MS
    slowed = stopped | (speed_ms < _SLOWED_SHARE * below_ms)
    iced = (speed_ms < ICED_SHARE * below_ms) & (below_ms > TURNING_MS)
    iced |= stopped & (wind_ms > TURNING_MS)
    return _iced_spells(Spells(slowed, ~np.isnan(speed_ms)), iced, hours, icy, min_hours)


def frozen_anemometer(speed_ms: Floats, hours: Floats, icy: Mask, min_hours: float) -> Mask:
    """Not one turn for hours, which needs no other anemometer to show it. Not for coarse speeds.

    Where such spells are not far rarer in milder weather, they are the site's calms, and stay.
    """
    valid = ~np.isnan(speed_ms)
    stopped = repeats(speed_ms, hours, min_hours, STUCK_RECORDS) & (speed_ms <= STILL_MS)
    spells = Spells(stopped, valid)
    in_ice = spells.share(icy) > 0.5
    mostly_in_icing = np.sum(in_ice) * np.sum(valid & ~icy) >= 5 * np.sum(~in_ice) * np.sum(
        valid & icy
    )
    return spells.mask(in_ice & mostly_in_icing)


def iced_vane(
    direction_deg: Floats,
    hours: Floats,
    wind_ms: Floats,
    std_deg: Floats | None,
    icy: Mask,
    min_hours: float,
) -> Mask:
    """Motionless in wind. With no deviation logged, that takes six equal directions in a row."""
    still = repeats(direction_deg, hours, min_hours, 2 * _MIN_RECORDS)
    if std_deg is not None:
        still |= motionless_vane(direction_deg, std_deg)
    spells = Spells(still, ~np.isnan(direction_deg))
    return _iced_spells(spells, wind_ms > TURNING_MS, hours, icy, min_hours)


def _iced_spells(spells: Spells, symptom: Mask, hours: Floats, icy: Mask, min_hours: float) -> Mask:
    """The spells that show the symptom for long enough, and mostly in icing weather."""
    confirmed = spells.lasting(hours * symptom, min_hours) & (spells.total(symptom) >= _MIN_RECORDS)
    return spells.mask(confirmed & (spells.share(icy) > 0.5))
