"""Wind roses, drawn on plain axes: polar ones are slow and place their labels badly."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from windreport.figures.charts.cycles import draw_month_bars
from windreport.figures.drawing import as_svg
from windreport.figures.style import SCALE, blank_figure, from_zero, legend_above, new_figure
from windreport.figures.theme import ACCENT, INK, MID, MUTED, RULE
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.model.wind import Rose

# A blade's outline, from the hub along the real axis.
_BLADE = np.array([-0.02j, 0.6 - 0.02j, 1 - 0.004j, 1 + 0.006j, 0.22 + 0.085j, 0.09 + 0.02j, 0.02j])


@as_svg
def roses(rose: Rose, band_labels: Sequence[str]) -> Figure:
    figure = new_figure(74)
    left, right = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    tops = np.cumsum([sector.band_frequency_pct for sector in rose.sectors], axis=1).T
    outer_pct = _draw_frame(left, tops[-1])
    shades = SCALE(np.linspace(0.2, 1, len(band_labels)))
    petals = [
        left.add_patch(PathPatch(_petals(top / outer_pct), facecolor=shade, linewidth=0))
        for top, shade in zip(tops[::-1], shades[::-1], strict=True)
    ]
    left.set_title(_("Frequency"))
    _draw_energy(right, rose)
    figure.legend(
        petals[::-1],
        band_labels,
        loc="outside left center",
        handlelength=1.1,
        handletextpad=0.4,
        title=_("Speed (m/s)"),
        title_fontsize=8,
        alignment="left",
    )
    return figure


@as_svg
def sector_speeds(rose: Rose) -> Figure:
    figure = new_figure(52)
    ax = figure.add_subplot()
    width_deg = 360 / len(rose.sectors)
    means_ms = {sector.centre_deg: sector.mean_ms for sector in rose.sectors if sector.mean_ms}
    peaks_ms = {sector.centre_deg: sector.max_ms for sector in rose.sectors if sector.max_ms}
    ax.bar(list(means_ms), list(means_ms.values()), 0.7 * width_deg, color=MID, label=_("Mean"))
    if peaks_ms:
        ax.plot(list(peaks_ms), list(peaks_ms.values()), "v", color=INK, ms=4, label=_("Maximum"))
        legend_above(figure, ax)
    sides: dict[float, str] = {90 * index: say.cardinal(side) for index, side in enumerate("NESW")}
    bearings = [sector.centre_deg for sector in rose.sectors][:: -(-len(rose.sectors) // 16)]
    ax.set_xticks(bearings, [sides.get(bearing) or say.degrees(bearing) for bearing in bearings])
    ax.set_xlim(-width_deg / 2, 360 - width_deg / 2)
    from_zero(ax, max([0, *means_ms.values(), *peaks_ms.values()]))
    ax.set(xlabel=_("Wind direction"), ylabel=_("Speed (m/s)"))
    return figure


@as_svg
def overview(monthly_ms: Mapping[int, float], rose: Rose) -> Figure:
    """The summary's figure: monthly mean speeds, and the energy rose."""
    figure = new_figure(54)
    grid = figure.add_gridspec(1, 2, width_ratios=(2, 1))
    ax = figure.add_subplot(grid[0] if rose.sectors else grid[:])
    draw_month_bars(ax, monthly_ms, _("Mean speed (m/s)"), initials=False)
    if rose.sectors:
        _draw_energy(figure.add_subplot(grid[1]), rose, rings=2)
    return figure


@as_svg
def emblem(rose: Rose) -> Figure:
    """The site's own rose, or else a rotor, in white, for the cover."""
    figure = blank_figure(4, 4)
    ax = figure.add_axes((0, 0, 1, 1), xlim=(-1.02, 1.02), ylim=(-1.02, 1.02))
    ax.set_axis_off()
    for radius in (0.25, 0.5, 0.75, 1.0):
        ax.add_patch(Circle((0, 0), radius, fill=False, edgecolor="#4a839b", linewidth=0.5))
    if rose.sectors:
        # By area, not by length: it is an ornament, and has no scale.
        radii = np.sqrt([sector.frequency_pct for sector in rose.sectors])
        ax.add_patch(PathPatch(_petals(radii / radii.max()), facecolor="#cfe2ea", linewidth=0))
    else:
        for blade in _BLADE * np.exp(2j * np.pi * (np.arange(3)[:, None] / 3 + 0.2)):
            ax.fill(blade.real, blade.imag, color="#cfe2ea", linewidth=0)
        ax.add_patch(Circle((0, 0), 0.055, facecolor="#cfe2ea", linewidth=0))
    return figure


def _draw_energy(ax: Axes, rose: Rose, rings: int = 4) -> None:
    shares = np.array([sector.energy_pct for sector in rose.sectors])
    outer_pct = _draw_frame(ax, shares, rings)
    ax.add_patch(PathPatch(_petals(shares / outer_pct), facecolor=ACCENT, linewidth=0))
    ax.set_title(_("Share of energy"))


def _draw_frame(ax: Axes, shares_pct: Floats, rings: int = 4) -> float:
    """Rings, spokes and compass points. Returns the share that is drawn at radius one."""
    locator = MaxNLocator(rings + 1, steps=[1, 2, 5, 10])
    ticks = np.asarray(locator.tick_values(0, shares_pct.max()))[1:]
    if ticks.size > 2 and shares_pct.max() < 1.15 * ticks[-2]:
        ticks = ticks[:-1]  # a petal a little past the last ring beats a ring of empty space
    outer_pct = float(max(ticks[-1], shares_pct.max()))
    # The ring labels go along the emptiest diagonal.
    bearings = np.radians([45, 135, 225, 315])
    centres = 2 * np.pi * np.arange(shares_pct.size) / shares_pct.size
    crowding = [shares_pct[np.cos(centres - bearing) > 0.7].max() for bearing in bearings]
    label_bearing = bearings[int(np.argmin(crowding))]
    for tick in ticks:
        radius = tick / outer_pct
        ax.add_patch(Circle((0, 0), radius, fill=False, edgecolor=RULE, linewidth=0.6, zorder=0))
        if tick > min(crowding) + 0.15 * outer_pct or tick == ticks[-1]:  # clear of the petals
            ax.text(
                radius * np.sin(label_bearing),
                radius * np.cos(label_bearing),
                f"{say.plain(tick)} %",
                color=MUTED,
                fontsize=8,
                ha="center",
                va="center",
                bbox={"facecolor": "white", "linewidth": 0, "pad": 0.5, "alpha": 0.85},
            )
    for name, x, y in (("N", 0, 1), ("E", 1, 0), ("S", 0, -1), ("W", -1, 0)):
        ax.plot([0, x], [0, y], color=RULE, linewidth=0.6, zorder=0)
        ax.text(1.12 * x, 1.12 * y, say.cardinal(name), ha="center", va="center_baseline")
    ax.set(xlim=(-1.22, 1.22), ylim=(-1.22, 1.22), aspect="equal")
    ax.set_axis_off()
    return outer_pct


def _petals(radii: Floats) -> Path:
    """One compound path: a wedge for each sector, clockwise from north."""
    width = 2 * np.pi / radii.size
    wedges = []
    for index, radius in enumerate(radii):
        bearings = width * (index + np.linspace(-0.45, 0.45, 9))
        arc = radius * np.column_stack([np.sin(bearings), np.cos(bearings)])
        wedges.append(Path(np.vstack([[0, 0], arc, [0, 0]]), closed=True))
    return Path.make_compound_path(*wedges)
