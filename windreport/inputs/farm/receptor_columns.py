"""The columns of a receptor file, and which unused ones merit a warning."""

import re
from collections.abc import Callable, Sequence

from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.farm.point_columns import PLACE_COLUMNS, place_concern
from windreport.inputs.tables.headings import Field, Heading, within
from windreport.language import N_
from windreport.model.neighbours import LIMIT_COLUMNS, LIMIT_RANGES

MIN_SETBACK_M = 20

_LIMIT_HEADING = re.compile(
    r"limit|grenz|richtwert|set ?back|recul|\bdb|noise|bruit|ruido|flicker|shadow|schatten|night"
    r"|nuit|nocturn|nacht|noche|\b(?:day(?:time)?|evening|jour|diurn\w*|tag|dia|l ?den|la? ?eq)\b"
)
_DAY = r"l?day(?:time)?|jour|diurn[eoa]|tags?|dia|giorno|dag"
_NIGHT = r"l?night(?:time)?|nuit|nocturn[eoa]|nachts?|noche|noite|nott(?:e|urno)|noturno"
_LIMIT = r"limite?s?|limiet|(?:immissions)?(?:grenz|richt)wert|irw|seuil|criteri(?:on|a)|max\w*"
_LIMIT_OF = r"noise|sound|level|bruit|niveau|ruido|rumore|nivel|larm|schall"
_FILLER = r"time|period[eo]?|de|la|at|by|db|dba|a|l|l?a?eq|\d+"


def _limit_in(period: str) -> Callable[[Heading], bool]:
    """A period's name, alone or among words for a limit. "Night noise" may be a result."""

    def is_limit(heading: Heading) -> bool:
        def count(pattern: str) -> int:
            return sum(bool(re.fullmatch(pattern, word)) for word in heading.words.split())

        return (
            count(period) == 1
            and count(f"{period}|{_LIMIT}|{_LIMIT_OF}|{_FILLER}") == len(heading.words.split())
            and (count(_LIMIT) > 0 or count(_LIMIT_OF) == 0)
        )

    return is_limit


def receptor_columns(*, with_noise: bool) -> tuple[Field, ...]:
    """A noise limit under another name than ours counts only where noise is assessed."""
    limit = r"(?:limite?|grenzwert|richtwert)"
    noise = rf"(?:(?:noise|sound) )?{limit}(?: (?:de )?(?:bruit|ruido))?"
    shadow = r"(?:shadow|flicker|shadow flicker)"
    night = Field(
        LIMIT_COLUMNS["night_noise_dba"],
        N_("Night noise limit"),
        # Listing the key makes it a guess too, so that a bad cell is a warning and no error.
        (LIMIT_COLUMNS["night_noise_dba"],),
        ("night limit", _limit_in(_NIGHT)),
        ("level",),
        within(*LIMIT_RANGES["night_noise_dba"]),
    )
    return (
        *PLACE_COLUMNS,
        *([night] if with_noise else []),
        Field(
            LIMIT_COLUMNS["setback_m"],
            N_("Setback"),
            (),
            (r"(?:min\w* )?set ?back(?: distance)?|recul|distance minimale|mindestabstand",),
            ("length",),
            within(MIN_SETBACK_M, LIMIT_RANGES["setback_m"][1]),
        ),
        Field(
            LIMIT_COLUMNS["noise_dba"],
            N_("Noise limit"),
            (),
            (
                lambda heading: words_of(heading.name) == "noise limit dba",
                lambda heading: (
                    with_noise
                    and bool(re.fullmatch(noise, heading.words))
                    and (heading.measures("level") or " " in heading.words)
                ),
                lambda heading: with_noise and _limit_in(_DAY)(heading),
            ),
            ("level",),
            within(*LIMIT_RANGES["noise_dba"]),
        ),
        Field(
            LIMIT_COLUMNS["flicker_hours_per_year"],
            N_("Annual limit of shadow flicker"),
            ("flicker limit hours per year",),
            (rf"(?:{shadow} )?{limit} h(?:ours|rs)?(?: per)? (?:year|yr|an?)",),
            plausible=within(*LIMIT_RANGES["flicker_hours_per_year"]),
        ),
        Field(
            LIMIT_COLUMNS["flicker_max_minutes_per_day"],
            N_("Daily limit of shadow flicker"),
            ("flicker limit minutes per day",),
            (rf"(?:{shadow} )?{limit} min(?:utes)?(?: per)? (?:day|d|jour)",),
            plausible=within(*LIMIT_RANGES["flicker_max_minutes_per_day"]),
        ),
    )


def receptor_concern(heading: Heading, cells: Sequence[str]) -> bool | None:
    if heading.measures("level") or _LIMIT_HEADING.search(heading.words):
        return True
    return place_concern(heading, cells)
