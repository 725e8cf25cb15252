"""Equations as SVG, since WeasyPrint has no MathML."""

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from windreport.figures.drawing import as_svg
from windreport.figures.style import blank_figure

_SIZE_PT = 11
_MARGIN_PT = 2


@as_svg
def equation(tex: str) -> Figure:
    font = FontProperties(size=_SIZE_PT)
    width, height, depth = text_to_path.get_text_width_height_descent(f"${tex}$", font, ismath=True)
    width, height = width + 2 * _MARGIN_PT, height + 2 * _MARGIN_PT
    figure = blank_figure(width / 72, height / 72)
    origin = _MARGIN_PT / width, (depth + _MARGIN_PT) / height
    figure.text(*origin, f"${tex}$", fontproperties=font, parse_math=True)
    return figure
