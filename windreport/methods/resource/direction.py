"""Direction sectors and the shadow of a mast."""

import numpy as np

from windreport.methods.arrays import Floats, Ints, Mask

SHADOW_HALF_WIDTH_DEG = 30.0
_MIN_LEVELS = 4  # fewer different directions show no step


def sector_index(direction_deg: Floats, sectors: int) -> Ints:
    """Sector 0 is centred on north. A sector holds its lower edge, and 360° is 0°."""
    # The rounding keeps a direction that lies on an edge from slipping under it.
    return np.floor(np.round(direction_deg * sectors / 360 + 0.5, 9)).astype(np.int64) % sectors


def vector_mean_deg(direction_deg: Floats) -> float | None:
    """The mean direction, or None where the directions cancel out."""
    angles = np.radians(direction_deg)
    resultant = complex(np.cos(angles).mean(), np.sin(angles).mean())
    if abs(resultant) < 1e-6:
        return None
    return round(float(np.angle(resultant, deg=True)), 9) % 360


def logging_step_deg(direction_deg: Floats) -> float:
    """The step, of up to 45°, in which most directions were logged; zero for a degree or finer.

    The steps may have any offset, and may be rounded again: 22.5° is often written 23, or 20.
    """
    known_deg = direction_deg[np.isfinite(direction_deg)]
    levels_deg, counts = np.unique(np.round(known_deg, 1) % 360, return_counts=True)
    if counts.size < _MIN_LEVELS:
        return 0.0
    # Rare values, such as those that fill a station's gaps, would hide the step.
    min_count = max(2, 0.002 * counts.sum(), 0.2 * np.sort(counts)[-_MIN_LEVELS])
    common_deg = levels_deg[counts >= min_count]
    if common_deg.size < _MIN_LEVELS or (gap_deg := np.median(np.diff(common_deg))) <= 1:
        return 0.0
    points = np.arange(8, 360)
    points = points[np.abs(360 / points - gap_deg) <= 0.15 * gap_deg]
    # 1 where every direction lies on one of so many evenly spaced points, and near 0 by chance.
    alignment = (
        np.abs(np.exp(1j * np.outer(points, np.radians(levels_deg))) @ counts) / counts.sum()
    )
    if alignment.max(initial=0) <= 0.5 + 1 / common_deg.size:  # a few values align more easily
        return 0.0
    return float(360 / points[alignment.argmax()])


def in_mast_shadow(direction_deg: Floats, boom_deg: float) -> Mask:
    """True where the wind passes the mast before it reaches the end of the boom.

    The 30° to each side is windreport's own rule, whatever the mast's width and the boom's length.
    """
    return np.abs(turn_deg(np.full(1, boom_deg + 180), direction_deg)) <= SHADOW_HALF_WIDTH_DEG


def turn_deg(from_deg: Floats, to_deg: Floats) -> Floats:
    """The shortest turn between two directions, clockwise positive."""
    turn = to_deg - from_deg
    return turn - 360 * np.round(turn / 360)


def usual_turn_deg(turns_deg: Floats) -> float:
    """The median of turns, which holds for two vanes that are opposed too."""
    centre = np.full(1, vector_mean_deg(turns_deg) or 0.0)
    return float(turn_deg(np.zeros(1), centre + np.median(turn_deg(centre, turns_deg)))[0])
