"""Wake losses, from PyWake's speeds at each turbine and the site's own climate.

Speeds here are those of the same power in standard air, at which power and thrust curves are
read. A wake's deficit is in proportion to the speed, so one table serves every air density.

The models are those of Jensen (1983) and of Bastankhah and Porté-Agel (2014). Both describe the
far wake on level ground, and are unreliable under about two rotor diameters.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

import numpy as np

from windreport.methods.arrays import Floats

WakeModel = Literal["jensen", "gaussian"]

# Close together where a power curve bends, and further apart above rated speed.
SPEEDS_MS: Floats = np.r_[np.arange(0, 15, 0.5), 15:26, 28:72:4]
_CHUNK_VALUES = 16_000_000  # PyWake holds a deficit for each pair, direction and speed
_CURVE_MS: Floats = np.arange(0, 72, 0.05)


@dataclass(frozen=True, eq=False)
class WakeTurbine:
    """Power in kW and the thrust coefficient, each as a function of speed with no cut-out."""

    rotor_diameter_m: float
    power_kw: Callable[[Floats], Floats]
    thrust: Callable[[Floats], Floats]


def generic_thrust(rated_kw: float, rotor_diameter_m: float) -> tuple[Floats, Floats]:
    """Speeds and thrust coefficients of PyWake's generic turbine of this size."""
    curves = _py_wake("utils.generic_power_ct_curves")
    speed_ms, _, thrust = curves.standard_power_ct_curve(
        rated_kw, rotor_diameter_m, wsp_lst=np.arange(0.1, 30, 0.1)
    )
    return speed_ms, thrust


def frequency_table(
    speed_ms: Floats, direction_deg: Floats, weight: Floats, sector_deg: float = 0.0
) -> Floats:
    """Weight by whole degree of direction, in rows, and by SPEEDS_MS, in columns.

    A direction that stands for a sector, or was logged in coarse steps, is spread evenly over
    `sector_deg`. Wind with no direction blows as the known wind of its speed does.
    """
    position = np.interp(speed_ms, SPEEDS_MS, np.arange(SPEEDS_MS.size))
    column = np.minimum(position.astype(np.int64), SPEEDS_MS.size - 2)
    row, fraction_deg = np.divmod(np.nan_to_num(direction_deg), 1)
    table = np.zeros(361 * SPEEDS_MS.size)  # the last row is for no direction
    # Each state is shared among the four cells around it.
    for row_offset, row_share in ((0, 1 - fraction_deg), (1, fraction_deg)):
        rows = np.where(np.isnan(direction_deg), 360, (row.astype(np.int64) + row_offset) % 360)
        for column_offset, column_share in ((0, 1 - (position - column)), (1, position - column)):
            cells = rows * SPEEDS_MS.size + column + column_offset
            table += np.bincount(cells, weight * row_share * column_share, table.size)
    known, unknown = np.split(table.reshape(361, -1), [360])

    if sector_deg > 1:
        apart_deg = np.abs((np.arange(360)[:, None] - np.arange(360) + 180) % 360 - 180)
        overlap = np.clip(sector_deg / 2 + 0.5 - apart_deg, 0, 1)
        known = overlap @ known / overlap[0].sum()
    pattern = np.where(known.any(axis=0), known, known.sum(axis=1, keepdims=True))
    return np.asarray(known + unknown * pattern / pattern.sum(axis=0))


def waked_output(
    layout_m: Floats, turbine: WakeTurbine, table: Floats, model: WakeModel, decay: float
) -> Floats:
    """Weight times power, with a row for each turbine and a column for each degree.

    The layout is rows of east and north, on level ground, and `table` a `frequency_table`.
    """
    producing = table * (turbine.power_kw(SPEEDS_MS) > 0)
    speeds, directions = (np.flatnonzero(producing.any(axis=axis)) for axis in (0, 1))
    output = np.zeros((len(layout_m), 360))
    farm_model = _farm_model(turbine, model, decay)
    chunks = 1 + len(layout_m) ** 2 * speeds.size * directions.size // _CHUNK_VALUES
    for chunk in filter(len, np.array_split(directions, chunks)):
        waked_ms, *_ = farm_model(
            *layout_m.T, wd=chunk.astype(float), ws=SPEEDS_MS[speeds], return_simulationResult=False
        )
        output[:, chunk] = (turbine.power_kw(waked_ms) * table[np.ix_(chunk, speeds)]).sum(axis=2)
    return output


def _farm_model(turbine: WakeTurbine, model: WakeModel, decay: float) -> Any:
    curves = _py_wake("wind_turbines.power_ct_functions").PowerCtTabular(
        _CURVE_MS, turbine.power_kw(_CURVE_MS), "kW", turbine.thrust(_CURVE_MS)
    )
    # All hubs are at one height, and with no ground effect it doesn't matter which.
    diameter_m = turbine.rotor_diameter_m
    py_wake_turbine = _py_wake("wind_turbines").WindTurbine("", diameter_m, diameter_m, curves)
    site = _py_wake("site").UniformSite()
    if model == "gaussian":
        return _py_wake("literature.gaussian_models").Bastankhah_PorteAgel_2014(
            site, py_wake_turbine, k=decay
        )
    momentum = _py_wake("deficit_models.utils").ct2a_mom1d
    return _py_wake("literature.noj").Jensen_1983(site, py_wake_turbine, ct2a=momentum, k=decay)


def _py_wake(module: str) -> Any:
    """It takes seconds to import, and what it imports would warn and add warning filters."""
    with warnings.catch_warnings(action="ignore"):
        return import_module(f"py_wake.{module}")
