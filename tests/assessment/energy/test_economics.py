"""Cash flows and what follows from them, against sums that can be done by hand."""

import numpy as np
import pytest
from pytest import approx

from windreport.assessment.energy.economics import appraise, finance_caveats, npv_sensitivities
from windreport.methods.energy.cash_flow import irr, payback_years
from windreport.model.finance import FinanceSettings


def finance(**changes):
    settings = {"capex_per_kw": 1000, "opex_per_kw_year": 50, "tariff_per_mwh": 100}
    settings |= {"currency": "EUR", "discount_rate_pct": 25, "lifetime_years": 2}
    return FinanceSettings(**settings | changes)


@pytest.mark.parametrize(("indexed", "revenue"), [(True, (2200, 2299)), (False, (2000, 1900))])
def test_two_years_with_inflation_and_degradation(indexed, revenue):
    settings = finance(
        inflation_pct=10, degradation_pct=5, tariff_indexed=indexed, grid_co2_t_per_mwh=0.4
    )
    result = appraise(settings, rated_kw=2, net_mwh=20)
    first, second = revenue[0] - 110, revenue[1] - 121
    npv = -2000 + 0.8 * first + 0.64 * second
    expected = [
        (0, 0, 0, 2000, -2000, -2000, -2000),
        (1, 20, revenue[0], 110, first, first - 2000, 0.8 * first - 2000),
        (2, 19, revenue[1], 121, second, first + second - 2000, npv),
    ]
    assert [tuple(vars(year).values()) for year in result.cash_flow] == list(map(approx, expected))
    cost = 2000 + 0.8 * 110 + 0.64 * 121
    assert (result.capex, result.present_cost, result.npv) == approx((2000, cost, npv))
    assert result.lcoe_per_mwh == approx(cost / (0.8 * 22 + 0.64 * 22.99))
    assert result.break_even_tariff_per_mwh == approx(100 * cost / (cost + npv))
    growth = (first + (first**2 + 8000 * second) ** 0.5) / 4000  # the quadratic formula
    assert result.irr_pct == approx(100 * (growth - 1))
    assert result.avoided_co2_t_per_year == approx(0.4 * 19.5)


def test_no_energy_has_no_cost_of_energy():
    result = appraise(finance(), 2, 0)
    assert result.lcoe_per_mwh is result.break_even_tariff_per_mwh is result.irr_pct is None


@pytest.mark.parametrize(
    ("flows", "rate"),
    [
        ([-1, 0.5], -0.5),
        ([-100, 100], 0),
        ([-1, 1.1], 0.1),
        ([-100, 0, 121], 0.1),
        ([-100, 200, -75], 0.5),  # and −50 %
        ([-100, 230, -132], None),  # 10 and 20 %, yet it loses money
        ([-100, 100, -100], None),
        ([-100, 0, -10], None),
    ],
)
def test_internal_rate(flows, rate):
    assert irr(np.array(flows, float)) == approx(rate)


@pytest.mark.parametrize(
    ("flows", "years"),
    [
        ([-100, 40, 40, 80], 2.25),
        ([-1, 0.5, 0.5], 2),
        ([-1, 1, 0, 2], 1),
        ([-100, 150, -100, 200], 2.25),
        ([-100, 150, -51], None),
    ],
)
def test_payback(flows, years):
    assert payback_years(np.array(flows, float)) == approx(years)


def test_each_swing_moves_one_input():
    sensitivities = npv_sensitivities(finance(), 2, 20, lambda factor: factor**3)

    def npv(capex=2000, revenue=2000, opex=100, rate=0.25):
        return -capex + (revenue - opex) * (1 / (1 + rate) + 1 / (1 + rate) ** 2)

    expected = {
        "wind": (-10, 10, npv(revenue=1458), npv(revenue=2662)),
        "tariff": (-20, 20, npv(revenue=1600), npv(revenue=2400)),
        "capex": (-20, 20, npv(capex=1600), npv(capex=2400)),
        "discount_rate": (-2, 2, npv(rate=0.23), npv(rate=0.27)),
        "opex": (-20, 20, npv(opex=80), npv(opex=120)),
    }
    assert [swing.driver for swing in sensitivities] == list(expected)
    for swing in sensitivities:
        assert (swing.down, swing.up, swing.npv_down, swing.npv_up) == approx(
            expected[swing.driver]
        )


def test_the_discount_rate_swings_no_lower_than_zero():
    sensitivities = npv_sensitivities(finance(discount_rate_pct=1), 2, 20, lambda factor: factor)
    swing = next(swing for swing in sensitivities if swing.driver == "discount_rate")
    assert (swing.down, swing.npv_down) == (-1, approx(1800))


@pytest.mark.parametrize(
    ("key", "doubted", "accepted", "code"),
    [
        ("discount_rate_pct", (0.01, 0.49), (0, 0.5), "tiny-discount-rate"),
        ("inflation_pct", (-0.19, 0.19), (0, -0.2, 0.2), "tiny-yearly-rate"),
        ("degradation_pct", (0.029,), (0, 0.03), "tiny-yearly-rate"),
        ("inflation_pct", (25, 26), (24.9,), "discount-below-inflation"),
        ("tariff_per_mwh", (7, 400), (0, 7.1, 399), "implausible-finance"),
        ("opex_per_kw_year", (4, 300), (0, 4.1, 299), "implausible-finance"),
    ],
)
def test_the_limits_of_each_warning(key, doubted, accepted, code):
    for value in (*doubted, *accepted):
        raised = [caveat.code for caveat in finance_caveats(finance(**{key: value}))]
        assert raised == ([code] if value in doubted else [])
