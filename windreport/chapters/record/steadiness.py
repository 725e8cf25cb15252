"""The Data chapter's monthly comparisons of sensors, and the steps found in them."""

import numpy as np

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import Block, Column, Data, Figure, Heading, Paragraph, Ref
from windreport.figures import deferred as draw
from windreport.figures.content import shorten_label
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.quality.pairs import COMPARED_ABOVE_MS
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.record.steps import MonthlyComparison

_MAX_LINES = 6
_MIN_MONTHS = 3


def steadiness_blocks(evidence: MeasurementSummary) -> list[Block]:
    has_turned = any(step.quantity == "direction" for step in evidence.steps)
    figures = [
        _monthly_figure(evidence, comparisons)
        for quantity in (("speed", "direction") if has_turned else ("speed",))
        if (comparisons := [c for c in evidence.monthly_comparisons if c.quantity == quantity])
    ]
    if not figures or len(evidence.months) < _MIN_MONTHS:
        return []
    text = _(
        "A sensor that is replaced, displaced or wrongly calibrated shows as a step change "
        "against its neighbours ({figure}). Between two heights, a gradual seasonal variation is "
        "normal."
    )
    outcome = (
        _(
            "Each step change that was found is listed under Limitations, and has not been "
            "corrected."
        )
        if evidence.steps
        else _("No step change was found in these comparisons.")
    )
    return [
        Heading(_("Sensor consistency")),
        Paragraph(f"{text} {outcome}", figure=Ref(figures[0].id)),
        *figures,
    ]


def _monthly_figure(evidence: MeasurementSummary, comparisons: list[MonthlyComparison]) -> Figure:
    speeds, wind = comparisons[0].quantity == "speed", say.speed(COMPARED_ABOVE_MS)
    if speeds:
        name, sign, unit, axis = "monthly-ratios", " / ", "", _("Ratio of speeds")
        caption = _("Median ratio of anemometers by month, in wind over {speed}.", speed=wind)
    else:
        name, sign, unit, axis = "monthly-vane-angles", " − ", "°", _("Angle (°)")
        caption = _("Median angle between vanes by month, in wind over {speed}.", speed=wind)
    steps = [step for step in evidence.steps if step.quantity == comparisons[0].quantity]
    suspects = {column for step in steps for cause in step.causes for column in cause.columns}
    shown = sorted(comparisons, key=lambda c: suspects.isdisjoint(c.columns))[:_MAX_LINES]
    if steps:
        caption += " " + _("A vertical line marks a step change.")
    if len(shown) < len(comparisons):
        caption += " " + _("The figure’s data file includes the sensors that are not shown.")
    lines = {
        sign.join(shorten_label(column, 18) for column in c.columns): np.array(c.medians, float)
        for c in shown
    }
    moments = [moment for step in steps for moment in (step.start, step.stop) if moment]
    months = [f"{month:%Y-%m}" for month in evidence.months]
    return Figure(
        name,
        caption,
        _("Line chart of each pair of sensors, month by month."),
        draw.monthly_comparisons(evidence.months, lines, moments, axis, 0.06 if speeds else 10),
        Data(
            [col.month(), *(Column(sign.join(c.columns), unit) for c in comparisons)],
            list(zip(months, *(c.medians for c in comparisons), strict=True)),
        ),
    )
