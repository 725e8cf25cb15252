"""The record over time, its coverage, what was removed from it, and the mast's shadow."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from math import ceil

import matplotlib.dates as mdates
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.typing import ColorType
from numpy.typing import NDArray

from windreport.figures.content import Span, shorten_label
from windreport.figures.drawing import as_svg
from windreport.figures.style import SCALE, from_zero, legend_above, new_figure
from windreport.figures.theme import ACCENT, LINES, MUTED, PALE
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, equal_runs

_COVERAGE_EDGES_PCT = (0, 25, 50, 75, 90, 98, 100)
_MAX_TICKS = 8


@as_svg
def speed_over_time(time: NDArray[np.datetime64], speed_ms: Floats, dated: bool) -> Figure:
    """`dated` is false for a typical year, whose labels leave out the year."""
    figure = new_figure(46)
    ax = figure.add_subplot()
    days = _date_numbers(time)
    ax.plot(days, speed_ms, color=ACCENT, linewidth=1.2 if days.size <= 150 else 0.7)
    # A value between two gaps has no line to show it.
    gap = np.isnan(np.r_[np.nan, speed_ms, np.nan])
    dots = ~gap[1:-1] & ((days.size <= 60) | (gap[:-2] & gap[2:]))
    ax.plot(days[dots], speed_ms[dots], "o", color=ACCENT, markersize=2.5 if days.size <= 60 else 1)
    ax.set_ylabel(_("Mean speed (m/s)"))
    from_zero(ax, float(np.nanmax(speed_ms)))
    _time_axis(ax, days[0], days[-1], dated)
    return figure


@as_svg
def coverage(
    months: Sequence[datetime.date], by_sensor: Mapping[str, Sequence[float]], dated: bool
) -> Figure:
    """The fuller a month, the paler its cell, so that the gaps stand out."""
    figure, ax = _timeline_figure([shorten_label(name, 30) for name in by_sensor], extra_mm=19)
    edges = _date_numbers(np.datetime64(months[0], "M") + np.arange(len(months) + 1))
    grades = np.digitize(list(by_sensor.values()), _COVERAGE_EDGES_PCT[1:-1])
    boxes: dict[int, list[tuple[float, float, int]]] = {}
    for row, row_grades in enumerate(grades):
        for first, length in zip(*equal_runs(row_grades.astype(float)), strict=True):
            box = edges[first], edges[first + length], row
            boxes.setdefault(int(row_grades[first]), []).append(box)
    keys = []
    for grade, colour in enumerate(SCALE(np.linspace(1, 0.12, len(_COVERAGE_EDGES_PCT) - 1))):
        _draw_bars(ax, boxes.get(grade, []), tuple(colour))
        low, high = map(say.whole, _COVERAGE_EDGES_PCT[grade : grade + 2])
        keys.append(Patch(color=tuple(colour), label=f"{low}–{high} %"))
    if len(months) <= 72:
        ax.vlines(edges, -0.5, len(by_sensor) - 0.5, color="white", linewidth=0.6)
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys), handlelength=1.2)
    _time_axis(ax, edges[0], edges[-1], dated, finest="month")
    return figure


@as_svg
def removals(record_span: Span, rows: Mapping[str, Sequence[Span]], dated: bool) -> Figure:
    """A bar for each period, widened where it would be too thin to see."""
    figure, ax = _timeline_figure(list(rows), extra_mm=10)
    first, last = _date_numbers(record_span)
    padding_days = (last - first) / 700
    _draw_bars(ax, [(first, last, row) for row in range(len(rows))], PALE)
    bars = [
        (start - padding_days, stop + padding_days, row)
        for row, spans in enumerate(rows.values())
        for start, stop in _date_numbers(spans)
    ]
    _draw_bars(ax, bars, ACCENT)
    _time_axis(ax, first, last, dated)
    return figure


@as_svg
def pair_ratios(
    by_pair: Mapping[str, Floats], shadows_deg: Sequence[tuple[float, float]]
) -> Figure:
    """Ratios in equal sectors from north. Each shadow runs clockwise from one edge to the other."""
    figure = new_figure(56)
    ax = figure.add_subplot()
    for start_deg, stop_deg in shadows_deg:
        for turn_deg in (-360, 0, 360):
            ax.axvspan(start_deg + turn_deg, stop_deg + turn_deg, color=PALE, zorder=0, linewidth=0)
    ax.axhline(1, color=MUTED, linewidth=0.6)
    for (label, ratios), line in zip(by_pair.items(), LINES, strict=False):
        around = np.r_[ratios, ratios[0]]
        ax.plot(np.linspace(0, 360, around.size), around, label=label, marker="o", ms=1.5, **line)
    low, high = ax.get_ylim()
    ax.set_ylim(min(low, 0.94), max(high, 1.06))
    ax.set_xlim(0, 360)
    ax.set_xticks(range(0, 361, 45), [f"{degrees}°" for degrees in range(0, 361, 45)])
    ax.set_xlabel(_("Wind direction"))
    ax.set_ylabel(_("Ratio of speeds"))
    legend_above(figure, ax, columns=3 if max(map(len, by_pair)) <= 26 else 2)
    return figure


@as_svg
def monthly_comparisons(
    months: Sequence[datetime.date],
    by_pair: Mapping[str, Floats],
    steps: Sequence[datetime.datetime],
    axis_label: str,
    min_range: float,
) -> Figure:
    """The axis spans `min_range` at least, so that mere scatter doesn't look like a step."""
    figure = new_figure(56)
    ax = figure.add_subplot()
    edges = _date_numbers(np.datetime64(months[0], "M") + np.arange(len(months) + 1))
    marker = "o" if len(months) <= 60 else ""
    for (label, values), line in zip(by_pair.items(), LINES, strict=False):
        ax.plot((edges[:-1] + edges[1:]) / 2, values, label=label, marker=marker, ms=1.5, **line)
    for moment in steps:
        ax.axvline(float(_date_numbers(moment)), color=MUTED, linewidth=0.8)
    low, high = ax.get_ylim()
    padding = max(min_range - (high - low), 0) / 2
    ax.set_ylim(low - padding, high + padding)
    ax.set_ylabel(axis_label)
    _time_axis(ax, edges[0], edges[-1], dated=True, finest="month")
    legend_above(figure, ax, columns=3 if max(map(len, by_pair)) <= 26 else 2)
    return figure


def _date_numbers(times: object) -> Floats:
    return np.asarray(mdates.date2num(times))  # type: ignore[no-untyped-call]


def _timeline_figure(labels: Sequence[str], extra_mm: float) -> tuple[Figure, Axes]:
    figure = new_figure(extra_mm + 4.2 * max(len(labels), 2))
    figure.set_layout_engine("constrained", w_pad=0.1)  # a long label prints a little wider
    ax = figure.add_subplot()
    ax.set_yticks(range(len(labels)), labels)
    ax.set_ylim(len(labels) - 0.5, -0.5)
    ax.grid(False)
    ax.spines["bottom"].set_visible(False)
    return figure, ax


def _draw_bars(ax: Axes, boxes: Iterable[tuple[float, float, int]], colour: ColorType) -> None:
    """Bars from a start to a stop in a row, as one path, which keeps the file small."""
    corners = [
        [(start, row - 0.44), (stop, row - 0.44), (stop, row + 0.44), (start, row + 0.44)]
        for start, stop, row in boxes
    ]
    if corners:
        path = Path.make_compound_path_from_polys(np.array(corners))
        ax.add_artist(PathPatch(path, facecolor=colour, linewidth=0))


def _time_axis(ax: Axes, first: float, last: float, dated: bool, finest: str = "minute") -> None:
    """Ticks on round times, named in the report's language."""
    ax.set_xlim(first, last)
    start, stop = (np.datetime64(round(86_400 * day), "s") for day in (first, last))
    days = last - first
    if days > 100 or finest == "month":
        months = days / 30.4
        max_ticks = _MAX_TICKS if dated else 13
        step = next((n for n in (1, 2, 3, 6) if months / n <= max_ticks), 12 * ceil(months / 120))
        ticks = _round_times(start, stop, "M", step)
        labels = [_month_label(tick, step, dated) for tick in ticks]
    elif days > 3:
        ticks = _round_times(start, stop, "D", ceil(days / _MAX_TICKS))
        labels = [f"{tick.day} {say.short_month(tick.month)}" for tick in ticks]
    else:
        steps = (1, 5, 10, 30, 60, 120, 180, 360, 720)
        step = next(n for n in steps if 1440 * days / n <= _MAX_TICKS + 1)
        ticks = _round_times(start, stop, "m", step)
        labels = [
            f"{t:%H:%M}" if t.hour or t.minute else f"{t.day} {say.short_month(t.month)}"
            for t in ticks
        ]
    ax.set_xticks(_date_numbers(ticks), labels)


def _round_times(
    start: np.datetime64, stop: np.datetime64, unit: str, step: int
) -> list[datetime.datetime]:
    dtype = f"datetime64[{unit}]"
    times = np.arange(start.astype(dtype), stop.astype(dtype) + 1)
    times = times[(times.astype(np.int64) % step == 0) & (times >= start) & (times < stop)]
    return list(times.astype("datetime64[s]").tolist())


def _month_label(tick: datetime.datetime, step_months: int, dated: bool) -> str:
    if step_months >= 12:
        return str(tick.year)
    return f"{say.short_month(tick.month)} {tick.year}" if dated else say.short_month(tick.month)
