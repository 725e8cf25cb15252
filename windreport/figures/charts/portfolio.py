"""Sites side by side."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from windreport.figures.content import BarPanel, shorten_label
from windreport.figures.drawing import as_svg
from windreport.figures.style import legend_above, new_figure
from windreport.figures.theme import ACCENT, INK


@as_svg
def comparison(names: Sequence[str], panels: Sequence[BarPanel], width_mm: float) -> Figure:
    figure = new_figure(20 + min(8 * len(names), 125), width_mm)
    rows = range(len(names))
    for index, panel in enumerate(panels):
        ax = figure.add_subplot(1, len(panels), index + 1)
        values = [value or 0 for value in panel.values]
        ax.barh(rows, values, 0.62, color=ACCENT)
        for row, value, label in zip(rows, values, panel.labels, strict=True):
            end = max(value, panel.limit[0]) if panel.limit else value  # clear of the limit's line
            ax.annotate(label, (end, row), (3, 0), textcoords="offset points", va="center", size=8)
        if panel.limit:
            ax.axvline(panel.limit[0], color=INK, lw=1, linestyle="--", label=panel.limit[1])
            legend_above(figure, ax)
            values.append(panel.limit[0])
        ax.set(xlim=(0, 1.25 * max(values) or 1), ylim=(len(names) - 0.4, -0.6), xticks=[])
        ax.set_yticks(
            [] if index else rows, [] if index else [shorten_label(name, 34) for name in names]
        )
        ax.set_title(panel.title, loc="left")
        ax.spines["bottom"].set_visible(False)
        ax.grid(False)
    return figure
