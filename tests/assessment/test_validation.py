"""The papers' sites, against their printed figures and against those figures' right values."""

from math import gamma, sqrt

import printed
import production
import pytest
import validation
from published_sites import write_published
from pytest import approx
from support import at_height, codes, column, needs_corpus, results_of
from validation import PAGE, TABLES, Pair, site

SITES = ["taza", "dakhla", "annaba", "tantan", *printed.PROVINCES, *printed.TETUAN]


@pytest.mark.parametrize(
    "tables", [TABLES, pytest.param(production.TABLES, marks=needs_corpus)], ids=["papers", "farms"]
)
def test_the_page_is_current(tables):
    page = PAGE.read_text("utf-8")
    assert all(f"<!-- {name} -->" in page for name in tables)
    fresh = validation.with_fresh_tables(page, tables)
    assert page == fresh, "Run: python tests/helpers/validation.py"


@needs_corpus
def test_each_withheld_height_is_within_the_stated_interval():
    assert [row[-1] for row in production.withheld_heights()][1:] == ["Yes"] * 3


@pytest.mark.parametrize("name", TABLES)
def test_what_is_said_to_agree_does(name):
    pairs = [(row[0], cell) for row in TABLES[name]() for cell in row if isinstance(cell, Pair)]
    agreeing = [(label, pair) for label, pair in pairs if pair.within is not None]
    assert agreeing
    for label, pair in agreeing:
        assert pair.ours == approx(float(pair.printed), abs=pair.within), label


@pytest.mark.parametrize("name", SITES)
def test_each_site_is_cited_and_has_no_invented_record(name):
    results = site(name)
    assert results["published"]["sources"]
    assert results["air_density_kg_m3"] == 1.225
    assert (results["measured"], results["hourly"], results["rose"]["sectors"]) == ([], [], [])
    assert results["verdict"]["evidence_grade"] == "D"
    assert ("inconsistent-statistics" in codes(results)) == (name == "tantan")


def test_verdicts():
    assert site("dakhla")["verdict"]["level"] == "feasible"
    assert [site(name)["power_class"]["class"] for name in ("taza", "annaba")] == [1, 1]


def test_the_months_of_taza_and_dakhla_mix_to_their_year():
    powers = [at_height(site(name), 50)["power_density_wm2"] for name in ("dakhla", "taza")]
    assert powers == approx([389.6, 112.4], abs=0.05)
    assert site("taza")["monthly"][1]["power_density_wm2"] == approx(172.6, abs=0.05)


@pytest.mark.parametrize("month", [7, 10, 11])
def test_el_khchine_took_the_wrong_branch_below_4_ms(month):
    k, c_ms, variability_k = map(float, printed.TAZA[month - 1][:3])
    mean_ms = c_ms * gamma(1 + 1 / k)
    assert mean_ms < 4
    assert 0.83 * sqrt(mean_ms) == approx(variability_k, abs=0.01)


def test_el_khchines_turbines_under_his_yearly_fit(tmp_path):
    turbines = [{"model": name, "hub_height_m": 50} for name in printed.TURBINES]
    folder = write_published(
        tmp_path / "site", 50, overall={"k": 4.3, "c_ms": 8.8}, turbines=turbines
    )
    factors = column(results_of(folder)["turbines"], "gross_capacity_factor_pct")
    assert factors == approx([28.5, 41.5, 33.2], abs=0.05)


def test_annaba():
    results = site("annaba")
    assert column(results["yearly"], "year") == list(range(2007, 2018))
    windiest = max(results["month_by_year"], key=lambda cell: cell["mean_ms"])
    assert (windiest["year"], windiest["month"]) == (2015, 2)
    assert (windiest["mean_ms"], windiest["std_ms"]) == approx((4.826, 2.604))
    assert results["monthly"][6]["energy_density_kwh_m2"] == approx(72, abs=1)
    at_60_m = at_height(validation.annaba_from_k_and_c(), 60)["monthly"]
    assert column(at_60_m, "energy_density_kwh_m2")[6:10:3] == approx([194.7, 108.4], rel=0.002)
    january = validation.assess(10, overall={"mean_ms": 3.467, "std_ms": 2.077})["weibull"]
    assert (january["k"], january["c_ms"]) == approx((1.744, 3.892), abs=0.001)


def test_taroudannt_has_the_highest_mean():
    means_ms = {name: site(name)["distribution"]["mean_ms"] for name in printed.PROVINCES}
    assert means_ms["taroudannt"] == max(means_ms.values()) == approx(5.71, abs=0.005)


@pytest.mark.parametrize(
    ("name", "parameters", "speeds_ms", "wm2"),
    [
        ("torreta", (2.108, 8.525), (6.26, 11.72), 479.5),
        ("el-haouma", (2.476, 10.653), (8.64, 13.55), 824.0),
        ("el-koudia-al-baida", (2.816, 11.711), (10.01, 14.18), 1013.5),
    ],
    ids=list(printed.TETUAN),
)
def test_tetuan(name, parameters, speeds_ms, wm2):
    fit = site(name)["weibull"]
    assert fit["method"] == "standard_deviation"
    assert (fit["k"], fit["c_ms"]) == approx(parameters, abs=0.001)
    k, c_ms = printed.TETUAN[name][:2]
    given = validation.assess(10, overall={"k": k, "c_ms": c_ms})
    speeds = given["weibull"]["most_probable_ms"], given["weibull"]["max_energy_ms"]
    assert speeds == approx(speeds_ms, abs=0.005)
    assert given["distribution"]["power_density_wm2"] == approx(wm2, abs=0.05)


def test_tantans_measured_column():
    results = site("tantan")
    figures, fits = results["distribution"], results["weibull"]["fits"]
    assert (figures["mean_ms"], figures["std_ms"]) == approx((5.200, 2.517), abs=0.0005)
    assert figures["power_density_wm2"] == approx(154.9, abs=0.05)
    for method, expected in {
        "standard_deviation": (2.199, 5.872),
        "modified_maximum_likelihood": (2.157, 5.864),
        "wasp": (2.135, 5.876),
    }.items():
        assert (fits[method]["k"], fits[method]["c_ms"]) == approx(expected, abs=0.0005)


def test_tantans_impossible_c_is_flagged():
    flags = [w for w in site("tantan")["warnings"] if w["code"] == "inconsistent-statistics"]
    assert any(flag["serious"] for flag in flags)
    assert any("2.52" in flag["message"] and "does not affect" in flag["message"] for flag in flags)
    assert any("January" in flag["message"] and "2.64" in flag["message"] for flag in flags)
