"""One sensor's cells become numbers in the standard unit."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.detect.file_layout import SensorColumn
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.tables.cells import Cells
from windreport.inputs.tables.compass import parse_directions
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.units import UNITS, to_standard
from windreport.language import _
from windreport.methods.arrays import Floats, Mask
from windreport.methods.quality.screening import impossible
from windreport.model.record.series import STANDARD_UNITS, Quantity

_MISSING_CODES = (
    *(99, 99.9, 99.99, 990, 999, 999.9, 999.99, 999.999, 6999, 7777, 7999, 8888, 9900),
    *(9990, 9998, 9999, 9999.9, 9999.99, 9999.999, 32766, 32767, 32768, 65535, 99999, 99999.9),
)
_MIN_FILL_VALUE = 999_999  # and beyond, as NetCDF's 9.97e36
_MAX_GUST_MS = 120.0
_CALM = {"calm", "calme", "calma", "calmo"}
# The median of a sensor on land, in each unit that can be inferred from it.
_MEDIAN_RANGES_BY_UNIT: dict[str, dict[str, tuple[float, float]]] = {
    "temperature": {"degC": (-60, 40), "degF": (48, 120), "K": (210, 330)},
    "pressure": {
        "hPa": (800, 1100),
        "Pa": (45_000, 110_000),
        "kPa": (45, 110),
        "atm": (0.45, 1.1),
        "inHg": (20, 33),
    },
}


@dataclass
class UnusableSensor(Exception):
    """A sensor's values can't be used. `row` is the first that shows it."""

    cause: str
    cure: str
    row: int | None = None


def parse_column(
    cells: Cells, column: SensorColumn, missing: tuple[str, ...]
) -> tuple[Floats, Mask]:
    """The numbers in the file's own unit, and the cells that can't be read."""
    if column.north_position is not None:
        return _from_components(cells, column, column.north_position, missing)
    calm_words = _CALM - {word.casefold() for word in missing}
    is_bearing = (column.kind, column.statistic) == ("direction", "mean")

    def parse(block: NDArray[Any]) -> tuple[Floats, Mask]:
        if column.unpack:
            codes, uniques = pd.factorize(block)
            block = np.array([column.unpack(cell.strip()) for cell in uniques], dtype=object)[codes]
        if column.kind == "speed" and block.dtype == object:
            calms = [w for w in pd.unique(block) if w.strip().casefold() in calm_words]
            block = np.where(pd.Series(block).isin(calms), "0", block) if calms else block
        if is_bearing:
            return parse_directions(block, missing)
        return parse_numbers(block, missing, may_be_thousands=column.kind == "pressure")

    values, unreadable = cells.parse(column.position, parse)
    if column.missing:
        values[np.isin(values, column.missing)] = np.nan
    # The formats that scale hold whole numbers, so a fraction shows that someone has converted it.
    if column.scale != 1 and not np.any(values % 1 > 0):
        values /= 1 / column.scale  # 3 / 10 is nearer to 0.3 than 3 × 0.1 is
    return column.repair(values) if column.repair else values, unreadable


def _from_components(
    cells: Cells, column: SensorColumn, north_position: int, missing: tuple[str, ...]
) -> tuple[Floats, Mask]:
    (east, bad_east), (north, bad_north) = (
        cells.parse(position, lambda block: parse_numbers(block, missing, may_be_thousands=False))
        for position in (column.position, north_position)
    )
    for component in (east, north):
        component[_is_missing_code(component)] = np.nan
    speed = np.hypot(east, north)
    # The components point where the air goes. A direction says where it comes from.
    direction = np.where(speed > 0, np.degrees(np.arctan2(-east, -north)) % 360, np.nan)
    return speed if column.kind == "speed" else direction, bad_east | bad_north


def choose_unit(sensor: Sensor, logged: Floats, folder: SiteFolder, *, imperial: bool) -> str:
    """The unit in site.yaml, else the file's own, else the one that the values leave possible."""
    given, named, name = sensor.given_unit, sensor.mean.unit, sensor.mean.name
    if given and named and given != named:
        folder.warn(
            "unit-conflict",
            _(
                "The data labels {column} as {label}, but it was read in {unit}, as set.",
                column=name,
                label=named,
                unit=given,
            ),
            "If the label is right, correct the unit that is set.",
            serious=True,
        )
    unit = given or named
    if not unit and not sensor.listed and sensor.quantity in _MEDIAN_RANGES_BY_UNIT:
        median = np.median(logged[_are_readings(logged)])
        ranges = _MEDIAN_RANGES_BY_UNIT[sensor.quantity].items()
        unit = next((unit for unit, (low, high) in ranges if low <= median <= high), None)
        if not unit or (imperial and unit == "degC"):
            raise UnusableSensor(
                f"The file gives no unit for {name}, and its values don't settle it.",
                "List it as a channel, with its unit.",
            )
    unit = unit or STANDARD_UNITS[sensor.quantity]
    if unit not in UNITS[sensor.quantity]:
        raise UnusableSensor(
            f"{name} is labelled {unit}, which windreport can't convert.",
            f"Convert the column to one of: {', '.join(UNITS[sensor.quantity])}.",
        )
    return unit


def has_readings(sensor: Sensor, logged: Floats) -> bool:
    """False for an unconnected temperature, pressure or humidity input: all zeros or codes."""
    if sensor.listed or sensor.quantity in ("speed", "direction"):
        return True
    return bool(_are_readings(logged).any())


def _is_missing_code(logged: Floats) -> Mask:
    """The numbers with which loggers mark a gap, whether or not they could also be readings."""
    sizes = np.abs(logged)
    is_code = sizes >= _MISSING_CODES[0]
    if is_code.any():
        is_code[is_code] = np.isin(sizes[is_code], _MISSING_CODES) | (
            sizes[is_code] >= _MIN_FILL_VALUE
        )
    return is_code


def _isolated_nines(logged: Floats) -> Mask:
    """99.9 km/h or knots is a possible wind, but a code where no other reading comes near it."""
    nines = np.isin(logged, (99.9, 99.99))
    if np.sum(logged == 99) >= 3:
        nines |= logged == 99
    return nines & ~np.any((logged > 80) & (logged < 200) & ~nines)


def _are_readings(logged: Floats) -> Mask:
    # 99 and 990 are codes too, but also pressures.
    is_code = _is_missing_code(logged) & ((logged < 0) | (logged > 1100))
    return np.asarray((np.abs(logged) > 0) & ~is_code)


def convert(logged: Floats, sensor: Sensor, unit: str, unit_key: str) -> Floats:
    quantity, name = sensor.quantity, sensor.mean.name
    standard = to_standard(logged, quantity, unit)
    outside = impossible(standard, quantity)
    is_code = outside & _is_missing_code(logged)
    if quantity == "speed":
        is_code |= _isolated_nines(logged)
    wrong = outside & ~is_code
    if quantity == "direction":  # signed angles are converted once all files are read
        wrong &= (logged > 0) | (logged < -180)
    # A dead sensor repeats one impossible value; a wrong unit gives many.
    if (
        wrong.sum() > 0.2 * np.sum(~np.isnan(logged) & ~is_code)
        and np.unique(logged[wrong]).size > 5
    ):
        cure = (
            "Directions must run from 0 to 360 degrees: convert the column."
            if quantity == "direction"
            else f"Check the column, or set its unit{unit_key}: {', '.join(UNITS[quantity])}."
        )
        raise UnusableSensor(
            f"{wrong.sum():,} values of {name}, such as {logged[wrong][0]:g}, are "
            f"impossible for a {quantity} in {unit}.",
            cure,
            int(wrong.argmax()),
        )
    possible = standard[~outside & ~np.isnan(standard)]
    is_unlabelled = not sensor.mean.unit and not sensor.given_unit
    if quantity == "humidity" and is_unlabelled and 0 < possible.max(initial=0) <= 1.1:
        standard, possible = 100 * standard, 100 * possible  # a fraction
    if is_unlabelled and not sensor.listed and _is_other_quantity(possible, quantity):
        raise UnusableSensor(
            f"{name} has no unit, and its values are unlike those of the air's {quantity}.",
            "If that is what it holds, list it as a channel.",
        )
    return np.where(is_code, np.nan, standard)


def convert_spread(logged: Floats, sensor: Sensor, column: SensorColumn, unit: str) -> Floats:
    """A deviation or a gust, which is in the mean's unit unless it names its own."""
    if column.unit in UNITS[sensor.quantity] and sensor.mean.unit not in (None, column.unit):
        unit = column.unit or unit
    values = to_standard(logged, sensor.quantity, unit, spread=True)
    usable = (values >= 0) & (values <= _MAX_GUST_MS) & ~_is_missing_code(logged)
    return np.where(usable, values, np.nan)


def _is_other_quantity(values: Floats, quantity: Quantity) -> bool:
    """Short names mislead: P may be power, RH rainfall and T a count of time."""
    if values.size < 50:
        return False
    low, median, high = np.percentile(values, [10, 50, 90])
    if quantity == "pressure":
        return bool(high - low > 0.15 * median)
    if quantity == "humidity":
        return bool(median < 2 and np.unique(values).size > 5)
    return quantity == "temperature" and bool(np.all(np.diff(values) > 0))
