"""A power curve: a table of speeds and powers, a WAsP .wtg or a WindPower .pow."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import pi
from pathlib import Path

import numpy as np

from windreport.errors import InputError
from windreport.inputs.detect.formats.pow_curve import is_pow_curve, read_pow_curve
from windreport.inputs.detect.formats.wasp_wtg import PerformanceTable, is_wasp_wtg, read_wasp_wtg
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.column_account import account_for
from windreport.inputs.tables.headings import KILOWATT, POWER_UNITS, WATT, with_unit
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.turbines.curve_columns import (
    MAX_VALUES,
    POWER,
    SPEED,
    THRUST,
    choose_air_density,
    open_curve_table,
    require_curve,
)
from windreport.inputs.turbines.wtg_modes import group_by_mode, is_standard_mode
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Mask
from windreport.methods.energy.power_curve import BETZ_LIMIT, equivalent_speed_ms
from windreport.methods.resource.air_density import STANDARD_DENSITY_KG_M3

_MAX_POWER_KW = 40_000
# Wider than the range of real turbines, and narrower than a factor of 1,000.
_SPECIFIC_POWER_WM2 = (20, 2000)
_STANDBY_SHARE = 0.05

# Makes an error from a cause, a cure and the index of the wrong point.
_PointError = Callable[[str, str, int], InputError]


@dataclass(frozen=True, eq=False)
class CurveTable:
    """Speeds in rising order, the power at each in standard air, and what else the file says."""

    speed_ms: Floats
    power_kw: Floats
    thrust_coefficient: Floats | None = None
    name: str | None = None
    rotor_diameter_m: float | None = None
    cut_out_ms: float | None = None
    hub_height_m: float | None = None  # the maker's suggestion
    mode: str | None = None
    restart_ms: float | None = None
    sound_power_dba: float | None = None
    by_density: tuple[tuple[float, "CurveTable"], ...] = ()  # where the file gives several


def read_curve(file: TextFile, folder: SiteFolder | None = None) -> CurveTable:
    """The curve of the file's standard mode."""
    return read_curves(file, folder or SiteFolder(Path()))[0]


def read_curves(
    file: TextFile,
    folder: SiteFolder,
    *,
    rated_kw: float | None = None,
    rotor_diameter_m: float | None = None,
) -> list[CurveTable]:
    """A curve for each mode, the standard one first.

    `folder` gets the warnings. The turbine's size settles a unit that the table leaves out.
    """
    if is_wasp_wtg(file):
        return _from_wtg(file, folder)
    if is_pow_curve(file):
        return [_from_pow(file)]
    return [_from_table(file, folder, rated_kw, rotor_diameter_m)]


def _from_table(
    file: TextFile, folder: SiteFolder, rated_kw: float | None, rotor_diameter_m: float | None
) -> CurveTable:
    table = open_curve_table(file)
    require_curve(table)
    density_kg_m3 = choose_air_density(table)
    if table.has(THRUST) and not any(table.texts(THRUST)):
        table.leave(table.positions[THRUST], _("Empty"))
    _keep_points(table)
    power = _numbers(table, POWER)
    columns = {
        SPEED: _numbers(table, SPEED) * table.scale(SPEED),
        POWER: power * _power_scale(table, power, folder, rated_kw, rotor_diameter_m),
    }
    columns[POWER] = _without_standby(columns[SPEED], columns[POWER])
    if table.has(THRUST):
        columns[THRUST] = _numbers(table, THRUST) * table.scale(THRUST)
        # Makers leave it blank where the rotor stands still.
        columns[THRUST][_blank(table, THRUST) & (columns[POWER] == 0)] = 0
        if table.is_guessed(THRUST) and not _possible(columns[THRUST], THRUST).all():
            table.leave(table.positions[THRUST], _("Its values do not fit its name"), doubtful=True)
            del columns[THRUST]
    for key, values in columns.items():
        for point in np.flatnonzero(~_possible(values, key)):
            raise table.error(
                f"'{table.texts(key)[point]}' is not a possible {key}.",
                "Give a number, zero or more, with no unit.",
                table.lines[point],
            )
    lines = [*table.lines, None]
    curve = _sorted_and_checked(
        CurveTable(columns[SPEED], columns[POWER], columns.get(THRUST)),
        lambda cause, cure, point: table.error(cause, cure, lines[point]),
    )
    if density_kg_m3 != STANDARD_DENSITY_KG_M3:
        table.reasons[table.positions[POWER]] = _(
            "Power at {density} kg/m³, moved to standard air", density=say.plain(density_kg_m3)
        )
    account_for(table, folder, cure="The first column of powers is the one that is used.")
    return _in_standard_air(curve, density_kg_m3)


def _possible(values: Floats, key: str) -> Mask:
    return (values >= 0) & (values <= MAX_VALUES[key])


def _numbers(table: SmallTable, key: str) -> Floats:
    return parse_numbers(table.cells[table.positions[key]])[0]


def _blank(table: SmallTable, key: str) -> Mask:
    values, unreadable = parse_numbers(table.cells[table.positions[key]])
    return np.isnan(values) & ~unreadable


def _keep_points(table: SmallTable) -> None:
    """Drop repeated and empty rows, and speeds for which the table rightly gives no power."""
    used = table.cells[list(table.positions.values())]
    table.cells = table.cells[(used != "").any(axis=1) & ~used.duplicated()]
    given = ~_blank(table, POWER)
    # On its side, a table often shares its row of speeds with other turbines.
    inside = np.maximum.accumulate(given) & np.maximum.accumulate(given[::-1])[::-1]
    table.cells = table.cells[given if table.transposed else inside]
    if table.cells.empty:
        raise table.error("No powers follow the header.", "Replace the file with a complete copy.")


def _power_scale(
    table: SmallTable,
    power: Floats,
    folder: SiteFolder,
    rated_kw: float | None,
    rotor_diameter_m: float | None,
) -> float:
    """The factor that converts the column of powers to kW."""
    heading, position = table.heading(POWER), table.positions[POWER]
    if heading.measures("power"):
        return table.scale(POWER)
    running = power[power > 0] * table.scale(POWER)
    peak = float(running.max(initial=0))
    if not peak:
        return 1.0
    if peak <= BETZ_LIMIT and running[-1] < peak / 2:
        raise table.error(
            f"'{table.label(position)}' seems to hold the power coefficient (Cp), not the power.",
            "Give the power, and name its unit, as in Power [kW].",
        )
    units = list(POWER_UNITS) if rated_kw or rotor_diameter_m else []
    if rated_kw:
        units = [unit for unit in units if 0.5 < peak * unit.scale / rated_kw < 2]
    elif rotor_diameter_m:
        low_kw, high_kw = (wm2 * pi * rotor_diameter_m**2 / 4000 for wm2 in _SPECIFIC_POWER_WM2)
        units = [unit for unit in units if low_kw < peak * unit.scale < high_kw]
    if abs(peak - 1) < 0.05 and (heading.unit or not (units and rated_kw)):
        if not rated_kw:
            raise table.error(
                "The powers seem to be shares of the rated power.",
                "Set the turbine's rated_kw, or name their unit, as in Power [MW].",
            )
        table.reasons[position] = _("Power, as a share of the rated power")
        return rated_kw * table.scale(POWER)
    unit = units[0] if units else WATT if peak > _MAX_POWER_KW else KILOWATT
    table.headings[position] = with_unit(replace(heading, unit=None), unit)
    if not units or unit != KILOWATT:
        message = _(
            "{file} gives no unit for the power, which is taken to be in {unit}. The curve then "
            "peaks at {power} kW.",
            file=table.file.name,
            unit=unit.name,
            power=say.plain(peak * unit.scale),
        )
        folder.warn("power-unit-assumed", message, "Name it in the header, as in Power [kW].")
    return unit.scale


def _without_standby(speed_ms: Floats, power_kw: Floats) -> Floats:
    """Set standby consumption to zero, since the electrical loss covers it."""
    running_ms = speed_ms[power_kw > 0]
    if running_ms.size < 2:
        return power_kw
    at_rest = (speed_ms < running_ms.min()) | (speed_ms > running_ms.max())
    slight = (power_kw < 0) & (power_kw > -_STANDBY_SHARE * np.nanmax(power_kw))
    return np.where(at_rest & slight, 0, power_kw)


def _from_pow(file: TextFile) -> CurveTable:
    turbine = read_pow_curve(file)
    speed_ms = np.arange(1.0, turbine.power_kw.size + 1)
    curve = CurveTable(
        speed_ms,
        np.maximum(turbine.power_kw, 0),
        name=turbine.name,
        rotor_diameter_m=turbine.rotor_diameter_m,
        cut_out_ms=turbine.cut_out_ms,
    )
    curve = _sorted_and_checked(
        curve,
        lambda cause, cure, point: InputError(
            file.path, cause, cure, line=turbine.first_line + max(int(point), 0)
        ),
    )
    # The power rises from the cut-in, and not from the last whole speed below it.
    first = int(np.argmax(curve.power_kw > 0))
    if first and speed_ms[first - 1] < turbine.cut_in_ms < speed_ms[first]:
        curve.speed_ms[first - 1] = turbine.cut_in_ms
    elif speed_ms[first] == turbine.cut_in_ms:
        return replace(curve, speed_ms=curve.speed_ms[first:], power_kw=curve.power_kw[first:])
    return curve


def _from_wtg(file: TextFile, folder: SiteFolder) -> list[CurveTable]:
    turbine = read_wasp_wtg(file)
    curves, errors = {}, {}
    for table in turbine.tables:
        try:
            curves[table] = _wtg_curve(file, table)
        except InputError as error:
            errors[table.number] = error
    if not curves:
        raise next(iter(errors.values()))
    if errors:
        folder.warn(
            "wtg-table-unread",
            _(
                "These tables of {file} hold impossible values, and were left out: {numbers}.",
                file=file.name,
                numbers=say.listing(map(str, errors), most=10),
            ),
            "Check their air densities and data points, or export the turbine again.",
            serious=True,
        )
    modes = []
    for mode, tables in group_by_mode(list(curves)).items():
        nearest = min(tables, key=lambda t: abs(t.air_density_kg_m3 - STANDARD_DENSITY_KG_M3))
        by_density = sorted((table.air_density_kg_m3, curves[table]) for table in tables)
        modes.append(
            replace(
                curves[nearest],
                name=turbine.name,
                rotor_diameter_m=turbine.rotor_diameter_m,
                hub_height_m=turbine.hub_height_m,
                mode=mode or None,
                by_density=tuple(by_density) if len(tables) > 1 else (),
            )
        )
    named_standard = [curve for curve in modes if is_standard_mode(curve.mode or "")]
    standard = max(named_standard or modes, key=_partial_load_kw)
    return [standard, *(curve for curve in modes if curve is not standard)]


def _partial_load_kw(curve: CurveTable) -> float:
    """The mean power over the speeds that give most of a year's energy."""
    return float(np.interp(np.arange(5, 15), curve.speed_ms, curve.power_kw).mean())


def _wtg_curve(file: TextFile, table: PerformanceTable) -> CurveTable:
    cure, density_kg_m3 = "Export the turbine again.", table.air_density_kg_m3
    if not 0.6 <= density_kg_m3 <= 1.6:
        raise InputError(file.path, f"An air density of {density_kg_m3:g} is not possible.", cure)
    thrust = table.thrust_coefficient if np.nansum(table.thrust_coefficient) else None
    # A turbine at rest draws a little power, which the electrical loss covers.
    power_kw = np.maximum(table.power_kw, 0)
    for name, values in zip(MAX_VALUES, (table.speed_ms, power_kw, thrust), strict=True):
        if values is not None and not _possible(values, name).all():
            raise InputError(file.path, f"A data point has no possible {name}.", cure)
    curve = CurveTable(
        table.speed_ms,
        power_kw,
        thrust,
        cut_out_ms=table.cut_out_ms,
        restart_ms=table.restart_ms,
        sound_power_dba=table.sound_power_dba,
    )
    curve = _sorted_and_checked(
        curve, lambda cause, cure, point: InputError(file.path, cause, cure)
    )
    return _in_standard_air(curve, density_kg_m3)


def _in_standard_air(curve: CurveTable, density_kg_m3: float) -> CurveTable:
    """At the speeds that carry the same power in standard air, as in IEC 61400-12-1."""
    return replace(curve, speed_ms=equivalent_speed_ms(curve.speed_ms, density_kg_m3))


def _sorted_and_checked(curve: CurveTable, point_error: _PointError) -> CurveTable:
    """The curve in order of speed, if it has a curve's shape."""
    order = np.argsort(curve.speed_ms, kind="stable")
    speed_ms, power_kw = curve.speed_ms[order], curve.power_kw[order]
    for point in np.flatnonzero(np.diff(speed_ms) == 0):
        raise point_error(
            f"{speed_ms[point]:g} m/s is given twice, with different powers.",
            "Keep one row for each speed. Set cut_out_ms to say where the turbine stops.",
            order[point + 1],
        )
    if np.count_nonzero(power_kw) < 2:
        raise point_error("The curve has under two rows with power.", "Give the whole curve.", -1)
    # A valley between two higher parts is a slipped digit or separator.
    envelope_kw = np.minimum(
        np.maximum.accumulate(power_kw), np.maximum.accumulate(power_kw[::-1])[::-1]
    )
    for point in np.flatnonzero(envelope_kw - power_kw > 0.3 * power_kw.max()):
        raise point_error(
            f"Power falls to {power_kw[point]:g} kW at {speed_ms[point]:g} m/s "
            "and then rises again.",
            "Check this row and the one before for a typing mistake.",
            order[point],
        )
    thrust = None if curve.thrust_coefficient is None else curve.thrust_coefficient[order]
    return replace(curve, speed_ms=speed_ms, power_kw=power_kw, thrust_coefficient=thrust)
