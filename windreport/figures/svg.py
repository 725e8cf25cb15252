"""A finished figure as SVG."""

import io
import re
from functools import cache, lru_cache
from typing import Any, TextIO

from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.textpath import text_to_path

_POINTS_PER_INCH = 72
_NO_METADATA = dict.fromkeys(("Date", "Creator", "Format", "Type"))
_PATH_DATA = re.compile(r'(?<= d=")[^"]+')
_FINE_DIGITS = re.compile(r"(?<=\.\d\d)\d+")  # a hundredth of a point is finer than any printer


# Labels repeat within a figure and between figures. Matplotlib would measure each one anew.
_text_size_pt = lru_cache(maxsize=4096)(text_to_path.get_text_width_height_descent)


@lru_cache(maxsize=64)
def _line_metrics_pt(font: FontProperties) -> tuple[float, float, float]:
    """Ascent, descent and line gap."""
    face = get_font(findfont(font))
    table = face.get_sfnt_table("OS/2")
    assert table, "each of our fonts has it"
    scale = font.get_size_in_points() / face.units_per_EM
    ascent, descent, gap = table["sTypoAscender"], table["sTypoDescender"], table["sTypoLineGap"]
    return ascent * scale, -descent * scale, gap * scale


class _Renderer(RendererSVG):
    def __init__(self, width_pt: float, height_pt: float, file: TextIO, image_dpi: float) -> None:
        super().__init__(width_pt, height_pt, file, image_dpi=image_dpi, metadata=_NO_METADATA)  # type: ignore[no-untyped-call]
        self._text2path = text_to_path  # which has parsed an equation to measure it

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        return _text_size_pt(s, prop.copy(), ismath)

    def _get_font_height_metrics(self, prop: FontProperties) -> tuple[float, float, float]:
        return _line_metrics_pt(prop.copy())


class _Canvas(FigureCanvasSVG):
    """Measures text as it will be drawn."""

    @staticmethod
    @cache
    def get_renderer() -> RendererSVG:
        return _Renderer(1, 1, io.StringIO(), _POINTS_PER_INCH)

    def print_svg(self, filename: TextIO, **_options: object) -> None:
        figure, image_dpi = self.figure, self.figure.dpi
        figure.set_dpi(_POINTS_PER_INCH)
        width_in, height_in = figure.get_size_inches()
        vector: Any = _Renderer(figure.bbox.width, figure.bbox.height, filename, image_dpi)
        mixed: Any = MixedModeRenderer(figure, width_in, height_in, image_dpi, vector)  # type: ignore[no-untyped-call]
        figure.draw(mixed)
        vector.finalize()


def to_svg(figure: Figure) -> str:
    """Call this within the house style."""
    _Canvas(figure)
    if engine := figure.get_layout_engine():
        # Left to savefig, the layout costs a whole drawing that is thrown away.
        figure.set_dpi(_POINTS_PER_INCH)
        engine.execute(figure)
        figure.set_layout_engine(None)
    file = io.StringIO()
    figure.savefig(file, format="svg", transparent=True, dpi=200)
    svg = file.getvalue()
    svg = _PATH_DATA.sub(lambda data: " ".join(_FINE_DIGITS.sub("", data[0]).split()), svg)
    return re.sub(r"\n +", "\n", svg[svg.index("<svg") :])
