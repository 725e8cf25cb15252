"""Location maps on Natural Earth's coastlines. They show no borders."""

from collections.abc import Sequence
from functools import cache
from math import cos, floor, log10, radians

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox

from windreport.figures.content import MAX_NUMBERED
from windreport.figures.drawing import as_svg
from windreport.figures.style import blank_figure
from windreport.figures.theme import ACCENT, INK, MID, MUTED, WIDTH_MM
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.terrain.coastline import KM_PER_DEGREE, coastlines

_MARK_PT = 14
_SEA, _LAND = "#d8e8f2", "#fbfaf7"  # not house tones, so a brand colour doesn't replace them
_MARGINS_MM = (12, 6, 1, 2)  # left, bottom, right, top
_TURNS_DEG = np.array([(-360, 0), (0, 0), (360, 0)])  # a view may cross the date line
_MIN_SPAN_DEG = 5.0  # closer in, the 1:50 million coast looks crude


@as_svg
def location_map(points: Sequence[tuple[float, float]]) -> Figure:
    """Mark pairs of latitude and longitude."""
    figure, ax, sites_deg = _base_map(points, WIDTH_MM, 68)
    ax.plot(*sites_deg.T, "o", color=ACCENT, ms=9, mec="white", zorder=3)
    return figure


@as_svg
def ranked_map(points: Sequence[tuple[float, float]], width_mm: float) -> Figure:
    """Number the points from one. A number that would hide another moves aside, on a line."""
    figure, ax, sites_deg = _base_map(points, width_mm, 125)
    sites_deg, others = sites_deg[:MAX_NUMBERED], sites_deg[MAX_NUMBERED:]
    ax.plot(*others.T, "o", color=MID, ms=4.5, mec="white", mew=0.3, zorder=2.5)
    frame_pt = np.array(ax.get_position().size) * figure.get_size_inches() * 72
    per_degree = frame_pt / ax.viewLim.size
    spots = spread((sites_deg - ax.viewLim.min) * per_degree, _MARK_PT + 1, frame_pt)
    spots = spots / per_degree + ax.viewLim.min
    moved = ~np.isclose(spots, sites_deg).all(axis=1)
    leaders = LineCollection(
        list(np.stack([sites_deg, spots], 1)[moved]), colors=INK, linewidths=0.5
    )
    ax.add_collection(leaders, autolim=False)
    ax.plot(*sites_deg[moved].T, "o", color=INK, ms=2.5, mew=0, zorder=3)
    ax.plot(*spots.T, "o", color=ACCENT, ms=_MARK_PT, mec="white", mew=0.5, zorder=4)
    for rank, (x, y) in enumerate(spots, 1):
        ax.text(x, y, str(rank), color="white", size=8, ha="center", va="center_baseline", zorder=5)
    return figure


def spread(points: Floats, gap: float, frame: Floats) -> Floats:
    """For each point, the nearest spot in the frame that is `gap` from every other spot."""
    # Nearest first, in a sunflower's spiral.
    steps = np.arange(2000)
    angles = steps * np.pi * (3 - np.sqrt(5))
    offsets = (0.25 * gap * np.sqrt(steps) * [np.cos(angles), np.sin(angles)]).T
    spots = points.copy()
    distances = np.linalg.norm(points[:, None] - points, axis=2) + gap * np.eye(len(points))
    crowded = distances.min(axis=1) < gap
    placed = ~crowded
    for index in np.flatnonzero(crowded):
        for candidates in np.array_split(points[index] + offsets, 20):
            free = ((candidates > gap / 2) & (candidates < frame - gap / 2)).all(axis=1)
            free &= (np.linalg.norm(candidates[:, None] - spots[placed], axis=2) >= gap).all(axis=1)
            # The dots at the sites' true places stay in view too.
            free &= (np.linalg.norm(candidates[:, None] - points, axis=2) >= 0.8 * gap).all(axis=1)
            if free.any():
                spots[index] = candidates[free.argmax()]
                break
        placed[index] = True
    return spots


def _base_map(
    points: Sequence[tuple[float, float]], width_mm: float, height_mm: float
) -> tuple[Figure, Axes, Floats]:
    """Draw land and sea around the points. Also returns them as (longitude, latitude) rows."""
    latitudes, longitudes = np.array(points, dtype=float).T
    if np.ptp(longitudes % 360) < np.ptp(longitudes) - 1:  # either side of the date line
        longitudes = longitudes % 360
    left, bottom, right, top = _MARGINS_MM
    frame_mm = width_mm - left - right, height_mm - bottom - top
    aspect = frame_mm[0] / frame_mm[1]
    middle = (latitudes.max() + latitudes.min()) / 2
    longitude_scale = max(cos(radians(middle)), 0.2)
    span = 1.4 * max(np.ptp(latitudes), np.ptp(longitudes) * longitude_scale / aspect)
    # Far inland or out at sea, widen the view until it includes a coast.
    east_deg, north_deg = np.abs(np.vstack(coastlines()) - points[0][::-1]).T
    to_coast = np.maximum(north_deg, east_deg * longitude_scale / aspect).min()
    span = min(max(span, 3.5 * to_coast, _MIN_SPAN_DEG), 180)
    south = float(np.clip(middle - span / 2, -90, 90 - span))
    width = span * aspect / longitude_scale
    west = (longitudes.max() + longitudes.min() - width) / 2
    view = Bbox.from_bounds(west, south, width, span)

    figure = blank_figure(width_mm / 25.4, height_mm / 25.4)
    frame = left / width_mm, bottom / height_mm, frame_mm[0] / width_mm, frame_mm[1] / height_mm
    ax = figure.add_axes(frame, xlim=view.intervalx, ylim=view.intervaly)
    ax.fill(*view.corners()[[0, 1, 3, 2]].T, color=_SEA, zorder=0)
    if land := _land_within(view.expanded(1.1, 1.1), min_size_deg=span / 150):
        outline = Outline.make_compound_path(*land)
        # Not add_patch, which walks the whole coast to find limits that are already set.
        ax.add_artist(
            PathPatch(outline, facecolor=_LAND, edgecolor=MUTED, linewidth=0.5, zorder=0.2)
        )
    _draw_graticule(ax)
    _draw_scale_and_north(ax, width * KM_PER_DEGREE * cos(radians(south + 0.07 * span)))
    return figure, ax, np.column_stack([longitudes, latitudes])


@cache
def _coast_bounds_deg() -> tuple[Floats, Floats]:
    """The south-west and the north-east corner of each coastline."""
    corners = np.array([(ring.min(axis=0), ring.max(axis=0)) for ring in coastlines()])
    return corners[:, 0], corners[:, 1]


def _land_within(view: Bbox, min_size_deg: float) -> list[Outline]:
    low, high = (corner[:, None] + _TURNS_DEG for corner in _coast_bounds_deg())
    in_view = ((low < view.max) & (high > view.min)).all(axis=2)
    outlines = []
    for ring, turn in np.argwhere(in_view & ((high - low).max(axis=2) > min_size_deg)):
        # Points beyond the view collapse onto its margin, and then thin out.
        points = np.clip(coastlines()[ring] + _TURNS_DEG[turn], view.min, view.max)
        cells = np.round(points / (min_size_deg / 3))
        moves = np.r_[True, np.diff(cells, axis=0).any(axis=1)]
        outlines.append(Outline(np.vstack([points[moves], points[0]]), closed=True))
    return outlines


def _draw_graticule(ax: Axes) -> None:
    def label(degrees: float, sides: str) -> str:
        degrees = (degrees + 180) % 360 - 180
        side = "" if degrees in (0, -180) else f" {say.cardinal(sides[int(degrees < 0)])}"
        return f"{say.plain(round(abs(degrees), 3))}°{side}"

    for axis, sides, count in ((ax.xaxis, "EW", 8), (ax.yaxis, "NS", 5)):
        low, high = axis.get_view_interval()
        ticks = np.asarray(MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(low, high))
        # A label at the very edge would be cut.
        axis.set_ticks(ticks[np.abs(ticks - (low + high) / 2) < 0.47 * (high - low)])
        axis.set_major_formatter(FuncFormatter(lambda value, _, sides=sides: label(value, sides)))
    ax.grid(True, axis="both", color="#b9c6cd", linewidth=0.3)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(True)


def _draw_scale_and_north(ax: Axes, width_km: float) -> None:
    magnitude = 10 ** floor(log10(width_km / 5))
    bar_km = max(n * magnitude for n in (1, 2, 5) if n * magnitude <= width_km / 5)
    ends = (0.04, 0.04 + bar_km / width_km)
    ax.plot(ends, (0.07, 0.07), color=INK, lw=2, solid_capstyle="butt", transform=ax.transAxes)
    label = ax.text(sum(ends) / 2, 0.105, f"{say.plain(bar_km)} km", transform=ax.transAxes)
    label.set(ha="center", size=8, bbox={"facecolor": "white", "linewidth": 0, "pad": 1.2})
    ax.fill(
        [0.96, 0.948, 0.96, 0.972],
        [0.89, 0.79, 0.815, 0.79],
        color=INK,
        lw=0,
        transform=ax.transAxes,
    )
    ax.text(0.96, 0.91, say.cardinal("N"), ha="center", transform=ax.transAxes)
