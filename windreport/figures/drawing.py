"""A figure that is yet to be drawn, so that a build can skip it or hand it to another process."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from functools import wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, ParamSpec, Protocol, runtime_checkable

from windreport.language.catalogue import current_language, use_language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

P = ParamSpec("P")
SizePt = tuple[float, float]  # width and height

_sizing = ContextVar("sizing", default=False)


@dataclass(frozen=True, eq=False)
class Drawing:
    """A call to a drawing function. Its arguments must be plain data, which pickles."""

    module: str
    function: str
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    language: str

    def svg(self) -> str:
        from windreport.figures.style import localise_ticks
        from windreport.figures.svg import to_svg

        with _drawing_board(), use_language(self.language):
            figure = self._figure()
            localise_ticks(figure)
            return to_svg(figure)

    def _figure(self) -> "Figure":
        draw = getattr(import_module(self.module), self.function).__wrapped__
        return draw(*self.args, **self.kwargs)  # type: ignore[no-any-return]


@contextmanager
def _drawing_board() -> Iterator[None]:
    from windreport.figures.style import house_style

    with house_style(), warnings.catch_warnings():
        # A name in a script that the fonts lack still prints in its table.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


class _Sized(Exception):
    """Carries a figure's size out of its drawing function."""


def stop_if_sizing(size_pt: SizePt) -> None:
    if _sizing.get():
        raise _Sized(*size_pt)


def sizes_pt(drawings: Sequence[Drawing]) -> list[SizePt]:
    """Each function runs only as far as its blank figure, so pages need not wait for the rest."""

    def size_pt(drawing: Drawing) -> SizePt:
        _sizing.set(True)
        try:
            with use_language(drawing.language):
                drawing._figure()
        except _Sized as sized:
            width_pt, height_pt = sized.args
            return round(float(width_pt), 6), round(float(height_pt), 6)  # as in the SVG
        raise AssertionError(f"{drawing.function} must start from blank_figure")

    with _drawing_board():
        return [copy_context().run(size_pt, drawing) for drawing in drawings]


# Returns the SVGs in order. Indexing the result may block until that one is drawn.
Draw = Callable[[Sequence[Drawing]], Sequence[str]]


@runtime_checkable
class SizedEarly(Protocol):
    """SVGs that may know a figure's size before it is drawn."""

    def size_pt(self, index: int) -> SizePt | None: ...


def draw_serially(drawings: Sequence[Drawing]) -> list[str]:
    return [drawing.svg() for drawing in drawings]


def defer(module: str, function: str) -> Callable[..., Drawing]:
    """The function will run in the house style, and in the language in which it was asked for."""
    return lambda *args, **kwargs: Drawing(module, function, args, kwargs, current_language())


def as_svg(draw: Callable[P, "Figure"]) -> Callable[P, Drawing]:
    return wraps(draw)(defer(draw.__module__, draw.__name__))
