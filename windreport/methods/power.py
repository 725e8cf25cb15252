"""The power in the wind, and its class."""

from bisect import bisect_left

CLASS_HEIGHT_M = 50.0
CLASS_UPPER_BOUNDS_WM2 = (200, 300, 400, 500, 600, 800)  # class 7 has none
CLASS_LABELS = (
    "not suitable",
    "probable for stand-alone use",
    "good",
    "good",
    "excellent",
    "outstanding",
    "superb",
)


def power_density_wm2(mean_cube: float, density_kg_m3: float) -> float:
    """Mean power through a square metre that faces the wind, from the mean of v³."""
    return 0.5 * density_kg_m3 * mean_cube


def power_class(power_density_at_50_m_wm2: float) -> int:
    """The class, 1 to 7, as in Table 7 of El Khchine et al. (2019)."""
    return bisect_left(CLASS_UPPER_BOUNDS_WM2, power_density_at_50_m_wm2) + 1
