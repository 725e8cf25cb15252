"""Prints the report's own page with WeasyPrint."""

import contextlib
import io
import logging
import mimetypes
from collections.abc import Iterator, Mapping
from types import ModuleType
from typing import Any

from windreport.errors import WindreportError
from windreport.system import pdf_advice

# A host that can't exist: every address under it is answered from memory.
_BASE_URL = "https://report.invalid/"


def load_weasyprint() -> ModuleType:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints its own, vaguer, advice
            import weasyprint
    except OSError:
        raise WindreportError(
            f"Writing a PDF needs Pango, which could not be loaded. {pdf_advice()}\n"
            "Or build the website alone, with --no-pdf."
        ) from None
    return weasyprint  # type: ignore[no-any-return]


def layout(files: Mapping[str, bytes]) -> Any:
    """Lay out index.html on pages. It can load nothing but these files."""
    weasyprint = load_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnFiles(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            name = url.removeprefix(_BASE_URL)
            if name not in files:
                raise ValueError(f"{url} is not one of the report's files")
            media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
            return URLFetcherResponse(url, files[name], {"Content-Type": media_type})

    page = weasyprint.HTML(
        string=files["index.html"].decode(), base_url=_BASE_URL, url_fetcher=OwnFiles()
    )
    return page.render(font_config=FontConfiguration())


def render_pdf(files: Mapping[str, bytes]) -> bytes:
    with _logged_faults() as faults:
        pdf: bytes = layout(files).write_pdf()
    if faults:
        raise WindreportError(f"The PDF would be incomplete: {faults[0]}. Please report this.")
    return pdf


@contextlib.contextmanager
def _logged_faults() -> Iterator[list[str]]:
    """WeasyPrint only logs a figure or a font that it fails to draw."""
    faults: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            faults.append(record.getMessage())

    logger, handler = logging.getLogger("weasyprint"), Collector(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield faults
    finally:
        logger.removeHandler(handler)
