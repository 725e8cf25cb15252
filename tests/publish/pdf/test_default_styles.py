"""Leaving unused rules out of WeasyPrint's default style sheet changes no page."""

import pytest

from windreport.publish.pdf import render


@pytest.mark.parametrize(
    "body",
    [
        "<ol start=9><li>nine<li>ten</ol><ul><li>a</ul><table><tr><td>1</table>",
        '<p>Text<span style="float: footnote">A note.</span></p>',
    ],
)
def test_the_pdf_is_the_same(body, monkeypatch):
    files = {"index.html": f"<html lang=en><title>T</title>{body}".encode()}
    light = render.render_pdf(files)
    monkeypatch.setattr(render, "drop_footnote_styles", lambda page, files: None)
    assert render.render_pdf(files) == light
