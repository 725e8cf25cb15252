"""Refuses an impossible turbine, and warns of an unlikely one."""

from math import pi

import numpy as np

from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.energy.power_curve import peak_power_coefficient
from windreport.model.turbine import Turbine

# Well above Betz's 0.593: this is to catch a wrong unit, not an optimistic brochure.
_IMPOSSIBLE_POWER_COEFFICIENT = 1.5
_MAX_RATED_KW = 40_000
_GENERIC_SPECIFIC_POWER_WM2 = (50, 1000)


def _typo_warning(turbine: Turbine) -> str | None:
    """What looks mistyped in a curve, though a real one could have it."""
    speed_ms, power_kw = turbine.curve.speed_ms, turbine.curve.power_kw
    peak_kw = power_kw.max()
    if peak_kw < 20 and turbine.hub_height_m >= 50:
        return _(
            "The power curve of {turbine} peaks at only {power} kW, so its yield may be wrong.",
            turbine=turbine.name,
            power=say.plain(peak_kw),
        )
    rise, gap_ms = np.diff(power_kw) / peak_kw, np.diff(speed_ms)
    leaps = (rise > 0.5) & (gap_ms <= 1)
    spikes = np.r_[(rise[:-1] > 0.08) & (rise[1:] < -0.08) & (gap_ms[1:] <= 1), False]
    suspect_points = np.flatnonzero(leaps | spikes) + 1
    if not suspect_points.size:
        return None
    return _(
        "The power curve of {turbine} jumps to {power} kW at {speed} m/s, so its yield may be "
        "wrong.",
        turbine=turbine.name,
        power=say.plain(power_kw[suspect_points[0]]),
        speed=say.plain(speed_ms[suspect_points[0]]),
    )


def _specific_power_wm2(power_kw: float, diameter_m: float) -> float:
    return 1000 * power_kw / (pi * diameter_m**2 / 4)


def check_generic_size(rated_kw: float, diameter_m: float, error_at: ErrorAt) -> None:
    specific_power_wm2 = _specific_power_wm2(rated_kw, diameter_m)
    if not _GENERIC_SPECIFIC_POWER_WM2[0] <= specific_power_wm2 <= _GENERIC_SPECIFIC_POWER_WM2[1]:
        raise error_at(
            f"{rated_kw:g} kW on a {diameter_m:g} m rotor is {specific_power_wm2:,.0f} W/m², where "
            "real turbines have about 150 to 600.",
            "Give rated_kw in kW, and the rotor's diameter, not its radius, in metres.",
        )


def check_plausible(turbine: Turbine, folder: SiteFolder, error_at: ErrorAt) -> None:
    """Catch watts or megawatts given as kilowatts, and figures in the wrong key."""
    curve, diameter_m = turbine.curve, turbine.rotor_diameter_m
    peak_kw = float(curve.power_kw.max())
    if peak_kw > _MAX_RATED_KW:
        raise error_at(
            f"The curve reaches {peak_kw:,.0f} kW, more than any turbine gives.",
            "If its powers are in watts, divide them by 1,000.",
        )
    highest_kw = max([peak_kw, *(mode.curve.power_kw.max() for mode in turbine.modes)])
    if highest_kw < 0.8 * turbine.rated_kw or peak_kw > 1.25 * turbine.rated_kw:
        raise error_at(
            f"rated_kw is {turbine.rated_kw:g}, but the curve peaks at {peak_kw:g} kW.",
            "Correct one of them, or leave rated_kw out.",
        )
    if peak_kw > 1.05 * turbine.rated_kw:
        folder.warn(
            "rated-below-curve",
            _(
                "{turbine} is rated at {rated} kW, but its curve reaches {peak} kW and is not "
                "capped. That raises its capacity factor.",
                turbine=turbine.name,
                rated=say.plain(turbine.rated_kw),
                peak=say.plain(peak_kw),
            ),
            "For a derated turbine, give its derated curve.",
            serious=True,
        )
    if turbine.source in ("file", "library") and (message := _typo_warning(turbine)):
        folder.warn(
            "doubtful-curve",
            message,
            "Check the file for a typing mistake, and that its powers are in kW.",
            serious=True,
        )
    if not curve.power_kw[curve.speed_ms <= curve.cut_out_ms].any():
        raise error_at("The turbine cuts out before it gives any power.", "Raise cut_out_ms.")
    if diameter_m is None:
        return
    if turbine.hub_height_m < diameter_m / 2:
        raise error_at(
            f"A {diameter_m:g} m rotor on a {turbine.hub_height_m:g} m hub would hit the ground.",
            "Check hub_height_m and rotor_diameter_m.",
        )
    specific_power_wm2 = _specific_power_wm2(peak_kw, diameter_m)
    coefficient = peak_power_coefficient(curve, diameter_m)
    if specific_power_wm2 < 10 or coefficient > _IMPOSSIBLE_POWER_COEFFICIENT:
        raise error_at(
            f"{peak_kw:g} kW is impossible for a {diameter_m:g} m rotor.",
            "Give powers in kW, and the rotor's diameter in metres.",
        )
    if turbine.beyond_betz:
        folder.warn(
            "curve-beyond-betz",
            _(
                "The power curve of {turbine} extracts up to {share} % of the power in the wind. "
                "No rotor can extract more than 59 % (the Betz limit), so its yield may be "
                "overstated.",
                turbine=turbine.name,
                share=say.whole(100 * coefficient),
            ),
            "Check the curve and rotor_diameter_m."
            if turbine.source == "file"
            else "Give the manufacturer's power curve as curve, and check rotor_diameter_m.",
            serious=True,
        )
