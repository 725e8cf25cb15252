"""The general reader of a data file's layout, which the file's format then corrects."""

import re
from collections.abc import Sequence
from dataclasses import replace

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import FileLayout
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.formats.registry import recognise
from windreport.inputs.detect.label_rows import rows_below
from windreport.inputs.detect.legend import read_legend
from windreport.inputs.detect.long_table import (
    only_height_m,
    widened_by_height,
    widened_by_variable,
)
from windreport.inputs.detect.model_names import is_model_table
from windreport.inputs.detect.named_columns import named_columns
from windreport.inputs.detect.preamble import read_preamble, stated_height_m, stated_speed_unit
from windreport.inputs.detect.vocabulary import is_modelled, names_wind
from windreport.inputs.files.markup_table import from_markup
from windreport.inputs.files.text import TextFile
from windreport.inputs.gridded.point_table import PointTable
from windreport.inputs.tables.header import (
    Header,
    find_header_by,
    find_named_header,
    head_lines,
    likely_header,
    plain_name,
)
from windreport.inputs.tables.table import TextTable, pick
from windreport.inputs.tables.units import exact_unit
from windreport.inputs.time.time_columns import find_time_columns
from windreport.inputs.time.timestamps import kind_of_time

# Spaces that don't break, and the full-width forms of East Asian keyboards.
_AS_ASCII = {0xA0: 0x20, 0x202F: 0x20, **{0xFEE0 + code: code for code in range(0x21, 0x7F)}}
_LOOKALIKE = re.compile(f"[{''.join(map(chr, _AS_ASCII))}]")


def detect_layout(whole: TextFile, wanted: Sequence[str] = ()) -> FileLayout:
    """`wanted` are the columns that the user has named, which help to find the header."""
    if isinstance(whole, PointTable):
        return whole.layout()
    if re.match(r'\s*(?:\[\s*)?\{\s*"', whole.text):
        raise InputError(whole.path, "This is JSON, not a table.", "Download the data as CSV.")
    whole = from_markup(whole)
    if _LOOKALIKE.search(whole.text, 0, 100_000):
        whole = replace(whole, text=whole.text.translate(_AS_ASCII))
    lines = head_lines(whole.text)
    file_format = recognise(lines)
    file, header = file_format.frame(whole) if file_format.frame else (whole, None)
    if file is not whole:
        lines = head_lines(file.text)
    header = (
        header
        or _find_header(lines, file_format, wanted)
        # A table of calibrations, say, may stand above the data.
        or _find_header(head_lines(file.text, past_numbers=True), file_format, wanted)
        or likely_header(lines)
    )
    table = TextTable(file, wanted, header)
    legend = read_legend(table)
    layout = _layout(table, file_format, legend, whole.text)
    if (wide := widened_by_variable(layout)) and _keeps_wanted_columns(wanted, table, wide):
        modelled, layout = layout.modelled, _layout(wide, file_format, legend, whole.text)
        layout.modelled |= modelled
    if (wide := widened_by_height(layout)) and _keeps_wanted_columns(wanted, table, wide):
        by_height = {
            name: legend.get(re.sub(r" [\d.]+ (?:m|ft)$", "", name), "") for name in wide.header
        }
        widened = _layout(wide, file_format, {**by_height, **legend}, whole.text)
        return replace(widened, modelled=layout.modelled)
    return layout


def _keeps_wanted_columns(wanted: Sequence[str], long: TextTable, wide: TextTable) -> bool:
    """A user who names a column of the long table means it as it is."""
    lost = set(map(plain_name, long.header)) - set(map(plain_name, wide.header))
    return lost.isdisjoint(map(plain_name, wanted))


def _layout(table: TextTable, file_format: Format, legend: dict[str, str], text: str) -> FileLayout:
    labels, label_lines = rows_below(table)
    layout = FileLayout(
        table, file_format.name, {}, labels, label_lines, modelled=file_format.modelled
    )
    read_preamble(layout, table.preamble)
    _read_time_labels(layout, legend)
    if file_format.columns:
        layout.describe(file_format.columns)
        _read_unit_labels(layout)
    else:
        layout.columns = named_columns(table, labels, legend)
        layout.modelled |= is_model_table(table) or _has_only_modelled_wind(layout)
    layout.typical_year = _has_no_year(layout)
    layout.marks = file_format.marks or layout.marks
    layout.day_first = layout.day_first if file_format.day_first is None else file_format.day_first
    if file_format.utc and layout.utc_offset_h is None:
        layout.utc_offset_h = 0
    if file_format.refine:
        file_format.refine(layout, text)
    height_m = stated_height_m(table.preamble) or only_height_m(layout)
    unit = stated_speed_unit(table.preamble)
    for name, column in layout.columns.items() if height_m or unit else ():
        if column.kind in ("speed", "eastward", "northward"):
            layout.columns[name] = replace(
                column, height_m=column.height_m or height_m, unit=column.unit or unit
            )
    return layout


def _has_only_modelled_wind(layout: FileLayout) -> bool:
    speeds = [c for c in layout.columns.values() if c.kind == "speed" and c.statistic == "mean"]
    return bool(speeds) and all(map(is_modelled, speeds))


def _has_no_year(layout: FileLayout) -> bool:
    taken = {column.position for column in layout.columns.values()}
    times = find_time_columns(layout.table, layout.table.first_rows[len(layout.labels) :], taken)
    return times is not None and "month" in times.parts and "year" not in times.parts


def _find_header(lines: list[str], file_format: Format, wanted: Sequence[str]) -> Header | None:
    format_names = [*file_format.names, *file_format.columns] if file_format.columns else []
    named = find_named_header(lines, format_names) or find_named_header(
        lines, [*file_format.header, *wanted]
    )
    # In a table with a row for each variable, the rows of data hold the names.
    if named and not any(kind_of_time(name) in ("stamp", "day") for name in named.names):
        return named
    return find_header_by(lines, names_wind) or find_named_header(lines, ["value"]) or named


def _read_unit_labels(layout: FileLayout) -> None:
    """A file's own row of units overrules what its format usually holds."""
    for name, column in layout.columns.items():
        for row in layout.labels if column.kind == "speed" and column.scale == 1 else ():
            if unit := exact_unit(pick(row, [column.position])[0], "speed"):
                layout.columns[name] = replace(column, unit=unit)


def _read_time_labels(layout: FileLayout, legend: dict[str, str]) -> None:
    """Reads the date order and the zone from a name such as "Date (MM/DD/YYYY)" or "Time (UTC)"."""
    for position, name in enumerate(layout.table.header):
        if not re.match(r"(?i)\W*(date|time|heure|fecha|hora|datum|zeit|tid|valid)", name):
            continue
        label_cells = (pick(row, [position])[0] for row in layout.labels)
        label = " ".join([name, *label_cells, legend.get(name, "")]).casefold()
        if order := re.search(r"(?<![-/.y])\b(dd|jj|mm)[-/.](mm|dd)[-/.](yy|aa)", label):
            layout.day_first = order[1] != "mm"
        if zone := re.search(
            r"(?<![a-z])(?:utc|gmt) ?(?:([-+]\d\d?)(?::?(\d\d))?)?(?![a-z])", label
        ):
            hours = abs(int(zone[1] or 0)) + int(zone[2] or 0) / 60
            if hours <= 14 and _time_column_count(layout) == 1:
                layout.utc_offset_h = -hours if (zone[1] or "").startswith("-") else hours


def _time_column_count(layout: FileLayout) -> int:
    """With two clocks side by side, the zone of one says nothing of the other."""
    rows = layout.table.first_rows[len(layout.labels) :][:1]
    return max(sum(kind_of_time(cell) in ("stamp", "clock") for row in rows for cell in row), 1)
