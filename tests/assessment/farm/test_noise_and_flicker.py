"""Noise, shadow flicker and setbacks, and their maps and exports."""

import json
import re
from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from farm_sites import GRID_SCALE, OCTAVES_DBA, farm_site, points, pvlib_minutes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from pytest import approx
from support import CORPUS, change, codes, column, needs_corpus, results_of, write_site

import windreport
from windreport.chapters.common.blocks import Figure
from windreport.chapters.farm import noise_and_flicker as neighbours_chapter
from windreport.chapters.farm import wake_losses as farm_chapter
from windreport.figures.content import MapMarker
from windreport.figures.maps.farm import layout_map
from windreport.figures.maps.neighbours import contour_map
from windreport.figures.maps.plan import Plan
from windreport.figures.style import house_style
from windreport.methods.farm.flicker import Rotors, SunTable, shaded_minutes
from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.farm.noise import sound_level_dba, total_db
from windreport.methods.farm.sun import sun_path
from windreport.model.neighbours import Contour
from windreport.publish.exports.geojson import geojson_files

VERGARA = CORPUS / "sites" / "noise-vergara"
NOISE = {"sound_power_dba": OCTAVES_DBA}
ABSORPTION_DB_KM = np.array([0.12, 0.41, 1.04, 1.93, 3.66, 9.66, 32.77, 116.88])
FRAME = LocalFrame(30.5, -9)
CHANGES = {
    "planning.receptors": "other.csv",
    "planning.setback_m": 600,
    "planning.noise.sound_power_dba": 107,
    "planning.noise.ground_factor": 0,
    "planning.noise.receiver_height_m": 1.5,
    "planning.noise.allowance_db": 2,
    "planning.noise.limit_dba": 35,
    "planning.flicker.limit_hours_per_year": 8,
    "planning.flicker.limit_minutes_per_day": 30,
    "planning.flicker.max_distance_m": 400,
    "planning.flicker.timezone": "Europe/Paris",
}


@cache
def sun(latitude, longitude=20):
    return sun_path(latitude, longitude, pd.Timestamp("2025", tz="UTC"), 3)


def assessed(folder):
    return windreport.assess(windreport.load_site(folder))


@pytest.fixture(scope="module")
def village(tmp_path_factory):
    """One turbine. The first four receptors are those of the pvlib reference values."""
    receptors = points(
        (500, 0, "", ""),
        (-400, 200, 45, 50),
        (0, 400, 30, ""),
        (0, -400, "", ""),
        columns="limit_dba,limit_hours_per_year",
    )
    planning = {
        "noise": {**NOISE, "limit_dba": 42},
        "flicker": {"limit_hours_per_year": 30},
        "setback_m": 300,
    }
    folder = tmp_path_factory.mktemp("sites") / "village"
    return assessed(write_site(folder, **farm_site(receptors=receptors, planning=planning)))


def test_flicker_matches_the_values_computed_with_pvlib(village):
    found = windreport.results(village)["receptors"]
    assert column(found, "flicker_hours_per_year") == approx([28.5, 46.8, 0, 0], rel=0.01)
    assert column(found, "flicker_max_minutes_per_day") == [41, 47, 0, 0]
    assert found[0]["nearest_turbine_m"] == approx(500 / GRID_SCALE, abs=0.01)


def test_each_receptor_is_judged_by_its_own_limit(village):
    results = windreport.results(village)
    assert column(results["receptors"], "limits_broken") == [[], [], ["noise_dba"], []]
    tightest = {c.name: (c.subject, c.threshold, c.met) for c in village.neighbours.criteria}
    assert tightest.pop("setback_m")[1:] == (300, True)
    assert tightest == {"noise_dba": ("R3", 30, False), "flicker_hours_per_year": ("R1", 30, True)}
    assert results["verdict"]["level"] == "marginal"


@pytest.mark.parametrize("latitude", [-37, 5, 78])
def test_flicker_matches_a_test_of_every_minute_at_any_latitude(latitude):
    """Hubs to the north, overhead and in line try the wrap, the zenith and the overlap."""
    hubs_m = np.array(
        [(5, 330, 95), (400, 20, 90), (700, 30, 140), (10, -15, 98), (-900, -300, 60)]
    )
    point_m, rotors = np.zeros(3), Rotors(hubs_m.astype(float), 55)
    minutes = np.unique(np.concatenate([*shaded_minutes(point_m, rotors, sun(latitude)).values()]))
    expected = pvlib_minutes(latitude, 20, point_m, hubs_m, 55)
    assert expected.size > 300
    assert np.setxor1d(minutes[minutes % 10 == 0], expected).size <= 0.003 * expected.size
    mapped_h = SunTable(sun(latitude)).hours_per_year(point_m[None], rotors)
    assert mapped_h == approx(minutes.size / 60, rel=0.01)


def test_flicker_is_the_same_in_any_grid(assess):
    from pyproj import Geod, Proj

    place = {"latitude": 65, "longitude": -2}
    longitude, latitude, _ = Geod(ellps="WGS84").fwd(-2, 65, 40, 600)
    found = []
    for crs in ("EPSG:4326", "EPSG:32629", "EPSG:3857", "+proj=utm +zone=31 +units=us-ft"):
        project = (lambda *xy: xy) if crs == "EPSG:4326" else Proj(crs)
        layout, house = (
            "x,y\n{},{}\n".format(*project(*p)) for p in ((-2, 65), (longitude, latitude))
        )
        found += assess(**farm_site(layout, house, location=place, farm={"crs": crs}))["receptors"]
    assert column(found, "nearest_turbine_m") == approx([600] * 4, abs=0.01)
    hours = column(found, "flicker_hours_per_year")
    assert hours[0] > 10
    assert hours == approx([hours[0]] * 4, abs=0.05)


@pytest.mark.parametrize(
    ("zone", "words", "hour"),
    [
        (None, "UTC-01:00 all year", 16),
        ("UTC+01:00", "UTC+01:00", 18),
        ("Europe/Paris", "summer", 19),
    ],
)
def test_the_calendar_keeps_the_clock_that_it_names(site, zone, words, hour):
    """With the sun 11° up in the west, in early April, it is about 17:15 by the sun: 17:55 UTC."""
    planning = {"flicker": {"timezone": zone}}
    found = assessed(site(**farm_site(receptors=points((500, 0)), planning=planning)))
    calendar = neighbours_chapter.write(found).blocks[-4]
    assert words in calendar.caption
    assert [row[1][:13] for row in calendar.data.rows if "-04-04" in row[1]] == [
        f"2025-04-04 {hour}"
    ]


def test_noise_over_hard_ground_matches_the_closed_form():
    """Each end gains 1.5 dB. Beyond 30 times the two heights, the middle gains 3q too."""
    for flat_m, q in ((500, 0), (6240, 0.5)):
        slant_m = np.hypot(flat_m, 100 + 30 - 4)
        bands = OCTAVES_DBA - (20 * np.log10(slant_m) + 11) - ABSORPTION_DB_KM * slant_m / 1000
        found = sound_level_dba(
            np.array([[flat_m, 0, -30.0]]), np.zeros((1, 3)), OCTAVES_DBA, 100, 4, 0
        )
        assert found == approx(total_db(bands + 3 + 3 * q))


@pytest.mark.parametrize(
    ("band", "loss_db"), [(0, -3), (1, 1.725), (2, 7.006), (3, 4.960), (4, 0.658), (6, 0)]
)
def test_porous_ground_takes_what_the_standard_curves_give(band, loss_db):
    """The formulas of ISO 9613-2 for G = 1, worked for a receiver 1.5 m up at 300 m."""
    alone = np.where(np.arange(8) == band, 100, -200)
    slant_m = np.hypot(300, 98.5)
    free_db = 100 - (20 * np.log10(slant_m) + 11) - ABSORPTION_DB_KM[band] * slant_m / 1000
    found = sound_level_dba(np.array([[300.0, 0, 0]]), np.zeros((1, 3)), alone, 100, 1.5, 1)
    assert free_db - found == approx(loss_db, abs=0.002)


def test_two_turbines_add_three_decibels_and_an_allowance_its_own(assess):
    house = points((0, 0))
    one, two = (
        assess(**farm_site(layout, house, planning={"noise": {**NOISE, **more}}))["receptors"][0]
        for layout, more in (
            (points((0, 600)), {}),
            (points((0, 600), (0, -600)), {"allowance_db": 2}),
        )
    )
    assert two["noise_dba"] - one["noise_dba"] == approx(10 * np.log10(2) + 2, abs=1e-3)


@needs_corpus
def test_vergara_matches_the_windpro_printout():
    found = column(results_of(VERGARA)["receptors"], "noise_dba")
    assert found == approx([39.4, 41.9, 31.5, 27.6], abs=0.05)


def test_one_figure_of_sound_power_gets_a_spectrum_that_is_marked(site):
    planning = {"noise": {"sound_power_dba": 104.5}}
    found = assessed(site(**farm_site(receptors=points((500, 0)), planning=planning)))
    assert total_db(windreport.results(found)["planning"]["octaves_dba"]) == approx(104.5)
    parts = [
        part for b in neighbours_chapter.write(found).blocks for part in getattr(b, "parts", ())
    ]
    assert " is assumed." in str(parts)


def test_a_missing_elevation_is_never_taken_as_sea_level(assess, village):
    arguments = farm_site(
        points((0, 0, 900), columns="elevation_m"), points((500, 0)), planning={"noise": NOISE}
    )
    results, level = assess(**arguments), village.neighbours.impacts[0]
    assert results["receptors"][0]["noise_dba"] == approx(level.total.noise_dba)
    assert results["receptors"][0]["flicker_hours_per_year"] == level.total.flicker_hours_per_year
    assert results["receptors"][0]["elevation_m"] is None
    assert "missing-elevations" in codes(results)


def test_a_turbine_on_a_hill_is_like_a_taller_one(assess):
    def exposure(ground_m, hub_m):
        layout = points((0, 0, ground_m), columns="elevation_m")
        arguments = farm_site(layout, points((700, 0, 20), columns="elevation_m"))
        arguments["turbines"] = [{**arguments["turbines"][0], "hub_height_m": hub_m}]
        arguments["planning"]["noise"] = NOISE
        (found,) = assess(**arguments)["receptors"]
        return found["noise_dba"], found["flicker_hours_per_year"]

    assert exposure(80, 100) == approx(exposure(20, 160))


def test_a_blank_elevation_at_any_nearby_turbine_is_serious(site):
    layout = points((0, 0, 400), (900, 0, 0), columns="elevation_m")
    found = assessed(site(**farm_site(layout, points((0, 600, 400), columns="elevation_m"))))
    assert [one.serious for one in found.warnings if one.code == "doubtful-elevations"] == [True]


@pytest.mark.parametrize(
    ("sound_power_dba", "expected"),
    [
        # 82, 93, 96, 98, 98, 95, 90 and 81 dB(A) without their weighting: 125 Hz is the highest.
        ([108.2, 109.1, 104.6, 101.2, 98, 93.8, 89, 82.1], {"unweighted-sound-power"}),
        ([82, 93, 96, 98, 98, 95, 90, 81], set()),
        ([94, 97, 100, 103, 104.5, 105, 105, 104], {"sound-power-not-a-spectrum"}),
        ([104] * 8, {"sound-power-not-a-spectrum"}),
        (78, {"doubtful-sound-power"}),
        (118, {"doubtful-sound-power"}),
    ],
    ids=["unweighted", "weighted", "by speed", "flat", "low", "high"],
)
def test_an_unlikely_sound_power_is_warned_of(assess, sound_power_dba, expected):
    planning = {"noise": {"sound_power_dba": sound_power_dba}}
    results = assess(**farm_site(None, points((0, 900)), planning=planning))
    assert {code for code in codes(results) if "sound" in code} == expected


@pytest.mark.parametrize("place", [(30.5, -9), (-37.7, 145.2), (66.5, 180), (0, 0)], ids=str)
def test_a_map_marks_each_coordinate_where_it_lies(place):
    frame = LocalFrame(*place)
    with house_style():
        plan = Plan(np.array([(-900.0, -900), (900, 900)]), 100, 240, frame, None)
    labels = [text for text in plan.ax.texts if "°" in text.get_text()]
    assert {text.get_rotation() for text in labels} == {0, 90}
    for text in labels:
        number, side = text.get_text().split("° ")
        at_m = (text.get_position() - plan.on_paper(np.zeros(2))) / plan.pt_per_m
        found = frame.to_degrees(at_m[None])[side in "EW"][0]
        error = found - float(number) * (-1 if side in "SW" else 1)
        assert (error + 180) % 360 - 180 == approx(0, abs=1e-5)


@pytest.mark.parametrize(("least", "most"), [(0.3, 9.3), (2.8, 12.9), (4.9, 5.1), (1, 39)])
def test_each_class_of_wake_loss_has_a_tone_of_its_own(least, most):
    turbines = [MapMarker("T", 300 * at, 0) for at in range(12)]
    losses_pct, mast = np.linspace(least, most, 12).tolist(), MapMarker("", 0, 9000)
    with house_style():
        figure = layout_map.__wrapped__(turbines, losses_pct, [], mast, 90, FRAME, None)
    tones = [line.get_markerfacecolor() for line in figure.legends[0].get_lines()]
    assert len(set(tones)) == len(tones) > 1


def test_the_report_locates_the_nearest_receptor(site):
    found = assessed(site(**farm_site(points((0, 0), (0, 900)), points((0, -500)))))
    with house_style():
        drawn = layout_map.__wrapped__(*farm_chapter.write(found).blocks[2].drawing.args)
    assert "R1" in [text.get_text() for text in drawn.axes[0].texts]
    ((name, latitude, longitude),) = neighbours_chapter.write(found).blocks[-1].data.rows
    assert (name, latitude, longitude) == ("R1", approx(30.5028, abs=1e-4), approx(-9))


def test_doubtful_receptors_are_warned_of(assess, village):
    rows = ((0, 0, 400), (600, 0, 0), (30_000, 0, 400))
    results = assess(
        **farm_site(
            points((0, 0, 400), columns="elevation_m"),
            points(*rows, columns="elevation_m"),
            planning={"noise": {"sound_power_dba": [112, 108, 104, 101, 99, 95, 89, 80]}},
        )
    )
    expected = {
        "receptor-under-rotor",
        "doubtful-elevations",
        "receptor-far",
        "unweighted-sound-power",
    }
    assert expected <= set(codes(results))
    assert not expected & {caveat.code for caveat in village.warnings}


@pytest.mark.parametrize(("offshore", "factor", "advised"), [(None, 1, 0.5), (True, 0.5, 0)])
def test_porous_ground_is_warned_of_with_the_decibels_that_it_hides(
    assess, offshore, factor, advised
):
    def outcome(ground_factor, receiver_height_m):
        noise = {"ground_factor": ground_factor, "receiver_height_m": receiver_height_m}
        planning = {"noise": {"sound_power_dba": 105, **noise}}
        site = farm_site(None, points((0, 700)), planning=planning, location={"offshore": offshore})
        results = assess(**site)
        messages = [w["message"] for w in results["warnings"] if w["code"] == "porous-ground"]
        return results["receptors"][0]["noise_dba"], messages

    (quiet_dba, (message,)), (loud_dba, none) = outcome(factor, 1.5), outcome(advised, 4)
    assert f"up to {loud_dba - quiet_dba:.1f} dB higher" in " ".join(message.split())
    assert not none


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_a_result(site, key):
    files = {"other.csv": points((0, 700))}
    folder = site(**farm_site(None, points((500, 0)), files=files, planning={"noise": NOISE}))
    before = results_of(folder)
    change(folder, key, CHANGES[key])
    after = results_of(folder)
    assert (after["receptors"], after["planning"]) != (before["receptors"], before["planning"])


def test_receptors_on_the_exported_contours_get_the_contours_values(village, assess):
    files = {name: json.loads(content) for name, content in geojson_files(village).items()}
    assert files["gis/layout.geojson"]["features"][0]["geometry"]["coordinates"] == approx(
        [-9, 30.5075], abs=1e-3
    )
    for name, quantity, level, tolerance in (
        ("noise", "noise_dba", 42, 0.05),
        ("flicker", "flicker_hours_per_year", 30, 1.5),
    ):
        (feature,) = [
            one
            for one in files[f"gis/{name}-contours.geojson"]["features"]
            if one["properties"][quantity] == level
        ]
        rings = feature["geometry"]["coordinates"]
        assert all(ring[0] == ring[-1] for ring in rings)
        on_it = "".join(f"{x},{y}\n" for x, y in max(rings, key=len)[::7])
        results = assess(
            **farm_site(None, f"longitude,latitude\n{on_it}", planning={"noise": NOISE})
        )
        errors = np.abs(np.array(column(results["receptors"], quantity)) - level)
        assert np.median(errors) < tolerance


def test_the_exported_receptors_can_be_read_back(village, assess):
    exported = geojson_files(village)["gis/receptors.geojson"]
    again = assess(**farm_site(None, exported, planning={"noise": NOISE}))
    before = windreport.results(village)["receptors"]
    assert column(again["receptors"], "limits") == column(before, "limits")
    assert column(again["receptors"], "noise_dba") == approx(column(before, "noise_dba"), abs=1e-3)


def test_contours_are_cut_at_the_antimeridian(site):
    layout, house = "latitude,longitude\n-16.8,179.999\n", "latitude,longitude\n-16.8,-179.995\n"
    found = assessed(
        site(**farm_site(layout, house, location={"latitude": -16.8, "longitude": 180}))
    )
    assert found.neighbours.impacts[0].nearest_turbine_m == approx(640, abs=1)
    feature = json.loads(geojson_files(found)["gis/flicker-contours.geojson"])["features"][0]
    lines = [np.array(line)[:, 0] for line in feature["geometry"]["coordinates"]]
    assert max(np.ptp(line) for line in lines) < 1
    assert {180, -180} <= set(np.concatenate(lines))


@pytest.mark.parametrize("count", [3, 100])
def test_labels_neither_collide_nor_leave_the_map(count):
    spots_m = np.random.default_rng(5).normal(0, 30 if count == 3 else 500, (count, 2))
    receptors = [MapMarker(f"House {at}", *spot_m, at < 2) for at, spot_m in enumerate(spots_m)]
    ring_m = 1500.0 * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)])
    with house_style():
        figure = contour_map.__wrapped__(
            [Contour(40, (ring_m,))],
            "dB(A)",
            40,
            [MapMarker("T1", 900, 900)],
            receptors,
            FRAME,
            None,
        )
        FigureCanvasAgg(figure).draw()
    boxes = {t.get_text(): t.get_window_extent() for t in figure.axes[0].texts}
    assert {"House 0", "House 1", "N"} <= boxes.keys()
    assert len(boxes) >= min(count + 3, 30)
    assert not any(one.padded(-1).overlaps(other) for one, other in combinations(boxes.values(), 2))
    assert all(figure.bbox.contains(*corner) for box in boxes.values() for corner in box.corners())


def test_a_report_keeps_names_as_text_and_links_its_exports(site, run, tmp_path):
    house = 'name,x_m,y_m\n"=<b>{table} $x$ {0}</b>",500500,3375000\n'
    site(**farm_site(points((0, 0), (0, 500)), house, planning={"noise": NOISE, "setback_m": 600}))
    assert run("build", "--no-pdf").exit_code == 0
    output = tmp_path / "output" / "site0"
    page = (output / "index.html").read_text()
    assert "<b>{table}" not in page
    assert "=&lt;b&gt;{table} $x$ {0}&lt;/b&gt;" in page
    assert "'=<b>" in (output / "tables" / "receptors.csv").read_text("utf-8-sig")
    assert len(set(re.findall(r"gis/[\w-]+\.geojson", page))) == 4


def test_a_farm_with_no_wakes_no_limits_and_no_flicker_still_reads_true(site):
    arguments = farm_site(points((0, 0), (400, 0)), points((0, -3500)))
    arguments["channels"] = arguments["channels"][:1]
    found = assessed(site(**arguments))
    farm, neighbours = farm_chapter.write(found), neighbours_chapter.write(found)
    assert "Wake losses would reduce it further." in farm.blocks[0].parts[0]
    assert "No planning limit is set" in neighbours.blocks[0].parts[0]
    assert "No shadow flicker is predicted at any receptor." in neighbours.blocks[0].parts[0]
    figures = [b for b in (*farm.blocks, *neighbours.blocks) if isinstance(b, Figure)]
    assert [figure.id for figure in figures if figure.drawing.svg()] == ["layout", "flicker-map"]
    gaps = [*farm_chapter.notes(found).gaps, *neighbours_chapter.notes(found).gaps]
    assert [topic for topic, _ in gaps] == ["Wake losses", "Noise"]
