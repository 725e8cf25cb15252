"""The Data chapter's account of what was corrected, and with what effect."""

import datetime

from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Column,
    Data,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.record.removals import short_time
from windreport.language import _
from windreport.language import wording as say
from windreport.model.record.series import STANDARD_UNITS, Correction, Series


def correction_blocks(series: Series) -> list[Block]:
    if not series.corrections:
        return []
    units = {
        channel.column: STANDARD_UNITS[channel.quantity].replace("deg", "°")
        for channel in series.channels
    }
    # A shift of the clock takes one row for all its sensors.
    groups: dict[object, list[Correction]] = {}
    for index, entry in enumerate(series.corrections):
        shift = (entry.start, entry.end, entry.shift_hours, entry.reason)
        groups.setdefault(shift if (entry.scale, entry.offset) == (1, 0) else index, []).append(
            entry
        )
    columns = [
        Column(_("Sensors")),
        Column(_("Period")),
        Column(_("Correction")),
        Column(_("Reason")),
        Column(_("Values"), "", say.whole),
        Column(_("Mean before"), "", say.hundredths),
        Column(_("Mean after"), "", say.hundredths),
    ]
    rows = [_row(group, units, dated=not series.typical_year) for group in groups.values()]
    text = _(
        "{table} lists the corrections that were made before quality control; the data files "
        "themselves are unchanged. A speed’s deviation and gust follow its mean."
    )
    caption = _(
        "Corrections, in the order applied. Times are as logged. The means are of the sensor’s "
        "whole record, before any value is removed."
    )
    return [
        Heading(_("Corrections applied")),
        Paragraph(text, table=Ref("corrections")),
        Table("corrections", caption, Data(columns, rows)),
    ]


def _row(group: list[Correction], units: dict[str, str], *, dated: bool) -> tuple[Cell, ...]:
    first, names = group[0], dict.fromkeys(entry.sensor for entry in group)
    is_all = len(names) > 1 and names.keys() == units.keys()
    return (
        _("All") if is_all else ", ".join(names),
        _period(first.start, first.end, dated=dated),
        _amounts(first, units.get(first.sensor, "")),
        first.reason,
        sum(entry.records for entry in group),
        *((first.mean_before, first.mean_after) if len(group) == 1 else (None, None)),
    )


def _period(start: datetime.datetime | None, end: datetime.datetime | None, *, dated: bool) -> str:
    if start and end:
        return _(
            "From {start} until {end}", start=short_time(start, dated), end=short_time(end, dated)
        )
    if start:
        return _("From {start}", start=short_time(start, dated))
    return _("Until {end}", end=short_time(end, dated)) if end else _("The whole record")


def _amounts(correction: Correction, unit: str) -> str:
    def signed(value: float, unit: str) -> str:
        space = "" if unit == "°" else "\N{NO-BREAK SPACE}"
        return f"{'−' if value < 0 else '+'}{say.plain(round(abs(value), 5))}{space}{unit}"

    parts = [
        f"×{say.plain(round(correction.scale, 5))}" if correction.scale != 1 else "",
        signed(correction.offset, unit) if correction.offset else "",
        signed(correction.shift_hours, "h") if correction.shift_hours else "",
    ]
    return " ".join(filter(None, parts)) or _("No change")
