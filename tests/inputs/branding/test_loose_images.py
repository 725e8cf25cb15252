"""Markdown that was meant as an image is never printed raw."""

import pytest
from building import small_site
from pictures import image

import windreport

NAMES = ("IMG 0012.JPG", "a.jpg", "Mast (2) [north].jpg", "Mast (2).jpg")


@pytest.fixture
def read(tmp_path):
    def passage(text):
        files = {"visit.md": text, **dict.fromkeys(NAMES, image(kind="JPEG"))}
        folder = small_site(tmp_path / "a", files=files, report={"text": {"site": "visit.md"}})
        site = windreport.load_site(folder)
        blocks = site.presentation.passages["site"].blocks
        shown = [block.caption if block.kind == "photo" else block.html.strip() for block in blocks]
        return shown, [caveat.cure for caveat in site.warnings if caveat.code == "image-not-shown"]

    return passage


@pytest.mark.parametrize(
    "markup",
    [
        "![The mast](IMG 0012.JPG)",
        "![The *mast*](Mast (2).jpg)",
        "![The mast](Mast (2) [north].jpg)",
        "![The mast](.\\IMG 0012.JPG)",
        '![Steel](IMG 0012.JPG "The mast")',
        "![Steel](a.jpg “The mast”)",
        "![The mast] (a.jpg)",
        "! [The mast](a.jpg)",
        "![The mast](a.jpg",
        "![The mast](a.jpg =300x200)",
        "![The mast](a.jpg){width=50%}",
        "\t![The mast](a.jpg)",
        "![[IMG 0012.JPG|The mast]]",
        '<img width="300" alt="The mast" src="IMG 0012.JPG">',
        "![The mast][one]\n\n[One]: IMG 0012.JPG",
        "![The mast]\n\n[The mast]: IMG 0012.JPG",
    ],
)
def test_the_photo_is_shown(read, markup):
    expected = ["<p>Before.</p>", "The mast", "<p>After.</p>"]
    assert read(f"Before.\n\n{markup}\n\nAfter.") == (expected, [])


def test_two_on_a_line_stay_two(read):
    assert read("![One](IMG 0012.JPG) ![Two](Mast (2).jpg)") == (["One", "Two"], [])


@pytest.mark.parametrize(
    ("markup", "cure"),
    [
        ("![Mast](IMG 0013.JPG)", "Did you mean 'IMG 0012.JPG'"),
        ("![](IMG 0012.JPG)", "no caption"),
        ("![Mast](file:///C:/a.jpg)", "a build fetches nothing"),
        ("![Mast][nowhere]", "names no file"),
        ("![Mast](my photo)", "No file matches"),
    ],
)
def test_one_that_cannot_be_shown_is_a_warning(read, markup, cure):
    shown, [warning] = read(f"Before.\n\n{markup}")
    assert shown == ["<p>Before.</p>"]
    assert "visit.md, line 3" in warning
    assert cure in warning


@pytest.mark.parametrize(
    "text",
    [
        "`![Mast](IMG 0012.JPG)`",
        "Windy! [See](https://example.org/a.jpg)",
        "Windy![1] Very.",
        "Windy! [1] (see a.jpg)",
    ],
)
def test_other_text_stays_text(read, text):
    [paragraph], warnings = read(text)
    assert paragraph.startswith("<p>")
    assert ("!" in paragraph, warnings) == (True, [])
