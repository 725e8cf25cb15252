"""What the terrain does to the wind from each direction."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from windreport.figures.drawing import as_svg
from windreport.figures.style import legend_above, new_figure
from windreport.figures.theme import ACCENT, LINES
from windreport.language import _
from windreport.language import wording as say


@as_svg
def speed_up_by_direction(mast: Sequence[float], turbines: Sequence[Sequence[float]]) -> Figure:
    """Each has a speed-up for every sector, the first being north."""
    figure = new_figure(52)
    ax = figure.add_subplot()
    centres_deg = np.linspace(0, 360, len(mast) + 1)
    closed = np.array([[*row, row[0]] for row in (mast, *turbines)])
    several = len(turbines) > 1
    label = _("Mean of the hubs") if several else _("Hub")
    ax.plot(centres_deg, closed[1:].mean(axis=0), label=label, **LINES[0])
    if several:
        low, high = closed[1:].min(axis=0), closed[1:].max(axis=0)
        label = _("Range of the hubs")
        ax.fill_between(centres_deg, low, high, color=ACCENT, alpha=0.18, linewidth=0, label=label)
    ax.plot(centres_deg, closed[0], label=_("Site location"), **LINES[1])
    ax.set_xticks(range(0, 361, 45), [say.degrees(tick) for tick in range(0, 361, 45)])
    ax.set_xlim(0, 360)
    ax.set_ylim(min(closed.min(), 1) - 0.05, max(closed.max(), 1) + 0.05)
    ax.set_xlabel(_("Wind direction"))
    ax.set_ylabel(_("Speed-up"))
    legend_above(figure, ax, columns=3)
    return figure
