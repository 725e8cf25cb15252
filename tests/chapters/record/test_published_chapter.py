"""What the report says of published figures is what it does with them."""

import pytest
from published_sites import table, write_published

import windreport

FREQUENCIES = table("from_ms,to_ms,frequency_pct", [(2 * n, 2 * n + 2, 20) for n in range(5)])
WRONG_SCALE = {"mean_ms": 5, "k": 2, "c_ms": 2.5}
WRONG_MONTHS = table("month,mean_ms,k,c_ms", [(month, 5, 2, 2.5) for month in range(1, 13)])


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
