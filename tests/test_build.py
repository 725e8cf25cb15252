"""The build command: its exit status, the output tree and the portfolio."""

import builtins
import re
from pathlib import Path

import pytest
from support import record, windy_year

from windreport.build import one_site, output

OUTPUT = Path("output")


@pytest.fixture
def small(site):
    return lambda c_ms=8, **settings: site(windy_year(c_ms, rows=48), **settings)


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def ranking():
    return re.findall(r'href="([^"]+)/index.html"', (OUTPUT / "index.html").read_text())


def test_one_bad_site_does_not_stop_the_others(small, site, run):
    small(5)
    site("time,ws\n2021-01-01,5\n2021-01-02,fast\n")
    small(10)
    Path("sites/_shared").mkdir()
    done = run("build", "--no-pdf", "--jobs", "2")
    assert (done.exit_code, done.stdout) == (1, "")
    assert "sites/site1/data.csv, line 3: 'fast'" in done.stderr
    assert "Traceback" not in done.stderr
    assert ranking() == ["site2", "site0"]
    assert not (OUTPUT / "site1").exists()


def test_a_fault_of_our_own_is_contained(small, run, monkeypatch):
    small()
    monkeypatch.setattr(one_site, "assess", lambda _: 1 / 0)
    done = run("build", "--no-pdf")
    assert done.exit_code == 1
    assert "This is a fault in windreport" in done.stderr


def test_a_failed_site_keeps_its_report_but_loses_its_rank(small, run):
    broken, _ = small(), small()
    run("build", "--no-pdf", "--jobs", "1")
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
    assert "[short-record]" in done.stderr


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["site9"], "Did you mean 'site0'"),
        (["--sites", "nowhere"], "There is no folder nowhere"),
        (["--sites", "sites/site0"], "is one site"),
        (["--output", "."], "contains the sites"),
        (["--jobs", "0"], "--jobs"),
    ],
)
def test_wrong_usage(small, run, args, message):
    small()
    done = run("build", *args)
    assert done.exit_code == 2
    assert message in done.stderr
    assert not OUTPUT.exists()


def test_only_what_changed_is_rebuilt(small, run, monkeypatch):
    folder = small()

    def state(*args):
        return run("build", "--no-pdf", *args).stderr.splitlines()[0].removeprefix("site0: ")

    assert [state(), state(), state("--force")] == ["built", "up to date", "built"]
    (folder / "data.csv").write_text(record(ws=[4, 5]).to_csv())
    assert state() == "built"
    (OUTPUT / "site0/figures/histogram.svg").unlink()
    assert state() == "built"
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert state() == "built"
    assert "1 January 1970" in (OUTPUT / "site0/index.html").read_text()


def test_the_same_inputs_give_the_same_bytes(small, run):
    small(), small(6)
    run("build", "--jobs", "1", "--output", "one")
    run("build", "--jobs", "2", "--output", "two")
    assert "site1/report.pdf" in snapshot(Path("one"))
    assert snapshot(Path("one")) == snapshot(Path("two"))


def test_our_stale_files_go_and_other_people_s_stay(small, run):
    small()
    run("build")
    theirs = [OUTPUT / "CNAME", OUTPUT / "site0/letter.txt", OUTPUT / "site0/figures/photo.svg"]
    for path in theirs:
        path.write_text("mine")
    assert run("build", "--no-pdf").exit_code == 0
    assert [path.read_text() for path in theirs] == ["mine"] * 3
    assert not (OUTPUT / "site0/report.pdf").exists()
    assert "report.pdf" not in (OUTPUT / "site0/index.html").read_text()


@pytest.mark.parametrize("name", ["index.html", "site0/index.html"])
def test_a_file_we_did_not_write_is_never_overwritten(small, run, name):
    small()
    (OUTPUT / "site0").mkdir(parents=True)
    (OUTPUT / name).write_text("mine")
    done = run("build", "--no-pdf")
    assert (done.exit_code, (OUTPUT / name).read_text()) == (1, "mine")
    assert "would overwrite" in done.stderr


def test_a_removed_site_is_pointed_out(small, run):
    gone, _ = small(), small()
    run("build", "--no-pdf", "--jobs", "1")
    gone.rename(gone.with_name("_old"))
    assert "output/site0 has no site" in run("build", "--no-pdf").stderr
    assert ranking() == ["site1"]


def test_a_full_disk_leaves_the_last_output_whole(tmp_path, monkeypatch):
    folder = tmp_path / "site"
    output.replace_folder(folder, {"a": b"old", "b": b"old"}, "1")
    before, write_bytes = snapshot(tmp_path), Path.write_bytes

    def fail_on_b(path, content):
        if path.name == "b":
            raise OSError(28, "No space left on device")
        return write_bytes(path, content)

    monkeypatch.setattr(Path, "write_bytes", fail_on_b)
    with pytest.raises(OSError, match="No space"):
        output.replace_folder(folder, {"a": b"new", "b": b"new"}, "2")
    assert snapshot(tmp_path) == before


def test_a_build_killed_between_its_renames_is_recovered(small, run):
    small()
    run("build", "--no-pdf")
    (OUTPUT / "site0/letter.txt").write_text("mine")
    before = snapshot(OUTPUT)
    (OUTPUT / "site0").rename(OUTPUT / ".site0.windreport-old")
    (OUTPUT / ".site0.windreport-new").mkdir()
    run("build", "--no-pdf")
    assert snapshot(OUTPUT) == before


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
