"""A PDF laid out while its figures are drawn equals one laid out afterwards."""

import pytest

from windreport.figures.equations import equation
from windreport.publish.pdf.pending_figures import render_pdf_meanwhile
from windreport.publish.pdf.render import render_pdf

PAGE = b'<html lang="en"><title>A</title><img src="figures/a.svg" alt="A">'
FOREIGN = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="5"/></svg>'


@pytest.mark.parametrize("ours", [True, False])
def test_the_bytes_are_the_same(ours):
    svg = equation("x^2").svg().encode() if ours else FOREIGN
    early = render_pdf_meanwhile({"index.html": PAGE}, {"figures/a.svg": lambda: svg})
    assert early == render_pdf({"index.html": PAGE, "figures/a.svg": svg})
