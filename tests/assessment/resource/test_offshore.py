"""Sites at sea: their shear, their wakes, their words, and noticing them."""

from math import log

import pytest
from farm_sites import GRID_SCALE, farm_site, points
from pytest import approx
from support import LOWER, SPEED, at_height, codes, page_text, record, windy_year

from windreport.methods.terrain.coastline import distance_offshore_km

CHANGES = {"location.offshore": True}
AT_SEA = {"latitude": 55.49, "longitude": 7.84}  # Horns Rev 1
OFFSHORE = {**AT_SEA, "offshore": True}
BUOY = {**SPEED, "height_m": 10}
DAYS = windy_year(rows=240)
PAIR = points((0, 0), (450 * GRID_SCALE, 0))


@pytest.mark.parametrize(
    ("shear", "ratio"),
    [
        ({}, log(80 / 0.0002) / log(10 / 0.0002)),
        ({"method": "log_law"}, log(80 / 0.0002) / log(10 / 0.0002)),
        ({"method": "power_law"}, 8**0.11),
        ({"alpha": 0.2}, 8**0.2),
    ],
)
def test_the_sea_s_shear_applies_unless_one_is_given(assess, shear, ratio):
    results = assess(DAYS, [BUOY], location=OFFSHORE, analysis={"shear": shear})
    hub = at_height(results, 80)
    assert hub["mean_ms"] == approx(DAYS.ws.mean() * ratio)
    assert hub["one_seventh_mean_ms"] == approx(DAYS.ws.mean() * 8 ** (1 / 7))


def test_measured_shear_stands_at_sea(assess):
    assert assess(DAYS, [SPEED, LOWER], location=OFFSHORE)["shear"]["alpha"] == approx(0.2)


def test_the_land_rule_at_sea_is_warned_of(assess):
    analysis = {"shear": {"method": "justus_mikhail"}}
    assert "land-shear-at-sea" in codes(assess(DAYS, [BUOY], location=OFFSHORE, analysis=analysis))
    assert "land-shear-at-sea" not in codes(assess(DAYS, [BUOY], analysis=analysis))


@pytest.mark.parametrize(("given", "decay"), [(None, 0.05), (0.09, 0.09)])
def test_wakes_last_longer_at_sea_unless_a_decay_is_given(assess, given, decay):
    data, farm = record(ws=[10.0] * 48, wd=270.0), {"wake": {"decay": given}}
    results = assess(**farm_site(PAIR, data=data, location={"offshore": True}, farm=farm))
    deficit = 0.5 / (1 + 2 * decay * 5) ** 2
    assert results["farm"]["turbines"][1]["wake_loss_pct"] == approx(1000 * deficit / 7, abs=1e-3)
    assert results["farm"]["wake"]["decay"] == decay


def test_the_gaussian_wake_lasts_longer_too(assess):
    site = {"data": record(ws=[10.0] * 48, wd=270.0), "farm": {"wake": {"model": "gaussian"}}}
    land, sea = (
        assess(**farm_site(PAIR, location={"offshore": offshore}, **site))["farm"]["wake_loss_pct"]
        for offshore in (False, True)
    )
    assert sea > 1.1 * land


@pytest.mark.parametrize(("offshore", "warned"), [(None, [True]), (True, []), (False, [])])
def test_a_point_at_sea_is_warned_of_until_the_key_is_set(assess, offshore, warned):
    warnings = assess(DAYS, location={**AT_SEA, "offshore": offshore})["warnings"]
    assert [w["serious"] for w in warnings if w["code"] == "site-at-sea"] == warned


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [(31.39, -9.83), (23.71, -15.93), (55.56, 8.08), (-16.8, 180), (67, -178), (-85, 0), (47, 2)],
    ids=["Cap Sim", "Dakhla", "Blåvand", "Taveuni", "Chukotka", "Antarctica", "inland"],
)
def test_a_site_on_the_shore_is_not_at_sea(assess, latitude, longitude):
    location = {"latitude": latitude, "longitude": longitude}
    assert "site-at-sea" not in codes(assess(DAYS, location=location))


def test_the_distance_from_land():
    # Horns Rev 1 lies 17 km off Blåvand, whose tip the coastline cuts short.
    assert distance_offshore_km(55.49, 7.84) == approx(17, abs=6)
    for latitude, longitude in [(40, 180), (40, -180), (42, 50.5), (-60, 0), (89, 0)]:
        assert distance_offshore_km(latitude, longitude) > 50


def test_the_report_speaks_of_the_sea(site, run, tmp_path):
    site(**farm_site(PAIR, location={"offshore": True, "elevation_m": None}))
    assert run("build", "--no-pdf").exit_code == 0
    text = page_text((tmp_path / "output/site0/index.html").read_bytes())
    for words in (
        "lies offshore",
        "open sea",
        "offshore decay constant of 0.05",
        "above mean sea level",
    ):
        assert words in text
    assert "No terrain flow modelling" not in text
    assert "above the ground" not in text
