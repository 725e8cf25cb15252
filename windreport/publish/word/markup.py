"""Runs, paragraphs and fields in WordprocessingML (ECMA-376, part 1).

They are written as text and parsed once, since python-docx has no fields and is slow over the
cells of a large table. Word insists on the schema's order of the properties within an element.
"""

import re
from html import escape as escape_html

from docx.oxml.ns import nsdecls

from windreport.language.script import direction_spans

NAMESPACES = nsdecls("w", "r", "wp", "a", "pic")
TWIPS_PER_MM = 1440 / 25.4
TAB = "<w:r><w:tab/></w:r>"
LINE_BREAK = "<w:r><w:br/></w:r>"
KEEP_WITH_NEXT = "<w:keepNext/>"
NEW_PAGE = "<w:pageBreakBefore/>"
RIGHT_TO_LEFT = "<w:bidi/>"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def storable(text: str) -> str:
    return _NOT_IN_XML.sub("", text)


def escape(text: str) -> str:
    return escape_html(storable(text))


def twips(length_mm: float) -> int:
    return round(length_mm * TWIPS_PER_MM)


def run(text: str, properties: str = "") -> str:
    """Text in one format. Word needs each stretch of right-to-left script marked as such."""
    return "".join(
        f"<w:r><w:rPr>{properties}{'<w:rtl/>' * right_to_left}</w:rPr>"
        f'<w:t xml:space="preserve">{escape(span)}</w:t></w:r>'
        for span, right_to_left in direction_spans(text)
    )


def character_style(style_id: str) -> str:
    return f'<w:rStyle w:val="{escape(style_id)}"/>'


def paragraph(style_id: str, content: str = "", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{escape(style_id)}"/>{properties}</w:pPr>{content}</w:p>'


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def field(instruction: str, result: str, properties: str = "") -> str:
    """A field, with the text that it shows until Word updates it."""
    start, end = (
        marks.replace("<w:r>", f"<w:r><w:rPr>{properties}</w:rPr>")
        for marks in (field_start(instruction), FIELD_END)
    )
    return start + run(result, properties) + end


def for_word_only(runs: str) -> str:
    """Runs whose content only Word 2013 and later reads (ECMA-376, part 3)."""
    start = (
        '<w:r><mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility'
        '/2006" xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
        '<mc:Choice Requires="w15">'
    )
    end = "</mc:Choice><mc:Fallback/></mc:AlternateContent></w:r>"
    return runs.replace("<w:r>", start).replace("</w:r>", end)


def bookmark(name: str, number: int, content: str) -> str:
    return (
        f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}'
        f'<w:bookmarkEnd w:id="{number}"/>'
    )


def shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour.removeprefix("#")}"/>'
