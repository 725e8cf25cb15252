"""The Word file: all that the PDF holds, in a form that can be edited."""

import datetime
import io
import re
import shutil
import subprocess
import zipfile
from collections import Counter
from typing import get_args

import docx
import pytest
from building import small_site
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Mm, Pt
from lxml import html
from pictures import ARABIC, LOGO, NOTES, image
from PIL import Image, ImageChops
from report_files import website_files
from support import LOWER, SPEED, VANE, change, windy_year, write_site

import windreport
from windreport.chapters.common.blocks import Block
from windreport.figures.drawing import draw_serially
from windreport.publish.bundle import report_document
from windreport.publish.word import pictures
from windreport.publish.word.chapters import ChapterWriter
from windreport.publish.word.document import to_docx

CHANGES = {"report.word_styles": "firm.docx"}
DATE = datetime.date(2026, 3, 31)
BLANK = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 10"/>'
FILES = {"logo.svg": LOGO, "photo.jpg": image(kind="JPEG"), "notes.md": NOTES}
REPORT = {
    "firm": "Firm & <Co>",
    "logo": "logo.svg",
    "colour": "#8b1a1a",
    "draft": True,
    "disclaimer": "For the client alone.",
    "text": {"site": "notes.md"},
    "checked_by": "B. Engineer",
    "revisions": [{"revision": "A", "date": "2026-01-12", "description": "First issue"}],
}


def publish(folder, draw=lambda drawings: [BLANK] * len(drawings)):
    """The page from which the PDF is printed, and the Word file."""
    assessment = windreport.assess(windreport.load_site(folder))
    files = website_files(assessment, DATE, pdf=False, draw=draw)
    content = to_docx(report_document(assessment, DATE), files, assessment.site.language)
    page = html.fromstring(files["index.html"].decode())
    for unprinted in page.find_class("screen-only") + page.xpath("//footer"):
        unprinted.drop_tree()
    return page, docx.Document(io.BytesIO(content))


@pytest.fixture(scope="module", params=["en", "fr"])
def both(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sites") / "a"
    settings = {"files": FILES, "report": REPORT, "language": request.param}
    return publish(write_site(folder, windy_year(), [SPEED, LOWER, VANE], **settings))


def squeezed(text):
    return re.sub(r"[\s\u200e]", "", text)


def text_of(element):
    return "".join(node.text for node in element.iter("{*}t"))


def styled(word, name):
    return [paragraph for paragraph in word.paragraphs if paragraph.style.name == name]


def test_every_kind_of_block_is_written():
    assert [kind for kind in get_args(Block) if not hasattr(ChapterWriter, kind.kind)] == []


def test_it_holds_every_sentence_and_number_of_the_pdf(both):
    page, word = both
    leaves = page.xpath(
        "//p | //td | //th | //dt | //dd | //h1 | //h3 | //figcaption | //main//li[not(ul)]"
    )
    printed = Counter(squeezed(leaf.text_content()) for leaf in leaves)
    written = Counter(squeezed(text_of(paragraph)) for paragraph in word.element.iter("{*}p"))
    assert printed.total() > 1000
    assert printed - written == {}


def test_each_table_is_native_and_repeats_its_heading(both):
    page, word = both
    printed = [
        [[squeezed(cell.text_content()) for cell in row] for row in table.iter("tr")]
        for table in page.iter("table")
    ]
    written = [
        [[squeezed(text_of(cell)) for cell in row.tc_lst] for row in table.tr_lst]
        for table in word.element.xpath("//w:tbl[w:tr[1]/w:trPr/w:tblHeader]")
    ]
    assert written == printed


def test_it_holds_every_picture_with_its_alt_text(both):
    page, word = both
    logo, _emblem, *others = word.element.xpath("//wp:docPr/@descr")
    assert [logo, *others] == page.xpath("//img/@alt")


def test_headings_captions_and_references_are_words_own(both):
    page, word = both
    headings = styled(word, "Heading 1") + styled(word, "Appendix Heading")
    assert [h.text for h in headings] == [h.tail.strip() for h in page.xpath("//main//h2/span")]
    fields = [text.split() for text in word.element.xpath("//w:instrText/text()")]
    kinds = Counter(kind for kind, *_arguments in fields)
    assert kinds["SEQ"] == len(page.xpath("//figcaption | //p[@class='caption']"))
    assert (kinds["TOC"], kinds["PAGEREF"]) == (1, len(headings))
    marked = {
        mark.values()[1]: squeezed(text_of(mark.getparent()))
        for mark in word.element.iter("{*}bookmarkStart")
    }
    targets = [
        page.get_element_by_id(href[1:]) for href in page.xpath("//main//a/@href") if href[0] == "#"
    ]
    names = [field[1] for field in fields if field[0] == "REF"]
    assert len(names) > 5
    for name, target in zip(names, targets, strict=True):
        caption = target.xpath("h2 | figcaption | p[@class='caption']")[0]
        assert squeezed(caption.text_content()).endswith(marked[name])


def test_the_pages_carry_the_firm_and_its_colour(both):
    _page, word = both
    section = word.sections[0]
    assert re.fullmatch(
        "Test site\t(Draft|Provisoire)",
        section.header.paragraphs[0].text,
    )
    assert "Firm & <Co>" in section.footer.paragraphs[0].text
    assert section.footer.part.element.xpath("//w:instrText/text()") == [" PAGE ", " NUMPAGES "]
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert str(word.styles["Heading 1"].font.color.rgb).lower() == "8b1a1a"
    assert (word.core_properties.author, word.core_properties.comments) == ("Firm & <Co>", "")


def test_markdown_comes_through(both):
    _page, word = both
    assert "Access" in [heading.text for heading in styled(word, "Heading 2")]
    steps = [paragraph.text.strip() for paragraph in styled(word, "List Number")]
    assert steps == ["Grade the track.", "Widen the bend."]
    by_start = {paragraph.text[:7]: paragraph for paragraph in word.paragraphs}
    assert [run.text for run in by_start["The tra"].runs if run.bold] == ["steep"]
    assert by_start["The tra"].hyperlinks[0].url == "https://example.org/survey"
    assert by_start["Ask the"]._p.xpath(".//w:ilvl/@w:val") == ["1"]
    assert ARABIC in "".join(word.element.xpath("//w:p[w:pPr/w:bidi]/w:r[w:rPr/w:rtl]/w:t/text()"))


def test_a_control_character_costs_only_itself(tmp_path):
    report = {"chapters": ["site"], "text": {"site": "a.md"}}
    folder = small_site(tmp_path / "a", files={"a.md": "Cap\x07 Sim 🌬".encode()}, report=report)
    assert "Cap Sim 🌬" in [paragraph.text for paragraph in publish(folder)[1].paragraphs]


def firms_file():
    """As a French Word saves it, with its own ids, and with another client's text in it."""
    firm = docx.Document()
    firm.add_paragraph("Another client's secret")
    firm.sections[0].header.paragraphs[0].text = "Another client's secret"
    firm.styles["Heading 1"].font.size = Pt(23)
    firm.styles.add_style("Table Text", WD_STYLE_TYPE.PARAGRAPH).font.name = "Garamond"
    for element in firm.styles.element.iter():
        for key, value in element.items():
            element.set(key, "Titre1" if value == "Heading1" else value)
    firm.save(file := io.BytesIO())
    return file.getvalue()


def test_a_firms_file_gives_its_styles_and_nothing_else(tmp_path):
    folder = small_site(tmp_path / "a", files={"firm.docx": firms_file()})
    change(folder, *next(iter(CHANGES.items())))
    _page, word = publish(folder)
    heading = styled(word, "Heading 1")[0]
    assert (heading.style.style_id, heading.style.font.size) == ("Titre1", Pt(23))
    assert word.styles["Table Number"].base_style.font.name == "Garamond"
    assert word.styles["TOC Heading"].element.xpath(".//w:numId/@w:val") == ["0"]
    assert not any(b"secret" in part.blob for part in word.part.package.iter_parts())


@pytest.mark.parametrize("kind", ["an old .doc", "a workbook", "cut short"])
def test_a_file_without_styles_is_refused(tmp_path, kind):
    with zipfile.ZipFile(workbook := io.BytesIO(), "w") as archive:
        archive.writestr("xl/styles.xml", "<a/>")
    content = {
        "an old .doc": b"\xd0\xcf\x11\xe0",
        "a workbook": workbook.getvalue(),
        "cut short": firms_file()[:5000],
    }[kind]
    folder = small_site(tmp_path / "a", files={"f.docx": content}, report={"word_styles": "f.docx"})
    with pytest.raises(windreport.InputError, match=r"report\.word_styles: f\.docx .* save it as"):
        windreport.load_site(folder)


def test_figures_are_sharp_and_dropping_clips_changes_none(tmp_path, monkeypatch):
    folder = small_site(tmp_path / "a", report={"chapters": ["speed"], "colour": "#8b1a1a"})

    def figures():
        word = publish(folder, draw_serially)[1]
        for shape in word.inline_shapes:
            [key] = shape._inline.xpath(".//a:blip/@r:embed")
            png = Image.open(io.BytesIO(word.part.related_parts[key].blob)).convert("RGB")
            assert png.width / shape.width.inches > 219
            assert (0x8B, 0x1A, 0x1A) in {colour for _count, colour in png.getcolors(2**24)}
            yield png

    quickly_drawn = list(figures())
    monkeypatch.setattr(pictures, "_drop_idle_clips", lambda root: None)
    monkeypatch.setattr(pictures, "_last_painted", {})
    assert len(quickly_drawn) > 2
    for quick, plain in zip(quickly_drawn, figures(), strict=True):
        differences = ImageChops.difference(quick, plain).convert("L").histogram()
        assert sum(differences[32:]) < 0.005 * sum(differences)  # the clips' own edges


def test_the_build_writes_reuses_and_removes_it(run, tmp_path):
    small_site(tmp_path / "sites" / "a")
    path, build = tmp_path / "output/a/report.docx", ("build", "--no-pdf", "--jobs=1")
    run(*build)
    assert "a: built" in run(*build, "--docx").stderr
    first = path.read_bytes()
    assert "a: up to date" in run(*build, "--docx").stderr
    pictures._last_painted.clear()
    run(*build, "--docx", "--force", "--jobs=2")
    assert path.read_bytes() == first
    assert {entry.date_time[0] for entry in zipfile.ZipFile(io.BytesIO(first)).infolist()} == {1980}
    run(*build)
    assert not path.exists()


@pytest.mark.skipif(
    not (shutil.which("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice, Poppler"
)
def test_libreoffice_gives_each_chapter_its_page_in_the_contents(tmp_path):
    _page, word = publish(small_site(tmp_path / "a"))
    word.save(tmp_path / "a.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    for command in (
        ["soffice", profile, "--headless", "--convert-to", "pdf", "a.docx"],
        ["pdftotext", "-layout", "a.pdf"],
    ):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    pages = (tmp_path / "a.txt").read_text("utf-8").split("\f")
    entries = re.findall(r"^ *(\w+) +(.+?) +(\d+)$", pages[1].partition("Page 2")[0], re.M)
    assert len(entries) == len(styled(word, "Heading 1") + styled(word, "Appendix Heading"))
    for number, title, page in entries:
        assert re.search(rf"^ *{number} +{re.escape(title)}$", pages[int(page) - 1], re.M)


def test_a_preview_shows_no_page_and_no_dots_that_lead_to_none(both):
    _page, word = both
    entries = word.element.xpath("//w:sdt//w:hyperlink")
    assert {entry.text.split("\t")[2] for entry in entries} == {""}
    assert word.styles["toc 1"].element.xpath(".//w:tab/@w:leader") == []


def test_a_map_is_spared_the_slow_ways_of_painting(monkeypatch):
    svg = b"""<svg xmlns="http://www.w3.org/2000/svg">
      <clipPath id="c"><rect x="0" y="0" width="9" height="9"/></clipPath>
      <image id="relief"/><image id="cells" image-rendering="optimizeSpeed"/>
      <g id="inside" clip-path="url(#c)"><use x="1" y="1"/><use x="5" y="8"/></g>
      <g id="astray" clip-path="url(#c)"><use x="1" y="1"/><use x="5" y="12"/></g>
      <g id="mixed" clip-path="url(#c)"><use x="1" y="1"/><path d="M 0 0 L 20 20"/></g>
    </svg>"""
    monkeypatch.setattr(pictures.resvg_py, "svg_to_bytes", lambda svg_string, **_: svg_string)
    painted = html.fromstring(pictures.to_png(svg, 10, None, is_ours=True))
    assert painted.xpath("//*[@clip-path]/@id") == ["astray", "mixed"]
    assert painted.xpath("//*[contains(@style, 'smooth')]/@id") == ["relief"]


@pytest.fixture(scope="module")
def restyled(tmp_path_factory):
    """With the styles of a wide page of large, indented and justified text."""
    firm = docx.Document()
    firm.sections[0].page_width = Mm(250)
    normal = firm.styles["Normal"]
    normal.font.size = Pt(12)
    normal.paragraph_format.left_indent = normal.paragraph_format.first_line_indent = Mm(8)
    normal.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY
    firm.styles["Heading 2"].paragraph_format.keep_with_next = None
    firm.styles.add_style("Figure", WD_STYLE_TYPE.PARAGRAPH)
    contents = firm.styles.add_style("toc 1", WD_STYLE_TYPE.PARAGRAPH)
    contents.base_style = normal
    contents.paragraph_format.tab_stops.add_tab_stop(
        Mm(200), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
    )
    firm.save(file := io.BytesIO())
    report = {"chapters": ["speed"], "word_styles": "firm.docx"}
    folder = tmp_path_factory.mktemp("sites") / "a"
    return publish(small_site(folder, files={"firm.docx": file.getvalue()}, report=report))[1]


@pytest.mark.parametrize("name", ["Table Text", "Panel Text", "Figure", "Note", "toc 1"])
def test_a_firms_indents_stay_out_of_cells_and_figures(restyled, name):
    layout = restyled.styles[name].paragraph_format
    assert (layout.left_indent, layout.first_line_indent, layout.right_indent) == (0, 0, 0)


def test_a_firms_tab_stops_are_fitted_to_our_page(restyled):
    def stops(name):
        tabs = restyled.styles[name].paragraph_format.tab_stops
        return [(round(tab.position.mm), tab.leader.name) for tab in tabs]

    assert stops("toc 1") == [(9, "SPACES"), (170, "DOTS")]
    assert stops("Header") == stops("Footer") == [(170, "SPACES")]


def test_a_firms_styles_strand_no_heading_or_caption(restyled):
    for name in ("Heading 2", "Figure"):
        assert restyled.styles[name].paragraph_format.keep_with_next


def test_our_styles_suit_a_firms_text(restyled):
    assert restyled.styles["Finding"].font.size == Pt(13)
    code = restyled.styles["HTML Preformatted"].paragraph_format
    assert code.alignment == WD_ALIGN_PARAGRAPH.LEFT


def test_a_captions_number_keeps_the_style_of_its_label(both):
    """A reader that works the field out takes its format from the field's own runs."""
    _page, word = both
    for caption in styled(word, "Caption") + styled(word, "Table Caption"):
        assert {run.style.name for run in caption.runs[:6]} == {"Report Label"}


def test_no_equation_or_term_is_alone_on_a_page(both):
    _page, word = both
    before = word.element.xpath("//w:p[following-sibling::*[1]/w:pPr/w:pStyle/@w:val='Equation']")
    assert {bool(paragraph.xpath("w:pPr/w:keepNext")) for paragraph in before} == {True}
    glossary = max(
        word.element.xpath("//w:tbl[not(.//w:tblHeader)]"), key=lambda table: len(table.tr_lst)
    )
    first, *middle, last_but_one, last = (row.xpath(".//w:keepNext") for row in glossary.tr_lst)
    assert all([first, last_but_one])
    assert not any([*middle, last])


def test_the_ink_is_not_among_the_defaults(both):
    """From there, LibreOffice lets it override the colours of character styles in tables."""
    _page, word = both
    assert word.styles.element.xpath("w:docDefaults//w:color") == []
    assert word.styles["Normal"].font.color.rgb is not None


def test_the_covers_details_stand_apart_and_names_face_their_signatures(both):
    _page, word = both
    _logo, _banner, details, signatures, *_others = (table._tbl for table in word.tables)
    assert int(details.xpath(".//w:tblCellMar/w:right/@w:w")[0]) >= Mm(3).twips
    assert set(signatures.tr_lst[1].xpath(".//w:vAlign/@w:val")) == {"center"}


def test_a_references_field_holds_the_number_alone(both):
    """LibreOffice can lose the number of a field "Figure 36" that falls at the end of a line."""
    _page, word = both
    results = word.element.xpath(
        "//w:r[starts-with(w:instrText, ' REF')]/following-sibling::w:r[2]/w:t/text()"
    )
    assert results
    assert [text for text in results if not text.isalnum()] == []
    marked = word.element.xpath("//w:p[.//w:instrText]/w:bookmarkEnd/preceding-sibling::w:r[2]")
    assert {text_of(run).isdecimal() for run in marked} == {True}
    assert word.element.xpath("//w:p[.//w:instrText]/*[2][self::w:bookmarkStart]") == []


def test_an_edition_reuses_the_figures_that_it_shares_with_the_report():
    def paint(colour, **figures):
        def run_all(calls):
            counts.append(len(calls))
            return pictures.run_in_turn(calls)

        files = {
            f"figures/{name}.svg": BLANK.replace("40", str(width)).encode()
            for name, width in figures.items()
        }
        return pictures.figure_images(files, colour, run_all)

    counts = []
    report = paint("red", noise=41, layout=42, cover=43)
    edition = paint("blue", noise=41, layout=44, cover=43)
    assert counts == [3, 2]
    assert [name for name in report if report[name] == edition[name]] == ["figures/noise.svg"]
