"""The benchmark still runs, and its made-up sites are still valid. Nothing here is timed."""

import importlib
import sys

import pytest
from support import ROOT

from windreport import load_site

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the benchmark needs wait4")


@pytest.fixture(autouse=True)
def _on_the_path(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")


def test_the_farm_is_of_the_size_in_the_target(tmp_path):
    importlib.import_module("synthetic").write_farm(tmp_path / "farm", with_farm=True)
    site = load_site(tmp_path / "farm")
    assert site.series.time.size == 8784
    assert (len(site.farm.layout), len(site.planning.receptors)) == (20, 100)


def test_the_mixed_farm_is_of_the_size_in_the_target(tmp_path):
    importlib.import_module("synthetic").write_mixed_farm(tmp_path / "farm", with_farm=True)
    site = load_site(tmp_path / "farm")
    farm, planning = site.farm, site.planning
    assert (len(farm.proposed), len(farm.fleet), len(farm.existing)) == (50, 3, 20)
    assert len(planning.receptors) == 200
    assert (planning.noise.curtail, planning.curtail_flicker) == (True, True)


def test_a_failed_command_stops_the_run_rather_than_count_as_a_fast_one(tmp_path):
    measure = importlib.import_module("measure").measure
    assert measure([sys.executable, "-c", ""], tmp_path, {}).peak_mib > 1
    with pytest.raises(SystemExit, match="failed:\nbroken"):
        measure([sys.executable, "-c", "raise SystemExit('broken')"], tmp_path, {})
