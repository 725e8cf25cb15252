"""The theme, as matplotlib applies it to every figure. Sizes are those on paper."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, fontManager
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from windreport.figures.drawing import stop_if_sizing
from windreport.figures.theme import FALLBACK_FONTS, FONTS, INK, MUTED, RULE, SCALE_TONES, WIDTH_MM
from windreport.language import wording as say

SCALE = LinearSegmentedColormap.from_list("accent", SCALE_TONES)
# Private names, so that an installed font can't stand in for ours.
_FAMILY, _FALLBACK_FAMILY = "windreport Sans", "windreport Fallback"
_RC: dict[str, Any] = {
    "font.family": [_FAMILY, _FALLBACK_FAMILY],
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,  # a user's dollar sign is a dollar sign
    "mathtext.fontset": "stixsans",
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.labelcolor": INK,
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,  # spares the search for labels above the axes, of which we have none
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "figure.constrained_layout.wspace": 0.06,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "xtick.major.width": 0.6,
    "xtick.major.size": 2.5,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "legend.handlelength": 2.6,
    "svg.fonttype": "path",
    "svg.hashsalt": "windreport",
}


@cache
def _register_fonts() -> None:
    for family, fonts in ((_FAMILY, FONTS), (_FALLBACK_FAMILY, FALLBACK_FONTS)):
        for path, weight in zip(fonts.values(), (400, 700), strict=True):
            entry = FontEntry(str(path), name=family, weight=weight, size="scalable")
            fontManager.ttflist.append(entry)


def house_style() -> AbstractContextManager[None]:
    """A context with the report's style, which overrides the user's matplotlibrc."""
    _register_fonts()
    return matplotlib.style.context(["default", _RC])


class _LocalTicks(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        places = len(super().__call__(x, pos).partition(".")[2])
        years = self.axis and all(1850 <= end <= 2200 for end in self.axis.get_view_interval())
        return f"{x:.0f}" if years and not places else say.decimals(places)(x)


def localise_ticks(figure: Figure) -> None:
    """Plain numbers on any axis get the language's marks. Years keep their four digits."""
    for axis in (axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)):
        if type(axis.get_major_formatter()) is ScalarFormatter:
            ticks = _LocalTicks()
            ticks.set_scientific(False)
            axis.set_major_formatter(ticks)


def blank_figure(width_in: float, height_in: float, *, constrained: bool = False) -> Figure:
    """Every figure starts here, and keeps this size."""
    stop_if_sizing((72 * width_in, 72 * height_in))
    return Figure((width_in, height_in), layout="constrained" if constrained else None)


def new_figure(height_mm: float, width_mm: float = WIDTH_MM) -> Figure:
    return blank_figure(width_mm / 25.4, height_mm / 25.4, constrained=True)


def from_zero(ax: Axes, highest: float) -> None:
    """A value axis that ends on a labelled line, so that the highest value can be read."""
    ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, 1.02 * highest or 1)
    ax.set_yticks(ticks)
    ax.set_ylim(0, ticks[-1])


def legend_above(figure: Figure, *axes: Axes, columns: int = 4) -> None:
    """One legend outside the plot, where it can't cover the data."""
    entries = [ax.get_legend_handles_labels() for ax in axes]
    handles = [handle for ax_handles, _ in entries for handle in ax_handles]
    labels = [label for _, ax_labels in entries for label in ax_labels]
    figure.legend(handles, labels, loc="outside upper center", ncols=columns)
