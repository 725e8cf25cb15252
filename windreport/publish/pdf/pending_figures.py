"""Figures that are still being drawn, and a PDF whose layout doesn't wait for them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from windreport.figures.drawing import SizePt
from windreport.publish.pdf.library import load_weasyprint
from windreport.publish.pdf.render import render_pdf


@dataclass(frozen=True)
class PendingFigure:
    content: Callable[[], bytes]  # waits for the drawing
    size_pt: Callable[[], SizePt | None]  # None if only the content can tell


PendingFigures = Mapping[str, PendingFigure]  # by file name


def finished_figures(figures: PendingFigures) -> dict[str, bytes]:
    return {name: figure.content() for name, figure in figures.items()}


def render_pdf_meanwhile(files: Mapping[str, bytes], figures: PendingFigures) -> bytes:
    """The same bytes as `render_pdf`. A figure is asked for only when it is needed."""
    try:
        return render_pdf(files, {name: _LazyFigure(figure) for name, figure in figures.items()})
    except _NotPaintable:
        return render_pdf({**files, **finished_figures(figures)})


class _NotPaintable(Exception):
    """WeasyPrint must read this figure itself, which it does before any layout."""


class _LazyFigure:
    def __init__(self, pending: PendingFigure) -> None:
        self._pending = pending

    @cached_property
    def _figure(self) -> Any:
        from windreport.publish.pdf.figure_painter import PaintedFigure, paintable

        if not paintable(self._pending.content(), load_weasyprint().__version__):
            raise _NotPaintable
        return PaintedFigure(self._pending.content())

    @cached_property
    def _size_pt(self) -> SizePt:
        return self._pending.size_pt() or self._figure.size_pt

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, ...]:
        from windreport.publish.pdf.figure_painter import intrinsic_size

        return intrinsic_size(*self._size_pt)

    def draw(self, *args: Any) -> None:
        if self._size_pt != self._figure.size_pt:
            raise _NotPaintable
        self._figure.draw(*args)
