"""Parses text cells as numbers, with a decimal point or a decimal comma."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windreport.methods.arrays import Floats, Mask

_MISSING_WORDS = frozenset(
    (
        *("", "nan", "na", "n/a", "#n/a", "<na>", "n.a.", "null", "none", "nd", "n/d", "missing"),
        *("m", "mm", "mq", "inf", "-inf", "+inf"),
    )
)
_ONLY_PUNCTUATION = re.compile(r"[-–—*?/.]+")
_GROUPING_SPACE = re.compile(r"(?<=\d)[ \u00a0\u202f'’](?=\d{3}(?!\d))")


def parse_numbers(
    cells: "pd.Series[str] | NDArray[Any]",
    missing: Sequence[str] = (),
    *,
    may_be_thousands: bool = True,
) -> tuple[Floats, Mask]:
    """The values, NaN where missing, and which cells are neither a number nor missing."""
    missing_numbers = [_to_float(word) for word in missing]
    if isinstance(cells, np.ndarray) and cells.dtype == np.float64:
        is_gap = np.isinf(cells)
        for number in missing_numbers:
            is_gap |= cells == number
        return np.where(is_gap, np.nan, cells), np.zeros(cells.size, dtype=bool)
    codes, uniques = pd.factorize(cells)
    written = [text.strip() for text in uniques]
    texts = [_GROUPING_SPACE.sub("", text).replace("−", "-") for text in written]
    readings = [t for t in texts if t not in missing and _to_float(t) not in missing_numbers]
    grouping = _grouping_mark(readings, may_be_thousands)
    values = np.array([_to_float(text.replace(grouping, "")) for text in texts])

    words = _MISSING_WORDS | {word.casefold() for word in missing}
    blank = [
        text.casefold() in words or bool(_ONLY_PUNCTUATION.fullmatch(text)) for text in written
    ]
    is_missing = np.array(blank, dtype=bool) | np.isin(values, missing_numbers)
    unreadable = ~np.isfinite(values) & ~is_missing
    return np.where(is_missing | unreadable, np.nan, values)[codes], unreadable[codes]


def _to_float(text: str) -> float:
    try:
        return np.nan if "_" in text else float(text.replace(",", "."))
    except ValueError:
        return np.nan


def _grouping_mark(texts: list[str], may_be_thousands: bool) -> str:
    """The mark that groups thousands in this column, or nothing.

    1,250 alone is taken as a decimal. It is grouped where the column's decimal mark is
    the other one, or where it stands among plain hundreds, as in 996 and 1,250.
    """
    for mark, other in (",.", ".,"):
        marked = [text for text in texts if mark in text and any(map(str.isdigit, text))]
        grouped = re.compile(rf"-?[1-9]\d{{0,2}}([{mark}]\d{{3}})+([{other}]\d+)?")
        if not marked or not all(map(grouped.fullmatch, marked)):
            continue
        plain = [text for text in texts if mark not in text]
        among_hundreds = any(re.fullmatch(r"(?!999)\d{3}([.,]\d+)?", text) for text in plain)
        if (among_hundreds and may_be_thousands) or any(other in text for text in marked):
            return mark
    return ""
