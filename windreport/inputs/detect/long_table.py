"""Pivots a long table (a row per height or variable) into a wide one (a row per timestamp)."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace

from windreport.inputs.detect.file_layout import FileLayout
from windreport.inputs.detect.label_rows import length_unit
from windreport.inputs.detect.preamble import number
from windreport.inputs.detect.stations import station_columns
from windreport.inputs.detect.vocabulary import FOOT_M, names_height, names_wind, words_of
from windreport.inputs.tables.header import Header, plain_name
from windreport.inputs.tables.table import TextTable, pick
from windreport.inputs.time.time_columns import find_time_columns

_MAX_LEVELS = 100
_VARIABLE = r"(?:parameter|variable|element|measurement|quantity)(?: ?(?:id|name))?|param|var"
_VALUE = r"value|valeur|valor|wert|reading"
_UNIT = r"unit[sé]?|unidad|einheit"
_STATUS = r"quality|flag|status|\bqc\b"

_Row = tuple[int, list[str]]  # with its line
_Record = dict[float, _Row]  # the rows of one time, by their height


def widened_by_variable(layout: FileLayout) -> TextTable | None:
    """For a column of variables beside one of values. None for any other table."""
    table = layout.table
    names = [plain_name(name) for name in table.header]
    variable_position, value_position, unit_position = (
        next((position for position, name in enumerate(names) if re.fullmatch(pattern, name)), None)
        for pattern in (_VARIABLE, _VALUE, _UNIT)
    )
    if variable_position is None or value_position is None or layout.columns:
        return None
    times = find_time_columns(table, table.first_rows[len(layout.labels) :], {value_position})
    if times is None:
        return None
    keys = [*times.positions, *station_columns(layout).values()]
    keys = sorted({*keys, *(position for position, name in enumerate(names) if names_height(name))})
    statuses = [position for position, name in enumerate(names) if re.search(_STATUS, name)]
    records: dict[tuple[int, tuple[str, ...]], dict[str, _Row]] = {}
    repeats: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for line, row in _data_rows(layout):
        unit = "" if unit_position is None or not row[unit_position] else f" ({row[unit_position]})"
        variable, key = row[variable_position] + unit, tuple(pick(row, keys))
        records.setdefault((repeats[variable, key], key), {})[variable] = (line, row)
        repeats[variable, key] += 1
    variables = list(dict.fromkeys(variable for variable, _key in repeats))
    if len(variables) > _MAX_LEVELS or not any(map(names_wind, variables)):
        return None
    columns = [
        (variable, position) for variable in variables for position in (value_position, *statuses)
    ]
    wide_names = (
        name if position == value_position else f"{name} {table.header[position]}"
        for name, position in columns
    )
    rows = {table.header_line: [*pick(table.header, keys), *wide_names]}
    for (_repeat, key), record in records.items():
        cells = (record[name][1][position] if name in record else "" for name, position in columns)
        rows[next(iter(record.values()))[0]] = [*key, *cells]
    return _as_table(table, rows)


def widened_by_height(layout: FileLayout) -> TextTable | None:
    """None for a table that isn't long. A time's values stand on the line of its first row."""
    table, height_position = layout.table, _height_column(layout)
    if height_position is None:
        return None
    measured = {column.position for column in layout.columns.values()}
    times = find_time_columns(
        table, table.first_rows[len(layout.labels) :], {*measured, height_position}
    )
    if times is None:
        return None
    station = [position for key, position in station_columns(layout).items() if key == "station"]
    records = _records(layout, height_position, [*times.positions, *station])
    if sum(len(record) > 1 for record in records) <= len(records) / 2:
        return None

    heights = sorted({height for record in records for height in record})
    wind = {c.position for c in layout.columns.values() if c.kind in ("speed", "direction")}
    columns: list[tuple[int, float | None]] = []
    for position in range(len(table.header)):
        if position != height_position:
            by_height = position in wind or _differs_by_height(records, position)
            columns += (
                [(position, height) for height in heights] if by_height else [(position, None)]
            )
    unit = length_unit(table.header[height_position])
    names = [
        table.header[position] + ("" if h is None else f" {h:g} {unit}") for position, h in columns
    ]
    rows = {table.header_line: names}
    for line, labels in enumerate(layout.labels, table.header_line + 1):
        rows[line] = pick(labels, [position for position, _height in columns])
    for record in records:
        line, first = next(iter(record.values()))
        cells: dict[float | None, list[str]] = {h: row for h, (_line, row) in record.items()}
        cells[None] = first
        rows[line] = [
            cells[height][position] if height in cells else "" for position, height in columns
        ]
    return _as_table(table, rows)


def only_height_m(layout: FileLayout) -> float | None:
    """The height in a column that never changes. A bare "height" may be a station's elevation."""
    table, height_position = layout.table, _height_column(layout)
    if height_position is None:
        return None
    title = table.header[height_position]
    if not layout.modelled and re.fullmatch(r"\w+(?: m| ft)?", words_of(title)):
        return None
    heights = {
        number(row[height_position]) for _line, row in _data_rows(layout) if row[height_position]
    }
    height_m = heights.pop() * (FOOT_M if length_unit(title) == "ft" else 1) if heights else 0
    return round(height_m, 2) if not heights and 1 <= height_m <= 500 else None


def _height_column(layout: FileLayout) -> int | None:
    speeds = [c for c in layout.columns.values() if c.kind in ("speed", "eastward")]
    if not speeds or any(column.height_m for column in speeds):
        return None
    return next(
        (position for position, name in enumerate(layout.table.header) if names_height(name)), None
    )


def _data_rows(layout: FileLayout) -> list[_Row]:
    table = layout.table
    last_label, positions = table.header_line + layout.label_lines, range(len(table.header))
    return [(line, pick(row, positions)) for line, row in table.rows() if line > last_label]


def _records(layout: FileLayout, height_position: int, key_positions: list[int]) -> list[_Record]:
    """Empty, if the column can't be one of heights. A repeat of a row starts another record."""
    records: dict[tuple[int, tuple[str, ...]], _Record] = {}
    repeats: Counter[tuple[float, tuple[str, ...]]] = Counter()
    heights, rows_without_height = set(), []
    for line, row in _data_rows(layout):
        height, key = (
            number(row[height_position].removesuffix("m")),
            tuple(pick(row, key_positions)),
        )
        if not 0 <= height < 100_000:
            rows_without_height.append((line, row))
            continue
        heights.add(height)
        if len(heights) > _MAX_LEVELS:
            return []
        records.setdefault((repeats[height, key], key), {})[height] = (line, row)
        repeats[height, key] += 1
    is_long = len(records) < repeats.total() / 2 + 1
    for line, row in rows_without_height if is_long else ():
        if any(number(row[column.position]) >= 0 for column in layout.columns.values()):
            title = layout.table.header[height_position]
            raise layout.table.error(
                f"This row has values, but no height in column {title}.",
                "Give its height, or remove the row.",
                line,
            )
    return list(records.values())


def _differs_by_height(records: list[_Record], position: int) -> bool:
    return any(len({row[position] for _line, row in record.values()}) > 1 for record in records)


def _as_table(table: TextTable, rows: dict[int, list[str]]) -> TextTable:
    """`rows` are by their line, from the header's on."""
    delimiter = "\t" if table.delimiter == " " else table.delimiter
    text = io.StringIO()
    text.write(f"{table.preamble}\n" if table.header_line > 1 else "")
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows(rows.get(line, ()) for line in range(table.header_line, max(rows) + 1))
    header = Header(table.header_line, delimiter, tuple(rows[table.header_line]))
    return TextTable(replace(table.file, text=text.getvalue()), (), header)
