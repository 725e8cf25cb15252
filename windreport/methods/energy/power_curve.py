"""A turbine's output at a given wind speed and air density."""

from dataclasses import dataclass

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.resource.air_density import STANDARD_DENSITY_KG_M3

BETZ_LIMIT = 16 / 27
_USUAL_CUT_OUT_MS = 25.0
_EARLY_END_MS = 20.0
_FULL_POWER = 0.9  # of rated power


def equivalent_speed_ms(speed_ms: Floats, density_kg_m3: Floats | float) -> Floats:
    """The air density correction, v·(ρ/1.225)^(1/3): the speed of equal power in standard air.

    It follows the method of IEC 61400-12-1, and is for pitch-regulated turbines, not stall ones.
    """
    return np.asarray(speed_ms * (density_kg_m3 / STANDARD_DENSITY_KG_M3) ** (1 / 3))


@dataclass(frozen=True, eq=False)
class PowerCurve:
    """Output at standard air density. The last power holds until cut-out.

    `by_density` holds the maker's curves for several air densities, in rising order. Each is
    moved to standard air, so that it gives the maker's figures at its own density.
    """

    speed_ms: Floats
    power_kw: Floats
    cut_out_ms: float
    by_density: tuple[tuple[float, "PowerCurve"], ...] = ()

    def output_kw(
        self, speed_ms: Floats, density_kg_m3: Floats | float = STANDARD_DENSITY_KG_M3
    ) -> Floats:
        """Read the curve at the density-corrected speed. Cut-out is judged on the true speed."""
        if self.by_density:
            return self._between_densities_kw(speed_ms, density_kg_m3)
        equivalent_ms = equivalent_speed_ms(speed_ms, density_kg_m3)
        power_kw = np.interp(equivalent_ms, self.speed_ms, self.power_kw, left=0.0)
        return np.where(speed_ms > self.cut_out_ms, 0.0, power_kw)

    def _between_densities_kw(self, speed_ms: Floats, density_kg_m3: Floats | float) -> Floats:
        """Interpolate between the two nearest densities' curves. Beyond them, the nearest holds."""
        densities, curves = zip(*self.by_density, strict=True)
        position = np.interp(density_kg_m3, densities, np.arange(len(curves)))
        power_kw = np.zeros(np.broadcast(speed_ms, density_kg_m3).shape)
        for index, curve in enumerate(curves):
            if np.any(weight := np.maximum(1 - np.abs(position - index), 0)):
                power_kw += weight * curve.output_kw(speed_ms, density_kg_m3)
        return power_kw


def with_cut_out(
    speed_ms: Floats, power_kw: Floats, cut_out_ms: float | None, rated_kw: float
) -> tuple[PowerCurve, bool]:
    """Set a tabulated curve's cut-out, by windreport's own rule.

    The flag is true if the curve ends early at full power and is extended to 25 m/s.
    """
    last = int(np.flatnonzero(power_kw)[-1])
    ends_in_zeros = last < power_kw.size - 1
    at_full_power = power_kw[last] >= _FULL_POWER * min(rated_kw, power_kw.max())
    if ends_in_zeros:
        # Zeros after full power mark a shutdown, not a slope to interpolate down. A curve
        # that already falls, under storm control, does run on to its first zero.
        end = last + (1 if at_full_power else 2)
        speed_ms, power_kw = speed_ms[:end], power_kw[:end]
    last_ms = float(speed_ms[-1])
    if cut_out_ms is not None:
        return PowerCurve(speed_ms, power_kw, cut_out_ms), False
    if at_full_power and not ends_in_zeros and last_ms < _EARLY_END_MS:
        return PowerCurve(speed_ms, power_kw, _USUAL_CUT_OUT_MS), True
    return PowerCurve(speed_ms, power_kw, last_ms), False


def data_sheet_curve(
    rated_kw: float, cut_in_ms: float, rated_ms: float, cut_out_ms: float
) -> PowerCurve:
    """A quadratic power curve from data-sheet figures: P = Pr (v² − vi²)/(vr² − vi²).

    It often gives 10 to 30 % less energy than a pitch-regulated turbine's real curve.
    """
    speed_ms = np.linspace(cut_in_ms, rated_ms, 1001)
    power_kw = rated_kw * (speed_ms**2 - cut_in_ms**2) / (rated_ms**2 - cut_in_ms**2)
    return PowerCurve(speed_ms, power_kw, cut_out_ms)


def peak_power_coefficient(curve: PowerCurve, rotor_diameter_m: float) -> float:
    """The highest power coefficient (Cp) that the curve implies, from 5 m/s up."""
    speed_ms = np.arange(5.0, 25.5, 0.5)
    return float(np.max(curve.output_kw(speed_ms) / wind_power_kw(speed_ms, rotor_diameter_m)))


def wind_power_kw(speed_ms: Floats, rotor_diameter_m: float) -> Floats:
    """The power of standard air through a rotor's disc."""
    return STANDARD_DENSITY_KG_M3 * np.pi * rotor_diameter_m**2 * speed_ms**3 / 8000
