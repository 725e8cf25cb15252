"""The product outside its checkout."""

import os
import subprocess
import sys

import pytest
from support import ROOT, record

from windreport import system


def test_the_wheel_builds_a_report_with_its_own_templates_and_fonts(site, tmp_path):
    def call(*command, **kwargs):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **kwargs)
        assert done.returncode == 0, done.stderr
        return done.stdout

    # By way of a source archive, which holds only what git would.
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", str(ROOT))
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    call(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "-t", "lib", str(wheel))
    outside = {**os.environ, "PYTHONPATH": str(tmp_path / "lib")}
    where = "from windreport.resources import TEMPLATES_DIR; print(TEMPLATES_DIR)"
    assert call(sys.executable, "-c", where, env=outside).startswith(str(tmp_path / "lib"))

    site(record(ws=[5, 7, 9]), turbines=None)
    call(sys.executable, str(tmp_path / "lib/bin/windreport"), "build", env=outside)
    built = tmp_path / "output" / "site0"
    assert (built / "report.pdf").read_bytes().startswith(b"%PDF")
    assert {"Inter-Regular.ttf", "NOTICE.txt"} <= {
        p.name for p in (built / "assets/fonts").iterdir()
    }


def test_help_loads_no_heavy_library():
    code = "import sys, windreport.cli; print({'numpy', 'pandas', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("apt-get", "sudo apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"),
        ("dnf", "with: sudo dnf install -y pango"),
        ("brew", "with: brew install pango"),
    ],
)
def test_where_a_password_is_needed_the_command_is_printed(monkeypatch, manager, command):
    tried = []

    def refuse(words, **_):
        tried.append(words)
        return subprocess.CompletedProcess(words, 1)

    monkeypatch.setattr(system.ctypes.util, "find_library", lambda _: None)
    monkeypatch.setattr(system.shutil, "which", lambda name: name == manager)
    monkeypatch.setattr(system.os, "geteuid", lambda: 1000)
    monkeypatch.setattr(system.subprocess, "run", refuse)
    assert command in system.ensure_pdf_libraries()
    assert tried[-1][:2] in (["sudo", "-n"], ["brew", "install"])  # it never waits for a password
