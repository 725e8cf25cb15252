"""Prints the report's own page with WeasyPrint."""

import contextlib
import datetime
import gc
import io
import logging
import mimetypes
import re
import zlib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

from windreport.errors import WindreportError
from windreport.figures.theme import FALLBACK_FONTS, FONTS
from windreport.publish.pdf.default_styles import drop_footnote_styles
from windreport.publish.pdf.floats import floating_blocks
from windreport.publish.pdf.library import load_weasyprint
from windreport.publish.pdf.measures import remembered_measures

# A host that can't exist: every address under it is answered from memory.
_BASE_URL = "https://report.invalid/"
_USERS_PICTURES = ("assets/", "figures/photo-")
_TOGETHER = re.compile(r'<span class="together">([^<]*)</span>')
# A no-break space and a word joiner do the work of that span, at no cost in boxes.
_UNBREAKABLE = str.maketrans({" ": "\xa0", "/": "/\u2060"})
_UNKNOWN_RULE = re.compile(r"Ignored|Invalid|Unknown|Unsupported|Expected a media")


def layout(files: Mapping[str, bytes], stand_ins: Mapping[str, object] | None = None) -> Any:
    """Lay out index.html on pages. It can load nothing but these files."""
    weasyprint = load_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    from windreport.publish.pdf.figure_painter import PaintedFigure, paintable

    class ReportFetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            name = url.removeprefix(_BASE_URL)
            if name not in files:
                raise ValueError(f"{name} is not one of the report's files")
            media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
            return URLFetcherResponse(url, files[name], {"Content-Type": media_type})

    figures: dict[str, object] = {
        _BASE_URL + name: PaintedFigure(content)
        for name, content in files.items()
        if paintable(content, weasyprint.__version__) and not name.startswith(_USERS_PICTURES)
    }
    figures |= {_BASE_URL + name: image for name, image in (stand_ins or {}).items()}
    html = _TOGETHER.sub(lambda span: span[1].translate(_UNBREAKABLE), files["index.html"].decode())
    html = html.replace(" m/s", " m/\u2060s")  # also where no number comes before it
    page = weasyprint.HTML(string=html, base_url=_BASE_URL, url_fetcher=ReportFetcher())
    drop_footnote_styles(page, files)
    with floating_blocks(), remembered_measures():
        return page.render(font_config=FontConfiguration(), cache=figures)


def missing_characters(text: str) -> list[str]:
    """Those that no font has, ours or the system's. Only Pango knows, so they are tried out."""
    doubtful = sorted(filter(_is_beyond_our_fonts, set(text)))
    if not doubtful:
        return []
    lines = "".join(f"<p>{character}</p>" for character in doubtful)
    with _logged_warnings() as messages:
        load_weasyprint().HTML(string=f'<body style="font: 2pt sans-serif">{lines}').write_pdf()
    logged = "".join(messages)
    return [character for character in doubtful if f"(U+{ord(character):04X})" in logged]


def _is_beyond_our_fonts(character: str) -> bool:
    if " " <= character <= "~" or character in "\t\n\r" or "\ud800" <= character <= "\udfff":
        return False
    paths = (FONTS[400], FALLBACK_FONTS[400])
    return not any(ord(character) in _code_points(path) for path in paths)


@cache
def _code_points(path: Path) -> frozenset[int]:
    with TTFont(path, lazy=True) as font:
        return frozenset(font.getBestCmap())


def _without_missing_characters(files: Mapping[str, bytes]) -> Mapping[str, bytes]:
    """PDF/A allows no empty box in a character's place."""
    texts = {name: files[name].decode() for name in files if name.endswith((".html", ".css"))}
    if missing := re.escape("".join(missing_characters("".join(texts.values())))):
        with_joiners = re.compile(f"[{missing}][\ufe0f\u200d]*")  # which are part of an emoji
        return {**files, **{name: with_joiners.sub("", texts[name]).encode() for name in texts}}
    return files


def render_pdf(files: Mapping[str, bytes], stand_ins: Mapping[str, object] | None = None) -> bytes:
    """Tagged PDF/A-3, with results.json attached if it is among the files.

    `stand_ins` are images for WeasyPrint to use in place of the files of those names.
    """
    files = _without_missing_characters(files)
    with _logged_warnings() as messages, _without_garbage_collection():
        pdf = write_pdf(layout(files, stand_ins), files)
    if "assets/custom.css" in files:
        # A browser, too, passes over a rule that it doesn't know.
        messages = [message for message in messages if not _UNKNOWN_RULE.match(message)]
    if messages:
        raise WindreportError(f"The PDF would be incomplete: {_explain(messages[0])}")
    return pdf


def write_pdf(document: Any, files: Mapping[str, bytes]) -> bytes:
    attachments = []
    if "results.json" in files:
        date = datetime.datetime.fromisoformat(document.metadata.created or "2000-01-01")
        attachments.append(
            load_weasyprint().Attachment(
                file_obj=io.BytesIO(files["results.json"]),
                name="results.json",
                description="results.json",
                created=date,
                modified=date,
                relationship="Data",
            )
        )
    pdf: bytes = document.write_pdf(
        pdf_variant="pdf/a-3b", pdf_tags=True, attachments=attachments, finisher=_finish
    )
    return pdf


def _finish(document: Any, pdf: Any) -> None:
    _conform_to_pdfa(pdf)
    _compress_streams(pdf)


def _compress_streams(pdf: Any) -> None:
    """Left to pydyf, each is packed twice, at the slowest level: once more for the file's ID."""
    from pydyf import _to_bytes  # type: ignore[import-untyped]

    def compressed(item: Any) -> Any:
        if getattr(item, "compress", False):
            content = b"\n".join(map(_to_bytes, item.stream))
            item.stream, item.compress = [zlib.compress(content)], False
            item.extra = {**item.extra, "Filter": "/FlateDecode"}
        return item

    for item in pdf.objects:
        compressed(item)
    add_object = pdf.add_object  # the largest stream is added as the file is written
    pdf.add_object = lambda item: add_object(compressed(item))


def _conform_to_pdfa(pdf: Any) -> None:
    """What PDF/A asks and WeasyPrint leaves undone."""
    for item in pdf.objects:
        if "Interpolate" in getattr(item, "extra", ()):
            item.extra["Interpolate"] = "false"
    if "AF" in pdf.catalog:  # it lists each attachment twice
        pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])


def _explain(message: str) -> str:
    if message.startswith(".notdef"):
        character = message.rpartition(": ")[2]
        return (
            f"no font has the character {character}. Remove it from the site's names and text, "
            "or install a font that has it, such as Noto."
        )
    message = message.replace(_BASE_URL, "")
    return (
        f"{message}. Check any logo or template of your own; if there is none, please report this."
    )


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Layout makes millions of objects that stay alive, so searching them finds nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextlib.contextmanager
def _logged_warnings() -> Iterator[list[str]]:
    """WeasyPrint only logs a figure or a font that it fails to draw."""
    messages: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            messages.append(record.getMessage())

    logger, handler = logging.getLogger("weasyprint"), Collector(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield messages
    finally:
        logger.removeHandler(handler)
