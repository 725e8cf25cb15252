"""Maps of the site's ground, its wind resource and the turbines' visibility."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from contourpy import contour_generator
from matplotlib.artist import Artist
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from windreport.figures.content import MapMarker, SiteMarkers, positions
from windreport.figures.drawing import as_svg
from windreport.figures.maps.farm import EXISTING, MAST, RECEPTOR, TURBINE
from windreport.figures.maps.plan import Plan
from windreport.figures.style import SCALE
from windreport.figures.theme import MUTED
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid, box_around
from windreport.model.farm import Background
from windreport.model.terrain.maps import TerrainMaps

_SURROUNDINGS_M = 1500
_COUNT_TONES = tuple(to_hex(SCALE(step)) for step in (0.24, 0.44, 0.66))
_COUNT_OPACITY = 0.85
_FAINT_SHADING = 0.35  # so that in grey no slope is as dark as the palest class


def _draw_markers(markers: SiteMarkers, plan: Plan) -> list[Artist]:
    legend = plan.draw_marks(markers.turbines, **TURBINE, label=_("Turbine"))
    legend += plan.draw_marks(markers.existing, **EXISTING, label=_("Existing turbine"))
    legend += plan.draw_marks(markers.masts, **MAST, label=markers.mast_label)
    named = [mast for mast in markers.masts if mast.label]
    plan.draw_labels([*named, *(markers.turbines if len(markers.turbines) <= 30 else ())])
    return legend


@as_svg
def site_map(markers: SiteMarkers, terrain: TerrainMaps, background: Background | None) -> Figure:
    box_m = box_around(positions([*markers.masts, *markers.turbines]), _SURROUNDINGS_M)
    plan = Plan(np.reshape(box_m, (2, 2)), 100, 300, terrain.frame, background, terrain)
    return plan.finish(_draw_markers(markers, plan))


@as_svg
def resource_map(
    nodes_m: Floats, mean_ms: Floats, markers: SiteMarkers, terrain: TerrainMaps
) -> Figure:
    """`mean_ms` is a grid, which may be turned against north, and `nodes_m` has its nodes."""
    plan = Plan(nodes_m, 100, 350, terrain.frame, None, terrain)
    x_pt, y_pt = plan.on_paper(nodes_m).T.reshape(2, *mean_ms.shape)
    tracer = contour_generator(x_pt, y_pt, np.ma.masked_invalid(mean_ms), fill_type="OuterCode")
    # The classes span the bulk of the map, and the first and last take the extremes too.
    low_ms, high_ms = np.nanpercentile(mean_ms, [2, 99.5])
    ticks = MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]).tick_values(low_ms, max(high_ms, low_ms + 0.5))
    edges_ms = [-np.inf, *np.round(ticks[1:-1], 6).tolist(), np.inf]
    tones = [to_hex(SCALE(step)) for step in np.linspace(0.09, 0.72, len(edges_ms) - 1)]
    legend: list[Artist] = []
    for (low, high), tone in zip(pairwise(edges_ms), tones, strict=True):
        points, codes = tracer.filled(max(low, -1), min(high, 1000))[:2]
        if not points:
            continue
        band = Path(np.vstack(points).round(1), np.concatenate(codes))  # type: ignore[arg-type]
        plan.ax.add_artist(PathPatch(band, fc=tone, ec="white", lw=0.3))
        legend.append(Patch(label=_speed_class(low, high), fc=tone, ec=MUTED, lw=0.3))
    return plan.finish([*legend, *_draw_markers(markers, plan)])


def _speed_class(low_ms: float, high_ms: float) -> str:
    if np.isinf(low_ms):
        return _("Under {high} {unit}", high=say.plain(high_ms), unit="m/s")
    if np.isinf(high_ms):
        return _("Over {low} {unit}", low=say.plain(low_ms), unit="m/s")
    return _("{low} to {high} {unit}", low=say.plain(low_ms), high=say.plain(high_ms), unit="m/s")


@as_svg
def visibility_map(
    counts: Grid,
    turbines: Sequence[MapMarker],
    receptors: Sequence[MapMarker],
    terrain: TerrainMaps,
) -> Figure:
    """The number of turbines in sight of each node. Ground that sees none is left bare."""
    corners_m = np.reshape(counts.box_m, (2, 2))
    plan = Plan(corners_m, 100, 255, terrain.frame, None, terrain, _FAINT_SHADING)
    classes = [part for part in np.array_split(np.arange(len(turbines)) + 1, 3) if part.size]
    tones = _COUNT_TONES[-len(classes) :]
    colours = np.vstack([(1, 1, 1, 0), to_rgba_array(list(tones), _COUNT_OPACITY)])
    by_node = np.digitize(np.nan_to_num(counts.values), [part[0] for part in classes])
    plan.draw_cells(np.rint(255 * colours).astype(np.uint8)[by_node], counts)

    legend: list[Artist] = [Patch(label=_("None visible"), fc="#f0f0f0", ec=MUTED, lw=0.3)]
    for part, tone in zip(classes, tones, strict=True):
        text = _("{low} to {high} visible") if part.size > 1 else _("{low} visible")
        label = text.format(low=say.whole(part[0]), high=say.whole(part[-1]))
        legend.append(Patch(label=label, fc=(tone, _COUNT_OPACITY), ec=MUTED, lw=0.3))
    legend += plan.draw_marks(receptors, **RECEPTOR | {"ms": 3, "mew": 0.6}, label=_("Receptor"))
    legend += plan.draw_marks(turbines, **TURBINE | {"ms": 6}, label=_("Turbine"))
    return plan.finish(legend)
