"""Uncertainty, P-values, economics, and the search for other towers and turbines."""

import json
import re
from dataclasses import replace
from math import hypot, sqrt

import numpy as np
import pytest
from pytest import approx
from support import (
    CORPUS,
    LOWER,
    RAMP,
    SPEED,
    VANE,
    change,
    codes,
    column,
    needs_corpus,
    record,
    results_of,
    windy_year,
)

import windreport
from windreport.assessment.energy.economics import appraise
from windreport.chapters.energy import aep
from windreport.methods.energy.cash_flow import irr, payback_years
from windreport.model.finance import FinanceSettings

DEMO = CORPUS / "sites" / "mast-full"
FINANCE = {
    "currency": "EUR",
    "capex_per_kw": 1500,
    "opex_per_kw_year": 40,
    "tariff_per_mwh": 70,
    "discount_rate_pct": 7,
}
TERMS = ("measurement", "long_term", "vertical", "horizontal", "power_curve", "losses", "wake")
CERTAIN = dict.fromkeys((*TERMS, "variability"), 0)
NO_LOSSES = dict.fromkeys(
    ("availability", "electrical", "performance", "environmental", "curtailment"), 0
)
CHANGES = {
    **{f"uncertainty_pct.{name}": 17 for name in CERTAIN},
    "finance.currency": "MAD",
    "finance.capex_per_kw": 1000,
    "finance.opex_per_kw_year": 20,
    "finance.tariff_per_mwh": 50,
    "finance.discount_rate_pct": 4,
    "finance.lifetime_years": 25,
    "finance.inflation_pct": 3,
    "finance.tariff_indexed": False,
    "finance.degradation_pct": 0.5,
    "finance.grid_co2_t_per_mwh": 0.6,
}
# On the ramp, 8 m/s gives 500 kW, and 1 % less wind 1.6 % less power.
STEADY = record(ws=np.resize([7.0, 9.0], 480))


def worth(energy_mwh=3000, rated_kw=1000, **changes):
    return appraise(FinanceSettings(**{**FINANCE, **changes}), rated_kw, energy_mwh)


def annuity(rate, years=20):
    return (1 - (1 + rate) ** -years) / rate


def terms_of(results):
    return {term["name"]: term for term in results["turbines"][0]["uncertainty_terms"]}


def test_the_cost_of_energy_follows_the_capital_recovery_factor():
    found = worth(50_000, 18_000, opex_per_kw_year=1_101_000 / 18_000, discount_rate_pct=8)
    assert found.capex == 27e6
    assert found.lcoe_per_mwh == approx(77.02, abs=0.005)


def test_level_flows_follow_the_annuity():
    found = worth(grid_co2_t_per_mwh=0.5)
    assert found.npv == approx(170_000 * annuity(0.07) - 1_500_000)
    assert found.present_cost == approx(40_000 * annuity(0.07) + 1_500_000)
    assert annuity(found.irr_pct / 100) == approx(1_500_000 / 170_000)
    assert found.payback_years == approx(1_500_000 / 170_000)
    assert found.avoided_co2_t_per_year == 1500
    assert worth(discount_rate_pct=0).npv == approx(20 * 170_000 - 1_500_000)


def test_real_and_nominal_terms_agree():
    real, nominal = worth(), worth(inflation_pct=3, discount_rate_pct=100 * (1.07 * 1.03 - 1))
    assert (nominal.npv, nominal.lcoe_per_mwh) == approx((real.npv, real.lcoe_per_mwh))
    assert 1 + nominal.irr_pct / 100 == approx(1.03 * (1 + real.irr_pct / 100))


@pytest.mark.parametrize("indexed", [True, False])
def test_the_break_even_tariff_breaks_even(indexed):
    changes = {"inflation_pct": 3, "degradation_pct": 1, "tariff_indexed": indexed}
    found = worth(**changes)
    assert column(map(vars, found.cash_flow[:3]), "energy_mwh") == approx([0, 3000, 2970])
    assert worth(tariff_per_mwh=found.break_even_tariff_per_mwh, **changes).npv == approx(
        0, abs=1e-3
    )


def test_a_project_that_never_pays_has_no_payback():
    losing, slow = worth(500), worth(1000)
    assert (losing.irr_pct, losing.payback_years, slow.payback_years) == (None, None, None)
    assert annuity(slow.irr_pct / 100) == approx(1_500_000 / 30_000)
    assert worth(0).lcoe_per_mwh is None
    # These are worth nothing at 10 % and at 20 %, yet lose money overall.
    assert irr(np.array([-100.0, 230, -132])) is None
    assert payback_years(np.array([-100.0, 230, -132])) is None
    assert irr(np.array([-100.0, 170, -60])) == approx(0.2)  # and −50 %
    assert irr(np.array([-100.0, 50, -100])) is None
    assert payback_years(np.array([-100.0, 40, 120])) == 1.5


def test_terms_add_in_quadrature_through_the_sensitivity(assess):
    given = {**CERTAIN, "measurement": 3, "power_curve": 4, "variability": 5}
    results = assess(STEADY, uncertainty_pct=given, finance={**FINANCE, "lifetime_years": 25})
    turbine = results["turbines"][0]
    assert turbine["sensitivity"] == approx(1.6)
    totals = [hypot(1.6 * 3, 4, 1.6 * 5 / sqrt(years)) for years in (1, 10, 25)]
    assert column(turbine["exceedance"], "uncertainty_pct") == approx(totals)
    levels = [turbine["net_mwh"] * (1 - z * totals[2] / 100) for z in (0, 0.6745, 1.2816, 2.3263)]
    assert [turbine[f"p{chance}_mwh"] for chance in (50, 75, 90, 99)] == approx(levels, rel=1e-4)
    assert set(column(turbine["uncertainty_terms"], "origin")) == {"given"}
    npv = (70 * levels[2] - 40_000) * annuity(0.07, 25) - 1_500_000
    assert turbine["finance"]["p90"]["npv"] == approx(npv, rel=1e-4)


def test_a_level_that_is_not_positive_is_null(assess):
    results = assess(STEADY, uncertainty_pct={**CERTAIN, "losses": 80}, finance=FINANCE)
    turbine = results["turbines"][0]
    assert turbine["p75_mwh"] > 0
    assert (turbine["p90_mwh"], turbine["p99_mwh"], turbine["finance"]["p90"]) == (None,) * 3
    assert "no-p90" in codes(results)


@pytest.mark.parametrize("c_ms", [5.0, 11.5], ids=["calm", "very-windy"])
def test_a_low_station_never_looks_like_a_mast(assess, c_ms):
    turbines = [{**RAMP, "hub_height_m": 100}]
    mast = assess(windy_year(), [SPEED, LOWER], turbines=turbines)
    station = assess(windy_year(c_ms), [{**SPEED, "height_m": 10}], turbines=turbines)
    assert station["turbines"][0]["uncertainty_pct"] > 1.4 * mast["turbines"][0]["uncertainty_pct"]


def test_each_weakness_widens_its_own_term(assess):
    sheet = {"rated_kw": 900, "cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25, "hub_height_m": 80}
    year = terms_of(assess(windy_year()))
    weak = terms_of(assess(windy_year(rows=2200), turbines=[sheet]))
    published = {"series": None, "statistics": {"height_m": 80, "overall": {"mean_ms": 7}}}
    atlas = terms_of(assess(STEADY, wind=published))
    for terms, name in ((weak, "long_term"), (weak, "power_curve"), (atlas, "measurement")):
        assert terms[name]["value_pct"] > 2 * year[name]["value_pct"]


@needs_corpus
def test_a_good_mast_has_the_published_total():
    assert all(9 <= one["uncertainty_pct"] <= 12 for one in results_of(DEMO)["turbines"])


def test_a_model_is_weaker_evidence_than_a_mast(site):
    measured = windreport.load_site(site(windy_year()))
    modelled = replace(measured, series=replace(measured.series, modelled=True))
    mast, model = (windreport.assess(one).project_results.project for one in (measured, modelled))
    assert model.uncertainty_pct > 1.5 * mast.uncertainty_pct


def test_a_farm_s_yield_feeds_the_project(assess):
    pytest.importorskip("py_wake")
    results = assess(
        windy_year(rows=480),
        [SPEED, VANE],
        turbines=[{**RAMP, "rotor_diameter_m": 70}],
        farm={"layout": "layout.csv"},
        files={"layout.csv": "name,latitude,longitude\nA,31.018,-9.003\nB,31.02,-9\n"},
        finance=FINANCE,
    )
    project, single, net_mwh = (
        results["project"],
        results["turbines"][0],
        results["farm"]["net_mwh"],
    )
    assert (project["count"], project["p50_mwh"]) == (2, net_mwh)
    assert net_mwh < 2 * single["p50_mwh"]
    assert project["finance"]["npv"] == approx((70 * net_mwh - 80_000) * annuity(0.07) - 3_000_000)
    terms = {term["name"]: term["value_pct"] for term in project["uncertainty_terms"]}
    assert terms["horizontal"] == approx(2 + 2.22, abs=0.02)  # 0.02° of latitude, in km
    assert terms["wake"] == approx(25 * (2 * single["net_mwh"] / net_mwh - 1), rel=0.02)


def test_the_chapter_follows_the_farm_though_another_turbine_is_better(site):
    pytest.importorskip("py_wake")
    folder = site(
        record(ws=np.resize([7.0, 9.0], 1000)),
        turbines=[{**RAMP, "rotor_diameter_m": 70}, {**RAMP, "name": "Tall", "hub_height_m": 120}],
        farm={"layout": "layout.csv"},
        files={"layout.csv": "name,latitude,longitude\nA,31.018,-9.003\nB,31.02,-9\n"},
        uncertainty_pct={"wake": 3},
    )
    assessment = windreport.assess(windreport.load_site(folder))
    finding, *blocks = aep.write(assessment).blocks
    assert finding.parts[0].startswith("The farm of 2 × Ramp has an estimated annual")
    assert "Tall" not in finding.parts[0]
    texts = [part for block in blocks if block.kind == "paragraph" for part in block.parts]
    assert any("Tall has the highest capacity factor" in str(text) for text in texts)
    captions = {block.id: block.caption for block in blocks if hasattr(block, "caption")}
    assert all(captions[name].startswith("Wind farm") for name in ("losses", "yield-by-hour"))
    assert "Ramp" in captions["yield-by-height"]
    results = windreport.results(assessment)
    assert "wake" in column(results["project"]["uncertainty_terms"], "name")
    assert "wake" not in terms_of(results)


def test_a_known_class_ranks_first_where_the_weakest_is_ruled_out(assess):
    turbines = [{"model": "E-92/2350", "hub_height_m": 85}]
    gentle, windy = (
        assess(windy_year(c_ms, rows=480), turbines=turbines)["library"] for c_ms in (6, 9)
    )
    factors_pct = column(gentle["matches"], "net_capacity_factor_pct")
    assert (gentle["windy"], factors_pct) == (False, sorted(factors_pct, reverse=True))
    assert windy["windy"]
    assert [bool(one["iec_classes"]) for one in windy["matches"]] == [True] * 5 + [False] * 3


def test_no_match_is_recommended_beyond_the_standard_classes(site):
    chapter = aep.write(windreport.assess(windreport.load_site(site(windy_year(15, rows=480)))))
    assert any("No library model of a similar size" in str(vars(block)) for block in chapter.blocks)


def test_no_printed_yield_exceeds_a_year_at_rated_power(site):
    given = {**CERTAIN, "losses": 40}
    folder = site(STEADY.assign(ws=STEADY.ws + 4), uncertainty_pct=given, losses_pct=NO_LOSSES)
    chapter = aep.write(windreport.assess(windreport.load_site(folder)))
    rows = {block.id: block.data.rows for block in chapter.blocks if hasattr(block, "data")}
    # P50 is 7,884 MWh, so P45 is 8,280 and P40 8,683; P35 would pass 8,760.
    assert next(row for row in rows["exceedance"] if row[1])[:2] == (40, approx(8683, abs=1))
    assert rows["p-values"][0][-1] is None  # 7 % of the P50


def test_the_swings_follow_the_closed_forms(assess):
    project = assess(STEADY, finance=FINANCE, losses_pct=NO_LOSSES)["project"]
    rises = {one["driver"]: one["npv_up"] - project["finance"]["npv"] for one in project["swings"]}
    revenue = 70 * 4380
    assert rises == approx(
        {
            "wind": 0.16 * revenue * annuity(0.07),
            "tariff": 0.2 * revenue * annuity(0.07),
            "capex": -300_000,
            "opex": -8000 * annuity(0.07),
            "discount_rate": (revenue - 40_000) * (annuity(0.09) - annuity(0.07)),
        }
    )


def test_other_towers_and_hours_follow_the_ramp(assess):
    results = assess(STEADY, losses_pct=NO_LOSSES, analysis={"shear": {"alpha": 0.2}})
    heights = np.array([40, 60, 80, 100, 120])
    assert column(results["hub_heights"], "hub_height_m") == heights.tolist()
    assert column(results["hub_heights"], "net_mwh") == approx(
        876 * (8 * (heights / 80) ** 0.2 - 3)
    )
    january, february, *_ = results["month_hour_capacity_factor_pct"]
    assert (january, february) == (approx([40, 60] * 12), [None] * 24)


def test_the_best_match_beats_or_equals_any_library_candidate(assess):
    first = assess(windy_year(6), turbines=None, finance=FINANCE)["library"]["matches"]
    assert column(first, "lcoe_per_mwh") == sorted(column(first, "lcoe_per_mwh"))
    models = [{"model": first[0]["name"], "hub_height_m": first[0]["hub_height_m"]}]
    models += [{"model": name, "hub_height_m": 100} for name in ("V90/2000", "N117/2400")]
    turbines = assess(windy_year(6), turbines=models)["turbines"]
    assert turbines[0]["net_mwh"] == first[0]["net_mwh"]
    assert max(column(turbines, "net_capacity_factor_pct")) == first[0]["net_capacity_factor_pct"]


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"finance": {**FINANCE, "discount_rate_pct": 0.07}}, "tiny-discount-rate"),
        ({"finance": {**FINANCE, "tariff_per_mwh": 0.07}}, "implausible-finance"),
        ({"finance": {**FINANCE, "capex_per_kw": 1_500_000}}, "implausible-finance"),
        ({"uncertainty_pct": {"measurement": 0.02}}, "tiny-uncertainty"),
        ({"uncertainty_pct": CERTAIN}, "tiny-uncertainty"),
        ({"finance": {**FINANCE, "tariff_per_mwh": 7}}, "implausible-finance"),
        ({"finance": {**FINANCE, "opex_per_kw_year": 3}}, "implausible-finance"),
        ({"finance": {**FINANCE, "inflation_pct": 0.02}}, "tiny-yearly-rate"),
        ({"finance": {**FINANCE, "degradation_pct": 0.005}}, "tiny-yearly-rate"),
        ({"finance": {**FINANCE, "inflation_pct": 9}}, "discount-below-inflation"),
    ],
    ids=[
        "rate",
        "per-kwh",
        "per-mw",
        "fraction",
        "certain",
        "cents",
        "share",
        "inflation",
        "ageing",
        "real",
    ],
)
def test_a_likely_slip_of_unit_is_flagged(assess, settings, code):
    assert code in codes(assess(STEADY, **settings))
    assert code not in codes(assess(STEADY, finance=FINANCE))


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_the_project(site, key):
    folder = site(STEADY, finance={**FINANCE, "inflation_pct": 1})
    before = results_of(folder)["project"]
    change(folder, key, CHANGES[key])
    assert results_of(folder)["project"] != before


def test_the_report_says_that_a_project_never_pays_back(site, run, tmp_path):
    site(windy_year(0.5, rows=480), finance=FINANCE)
    assert run("build", "--no-pdf").exit_code == 0
    page = (tmp_path / "output/site0/index.html").read_text()
    assert "is not recovered" in page
    assert not re.search(r"\b(None|nan|inf)\b", re.sub(r"<[^>]*>", " ", page))
    finance = json.loads((tmp_path / "output/site0/results.json").read_text())["project"]["finance"]
    assert (finance["irr_pct"], finance["payback_years"]) == (None, None)
