"""Farms of several types and hub heights, beside existing turbines."""

import json
from dataclasses import replace

import numpy as np
import pytest
from farm_sites import CURVE, GRID_SCALE, TURBINE, farm_site, points
from pytest import approx
from support import SPEED, VANE, codes, column, record

import windreport
from windreport.assessment.farm.curtailment import curtail
from windreport.assessment.farm.hub_winds import hub_winds
from windreport.assessment.farm.wake_losses import assess_farm
from windreport.assessment.resource.wind import assess_wind
from windreport.chapters.farm import wake_losses as farm_chapter
from windreport.chapters.summary import verdict_text
from windreport.model.settings import Losses
from windreport.publish.exports.geojson import geojson_files

DOUBLE = {**TURBINE, "name": "Double", "curve": "double.csv", "rotor_diameter_m": 120}
APART_M = 450 * GRID_SCALE
JENSEN_DEFICIT = 0.5 / (1 + 2 * 0.075 * 5) ** 2


def mixed(layout, speed_ms=10.0, second=DOUBLE, **settings):
    """A steady west wind on the ramp, and on a turbine of twice its power."""
    defaults = {
        "data": record(ws=np.full(48, speed_ms), wd=np.full(48, 270.0)),
        "turbines": [{**TURBINE, "name": "Ramp"}, second],
        "files": {"double.csv": CURVE.replace("1000", "2000")},
        "analysis": {"shear": {"method": "power_law", "alpha": 0.2}, "air_density_kg_m3": 1.225},
    }
    return farm_site(layout, **defaults | settings)


def test_each_position_has_the_yield_of_its_own_type_and_hub(assess):
    rows = (0, 0, "Double", 100), (0, 900, "Ramp", 100), (0, 1800, "Double", 150)
    finance = {"currency": "EUR", "capex_per_kw": 1000, "opex_per_kw_year": 40}
    finance |= {"tariff_per_mwh": 60, "discount_rate_pct": 7, "lifetime_years": 20}
    results = assess(**mixed(points(*rows, columns="type,hub"), finance=finance))
    farm, tall_ms = results["farm"], 10 * 1.5**0.2
    assert column(farm["turbines"], "hub_mean_ms") == approx([10, 10, tall_ms])
    expected_kw = np.array([1400, 700, 200 * (tall_ms - 3)])
    assert column(farm["turbines"], "gross_mwh") == approx(8.76 * expected_kw)
    assert column(farm["turbines"], "turbine") == ["Double", "Ramp", "Double"]
    assert (farm["turbine"], farm["rated_kw"]) == ("Double", 5000)
    assert results["project"]["finance"]["capex"] == 5_000_000
    # Only the tall one is away from the measured height.
    terms = {term["name"]: term["value_pct"] for term in results["project"]["uncertainty_terms"]}
    assert terms["vertical"] == approx(8 * np.log(1.5) * expected_kw[2] / expected_kw.sum())


def test_an_existing_turbine_casts_a_wake_and_earns_nothing(site):
    rows = (0, 0, "existing", "Ramp"), (APART_M, 0, "proposed", "Ramp")
    folder = site(**mixed(points(*rows, columns="status,type")))
    assessment = windreport.assess(windreport.load_site(folder))
    farm = windreport.results(assessment)["farm"]
    loss_pct = 100 * 10 * JENSEN_DEFICIT / 7
    assert (farm["count"], farm["rated_kw"], farm["gross_mwh"]) == (1, 1000, approx(700 * 8.76))
    assert farm["wake_loss_pct"] == approx(loss_pct, abs=1e-3)
    assert farm["external_wake_loss_pct"] == approx(loss_pct, abs=1e-3)
    assert farm["wake"]["existing_loss_pct"] == approx(loss_pct, abs=1e-3)
    assert (farm["wake"]["own_loss_pct"], column(farm["existing"], "name")) == (0, ["T1"])
    (feature,) = json.loads(geojson_files(assessment)["gis/existing-turbines.geojson"])["features"]
    assert feature["properties"]["turbine"] == "Ramp"
    assert "existing" in [getattr(b, "id", None) for b in farm_chapter.write(assessment).blocks]


def test_a_wake_passes_under_a_tall_rotor(assess):
    layout = points((0, 0, 50), (APART_M, 0, 200), columns="hub")  # 79 m and 45 m in radius
    assert assess(**mixed(layout))["farm"]["wake_loss_pct"] == 0


def test_positions_of_one_height_may_have_different_winds(site):
    loaded = windreport.load_site(site(**mixed(points((0, 0), (APART_M, 0)))))
    profile = assess_wind(loaded).profile

    def wind_at(place, height_m):
        return profile.scaled(1.2 if place.name == "T2" else 1).at(height_m)

    _, waked = assess_farm(loaded, hub_winds(loaded.farm, wind_at)).places
    assert waked.gross_mwh == approx(900 * 8.76)
    # The deficit is in proportion to the speed at the rotor that casts it.
    assert waked.wake_loss_pct == approx(100 * 10 * JENSEN_DEFICIT / 9, abs=1e-3)


def test_any_type_that_is_ruled_out_caps_the_verdict(site):
    layout = points((0, 0, "Ramp"), (0, 900, "Ramp"), (0, 1800, "Double"), columns="type")
    folder = site(**mixed(layout, 9.0, {**DOUBLE, "iec_class": "III"}))
    assessment = windreport.assess(windreport.load_site(folder))
    assert verdict_text.ruled_out(assessment).endswith("for this site’s wind: Double.")
    results = windreport.results(assessment)
    failed = [row["name"] for row in results["verdict"]["criteria"] if not row["met"]]
    assert (results["verdict"]["level"], failed) == ("marginal", ["turbine_class"])


@pytest.mark.parametrize(("existing", "loss_pct"), [(0, 6.42), (2, 8.87)])
def test_a_mixed_farm_matches_py_wake(site, existing, loss_pct):
    """The expected values come from PyWake 2.6 itself, with Weibull sectors and power-law shear."""
    hornsrev, lillgrund = (
        pytest.importorskip(f"py_wake.examples.data.{name}") for name in ("hornsrev1", "lillgrund")
    )
    files = {}
    for name, turbine in {"v80": hornsrev.V80(), "swt": lillgrund.LillgrundSWT23()}.items():
        rows = (f"{v},{turbine.power(v) / 1000},{turbine.ct(v)}\n" for v in range(3, 26))
        files[f"{name}.csv"] = "speed_ms,power_kw,thrust_coefficient\n" + "".join(rows)
    shares = (3, 3, 4, 5, 5, 5, 7, 10, 16, 24, 12, 6)
    sectors = "".join(f"{30 * n},{share},2.1,8.5\n" for n, share in enumerate(shares))
    files["sectors.csv"] = "direction_deg,frequency_pct,k,c_ms\n" + sectors
    rows = [(x, y, name, "") for y, name in ((0, "v80"), (450, "swt")) for x in (0, 400, 800)]
    rows += [(-500, y, "swt", "existing") for y in (0, 450)][:existing]
    settings = farm_site(
        points(*rows, columns="type,status"),
        files=files,
        turbines=[
            {"curve": "v80.csv", "rotor_diameter_m": 80, "hub_height_m": 70},
            {"curve": "swt.csv", "rotor_diameter_m": 93, "hub_height_m": 100},
        ],
        analysis={"shear": {"method": "power_law", "alpha": 0.14}, "air_density_kg_m3": 1.225},
        wind={"series": None, "statistics": {"height_m": 80, "sectors": "sectors.csv"}},
    )
    farm = windreport.results(windreport.assess(windreport.load_site(site(**settings))))["farm"]
    assert column(farm["turbines"], "gross_mwh") == approx([6261] * 3 + [8435] * 3, rel=0.003)
    assert farm["wake_loss_pct"] == approx(loss_pct, abs=0.1)
    assert farm["external_wake_loss_pct"] == approx(loss_pct - 6.42, abs=0.1)


def test_effective_turbulence_follows_frandsen(assess):
    """A quarter of the wind is along the pair, and the rest across it."""
    rows = 200 * 144
    speed_ms = 5.0 + np.arange(rows) % 11
    direction_deg = np.resize([270.0, 0.5, 181.0, 3.0], rows)
    data = record(step="10min", ws=speed_ms, wd=direction_deg, sd=0.1 * speed_ms)
    channels = [{**SPEED, "height_m": 100, "std": "sd"}, VANE]
    turbines = [{**TURBINE, "iec_class": "IB"}]
    layout = points((0, 0), (APART_M, 0))
    results = assess(**farm_site(layout, data=data, channels=channels, turbines=turbines))
    free, waked = results["farm"]["turbines"]
    centre = np.hypot(0.1, 1 / (1.5 + 0.8 * 5 / np.sqrt(0.75)))
    assert free["effective_turbulence"] == approx(0.1)
    expected = (0.75 * 0.1**10 + 0.25 * centre**10) ** 0.1
    assert waked["effective_turbulence"] == approx(expected, rel=0.005)
    assert free["suitability"] != "unsuited"
    assert waked["suitability"] == "unsuited"
    assert "position-unsuited" in codes(results)


@pytest.mark.parametrize(
    ("losses", "noise_pct", "ratio"),
    [
        (Losses(curtailment=2), 10, 0.95 * 0.98),
        (Losses(), 10, 0.95 * 0.98 / 0.99),  # the assumed 1 % for permits gives way
    ],
)
def test_curtailment_is_taken_from_the_net_yield(site, losses, noise_pct, ratio):
    loaded = windreport.load_site(site(**mixed(points((0, 0), (0, 900)))))
    before = windreport.assess(replace(loaded, losses_pct=losses)).farm
    after = curtail(before, losses, (noise_pct, 0), (2, 2), ("stop", None))
    assert (after.noise_loss_pct, after.flicker_loss_pct) == approx((5, 2))
    assert after.net_mwh == approx(before.net_mwh * ratio)
    assert after.curtailed_ratio == approx(ratio)
    assert sum(position.net_mwh for position in after.places) == approx(after.net_mwh)
    small = curtail(before, Losses(), (0.5, 0), None, (None, None))
    assert small.net_mwh == approx(before.net_mwh)
    assert small.flicker_loss_pct is None
