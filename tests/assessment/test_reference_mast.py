"""brightwind's demo mast, a real one, against brightwind 2.7, windpowerlib and SciPy."""

import shutil

import pytest
from pytest import approx
from support import CORPUS, at_height, column, needs_corpus, results_of

SITES = CORPUS / "sites"
pytestmark = needs_corpus


def near(expected):
    return approx(expected, rel=2e-4)


@pytest.fixture(scope="module")
def results():
    return results_of(SITES / "mast-plain")


@pytest.fixture
def variant(tmp_path):
    def results_with(old, new):
        for name in ("_data", "mast-plain"):
            (tmp_path / name).mkdir()
            for file in (SITES / name).iterdir():
                shutil.copyfile(file, tmp_path / name / file.name)
        config = tmp_path / "mast-plain" / "site.yaml"
        config.write_text(config.read_text().replace(old, new))
        return results_of(config.parent)

    return results_with


def test_statistics(results):
    top = results["measured"][0]
    assert (results["data"]["rows"], top["valid"]) == (95_629, 95_180)
    assert column(results["measured"], "mean_ms") == near([7.5186, 7.0526, 6.7614])
    assert (top["std_ms"], top["max_ms"], top["power_density_wm2"]) == near((3.9946, 29, 503.35))
    assert column(results["monthly"], "mean_ms")[0:7:6] == near([8.4322, 6.8754])
    assert results["warnings"] == []


def test_fits(results):
    fits = results["weibull"]["fits"]
    assert {method: (fit["k"], fit["c_ms"]) for method, fit in fits.items()} == {
        "wind_variability": near((2.2759, 8.4878)),
        "standard_deviation": near((1.9874, 8.4829)),
        "power_density": near((1.9871, 8.4828)),
        "moroccan": near((2.6487, 8.4601)),
        "linear": near((2.4037, 8.4812)),
        "rayleigh": near((2, 8.4839)),
        "wasp": near((1.9963, 8.5132)),
        "maximum_likelihood": near((1.9393, 8.4582)),
        "modified_maximum_likelihood": near((1.9440, 8.4691)),
    }
    scores = [fits["wasp"][score] for score in ("r2", "rmse", "chi2")]
    assert scores == approx([0.9960, 0.002269, 5.53e-6], rel=1e-3)


def test_roses(results):
    time = "3.616 5.983 4.049 4.826 5.146 3.471 15.823 18.300 11.569 15.091 9.108 3.017"
    energy = "1.979 3.288 1.181 2.800 3.907 3.222 18.284 18.419 14.864 21.661 8.563 1.832"
    for key, shares in (("frequency_pct", time), ("energy_pct", energy)):
        expected = [float(share) for share in shares.split()]
        assert column(results["rose"]["sectors"], key) == approx(expected, abs=6e-4)


def test_height_and_yield(results):
    assert (results["shear"]["alpha"], at_height(results, 100)["mean_ms"]) == near(
        (0.14343, 7.7632)
    )
    assert results["power_class"]["class"] == 4
    assert column(results["turbines"], "gross_mwh") == near([6491.5, 6843.8])


def test_thinner_air(variant):
    assert variant("1.225", "1.10")["turbines"][0]["gross_mwh"] == near(6099.0)


def test_seasonal_weighting(variant):
    turbine = variant("weighting: false", "weighting: true")["turbines"][0]
    assert (turbine["hub_mean_ms"], turbine["gross_mwh"]) == approx((7.5694, 6570.7), rel=2e-5)


def test_a_library_curve_that_ends_early(variant):
    results = variant("curve: ../_data/v80-2000.csv, rotor_diameter_m: 80", "model: V90/2000")
    assert results["turbines"][0]["gross_mwh"] == near(7429)
