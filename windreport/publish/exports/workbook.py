"""All the tables of a report, and the data of its figures, as one Excel workbook."""

import datetime
import io
from collections.abc import Callable
from functools import cache
from math import isfinite
from typing import Any

from xlsxwriter import Workbook

from windreport.chapters.common.blocks import Cell, Data, exported_tables
from windreport.chapters.report import number_blocks
from windreport.figures.palette import palette
from windreport.language import _
from windreport.language import wording as say
from windreport.publish.html.document import Document

_LONGEST_SHEET_NAME = 31
_HEADER_ROW = 2  # under the caption and an empty row


def to_workbook(document: Document) -> bytes:
    file = io.BytesIO()
    book = Workbook(file, {"in_memory": True})
    # The report's date, not the clock's, so that each build gives the same bytes.
    created = datetime.datetime.combine(document.date, datetime.time())
    author = document.details.author or document.details.firm or ""
    book.set_properties({"title": document.name, "author": author, "created": created})
    colours = palette(document.details.colour)
    title = book.add_format({"bold": True, "font_color": colours.accent})
    header = book.add_format({"bold": True, "bg_color": colours.pale, "text_wrap": True})

    @cache
    def rounded(places: int) -> Any:
        return book.add_format({"num_format": f"#,##{0:.{places}f}"})

    contents = book.add_worksheet(_("Contents"))
    contents.set_column(0, 0, _LONGEST_SHEET_NAME)
    contents.set_column(1, 1, 12)
    marks = [_("Synthetic data")] * document.synthetic + [_("Draft")] * document.details.draft
    _write(contents, 0, 0, " · ".join([document.name, document.kind, *marks]), title)
    labels = number_blocks(document.chapters)[1]
    blocks = (block for chapter in document.chapters for block in chapter.blocks)
    for row, (name, caption, data) in enumerate(exported_tables(blocks), _HEADER_ROW):
        sheet_name = name if len(name) <= _LONGEST_SHEET_NAME else f"{name[:27]}-{row}"
        sheet = book.add_worksheet(sheet_name)
        _write(sheet, 0, 0, " · ".join([*marks, caption]), title)
        _fill(sheet, data, header, rounded)
        contents.write_url(row, 0, f"internal:'{sheet_name}'!A1", string=sheet_name)
        _write(contents, row, 1, labels.get(name))
        _write(contents, row, 2, caption)
    book.close()
    return file.getvalue()


def _fill(sheet: Any, data: Data, header: Any, rounded: Callable[[int], Any]) -> None:
    """A cell holds the unrounded number, and shows as many decimals as the report."""
    decimal_mark = say.local_digits(".")
    for index, column in enumerate(data.columns):
        _write(sheet, _HEADER_ROW, index, column.heading, header)
        texts = [len(cell) for row in data.rows if isinstance(cell := row[index], str)]
        sheet.set_column(index, index, min(max([14, *texts]) + 2, 70))
    for row, cells in enumerate(data.rows, _HEADER_ROW + 1):
        for index, cell in enumerate(cells):
            show = data.columns[index].format
            if show and isinstance(cell, float) and isfinite(cell):
                _write(sheet, row, index, cell, rounded(len(show(cell).partition(decimal_mark)[2])))
            else:
                _write(sheet, row, index, cell)
    sheet.freeze_panes(_HEADER_ROW + 1, 0)


def _write(sheet: Any, row: int, column: int, cell: Cell, style: Any = None) -> None:
    """Write a cell by its type, so that text that starts with = is never a formula."""
    if isinstance(cell, str):
        # XlsxWriter takes <r>…</r> for markup of its own, and would not escape it.
        sheet.write_string(row, column, f"{cell} " if cell.endswith("</r>") else cell, style)
    elif cell is not None and isfinite(cell):
        sheet.write_number(row, column, float(cell), style)
