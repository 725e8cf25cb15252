"""Loads WeasyPrint, which in turn loads Pango from the system."""

import contextlib
import ctypes.util
import io
import sys
from types import ModuleType

from windreport.errors import WindreportError
from windreport.publish.pdf.patching import replaced
from windreport.system import pdf_advice


def load_weasyprint() -> ModuleType:
    if sys.platform == "linux" and "weasyprint" not in sys.modules:
        # WeasyPrint tries Windows' names first, and Python runs gcc and ld to look for each, for
        # a quarter of a second. The names that Linux uses load without a search.
        with contextlib.suppress(OSError), replaced(ctypes.util, "find_library", lambda name: None):
            return _import()
    try:
        return _import()
    except OSError:
        raise WindreportError(
            f"Writing a PDF needs Pango, which could not be loaded. {pdf_advice()}\n"
            "Or build the website alone, with --no-pdf."
        ) from None


def _import() -> ModuleType:
    with contextlib.redirect_stdout(io.StringIO()):  # it prints its own, vaguer, advice
        import weasyprint
    return weasyprint  # type: ignore[no-any-return]
