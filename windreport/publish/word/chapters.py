"""Chapters in Word. Each kind of block has a method here, as it has a macro in blocks.html."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from types import SimpleNamespace as View

from windreport.chapters.common.blocks import Chapter
from windreport.chapters.report import number_blocks
from windreport.language import _
from windreport.model.presentation import Photo
from windreport.publish.html.templates import EXPONENT
from windreport.publish.word import markup, pictures, tables
from windreport.publish.word.markup import KEEP_WITH_NEXT
from windreport.publish.word.prose import write_prose
from windreport.publish.word.tables import Cell
from windreport.publish.word.writer import Writer

_PHOTO_HEIGHT_MM = 90
_KEY_FIGURES_ACROSS = 3
_SIDE_PADDING_MM = {"roomy": 1.5, "wide": 0.8, "dense": 0.5}
_GAP = '<w:ind w:left="200"/>'  # between numbers and the text after them
_SUPERSCRIPT = '<w:vertAlign w:val="superscript"/>'


class ChapterWriter:
    """Writes the views of `publish/html/view.py`, so that every word is that of the PDF."""

    def __init__(self, writer: Writer, chapters: Sequence[Chapter]) -> None:
        self._writer = writer
        self._numbers, self._labels = number_blocks(chapters)
        self._chapter_ids = {chapter.id for chapter in chapters}
        self._bookmarks = {name: number for number, name in enumerate(self._labels, 1)}
        blocks = (block for chapter in chapters for block in chapter.blocks)
        self._photos = {block.id: block.picture for block in blocks if isinstance(block, Photo)}

    def bookmark_name(self, target: str) -> str:
        return f"_Ref9{self._bookmarks[target]:08d}"  # Word's own form, which it hides

    def chapters(self, chapters: Sequence[View]) -> Iterator[str]:
        for index, chapter in enumerate(chapters):
            # The summary has a page to itself.
            new_page = not index or "summary" in (chapter.id, chapters[index - 1].id)
            yield self._writer.paragraph(
                "Appendix Heading" if chapter.appendix else "heading 1",
                self._bookmarked(chapter.id, markup.run(chapter.title)),
                markup.NEW_PAGE * new_page,
            )
            for block, following in zip_longest(chapter.blocks, chapter.blocks[1:]):
                leads_to_equation = following and following.kind == "equation"
                if leads_to_equation and block.kind in ("paragraph", "equation"):
                    yield getattr(self, block.kind)(block, layout=KEEP_WITH_NEXT)
                else:
                    yield getattr(self, block.kind)(block)

    def paragraph(self, block: View, style: str = "Body Text", layout: str = "") -> str:
        content = "".join(
            self._reference(part.target) if part.target else self._writer.text(part.text)
            for part in block.parts
        )
        return self._writer.paragraph(style, content, layout + markup.RIGHT_TO_LEFT * block.rtl)

    def finding(self, block: View) -> str:
        return self.paragraph(block, "Finding")

    def heading(self, block: View) -> str:
        return self._writer.paragraph("heading 2", markup.run(block.text))

    def prose(self, block: View) -> str:
        return write_prose(self._writer, str(block.html))

    def bullets(self, block: View) -> str:
        writer = self._writer
        return "".join(writer.paragraph("List Bullet", writer.text(item)) for item in block.items)

    def terms(self, block: View) -> str:
        writer, rows = self._writer, []
        for row, (term, meaning) in enumerate(block.items, 1):
            keep = KEEP_WITH_NEXT * (row in (1, len(block.items) - 1))  # no row alone on a page
            explained = "".join(
                writer.text(piece, properties=_SUPERSCRIPT * (index % 2))
                for index, piece in enumerate(EXPONENT.split(meaning))
            )
            contents = writer.text(term, "Strong"), explained
            rows.append([Cell(writer.paragraph("Table Text", text, keep)) for text in contents])
        grid = tables.table(writer.styles["Report Table"], writer.widths_mm([26, 74]), rows)
        return grid + writer.table_end() if rows else ""

    def figure(self, block: View) -> str:
        return self._captioned(block, self._writer.figure(block.src, block.alt))

    def photo(self, block: View) -> str:
        writer, picture = self._writer, self._photos[block.id]
        width_mm = min(writer.width_mm, pictures.screen_width_mm(picture))
        image = writer.picture(picture, block.alt, width_mm, _PHOTO_HEIGHT_MM)
        return self._captioned(block, image)

    def equation(self, block: View, layout: str = "") -> str:
        return self._writer.paragraph("Equation", self._writer.figure(block.src, block.alt), layout)

    def dataset(self, block: View) -> str:
        return ""  # too long to print

    def table(self, block: View) -> str:
        writer, size = self._writer, "Small " * (block.density == "dense")
        is_number = [column.style == "n" for column in block.columns]
        has_units = any(column.unit for column in block.columns)

        def cell(index: int, text: str, style: str, detail: str | None, keep: bool) -> str:
            content = markup.run(text, style and markup.character_style(writer.styles[style]))
            if detail is not None:
                content += markup.LINE_BREAK + writer.text(detail, "Report Detail")
            follows_number = index > 0 and is_number[index - 1] and not is_number[index]
            gap = _GAP * (follows_number and block.density == "roomy")
            name = f"{size}Table {'Number' if is_number[index] else 'Text'}"
            return writer.paragraph(name, content, KEEP_WITH_NEXT * keep + gap)

        rows = [
            [
                Cell(cell(index, column.title, "Strong", column.unit if has_units else None, True))
                for index, column in enumerate(block.columns)
            ]
        ]
        last = len(block.rows) - 1
        for index, row in enumerate(block.rows):
            # A short table stays whole, and a long one leaves no row alone on a page.
            keep = bool(block.note) if index == last else not block.long or index in (0, last - 1)
            rows.append([])
            for column_index, shown in enumerate(row.cells):
                is_met = not {"met", "feasible"}.isdisjoint(shown.style.split())
                style = "Report Label" if is_met else "Strong" if row.strong or shown.marked else ""
                content = cell(column_index, shown.text, style, shown.detail or None, keep)
                rows[-1].append(Cell(content, writer.colours.pale if is_met else ""))
        grid = tables.table(
            writer.styles["Report Table"],
            writer.widths_mm([column.width_pct for column in block.columns]),
            rows,
            has_heading=True,
            padding_mm=(0, _SIDE_PADDING_MM[block.density]),
        )
        end = (
            writer.paragraph("Note", writer.text(block.note)) if block.note else writer.table_end()
        )
        return self._caption(block, "Table Caption") + grid + end

    def key_figures(self, block: View) -> str:
        writer, across = self._writer, _KEY_FIGURES_ACROSS
        large = '<w:sz w:val="34"/><w:szCs w:val="34"/>'
        cells = [
            Cell(
                writer.paragraph("Table Text", writer.text(item.label))
                + writer.paragraph(
                    "Panel Text",
                    writer.text(item.value, "Report Label", large) + writer.text(f" {item.unit}"),
                )
                + writer.paragraph("Table Text", writer.text(item.detail, "Report Detail"))
            )
            for item in block.items
        ]
        columns = (cells[start::across] for start in range(across))
        rows = list(zip_longest(*columns, fillvalue=Cell(writer.paragraph("Table Text"))))
        widths_mm = [writer.width_mm / across] * across
        grid = tables.table(writer.styles["Report Table"], widths_mm, rows, padding_mm=(0.6, 1.2))
        return grid + writer.table_end() if rows else ""

    def verdict(self, block: View) -> str:
        writer = self._writer

        def panel(label: str, title: str, text: str, *, is_filled: bool = False) -> Cell:
            ink = '<w:color w:val="ffffff"/>' * is_filled
            lines = (("Panel Text", label), ("Panel Title", title), ("Panel Text", text))
            return Cell(
                "".join(
                    writer.paragraph(style, writer.text(line, "", ink)) for style, line in lines
                ),
                writer.colours.accent if is_filled else writer.colours.pale,
            )

        cells = [
            panel(_("Verdict"), block.title, block.reason, is_filled=block.level == "feasible"),
            panel(
                _("Evidence, from A to D"),
                _("Grade {grade}", grade=block.grade),
                f"{block.grade_meaning.rstrip('.')}.",
            ),
        ]
        widths_mm = writer.widths_mm([66, 34])
        grid = tables.table(writer.styles["Normal Table"], widths_mm, [cells], padding_mm=(2, 4))
        return grid + writer.table_end()

    def _captioned(self, block: View, picture: str) -> str:
        return self._writer.paragraph("Figure", picture) + self._caption(block, "caption")

    def _caption(self, block: View, style: str) -> str:
        writer = self._writer
        before, number, after = self._label_parts(block.id)
        emphasis = markup.character_style(writer.styles["Report Label"])
        # Named by the label's word, so that Word's own Insert Caption continues the sequence.
        sequence = "_".join((before + after).split())
        field = markup.field(f"SEQ {sequence} \\* ARABIC", number, emphasis)
        label = markup.run(before, emphasis) + self._bookmarked(block.id, field)
        label += markup.run(f"{after}.", emphasis)
        return writer.paragraph(style, label + writer.text(f" {block.caption}"))

    def _reference(self, target: str) -> str:
        """Only the number is a field: LibreOffice can lose part of one at the end of a line."""
        before, number, after = self._label_parts(target)
        # \r asks for the heading's number, not its words.
        switches = "\\r \\h" if target in self._chapter_ids else "\\h \\* MERGEFORMAT"
        field = markup.field(f"REF {self.bookmark_name(target)} {switches}", number)
        return markup.run(before) + field + markup.run(after)

    def _label_parts(self, target: str) -> tuple[str, str, str]:
        return self._labels[target].replace(" ", "\xa0").rpartition(self._numbers[target])

    def _bookmarked(self, target: str, content: str) -> str:
        return markup.bookmark(self.bookmark_name(target), self._bookmarks[target], content)
