"""The heading of a small table's column: its words, its unit, and the field that it names."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np
import pandas as pd

from windreport.inputs.detect.vocabulary import FOOT_M, words_of
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.units import UNITS, in_tenths, unit_named_in, without_units

Dimension = Literal["speed", "power", "length", "ratio", "angle", "level", "other"]


@dataclass(frozen=True)
class Unit:
    """`scale` gives m/s, kW, metres or a fraction. It is NaN for a unit that can't be converted."""

    name: str
    dimension: Dimension
    scale: float = 1.0


WATT, KILOWATT, MEGAWATT = POWER_UNITS = (
    Unit("W", "power", 0.001),
    Unit("kW", "power"),
    Unit("MW", "power", 1000),
)
_SPELLINGS = {
    "w|watts?": WATT,
    "kwe?|kilowatts?|квт": KILOWATT,
    "mwe?|m[eé]gawatts?": MEGAWATT,
    r"m|m[eè]t(?:er|re|ro)s?|m ?\.?a\.?[sg]\.?l\.?|m ?amsl": Unit("m", "length"),
    "(?:us ?)?(?:ft|feet|foot)|ftus|pieds": Unit("ft", "length", FOOT_M),
    "km": Unit("km", "length", 1000),
    "%|pct|percent": Unit("%", "ratio", 0.01),
    r"[-–]+|p\.?u\.?": Unit("", "ratio"),
    "[°º]|deg(?:rees?|r[eé]s?)?": Unit("°", "angle"),
    r"db ?\(?a?\)?": Unit("dB(A)", "level"),
}
_OTHER_UNIT = re.compile(
    r"[kM]N|(?i:[km]?n[ .·-]?m|[kmg]?wh(?:/\w+)?|k?w/m\^?[2²]|kg ?/ ?m\^?[3³]|rpm|[°º] ?[cf]|hpa)"
)
_BRACKETS = re.compile(r"[(\[]((?:[^()\[\]]|\(A\))*)[)\]]")
# After a number, as in "WS 50 m" or "V90 2 MW", a unit belongs to that number.
_LAST_WORD = re.compile(
    r"(?:^|(?<![\d\s_])(?:[\s_/,]+(?:(?:in|en)[ _])?|(?=[%°])))"
    r"([^\s_/,]+)$"
)
_JOINED_POWER_UNIT = re.compile(r"(?<=[a-zP])([kM]W)$")
_SHORT_SPEED_UNIT = re.compile(r"\b(?:(?:in|en) )?(?:ms|m s|mps|kts?|kn)$| (?:in|en)$")
_MAX_NAME_CHARACTERS = 150


@dataclass(frozen=True)
class Heading:
    name: str
    words: str  # in lower case, without accents or the unit
    unit: Unit | None = None

    def measures(self, dimension: Dimension) -> bool:
        return self.unit is not None and self.unit.dimension == dimension


NameTest = str | Callable[[Heading], bool]  # a pattern for all of the words, or a function


@dataclass(frozen=True)
class Field:
    """A column that a reader wants. Of its names, an earlier one wins.

    A match in `names` is certain. A match in `guesses` counts only if the cells are `plausible`.
    """

    key: str
    title: str  # untranslated
    names: Sequence[NameTest]
    guesses: Sequence[NameTest] = ()
    dimensions: Sequence[Dimension] = ()
    plausible: Callable[[Sequence[str], Heading], bool] | None = None
    one_will_do: bool = False  # another column for the same field can't change a result

    def rank(self, heading: Heading) -> int | None:
        """0 for the key itself, then upwards. None if the heading names something else."""
        if heading.unit and heading.unit.dimension not in self.dimensions:
            return None
        if self.key not in self.names and words_of(heading.name[:_MAX_NAME_CHARACTERS]) == words_of(
            self.key
        ):
            return 0
        for rank, test in enumerate((*self.names, *self.guesses), 1):
            if re.fullmatch(test, heading.words) if isinstance(test, str) else test(heading):
                return rank
        return None

    def is_guess(self, rank: int) -> bool:
        return rank > len(self.names)


def within(low: float, high: float) -> Callable[[Sequence[str], Heading], bool]:
    """A test that each filled cell is a number in this range."""

    def plausible(cells: Sequence[str], heading: Heading) -> bool:
        values, unreadable = parse_numbers(pd.Series(cells, dtype=object))
        values = values * (heading.unit.scale if heading.unit else 1)
        return not np.any(unreadable | (values < low) | (values > high))

    return plausible


@lru_cache(maxsize=4096)
def read_heading(name: str) -> Heading:
    """Power [kW], power_kw and Power in kW all give the word power, in kW."""
    label = unicodedata.normalize("NFKC", name[:_MAX_NAME_CHARACTERS].replace("º", "°")).strip("# ")
    for match in (
        *_BRACKETS.finditer(label),
        _LAST_WORD.search(label),
        _JOINED_POWER_UNIT.search(label),
    ):
        if match and (unit := _exact_unit(match[1])):
            rest = f"{label[: match.start()]} {label[match.end() :]}"
            return Heading(name, words_of(rest), unit)
    if unit := speed_unit_in(label):
        rest = re.sub(r"(?i)[(\[] *(?:ms|mps|kts?|kn) *[)\]]", "", without_units(label))
        return Heading(name, _SHORT_SPEED_UNIT.sub("", words_of(rest)).strip(), unit)
    return Heading(name, words_of(label))


def unit_in_cell(cell: str) -> Unit | None:
    """The unit of a cell that holds nothing else."""
    heading = read_heading(cell)
    return _exact_unit(cell) or (None if heading.words else heading.unit)


def with_unit(heading: Heading, unit: Unit | None) -> Heading:
    """The heading with the unit that is stated elsewhere, unless it has its own."""
    is_dash = unit is not None and not unit.name  # often just a filler in a row of units
    return heading if heading.unit or is_dash else replace(heading, unit=unit)


def speed_unit_in(text: str) -> Unit | None:
    name = unit_named_in(re.sub(r"(?i)_m_s$", " m/s", text), "speed")
    if name is None:
        return None
    scale = UNITS["speed"].get(name, (math.nan, 0))[0]
    return (
        Unit(f"0.1 {name}", "speed", scale / 10) if in_tenths(text) else Unit(name, "speed", scale)
    )


def _exact_unit(text: str) -> Unit | None:
    text = text.strip()
    if _OTHER_UNIT.fullmatch(text):
        return Unit(text, "other")
    matches = (unit for spelling, unit in _SPELLINGS.items() if re.fullmatch(spelling, text, re.I))
    return next(matches, None)
