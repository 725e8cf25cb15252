"""Puts a Word document together: its pages, its running header and footer, and its properties."""

import datetime
import io
import re
import zipfile
from collections.abc import Mapping
from types import SimpleNamespace as View

import docx
from docx.document import Document as WordDocument
from docx.oxml import parse_xml
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Mm

from windreport.figures.palette import palette
from windreport.language import _, use_language
from windreport.publish.html.document import Document
from windreport.publish.word import front_matter, markup
from windreport.publish.word.chapters import ChapterWriter
from windreport.publish.word.pictures import RunAll, figure_images, run_in_turn
from windreport.publish.word.styles import Styles
from windreport.publish.word.writer import Writer

# What python-docx's blank document says of itself.
_UNWANTED_PARTS = ("thumbnail", "extended-properties", "customXml", "stylesWithEffects")
# Word fills in the pages of the contents when it opens the file. 15 is its current layout.
_SETTINGS = (
    '<w:updateFields w:val="true"/><w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
)
_LONGEST_PROPERTY = 255


def to_docx(
    document: Document, files: Mapping[str, bytes], language: str, run_all: RunAll = run_in_turn
) -> bytes:
    """Any document's chapters and details. `files` must hold its figures, by their paths."""
    with use_language(language):
        report, word = document.view(), docx.Document()
        colours, width_mm = palette(document.details.colour), document.width_mm
        styles = Styles(word, colours, report.language, width_mm, document.presentation.word_styles)
        figures = figure_images(files, colours.brand, run_all)
        writer = Writer(word.part, styles, colours, width_mm, figures)
        chapters = ChapterWriter(writer, document.chapters)
        body = [
            front_matter.cover(writer, report, document.presentation.logo),
            writer.paragraph("Table End", "", markup.NEW_PAGE),
            front_matter.document_control(writer, report),
            front_matter.contents(writer, report, chapters.bookmark_name),
            *chapters.chapters(report.chapters),
        ]
        word.element.body[:-1] = _parse("".join(body))  # the last element sets up the pages
        _set_up_pages(word, writer, document, report)
        _describe(word, document)
    word.settings.element[:] = _parse(_SETTINGS)
    for relationships in (word.part.rels, word.part.package.rels):
        for key, relationship in list(relationships.items()):
            if relationship.reltype.endswith(_UNWANTED_PARTS):
                del relationships[key]
    word.save(file := io.BytesIO())
    return _without_times(file)


def _parse(content: str) -> list[BaseOxmlElement]:
    return list(parse_xml(f"<w:body {markup.NAMESPACES}>{content}</w:body>"))


def _set_up_pages(word: WordDocument, writer: Writer, document: Document, report: View) -> None:
    section = word.sections[0]
    width_mm, height_mm = document.paper_mm
    section.page_width, section.page_height = Mm(width_mm), Mm(height_mm)
    section.left_margin = section.right_margin = Mm((width_mm - document.width_mm) / 2)
    section.top_margin, section.bottom_margin = Mm(22), Mm(20)
    section.header_distance = section.footer_distance = Mm(10)
    section.different_first_page_header_footer = True  # none on the cover
    fields = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
    numbering = "".join(
        markup.field(fields[piece], "1") if piece in fields else markup.run(piece)
        for piece in re.split(r"(\{pages?\})", _("Page {page} of {pages}"))
    )
    marks = writer.text(" · ".join(report.marks), "Strong")
    for story, style, left, right in (
        (section.header, "header", report.name, marks),
        (section.footer, "footer", document.footer, numbering),
    ):
        line = writer.paragraph(style, markup.run(left) + markup.TAB + right)
        story.part.element[:] = _parse(line)


def _describe(word: WordDocument, document: Document) -> None:
    properties, details = word.core_properties, document.details
    author = details.author or details.firm
    texts = {
        "title": document.name,
        "subject": document.kind,
        "author": author,
        "last_modified_by": author,
        "identifier": details.reference,
        "version": details.current_revision,
        "comments": None,
    }
    for name, text in texts.items():
        setattr(properties, name, markup.storable(text or "")[:_LONGEST_PROPERTY])
    midnight = datetime.datetime.combine(document.date, datetime.time())
    properties.created = properties.modified = midnight


def _without_times(file: io.BytesIO) -> bytes:
    """A zip archive dates each of its files, and the same inputs must give the same bytes."""
    with zipfile.ZipFile(file) as dated, zipfile.ZipFile(undated := io.BytesIO(), "w") as archive:
        for name in dated.namelist():
            archive.writestr(zipfile.ZipInfo(name), dated.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
