"""The WindPower program's curve (.pow): one value a line, usually in quotation marks.

The lines are the name, the rotor's diameter, an unused value, the cut-out and cut-in speeds,
then the power in kW at 1, 2, 3... m/s. Remarks may follow.
"""

import math
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from windreport.errors import InputError
from windreport.inputs.files.text import TextFile
from windreport.methods.arrays import Floats

_HEAD_LINES = 5
_MIN_POWER_VALUES = 10
_MAX_POWER_VALUES = 30


@dataclass(frozen=True, eq=False)
class PowCurve:
    name: str | None
    rotor_diameter_m: float | None
    cut_in_ms: float
    cut_out_ms: float | None
    power_kw: Floats  # at 1, 2, 3... m/s
    first_line: int  # that of the first power


def is_pow_curve(file: TextFile) -> bool:
    lines = _lines(file)
    values = lines[1 : _HEAD_LINES + _MIN_POWER_VALUES]
    # Under a row such as "3,0", these are rows of two cells and not decimal commas.
    is_table = all("," in line for line in values)
    has_name = bool(lines) and not _is_number(lines[0])
    enough = len(values) == _HEAD_LINES + _MIN_POWER_VALUES - 1
    return has_name and enough and not is_table and all(map(_is_number, values))


def read_pow_curve(file: TextFile) -> PowCurve:
    name, *lines = _lines(file)
    texts = list(takewhile(_is_number, lines))
    if len(texts) < _HEAD_LINES - 1 + _MAX_POWER_VALUES and any(
        map(_is_number, lines[len(texts) :][:2])
    ):
        raise InputError(
            file.path,
            f"'{lines[len(texts)][:40]}' is not a power.",
            "Give one number a line, in kW.",
            line=len(texts) + 2,
        )
    diameter_m, _, cut_out_ms, cut_in_ms, *power_kw = (
        float(text.replace(",", ".")) for text in texts
    )
    return PowCurve(
        name=" ".join(name.split())[:120] or None,
        rotor_diameter_m=diameter_m if 0 < diameter_m <= 400 else None,
        cut_in_ms=cut_in_ms,
        cut_out_ms=cut_out_ms if 0 < cut_out_ms <= 60 else None,
        power_kw=np.array(power_kw[:_MAX_POWER_VALUES]),
        first_line=_HEAD_LINES + 1,
    )


def _lines(file: TextFile) -> list[str]:
    return [line.strip().strip('"').strip() for line in file.text[:20_000].strip().split("\n")]


def _is_number(text: str) -> bool:
    try:
        return math.isfinite(float(text.replace(",", ".")))
    except ValueError:
        return False
