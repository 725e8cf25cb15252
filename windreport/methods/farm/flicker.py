"""Shadow flicker in the astronomical worst case: no cloud, and rotors that face the sun.

A point is shaded while the angle between the sun and a hub is under atan(rotor radius over
distance). Points and hubs are rows of east, north and height above one datum, in metres.

This is plain geometry, and an upper bound: no tree or building screens the sun.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from windreport.methods.arrays import Floats, Ints
from windreport.methods.farm.sun import SunPath

LOWEST_SUN_DEG = 3.0
RECEPTOR_HEIGHT_M = 2.0

_LOWEST_SUN_RAD = np.radians(LOWEST_SUN_DEG)
_FULL_TURN_RAD = 2 * np.pi
# The sky of the map: bands of elevation, cut into steps of azimuth.
_BAND_RAD, _STEPS = np.radians(0.5), 3600
_BANDS = round((np.pi / 2 - _LOWEST_SUN_RAD) / _BAND_RAD)
_BAND_MIDDLES_RAD = _LOWEST_SUN_RAD + _BAND_RAD * (np.arange(_BANDS) + 0.5)

# The skyline's angle for rows of points and their rows of azimuths, all in degrees.
Skyline = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True, eq=False)
class Rotors:
    hubs_m: Floats
    radius_m: Floats | float  # of each, or of all alike
    max_distance_m: float | None = None  # horizontal

    def reach_m(self, lowest_point_m: float) -> float:
        """No shadow falls further than this from a turbine."""
        tips_m = np.maximum(self.hubs_m[:, 2] - lowest_point_m, 0) + self.radius_m
        return min(float(tips_m.max() / np.sin(_LOWEST_SUN_RAD)), self.max_distance_m or np.inf)


@dataclass(frozen=True, eq=False)
class _Discs:
    """Each rotor that the sun can pass behind, as one point sees it. Angles are in radians."""

    point: Ints
    rotor: Ints
    azimuth: Floats
    elevation: Floats
    radius: Floats


def shaded_minutes(point_m: Floats, rotors: Rotors, sun: SunPath) -> dict[int, Ints]:
    """For each rotor that ever shades the point, the minutes of the year in which it does.

    Only the minutes whose azimuth lies within the rotor's own are tested.
    """
    discs, minutes_by_rotor = _discs(point_m[None], rotors), {}
    for rotor, azimuth, elevation, radius in zip(
        discs.rotor.tolist(), discs.azimuth, discs.elevation, discs.radius, strict=True
    ):
        hub = np.r_[np.cos(elevation) * np.r_[np.sin(azimuth), np.cos(azimuth)], np.sin(elevation)]
        overhead = abs(elevation) + radius >= np.pi / 2
        half = np.pi if overhead else np.arcsin(np.sin(radius) / np.cos(elevation))
        windows = np.searchsorted(
            sun.azimuth, azimuth + np.c_[[-_FULL_TURN_RAD, 0, _FULL_TURN_RAD]] + [-half, half]
        )
        minutes = np.concatenate(
            [sun.minute[a:b][sun.direction[a:b] @ hub > np.cos(radius)] for a, b in windows]
        )
        if minutes.size:
            minutes_by_rotor[rotor] = minutes
    return minutes_by_rotor


def facing_share(
    direction_deg: Floats, weight: Floats, sector_deg: float, bearings_deg: Floats
) -> Floats:
    """The share of its worst-case shadow that a rotor which follows the wind casts on each bearing.

    Seen at an angle to its axis, a disc is an ellipse of |cos| times its area. This is the mean of
    that over the wind's directions, each spread over `sector_deg`, and is 2/π where none is known.
    """
    known = ~np.isnan(direction_deg) & (weight > 0)
    if not known.any():
        return np.full(bearings_deg.shape, 2 / np.pi)
    by_degree = np.bincount(np.rint(direction_deg[known]).astype(int) % 360, weight[known], 360)
    spread_deg = sector_deg * np.linspace(-0.45, 0.45, 10)
    widths = np.abs(np.cos(np.radians(np.arange(360)[:, None] + spread_deg))).mean(axis=1)
    apart_deg = (np.rint(bearings_deg).astype(int)[:, None] - np.arange(360)) % 360
    return np.asarray(widths[apart_deg] @ by_degree / by_degree.sum())


class SunTable:
    """The sun's minutes by band of elevation, summed along the azimuth. It serves a map.

    A rotor covers one stretch of each band, whose minutes are a difference of two sums. So the
    work goes by the bands that a rotor spans, and not by the minutes of the year.
    """

    def __init__(self, sun: SunPath) -> None:
        elevation = np.arcsin(np.minimum(sun.direction[:, 2], 1))
        band = np.clip(((elevation - _LOWEST_SUN_RAD) / _BAND_RAD).astype(np.int64), 0, _BANDS - 1)
        step = np.minimum((sun.azimuth / _FULL_TURN_RAD * _STEPS).astype(np.int64), _STEPS - 1)
        counts = np.bincount(band * _STEPS + step, minlength=_BANDS * _STEPS)
        self._sums = np.r_[0, np.cumsum(counts)]

    def hours_per_year(
        self, points_m: Floats, rotors: Rotors, skyline: Skyline | None = None
    ) -> Floats:
        """A minute counts once, however many rotors shade it.

        Across each rotor, the skyline is taken to be as high as it is towards the hub.
        """
        parts = np.array_split(points_m, 1 + len(points_m) * len(rotors.hubs_m) // 50_000)
        return np.concatenate([self._minutes(part_m, rotors, skyline) for part_m in parts]) / 60

    def _minutes(self, points_m: Floats, rotors: Rotors, skyline: Skyline | None) -> Floats:
        discs = _discs(points_m, rotors)
        disc, band, start, stop = _stretches(discs)
        sunlit = self._sums[band * _STEPS + stop] > self._sums[band * _STEPS + start]
        if skyline and sunlit.any():
            needed, skyline_deg = np.unique(disc[sunlit]), np.zeros(discs.point.size)
            azimuths_deg = np.degrees(discs.azimuth[needed, None])
            skyline_deg[needed] = skyline(points_m[discs.point[needed]], azimuths_deg)[:, 0]
            sunlit &= _BAND_MIDDLES_RAD[band] > np.radians(skyline_deg)[disc]
        point, band, start, stop = (each[sunlit] for each in (discs.point[disc], band, start, stop))
        # With every band of every point on one line, a running maximum removes the overlaps.
        origin = (point * _BANDS + band) * _STEPS
        order = np.argsort(origin + start)
        start, stop = (origin + start)[order], (origin + stop)[order]
        start[1:] = np.clip(np.maximum.accumulate(stop)[:-1], start[1:], stop[1:])
        shift = point[order] * _BANDS * _STEPS
        minutes = self._sums[stop - shift] - self._sums[start - shift]
        return np.bincount(point[order], minutes, len(points_m)).astype(float)


def _discs(points_m: Floats, rotors: Rotors) -> _Discs:
    east_m, north_m, up_m = np.moveaxis(rotors.hubs_m[None] - points_m[:, None], -1, 0)
    flat_m = np.hypot(east_m, north_m)
    elevation = np.arctan2(up_m, flat_m)
    radius = np.arctan2(rotors.radius_m, np.hypot(flat_m, up_m))
    seen = (elevation + radius > _LOWEST_SUN_RAD) & (flat_m <= (rotors.max_distance_m or np.inf))
    point, rotor = np.nonzero(seen)
    azimuth = np.arctan2(east_m[seen], north_m[seen]) % _FULL_TURN_RAD
    return _Discs(point, rotor, azimuth, elevation[seen], radius[seen])


def _stretches(discs: _Discs) -> tuple[Ints, Ints, Ints, Ints]:
    """The disc, the band, and the first and last steps of azimuth that it covers there."""
    first, last = (
        np.clip(np.rint((edge - _LOWEST_SUN_RAD) / _BAND_RAD), 0, _BANDS).astype(np.int64)
        for edge in (discs.elevation - discs.radius, discs.elevation + discs.radius)
    )
    disc = np.repeat(np.arange(first.size), last - first)
    band = np.arange(disc.size) - (np.cumsum(last - first) - last)[disc]
    middles = _BAND_MIDDLES_RAD
    # The spherical law of cosines, solved for the difference in azimuth.
    numerator = np.cos(discs.radius)[disc] - np.sin(discs.elevation)[disc] * np.sin(middles)[band]
    denominator = np.cos(discs.elevation)[disc] * np.cos(middles)[band]
    half = np.arccos(np.clip(numerator / denominator, -1, 1))
    start, stop = (
        np.rint((discs.azimuth[disc] + side * half) * (_STEPS / _FULL_TURN_RAD)).astype(np.int64)
        for side in (-1, 1)
    )
    # A stretch across north goes on at the other end of its band.
    across_north = np.flatnonzero((start < 0) | (stop > _STEPS))
    shift = np.where(start[across_north] < 0, _STEPS, -_STEPS)
    return (
        np.r_[disc, disc[across_north]],
        np.r_[band, band[across_north]],
        np.clip(np.r_[start, start[across_north] + shift], 0, _STEPS),
        np.clip(np.r_[stop, stop[across_north] + shift], 0, _STEPS),
    )
