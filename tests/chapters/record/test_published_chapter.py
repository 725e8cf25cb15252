"""What the report says of published figures is what it does with them."""

from math import hypot

import pytest
import yaml
from published_sites import table, write_published

import windreport
from windreport.chapters.record import published
from windreport.errors import InputError

FREQUENCIES = table("from_ms,to_ms,frequency_pct", [(2 * n, 2 * n + 2, 20) for n in range(5)])
WRONG_SCALE = {"mean_ms": 5, "k": 2, "c_ms": 2.5}
WRONG_MONTHS = table("month,mean_ms,k,c_ms", [(month, 5, 2, 2.5) for month in range(1, 13)])
# The keys of site.yaml that this module tries.
CHANGES = [
    f"wind.{part}.period.{end}"
    for part in ("statistics", "frequency_table")
    for end in ("start", "end")
]


def assessed(folder):
    return windreport.assess(windreport.load_site(folder))


@pytest.mark.parametrize(
    ("given", "row_is_used", "yields_rest_on_it"),
    [
        ({"overall": WRONG_SCALE}, True, True),
        ({"overall": WRONG_SCALE, "frequencies": FREQUENCIES}, False, False),
        ({"monthly": WRONG_MONTHS, "frequencies": FREQUENCIES}, True, False),
    ],
)
def test_a_contradiction_says_what_is_used(tmp_path, given, row_is_used, yields_rest_on_it):
    warnings = assessed(write_published(tmp_path / "site", **given)).warnings
    (message,) = (w.message for w in warnings if w.code == "inconsistent-statistics")
    assert ("5.64 m/s" in message) == row_is_used  # c = 5 / Γ(1.5)
    assert ("follow the frequency table" in message) != yields_rest_on_it


def with_period(tmp_path, key, start, end, **given):
    folder = write_published(tmp_path / "site", **given)
    settings = yaml.safe_load((folder / "site.yaml").read_text())
    settings["wind"][key]["period"] = {"start": start, "end": end}
    (folder / "site.yaml").write_text(yaml.safe_dump(settings))
    return assessed(folder)


def long_term_pct(assessment):
    terms = assessment.project_results.project.budget.terms
    return next(term.value_pct for term in terms if term.name == "long_term")


@pytest.mark.parametrize(
    ("start", "end", "text", "expected_pct"),
    [
        (2009, 2017, "2009 to 2017.", hypot(6 / 3, 1)),
        (2009, 2009, "2009.", hypot(6, 1)),
        ("2001-03", "2005-02", "March 2001 to February 2005.", hypot(6 / 2, 1)),
        ("2001-01", "2001-03", "January 2001 to March 2001.", hypot(6 * 2, 20 * 9 / 12, 1)),
    ],
)
def test_a_stated_period_sets_the_long_term_uncertainty(tmp_path, start, end, text, expected_pct):
    assessment = with_period(tmp_path, "statistics", start, end, overall={"mean_ms": 6})
    assert long_term_pct(assessment) == pytest.approx(expected_pct)
    assert ("Period of the statistics", text) in published.write(assessment).blocks[1].items


@pytest.mark.parametrize(("key", "years"), [("frequency_table", 9), ("statistics", 1)])
def test_only_the_period_of_the_table_in_use_counts(tmp_path, key, years):
    given = {"frequencies": FREQUENCIES, "overall": {"mean_ms": 5}}
    assessment = with_period(tmp_path, key, 2009, 2017, **given)
    assert long_term_pct(assessment) == pytest.approx(hypot(6 / years**0.5, 1))


def test_rows_that_name_their_years_count_before_a_stated_period(tmp_path):
    yearly = table("year,mean_ms", [(2001, 6), (2002, 6.2)])
    assessment = with_period(tmp_path, "statistics", 1990, 2020, yearly=yearly)
    assert long_term_pct(assessment) == pytest.approx(hypot(6 / 2**0.5, 1))


@pytest.mark.parametrize(
    ("start", "end", "cause"), [(2017, 2009, "ends before"), ("2009-13", 2017, "not a year")]
)
def test_an_impossible_period_is_refused(tmp_path, start, end, cause):
    with pytest.raises(InputError, match=cause):
        with_period(tmp_path, "statistics", start, end, overall={"mean_ms": 6})


def test_a_turbine_stands_still_in_the_part_of_a_bin_below_its_cut_in(tmp_path):
    # The ramp starts at 3 m/s, so it is idle in the first bin and half of the second.
    folder = write_published(tmp_path / "site", 80, frequencies=FREQUENCIES)
    assert assessed(folder).yields[0].producing_pct == pytest.approx(70)
