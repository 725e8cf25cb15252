"""The Data chapter's account of the speeds that were filled in from lower heights."""

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import Block, Column, Data, Heading, Paragraph, Ref, Table
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.record.measurements import MeasurementSummary

_MAX_MONTHS = 12


def filling_blocks(evidence: MeasurementSummary, top_m: float) -> list[Block]:
    filling = evidence.filling
    if filling is None:
        return []
    text = _(
        "At {height}, gaps were filled from {sources}, by the ratio of the speeds measured for "
        "the same direction and time of day. This adds {records}, or {share} of the speeds used "
        "({table}). They average {filled}, against {measured} for those measured. They are "
        "included in the mean wind and the yields, and increase the uncertainty. They are "
        "excluded from the turbulence, the extreme wind and the shear."
    )
    columns = [col.month(), Column(_("Filled"), "%", say.tenths)]
    rows = [
        (f"{month:%m}" if evidence.typical_year else f"{month:%Y-%m}", share_pct)
        for month, share_pct in zip(evidence.months, filling.monthly_pct, strict=True)
        if share_pct
    ]
    fullest = sorted(rows, key=lambda row: -row[1])[:_MAX_MONTHS]
    return [
        Heading(_("Gap filling")),
        Paragraph(
            text,
            height=say.height(top_m),
            sources=say.listing(say.height(source.height_m) for source in filling.sources),
            records=ngettext("{n} record", "{n} records", filling.records),
            share=say.percent(filling.share_pct),
            table=Ref("filled-gaps"),
            filled=say.speed(filling.filled_mean_ms),
            measured=say.speed(filling.measured_mean_ms),
        ),
        Table(
            "filled-gaps",
            _("Share of each month that was filled."),
            Data(columns, [row for row in rows if row in fullest]),
            _("The table’s data file lists the other months.") if len(rows) > _MAX_MONTHS else "",
            full=Data(columns, rows),
        ),
    ]
