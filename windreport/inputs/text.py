"""A file's bytes become text, however it was packed and encoded."""

import codecs
import gzip
import unicodedata
import zlib
from dataclasses import dataclass
from pathlib import Path

from windreport.errors import InputError

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"%PDF": "a PDF",
}


@dataclass(frozen=True)
class TextFile:
    """`name` is for reports, `path` for errors. Lines end in a line feed."""

    path: Path
    name: str
    text: str
    guessed_encoding: bool = False


def decode(path: Path, name: str, content: bytes) -> TextFile:
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error):
            raise InputError(
                path, "The gzip file is damaged or cut short.", "Copy or download it again."
            ) from None
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(path, f"This is {kind}, not text.", "Save its table as CSV.")

    guessed = False
    try:
        text = content.decode(_unicode_encoding(content))
    except UnicodeDecodeError:
        text, guessed = content.decode("cp1252", errors="replace"), True
    # Loggers pad a file with NUL after a power cut, and joined files keep their marks.
    text = text.rstrip("\0\x1a").replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(path, "This is binary data, not text.", "Export it as CSV.", line=line)
    if not text.strip():
        raise InputError(path, "The file is empty.", "Replace it with a complete copy.")
    # macOS stores an accent apart from its letter, and names must match across files.
    return TextFile(path, name, unicodedata.normalize("NFC", text), guessed)


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _MARKED_ENCODINGS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.4 * len(head):
            return encoding
    return "utf-8"
