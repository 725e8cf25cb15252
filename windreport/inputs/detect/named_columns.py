"""Identifies a table's sensor columns by name, using the other columns to resolve ambiguity."""

import re
from collections import Counter
from dataclasses import replace
from operator import methodcaller

from windreport.inputs.detect.file_layout import SensorColumn
from windreport.inputs.detect.label_rows import rows_above, with_length_units
from windreport.inputs.detect.legend import from_legend, with_legend
from windreport.inputs.detect.vocabulary import (
    as_mean_over_minutes,
    bare_statistic,
    is_derived,
    is_modelled,
    meaning,
    meaning_by_unit,
    names_wind,
    says_mean,
    says_wind,
)
from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.table import TextTable, pick
from windreport.inputs.tables.units import exact_unit, in_tenths, unit_named_in
from windreport.model.record.series import STANDARD_UNITS

_COMPONENTS = {"eastward", "northward"}
_WIND_KINDS = {"speed", "direction", *_COMPONENTS}
_SEA_STATE = re.compile(r"(?:hs|hm0|hsig|swh|vhm0|tm0?[12]|.*\bwave height)\b.*")
_DAILY = re.compile(r"daily|journali|quotidien|diari|täglich|tages", re.IGNORECASE)
_PEAK = re.compile(r"m[aá]x|peak|highest|gust|rafale|racha|böe", re.IGNORECASE)


def named_columns(
    table: TextTable, labels: list[list[str]], legend: dict[str, str]
) -> dict[str, SensorColumn]:
    """`labels` are the rows of units and the like under the header."""
    rows = [*rows_above(table), *labels]
    positions = range(len(table.header))
    rows_with_units = list(map(with_length_units, rows))
    column_labels = [
        tuple(pick(row, [position])[0] for row in rows_with_units) for position in positions
    ]
    names = list(table.header)
    for position in range(1, len(names)):  # a cell that is merged over several columns
        if not names[position] and any(column_labels[position]) and names_wind(names[position - 1]):
            names[position] = names[position - 1]
    by_position = _with_legend(_by_name(table, names, column_labels), names, legend)
    if not any(column.kind in ("speed", *_COMPONENTS) for column in by_position.values()):
        for position, name in enumerate(names):
            if position not in by_position and (
                column := meaning_by_unit(name, column_labels[position])
            ):
                by_position[position] = column

    name_counts = Counter(names)
    columns = []
    for position, column in sorted(by_position.items()):
        name = names[position].lstrip("# ")
        if name_counts[names[position]] > 1:
            name = " ".join(filter(None, (name, *(pick(row, [position])[0] for row in rows))))
        column = _with_unit_in_cells(replace(column, name=name, position=position), table)
        columns.append(_with_unit_from_column(column, table))
    columns = _without_models(_without_sea_state(columns, names))
    for refine in (
        _lone_components_as_speeds,
        _minutes_as_durations,
        _without_redundant_speeds,
        _with_plausible_heights,
    ):
        columns = refine(columns)
    columns = _with_title(columns, table.preamble)

    return _by_unique_name(columns)


def _by_unique_name(columns: list[SensorColumn]) -> dict[str, SensorColumn]:
    """A name that still repeats is numbered, as "SD (2)". Of equal vanes, the first counts."""
    name_counts, seen = Counter(column.name for column in columns), Counter[str]()
    named: dict[str, SensorColumn] = {}
    for column in columns:
        name = column.name
        seen[name] += 1
        is_speed = _is_mean(column, "speed")
        if (is_speed and name_counts[name] > 1) or (seen[name] > 1 and column.statistic != "mean"):
            name = f"{name} ({seen[name]})"
        if (
            name_counts[column.name] > 1 and column.height_m is None
        ):  # the nth SD is of the nth mean
            column = replace(column, sensor=f"{column.sensor} {seen[column.name]}")
        named.setdefault(name, replace(column, name=name))
    return named


def _by_name(
    table: TextTable, names: list[str], column_labels: list[tuple[str, ...]]
) -> dict[int, SensorColumn]:
    by_position: dict[int, SensorColumn] = {}
    for position, name in enumerate(names):
        column, before = meaning(name, column_labels[position]), by_position.get(position - 1)
        if not column and name == "Out":  # under Temp, where names take two rows
            column = meaning(" ".join((*column_labels[position], name)))
        if not column and before and (statistic := bare_statistic(name)):
            column = replace(before, statistic=statistic)
        if column and not _is_part_of_date(table, position):
            by_position[position] = column
    return by_position


def _is_mean(column: SensorColumn, kind: str) -> bool:
    return (column.kind, column.statistic) == (kind, "mean")


def _with_unit_in_cells(column: SensorColumn, table: TextTable) -> SensorColumn:
    """As in "5 mph". Only that very unit is taken off, so a cell in another is an error."""
    for row in table.first_rows[:3]:
        match = re.fullmatch(r"-?[\d.,]+ ?([^\d\s.,].{0,8})", pick(row, [column.position])[0])
        if match and column.kind in STANDARD_UNITS:
            spelling = match[1]
            if (unit := exact_unit(spelling, column.kind)) and column.unit in (None, unit):
                return replace(column, unit=unit, unpack=methodcaller("removesuffix", spelling))
    return column


def _with_unit_from_column(column: SensorColumn, table: TextTable) -> SensorColumn:
    """From a column of units that holds only one."""
    if column.unit or column.kind != "speed":
        return column
    for position, name in enumerate(table.header):
        if re.fullmatch(r"(?:(?:wind )?speed )?(?:unit[sé]?|unidad|einheit)", plain_name(name)):
            text, *others = {pick(row, [position])[0] for row in table.first_rows} or {""}
            if not others and (unit := unit_named_in(text, "speed")):
                return replace(column, unit=unit, scale=0.1 if in_tenths(text) else 1)
    return column


def _with_legend(
    by_name: dict[int, SensorColumn], names: list[str], legend: dict[str, str]
) -> dict[int, SensorColumn]:
    """The legend corrects what the names say, and supplies the quantities that they lack."""
    corrected = {
        position: with_legend(c, names[position], legend.get(names[position], ""))
        for position, c in by_name.items()
    }
    columns = {position: column for position, column in corrected.items() if column}
    named_kinds = {column.kind for column in columns.values() if column.statistic == "mean"}
    for position, name in enumerate(names):
        column = from_legend(legend[name]) if name in legend and position not in by_name else None
        if column and column.kind not in named_kinds:
            columns[position] = column
    return columns


def _without_sea_state(columns: list[SensorColumn], header: list[str]) -> list[SensorColumn]:
    """Beside the waves, tmp is their period, and a bare direction may be theirs too."""
    if not any(_SEA_STATE.fullmatch(plain_name(name)) for name in header):
        return columns
    wind_kinds = {c.kind for c in columns if c.kind in ("speed", "direction") and says_wind(c.name)}
    air_temperatures = [
        c for c in columns if c.kind == "temperature" and re.search("(?i)air|dry", c.name)
    ]
    return [
        column
        for column in columns
        if (column.kind not in wind_kinds or says_wind(column.name))
        and (column.kind != "temperature" or not air_temperatures or column in air_temperatures)
        and (column.unit or not re.fullmatch(r"(?i)t(?:mp|c|\W?(?:mean|avg))?", column.name))
    ]


def _without_models(columns: list[SensorColumn]) -> list[SensorColumn]:
    """Beside a measured wind, a model's is no further sensor."""
    measured = [c for c in columns if c.kind not in _WIND_KINDS or not is_modelled(c)]
    return measured if any(_is_mean(column, "speed") for column in measured) else columns


def _with_title(columns: list[SensorColumn], preamble: str) -> list[SensorColumn]:
    """Under "Daily maximum wind speed", a lone column of speeds holds maxima."""
    speeds = [column for column in columns if column.kind == "speed"]
    titles = (line for line in preamble.split("\n")[:5] if _DAILY.search(line))
    if len(speeds) != 1 or says_mean(f"{speeds[0].name} {preamble[:2000]}"):
        return columns
    if not any(_PEAK.search(line) and not re.search("(?i)temp", line) for line in titles):
        return columns
    return [replace(c, statistic="max") if c is speeds[0] else c for c in columns]


def _lone_components_as_speeds(columns: list[SensorColumn]) -> list[SensorColumn]:
    """U80 or V80 is a speed in a table that has a vane or a unit, but no second component."""
    kinds = {column.kind for column in columns}
    if len(kinds & _COMPONENTS) != 1 or "speed" in kinds:
        return columns
    return [
        replace(c, kind="speed", height_m=c.height_m if (c.height_m or 0) >= 10 else None)
        if c.kind in _COMPONENTS
        and re.match(r"(?i)[uv][\W_]*(?:\d|m/s|km|$)", c.name)
        and ("direction" in kinds or (c.unit and c.name[0].isupper()))
        and (c.unit or re.search(r"\d", c.name))
        else c
        for c in columns
    ]


def _minutes_as_durations(columns: list[SensorColumn]) -> list[SensorColumn]:
    for kind in ("speed", "direction"):
        if not any(_is_mean(column, kind) for column in columns):
            columns = [as_mean_over_minutes(c) if c.kind == kind else c for c in columns]
    return columns


def _without_redundant_speeds(columns: list[SensorColumn]) -> list[SensorColumn]:
    """Beside a named speed, plain "Wind" holds something else, and a derived one adds nothing."""
    others = [
        c for c in columns if plain_name(c.name) not in ("wind", "vent") and not is_derived(c)
    ]
    return others if any(_is_mean(column, "speed") for column in others) else columns


def _is_part_of_date(table: TextTable, position: int) -> bool:
    """DD is a direction and HR a humidity, except in the midst of a date."""
    name = plain_name(table.header[position])
    if name not in ("dd", "hr"):
        return False
    neighbours = {
        plain_name(other) for other in table.header[max(position - 1, 0) : position + 2]
    } - {name}
    if name == "dd":
        return bool(neighbours & {"mm", "mo", "month"})
    cells = (pick(row, [position])[0] for row in table.first_rows)
    return all(float(cell) <= 24 for cell in cells if re.fullmatch(r"[0-9]+(\.[0-9]+)?", cell))


def _with_plausible_heights(columns: list[SensorColumn]) -> list[SensorColumn]:
    """Beside WS1 to WS9, WS10 is the tenth sensor."""
    names = {column.name for column in columns}
    numbered = {name[:-1] for name in names if re.search(r"(?<!\d)9$", name)}
    return [
        replace(column, height_m=None) if column.name.rstrip("0123456789") in numbered else column
        for column in columns
    ]
