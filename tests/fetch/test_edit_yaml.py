"""Setting a key leaves the rest of site.yaml as it was."""

import pytest

from windreport import InputError
from windreport.fetch.edit_yaml import update_yaml

FILES = {("wind", "series", "files"): ["a/b.csv"]}
NEW = "wind:\n  series:\n    files: [a/b.csv]\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("name: A  # x\n# end\n", f"name: A  # x\n\n{NEW}# end\n"),
        ("name: 007", f"name: 007\n\n{NEW}"[:-1]),
        ("text: |\n  a\n  # b\n", f"text: |\n  a\n  # b\n\n{NEW}"),
        ("list:\n- a: 1\n  b:\n\n# end\n", f"list:\n- a: 1\n  b:\n\n{NEW}\n# end\n"),
        ("a: &x [1]\nb: *x\n", f"a: &x [1]\nb: *x\n\n{NEW}"),
        ("wind:\n\n# next\nb: 1\n", f"{NEW}\n# next\nb: 1\n"),
        ("wind:  # soon\nb: 1\n", NEW.replace("wind:", "wind:  # soon") + "b: 1\n"),
        (
            "wind:\n    series:\n        files:  # old\n        - c.csv\n        unit: mph\n",
            "wind:\n    series:\n        # files:  # old\n        # - c.csv\n"
            "        files: [a/b.csv]\n        unit: mph\n",
        ),
        ("wind: {series: {}}  # x\n", 'wind: {series: {"files": ["a/b.csv"]}}  # x\n'),
        ('{"a": 1\n}', '{"a": 1, "wind": {"series": {"files": ["a/b.csv"]}}\n}'),
        (NEW, NEW),
    ],
)
def test_layouts(tmp_path, before, after):
    (path := tmp_path / "site.yaml").write_text(before)
    update_yaml(path, FILES)
    assert path.read_text() == after


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_the_encoding_and_the_line_ends_stay(tmp_path, encoding):
    (path := tmp_path / "site.yaml").write_bytes("name: Côte  # été\r\n".encode(encoding))
    update_yaml(path, FILES)
    expected = f"name: Côte  # été\n\n{NEW}".replace("\n", "\r\n")
    assert path.read_bytes() == expected.encode(encoding)


def test_an_edit_that_would_change_another_key_is_left_to_the_user(tmp_path):
    text = "reference: &both {files: [c.csv]}\nwind: {series: *both}\n"
    (path := tmp_path / "site.yaml").write_text(text)
    with pytest.raises(InputError, match=r"Set by hand: wind.series.files: \[a/b.csv\]"):
        update_yaml(path, FILES)
    assert path.read_text() == text
