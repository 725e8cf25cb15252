"""The columns of published statistics, and the months by their names."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from babel import Locale

from windreport.inputs.detect.vocabulary import meaning, words_of
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.tables.headings import Field, Heading, within
from windreport.inputs.tables.small_table import SmallTable
from windreport.language import N_, _
from windreport.language import wording as say

LIMITS = {"mean_ms": (0.1, 30.0), "std_ms": (0.01, 20.0), "k": (0.7, 20.0), "c_ms": (0.1, 35.0)}

_LANGUAGES = (("en", "fr"), ("de", "es", "pt", "it", "nl"))  # the first win where a name is short
_AT_HEIGHT = r"(?: (?:at |a )?[\d.]+ (?:m|ft))?"
_MEAN = r"mean|average|avg|moy(?:enne)?|medi[ao]|promedio|mittel(?:wert)?"
_PARAMETER = r"(?:weibull|param\w*|factor|facteur|de|d)"
_WHOLE_PERIOD = re.compile(
    rf"(?:(?:{_MEAN}|ann\w*|an|anual|ano|year(?:ly)?|jahr\w*|all|overall|total)(?: |$))+"
)


def _speed(statistic: str) -> Callable[[Heading], bool]:
    def test(heading: Heading) -> bool:
        column = meaning(heading.name)
        return column is not None and (column.kind, column.statistic) == ("speed", statistic)

    return test


def _are_years(cells: Sequence[str], heading: Heading) -> bool:
    return within(1800, 2200)([cell for cell in cells if not is_whole_period(cell)], heading)


def _weibull(words: str) -> str:
    return rf"(?:{_PARAMETER} )*(?:{words})(?: (?:{_PARAMETER}|{words}))*{_AT_HEIGHT}"


FIGURES = (
    Field(
        "std_ms",
        N_("Standard deviation"),
        ("std", "standard deviation", "ecart type"),
        (
            rf"(?:st(?:an)?d(?:ard)? ?dev\w*|st ?dev|std|sd|sigma|σ|ecart type|desv\w*(?: \w+)?"
            rf"|standardabw\w*){_AT_HEIGHT}",
            _speed("std"),
        ),
        ("speed",),
        within(*LIMITS["std_ms"]),
    ),
    Field("k", N_("Weibull k"), ("weibull k",), (_weibull("k|shape|forme?|forma"),), ("ratio",)),
    Field(
        "c_ms",
        N_("Weibull c"),
        ("c", "a", "weibull a", "weibull c"),
        (_weibull("[ac]|scale|echelle|escala"),),
        ("speed",),
    ),
    Field(
        "mean_ms",
        N_("Mean speed"),
        ("mean", "mean speed", "moyenne"),
        (
            _speed("mean"),
            rf"(?:[uv] ?(?:{_MEAN}|m)?|(?:monthly |annual )?(?:{_MEAN})(?: [uv])?){_AT_HEIGHT}",
            lambda heading: (
                heading.measures("speed")
                and bool(re.fullmatch(_AT_HEIGHT, f" {heading.words}".rstrip()))
            ),
        ),
        ("speed",),
        within(0, 2 * LIMITS["mean_ms"][1]),
    ),
)
MONTH = Field(
    "month",
    N_("Month"),
    ("months", "mois"),
    ("mes(?:es)?|mese|monat|maand|месяц",),
    one_will_do=True,
)
YEAR = Field("year", N_("Year"), ("years", "annee"), ("an|ann?o|jahr|jaar|yr|год",), (), _are_years)
CENTRE = Field(
    "centre_deg",
    N_("Sector’s centre"),
    ("center", "direction"),
    (
        r"(?:(?:sector|wind) )?(?:cent(?:re|er)|dir\w*|wd|angle|azimuth?|bearing)(?: du vent)?",
        r"(?:wind)?richtung|se[ck]t(?:or|eur)",
    ),
    ("angle",),
    one_will_do=True,
)


def _month_column(month: int) -> Field:
    def is_named(heading: Heading) -> bool:
        return heading.words.isalpha() and month_number(heading.words) == month

    return Field(f"month_{month}", N_("Mean speed"), (), (is_named,), ("speed",))


MONTHS_ACROSS = tuple(map(_month_column, range(1, 13)))


def has_figures(table: SmallTable) -> bool:
    return table.has("mean_ms") or table.has("k", "c_ms")


def is_by_month(table: SmallTable) -> bool:
    """Months are known by their names too, and a lone column beside twelve of them is the mean."""
    for position in table.unused[:1] if not table.has("month") else ():
        cells = [cell for cell in table.cells[position] if not is_whole_period(cell)]
        named = len(cells) > 2 and not any(cell[:1].isdigit() for cell in cells)
        if (named or len(cells) == 12) and all(map(month_number, cells)):
            table.take("month", position, inferred=not named)
    if table.has("month") and len(table.positions) == len(table.unused) == 1:
        (position,) = table.unused
        if not table.headings[position].name and table.values(position) is not None:
            table.take("mean_ms", position, inferred=True)
    return table.has("month") and has_figures(table)


def is_year_by_month(table: SmallTable) -> bool:
    """A row for each year, and a column of means for each month."""
    if not table.has(*(month.key for month in MONTHS_ACROSS)):
        return False
    for position in table.unused[:1] if not table.has("year") else ():
        if _are_years(list(table.cells[position]), table.headings[position]):
            table.take("year", position)
    return table.has("year")


def stated_height_m(heading: Heading) -> float | None:
    column = meaning(f"wind speed {heading.words}")
    return column.height_m if column else None


def choose_height(table: SmallTable, height_m: float | None, folder: SiteFolder) -> None:
    """Of columns for several heights, take those for the site's. Warn if there is none."""
    for key in [key for key in LIMITS if table.has(key) and height_m]:
        heights_m = {
            position: stated_height_m(table.headings[position])
            for position in table.rivals.get(key, ())
        }
        fitting = [
            position
            for position, stated_m in heights_m.items()
            if stated_m and abs(stated_m - (height_m or 0)) < 0.5
        ]
        current_m = heights_m.get(table.positions[key])
        if current_m and fitting:
            for position in heights_m:
                if heights_m[position] and position not in fitting:
                    table.leave(position, _("For another height"))
            table.take(key, fitting[0])
        elif current_m:
            message = _(
                "{file} states a height of {own}, but is taken to apply at {used}.",
                file=table.file.name,
                own=say.height(current_m),
                used=say.height(height_m or 0),
            )
            folder.warn("table-height", message, "Correct wind.statistics.height_m.", serious=True)


def is_whole_period(text: str) -> bool:
    """As in the row "Annual" that closes a table of months."""
    return bool(_WHOLE_PERIOD.fullmatch(words_of(text[:40])))


def month_number(text: str) -> int | None:
    if number := re.fullmatch(r"0*(1[0-2]|[1-9])(?:[.,]0)?\.?", text):
        return int(number[1])
    word = words_of(text[:40].casefold())
    for languages in _LANGUAGES if len(word) >= 3 else ():
        if months := {month for name, month in _month_names(languages) if name.startswith(word)}:
            return months.pop() if len(months) == 1 else None
    return None


@cache
def _month_names(languages: tuple[str, ...]) -> list[tuple[str, int]]:
    return [
        (words_of(name), number)
        for language in languages
        for width in ("wide", "abbreviated")
        for number, name in Locale(language).months["format"][width].items()
    ]
