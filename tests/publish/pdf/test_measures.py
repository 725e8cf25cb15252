"""Remembering what like boxes measure changes no byte, so plain WeasyPrint is the oracle."""

import contextlib

import pytest

from windreport.publish.pdf import render

WORDS = "the same few words, again and again " * 3
ROW = f"<tr><td>1<td>1<td>{WORDS}<td>{WORDS}"
BODY = f"""<table><col width=20><col width=90><col width=60>{ROW * 30}</table>
    <table style="width: 50%">{ROW * 2}</table>
    <div><p>{WORDS}<p>{WORDS}<p>طانطان <b>{WORDS}</b> {WORDS}</div>"""


@pytest.mark.parametrize(
    "css",
    [
        "",
        "table { border-collapse: collapse } tr:nth-child(3n) { border: 6px solid }",
        "td { padding: 2%; box-sizing: border-box; border: 1px solid; height: 10% }",
        "p, td { text-align: justify; line-height: 1.7 } b { font-size: 2em }",
        "p::first-line { font-size: 2em } p::first-letter { font-size: 3em }",
        "p { width: 9em; overflow: hidden; block-ellipsis: auto; max-lines: 2 }",
        "@page :first { margin: 1cm 5cm } table { width: 100% } td { padding: 2% }",
        "div { display: flex } p { flex: 1; padding: 3% }",
        "div { display: grid; grid-template-columns: 1fr 2fr }",
    ],
)
def test_the_pdf_is_the_same(css, monkeypatch):
    files = {"index.html": f"<html lang=en><meta charset=utf-8><style>{css}</style>{BODY}".encode()}
    remembered = render.render_pdf(files)
    monkeypatch.setattr(render, "remembered_measures", contextlib.nullcontext)
    assert render.render_pdf(files) == remembered
