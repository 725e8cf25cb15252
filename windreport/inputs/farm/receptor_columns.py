"""The columns of a receptor file, and which unused ones merit a warning."""

import re
from collections.abc import Sequence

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


def receptor_columns(*, with_noise: bool) -> tuple[Field, ...]:
    """A noise limit under another name than ours counts only where noise is assessed."""
    limit = r"(?:limite?|grenzwert|richtwert)"
    noise = rf"(?:(?:noise|sound) )?{limit}(?: (?:de )?(?:bruit|ruido))?"
    shadow = r"(?:shadow|flicker|shadow flicker)"
    return (
        *PLACE_COLUMNS,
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
            ),
            ("level",),
            within(*LIMIT_RANGES["noise_dba"]),
        ),
        Field(
            LIMIT_COLUMNS["flicker_hours_per_year"],
            N_("Yearly limit of shadow flicker"),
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
