"""The preview, through its real command. Reports are make-believe unless a test says otherwise."""

import http.client
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from building import PATIENCE_S, small_site, snapshot, wait_for
from playwright.sync_api import expect, sync_playwright
from support import ROOT

from windreport.serve.preview import Preview
from windreport.serve.server import PreviewServer
from windreport.system import find_browser

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def get(port, path, host=None):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE_S)
    try:
        connection.request("GET", path, headers={"Host": host} if host else {})
        response = connection.getresponse()
        return response.status, response.read().decode(errors="replace")
    finally:
        connection.close()


class Served:
    def __init__(self, folder):
        self.folder = folder
        self.write("a", "first")
        (folder / "sites/a/data.csv").write_text("secret")
        (folder / "tmp").mkdir()
        script = ROOT / "tests" / "helpers" / "stand_in_build.py"
        self.process = subprocess.Popen(
            [sys.executable, script, "serve", "--port", "0"],
            cwd=folder,
            env={**os.environ, "TMPDIR": str(folder / "tmp")},
            stderr=subprocess.PIPE,
            text=True,
        )
        self.port = int(re.search(r"http://127.0.0.1:(\d+)/", self.process.stderr.readline())[1])

    def __enter__(self):
        self.shows("/", "first")
        return self

    def __exit__(self, *_exception):
        self.process.kill()
        self.process.communicate()

    def write(self, site, word):
        (self.folder / "sites" / site).mkdir(parents=True, exist_ok=True)
        (self.folder / "sites" / site / "site.yaml").write_text(word)

    def shows(self, path, text):
        return wait_for(lambda: text in (page := get(self.port, path)[1]) and page)

    def version(self, site):
        return json.loads(get(self.port, f"/_preview/status?site={site}")[1])["version"]


@pytest.fixture
def served(tmp_path):
    with Served(tmp_path) as served:
        yield served


@pytest.fixture(scope="module")
def unchanging(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("served")) as served:
        yield served


def test_an_edit_rebuilds_an_error_shows_and_a_cure_recovers(served):
    page = served.shows("/a/", "first")
    assert f'data-version="{served.version("a")}"' in page
    served.write("a", "second")
    served.shows("/a/", "second")
    assert served.version("a") not in page

    served.write("a", "fail")
    page = served.shows("/a/", "Bad &lt;input&gt;.")
    assert ("out of date" in page, "<input>" in page) == (True, False)
    served.shows("/", "Bad &lt;input&gt;.")
    served.write("a", "third")
    # The new files are in place a moment before the outcome is; a browser then reloads again.
    wait_for(lambda: 'role="alert"' not in served.shows("/a/", "third"))


def test_a_browser_follows_an_edit_an_error_and_its_cure(served):
    assert find_browser(), "Chromium is missing. Run: make browser"
    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_browser()).new_page()
        page.goto(f"http://127.0.0.1:{served.port}/a/")
        served.write("a", "second")
        expect(page.locator("body")).to_contain_text("second")
        served.write("a", "fail")
        expect(page.get_by_role("alert")).to_contain_text("Bad <input>.")
        served.write("a", "second")  # the same report as before, so only the error has changed
        expect(page.get_by_role("alert")).to_have_count(0)
        served.process.kill()
        expect(page.get_by_role("status")).to_have_text("The preview has stopped")


@pytest.mark.parametrize("how", ["moved", "deleted"])
def test_the_sites_folder_can_be_replaced(served, how):
    sites = served.folder / "sites"
    if how == "moved":
        sites.rename(served.folder / "old")
        served.shows("/a/", "There is no folder")
    else:
        shutil.rmtree(sites)
    for word in ("second", "third"):
        served.write("a", word)
        served.shows("/a/", word)


def test_sites_come_and_go(served):
    served.write("é b", "fail")
    served.shows("/%C3%A9%20b/", "Bad &lt;input&gt;.")
    assert 'role="alert"' not in served.shows("/a/", "first")
    (served.folder / "sites/a").rename(served.folder / "sites/_a")
    served.shows("/a/", "no such page")


@pytest.mark.parametrize(
    "path",
    [
        "/a/data.csv",
        "/a/.windreport.json",
        "/.windreport.json",
        "/a/../../../../sites/a/data.csv",
        "/../../../sites/a/data.csv",
        "/a/..%2f..%2f..%2f..%2fsites%2fa%2fdata.csv",
        "/_preview/server.py",
        "/a/tables/",
        "/a/%00",
    ],
)
def test_only_built_files_are_served(unchanging, path):
    status, page = get(unchanging.port, path)
    assert (status, "secret" in page) == (404, False)


def test_files_other_than_pages_are_sent_as_built(unchanging):
    assert get(unchanging.port, "/a/tables/first.csv?fresh") == (200, "first")
    assert get(unchanging.port, "/a")[0] == 302
    assert "location.reload" in get(unchanging.port, "/_preview/overlay.js")[1]


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:1", 200), ("other.example", 403), ("127.0.0.1.other.example:80", 403)],
)
def test_only_this_machine_s_names_are_answered(unchanging, host, status):
    assert get(unchanging.port, "/a/", host)[0] == status


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
def test_it_stops_in_the_middle_of_a_build_and_leaves_nothing(served, number):
    served.write("a", "hang")
    wait_for((served.folder / "a.pid").exists)
    served.process.send_signal(number)
    assert served.process.wait(PATIENCE_S) == 0
    assert served.process.stderr.read() == "a: built\nStopped.\n"
    assert not snapshot(served.folder / "tmp")
    assert not (served.folder / "output").exists()


def test_a_port_in_use_and_a_missing_folder_are_explained(run):
    assert "There is no folder sites" in run("serve").stderr
    Path("sites/a").mkdir(parents=True)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = run("serve", "--port", str(port))
    assert (done.exit_code, f"Port {port} is in use" in done.stderr) == (1, True)


def test_a_real_report_has_its_warnings_and_a_pdf_on_request(tmp_path):
    small_site(tmp_path / "sites/a")
    preview, answers = Preview(tmp_path / "sites", tmp_path / "scratch", jobs=1), []
    with PreviewServer(preview, 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        address, port = server.server_address
        try:
            assert (address, get(port, "/")[0]) == ("127.0.0.1", 503)
            preview.rebuild(lambda _: None, pytest.fail)
            assert re.search(r"\[short-record\].*Make the PDF", get(port, "/a/")[1])
            threading.Thread(target=lambda: answers.append(get(port, "/a/report.pdf"))).start()
            wait_for(lambda: preview.print_requested() or answers)
        finally:
            server.shutdown()
    assert answers[0][1].startswith("%PDF")
    assert not any(b"_preview" in (page or b"") for page in snapshot(tmp_path).values())
