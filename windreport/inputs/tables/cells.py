"""Reads the columns of a long table, a block of rows at a time.

Pandas' C parser does most of the work. It can't name a line, so each line's cells are counted
first, and any unusual line goes through the table's own checks. Two other parsers back it up:
NumPy's is five times faster on a logger's daily files, but takes no gap or decimal comma.
The csv module's is ten times slower, but reads a cell of several lines and locates an open quote.
"""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windreport.inputs.files import limits
from windreport.inputs.tables.header import split
from windreport.inputs.tables.table import TextTable, pick
from windreport.methods.arrays import Floats, Ints, Mask

Texts = NDArray[np.object_]
# Text becomes values, NaN where missing, and a mask of the cells that can't be read.
Parser = Callable[[NDArray[Any]], tuple[Floats, Mask]]
_LineScan = tuple[Ints, Ints, Ints, Mask]

_BLOCK_CHARACTERS = 4_000_000
_BLOCK_ROWS = 20_000
_SMALL_BLOCK_ROWS = 2000
_MISSING_WORDS = ["", "NaN", "NAN", "nan", "NA", "N/A", "MM", "mq", "---"]
_NEWLINE, _SPACE, _QUOTE = b'\n "'


@dataclass(frozen=True, eq=False)
class _Block:
    lines: Ints
    widths: Ints
    columns: dict[int, NDArray[Any]]  # floats where every cell is plainly a number, else text


class Cells:
    """The columns at `texts` come as written. Those at `numbers` may come as floats."""

    def __init__(
        self, table: TextTable, texts: Sequence[int], numbers: Sequence[int], skip_lines: int = 0
    ) -> None:
        self.table = table
        self._texts = sorted(set(texts))
        self._numbers = sorted(set(numbers) - set(texts))
        self._first_line = table.header_line + 1 + skip_lines
        cell_count = table.line_count * (len(self._texts) + len(self._numbers))
        if cell_count > limits.MAX_CELLS:
            raise table.error(
                f"The columns in use hold more cells than the limit of {limits.MAX_CELLS:,}.",
                "List fewer channels, or keep a shorter period.",
            )
        try:
            self._blocks = list(self._fast_blocks(skip_lines))
        except (csv.Error, ValueError):
            self._blocks = list(self._slow_blocks())
        if not self._blocks:
            rows_noun = "rows of data" if skip_lines else "rows"
            raise table.error(
                f"No {rows_noun} follow the header.", "Replace it with a complete copy."
            )
        self.lines: Ints = np.concatenate([block.lines for block in self._blocks])
        widths = np.concatenate([block.widths for block in self._blocks])
        self.short: Mask = widths < min(int(np.bincount(widths).argmax()), len(table.header))

    def text(self, position: int) -> Texts:
        cells = chain.from_iterable(block.columns[position].tolist() for block in self._blocks)
        return np.fromiter(map(str.strip, cells), dtype=object, count=self.lines.size)

    def parse(self, position: int, parser: Parser) -> tuple[Floats, Mask]:
        parts = [parser(block.columns[position]) for block in self._blocks]
        return np.concatenate([p[0] for p in parts]), np.concatenate([p[1] for p in parts])

    def cell(self, position: int, row: int) -> str:
        for block in self._blocks:
            if row < block.lines.size:
                return str(block.columns[position][row]).strip()
            row -= block.lines.size
        raise IndexError(row)

    def _slow_blocks(self) -> Iterator[_Block]:
        positions = [*self._texts, *self._numbers]
        rows = ((line, row) for line, row in self.table.rows() if line >= self._first_line)
        while block := list(islice(rows, _BLOCK_ROWS)):
            cells = np.array([pick(row, positions) for _, row in block], dtype=object)
            yield _Block(
                np.array([line for line, _ in block]),
                np.array([len(row) for _, row in block]),
                {position: cells[:, index] for index, position in enumerate(positions)},
            )

    def _fast_blocks(self, skip_lines: int) -> Iterator[_Block]:
        text, start, line = self.table.file.text, self.table.body_offset, self._first_line
        for _ in range(skip_lines):
            start = text.find("\n", start) + 1 or len(text)
        while start < len(text):
            end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
            data = text[start:end].encode(errors="replace")
            data += b"" if data.endswith(b"\n") else b"\n"
            scan = _scan_lines(data, self.table)
            if block := self._fast_block(data, scan, line):
                yield block
            start, line = end, line + scan[0].size

    def _fast_block(self, data: bytes, scan: _LineScan, first_line: int) -> _Block | None:
        table = self.table
        starts, ends, widths, usual = scan
        kept = np.ones(starts.size, dtype=bool)
        for index in np.flatnonzero(~usual).tolist():
            row = split(data[starts[index] : ends[index]].decode(), table.delimiter)
            kept[index], widths[index] = table.holds_data(row, first_line + index), len(row)
        if not kept.any():
            return None
        if not kept.all():
            data = np.frombuffer(data, np.uint8)[np.repeat(kept, ends + 1 - starts)].tobytes()
        width = max(len(table.header), int(widths[kept].max()))
        if width > 2 * limits.MAX_COLUMNS:
            raise csv.Error
        lines, widths = first_line + np.flatnonzero(kept), widths[kept]
        columns = self._by_numpy(data) if lines.size < _SMALL_BLOCK_ROWS else None
        columns = columns or self._by_pandas(data, width)
        if any(column.size != lines.size for column in columns.values()):
            raise csv.Error
        return _Block(lines, widths, columns)

    def _by_numpy(self, data: bytes) -> dict[int, NDArray[Any]] | None:
        """For a logger's file of one day, where pandas would spend its time getting ready."""
        if self.table.delimiter == " " or b' "' in data:
            return None
        types = [
            *((str(position), "O") for position in self._texts),
            *((str(position), "f8") for position in self._numbers),
        ]
        try:
            rows = np.loadtxt(
                data.decode().split("\n"),
                dtype=types,
                comments=None,
                delimiter=self.table.delimiter,
                quotechar='"',
                usecols=[*self._texts, *self._numbers],
                ndmin=1,
            )
        except ValueError:  # a gap, or a decimal comma
            return None
        return {int(name): rows[name] for name, _ in types}

    def _by_pandas(self, data: bytes, width: int) -> dict[int, NDArray[Any]]:
        table = self.table
        decimal_comma = table.delimiter != "," and not re.search(rb"\d\.\d+(?![\d.])", data[:2000])
        frame = pd.read_csv(
            # A full line of names comes first, since the parser takes its width from there.
            io.BytesIO(table.delimiter.join(map(str, range(width))).encode() + b"\n" + data),
            sep=r"\s+" if table.delimiter == " " else table.delimiter,
            usecols=[*self._texts, *self._numbers],
            dtype=dict.fromkeys(map(str, self._texts), object),
            decimal="," if decimal_comma else ".",
            na_values={str(position): _MISSING_WORDS for position in self._numbers},
            keep_default_na=False,
            skipinitialspace=True,
            index_col=False,
            low_memory=False,
        )
        return {int(str(name)): _floats_or_texts(column) for name, column in frame.items()}


def _floats_or_texts(column: "pd.Series[Any]") -> NDArray[Any]:
    values = column.to_numpy()
    if values.dtype.kind in "fiu":
        return values.astype(np.float64, copy=False)
    if pd.api.types.infer_dtype(values, skipna=False) == "string" and not column.hasnans:
        return values
    return np.array(["" if pd.isna(cell) else str(cell) for cell in values], dtype=object)


def _scan_lines(data: bytes, table: TextTable) -> _LineScan:
    """Where each line starts and ends, its number of cells, and whether it is a usual row."""
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(codes == _NEWLINE)
    starts = np.r_[0, ends[:-1] + 1]
    delimiter = ord(table.delimiter)
    breaks = codes == delimiter
    if delimiter == _SPACE:  # a run of spaces is one break, and the last of a line is none
        if b"\t" in data:
            raise csv.Error
        filled = ~breaks & (codes != _NEWLINE)
        breaks = filled & np.r_[True, ~filled[:-1]]
        breaks[1:] &= ~_quoted(codes, ends)[:-1]
    elif _QUOTE in data:
        breaks &= ~_quoted(codes, ends)
    widths = np.diff(np.r_[0, np.searchsorted(np.flatnonzero(breaks), ends)])
    widths += delimiter != _SPACE

    first = starts.copy()
    for _ in range(8):  # past the padding, to each line's first character
        first += (codes[first] == _SPACE) | (codes[first] == _QUOTE)
    is_numeric = (codes[first] >= ord("0")) & (codes[first] <= ord("9"))
    width = len(table.header)
    closes_with_break = (widths == width + 1) & (codes[ends - 1] == delimiter)
    usual = is_numeric & ((widths == width) | closes_with_break)
    return starts, ends, widths, usual & (not table.header[0][:1].isdigit())


def _quoted(codes: NDArray[np.uint8], ends: Ints) -> Mask:
    inside = np.logical_xor.accumulate(codes == _QUOTE)
    if inside[ends].any():  # a cell that runs over a line's end
        raise csv.Error
    return inside
