"""The wind through the year and through the day."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windreport.figures.drawing import as_svg
from windreport.figures.style import SCALE, from_zero, legend_above, new_figure
from windreport.figures.theme import ACCENT, LINES
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats

_MONTHS = range(1, 13)


def month_axis(ax: Axes, *, initials: bool = False) -> None:
    names = [say.short_month(month) for month in _MONTHS]
    ax.set_xticks(_MONTHS, [name[0].upper() for name in names] if initials else names)
    ax.set_xlim(0.4, 12.6)
    ax.tick_params(axis="x", length=0)


def draw_month_bars(ax: Axes, by_month: Mapping[int, float], label: str, *, initials: bool) -> None:
    ax.bar(list(by_month), list(by_month.values()), 0.68, color=ACCENT)
    ax.set_ylabel(label)
    from_zero(ax, max(by_month.values()))
    month_axis(ax, initials=initials)


@as_svg
def month_bars(panels: Mapping[str, Mapping[int, float]]) -> Figure:
    """One panel for each axis label, side by side."""
    figure = new_figure(48)
    for index, (label, by_month) in enumerate(panels.items(), 1):
        ax = figure.add_subplot(1, len(panels), index)
        draw_month_bars(ax, by_month, label, initials=len(panels) > 1)
    return figure


@as_svg
def month_lines(lines: Mapping[str, Mapping[int, float]], label: str) -> Figure:
    figure = new_figure(52)
    ax = figure.add_subplot()
    for (name, by_month), line in zip(lines.items(), LINES, strict=False):
        values = [by_month.get(month, np.nan) for month in _MONTHS]
        ax.plot(_MONTHS, values, marker="o", markersize=2.5, label=name, **line)
    ax.set_ylabel(label)
    from_zero(ax, max(max(by_month.values()) for by_month in lines.values()))
    month_axis(ax)
    legend_above(figure, ax, columns=6)
    return figure


@as_svg
def year_bars(means_ms: Mapping[int, float]) -> Figure:
    figure = new_figure(46)
    ax = figure.add_subplot()
    ax.bar(list(means_ms), list(means_ms.values()), 0.68, color=ACCENT)
    ax.set_ylabel(_("Mean speed (m/s)"))
    from_zero(ax, max(means_ms.values()))
    first, last = min(means_ms), max(means_ms)
    years = range(first, last + 1, 1 + (last - first) // 15)
    ax.set_xticks(years, map(str, years))
    ax.tick_params(axis="x", length=0)
    return figure


@as_svg
def daily_cycle(by_hour_ms: Mapping[int, float], hour_label: str) -> Figure:
    figure = new_figure(44)
    ax = figure.add_subplot()
    ax.bar(np.add(list(by_hour_ms), 0.5), list(by_hour_ms.values()), 0.8, color=ACCENT)
    ax.set_ylabel(_("Mean speed (m/s)"))
    from_zero(ax, max(by_hour_ms.values()))
    _hour_axis(ax, hour_label)
    return figure


@as_svg
def month_by_hour(values: Floats, hour_label: str, value_label: str) -> Figure:
    """`values` is 12 by 24, NaN without data."""
    months = np.flatnonzero(~np.isnan(values).all(axis=1))
    figure = new_figure(24 + 3.5 * max(months.size, 7))
    ax = figure.add_subplot()
    lowest, highest = np.nanmin(values), np.nanmax(values)
    locator = MaxNLocator(9, steps=[1, 2, 5, 10])
    levels = np.asarray(locator.tick_values(lowest, max(highest, lowest + 1)))
    mesh = ax.pcolormesh(
        np.ma.masked_invalid(values[months]),
        cmap=SCALE.from_list("speeds", SCALE(np.linspace(0.08, 1, 32))),
        norm=BoundaryNorm(levels, 256),
        edgecolors="white",
        linewidth=0.4,
    )
    ax.set_yticks(
        np.arange(months.size) + 0.5, [say.short_month(row + 1) for row in months.tolist()]
    )
    ax.invert_yaxis()
    ax.grid(False)
    _hour_axis(ax, hour_label)
    bar = figure.colorbar(mesh, label=value_label, pad=0.02)
    bar.outline.set_visible(False)
    return figure


def _hour_axis(ax: Axes, label: str) -> None:
    hours = range(0, 25, 3)
    ax.set_xticks(hours, [say.hour(hour) for hour in hours])
    ax.set_xlim(0, 24)
    ax.set_xlabel(label)
