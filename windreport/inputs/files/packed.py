"""Opens gzip files, zip archives and workbooks, within the limits."""

import csv
import datetime
import gzip
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from windreport.errors import InputError
from windreport.inputs.files import limits

_COPY_AGAIN = "Copy or download it again."
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_CELL_ROW = re.compile(rb"""\sr=["'][A-Z]*(\d+)["']""")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b")
_TEXT_CELL = re.compile(rb"""t=["']s["'][^<>]{0,80}>\s*<(?:\w+:)?v>(\d{1,9})""")
_HUGE_COUNT = re.compile(rb"""uniqueCount=["']\d{9}""")
_CELL_COLUMN = re.compile(rb"""\sr=["']([A-Z]+)\d""")


def gunzip(path: Path, content: bytes, max_bytes: int) -> bytes:
    """The content itself, unless it is gzipped. `max_bytes` is the most that it may unpack to."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            return _read_within(path, stream, max_bytes)
    except (OSError, EOFError, zlib.error):
        raise InputError(path, "The gzip file is damaged or cut short.", _COPY_AGAIN) from None


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(path: Path, content: bytes) -> bool:
    if not is_zip(content):
        return content.startswith(_OLD_WORKBOOK)
    return not _WORKBOOK_PARTS.isdisjoint(_open_zip(path, content).namelist())


def zip_members(path: Path, content: bytes) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content, in name order. Nothing is written to disk."""
    archive, max_bytes = _open_zip(path, content), limits.MAX_FILE_BYTES
    _require_size_within(path, archive, max_bytes)
    for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
        parts = PurePosixPath(entry.filename).parts
        if not entry.file_size or any(part.startswith((".", "__MACOSX")) for part in parts):
            continue
        member = gunzip(path, _member(path, archive, entry), max_bytes)
        max_bytes -= len(member)
        yield entry.filename, member


def workbook_sheets(path: Path, content: bytes) -> dict[str, str]:
    """Each visible sheet that holds anything, as tab-separated text with a line for each row."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if is_zip(content):
        _require_small_sheets(path, _open_zip(path, content))
    sheets = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
                cells = book.get_sheet_by_name(sheet.name)
                text = io.StringIO()
                if cells.height:
                    rows = cells.to_python(skip_empty_area=False)
                    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
                    writer.writerows([_cell_text(cell) for cell in row] for row in rows)
                sheets[sheet.name] = text.getvalue()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library's Rust is not an Exception
        raise InputError(
            path,
            "The Excel workbook is damaged, or locked with a password.",
            "Save it again without one, or save its table as CSV.",
        ) from None
    return {name: text for name, text in sheets.items() if text.strip()}


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        # A time filled down a column drifts by a few milliseconds.
        return f"{cell + datetime.timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}"
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(cell).split())


def _open_zip(path: Path, content: bytes) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(io.BytesIO(content))
    except _ZIP_ERRORS:
        raise _damaged_zip(path) from None


def _member(path: Path, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    if entry.flag_bits & 1:
        raise InputError(path, "The zip archive is locked with a password.", "Unpack it first.")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods without a bound on memory.
        raise InputError(path, "The zip archive is packed in an unusual way.", "Unpack it first.")
    try:
        with archive.open(entry) as stream:
            return stream.read(entry.file_size + 1)
    except _ZIP_ERRORS:
        raise _damaged_zip(path) from None


def _damaged_zip(path: Path) -> InputError:
    return InputError(
        path, "The zip archive or Excel workbook is damaged or cut short.", _COPY_AGAIN
    )


def _read_within(path: Path, stream: gzip.GzipFile, max_bytes: int) -> bytes:
    content = io.BytesIO()
    while piece := stream.read(8 * limits.MB):
        if content.tell() + len(piece) > max_bytes:
            raise _too_large(path, limits.MAX_FILE_BYTES)
        content.write(piece)
    return content.getvalue()


def _require_size_within(path: Path, archive: zipfile.ZipFile, max_bytes: int) -> None:
    entries = archive.infolist()
    if len(entries) > limits.MAX_ARCHIVE_FILES:
        raise InputError(
            path,
            f"The archive holds {len(entries):,} files, over the limit of "
            f"{limits.MAX_ARCHIVE_FILES:,}.",
            "Split it.",
        )
    if sum(entry.file_size for entry in entries) > max_bytes:
        raise _too_large(path, max_bytes)


def _too_large(path: Path, limit: int) -> InputError:
    return InputError(
        path,
        f"The file unpacks to more than the limit of {limit / limits.MB:g} MB.",
        "Split it, or leave out the columns that are not needed.",
    )


def _require_small_sheets(path: Path, archive: zipfile.ZipFile) -> None:
    """The library allocates a sheet's whole rectangle, however few cells are filled."""
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError(path, "This kind of workbook can't be read.", "Save it as .xlsx or CSV.")
    _require_size_within(path, archive, limits.MAX_SHEET_BYTES)
    text_sizes: list[int] = []
    text_uses = Counter[bytes]()
    for entry in archive.infolist():
        part = _member(path, archive, entry)  # which also proves the size that it declares
        if entry.filename.lower().endswith("sharedstrings.xml"):
            text_sizes = [len(text) for text in _SHARED_TEXT.split(part)[1:]]
            if _HUGE_COUNT.search(part):
                raise _too_large(path, limits.MAX_SHEET_BYTES)
        if b"sheetData" not in part:
            continue
        text_uses.update(_TEXT_CELL.findall(part))
        rows = max((int(row[:12]) for row in set(_CELL_ROW.findall(part))), default=0)
        columns = max(map(_column_number, set(_CELL_COLUMN.findall(part))), default=0)
        if rows * columns > limits.MAX_SHEET_CELLS:
            raise InputError(
                path,
                f"A sheet spans {rows:,} rows by {columns:,} columns, over the limit of "
                f"{limits.MAX_SHEET_CELLS:,} cells.",
                "Delete any stray cell far from the table, or save the table as CSV.",
            )
    # Cells may share one long text, which each of them then gets a copy of.
    copied_bytes = (
        uses * sum(text_sizes[int(index) : int(index) + 1]) for index, uses in text_uses.items()
    )
    if sum(copied_bytes) > limits.MAX_SHEET_BYTES:
        raise _too_large(path, limits.MAX_SHEET_BYTES)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:8])))
