"""The MCP scatter plot, and the long-term reference's yearly means."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windreport.figures.drawing import as_svg
from windreport.figures.style import legend_above, new_figure
from windreport.figures.theme import ACCENT, INK, LIGHT, LINES, MID
from windreport.language import _
from windreport.methods.arrays import Floats
from windreport.methods.long_term.mcp import McpFit

_MAX_POINTS = 800


@as_svg
def scatter(reference_ms: Floats, site_ms: Floats, line: McpFit, points_label: str) -> Figure:
    figure = new_figure(70)
    ax = figure.add_subplot()
    shown = slice(None, None, -(-site_ms.size // _MAX_POINTS))
    size = 2.6 if site_ms.size > 100 else 5
    ax.plot(reference_ms[shown], site_ms[shown], "o", ms=size, mew=0, color=MID, label=points_label)
    ends_ms = np.array([reference_ms.min(), reference_ms.max()])
    ax.plot(ends_ms, line.at(ends_ms), color=INK, linewidth=1.3, label=_("Fitted line"))
    ax.set(xlabel=_("Reference wind speed (m/s)"), ylabel=_("Site wind speed (m/s)"))
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    legend_above(figure, ax)
    return figure


@as_svg
def yearly_means(
    means_ms: Mapping[int, float],
    measured_years: Sequence[int],
    mean_ms: float,
    trend_ms_per_year: float | None,
) -> Figure:
    """Bars stand on the long-term mean, so that a calm year points down."""
    figure = new_figure(58)
    ax = figure.add_subplot()
    kinds = ((False, LIGHT, _("Other years")), (True, ACCENT, _("Years with site data")))
    for is_measured, colour, label in kinds:
        if years := [year for year in means_ms if (year in measured_years) == is_measured]:
            anomalies_ms = [means_ms[year] - mean_ms for year in years]
            ax.bar(years, anomalies_ms, 0.7, mean_ms, color=colour, label=label)
    ax.axhline(mean_ms, color=INK, linewidth=0.8, label=_("Whole record"))
    if trend_ms_per_year is not None:
        ends = np.array([min(means_ms), max(means_ms)])
        centre, level_ms = np.mean(list(means_ms)), np.mean(list(means_ms.values()))
        ax.plot(ends, level_ms + trend_ms_per_year * (ends - centre), label=_("Trend"), **LINES[1])
    half_range_ms = max(1.15 * max(abs(value - mean_ms) for value in means_ms.values()), 0.2)
    ax.set_ylim(mean_ms - half_range_ms, mean_ms + half_range_ms)
    ax.set_ylabel(_("Mean speed (m/s)"))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    legend_above(figure, ax)
    return figure
