"""Figures that are still being drawn, and a PDF whose layout doesn't wait for them all."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from windreport.publish.pdf.library import load_weasyprint
from windreport.publish.pdf.render import render_pdf

PendingFigures = Mapping[str, Callable[[], bytes]]  # by file name; a call waits for the content


def finished_figures(figures: PendingFigures) -> dict[str, bytes]:
    return {name: content() for name, content in figures.items()}


def render_pdf_meanwhile(files: Mapping[str, bytes], figures: PendingFigures) -> bytes:
    """The same bytes as `render_pdf`. A figure is asked for only when its page is reached."""
    try:
        return render_pdf(files, {name: _LazyFigure(content) for name, content in figures.items()})
    except _NotPaintable:
        return render_pdf({**files, **finished_figures(figures)})


class _NotPaintable(Exception):
    """WeasyPrint must read this figure itself, which it does before any layout."""


class _LazyFigure:
    def __init__(self, content: Callable[[], bytes]) -> None:
        self._content = content

    @cached_property
    def _figure(self) -> Any:
        from windreport.publish.pdf.figure_painter import PaintedFigure, paintable

        if not paintable(self._content(), load_weasyprint().__version__):
            raise _NotPaintable
        return PaintedFigure(self._content())

    def get_intrinsic_size(self, *args: Any) -> Any:
        return self._figure.get_intrinsic_size(*args)

    def draw(self, *args: Any) -> None:
        self._figure.draw(*args)
