"""Power and thrust curves from a rated power and a rotor diameter alone."""

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.energy.power_curve import BETZ_LIMIT, wind_power_kw

SMALL_TURBINE_KW = 500

_CUT_IN_MS, _CUT_OUT_MS = 3.0, 25.0
_TURBULENCE_INTENSITY = 0.1
_PARTIAL_LOAD_THRUST = 0.8
_FIXED_GEAR_LOSS = 0.01  # of rated power
_GEAR_EFFICIENCY = 0.986
_ELECTRICAL_EFFICIENCY = 0.97 * 0.97  # generator and converter
# The rotor's peak Cp by rated power. The last is PyWake's. Small rotors do worse: certified curves
# of 5 to 20 kW peak at an electrical Cp of 0.25 to 0.36, and one of 100 kW at 0.40.
_RATED_KW, _PEAK_POWER_COEFFICIENT = (20, 100, SMALL_TURBINE_KW), (0.35, 0.43, 0.49)


def generic_curves(
    rated_kw: float, rotor_diameter_m: float, cut_in_ms: float | None = None
) -> tuple[Floats, Floats, Floats]:
    """Speeds from cut-in to 25 m/s, with the power in kW and the thrust coefficient at each.

    The model is that of PyWake's GenericWindTurbine: a constant Cp, less drive-train losses, capped
    at rated power and smoothed by turbulence, with Ct from one-dimensional momentum theory. It is
    restated here because PyWake is an extra and takes seconds to import.
    """
    peak_cp = np.interp(np.log(rated_kw), np.log(_RATED_KW), _PEAK_POWER_COEFFICIENT)
    fixed_loss_kw = _FIXED_GEAR_LOSS * rated_kw
    steady_ms = np.arange(1, 401) / 10
    shaft_kw = _GEAR_EFFICIENCY * peak_cp * wind_power_kw(steady_ms, rotor_diameter_m)
    steady_kw = np.clip(_ELECTRICAL_EFFICIENCY * (shaft_kw - fixed_loss_kw), 0, rated_kw)

    steps_ms = np.arange(0.5, _CUT_OUT_MS + 0.1, 0.25)
    speed_ms = np.unique(np.maximum(steps_ms, _CUT_IN_MS if cut_in_ms is None else cut_in_ms))
    weight = np.exp(-0.5 * ((steady_ms / speed_ms[:, None] - 1) / _TURBULENCE_INTENSITY) ** 2)
    power_kw = np.minimum(weight @ steady_kw / weight.sum(axis=1), rated_kw)

    rotor_kw = (power_kw / _ELECTRICAL_EFFICIENCY + fixed_loss_kw) / _GEAR_EFFICIENCY
    # Turbulence raises the mean cube of the speed, and with it the apparent Cp.
    partial_load_cp = peak_cp * (1 + 3 * _TURBULENCE_INTENSITY**2)
    cp = np.minimum(rotor_kw / wind_power_kw(speed_ms, rotor_diameter_m), partial_load_cp)
    thrust = _PARTIAL_LOAD_THRUST * _momentum_thrust(cp) / _momentum_thrust(partial_load_cp)
    return speed_ms, power_kw, thrust


def _momentum_thrust(power_coefficient: Floats | float) -> Floats:
    """Ct = 4a(1 − a), at the induction a below 1/3 that solves Cp = 4a(1 − a)²."""
    induction = 2 / 3 * (1 - np.cos(np.arccos(1 - 2 * power_coefficient / BETZ_LIMIT) / 3))
    return np.asarray(4 * induction * (1 - induction))
