"""Every figure, by name. Importing this loads matplotlib, so chapters go through `deferred`."""

from windreport.figures.charts.conditions import gumbel_plot, patterns, turbulence_by_speed
from windreport.figures.charts.cycles import (
    daily_cycle,
    month_bars,
    month_by_hour,
    month_lines,
    year_bars,
)
from windreport.figures.charts.distribution import cumulative, estimator_panels, histogram
from windreport.figures.charts.economics import cash_flow, tornado
from windreport.figures.charts.energy import exceedance_curves, power_curves, yield_by_height
from windreport.figures.charts.flow import speed_up_by_direction
from windreport.figures.charts.long_term import scatter, yearly_means
from windreport.figures.charts.portfolio import comparison
from windreport.figures.charts.profile import shear_profile
from windreport.figures.charts.record import (
    coverage,
    monthly_comparisons,
    pair_ratios,
    removals,
    speed_over_time,
)
from windreport.figures.charts.roses import emblem, overview, roses, sector_speeds
from windreport.figures.equations import equation
from windreport.figures.maps.farm import layout_map, wake_by_direction
from windreport.figures.maps.location import location_map, ranked_map
from windreport.figures.maps.neighbours import contour_map, flicker_calendars
from windreport.figures.maps.terrain import resource_map, site_map, visibility_map

__all__ = [
    "cash_flow",
    "comparison",
    "contour_map",
    "coverage",
    "cumulative",
    "daily_cycle",
    "emblem",
    "equation",
    "estimator_panels",
    "exceedance_curves",
    "flicker_calendars",
    "gumbel_plot",
    "histogram",
    "layout_map",
    "location_map",
    "month_bars",
    "month_by_hour",
    "month_lines",
    "monthly_comparisons",
    "overview",
    "pair_ratios",
    "patterns",
    "power_curves",
    "ranked_map",
    "removals",
    "resource_map",
    "roses",
    "scatter",
    "sector_speeds",
    "shear_profile",
    "site_map",
    "speed_over_time",
    "speed_up_by_direction",
    "tornado",
    "turbulence_by_speed",
    "visibility_map",
    "wake_by_direction",
    "year_bars",
    "yearly_means",
    "yield_by_height",
]
