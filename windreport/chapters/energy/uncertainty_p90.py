"""The part of the Energy chapter on the uncertainty of the AEP, and P50 to P99."""

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Column,
    Data,
    Figure,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.common.fleet import project_name
from windreport.figures.deferred import exceedance_curves
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.methods.energy.exceedance import exceeded_mwh
from windreport.model.energy import ProjectResults
from windreport.model.uncertainty import Exceedance, UncertaintyBudget

_TERMS = {
    "measurement": N_("Measurement"),
    "long_term": N_("Long-term wind"),
    "vertical": N_("Vertical extrapolation"),
    "horizontal": N_("Horizontal extrapolation"),
    "power_curve": N_("Power curve"),
    "losses": N_("Losses"),
    "wake": N_("Wakes"),
    "variability": N_("Interannual variability"),
}
_ORIGINS = {"given": N_("Specified"), "computed": N_("Computed"), "assumed": N_("Assumed")}
_CHANCES_PCT = (1, 2, 3, *range(5, 100, 5), 97, 98, 99)
_MIN_P99_SHARE = 0.1  # of the P50


def finding(project_results: ProjectResults) -> str:
    project = project_results.project
    if not project.budget:
        return ""
    lifetime = project.budget.lifetime
    fields = {
        "years": say.years(lifetime.years),
        "uncertainty": f"{say.tenths(lifetime.uncertainty_pct)} %",
    }
    if lifetime.p90_mwh is None:
        return _("The uncertainty of {uncertainty} is too large for a P90 to be stated.", **fields)
    return _(
        "The total uncertainty is {uncertainty}, giving a P90 of {p90} a year over {years}.",
        p90=say.energy(lifetime.p90_mwh),
        **fields,
    )


def section(project_results: ProjectResults) -> list[Block]:
    budget = project_results.project.budget
    name = project_name(project_results.project, project_results)
    if budget is None:
        return []
    text = _(
        "{budget} lists the sources of uncertainty, each as one standard deviation. A change of 1 "
        "% in wind speed changes the energy by {sensitivity} %, and the wind speed components are "
        "multiplied by this sensitivity. The components are assumed to be independent, and are "
        "combined as a root sum of squares. {levels} gives the yields with a probability of "
        "exceedance of 50, 75, 90 and 99 %."
    )
    return [
        Heading(_("Uncertainty analysis")),
        Paragraph(
            text,
            budget=Ref("uncertainty"),
            levels=Ref("p-values"),
            sensitivity=say.hundredths(budget.sensitivity),
        ),
        _budget_table(budget, name),
        _p_value_table(project_results, budget),
        _exceedance_figure(budget, name, _ceiling_mwh(project_results)),
    ]


def _budget_table(budget: UncertaintyBudget, name: str) -> Table:
    years = budget.lifetime.years
    columns = [
        Column(_("Component")),
        Column(_("Origin")),
        Column(_("Basis")),
        Column(_("In wind speed"), "%", say.tenths),
        Column(_("In energy"), "%", say.tenths),
    ]
    rows: list[tuple[Cell, ...]] = [
        (
            *(_(_TERMS[term.name]), _(_ORIGINS[term.origin]), term.basis),
            term.over(years) if term.of_speed else None,
            term.energy_pct(budget.sensitivity, years),
        )
        for term in budget.terms
    ]
    rows.append((_("Total"), "", "", "", budget.lifetime.uncertainty_pct))
    note = _(
        "The interannual variability of the mean speed is {variability}; its effect falls with "
        "the square root of the number of years.",
        variability=say.percent(budget.term("variability").value_pct),
    )
    if any(term.origin == "assumed" for term in budget.terms):
        note += " " + _("An assumed component is a default value for this kind of evidence.")
    caption = _("{name}: uncertainty of the yield over {years}.", name=name, years=say.years(years))
    return Table("uncertainty", caption, Data(columns, rows), note, [len(rows) - 1])


def _p_value_table(project_results: ProjectResults, budget: UncertaintyBudget) -> Table:
    """Every horizon for the project, and the lifetime for each other turbine."""

    def row(name: str, horizon: Exceedance) -> tuple[Cell, ...]:
        # A P99 near zero is an artefact of the normal distribution's tail.
        p99_mwh = (
            horizon.p99_mwh if (horizon.p99_mwh or 0) > _MIN_P99_SHARE * horizon.p50_mwh else None
        )
        return (
            name,
            horizon.years,
            horizon.uncertainty_pct,
            horizon.p50_mwh,
            horizon.p75_mwh,
            horizon.p90_mwh,
            p99_mwh,
        )

    rows = [
        row(project_name(project_results.project, project_results), horizon)
        for horizon in budget.horizons
    ]
    rows += [
        row(case.turbine.name, case.budget.lifetime)
        for case in project_results.others
        if case.budget
    ]
    columns = [
        Column(_("Project")) if project_results.farm else col.turbine(),
        Column(_("Years"), "", say.whole),
        Column(_("Uncertainty"), "%", say.tenths),
        *(Column(f"P{chance}", "MWh", say.significant) for chance in (50, 75, 90, 99)),
    ]
    note = _("Degradation with age is not included.")
    if any(None in cells for cells in rows):
        note += " " + _(
            "A dash indicates that the uncertainty is too large for a meaningful figure."
        )
    caption = _("Net AEP by probability of exceedance.")
    return Table("p-values", caption, Data(columns, rows), note, [len(budget.horizons) - 1])


def _ceiling_mwh(project_results: ProjectResults) -> float:
    """A whole year at rated power, less the losses."""
    return project_results.project.net_mwh * 100 / project_results.gross_capacity_factor_pct


def _exceedance_figure(budget: UncertaintyBudget, name: str, ceiling_mwh: float) -> Figure:
    def level(horizon: Exceedance, chance_pct: float) -> float | None:
        level_mwh = exceeded_mwh(horizon.p50_mwh, horizon.uncertainty_pct, chance_pct)
        return None if chance_pct < 50 and (level_mwh or 0) > ceiling_mwh else level_mwh

    # The ten-year curve is left out: it would overlap the lifetime's.
    horizons = dict.fromkeys((budget.lifetime, budget.horizons[0]))
    levels_mwh = {
        ngettext("Over {n} year", "Over {n} years", horizon.years): [
            level(horizon, chance) for chance in _CHANCES_PCT
        ]
        for horizon in horizons
    }
    columns = [Column(_("Probability"), "%"), *(Column(label, "MWh") for label in levels_mwh)]
    return Figure(
        "exceedance",
        _("{name}: probability of exceedance of the net yield.", name=name),
        _(
            "Falling curves of probability against yield, through 50 % at {p50}.",
            p50=say.energy(budget.lifetime.p50_mwh),
        ),
        exceedance_curves(_CHANCES_PCT, levels_mwh),
        Data(columns, list(zip(_CHANCES_PCT, *levels_mwh.values(), strict=True))),
    )
