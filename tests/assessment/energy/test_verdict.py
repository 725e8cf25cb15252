"""What sets the verdict, what caps it, and the grade beside it."""

import datetime

import pytest
from report_files import website_files
from support import LOWER, RAMP, SPEED, VANE, page_text, windy_year

import windreport
from windreport.chapters.summary import verdict_text

# At c = 9 m/s the ramp nets some 3,550 MWh a year: 8,760 h × 48 % × 0.844. Its 1.5 million is
# repaid over 20 years at 7 % by 141,600 a year, which with upkeep takes a price of about 52.
FINANCE = {
    "currency": "EUR",
    "capex_per_kw": 1500,
    "opex_per_kw_year": 43,
    "discount_rate_pct": 7,
    "lifetime_years": 20,
}
FARM = {
    "turbines": [{**RAMP, "rotor_diameter_m": 80}],
    "farm": {"layout": "layout.csv"},
    "files": {
        "layout.csv": "name,latitude,longitude\nT1,31,-9\nT2,31.004,-9\n",
        # A hundredth of a degree of latitude is 1,109 m here.
        "homes.csv": "name,latitude,longitude\nOld mill,30.99,-9\nBarn,30.9895,-9\n",
    },
}


def criterion(results, name):
    return next(one for one in results["verdict"]["criteria"] if one["name"] == name)


@pytest.mark.parametrize(("tariff", "level"), [(60, "feasible"), (45, "marginal")])
def test_a_project_that_does_not_pay_is_marginal(assess, tariff, level):
    results = assess(windy_year(9), [SPEED, LOWER], finance={**FINANCE, "tariff_per_mwh": tariff})
    assert results["verdict"]["level"] == level
    assert criterion(results, "npv")["value"] == results["turbines"][0]["finance"]["npv"]


def test_an_alternative_that_does_not_pay_leaves_the_verdict_alone(assess):
    turbines = [{**RAMP, "name": "Low", "hub_height_m": 25}, RAMP]
    finance = {**FINANCE, "tariff_per_mwh": 56}
    results = assess(windy_year(9), [SPEED, LOWER], turbines=turbines, finance=finance)
    low = results["turbines"][0]
    assert low["net_capacity_factor_pct"] > 25
    assert low["finance"]["npv"] < 0
    assert results["verdict"]["level"] == "feasible"


def test_a_high_price_does_not_make_poor_wind_feasible(assess):
    results = assess(windy_year(4), [SPEED, LOWER], finance={**FINANCE, "tariff_per_mwh": 900})
    assert criterion(results, "npv")["met"]
    assert results["verdict"]["level"] == "not_feasible"


@pytest.mark.parametrize(("setback_m", "level"), [(1100, "feasible"), (1200, "marginal")])
def test_a_broken_planning_limit_caps_the_verdict_and_is_on_the_summary(site, setback_m, level):
    planning = {"receptors": "homes.csv", "setback_m": setback_m}
    folder = site(windy_year(9), [SPEED, LOWER, VANE], planning=planning, **FARM)
    assessment = windreport.assess(windreport.load_site(folder))
    assert windreport.results(assessment)["verdict"]["level"] == level
    files = website_files(
        assessment, datetime.date(2026, 1, 1), pdf=False, draw=lambda todo: [""] * len(todo)
    )
    summary = page_text(files["index.html"]).split('id="summary"')[1].split("</section>")[0]
    broken = (
        "A turbine is 1,109 m from Old mill, against a required setback of 1,200 m. "
        "This limit is also not met at 1 other receptor."
    )
    assert (broken in summary) is (level == "marginal")
    assert ("All planning limits that were set are met" in summary) is (level == "feasible")


@pytest.mark.parametrize(("hub_m", "grade"), [(120, "A"), (121, "C")])
def test_grade_a_takes_a_long_term_correction_and_a_tall_mast(assess, hub_m, grade):
    years = windy_year(rows=5 * 8760)
    reference = {"files": ["reference.csv"], "channels": [SPEED]}
    results = assess(
        years[:8760],
        reference=reference,
        turbines=[{**RAMP, "hub_height_m": hub_m}],
        files={"reference.csv": years[["ws"]]},
    )
    assert results["verdict"]["evidence_grade"] == grade


def test_published_figures_are_grade_d(assess):
    wind = {"series": None, "statistics": {"height_m": 80, "overall": {"k": 2, "c_ms": 10}}}
    verdict = assess("", wind=wind, quality=None, analysis=None)["verdict"]
    assert (verdict["level"], verdict["evidence_grade"]) == ("feasible", "D")
    assert verdict["subject_to_measurement"]


@pytest.mark.parametrize(("days", "start"), [(29, "Only 29 days"), (30, "Less than a full year")])
def test_a_few_weeks_are_said_to_be_too_few(site, days, start):
    assessment = windreport.assess(windreport.load_site(site(windy_year(rows=24 * days))))
    assert verdict_text.grade_meaning(assessment).startswith(start)
