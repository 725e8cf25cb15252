"""A table's or a figure's data as CSV."""

import csv
import io

from windreport.chapters.common.blocks import Cell, Data

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(data: Data) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    header = [column.heading for column in data.columns]
    writer.writerows(map(_escape_formula, row) for row in (header, *data.rows))
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles ² and °


def _escape_formula(cell: Cell) -> Cell:
    """A user's text must not run as a formula in a client's spreadsheet."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
