"""Economics before tax and financing: LCOE, NPV, IRR, payback and NPV sensitivity."""

from collections.abc import Callable, Iterator

import numpy as np

from windreport.language import _
from windreport.language import wording as say
from windreport.methods.energy.cash_flow import discounted, irr, payback_years, present_value
from windreport.model.caveat import Caveat
from windreport.model.finance import CashYear, Driver, Economics, FinanceSettings, NpvSensitivity

_WIND_CHANGE_PCT = 10.0
_PRICE_CHANGE_PCT = 20.0
_RATE_CHANGE_POINTS = 2.0


def appraise(finance: FinanceSettings, rated_kw: float, net_mwh: float) -> Economics:
    """Flows are in each year's own money, and are discounted at the rate as given."""
    year = np.arange(finance.lifetime_years + 1)
    running, rate = year > 0, finance.discount_rate_pct / 100
    prices = (1 + finance.inflation_pct / 100) ** year
    energy_mwh = running * net_mwh * (1 - finance.degradation_pct / 100) ** (year - 1.0)
    sold_mwh = energy_mwh * (prices if finance.tariff_indexed else 1)
    capex = finance.capex_per_kw * rated_kw
    cost = np.where(running, finance.opex_per_kw_year * rated_kw * prices, capex)
    revenue = finance.tariff_per_mwh * sold_mwh
    net, present_cost = revenue - cost, present_value(cost, rate)
    rate_of_return, co2 = irr(net), finance.grid_co2_t_per_mwh
    columns = (energy_mwh, revenue, cost, net, net.cumsum(), discounted(net, rate).cumsum())
    return Economics(
        net_mwh=net_mwh,
        capex=capex,
        present_cost=present_cost,
        # Energy that rises with prices is energy discounted at the real rate.
        lcoe_per_mwh=present_cost / present_value(energy_mwh * prices, rate) if net_mwh else None,
        break_even_tariff_per_mwh=present_cost / present_value(sold_mwh, rate) if net_mwh else None,
        npv=present_value(net, rate),
        irr_pct=None if rate_of_return is None else 100 * rate_of_return,
        payback_years=payback_years(net),
        avoided_co2_t_per_year=None if co2 is None else co2 * float(energy_mwh[1:].mean()),
        cash_flow=tuple(
            CashYear(number, *row) for number, row in enumerate(np.transpose(columns).tolist())
        ),
    )


def npv_sensitivities(
    finance: FinanceSettings,
    rated_kw: float,
    net_mwh: float,
    energy_ratio: Callable[[float], float],
) -> tuple[NpvSensitivity, ...]:
    """The NPV with each input moved in turn, the widest swing first."""

    def npv(driver: Driver, change: float) -> float:
        factor = 1 + change / 100
        changes = {
            "tariff": {"tariff_per_mwh": factor * finance.tariff_per_mwh},
            "capex": {"capex_per_kw": factor * finance.capex_per_kw},
            "opex": {"opex_per_kw_year": factor * finance.opex_per_kw_year},
            "discount_rate": {"discount_rate_pct": finance.discount_rate_pct + change},
        }
        energy_mwh = net_mwh * (energy_ratio(factor) if driver == "wind" else 1)
        return appraise(finance.model_copy(update=changes.get(driver)), rated_kw, energy_mwh).npv

    ranges: dict[Driver, tuple[float, float]] = {
        "wind": (-_WIND_CHANGE_PCT, _WIND_CHANGE_PCT),
        "tariff": (-_PRICE_CHANGE_PCT, _PRICE_CHANGE_PCT),
        "capex": (-_PRICE_CHANGE_PCT, _PRICE_CHANGE_PCT),
        "opex": (-_PRICE_CHANGE_PCT, _PRICE_CHANGE_PCT),
        "discount_rate": (
            -min(_RATE_CHANGE_POINTS, finance.discount_rate_pct),
            _RATE_CHANGE_POINTS,
        ),
    }
    sensitivities = (
        NpvSensitivity(driver, down, up, npv(driver, down), npv(driver, up))
        for driver, (down, up) in ranges.items()
    )
    return tuple(
        sorted(
            sensitivities, key=lambda sensitivity: -abs(sensitivity.npv_up - sensitivity.npv_down)
        )
    )


def finance_caveats(finance: FinanceSettings) -> Iterator[Caveat]:
    """Likely slips of unit. The tests are ratios, so they hold in any currency."""
    if 0 < finance.discount_rate_pct < 0.5:
        yield Caveat(
            "tiny-discount-rate",
            _(
                "The discount rate is only {rate} %, which raises the net present value.",
                rate=say.plain(finance.discount_rate_pct),
            ),
            "Give the rate in per cent: 7, not 0.07.",
            serious=True,
        )
    if 0 < abs(finance.inflation_pct) < 0.2 or 0 < finance.degradation_pct < 0.03:
        yield Caveat(
            "tiny-yearly-rate",
            _("The inflation or the annual degradation is set too low to have much effect."),
            "Give inflation_pct and degradation_pct in per cent: 2, not 0.02.",
        )
    if 0 < finance.inflation_pct >= finance.discount_rate_pct:
        yield Caveat(
            "discount-below-inflation",
            _("The discount rate is no higher than inflation, which raises the net present value."),
            "Give a discount rate that includes inflation, or remove inflation_pct.",
            serious=True,
        )
    tariff, opex = finance.tariff_per_mwh, finance.opex_per_kw_year
    usual_tariff = not tariff or 0.007 < tariff / finance.capex_per_kw < 0.4
    usual_opex = not opex or 0.004 < opex / finance.capex_per_kw < 0.3
    if not (usual_tariff and usual_opex):
        yield Caveat(
            "implausible-finance",
            _(
                "The tariff, the investment and the operating cost are far out of their usual "
                "proportion. If one is in another unit, the economics are wrong."
            ),
            "Give the tariff per MWh, not per kWh or in cents, and both costs per kW, in one "
            "currency.",
            serious=True,
        )
