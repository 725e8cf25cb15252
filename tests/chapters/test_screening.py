"""The summary of a report that rests on a weather model alone."""

import re

import pytest
from pytest import approx
from support import windy_year

import windreport
from windreport.chapters.summary import executive_summary


def opening(site, file="data.csv", modelled=True, **settings):
    data = windy_year()
    series = {"files": [file], "modelled": modelled}
    folder = site(data, series=series, files={file: data}, **settings)
    assessment = windreport.assess(windreport.load_site(folder))
    return executive_summary.write(assessment).blocks[0].reason, assessment


def test_it_opens_with_the_model_and_the_range_from_p90_to_p10(site):
    terms = ("measurement", "long_term", "vertical", "horizontal", "variability", "losses")
    uncertainty_pct = dict.fromkeys(terms, 0) | {"power_curve": 20}
    text, assessment = opening(site, "site_era5.csv", uncertainty_pct=uncertainty_pct)
    first, _, rest = text.partition(". ")
    assert first == "This is a screening study, based only on the weather model ERA5"
    bounds = re.match(r"The net yield is 80\s%\slikely to lie between (\S+) and (\S+)\sMWh", rest)
    p50_mwh = assessment.project_results.project.net_mwh
    # The normal distribution's deciles lie 1.2816 deviations from its mean.
    expected_mwh = [p50_mwh * (1 + side * 1.2816 * 0.2) for side in (-1, 1)]
    assert [float(bound.replace(",", "")) for bound in bounds.groups()] == approx(
        expected_mwh, 0.005
    )


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("MERRA2_2020.csv", "only on the weather model MERRA-2"),
        ("camera5.csv", "an unnamed weather model"),
    ],
)
def test_the_model_s_name(site, file, words):
    assert words in opening(site, file)[0]


def test_a_measured_site_is_no_screening(site):
    assert "screening" not in opening(site, "era5.csv", modelled=False)[0]
