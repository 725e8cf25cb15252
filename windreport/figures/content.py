"""What chapters hand to figures, as plain data, and how much of it a figure can show."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from windreport.figures.theme import LINES
from windreport.methods.arrays import Floats

MAX_CURVES = len(LINES)
MAX_NUMBERED = 30  # more numbers would hide the map, so the other sites are dots

Span = tuple[datetime.datetime, datetime.datetime]


@dataclass(frozen=True)
class PatternPanel:
    """Bars by direction in degrees, or by hour."""

    label: str
    values: Mapping[float, float]
    width: float
    by_hour: bool = False


@dataclass(frozen=True)
class BarPanel:
    title: str
    values: Sequence[float | None]
    labels: Sequence[str]
    limit: tuple[float, str] | None = None  # with its name for the legend


@dataclass(frozen=True)
class MapMarker:
    label: str
    east_m: float
    north_m: float
    flagged: bool = False


def positions(marks: Sequence[MapMarker]) -> Floats:
    return np.array([(mark.east_m, mark.north_m) for mark in marks]).reshape(-1, 2)


@dataclass(frozen=True)
class SiteMarkers:
    masts: Sequence[MapMarker]
    mast_label: str
    turbines: Sequence[MapMarker] = ()
    existing: Sequence[MapMarker] = ()


def shorten_label(label: str, limit: int = 30) -> str:
    """A user's name, fit for a label. Matplotlib hides one that starts with an underscore."""
    label = label.lstrip("_")
    half = limit // 2
    return label if len(label) <= limit else f"{label[: half - 1]}…{label[-half:]}"
