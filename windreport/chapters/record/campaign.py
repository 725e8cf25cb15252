"""Where the record comes from, how complete it is, and what was removed."""

from math import isnan

import numpy as np

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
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
from windreport.chapters.common.origin import grid_point_sentences
from windreport.chapters.record.corrections import correction_blocks
from windreport.chapters.record.notes import notes
from windreport.chapters.record.removals import removal_blocks, stamp
from windreport.chapters.record.sensors import sensor_blocks, shown_sensors
from windreport.figures import deferred as draw
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.record.series import STANDARD_UNITS, Series

__all__ = ["notes", "write"]


def write(assessment: Assessment) -> Chapter | None:
    evidence, series = assessment.evidence, assessment.site.series
    if evidence is None or series is None:
        return None
    top_m = assessment.distribution.height_m
    files = sum(file.role == "wind data" for file in assessment.site.files)
    blocks: list[Block] = [
        Finding(_period(evidence), _completeness(evidence, top_m)),
        *_sources(evidence, series, files),
    ]
    if evidence.trace_ms.count() >= 5:
        blocks.append(_speed_over_time(evidence, say.height(top_m)))
    blocks += sensor_blocks(evidence, top_m)
    if len(evidence.months) > 1:
        blocks.append(_coverage(evidence))
    blocks += correction_blocks(series)
    blocks += [Heading(_("Quality control")), *removal_blocks(evidence, assessment.site, top_m)]
    return Chapter("data", _("Wind data") if series.modelled else _("Measurement campaign"), blocks)


def _period(evidence: MeasurementSummary) -> str:
    if evidence.typical_year:
        return _("The record is a typical year, and does not represent an actual period.")
    first, last = say.date(evidence.start), say.date(evidence.end)
    if first == last:
        period = _("on {date}", date=first)
    else:
        period = _("from {first} to {last}", first=first, last=last)
    fields = {"length": say.span(evidence.span_days), "period": period}
    if evidence.modelled:
        return _("The record is a weather model’s output, and spans {length}, {period}.", **fields)
    return _("The measurements span {length}, {period}.", **fields)


def _completeness(evidence: MeasurementSummary, top_m: float) -> str:
    if evidence.filling:
        return _(
            "At {height}, the primary height of this assessment, a wind speed is available for "
            "{share} of the time, of which {filled} is synthesised from lower heights.",
            height=say.height(top_m),
            share=say.percent(evidence.coverage_pct),
            filled=say.percent(evidence.filling.share_pct),
        )
    return _(
        "At {height}, the primary height of this assessment, the data coverage for wind speed is "
        "{share}.",
        height=say.height(top_m),
        share=say.percent(evidence.coverage_pct),
    )


def _sources(evidence: MeasurementSummary, series: Series, files: int) -> list[Block]:
    sentences = [
        _(
            "The {records}, at a nominal interval of {step}, come from {files} ({table}).",
            records=ngettext("{n} record", "{n} records", evidence.rows),
            step=say.step(evidence.step_s),
            files=ngettext("{n} data file", "{n} data files", files),
            table="{table}",
        )
    ]
    if set(series.formats) - {"general table"}:  # that name tells a reader nothing
        formats = [_(name) for name in series.formats]
        sentences.append(
            ngettext(
                "The format is {formats}.",
                "The formats are {formats}.",
                len(formats),
                formats=say.listing(formats),
            )
        )
    sentences += grid_point_sentences(series.grid_point)
    if series.timezone:
        sentences.append(_("Times are in {zone}.", zone=series.timezone))
    sentences += [*_conversions(series), _("Gaps are treated as missing data, never as calms.")]
    dropped = [
        (_("Duplicate timestamp"), series.repeated_rows),
        (_("Text instead of data"), series.text_rows),
        *((say.capital(_(reason)), rows) for reason, rows in series.other_dropped_rows),
    ]
    dropped = [row for row in dropped if row[1]]
    if sum(row[1] for row in dropped) == series.repeated_rows:
        repeats = ngettext(
            "{n} row was dropped, since it repeats an earlier time.",
            "{n} rows were dropped, since they repeat an earlier time.",
            series.repeated_rows,
        )
        sentences.append(repeats if dropped else _("No row was dropped."))
        return [Paragraph(" ".join(sentences), table=Ref("files"))]
    sentences.append(_("{dropped} counts the rows that were rejected on import."))
    columns = [Column(_("Reason")), Column(_("Rows"), "", say.whole)]
    return [
        Paragraph(" ".join(sentences), table=Ref("files"), dropped=Ref("dropped-rows")),
        Table("dropped-rows", _("Rows rejected on import."), Data(columns, dropped)),
    ]


def _conversions(series: Series) -> list[str]:
    by_unit: dict[str, list[str]] = {}
    for channel in series.channels:
        for unit in channel.logged_units:
            if unit != STANDARD_UNITS[channel.quantity]:
                by_unit.setdefault(unit, []).append(channel.column)
    return [
        _(
            "Values in {unit} were converted for {sensors}.",
            unit=unit.replace("deg", "°"),
            sensors=say.listing(names, most=3),
        )
        for unit, names in by_unit.items()
    ]


def _speed_over_time(evidence: MeasurementSummary, top: str) -> Figure:
    name, caption, pattern = {
        "record": ("speeds", _("Speed at {height}, record by record.", height=top), "%m-%d %H:%M"),
        "hour": ("hourly-trace", _("Hourly mean speed at {height}.", height=top), "%m-%d %H:%M"),
        "day": ("daily-means", _("Daily mean speed at {height}.", height=top), "%m-%d"),
        "month": ("monthly-trace", _("Mean speed at {height}, month by month.", height=top), "%m"),
    }[evidence.trace_step]
    trace, dated = evidence.trace_ms, not evidence.typical_year
    time = trace.index.to_numpy("datetime64[s]")
    rows = [
        (stamp(moment, pattern, dated), None if isnan(mean) else mean)
        for moment, mean in zip(time.tolist(), trace.tolist(), strict=True)
    ]
    return Figure(
        name,
        caption,
        _(
            "Line chart of the speed over time, which lies between {lowest} and {highest}.",
            lowest=say.speed(trace.min()),
            highest=say.speed(trace.max()),
        ),
        draw.speed_over_time(time, np.asarray(trace, dtype=np.float64), dated),
        Data([Column(_("Time")), col.mean_speed()], rows),
    )


def _coverage(evidence: MeasurementSummary) -> Figure:
    shown, dated = shown_sensors(evidence), not evidence.typical_year
    by_sensor = {sensor.column: sensor.monthly_coverage_pct for sensor in evidence.sensors}
    months = [stamp(month, "%m", dated) for month in evidence.months]
    caption = _("Data coverage by sensor and month. Darker cells have more missing data.")
    if len(shown) < len(by_sensor):
        caption += " " + _("The figure’s data file includes the sensors that are not shown.")
    return Figure(
        "coverage",
        caption,
        _("Grid of sensors against months, shaded by the share of valid data."),
        draw.coverage(evidence.months, {s.column: s.monthly_coverage_pct for s in shown}, dated),
        Data(
            [col.month(), *(Column(name, "%") for name in by_sensor)],
            list(zip(months, *by_sensor.values(), strict=True)),
        ),
    )
