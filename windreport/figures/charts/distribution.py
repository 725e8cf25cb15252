"""The distribution of wind speed."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windreport.figures import theme
from windreport.figures.drawing import as_svg
from windreport.figures.style import legend_above, new_figure
from windreport.language import _
from windreport.methods.arrays import Floats
from windreport.methods.resource.weibull import Weibull
from windreport.model.wind import SpeedBin

_PANELS_ACROSS = 3
_PANEL_MM = 24


@as_svg
def histogram(bins: Sequence[SpeedBin], bins_label: str, fits: Mapping[str, Weibull]) -> Figure:
    figure = new_figure(60)
    ax = figure.add_subplot()
    edges_ms, density_pct = _histogram_steps(bins)
    widths_ms = np.diff(edges_ms)
    ax.bar(
        edges_ms[:-1] + widths_ms / 2,
        density_pct,
        widths_ms - 0.08 * widths_ms.min(),
        color=theme.LIGHT,
        label=bins_label,
    )
    for (label, weibull), line in zip(fits.items(), theme.LINES, strict=False):
        ax.plot(*_weibull_curve(weibull, bins), label=label, **line)
    ax.set_ylabel(_("Frequency per m/s (%)"))
    _speed_axis(ax, bins)
    legend_above(figure, ax)
    return figure


@as_svg
def cumulative(bins: Sequence[SpeedBin], bins_label: str, fits: Mapping[str, Weibull]) -> Figure:
    figure = new_figure(54)
    ax = figure.add_subplot()
    ends_ms, shares = (
        [speed_bin.to_ms for speed_bin in bins],
        [speed_bin.cumulative_pct for speed_bin in bins],
    )
    ax.plot(ends_ms, shares, "o", color=theme.INK, ms=3, label=bins_label, zorder=3, clip_on=False)
    speed_ms = np.linspace(0.01, bins[-1].to_ms, 120)
    for (label, weibull), line in zip(fits.items(), theme.LINES, strict=False):
        ax.plot(speed_ms, 100 * weibull.share_below(speed_ms), label=label, **line)
    ax.set_ylabel(_("Cumulative frequency (%)"))
    ax.set_ylim(0, 104)
    _speed_axis(ax, bins)
    legend_above(figure, ax)
    return figure


@as_svg
def estimator_panels(bins: Sequence[SpeedBin], fits: Sequence[tuple[str, str, Weibull]]) -> Figure:
    """A small histogram for each (title, note, fit), since nine curves would crowd one plot."""
    rows = -(-len(fits) // _PANELS_ACROSS)
    height_mm = 9 + _PANEL_MM * rows
    figure = new_figure(height_mm)
    # A layout engine would take longer over nine panels than all the drawing.
    figure.set_layout_engine("none")
    grid = figure.add_gridspec(rows, _PANELS_ACROSS, wspace=0.1, hspace=0.4)
    grid.update(left=0.065, right=0.985, bottom=10.5 / height_mm, top=1 - 5.5 / height_mm)
    edges_ms, density_pct = _histogram_steps(bins)
    curves = [_weibull_curve(fit[2], bins) for fit in fits]
    top_pct = 1.05 * max(density_pct.max(), *(values.max() for speeds, values in curves))
    speed_ticks = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(0, edges_ms[-1])
    share_ticks = MaxNLocator(3, steps=[1, 2, 5, 10]).tick_values(0, top_pct)
    for index, ((title, note, _fit), curve) in enumerate(zip(fits, curves, strict=True)):
        ax = figure.add_subplot(grid[index])
        ax.stairs(density_pct, edges_ms, fill=True, color=theme.LIGHT)
        ax.plot(*curve, color=theme.ACCENT, linewidth=1.4)
        ax.text(0, 1.05, title, transform=ax.transAxes, fontsize=8, fontweight="bold")
        ax.text(0.99, 0.93, note, transform=ax.transAxes, fontsize=8, ha="right", va="top")
        ax.grid(False)
        ax.set_xticks(speed_ticks if index + _PANELS_ACROSS >= len(fits) else [])
        ax.set_yticks([] if index % _PANELS_ACROSS else share_ticks)
        ax.set(xlim=(0, 1.03 * edges_ms[-1]), ylim=(0, top_pct))
    figure.supxlabel(_("Wind speed (m/s)"), y=1 / height_mm, fontsize=8.5)
    figure.supylabel(_("Frequency per m/s (%)"), x=0.003, fontsize=8.5)
    return figure


def _histogram_steps(bins: Sequence[SpeedBin]) -> tuple[Floats, Floats]:
    """Bin edges, and frequency per m/s, so that bins of unequal width compare fairly."""
    edges_ms = np.array([bins[0].from_ms, *(speed_bin.to_ms for speed_bin in bins)])
    return edges_ms, np.array([speed_bin.frequency_pct for speed_bin in bins]) / np.diff(edges_ms)


def _weibull_curve(weibull: Weibull, bins: Sequence[SpeedBin]) -> tuple[Floats, Floats]:
    # For k under 1 the density is infinite at zero.
    speed_ms = np.linspace(0.01 if weibull.k >= 1 else 0.3, bins[-1].to_ms, 160)
    return speed_ms, 100 * weibull.density(speed_ms)


def _speed_axis(ax: Axes, bins: Sequence[SpeedBin]) -> None:
    ax.set_xlabel(_("Wind speed (m/s)"))
    ax.set_xlim(0, bins[-1].to_ms)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
