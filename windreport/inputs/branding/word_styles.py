"""The styles of a firm's own Word file. Nothing else in it is read, so its text can't leak."""

import io
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import fromstring

from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.language import N_
from windreport.model.presentation import WordStyles

_STYLES, _THEME = "word/styles.xml", "word/theme/theme1.xml"
_STYLES_TAG = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}styles"
_MAX_PART_BYTES = 5_000_000
# A damaged, encrypted or oddly packed archive, a missing part, or bad XML.
_UNREADABLE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    RuntimeError,
    KeyError,
    ParseError,
    ValueError,
)


def read_word_styles(pattern: str, folder: SiteFolder, error_at: ErrorAt) -> WordStyles:
    path = folder.find_one(pattern, error_at)
    content = folder.read_bytes(path, N_("template"))
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            styles = _read_part(archive, _STYLES)
            theme = _read_part(archive, _THEME) if _THEME in archive.namelist() else None
        if fromstring(styles).tag == _STYLES_TAG:
            # A theme that fills shapes with pictures would point at files that are left behind.
            return WordStyles(styles, None if theme and b":embed=" in theme else theme)
    except _UNREADABLE:
        pass
    raise error_at(
        f"{path.name} is not a Word file whose styles can be read.",
        "In Word, save it as a Word Document (.docx) or a Word Template (.dotx), with no password.",
    )


def _read_part(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as file:
        content = file.read(_MAX_PART_BYTES)
    fromstring(content)  # one that is over the limit is cut short, and fails here
    return content
