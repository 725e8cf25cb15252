"""The Economics chapter: NPV, IRR, LCOE, cash flow and sensitivity."""

from collections.abc import Sequence

from windreport.chapters.common import columns as col
from windreport.chapters.common import money
from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Data,
    Figure,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.common.fleet import project_name
from windreport.chapters.energy.economics_notes import notes
from windreport.chapters.summary import verdict_text
from windreport.figures.deferred import cash_flow, tornado
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.energy import EnergyCase, ProjectResults
from windreport.model.finance import CashYear, Driver, Economics, FinanceSettings, NpvSensitivity

__all__ = ["notes", "write"]

_DRIVERS = {
    "wind": N_("wind speed {change} %"),
    "tariff": N_("tariff {change} %"),
    "capex": N_("investment {change} %"),
    "opex": N_("operating cost {change} %"),
    "discount_rate": N_("discount rate {change} points"),
}


def write(assessment: Assessment) -> Chapter | None:
    finance, project_results = assessment.site.finance, assessment.project_results
    project, at_p50 = project_results.project, project_results.project.at_p50
    if not finance or not at_p50:
        return None
    name = project_name(project, project_results)
    blocks: list[Block] = [
        _finding(finance, project_results, at_p50, verdict_text.ruled_out(assessment)),
        _assumptions(finance, project, at_p50),
        _returns_table(finance, project_results),
        Heading(_("Cash flow")),
        *_cash_flow(finance, project, at_p50, name),
        Heading(_("Sensitivity analysis")),
        *_npv_sensitivity(finance, project_results.npv_sensitivities, at_p50, name),
    ]
    return Chapter("economics", _("Economics"), blocks)


def _finding(
    finance: FinanceSettings, project_results: ProjectResults, at_p50: Economics, caution: str
) -> Finding:
    project, currency = project_results.project, finance.currency
    fields = {
        "name": project.turbine.name,
        "npv": money.amount(at_p50.npv, currency),
        "rate": say.plain(finance.discount_rate_pct),
        "years": say.years(finance.lifetime_years),
        "tariff": f"{say.plain(finance.tariff_per_mwh)} {currency}/MWh",
    }
    sentences = [
        _("At P50 the farm has a net present value of {npv}, discounted at {rate} %.", **fields)
        if project_results.farm
        else _("At P50, {name} has a net present value of {npv}, discounted at {rate} %.", **fields)
    ]
    if finance.inflation_pct and not finance.tariff_indexed and at_p50.break_even_tariff_per_mwh:
        # A cost at today's prices can't be set against a tariff that isn't indexed.
        price = money.price(at_p50.break_even_tariff_per_mwh, currency)
        sentences.append(
            _(
                "The break-even fixed tariff is {price}, against an assumed tariff of {tariff}.",
                price=price,
                **fields,
            )
        )
    elif at_p50.lcoe_per_mwh is not None:
        cost = money.price(at_p50.lcoe_per_mwh, currency)
        sentences.append(
            _(
                "The levelised cost of energy (LCOE) is {cost}, against an assumed tariff of "
                "{tariff}.",
                cost=cost,
                **fields,
            )
        )
    if at_p50.payback_years is None:
        sentences.append(_("The investment is not recovered within {years}.", **fields))
    else:
        fields["payback"] = say.span(365.25 * at_p50.payback_years)
        sentences.append(
            _("The payback period is {payback}.", **fields)
            if at_p50.npv >= 0
            else _(
                "The payback period is {payback}, but the return is below the discount rate.",
                **fields,
            )
        )
    if project.at_p90:
        p90_npv = money.amount(project.at_p90.npv, currency)
        sentences.append(_("At P90 the net present value is {npv}.", npv=p90_npv))
    return Finding(caution, *sentences)


def _assumptions(finance: FinanceSettings, project: EnergyCase, at_p50: Economics) -> Paragraph:
    currency = finance.currency
    sentences = [
        _(
            "The analysis assumes an investment (CAPEX) of {capex} {currency} per kW, or {total} "
            "for {power} kW, and operating costs (OPEX) of {opex} {currency} per kW a year. Over "
            "{years}, the present value of all costs is {present}.",
            capex=say.plain(finance.capex_per_kw),
            opex=say.plain(finance.opex_per_kw_year),
            currency=currency,
            total=money.amount(at_p50.capex, currency),
            power=say.plain(project.rated_kw),
            years=say.years(finance.lifetime_years),
            present=money.amount(at_p50.present_cost, currency),
        )
    ]
    if "lifetime_years" not in finance.model_fields_set:
        sentences.append(_("That lifetime is a default value."))
    sentences += _inflation(finance)
    sentences.append(
        _(
            "The yield is assumed to degrade by {rate} % a year.",
            rate=say.plain(finance.degradation_pct),
        )
        if finance.degradation_pct
        else _("No degradation of the yield with age is assumed.")
    )
    if at_p50.avoided_co2_t_per_year and finance.grid_co2_t_per_mwh:
        sentences.append(
            _(
                "At an assumed grid emission factor of {factor} t per MWh, the project would "
                "avoid {tonnes} t of CO₂ a year.",
                factor=say.plain(finance.grid_co2_t_per_mwh),
                tonnes=say.significant(at_p50.avoided_co2_t_per_year),
            )
        )
    return Paragraph(" ".join(sentences))


def _inflation(finance: FinanceSettings) -> list[str]:
    if not finance.inflation_pct:
        return [
            _(
                "The analysis is in constant prices, so the discount rate and the IRR are real "
                "rates."
            )
        ]
    rate = say.plain(finance.inflation_pct)
    return [
        _(
            "Operating costs and the tariff are assumed to rise with inflation, at {rate} % a "
            "year.",
            rate=rate,
        )
        if finance.tariff_indexed
        else _(
            "Operating costs are assumed to rise with inflation, at {rate} % a year, while the "
            "tariff is fixed.",
            rate=rate,
        ),
        _(
            "The discount rate and the IRR are nominal rates. The cost of energy is in today’s "
            "prices."
        ),
    ]


def _returns_table(finance: FinanceSettings, project_results: ProjectResults) -> Table:
    energy_cases = [project_results.project, *project_results.others]
    cases = [
        (project_name(energy_case, project_results), level, economics)
        for energy_case in energy_cases
        for level, economics in (("P50", energy_case.at_p50), ("P90", energy_case.at_p90))
        if economics
    ]
    # Scaled by the project's NPV, so that the table has the same unit as the text.
    divisor, unit = money.scale(cases[0][2].npv, finance.currency)
    columns = [
        Column(_("Project")) if project_results.farm else col.turbine(),
        Column(_("Case")),
        Column(_("Net yield"), "MWh", say.significant),
        money.cost_of_energy(finance.currency),
        Column(_("NPV"), unit, say.significant),
        Column(_("IRR"), "%", say.tenths),
        Column(_("Payback"), _("years"), say.tenths),
    ]
    rows: list[tuple[Cell, ...]] = [
        (
            *(name, level, economics.net_mwh, economics.lcoe_per_mwh, economics.npv / divisor),
            _("no return") if economics.irr_pct is None else economics.irr_pct,
            _("not reached") if economics.payback_years is None else economics.payback_years,
        )
        for name, level, economics in cases
    ]
    note = _(
        "NPV is the net present value, and IRR the internal rate of return. Payback is "
        "undiscounted, and given only if it falls within the lifetime. All figures are before tax "
        "and financing."
    )
    if len(energy_cases) > 1:
        note += " " + _(
            "The same cost per kW is assumed for all turbines, which favours large rotors."
        )
    return Table("returns", _("Financial indicators."), Data(columns, rows), note, [0])


def _cash_flow(
    finance: FinanceSettings, project: EnergyCase, at_p50: Economics, name: str
) -> list[Block]:
    flow, currency = at_p50.cash_flow, finance.currency
    balances = {
        _("Cumulative, P50"): [year.cumulative for year in flow],
        _("Cumulative discounted, P50"): [year.cumulative_discounted for year in flow],
    }
    if project.at_p90:
        p90_flow = project.at_p90.cash_flow
        balances[_("Cumulative discounted, P90")] = [
            year.cumulative_discounted for year in p90_flow
        ]
    divisor, unit = money.scale(max(abs(year.cumulative) for year in flow), currency)
    columns = [
        Column(_("Year")),
        Column(_("Net yield"), "MWh"),
        *(
            Column(title, currency)
            for title in (_("Revenue"), _("Cost"), _("Net cash flow"), *balances)
        ),
    ]
    rows = [
        (year.year, year.energy_mwh, year.revenue, year.cost, year.net, *totals)
        for year, *totals in zip(flow, *balances.values(), strict=True)
    ]
    fields = {
        "revenue": money.amount(flow[1].revenue, currency),
        "cost": money.amount(flow[1].cost, currency),
    }
    text = _(
        "At P50, first-year revenue is {revenue} and operating costs are {cost}. Each cumulative "
        "discounted cash flow in {figure} ends at its net present value."
    )
    lines = [(label, [value / divisor for value in totals]) for label, totals in balances.items()]
    return [
        Paragraph(text, figure=Ref("cash-flow"), **fields),
        Figure(
            "cash-flow",
            _("{name}: annual cash flow. The investment falls in year 0.", name=name),
            _("Bars of each year’s net cash flow, with lines of its cumulative totals."),
            cash_flow([year.net / divisor for year in flow], lines, unit),
            Data(columns, rows),
        ),
        _cash_table(at_p50, currency, name),
    ]


def _cash_table(at_p50: Economics, currency: str, name: str) -> Table:
    """Selected years only. The figure's CSV has them all."""
    flow = at_p50.cash_flow
    divisor, unit = money.scale(flow[1].revenue, currency)
    titles = (
        _("Revenue"),
        _("Cost"),
        _("Net cash flow"),
        _("Cumulative"),
        _("Cumulative discounted"),
    )
    columns = [
        Column(_("Year"), "", say.whole),
        Column(_("Net yield"), "MWh", say.significant),
        *(Column(title, unit, say.significant) for title in titles),
    ]
    rows = [
        (y.year, y.energy_mwh, *(amount / divisor for amount in _amounts(y)))
        for y in flow
        if y.year < 3 or y.year % 5 == 0 or y is flow[-1]
    ]
    caption = _("{name}: cash flow at P50 in selected years.", name=name)
    return Table("cash-flow-years", caption, Data(columns, rows))


def _amounts(year: CashYear) -> tuple[float, ...]:
    return year.revenue, year.cost, year.net, year.cumulative, year.cumulative_discounted


def _npv_sensitivity(
    finance: FinanceSettings, sensitivities: Sequence[NpvSensitivity], at_p50: Economics, name: str
) -> list[Block]:
    currency, widest = finance.currency, sensitivities[0]
    largest = max(
        abs(npv)
        for sensitivity in sensitivities
        for npv in (sensitivity.npv_down, sensitivity.npv_up)
    )
    divisor, unit = money.scale(largest, currency)
    low, high = sorted((widest.npv_down, widest.npv_up))
    sentences = [
        _(
            "{figure} varies one input at a time. The widest range of the net present value, from "
            "{low} to {high}, is that for {input}."
        )
    ]
    sign_changes = [
        _change(sensitivity.driver, ("+" if change > 0 else "") + say.plain(change))
        for sensitivity in sensitivities
        for change, npv in (
            (sensitivity.down, sensitivity.npv_down),
            (sensitivity.up, sensitivity.npv_up),
        )
        if (npv < 0) != (at_p50.npv < 0)
    ]
    if at_p50.npv < 0:
        if_any = _("Each of these changes alone would make it positive: {changes}.")
        if_none = _("No single one of these changes makes it positive.")
    else:
        if_any = _("Each of these changes alone would make it negative: {changes}.")
        if_none = _("No single one of these changes makes it negative.")
    sentences.append(if_any.format(changes=say.listing(sign_changes)) if sign_changes else if_none)
    columns = [
        Column(_("Input")),
        Column(_("Input decreased"), currency),
        Column(_("Input increased"), currency),
    ]
    rows = [
        (say.capital(_sensitivity_range(sensitivity)), sensitivity.npv_down, sensitivity.npv_up)
        for sensitivity in sensitivities
    ]
    bars = [(label, down / divisor, up / divisor) for label, down, up in rows]
    return [
        Paragraph(
            " ".join(sentences),
            figure=Ref("sensitivity"),
            input=_sensitivity_range(widest),
            low=money.amount(low, currency),
            high=money.amount(high, currency),
        ),
        Figure(
            "sensitivity",
            _("{name}: sensitivity of the net present value at P50 to each input.", name=name),
            _("Bars to either side of the central net present value, the widest at the top."),
            tornado(bars, at_p50.npv / divisor, unit),
            Data(columns, rows),
        ),
    ]


def _sensitivity_range(sensitivity: NpvSensitivity) -> str:
    down, up = say.plain(sensitivity.down), say.plain(sensitivity.up)
    change = f"±{up}" if sensitivity.down == -sensitivity.up else f"{down}/+{up}"
    return _change(sensitivity.driver, change)


def _change(driver: Driver, change: str) -> str:
    return _(_DRIVERS[driver], change=change)
