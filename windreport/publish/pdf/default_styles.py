"""WeasyPrint's default style sheet, without the rules that cost a report time for nothing.

It styles five parts of a footnote on every element, each table cell included.
"""

import copy
import re
from collections.abc import Mapping
from typing import Any

_USES_NOTES = re.compile(rb"footnote|note\(")
_PSEUDO_ELEMENT = 3  # its place in an entry of cssselect2's matcher


def drop_footnote_styles(page: Any, files: Mapping[str, bytes]) -> None:
    """Changes nothing if a firm's template or styles might use them."""
    if any(_USES_NOTES.search(files[name]) for name in files if name.endswith((".html", ".css"))):
        return
    sheet = copy.copy(page._ua_stylesheets()[0])
    matcher = sheet.matcher = copy.copy(sheet.matcher)
    matcher.other_selectors = [
        entry for entry in matcher.other_selectors if "note" not in (entry[_PSEUDO_ELEMENT] or "")
    ]
    page._ua_stylesheets = lambda forms=False: [sheet]
