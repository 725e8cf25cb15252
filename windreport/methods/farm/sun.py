"""Where the sun stands in each minute of a year."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windreport.methods.arrays import Floats, Ints

MINUTES_PER_DAY = 1440
MINUTES_PER_YEAR = 365 * MINUTES_PER_DAY
_ANCHOR_MINUTES = 360


@dataclass(frozen=True, eq=False)
class SunPath:
    """The minutes in which the sun is high enough, in order of azimuth."""

    minute: Ints  # from the start of the year
    azimuth: Floats  # in radians, clockwise from true north, from 0 to 2π
    direction: Floats  # unit rows of east, north and up


def sun_path(latitude: float, longitude: float, start: pd.Timestamp, lowest_deg: float) -> SunPath:
    """The true sun, with no refraction, for 365 days from a moment that has a time zone.

    pvlib's solar position algorithm runs four times a day. With the Earth's turn taken out,
    the sun moves so slowly that the minutes between are interpolated to within 0.01°.
    """
    with warnings.catch_warnings(action="ignore"):
        from pvlib.solarposition import get_solarposition

    anchors = np.arange(0, MINUTES_PER_YEAR + 1, _ANCHOR_MINUTES)
    times = start.tz_convert("UTC") + pd.to_timedelta(anchors, unit="min")
    position = get_solarposition(times, latitude, longitude)
    azimuth, elevation = np.radians(position[["azimuth", "elevation"]].to_numpy().T)
    east, north = np.cos(elevation) * [np.sin(azimuth), np.cos(azimuth)]
    up = np.sin(elevation)

    sin, cos = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    minute = np.arange(MINUTES_PER_YEAR + 1)
    turn = np.resize(np.exp(2j * np.pi * np.arange(MINUTES_PER_DAY) / MINUTES_PER_DAY), minute.size)
    polar = np.interp(minute, anchors, cos * north + sin * up)
    equatorial = turn * np.interp(
        minute, anchors, (cos * up - sin * north - 1j * east) / turn[anchors]
    )
    up = sin * polar + cos * equatorial.real
    minute = np.flatnonzero(up[:-1] >= np.sin(np.radians(lowest_deg)))
    east, north = -equatorial.imag[minute], (cos * polar - sin * equatorial.real)[minute]

    azimuth = np.arctan2(east, north) % (2 * np.pi)
    order = np.argsort(azimuth)
    direction = np.column_stack([east, north, up[minute]])[order]
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    return SunPath(minute[order], azimuth[order], direction)
