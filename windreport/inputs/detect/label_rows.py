"""Rows of units, heights or statistics that stand over or under the names."""

import re
from itertools import islice

from windreport.inputs.detect.vocabulary import names_height, names_wind
from windreport.inputs.tables.header import lines_from, plain_name, split
from windreport.inputs.tables.table import TextTable, pick
from windreport.inputs.time.timestamps import kind_of_time

_MAX_ROWS = 8
_TITLE = re.compile(r"|unit[sé]?|einheit|unidad|aggregation|resolution")
_NUMBER = re.compile(r"\d{1,4}(?:[.,]\d+)?")


def rows_below(table: TextTable) -> tuple[list[list[str]], int]:
    """The label rows between the header and the data, and how many lines they take."""
    labels, line_count = [], 0
    below = islice(lines_from(table.file.text, table.body_offset), _MAX_ROWS)
    for index, line in enumerate(below):
        row = split(line.lstrip("#"), table.delimiter)
        if line.count('"') % 2:
            break
        is_heights = row and (_height_title(row) or _is_untitled_height_row(row, table))
        if not is_heights and any(
            re.fullmatch(r"[-+]?\.?\d[-+\d\s.,:/TZeE]*", cell) or kind_of_time(cell) for cell in row
        ):
            break
        is_comment = line.startswith("#") and len(row) != len(table.header)
        if any(row) and not is_comment:
            labels.append(row)
            line_count = index + 1
    return labels, line_count


def rows_above(table: TextTable) -> list[list[str]]:
    rows = []
    lines = table.preamble.split("\n")[-_MAX_ROWS:] if table.delimiter != " " else []
    for line in reversed(lines):
        row = split(line, table.delimiter)
        filled = [cell for cell in row if cell]
        if len(filled) < 2 or len(row) != len(table.header) or max(map(len, filled)) > 24:
            break
        if not _height_title(row) and not _TITLE.fullmatch(plain_name(row[0])):
            break
        for position in range(
            2, len(row)
        ):  # a height that is merged over a speed and its direction
            if re.fullmatch(r"[\d.,]+ ?(m|ft)", row[position - 1]) and names_wind(
                table.header[position]
            ):
                row[position] = row[position] or row[position - 1]
        rows.append(row)
    return rows


def length_unit(title: str) -> str:
    """The unit of the heights under a title such as "Height (ft)"."""
    return "ft" if re.search(r"(?i)(?<![a-z])(?:ft|feet)\b", title) else "m"


def with_length_units(row: list[str]) -> list[str]:
    """A row of heights, with the unit of its title in each cell. Any other row, as it is."""
    if not (title := _height_title(row)):
        return row
    unit = length_unit(title)
    cells = ("" if cell == title else cell for cell in row)
    return [f"{cell} {unit}" if _NUMBER.fullmatch(cell) else cell for cell in cells]


def _height_title(row: list[str]) -> str | None:
    """The title of a row of heights. It is in the time column, which need not be the first."""
    words = [cell for cell in row if cell and not _NUMBER.fullmatch(cell)]
    return next(filter(names_height, words if len(words) == 1 else row[:1]), None)


def _is_untitled_height_row(row: list[str], table: TextTable) -> bool:
    """Numbers with no title and no time, under a name that repeats, as pandas writes them."""
    wind_columns = [
        (name, pick(row, [position])[0])
        for position, name in enumerate(table.header)
        if names_wind(name)
    ]
    return (
        not row[0]
        and all(_NUMBER.fullmatch(cell) for cell in row if cell)
        and len(dict(wind_columns)) < len(set(wind_columns)) == len(wind_columns)
        and all(cell and float(cell.replace(",", ".")) >= 10 for _name, cell in wind_columns)
        and all(kind_of_time(later[0]) for later in table.first_rows[-1:])
    )
