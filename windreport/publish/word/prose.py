"""A consultant's Markdown in Word's own headings, lists, links and tables."""

from collections.abc import Iterator

from docx.opc.constants import RELATIONSHIP_TYPE
from lxml.html import HtmlElement, fragment_fromstring

from windreport.publish.html.column_widths import ColumnText, fit
from windreport.publish.word import markup, tables
from windreport.publish.word.styles import LIST_LEVELS, list_indent
from windreport.publish.word.writer import Writer

_PARAGRAPH_STYLES = {"h3": "heading 2", "h4": "heading 3", "pre": "HTML Preformatted"}
_BLOCK_TAGS = {*_PARAGRAPH_STYLES, "p", "ul", "ol", "blockquote", "div", "table", "hr"}
# In the schema's order.
_FORMATS = {
    "code": '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>',
    "strong": "<w:b/><w:bCs/>",
    "em": "<w:i/><w:iCs/>",
    "s": "<w:strike/>",
}
_RULE = '<w:pBdr><w:bottom w:val="single" w:sz="4" w:space="1" w:color="auto"/></w:pBdr>'


def write_prose(writer: Writer, html: str) -> str:
    """`html` is that of a `Prose` block, and so holds only the tags that Markdown makes."""
    root = fragment_fromstring(markup.storable(html), create_parent="div")
    return "".join(_blocks(writer, root, "Body Text", -1))


def _blocks(
    writer: Writer, parent: HtmlElement, style: str, level: int, marker: str = ""
) -> Iterator[str]:
    """`level` is the depth of the list that they lie in. `marker` numbers its first paragraph."""
    for element in _as_blocks(parent):
        is_rtl = bool(element.xpath("ancestor-or-self::*[@dir='rtl']"))
        if element.tag in ("ul", "ol"):
            deeper = min(level + 1, LIST_LEVELS - 1)
            start = int(element.get("start", 1)) if element.tag == "ol" else None
            numbering = writer.styles.new_list(deeper, start)
            item_style = "List Bullet" if start is None else "List Number"
            for item in element:
                yield from _blocks(writer, item, item_style, deeper, numbering)
        elif element.tag in ("blockquote", "div"):
            yield from _blocks(writer, element, style if element.tag == "div" else "Quote", level)
        elif element.tag == "table":
            yield _table(writer, element)
        elif element.tag == "hr":
            yield writer.paragraph("Body Text", "", _RULE)
        else:
            continues_item = level >= 0 and not marker
            yield writer.paragraph(
                _PARAGRAPH_STYLES.get(element.tag, "Body Text" if continues_item else style),
                _inline(writer, element),
                marker + markup.RIGHT_TO_LEFT * is_rtl + list_indent(level) * continues_item,
            )
            marker = ""


def _as_blocks(parent: HtmlElement) -> list[HtmlElement]:
    """Its children, with the bare text of a tight list's item wrapped in paragraphs."""
    children, blocks = list(parent), [parent.makeelement("p")]
    blocks[0].text = parent.text
    for child in children:
        if child.tag in _BLOCK_TAGS:
            blocks += [child, parent.makeelement("p")]
            blocks[-1].text, child.tail = child.tail, None
        else:
            blocks[-1].append(child)
    parent[:] = [block for block in blocks if block.tag != "p" or block.text_content().strip()]
    return list(parent)


def _inline(writer: Writer, element: HtmlElement, tags: frozenset[str] = frozenset()) -> str:
    tags |= {element.tag}
    formats = "".join(properties for tag, properties in _FORMATS.items() if tag in tags)
    style = "Hyperlink" if "a" in tags else "Strong" if "th" in tags else ""

    def text(words: str | None) -> str:
        words = (words or "").removesuffix("\n") if "pre" in tags else words or ""
        lines = words.split("\n") if "pre" in tags else [words.replace("\n", " ")]
        return markup.LINE_BREAK.join(writer.text(line, style, formats) for line in lines)

    if element.tag == "br":
        element.tail = (element.tail or "").lstrip("\n")
        return markup.LINE_BREAK
    content = text(element.text)
    for child in element:
        content += _inline(writer, child, tags) + text(child.tail)
    if element.tag == "a":
        link = writer.part.relate_to(element.get("href"), RELATIONSHIP_TYPE.HYPERLINK, True)
        return f'<w:hyperlink r:id="{link}">{content}</w:hyperlink>'
    return content


def _table(writer: Writer, table: HtmlElement) -> str:
    rows = [list(row) for row in table.iter("tr")]
    columns = [
        ColumnText(False, [heading.text_content()], [(c.text_content(), False) for c in cells])
        for heading, *cells in zip(*rows, strict=True)
    ]

    def cell(element: HtmlElement) -> tables.Cell:
        alignment = element.get("style", "").removeprefix("text-align:")
        properties = markup.KEEP_WITH_NEXT * (element.tag == "th")
        properties += f'<w:jc w:val="{alignment}"/>' if alignment else ""
        return tables.Cell(writer.paragraph("Table Text", _inline(writer, element), properties))

    widths_mm = writer.widths_mm(fit(columns, writer.width_mm)[1])
    cells = [[cell(element) for element in row] for row in rows]
    grid = tables.table(writer.styles["Report Table"], widths_mm, cells, has_heading=True)
    return grid + writer.table_end()
