"""Generic turbines, against PyWake's model and the library's real curves."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from support import codes, record, windy_year

from windreport.inputs.turbines.library import library
from windreport.methods.energy.generic_turbine import generic_curves
from windreport.methods.energy.power_curve import PowerCurve, with_cut_out

SIZE = {"rated_kw": 5000, "rotor_diameter_m": 150, "hub_height_m": 80}


@pytest.mark.parametrize(
    ("rated_kw", "rotor_m", "peak_cp"),
    [(10, 8, 0.35), (100, 24, 0.43), (2000, 80, 0.49), (15_000, 236, 0.49)],
)
def test_the_curves_are_pywakes(rated_kw, rotor_m, peak_cp):
    from py_wake.wind_turbines.generic_wind_turbines import GenericWindTurbine

    peer = GenericWindTurbine("Peer", rotor_m, 150, rated_kw, max_cp=peak_cp)
    speed_ms, power_kw, thrust = generic_curves(rated_kw, rotor_m)
    assert (speed_ms[0], speed_ms[-1]) == (3, 25)
    assert power_kw == approx(peer.power(speed_ms) / 1000, abs=0.001 * rated_kw)
    assert thrust == approx(peer.ct(speed_ms), abs=0.005)


@pytest.mark.parametrize(
    ("mean_ms", "bias_pct", "spread_pct", "range_pct"),
    [(6, 0.3, 3.8, (-8, 14)), (7.5, 0.3, 2.8, (-7, 10)), (9, 0.5, 2.3, (-6, 8))],
)
def test_the_error_against_real_curves_is_as_the_manual_says(
    mean_ms, bias_pct, spread_pct, range_pct
):
    speed_ms = np.arange(0.025, 30, 0.05)
    rayleigh = speed_ms * np.exp(-np.pi / 4 * (speed_ms / mean_ms) ** 2)
    errors_pct = []
    for entry in library().values():
        if entry.source == "library" and not entry.beyond_betz:
            points = np.array(entry.speed_ms), np.array(entry.power_kw)
            real = with_cut_out(*points, None, entry.rated_kw)[0]
            generic = PowerCurve(*generic_curves(entry.rated_kw, entry.rotor_diameter_m)[:2], 25)
            ratio = rayleigh @ generic.output_kw(speed_ms) / (rayleigh @ real.output_kw(speed_ms))
            errors_pct.append(100 * (ratio - 1))
    assert len(errors_pct) == 65
    assert (np.mean(errors_pct), np.std(errors_pct)) == approx((bias_pct, spread_pct), abs=0.1)
    assert (min(errors_pct), max(errors_pct)) == approx(range_pct, abs=0.6)


def test_a_size_alone_gives_the_librarys_generic_turbine(assess):
    small = {"model": "generic 10 kW", "hub_height_m": 60}
    turbines = [SIZE, {"model": "Generic 5 MW", "hub_height_m": 80}, small]
    results = assess(windy_year(rows=200), turbines=turbines)
    own, listed, _ = results["turbines"]
    assert (own["name"], own["gross_mwh"]) == ("Generic 5000 kW, 150 m", listed["gross_mwh"])
    assert {turbine["source"] for turbine in results["turbines"]} == {"generic"}
    assert [
        term["value_pct"]
        for turbine in results["turbines"]
        for term in turbine["uncertainty_terms"]
        if term["name"] == "power_curve"
    ] == [10, 10, 20]
    assert "generic-curve" in codes(results)
    assert "doubtful-curve" not in codes(results)


def test_a_generic_turbine_takes_its_cut_in_and_cut_out(assess):
    turbine = {**SIZE, "cut_in_ms": 4, "cut_out_ms": 28}
    results = assess(record(ws=[3.9, 27, 29]), turbines=[turbine])
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * 5000 / 3)


@pytest.mark.parametrize("slip", [{"rated_kw": 5}, {"rotor_diameter_m": 75}])
def test_megawatts_or_a_radius_are_refused(refusal, slip):
    assert "Give rated_kw in kW" in refusal(record(ws=[5, 7]), turbines=[{**SIZE, **slip}])


def test_a_generic_turbine_needs_no_pywake(site):
    script = (
        "import sys, windreport; windreport.assess(windreport.load_site(sys.argv[1]));"
        "sys.exit('py_wake' in sys.modules)"
    )
    folder = site(record(ws=[5, 7]), turbines=[SIZE])
    assert subprocess.run([sys.executable, "-c", script, folder], check=False).returncode == 0
