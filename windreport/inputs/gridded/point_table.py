"""The record of one grid point as a table, so that it is read as any other series is."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from windreport.inputs.detect.file_layout import FileLayout, Marks, SensorColumn, StatedLocation
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import Header
from windreport.inputs.tables.table import TextTable
from windreport.methods.arrays import Floats

_DECIMALS = 5
_LARGEST = 1e9  # anything beyond is a fill value that the file doesn't declare


@dataclass(frozen=True, kw_only=True)
class PointTable(TextFile):
    """A table that knows its own layout."""

    format: str
    columns: tuple[SensorColumn, ...]
    place: StatedLocation
    marks: Marks
    modelled: bool

    def layout(self) -> FileLayout:
        names = ("time", *(column.name for column in self.columns))
        columns = {
            column.name: replace(column, position=position, sensor=column.name)
            for position, column in enumerate(self.columns, 1)
        }
        return FileLayout(
            TextTable(self, (), Header(1, ",", names)),
            self.format,
            columns,
            [],
            place=self.place,
            utc_offset_h=0,
            marks=self.marks,
            modelled=self.modelled,
            plain_numbers=True,
        )


def table_text(time: NDArray[np.datetime64], columns: dict[str, Floats]) -> str:
    """CSV, built as a matrix of characters: ten times as fast as formatting each number."""
    stamps = time.astype("datetime64[s]").astype("S19").view(np.uint8).reshape(time.size, 19)
    ends = np.full((time.size, 1), ord("\n"), np.uint8)
    characters = np.hstack([stamps, *map(_cells, columns.values()), ends])
    header = ",".join(["time", *(name.replace(",", " ") for name in columns)])
    return f"{header}\n{characters[characters != 0].tobytes().decode()}"


def _cells(values: Floats) -> NDArray[np.uint8]:
    """For each value a comma, a sign and its digits, with zero bytes for padding."""
    known = np.abs(values) < _LARGEST
    number = np.rint(np.abs(np.where(known, values, 0)) * 10**_DECIMALS).astype(np.int64)
    digits = max(len(str(number.max())), _DECIMALS + 1)
    cells = np.zeros((digits + 3, values.size), np.uint8)
    cells[1] = ord("-") * (values < 0)
    cells[-_DECIMALS - 1] = ord(".")
    for place in range(digits):
        is_shown = number > 0 if place > _DECIMALS else True
        number, digit = np.divmod(number, 10)
        cells[-1 - place - (place >= _DECIMALS)] = (digit + ord("0")) * is_shown
    cells *= known
    cells[0] = ord(",")
    return cells.T


def shown_path(paths: list[Path]) -> Path:
    """Stands for all the files in an error."""
    return paths[0] if len(paths) == 1 else Path(f"{paths[0]} (and {len(paths) - 1:,} more)")
