"""Air density, and how temperature and pressure change with height."""

import numpy as np

from windreport.methods.arrays import Floats

STANDARD_DENSITY_KG_M3 = 1.225
ZERO_CELSIUS_K = 273.15

_SEA_LEVEL_K = 288.15
_SEA_LEVEL_PA = 101_325.0
_LAPSE_K_PER_M = 0.0065
_DRY_AIR_J_KG_K = 287.05
_VAPOUR_J_KG_K = 461.5
_PRESSURE_EXPONENT = 9.80665 / (_DRY_AIR_J_KG_K * _LAPSE_K_PER_M)


def air_density_kg_m3(temperature_k: Floats, pressure_pa: Floats, humidity_pct: Floats) -> Floats:
    """Density of moist air, following the method of IEC 61400-12-1.

    The vapour pressure is an exponential fit, meant for ordinary outdoor temperatures.
    """
    vapour_pa = humidity_pct / 100 * 2.05e-5 * np.exp(0.0631846 * temperature_k)
    vapour_correction = vapour_pa * (1 / _DRY_AIR_J_KG_K - 1 / _VAPOUR_J_KG_K)
    return (pressure_pa / _DRY_AIR_J_KG_K - vapour_correction) / temperature_k


def lift_temperature_k(temperature_k: Floats, rise_m: float) -> Floats:
    """Temperature higher up, at the standard lapse rate."""
    return temperature_k - _LAPSE_K_PER_M * rise_m


def lift_pressure_pa(pressure_pa: Floats, temperature_k: Floats, rise_m: float) -> Floats:
    """Pressure higher up, from the pressure and temperature at one height."""
    cooling = lift_temperature_k(temperature_k, rise_m) / temperature_k
    return np.asarray(pressure_pa * cooling**_PRESSURE_EXPONENT)


def standard_atmosphere(altitude_m: float) -> tuple[float, float]:
    """Temperature in K and pressure in Pa of the ISO 2533 atmosphere, up to 11 km."""
    temperature_k = _SEA_LEVEL_K - _LAPSE_K_PER_M * altitude_m
    return temperature_k, _SEA_LEVEL_PA * (temperature_k / _SEA_LEVEL_K) ** _PRESSURE_EXPONENT
