"""The cover, the document control and the contents of a Word document."""

from collections.abc import Callable
from itertools import zip_longest
from types import SimpleNamespace as View

from windreport.language import _
from windreport.model.presentation import Picture
from windreport.publish.word import markup, tables
from windreport.publish.word.pictures import EMBLEM
from windreport.publish.word.tables import Cell
from windreport.publish.word.writer import Writer

_LOGO_MM = 75, 24
_EMBLEM_MM = 75
_BANNER_MM = 155
_LOWER_RIGHT = '<w:spacing w:before="1100"/><w:jc w:val="right"/>'
_DETAILS_ACROSS = 3
_SIGNATURE_MM = 11


def cover(writer: Writer, report: View, logo: Picture | None) -> str:
    colours, plain = writer.colours, writer.styles["Normal Table"]
    ink = f'<w:color w:val="{colours.on_brand[1:]}"/>'
    top = ""
    if logo:
        alt = _("Logo of {firm}", firm=report.firm) if report.firm else _("The consultant’s logo")
        image = writer.paragraph("Panel Text", writer.picture(logo, alt, *_LOGO_MM))
        cell = Cell(image, colours.accent if logo.is_white else "")
        padding_mm = 3, 10 * logo.is_white
        top = tables.table(plain, [writer.width_mm], [[cell]], padding_mm=padding_mm)
        top += writer.table_end()
    smaller = '<w:sz w:val="44"/><w:szCs w:val="44"/>' * (len(report.name) > 40)
    banner = writer.paragraph("Subtitle", markup.run(report.kind, ink))
    banner += writer.paragraph("Title", markup.run(report.name, ink + smaller))
    banner += writer.paragraph("Panel Text", writer.text(" · ".join(report.marks), "Strong", ink))
    if EMBLEM in writer.figures:
        emblem = writer.figure(EMBLEM, _("Emblem of the cover"), _EMBLEM_MM)
        banner += writer.paragraph("Panel Text", emblem, _LOWER_RIGHT)
    details = [
        Cell(
            writer.paragraph("Table Text", writer.text(label, "Report Detail"))
            + writer.paragraph("Panel Text", markup.run(value))
        )
        for label, value in report.cover
    ]
    columns = (details[start::_DETAILS_ACROSS] for start in range(_DETAILS_ACROSS))
    rows = list(zip_longest(*columns, fillvalue=Cell(writer.paragraph("Table Text"))))
    widths_mm = [writer.width_mm / _DETAILS_ACROSS] * _DETAILS_ACROSS
    return (
        top
        + tables.table(
            plain,
            [writer.width_mm],
            [[Cell(banner, colours.brand)]],
            padding_mm=(10, 10),
            least_height_mm=_BANNER_MM,
        )
        + writer.paragraph("Body Text")
        + tables.table(plain, widths_mm, rows, padding_mm=(1.5, 3))
    )


def document_control(writer: Writer, report: View) -> str:
    if not report.control:
        return ""
    return writer.paragraph("TOC Heading", markup.run(_("Document control"))) + "".join(
        writer.plain_table(
            table.widths_pct, table.heading, table.rows, _SIGNATURE_MM * table.is_signed
        )
        for table in report.control
    )


def contents(writer: Writer, report: View, bookmark_name: Callable[[str], str]) -> str:
    """A TOC field with its entries. Only the reader that lays out the pages can number them."""
    entries = []
    for chapter in report.chapters:
        name = bookmark_name(chapter.id)
        page = markup.field(f"PAGEREF {name} \\h", "")
        line = markup.TAB.join([markup.run(chapter.number), markup.run(chapter.title), page])
        entries.append(f'<w:hyperlink w:anchor="{name}">{line}</w:hyperlink>')
    if not entries:
        return ""
    # LibreOffice works out a PAGEREF on opening, unless it lies in a TOC field.
    entries[0] = markup.for_word_only(markup.field_start('TOC \\o "1-1" \\h \\z \\u')) + entries[0]
    entries[-1] += markup.for_word_only(markup.FIELD_END)
    return (
        '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/>'
        "<w:docPartUnique/></w:docPartObj></w:sdtPr><w:sdtContent>"
        + writer.paragraph("TOC Heading", markup.run(_("Contents")))
        + "".join(writer.paragraph("toc 1", entry) for entry in entries)
        + "</w:sdtContent></w:sdt>"
        + writer.paragraph("Body Text")
        + "".join(writer.paragraph("Note", writer.text(text)) for text in report.disclaimer)
    )
