"""The power in the wind, and its class."""

from bisect import bisect_left

from windreport.language import N_

CLASS_HEIGHT_M = 50.0
CLASS_UPPER_BOUNDS_WM2 = (200, 300, 400, 500, 600, 800)  # class 7 has none
STATION_HEIGHT_M = 10.0
STATION_UPPER_BOUNDS_WM2 = (100, 150, 200, 250, 300, 400)
CLASS_LABELS = (
    N_("not suitable"),
    N_("probable for stand-alone use"),
    N_("good"),
    N_("good"),
    N_("excellent"),
    N_("outstanding"),
    N_("superb"),
)


def power_density_wm2(mean_cube: float, density_kg_m3: float) -> float:
    """Mean power through a square metre that faces the wind, from the mean of v³."""
    return 0.5 * density_kg_m3 * mean_cube


def power_class(power_density_at_50_m_wm2: float) -> int:
    """The class, 1 to 7, as in Table 7 of El Khchine et al. (2019)."""
    return bisect_left(CLASS_UPPER_BOUNDS_WM2, power_density_at_50_m_wm2) + 1


def station_power_class(power_density_at_10_m_wm2: float) -> int:
    """The same classes at 10 m, as in Table 3 of Berrezzek et al."""
    return bisect_left(STATION_UPPER_BOUNDS_WM2, power_density_at_10_m_wm2) + 1
