"""Cash flow, and the sensitivity of the net present value (NPV)."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windreport.figures.drawing import as_svg
from windreport.figures.style import legend_above, new_figure
from windreport.figures.theme import ACCENT, INK, LIGHT, LINES
from windreport.language import _


@as_svg
def cash_flow(
    net: Sequence[float], balances: Sequence[tuple[str, Sequence[float]]], unit: str
) -> Figure:
    figure = new_figure(66)
    ax = figure.add_subplot()
    years = range(len(net))
    ax.bar(years, net, 0.7, color=LIGHT, label=_("Annual net cash flow, P50"))
    for (label, balance), line in zip(balances, LINES, strict=False):
        ax.plot(years, balance, label=label, **line)
    ax.axhline(0, color=INK, linewidth=0.6)
    ax.set(xlabel=_("Year"), ylabel=_("Cash flow ({unit})", unit=unit), xlim=(-0.7, len(net) - 0.3))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    legend_above(figure, ax, columns=2)
    return figure


@as_svg
def tornado(rows: Sequence[tuple[str, float, float]], base: float, unit: str) -> Figure:
    """Each row is a label, and the NPV with that input lower and higher."""
    figure = new_figure(24 + 7 * len(rows))
    ax = figure.add_subplot()
    labels, lower, higher = zip(*rows, strict=True)
    positions = np.arange(len(rows))
    down, up = np.subtract(lower, base), np.subtract(higher, base)
    # Two changes that push the same way share the row's height.
    offsets = np.where(down * up > 0, 0.16, 0)
    ax.barh(
        positions - offsets, down, 0.64 - 2 * offsets, base, color=LIGHT, label=_("Input decreased")
    )
    ax.barh(
        positions + offsets, up, 0.64 - 2 * offsets, base, color=ACCENT, label=_("Input increased")
    )
    ax.axvline(base, color=INK, linewidth=0.8)
    if min(*lower, *higher) < 0 < max(*lower, *higher):
        ax.axvline(0, label=_("Break-even"), **LINES[1])
    ax.use_sticky_edges = False
    ax.set_yticks(positions, labels)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.set_xlabel(_("Net present value ({unit})", unit=unit))
    ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    ax.grid(False)
    ax.grid(True, axis="x")
    legend_above(figure, ax)
    return figure
