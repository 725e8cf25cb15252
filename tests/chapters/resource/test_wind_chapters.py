"""What the wind's chapters show for a series."""

import datetime
from dataclasses import replace
from math import sqrt

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import LOWER, SPEED, VANE, column, record, windy_year, write_site

import windreport
from windreport.chapters.appendices import frequencies
from windreport.chapters.report import write_report
from windreport.chapters.resource import height, speed, time
from windreport.methods.resource.estimators import ESTIMATORS
from windreport.methods.resource.power_density import station_power_class
from windreport.model.presentation import ReportDetails

HEIGHTS_M = [10, 25, 65, 100, 140]


@pytest.fixture(scope="module")
def two_years(tmp_path_factory):
    """Each month's speeds alternate 1 m/s either side of 2 + month / 2, and 1 more in 2022."""
    clock = pd.date_range("2021", periods=2 * 1460, freq="6h")
    speeds = 2 + clock.month / 2 + (clock.year - 2021) + np.resize([-1, 1], clock.size)
    data = record(step="6h", ws=speeds, ws40=speeds * 0.5**0.2)
    folder = tmp_path_factory.mktemp("sites") / "site"
    write_site(folder, data, (SPEED, LOWER), analysis={"heights_m": HEIGHTS_M})
    return windreport.assess(windreport.load_site(folder))


def blocks(chapter):
    return {
        block.id: block for block in (*chapter.blocks, *chapter.supporting) if hasattr(block, "id")
    }


def test_the_month_by_year_tables(two_years):
    means = blocks(time.write(two_years))["month-by-year"].data.rows
    assert [row[0] for row in means] == ["2021", "2022"]
    assert means[1][1:] == approx(3 + np.arange(1, 13) / 2)
    deviations = blocks(frequencies.write(two_years))["deviation-by-year"].data.rows
    assert deviations[0][1] == approx(sqrt(124 / 123))


def test_each_month_has_k_by_each_estimator(two_years):
    rows = {row[0]: row[1:] for row in blocks(frequencies.write(two_years))["monthly-k"].data.rows}
    assert len(rows) == len(ESTIMATORS)
    assert rows["Linear"] == approx(0.9 + 0.2 * (2.5 + np.arange(1, 13) / 2))


def test_each_period_has_its_characteristic_speeds(two_years):
    results = windreport.results(two_years)
    for period in (results[key][0] for key in ("monthly", "seasonal", "yearly")):
        k, c_ms = period["k"], period["c_ms"]
        assert period["most_probable_ms"] == approx(c_ms * (1 - 1 / k) ** (1 / k))
        assert period["max_energy_ms"] == approx(c_ms * (1 + 2 / k) ** (1 / k))


def test_every_requested_height_is_shown_by_month_and_with_its_gain(two_years):
    tables = blocks(height.write(two_years))
    for name in ("speed-monthly", "power-monthly", "energy-density-monthly"):
        assert {f"{height_m} m" for height_m in HEIGHTS_M} <= set(column(tables[name].data.rows, 0))
    assert tables["speed-monthly"].data.rows[-1][1] == approx(3 * (140 / 80) ** 0.2)
    gains_pct = {row[0]: row[2] for row in tables["gain"].data.rows}
    assert [gains_pct[height_m] for height_m in HEIGHTS_M] == approx(
        [100 * (height_m / 80) ** 0.2 - 100 for height_m in HEIGHTS_M]
    )


def test_every_estimator_is_drawn(two_years):
    panels = blocks(speed.write(two_years))["estimator-fits"].drawing.args[1]
    assert {title for title, *_ in panels} == {estimator.label for estimator in ESTIMATORS.values()}


@pytest.mark.parametrize(
    ("details", "estimators_in", "months_in"),
    [
        ({}, "frequencies", "frequencies"),
        ({"omit": ["frequencies"]}, "speed", "height"),
        ({"chapters": ["height", "speed"]}, "speed", "height"),
        ({"omit": ["speed"]}, None, "frequencies"),
    ],
)
def test_supporting_tables_go_to_the_appendix_or_stay_with_their_chapter(
    two_years, details, estimators_in, months_in
):
    site = replace(two_years.site, report=ReportDetails(**details))
    report = write_report(replace(two_years, site=site), datetime.date(2026, 3, 31))
    chapter_of = {
        getattr(block, "id", None): chapter.id
        for chapter in report.chapters
        for block in chapter.blocks
    }
    assert {chapter_of.get(name) for name in ("estimators", "estimator-fits")} == {estimators_in}
    tables = ("speed-monthly", "power-monthly", "energy-density-monthly")
    assert {chapter_of[name] for name in tables} == {months_in}


def test_a_typical_year_has_no_years(two_years):
    site = replace(two_years.site, series=replace(two_years.site.series, typical_year=True))
    assessment = windreport.assess(site)
    results = windreport.results(assessment)
    assert (results["yearly"], results["month_by_year"], len(results["monthly"])) == ([], [], 12)
    assert "yearly" not in blocks(time.write(assessment))


@pytest.mark.parametrize("sectors", [8, 16, 36])
def test_roses_hold_each_sectors_mean_and_maximum(assess, sectors):
    data = windy_year(rows=2000)
    rose = assess(data, [SPEED, VANE], analysis={"sectors": sectors})["rose"]["sectors"]
    peer = data.groupby((data.wd * sectors / 360).round() % sectors).ws
    filled = [sector for sector in rose if sector["frequency_pct"]]
    assert len(rose) == sectors
    assert column(filled, "mean_ms") == approx(peer.mean().tolist())
    assert column(filled, "max_ms") == approx(peer.max().tolist())


@pytest.mark.parametrize(("wm2", "expected"), [(100, 1), (100.1, 2), (250, 4), (400, 6), (1500, 7)])
def test_power_class_bounds_at_10_m(wm2, expected):
    assert station_power_class(wm2) == expected  # Berrezzek et al., Table 3
