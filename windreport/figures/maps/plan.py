"""The base of every site map: ground, coordinates, scale bar, north arrow, markers and labels."""

import io
from collections.abc import Sequence
from math import floor, log10
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Patch, PathPatch
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray
from PIL import Image

from windreport.figures.content import MapMarker, positions, shorten_label
from windreport.figures.embedded import Picture
from windreport.figures.maps.relief import Relief, joined
from windreport.figures.style import blank_figure
from windreport.figures.theme import INK, MUTED, WIDTH_MM
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Mask
from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.terrain.grid import Grid
from windreport.model.farm import Background
from windreport.model.terrain.maps import TerrainMaps

_PT_PER_MM = 72 / 25.4
_WIDTH_PT = WIDTH_MM * _PT_PER_MM
_STRIP_PT = 44  # under the map, so that its legend covers nothing
_MIN_HEIGHT_PT = 170
_MARGIN_PT = 22
_LABEL_PT = 8
_IMAGE_PX = 1100
# Where a label may go, best first.
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_GAPS_PT = (5.5, 13, 22, 34)
_BACKING = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.6}
_CONTOUR = "#5a5a5a"
_WATER: dict[str, Any] = {
    "fc": "none",
    "ec": "#b4b4b4",
    "lw": 0.7,
    "hatch": "---",
    "hatch_linewidth": 0.25,
}


def within(marks: Sequence[MapMarker], shown_m: Floats, slack_m: float) -> Floats:
    """The positions of the flagged marks, and of those close around the points that are shown.

    A distant one would shrink the farm to a dot.
    """
    low_m, high_m, points_m = shown_m.min(axis=0), shown_m.max(axis=0), positions(marks)
    near = ((points_m > low_m - slack_m) & (points_m < high_m + slack_m)).all(axis=1)
    return positions(
        [mark for mark, is_near in zip(marks, near, strict=True) if is_near or mark.flagged]
    )


def _text_width_pt(text: str, font: FontProperties) -> float:
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


class Plan:
    """A map that holds these points. One unit of its axes is a point on paper."""

    def __init__(
        self,
        shown_m: Floats,
        min_span_m: float,
        max_height_pt: float,
        frame: LocalFrame,
        background: Background | None,
        terrain: TerrainMaps | None = None,
        shading: float = 1,
    ) -> None:
        low_m, high_m = shown_m.min(axis=0), shown_m.max(axis=0)
        span_m = np.maximum(high_m - low_m, min_span_m)
        room_pt = np.array([_WIDTH_PT, max_height_pt]) - 2 * _MARGIN_PT
        self.pt_per_m = float((room_pt / span_m).min())
        height_pt = max(
            float(high_m[1] - low_m[1]) * self.pt_per_m + 2 * _MARGIN_PT, _MIN_HEIGHT_PT
        )
        self._size_pt = np.array([_WIDTH_PT, height_pt])
        self._origin_m = (low_m + high_m - self._size_pt / self.pt_per_m) / 2
        self._marks_pt: list[Floats] = []
        self._coordinates_pt: list[Floats] = []  # the boxes of their labels
        self._labels_pt: list[Floats] = []  # the boxes of the markers' labels
        self._contours: list[tuple[int, list[Floats]]] = []
        self._has_water = False

        total_pt = height_pt + _STRIP_PT
        self.figure = blank_figure(_WIDTH_PT / 72, total_pt / 72)
        self.ax = self.figure.add_axes((0, _STRIP_PT / total_pt, 1, height_pt / total_pt))
        self.ax.set(xlim=(0, _WIDTH_PT), ylim=(0, height_pt))
        self.ax.set_axis_off()
        # Half a point inside, since the figure's edge would cut the line in two.
        left, right, top = 0.5, _WIDTH_PT - 0.5, height_pt - 0.5
        edges = [left, right, right, left], [0, 0, top, top]
        self.ax.fill(*edges, fill=False, ec=MUTED, lw=0.6, clip_on=False)
        if background:
            self._draw_background(background)
        if terrain:
            self._draw_relief(terrain, 0 if background else shading)
        self._draw_north_and_scale()
        self._draw_coordinates(frame)

    def on_paper(self, points_m: Floats) -> Floats:
        return np.asarray((points_m - self._origin_m) * self.pt_per_m)

    def draw_marks(self, marks: Sequence[MapMarker], **style: Any) -> list[Artist]:
        """Returns the legend's handle, or nothing if no marker is on the map."""
        points_pt = self.on_paper(positions(marks))
        points_pt = points_pt[((points_pt > 3) & (points_pt < self._size_pt - 3)).all(axis=1)]
        if not points_pt.size:
            return []
        self._marks_pt.append(points_pt)
        return [*self.ax.plot(*points_pt.T, linestyle="", zorder=4, **style)]

    def draw_labels(self, marks: Sequence[MapMarker]) -> None:
        """Label the markers, most important first. A label with no free space is left out."""
        centres_pt = np.vstack(self._marks_pt)
        for rank, mark in enumerate(marks):
            # In a crowd, lines to labels would cross one another, so only the first few get one.
            gaps_pt = _GAPS_PT if len(centres_pt) <= 40 or rank < 4 else _GAPS_PT[:1]
            (point_pt,) = self.on_paper(positions([mark]))
            if not ((point_pt > 3) & (point_pt < self._size_pt - 3)).all():
                continue
            text = shorten_label(mark.label, 24)
            font = FontProperties(size=_LABEL_PT, weight="bold" if mark.flagged else "normal")
            half_pt = np.array([_text_width_pt(text, font) / 2 + 1, _LABEL_PT / 2 + 1])
            steps_pt = np.vstack([gap * _SIDES / np.c_[np.hypot(*_SIDES.T)] for gap in gaps_pt])
            middles_pt = point_pt + steps_pt + np.sign(steps_pt) * half_pt
            low, high = middles_pt - half_pt, middles_pt + half_pt
            free = self._is_free(low, high)
            if not free.any():
                continue
            choice = int(np.argmax(free))
            self._labels_pt.append(np.r_[low[choice], high[choice]])
            if choice >= len(_SIDES):
                self.ax.plot(*np.c_[point_pt, point_pt + steps_pt[choice]], c=INK, lw=0.5, zorder=3)
            x, y = middles_pt[choice]
            self.ax.text(x, y, text, font=font, ha="center", va="center", bbox=_BACKING, zorder=5)

    def draw_cells(self, rgba: NDArray[np.uint8], grid: Grid) -> None:
        """A colour for each node of a grid that lies within the map."""
        corners_m = np.reshape(grid.box_m, (2, 2)) + np.c_[[-0.5, 0.5]] * grid.cell_m
        self._add_picture(Image.fromarray(rgba[::-1]), self.on_paper(corners_m))

    def finish(self, legend: Sequence[Artist]) -> Figure:
        self._label_contours()
        if self._has_water:
            legend = [*legend, Patch(label=_("Water"), **_WATER)]
        self.figure.legend(
            handles=legend,
            loc="lower right",
            ncols=(len(legend) + 2) // 3,
            handlelength=1.6,
            columnspacing=1.4,
            labelspacing=0.35,
            borderpad=0,
            borderaxespad=0.4,
        )
        return self.figure

    def _is_free(self, low_pt: Floats, high_pt: Floats) -> Mask:
        """Whether each box lies on the map, clear of every marker and label."""
        markers = [np.hstack([centres - 3.6, centres + 3.6]) for centres in self._marks_pt]
        taken = np.vstack([np.empty((0, 4)), *markers, *self._coordinates_pt, *self._labels_pt])
        overlaps = (low_pt[:, None] < taken[:, 2:]) & (high_pt[:, None] > taken[:, :2])
        inside = ((low_pt > 2) & (high_pt < self._size_pt - 2)).all(axis=1)
        return np.asarray(~np.any(overlaps.all(axis=2), axis=1) & inside)

    def _add_picture(self, image: Image.Image, corners_pt: Floats) -> None:
        self.ax.add_artist(Picture(image, corners_pt, float(self._size_pt[1])))

    def _draw_relief(self, terrain: TerrainMaps, shading: float) -> None:
        """The lines lie over what the map is about, and under its markers."""
        relief = Relief.on_paper(terrain, self._origin_m, self._size_pt, self.pt_per_m)
        if shading:
            self._add_picture(relief.shading(shading), np.array([(0.5, 0), self._size_pt - 0.5]))
            if shores := relief.shores():
                self.ax.add_artist(PathPatch(shores, zorder=0.5, **_WATER))
                self.ax.add_artist(PathPatch(shores, fill=False, ec=_CONTOUR, lw=0.7, zorder=1.5))
                self._has_water = True
        self._contours = list(relief.contours())
        if self._contours:
            lines = joined([line for _level_m, lines in self._contours for line in lines])
            self.ax.add_artist(PathPatch(lines, fill=False, ec=(_CONTOUR, 0.7), lw=0.3, zorder=1.5))
            note = _("Contours every {interval}", interval=say.height(relief.interval_m))
            self.ax.text(26, -13, note, size=_LABEL_PT, color=MUTED)

    def _label_contours(self) -> None:
        """Each level once, along a straight and free stretch, well away from the other labels."""
        font = FontProperties(size=_LABEL_PT)
        for level_m, lines in self._contours[:: -2 if len(self._contours) > 7 else -1]:
            text = say.whole(level_m)
            starts_pt = np.vstack([line[:-24:6] for line in lines])
            ends_pt = np.vstack([line[24::6] for line in lines])
            middles_pt = np.vstack([line[12:-12:6] for line in lines])
            reach_pt = _text_width_pt(text, font) / 2 + 7
            free = self._is_free(middles_pt - reach_pt, middles_pt + reach_pt)
            if not free.any():
                continue
            across_pt, up_pt = (ends_pt - starts_pt).T
            bend_pt = np.hypot(*(middles_pt - (starts_pt + ends_pt) / 2).T)
            awkward = bend_pt + np.abs(up_pt) / 8 - np.abs(across_pt) / 8
            best = int(np.argmin(np.where(free, awkward, np.inf)))
            angle_deg = (np.degrees(np.arctan2(up_pt[best], across_pt[best])) + 90) % 180 - 90
            x, y = middles_pt[best]
            style: dict[str, Any] = {"ha": "center", "va": "center", "color": _CONTOUR, "zorder": 3}
            self.ax.text(x, y, text, font=font, rotation=angle_deg, bbox=_BACKING, **style)
            self._labels_pt.append(np.r_[middles_pt[best] - reach_pt, middles_pt[best] + reach_pt])

    def _draw_north_and_scale(self) -> None:
        longest_m = 90 / self.pt_per_m
        magnitude = 10.0 ** floor(log10(longest_m))
        bar_m = max(n * magnitude for n in (1, 2, 5) if n * magnitude <= longest_m)
        length = f"{say.plain(bar_m / 1000)} km" if bar_m >= 1000 else say.height(bar_m)
        left, right = 26, 26 + bar_m * self.pt_per_m
        self.ax.plot([left, left, right, right], [-27, -32, -32, -27], c=INK, lw=1, clip_on=False)
        self.ax.text((left + right) / 2, -27, length, ha="center", size=_LABEL_PT)
        self.ax.fill([7, 2, 7, 12], [-18, -36, -31, -36], color=INK, lw=0, clip_on=False)
        self.ax.text(7, -15, say.cardinal("N"), ha="center")

    def _draw_coordinates(self, frame: LocalFrame) -> None:
        """Longitudes along the top and latitudes up the left, in the margin that holds no marks."""
        width_pt, height_pt = self._size_pt
        edges = (
            ("EW", np.linspace((45, height_pt), (width_pt - 30, height_pt)), (0, -1)),
            ("NS", np.linspace((0, 28), (0, height_pt - 40)), (1, 0)),
        )
        font = FontProperties(size=_LABEL_PT)
        for sides, edge_pt, inward in edges:
            latitude, longitude = frame.to_degrees(self._origin_m + edge_pt / self.pt_per_m)
            degrees = np.unwrap(longitude, period=360) if sides == "EW" else latitude
            locator = MaxNLocator(max(int(np.ptp(edge_pt, axis=0).max() / 75), 2), steps=[1, 2, 5])
            drawn_pt = np.array([np.inf, np.inf])
            for value in locator.tick_values(degrees[0], degrees[-1]):
                tick_pt = np.array([np.interp(value, degrees, along) for along in edge_pt.T])
                text = say.coordinate(float(value + 180) % 360 - 180, sides)
                length_pt = _text_width_pt(text, font)
                crowded = np.abs(tick_pt - drawn_pt).max() < length_pt + 6
                if crowded or not degrees[0] <= value <= degrees[-1]:
                    continue
                drawn_pt, middle_pt = tick_pt, tick_pt + np.multiply(inward, 10)
                x, y = middle_pt
                self.ax.plot(*np.c_[tick_pt, tick_pt + np.multiply(inward, 4)], c=INK, lw=0.6)
                style: dict[str, Any] = {"ha": "center", "va": "center", "color": MUTED}
                self.ax.text(x, y, text, font=font, rotation=90 * inward[0], bbox=_BACKING, **style)
                half_pt = np.where(inward, _LABEL_PT, length_pt) / 2 + 1
                self._coordinates_pt.append(np.r_[middle_pt - half_pt, middle_pt + half_pt])

    def _draw_background(self, background: Background) -> None:
        low_pt, high_pt = self.on_paper(np.reshape(background.bounds_m, (2, 2)))
        shown_pt = np.clip([low_pt, high_pt], 0.5, self._size_pt - 0.5)
        size_px = np.rint((shown_pt[1] - shown_pt[0]) * _IMAGE_PX / _WIDTH_PT).astype(int)
        if size_px.min() < 2:
            return
        image = Image.open(io.BytesIO(background.jpeg))
        (left, bottom), (right, top) = np.clip((shown_pt - low_pt) / (high_pt - low_pt), 0, 1)
        box = np.array([left, 1 - top, right, 1 - bottom]) * (image.size * 2)
        part = image.resize(tuple(size_px), Image.Resampling.BICUBIC, tuple(box))
        # Paled, so that the marks stand out.
        self._add_picture(Image.blend(part, Image.new("RGB", part.size, "white"), 0.35), shown_pt)
