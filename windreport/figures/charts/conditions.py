"""Turbulence, shear and extreme wind."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windreport.figures.content import PatternPanel
from windreport.figures.drawing import as_svg
from windreport.figures.style import legend_above, new_figure
from windreport.figures.theme import ACCENT, INK, LINES, MUTED, PALE
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.conditions import extremes, iec
from windreport.model.conditions import ExtremeFit, TurbulenceBin


@as_svg
def turbulence_by_speed(bins: Sequence[TurbulenceBin], tested_ms: Sequence[float]) -> Figure:
    figure = new_figure(72)
    ax = figure.add_subplot()
    last_ms = max(bins[-1].centre, 20) + 0.5
    speeds_ms = np.linspace(2.5, last_ms, 50).tolist()
    for index, category in enumerate(iec.REFERENCE_INTENSITIES):
        limits = [100 * iec.intensity_limit(category, speed_ms) for speed_ms in speeds_ms]
        label = None if index else _("Category limits")
        ax.plot(speeds_ms, limits, color=MUTED, linewidth=0.7, label=label)
        # In two columns, since the limits end closer together than a letter's height.
        ax.text(last_ms + 0.15 + 0.6 * (index % 2), limits[-1], category, va="center", fontsize=8)
    centres_ms = [speed_bin.centre for speed_bin in bins]
    representative_pct = [100 * speed_bin.representative for speed_bin in bins]
    ax.plot(
        centres_ms,
        representative_pct,
        marker="o",
        markersize=3,
        label=_("Representative"),
        **LINES[0],
    )
    ax.plot(centres_ms, [100 * speed_bin.mean for speed_bin in bins], label=_("Mean"), **LINES[1])
    if tested_ms:
        span_ms = tested_ms[0] - 0.5, tested_ms[-1] + 0.5
        ax.axvspan(*span_ms, color=PALE, linewidth=0, zorder=0, label=_("Speeds tested"))
    ax.set(xlabel=_("Wind speed (m/s)"), ylabel=_("Turbulence intensity (%)"))
    ax.set_xlim(2, last_ms + 1.8)
    ax.grid(False)
    ax.set_ylim(0, max(30, 1.08 * max(representative_pct)))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    legend_above(figure, ax)
    return figure


@as_svg
def patterns(panels: Sequence[PatternPanel]) -> Figure:
    figure = new_figure(50)
    for index, panel in enumerate(panels, 1):
        ax = figure.add_subplot(1, len(panels), index)
        middles = np.add(list(panel.values), 0.5 if panel.by_hour else 0)
        ax.bar(middles, list(panel.values.values()), 0.78 * panel.width, color=ACCENT)
        ax.set_ylabel(panel.label)
        if panel.by_hour:
            ax.set(xticks=range(0, 25, 6), xlim=(0, 24), xlabel=_("Hour of the day"))
        else:
            ax.set_xticks(range(0, 360, 90), [say.cardinal(letter) for letter in "NESW"])
            ax.set(xlim=(-0.6 * panel.width, 360 - 0.4 * panel.width), xlabel=_("Wind direction"))
    return figure


@as_svg
def gumbel_plot(fit: ExtremeFit, peaks_label: str) -> Figure:
    """Peak speeds against the Gumbel reduced variate, with the axis marked in return periods."""
    figure = new_figure(60)
    ax = figure.add_subplot()
    variates = extremes.plotting_variates(len(fit.peaks_ms))
    v50_variate = (fit.v50_ms - fit.gumbel.u_ms) / fit.gumbel.b_ms
    ends = [float(variates[0]), max(v50_variate, float(variates[-1]))]
    ax.plot(variates, fit.peaks_ms, "o", markersize=3.5, color=ACCENT, label=peaks_label)
    ax.plot(ends, [fit.gumbel.speed_ms(end) for end in ends], label=_("Gumbel fit"), **LINES[1])
    ax.errorbar(
        v50_variate,
        fit.v50_ms,
        [[fit.v50_ms - fit.low_ms], [fit.high_ms - fit.v50_ms]],
        fmt="s",
        color=INK,
        markersize=4,
        linewidth=1,
        capsize=3,
        label=_("50-year speed, 90 % interval"),
    )
    if fit.method == "independent_storms":
        years = np.array([0.2, 0.5, 1, 2, 5, 10, 20, 50])
        ticks = -np.log(-np.log1p(-1 / np.maximum(years * fit.per_year, 1.01)))
    else:
        years = np.array([1.1, 2, 5, 10, 20, 50])
        ticks = -np.log(-np.log1p(-1 / years))
    ax.set_xticks(ticks, [say.plain(period) for period in years.tolist()])
    ax.set(xlabel=_("Return period (years)"), ylabel=_("Wind speed (m/s)"))
    legend_above(figure, ax)
    return figure
