"""The part of the Energy chapter on the yield by month and by hour."""

from math import isnan

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import Block, Column, Data, Figure, Heading, Paragraph
from windreport.chapters.resource.time import hour_label
from windreport.figures.cycles import month_bars, month_by_hour
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment


def section(assessment: Assessment) -> list[Block]:
    single = assessment.project_results.single
    if len(single.monthly) < 2 or not single.net_mwh:
        return []
    return [Heading(_("Seasonal variation")), *_by_month(assessment), *_by_hour(assessment)]


def _by_month(assessment: Assessment) -> list[Block]:
    single, evidence = assessment.project_results.single, assessment.evidence
    low, high = (say.energy(pick(month.net_mwh for month in single.monthly)) for pick in (min, max))
    fields = {"name": single.turbine.name, "low": low, "high": high}
    text = (
        _("The monthly net yield of one {name} is about {high} throughout the year.", **fields)
        if low == high
        else _("The monthly net yield of one {name} ranges from {low} to {high}.", **fields)
    )
    if len(single.monthly) == 12 and evidence and not evidence.seasonally_weighted:
        text += " " + _(
            "The annual yield is not seasonally weighted, so the twelve months need not add up to "
            "it."
        )
    if len(single.monthly) == 12 and assessment.periods.months_apart:
        text += " " + _(
            "The monthly figures come from a separate table, and are used only to apportion the "
            "annual yield."
        )
    columns = [col.month(), Column(_("Net yield"), "MWh"), Column(_("Net capacity factor"), "%")]
    rows = [(_month(m.month), m.net_mwh, m.net_capacity_factor_pct) for m in single.monthly]
    return [
        Paragraph(text),
        Figure(
            "yield-by-month",
            _("Net yield of {name}, by month.", name=single.turbine.name),
            _("Bar chart of monthly net yield, from {low} to {high}.", low=low, high=high),
            month_bars(
                {_("Net yield (MWh)"): {month.month: month.net_mwh for month in single.monthly}}
            ),
            Data(columns, rows),
        ),
    ]


def _by_hour(assessment: Assessment) -> list[Block]:
    grid = assessment.project_results.month_hour_capacity_factor_pct
    if grid is None:
        return []
    rows = [
        (_month(month), *(None if isnan(value) else value for value in values))
        for month, values in enumerate(grid.tolist(), 1)
    ]
    return [
        Figure(
            "yield-by-hour",
            _(
                "Net capacity factor of {name}, by month and hour.",
                name=assessment.project_results.single.turbine.name,
            ),
            _("Grid of months against hours of the day, shaded by capacity factor."),
            month_by_hour(grid, hour_label(assessment), _("Net capacity factor (%)")),
            Data([col.month(), *(Column(say.hour(hour), "%") for hour in range(24))], rows),
        )
    ]


def _month(number: int) -> str:
    return say.capital(say.month(number))
