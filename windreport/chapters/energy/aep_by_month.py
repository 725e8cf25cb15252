"""The part of the Energy chapter on the yield by month and by hour."""

from math import isnan

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import Block, Column, Data, Figure, Heading, Paragraph, Ref
from windreport.chapters.common.fleet import project_name
from windreport.chapters.resource.time import hour_label
from windreport.figures.deferred import month_bars, month_by_hour
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment


def section(assessment: Assessment) -> list[Block]:
    results = assessment.project_results
    if len(results.breakdown.monthly) < 2 or not results.project.net_mwh:
        return []
    name = project_name(results.project, results)
    blocks = [*_by_month(assessment, name), *_by_hour(assessment, name)]
    return [Heading(_("Yield by month")), *blocks]


def _by_month(assessment: Assessment, name: str) -> list[Block]:
    monthly, evidence = assessment.project_results.breakdown.monthly, assessment.evidence
    low, high = (say.energy(pick(month.net_mwh for month in monthly)) for pick in (min, max))
    text = (
        _("The net yield is about {high} in every month ({figure}).")
        if low == high
        else _("The monthly net yield ranges from {low} to {high} ({figure}).")
    )
    if assessment.farm and assessment.farm.applied_wake_loss_pct:
        text += " " + _("The wake loss is assumed to take the same share of every month.")
    if len(monthly) == 12 and evidence and not evidence.seasonally_weighted:
        text += " " + _(
            "The annual yield is not seasonally weighted, so the twelve months need not add up to "
            "it."
        )
    if len(monthly) == 12 and assessment.periods.months_apart:
        text += " " + _(
            "The monthly figures come from a separate table, and are used only to apportion the "
            "annual yield."
        )
    columns = [col.month(), Column(_("Net yield"), "MWh"), Column(_("Net capacity factor"), "%")]
    rows = [(_month(m.month), m.net_mwh, m.net_capacity_factor_pct) for m in monthly]
    return [
        Paragraph(text, low=low, high=high, figure=Ref("yield-by-month")),
        Figure(
            "yield-by-month",
            _("{name}: net yield by month.", name=name),
            _("Bar chart of monthly net yield, from {low} to {high}.", low=low, high=high),
            month_bars({_("Net yield (MWh)"): {month.month: month.net_mwh for month in monthly}}),
            Data(columns, rows),
        ),
    ]


def _by_hour(assessment: Assessment, name: str) -> list[Block]:
    grid = assessment.project_results.breakdown.month_hour_pct
    if grid is None:
        return []
    rows = [
        (_month(month), *(None if isnan(value) else value for value in values))
        for month, values in enumerate(grid.tolist(), 1)
    ]
    return [
        Figure(
            "yield-by-hour",
            _("{name}: net capacity factor by month and hour.", name=name),
            _("Grid of months against hours of the day, shaded by capacity factor."),
            month_by_hour(grid, hour_label(assessment), _("Net capacity factor (%)")),
            Data([col.month(), *(Column(say.hour(hour), "%") for hour in range(24))], rows),
        )
    ]


def _month(number: int) -> str:
    return say.capital(say.month(number))
