"""Power curves, exceedance curves (P50, P90), and AEP against hub height."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from windreport.figures.content import shorten_label
from windreport.figures.drawing import as_svg
from windreport.figures.style import legend_above, new_figure
from windreport.figures.theme import ACCENT, LINES, MUTED, RULE
from windreport.language import _
from windreport.language import wording as say
from windreport.model.turbine import Turbine


@as_svg
def power_curves(
    turbines: Sequence[Turbine], frequency_pct: Sequence[float], wind_label: str
) -> Figure:
    figure = new_figure(72)
    wind = figure.add_subplot()
    power = wind.twinx()
    middles_ms = np.arange(len(frequency_pct)) + 0.5
    wind.bar(middles_ms, frequency_pct, 0.92, color=RULE, label=wind_label)
    for turbine, line in zip(turbines, LINES, strict=False):
        curve = turbine.curve
        first_ms, last_ms = float(curve.speed_ms[0]), curve.cut_out_ms
        speed_ms = np.r_[curve.speed_ms[curve.speed_ms < last_ms], last_ms]
        outline = np.r_[first_ms, speed_ms, last_ms], np.r_[0, curve.output_kw(speed_ms), 0]
        power.plot(*outline, label=shorten_label(turbine.name), **line)
    wind.set(xlabel=_("Wind speed at hub height (m/s)"), ylabel=_("Frequency per 1 m/s bin (%)"))
    wind.set_xlim(0, max(turbine.curve.cut_out_ms for turbine in turbines) + 2)
    wind.grid(False)
    wind.yaxis.tick_right()
    wind.yaxis.set_label_position("right")
    power.set_ylabel(_("Power (kW)"))
    power.set_ylim(bottom=0)
    power.yaxis.tick_left()
    power.yaxis.set_label_position("left")
    power.grid(False)
    legend_above(figure, power, wind, columns=3 if len(turbines) != 3 else 2)
    return figure


@as_svg
def exceedance_curves(
    chances_pct: Sequence[float], levels_mwh: Mapping[str, Sequence[float | None]]
) -> Figure:
    """The first curve has its P50, P75 and P90 marked."""
    figure = new_figure(62)
    ax = figure.add_subplot()
    for (label, levels), line in zip(levels_mwh.items(), LINES, strict=False):
        ax.plot(np.array(levels, dtype=float), chances_pct, label=label, **line)
    first = dict(zip(chances_pct, next(iter(levels_mwh.values())), strict=True))
    for chance_pct in (50, 75, 90):
        if level_mwh := first[chance_pct]:
            ax.plot(level_mwh, chance_pct, "o", color=ACCENT, markersize=4.5)
            point = level_mwh, chance_pct
            ax.annotate(f"P{chance_pct}", point, (6, 2), textcoords="offset points", fontsize=8)
    ax.set(xlabel=_("Net AEP (MWh)"), ylabel=_("Exceedance probability (%)"))
    ax.set_ylim(0, 102)
    ax.locator_params(axis="x", nbins=7)
    legend_above(figure, ax)
    return figure


@as_svg
def yield_by_height(
    heights_m: Sequence[float],
    levels_mwh: Mapping[str, Sequence[float | None]],
    assessed_hub_m: float,
) -> Figure:
    figure = new_figure(52)
    ax = figure.add_subplot()
    for (label, levels), line in zip(levels_mwh.items(), LINES, strict=False):
        if any(levels):
            points = np.array(levels, dtype=float)
            ax.plot(heights_m, points, marker="o", markersize=4, label=label, **line)
    ax.axvline(
        assessed_hub_m, color=MUTED, linewidth=0.8, linestyle=":", label=_("Hub height assessed")
    )
    ax.set(xlabel=_("Hub height (m)"), ylabel=_("Net yield (MWh)"))
    ax.set_xticks(heights_m, [say.plain(height_m) for height_m in heights_m])
    ax.locator_params(axis="y", nbins=5)
    legend_above(figure, ax)
    return figure
