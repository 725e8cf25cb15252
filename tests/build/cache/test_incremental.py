"""After each kind of change, a build that reuses what it can equals one that reuses nothing."""

import os
import shutil
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future
from pathlib import Path

import numpy as np
import pytest
from building import small_site, snapshot
from support import EXAMPLE, RAMP_CURVE, change, record

from windreport import build_sites
from windreport.build.cache import drawings, fingerprint, site_cache
from windreport.build.cache import store as cache
from windreport.build.workers import InProcess, Workers
from windreport.figures.drawing import Drawing, sizes_pt
from windreport.figures.equations import equation
from windreport.inputs.series import assemble
from windreport.language import use_language

SITE, OUTPUT, CACHE = Path("sites/a"), Path("output"), Path("cache")
DEFAULTS = Path("sites/_defaults.yaml")


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WINDREPORT_CACHE_DIR", str(tmp_path / CACHE))
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")


@pytest.fixture
def drawn(monkeypatch):
    """Each figure that gets drawn. Drawing is slow, so its SVG merely sums up its arguments."""
    calls = []

    def sum_up(drawing):
        calls.append(drawing.function)
        with np.printoptions(override_repr=lambda array: fingerprint.bytes_hash(array.tobytes())):
            digest = fingerprint.bytes_hash(repr(drawing).encode())
        return f'<svg width="9pt" height="9pt" viewBox="0 0 9 9"><desc>{digest}</desc></svg>'

    monkeypatch.setattr(Drawing, "svg", sum_up)
    return calls


@pytest.fixture
def built(drawn):
    curves = {"first.csv": RAMP_CURVE, "second.csv": RAMP_CURVE.replace("13", "11")}
    small_site(SITE, files=curves, report={})
    link(SITE / "curve.csv", "first.csv")
    assert not build().reused
    drawn.clear()
    return snapshot(OUTPUT)


def build(output=OUTPUT, **options):
    [outcome] = build_sites("sites", output, pdf=False, **options).outcomes
    return outcome


def link(path, target):
    path.unlink()
    path.symlink_to(target)


def edit_in_secret(path, old, new):
    """Its size and its times stay as they were."""
    status = path.stat()
    path.write_text(path.read_text().replace(old, new, 1))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def own_template():
    (SITE / "look").mkdir()
    (SITE / "look/custom.css").write_text("h1 { color: red }")
    change(SITE, "report.templates", "look")
    build()
    edit_in_secret(SITE / "look/custom.css", "red", "tan")


def own_text():
    (SITE / "notes.md").write_text("Flat land.")
    change(SITE, "report.text.site", "notes.md")
    build()
    edit_in_secret(SITE / "notes.md", "Flat", "Open")


def removed_defaults():
    DEFAULTS.write_text("report: {firm: Gone}")
    build()
    DEFAULTS.unlink()


EDITS = {
    "data": lambda: edit_in_secret(SITE / "data.csv", "2021", "2020"),
    "new-data-file": lambda: record("2022-01-01", ws=[4, 5]).to_csv(SITE / "data2.csv"),
    "link": lambda: link(SITE / "curve.csv", "second.csv"),
    "reading": lambda: change(SITE, "wind.series.channels.0.unit", "knots"),
    "setting": lambda: change(SITE, "turbines.0.hub_height_m", 90),
    "text": lambda: change(SITE, "client", "Another"),
    "colour": lambda: change(SITE, "report.colour", "#7a2020"),
    "new-defaults": lambda: DEFAULTS.write_text("report: {firm: New}\nlosses_pct: {wake: 9}"),
    "removed-defaults": removed_defaults,
    "own-template": own_template,
    "own-text": own_text,
    "date": lambda: os.environ.update(SOURCE_DATE_EPOCH="0"),
    "deleted-output": lambda: (OUTPUT / "a/results.json").unlink(),
    "edited-output": lambda: edit_in_secret(OUTPUT / "a/index.html", "Test", "Best"),
}


@pytest.mark.parametrize("kind", EDITS)
def test_incremental_equals_cold(built, kind):
    EDITS[kind]()
    outcome = build()
    assert (outcome.error, outcome.reused) == (None, False)
    assert outcome == build("cold", force=True)
    assert snapshot(OUTPUT) == snapshot(Path("cold"))


def test_a_link_that_now_leads_outside_is_refused_though_the_content_is_the_same(built):
    Path("outside.csv").write_text(RAMP_CURVE)
    link(SITE / "curve.csv", Path("outside.csv").absolute())
    assert "outside the sites folder" in build().error


def test_what_has_not_changed_is_left_alone(built, drawn):
    warnings = build("elsewhere").warnings
    for path in SITE.iterdir():
        path.touch()
    (SITE / "unused.txt").write_text("A note.")
    written = [path.stat().st_ino for path in (OUTPUT / "index.html", OUTPUT / "a")]
    outcome = build()
    assert (outcome.reused, outcome.warnings, drawn) == (True, warnings, [])
    assert warnings
    assert [path.stat().st_ino for path in (OUTPUT / "index.html", OUTPUT / "a")] == written


def test_a_report_with_its_own_date_outlasts_the_day(built, monkeypatch):
    change(SITE, "report.date", "2026-03-31")
    build()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert build().reused


def test_a_deleted_portfolio_comes_back(built):
    (OUTPUT / "index.html").unlink()
    assert build().reused
    assert snapshot(OUTPUT) == built


def test_new_text_and_branding_on_the_example_need_no_parsing_assessing_or_drawing(
    drawn, monkeypatch
):
    shutil.copytree(EXAMPLE, SITE)
    build()
    DEFAULTS.write_text("report: {colour: '#7a2020', disclaimer: New.}")
    drawn.clear()
    with monkeypatch.context() as patch:
        patch.setattr(assemble, "assemble_series", None)
        patch.setattr(site_cache, "assess", None)
        outcome = build()
    assert (outcome.error, outcome.reused, drawn) == (None, False, [])
    assert build("cold", force=True) == outcome
    assert snapshot(OUTPUT) == snapshot(Path("cold"))
    assert len(drawn) >= len(list(OUTPUT.glob("a/figures/*.svg")))


@pytest.mark.parametrize(
    "name",
    [
        "windreport/methods/resource/weibull.py",
        "windreport/language/locales/fr.po",
        "templates/report.html",
        "templates/assets/fonts/a.ttf",
        "libraries/numpy-9.9.dist-info",
    ],
)
def test_a_change_to_windreport_or_a_library_reuses_nothing(name, drawn, tmp_path, monkeypatch):
    monkeypatch.setattr(fingerprint, "PACKAGE_DIR", tmp_path / "windreport")
    monkeypatch.setattr(fingerprint, "TEMPLATES_DIR", tmp_path / "templates")
    monkeypatch.syspath_prepend(tmp_path / "libraries")

    def draw():
        list(drawings.Svgs([equation("x")], cache.open_cache(OUTPUT, reuse=True)))
        return len(drawn)

    assert [draw(), draw()] == [1, 1]
    Path(name).parent.mkdir(parents=True)
    Path(name).write_text("new")
    assert draw() == 2


def swap_entries():
    entries = sorted(CACHE.iterdir())
    contents = [entry.read_bytes() for entry in entries]
    for entry, content in zip(entries, contents[1:] + contents[:1], strict=True):
        entry.write_bytes(content)


def block_with_a_file():
    shutil.rmtree(CACHE)
    CACHE.touch()


HARMS = {
    "deleted": lambda: shutil.rmtree(CACHE),
    "cut-short": lambda: [
        os.truncate(entry, entry.stat().st_size // 2) for entry in CACHE.iterdir()
    ],
    "swapped": swap_entries,
    "unwritable": block_with_a_file,
}


@pytest.mark.parametrize("harm", HARMS)
def test_a_harmed_cache_costs_only_time(built, harm):
    HARMS[harm]()
    outcome = build()
    assert (outcome.error, outcome.reused) == (None, False)
    assert snapshot(OUTPUT) == built


def test_the_cache_is_never_put_in_the_output(built, monkeypatch):
    monkeypatch.setenv("WINDREPORT_CACHE_DIR", "output/cache")
    build()
    assert snapshot(OUTPUT) == built


def test_the_cache_drops_what_was_used_longest_ago_and_nothing_of_others():
    store = cache.Cache(CACHE, "product")
    keys = [store.key(number) for number in range(3)]
    for age, key in enumerate(keys):
        store.put(key, os.urandom(1000))
        os.utime(CACHE / key, (age, age))
    (CACHE / "mine.txt").write_bytes(bytes(5000))
    store.get(keys[0])
    store.trim(max_bytes=2500)
    assert {path.name for path in CACHE.iterdir()} == {keys[0], keys[2], "mine.txt"}


def test_a_figure_s_key_depends_on_its_content_alone():
    store = cache.Cache(None, "product")

    def key(*args):
        return drawings._key(Drawing("module", "function", args, {}, "en"), store)

    speeds = np.arange(5000.0)
    assert key(speeds, {"a", "b"}) == key(speeds.copy(), {"b", "a"})
    nudged = speeds.copy()
    nudged[2500] += 1e-9
    others = [nudged, speeds.astype(int), speeds.reshape(2, -1), np.ma.masked_less(speeds, 1)]
    assert len({key(values) for values in (speeds, *others)}) == 5
    with use_language("fr"):
        french = equation("x")
    assert drawings._key(french, store) != drawings._key(equation("x"), store)


def test_a_figure_is_drawn_here_if_its_helper_is_lost(drawn):
    class Dying(Workers):
        def submit(self, fn, *args):
            lost = super().submit(os._exit, 1)
            lost.exception()
            return lost

    with Dying(1) as helpers:
        svgs = drawings.Svgs([equation("x")], cache.Cache(None, "product"), helpers, for_pages=True)
        assert svgs.size_pt(0) is None
        [svg] = svgs
    assert (svg, drawn) == (equation("x").svg(), ["equation", "equation"])


@pytest.mark.parametrize(
    ("patience_s", "answer_s", "drawn_here"), [(0, None, 2), (0.01, None, 2), (600, 0.1, 0)]
)
def test_figures_are_drawn_here_only_once_patience_has_run_out(
    patience_s, answer_s, drawn_here, drawn, monkeypatch
):
    class Slow(Executor):
        def submit(self, fn, *args):
            future = Future()
            if answer_s:
                threading.Timer(answer_s, future.set_result, ["<svg/>"]).start()
            return future

    monkeypatch.setattr(drawings, "_PATIENCE_S", patience_s)
    figures = [equation("x"), equation("y")]
    svgs = list(drawings.Svgs(figures, cache.Cache(None, "product"), Slow(), for_pages=True))
    assert len(drawn) == drawn_here == 2 - svgs.count("<svg/>")


def test_helpers_tell_the_size_of_each_figure_that_the_cache_lacks(drawn):
    store = cache.open_cache(OUTPUT, reuse=True)
    cached, short, long = equation("a"), equation("b"), equation("a + b + c")
    list(drawings.Svgs([cached], store))
    svgs = drawings.Svgs([cached, long, short, long], store, InProcess(), for_pages=True)
    assert [svgs.size_pt(index) for index in range(4)] == [None, *sizes_pt([long, short, long])]


def test_new_wording_and_a_new_colour_load_no_matplotlib():
    small_site(SITE)
    script = """
import sys
from windreport import build_sites
assert not build_sites(pdf=False).outcomes[0].error
print("matplotlib" in sys.modules)
"""
    command = [sys.executable, "-c", script]
    assert subprocess.check_output(command, text=True) == "True\n"
    DEFAULTS.write_text('report: {firm: Another, colour: "#8b1a1a"}')
    assert subprocess.check_output(command, text=True) == "False\n"
    assert any("#8b1a1a" in svg.read_text() for svg in OUTPUT.glob("a/figures/*.svg"))


def test_another_process_finds_nothing_to_do_without_a_heavy_import(drawn, monkeypatch):
    # One fingerprint for both, since the test runner's own paths could hold libraries.
    monkeypatch.setattr(cache, "product_hash", lambda: "same")
    small_site(SITE)
    build()
    script = """
import sys
from windreport.build.cache import store
from windreport.cli import main
store.product_hash = lambda: "same"
main(["build", "--no-pdf"], standalone_mode=False)
print(*{"babel", "matplotlib", "numpy", "pandas", "pydantic", "weasyprint"} & set(sys.modules))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "a: up to date" in done.stderr
    assert done.stdout.split() == []
