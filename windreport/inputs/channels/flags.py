"""Finds a file's quality flag columns, and the sensors to which each applies."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from windreport.inputs.detect.file_layout import FileLayout
from windreport.inputs.detect.vocabulary import meaning, words_of
from windreport.inputs.series.config import SeriesConfig
from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.table import pick
from windreport.inputs.tables.units import without_units
from windreport.inputs.time.timestamps import kind_of_time

# In a column of "invalid", true marks a bad record, and in one of "valid" a good one. A "code" has
# no meaning of its own, and a "state" describes the instrument or the archive, not the record.
Sense = Literal["invalid", "valid", "availability", "quality", "code", "state"]

_SENSES: dict[Sense, str] = {
    "invalid": r"disabled?|excluded?|invalide?|reject(?:ed)?|discard(?:ed)?|bad|errors?|faulty?"
    r"|icing|iced|flagged|desactivee?|exclue?|givre|ungultig|deaktiviert|invalido",
    "availability": r"avail\w*|recovery|disponib\w*|verfugbar\w*",
    "valid": r"valid[eo]?|validity|enabled|ok|good|usable|gultig",
    "quality": r"qual(?:ity|ite|itat|ita|idade)?|calidad|qf",
    "code": r"(?:qc|qa)?flags?|status|statut|qc|qa|qaqc|qn|drapeau|estado|diag(?:nostics?)?",
}
_FILLER = re.compile(
    r"data|records?|rows?|samples?|station|height|is|of|at|de|du|m|codes?|control|check|factor"
    r"|level|info|sensor|logger|system|overall|value|pct|smp|avg|mean|uid|donnees"
)
_NO_SWITCH = frozenset(("no", "not", "non", "free", "count", "cnt", "num", "number"))
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_BOOLEAN = re.compile(r"(?i)[01]|true|false|yes|no|x|")
# By format and column: the sense that the publisher documents, and the values of good records.
_PUBLISHED: tuple[tuple[str, str, Sense, tuple[str, ...] | None], ...] = (
    ("NOAA ISD", "quality control", "state", None),  # the name of the process
    ("DWD", r"qn.*|qualitaets niveau", "state", None),  # how far checking has gone
    ("ZX", r"(?:info\.?|status) flags", "state", None),  # its filter writes 9998 and 9999
    ("NSRDB", r".*fill flag", "state", None),  # of the irradiance
    ("Météo-France climatology", r"q.+", "code", ("", "0", "1", "9")),  # 2 is doubtful
)
_WINDPRO_STATUS = re.compile(r"(?:Data|Sample|TimeStamp)Status(?:_|$)")


@dataclass(frozen=True)
class Flag:
    position: int
    sense: Sense
    # The positions of the columns that it judges: None for the whole row, and none if unclear.
    subjects: frozenset[int] | None
    good: tuple[str, ...] | None = None  # if known, every other value marks a bad record
    label: str = ""  # its name, with the cells under it


def find_flags(layout: FileLayout, config: SeriesConfig, taken: set[int]) -> list[Flag]:
    """`taken` are the positions that are known to hold something else."""
    header = layout.table.header
    given = {plain_name(flag.column): flag.good for flag in config.flags}
    ignored = set(map(plain_name, config.ignore_columns))
    declared = _declared_flags(layout)
    flags = {}
    for position, name in enumerate(header):
        if position in taken or plain_name(name) in ignored:
            continue
        sense, good = _sense(layout, position)
        if position in declared:
            sense = declared[position].sense
        if plain_name(name) in given:
            sense, good = "code", given[plain_name(name)]
        if sense:
            flags[position] = Flag(position, sense, None, good, _label(layout, position))
    names = _names_with_heights(layout) if flags else []
    others = {
        position: _key_words(name) for position, name in enumerate(names) if position not in flags
    }
    for position, flag in flags.items():
        subjects = (
            declared[position].subjects
            if position in declared
            else _subjects(layout, position, names, others)
        )
        is_given = plain_name(header[position]) in given
        flags[position] = replace(flag, subjects=subjects or None if is_given else subjects)
    return list(flags.values())


def is_switch(layout: FileLayout, position: int) -> bool:
    """Whether a name such as "WS80 disabled" heads a flag, though it reads like a sensor's."""
    if not _sense(layout, position)[0]:
        return False
    rows = layout.table.first_rows[len(layout.labels) :]
    return all(_BOOLEAN.fullmatch(pick(row, [position])[0]) for row in rows)


def _label(layout: FileLayout, position: int) -> str:
    under = (pick(row, [position])[0] for row in layout.labels)
    return " ".join(filter(None, (layout.table.header[position], *under)))[:200]


def _sense(layout: FileLayout, position: int) -> tuple[Sense | None, tuple[str, ...] | None]:
    name = layout.table.header[position]
    for format_name, pattern, sense, good in _PUBLISHED:
        if format_name in layout.format and re.fullmatch(pattern, plain_name(name)):
            return sense, good
    if _WINDPRO_STATUS.match(name) and any("UID" in other for other in layout.table.header):
        return "code", ("", "0")
    named = _named_sense(name)
    if not named or (layout.modelled and re.search("(?i)icing|iced", name)):  # a model's weather
        return None, None
    rows = layout.table.first_rows[len(layout.labels) :][:1]
    is_time = any(kind_of_time(pick(row, [position])[0]) for row in rows)  # as "valid_time"
    return None if is_time else named, None


@lru_cache(maxsize=8192)
def _named_sense(name: str) -> Sense | None:
    words = words_of(_without_legend(name)).split()
    for sense, pattern in _SENSES.items():
        if any(re.fullmatch(pattern, word) for word in words):
            is_switch = sense in ("valid", "invalid")
            return "code" if is_switch and _NO_SWITCH.intersection(words) else sense
    return None


def _without_legend(name: str) -> str:
    """The name without a legend such as "(0 = good, 1 = bad)"."""
    return re.sub(r"[(\[][^)\]]*=.*", "", name[:200])


def _declared_flags(layout: FileLayout) -> dict[int, Flag]:
    """The flags that the format or the metadata names, each for the wind at its height."""
    columns = layout.columns.values()
    flags = {}
    for column in columns:
        if column.statistic == "availability" or column.statistic == "quality":
            same_height = (
                c for c in columns if c.height_m == column.height_m and c.statistic == "mean"
            )
            wind = frozenset(c.position for c in same_height if c.kind in ("speed", "direction"))
            flags[column.position] = Flag(column.position, column.statistic, wind)
    return flags


@lru_cache(maxsize=8192)
def _key_words(text: str) -> frozenset[str]:
    words = words_of(without_units(_without_legend(text))).split()
    numbers = (word.removesuffix(".0").removesuffix(".00") for word in words)
    return frozenset(word for word in numbers if not _FILLER.fullmatch(word))


def _names_with_heights(layout: FileLayout) -> list[str]:
    names, header = [], set(layout.table.header)
    for position, name in enumerate(layout.table.header):
        under = (pick(row, [position])[0] for row in layout.labels)
        heights = [cell for cell in under if re.fullmatch(r"[\d.,]+ ?(?:m|ft)", cell)]
        # A data frame numbers the names that repeat, and windPRO adds limits after a bar.
        first = re.sub(r"\.\d+$", "", name)
        names.append(" ".join([first if first in header else name.partition("|")[0], *heights]))
    return names


def _subjects(
    layout: FileLayout, position: int, names: list[str], others: dict[int, frozenset[str]]
) -> frozenset[int] | None:
    """The columns to which a flag applies, from the rest of its name. None for the whole row."""
    name = names[position]
    if "Météo-France" in layout.format:
        name = name.removeprefix("Q").removeprefix("q")
    if name.startswith("TimeStampStatus"):
        return None
    any_sense = "|".join(_SENSES.values())
    stem = frozenset(word for word in _key_words(name) if not re.fullmatch(any_sense, word))
    if not stem:
        return _subjects_by_position(
            layout,
            position,
            [other for other, other_name in enumerate(names) if other_name == names[position]],
        )
    if exact := [other for other, words in others.items() if words == stem]:
        return frozenset(exact)

    def holds_stem(words: frozenset[str]) -> bool:
        return all(any(w == s or (len(s) > 3 and w.startswith(s)) for w in words) for s in stem)

    named = frozenset(other for other, words in others.items() if holds_stem(words))
    # The 10 of "Quality 10 m" is not that of "Speed 80 m, 10 min mean".
    heights_m = {None, *(float(word) for word in stem if _NUMBER.fullmatch(word))}
    same_height = frozenset(other for other in named if _named_height_m(names[other]) in heights_m)
    return (
        (same_height if len(heights_m) > 1 else None) or named or _subjects_by_meaning(layout, stem)
    )


def _named_height_m(name: str) -> float | None:
    return column.height_m if (column := meaning(name)) else None


def _subjects_by_position(
    layout: FileLayout, position: int, namesakes: list[int]
) -> frozenset[int] | None:
    """A lone flag is about the row. One that repeats is about the columns before it."""
    if len(namesakes) == 1:
        return None
    if all(column.position > namesakes[0] for column in layout.columns.values()):
        return frozenset()
    start = max((other + 1 for other in namesakes if other < position), default=0)
    # With a flag after each single column, a column that has none is not judged.
    return frozenset([position - 1] if namesakes[1] - namesakes[0] == 2 else range(start, position))


def _subjects_by_meaning(layout: FileLayout, stem: frozenset[str]) -> frozenset[int]:
    """For a flag that spells its sensor another way, as "speed flag" does beside "WS80"."""
    numbers = [word for word in stem if _NUMBER.fullmatch(word)]
    words = " ".join(sorted(stem.difference(numbers)))
    kinds = {"speed", "direction", "eastward", "northward"}
    if words not in ("", "wind"):
        column = meaning(words)
        kinds = {column.kind} if column and column.statistic == "mean" else set()
    return frozenset(
        column.position
        for column in layout.columns.values()
        if column.kind in kinds and all(float(number) == column.height_m for number in numbers)
    )
