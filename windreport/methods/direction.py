"""Direction sectors and the shadow of a mast."""

import numpy as np

from windreport.methods.arrays import Floats, Ints, Mask

SHADOW_HALF_WIDTH_DEG = 30.0


def sector_index(direction_deg: Floats, sectors: int) -> Ints:
    """Sector 0 is centred on north. A sector holds its lower edge, and 360° is 0°."""
    # The rounding keeps a direction that lies on an edge from slipping under it.
    return np.floor(np.round(direction_deg * sectors / 360 + 0.5, 9)).astype(np.int64) % sectors


def vector_mean_deg(direction_deg: Floats) -> float | None:
    """The mean direction, or None where the directions cancel out."""
    resultant = np.mean(np.exp(1j * np.radians(direction_deg)))
    if abs(resultant) < 1e-6:
        return None
    return round(float(np.angle(resultant, deg=True)), 9) % 360


def rounding_step_deg(direction_deg: Floats) -> float:
    """The step of directions logged as compass points or tens of degrees; else zero."""
    levels = np.unique(direction_deg[~np.isnan(direction_deg)] % 360)
    steps = (45.0, 22.5, 10.0)
    return next((s for s in steps if levels.size > 180 / s and not (levels % s).any()), 0.0)


def in_mast_shadow(direction_deg: Floats, boom_deg: float) -> Mask:
    """True where the wind passes the mast before it reaches the end of the boom."""
    return np.abs((direction_deg - boom_deg) % 360 - 180) <= SHADOW_HALF_WIDTH_DEG
