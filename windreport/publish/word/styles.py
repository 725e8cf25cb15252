"""The document's styles and numbering: ours, or a firm's wherever it has one of the same name."""

from dataclasses import dataclass

from docx.document import Document as WordDocument
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm
from docx.text.parfmt import ParagraphFormat

from windreport.figures.palette import Palette
from windreport.figures.theme import INK, MUTED, RULE
from windreport.model.presentation import WordStyles
from windreport.publish.word.markup import NAMESPACES, escape, shading

_FONT = "Arial"  # every reader has it or its twin, and it is no wider than the PDF's
_CHAPTERS, _APPENDICES, _BULLETS, _NUMBERS = 1, 2, 3, 4  # the ids of our numberings
_STYLE_NUMBERING = {
    "heading 1": _CHAPTERS,
    "Appendix Heading": _APPENDICES,
    "List Bullet": _BULLETS,
}
LIST_LEVELS = 9
_LIST_INDENT = 340  # twips a level
_KEEP_WHOLE = "<w:keepLines/>"
_LEFT, _CENTRED, _RIGHT = (f'<w:jc w:val="{side}"/>' for side in ("left", "center", "right"))
_TEXT_PT = 10
_CONTENTS_TITLE_MM = 9
_KEPT_WITH_NEXT = ("heading 1", "heading 2", "heading 3", "TOC Heading", "Figure", "Table Caption")
_UNINDENTED = ("Table Text", "Panel Text", "Figure", "Equation", "Note", "toc 1")


@dataclass(frozen=True)
class _Style:
    name: str  # Word's own, where it has such a style, so that a firm's takes its place
    based_on: str | None = "Normal"
    layout: str = ""
    font: str = ""
    kind: str = "paragraph"
    is_custom: bool = False
    followed_by: str | None = None
    table: str = ""


class Styles:
    """Replaces the styles of a new document. Indexing by a style's name gives its id, which
    differs with the language of the Word that saved a firm's file."""

    def __init__(
        self,
        word: WordDocument,
        colours: Palette,
        language: str,
        width_mm: float,
        firm: WordStyles | None,
    ) -> None:
        self._root = parse_xml(firm.styles if firm else _defaults())
        self._numbering = word.part.numbering_part.element
        # python-docx has no public way to replace a part.
        word.part._styles_part._element = self._root
        if firm and firm.theme:
            word.part.part_related_by(RELATIONSHIP_TYPE.THEME)._blob = firm.theme
        # These point into the firm's own numbering, and the chapters must keep the PDF's numbers.
        for numbered in self._root.xpath(".//w:numPr"):
            numbered.getparent().remove(numbered)
        self._ids = {
            (style.name_val or "").lower(): style.styleId for style in self._root.style_lst
        }
        ours = _our_styles(colours, self._text_size_pt())
        missing = [style for style in ours if style.name.lower() not in self._ids]
        for style in missing:
            style_id = style.name.title().replace(" ", "")
            while style_id in self._ids.values():
                style_id += "0"
            self._ids[style.name.lower()] = style_id
        self._root.extend(parse_xml(self._definition(style)) for style in missing)
        self._set_language(language)
        self._fit_to_page(width_mm)
        self._numbering[:] = parse_xml(self._numberings())
        # Word's TOC Heading is based on Heading 1, and would count as a chapter.
        styles = self._root.style_lst
        numberings = {s.styleId: 0 for s in styles if s.basedOn_val == self["heading 1"]}
        numberings |= {self[name]: number for name, number in _STYLE_NUMBERING.items()}
        for style_id, number in numberings.items():
            layout = self._root.get_by_id(style_id).get_or_add_pPr()
            layout.get_or_add_numPr().get_or_add_numId().val = number

    def __getitem__(self, name: str) -> str:
        return str(self._ids[name.lower()])

    def new_list(self, level: int, start: int | None) -> str:
        """The paragraph properties of a list's items. `start` is None for bullets."""
        numbering_id = _BULLETS
        if start is not None:
            numbering = self._numbering.add_num(_NUMBERS)
            numbering.add_lvlOverride(level).add_startOverride(start)
            numbering_id = numbering.numId
        return f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{numbering_id}"/></w:numPr>'

    def _definition(self, style: _Style) -> str:
        is_default = style.name in ("Normal", "Normal Table")
        links = {"basedOn": style.based_on, "next": style.followed_by}
        return (
            f'<w:style {NAMESPACES} w:type="{style.kind}" w:styleId="{self[style.name]}"'
            + ' w:default="1"' * is_default
            + ' w:customStyle="1"' * style.is_custom
            + f'><w:name w:val="{style.name}"/>'
            + "".join(
                f'<w:{tag} w:val="{escape(self[name])}"/>' for tag, name in links.items() if name
            )
            + "<w:qFormat/>" * (style.kind != "table")
            + (f"<w:pPr>{style.layout}</w:pPr>" if style.layout else "")
            + f"<w:rPr>{style.font}</w:rPr>{style.table}</w:style>"
        )

    def _text_size_pt(self) -> float:
        own = "w:style[w:name/@w:val='{}']/w:rPr"
        for font in (own.format("Body Text"), own.format("Normal"), "w:docDefaults//w:rPr"):
            for half_points in self._root.xpath(f"{font}/w:sz/@w:val"):
                if half_points.isdecimal():
                    return int(half_points) / 2
        return _TEXT_PT

    def _fit_to_page(self, width_mm: float) -> None:
        """What the layout relies on, whichever page and text a firm's styles were made for."""

        def layout(name: str) -> ParagraphFormat:
            return ParagraphFormat(self._root.get_by_id(self[name]))

        for name in _KEPT_WITH_NEXT:
            layout(name).keep_with_next = True
        for flush in map(layout, _UNINDENTED):
            flush.left_indent = flush.right_indent = flush.first_line_indent = Mm(0)
        for name in ("header", "footer", "toc 1"):
            tabs = layout(name).tab_stops
            leader = tabs[-1].leader if len(tabs) else WD_TAB_LEADER.SPACES
            tabs.clear_all()
            tabs.add_tab_stop(Mm(width_mm), WD_TAB_ALIGNMENT.RIGHT, leader)
        layout("toc 1").tab_stops.add_tab_stop(Mm(_CONTENTS_TITLE_MM))

    def _set_language(self, language: str) -> None:
        """For the spelling checker. A firm's styles may have been saved in another."""
        for element in self._root.xpath(".//w:lang"):
            element.set(qn("w:val"), {"en": "en-GB", "fr": "fr-FR"}.get(language, language))

    def _numberings(self) -> str:
        def level(index: int, form: str, text: str, hanging: int, style: str = "") -> str:
            link = f'<w:pStyle w:val="{escape(self[style])}"/>' if style and not index else ""
            return (
                f'<w:lvl w:ilvl="{index}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>{link}'
                f'<w:lvlText w:val="{text}"/><w:lvlJc w:val="left"/><w:pPr>'
                f'<w:ind w:left="{hanging * (index + 1)}" w:hanging="{hanging}"/></w:pPr></w:lvl>'
            )

        depths = range(LIST_LEVELS)
        levels = {
            _CHAPTERS: [level(0, "decimal", "%1", 624, "heading 1")],
            _APPENDICES: [level(0, "upperLetter", "%1", 624, "Appendix Heading")],
            _BULLETS: [level(n, "bullet", "•", _LIST_INDENT, "List Bullet") for n in depths],
            _NUMBERS: [level(n, "decimal", f"%{n + 1}.", _LIST_INDENT) for n in depths],
        }
        definitions = "".join(
            f'<w:abstractNum w:abstractNumId="{number}"><w:nsid w:val="5749000{number}"/>'
            f'<w:multiLevelType w:val="multilevel"/>{"".join(levels[number])}</w:abstractNum>'
            for number in levels
        )
        instances = "".join(
            f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'
            for number in levels
        )
        return f"<w:numbering {NAMESPACES}>{definitions}{instances}</w:numbering>"


def list_indent(level: int) -> str:
    return f'<w:ind w:left="{_LIST_INDENT * (level + 1)}"/>'


def _defaults() -> str:
    return (
        f"<w:styles {NAMESPACES}><w:docDefaults><w:rPrDefault><w:rPr>"
        f'<w:rFonts w:ascii="{_FONT}" w:hAnsi="{_FONT}" w:cs="{_FONT}"/>{_font(_TEXT_PT)}'
        '<w:lang w:val="en-GB" w:bidi="ar-SA"/></w:rPr></w:rPrDefault><w:pPrDefault/>'
        "</w:docDefaults></w:styles>"
    )


def _font(size_pt: float | None = None, colour: str = "", *, bold: bool = False) -> str:
    return (
        "<w:b/><w:bCs/>" * bold
        + (f'<w:color w:val="{colour[1:]}"/>' if colour else "")
        + ('<w:sz w:val="{0:g}"/><w:szCs w:val="{0:g}"/>'.format(2 * size_pt) if size_pt else "")
    )


def _spacing(before_pt: float, after_pt: float, lines: float = 1) -> str:
    return (
        f'<w:spacing w:before="{20 * before_pt:g}" w:after="{20 * after_pt:g}" '
        f'w:line="{240 * lines:.0f}" w:lineRule="auto"/>'
    )


def _border(side: str, colour: str, width_pt: float = 0.5, gap_pt: int = 0) -> str:
    return (
        f'<w:{side} w:val="single" w:sz="{8 * width_pt:g}" w:space="{gap_pt}" '
        f'w:color="{colour[1:]}"/>'
    )


def _heading(level: int, before_pt: float, font: str) -> _Style:
    layout = f'{_KEEP_WHOLE}{_spacing(before_pt, 6)}<w:outlineLvl w:val="{level - 1}"/>'
    return _Style(f"heading {level}", "Normal", layout, font, followed_by="Body Text")


def _our_styles(colours: Palette, text_pt: float) -> list[_Style]:
    accent = colours.accent
    # Ruled, as in the PDF. Dots would lead to nothing in a preview, which has no page numbers.
    ruled = "".join(_border(side, RULE, gap_pt=2) for side in ("bottom", "between"))
    margins = "".join(f'<w:{side} w:w="70" w:type="dxa"/>' for side in ("left", "right"))
    rules = _border("bottom", RULE) + _border("insideH", RULE)
    heading_row = (
        f'<w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders>{_border("bottom", accent, 0.75)}'
        f"</w:tcBorders>{shading(colours.pale)}</w:tcPr></w:tblStylePr>"
    )

    def custom(name: str, based_on: str, layout: str = "", font: str = "") -> _Style:
        return _Style(name, based_on, layout, font, is_custom=True)

    return [
        # As a default, LibreOffice would let the ink override the colours within tables.
        _Style("Normal", None, "<w:widowControl/>", _font(colour=INK)),
        _Style("Body Text", layout=_spacing(3, 6, 1.15)),
        _heading(1, 26, _font(16, accent, bold=True)),
        _heading(2, 14, _font(11.5, bold=True)),
        _heading(3, 10, _font(bold=True)),
        _Style(
            "Appendix Heading",
            "heading 1",
            '<w:outlineLvl w:val="0"/>',
            is_custom=True,
            followed_by="Body Text",
        ),
        _Style("Title", layout=_spacing(6, 14), font=_font(32, bold=True)),
        _Style("Subtitle", layout=_spacing(0, 0), font=_font(15)),
        _Style("TOC Heading", "Normal", _spacing(18, 8), _font(16, accent, bold=True)),
        _Style("toc 1", layout=f"<w:pBdr>{ruled}</w:pBdr>" + _spacing(2, 2)),
        _Style("header", layout=_spacing(0, 0), font=_font(8, MUTED)),
        _Style("footer", layout=_spacing(0, 0), font=_font(8, MUTED)),
        _Style("caption", layout=_KEEP_WHOLE + _spacing(6, 8), font=_font(9)),
        _Style("List Bullet", "Body Text", _spacing(0, 4, 1.15)),
        _Style("List Number", "Body Text", _spacing(0, 4, 1.15)),
        _Style(
            "Quote",
            "Body Text",
            f"<w:pBdr>{_border('left', RULE, 2.25, 8)}</w:pBdr>{list_indent(0)}",
        ),
        _Style(
            "HTML Preformatted",
            "Body Text",
            _LEFT,
            '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>',
        ),
        custom("Finding", "Body Text", _KEEP_WHOLE, _font(text_pt + 1)),
        custom("Figure", "Normal", _spacing(8, 3)),
        custom("Equation", "Normal", _spacing(2, 6) + _CENTRED),
        custom("Table Caption", "caption", _spacing(12, 4)),
        custom("Table Text", "Normal", _spacing(2, 2) + _LEFT, _font(8.5)),
        custom("Table Number", "Table Text", _RIGHT),
        custom("Small Table Text", "Table Text", font=_font(7.5)),
        custom("Small Table Number", "Small Table Text", _RIGHT),
        custom("Note", "Normal", _spacing(4, 8), _font(8, MUTED)),
        custom("Table End", "Normal", _spacing(0, 0), _font(5)),
        custom("Panel Text", "Normal", _spacing(2, 4, 1.1) + _LEFT, _font(9.5)),
        custom("Panel Title", "Panel Text", _spacing(0, 2), _font(15, bold=True)),
        _Style("Strong", None, font=_font(bold=True), kind="character"),
        _Style(
            "Hyperlink", None, font=_font(colour=accent) + '<w:u w:val="single"/>', kind="character"
        ),
        _Style(
            "Report Label",
            None,
            font=_font(colour=accent, bold=True),
            kind="character",
            is_custom=True,
        ),
        _Style("Report Detail", None, font=_font(colour=MUTED), kind="character", is_custom=True),
        _Style(
            "Normal Table",
            None,
            kind="table",
            table=f"<w:tblPr><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>",
        ),
        _Style(
            "Report Table",
            "Normal Table",
            kind="table",
            is_custom=True,
            table=f"<w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr>{heading_row}",
        ),
    ]
