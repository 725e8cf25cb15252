"""The page that ranks and compares the sites."""

import datetime
import io

import numpy as np
import pytest
from portfolios import TURBINES, many_results, released_results
from python_calamine import CalamineWorkbook

from windreport.chapters.common.blocks import Table
from windreport.chapters.portfolio.ranking import write_portfolio
from windreport.figures.content import MAX_NUMBERED
from windreport.figures.maps.location import ranked_map, spread
from windreport.inputs.branding.presentation import read_house_style
from windreport.inputs.files.folder import SiteFolder
from windreport.language.catalogue import languages
from windreport.model.presentation import HouseStyle
from windreport.publish.portfolio import portfolio_files

DATE = datetime.date(2026, 3, 31)


def files_of(results, failed=(), style=None):
    def undrawn(drawings):
        return ["<svg/>"] * len(drawings)

    return portfolio_files(
        results, (), failed, style or HouseStyle(), DATE, pdf=False, draw=undrawn
    )


def tables_of(results):
    blocks = [block for chapter in write_portfolio(results, (), ()) for block in chapter.blocks]
    return {block.id: block for block in blocks if isinstance(block, Table)}


def test_the_rank_goes_by_verdict_then_by_the_more_cautious_factor():
    results = {
        "a": released_results("Poor", [20]),
        "b": released_results("Assumed shear", [50], one_seventh_pct=30),
        "c": released_results("Measured shear", [35]),
    }
    ranking = tables_of(results)["ranking"]
    assert [row[1] for row in ranking.data.rows] == ["Measured shear", "Assumed shear", "Poor"]
    page = files_of(results)["index.html"].decode()
    assert "Of 3 sites, 2 are feasible and 1 is marginal. Measured shear ranks first." in page
    assert "50.0 (30.0)" in page
    assert "P90" not in page.partition("<body>")[2].partition("<figure")[0]


def test_each_site_that_has_a_pdf_links_to_it():
    results = {name: released_results(name, [30]) for name in "ab"}
    page = portfolio_files(results, ["a"], (), HouseStyle(), DATE, pdf=False)["index.html"]
    assert b'href="a/report.pdf"' in page
    assert b'href="b/report.pdf"' not in page


def test_a_tie_has_no_winner():
    page = files_of({name: released_results(name, [30]) for name in "ab"})["index.html"]
    assert b"ranks first" not in page


def test_p90_and_the_cost_of_energy_appear_where_a_site_has_them():
    results = {name: released_results(name, [40 - index]) for index, name in enumerate("abc")}
    for name, currency in (("a", "EUR"), ("b", "MAD")):
        finance = {"lcoe_per_mwh": 55.5, "currency": currency}
        results[name]["turbines"][0] |= {"p90_mwh": 1234, "finance": finance}
    book = CalamineWorkbook.from_filelike(io.BytesIO(files_of(results)["portfolio.xlsx"]))
    rows = book.get_sheet_by_name("ranking").to_python()[3:]
    assert [row[-3:] for row in rows] == [[1234, 55.5, "EUR"], [1234, 55.5, "MAD"], ["", "", ""]]
    # Costs in two currencies are not drawn against each other.
    assert "Cost" not in str(book.get_sheet_by_name("bars").to_python())


def test_a_turbine_is_ticked_only_if_it_meets_the_criterion():
    results = {
        "a": released_results("A", [25, 24.96]),
        "b": released_results("B", [40, 26], one_seventh_pct=24),
    }
    marks = tables_of(results)["turbines-shared-1"].marks
    assert [marks[row, index].text for row in (0, 1) for index in (1, 2)] == [
        *("✓ 25.0 %", "24.96 %"),
        *("40.0 (24.0) %", "26.0 (24.0) %"),
    ]
    assert marks[0, 1].detail == "1,100 MWh"  # 500 kW × 8,760 h × 25 % = 1,095 MWh


@pytest.mark.parametrize("count", [12, 200])
def test_each_turbine_of_each_site_is_shown_once_in_a_few_narrow_tables(count):
    results = many_results(count)
    for name in ("wide", "wide too"):
        results[name] = released_results(name, [30] * len(TURBINES))
    tables = [table for name, table in tables_of(results).items() if name != "ranking"]
    factors = [mark for table in tables for mark in table.marks.values() if mark.order]
    assert len(factors) == sum(len(site["turbines"]) for site in results.values())
    assert len(tables) == 6
    assert max(len(table.data.columns) for table in tables) <= 9


@pytest.mark.parametrize("count", [2, 12, MAX_NUMBERED])
def test_sites_on_one_spot_do_not_hide_each_other(count):
    points = np.array([[600.0, 200]] + [[20.0, 150]] * count)
    spots = spread(points, 15, np.array([640, 320]))
    distances = np.linalg.norm(spots[:, None] - spots, axis=2)
    assert distances[~np.eye(len(spots), dtype=bool)].min() >= 15
    assert ((spots > 0) & (spots < [640, 320])).all()
    assert (spots[0] == points[0]).all()


def test_a_map_across_the_date_line_stays_close():
    assert "<!-- 180° -->" in (svg := ranked_map([(-17, 179), (-16, -179)], 170).svg())
    assert "<!-- 0° -->" not in svg


def test_a_failed_site_is_named_and_shows_no_figure():
    page = files_of({}, ["<broken>"])["index.html"].decode()
    assert "No site has a current report" in page
    assert "<li>&lt;broken&gt;</li>" in page


@pytest.mark.parametrize("language", languages())
def test_the_language_is_that_of_the_defaults_or_of_all_the_sites(language):
    def language_of(spoken, shared=None):
        results = {str(index): released_results("A", [30]) for index in range(len(spoken))}
        for site, site_language in zip(results.values(), spoken, strict=True):
            site["site"]["language"] = site_language
        page = files_of(results, style=HouseStyle(shared))["index.html"].decode()
        return page.partition('lang="')[2].partition('"')[0]

    assert language_of([language, language]) == language
    assert language_of([language, "other"]) == "en"
    assert language_of(["other"], language) == language


def test_the_defaults_dress_the_portfolio(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "_defaults.yaml").write_text(
        "client: X\nreport: {firm: A </style> firm, colour: '#8b1a1a', date: 2020-02-03}"
    )
    style = read_house_style(SiteFolder(tmp_path / "site"))
    page = files_of(many_results(2), style=style)["index.html"].decode()
    for text in ("A &lt;/style&gt; firm", "--accent: #8b1a1a", "3 February 2020"):
        assert text in page
    assert page.count("</style>") == page.count("<style")
