"""Other towers and turbines, and limits that move a result or a warning."""

from types import SimpleNamespace as Stub

import numpy as np
import pytest
from pytest import approx
from support import RAMP, SPEED, codes, record

from windreport.assessment.energy.uncertainty_p90 import assess_uncertainty
from windreport.model.uncertainty import UncertaintySettings

FINANCE = {"currency": "EUR", "capex_per_kw": 1500, "opex_per_kw_year": 40, "tariff_per_mwh": 70}
SHEAR = {"shear": {"alpha": 0.2}}


def steady(mean_ms, **columns):
    return record(ws=np.resize([mean_ms - 1.0, mean_ms + 1.0], 480), **columns)


@pytest.mark.parametrize(("roughness_m", "hubs_m"), [(2.5, [5, 10, 15, 20]), (2.6, [10, 15, 20])])
def test_another_tower_is_at_least_twice_the_roughness_length(assess, roughness_m, hubs_m):
    shear = {"shear": {"roughness_m": roughness_m}}
    results = assess(steady(12), turbines=[{**RAMP, "hub_height_m": 10}], analysis=shear)
    assert [hub["hub_height_m"] for hub in results["hub_heights"]] == hubs_m


@pytest.mark.parametrize(("mean_ms", "windy"), [(7.1, False), (7.2, True)])
def test_a_search_is_windy_once_models_of_unknown_class_pass_class_iii(assess, mean_ms, windy):
    # Those models stand at 100 m, where 7.17 m/s at 80 m becomes class III's 7.5 m/s.
    library = assess(steady(mean_ms), analysis=SHEAR)["library"]
    assert library["windy"] is windy


def test_a_search_with_no_model_of_that_size_is_not_windy(assess):
    sheet = {"rated_kw": 0.1, "cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25, "hub_height_m": 30}
    library = assess(steady(6), turbines=[sheet])["library"]
    assert (library["matches"], library["windy"]) == ([], False)


def test_an_unsuited_turbine_scores_nought_out_of_one(assess):
    criteria = assess(steady(9), turbines=[{**RAMP, "iec_class": "III"}])["verdict"]["criteria"]
    (criterion,) = (entry for entry in criteria if entry["name"] == "turbine_class")
    assert (criterion["value"], criterion["threshold"], criterion["met"]) == (0, 1, False)


@pytest.mark.parametrize(("discount_pct", "warned"), [(1, True), (1.1, False)])
def test_even_a_low_inflation_must_be_under_the_discount_rate(assess, discount_pct, warned):
    finance = {**FINANCE, "inflation_pct": 1, "discount_rate_pct": discount_pct}
    assert ("discount-below-inflation" in codes(assess(steady(7), finance=finance))) is warned


def test_the_station_class_is_taken_at_ten_metres(assess):
    station = assess(steady(8), analysis=SHEAR)["power_class_10m"]
    at_80_m_wm2 = 0.5 * 1.225 * (7**3 + 9**3) / 2
    assert station["height_m"] == 10
    assert station["power_density_wm2"] == approx(at_80_m_wm2 * (10 / 80) ** 0.6, rel=0.01)


@pytest.mark.parametrize(("fall_hpa", "removed"), [(99, 0), (101, 20)])
def test_a_pressure_a_hundred_hectopascals_from_the_median_is_removed(assess, fall_hpa, removed):
    pressure_hpa = np.resize([1010.0, 1010.2], 480)
    pressure_hpa[200:220] -= fall_hpa
    channels = [SPEED, {"column": "p", "quantity": "pressure"}]
    results = assess(steady(7, p=pressure_hpa), channels, quality={"automatic": True})
    removals = results["data"]["removals"]
    assert sum(entry["records"] for entry in removals if entry["column"] == "p") == removed


def budget(yearly=(), long_term=None):
    """The uncertainty of published figures at hub height, from stand-ins for what it reads."""
    site = Stub(uncertainty_pct=UncertaintySettings(), finance=None, farm=None)
    wind = Stub(
        record=None,
        stated_period=None,
        warnings=(),
        periods=Stub(yearly=dict(enumerate(yearly)), monthly=()),
        distribution=Stub(origin="monthly"),
        profile=Stub(top=Stub(height_m=80), shear=None),
    )
    single = Stub(turbine=Stub(hub_height_m=80, source="file"), gross_mwh=1000, net_mwh=900)
    return assess_uncertainty(site, wind, long_term, single, lambda factor: factor, None)


@pytest.mark.parametrize(("days", "years"), [(328.4, 2), (328.5, 3)])
def test_a_year_counts_with_nine_tenths_of_its_days(days, years):
    yearly = [Stub(mean_ms=8, months=12, data_days=held) for held in (365, 365, days)]
    assert budget(yearly).term("long_term").basis.split()[:2] == [str(years), "years"]


def test_the_long_term_uncertainty_states_the_length_of_the_reference():
    reference = Stub(
        variability_pct=4, years=range(20), valid_years=16, seasonal_bias_pct=0, trend=None
    )
    long_term = Stub(applied=True, reference=reference, correlation=Stub(uncertainty_pct=1))
    assert "a reference of 16" in budget(long_term=long_term).term("long_term").basis
