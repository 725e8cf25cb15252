"""The Data chapter's account of what was removed: why, when, and with what effect."""

import datetime
from collections.abc import Sequence

from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Column,
    Data,
    Figure,
    Paragraph,
    Ref,
    Table,
)
from windreport.figures import deferred as draw
from windreport.figures.content import Span, shorten_label
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.model.record.measurements import MeasurementSummary, Removal, TimeSpan
from windreport.model.record.quality import Check
from windreport.model.site import Site

_CHECKS: dict[Check, str] = {
    "spike": N_("isolated spikes"),
    "stuck": N_("stuck sensors"),
    "dead": N_("failed anemometers"),
    "icing": N_("icing"),
    "disagreement": N_("inconsistencies between sensors"),
}
_MAX_REASONS = 10
_MAX_PERIODS = 6
_MAX_NAMES = 6

# The removals by reason, and by whether the exclusions file gave it.
Groups = dict[tuple[str, bool], list[Removal]]


def stamp(moment: datetime.date, pattern: str, dated: bool) -> str:
    """A time for a data file, in ISO order. `pattern` is what follows the year."""
    return moment.strftime(f"%Y-{pattern}" if dated else pattern)


def short_time(time: datetime.datetime, dated: bool) -> str:
    """A time for a table's cell, with its year if `dated`."""
    year = f" {time.year}" if dated else ""
    return f"{time.day} {say.short_month(time.month)}{year}, {time:%H:%M}"


def removal_blocks(evidence: MeasurementSummary, site: Site, top_m: float) -> list[Block]:
    screened = _screened_for(evidence, site)
    if not evidence.removals:
        return [Paragraph(f"{screened} {_('No data was removed.')}")]
    groups = _grouped(evidence.removals)
    listed = _("{table} counts the values removed; the data files themselves are unchanged.")
    blocks: list[Block] = [
        Paragraph(f"{screened} {listed}", table=Ref("removals")),
        _by_reason(evidence, groups),
    ]
    if sum(len(removal.periods) for removal in evidence.removals) > 1:
        blocks.append(_timeline(evidence, groups))
    return [*blocks, _longest_periods(evidence), *_cleaning_effect(evidence, top_m)]


def _screened_for(evidence: MeasurementSummary, site: Site) -> str:
    """Only the checks that these sensors allow are claimed."""
    if not site.quality.automatic:
        return _(
            "The record was screened for impossible values only: the other automatic checks "
            "were switched off."
        )
    checks = [_(_CHECKS[check]) for check in evidence.checks]
    return _(
        "The record was screened for {faults}.",
        faults=say.listing([_("impossible values"), *checks]),
    )


def _grouped(removals: Sequence[Removal]) -> Groups:
    """Largest first. The rarest of a long exclusions file's reasons share a group."""
    groups: Groups = {}
    for removal in removals:
        groups.setdefault((removal.reason, removal.rule == "excluded"), []).append(removal)
    keys = sorted(groups, key=lambda key: -sum(removal.records for removal in groups[key]))
    rare = [key for key in keys if key[1]][_MAX_REASONS:]
    kept = {key: groups[key] for key in keys if key not in rare}
    for key in rare:
        kept.setdefault((_("Other reasons"), True), []).extend(groups[key])
    return kept


def _names(evidence: MeasurementSummary, columns: Sequence[str]) -> str:
    names = list(dict.fromkeys(columns))
    if len(names) == len(evidence.sensors) > 1:
        return _("All")
    if len(names) > _MAX_NAMES or (len(names) > 2 and sum(map(len, names)) > 70):
        return ngettext("{n} sensor", "{n} sensors", len(names))
    return ", ".join(names)


def _small_percent(share_pct: float) -> str:
    return say.hundredths(share_pct) if share_pct >= 0.01 else f"< {say.hundredths(0.01)}"


def _by_reason(evidence: MeasurementSummary, groups: Groups) -> Table:
    logged = {sensor.column: sensor.valid + sensor.removed for sensor in evidence.sensors}
    columns = [
        Column(_("Reason")),
        Column(_("Identified by")),
        Column(_("Sensors")),
        Column(_("Values"), "", say.whole),
        Column(_("Share of the sensors’ values"), "%", _small_percent),
    ]
    rows = []
    for (reason, excluded), removals in groups.items():
        names = [removal.column for removal in removals]
        records = sum(removal.records for removal in removals)
        found_by = _("Exclusions file") if excluded else _("Automatic check")
        found_by = _("Data file") if removals[0].rule == "flagged" else found_by
        share_pct = 100 * records / sum(logged[name] for name in set(names))
        rows.append((reason, found_by, _names(evidence, names), records, share_pct))
    note = _("Each value is counted under the first reason that applies.")
    return Table("removals", _("Values removed, by reason."), Data(columns, rows), note)


def _period_columns() -> list[Column]:
    titles = _("Reason"), _("Sensors"), _("Start"), _("End")
    return [*map(Column, titles), Column(_("Records"), "", say.whole)]


def _timeline(evidence: MeasurementSummary, groups: Groups) -> Figure:
    dated = not evidence.typical_year
    bars: dict[str, list[Span]] = {}
    for (reason, excluded), removals in groups.items():
        label = _("{reason} (excluded)", reason=shorten_label(reason, 26)) if excluded else reason
        spans = {_clock_span(p.start, p.stop) for removal in removals for p in removal.periods}
        bars.setdefault(label, []).extend(sorted(spans))
    end = evidence.end + datetime.timedelta(seconds=evidence.step_s)
    rows = [
        (
            removal.reason,
            removal.column,
            stamp(period.start, "%m-%d %H:%M", dated),
            stamp(period.stop, "%m-%d %H:%M", dated),
            period.records,
        )
        for removal in evidence.removals
        for period in removal.periods
    ]
    return Figure(
        "removal-periods",
        _(
            "Periods in which values were removed, from any sensor. Short periods are widened for "
            "visibility."
        ),
        _("Timeline of the record, with a row of marks for each reason."),
        draw.removals(_clock_span(evidence.start, end), bars, dated),
        Data(_period_columns(), rows),
    )


def _clock_span(start: datetime.datetime, stop: datetime.datetime) -> Span:
    return start.replace(tzinfo=None), stop.replace(tzinfo=None)


def _merge_close_periods(periods: Sequence[TimeSpan]) -> list[TimeSpan]:
    """Merge periods split by a short gap, such as a few hours removed for another reason."""
    joined = list(periods[:1])
    for period in periods[1:]:
        last = joined[-1]
        shorter = min(last.stop - last.start, period.stop - period.start)
        if period.start - last.stop <= shorter / 10:
            joined[-1] = TimeSpan(last.start, period.stop, last.records + period.records)
        else:
            joined.append(period)
    return joined


def _longest_periods(evidence: MeasurementSummary) -> Table:
    shared: dict[tuple[str, TimeSpan], list[str]] = {}
    for removal in evidence.removals:
        for period in _merge_close_periods(removal.periods):
            shared.setdefault((removal.reason, period), []).append(removal.column)
    longest = sorted(shared, key=lambda key: -key[1].records)[:_MAX_PERIODS]

    rows = [
        (
            reason,
            _names(evidence, shared[reason, span]),
            short_time(span.start, not evidence.typical_year),
            short_time(span.stop, not evidence.typical_year),
            span.records,
        )
        for reason, span in sorted(longest, key=lambda key: key[1].start)
    ]
    caption = _("Longest periods removed.") if len(longest) < len(shared) else _("Periods removed.")
    return Table("main-periods", caption, Data(_period_columns(), rows))


def _cleaning_effect(evidence: MeasurementSummary, top_m: float) -> list[Block]:
    cleaned = [sensor for sensor in evidence.anemometers if sensor.removed]
    if not cleaned:
        return [Paragraph(_("No wind speed was removed, so the means are unchanged."))]
    main = max(
        (sensor for sensor in evidence.anemometers if sensor.height_m == top_m),
        key=lambda sensor: sensor.valid,
    )
    before, after = (say.hundredths(ms or 0) for ms in (main.mean_before_cleaning, main.mean))
    fields = {"sensor": main.column, "before": f"{before} m/s", "after": f"{after} m/s"}
    sentence = Paragraph(
        _("Quality control leaves the mean of {sensor} unchanged at {after}.", **fields)
        if before == after
        else _("Quality control changes the mean of {sensor} from {before} to {after}.", **fields)
    )
    blocks: list[Block] = [sentence]
    names = {sensor.column for sensor in cleaned}
    if any(r.rule == "flagged" and r.column in names for r in evidence.removals):
        text = _(
            "The means before quality control already exclude values that the data file marks as "
            "invalid."
        )
        blocks.append(Paragraph(text))
    if cleaned == [main]:
        return blocks
    columns = [
        Column(_("Sensor")),
        Column(_("Values removed"), "", say.whole),
        Column(_("Share"), "%", _small_percent),
        Column(_("Mean before"), "m/s", say.hundredths),
        Column(_("Mean after"), "m/s", say.hundredths),
        Column(_("Change"), "%", say.tenths),
    ]
    rows: list[Sequence[Cell]] = []
    for sensor in cleaned:
        before_ms, after_ms = sensor.mean_before_cleaning, sensor.mean
        change_pct = (
            100 * (after_ms / before_ms - 1) if before_ms and after_ms is not None else None
        )
        share_pct = 100 * sensor.removed / (sensor.valid + sensor.removed)
        rows.append((sensor.column, sensor.removed, share_pct, before_ms, after_ms, change_pct))
    note = _("The mean before quality control already excludes impossible values.")
    caption = _("Effect of quality control on each anemometer concerned.")
    return [*blocks, Table("cleaning-effect", caption, Data(columns, rows), note)]
