"""Who signs the report, and its revisions."""

import datetime
import json

import pytest
from building import small_site
from lxml import html

import windreport
from windreport.publish.bundle import report_document

FIRST = {"revision": "A", "date": "2026-01-12"}
SECOND = {"revision": "1.10", "date": "2026-03-02"}
# Each must be printed.
CHANGES = {
    "report.revisions.revision": "P01",
    "report.revisions.date": "2026-02-03",
    "report.revisions.description": "Layout <revised>",
    "report.revisions.prepared_by": "AA",
    "report.revisions.checked_by": "BE",
    "report.revisions.approved_by": "CD",
}


@pytest.fixture
def page_of(tmp_path):
    def write(**report):
        folder = small_site(tmp_path / "a", report={"chapters": ["speed"], **report})
        assessment = windreport.assess(windreport.load_site(folder))
        document = report_document(assessment, datetime.date(2026, 3, 31))
        return html.fromstring(document.page(None, [], links=True))

    return write


def rows(page, medium):
    control = page.xpath(f"//div[@class='control {medium}-only']//tbody/tr")
    return [[cell.text_content() for cell in row] for row in control]


@pytest.mark.parametrize("medium", ["print", "screen"])
def test_the_signatories_and_the_revisions_are_shown(page_of, medium):
    revision = {key.split(".")[-1]: value for key, value in CHANGES.items()}
    page = page_of(author="A. Analyst", approved_by="C. Director", revisions=[revision])
    assert rows(page, medium) == [
        ["Prepared by", "A. Analyst", "", ""],
        ["Approved by", "C. Director", "", ""],
        ["P01", "3 February 2026", "Layout <revised>", "AA", "BE", "CD"],
    ]


def test_an_author_alone_makes_no_table(page_of):
    assert page_of(author="A. Analyst", revision="B").find_class("control") == []


@pytest.mark.parametrize("revisions", [[FIRST, SECOND], [SECOND, FIRST]])
def test_the_cover_shows_the_latest_revision(page_of, revisions):
    assert page_of(revisions=revisions).xpath("//header//dd/text()")[-1] == "1.10"


def test_the_covers_revision_must_be_listed(page_of):
    with pytest.raises(windreport.InputError, match="revision is 'B', but 'revisions' lists A"):
        page_of(revision="B", revisions=[FIRST])


@pytest.mark.parametrize(
    ("report", "expected"),
    [
        ({"revisions": [SECOND, FIRST]}, "2026-03-02"),
        ({"revisions": [FIRST, SECOND], "revision": "A"}, "2026-01-12"),
        ({"revisions": [FIRST], "date": "2026-02-01"}, "2026-02-01"),
    ],
)
def test_the_report_has_the_date_of_its_revision(tmp_path, run, report, expected):
    small_site(tmp_path / "sites" / "a", report={"chapters": ["speed"], **report})
    run("build", "--no-pdf")
    results = json.loads((tmp_path / "output" / "a" / "results.json").read_text())
    assert results["site"]["report_date"] == expected
