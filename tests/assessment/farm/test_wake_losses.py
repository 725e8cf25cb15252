"""Wake losses and the farm's yield."""

import subprocess
import sys
from math import cos, radians, sin

import numpy as np
import pandas as pd
import pytest
from farm_sites import GRID_SCALE, TURBINE, farm_site, points
from pytest import approx
from support import (
    RAMP_CURVE,
    SPEED,
    VANE,
    change,
    codes,
    column,
    record,
    results_of,
    windy_year,
)

from windreport.methods.farm import wakes

# Five diameters apart, from west to east.
PAIR = points((0, 0), (450 * GRID_SCALE, 0))
JENSEN_DEFICIT = 0.5 / (1 + 2 * 0.075 * 5) ** 2
CHANGES = {
    "farm.crs": "+proj=utm +zone=29 +ellps=intl",
    "farm.layout": "other.csv",
    "farm.wake.model": "gaussian",
    "farm.wake.decay": 0.04,
}


def steady(speed_ms=10.0, direction_deg=270.0, rows=48):
    return record(ws=np.resize(speed_ms, rows), wd=np.resize(direction_deg, rows))


def ramp_loss_pct(speed_ms, deficit):
    return 100 * (1 - (speed_ms * (1 - deficit) - 3) / (speed_ms - 3))


def losses_pct(results):
    return column(results["farm"]["turbines"], "wake_loss_pct")


@pytest.mark.parametrize(("direction_deg", "waked"), [(270, 1), (90, 0), (0, None)])
def test_jensen_matches_its_closed_form(assess, direction_deg, waked):
    results = assess(**farm_site(PAIR, data=steady(direction_deg=direction_deg)))
    expected = [ramp_loss_pct(10, JENSEN_DEFICIT) * (at == waked) for at in range(2)]
    assert losses_pct(results) == approx(expected, abs=1e-3)
    assert results["farm"]["min_spacing_diameters"] == approx(5, abs=1e-4)


def test_the_gaussian_model_matches_its_closed_form(assess):
    results = assess(**farm_site(PAIR, data=steady(), farm={"wake": {"model": "gaussian"}}))
    sigma = 0.04 * 5 + 0.2 * np.sqrt(0.5 * 1.5 / 0.5)  # in diameters
    deficit = 1 - np.sqrt(1 - 0.75 / (8 * sigma**2))
    assert losses_pct(results) == approx([0, ramp_loss_pct(10, deficit)], abs=1e-3)


def test_thin_air_moves_the_wake_along_the_power_curve(assess):
    results = assess(**farm_site(PAIR, data=steady(), analysis={"air_density_kg_m3": 1.0}))
    assert losses_pct(results)[1] == approx(
        ramp_loss_pct(10 * 1.225 ** (-1 / 3), JENSEN_DEFICIT), abs=1e-3
    )


def test_a_storm_stops_every_turbine_and_wakes_none_into_running(assess):
    results = assess(**farm_site(PAIR, data=steady([10, 26])))
    assert losses_pct(results)[1] == approx(ramp_loss_pct(10, JENSEN_DEFICIT), abs=1e-3)


def test_wind_with_no_direction_keeps_its_energy_and_takes_its_share_of_wakes(assess):
    results = assess(**farm_site(PAIR, data=steady(direction_deg=[270, np.nan, np.nan])))
    assert results["farm"]["gross_mwh"] == approx(2 * 700 * 8.76)
    assert losses_pct(results)[1] == approx(ramp_loss_pct(10, JENSEN_DEFICIT), abs=1e-3)
    assert "wakes-on-few-directions" in codes(results)


def test_directions_are_from_true_north(assess):
    """At 70° N and 9° from the central meridian, grid north is 8.46° east of true north."""
    from pyproj import Proj

    east_m, north_m = Proj("EPSG:32629")(0, 70)
    turn = radians(8.46)
    layout = f"x,y\n{east_m},{north_m}\n{east_m + 450 * cos(turn)},{north_m + 450 * sin(turn)}\n"
    results = assess(**farm_site(layout, data=steady(), location={"latitude": 70, "longitude": 0}))
    assert losses_pct(results)[1] == approx(ramp_loss_pct(10, JENSEN_DEFICIT), abs=0.05)


@pytest.mark.parametrize(("step_deg", "offset_deg"), [(10, 0), (10, 3), (22.5, 0), (30, 0)])
def test_a_coarse_vane_gives_the_loss_of_a_fine_one(assess, step_deg, offset_deg):
    fine_deg = np.arange(720) / 2 + 0.2
    coarse_deg = (np.round(fine_deg / step_deg) * step_deg + offset_deg) % 360
    fine, coarse = (
        assess(**farm_site(PAIR, data=steady(direction_deg=logged_deg, rows=720)))["farm"]
        for logged_deg in (fine_deg, coarse_deg)
    )
    assert coarse["wake_loss_pct"] == approx(fine["wake_loss_pct"], rel=0.02)
    assert (fine["wake"]["sector_deg"], coarse["wake"]["sector_deg"]) == (0, step_deg)


def test_the_modelled_wake_loss_replaces_a_given_one(assess):
    results = assess(**farm_site(PAIR, data=steady(), losses_pct={"wake": 20}))
    farm, kept = results["farm"], 0.945 * 0.98 * 0.96 * 0.976 * 0.972
    assert farm["gross_mwh"] == 2 * results["turbines"][0]["gross_mwh"]
    waked = 1 - ramp_loss_pct(10, JENSEN_DEFICIT) / 200
    assert farm["net_mwh"] == approx(2 * 700 * 8.76 * waked * kept, rel=1e-5)
    assert farm["net_mwh"] == approx(sum(column(farm["turbines"], "net_mwh")))
    assert "wake-loss-replaced" in codes(results)


@pytest.mark.parametrize("given_pct", [0, 8])
def test_with_no_direction_the_wake_loss_is_null_and_the_neighbours_still_run(assess, given_pct):
    data = steady()[["ws"]]
    results = assess(**farm_site(PAIR, points((900, 0)), data, losses_pct={"wake": given_pct}))
    farm = results["farm"]
    assert (farm["wake_loss_pct"], farm["applied_wake_loss_pct"]) == (None, given_pct)
    assert farm["net_mwh"] == approx(2 * results["turbines"][0]["net_mwh"])
    assert "wakes-need-direction" in codes(results)
    assert results["receptors"][0]["flicker_hours_per_year"] > 0


def test_a_lone_turbine_has_no_wake_and_needs_no_direction(assess):
    results = assess(**farm_site(data=steady()[["ws"]]))
    assert (results["farm"]["wake_loss_pct"], results["farm"]["min_spacing_diameters"]) == (0, None)
    assert "wakes-need-direction" not in codes(results)


def test_a_turbine_with_no_thrust_curve_gets_the_generic_one(assess):
    from py_wake.wind_turbines.generic_wind_turbines import GenericWindTurbine

    results = assess(**farm_site(PAIR, data=steady(), files={"curve.csv": RAMP_CURVE}))
    deficit = (1 - np.sqrt(1 - GenericWindTurbine("", 90, 100, 1000).ct(10))) / 1.75**2
    assert losses_pct(results)[1] == approx(ramp_loss_pct(10, deficit), abs=0.01)
    assert "generic-thrust" in codes(results)


@pytest.mark.parametrize(
    ("rated_kw", "diameter_m"), [(1, 2), (5, 5), (250, 25), (3000, 30), (100, 200), (15_000, 240)]
)
def test_the_generic_thrust_is_possible_for_any_size(rated_kw, diameter_m):
    _, thrust = wakes.generic_thrust(rated_kw, diameter_m)
    assert ((thrust > 0) & (thrust < 1)).all()


def test_chunks_of_directions_change_nothing(site, monkeypatch):
    folder = site(**farm_site(points((0, 0), (300, 200), (700, 300))))
    whole = results_of(folder)["farm"]["wake_loss_pct"]
    monkeypatch.setattr(wakes, "_CHUNK_VALUES", 5000)
    assert whole > 1
    assert results_of(folder)["farm"]["wake_loss_pct"] == approx(whole)


def pywake_farm(example, turbine, crs, files=None, **farm):
    """The settings and files for the layout and turbine of one of PyWake's example modules."""
    speeds_ms = example.power_curve[:, 0]
    curve = {
        "speed_ms": speeds_ms,
        "power_kw": turbine.power(speeds_ms) / 1000,
        "thrust_coefficient": turbine.ct(speeds_ms),
    }
    layout = {"x_m": example.wt_x, "y_m": example.wt_y}
    tables = {"curve.csv": curve, "layout.csv": layout, **(files or {})}
    size = {"rotor_diameter_m": int(turbine.diameter()), "hub_height_m": int(turbine.hub_height())}
    return {
        "turbines": [{**TURBINE, **size}],
        "farm": {"crs": crs, "layout": "layout.csv", **farm},
        "files": {name: pd.DataFrame(table).to_csv(index=False) for name, table in tables.items()},
    }


def test_horns_rev_matches_pywake(assess):
    """PyWake's own example site gives 744,036 MWh and 9.46 %."""
    from py_wake.examples.data import hornsrev1

    climate = hornsrev1.Hornsrev1Site().ds.isel(wd=slice(12))  # it repeats north at 360°
    sectors = {
        "centre_deg": climate.wd.values,
        "frequency_pct": 100 * climate.Sector_frequency.values,
        "k": climate.Weibull_k.values,
        "c_ms": climate.Weibull_A.values,
    }
    wake = {"model": "jensen", "decay": 0.05}
    farm = assess(
        steady(),
        location={"latitude": 55.49, "longitude": 7.84},
        wind={"series": None, "statistics": {"height_m": 70, "sectors": "sectors.csv"}},
        quality=None,
        analysis={"seasonal_weighting": None},
        **pywake_farm(
            hornsrev1, hornsrev1.V80(), "EPSG:32632", {"sectors.csv": sectors}, wake=wake
        ),
    )["farm"]
    assert farm["gross_mwh"] == approx(744_036, rel=1e-3)
    assert farm["wake_loss_pct"] == approx(9.46, abs=0.02)


def test_lillgrund_offshore_is_near_its_measured_wake_loss(assess):
    """The measured farm efficiency at 9 ± 0.5 m/s, averaged over all directions, is 65.9 %."""
    from py_wake.examples.data import lillgrund

    speeds_ms = np.repeat([8.6, 8.8, 9.0, 9.2, 9.4], 360)
    farm = assess(
        steady(speeds_ms, np.arange(360) + 0.2, rows=speeds_ms.size),
        channels=[{**SPEED, "height_m": 65}, VANE],
        location={"latitude": 55.5125, "longitude": 12.7808, "offshore": True},
        **pywake_farm(lillgrund, lillgrund.SWT23(), "EPSG:32633"),
    )["farm"]
    assert farm["wake_loss_pct"] == approx(34.1, abs=2.5)


def test_published_sectors_match_pywake_on_its_own_climate(assess):
    from py_wake.deficit_models.utils import ct2a_mom1d
    from py_wake.literature.noj import Jensen_1983
    from py_wake.site import UniformWeibullSite
    from py_wake.wind_turbines import WindTurbine
    from py_wake.wind_turbines.power_ct_functions import PowerCtTabular

    shares, scales_ms = [5, 5, 10, 5, 10, 20, 35, 10], [6, 6, 7, 7, 8, 9, 10, 8]
    layout_m = np.array([(0, 0), (400, 30), (800, 0), (100, 500), (600, 450)])
    curve = PowerCtTabular([0, 3, 3.05, 13, 25], [0, 0, 5, 1000, 1000], "kW", [0, 0, *[0.75] * 3])
    climate = UniformWeibullSite(np.divide(shares, 100), scales_ms, [2] * 8, ti=0.1)
    model = Jensen_1983(climate, WindTurbine("", 90, 100, curve), ct2a=ct2a_mom1d, k=0.075)
    run = model(*(layout_m / GRID_SCALE).T, ws=np.arange(0.125, 25, 0.25))
    expected_pct = 100 * (1 - run.aep().sum().item() / run.aep(with_wake_loss=False).sum().item())

    rows = [f"{45 * at},{share},2,{scales_ms[at]}" for at, share in enumerate(shares)]
    sectors = "\n".join(["centre_deg,frequency_pct,k,c_ms", *rows])
    wind = {"series": None, "statistics": {"height_m": 100, "sectors": "sectors.csv"}}
    arguments = farm_site(points(*layout_m), files={"sectors.csv": sectors}, wind=wind)
    results = assess(**arguments, quality=None, analysis={"seasonal_weighting": None})
    assert results["farm"]["wake_loss_pct"] == approx(expected_pct, abs=0.05)


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"layout": points((0, 0), (150, 0))}, "close-spacing"),
        ({"layout": points((12_000, 0))}, "far-from-mast"),
        ({"turbines": None}, "farm-default-turbine"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_farm_is_warned_of(assess, settings, code):
    assert code in codes(assess(**farm_site(**settings)))
    assert code not in codes(assess(**farm_site(PAIR)))


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_the_farm(site, key):
    folder = site(**farm_site(PAIR, files={"other.csv": points((0, 0), (0, 600))}))
    before = results_of(folder)["farm"]["net_mwh"]
    change(folder, key, CHANGES[key])
    assert results_of(folder)["farm"]["net_mwh"] != before


def test_the_libraries_load_late_and_leave_no_trace(site):
    plain = site(windy_year(rows=48))
    farm = site(**farm_site(PAIR, points((900, 0)), turbines=[TURBINE]))
    script = f"""
import sys, warnings, matplotlib, windreport
extra = {{"py_wake", "pvlib", "pyproj"}}
windreport.assess(windreport.load_site({str(plain)!r}))
assert not extra & set(sys.modules)
settings = dict.copy(matplotlib.rcParams)
def no_network(event, arguments):
    assert event not in ("socket.connect", "socket.getaddrinfo")
sys.addaudithook(no_network)
loaded = windreport.load_site({str(farm)!r})
assert extra & set(sys.modules) == {{"pyproj"}}
windreport.assess(loaded)
assert dict.copy(matplotlib.rcParams) == settings
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
