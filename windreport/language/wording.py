"""Numbers, dates and lists as a reader wants them. One function a quantity keeps rounding alike."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from math import floor, log10
from typing import TypeVar

from babel.dates import format_date

from windreport.language.catalogue import N_, _, current_locale, ngettext, pgettext

Key = TypeVar("Key")

_COMPASS = (
    N_("north"),
    N_("north-north-east"),
    N_("north-east"),
    N_("east-north-east"),
    N_("east"),
    N_("east-south-east"),
    N_("south-east"),
    N_("south-south-east"),
    N_("south"),
    N_("south-south-west"),
    N_("south-west"),
    N_("west-south-west"),
    N_("west"),
    N_("west-north-west"),
    N_("north-west"),
    N_("north-north-west"),
)


def local_digits(number: str) -> str:
    """A number as Python writes it, with the language's own marks and a true minus sign."""
    symbols = current_locale().number_symbols["latn"]
    return number.translate({ord(","): symbols["group"], ord("."): symbols["decimal"], 45: "−"})


def formula(text: str, *, tex: bool = False) -> str:
    """A formula, with the language's decimal mark in its constants."""
    mark = local_digits(".")
    # Outside braces, TeX sets a space after a comma.
    return re.sub(r"(?<=\d)\.(?=\d)", "{,}" if tex and mark == "," else mark, text)


def decimals(places: int) -> Callable[[float], str]:
    return lambda value: local_digits(f"{value:z,.{places}f}")


def plain(value: float) -> str:
    """A user's number, unrounded."""
    return local_digits(f"{value:z,.10g}")


def significant(value: float) -> str:
    """Three significant digits: 6,490 or 64.9. Nothing about energy is known better."""
    if value == 0:
        return "0"
    places = min(2 - floor(log10(abs(float(f"{value:.3g}")))), 2)
    return decimals(max(places, 0))(round(value, places))


whole, tenths, hundredths, thousandths = map(decimals, range(4))


def speed(value_ms: float) -> str:
    return f"{tenths(value_ms)} m/s"


def height(value_m: float) -> str:
    return f"{plain(value_m)} m"


def power_density(value_wm2: float) -> str:
    return f"{whole(value_wm2)} W/m²"


def energy(value_mwh: float) -> str:
    return f"{significant(value_mwh)} MWh"


def percent(value_pct: float) -> str:
    """To a tenth, but never rounded to all or nothing when it is neither."""
    if 0 < value_pct < 0.05:
        return _("under 0.1 %")
    return _("over 99.9 %") if 99.95 <= value_pct < 100 - 1e-9 else f"{tenths(value_pct)} %"


def beside(value: float, threshold: float, *, ceiling: bool = False, places: int = 1) -> str:
    """The value, with enough decimals to show on which side of the threshold it lies."""

    def fails(number: float) -> bool:
        return number > threshold if ceiling else number < threshold

    enough = (n for n in range(places, 6) if fails(round(value, n)) == fails(value))
    return decimals(next(enough, 6))(value)


def listing(items: Iterable[str], most: int | None = None) -> str:
    """A, B and C. A list of more than `most` ends in a count of the others."""
    names = list(items)
    if most and len(names) > most:
        names[most - 1 :] = [ngettext("{n} other", "{n} others", len(names) - most + 1)]
    *others, last = names
    return _("{others} and {last}", others=_separated(others), last=last) if others else last


def _separated(items: Sequence[str]) -> str:
    """By commas, or by semicolons among numbers whose decimal mark is a comma: 37,5 ; 42,5."""
    if local_digits(".") == "," and any(re.search(r"\d,\d", item) for item in items):
        return reduce(
            lambda first, second: _("{first}; {second}", first=first, second=second), items
        )
    return ", ".join(items)


def capital(text: str) -> str:
    """The first letter in upper case, and the rest unchanged."""
    return text[:1].upper() + text[1:]


def month(number: int) -> str:
    """As within a sentence. French, for one, needs `capital` at the start of a cell."""
    return str(current_locale().months["stand-alone"]["wide"][number])


def short_month(number: int) -> str:
    name = str(current_locale().months["stand-alone"]["abbreviated"][number])
    return name if name.endswith(".") or name == month(number) else name[:3]


def date(day: datetime.date) -> str:
    text = format_date(datetime.date(day.year, day.month, day.day), "long", current_locale())
    # French writes "1er janvier", which Babel does not know.
    return re.sub(r"^1(?= )", pgettext("the first day of a month, in a date", "1"), text)


def hour(number: int) -> str:
    return f"{number:02}:00"


def step(seconds: float) -> str:
    if seconds % 86_400 == 0:
        return days(round(seconds / 86_400))
    if seconds % 3600 == 0:
        return hours(round(seconds / 3600))
    if seconds % 60 == 0:
        return ngettext("{n} minute", "{n} minutes", round(seconds / 60))
    return ngettext("{n} second", "{n} seconds", round(seconds))


def days(number: int) -> str:
    return ngettext("{n} day", "{n} days", number)


def hours(number: int) -> str:
    return ngettext("{n} hour", "{n} hours", number)


def years(number: int) -> str:
    return ngettext("{n} year", "{n} years", number)


def span(length_days: float) -> str:
    if length_days >= 364:
        number = round(length_days / 365.25, 1)
        if number.is_integer():
            return years(int(number))
        # French is singular under two, and English is plural for any number with a point.
        if number < 2:
            return pgettext("from 1.1 to 1.9", "{number} years", number=tenths(number))
        return _("{number} years", number=tenths(number))
    return days(round(length_days)) if length_days >= 2 else hours(max(round(24 * length_days), 1))


def degrees(value_deg: float) -> str:
    return f"{plain(round(value_deg % 360, 1))}°"


def compass(bearing_deg: float) -> str:
    return _(_COMPASS[round(bearing_deg / 22.5) % 16])


def cardinal(letter: str) -> str:
    """N, E, S or W."""
    return {
        "N": pgettext("compass point", "N"),
        "E": pgettext("compass point", "E"),
        "S": pgettext("compass point", "S"),
        "W": pgettext("compass point", "W"),
    }[letter]


def coordinate(value_deg: float, sides: str) -> str:
    """`sides` is NS or EW."""
    return f"{plain(round(abs(value_deg), 5))}° {cardinal(sides[int(value_deg < 0)])}"


def position(latitude_deg: float, longitude_deg: float) -> str:
    return _separated([coordinate(latitude_deg, "NS"), coordinate(longitude_deg, "EW")])


def extreme(
    values: Mapping[Key, float], pick: Callable[[Iterable[float]], float]
) -> tuple[list[Key], float]:
    """The largest or smallest value, and every key that ties with it to a tenth."""
    chosen = pick(values.values())
    return [key for key, value in values.items() if tenths(value) == tenths(chosen)], chosen
