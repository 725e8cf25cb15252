"""Maps of noise and shadow flicker, and calendars of flicker."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from windreport.figures.content import MapMarker, positions, shorten_label
from windreport.figures.drawing import as_svg
from windreport.figures.maps.farm import EXISTING, RECEPTOR, TONES, TURBINE
from windreport.figures.maps.plan import Plan, within
from windreport.figures.style import new_figure
from windreport.figures.theme import ACCENT, INK, MUTED
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Ints
from windreport.methods.calendar import MONTH_HOURS
from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.farm import Background
from windreport.model.neighbours import Contour
from windreport.model.terrain.maps import TerrainMaps

_OVER_LIMIT: dict[str, Any] = {"marker": "X", "ms": 8, "mfc": INK, "mec": "white", "mew": 0.6}
_LIMIT: dict[str, Any] = {"color": INK, "linestyle": (0, (4, 1.5)), "linewidth": 1.1}


@as_svg
def contour_map(
    contours: Sequence[Contour],
    unit: str,
    limit: float | None,
    turbines: Sequence[MapMarker],
    receptors: Sequence[MapMarker],
    frame: LocalFrame,
    background: Background | None,
    existing: Sequence[MapMarker] = (),
    terrain: TerrainMaps | None = None,
) -> Figure:
    """Receptors come worst first, and those that are over their limit are flagged."""
    shown_m = np.vstack([positions([*turbines, *existing]), *contours[0].rings_m])
    shown_m = np.vstack([shown_m, within(receptors, shown_m, np.ptp(shown_m, axis=0).max() / 2)])
    height_pt = min(230 + 2 * (len(turbines) + len(receptors)), 370)
    plan = Plan(shown_m, 100, height_pt, frame, background, terrain)

    legend: list[Artist] = []
    outlines = [
        Path.make_compound_path(*(Path(plan.on_paper(r).round(1), closed=True) for r in c.rings_m))
        for c in contours
    ]
    opacity = 0.6 if background else 0.8 if terrain else 1
    # Over relief, the bands' edges must not pass for contours of the ground.
    edge = {"ec": ACCENT, "lw": 0.8} if terrain else {"ec": MUTED, "lw": 0.3}
    for index, (contour, tone) in enumerate(zip(contours, TONES, strict=False)):
        band, low = outlines[index], say.plain(contour.level)
        if index + 1 == len(contours):
            label = _("Over {low} {unit}", low=low, unit=unit)
        else:
            high = say.plain(contours[index + 1].level)
            label = _("{low} to {high} {unit}", low=low, high=high, unit=unit)
            if opacity < 1:  # else the tones would add up
                holes = (Path(np.flipud(r), closed=True) for r in outlines[index + 1].to_polygons())
                band = Path.make_compound_path(band, *holes)
        style: dict[str, Any] = {"fc": (tone, opacity), **edge}
        plan.ax.add_artist(PathPatch(band, **style))
        legend.append(Patch(label=label, **style))
    for contour, outline in zip(contours, outlines, strict=True):
        if contour.level == limit:
            plan.ax.add_artist(PathPatch(outline, fill=False, zorder=2, **_LIMIT))
            legend.append(Line2D([], [], label=_("Limit"), **_LIMIT))

    over = [mark for mark in receptors if mark.flagged]
    others = [mark for mark in receptors if not mark.flagged]
    legend += plan.draw_marks(turbines, **TURBINE, label=_("Turbine"))
    legend += plan.draw_marks(existing, **EXISTING, label=_("Existing turbine"))
    legend += plan.draw_marks(others, **RECEPTOR, label=_("Receptor"))
    legend += plan.draw_marks(over, **_OVER_LIMIT, label=_("Limit exceeded"))
    plan.draw_labels([*over, *others][:150] + list(turbines if len(turbines) <= 30 else ()))
    return plan.finish(legend)


@as_svg
def flicker_calendars(names: Sequence[str], spells: Sequence[Ints]) -> Figure:
    """Each receptor's spells are rows of: day of the year from 0, first minute, minutes long."""
    columns = min(len(names), 2)
    rows = -(-len(names) // columns)
    figure = new_figure(6 + 42 * rows)
    starts = np.r_[0, np.cumsum(MONTH_HOURS)] / 24
    months = [say.capital(say.short_month(month)) for month in range(1, 13)]
    for index, (name, (day, minute, length)) in enumerate(
        zip(names, (s.T for s in spells), strict=True)
    ):
        hours = _hours_around(int(minute.min()), int((minute + length).max()))
        ax = figure.add_subplot(rows, columns, index + 1, xlim=(0, 365), ylim=(hours[0], hours[-1]))
        x = np.c_[day, day + 1, day + 1, day]
        y = np.c_[minute, minute, minute + length, minute + length] / 60
        bars = Path.make_compound_path_from_polys(np.stack([x, y], axis=-1))
        ax.add_artist(PathPatch(bars, color=ACCENT, linewidth=0.3, snap=False, zorder=3))
        ax.set_title(shorten_label(name, 36), loc="left")
        ax.set_yticks(hours, [say.hour(hour) for hour in hours])
        # Each name stands at the start of its month.
        every_other = slice(0, 12, columns)
        ax.set_xticks(starts[every_other], months[every_other], ha="left")
        ax.grid(True, axis="both")
        if index % columns == 0:
            ax.set_ylabel(_("Time of day"))
    return figure


def _hours_around(first_minute: int, last_minute: int) -> range:
    first_h, last_h = first_minute // 60, -(-last_minute // 60)
    step_h = 1 if last_h - first_h <= 6 else 2 if last_h - first_h <= 14 else 3
    return range(first_h - first_h % step_h, last_h + step_h, step_h)
