"""Delimited text: finds the header and the delimiter, and reads columns with line numbers."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from statistics import mode
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from windreport.errors import InputError, did_you_mean
from windreport.inputs.text import TextFile
from windreport.methods.arrays import Ints

if TYPE_CHECKING:
    from _csv import Reader

_DELIMITERS = ",;\t| "
_HEADER_SEARCH_LINES = 1000
_COMMENT = re.compile(r"#(?!N/A|VALUE|REF|NUM|NAME|#+$)")  # but not a spreadsheet's errors


@dataclass(frozen=True, eq=False)
class Rows:
    """Stripped text cells, indexed by line number."""

    cells: pd.DataFrame
    short_lines: Ints  # rows with fewer cells than most


def plain_name(name: str) -> str:
    """A column's name without the differences that nobody means."""
    return " ".join(name.lstrip("# ").replace("_", " ").casefold().split())


class Table:
    """The header is the line that holds the most of the `wanted` names."""

    def __init__(self, file: TextFile, wanted: Sequence[str]) -> None:
        self.file = file
        head = file.text.split("\n", _HEADER_SEARCH_LINES)[:_HEADER_SEARCH_LINES]
        index, self._delimiter = _find_header(head, wanted)
        self.header_line = index + 1
        self.header = _split(head[index], self._delimiter)
        self._body_offset = sum(len(line) + 1 for line in head[: index + 1])
        self.first_rows = [_split(line, self._delimiter) for line in head[index + 1 : index + 6]]

    def find(self, name: str) -> int | None:
        """The position of a column. An exact name wins over one that differs in case."""
        matches = [at for at, cell in enumerate(self.header) if cell == name] or [
            at for at, cell in enumerate(self.header) if plain_name(cell) == plain_name(name)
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

    def describe(self, missing: str) -> str:
        """What the header does hold, for someone who asked for another name."""
        names = [cell[:40] for cell in self.header if cell]
        listed = ", ".join(names[:40]) + (", ..." if len(names) > 40 else "")
        return f"{did_you_mean(missing, names)}The columns are: {listed}."

    def error(self, cause: str, cure: str, line: int | None = None) -> InputError:
        return InputError(self.file.path, cause, cure, line=line or self.header_line)

    def read(self, positions: dict[str, int], *, may_be_empty: bool = False) -> Rows:
        """The columns at these positions, without blank lines or repeats of the header."""
        needed = max(positions.values()) + 1
        picks = list(positions.values())
        lines, widths, picked = [], [], []
        for line, row in self._rows():
            lines.append(line)
            widths.append(len(row))
            row += [""] * (needed - len(row))
            picked.append([row[at].strip() for at in picks])
        if not lines and not may_be_empty:
            raise self.error("No rows follow the header.", "Replace the file with a complete copy.")
        cells = pd.DataFrame(picked, index=lines, columns=list(positions), dtype=object)
        usual_width = min(mode(widths or [0]), len(self.header))
        return Rows(cells, np.array(lines, dtype=np.int64)[np.array(widths) < usual_width])

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        reader = _reader(io.StringIO(self.file.text[self._body_offset :]), self._delimiter)
        width, names = len(self.header), sorted(filter(None, self.header))
        next_line = self.header_line + 1
        try:
            for row in reader:
                line, last_line = next_line, self.header_line + reader.line_num
                if last_line > line and _swallows_rows(row, self._delimiter, width):
                    raise csv.Error
                next_line = last_line + 1
                if not any(row) or _COMMENT.match(row[0]):
                    continue
                if row[0].strip() in names and sorted(filter(None, map(str.strip, row))) == names:
                    self._require_same_order(row, line)
                    continue
                if len(row) > width and any(map(str.strip, row[width:])):
                    raise self.error(
                        f"This row has {len(row)} cells, but the header has {width}.",
                        "Remove the extra cells, or put quotation marks around a value that "
                        "holds the separator.",
                        line,
                    )
                yield line, row
        except csv.Error:
            raise self.error(
                "A quotation mark opens here and is never closed.",
                "Close it or remove it.",
                next_line,
            ) from None

    def _require_same_order(self, row: list[str], line: int) -> None:
        if [cell.strip() for cell in row][: len(self.header)] != self.header:
            raise self.error(
                "The header repeats here with its columns in another order.",
                "Split the file in two at this line.",
                line,
            )


def _reader(lines: Iterator[str] | list[str], delimiter: str) -> "Reader":
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(_reader([line], delimiter), [])]
    except csv.Error:
        return [line]


def _swallows_rows(row: list[str], delimiter: str, width: int) -> bool:
    """Whether a quoted cell runs on over what are really further rows."""
    continued = (line for cell in row for line in islice(cell.split("\n"), 1, None))
    return any(line.count(delimiter) >= max(width - 1, 1) for line in continued)


def _find_header(lines: list[str], wanted: Sequence[str]) -> tuple[int, str]:
    names = {plain_name(name) for name in wanted}
    best = (0, False, 0, 0, ",")
    for index, line in enumerate(lines):
        if not any(name in plain_name(line) for name in names):
            continue
        for delimiter in _DELIMITERS:
            cells = _split(line, delimiter)
            matches = len(names & set(map(plain_name, cells)))
            # A title can hold a column's name too, but as a word, and among fewer cells.
            width = sum(map(bool, cells))
            best = max(best, (matches, delimiter != " " and width > 1, width, -index, delimiter))
    return (-best[3], best[4]) if best[0] else _likely_header(lines)


def _likely_header(lines: list[str]) -> tuple[int, str]:
    """With no name to go by: the first line as wide as the last rows. Errors quote it."""
    tail = [line for line in lines if line.strip()][-20:]
    delimiter = next((d for d in "\t;|, " if sum(d in line for line in tail) > len(tail) / 2), ",")
    width = mode([len(_split(line, delimiter)) for line in tail] or [0])
    matching = (at for at, line in enumerate(lines) if len(_split(line, delimiter)) == width)
    return next(matching, 0), delimiter
