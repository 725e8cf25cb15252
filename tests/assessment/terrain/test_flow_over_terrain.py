"""Each turbine's wind over terrain, from site.yaml to results.json and the report."""

import numpy as np
import pandas as pd
import pytest
from farm_sites import TURBINE, points
from hilly_sites import CRS, FRAME, hill, hilly_site, location, mast
from support import CORPUS, change, codes, column, needs_corpus, page_text, results_of, windy_year
from terrain_maps import write_raster

import windreport
from windreport.assessment.long_term.mcp import correct_to_long_term
from windreport.assessment.resource.wind import assess_wind
from windreport.assessment.terrain.masts import assess_masts
from windreport.assessment.terrain.site_flow import SiteFlow
from windreport.assessment.terrain.wind_field import WindField
from windreport.figures.drawing import Drawing
from windreport.inputs.terrain import read
from windreport.methods.terrain.flow import FlowModel

CHANGES = {
    "terrain.elevation": "other.tif",
    "terrain.roughness": 0.5,
    "terrain.crs": "+proj=tmerc +lon_0=-9 +k=0.9996 +x_0=500300 +datum=WGS84",
    "terrain.roughness_classes": {"10": 0.1},
}
WESTERLY = windy_year(rows=240).assign(wd=270 + np.resize([-0.1, 0, 0.1], 240))
SECTORS = "centre_deg,frequency_pct,k,c_ms\n0,10,2,6\n90,20,2,7\n180,30,2,8\n270,40,2,9\n"
TABLE = "Site\n30.5 -9 100\n4 1 0\n10 20 30 40\n" + "".join(
    f"{speed} 250 250 250 250\n" for speed in (4, 8, 12, 16)
)
FILES = {"sectors.csv": SECTORS, "wind.tab": TABLE}
WINDS = {
    "series": {},
    "table": {"series": None, "frequency_table": {"file": "wind.tab"}},
    "sectors": {"series": None, "statistics": {"height_m": 60, "sectors": "sectors.csv"}},
}


@pytest.fixture(autouse=True)
def _small_grids(monkeypatch):
    monkeypatch.setattr(read, "REACH_M", 3300)


def flat(east, north):
    return 200


def warning(results, code):
    return next(each for each in results["warnings"] if each["code"] == code)


def west(point):
    return point["sectors"][9]


def horizontal_pct(folder):
    project = windreport.assess(windreport.load_site(folder)).project_results.project
    return project.budget.term("horizontal").value_pct


@pytest.mark.parametrize("kind", WINDS)
def test_flat_ground_changes_no_yield_and_a_hill_does(tmp_path, kind):
    settings = {"wind": WINDS[kind], "files": FILES}
    plain = hilly_site(tmp_path / "a", location=location() | {"elevation_m": 200}, **settings)
    plain = results_of(plain)
    level = results_of(hilly_site(tmp_path / "b", flat, **settings))
    hilly = results_of(hilly_site(tmp_path / "c", hill(), **settings))
    assert plain["terrain"] is None
    for key in ("gross_mwh", "wake_loss_pct", "net_mwh"):
        assert level["farm"][key] == pytest.approx(plain["farm"][key], rel=1e-9)
    assert level["turbines"][0]["net_mwh"] == pytest.approx(plain["turbines"][0]["net_mwh"])
    foot, top = hilly["farm"]["turbines"]
    assert top["hub_mean_ms"] > 1.1 * foot["hub_mean_ms"]
    assert top["gross_mwh"] > foot["gross_mwh"]


def test_a_hub_takes_the_mast_s_wind_times_their_ratio_of_speed_ups(tmp_path):
    results = results_of(hilly_site(tmp_path, hill(), data=WESTERLY))
    at_mast, top = results["farm"]["turbines"]
    mean_ms = results["masts"][0]["mean_ms"]
    assert at_mast["hub_mean_ms"] == pytest.approx(mean_ms, rel=1e-4)
    ratio = west(top)["speed_up"] / west(results["terrain"])["speed_up"]
    assert ratio > 1.1
    assert top["hub_mean_ms"] == pytest.approx(ratio * mean_ms, rel=1e-3)
    # ISO 2533 at 300 m and 400 m.
    assert column([at_mast, top], "air_density_kg_m3") == pytest.approx([1.190, 1.179], abs=1e-3)
    assert top["wake_loss_pct"] > 0 == at_mast["wake_loss_pct"]
    assert "steep-terrain" not in codes(results)


@pytest.mark.parametrize("source", ["own shear", "assumed shear", "weather model"])
def test_what_is_taken_out_at_a_mast_on_a_hill(tmp_path, source):
    settings = {
        "channels": [
            {"column": "ws", "quantity": "speed", "height_m": 20},
            *mast("", 0)["series"]["channels"][1:],
        ],
        "series": {"modelled": source == "weather model"},
        "analysis": {"shear": {"alpha": 0.1} if source == "own shear" else {}},
    }
    folder = hilly_site(tmp_path, hill(at_east_m=0), [(0, 0)], data=WESTERLY, **settings)
    results = results_of(folder)
    [turbine] = results["farm"]["turbines"]
    low, high = west(results["terrain"])["speed_up"], west(turbine)["speed_up"]
    assert low > high + 0.05
    ratio = {"own shear": 1, "assumed shear": high / low, "weather model": high}[source]
    lifted_ms = next(level["mean_ms"] for level in results["heights"] if level["height_m"] == 100)
    assert turbine["hub_mean_ms"] == pytest.approx(ratio * lifted_ms, rel=1e-3)
    assert results["turbines"][0]["gross_mwh"] == pytest.approx(turbine["gross_mwh"], rel=1e-4)


def test_the_map_supplies_what_is_left_out_and_checks_the_rest(tmp_path):
    folder = hilly_site(
        tmp_path,
        hill(),
        points((0, 500, 450), (1500, 0, ""), columns="elevation_m"),
        receptors=points((1500, 600), (0, 6000)),
        masts=[mast("M2", 900)],
        files={"M2.csv": WESTERLY},
        terrain={"elevation": "dem.tif"},
    )
    site = windreport.load_site(folder)
    shoulder_m = 200 + 100 * np.exp(-0.5)
    assert site.location.elevation_m == pytest.approx(204.4, abs=0.5)
    assert site.masts[0].location.elevation_m == pytest.approx(shoulder_m, abs=0.5)
    assert [place.ground_m for place in site.farm.layout] == pytest.approx([450, 300], abs=0.5)
    assert site.planning.receptors[0].place.ground_m == pytest.approx(shoulder_m, abs=0.5)
    warned = {caveat.code: caveat for caveat in site.warnings}
    assert "At T1, it is 450 m against 203 m" in warned["elevation-differs-from-map"].message
    assert warned["elevation-differs-from-map"].serious
    assert warned["off-elevation-map"].message.endswith(": R2.")
    assert "roughness-assumed" in warned
    assert "missing-elevations" not in warned


@pytest.mark.parametrize(("crag_m", "error"), [(2500, "overestimated"), (0, "underestimated")])
def test_steep_ground_says_which_way_the_error_runs(tmp_path, crag_m, error):
    folder = hilly_site(tmp_path, hill(500, crag_m, 400), [(2500, 0)])
    steep = warning(results_of(folder), "steep-terrain")
    assert steep["serious"]
    assert f"probably {error} at T1" in steep["message"]


def test_the_horizontal_uncertainty_follows_distance_correction_and_rix(tmp_path):
    level = hilly_site(tmp_path / "a", flat, [(2000, 0)])
    assert horizontal_pct(level) == pytest.approx(2 + 0.5 * 2, abs=0.01)
    steep = hilly_site(tmp_path / "b", hill(300, 2000, 400), [(2000, 0)])
    results = results_of(steep)
    [turbine] = results["farm"]["turbines"]
    change_pct = 100 * (turbine["hub_mean_ms"] / results["masts"][0]["mean_ms"] - 1)
    delta_rix = turbine["rix_pct"] - results["terrain"]["rix_pct"]
    expected_pct = 2 + np.linalg.norm([1, change_pct / 4, delta_rix])
    assert horizontal_pct(steep) == pytest.approx(expected_pct, abs=0.01)


def test_a_hilltop_needs_a_stronger_class(tmp_path):
    turbines = [{**TURBINE, "iec_class": "III"}]
    folder = hilly_site(tmp_path, hill(220), data=windy_year(c_ms=7), turbines=turbines)
    assessment = windreport.assess(windreport.load_site(folder))
    at_mast, top = assessment.conditions.positions
    assert (at_mast.hub.suitability, top.hub.suitability) == ("unknown", "unsuited")
    assert assessment.verdict.turbine_ruled_out
    assert top.hub.v50_ms / at_mast.hub.v50_ms == pytest.approx(
        top.hub.mean_ms / at_mast.hub.mean_ms, rel=0.02
    )
    assert top.hub.v50_ms > 1.15 * at_mast.hub.v50_ms


def test_the_verdict_judges_the_wind_of_the_turbines(tmp_path):
    def power_class(position):
        folder = hilly_site(tmp_path, hill(220), [position], data=windy_year(6.5, 240))
        return results_of(folder)["verdict"]["criteria"][0]

    assert not power_class((0, 0))["met"]
    assert power_class((1500, 0))["met"]


def test_wind_with_no_direction_takes_the_mean_of_the_sectors(tmp_path):
    results = results_of(hilly_site(tmp_path, hill(), data=WESTERLY[["ws"]]))
    top = results["farm"]["turbines"][1]
    at_top, at_mast = (
        np.array(column(p["sectors"], "speed_up")) for p in (top, results["terrain"])
    )
    expected_ms = np.mean(at_top / at_mast) * results["masts"][0]["mean_ms"]
    assert top["hub_mean_ms"] == pytest.approx(expected_ms, rel=1e-3)
    assert "flow-needs-direction" in codes(results)


def test_the_climate_of_a_map_is_that_of_a_turbine_there(tmp_path):
    other = windy_year(rows=240, c_ms=9)
    folder = hilly_site(tmp_path, hill(), masts=[mast("M2", 900)], files={"M2.csv": other})
    site = windreport.load_site(folder)
    wind = assess_wind(site)
    long_term, profile, _ = correct_to_long_term(site, wind)
    field = WindField(site, assess_masts(site, wind, profile, long_term)[0], SiteFlow(site))
    area, hub = field.over_area(field.flow.points_m[3:], 100), field.at(3, 100)
    assert area.frequency.sum() == pytest.approx(1)
    assert area.mean_ms[0] == pytest.approx(hub.sample.mean_ms, rel=2e-3)
    assert area.density_kg_m3[0] == pytest.approx(hub.mean_density_kg_m3, rel=1e-4)


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_the_flow(tmp_path, key):
    terrain = {"elevation": "bare.tif", "roughness": "cover.tif", "crs": CRS}
    folder = hilly_site(tmp_path, farm=None, terrain=terrain)
    grid = {"crs": CRS, "frame": FRAME, "cell": 100, "cells": (60, 60)}
    write_raster(folder / "bare.tif", hill(), named=False, **grid)
    write_raster(folder / "other.tif", hill(50), **grid)
    write_raster(
        folder / "cover.tif", lambda e, n: np.where(e < -500, 10, 30), dtype="uint8", **grid
    )

    def flow():
        return SiteFlow(windreport.load_site(folder)).describe(0, 100)

    before = flow()
    change(folder, key, CHANGES[key])
    assert flow() != before


def test_the_report_tells_of_the_model_and_new_text_does_not_run_it_again(tmp_path, monkeypatch):
    monkeypatch.setenv("WINDREPORT_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(
        Drawing, "svg", lambda _: '<svg width="9pt" height="9pt" viewBox="0 0 9 9"></svg>'
    )
    folder = hilly_site(
        tmp_path / "sites/a", hill(), masts=[mast("M2", 900)], files={"M2.csv": WESTERLY}
    )

    def page():
        windreport.build_sites(tmp_path / "sites", tmp_path / "output", pdf=False)
        return page_text((tmp_path / "output/a/index.html").read_bytes())

    first = page()
    for text in (
        "Flow modelling",
        "Cross-prediction of the mean speed",
        "Free-stream wind at each hub",
    ):
        assert text in first
    for text in (
        "terrain flow",
        "One wind climate",
        "no flow model",
        "at one point",
        "level ground",
    ):
        assert text not in first

    def refuse(*arguments, **options):
        raise AssertionError("the work was done again")

    monkeypatch.setattr(FlowModel, "__init__", refuse)
    monkeypatch.setattr(read, "read_layers", refuse)
    change(folder, "description", "On a round hill.")
    change(folder, "name", "Renamed")
    assert "On a round hill." in page()


@needs_corpus
def test_askervein_s_measured_speed_ups(monkeypatch):
    monkeypatch.undo()
    results = results_of(CORPUS / "terrain/askervein")
    measured = pd.read_csv(CORPUS / "terrain/askervein/measured.csv", index_col="name")
    reference = results["terrain"]["sectors"][7]
    assert reference["centre_deg"] == 210
    modelled = {t["name"]: t["sectors"][7]["speed_up"] for t in results["farm"]["turbines"]}
    errors = (pd.Series(modelled) / reference["speed_up"] - measured.ratio)[measured.lee == 0]
    assert errors.count() == 29
    assert np.sqrt((errors**2).mean()) < 0.10
