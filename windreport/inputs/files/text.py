"""Unpacks a file and decodes it to text."""

import codecs
import contextlib
import io
import re
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path

from windreport.errors import InputError
from windreport.inputs.files import limits, packed

_BOM_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive inside another",
    b"%PDF": "a PDF",
    b"CDF\x01": "a NetCDF file",
    b"CDF\x02": "a NetCDF file",
    b"\x89HDF": "a NetCDF or HDF file",
    b"GRIB": "a GRIB file",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
}
_WESTERN = "cp1252"
_OTHER_SCRIPTS = ["cp1251", "cp1256", "cp1253", "cp1255", "cp866", "gb18030", "cp932", "cp949"]


@dataclass(frozen=True)
class TextFile:
    """`name` is for reports, `path` for errors. Lines end in a line feed."""

    path: Path
    name: str
    text: str
    guessed_encoding: bool = False
    encoding: str = "utf-8"
    sheet: str | None = None
    other_sheets: tuple["TextFile", ...] = ()


def decode(path: Path, name: str, content: bytes) -> TextFile:
    """One file. For a workbook, its first sheet, which carries the others."""
    files = decode_all(path, name, content)
    if len(files) > 1:
        raise InputError(
            path, f"The zip archive holds {len(files)} files.", "Unpack it, and name one of them."
        )
    return files[0]


def decode_all(path: Path, name: str, content: bytes) -> list[TextFile]:
    """As `decode`, but a zip archive gives each of its files that is text or a workbook."""
    content = packed.gunzip(path, content, limits.MAX_FILE_BYTES)
    if not packed.is_zip(content) or packed.is_workbook(path, content):
        return [_decode_file(path, name, content)]
    files, errors = [], []
    for member, member_content in packed.zip_members(path, content):
        if member.lower().endswith((".htm", ".html")):
            continue  # a description of the station, whose tables hold no readings
        try:
            files.append(
                _decode_file(Path(f"{path} ({member})"), f"{name} ({member})", member_content)
            )
        except InputError as error:
            if re.search(r"\.(csv|txt|dat|sta|xlsx?|gz|zip)$", member, re.IGNORECASE):
                raise
            errors.append(error)  # a photo or a manual, packed with the data
    if not files:
        raise next(iter(errors), InputError(path, "The zip archive is empty.", "Replace it."))
    return files


def _decode_file(path: Path, name: str, content: bytes) -> TextFile:
    if packed.is_workbook(path, content):
        return _from_workbook(path, name, content)
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(path, f"This is {kind}, not text.", "Save its table as CSV.")

    content = content.removeprefix(codecs.BOM_UTF8)
    encoding, guessed = _unicode_encoding(content), False
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8":
            encoding = _code_page(content)
        text, guessed = content.decode(encoding, errors="replace"), True
    # Loggers pad a file with NUL after a power cut, and joined files keep their byte order marks.
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\r" in text:
        text = io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)
    if "\0" in text:
        text = _without_padding(path, text)
    if not text or text.isspace():
        raise InputError(path, "The file is empty.", "Replace it with a complete copy.")
    # macOS stores an accent apart from its letter, and names must match across files.
    return TextFile(path, name, unicodedata.normalize("NFC", text), guessed, encoding)


def _without_padding(path: Path, text: str) -> str:
    """An instrument fills a field of fixed width with NUL, and a logger the rest of a block."""
    is_binary = re.search(r"[\x01-\x08\x0e-\x19]", text[:100_000])
    if not is_binary:
        text = re.sub(r'(?m)^\0++|(?<!\0)\0++(?=[\s",;]|$)', "", text)
    if "\0" not in text:
        return text
    line = text.count("\n", 0, text.index("\0")) + 1
    if is_binary or line == 1:
        raise InputError(path, "This is binary data, not text.", "Export it as CSV.", line=line)
    raise InputError(
        path,
        "This line is broken by NUL bytes, as a power cut leaves them.",
        "Remove the line.",
        line=line,
    )


def _from_workbook(path: Path, name: str, content: bytes) -> TextFile:
    texts = packed.workbook_sheets(path, content)
    if not texts:
        raise InputError(path, "The workbook is empty.", "Replace it with a complete copy.")
    first, *others = (
        TextFile(
            Path(f"{path} (sheet {sheet})") if len(texts) > 1 else path,
            name,
            unicodedata.normalize("NFC", _unquote_single_column(text)),
            sheet=sheet,
        )
        for sheet, text in texts.items()
    )
    return replace(first, other_sheets=tuple(others))


def _unquote_single_column(text: str) -> str:
    """A CSV file that Excel opened with the wrong separator lies whole in column A."""
    if "\t" in text:
        return text
    lines = text.split("\n")
    return "\n".join(
        line[1:-1].replace('""', '"') if line.startswith('"') else line for line in lines
    )


def _unicode_encoding(content: bytes) -> str:
    for bom, encoding in _BOM_ENCODINGS:
        if content.startswith(bom):
            return encoding
    head = content[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.4 * len(head):
            return encoding
    return "utf-8"


def _code_page(content: bytes) -> str:
    """Western European, unless whole words lie outside ASCII, as in Cyrillic or Arabic.

    A few accents are too little to tell Latin code pages apart, so none is tried.
    """
    runs = re.findall(rb"[\x80-\xff]+", content[:200_000])
    if 2 * sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs)):
        return _WESTERN
    with contextlib.suppress(UnicodeDecodeError):
        b" ".join(runs[:-1] or runs).decode()
        return "utf-8"  # cut short, or damaged further on
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(runs[:2000]), cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else _WESTERN
