"""Night limits, mixed and existing turbines at a receptor, and curtailment with its cost."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from farm_sites import GRID_SCALE, TURBINE, farm_site, points
from pytest import approx
from support import change, codes, column, results_of

import windreport
from windreport.chapters.farm import noise_and_flicker as chapter
from windreport.chapters.summary.verdict_text import broken_limits, verdict_reason
from windreport.errors import InputError
from windreport.methods.farm.noise import reference_octaves_dba, sound_level_dba, total_db

# Each mode's sound power, and the share of the usual power that it loses.
MODES = {None: (105, 0), "low": (103, 0.1), "lowest": (100, 0.3), "stop": (-999, 1)}
FILES = {
    f"{name}.csv": f"speed_ms,power_kw\n3,0\n13,{kw}\n25,{kw}\n"
    for name, kw in (("low", 900), ("lowest", 700))
}
MODAL = {
    **TURBINE,
    "sound_power_dba": 105,
    "modes": {n: {"curve": f"{n}.csv", "sound_power_dba": MODES[n][0]} for n in ("low", "lowest")},
}
HOUSE = points((500, 0))
CHANGES = {
    "planning.noise.night_limit_dba": 37,
    "planning.noise.night": "23:00-07:30",
    "planning.noise.curtail": False,
    "planning.flicker.curtail": False,
    "planning.flicker.sunshine_pct": [40] * 12,
}


def steady(speed_ms=8.0, direction_deg=270.0):
    """Ten days in which only the hour can set the speed. The ripple averages zero."""
    times = pd.date_range("2021-01-01", periods=240, freq="h", name="time")
    ripple = (times.day.to_numpy() - 5.5) / 10
    speeds_ms = np.resize(speed_ms, 240) + ripple
    return pd.DataFrame({"ws": speeds_ms, "wd": direction_deg + ripple}, times)


def modal_site(layout=None, receptors=HOUSE, data=None, files=None, turbines=(MODAL,), **planning):
    data, files = steady() if data is None else data, {**FILES, **(files or {})}
    return farm_site(layout, receptors, data, files, turbines=list(turbines), planning=planning)


def assessed(folder):
    return windreport.assess(windreport.load_site(folder))


def level_dba(house_m, turbine_m, power_dba, hub_m=100):
    house_m, turbine_m = (np.array([[*xy, 0]]) / GRID_SCALE for xy in (house_m, turbine_m))
    return sound_level_dba(house_m, turbine_m, reference_octaves_dba(power_dba), hub_m, 4, 0.5)[0]


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    "columns",
    [
        "day,night",
        "limit_dba,night_limit_dba",
        "Day limit (dB(A)),Night-time limit (dB(A))",
        "Limite jour,Limite nuit",
        "IRW Tag,IRW Nacht",
        "Límite diurno dBA,Límite nocturno dBA",
        "noise_limit_day,noise_limit_night",
        "Daytime LAeq,Lnight",
    ],
)
def test_limits_by_day_and_night_are_read_under_their_usual_names(site, columns):
    assessment = assessed(site(**modal_site(None, points((500, 0, 45, 35), columns=columns))))
    results = windreport.results(assessment)
    (house,) = results["receptors"]
    assert (house["limits"]["noise_dba"], house["limits"]["night_noise_dba"]) == (45, 35)
    assert house["limits_broken"] == ["night_noise_dba"]
    assert "unread-columns" not in codes(results)
    assert "at night, against a limit of 35 dB(A)" in words(" ".join(broken_limits(assessment)))


@pytest.mark.parametrize(
    ("name", "cell"), [("background night", 30), ("night_noise_dba", 30), ("night_limit_dba", "n")]
)
def test_a_column_that_may_not_be_a_night_limit_is_left_with_a_warning(assess, name, cell):
    results = assess(**modal_site(None, points((500, 0, cell), columns=name)))
    assert results["receptors"][0]["limits"]["night_noise_dba"] is None
    assert "unread-columns" in codes(results)


def test_each_turbine_has_its_own_sound_height_and_rotor_and_the_farms_add_up(assess):
    old = {**TURBINE, "name": "Old", "rotor_diameter_m": 50, "hub_height_m": 60}
    rows = ((0, 0, TURBINE["name"], "proposed"), (900, 0, "Old", "existing"))
    layout = points(*rows, columns="turbine,status")
    results = assess(**modal_site(layout, turbines=[MODAL, old], noise={"sound_power_dba": 101}))
    (house,) = results["receptors"]
    ours, theirs = level_dba((500, 0), (0, 0), 105), level_dba((500, 0), (900, 0), 101, 60)
    levels = [house[f"{part}noise_dba"] for part in ("proposed_", "existing_", "")]
    assert levels == approx([ours, theirs, total_db([ours, theirs])], abs=1e-3)
    assert house["nearest_turbine_m"] == approx(500, abs=1)
    assert "default-sound-power" in codes(results)

    (alone,) = assess(**modal_site(points((900, 0)), turbines=[old]))["receptors"]
    hours = [house[f"{part}flicker_hours_per_year"] for part in ("proposed_", "existing_", "")]
    assert hours[:2] == approx([28.5, alone["flicker_hours_per_year"]], rel=0.01)  # 28.5: pvlib
    assert hours[2] == approx(hours[0] + hours[1])


def test_a_table_of_sound_power_is_judged_at_its_loudest_and_given_by_speed(assess):
    files = {"sound.csv": "speed_ms,sound_power_dba\n4,95\n8,105\n12,104\n"}
    results = assess(
        **modal_site(files=files, turbines=[{**TURBINE, "sound_power_dba": "sound.csv"}])
    )
    loudest = level_dba((500, 0), (0, 0), 105)
    assert results["receptors"][0]["noise_dba"] == approx(loudest, abs=1e-3)
    by_speed = {
        row["speed_ms"]: row["noise_dba"][0] for row in results["planning"]["noise_by_speed"]
    }
    assert [by_speed[v] - loudest for v in (4, 6, 8, 13)] == approx([-10, -5, 0, -1], abs=1e-3)


@pytest.mark.parametrize("limit_dba", [45, 41, 39, 36, 33, 20])
def test_the_night_modes_are_the_best_of_every_combination(site, limit_dba):
    turbines_m, houses_m = [(0, 0), (0, 500), (0, 1100)], [(500, 100), (-450, 900)]
    noise = {"night_limit_dba": limit_dba, "curtail": True}
    arguments = modal_site(points(*turbines_m), points(*houses_m), noise=noise)
    results = results_of(site(**arguments))

    def night_dba(modes):
        pairs = list(zip(turbines_m, modes, strict=True))
        return [total_db([level_dba(h, t, MODES[m][0]) for t, m in pairs]) for h in houses_m]

    allowed = [modes for modes in product(MODES, repeat=3) if max(night_dba(modes)) <= limit_dba]
    least = min(sum(MODES[mode][1] for mode in modes) for modes in allowed)
    # The night is a third of the day, and no turbine is in another's wake.
    assert results["farm"]["noise_loss_pct"] == approx(100 * least / 3 / 3, abs=1e-6)
    chosen = tuple(column(results["farm"]["turbines"], "night_mode"))
    assert chosen in allowed
    expected_dba = np.maximum(night_dba(chosen), 0)
    assert column(results["receptors"], "night_noise_dba") == approx(expected_dba, abs=1e-3)
    assert all(column(results["receptors"], "limits_kept"))


def test_the_verdict_says_that_the_limits_are_met_with_curtailment_and_at_what_cost(site):
    limit_dba = round(level_dba((500, 0), (0, 0), 101))
    folder = site(**modal_site(noise={"night_limit_dba": limit_dba}), losses_pct={"curtailment": 0})
    before = assessed(folder)
    change(folder, "planning.noise.curtail", True)
    after = assessed(folder)
    assert (before.verdict.level, after.verdict.level) == ("marginal", "feasible")
    assert after.farm.net_mwh == approx(0.9 * before.farm.net_mwh)
    cost = (
        f"met with curtailment, which costs 10.0 % of the yield ({before.farm.net_mwh / 10:.0f} MWh"
    )
    assert cost in words(verdict_reason(after))
    assert "curtailment" not in verdict_reason(before)


def test_no_choice_of_modes_helps_where_existing_turbines_or_the_day_break_the_limit(assess):
    layout = points((0, 0, "proposed"), (900, 0, "existing"), columns="status")
    houses = points((600, 0), (-450, 0))
    results = assess(**modal_site(layout, houses, noise={"night_limit_dba": 38, "curtail": True}))
    assert column(results["receptors"], "limits_kept") == [False, True]
    assert "noise-curtailment-insufficient" in codes(results)
    by_day = assess(**modal_site(noise={"limit_dba": 36, "curtail": True}))
    assert by_day["receptors"][0]["limits_broken"] == ["noise_dba"]
    assert "noise-curtailment-insufficient" in codes(by_day)


def test_a_mode_fixed_by_hand_stays_and_the_others_make_up_for_it(site):
    layout = points((0, 0, "low"), (1000, 0, ""), columns="night_mode")
    limit_dba = level_dba((500, 0), (0, 0), 103) + 0.5
    arguments = modal_site(layout, noise={"night_limit_dba": float(limit_dba), "curtail": True})
    assert assessed(site(**arguments)).neighbours.night_modes == ("low", "stop")


@pytest.mark.parametrize(
    ("night", "record_zone", "windy_hours", "calm_hours"),
    [("22:00-06:00", None, 6, 2), ("23h-4h30", None, 4.5, 1), ("22-06", "UTC-02:00", 4, 4)],
)
def test_a_night_mode_loses_the_energy_of_the_nights_hours_by_the_neighbours_clock(
    site, night, record_zone, windy_hours, calm_hours
):
    """By the logger's clock, the turbine gives 800 kW until 06:00, and then 200 kW."""
    arguments = modal_site(
        points((0, 0, "lowest"), columns="night_mode"),
        data=steady([11] * 6 + [5] * 18),
        noise={"night": night},
        flicker={"timezone": "UTC"},
    )
    folder = site(**arguments)
    change(folder, "analysis.air_density_kg_m3", 1.225)
    change(folder, "wind.series.timestamp.timezone", record_zone)
    neighbours = assessed(folder).neighbours
    night_share = (800 * windy_hours + 200 * calm_hours) / (800 * 6 + 200 * 18)
    assert neighbours.noise_loss_pct == approx([30 * night_share])
    total = neighbours.impacts[0].total
    assert total.noise_dba - total.night_noise_dba == approx(5)


def test_flicker_stops_keep_both_limits_and_cost_their_share_of_the_year(assess):
    flicker = {"limit_hours_per_year": 20, "limit_minutes_per_day": 30, "curtail": True}
    results = assess(**modal_site(flicker=flicker))
    (house,), stops = results["receptors"], results["planning"]["flicker_stops"]
    assert house["uncurtailed_flicker_hours_per_year"] == approx(28.5, rel=0.01)
    assert (house["flicker_hours_per_year"], house["flicker_max_minutes_per_day"]) == (20, 30)
    stopped_h = sum(column(stops, "minutes")) / 60
    assert stopped_h == approx(house["uncurtailed_flicker_hours_per_year"] - 20)
    assert results["farm"]["flicker_loss_pct"] == approx(100 * stopped_h / 8760)
    assert not any(criterion["thin_margin"] for criterion in results["verdict"]["criteria"][2:])


def test_an_existing_turbine_is_never_stopped(assess):
    layout = points((0, 0, "proposed"), (1000, 0, "existing"), columns="status")
    results = assess(**modal_site(layout, flicker={"limit_hours_per_year": 20, "curtail": True}))
    (house,) = results["receptors"]
    assert house["proposed_flicker_hours_per_year"] == 0
    assert house["flicker_hours_per_year"] == house["existing_flicker_hours_per_year"] > 20
    assert "flicker-curtailment-insufficient" in codes(results)


def test_expected_flicker_allows_for_the_sun_the_running_time_and_the_rose(assess):
    """The turbine is due west, runs for half of the time, and faces 60° away from that line."""
    sunshine_pct = [10, 10, 40, 40, 10, 10, 10, 40, 40, 10, 10, 10]  # the shade is in these four
    data = steady([8, 1.5], direction_deg=330)
    (house,) = assess(**modal_site(data=data, flicker={"sunshine_pct": sunshine_pct}))["receptors"]
    assert house["expected_flicker_hours_per_year"] == approx(28.5 * 0.4 * 0.5 * 0.5, rel=0.01)


@pytest.mark.parametrize(
    ("planning", "message"),
    [
        ({"noise": {"night": "06:00-22:00"}}, "is not a night"),
        ({"noise": {"night": "late"}}, "Write it as 22:00-06:00"),
        ({"noise": {"curtail": True}}, "no receptor has a noise limit"),
        ({"flicker": {"curtail": True}}, "no receptor has a flicker limit"),
        ({"flicker": {"sunshine_pct": [0.4] * 12}}, "not per cent"),
        ({"flicker": {"sunshine_pct": [150] * 12}}, "not per cent"),
        ({"flicker": {"sunshine_pct": [40, 50]}}, "There are 2 values"),
        ({"noise": {"limit_dba": 40}, "turbines": [TURBINE]}, "needs the sound power of"),
    ],
)
def test_a_setting_that_cannot_work_is_refused(site, planning, message):
    with pytest.raises(InputError, match=message):
        windreport.load_site(site(**modal_site(**planning)))


def test_a_missing_sound_power_is_warned_of(assess):
    layout = points((0, 0, TURBINE["name"]), (0, 900, "Mute"), columns="turbine")
    results = assess(**modal_site(layout, turbines=[MODAL, {**TURBINE, "name": "Mute"}]))
    assert results["receptors"][0]["noise_dba"] is None
    assert "sound-power-missing" in codes(results)
    unrated = {**MODAL, "modes": {"low": {"curve": "low.csv"}}}
    results = assess(**modal_site(points((0, 0, "low"), columns="night_mode"), turbines=[unrated]))
    assert results["receptors"][0]["night_noise_dba"] == results["receptors"][0]["noise_dba"]
    assert "mode-without-sound-power" in codes(results)


def curtailed_site(**flicker):
    layout = points((0, 0, "proposed"), (0, 2000, "existing"), columns="status")
    noise = {"limit_dba": 45, "night_limit_dba": 38, "curtail": True}
    flicker |= {"limit_hours_per_year": 8, "curtail": True}
    return modal_site(layout, noise=noise, flicker=flicker)


def test_the_chapter_gives_the_modes_the_stops_and_each_farms_share(site):
    blocks = chapter.write(assessed(site(**curtailed_site(sunshine_pct=50)))).blocks
    by_id = {block.id: block for block in blocks if hasattr(block, "id")}
    assert by_id["night-modes"].data.rows[0][2:] == ["low", "Calculation", 103, approx(10 / 3)]
    assert by_id["flicker-stops"].data.rows[0][:2] == ["T1", approx(28.5 - 8, rel=0.02)]
    assert by_id["receptors"].data.rows[0][-1] == "Met with curtailment"
    shares = [
        "Receptor",
        "Proposed farm",
        "Existing turbines",
        "Total",
        "Total without curtailment",
    ]
    for table, last in (("night-noise-shares", "Limit"), ("flicker-shares", "Expected")):
        assert [each.title for each in by_id[table].data.columns] == [*shares, last]
    assert by_id["night-noise-map"].drawing.svg()
    assert by_id["flicker-stop-calendar-1"].drawing.svg()


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_a_result(site, key):
    folder = site(**curtailed_site())
    before = results_of(folder)
    change(folder, key, CHANGES[key])
    after = results_of(folder)
    assert (after["receptors"], after["farm"]) != (before["receptors"], before["farm"])
