"""A gridded reference: the best correlated of the four points around the site is used."""

import numpy as np
import pytest
from grids import era5, write_netcdf
from pytest import approx
from support import codes, column, page_text, record, results_of

HOURS, MEASURED_HOURS = 3 * 8760, 8760


@pytest.fixture
def mast(site):
    """It reads 1.25 times the wind at 31.25, -8.75, the farthest corner of its cell."""
    random = np.random.default_rng(4)
    true_ms = np.repeat(random.uniform(4, 10, HOURS // 24), 24) + random.uniform(-1, 1, HOURS)
    noise = np.repeat(random.uniform(-1, 1, (HOURS // 24, 4, 3)), 24, axis=0)
    speeds = true_ms[:, None, None] + noise
    speeds[:, 1, 2] = true_ms
    speeds[:, 0, 0] = true_ms  # as good, but of another cell

    def write(location=(31.05, -8.95), **reference):
        folder = site(
            record(ws=1.25 * true_ms[:MEASURED_HOURS]),
            location=dict(zip(("latitude", "longitude"), location, strict=True)),
            reference={"files": ["era5.nc"], **reference},
            report={"chapters": ["long_term"]},
        )
        write_netcdf(folder / "era5.nc", era5(speeds))
        return folder

    write.long_term_ms = 1.25 * true_ms.mean()
    return write


def test_the_best_correlated_point_is_used(mast, run, tmp_path):
    results = results_of(mast())
    tried = results["reference"]["grid_points"]
    places = [(point["latitude"], point["longitude"]) for point in tried]
    assert places == [(31, -9), (31, -8.75), (31.25, -9), (31.25, -8.75)]
    assert column(tried, "used") == [False, False, False, True]
    # Noise of variance 1/3 on a signal of variance 3 leaves an R² of 0.9.
    assert column(tried, "r2") == approx([0.9, 0.9, 0.9, 1], abs=0.03)
    assert results["reference"]["grid_point"]["longitude"] == -8.75
    assert results["long_term"]["mean_ms"] == approx(mast.long_term_ms, rel=1e-5)

    run("build", "--no-pdf", "--jobs", "1")
    page = page_text((tmp_path / "output/site0/index.html").read_bytes())
    assert "Grid points, nearest first." in page
    assert "best correlated is 31.25° N, 8.75° W" in page


def test_station_leaves_no_choice(mast):
    tried = results_of(mast(station="31/-9"))["reference"]["grid_points"]
    assert [(point["latitude"], point["used"]) for point in tried] == [(31, True)]


def test_a_grid_of_another_region_is_warned_of(mast):
    assert "data-far-from-site" in codes(results_of(mast(location=(31, 9))))
