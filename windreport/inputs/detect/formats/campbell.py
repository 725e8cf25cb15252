"""Campbell Scientific's TOA5 tables."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from windreport.inputs.detect.file_layout import FileLayout, Kind, SensorColumn, Statistic
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import number
from windreport.inputs.detect.vocabulary import meaning
from windreport.inputs.tables.table import pick
from windreport.inputs.tables.units import exact_unit

_Role = tuple[Kind, Statistic]
_SPEED: _Role = ("speed", "mean")
_DIRECTION: _Role = ("direction", "mean")
_DEVIATION: _Role = ("direction", "std")
# The outputs of CRBasic's WindVector, by its OutputOpt. The resultant speed is not a mean speed.
_WIND_VECTOR: dict[int, tuple[_Role | None, ...]] = {
    0: (_SPEED, _DIRECTION, _DEVIATION),
    1: (_SPEED, _DIRECTION),
    2: (_SPEED, None, _DIRECTION, _DEVIATION),
    3: (_DIRECTION,),
    4: (_DIRECTION, _DEVIATION),
}
_OUTPUT = re.compile(r"(.*WVc)(?:\((\d+,)?\d\))?", re.IGNORECASE)
_MAX_DEVIATION_DEG = 104  # of Yamartino's estimate
_MAX_MEAN_SPEED = 75
_SAMPLE_ROWS = 2000


def _drop_samples(layout: FileLayout) -> None:
    """A sample is one instant of the interval, so an average of the same wind replaces it."""
    wind = [c for c in layout.columns.values() if c.kind in ("speed", "direction")]
    samples = [c for c in wind if any(pick(row, [c.position]) == ["Smp"] for row in layout.labels)]
    averaged = {(c.kind, c.height_m) for c in wind if c not in samples and c.statistic == "mean"}
    for sample in samples:
        if (sample.kind, sample.height_m) in averaged:
            del layout.columns[sample.name]


def _campbell(layout: FileLayout, text: str) -> None:
    for name in list(layout.columns):
        # Beside its average, a sensor's mean by WindVector is the same figure again.
        vector = re.fullmatch(r"(.*)_([SU])_WVT", name, re.IGNORECASE)
        if vector and (vector[2] in "Uu" or f"{vector[1]}_Avg" in layout.columns):
            del layout.columns[name]
    arrays: dict[tuple[str, str], list[int]] = {}
    for position, name in enumerate(layout.table.header):
        if match := _OUTPUT.fullmatch(name):
            layout.columns.pop(name, None)
            arrays.setdefault((match[1], match[2] or ""), []).append(position)
    for (base, repetition), positions in arrays.items():
        _describe_wind_vector(layout, base, repetition, positions)
    _drop_samples(layout)


def _describe_wind_vector(
    layout: FileLayout, base: str, repetition: str, positions: list[int]
) -> None:
    """The file doesn't name the option, but only 1 and 4 have the same number of outputs."""
    units = pick(next(iter(layout.labels), []), positions)
    option = {1: 3, 2: 1, 3: 0, 4: 2}.get(len(positions), -1)
    if option == 1 and _starts_with_direction(layout, base, positions, units):
        option = 4
    speed = (
        meaning(f"speed {base}", (units[0],)) or meaning(f"speed {base}") or SensorColumn("speed")
    )
    for position, role in zip(positions, _WIND_VECTOR.get(option, ()), strict=False):
        if role:
            name = layout.table.header[position]
            layout.columns[name] = replace(
                speed,
                kind=role[0],
                statistic=role[1],
                unit=speed.unit if role is _SPEED else "deg",
                sensor=speed.sensor + repetition,
                name=name,
                position=position,
            )


def _starts_with_direction(
    layout: FileLayout, base: str, positions: list[int], units: list[str]
) -> bool:
    """Every output may carry the unit of the speed, and then the values decide."""
    in_degrees = [bool(exact_unit(unit, "direction")) for unit in units]
    if any(in_degrees):
        return in_degrees[0]
    average = layout.columns.get(f"{base[:-3]}Avg")
    wanted = [*positions, average.position if average else positions[0]]
    rows = islice(layout.table.rows(), _SAMPLE_ROWS)
    values = np.array([list(map(number, pick(row, wanted))) for _line, row in rows]).reshape(-1, 3)
    first, second, mean_speed = values[np.all((values >= 0) & (values <= 360), axis=1)].T
    if not first.size or second.max() > _MAX_DEVIATION_DEG:
        return False
    return bool(first.max() > _MAX_MEAN_SPEED or np.median(np.abs(first - mean_speed)) > 1)


FORMATS = (
    Format("Campbell TOA5", signature=r"^[^\w\n]*TOA(?:5|CI1)\b", marks="end", refine=_campbell),
)
