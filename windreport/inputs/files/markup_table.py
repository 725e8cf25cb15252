"""The tables that web services offer as .xls, but write in HTML or in Excel's XML of 2003."""

import csv
import io
import re
from dataclasses import replace
from html.parser import HTMLParser

from windreport.errors import InputError
from windreport.inputs.files import limits
from windreport.inputs.files.text import TextFile

_MAX_CHARACTERS = 30 * limits.MB
_MAX_SKIPPED_CELLS = 100


def from_markup(file: TextFile) -> TextFile:
    """Tab-separated text with a line for each row, or the file itself if it is no markup."""
    head = file.text[:100_000]
    if not head.lstrip().startswith("<") or not re.search(r"(?i)<(?:tr|(?:ss:)?row)\b", head):
        return file
    if len(file.text) > _MAX_CHARACTERS:
        raise InputError(
            file.path,
            f"This table is written as a web page, over the limit of "
            f"{_MAX_CHARACTERS // limits.MB} MB for one.",
            "Save it as CSV.",
        )
    rows = _Rows()
    try:
        rows.feed(file.text)
    except AssertionError:  # what the parser raises for a damaged declaration
        raise InputError(file.path, "The web page is damaged.", "Save it as CSV.") from None
    if rows.worksheets > 1:
        raise InputError(
            file.path, "This workbook of several sheets is written in XML.", "Save it as .xlsx."
        )
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows([" ".join(cell.split()) for cell in row] for row in rows.rows)
    return replace(file, text=text.getvalue())


class _Rows(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.worksheets = 0
        self._open_cell: int | None = None  # the cell that takes text

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        def number(name: str) -> int:
            text = dict(attrs).get(name) or ""
            return min(int(text), _MAX_SKIPPED_CELLS) if re.fullmatch("[0-9]{1,9}", text) else 0

        tag = tag.removeprefix("ss:")
        self.worksheets += tag == "worksheet"
        if tag in ("tr", "row"):
            self.rows.append([])
            self._open_cell = None
        elif tag in ("td", "th", "cell") and self.rows:
            row = self.rows[-1]
            row += [""] * (number("ss:index") - 1 - len(row))
            self._open_cell = len(row)
            row += [""] * max(number("colspan"), 1 + number("ss:mergeacross"))
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("td", "th", "cell", "tr", "row", "table"):
            self._open_cell = None

    def handle_data(self, data: str) -> None:
        if self._open_cell is not None:
            self.rows[-1][self._open_cell] += data
