"""The website and the PDF, for a rich site and for poor and odd ones."""

import csv
import datetime
import io
import json
import re

import numpy as np
import pytest
from pypdf import PdfReader
from report_files import site_files
from support import (
    EXAMPLE,
    LOWER,
    RAMP,
    ROOT,
    SPEED,
    VANE,
    page_text,
    record,
    windy_year,
    write_site,
)

import windreport
from windreport.chapters.resource import direction, time
from windreport.language import wording
from windreport.publish.pdf import render

DATE = datetime.date(2026, 3, 31)
MARKUP = "=<script>$x^$ & مزرعة"
LONG = "Ch2_Anem_85.00m_S_Avg_m_per_s_from_the_calibrated_boom"
ODD_SITES = {
    "two records": {"data": record(ws=[5, 7])},
    "all calm": {"data": record(ws=[0] * 200, wd=0), "channels": [SPEED, VANE]},
    "daily means": {"data": windy_year().resample("D").mean()},
    "every warning": {
        "data": windy_year(19, 3000).between_time("06:00", "18:00").assign(dead=np.nan),
        "channels": [
            *({**SPEED, "height_m": 11}, {**LOWER, "height_m": 10}, VANE),
            {**SPEED, "column": "dead"},
        ],
        "analysis": {"sectors": 36, "seasonal_weighting": True},
        "location": {"latitude": -78, "longitude": 179.5},
        "turbines": None,
    },
    "awkward text": {
        "data": windy_year(rows=2000)
        .rename(columns={"ws": LONG, "wd": MARKUP})
        .assign(sd=1.0, gust=30.0),
        "channels": [
            {**SPEED, "column": LONG, "std": "sd", "max": "gust", "boom_deg": 315},
            {**VANE, "column": MARKUP},
        ],
        "name": f"{MARKUP} " + "A very long name " * 5,
        "turbines": [{**RAMP, "name": name} for name in (MARKUP, LONG * 2, *"_abcdefg")],
    },
}


def assessed(folder):
    return windreport.assess(windreport.load_site(folder))


@pytest.fixture(scope="module")
def example():
    return site_files(assessed(EXAMPLE), DATE, pdf=True)


@pytest.fixture(scope="module", params=["example", *ODD_SITES])
def files(request, tmp_path_factory):
    if request.param == "example":
        return request.getfixturevalue("example")
    folder = write_site(tmp_path_factory.mktemp("sites") / "odd", **ODD_SITES[request.param])
    return site_files(assessed(folder), DATE, pdf=False)


def test_the_site_stands_alone_and_prints_no_placeholder(files):
    page = files["index.html"].decode()
    anchors = re.findall(r' id="([^"]+)"', page)
    assert len(anchors) == len(set(anchors))
    for target in re.findall(r'(?:href|src)="([^"]*)"', page):
        assert target[1:] in anchors if target.startswith("#") else target in files
    for font in re.findall(r'url\("([^"]+)"\)', files["assets/base.css"].decode()):
        assert f"assets/{font}" in files
    assert not re.search(r"\b(None|nan|inf|null)\b|&lt;(sup|span|wbr)|<script", page)
    assert not any(
        re.search(rb"/tmp/|/home/|" + bytes(ROOT), content) for content in files.values()
    )
    assert len(re.findall(r'<img src="[^"]+" alt="[^"]{10}', page)) == page.count("<img")


def test_the_pages_hold_their_content(files):
    pages = render.layout(files).pages
    page_of = {
        name: index for index, page in reversed(list(enumerate(pages))) for name in page.anchors
    }
    assert page_of["site"] == page_of["summary"] + 1  # the summary is one page
    for page in pages[1:]:
        frame = page._page_box
        right_px = frame.content_box_x() + frame.width
        texts = [box for box in frame.children[0].descendants() if hasattr(box, "text")]
        assert max(box.position_x + box.width for box in texts) <= right_px + 1


def test_the_pdf(example):
    reader = PdfReader(io.BytesIO(example["report.pdf"]))
    texts = [page.extract_text() for page in reader.pages]
    assert reader.metadata.title == "Synthetic mast: wind feasibility report"
    assert [round(float(side)) for side in reader.pages[0].mediabox[2:]] == [595, 842]  # A4
    assert all("Synthetic data" in text for text in texts)
    assert f"Page 3 of {len(texts)}" in texts[2]
    assert b"report.invalid" not in example["report.pdf"]
    fonts = {
        font["/BaseFont"]
        for page in reader.pages
        for font in page["/Resources"]["/Font"].values()
        for font in [font.get_object()]
    }
    assert all("windreport-Sans" in name for name in fonts)

    control, contents, *chapters = (e for e in reader.outline if not isinstance(e, list))
    assert (control.title, contents.title, len(chapters)) == ("Document control", "Contents", 20)
    for chapter in chapters:
        title, page = (
            chapter.title.split(" ", 1)[1],
            reader.get_destination_page_number(chapter) + 1,
        )
        assert re.search(rf"{re.escape(title)}\s*{page}\b", texts[1])


def test_the_page_and_the_results_agree(example):
    results, page = json.loads(example["results.json"]), page_text(example["index.html"])
    project = results["project"]
    assert f"(AEP) of {round(project['net_mwh'], -2):,.0f} MWh after losses" in page
    assert "strongest in July (9.3 m/s) and weakest in November (6.5 m/s)" in page
    rows = list(csv.DictReader(io.StringIO(example["tables/monthly.csv"].decode("utf-8-sig"))))
    assert [float(row["Mean speed (m/s)"]) for row in rows] == [
        month["mean_ms"] for month in results["monthly"]
    ]


def test_every_result_is_documented(example):
    def keys(value):
        if isinstance(value, dict):
            return {*value, *keys(list(value.values()))}
        return {key for item in value for key in keys(item)} if isinstance(value, list) else set()

    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    documented = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", manual))))
    assert keys(json.loads(example["results.json"])) - documented == set()


def test_every_warning_is_documented():
    source = "".join(path.read_text() for path in (ROOT / "windreport").rglob("*.py"))
    used = set(re.findall(r'(?:Caveat|\.warn|doubts\.add)\(\s*"([a-z-]+)"', source))
    pages = (path.read_text() for path in (ROOT / "docs").glob("*.md"))
    manual = "".join(re.findall(r"^## Warnings$.*?(?=^## |\Z)", "\n## \n".join(pages), re.M | re.S))
    first_cells = " ".join(re.findall(r"^\| ([^|]+)", manual, re.M))
    listed = re.findall(r"`([a-z]+(?:-[a-z]+)+)`", first_cells)
    assert used == set(listed)


def test_a_chapter_without_evidence_moves_to_the_limits(site):
    page = site_files(assessed(site(record(ws=[5, 7]))), DATE, pdf=False)["index.html"].decode()
    assert 'id="direction"' not in page
    assert page.count("A wind rose requires a working vane") == 1


def test_a_user_s_text_is_no_formula(site):
    folder = site(record(ws=[5, 7]), turbines=[{**RAMP, "name": "=1+1"}])
    assert b"\n'=1+1," in site_files(assessed(folder), DATE, pdf=False)["tables/yields.csv"]


def test_a_report_does_not_name_the_site_that_it_borrows_from(site):
    site(record(ws=[5, 7]))
    folder = site("", series={"files": ["../site0/data.csv"]})
    assert not any(b"site0" in c for c in site_files(assessed(folder), DATE, pdf=False).values())


def test_the_pdf_loads_nothing_but_its_own_files(tmp_path):
    (tmp_path / "private.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    page = f'<img src="{(tmp_path / "private.svg").as_uri()}">'
    with pytest.raises(windreport.WindreportError, match="not one of the report's files"):
        render.render_pdf({"index.html": page.encode()})


@pytest.mark.parametrize(
    ("by_month", "sentence"),
    [
        ([6] * 12, "all lie within 0.3 m/s of each other"),
        ([8, 8, 5, *[6] * 9], "strongest in January and February (8.0 m/s) and weakest in March"),
        ([8, 5, *[np.nan] * 10], "Of the 2 months with enough data"),
        ([8, *[np.nan] * 11], "Too few months have data to show"),
    ],
)
def test_the_finding_on_the_months_is_true(site, by_month, sentence):
    data = windy_year()
    data["ws"] = np.array(by_month)[data.index.month - 1]
    assert sentence in time.write(assessed(site(data))).blocks[0].parts[0]


@pytest.mark.parametrize(
    ("directions", "sentence"),
    [
        (range(0, 360, 30), "No direction prevails"),
        ([90, 270], "east (90°) and west (270°), each for 50.0 % of the time"),
        (
            [0, 0, 330],
            "from 315° clockwise to 15°, centred on north-north-west, account for 100.0 %",
        ),
    ],
)
def test_the_finding_on_direction_is_true(site, directions, sentence):
    folder = site(record(ws=7.0, wd=list(directions)), [SPEED, VANE])
    assert sentence in direction.write(assessed(folder)).blocks[0].parts[0]


def test_rounding():
    values = [6491.5, 64.915, 999.7, 9.996, 0.004, 15_234]
    assert list(map(wording.significant, values)) == [
        "6,490",
        "64.9",
        "1,000",
        "10.0",
        "0.00",
        "15,200",
    ]
    assert wording.beside(24.96, 25) == "24.96"  # 25.0 would read as a pass
    assert wording.beside(25.04, 25) == "25.0"
    assert wording.percent(99.97) == "over 99.9 %"
