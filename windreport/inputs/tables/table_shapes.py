"""Finds a small table in a file: under a header, with no header, or transposed."""

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest

from windreport.errors import InputError
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import Header, head_lines, likely_header, split
from windreport.inputs.tables.headings import Field, Heading, read_heading, unit_in_cell, with_unit
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table import TextTable

_DELIMITERS = "\t;|, "
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")
_NOTE = re.compile(r"\D.*(?::|(?: \S+){3}).*")  # such as "Source: the maker's brochure"
_NAMELIKE = re.compile(r"(?<![\w.])[^\W\d]")
_LINES_PAST_HEADER = 30
_MIN_TRANSPOSED_CELLS, _MAX_TRANSPOSED_ROWS = 3, 40

Rank = tuple[int, int, bool, bool, int]


def open_table(
    file: TextFile,
    fields: Sequence[Field],
    complete: Callable[[SmallTable], bool],
    *,
    may_be_transposed: bool = False,
) -> SmallTable:
    """The first reading that `complete` accepts, which may itself find columns by their values.

    Failing that, the reading under the likeliest header, for the caller to say what it lacks.
    """
    file, header = _best_sheet(file, fields)
    fallback: SmallTable | InputError
    try:
        fallback = _read(file, fields, header or likely_header(head_lines(file.text)))
        if header and complete(fallback):
            return fallback
    except InputError as error:
        if header and header.matches > 1:
            raise
        fallback = error
    for shape, title in ((file, None), *(_transposed(file) if may_be_transposed else ())):
        named = None if title is None else _named_header(shape, fields)
        for candidate in (*([named[1]] if named else []), *_headers_above_numbers(shape)):
            with contextlib.suppress(InputError):
                if complete(table := _read(shape, fields, candidate, title)):
                    return table
    if isinstance(fallback, InputError):
        raise fallback
    return fallback


def count_named(file: TextFile, fields: Sequence[Field]) -> int:
    """The most of the fields that one line names."""
    named = (_named_header(sheet, fields) for sheet in (file, *file.other_sheets))
    return max((ranked[1].matches for ranked in named if ranked), default=0)


def _best_sheet(file: TextFile, fields: Sequence[Field]) -> tuple[TextFile, Header | None]:
    named = [
        (sheet, *ranked)
        for sheet in (file, *file.other_sheets)
        if (ranked := _named_header(sheet, fields))
    ]
    if not named:
        return file, None
    best_rank = max(rank[:2] for _, rank, _ in named)
    (sheet, header), *others = [
        (sheet, header) for sheet, rank, header in named if rank[:2] == best_rank
    ]
    if others:
        raise InputError(
            others[0][0].path,
            f"Sheets {sheet.sheet} and {others[0][0].sheet} both hold such a table.",
            "Keep one in this workbook, or hide the others.",
        )
    return sheet, header


def _named_header(file: TextFile, fields: Sequence[Field]) -> tuple[Rank, Header] | None:
    """The line that names the most fields. A title may name some, but has no numbers under it."""
    lines = head_lines(file.text, past_numbers=True)
    best: tuple[Rank, Header] | None = None
    for index, line in enumerate(lines):
        if not _NAMELIKE.search(line):
            continue
        if best and best[1].matches > 1 and index > best[1].line + _LINES_PAST_HEADER:
            break
        for delimiter in [mark for mark in _DELIMITERS if mark in line] or [","]:
            if delimiter == " " and best and best[1].line == index + 1 and best[1].matches > 1:
                continue  # these spaces lie within names
            below = _first_row(lines[index + 1 : index + 9], delimiter)
            names = _names(line, delimiter, len(below))
            headings = [read_heading(name) for name in names if _NAMELIKE.search(name)]
            certain_matches = matches = 0
            for wanted in fields:
                if ranks := [r for r in map(wanted.rank, headings) if r is not None]:
                    matches += 1
                    certain_matches += not wanted.is_guess(min(ranks))
            width = sum(map(bool, names))
            over_numbers = any(map(_NUMBER.fullmatch, below))
            if delimiter == " " and len(names) != len(below) and not certain_matches:
                continue  # the words of a title, or of names with another separator
            rank = (
                certain_matches * (certain_matches > 1),
                matches,
                over_numbers,
                delimiter != " " and width > 1,
                width,
            )
            if matches and (best is None or rank > best[0]):
                best = rank, Header(index + 1, delimiter, tuple(names), matches)
    return best


def _first_row(lines: Sequence[str], delimiter: str) -> list[str]:
    rows = (split(line.strip(" "), delimiter) for line in lines)
    return next((row for row in rows if any(row) and not _is_units(row)), [])


def _names(line: str, delimiter: str, width: int) -> list[str]:
    """Where spaces separate the columns, a name may hold spaces too: the rows' width settles it."""
    if delimiter != " ":
        return split(line, delimiter)
    line = line.strip("# ")
    gaps = (r"\s{2,}", r"\s+(?![\s(\[])", r"(?<=[)\]])\s+")
    readings = (split(line, " "), *(re.split(gap, line) for gap in gaps))
    return next((names for names in readings if len(names) == width), readings[0])


def _is_units(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return any(map(unit_in_cell, filled)) and all(
        unit_in_cell(cell) or re.fullmatch(r"[(\[].*[)\]]|h|min", cell) for cell in filled
    )


def _headers_above_numbers(file: TextFile) -> Iterator[Header]:
    """For each separator, the line above the first row with a number, or no header at all."""
    lines = head_lines(file.text)
    for delimiter in _DELIMITERS:
        rows = [split(line.strip(" "), delimiter) for line in lines]
        numbers = [sum(bool(_NUMBER.fullmatch(cell)) for cell in row) for row in rows]
        filled = [
            index for index, row in enumerate(rows) if sum(map(bool, row)) > 1 and numbers[index]
        ]
        if not filled:
            continue
        # A title may hold a number too, but fewer than the rows do.
        start = next(index for index in filled if numbers[index] >= min(numbers[filled[-1]], 2))
        width = max(len(rows[index]) for index in filled if index >= start)
        above = next((index for index in reversed(range(start)) if any(rows[index])), None)
        if above is not None and len(rows[above]) == width and all(rows[above][1:]):
            yield Header(above + 1, delimiter, tuple(rows[above]))
        else:
            yield Header(start, delimiter, ("",) * width)


def _transposed(file: TextFile) -> Iterator[tuple[TextFile, str]]:
    """For each separator, the transposed table, and the title that stood above it."""
    lines = head_lines(file.text, past_numbers=True)
    for delimiter in _DELIMITERS:
        split_lines = [split(line, delimiter) for line in lines]
        filled = [sum(map(bool, row)) for row in split_lines]
        start = next(
            (index for index, n in enumerate(filled) if n >= _MIN_TRANSPOSED_CELLS), len(lines)
        )
        rows = [row for row, n in zip(split_lines[start:], filled[start:], strict=True) if n > 1]
        if 1 < len(rows) <= _MAX_TRANSPOSED_ROWS:
            columns = zip_longest(*rows, fillvalue="")
            text = "\n".join("\t".join(c.replace("\t", " ") for c in cells) for cells in columns)
            title = "\n".join(lines[:start])
            yield replace(file, text=text, other_sheets=()), title


def _read(
    file: TextFile, fields: Sequence[Field], header: Header, transposed_title: str | None = None
) -> SmallTable:
    """`transposed_title` is given only for a table that was transposed."""
    table = TextTable(file, (), header)
    headings = [read_heading(name) for name in header.names]
    cells = table.read(
        {str(position): position for position in range(len(headings))}, may_be_empty=True
    ).cells.set_axis(range(len(headings)), axis=1)
    above = split(table.preamble.rpartition("\n")[2], header.delimiter)
    for line, row in ((header.line - 1, above), *islice(table.rows(), 1)):
        if _is_units(row := [cell.strip() for cell in row]):
            headings = _with_units(table, headings, row, line)
            cells = cells.drop(index=line, errors="ignore")
    # A lone cell at the end is surely a footnote only in a numeric table.
    is_numeric_table = any(wanted.dimensions for wanted in fields)
    while is_numeric_table and len(cells) > 1 and _is_note(list(cells.iloc[-1])):
        cells = cells.iloc[:-1]
    if file.guessed_encoding:
        cells = cells.map(_repair_encoding)
    transposed = transposed_title is not None
    title = transposed_title or (
        table.preamble if any(header.names) else file.text[: table.body_offset]
    )
    return SmallTable(
        file, fields, headings, cells, header.line, title, any(header.names), transposed
    )


def _with_units(
    table: TextTable, headings: list[Heading], row: list[str], line: int
) -> list[Heading]:
    units = [*map(unit_in_cell, row), *[None] * len(headings)]
    for heading, unit in zip(headings, units, strict=False):
        if unit and heading.measures(unit.dimension) and unit.name and heading.unit != unit:
            named = " and ".join(other.unit.name for other in headings if other.unit)
            raise table.error(
                f"These units are not {named}, as the columns' names say.",
                "Correct the names, or the units.",
                line,
            )
    return list(map(with_unit, headings, units))


def _is_note(row: list[str]) -> bool:
    return len(row) > 1 and not any(row[1:]) and bool(_NOTE.fullmatch(row[0]))


def _repair_encoding(cell: str) -> str:
    """A file that two programs have edited may hold UTF-8 among Western text."""
    try:
        return cell.encode("cp1252").decode()
    except UnicodeError:
        return cell
