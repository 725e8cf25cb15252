"""The consultant's own logo, colour, text, chapters and templates."""

import base64
import datetime
import io
import random
import re
import zipfile
from xml.etree import ElementTree

import pytest
from fontTools.ttLib import TTFont
from pictures import ARABIC, LOGO, NOTES, image
from PIL import Image
from python_calamine import CalamineWorkbook
from report_files import website_files
from support import RAMP, SPEED, VANE, change, windy_year, write_site

import windreport
from windreport import InputError
from windreport.chapters.common.blocks import Chapter, Column, Data, Paragraph, Ref, Table
from windreport.chapters.contents import CHAPTERS
from windreport.figures import style, theme
from windreport.figures.charts.portfolio import comparison
from windreport.figures.content import BarPanel
from windreport.figures.maps.location import location_map
from windreport.figures.palette import contrast, luminance, palette, recolour
from windreport.figures.svg import to_svg
from windreport.inputs.branding.presentation import read_presentation
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.model.presentation import CHAPTER_TITLES, ReportDetails
from windreport.publish.html.templates import prose

DATE = datetime.date(2026, 3, 31)
FOOTER = (
    '{% extends "windreport/report.html" %}{% block footer %}By {{ report.name }}{% endblock %}'
)
FILES = {
    "logo.svg": LOGO,
    "photo.jpg": image(kind="JPEG"),
    "notes.md": NOTES,
    "report.html": FOOTER,
}
# Each must change the files of the report.
CHANGES = {
    "report.logo": "logo.svg",
    "report.colour": "#c0392b",
    "report.disclaimer": "For the client alone.",
    "report.paper": "Letter",
    "report.chapters": ["energy", "summary"],
    "report.omit": ["glossary"],
    "report.text": {"site": "notes.md"},
    "report.templates": ".",
    "report.prepared_by": "A. Analyst",
    "report.checked_by": "B. Engineer",
    "report.approved_by": "C. Director",
    "report.revisions": [{"revision": "A", "date": "2026-01-12"}],
}


def undrawn(drawings):
    return ["<svg/>"] * len(drawings)


def build(folder):
    return website_files(
        windreport.assess(windreport.load_site(folder)), DATE, pdf=False, draw=undrawn
    )


@pytest.fixture
def dressed(site):
    def write(files=None, **report):
        return site(windy_year(rows=48), [SPEED, VANE], files=FILES | (files or {}), report=report)

    return write


def page_of(folder):
    return build(folder)["index.html"].decode()


def chapters_of(page):
    return re.findall(r'<section id="(\w+)"', page)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return build(write_site(tmp_path_factory.mktemp("s") / "a", windy_year(rows=48), [SPEED, VANE]))


@pytest.mark.parametrize("key", CHANGES)
def test_the_key_changes_the_report(dressed, plain, key):
    def look(files):
        page = files["index.html"].decode()
        # The appendix has site.yaml's checksum, which always changes.
        return re.sub(r'(?s)<section id="provenance".*?</section>', "", page), files[
            "assets/theme.css"
        ]

    folder = dressed()
    if key == "report.logo":
        assert look(build(folder)) == look(plain)
    change(folder, key, CHANGES[key])
    assert look(build(folder)) != look(plain)


@pytest.mark.parametrize(
    ("report", "files", "expected"),
    [
        ({"colour": "red"}, {}, "report.colour: 'red' is not a colour"),
        ({"paper": "A3"}, {}, "report.paper.*'A4' or 'Letter'"),
        ({"omit": ["glosary"]}, {}, "report.omit.*Did you mean 'glossary'"),
        ({"chapters": ["site", "site"]}, {}, "listed twice"),
        ({"chapters": ["site"], "omit": ["site"]}, {}, "Every chapter is left out"),
        ({"text": {"sight": "Words."}}, {}, "'sight' is not a chapter"),
        ({"text": {"site": "note.md"}}, {}, "report.text.site.*Did you mean 'notes.md'"),
        ({"logo": "../../logo.svg"}, {}, "report.logo.*outside the sites folder"),
        ({"logo": "notes.md"}, {}, "notes.md is damaged, or is no image"),
        ({"logo": "a.png"}, {"a.png": image((300, 300))[:150]}, "a.png is damaged"),
        ({"logo": "a.svg"}, {"a.svg": LOGO[:90]}, "a.svg is not valid SVG"),
        ({"logo": "a.svg"}, {"a.svg": "<svg/>"}, "a.svg has no size"),
        ({"logo": "a.svg"}, {"a.svg": '<svg><image href="b.png"/></svg>'}, "links to another"),
        (
            {"logo": "a.svg"},
            {"a.svg": '<svg><g id="a"><use href="#a"/></g></svg>'},
            "more than 20,",
        ),
        ({"templates": "missing"}, {}, "report.templates: 'missing' holds no template"),
        ({"templates": "."}, {"blocs.html": "x"}, "Did you mean 'blocks.html'"),
        ({"templates": "."}, {"custom.css": "\n@import url(//example.org/a);"}, "css, line 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_explained(dressed, monkeypatch, report, files, expected):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as WeasyPrint leaves it
    with pytest.raises(InputError, match=expected):
        windreport.load_site(dressed(files, **report))


def test_a_colour_needs_no_quotation_marks(dressed):
    folder = dressed()
    (folder.parent / "_defaults.yaml").write_text("report:\n  colour: #C0392B\n  paper: letter")
    details = windreport.load_site(folder).report
    assert (details.colour, details.paper) == ("#c0392b", "Letter")


def test_contrast_is_that_of_wcag():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert contrast("#767676", "#ffffff") == pytest.approx(4.54, abs=0.005)  # the palest AA grey


@pytest.mark.parametrize(
    "colour", ["#ffe600", "#ffffff", "#000000", "#777777", "#00ff00", "#c0392b"]
)
def test_any_colour_stays_legible(colour):
    colours = palette(colour)
    assert contrast(colours.accent, colours.pale) >= 4.5
    assert contrast(colours.brand, colours.on_brand) >= 4.5
    assert contrast(theme.MUTED, colours.pale) >= 4.5


def test_a_figure_takes_the_colour_and_keeps_its_greys_and_its_sea():
    svg = location_map([(31, -10)]).svg()
    assert recolour(svg, "#8b1a1a") == svg.replace(theme.ACCENT, "#8b1a1a") != svg


@pytest.mark.parametrize("rasterised", [False, True])
@pytest.mark.parametrize("bands", [7, 10, 256])
def test_a_scale_takes_the_colour_and_keeps_its_lightness(rasterised, bands):
    with style.house_style():
        figure = style.new_figure(20, 40)
        ax = figure.add_subplot()
        ax.pcolormesh(
            [[0, 1, 2, 3, 5, 8]], cmap=style.SCALE.resampled(bands), rasterized=rasterised
        )
        ax.set_axis_off()
        svg = to_svg(figure)

    def tones(svg):
        if not rasterised:
            return re.findall(r"fill: (#\w{6})", svg)
        png = Image.open(io.BytesIO(base64.b64decode(re.search(r'base64,([^"]+)', svg)[1])))
        places = [(png.width * (2 * at + 1) // 12, png.height // 2) for at in range(6)]
        return ["#" + bytes(png.getpixel(place)[:3]).hex() for place in places]

    ours, theirs = tones(svg), tones(recolour(svg, "#c0392b"))
    assert len(theirs) == 6
    assert all(tone[1:3] > tone[5:7] for tone in theirs)  # more red than blue
    assert list(map(luminance, theirs)) == pytest.approx(list(map(luminance, ours)), abs=0.03)


def test_an_svg_logo_is_made_inert(dressed):
    active = LOGO.replace(
        "<circle",
        "<script>alert(1)</script><foreignObject><p>alert</p></foreignObject>"
        "<style>@import url(https://example.org/a.css);"
        ".b { fill: url(https://example.org/b) }</style>"
        '<a href="https://example.org"><rect width="1" height="1" onclick="alert(1)"/></a>'
        '<use href="https://example.org/c.svg#d"/><set attributeName="href" to="alert"/><circle',
    )
    header = '<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]>'
    active = header + active.replace("http://www.w3.org/2000/svg", "&ns;")
    logo = build(dressed({"logo.svg": active}, logo="logo.svg"))["assets/logo.svg"].decode()
    assert not re.search("alert|example.org|DOCTYPE", logo)
    tags = [element.tag.rpartition("}")[2] for element in ElementTree.fromstring(logo).iter()]
    assert {"rect", "circle", "path"} <= set(tags)
    assert "fill: #c0392b" in logo


def test_a_photo_is_upright_small_and_anonymous(dressed):
    exif = Image.Exif()
    exif[0x0112], exif[0x0110] = 6, "Private camera"  # to be turned a quarter clockwise
    photo = image((3000, 2000), "JPEG", exif=exif, comment="Private words")
    content = build(dressed({"photo.jpg": photo}, text={"site": "notes.md"}))[
        "figures/photo-site-1.jpg"
    ]
    published = Image.open(io.BytesIO(content))
    assert published.size == (933, 1400)
    assert published.getpixel((450, 10))[0] > 200  # the red left half is now the top
    assert b"Private" not in content
    assert not published.getexif()


@pytest.mark.parametrize(
    ("kind", "mode"),
    [("PNG", "P"), ("PNG", "LA"), ("JPEG", "CMYK"), ("JPEG", "L"), ("WEBP", "RGB")],
)
def test_images_of_any_usual_kind(dressed, kind, mode):
    folder = dressed({"logo.img": image(kind=kind, mode=mode)}, logo="logo.img")
    logo = Image.open(io.BytesIO(windreport.load_site(folder).presentation.logo.content))
    assert (logo.size, logo.mode) == ((60, 40), "RGB")


def test_the_limits_on_an_image(dressed):
    Image.new("1", (10_000, 8_001)).save(vast := io.BytesIO(), "PNG")
    for content, limit in ((vast.getvalue(), "80 million pixels"), (bytes(40_000_001), "40 MB")):
        with pytest.raises(InputError, match=f"a.png is over the limit of {limit}"):
            windreport.load_site(dressed({"a.png": content}, logo="a.png"))


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.svg", "a.md"])
def test_a_mutated_file_gives_a_picture_or_a_clear_error(tmp_path, name):
    valid = {"a.png": image(), "a.jpg": FILES["photo.jpg"], "a.svg": LOGO, "a.md": NOTES}[name]
    valid = valid if isinstance(valid, bytes) else valid.encode()
    (tmp_path / "photo.jpg").write_bytes(FILES["photo.jpg"])
    details = ReportDetails(**{"text": {"site": name}} if name == "a.md" else {"logo": name})
    yaml = YamlFile(TextFile(tmp_path / "site.yaml", "site.yaml", "{}"))
    chance, refused = random.Random(name), 0
    for _ in range(100):
        at = chance.randrange(len(valid))
        cut = at + chance.choice([0, 1, 20])
        (tmp_path / name).write_bytes(
            valid[:at] + chance.randbytes(chance.randint(0, 2)) + valid[cut:]
        )
        try:
            read_presentation(details, SiteFolder(tmp_path), yaml)
        except InputError:
            refused += 1
    assert 0 < refused < 100


def test_markdown(dressed):
    page = page_of(dressed(text={"site": "notes.md", "energy": "See *the annex*."}))
    site = page[page.index('<section id="site"') : page.index('<section id="data"')]
    for html in ("<h3>Access</h3>", "<strong>steep</strong>", "&lt;script&gt;", '<p dir="rtl">'):
        assert html in site
    location, photo = map(int, re.findall(r"<b>Figure (\d+)\.</b>", site))
    assert photo == location + 1
    assert "<script" not in page
    assert "See <em>the annex</em>." in page


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("![Mast](https://example.org/a.png)", "a build fetches nothing"),
        ("![Mast](../../a.png)", "outside the sites folder"),
        ("![Mast](%2E%2E/%2E%2E/a.png)", "outside the sites folder"),
        ("![Mast](/a.png)", "absolute path"),
        ("![Mast](foto.jpg)", "Did you mean 'photo.jpg'"),
        ("![](photo.jpg)", "no caption"),
        ("[The data](data.csv)", "would lead nowhere"),
    ],
)
def test_a_fault_in_markdown_names_its_line(dressed, line, expected):
    with pytest.raises(InputError, match=rf"notes\.md, line 4: .*{expected}"):
        windreport.load_site(dressed({"notes.md": f"A\n\nB\n{line}"}, text={"site": "notes.md"}))


def test_shared_text_and_its_photos_start_from_the_sites_folder(dressed):
    folder = dressed()
    (folder.parent / "_firm").mkdir()
    (folder.parent / "_firm/about.md").write_text("![Our mast](<our mast.png>)")
    (folder.parent / "_firm/our mast.png").write_bytes(image())
    (folder.parent / "_defaults.yaml").write_text(
        "report:\n  text:\n    site: _firm/about.md\n    economics: Prices are ours.\n"
        "    energy: '![Again](<_firm/our mast.png>)'"
    )
    files = build(folder)
    assert {"figures/photo-site-1.png", "figures/photo-energy-1.png"} <= set(files)
    # The site has no such chapter, and the words were not written for it.
    assert b"Prices are ours" not in files["index.html"]


def test_a_site_s_own_text_is_printed_even_without_its_chapter(dressed):
    page = page_of(dressed(text={"economics": "No tariff is agreed."}))
    assert "Economics</h2>\n<p>No tariff is agreed." in page


def test_every_chapter_can_be_named():
    assert list(CHAPTER_TITLES) == list(CHAPTERS)


def test_chapters_in_another_order_keep_the_warnings(dressed):
    folder = dressed(chapters=["glossary", "energy", "summary", "farm"])
    page = page_of(folder)
    assert chapters_of(page) == ["energy", "summary", "warnings", "glossary"]
    warnings = windreport.assess(windreport.load_site(folder)).warnings
    assert warnings
    assert all(prose(caveat.message) in page for caveat in warnings)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r' id="([^"]+)"', page))


def test_no_sentence_points_to_what_is_left_out(dressed, monkeypatch):
    table = Table("list", "A list.", Data([Column("A")], [["b"]]))
    text = "There are 2.5 ({a}). {a} has them. {c} stays. See {b}."
    sentences = Paragraph(text, a=Ref("list"), b=Ref("farm"), c=Ref("summary"))
    monkeypatch.setitem(CHAPTERS, "farm", lambda _: Chapter("farm", "Farm", [table]))
    monkeypatch.setitem(CHAPTERS, "site", lambda _: Chapter("site", "Site", [sentences]))
    expected = r'<p>There are 2\.5\. <a href="#summary">Chapter\s1</a> stays\.\s*</p>'
    assert re.search(expected, page_of(dressed(omit=["farm"])))


def lettering(colour):
    picture = Image.new("RGBA", (60, 40))
    picture.paste(colour, (10, 10, 50, 30))
    picture.save(file := io.BytesIO(), "PNG")
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "on_colour"),
    [
        ("a.png", lettering("white"), True),
        ("a.png", lettering("navy"), False),
        ("a.svg", LOGO.replace("#c0392b", "#FFF").replace("<path", '<path fill="white"'), True),
        ("a.svg", LOGO, False),
    ],
    ids=["white PNG", "navy PNG", "white SVG", "red SVG"],
)
def test_a_white_logo_is_not_lost_on_white(dressed, name, content, on_colour):
    theme = build(dressed({name: content}, logo=name))["assets/theme.css"]
    assert (b".logo { background" in theme) == on_colour


def test_templates_extend_ours(dressed):
    blocks = "{% macro finding(block) %}<p class=ours>{{ block.parts[0].text }}</p>{% endmacro %}"
    own = {"blocks.html": blocks, "custom.css": ".ours { color: red }"}
    files = build(dressed(own, templates="."))
    for html in (b"By Test site", b"<p class=ours>The site lies", b"<table", b"assets/custom.css"):
        assert html in files["index.html"]
    assert files["assets/custom.css"] == own["custom.css"].encode()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("{% if %}", "line 3: The template failed"),
        ("{{ report.nmae }}", "line 3: .*no attribute 'nmae'"),
        ("{{ 1 / 0 }}", "line 3: .*division by zero"),
        ("{{ report.site.config_path.read_text() }}", "line 3: .*no attribute 'site'"),
        ("{{ show.__globals__.keys() }}", "line 3: .*unsafe"),
        ('{{ _("{x.__globals__}", x=show) }}', "line 3: .*no attribute"),
        ('{% include "../pyproject.toml" %}', "line 3: .*there is no template"),
        ('<img src = "https://example.org/a.png">', "line 3: .*outside the report"),
        ('<object data="../a.svg"></object>', "line 3: .*outside the report"),
        ('<svg><image href="//example.org/a.png"/></svg>', "line 3: .*outside the report"),
    ],
)
def test_a_fault_in_a_template_names_its_line(dressed, line, expected):
    template = (
        f'{{% extends "windreport/report.html" %}}\n{{% block footer %}}\n{line}{{% endblock %}}'
    )
    with pytest.raises(InputError, match=rf"site0.report\.html, {expected}"):
        build(dressed({"report.html": template}, templates="."))


def test_a_template_that_drops_our_head_is_refused(dressed):
    with pytest.raises(InputError, match=r'extends "windreport/report\.html"'):
        build(dressed({"report.html": "<p>Mine</p>"}, templates="."))


def test_a_user_s_text_stays_text(site):
    text = '=1+1 "</style><b>$x$ {page} \\'
    report = dict.fromkeys(("firm", "author", "reference", "revision", "disclaimer"), text)
    turbines = [{**RAMP, "name": name} for name in (text, "<r>&</r>")]
    files = build(
        site(windy_year(rows=48), name=text, client=text, report=report, turbines=turbines)
    )
    assert b"</style>" not in files["index.html"] + files["assets/theme.css"]
    assert b"<b>$x$" not in files["index.html"]
    with zipfile.ZipFile(io.BytesIO(files["tables.xlsx"])) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
    book = CalamineWorkbook.from_filelike(io.BytesIO(files["tables.xlsx"]))
    assert text in [row[0] for row in book.get_sheet_by_name("yields").to_python()]


def test_the_workbook_holds_every_table_as_numbers(plain):
    book = CalamineWorkbook.from_filelike(io.BytesIO(plain["tables.xlsx"]))
    tables = {name[len("tables/") : -len(".csv")] for name in plain if name.endswith(".csv")}
    assert set(book.sheet_names) == {"Contents", *tables}
    assert book.get_sheet_by_name("location").to_python()[2:] == [
        ["Latitude (deg)", "Longitude (deg)", "Elevation (m)"],
        [31, -9, 0],
    ]
    with zipfile.ZipFile(io.BytesIO(plain["tables.xlsx"])) as archive:
        assert b">2026-03-31T00:00:00Z<" in archive.read("docProps/core.xml")
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}


def test_french_spaces_do_not_break():
    assert prose("Bilan : 6\u202f490 MWh ; « bon »") == (
        'Bilan\xa0: <span class="together">6\u202f490 MWh</span>\xa0; «\xa0bon\xa0»'
    )


def test_arabic_in_a_figure_is_joined_and_runs_from_the_right():
    svg = comparison(["باب"], [BarPanel("", [1], [""])], 100).svg()
    names = TTFont(theme.FALLBACK_FONTS[400]).getGlyphOrder()
    glyphs = [names[int(at, 16)] for at in re.findall(r'href="#DejaVuSans-(\w+)"', svg)]
    # From the left: beh alone, alef in its final form, beh in its initial form.
    assert glyphs == ["uni0628", "uniFE8E", "uniFE91"]


def test_the_font_for_arabic_goes_only_where_it_is_needed(site, plain):
    assert "assets/fonts/DejaVuSans.ttf" in build(site(windy_year(rows=48), name=ARABIC))
    assert "assets/fonts/DejaVuSans.ttf" not in plain
