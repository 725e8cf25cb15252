"""A PDF laid out while its figures are drawn equals one laid out afterwards."""

import datetime
import re

import pytest
from support import EXAMPLE

import windreport
from windreport.figures.drawing import sizes_pt
from windreport.figures.equations import equation
from windreport.publish.bundle import report_document
from windreport.publish.pdf.pending_figures import PendingFigure, render_pdf_meanwhile
from windreport.publish.pdf.render import render_pdf

PAGE = b'<html lang="en"><title>A</title><img src="figures/a.svg" alt="A">'
FOREIGN = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="5"/></svg>'


@pytest.mark.parametrize("size", ["unknown", "right", "wrong"])
@pytest.mark.parametrize("ours", [True, False])
def test_the_bytes_are_the_same(ours, size):
    drawing = equation("x^2")
    svg = drawing.svg().encode() if ours else FOREIGN
    size_pt = {"unknown": None, "right": sizes_pt([drawing])[0], "wrong": (300, 200)}[size]
    figures = {"figures/a.svg": PendingFigure(lambda: svg, lambda: size_pt)}
    early = render_pdf_meanwhile({"index.html": PAGE}, figures)
    assert early == render_pdf({"index.html": PAGE, "figures/a.svg": svg})


def test_every_page_is_laid_out_before_any_drawing_is_needed():
    drawing, asked = equation("x^2"), []

    def pending():
        return PendingFigure(
            lambda: asked.append("content") or drawing.svg().encode(),
            lambda: asked.append("size") or sizes_pt([drawing])[0],
        )

    page = PAGE + b'<p style="break-before: page"><img src="figures/b.svg" alt="B">'
    figures = {"figures/a.svg": pending(), "figures/b.svg": pending()}
    render_pdf_meanwhile({"index.html": page}, figures)
    assert asked[:3] == ["size", "size", "content"]


def test_each_figure_of_the_example_has_the_size_that_was_told_before_it_was_drawn():
    assessment, drawings = windreport.assess(windreport.load_site(EXAMPLE)), []
    report_document(assessment, datetime.date(2025, 1, 1)).pending_figures(drawings.extend)
    assert len(drawings) > 50
    boxes = (re.search(r'viewBox="0 0 (\S+) (\S+)"', drawing.svg()) for drawing in drawings)
    assert sizes_pt(drawings) == [(float(box[1]), float(box[2])) for box in boxes]
