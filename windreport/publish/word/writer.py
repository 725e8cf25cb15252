"""What every part of a Word document is written with: its styles, pictures and bookmarks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from docx.parts.document import DocumentPart

from windreport.figures.palette import Palette
from windreport.model.presentation import Picture
from windreport.publish.html.templates import unbreakable
from windreport.publish.word import markup, pictures, tables
from windreport.publish.word.styles import Styles


@dataclass(frozen=True)
class Writer:
    """Styles are given by name. Each method returns WordprocessingML."""

    part: DocumentPart
    styles: Styles
    colours: Palette
    width_mm: float
    figures: Mapping[str, pictures.FigureImage]  # by file name
    _picture_numbers: "count[int]" = field(default_factory=lambda: count(1))

    def text(self, text: str, style: str = "", properties: str = "") -> str:
        styled = markup.character_style(self.styles[style]) if style else ""
        return markup.run(unbreakable(text), styled + properties)

    def paragraph(self, style: str, content: str = "", properties: str = "") -> str:
        return markup.paragraph(self.styles[style], content, properties)

    def table_end(self) -> str:
        """Word joins two tables that nothing parts."""
        return self.paragraph("Table End")

    def plain_table(
        self,
        widths_pct: Sequence[float],
        heading: Sequence[str],
        rows: Sequence[Sequence[str]],
        least_height_mm: float = 0,
    ) -> str:
        cells = [
            [tables.Cell(self.paragraph("Table Text", self.text(text, style))) for text in row]
            for row, style in [(heading, "Strong"), *((row, "") for row in rows)]
        ]
        table = tables.table(
            self.styles["Report Table"],
            self.widths_mm(widths_pct),
            cells,
            has_heading=True,
            least_height_mm=least_height_mm,
        )
        return table + self.table_end()

    def widths_mm(self, widths_pct: Sequence[float]) -> list[float]:
        return [self.width_mm * width_pct / 100 for width_pct in widths_pct]

    def figure(self, name: str, alt: str, width_mm: float | None = None) -> str:
        """At the size that it was drawn for, unless a width is given."""
        image = self.figures[name]
        width_mm = width_mm or min(image.width_mm, self.width_mm)
        return self._embed(image.png, (width_mm, image.height_mm * width_mm / image.width_mm), alt)

    def picture(self, picture: Picture, alt: str, width_mm: float, height_mm: float) -> str:
        """A logo or a photo, as large as fits in that width and height."""
        width_mm = min(width_mm, height_mm * picture.aspect)
        content = picture.content
        if picture.suffix == "svg":
            content = pictures.to_png(content, 2 * width_mm, None, is_ours=False)
        return self._embed(content, (width_mm, width_mm / picture.aspect), alt)

    def _embed(self, content: bytes, size_mm: tuple[float, float], alt: str) -> str:
        return pictures.picture(self.part, next(self._picture_numbers), content, size_mm, alt)
