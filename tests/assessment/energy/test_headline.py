"""The verdict, the summary and the portfolio are all about one project."""

import datetime
from math import gamma, log

import pytest
from pytest import approx
from report_files import website_files
from support import RAMP, codes, page_text, results_of

import windreport
from windreport.chapters.portfolio.ranking import write_portfolio

ROTOR = {**RAMP, "rotor_diameter_m": 80}
FAST_CURVE = "speed_ms,power_kw\n3,0\n9,1000\n25,1000\n"
FAST = {"name": "Fast", "curve": "fast.csv", "hub_height_m": 80}
FINANCE = {
    "currency": "EUR",
    "capex_per_kw": 1500,
    "opex_per_kw_year": 43,
    "tariff_per_mwh": 70,
    "discount_rate_pct": 7,
}
FILES = {
    "fast.csv": FAST_CURVE,
    # In line with the wind, three diameters apart.
    "layout.csv": "name,latitude,longitude\nT1,31,-9\nT2,31.0022,-9\n",
    "homes.csv": "name,latitude,longitude\nSchool,30.995,-9\n",
}
FARM = {"layout": "layout.csv"}


@pytest.fixture
def windy(site):
    """A site of Rayleigh winds with this mean, all from the north."""

    def write(mean_ms, height_m=80, shear=None, **settings):
        c_ms = mean_ms / gamma(1.5)
        rows = "".join(f"{30 * n},{100 * (n == 0)},2,{c_ms}\n" for n in range(12))
        return site(
            "",
            wind={"series": None, "statistics": {"height_m": height_m, "sectors": "sectors.csv"}},
            quality=None,
            analysis={"seasonal_weighting": None, "shear": shear},
            files={**FILES, "sectors.csv": "centre_deg,frequency_pct,k,c_ms\n" + rows},
            **settings,
        )

    return write


def summary(folder):
    assessment = windreport.assess(windreport.load_site(folder))
    files = website_files(
        assessment, datetime.date(2026, 1, 1), pdf=False, draw=lambda todo: [""] * len(todo)
    )
    return page_text(files["index.html"]).split('id="summary"')[1].split("</section>")[0]


def criterion(results, name):
    return next(one for one in results["verdict"]["criteria"] if one["name"] == name)


def term_pct(subject, name):
    return next(one["value_pct"] for one in subject["uncertainty_terms"] if one["name"] == name)


def serious(results):
    return [warning["code"] for warning in results["warnings"] if warning["serious"]]


def rayleigh_mean_ms(power_density_wm2):
    return (power_density_wm2 / (0.5 * 1.225 * 6 / 3.14159265)) ** (1 / 3)


def test_a_farm_is_judged_after_its_wakes_and_not_by_a_better_candidate(windy):
    settings = {"turbines": [ROTOR, FAST], "verdict": {"min_capacity_factor_pct": 35}}
    folder = windy(7.5, farm=FARM, **settings)
    results = results_of(folder)
    farm_pct = results["farm"]["net_capacity_factor_pct"]
    assert farm_pct < 35 < results["turbines"][0]["net_capacity_factor_pct"]
    assert criterion(results, "net_capacity_factor_pct")["value"] == approx(farm_pct)
    assert (results["verdict"]["level"], results["verdict"]["best_turbine"]) == ("marginal", "Fast")
    assert f"The farm has a net capacity factor of {farm_pct:.1f} %" in summary(folder)
    assert "Fast" not in summary(folder)


def test_a_farm_that_does_not_pay_is_not_saved_by_a_candidate_that_would(windy):
    finance = {**FINANCE, "tariff_per_mwh": 55}
    results = results_of(windy(7.5, farm=FARM, turbines=[ROTOR, FAST], finance=finance))
    assert results["project"]["finance"]["npv"] < 0 < results["turbines"][1]["finance"]["npv"]
    assert not criterion(results, "npv")["met"]


def test_a_farms_figure_under_the_one_seventh_law_has_that_laws_wakes(windy):
    settings = {"farm": FARM, "turbines": [ROTOR]}
    assumed = results_of(windy(5.5, 10, **settings))["project"]
    by_the_law = results_of(windy(5.5, 10, {"alpha": 1 / 7}, **settings))["project"]
    assert assumed["one_seventh_net_mwh"] == approx(by_the_law["net_mwh"])
    assert assumed["net_mwh"] > 1.1 * by_the_law["net_mwh"]


def test_the_summary_gives_the_range_between_the_two_laws(windy):
    # 5.5 × 8^(1/7) = 7.40, and 5.5 × 8^0.25 = 9.25.
    assert "ranges from 7.4 to 9.2 m/s, and the net yield" in summary(
        windy(5.5, 10, {"alpha": 0.25})
    )


def test_the_project_is_the_best_turbine_that_the_site_does_not_rule_out(windy):
    turbines = [{**FAST, "iec_class": "III"}, {**RAMP, "iec_class": "I"}]
    folder = windy(9, turbines=turbines)  # class III ends at a mean of 7.5 m/s
    results = results_of(folder)
    assert (results["project"]["turbine"], results["verdict"]["level"]) == ("Ramp", "feasible")
    assert "The yield is that of Ramp" in summary(folder)


@pytest.mark.parametrize(
    ("mean_ms", "iec_class", "level", "warning"),
    [
        (9.9, None, "feasible", None),
        (10.1, None, "marginal", "turbine-unsuited"),
        (10.1, "I", "marginal", "turbine-unsuited"),
        (10.1, "S", "feasible", "special-class-unconfirmed"),
    ],
)
def test_beyond_the_standard_classes_only_class_s_stands(windy, mean_ms, iec_class, level, warning):
    results = results_of(windy(mean_ms, turbines=[{**RAMP, "iec_class": iec_class}]))
    assert results["verdict"]["level"] == level
    assert serious(results) == ([warning] if warning else [])


def test_a_curve_beyond_the_betz_limit_is_not_the_best_while_another_is_sound(windy):
    turbines = [{**FAST, "rotor_diameter_m": 66}, RAMP]  # 1 MW of the 1.53 MW in 9 m/s
    assert results_of(windy(7, turbines=turbines))["project"]["turbine"] == "Ramp"


def test_where_no_turbine_suits_the_summary_says_so_and_offers_no_yield(windy):
    text = summary(windy(12, turbines=None))
    assert text.index("No turbine assessed is suitable") < text.index("power class")
    assert "MWh" not in text


def test_an_unsuited_farm_is_marginal_though_another_candidate_suits(windy):
    turbines = [{**ROTOR, "iec_class": "III"}, {**FAST, "iec_class": "I"}]
    folder = windy(9, farm=FARM, turbines=turbines)
    assert results_of(folder)["verdict"]["level"] == "marginal"
    assert "The farm’s turbine, Ramp, is not suitable" in summary(folder)


@pytest.mark.parametrize(
    ("mean_ms", "offshore", "warned"),
    [(8, False, False), (8.8, False, True), (8.8, True, False), (9.9, True, True)],
)
def test_a_capacity_factor_beyond_real_farms_is_a_serious_warning(windy, mean_ms, offshore, warned):
    results = results_of(windy(mean_ms, turbines=[FAST], location={"offshore": offshore}))
    assert (results["project"]["net_capacity_factor_pct"] > (60 if offshore else 55)) is warned
    assert ("implausible-capacity-factor" in serious(results)) is warned


@pytest.mark.parametrize(("hub_m", "met"), [(75, True), (76, False)])
def test_the_power_density_at_a_hub_within_reach_meets_the_first_criterion(windy, hub_m, met):
    # 280 W/m² at 50 m is class 2. At 75 m it is 280 × 1.5^(3/7) = 333 or more, which is class 3.
    folder = windy(rayleigh_mean_ms(280), 50, turbines=[{**RAMP, "hub_height_m": hub_m}])
    results = results_of(folder)
    resource = criterion(results, "power_class")
    assert (resource["met"], resource["height_m"]) == (met, 75 if met else 50)
    assert results["power_class"]["class"] == 2


@pytest.mark.parametrize(("wm2", "margin_pct"), [(309, approx(3, abs=0.1)), (333, None)])
def test_a_thin_margin_of_power_density_is_on_the_summary(windy, wm2, margin_pct):
    folder = windy(rayleigh_mean_ms(wm2), 50)
    assert criterion(results_of(folder), "power_class")["thin_margin"] == margin_pct
    said = "exceeds its threshold by only 3.0 %, with an assumed air density" in summary(folder)
    assert said is (wm2 == 309)
    assert "Under the 1/7 power law, the power" not in summary(folder)


def test_a_margin_that_is_thin_only_under_the_one_seventh_law_says_so(windy):
    # From 10 m, that law gives 309 W/m² at 50 m, and Justus and Mikhail's rule far more.
    folder = windy(rayleigh_mean_ms(309 / 5 ** (3 / 7)), 10)
    assert "Under the 1/7 power law, the power density exceeds its threshold by" in summary(folder)


@pytest.mark.parametrize(
    ("room_db", "allowance_db", "sentence"),
    [
        (0.3, 0, "is only 0.3 dB below its limit, with no allowance for uncertainty."),
        (0.3, 1, "is only 0.3 dB below its limit."),
        (0.3, 2, None),
        (2.1, 0, None),
    ],
)
def test_a_thin_margin_of_noise_is_on_the_summary(windy, room_db, allowance_db, sentence):
    def planned(**limit):
        noise = {"sound_power_dba": 104, "allowance_db": allowance_db, **limit}
        planning = {"receptors": "homes.csv", "noise": noise}
        return windy(8.5, farm=FARM, turbines=[ROTOR], planning=planning)

    level_dba = results_of(planned())["receptors"][0]["noise_dba"]
    text = summary(planned(limit_dba=level_dba + room_db))
    assert (
        f"The predicted noise at School {sentence}" in text
        if sentence
        else "The predicted noise at" not in text
    )


def test_one_margin_by_day_and_night_is_said_once(windy):
    def planned(**limits):
        planning = {"receptors": "homes.csv", "noise": {"sound_power_dba": 104, **limits}}
        return windy(8.5, farm=FARM, turbines=[ROTOR], planning=planning)

    limit_dba = results_of(planned())["receptors"][0]["noise_dba"] + 0.3
    assert summary(planned(limit_dba=limit_dba, night_limit_dba=limit_dba)).count("0.3 dB") == 1


def test_a_small_turbine_is_not_compared_with_large_ones(windy):
    def matched_kw(rated_kw):
        sheet = {"cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25, "hub_height_m": 30}
        results = results_of(windy(7, turbines=[{"rated_kw": rated_kw, **sheet}]))
        return [match["rated_kw"] for match in results["library"]["matches"]]

    assert all(5 <= kw <= 20 for kw in matched_kw(10))
    assert 300 <= min(matched_kw(600)) <= max(matched_kw(600)) <= 1200


@pytest.mark.parametrize(
    ("degradation_pct", "given", "loss_pct"),
    [(0, {}, 2.4), (0.2, {}, 0.6), (0.2, {"environmental": 2.4}, 2.4)],
)
def test_degradation_counts_once(windy, degradation_pct, given, loss_pct):
    finance = {**FINANCE, "degradation_pct": degradation_pct}
    turbine = results_of(windy(8, finance=finance, losses_pct=given))["turbines"][0]
    step = next(loss for loss in turbine["losses"] if loss["name"] == "environmental")
    assert (step["loss_pct"], step["assumed"]) == (approx(loss_pct), not given)


def test_a_wake_loss_that_the_model_replaces_leaves_the_p90_alone(windy):
    plain, given = (
        results_of(windy(8, farm=FARM, turbines=[ROTOR], losses_pct={"wake": wake_pct}))
        for wake_pct in (0, 15)
    )
    assert "wake-loss-replaced" in codes(given)
    assert given["project"]["p90_mwh"] == approx(plain["project"]["p90_mwh"])


@pytest.mark.parametrize(
    ("shear", "alpha_error"),
    [
        ({"alpha": 0.15}, 0.08),
        ({"alpha": 0.45}, 0.15),
        # The log law from 40 to 80 m over 3 m has the exponent ln(ln(80/3)/ln(40/3))/ln 2 = 0.342.
        ({"roughness_m": 3}, 0.342 / 3),
    ],
)
def test_the_vertical_uncertainty_grows_with_the_shear(windy, shear, alpha_error):
    project = results_of(windy(6, 40, shear))["project"]
    assert term_pct(project, "vertical") == approx(100 * log(2) * alpha_error, rel=0.002)


def test_the_portfolio_ranks_projects_and_says_what_holds_each_back(windy):
    date, limit = datetime.date(2026, 1, 1), {"min_capacity_factor_pct": 35}
    folders = {
        "farm": windy(7.5, farm=FARM, turbines=[ROTOR, FAST], verdict=limit),
        "gale": windy(12),
        "good": windy(8),
    }
    sites = {
        name: windreport.results(windreport.assess(windreport.load_site(folder)), date)
        for name, folder in folders.items()
    }
    finding, table = write_portfolio(sites, (), ())[0].blocks
    assert "1 feasible site rests on evidence of grade D" in finding.parts[0]
    titles = [column.title for column in table.data.columns]
    rows = [dict(zip(titles, row, strict=True)) for row in table.data.rows]
    assert [row["Project"] for row in rows] == ["Ramp", "2 × Ramp", "No suitable turbine"]
    assert [row["Net yield"] for row in rows[1:]] == [sites["farm"]["farm"]["net_mwh"], None]
    assert rows[1]["P90"] == sites["farm"]["project"]["p90_mwh"]
    reasons = [table.marks[row, titles.index("Verdict")].detail for row in range(3)]
    assert reasons == ["", "Capacity factor", "Turbine class"]
