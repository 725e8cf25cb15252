"""Delimited text under a header: reads its columns, with line numbers."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import mode

import numpy as np
import pandas as pd

from windreport.errors import InputError, did_you_mean
from windreport.inputs.files import limits
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import (
    Header,
    find_named_header,
    head_lines,
    likely_header,
    lines_from,
    plain_name,
    reader,
    split,
)
from windreport.methods.arrays import Ints

__all__ = ["Rows", "TextTable", "plain_name"]

# But not a spreadsheet's errors, such as #DIV/0! or #VALEUR!.
_COMMENT = re.compile(r"#(?!N/A|NV\b|NAME|NOM\?|[A-Z]+(?:/0)?!|#+$)")
_TOTAL = re.compile(r"(grand )?totals?( général)?:?|sum:?|somme:?", re.IGNORECASE)
# Only the units that the small tables' own names state, so that no other is passed over.
_STANDARD_UNIT = re.compile(
    r"[(\[]?(m/s|kw|%|m|deg(rees)?|°|-|db\(?a\)?|h|min|)[)\]]?", re.IGNORECASE
)
_FIRST_ROWS = 12


@dataclass(frozen=True, eq=False)
class Rows:
    """Stripped text cells, indexed by line number."""

    cells: pd.DataFrame
    short_lines: Ints  # rows with fewer cells than most


class TextTable:
    """The header is the line that holds the most of the `wanted` names, on any sheet."""

    def __init__(self, file: TextFile, wanted: Sequence[str], header: Header | None = None) -> None:
        if header is None:
            file, header = _best_sheet(file, wanted)
        self.file = file
        self.header_line = header.line
        self.header = list(header.names)
        self.delimiter = header.delimiter
        if len(self.header) > limits.MAX_COLUMNS:
            raise self.error(
                f"The table has {len(self.header):,} columns, over the limit of "
                f"{limits.MAX_COLUMNS:,}.",
                "Leave out those that are not needed.",
            )
        above = list(islice(lines_from(file.text), header.line))
        self.preamble = "\n".join(above[:-1])
        self.body_offset = sum(len(line) + 1 for line in above)
        self.line_count = file.text.count("\n")
        if self.line_count > limits.MAX_ROWS + header.line:
            raise self.error(
                f"The file has more rows than the limit of {limits.MAX_ROWS:,}.",
                "Average it to ten minutes, or keep a shorter period.",
            )
        below = (line for line in lines_from(file.text, self.body_offset) if line.strip(",;\t| "))
        self.first_rows = [split(line, self.delimiter) for line in islice(below, _FIRST_ROWS)]
        self._plain_names = [plain_name(cell) for cell in self.header]
        self._name_set = set(filter(None, self._plain_names))

    def find(self, name: str) -> int | None:
        """The position of a column. An exact name wins over one that differs in case."""
        plain = plain_name(name)
        matches = [position for position, cell in enumerate(self.header) if cell == name] or [
            position for position, cell in enumerate(self._plain_names) if cell == plain
        ]
        if len(matches) > 1:
            raise self.error(
                f"{len(matches)} columns are named '{name}'.", "Give each its own name."
            )
        return matches[0] if matches else None

    def require(self, name: str, cure: str = "") -> int:
        position = self.find(name)
        if position is None:
            raise self.error(
                f"There is no column '{name}'.", f"{self.describe(name)} {cure}".strip()
            )
        return position

    def describe(self, missing: str = "") -> str:
        """The columns' names for an error message, with the nearest to `missing`."""
        names = [cell[:40] for cell in self.header if cell]
        listed = ", ".join(names[:40]) + (", ..." if len(names) > 40 else "")
        return f"{did_you_mean(missing, names)}The columns are: {listed}."

    def error(self, cause: str, cure: str, line: int | None = None) -> InputError:
        return InputError(self.file.path, cause, cure, line=line or self.header_line)

    def read(self, positions: dict[str, int], *, may_be_empty: bool = False) -> Rows:
        """The columns at these positions.

        Blank lines, repeats of the header, a row of standard units and a closing total are
        passed over.
        """
        rows = list(self.rows())
        if rows and all(_STANDARD_UNIT.fullmatch(cell.strip()) for cell in rows[0][1]):
            del rows[0]
        if rows and _TOTAL.fullmatch(next(filter(None, map(str.strip, rows[-1][1])), "")):
            del rows[-1]
        if not rows and not may_be_empty:
            raise self.error("No rows follow the header.", "Replace the file with a complete copy.")
        lines = np.array([line for line, _ in rows], dtype=np.int64)
        widths = [len(row) for _, row in rows]
        picked = [pick(row, list(positions.values())) for _, row in rows]
        cells = pd.DataFrame(picked, index=lines, columns=list(positions), dtype=object)
        usual_width = min(mode(widths or [0]), len(self.header))
        return Rows(cells, lines[np.array(widths) < usual_width])

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row with its line number. This is the slow path, which can locate any error."""
        lines = (f"{line}\n" for line in lines_from(self.file.text, self.body_offset))
        rows = reader(lines, self.delimiter)
        next_line = self.header_line + 1
        try:
            for row in rows:
                line, last_line = next_line, self.header_line + rows.line_num
                if last_line > line and _quote_spans_rows(row, self.delimiter, len(self.header)):
                    raise csv.Error
                next_line = last_line + 1
                if self.holds_data(row, line):
                    yield line, row
        except csv.Error:
            raise self.error(
                "A quotation mark opens here and is never closed.",
                "Close it or remove it.",
                next_line,
            ) from None

    def holds_data(self, row: list[str], line: int) -> bool:
        """False for a blank row, a comment or a repeat of the header. Refuses a long row."""
        first = next(filter(None, map(str.strip, row)), "")
        if not first:
            return False
        if plain_name(first) in self._name_set:
            names = [plain_name(cell) for cell in row]
            if set(filter(None, names)) == self._name_set:
                if names[: len(self.header)] != self._plain_names[: len(names)]:
                    raise self.error(
                        "The header repeats here with its columns in another order.",
                        "Split the file in two at this line.",
                        line,
                    )
                return False
        if _COMMENT.match(row[0]):
            return False
        width = len(self.header)
        if len(row) > width and any(map(str.strip, row[width:])):
            raise self.error(
                f"This row has {len(row)} cells, but the header has {width}.",
                "Remove the extra cells, or put quotation marks around a value that "
                "holds the separator.",
                line,
            )
        return True


def pick(row: list[str], positions: Sequence[int]) -> list[str]:
    return [row[position].strip() if position < len(row) else "" for position in positions]


def _best_sheet(file: TextFile, wanted: Sequence[str]) -> tuple[TextFile, Header]:
    candidates = [
        (sheet, header)
        for sheet in (file, *file.other_sheets)
        if (header := find_named_header(head_lines(sheet.text, past_numbers=True), wanted))
    ]
    if not candidates:
        return file, likely_header(head_lines(file.text))
    most_matches = max(header.matches for _, header in candidates)
    best = [(sheet, header) for sheet, header in candidates if header.matches == most_matches]
    if len(best) > 1:
        raise InputError(
            best[1][0].path,
            f"Sheets {best[0][0].sheet} and {best[1][0].sheet} both hold such a table.",
            "Keep one in this workbook, or hide the others.",
        )
    return best[0]


def _quote_spans_rows(row: list[str], delimiter: str, width: int) -> bool:
    """Whether a quoted cell runs on over what are really further rows."""
    continued = (line for cell in row for line in islice(cell.split("\n"), 1, None))
    return any(line.count(delimiter) >= max(width - 1, 1) for line in continued)
