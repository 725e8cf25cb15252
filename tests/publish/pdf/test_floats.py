"""Blocks move past a figure or a table that does not fit, so that no large gap is left."""

import contextlib
import random

import pytest

from windreport.publish.pdf.render import layout

STYLE = """
@page { size: 100mm 100mm; margin: 0 }
* { margin: 0; padding: 0 }
figure, .table, .whole { break-inside: avoid }
p { break-after: avoid }
h2, h3 { break-after: avoid; height: 5mm; font-size: 2mm }
"""


def block(name, height_mm):
    """The first letter of the name gives the kind. A kept table has rows of 10 mm."""
    if name[0] == "h":
        return f'<h3 id="{name}"></h3>'
    if name[0] == "o":
        return f'<p><b id="{name}" style="display: block; height: {height_mm}mm"></b></p>'
    if name[0] == "k":
        rows = '<div style="height: 10mm"></div>' * (height_mm // 10)
        return f'<div id="{name}" class="table kept">{rows}</div>'
    tag, kind = {"f": ("figure", ""), "t": ("div", "table"), "p": ("div", "whole")}[name[0]]
    return f'<{tag} id="{name}" class="{kind}" style="height: {height_mm}mm"></{tag}>'


def pages(*chapters, css=""):
    sections = "".join(
        f'<section class="chapter">{"".join(block(*each) for each in chapter.items())}</section>'
        for chapter in chapters
    )
    document = layout(
        {"index.html": f"<style>{STYLE}{css}</style><main>{sections}</main>".encode()}
    )
    return [" ".join(page.anchors) for page in document.pages]


@pytest.mark.parametrize(
    ("blocks", "expected"),
    [
        ({"p1": 50, "f1": 60, "p2": 20, "t1": 20, "p3": 20}, ["p1 p2 t1", "f1 p3"]),
        ({"p1": 50, "t1": 60, "f1": 40, "p2": 20}, ["p1 f1", "t1 p2"]),
        ({"p1": 85, "f1": 60, "p2": 10}, ["p1", "f1 p2"]),
        ({"p1": 50, "f1": 60, "f2": 20, "p2": 30}, ["p1 p2", "f1 f2"]),
        ({"p1": 50, "f1": 60, "p2": 10, "f2": 10, "p3": 10}, ["p1 p2", "f1 f2 p3"]),
        ({"p1": 50, "h1": 5, "f1": 60, "p2": 20}, ["p1 h1 p2", "f1"]),
        ({"p1": 50, "h1": 5, "f1": 60, "h2": 5, "p2": 20}, ["p1", "h1 f1 h2 p2"]),
        ({"p1": 50, "f1": 60, "p2": 10, "h1": 5, "f2": 20}, ["p1 p2", "f1 h1 f2"]),
        ({"p1": 40, "f1": 65, "p2": 70}, ["p1", "f1", "p2"]),
        ({"p1": 50, "k1": 70, "p2": 40}, ["p1 p2", "k1"]),
        ({"p1": 50, "k1": 70}, ["p1 k1", "k1"]),
    ],
    ids=[
        *("a figure waits", "a table waits", "a small gap stays", "figures wait together"),
        *("figures keep their order", "a heading stays with text", "no heading follows another"),
        *("a heading keeps its figure", "nothing fits", "a table stays whole", "a table breaks"),
    ],
)
def test_what_follows_fills_the_gap(blocks, expected):
    assert pages(blocks) == expected


def test_a_figure_leaves_its_chapter_only_for_a_glaring_gap():
    following = {"h1": 5, "p2": 15, "p3": 38}
    assert pages({"p1": 77, "f1": 30}, following) == ["p1", "f1 h1 p2 p3"]
    assert pages({"p1": 50, "f1": 60}, following) == ["p1 h1 p2", "f1 p3"]


@pytest.mark.parametrize(("name", "height_mm"), [("p2", 55), ("f2", 10)])
def test_a_figure_stays_if_the_next_chapter_cannot_start_before_it(name, height_mm):
    found = pages({"p1": 50, "f1": 60}, {"h1": 5, name: height_mm})
    assert found[0] == "p1"
    assert " ".join(found) == f"p1 f1 h1 {name}"


def test_breaking_one_table_leaves_the_next_whole():
    found = pages({"p1": 50, "k1": 70}, {"h1": 5, "p2": 60, "k2": 70})
    assert found == ["p1 k1", "k1 h1 p2", "k2"]


def test_a_finding_that_stands_alone_leaves_the_next_with_its_figure():
    found = pages({"p1": 50}, {"h1": 5, "o1": 20, "f1": 68}, {"p2": 8, "h2": 5, "o2": 10, "f2": 60})
    assert found == ["p1 h1 o1", "f1 p2", "h2 o2 f2"]


def test_a_chapter_can_open_with_its_finding_alone():
    assert pages({"p1": 50}, {"h1": 5, "o1": 20, "f1": 60}) == ["p1 h1 o1", "f1"]


def test_the_gap_before_a_chapter_is_filled():
    assert pages({"p1": 50}, {"h1": 5, "f1": 60, "p2": 20}) == ["p1 h1 p2", "f1"]


@pytest.mark.parametrize(
    "css",
    [
        ".chapter { columns: 2 }",
        "main { columns: 2 }",
        ".chapter { display: grid; grid-template-columns: 1fr 1fr }",
        "main { display: grid }",
        ".chapter { display: flex; flex-direction: column }",
        ".chapter { display: table }",
        "figure { float: left; width: 50% }",
        "#p2 { position: absolute }",
        "#p2 { position: running(note) }",
    ],
)
def test_a_firms_own_layout_loses_and_repeats_nothing(css, monkeypatch):
    sizes_mm = {"p": 45, "f": 60, "t": 20}
    chapters = [
        {f"{kind}{n}": size for n in numbers for kind, size in sizes_mm.items()}
        for numbers in (range(1, 5), range(5, 8))
    ]
    found = " ".join(pages(*chapters, css=css)).split()
    monkeypatch.setattr("windreport.publish.pdf.render.floating_blocks", contextlib.nullcontext)
    assert sorted(found) == sorted(" ".join(pages(*chapters, css=css)).split())


@pytest.mark.parametrize("seed", range(20))
def test_any_report_keeps_each_block_once_and_in_its_numbered_order(seed):
    chance = random.Random(seed)
    chapters = [
        {
            f"h{chapter}": 5,
            **{
                f"{chance.choice('ppffth')}{chapter}-{n}": chance.randint(5, 70)
                for n in range(chance.randint(1, 8))
            },
        }
        for chapter in range(6)
    ]
    given, found = [name for each in chapters for name in each], " ".join(pages(*chapters)).split()
    for kinds in ("f", "t", "ph"):
        assert [n for n in found if n[0] in kinds] == [n for n in given if n[0] in kinds]
