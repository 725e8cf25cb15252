"""A figure that is yet to be drawn, so that a build can skip it or hand it to another process."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any, ParamSpec

from windreport.language.catalogue import current_language, use_language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

P = ParamSpec("P")


@dataclass(frozen=True, eq=False)
class Drawing:
    """A call to a drawing function. Its arguments must be plain data, which pickles."""

    module: str
    function: str
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    language: str

    def svg(self) -> str:
        from windreport.figures.style import house_style, localise_ticks
        from windreport.figures.svg import to_svg

        draw = getattr(import_module(self.module), self.function).__wrapped__
        with use_language(self.language), house_style(), warnings.catch_warnings():
            # A name in a script that the fonts lack still prints in its table.
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            figure = draw(*self.args, **self.kwargs)
            localise_ticks(figure)
            return to_svg(figure)


# Returns the SVGs in order. Indexing the result may block until that one is drawn.
Draw = Callable[[Sequence[Drawing]], Sequence[str]]


def draw_serially(drawings: Sequence[Drawing]) -> list[str]:
    return [drawing.svg() for drawing in drawings]


def defer(module: str, function: str) -> Callable[..., Drawing]:
    """The function will run in the house style, and in the language in which it was asked for."""
    return lambda *args, **kwargs: Drawing(module, function, args, kwargs, current_language())


def as_svg(draw: Callable[P, "Figure"]) -> Callable[P, Drawing]:
    return wraps(draw)(defer(draw.__module__, draw.__name__))
