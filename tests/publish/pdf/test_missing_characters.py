"""A character that no font has costs that character, and a warning."""

from building import small_site
from pypdf import PdfReader
from support import RAMP

from windreport.publish.pdf.render import missing_characters

UNASSIGNED = "\U0003fff0"  # in no machine's fonts, whereas an emoji may be


def test_what_our_fonts_have_is_not_missing():
    assert missing_characters(f"Aé\tЖ σ² طنجة\u200e\u2060{UNASSIGNED}\n") == [UNASSIGNED]


def test_the_site_is_built_without_it(run, tmp_path):
    report = {"chapters": ["speed"], "firm": f"Firm{UNASSIGNED}\ufe0f"}
    small_site(tmp_path / "sites/a", name=f"Cap{UNASSIGNED}Sim", report=report)
    built = run("build", "--jobs=1")
    assert built.exit_code == 0
    assert "[character-without-font]" in built.stderr
    assert f"Cap{UNASSIGNED}Sim" in (tmp_path / "output/a/index.html").read_text("utf-8")
    assert "CapSim" in PdfReader(tmp_path / "output/a/report.pdf").pages[0].extract_text()


def test_check_says_where_it_is(run, tmp_path):
    small_site(tmp_path / "sites/a", turbines=[{**RAMP, "name": f"Breeze {UNASSIGNED}"}])
    small_site(tmp_path / "sites/b")
    assert "U+3FFF0 (unnamed) is in 'Breeze " in run("check", "a", "--all-warnings").stderr
    assert "character-without-font" not in run("check", "b").stderr
