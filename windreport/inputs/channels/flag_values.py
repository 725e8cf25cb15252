"""What a flag's values say of each record. A value whose meaning is not plain removes nothing."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from windreport.inputs.channels.flags import Flag
from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.tables.cells import Cells
from windreport.inputs.tables.numbers import parse_numbers
from windreport.methods.arrays import Floats, Mask

_TRUE = re.compile(r"-?1|true|t|yes|y|x|vrai|oui|wahr|ja|si")
_FALSE = re.compile(r"0|false|f|no|n|faux|non|falsch|nein")
_OTHER_NUMBER = re.compile(r"(?!(?:0|-?1)$)-?[\d.,]+")
_GOOD = re.compile(
    r"(?:data )?(?:ok|okay|good|valid[eo]?|validated|pass(?:ed)?|normal|accepted|approved|verified"
    r"|enabled|none|no (?:errors?|flags?|icing)|unflagged(?: data)?|bon(?:ne)?|gut|gultig)"
    r"(?: data)?"
)
_BAD = re.compile(
    r"(?!no |not (?!ok|valid|good))(?:.* )?(?:bad|invalid[eo]?|not (?:ok|valid|good)|nok|fail\w*"
    r"|errors?|erroneous|fault\w*|ic(?:e|ed|ing)|frozen|disabled|excluded|rejected|suspect|doubtful"
    r"|missing|maintenance|malfunction|low quality|poor|givre|mauvaise?|erreur|fehler|ungultig)"
    r"(?: .*)?"
)
_LEGEND_ENTRY = re.compile(r"(?<![\w.])(-?\d+|[A-Za-z]) ?[=:] ?([^\W\d][^\d,;=()\[\]\t\n]*)")


@dataclass(frozen=True, eq=False)
class FlagReading:
    """Each array has one entry a row."""

    flag: Flag
    bad: Mask
    unclear: Mask
    share_pct: Floats | None = None  # an availability or a quality, for quality control to test


def read_flag(cells: Cells, flag: Flag) -> FlagReading:
    no_rows = np.zeros(cells.lines.size, dtype=bool)
    if flag.sense in ("availability", "quality") and flag.subjects != frozenset():
        share_pct = _share_pct(cells, flag)
        if share_pct is not None:
            return FlagReading(flag, no_rows, no_rows, share_pct)
    if flag.sense == "availability":
        return FlagReading(flag, no_rows, ~no_rows)
    codes, texts = pd.factorize(cells.text(flag.position))
    legend = _legend(flag, cells.table.header[flag.position], cells.table.preamble)
    values = [_normalise(text) for text in texts]
    # Beside other numbers, 1 is a count or a code, and not "true".
    is_switch = flag.sense != "invalid" or not any(map(_OTHER_NUMBER.fullmatch, values))
    read_as = flag if is_switch else replace(flag, sense="code")
    good_by_value = [_is_good(value, read_as, legend) for value in values]
    bad = np.array([is_good is False for is_good in good_by_value], dtype=bool)[codes]
    unclear = np.array([is_good is None for is_good in good_by_value], dtype=bool)[codes]
    if flag.subjects == frozenset():  # it may be about something other than the wind
        return FlagReading(flag, no_rows, bad | unclear)
    return FlagReading(flag, bad, unclear)


def windographer_flags(preamble: str, which: str) -> list[str]:
    """The names on the line "Included flags" or "Excluded flags" of an export."""
    line = re.search(rf"(?im)^\W*{which} flags ?[:=](.*)", preamble)
    names = (name.strip(' "') for name in re.split(r"[,;\t]", line[1])) if line else ()
    return [name for name in names if name and not re.match(r"(?i)<?(unflagged|none)", name)]


def _share_pct(cells: Cells, flag: Flag) -> Floats | None:
    """None unless the values are per cent. Sodars' makers each have their own scale of quality."""
    values, unreadable = cells.parse(flag.position, parse_numbers)
    values = np.where((values < 0) | (values >= 999), np.nan, values)
    known = values[~np.isnan(values)]
    if unreadable.mean() > 0.5 or np.any(known > 101):
        return None
    if re.search(r"(?i)%|pct|percent", flag.label):
        return values
    if flag.sense == "availability":
        return 100 * values if known.max(initial=0) <= 1 else values
    is_triton = "triton" in cells.table.preamble.casefold()
    return values if is_triton or (known.size and np.median(known) >= 90) else None


def _normalise(text: str) -> str:
    """So that 1.0 is 1, and a data frame's NaN is an empty cell."""
    text = re.sub(r"^(-?\d+)[.,]0*$", r"\1", text.strip().casefold())
    if re.fullmatch(r"nan|n/?a|null|-+", text):
        return ""
    return text.lstrip("0") or "0" if text.isdecimal() else text


def _legend(flag: Flag, name: str, preamble: str) -> dict[str, bool]:
    """Whether each value is good, where the file explains it, as in "QC: 0 = good, 1 = bad"."""
    lines = re.findall(rf"(?im)^[^\w\n]*{re.escape(name)}\b.*", preamble)
    legend = {_normalise(excluded): False for excluded in windographer_flags(preamble, "Excluded")}
    for value, words in _LEGEND_ENTRY.findall("\n".join([flag.label, *lines])):
        if (is_good := _is_good_word(words)) is not None:
            legend[_normalise(value)] = is_good
    return legend


def _is_good_word(text: str) -> bool | None:
    words = words_of(text[:80])
    return True if _GOOD.fullmatch(words) else False if _BAD.fullmatch(words) else None


def _is_good(value: str, flag: Flag, legend: dict[str, bool]) -> bool | None:
    if flag.good is not None:
        return value in map(_normalise, flag.good)
    if value in legend:
        return legend[value]
    if flag.sense in ("valid", "invalid") and (_TRUE.fullmatch(value) or _FALSE.fullmatch(value)):
        return bool(_TRUE.fullmatch(value)) == (flag.sense == "valid")
    if not value:
        return None if flag.sense == "valid" else True
    # Zero is all that a sound instrument logs in most columns of codes, but not in all.
    return True if value == "0" and flag.sense != "quality" else _is_good_word(value)
