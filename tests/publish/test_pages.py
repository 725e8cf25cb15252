"""Every report as its readers get it: in Chromium, and on paper.

Each is built once for all its tests. Select one with `-k`, such as `-k synthetic-mast-en`.
"""

import datetime
import functools
import io
import re
import shutil
import subprocess
import threading
import unicodedata
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import unquote

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from pictures import ARABIC, LOGO, NOTES, image
from PIL import Image
from playwright.sync_api import sync_playwright
from portfolios import many_results
from pypdf import PdfReader
from report_files import site_files
from support import EXAMPLE, RAMP, ROOT, SPEED, VANE, windy_year, write_site

import windreport
from windreport.figures.style import house_style, new_figure
from windreport.figures.svg import to_svg
from windreport.language.catalogue import languages
from windreport.model.presentation import HouseStyle
from windreport.publish.html.templates import prose
from windreport.publish.pdf import render
from windreport.publish.pdf.figure_painter import paintable
from windreport.publish.portfolio import portfolio_files
from windreport.resources import ASSETS_DIR, FONTS_DIR
from windreport.system import find_browser

DATE = datetime.date(2026, 3, 31)
SITES = [path.parent.name for path in sorted((ROOT / "sites").glob("[!_.]*/site.yaml"))]
CASES = [
    *(f"{EXAMPLE.name}-{language}" for language in languages()),
    *(name for name in SITES if name != EXAMPLE.name),
    "dressed",
    "portfolio",
]
PREFIX = "clients/a b"
WIDTHS = {"phone": 360, "desktop": 1280}
PT = 0.75  # in one of WeasyPrint's pixels
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def dressed_site(sites):
    """Every part of the branding at once, with a pale colour and a name in Arabic."""
    report = {
        "firm": "Vent & Associés",
        "author": "The wind team",
        "reference": "R-1",
        "draft": True,
        "logo": "logo.svg",
        "colour": "#ffd400",
        "paper": "Letter",
        "omit": ["methods"],
        "disclaimer": "This report is for the client alone.\n\nNobody else may rely on it.",
        "text": {"site": "notes.md"},
    }
    return write_site(
        sites / "dressed",
        windy_year(),
        [SPEED, VANE],
        name=ARABIC,
        client="شركة الطاقة",
        turbines=[{**RAMP, "name": name} for name in ("توربين الشمال", "$5 or $6")],
        report=report,
        files={"logo.svg": LOGO, "notes.md": NOTES, "photo.jpg": image((900, 600), "JPEG")},
    )


def files_of(case, sites):
    if case == "portfolio":
        results = many_results(12)
        files = portfolio_files(results, results, ["broken"], HouseStyle(), DATE, pdf=True)
        return files | {
            f"{site}/{name}": b"" for site in results for name in ("index.html", "report.pdf")
        }
    if case == "dressed":
        folder = dressed_site(sites)
    elif case in SITES:
        folder = ROOT / "sites" / case
    else:
        folder = shutil.copytree(EXAMPLE, sites / EXAMPLE.name)
        (sites / "_defaults.yaml").write_text(f"language: {case.rpartition('-')[2]}")
    return site_files(windreport.assess(windreport.load_site(folder)), DATE, pdf=True)


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """A folder, and the address at which a server of our own shows it."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *args):
            pass

    root = tmp_path_factory.mktemp("host")
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield root, f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    assert find_browser(), "Chromium is missing. Run: make browser"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_browser(), args=QUIET)


@pytest.fixture(scope="module", params=CASES)
def built(request, tmp_path_factory, host):
    case, layout, printed = request.param, render.layout, []

    def kept_layout(files, *more):
        printed.append((files, layout(files, *more)))
        return printed[-1][1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(render, "layout", kept_layout)
        files = files_of(case, tmp_path_factory.mktemp("sites"))
    folder = host[0] / PREFIX / case
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    content = files["portfolio.pdf" if case == "portfolio" else "report.pdf"]
    return SimpleNamespace(
        case=case,
        files=files,
        printed_files=printed[0][0],
        pages=printed[0][1].pages,
        pdf=content,
        reader=PdfReader(io.BytesIO(content)),
        urls={
            "file": f"{folder.as_uri()}/",
            "prefix": f"{host[1]}/{PREFIX}/{case}/".replace(" ", "%20"),
        },
    )


@pytest.fixture
def visit(browser):
    """Open a folder's page. Whatever it asks for outside the folder is refused, and is a fault."""
    contexts = []

    def open_page(folder_url, width="desktop", scripts=True):
        size = {"width": WIDTHS[width], "height": 800}
        contexts.append(browser.new_context(viewport=size, java_script_enabled=scripts))
        page, faults = contexts[-1].new_page(), []
        page.route(lambda url: not url.startswith(folder_url), lambda route: route.abort())
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("pageerror", faults.append)
        page.on("requestfailed", lambda request: faults.append(request.url))
        page.on("response", lambda response: response.ok or faults.append(response.url))
        page.goto(f"{folder_url}index.html")
        return page, faults

    yield open_page
    for context in contexts:
        context.close()


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("origin", ["file", "prefix"])
def test_the_website(built, visit, origin, width):
    base = built.urls[origin]
    page, faults = visit(base, width)
    seen = page.evaluate(
        """async () => (await document.fonts.ready, {
            width: document.documentElement.scrollWidth,
            links: [...document.links].map((link) => link.href),
            ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
            broken: [...document.images].filter((one) => !one.naturalWidth).map((one) => one.alt),
            cut: [...document.images].filter((image) => {
                const box = image.getBoundingClientRect();
                return box.left < 0 || box.right > innerWidth;
            }).map((image) => image.alt),
            fonts: [...document.fonts].map((font) => font.status),
        })"""
    )
    assert faults == []
    assert seen["width"] <= WIDTHS[width]
    assert seen["broken"] == []
    assert seen["cut"] == []
    assert "loaded" in seen["fonts"]
    assert "error" not in seen["fonts"]
    assert len(seen["ids"]) == len(set(seen["ids"]))
    for link in set(seen["links"]) - {"https://example.org/survey"}:  # the consultant's own
        name, _, anchor = unquote(link.removeprefix(base)).partition("#")
        assert name in built.files
        assert not anchor or anchor in seen["ids"]
    # Axe is slow, and what it finds doesn't depend on the address.
    if origin == "file" and (width == "phone" or built.case not in SITES):
        found = Axe().run(page).response["violations"]
        serious = [one for one in found if one["impact"] in ("serious", "critical")]
        assert [(one["id"], one["nodes"][0]["html"]) for one in serious] == []


def test_no_label_of_a_figure_is_cut_or_hits_another(built, visit):
    page, _ = visit(built.urls["file"])
    figures = {
        name: content.decode()
        for name, content in built.printed_files.items()
        if re.fullmatch(r"figures/(?!photo).*\.svg", name)
    }
    faults = page.evaluate(
        """(figures) => Object.entries(figures).flatMap(([name, svg]) => {
            document.body.innerHTML = svg;
            const frame = document.querySelector("svg").getBoundingClientRect();
            const labels = [...document.querySelectorAll("[id^=text_] > g:has(use)")].map((one) => {
                const words = one.parentNode.innerHTML.match(/<!--(.*?)-->/s)[1];
                const turn = one.getCTM();
                const slanted = Math.abs(turn.a * turn.b) > 1e-6;  // so its box says little
                return { box: one.getBoundingClientRect(), words, slanted };
            });
            const inset = (a, b) => Math.min(
                a.left - b.left, b.right - a.right, a.top - b.top, b.bottom - a.bottom);
            const overlap = (a, b) => Math.min(
                a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top);
            return labels.flatMap((one, at) => [
                ...(inset(one.box, frame) < -0.5 ? [`${name}:${one.words}is cut`] : []),
                ...labels.slice(0, at)
                    .filter((other) => !one.slanted && !other.slanted)
                    .filter((other) => overlap(one.box, other.box) > 0.5)
                    .map((other) => `${name}:${one.words}hits${other.words}`),
            ]);
        })""",
        figures,
    )
    assert not faults, "\n".join(faults)


def test_the_ranking_sorts_and_needs_no_script(visit, tmp_path):
    results = many_results(11)
    results["site-5"]["turbines"][0]["p90_mwh"] = 900
    results["site-7"]["turbines"][0]["p90_mwh"] = 1000
    files = portfolio_files(results, (), (), HouseStyle(), DATE, pdf=False)
    (tmp_path / "index.html").write_bytes(files["index.html"])

    def names(page, *clicks):
        for title in clicks:
            page.locator("#ranking").get_by_role("button", name=title).press("Enter")
        return [
            int(name[5:]) for name in page.locator("#ranking td > a:first-child").all_inner_texts()
        ]

    assert names(visit(f"{tmp_path.as_uri()}/", scripts=False)[0]) == list(range(11))
    page, faults = visit(f"{tmp_path.as_uri()}/")
    assert names(page, "Speed at") == list(range(11))[::-1]
    assert names(page, "Site") == list(range(11))  # 10 comes after 9
    assert names(page, "P90")[:2] == [5, 7]
    assert names(page, "P90")[:2] == [7, 5]  # and sites without one stay last
    assert faults == []


def boxes(root):
    """Each piece of text and each image under a box."""
    found = root.descendants(placeholders=True)
    return [box for box in found if getattr(box, "text", "").strip() or hasattr(box, "replacement")]


def body(page):
    return page._page_box.children[0]


def test_nothing_lies_past_the_margins(built):
    for number, page in enumerate(built.pages, 1):
        frame = page._page_box
        left, top = frame.content_box_x(), frame.content_box_y()
        for box in boxes(body(page)):
            where = f"page {number}: {getattr(box, 'text', box.element_tag)}"
            assert left - 1 <= box.position_x <= left + frame.width - box.width + 1, where
            assert top - 1 <= box.position_y <= top + frame.height - box.height + 1, where


def test_no_text_runs_out_of_its_cell_and_no_number_is_broken(built):
    everything = [box for page in built.pages for box in body(page).descendants()]
    cells = [box for box in everything if type(box).__name__ == "TableCellBox"]
    assert cells
    for cell in cells:
        words = " ".join(cell.element.itertext()).split(" ")
        for box in boxes(cell):
            assert box.position_x + box.width <= cell.border_box_x() + cell.border_width(), box.text
            if "n" in cell.element.get("class", "").split() and re.fullmatch(r"[\d,.]+", box.text):
                assert box.text in words


def test_no_page_is_blank_or_ends_on_a_heading(built):
    for number, page in enumerate(built.pages, 1):
        found = boxes(body(page))
        assert found, f"page {number}"
        assert found[-1].element_tag not in ("h2", "h3", "h4"), f"page {number}"


def test_no_page_is_left_over_a_quarter_blank(built):
    """A quarter of the paper is 0.3 of the text's height."""
    first = 0 if built.case == "portfolio" else 3  # after the cover, the contents and the summary
    for number, page in enumerate(built.pages[first:-1], first + 1):
        frame = page._page_box
        foot = max(box.position_y + box.height for box in boxes(body(page)))
        assert foot - frame.content_box_y() > 0.7 * frame.height, f"page {number}"


def test_no_text_is_under_7_pt(built):
    sizes_pt = {}
    for box in (box for page in built.pages for box in boxes(page._page_box)):
        if hasattr(box, "text"):
            if box.element_tag != "sup":
                sizes_pt[box.style["font_size"] * PT] = box.text
        elif (name := box.element.get("src")).startswith("figures/") and name.endswith(".svg"):
            svg = built.printed_files[name].decode()
            shrunk = box.width * PT / float(re.search(r'width="([\d.]+)pt"', svg)[1])
            # Matplotlib draws letters at 100 pt, and scales each label.
            scales = re.findall(r"-->\s*<g [^>]*scale\(([\d.]+) -", svg)
            assert len(scales) == svg.count("<!--")
            sizes_pt |= {100 * float(scale) * shrunk: name for scale in scales}
    assert {size: text for size, text in sizes_pt.items() if size < 7} == {}


def test_the_contents_point_to_the_right_pages(built):
    def plain(text):
        return "".join(unicodedata.normalize("NFKC", text).split())

    reader = built.reader
    titles = re.findall(
        r'<h2><span class="number">(\w+)</span> (.*?)</h2>', built.files["index.html"].decode()
    )
    marks = [entry for entry in reader.outline if not isinstance(entry, list)][-len(titles) :]
    contents = plain(reader.pages[1].extract_text())
    for (number, _), mark in zip(titles, marks, strict=True):
        at = reader.get_destination_page_number(mark)
        assert mark.title.startswith(number)
        headings = [box.text for box in boxes(body(built.pages[at])) if box.element_tag == "h2"]
        assert plain(mark.title.removeprefix(number)) in plain("".join(headings))
        if built.case != "portfolio":
            listed = [
                box.text for box in boxes(body(built.pages[1])) if box.element_tag == "a::after"
            ]
            assert plain(mark.title) in contents
            assert listed[marks.index(mark)] == str(at + 1)
    if built.case not in ("portfolio", "dressed"):
        first, second = map(reader.get_destination_page_number, marks[:2])
        assert second == first + 1  # the summary is one page


def test_the_pdf_has_what_pdf_a_3_asks_for(built):
    """As far as it can be checked without a validator."""
    reader, catalog = built.reader, built.reader.root_object
    assert len(built.pdf) < 2_000_000
    assert b'pdfaid:part="3" pdfaid:conformance="B"' in catalog["/Metadata"].get_data()
    assert catalog["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert catalog["/OutputIntents"][0]["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    assert len(reader.trailer["/ID"]) == 2
    assert not reader.is_encrypted
    resources = reader.pages[0]["/Resources"]
    for font in (font.get_object() for font in resources["/Font"].values()):
        assert "windreport" in font["/BaseFont"]  # none of the system's
        assert "/FontFile2" in font["/DescendantFonts"][0].get_object()["/FontDescriptor"]
    for thing in (thing.get_object() for thing in resources["/XObject"].values()):
        assert not getattr(thing.get("/Interpolate"), "value", False)
    for link in (link.get_object() for page in reader.pages for link in page.get("/Annots", ())):
        assert link["/F"] == 4
        assert "report.invalid" not in str(link.get("/A", ""))
    if built.case != "portfolio":
        assert dict(reader.attachments) == {"results.json": [built.files["results.json"]]}
        (attached,) = (one.get_object() for one in catalog["/AF"])
        assert (attached["/AFRelationship"], attached["/UF"]) == ("/Data", "results.json")
        assert attached["/EF"]["/F"]["/Subtype"] == "/application/json"


def test_the_pdf_is_tagged(built):
    catalog = built.reader.root_object
    assert catalog["/MarkInfo"]["/Marked"].value
    assert f'<html lang="{catalog["/Lang"]}"'.encode() in built.files["index.html"]
    if built.case not in SITES:  # the tree is slow to read, and the other sites add no new tag
        waiting, tags = list(catalog["/StructTreeRoot"]["/K"]), set()
        while waiting:
            element = waiting.pop().get_object()
            if isinstance(element, dict) and "/S" in element:
                tags.add(element["/S"])
                assert element["/S"] != "/Figure" or element["/Alt"]
                waiting += element["/K"] if element["/S"] not in ("/TD", "/TH", "/P") else []
        assert {"/H1", "/H2", "/P", "/Table", "/TH", "/TD", "/Figure", "/L"} <= tags


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    first, second = (files_of("dressed", tmp_path / name) for name in "ab")
    assert [name for name in first if first[name] != second[name]] == []
    assert [
        float(side) for side in PdfReader(io.BytesIO(first["report.pdf"])).pages[0].mediabox[2:]
    ] == pytest.approx([612, 792])


def test_a_number_stays_on_a_line_with_its_unit():
    text = prose("It is 7.71 m/s, or 55 EUR/MWh, in a/b.")
    page = f"""<html lang="en"><link rel="stylesheet" href="base.css"><p style="width: 1px;
        overflow-wrap: normal">{text}"""
    files = {"index.html": page.encode(), "base.css": (ASSETS_DIR / "base.css").read_bytes()}
    files |= {f"fonts/{path.name}": path.read_bytes() for path in FONTS_DIR.iterdir()}
    lines = PdfReader(io.BytesIO(render.render_pdf(files))).pages[0].extract_text().splitlines()
    assert lines == ["It", "is", "7.71\xa0m/s,", "or", "55\xa0EUR/MWh,", "in", "a/", "b."]


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler's pdftoppm is not installed")
def test_a_painted_figure_looks_as_it_does_in_chromium(browser, tmp_path):
    with house_style():
        figure = new_figure(70, 120)
        ax = figure.add_subplot(xlim=(0, 6), ylim=(0, 5), ylabel="Turned $ label")
        ax.bar([1, 2], [4, 9], hatch="///", facecolor="white", edgecolor="black")
        ax.fill_between([0, 7], 1, 2, color="red", alpha=0.4)
        ax.plot([0, 3, 7], [0, 4, 3], "o--", color="green", lw=3, ms=12, mec="black")
        ax.pcolormesh([4, 5, 6], [0, 1, 2], [[0, 1], [2, 3]], rasterized=True)
        ax.scatter([3, 4, 5], [2.5, 3, 4.5], s=[100, 200, 400], c=["blue", "orange", "black"])
        ax.text(2.6, 0.3, "Wind", size=28, color="purple")
        svg = to_svg(figure).encode()
    assert paintable(svg, render.load_weasyprint().__version__)
    page = (
        '<html lang="en"><style>@page { size: 480px 280px; margin: 0 } body { margin: 0 }'
        'img { display: block; width: 480px }</style><img src="figures/a.svg" alt="A">'
    )
    files = {"index.html": page.encode(), "figures/a.svg": svg}
    (tmp_path / "figures").mkdir()
    for name, content in (files | {"a.pdf": render.render_pdf(files)}).items():
        (tmp_path / name).write_bytes(content)
    command = ["pdftoppm", "-r", "384", "-png", "-singlefile", "a.pdf", "paper"]
    subprocess.run(command, cwd=tmp_path, check=True)
    tab = browser.new_page(viewport={"width": 480, "height": 280}, device_scale_factor=4)
    tab.goto((tmp_path / "index.html").as_uri())
    tab.screenshot(path=tmp_path / "screen.png")
    paper, screen = (
        np.array(Image.open(tmp_path / name).convert("RGB").resize((120, 70)), dtype=float)
        for name in ("paper.png", "screen.png")
    )
    assert screen.std() > 50
    assert np.abs(paper - screen).max() < 50  # of 255: edges are smoothed differently


def test_no_term_is_split_across_pages(built):
    terms = [
        {box.element for box in page._page_box.descendants(True) if box.element_tag == "dt"}
        for page in built.pages
    ]
    assert sum(map(len, terms)) == len(set().union(*terms))
