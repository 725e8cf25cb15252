"""Finds the line of column names in delimited text, and the delimiter."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import mode
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from _csv import Reader

_DELIMITERS = ",;\t| "
_SEARCH_LINES = 1000
_SEARCH_CHARACTERS = 2_000_000
_DATA_RUN = 12  # lines of numbers in a row, after which no header is looked for
_FIVE_NUMBERS = re.compile(r"(?:\D*+\d++){5}")
_STARTS_WITH_NUMBER = re.compile(r"""[\s"']*[-+]?\.?\d""")


@dataclass(frozen=True)
class Header:
    line: int  # from 1. The data starts on the next, so 0 stands for a file with no header
    delimiter: str
    names: tuple[str, ...]
    matches: int = 0  # how many of the names that were looked for


def plain_name(name: str) -> str:
    """A column's name, normalised for case, spacing, underscores and a leading #."""
    normalized = unicodedata.normalize("NFKC", name)
    return " ".join(normalized.lstrip("# ").replace("_", " ").casefold().split())


def reader(lines: Iterator[str] | list[str], delimiter: str) -> "Reader":
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def split(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(reader([line], delimiter), [])]
    except csv.Error:
        return [line]


def starts_with_number(text: str) -> bool:
    return bool(_STARTS_WITH_NUMBER.match(text))


def lines_from(text: str, offset: int = 0) -> Iterator[str]:
    """Line by line, without a copy of the whole text."""
    while offset < len(text):
        end = text.find("\n", offset)
        end = len(text) if end < 0 else end
        yield text[offset:end]
        offset = end + 1


def head_lines(text: str, *, past_numbers: bool = False) -> list[str]:
    """The lines that may hold a header, down to the first rows of data or `past_numbers`."""
    lines, run = [], 0
    for line in islice(lines_from(text[:_SEARCH_CHARACTERS]), _SEARCH_LINES):
        lines.append(line)
        is_long_row = starts_with_number(line) and _FIVE_NUMBERS.match(line, 0, 80)
        run = run + 1 if is_long_row else 0
        if run > _DATA_RUN and not past_numbers:
            break
    return lines


def find_named_header(lines: list[str], wanted: Sequence[str]) -> Header | None:
    """The line that holds the most of the `wanted` names."""
    names = {plain_name(name) for name in wanted}
    best = (0, False, 0, 0, ",")
    for index, line in enumerate(lines if names else ()):
        plain_line = plain_name(line)
        if sum(name in plain_line for name in names) < max(best[0], 1):
            continue
        for delimiter in _delimiters_in(line):
            cells = split(line, delimiter)
            matches = len(names & set(map(plain_name, cells)))
            # A title can hold a column's name too, but as a word, and among fewer cells.
            width = sum(map(bool, cells))
            best = max(best, (matches, delimiter != " " and width > 1, width, -index, delimiter))
    return _header(lines, -best[3], best[4], best[0]) if best[0] else None


def find_header_by(lines: list[str], score: Callable[[str], int]) -> Header | None:
    """The fullest line with a name that scores, and with rows of numbers of its width below it."""
    best = None
    for index, line in enumerate(lines):
        if starts_with_number(line) and not re.search(r"[^\W\d]{2}", line[:40]):
            continue
        for delimiter in _delimiters_in(line):
            if best and best[0] and delimiter == " ":
                continue
            cells = split(line, delimiter)
            names = [cell for cell in cells if cell]
            if _is_data(cells) or not (points := max(map(score, names), default=0)):
                continue
            below = islice((row for row in lines[index + 1 :] if row.strip(_DELIMITERS)), 8)
            rows = (split(row, delimiter) for row in below)
            if widths := [len(row) for row in rows if _is_data(row) and _fits_header(row, cells)]:
                as_wide = max(widths) >= len(names)
                rank = (delimiter != " ", as_wide, len(names), points, index, delimiter)
                best = max(best or rank, rank)
    return _header(lines, best[-2], best[-1], 1) if best else None


def likely_header(lines: list[str]) -> Header:
    """The fallback when no name matches: the first full line as wide as the last rows."""
    delimiter = likely_delimiter(lines)
    tail = [line for line in lines if line.strip()][-20:]
    width = mode([len(split(line, delimiter)) for line in tail] or [0])
    rows = (split(line, delimiter) for line in lines)
    full = (
        index for index, row in enumerate(rows) if len(row) == width < 2 * sum(map(bool, row)) + 1
    )
    return _header(lines, next(full, 0), delimiter, 0)


def likely_delimiter(lines: list[str]) -> str:
    tail = [line for line in lines if line.strip()][-20:]
    return next((d for d in "\t;|, " if sum(d in line for line in tail) > len(tail) / 2), ",")


def _header(lines: list[str], index: int, delimiter: str, matches: int) -> Header:
    names = split(lines[index], delimiter) if lines else []
    if delimiter == " " and names[:1] == ["#"]:
        names = names[1:]
    return Header(index + 1, delimiter, tuple(names), matches)


def _delimiters_in(line: str) -> str:
    return "".join(delimiter for delimiter in _DELIMITERS if delimiter in line) or ","


def _is_data(cells: list[str]) -> bool:
    """Whether a cell is a bare number or a date, as no column's name is."""
    filled = [cell for cell in cells if cell]
    numeric = sum(bool(re.fullmatch(r"[-+]?\.?\d[-+\d\s.,:/TZeE]*", cell)) for cell in filled)
    return numeric >= 2 or (numeric == 1 and all(re.search(r"\d", cell) for cell in filled))


def _fits_header(row: list[str], names: list[str]) -> bool:
    filled = max((position + 1 for position, cell in enumerate(row) if cell), default=0)
    return filled <= len(names) <= 2 * len(row) - 1
