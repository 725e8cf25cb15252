"""Range, flat-line and spike tests that find a faulty sensor.

Each takes values in time order, NaN where missing, and returns true for the records that fail.
`hours` is the length of each record. The thresholds are windreport's own.
"""

import numpy as np

from windreport.methods.arrays import Floats, Mask, equal_runs
from windreport.methods.quality.spells import Spells
from windreport.methods.resource.direction import logging_step_deg
from windreport.methods.resource.sample import rounding_step_ms

# The physically possible range, in m/s, degrees, °C, hPa and per cent. Wet sensors overshoot 100 %.
PHYSICAL_LIMITS = {
    "speed": (0.0, 75.0),
    "direction": (0.0, 360.0),
    "temperature": (-70.0, 60.0),
    "pressure": (450.0, 1100.0),
    "humidity": (0.0, 110.0),
}
SPIKE_JUMPS = {"speed": 15.0, "temperature": 15.0, "pressure": 25.0}

STUCK_HOURS = 6.0
COARSE_STUCK_HOURS = 72.0
STILL_MS = 1.0  # a stopped cup reads its calibration offset, which lies under this
STILL_VANE_DEG = 0.3  # the deviation that a vane's electrical noise alone can give
STUCK_RECORDS = 12
LONGEST_CALM_HOURS = 168.0
VANE_WIND_MS = 3.0
PRESSURE_SWING_HPA = 100.0  # from a site's median, which only the eye of a cyclone reaches
_NIGHT_SHEAR = 0.5  # a power-law exponent that even a stable night seldom passes


def impossible(values: Floats, quantity: str) -> Mask:
    return outside(values, *PHYSICAL_LIMITS[quantity])


def outside(values: Floats, lowest: float, highest: float) -> Mask:
    return (values < lowest) | (values > highest)


def impossible_deviation(std_ms: Floats, speed_ms: Floats) -> Mask:
    """A deviation within one record that is negative, nil in wind, or beyond any turbulence."""
    nil = (std_ms == 0) & (speed_ms > STILL_MS)
    return np.asarray((std_ms < 0) | nil | (std_ms > np.maximum(speed_ms, 3.0)))


def least_wind_ms(other_ms: Floats, other_height_m: float, height_m: float) -> Floats:
    """The least wind to expect at one height, given the wind at another."""
    return other_ms * float(min(height_m / other_height_m, 1.0) ** _NIGHT_SHEAR)


def repeats(values: Floats, hours: Floats, min_hours: float, min_records: int) -> Mask:
    """Runs of one value that last this long. Missing records don't break a run."""
    valid = ~np.isnan(values)
    failed = np.zeros(values.size, dtype=bool)
    if valid.any():
        starts, lengths = equal_runs(values[valid])
        run_hours = np.add.reduceat(hours[valid], starts)
        long_enough = (run_hours >= min_hours - 1e-6) & (lengths >= min_records)
        failed[valid] = np.repeat(long_enough, lengths)
    return failed


def _often_repeats(values: Floats) -> bool:
    """Whether a reading is often held for the next record. A stuck spell counts only once."""
    lengths = equal_runs(values)[1]
    return bool(lengths.size >= 20 and np.mean(lengths > 1) > 0.25)


def coarse_speeds(speed_ms: Floats) -> bool:
    """Whether speeds are logged in steps so large that a working sensor repeats them."""
    return _often_repeats(speed_ms[speed_ms > STILL_MS]) or bool(rounding_step_ms(speed_ms))


def coarse_directions(direction_deg: Floats) -> bool:
    """The same for directions: compass points, tens of degrees, or few or held readings."""
    known = direction_deg[~np.isnan(direction_deg)]
    return _distinct_degrees(known) <= 40 or _often_repeats(known) or logging_step_deg(known) >= 10


def _distinct_degrees(direction_deg: Floats) -> int:
    """How many different whole degrees a vane has shown."""
    possible = direction_deg[(direction_deg >= 0) & (direction_deg <= 360)]
    return int(np.count_nonzero(np.bincount(possible.astype(np.int64))))


def stuck_air_sensor(values: Floats, hours: Floats, min_hours: float) -> Mask:
    """One value for days, in °C or hPa.

    A column that never varies was filled in on purpose, and one in hundredths of an atmosphere
    holds for weeks. So it must show a fine change somewhere.
    """
    changes = np.abs(np.diff(values[~np.isnan(values)]))
    fine = bool(np.any((changes > 0) & (changes < 3)))
    return repeats(values, hours, min_hours, STUCK_RECORDS) & fine


def stuck_anemometer(
    speed_ms: Floats,
    hours: Floats,
    fine_hours: float = STUCK_HOURS,
    coarse_hours: float = COARSE_STUCK_HOURS,
) -> Mask:
    """One speed, other than a calm, for hours; or for days, in a record of coarse speeds."""
    min_hours = coarse_hours if coarse_speeds(speed_ms) else fine_hours
    return repeats(speed_ms, hours, min_hours, STUCK_RECORDS) & (speed_ms > STILL_MS)


def endless_calm(speed_ms: Floats, hours: Floats, min_hours: float = COARSE_STUCK_HOURS) -> Mask:
    """One low speed for `min_hours`, or a week of any: a stopped cup's last digit may flicker."""
    still = speed_ms <= STILL_MS
    spells = Spells(still, ~np.isnan(speed_ms))
    week = spells.lasting(hours, max(LONGEST_CALM_HOURS, min_hours)) & (spells.records >= 3)
    return spells.mask(week) | (repeats(speed_ms, hours, min_hours, STUCK_RECORDS) & still)


def dead_anemometer(speed_ms: Floats, hours: Floats, windy: Mask, min_hours: float) -> Mask:
    """A standstill while other anemometers show wind.

    It must be `windy` for half of the standstill, or for six times `min_hours`.
    """
    spells = Spells(speed_ms <= STILL_MS, ~np.isnan(speed_ms))
    contradicted = (spells.share(windy) >= 0.5) | spells.lasting(hours * windy, 6 * min_hours)
    return spells.mask(contradicted & spells.lasting(hours, min_hours) & (spells.records >= 3))


def stuck_vane(
    direction_deg: Floats,
    hours: Floats,
    speed_ms: Floats,
    std_deg: Floats | None = None,
    fine_hours: float = STUCK_HOURS,
    coarse_hours: float = COARSE_STUCK_HOURS,
) -> Mask:
    """One direction, or next to no deviation, through hours of wind; days, if it is coarse."""
    min_hours = coarse_hours if coarse_directions(direction_deg) else fine_hours
    if (
        4 <= _distinct_degrees(direction_deg) <= 17
    ):  # a trade wind keeps to one compass point for a week
        min_hours *= 5
    windy_hours = hours * (speed_ms > VANE_WIND_MS)
    failed = repeats(direction_deg, windy_hours, min_hours, STUCK_RECORDS)
    if std_deg is not None:
        spells = Spells(motionless_vane(direction_deg, std_deg), ~np.isnan(direction_deg))
        lasting = spells.lasting(windy_hours, min_hours) & (spells.records >= STUCK_RECORDS)
        failed |= spells.mask(lasting)
    return failed


def motionless_vane(direction_deg: Floats, std_deg: Floats) -> Mask:
    """No swing within a record, nor from the last.

    A deviation that stays nil even while the vane turns was not measured, and proves nothing.
    """
    change_deg = np.abs(np.diff(direction_deg, prepend=np.nan))
    held, quiet = change_deg <= 2, std_deg <= STILL_VANE_DEG
    measured = 2 * np.sum(quiet & (change_deg > 2)) <= np.sum(change_deg > 2)
    return np.asarray(quiet & (held | np.append(held[1:], False)) & measured)


def spikes(
    values: Floats, time_s: Floats, jump: float, reach_s: float = 3600, width: int = 1
) -> Mask:
    """Up to `width` records that lie `jump` above, or below, the valid ones on both sides.

    Those two must be within `reach_s` of the spike. In a record that always jumps about, a
    spike must also be eight times the usual change.
    """
    failed = np.zeros(values.size, dtype=bool)
    valid_rows = np.flatnonzero(~np.isnan(values))
    known, known_s = values[valid_rows], time_s[valid_rows]
    changes = np.abs(np.diff(known))
    if not np.any(changes > jump):
        return failed
    jump = max(jump, 8 * float(np.median(changes)))
    onsets = np.flatnonzero(changes > jump) + 1
    # A sound record between two spikes stands out too, but lies at the level of those around.
    around = np.clip(onsets[:, None] + np.arange(-10, 11), 0, known.size - 1)
    onsets = onsets[np.abs(known[onsets] - np.median(known[around], axis=1)) > jump / 2]
    for length in range(1, width + 1):
        first = onsets[onsets + length < known.size]
        inside = first[:, None] + np.arange(length)
        before, after = known[first - 1], known[first + length]
        above = known[inside].min(axis=1) - np.maximum(before, after) > jump
        below = np.minimum(before, after) - known[inside].max(axis=1) > jump
        close = np.diff(known_s[np.c_[first - 1, inside, first + length]]).max(axis=1) <= reach_s
        failed[valid_rows[inside[(above | below) & close]]] = True
    return failed
