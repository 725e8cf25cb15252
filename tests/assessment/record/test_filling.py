"""Gaps at the top height are filled from below, and the filled speeds are kept in their place."""

from dataclasses import replace
from math import hypot, log

import numpy as np
import pytest
from pytest import approx
from support import CORPUS, LOWER, SPEED, VANE, at_height, codes, needs_corpus, windy_year

import windreport
from windreport.assessment.record.measured import assess_record
from windreport.chapters.record import campaign as chapter

CHANGES = {"quality.fill_gaps": True}
FILL = {"fill_gaps": True}
GAP = slice(2000, 4190)  # a quarter of the year


def with_gap(data):
    data = data.copy()
    data.iloc[GAP, 0] = np.nan
    return data


def test_the_ratio_follows_the_direction_and_the_hour(assess):
    data = windy_year()
    data.iloc[GAP, 2] = 90.0  # the gap's wind comes from a rare, rough side
    data.iloc[:1000, 2] = 90.0
    ratio = np.where(abs(data.wd - 90) < 11.25, 1.3, 1.1) + 0.1 * (data.index.hour < 4)
    data["ws"] = data.ws40 * ratio
    filled = assess(with_gap(data), [SPEED, LOWER, VANE], quality=FILL)["filled_gaps"]
    assert (filled["records"], filled["share_pct"]) == (2190, approx(25))
    assert filled["filled_mean_ms"] == approx(data.ws[GAP].mean(), rel=0.002)
    data.iloc[GAP, 1] *= data.index.hour[GAP] < 4  # wind by night only
    filled = assess(with_gap(data), [SPEED, LOWER, VANE], quality=FILL)["filled_gaps"]
    assert filled["filled_mean_ms"] == approx(1.4 * data.ws40[GAP].mean(), rel=0.005)


def test_filling_is_suggested_and_then_told_of(assess):
    data = with_gap(windy_year())
    before = assess(data, [SPEED, LOWER])
    assert "gaps-fillable" in codes(before)
    assert before["filled_gaps"] is None
    after = assess(data, [SPEED, LOWER], quality=FILL)
    assert {"gaps-filled", "gaps-fillable"} & set(codes(after)) == {"gaps-filled"}
    assert at_height(after, 80)["mean_ms"] == approx(windy_year().ws.mean())
    assert after["measured"] == before["measured"]


def test_a_height_that_would_be_set_aside_is_kept(assess):
    data, quality = with_gap(windy_year()), {"automatic": True}
    assert assess(data, [SPEED, LOWER], quality=quality)["weibull"]["height_m"] == 40
    assert assess(data, [SPEED, LOWER], quality=quality | FILL)["weibull"]["height_m"] == 80


def test_the_nearest_height_with_a_speed_serves(assess):
    data = with_gap(windy_year().assign(ws60=lambda d: d.ws * 0.75**0.2))
    data.iloc[3000:4190, 3] = np.nan
    channels = [SPEED, LOWER, {**SPEED, "column": "ws60", "height_m": 60}]
    sources = assess(data, channels, quality=FILL)["filled_gaps"]["sources"]
    assert [(s["height_m"], s["records"]) for s in sources] == [(60, 1000), (40, 1190)]


def test_a_height_far_below_does_not_serve(assess):
    results = assess(with_gap(windy_year()), [SPEED, {**LOWER, "height_m": 10}], quality=FILL)
    assert "gaps-not-filled" in codes(results)
    assert results["filled_gaps"] is None


def test_a_finer_record_below_fills_only_the_real_gaps(assess):
    data = windy_year().resample("30min").ffill()
    top = with_gap(data[::2])[["ws"]].dropna()
    files = {"data-low.csv": data[["ws40"]]}
    filled = assess(top, [SPEED, LOWER], files=files, quality=FILL)["filled_gaps"]
    assert filled["records"] == 2 * 2190


def test_filled_speeds_widen_the_uncertainty_and_leave_the_conditions_alone(site):
    data = windy_year(rows=6 * 11_000)
    data.index = data.index[0] + (data.index - data.index[0]) / 6
    data["sd"] = 0.12 * data.ws
    data.iloc[-6600:, 0] = np.nan
    data.iloc[-3000, 1] = 45.0  # a storm that only the lower height saw
    before, after = (
        windreport.assess(
            windreport.load_site(site(data, [{**SPEED, "std": "sd"}, LOWER], quality=quality))
        )
        for quality in ({}, FILL)
    )
    assert after.shear == before.shear
    assert after.conditions.turbulence.bins == before.conditions.turbulence.bins
    assert after.conditions.extreme.fits == before.conditions.extreme.fits
    term = after.project_results.project.budget.terms[0]
    assert term.value_pct == approx(hypot(3, 0.1 * 5 * log(2)))
    assert "filled-gaps" in {getattr(block, "id", "") for block in chapter.write(after).blocks}


@needs_corpus
@pytest.mark.parametrize("name", ["mast-full", "mast-plain"])
def test_three_withheld_months_of_the_demo_mast_come_back(name):
    site = windreport.load_site(CORPUS / "sites" / name)
    site = replace(site, quality=site.quality.model_copy(update=FILL))
    series = site.series
    measured_ms = assess_record(site, series).mast.speeds_ms[80]
    for quarter in (1, 2, 3, 4):
        withheld = (series.clock.year == 2016) & (series.clock.quarter == quarter)
        channels = tuple(
            replace(c, values=np.where(withheld, np.nan, c.values)) if c.height_m == 80 else c
            for c in series.channels
        )
        filled_ms = assess_record(site, replace(series, channels=channels)).mast.top_ms
        expected_ms = np.nanmean(measured_ms[withheld])
        assert np.nanmean(filled_ms[withheld]) == approx(expected_ms, rel=0.015)
