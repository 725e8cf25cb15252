"""Our renderer only remembers measures, so matplotlib's own is the oracle."""

import io
import re

import matplotlib.image
import numpy as np
import pytest
import resvg_py

from windreport.figures.equations import equation
from windreport.figures.style import house_style, new_figure
from windreport.figures.svg import to_svg


def labelled_figure():
    figure = new_figure(60)
    figure.set_layout_engine(None)
    ax = figure.add_subplot(xlabel="Speed", ylabel="Speed", title="Speed")
    ax.plot([0, 1], label="Two\nlines")
    ax.text(0.5, 0.5, "Speed", size=20, va="top", ha="right")
    ax.text(0.2, 0.5, "طانطان", va="center", ha="center")
    ax.legend()
    return figure


def placements(svg):
    return re.findall(r'transform="([^"]*)"', svg)


def test_text_is_placed_where_matplotlib_places_it():
    file = io.StringIO()
    with house_style():
        labelled_figure().savefig(file, format="svg")
        first, second = to_svg(labelled_figure()), to_svg(labelled_figure())
    assert len(placements(first)) > 50
    assert placements(first) == placements(second) == placements(file.getvalue())


@pytest.mark.parametrize("tex", ["x", r"G = \frac{u_*}{0.4}\sqrt{\left(\ln\frac{u}{f}\right)^2}"])
def test_an_equation_lies_within_its_frame_and_fills_it(tex):
    svg = equation(tex).svg()
    png = resvg_py.svg_to_bytes(svg_string=svg, zoom=4, dpi=72)  # four pixels to a point
    ink = matplotlib.image.imread(io.BytesIO(png))[..., 3] > 0
    for across in (ink.any(axis=0), ink.any(axis=1)):
        margins_pt = np.array([across.argmax(), across[::-1].argmax()]) / 4
        assert ((margins_pt > 0.5) & (margins_pt < 5)).all()
