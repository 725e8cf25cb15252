"""What a site's report and the portfolio share: a page, its figures and its styles and fonts."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from types import SimpleNamespace as View

from windreport.chapters.common.blocks import Chapter, Equation, Figure
from windreport.figures.drawing import Draw, Drawing, SizedEarly, SizePt
from windreport.figures.palette import palette, recolour, recolour_emblem
from windreport.figures.theme import ACCENT, FALLBACK_FONTS, FALLBACK_NOTICE
from windreport.language import _
from windreport.language import wording as say
from windreport.language.catalogue import current_language
from windreport.model.presentation import Photo, Presentation, ReportDetails
from windreport.publish.html.column_widths import has_glyphs
from windreport.publish.html.control import control_tables
from windreport.publish.html.templates import render
from windreport.publish.html.view import chapter_views, photo_path
from windreport.publish.pdf.pending_figures import PendingFigure, PendingFigures, finished_figures
from windreport.resources import ASSETS_DIR

_PAPER_MM = {"A4": (210, 297), "Letter": (215.9, 279.4)}
_LONGEST_FOOTER = 130  # characters, on two lines
_DETAILS_MM = 88  # of the cover, under its coloured part
_UNDER_WHITE_LOGO = (
    ".logo { background: var(--accent); }\n"
    "@media print { .portfolio .cover .logo { padding: 4mm 6mm; } }\n"
)


@dataclass(frozen=True)
class Document:
    template: str
    name: str
    kind: str  # "Wind feasibility report"
    date: datetime.date
    chapters: Sequence[Chapter]
    details: ReportDetails
    presentation: Presentation
    width_mm: float  # of the text on paper
    client: str | None = None
    synthetic: bool = False
    emblem: Drawing | None = None
    is_portfolio: bool = False  # one file on screen, and landscape on paper

    @property
    def paper_mm(self) -> tuple[float, float]:
        short_mm, long_mm = _PAPER_MM[self.details.paper]
        return (long_mm, short_mm) if self.is_portfolio else (short_mm, long_mm)

    @property
    def footer(self) -> str:
        text = " · ".join(filter(None, (self.kind, self.details.firm, self.details.reference)))
        return text if len(text) <= _LONGEST_FOOTER else f"{text[:_LONGEST_FOOTER]}…"

    def page(self, pdf: str | None, downloads: Sequence[tuple[str, str]], *, links: bool) -> str:
        """`links` is false for a page that is printed apart from the folders that it names."""
        report = View(**vars(self.view()), pdf=pdf, downloads=list(downloads), links=links)
        return render(self.template, report, self.presentation.overrides)

    def view(self) -> View:
        """All that the document says, as plain values."""
        details, logo = self.details, self.presentation.logo
        cover = {
            _("Prepared for"): self.client,
            _("Prepared by"): ", ".join(
                filter(None, (details.prepared_by or details.author, details.firm))
            ),
            _("Date"): say.date(self.date),
            _("Reference"): details.reference,
            _("Revision"): details.current_revision,
            _("Status"): _("Draft") if details.draft else None,
        }
        marks = {_("Synthetic data"): self.synthetic, _("Draft"): details.draft}
        return View(
            name=self.name,
            kind=self.kind,
            client=self.client,
            language=current_language().replace("_", "-"),
            date=say.date(self.date),
            iso_date=self.date.isoformat(),
            **details.model_dump(include={"firm", "author", "reference", "draft"}),
            revision=details.current_revision,
            control=control_tables(details, self.width_mm),
            disclaimer=[text for text in (details.disclaimer or "").split("\n\n") if text.strip()],
            synthetic=self.synthetic,
            marks=[mark for mark, applies in marks.items() if applies],
            logo=f"assets/logo.{logo.suffix}" if logo else None,
            cover=[(label, value) for label, value in cover.items() if value],
            chapters=chapter_views(self.chapters, self.width_mm),
            has_csv=not self.is_portfolio,
            custom_css="custom.css" in self.presentation.overrides,
        )

    def figures(self, draw: Draw) -> dict[str, bytes]:
        return self.photos() | finished_figures(self.pending_figures(draw))

    def photos(self) -> dict[str, bytes]:
        blocks = (block for chapter in self.chapters for block in chapter.blocks)
        return {
            photo_path(block): block.picture.content for block in blocks if isinstance(block, Photo)
        }

    def pending_figures(self, draw: Draw) -> PendingFigures:
        blocks = (block for chapter in self.chapters for block in chapter.blocks)
        drawings = {
            block.id: block.drawing for block in blocks if isinstance(block, Figure | Equation)
        }
        if self.emblem:
            drawings = {"cover": self.emblem, **drawings}
        svgs = draw(list(drawings.values()))

        @cache
        def content(index: int, name: str) -> bytes:
            paint = recolour_emblem if name == "cover" else recolour
            return paint(svgs[index], self.details.colour).encode()

        def size_pt(index: int) -> SizePt | None:
            return svgs.size_pt(index) if isinstance(svgs, SizedEarly) else None

        return {
            f"figures/{name}.svg": PendingFigure(
                partial(content, index, name), partial(size_pt, index)
            )
            for index, name in enumerate(drawings)
        }

    def assets(self, page: str) -> dict[str, bytes]:
        files = {
            path.relative_to(ASSETS_DIR).as_posix(): path.read_bytes()
            for path in sorted(ASSETS_DIR.rglob("[!.]*.*"))
        }
        accent = palette(self.details.colour).accent
        files["icon.svg"] = files["icon.svg"].replace(ACCENT.encode(), accent.encode())
        theme = self._theme()
        if not has_glyphs(page):  # these fonts are large, so only a report that needs them has them
            files["fonts/NOTICE-DejaVu.txt"] = FALLBACK_NOTICE.read_bytes()
            for weight, path in FALLBACK_FONTS.items():
                files[f"fonts/{path.name}"] = path.read_bytes()
                theme += (
                    f'@font-face {{ font-family: "windreport Fallback"; font-weight: {weight}; '
                    f'src: url("fonts/{path.name}"); }}\n'
                )
        if logo := self.presentation.logo:
            files[f"logo.{logo.suffix}"] = logo.content
            theme += _UNDER_WHITE_LOGO if logo.is_white else ""
        files["theme.css"] = theme.encode()
        if custom := self.presentation.overrides.get("custom.css"):
            files["custom.css"] = custom.text.encode()
        return {f"assets/{name}": content for name, content in files.items()}

    def _theme(self) -> str:
        """The styles that depend on the firm, the paper and the language."""
        colours = palette(self.details.colour)
        width_mm, height_mm = self.paper_mm
        margin_mm = (width_mm - self.width_mm) / 2
        numbering = _css_text(_("Page {page} of {pages}"))
        for counter in ("page", "pages"):
            numbering = numbering.replace(f"{{{counter}}}", f'" counter({counter}) "')
        emblem = '.emblem { background-image: url("../figures/cover.svg"); }\n'
        return (
            f":root {{ --brand: {colours.brand}; --on-brand: {colours.on_brand}; "
            f"--accent: {colours.accent}; --pale: {colours.pale}; "
            f"--cover-height: {height_mm - _DETAILS_MM:g}mm; }}\n"
            f"@page {{\n  size: {width_mm:g}mm {height_mm:g}mm;\n"
            f"  margin-left: {margin_mm:g}mm; margin-right: {margin_mm:g}mm;\n"
            f"  @bottom-left {{ content: {_css_text(self.footer)}; }}\n"
            f"  @bottom-right {{ content: {numbering}; }}\n}}\n"
            f"{emblem if self.emblem else ''}"
        )


def _css_text(text: str) -> str:
    """A CSS string, safe within a <style> too."""
    escaped = (f"\\{ord(char):06x} " if char in '"\\<>&(' or char < " " else char for char in text)
    return f'"{"".join(escaped)}"'
