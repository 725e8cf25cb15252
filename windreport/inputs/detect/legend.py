"""What a legend above the table says of a column, as in "FF = mean speed at 10 m in knots"."""

import re
from dataclasses import replace

from windreport.inputs.detect.direction_labels import direction_repair
from windreport.inputs.detect.file_layout import SensorColumn
from windreport.inputs.detect.vocabulary import (
    is_of_something_else,
    meaning,
    says_mean,
    says_wind,
    words_of,
)
from windreport.inputs.tables.header import plain_name, split
from windreport.inputs.tables.table import TextTable
from windreport.inputs.tables.units import in_foreign_unit, in_tenths, unit_named_in
from windreport.model.record.series import STANDARD_UNITS

_LEGEND_CHARACTERS = 100_000


def read_legend(table: TextTable) -> dict[str, str]:
    """The description of each column that has one, by its name in the header."""
    names = {plain_name(name): name for name in table.header if name.strip("# ")}
    legend: dict[str, str] = {}
    for line in table.preamble[:_LEGEND_CHARACTERS].split("\n"):
        cells = [cell for cell in split(line, table.delimiter) if cell]
        if table.delimiter != " " and sum(plain_name(cell) in names for cell in cells) > 1:
            continue  # a row of names
        line = line[:300].replace('"', "").lstrip("#*-/;,\t ").rstrip(",;\t ")
        for separator in (r" *[:=\t;,]| - |  ", " "):
            key, *text = re.split(separator, line, maxsplit=1)
            name = names.get(plain_name(key))
            # After one space, the first word of a title would pass for a name.
            if (
                name
                and text
                and (separator != " " or (key == name and len(key) <= 4 and key != "Wind"))
            ):
                legend.setdefault(name, text[0].strip("-:=,;\t ")[:150])
                break
    return legend


def with_legend(column: SensorColumn, name: str, text: str) -> SensorColumn | None:
    """The column completed from its legend. None if the legend shows that the name misleads."""
    if column.kind not in STANDARD_UNITS or not text:
        return column
    misleads = in_foreign_unit([text], column.kind) or is_of_something_else(text, column.kind)
    if misleads and not says_wind(name):
        return None
    described = meaning(text)
    if described and (column.kind, described.kind) == ("pressure", "sea-level pressure"):
        return replace(column, kind=described.kind, unit=None)
    if described and described.kind == column.kind:
        # Further on, "max" may be the range of the instrument, and "2 m" the length of its boom.
        opening = meaning(" ".join([*text.split()[:3], column.kind]))
        is_peak = opening and opening.statistic in ("max", "std") and not says_mean(text)
        height_m = None if re.search(r"(?i)\bboom|cable|\d ?m from", text) else described.height_m
        column = replace(
            column,
            height_m=height_m if column.height_m is None else column.height_m,
            statistic=described.statistic if is_peak else column.statistic,
            scale=described.scale if column.scale == 1 and not column.unit else column.scale,
        )
    if column.kind == "direction":
        return replace(column, repair=column.repair or direction_repair([words_of(text)]))
    if not column.unit and (unit := unit_named_in(text, column.kind)):
        return replace(column, unit=unit, scale=0.1 if in_tenths(text) else column.scale)
    return column


def from_legend(text: str) -> SensorColumn | None:
    """A column known by its legend alone, which must then give the unit."""
    column = meaning(text)
    return column if column and column.unit and column.kind in STANDARD_UNITS else None
