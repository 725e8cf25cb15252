"""Sorts the tables of a WAsP .wtg into modes, each with its air densities."""

import re

import numpy as np

from windreport.inputs.detect.formats.wasp_wtg import PerformanceTable

_DENSITY_IN_COMMENT = re.compile(
    r"(?i)(?:\b(?:air ?density|density|luftdichte|densité|rho|ρ|ad)[ :=]{0,3})?"
    r"(?<![\d.,])(?P<density>[01](?:[.,]\d{1,4})?)(?![\d]|[.,]\d)(?P<unit> ?kg ?/? ?m\^?[3³]?)?"
)
_MODE_WORD = re.compile(r"(?i)mod[eou]|level|noise|sound|quiet|\bdb|nro|\b[spl]o ?\d")
_STANDARD_MODE = re.compile(
    r"(?i)\b(?:standard|normal|default|nominal)\b(?! air)|\b(?:mod\w{1,2}|level|[am]m?)[ _-]?0+s?\b"
    r"(?![.,]\d)"
)


def group_by_mode(tables: list[PerformanceTable]) -> dict[str, list[PerformanceTable]]:
    """The format has no field for a mode: it shows in a comment, or as a repeated density."""
    names = [_mode_name(table) for table in tables]
    one_for_each_density = len({table.air_density_kg_m3 for table in tables}) == len(tables)
    named_modes = {name for name in names if _MODE_WORD.search(name)}
    if one_for_each_density and len(named_modes) < 2:
        return {named_modes.pop() if named_modes else "": tables}
    modes: dict[tuple[str, int], list[PerformanceTable]] = {}
    seen: dict[tuple[str, float], list[PerformanceTable]] = {}
    for name, table in zip(names, tables, strict=True):
        earlier = seen.setdefault((name, table.air_density_kg_m3), [])
        if not any(np.array_equal(table.power_kw, other.power_kw) for other in earlier):
            modes.setdefault((name, len(earlier)), []).append(table)
            earlier.append(table)
    named = {}
    for (name, repeat), group in modes.items():
        numbered = f"{name}, table {group[0].number}" if name else f"Table {group[0].number}"
        named[numbered if repeat or not name else name] = group
    return named


def is_standard_mode(name: str) -> bool:
    return bool(_STANDARD_MODE.search(name))


def _mode_name(table: PerformanceTable) -> str:
    """The table's comment, without its air density."""

    def without_density(match: re.Match[str]) -> str:
        is_own = abs(float(match["density"].replace(",", ".")) - table.air_density_kg_m3) < 0.006
        return "" if is_own and (match["unit"] or len(match[0]) > 1) else match[0]

    name = re.sub(r"[(\[] ?[)\]]", "", _DENSITY_IN_COMMENT.sub(without_density, table.comment))
    return " ".join(name.split()).strip(" ,;:@|-–")
