"""Directions that are written as points of the compass, in letters or in words."""

# ruff: noqa: RUF001

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windreport.inputs.tables.numbers import parse_numbers
from windreport.methods.arrays import Floats, Mask

_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
BEARINGS_DEG = {point: 22.5 * index for index, point in enumerate(_POINTS.split())}

# English, French, Spanish, Portuguese, Italian, German, Dutch, Russian and Ukrainian.
_STEMS = {
    "N": r"nor(?:th|te|den|d)?|noord|север[оа]?|північно(?:го)?|півночі",
    "S": r"south|s[uü]d(?:en)?|su[rl]?|zuid|юг[оа]?|південно(?:го)?|півдня",
    "W": r"west(?:en)?|o[uv]est|oeste|запад[оа]?|заходу|західно",
    "E": r"east|l?este|est|o?ost(?:en)?|восток[оа]?|сходу|східно",
}
_STEM = re.compile("|".join(f"(?P<{letter}>{stem})" for letter, stem in _STEMS.items()))
_WORD = re.compile(f"(?:{'|'.join(_STEMS.values())}){{1,3}}")
_NO_DIRECTION = re.compile(
    r"\b(calm[eao]?|var|vrb|variable|variável|windstille?|штиль|безветрие|переменное|змінний)\b"
    r"|^c$"
)


def parse_directions(cells: NDArray[Any], missing: Sequence[str] = ()) -> tuple[Floats, Mask]:
    """As `parse_numbers`. A calm or a variable wind has no direction."""
    values, unreadable = parse_numbers(cells, missing, may_be_thousands=False)
    if not unreadable.any():
        return values, unreadable
    codes, uniques = pd.factorize(cells[unreadable])
    texts = [text.strip().casefold() for text in uniques]
    # O is west in French and Spanish, but east in German and Dutch.
    letters = set("".join(text for text in texts if re.fullmatch("[nsewoz]{1,3}", text)))
    meaning_of_o = {"e": "W", "w": "E"}.get("".join(letters & {"e", "w"}), "?")
    bearings = np.array(
        [BEARINGS_DEG.get(_compass_point(text, meaning_of_o), np.nan) for text in texts]
    )
    is_gap = np.array([bool(_NO_DIRECTION.search(text)) for text in texts])
    values[unreadable] = bearings[codes]
    unreadable[unreadable.copy()] = (np.isnan(bearings) & ~is_gap)[codes]
    return values, unreadable


def _compass_point(text: str, meaning_of_o: str) -> str:
    if len(text) <= 3 and not _WORD.fullmatch(text):
        return text.upper().replace("O", meaning_of_o).replace("Z", "S")
    words = [word for word in re.findall(r"[^\W\d]+", text[:100]) if _WORD.fullmatch(word)]
    return "".join(str(stem.lastgroup) for word in words for stem in _STEM.finditer(word))
