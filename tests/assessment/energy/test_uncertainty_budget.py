"""Every term of the uncertainty budget, against values worked out by hand from docs/yield.md.

The stand-ins hold only what the budget reads. The last tests go through a whole site.
"""

from math import hypot, log, sqrt
from types import SimpleNamespace as Stub

import pytest
from pytest import approx
from support import LOWER, RAMP, SPEED, codes, record, windy_year

from windreport.assessment.energy.uncertainty_p90 import assess_uncertainty
from windreport.methods.long_term.mcp import Trend
from windreport.model.uncertainty import UncertaintySettings

NO_DOUBT = dict.fromkeys(UncertaintySettings.model_fields, 0)


def wind(top_m=80, *, kind="mast", warnings=(), days=365.25, thin=0, years=(), **shear):
    """`kind` is mast, model or typical for a record, and else the origin of published figures."""
    series = Stub(
        series=Stub(modelled=kind == "model", typical_year=kind == "typical"),
        mast=Stub(top_m=top_m),
        evidence=Stub(valid_days=days, thin_months=range(thin), filling=None),
    )
    shear = {"alpha": 0.12, "roughness_m": None, "measured": True, "heights_m": (40, top_m)} | shear
    return Stub(
        record=series if kind in ("mast", "model", "typical") else None,
        stated_period=None,
        warnings=[Stub(code=code) for code in warnings],
        periods=Stub(yearly=dict(enumerate(years)), monthly=range(12 - thin)),
        distribution=Stub(origin="series" if kind == "typical" else kind),
        profile=Stub(top=Stub(height_m=top_m), shear=Stub(**shear)),
    )


def year(mean_ms, months=None, data_days=None):
    return Stub(mean_ms=mean_ms, months=months, data_days=data_days)


def correction(variability_pct=4.0, trend=None, applied=True):
    reference = Stub(
        variability_pct=variability_pct,
        years=range(20),
        valid_years=16,
        seasonal_bias_pct=0.5,
        trend=trend,
        mean_ms=8.0,
    )
    return Stub(applied=applied, reference=reference, correlation=Stub(uncertainty_pct=1.5))


def farm(wake_loss_pct=20.0, reach_m=2500):
    return Stub(
        gross_mwh=6250,
        net_mwh=5000,
        wake_loss_pct=wake_loss_pct,
        other_loss_pct=15,
        furthest_from_mast_m=reach_m,
    )


def budget(
    evidence=None,
    *,
    hub_m=80,
    source="file",
    net_mwh=800,
    corrected=None,
    farm=None,
    in_farm=False,
    lifetime=None,
    energy_ratio=lambda factor: 2 * factor - 1,
    **given,
):
    site = Stub(
        uncertainty_pct=UncertaintySettings(**given),
        finance=lifetime and Stub(lifetime_years=lifetime),
        farm=farm or in_farm,
    )
    turbine = Stub(hub_height_m=hub_m, source=source)
    if farm:
        farm.places = [Stub(placed=Stub(turbine=turbine))]
    single = Stub(turbine=turbine, gross_mwh=1000, net_mwh=net_mwh)
    return assess_uncertainty(site, evidence or wind(), corrected, single, energy_ratio, farm)


def term_pct(name, *args, **kwargs):
    return budget(*args, **kwargs).term(name).value_pct


@pytest.mark.parametrize(
    ("evidence", "measurement_pct", "horizontal_pct"),
    [
        (wind(30), 3, 2),
        (wind(29.9), 6, 5),
        (wind(kind="weibull"), 10, 5),
        (wind(kind="model"), 12, 5),
        (wind(warnings=["coarse-step"]), sqrt(9 + 36), 2),
        (wind(warnings=["uneven-hours", "uneven-hours"]), sqrt(9 + 36), 2),
        (wind(warnings=["anemometers-disagree", "short-record"]), 5, 2),
        (wind(10, warnings=["coarse-step", "uneven-hours", "anemometers-disagree"]), sqrt(124), 5),
    ],
)
def test_measurement_and_place_follow_the_evidence(evidence, measurement_pct, horizontal_pct):
    assert term_pct("measurement", evidence) == approx(measurement_pct)
    assert term_pct("horizontal", evidence) == horizontal_pct


@pytest.mark.parametrize(
    ("top_m", "reach_m", "expected_pct"), [(80, 2500, 4.5), (10, 2500, 7.5), (80, 30_000, 12)]
)
def test_a_farm_adds_a_point_for_each_kilometre_up_to_ten(top_m, reach_m, expected_pct):
    assert term_pct("horizontal", wind(top_m), farm=farm(reach_m=reach_m)) == expected_pct


@pytest.mark.parametrize(
    ("evidence", "hub_m", "expected_pct"),
    [
        (wind(), 80, 0),
        (wind(), 60, 2 * log(80 / 60)),
        (wind(), 40, 2 * log(2)),
        (wind(), 100, 5 * log(1.25)),
        (wind(), 160, 5 * log(1.5) + 8 * log(2 / 1.5)),
        (wind(), 20, 5 * log(1.5) + 8 * log(4 / 1.5)),
        (wind(alpha=0.21), 160, 7 * log(1.5) + 8 * log(2 / 1.5)),
        (wind(alpha=0.36), 160, 12 * log(2)),
        (wind(alpha=0.36), 60, 2 * log(80 / 60)),
        (wind(alpha=-0.1), 100, 5 * log(1.25)),
        (wind(measured=False), 100, 8 * log(1.25)),
        (wind(measured=False), 60, 8 * log(80 / 60)),
        (wind(measured=False, alpha=None), 100, 8 * log(1.25)),
        (wind(measured=False, alpha=0.3), 100, 10 * log(1.25)),
        (wind(warnings=["doubtful-shear"]), 100, 8 * log(1.25)),
        (wind(kind="model"), 100, 8 * log(1.25)),
        (wind(20), 25, 8 * log(1.25)),
        # Over a roughness of 1 m the speed doubles from 10 to 100 m, an exponent of 0.301.
        (wind(10, alpha=None, roughness_m=1), 100, 100 * log(2) / 3),
        (wind(10, alpha=None, roughness_m=5), 5, 8 * log(2)),
    ],
)
def test_vertical_extrapolation(evidence, hub_m, expected_pct):
    assert term_pct("vertical", evidence, hub_m=hub_m) == approx(expected_pct)


TEN_YEARS = [year(7.6), year(8.4, 12, 329)] * 5
TEN_YEARS_PCT = 5 * sqrt(10 / 9)  # each lies 5 % from the mean, on nine degrees of freedom


@pytest.mark.parametrize(
    ("years", "corrected", "expected_pct", "origin"),
    [
        ((), None, 6, "assumed"),
        (TEN_YEARS, None, TEN_YEARS_PCT, "computed"),
        (TEN_YEARS[1:], None, 6, "assumed"),
        ([*TEN_YEARS, year(3, months=11), year(3, data_days=328)], None, TEN_YEARS_PCT, "computed"),
        ([year(7.99), year(8.01)] * 5, None, 2, "assumed"),
        (TEN_YEARS, correction(4), 4, "computed"),
        (TEN_YEARS, correction(2), 2, "computed"),
        (TEN_YEARS, correction(1.9), 2, "assumed"),
        (TEN_YEARS, correction(None), TEN_YEARS_PCT, "computed"),
        ((), correction(4, applied=False), 6, "assumed"),
    ],
)
def test_interannual_variability(years, corrected, expected_pct, origin):
    term = budget(wind(years=years), corrected=corrected).term("variability")
    assert (term.value_pct, term.origin) == (approx(expected_pct), origin)


@pytest.mark.parametrize(
    ("evidence", "period_pct", "seasons_pct"),
    [
        (wind(), 6, 0),
        (wind(days=4 * 365.25), 3, 0),
        (wind(days=365.25 / 4, thin=9), 12, 15),
        (wind(days=7, thin=12), 6 * sqrt(12), 20),  # no shorter than a month
        (wind(kind="typical", days=4 * 365.25), 6, 0),
        (wind(kind="typical", thin=3), 6, 5),
        (wind(kind="weibull", years=[year(8)] * 4), 3, 0),
        (wind(kind="weibull", thin=6), 6, 0),
        (wind(kind="monthly", thin=6), 6, 10),
    ],
)
def test_long_term_without_a_correction(evidence, period_pct, seasons_pct):
    for corrected in (None, correction(applied=False)):
        value_pct = term_pct("long_term", evidence, corrected=corrected)
        assert value_pct == approx(hypot(period_pct, seasons_pct, 1))


# 0.04 m/s a year for 20 years is 10 % of 8 m/s, of which a quarter counts.
@pytest.mark.parametrize(
    ("trend", "trend_pct"),
    [(None, 0), (Trend(0.04, 0.06), 0), (Trend(0.04, 0.04), 2.5), (Trend(-0.04, 0.04), 2.5)],
)
def test_long_term_with_a_correction(trend, trend_pct):
    term = budget(corrected=correction(6, trend)).term("long_term")
    assert term.value_pct == approx(hypot(1.5, 6 / sqrt(16), 0.5, 1, trend_pct))
    assert term.origin == "computed"


def test_a_given_variability_feeds_the_long_term():
    assert term_pct("long_term", wind(days=4 * 365.25), variability=10) == approx(hypot(5, 1))


@pytest.mark.parametrize(("source", "pct"), [("file", 6), ("library", 7), ("data_sheet", 15)])
def test_power_curve(source, pct):
    assert term_pct("power_curve", source=source) == pct


@pytest.mark.parametrize(
    ("net_mwh", "layout", "expected_pct"),
    [(800, None, 6), (950, None, 3), (800, farm(), 4.5), (800, farm(None), 6)],
)
def test_losses_count_three_tenths_without_modelled_wakes(net_mwh, layout, expected_pct):
    assert term_pct("losses", net_mwh=net_mwh, farm=layout) == approx(expected_pct)


def test_wakes():
    assert term_pct("wake", farm=farm(20)) == approx(6.25)  # 5 MWh in the 80 that are left
    assert term_pct("wake", farm=farm(None)) == 8
    assert term_pct("wake", farm=farm(), wake=3) == 3
    for alone in (budget(), budget(in_farm=True, wake=3)):
        assert "wake" not in [term.name for term in alone.terms]


@pytest.mark.parametrize("name", NO_DOUBT)
def test_a_given_term_replaces_its_default_and_counts_by_its_unit(name):
    result = budget(**NO_DOUBT | {name: 4})
    assert (result.term(name).value_pct, result.term(name).origin) == (4, "given")
    year_pct = 4 if name in ("power_curve", "losses", "wake") else 8
    lifetime_pct = year_pct / sqrt(20) if name == "variability" else year_pct
    assert result.horizons[0].uncertainty_pct == approx(year_pct)
    assert result.lifetime.uncertainty_pct == approx(lifetime_pct)


def cube(factor):
    return factor**3


@pytest.mark.parametrize(
    ("energy_ratio", "given", "expected"),
    [
        # For a cube and a step s, the loss over the step is 3 − 3s + s².
        (cube, {"measurement": 3, "vertical": 4, "losses": 30}, 3 - 3 * 0.06408 + 0.06408**2),
        (cube, {"variability": 5 * sqrt(20)}, 3 - 3 * 0.06408 + 0.06408**2),
        (cube, {"measurement": 1}, 3 - 3 * 0.02 + 0.02**2),
        (cube, {"measurement": 60}, 1.75),
        (lambda factor: 1.4 - 0.4 * factor, {"measurement": 10}, 0.4),  # beyond the peak
        (lambda factor: 1.4 - 0.4 * factor, {"measurement": 10.1}, 1),
        (lambda factor: 1 + (factor - 1) ** 2, {"measurement": 5}, 0),
    ],
)
def test_sensitivity(energy_ratio, given, expected):
    result = budget(energy_ratio=energy_ratio, **NO_DOUBT | given)
    assert result.sensitivity == approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("lifetime", "years"), [(None, [1, 10, 20]), (25, [1, 10, 25]), (8, [1, 8]), (1, [1])]
)
def test_horizons_and_p_values(lifetime, years):
    result = budget(lifetime=lifetime, farm=farm())
    assert [horizon.years for horizon in result.horizons] == years
    assert result.lifetime.years == years[-1]
    for horizon in result.horizons:
        of_speed = 3**2 + (6**2 + 1) + 4.5**2 + 6**2 / horizon.years
        sigma = sqrt(2**2 * of_speed + 6**2 + 4.5**2 + 6.25**2) / 100
        assert horizon.uncertainty_pct == approx(100 * sigma)
        levels_mwh = [horizon.p50_mwh, horizon.p75_mwh, horizon.p90_mwh, horizon.p99_mwh]
        expected_mwh = [5000 * (1 - z * sigma) for z in (0, 0.67449, 1.28155, 2.32635)]
        assert levels_mwh == approx(expected_mwh, rel=1e-5)


def test_only_a_positive_yield_has_levels():
    assert budget(net_mwh=0) is None
    lifetime = budget(net_mwh=0.5, **NO_DOUBT | {"losses": 50}).lifetime
    assert (lifetime.p90_mwh, lifetime.p99_mwh) == (approx(0.5 * 0.359224, rel=1e-5), None)


def test_a_whole_site_by_hand(assess):
    """Speeds of 7 and 9 m/s stay on the ramp, so the sensitivity is v / (v − 3) at the hub."""
    speeds = [7.0, 9.0] * 4380
    data = record(ws=speeds, ws40=[speed * 0.5**0.12 for speed in speeds])
    results = assess(data, [SPEED, LOWER], turbines=[{**RAMP, "hub_height_m": 100}])
    project, hub_ms = results["project"], 8 * 1.25**0.12
    kept = 0.945 * 0.98 * 0.96 * 0.976 * 0.972
    speed_pct = {
        "measurement": 3,
        "long_term": hypot(6 / sqrt(365 / 365.25), 1),
        "vertical": 5 * log(1.25),
        "horizontal": 2,
    }
    energy_pct = {"power_curve": 6, "losses": 30 * (1 - kept)}
    terms_pct = {term["name"]: term["value_pct"] for term in project["uncertainty_terms"]}
    assert terms_pct == approx(speed_pct | energy_pct | {"variability": 6})
    of_speed_pct = hub_ms / (hub_ms - 3) * hypot(*speed_pct.values(), 6 / sqrt(20))
    total_pct = hypot(of_speed_pct, *energy_pct.values())
    assert project["uncertainty_pct"] == approx(total_pct)
    p50_mwh = 876 * (hub_ms - 3) * kept
    assert project["p90_mwh"] == approx(p50_mwh * (1 - 1.28155 * total_pct / 100), rel=1e-5)


@pytest.mark.parametrize(
    ("given", "warned"),
    [
        ({"vertical": 0.19}, True),
        ({"vertical": 0.2, "horizontal": 0}, False),
        (NO_DOUBT | {"losses": 4.9}, True),
        (NO_DOUBT | {"losses": 5}, False),
    ],
)
def test_the_limits_of_a_tiny_uncertainty(assess, given, warned):
    results = assess(windy_year(rows=500), uncertainty_pct=given)
    assert ("tiny-uncertainty" in codes(results)) == warned
