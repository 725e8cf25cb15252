"""Which kind of small table a loose file holds, if any."""

import contextlib
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from windreport.errors import InputError
from windreport.inputs.detect.formats.pow_curve import is_pow_curve
from windreport.inputs.detect.formats.registry import GENERAL, recognise
from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.farm.point_columns import COORDINATES, PLACE_COLUMNS, has_coordinates
from windreport.inputs.files.text import TextFile
from windreport.inputs.published.frequency_table import BIN_COLUMNS, has_bins
from windreport.inputs.published.statistics_columns import is_by_month
from windreport.inputs.published.statistics_tables import (
    MONTHLY_COLUMNS,
    SECTOR_COLUMNS,
    YEARLY_COLUMNS,
    holds_years_by_month,
    is_by_sector,
    is_by_year,
)
from windreport.inputs.series.exclusions import EXCLUSION_COLUMNS, has_periods
from windreport.inputs.tables.header import head_lines
from windreport.inputs.tables.headings import Field
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import count_named, open_table
from windreport.inputs.turbines.curve_columns import CURVE_COLUMNS, is_curve

STATISTICS_KINDS = ("monthly", "yearly", "sectors")  # also their keys in wind.statistics

_MAX_LINES = 5000
_MAX_CHARACTERS = 300_000
_TITLE_LINES = 40
_STAMP = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}|\d:\d\d|(?<![\d.])(?:19|20)\d\d[01]\d[0-3]\d")
_TIME_HEADING = re.compile(r"(?:date|time)\w*(?: \w+)?|hour|hr|heure|hora|doy")
_RECEPTOR_WORDS = re.compile(
    r"rec[eé]pt|house|dwelling|habitat|maison|riverain|limit|setback", re.I
)
_KINDS: dict[str, tuple[Sequence[Field], Callable[[SmallTable], bool]]] = {
    "frequencies": (BIN_COLUMNS, has_bins),
    "sectors": (SECTOR_COLUMNS, is_by_sector),
    "monthly": (MONTHLY_COLUMNS, is_by_month),
    "yearly": (YEARLY_COLUMNS, is_by_year),
    "curve": (CURVE_COLUMNS, is_curve),
    "layout": ((*COORDINATES, *PLACE_COLUMNS), has_coordinates),
}


def table_kind(file: TextFile) -> str | None:
    if is_pow_curve(file):
        return "pow"
    if re.search(r'<kml\b|"FeatureCollection"', file.text[:2000]):
        return _points_kind(file, "")
    if recognise(head_lines(file.text)) is not GENERAL:
        return None
    top = "\n".join(line[:200] for line in head_lines(file.text)[:_TITLE_LINES])
    if count_named(replace(file, text=top), EXCLUSION_COLUMNS[:3]) == 3:
        with contextlib.suppress(InputError):
            if has_periods(open_table(file, EXCLUSION_COLUMNS, has_periods)):
                return "exclusions"
    if len(file.text) > _MAX_CHARACTERS or file.text.count("\n") > _MAX_LINES:
        return None
    tail = file.text.strip().split("\n")[-10:]
    if 2 * sum(bool(_STAMP.search(line)) for line in tail) > len(tail):
        return None
    if holds_years_by_month(file):
        return "monthly"
    for kind, (fields, complete) in _KINDS.items():
        try:
            table = open_table(file, fields, complete, may_be_transposed=kind != "layout")
        except InputError:
            if count_named(file, fields) > 1:
                return kind  # whose reader will name the error
            continue
        if complete(table) and not _is_time_series(table):
            names = " ".join(heading.name for heading in table.headings)
            return _points_kind(file, names) if kind == "layout" else kind
    return None


def _is_time_series(table: SmallTable) -> bool:
    """Whether it has a column of times, or many rows for one period or place."""
    if any(_TIME_HEADING.fullmatch(words_of(heading.name)) for heading in table.headings):
        return True
    keys = ("year", "month", "x", "y", "latitude", "longitude")
    labels = [table.texts(key) for key in keys if table.has(key)]
    return bool(labels) and 2 * len(set(zip(*labels, strict=True))) < len(table.lines)


def _points_kind(file: TextFile, names: str) -> str:
    return "receptors" if _RECEPTOR_WORDS.search(f"{file.name} {names}") else "layout"
