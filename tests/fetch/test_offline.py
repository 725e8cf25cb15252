"""Only fetching uses the network. An audit hook in every process stops and notes any attempt."""

import os
import subprocess
import sys

import pytest
from building import wait_for
from grids import era5, point_speeds, write_netcdf
from support import ROOT

GUARD = """
import os, sys

def guard(event, arguments):
    is_sending = event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple)
    if is_sending or event in ("socket.getaddrinfo", "socket.gethostbyname"):
        with open(os.environ["ATTEMPTS"], "a") as log:
            print(event, arguments, file=log)
        raise RuntimeError("the network was used")

sys.addaudithook(guard)
"""


@pytest.fixture
def guarded(tmp_path, run, services):
    """Start a command beside a site of fetched wind and a gridded reference."""
    years = ("--from-year", "2021", "--to-year", "2021")
    run("new", "cape", "--latitude", "31", "--longitude", "-9", "--fetch", *years)
    write_netcdf(tmp_path / "sites/cape/era5.nc", era5(point_speeds()))
    with (tmp_path / "sites/cape/site.yaml").open("a") as settings:
        settings.write("reference: {files: era5.nc}\nreport: {chapters: [provenance]}\n")
    services.calls.clear()
    (tmp_path / "guard").mkdir()
    (tmp_path / "guard/sitecustomize.py").write_text(GUARD)
    (tmp_path / "attempts").touch()
    paths = os.pathsep.join([str(tmp_path / "guard"), str(ROOT)])
    environment = {**os.environ, "PYTHONPATH": paths, "ATTEMPTS": str(tmp_path / "attempts")}
    return lambda *arguments, log=None: subprocess.Popen(
        [sys.executable, "-m", "windreport", *arguments], cwd=tmp_path, env=environment, stderr=log
    )


def test_build_check_and_serve_stay_offline(guarded, services, tmp_path):
    assert guarded("check").wait() == 0
    told = tmp_path / "told"
    with told.open("w") as log, guarded("serve", "--port", "0", log=log) as server:
        try:
            wait_for(lambda: server.poll() is not None or "cape: built" in told.read_text())
            assert server.poll() is None
        finally:
            server.terminate()
    assert guarded("build").wait() == 0
    assert ((tmp_path / "attempts").read_text(), services.calls) == ("", [])


def test_the_guard_would_notice(guarded, tmp_path):
    assert guarded("fetch", "cape", "--wind", "open-meteo").wait() != 0
    assert "127.0.0.1" in (tmp_path / "attempts").read_text()
