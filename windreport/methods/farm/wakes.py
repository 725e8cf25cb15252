"""Wake losses, from PyWake's speeds at each turbine and the site's own climate.

Speeds here are those of the same power in standard air, at which power and thrust curves are
read. A wake's deficit is in proportion to the speed, so one table serves every air density.

The models are those of Jensen (1983) and of Bastankhah and Porté-Agel (2014). Both describe the
far wake on level ground, and are unreliable under about two rotor diameters.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, Literal

import numpy as np

from windreport.methods.arrays import Floats, Ints

WakeModel = Literal["jensen", "gaussian"]

# Close together where a power curve bends, and further apart above rated speed.
SPEEDS_MS: Floats = np.r_[np.arange(0, 15, 0.5), 15:26, 28:72:4]
_CHUNK_VALUES = 16_000_000  # PyWake holds a deficit for each pair, direction and speed
_WOHLER_EXPONENT = 10  # of glass-fibre blades
_SMOOTHING_DEG = 30
_CURVE_MS: Floats = np.arange(0, 72, 0.05)


@dataclass(frozen=True, eq=False)
class WakeTurbine:
    """Power in kW and the thrust coefficient, each as a function of speed with no cut-out."""

    rotor_diameter_m: float
    hub_height_m: float
    power_kw: Callable[[Floats], Floats]
    thrust: Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class WakeLayout:
    xy_m: Floats  # rows of east and north, on level ground
    turbines: tuple[WakeTurbine, ...]
    model: WakeModel
    decay: float


@dataclass(frozen=True, eq=False)
class Inflow:
    """The free wind at one hub, against a reference speed that all turbines share."""

    table: Floats  # a `frequency_table` of the reference speed
    ratio: Floats  # the hub's speed over the reference, for each degree

    @classmethod
    def of(
        cls,
        speed_ms: Floats,
        direction_deg: Floats,
        weight: Floats,
        sector_deg: float,
        ratio: Floats,
    ) -> "Inflow":
        degree = np.nan_to_num(direction_deg).round().astype(np.int64) % 360
        reference_ms = speed_ms / np.where(np.isnan(direction_deg), ratio.mean(), ratio[degree])
        return cls(frequency_table(reference_ms, direction_deg, weight, sector_deg), ratio)

    def free_output(self, turbine: WakeTurbine) -> Floats:
        """Weight times power for each degree, with no wake."""
        power_kw = turbine.power_kw(np.outer(self.ratio, SPEEDS_MS))
        return np.asarray((self.table * power_kw).sum(axis=1))


def mean_by_direction(speed_ms: Floats, direction_deg: Floats, weight: Floats) -> Floats:
    """The mean speed around each degree, or that of all the wind where none blows."""
    known = ~np.isnan(direction_deg)
    degree = direction_deg[known].round().astype(np.int64) % 360
    window = np.clip(1 - _degrees_apart() / _SMOOTHING_DEG, 0, 1)
    weights, sums_ms = (
        window @ np.bincount(degree, values[known], 360) for values in (weight, weight * speed_ms)
    )
    means_ms = np.full(360, np.average(speed_ms, weights=weight))
    return np.asarray(np.divide(sums_ms, weights, out=means_ms, where=sums_ms > 0))


def _degrees_apart() -> Floats:
    degrees = np.arange(360.0)
    return np.asarray(np.abs((degrees[:, None] - degrees + 180) % 360 - 180))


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
        overlap = np.clip(sector_deg / 2 + 0.5 - _degrees_apart(), 0, 1)
        known = overlap @ known / overlap[0].sum()
    pattern = np.where(known.any(axis=0), known, known.sum(axis=1, keepdims=True))
    return np.asarray(known + unknown * pattern / pattern.sum(axis=0))


def waked_output(layout: WakeLayout, inflows: Sequence[Inflow]) -> Floats:
    """Weight times power, with a row for each turbine and a column for each degree."""
    occurs = np.any([inflow.table > 0 for inflow in inflows], axis=0)
    speeds, directions = (np.flatnonzero(occurs.any(axis=axis)) for axis in (0, 1))
    ratios = np.array([inflow.ratio for inflow in inflows])
    output = np.zeros((len(inflows), 360))
    simulate = _simulator(layout)
    for chunk in _chunks(directions, len(inflows), speeds.size):
        free_ms = ratios[:, chunk, None] * SPEEDS_MS[speeds]
        waked_ms, *_ = simulate(wd=chunk.astype(float), ws=SPEEDS_MS[speeds], WS=free_ms)
        for index, (turbine, inflow) in enumerate(zip(layout.turbines, inflows, strict=True)):
            weight = inflow.table[np.ix_(chunk, speeds)]
            output[index, chunk] = (turbine.power_kw(waked_ms[index]) * weight).sum(axis=1)
    return output


def effective_turbulence(
    layout: WakeLayout, speeds_ms: Floats, ambient: Floats, roses: Floats
) -> Floats:
    """Frandsen's (2007) effective turbulence intensity, by turbine and speed.

    `ambient` is the intensity at each speed. `roses` has weights by turbine, degree and speed,
    for the first turbines of the layout, which are those returned.
    """
    simulate = _simulator(layout, _py_wake("turbulence_models").STF2017TurbulenceModel())
    damage = np.zeros((len(roses), speeds_ms.size))
    for chunk in _chunks(np.arange(360), 2 * len(layout.turbines), speeds_ms.size):
        free = np.broadcast_to(ambient, (len(layout.turbines), chunk.size, speeds_ms.size))
        _, intensity, *_ = simulate(wd=chunk.astype(float), ws=speeds_ms, TI=free)
        damage += (roses[:, chunk] * intensity[: len(roses)] ** _WOHLER_EXPONENT).sum(axis=1)
    return np.asarray((damage / roses.sum(axis=1)) ** (1 / _WOHLER_EXPONENT))


def _chunks(directions: Ints, turbines: int, speeds: int) -> Iterator[Ints]:
    chunks = 1 + turbines**2 * speeds * directions.size // _CHUNK_VALUES
    return filter(len, np.array_split(directions, chunks))


def _simulator(layout: WakeLayout, turbulence_model: Any = None) -> Callable[..., Any]:
    """PyWake's model of the farm. It gives each turbine's speeds and turbulence intensities."""
    types = list(dict.fromkeys(layout.turbines))
    tabular = _py_wake("wind_turbines.power_ct_functions").PowerCtTabular
    turbines = _py_wake("wind_turbines").WindTurbines(
        [str(index) for index in range(len(types))],
        [turbine.rotor_diameter_m for turbine in types],
        [turbine.hub_height_m for turbine in types],
        [tabular(_CURVE_MS, t.power_kw(_CURVE_MS), "kW", t.thrust(_CURVE_MS)) for t in types],
    )
    if layout.model == "gaussian":
        model = _py_wake("literature.gaussian_models").Bastankhah_PorteAgel_2014
    else:
        momentum = _py_wake("deficit_models.utils").ct2a_mom1d
        model = partial(_py_wake("literature.noj").Jensen_1983, ct2a=momentum)
    site = _py_wake("site").UniformSite()
    farm_model = model(site, turbines, k=layout.decay, turbulenceModel=turbulence_model)
    indices = np.array([types.index(turbine) for turbine in layout.turbines])
    return partial(farm_model, *layout.xy_m.T, type=indices, return_simulationResult=False)


def _py_wake(module: str) -> Any:
    """It takes seconds to import, and what it imports would warn and add warning filters."""
    with warnings.catch_warnings(action="ignore"):
        return import_module(f"py_wake.{module}")
