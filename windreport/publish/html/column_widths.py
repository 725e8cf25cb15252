"""Column widths for paper, from the font's own metrics.

Left to itself, WeasyPrint lays out every cell three times to find them, and lets a table that
is too wide run off the page.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

from windreport.figures.theme import FONTS

# Type size in points, and a cell's padding in em, as print.css sets them. The first that fits wins.
_DENSITIES = {"roomy": (8.4, 1.1), "wide": (8.4, 0.6), "dense": (7.2, 0.5)}
_GAP_EM = 1.2  # more, where text follows numbers in a roomy table
_LONGEST_WORD_EM = 16.0  # a longer one is broken
_SHORT_TEXT_EM = 9.0  # a shorter one is kept on its line if there is room
_DIGIT_EM, _OTHER_SCRIPT_EM = 0.66, 0.8
_SLACK = 1.02  # for kerning


@dataclass(frozen=True)
class ColumnText:
    is_number: bool
    heading: Sequence[str]  # its lines
    cells: Sequence[tuple[str, bool]]  # each line, and whether it is bold


def fit(columns: Sequence[ColumnText], width_mm: float) -> tuple[str, list[float]]:
    """The table's density, and each column's share of its width in per cent."""
    # From the narrowest that each column can be, to the widest that it could fill.
    candidates_em = list(zip(*map(_candidate_widths_em, columns), strict=True))
    for density, (size_pt, padding_em) in _DENSITIES.items():
        room_em = width_mm / 25.4 * 72 / size_pt
        paddings_em = [padding_em] * len(columns)
        for index in range(1, len(columns)):
            if density == "roomy" and columns[index - 1].is_number and not columns[index].is_number:
                paddings_em[index] += _GAP_EM
        steps = [
            [em + padding for em, padding in zip(candidate, paddings_em, strict=True)]
            for candidate in candidates_em
        ]
        if sum(steps[2 if density == "roomy" else 1]) <= room_em:
            break
    widths = steps[0]
    for wider in steps[1:]:
        if (growth_em := sum(wider) - sum(widths)) > 0:
            share = min(max((room_em - sum(widths)) / growth_em, 0), 1)
            widths = [
                em + share * (wider_em - em) for em, wider_em in zip(widths, wider, strict=True)
            ]
    spare_em = max(room_em - sum(widths), 0) / len(widths)
    widths = [em + spare_em for em in widths]
    return density, [round(100 * em / sum(widths), 2) for em in widths]


def has_glyphs(text: str) -> bool:
    """Whether our own font can print all of it."""
    return all(
        ord(character) in _advances(False) for character in set(text) if character.isprintable()
    )


def _candidate_widths_em(column: ColumnText) -> list[float]:
    """Widths in em: for numbers, for whole words, for short cells, for a heading of two lines,
    for any cell, for all."""
    # A heading keeps a number on a line with its unit.
    heading = [
        (re.sub(r"(?<=\d) ", "\xa0", line), not index) for index, line in enumerate(column.heading)
    ]
    cells = set(column.cells)
    lines = [_width_em(*cell) for cell in cells]
    words = [_width_em(word, bold) for text, bold in (*heading, *cells) for word in text.split(" ")]
    short = [em for em in lines if em <= _SHORT_TEXT_EM]
    widths_em = [
        max([2.0, *short]) if column.is_number else min(max(words), 5),
        min(max(words), _LONGEST_WORD_EM),
        max([0, *short, *(min(em, 12) for em in lines)]),
        _two_line_width_em(heading[0][0]),
        max(lines, default=0),
        max(_width_em(*line) for line in heading),
    ]
    return [max(widths_em[: index + 1]) for index in range(len(widths_em))]


def _two_line_width_em(title: str) -> float:
    """The least width at which a title takes two lines. A symbol stays with its word."""
    cuts = [0, *(space.start() for space in re.finditer(r" (?=\S\S)", title))]
    return min(
        max(_width_em(title[:cut], True), _width_em(title[cut:].strip(), True)) for cut in cuts
    )


def _width_em(text: str, bold: bool) -> float:
    advances = _advances(bold)
    return _SLACK * sum(advances.get(ord(character), _OTHER_SCRIPT_EM) for character in text) + 0.1


@cache
def _advances(bold: bool) -> dict[int, float]:
    with TTFont(FONTS[600 if bold else 400], lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        advances = {code: metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
    # Numbers are set in figures of one width, with wider marks between them.
    tabular = dict.fromkeys(map(ord, "0123456789−+"), _DIGIT_EM)
    return advances | tabular | {ord(mark): max(advances[ord(mark)], 0.4) for mark in "()"}
