"""Yields on a straight power curve, where every figure can be worked out by hand."""

from dataclasses import replace
from types import SimpleNamespace as Stub

import numpy as np
import pytest
from pytest import approx
from support import RAMP, column, record, results_of

import windreport
from windreport.assessment.energy.aep import _published_months_kw
from windreport.model.turbine import IecClass

LOSSES = dict.fromkeys(("wake", "performance", "environmental", "curtailment"), 0)
LOSSES |= {"availability": 20, "electrical": 10}  # 72 % is kept
SHEAR = {"shear": {"alpha": 0.2}}


def steady(speed_ms=8.0):
    return record(ws=[speed_ms - 1, speed_ms + 1] * 24)


def test_a_year_by_month_and_hour(assess):
    data = record(ws=np.full(8760, 8.0))  # 500 kW
    data.loc[data.index.month == 2, "ws"] = 14  # 1,000 kW
    data.loc[data.index.hour == 5, "ws"] = 2
    results = assess(data, losses_pct=LOSSES)
    turbine, gross_mwh = results["turbines"][0], 23 * (337 * 0.5 + 28)
    expected = {
        "gross_mwh": gross_mwh,
        "net_mwh": 0.72 * gross_mwh,
        "gross_capacity_factor_pct": gross_mwh / 87.6,
        "net_capacity_factor_pct": 0.72 * gross_mwh / 87.6,
        "producing_pct": 100 * 23 / 24,
    }
    assert {key: turbine[key] for key in expected} == approx(expected)
    assert results["project"]["net_capacity_factor_pct"] == approx(0.72 * gross_mwh / 87.6)
    steps = [step for step in turbine["losses"] if step["loss_pct"]]
    assert column(steps, "lost_mwh") == approx([0.2 * gross_mwh, 0.08 * gross_mwh])
    assert column(steps, "remaining_mwh") == approx([0.8 * gross_mwh, 0.72 * gross_mwh])
    months = turbine["monthly"][:2]
    assert column(months, "net_mwh") == approx([0.72 * 23 * 15.5, 0.72 * 23 * 28])
    assert column(months, "net_capacity_factor_pct") == approx([34.5, 69])
    grid_pct = np.full((12, 24), 36.0)
    grid_pct[1], grid_pct[:, 5] = 72, 0
    assert np.array(results["month_hour_capacity_factor_pct"]) == approx(grid_pct)


def test_the_check_under_the_one_seventh_law(assess):
    turbines = [{**RAMP, "hub_height_m": 120}]
    analysis = {"shear": {"method": "log_law", "roughness_m": 0.5}}
    project = assess(steady(), turbines=turbines, losses_pct=LOSSES, analysis=analysis)["project"]
    share = 0.72 * (8 * 1.5 ** (1 / 7) - 3) / 10
    assert project["one_seventh_net_mwh"] == approx(8760 * share)
    assert project["one_seventh_net_capacity_factor_pct"] == approx(100 * share)


@pytest.mark.parametrize(
    ("hub_m", "rotor_m", "towers_m"),
    [
        (70, 60, [50, 70, 90, 110]),
        (69, 60, [49, 59, 69, 79, 89]),
        (30, 50, [30, 40, 50]),
        (29, 50, [29, 39]),  # a tip clears the ground by a third of the own height
        (100, 130, [80, 100, 120, 140]),  # or by 15 m
        (100, 131, [100, 120, 140]),
        (180, 60, [140, 160, 180, 200]),
        (190, 60, [150, 170, 190]),
    ],
)
def test_other_towers(assess, hub_m, rotor_m, towers_m):
    turbines = [{**RAMP, "hub_height_m": hub_m, "rotor_diameter_m": rotor_m}]
    towers = assess(steady(), turbines=turbines, analysis=SHEAR)["hub_heights"]
    assert column(towers, "hub_height_m") == towers_m
    power_kw = 100 * (8 * (np.array(towers_m) / 80) ** 0.2 - 3)
    own_kw = power_kw[towers_m.index(hub_m)]
    assert column(towers, "change_pct") == approx(100 * (power_kw / own_kw - 1))
    for tower in (tower for tower in towers if tower["p90_mwh"]):
        expected_mwh = tower["net_mwh"] * (1 - 1.2816 * tower["uncertainty_pct"] / 100)
        assert tower["p90_mwh"] == approx(expected_mwh, rel=1e-3)


def search(folder, models):
    """Search a library of copies of the ramp, each with these changes."""
    site = windreport.load_site(folder)
    library = tuple(replace(site.turbines[0], **changes) for changes in models)
    return windreport.results(windreport.assess(replace(site, library=library)))["library"]


def test_the_library_is_searched_by_size_and_tower(site):
    models = [{"name": f"{kw} kW", "rated_kw": kw} for kw in (499, 500, 2000, 2001)]
    models += [{"name": "Towers", "hub_height_m": hub_m} for hub_m in (121, 120, 90)]
    library = search(site(steady(6), analysis=SHEAR), models)
    assert (library["tallest_hub_m"], library["searched"], library["windy"]) == (120, 3, False)
    matches = [(match["name"], match["hub_height_m"]) for match in library["matches"]]
    assert matches == [("500 kW", 80), ("Towers", 120), ("2000 kW", 80)]


def test_a_low_mast_still_reaches_towers_of_100_m(site):
    channel = {"column": "ws", "quantity": "speed", "height_m": 20}
    assert results_of(site(steady(5), [channel]))["library"]["tallest_hub_m"] == 100


@pytest.mark.parametrize(
    ("speed_ms", "unsuited", "sizes_kw"),
    [
        (7, 0, [1000, 1001, 1002, 1100, 1101, 1102, 1103, 1104]),
        (8, 1, [1101, 1102, 1103, 1104, 1105, 1000, 1001, 1002]),  # too windy for class III
    ],
)
def test_five_classed_matches_and_three_others(site, speed_ms, unsuited, sizes_kw):
    classes = dict.fromkeys(range(1000, 1005), ()) | {1100: (IecClass("III"),)}
    classes |= dict.fromkeys(range(1101, 1108), (IecClass("I"),))
    models = [{"name": str(kw), "rated_kw": kw, "iec_classes": own} for kw, own in classes.items()]
    library = search(site(steady(speed_ms)), models)
    assert (library["unsuited"], column(library["matches"], "rated_kw")) == (unsuited, sizes_kw)


def test_candidates_rank_by_the_lower_of_their_two_yields(site):
    """The tall one makes 623 kW under the given shear and 528 under 1/7; the other 550."""
    turbines = [{**RAMP, "name": "Tall", "hub_height_m": 160}, {**RAMP, "curve": "early.csv"}]
    files = {"early.csv": "speed_ms,power_kw\n2,0\n12,1000\n25,1000\n"}
    folder = site(steady(7.5), turbines=turbines, files=files, analysis={"shear": {"alpha": 0.3}})
    assert results_of(folder)["project"]["turbine"] == "Ramp"


def test_published_months_share_out_the_year():
    turbine = Stub(hub_height_m=80, curve=Stub(output_kw=lambda speed_ms, density: speed_ms))
    months = {
        month: Stub(speed_ms=2 if month == 2 else 1, density_kg_m3=1, sample=Stub(average=float))
        for month in range(1, 13)
    }
    months_kw = _published_months_kw(turbine, Stub(months_at=lambda height_m: months), 393)
    assert [months_kw[1], months_kw[2]] == approx([365, 730])  # 337 days and twice 28 make 393
