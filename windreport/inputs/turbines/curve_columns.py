"""Which columns of a curve's table hold the speed, the power and the thrust coefficient."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from windreport.inputs.detect.vocabulary import meaning
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.headings import Field, Heading
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.language import N_, _
from windreport.methods.arrays import Floats
from windreport.methods.energy.power_curve import BETZ_LIMIT
from windreport.methods.resource.air_density import STANDARD_DENSITY_KG_M3

SPEED, POWER, THRUST, DENSITY = "speed_ms", "power_kw", "thrust_coefficient", "air_density_kg_m3"
MAX_VALUES = {SPEED: 60.0, POWER: 1e9, THRUST: 2.0}

_COEFFICIENT = r"co? ?e?ff?\w*|\w*beiwert|\w*koeffizient"
_POWER = re.compile(
    r"\b(?:p|pel|pe|pout|pwr|pow|\w*power\w*|output|puissance|\w*leistung|potencia|potenza|vermogen"
    r"|effekt|moc|production|мощность|\w*功率)\b"
)
_OTHER_POWER = re.compile(
    rf"\b(?:c ?p|{_COEFFICIENT}|rated|nominale?|aero\w*|mech\w*|rotor|shaft|thrust|sound|acous\w*"
    r"|schall\w*|sonore|reactive|factor|std\w*|sd|dev\w*|min\w*|max\w*|uncert\w*|loss\w*|energy"
    r"|availab\w*|(?<!air )density)\b"
)
_THRUST = r"thrust|poussee|schub|empuje|spinta"
_THRUST_COEFFICIENT = re.compile(
    rf"\bc ?t\b(?! prime)|^(?=.*(?:{_THRUST})).*(?:{_COEFFICIENT})", re.IGNORECASE
)
_POWER_COEFFICIENT = re.compile(rf"\bc ?[pe]\b|^(?=.*(?:power|puiss|leist|poten)).*{_COEFFICIENT}")
_DENSITY = r"(?:air )?density|rho|ρ|densite(?: de l air)?|(?:luft)?dichte|densidad(?: del aire)?"
_A_DENSITY = r"(?<![\d.,])(0[.,][89]\d*|1[.,][0-3]\d*|1(?= ?kg))(?![\d.]| ?[MmKk]?[Ww])"


def _is_speed(heading: Heading) -> bool:
    column = meaning(heading.name)
    is_mean = column is not None and column.kind == "speed" and column.statistic == "mean"
    return is_mean or (heading.measures("speed") and not heading.words)


def _is_power(heading: Heading) -> bool:
    named = heading.measures("power") or bool(_POWER.search(heading.words))
    return named and not _OTHER_POWER.search(heading.words)


def looks_like_thrust_coefficient(values: Floats) -> bool:
    """Ct starts near its highest, above any Cp. A force starts low, and rises to rated speed."""
    turning = values[values > 0]
    return turning.size > 1 and BETZ_LIMIT < turning.max() <= min(2, 1.5 * turning[:2].max())


def _plausible_thrust(cells: Sequence[str], heading: Heading) -> bool:
    values, unreadable = parse_numbers(pd.Series(cells, dtype=object))
    values = values * (heading.unit.scale if heading.unit else 1)
    if _THRUST_COEFFICIENT.search(heading.words):
        return (
            not unreadable.any() and float(np.median(np.nan_to_num(values))) <= MAX_VALUES[THRUST]
        )
    return looks_like_thrust_coefficient(values)


CURVE_COLUMNS = (
    Field(
        SPEED,
        N_("Wind speed"),
        (),
        (r"(?:[uv]|w s|vw|wind ?speeds?|ws)(?: ?(?:hub|wind|inf|0))?", _is_speed, r"wind speed .*"),
        ("speed",),
    ),
    Field(
        THRUST,
        N_("Thrust coefficient"),
        (),
        (lambda heading: bool(_THRUST_COEFFICIENT.search(heading.words)), _THRUST),
        ("ratio",),
        _plausible_thrust,
    ),
    Field(POWER, N_("Power"), (), (_is_power,), ("power", "ratio")),
    Field(DENSITY, N_("Air density"), (), (rf"(?:{_DENSITY})(?: kg ?m ?3)?",), ("other",)),
)


def open_curve_table(file: TextFile) -> SmallTable:
    return open_table(file, CURVE_COLUMNS, is_curve, may_be_transposed=True)


def require_curve(table: SmallTable) -> None:
    cure = "A curve's header is like speed_ms,power_kw or Wind speed [m/s],Power [kW]."
    if not table.has(POWER) and any(_POWER_COEFFICIENT.search(h.words) for h in table.headings):
        raise table.error(
            "The table gives the power coefficient (Cp), but not the power.",
            "Add a column of powers in kW.",
        )
    table.require(SPEED, cure)
    table.require(POWER, f"{cure} A file holds one turbine.")
    for position in table.unused:
        words = table.headings[position].words
        if _POWER_COEFFICIENT.search(words):
            table.leave(position, _("A power coefficient, which follows from the power"))
        elif re.search(_THRUST, words) and not _THRUST_COEFFICIENT.search(words):
            table.leave(position, _("A thrust force, not a thrust coefficient"))


def choose_air_density(table: SmallTable) -> float:
    """Keep the columns or the rows that are nearest to standard air, and give their density."""

    def off_standard(density: float) -> float:
        return abs(density - STANDARD_DENSITY_KG_M3)

    chosen = {}
    for key in (POWER, THRUST):
        densities = {
            position: density
            for position in table.rivals.get(key, ())
            if (density := _density_in(table.headings[position].name))
        }
        if table.positions.get(key) in densities:
            nearest = min(densities, key=lambda position: off_standard(densities[position]))
            chosen[key] = densities[nearest]
            for position in densities:
                if densities[position] != densities[nearest]:
                    table.leave(position, _("For another air density"))
            table.take(key, nearest)
    if table.has(DENSITY):
        column = table.values(table.positions[DENSITY])
        if column is not None and np.all((column > 0.6) & (column < 1.6)):
            rows = column == min(column.tolist(), key=off_standard)
            speeds = table.cells[table.positions[SPEED]]
            # Else these are the densities at which each point was measured.
            if rows.all() or set(speeds[rows]) & set(speeds[~rows]):
                table.cells = table.cells[rows]
                return float(column[rows][0])
        table.leave(table.positions[DENSITY], _("Its values do not fit its name"))
    stated = re.findall(
        rf"(?i)\b(?:{_DENSITY})\b(?:[^\d\n]|m\^?3){{0,30}}{_A_DENSITY}", table.preamble
    )
    stated += re.findall(rf"{_A_DENSITY} ?kg ?/? ?m", table.preamble)
    in_title = {float(text.replace(",", ".")) for text in stated}
    return chosen.get(POWER) or (in_title.pop() if len(in_title) == 1 else STANDARD_DENSITY_KG_M3)


def _density_in(name: str) -> float | None:
    """Not the 1.3 of a model's name."""
    match = re.search(_A_DENSITY, name)
    if not match or not (len(match[1]) > 3 or re.search(rf"(?i)kg|{_DENSITY}|^[\d.,]+$", name)):
        return None
    return float(match[1].replace(",", "."))


def is_curve(table: SmallTable) -> bool:
    """Whether the table is a power curve. Infers unnamed speed, power and thrust columns."""
    if table.has(SPEED, POWER):
        return True
    numeric = {
        position: values
        for position in table.unused
        if (values := table.values(position)) is not None
    }
    if not table.has(SPEED):
        speeds = numeric.pop(first := min(table.unused, default=0), np.zeros(0))
        rising = speeds.size > 2 and np.all(np.diff(speeds) >= 0)
        if not (rising and 0 <= speeds[0] <= 6 and 10 <= speeds[-1] <= MAX_VALUES[SPEED]):
            return False
        table.take(SPEED, first, inferred=True)
    if table.has(POWER):
        return True
    if table.values(table.positions[SPEED]) is None:
        return False
    names = {position: table.headings[position].name for position in numeric}
    if by_density := [
        position
        for position in numeric
        if _density_in(names[position]) and np.nanmax(numeric[position]) > 2
    ]:
        table.rivals[POWER] = by_density
        table.take(POWER, by_density[0])
        return True
    # A name that tells of something else rules a column out. A turbine's or a mode's doesn't.
    unnamed = {
        position: values
        for position, values in numeric.items()
        if re.fullmatch(r"|values?|y|.*\d.*", table.headings[position].words)
        and not table.headings[position].unit
        and not _OTHER_POWER.search(table.headings[position].words)
    }
    thrusts = [
        position for position, values in unnamed.items() if looks_like_thrust_coefficient(values)
    ]
    powers = [
        position
        for position in unnamed
        if position not in thrusts and np.nanmax(unnamed[position]) > BETZ_LIMIT
    ]
    if len(powers) != 1:
        return False
    table.take(POWER, powers[0], inferred=True)
    if len(thrusts) == 1 and not table.has(THRUST):
        table.take(THRUST, thrusts[0], inferred=True)
    return True
