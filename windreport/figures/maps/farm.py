"""A farm's layout and its wakes."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from windreport.figures.content import MapMarker, positions
from windreport.figures.drawing import as_svg
from windreport.figures.maps.plan import Plan, within
from windreport.figures.style import legend_above, new_figure
from windreport.figures.theme import ACCENT, INK, LIGHT, MID, MUTED, PALE
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.farm import Background
from windreport.model.terrain.maps import TerrainMaps

TONES = (PALE, LIGHT, MID, ACCENT)
TURBINE: dict[str, Any] = {"marker": "^", "ms": 7.5, "mfc": INK, "mec": "white", "mew": 0.6}
EXISTING: dict[str, Any] = {"marker": "o", "ms": 5, "mfc": MUTED, "mec": "white", "mew": 0.6}
MAST: dict[str, Any] = {"marker": "D", "ms": 5.5, "mfc": "white", "mec": INK, "mew": 1.4}
RECEPTOR: dict[str, Any] = {"marker": "s", "ms": 4.5, "mfc": "white", "mec": INK, "mew": 0.9}


@as_svg
def layout_map(
    turbines: Sequence[MapMarker],
    losses_pct: Sequence[float],
    receptors: Sequence[MapMarker],
    mast: MapMarker,
    rotor_diameter_m: float,
    frame: LocalFrame,
    background: Background | None,
    existing: Sequence[MapMarker] = (),
    terrain: TerrainMaps | None = None,
    other_masts: Sequence[MapMarker] = (),
) -> Figure:
    """Turbines are toned by their wake loss, if any is given. Receptors come nearest first."""
    shown_m = positions(turbines)
    shown_m = np.vstack(
        [shown_m, within([*receptors, *existing, *other_masts], shown_m, 10 * rotor_diameter_m)]
    )
    height_pt = min(200 + len(shown_m), 370)
    plan = Plan(shown_m, 12 * rotor_diameter_m, height_pt, frame, background, terrain)
    if losses_pct and np.ptp(losses_pct) >= 0.1:
        # Three steps span the range, so there are at most four classes: one for each tone.
        locator = MaxNLocator(3, steps=[1, 2, 3, 4, 5, 10], min_n_ticks=1)
        edges = locator.tick_values(min(losses_pct), max(losses_pct))
        classes = np.digitize(losses_pct, edges[1:-1])
        legend = []
        for index, (low, high) in enumerate(pairwise(np.round(edges, 6))):
            in_class = [
                mark
                for mark, loss_class in zip(turbines, classes, strict=True)
                if loss_class == index
            ]
            label = _("Wake loss {low} to {high} %", low=say.plain(low), high=say.plain(high))
            tone = TONES[round(index * (len(TONES) - 1) / max(len(edges) - 2, 1))]
            legend += plan.draw_marks(in_class, **TURBINE | {"mfc": tone, "mec": INK}, label=label)
    else:
        legend = plan.draw_marks(turbines, **TURBINE, label=_("Turbine"))
    legend += plan.draw_marks(existing, **EXISTING, label=_("Existing turbine"))
    legend += plan.draw_marks(receptors, **RECEPTOR, label=_("Receptor"))
    legend += plan.draw_marks([mast], marker="+", ms=7, mec=INK, mew=1.2, label=mast.label)
    legend += plan.draw_marks(other_masts, **MAST, label=_("Mast"))
    plan.draw_labels([*turbines, *other_masts, *receptors[:20], *existing[:30]])
    return plan.finish(legend)


@as_svg
def wake_by_direction(gross_mwh: Sequence[float], lost_mwh: Sequence[float]) -> Figure:
    """Gross AEP and wake loss, each with a value for every degree from north."""
    figure = new_figure(58)
    ax = figure.add_subplot(xlim=(0, 360))
    degrees = np.arange(361)
    for values, tone, label in (
        (gross_mwh, LIGHT, _("Gross yield")),
        (lost_mwh, ACCENT, _("Lost to wakes")),
    ):
        ax.fill_between(degrees, np.resize(values, 361), color=tone, linewidth=0, label=label)
    ticks = range(0, 361, 45)
    points = {
        bearing: f"\n{say.cardinal(letter)}"
        for bearing, letter in zip(ticks[::2], "NESWN", strict=True)
    }
    ax.set_xticks(ticks, [f"{say.whole(bearing)}°{points.get(bearing, '')}" for bearing in ticks])
    ax.set(xlabel=_("Wind direction"), ylabel=_("MWh per degree"))
    ax.set_ylim(bottom=0)
    legend_above(figure, ax)
    return figure
