"""The build command: its exit status, the output tree and the portfolio."""

import builtins
import hashlib
import json
import os
import re
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from building import small_site, snapshot

from windreport.build.cache import site_cache
from windreport.cli import process

OUTPUT = Path("output")


@pytest.fixture(autouse=True)
def _one_core(monkeypatch):
    """Workers are slow to start, so only the tests that ask for them get them."""
    monkeypatch.setattr(process, "core_count", lambda: 1)


@pytest.fixture
def small(tmp_path):
    folders = (tmp_path / "sites" / f"site{number}" for number in count())
    return lambda *args, **settings: small_site(next(folders), *args, **settings)


def ranking():
    links = re.findall(r'href="([^"]+)/index.html"', (OUTPUT / "index.html").read_text())
    return list(dict.fromkeys(links))


def test_one_bad_site_does_not_stop_the_others(small, run):
    small(5)
    (small() / "data.csv").write_text("time,ws\n2021-01-01,5\n2021-01-02,fast\n")
    small(10)
    Path("sites/_shared").mkdir()
    done = run("build", "--no-pdf")
    assert (done.exit_code, done.stdout) == (1, "")
    assert "sites/site1/data.csv, line 3: 'fast'" in done.stderr
    assert "Traceback" not in done.stderr
    assert ranking() == ["site2", "site0"]
    assert not (OUTPUT / "site1").exists()


def test_a_fault_of_our_own_is_contained(small, run, monkeypatch):
    small()
    monkeypatch.setattr(site_cache, "assess", lambda _: 1 / 0)
    done = run("build", "--no-pdf", "--force")
    assert done.exit_code == 1
    assert "This is a fault in windreport" in done.stderr


def test_a_failed_site_keeps_its_report_but_loses_its_rank(small, run):
    broken, _ = small(), small()
    run("build", "--no-pdf")
    before = snapshot(OUTPUT / "site0")
    (broken / "site.yaml").unlink()
    assert "site.yaml: The file is missing" in run("build", "--no-pdf", "site0").stderr
    assert run("build", "--no-pdf", "site1").exit_code == 0
    assert snapshot(OUTPUT / "site0") == before
    assert ranking() == ["site1"]
    assert "<li>site0</li>" in (OUTPUT / "index.html").read_text()


def test_strict_fails_on_a_warning_even_when_nothing_changed(small, run):
    small()
    assert run("build", "--no-pdf").exit_code == 0
    done = run("build", "--no-pdf", "--strict")
    assert done.exit_code == 1
    assert "site0: up to date" in done.stderr
    assert "[short-record]" in done.stderr


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["site9"], "Did you mean 'site0'"),
        (["--sites", "nowhere"], "There is no folder nowhere"),
        (["--sites", "sites/site0"], "is one site"),
        (["--output", "."], "contains the sites"),
        (["--output", "sites/site0"], "inside the site site0"),
        (["--output", "sites/site0/reports"], "inside the site site0"),
        (["--jobs", "0"], "--jobs"),
    ],
)
def test_wrong_usage(small, run, args, message):
    small()
    done = run("build", *args)
    assert done.exit_code == 2
    assert message in done.stderr
    assert not OUTPUT.exists()


def test_the_same_inputs_give_the_same_bytes(small, run):
    small(), small(6)
    run("build", "--jobs", "1", "--output", "one", "--force")
    run("build", "--jobs", "2", "--output", "two", "--force")
    assert "site1/report.pdf" in snapshot(Path("one"))
    assert snapshot(Path("one")) == snapshot(Path("two"))
    # One site alone shares its figures with a helper, which also makes the portfolio.
    assert "site1: built" in run("build", "site1", "--jobs=2", "--output=two", "--force").stderr
    assert snapshot(Path("one")) == snapshot(Path("two"))


def test_a_site_s_folder_names_no_other_site_and_no_local_path(small, run, tmp_path):
    small(), small(series={"files": ["../site0/data.csv"]})
    run("build", "--no-pdf", "--sites", str(tmp_path / "sites"))
    manifest = (OUTPUT / "site1/.windreport.json").read_text()
    assert "index.html" in manifest
    assert not re.search(f"site0|{re.escape(tmp_path.name)}", manifest)


def test_an_output_among_the_sites_is_not_taken_for_one(small, run):
    small()
    for _again in range(2):
        done = run("build", "--no-pdf", "--output", "sites/reports/latest")
        assert (done.exit_code, "1 built, 0 failed" in done.stderr) == (0, True)


def test_the_output_of_version_0_1_is_taken_over(small, run):
    small()
    page = '<meta name="generator" content="windreport 0.1.0">'
    files = {"index.html": page, "results.json": "{}", "gone/old.svg": "<svg/>"}
    checksums = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in files.items()}
    files[".windreport.json"] = json.dumps({"fingerprint": "0" * 64, "files": checksums})
    (OUTPUT / "site0/gone").mkdir(parents=True)
    for name, text in files.items():
        (OUTPUT / "site0" / name).write_text(text)
    (OUTPUT / "index.html").write_text(page)
    (OUTPUT / ".windreport.json").write_text('{"failed": ["site0"]}')
    assert run("build", "--no-pdf").exit_code == 0
    run("build", "--no-pdf", "--output", "fresh")
    assert snapshot(OUTPUT) == snapshot(Path("fresh"))


def test_an_output_that_lost_its_hidden_files_is_taken_over(small, run):
    small()
    run("build", "--no-pdf")
    before = snapshot(OUTPUT)
    (OUTPUT / ".windreport.json").unlink()
    (OUTPUT / "site0/.windreport.json").write_text("[damaged")
    assert run("build", "--no-pdf").exit_code == 0
    assert snapshot(OUTPUT) == before


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_a_log_plain_lines(small, run):
    small()
    assert "\x1b" not in run("build", "--no-pdf", "--output", "log").stderr
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "windreport", "build", "--no-pdf", "--jobs=1"]
    with subprocess.Popen(command, stderr=theirs, env={**os.environ, "TERM": "xterm"}):
        os.close(theirs)
        shown = b""
        while b"0 failed" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert re.search(rb"Building site0.*0/1.*site0: built", shown, re.DOTALL)


def test_our_stale_files_go_and_other_people_s_stay(small, run):
    small()
    run("build")
    theirs = [OUTPUT / "CNAME", OUTPUT / "site0/letter.txt", OUTPUT / "site0/figures/photo.svg"]
    for path in theirs:
        path.write_text("mine")
    assert run("build", "--no-pdf").exit_code == 0
    assert [path.read_text() for path in theirs] == ["mine"] * 3
    assert not list(OUTPUT.rglob("*.pdf"))
    assert "report.pdf" not in (OUTPUT / "site0/index.html").read_text()


@pytest.mark.parametrize("name", ["index.html", "portfolio.xlsx", "site0/index.html"])
def test_a_file_we_did_not_write_is_never_overwritten(small, run, name):
    small()
    (OUTPUT / "site0").mkdir(parents=True)
    (OUTPUT / name).write_text("mine")
    done = run("build", "--no-pdf")
    assert (done.exit_code, (OUTPUT / name).read_text()) == (1, "mine")
    assert "would overwrite" in done.stderr


def test_a_removed_site_is_pointed_out(small, run):
    gone, _ = small(), small()
    run("build", "--no-pdf")
    gone.rename(gone.with_name("_old"))
    assert "output/site0 has no site" in run("build", "--no-pdf").stderr
    assert ranking() == ["site1"]


def test_without_pango_the_website_still_builds(small, run, monkeypatch):
    small()
    real_import = builtins.__import__

    def no_pango(name, *args, **kwargs):
        if name.startswith("weasyprint"):
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *args, **kwargs)

    monkeypatch.setattr(builtins, "__import__", no_pango)
    done = run("build")
    assert done.exit_code == 1
    assert "needs Pango" in done.stderr
    assert "--no-pdf" in done.stderr
    assert run("build", "--no-pdf").exit_code == 0
