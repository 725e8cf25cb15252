"""The Data chapter of a site that has published figures and no record."""

from collections.abc import Callable, Iterable, Sequence

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Bullets,
    Cell,
    Chapter,
    Column,
    Data,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Table,
    Terms,
)
from windreport.chapters.common.grids import by_year_and_month_data
from windreport.chapters.common.notes import Notes
from windreport.language import N_, _, pgettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.record.published import FrequencyTable, Period, Published, Row, Statistics

_ORIGINS = {
    "frequency_table": N_("The wind speed distribution comes from the frequency table."),
    "sectors": N_("The wind speed distribution comes from the figures by sector."),
    "monthly": N_("The wind speed distribution comes from the figures by month."),
    "yearly": N_("The wind speed distribution comes from the figures by year."),
    "overall": N_("The wind speed distribution comes from the figures for the whole period."),
}
_CAPTIONS = {
    "sectors": N_("The published figures at {height}, by sector."),
    "monthly": N_("The published figures at {height}, by month."),
    "yearly": N_("The published figures at {height}, by year."),
    "overall": N_("The published figures at {height}, for the whole period."),
}
_GRID_CAPTIONS = {
    "mean_ms": N_("The published mean speed at {height} by month and year, in m/s."),
    "std_ms": N_("The published standard deviation at {height} by month and year, in m/s."),
    "k": N_("The published shape k at {height} by month and year."),
    "c_ms": N_("The published scale c at {height} by month and year, in m/s."),
}


def write(assessment: Assessment) -> Chapter | None:
    published = assessment.site.published
    if not published:
        return None
    finding = _(
        "This assessment is based on published figures for the wind at {height}, not on a time "
        "series.",
        height=say.height(published.height_m),
    )
    blocks: list[Block] = [
        Finding(finding, _(_ORIGINS[assessment.distribution.origin])),
        _sources(published),
    ]
    if published.table:
        blocks.append(_table_text(published.table))
    if statistics := published.statistics:
        blocks.append(_statistics_text(assessment, statistics))
        for name, rows in _with_overall(statistics).items():
            blocks += _as_given(name, rows, say.height(statistics.height_m))
    if contradictions := [
        w.message for w in assessment.warnings if w.code == "inconsistent-statistics"
    ]:
        blocks += [Heading(_("Inconsistencies in the published figures")), Bullets(contradictions)]
    return Chapter("data", _("Wind data"), blocks)


def notes(assessment: Assessment) -> Notes:
    if not assessment.site.published:
        return Notes()
    record = _(
        "The measurements behind the published figures were not available, so their coverage, "
        "their quality and the siting of the instruments could not be checked. This requires the "
        "time series."
    )
    shape = _(
        "A mean speed alone does not define the distribution, and the power density can be in "
        "error by a quarter or more. This requires a standard deviation, a shape k or a frequency "
        "table."
    )
    gaps = [(_("Measurements"), record)]
    if assessment.distribution.shape_assumed:
        gaps.append((_("Shape of the distribution"), shape))
    return Notes(gaps=gaps)


def _sources(published: Published) -> Terms:
    parts = (
        (published.table, _("Source of the frequencies"), _("Period of the frequencies")),
        (published.statistics, _("Source of the statistics"), _("Period of the statistics")),
    )
    items = []
    for part, source_label, period_label in parts:
        if part:
            items.append((source_label, part.source or _("Not stated.")))
            if part.period:
                items.append((period_label, _period_text(part.period)))
    return Terms(items)


def _period_text(period: Period) -> str:
    first, last = str(period.first_year), str(period.last_year)
    if (period.first_month, period.last_month) != (1, 12):
        first = f"{say.month(period.first_month)} {first}"
        last = f"{say.month(period.last_month)} {last}"
    return say.capital(first if first == last else _("{low} to {high}", low=first, high=last)) + "."


def _table_text(table: FrequencyTable) -> Paragraph:
    sentences = [
        _("The frequency table runs up to {speed} m/s.", speed=say.plain(table.edges_ms[-1])),
        _("{table} gives its frequencies, up to the last non-empty bin, normalised to 100 %."),
    ]
    if table.centres_deg is not None:
        sentences.append(_("It also divides them among {n} sectors.", n=table.centres_deg.size))
    return Paragraph(" ".join(sentences), table=Ref("frequency-table"))


def _statistics_text(assessment: Assessment, statistics: Statistics) -> Paragraph:
    origin = assessment.distribution.origin
    # The whole period's row is used only where nothing finer is given.
    used = {name for name in statistics.tables if name != "overall" or name == origin}
    rows = [row for name in used for row in statistics.tables[name]]
    sentences = [_("The statistics are reproduced here as published.")]
    if statistics.overall and origin != "overall":
        sentences.append(_("Those of the whole period serve only as a cross-check."))
    if any(row.k and row.c_ms for row in rows):
        sentences.append(
            _(
                "A published k and c are used unchanged, unless the mean given with them differs "
                "by over 5 %."
            )
            if any(row.k and row.c_ms and row.mean_ms for row in rows)
            else _("A published k and c are used unchanged.")
        )
    if any(row.k and not row.c_ms for row in rows):
        sentences.append(_("Where a mean and k are given, c is derived from them."))
    if any(not row.k and row.std_ms for row in rows):
        sentences.append(
            _("Where a mean and a standard deviation are given, k and c are estimated from them.")
        )
    if any(not row.k and not row.std_ms for row in rows):
        sentences.append(_("Where only a mean is given, the shape k is assumed."))
    if assessment.distribution.mixed:
        text = _(
            "The annual distribution is the weighted mixture of those of the rows. Averaging "
            "their k and c would misstate the power density."
        )
        sentences.append(text)
    if used and statistics.height_m != assessment.distribution.height_m:
        text = _(
            "In the chapters that follow, they are extrapolated from {given} to {height} with the "
            "adopted shear.",
            given=say.height(statistics.height_m),
            height=say.height(assessment.distribution.height_m),
        )
        sentences.append(text)
    return Paragraph(" ".join(sentences))


def _with_overall(statistics: Statistics) -> dict[str, Sequence[Row]]:
    """Append the whole period's row to the monthly or yearly table, unless that is a grid."""
    tables: dict[str, Sequence[Row]] = dict(statistics.tables)
    for name in ("monthly", "yearly"):
        rows = tables.get(name)
        if rows and not (rows[0].year and rows[0].month):
            tables[name] = [*rows, *tables.pop("overall", ())]
    return tables


def _as_given(name: str, rows: Sequence[Row], height: str) -> list[Block]:
    given = {
        quantity: show
        for quantity in _GRID_CAPTIONS
        if (show := _given_digits(getattr(row, quantity) for row in rows))
    }
    if rows[0].year and rows[0].month:
        return [
            Table(
                f"published-{quantity.removesuffix('_ms')}",
                _(_GRID_CAPTIONS[quantity], height=height),
                by_year_and_month_data(
                    {(row.year or 0, row.month or 0): getattr(row, quantity) for row in rows}, show
                ),
            )
            for quantity, show in given.items()
        ]
    titles = dict(
        zip(
            _GRID_CAPTIONS,
            (col.mean_speed(), col.deviation(), col.shape(), col.scale()),
            strict=True,
        )
    )
    columns = [
        Column(_("Sector") if name == "sectors" else _("Period")),
        Column(pgettext("share of the time", "Frequency"), "%", say.hundredths),
        *(
            Column(titles[quantity].title, titles[quantity].unit, show)
            for quantity, show in given.items()
        ),
    ]
    cells: list[list[Cell]] = [
        [_name(row), row.frequency_pct, *(getattr(row, quantity) for quantity in given)]
        for row in rows
    ]
    data = Data(columns, cells).without_empty_columns()
    return [Table(f"published-{name}", _(_CAPTIONS[name], height=height), data)]


def _given_digits(values: Iterable[float | None]) -> Callable[[float], str] | None:
    """As many decimals as any of the values has, up to four; None if there is no value."""
    known = [value for value in values if value is not None]
    exact = (n for n in range(1, 4) if all(round(value, n) == value for value in known))
    return say.decimals(next(exact, 4)) if known else None


def _name(row: Row) -> str:
    if row.centre_deg is not None:
        return say.degrees(row.centre_deg)
    if row.month:
        return say.capital(say.month(row.month))
    return str(row.year) if row.year else _("Whole period")
