"""A step is found, dated, sized and blamed, and its row of corrections undoes it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import CORPUS, EXAMPLE, codes, needs_corpus, record, results_of

import windreport
from windreport.assessment.record.measured import assess_record
from windreport.chapters.record import campaign as chapter

HEADER = "Sensor,Start,Stop,Scale,Offset,Shift_hours,Reason\n"
HEIGHTS_M = {"a80": 80, "b80": 80, "a60": 60, "a40": 40, "v78": 78, "v58": 58, "v38": 38}
START, STOP = pd.Timestamp("2021-03-10"), pd.Timestamp("2021-05-12")
ROWS = 24 * 240


def channels(names):
    return [
        {"column": n, "quantity": "direction" if n[0] == "v" else "speed", "height_m": HEIGHTS_M[n]}
        for n in names.split()
    ]


def mast(alpha=0.2):
    rng = np.random.default_rng(3)
    weather = np.convolve(rng.normal(size=ROWS + 11), np.hanning(12), "valid")
    top_ms, direction_deg = 8 * np.exp(0.12 * weather), np.cumsum(rng.normal(0, 12, ROWS))
    alpha = alpha + rng.normal(0, 0.03, ROWS // 24).repeat(24)
    return record(
        **{
            name: (direction_deg + rng.normal(0, 2, ROWS)) % 360
            if name[0] == "v"
            else top_ms * (height_m / 80) ** alpha * rng.normal(1, 0.01, ROWS)
            for name, height_m in HEIGHTS_M.items()
        }
    )


def spoilt(names, size, start=START, stop=STOP, data=None):
    data = mast() if data is None else data
    during = (data.index >= (start or data.index[0])) & (data.index < (stop or pd.Timestamp.max))
    for name in names.split():
        old = data.loc[during, name]
        data.loc[during, name] = (old + size) % 360 if name[0] == "v" else old * (1 + size / 100)
    return data


def causes(step):
    return {" ".join(cause["columns"]): cause["size"] for cause in step["causes"]}


def is_near(stamp, moment, days=1):
    return stamp is None if moment is None else abs(pd.Timestamp(stamp) - moment).days < days


@pytest.mark.parametrize(
    ("sensors", "faulty", "size"),
    [
        ("a80 b80 a60 v78", "b80", 3),
        ("a80 b80 a60 a40", "a80 b80", -4),
        ("a80 a60 a40", "a80", -3),
        ("a80 a60 a40", "a60", 3),
        ("a80 a60 a40", "a40", 3),
        ("a80 v78 v58 v38", "v58", -10),
        ("a80 v78 v58 v38", "v78", 170),
    ],
)
def test_a_third_sensor_tells_which_one_stepped(assess, sensors, faulty, size):
    results = assess(spoilt(faulty, size), channels(sensors))
    (step,) = results["steps"]
    assert causes(step) == {faulty: approx(size, abs=0.4)}
    assert is_near(step["start"], START)
    assert is_near(step["stop"], STOP)
    assert "sensor-step" in codes(results)


@pytest.mark.parametrize(("start", "stop"), [(START, None), (None, STOP)])
def test_the_period_in_which_twins_agree_is_the_sound_one(assess, start, stop):
    (step,) = assess(spoilt("a80", 8, start, stop), channels("a80 b80 a60"))["steps"]
    assert causes(step) == {"a80": approx(8, abs=0.2)}
    assert is_near(step["start"], start)
    assert is_near(step["stop"], stop)


def test_two_vanes_alone_are_both_suspected(assess):
    results = assess(spoilt("v78", 25, stop=None), channels("a80 v78 v58"))
    assert causes(results["steps"][0]) == approx({"v78": 25, "v58": -25}, abs=0.4)
    (warning,) = (w for w in results["warnings"] if w["code"] == "sensor-step")
    assert "From 10 March 2021 on, either" in warning["message"].replace("\xa0", " ")


def test_two_steps_of_one_sensor_add_up(assess):
    data = spoilt("a80", 4, STOP, None, spoilt("a80", 5, START, None))
    first, second = assess(data, channels("a80 b80 a60"))["steps"]
    assert causes(first) == {"a80": approx(5, abs=0.3)}
    assert causes(second) == {"a80": approx(9.2, abs=0.3)}
    assert first["stop"] == second["start"]


@pytest.mark.parametrize("sensors", ["a80 a40", "a80 b80 a60 a40 v78 v58"])
def test_the_seasons_shear_is_no_step(assess, sensors):
    alpha = 0.25 + 0.15 * np.sin(2 * np.pi * np.arange(ROWS) / 8760)
    assert assess(mast(alpha), channels(sensors))["steps"] == []


def test_the_search_can_be_skipped(assess):
    results = assess(spoilt("a80", 8), channels("a80 b80"), quality={"skip": ["step"]})
    assert "sensor-step" not in codes(results)


def pasted(results):
    rows = [row for step in results["steps"] for row in step["causes"][0]["rows"]]
    return {"corrections.csv": HEADER + "\n".join(rows)}


@pytest.mark.parametrize("marks", ["start", "end"])
def test_the_rows_undo_the_steps(assess, marks):
    start, stop = START + pd.Timedelta(hours=14), STOP + pd.Timedelta(hours=9)
    data = spoilt("v78", 25, start, None, spoilt("a80", 8, start, stop))
    sensors, series = channels("a80 b80 a60 v78 v58 v38"), {"timestamp": {"marks": marks}}
    files = pasted(assess(data, sensors, series=series))
    assert "\nv78,2021-03-10 14:00,,1,-25,0," in files["corrections.csv"]
    quality = {"corrections": "corrections.csv"}
    results = assess(data, sensors, series=series, files=files, quality=quality)
    assert results["steps"] == []
    assert results["measured"][0]["mean_ms"] == approx(mast().a80.mean(), rel=5e-4)


@pytest.mark.parametrize("ahead_hours", [1, -3])
def test_a_reset_clock_shows_against_the_reference(assess, ahead_hours):
    data, files = mast(), {"reference.csv": mast()[["a60"]]}
    data.index += pd.to_timedelta(ahead_hours * (data.index >= STOP), unit="h")
    data = data[~data.index.duplicated()].rename_axis("time")
    reference = {"name": "Mast", "files": ["reference.csv"], "channels": channels("a60")}
    results = assess(data, channels("a80"), files=files, reference=reference)
    (step,) = results["steps"]
    assert (step["quantity"], causes(step), step["stop"]) == ("clock", {"": ahead_hours}, None)
    assert is_near(step["start"], STOP, days=2)
    assert "sensor-step" in codes(results)
    files, quality = files | pasted(results), {"corrections": "corrections.csv"}
    results = assess(data, channels("a80"), files=files, reference=reference, quality=quality)
    assert (results["steps"], results["reference"]["clock_offset_hours"]) == ([], 0)


def test_a_clock_that_is_put_right_again_was_right_at_first(assess):
    data, files = mast(), {"reference.csv": mast()[["a60"]]}
    during = (data.index >= START) & (data.index < STOP)
    data.index += pd.to_timedelta(3 * ~during, unit="h")  # on local time, but for a spell of UTC
    data = data[~data.index.duplicated()].rename_axis("time")
    reference = {"name": "Mast", "files": ["reference.csv"], "channels": channels("a60")}
    (step,) = assess(data, channels("a80"), files=files, reference=reference)["steps"]
    assert causes(step) == {"": -3}


def test_the_monthly_ratios_are_drawn(site):
    folder = site(spoilt("v78", 20, data=spoilt("a80", 8)), channels("a80 b80 v78 v58"))
    ratios = results_of(folder)["monthly_comparisons"][0]["medians"]
    assert (ratios[1], ratios[3]) == approx((1, 1.08), abs=0.003)
    blocks = chapter.write(windreport.assess(windreport.load_site(folder))).blocks
    assert {"monthly-ratios", "monthly-vane-angles"} <= {getattr(b, "id", "") for b in blocks}


def test_the_example_has_no_step():
    site = windreport.load_site(EXAMPLE)
    assert assess_record(site, site.series).evidence.steps == ()


@needs_corpus
@pytest.mark.parametrize("name", ["lidar-1", "lidar-2", "lidar-3"])
def test_real_lidars_have_no_step(name):
    assert "sensor-step" not in codes(results_of(CORPUS / "production" / name))


@needs_corpus
@pytest.mark.parametrize("name", ["mast-full", "mast-plain"])
def test_three_per_cent_is_found_on_the_demo_mast(name):
    site = windreport.load_site(CORPUS / "sites" / name)
    assert "sensor-step" not in [warning.code for warning in windreport.assess(site).warnings]
    start, stop = pd.Timestamp("2017-03-01"), pd.Timestamp("2017-05-01")
    during = (site.series.clock >= start) & (site.series.clock < stop)
    for cup in site.series.of("speed"):
        high = replace(cup, values=np.where(during, 1.03 * cup.values, cup.values))
        spoilt_channels = tuple(high if c is cup else c for c in site.series.channels)
        (step,) = assess_record(site, replace(site.series, channels=spoilt_channels)).evidence.steps
        assert (step.causes[0].columns, step.causes[0].size) == ((cup.column,), approx(3, abs=0.7))
        assert is_near(step.start, start, 7)
        assert is_near(step.stop, stop, 7)
