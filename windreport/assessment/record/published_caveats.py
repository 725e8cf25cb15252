"""Warnings about published figures: those that contradict each other, and those missing."""

from collections.abc import Iterator, Mapping, Sequence

from windreport.assessment.record.published import agree, row_distribution
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.methods.resource.weibull import Weibull
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.record.published import Row, Statistics

_CURE = "Check the figures against their source, and remove those that are wrong."
_DEVIATION_TOLERANCE = 0.2  # fitted k and observed deviations often differ by a tenth
_NAMED_ROWS = 4
_HIGHEST_LIKELY_MEAN_MS = 14
_TABLES = {
    "frequency_table": N_("the frequency table"),
    "sectors": N_("the table of sectors"),
    "monthly": N_("the monthly table"),
    "yearly": N_("the annual table"),
    "overall": N_("the overall statistics"),
}


def row_caveats(statistics: Statistics, method: str, origin: str) -> Iterator[Caveat]:
    """Rows whose own figures disagree: one warning for each table and kind of mismatch.

    `origin` is the table that gives the distribution.
    """
    serious = True  # one is enough for the summary, and the table that counts most comes first
    for name, rows in statistics.tables.items():
        used = {row: row_distribution(row, method).weibull for row in rows}
        scales = [
            row
            for row in rows
            if row.mean_ms
            and row.c_ms
            and not agree(Weibull(used[row].k, row.c_ms).mean_ms, row.mean_ms)
        ]
        if scales:
            finding, outcome = _wrong_scale(scales[0], used[scales[0]])
            message = _message(finding, outcome, _others(scales, len(rows)), name, origin)
            yield Caveat("inconsistent-statistics", message, _CURE, serious)
            serious = False
        deviations = [
            row
            for row in rows
            if row.k
            and row.std_ms
            and abs(used[row].std_ms / row.std_ms - 1) > _DEVIATION_TOLERANCE
        ]
        if deviations:
            finding, outcome = _wrong_deviation(deviations[0], used[deviations[0]])
            message = _message(finding, outcome, _others(deviations, len(rows)), name, origin)
            yield Caveat("inconsistent-statistics", message, _CURE)


def _message(finding: str, outcome: str, others: list[str], table: str, origin: str) -> str:
    """Says what is kept only of a row that is used, and whether the yields rest on it."""
    if table == origin:
        return " ".join([finding, outcome, *others])
    unaffected = _(
        "This does not affect the distribution or the annual yields, which follow {used}.",
        used=_(_TABLES[origin]),
    )
    return " ".join([finding, *([] if table == "overall" else [outcome]), *others, unaffected])


def _wrong_scale(row: Row, used: Weibull) -> tuple[str, str]:
    assert row.mean_ms
    assert row.c_ms
    finding = _(
        "The published figures for {period} contradict each other: a scale c of {c} m/s with a "
        "shape k of {k} implies a mean speed of {implied}, but the mean is given as {mean} m/s.",
        period=_row_name(row),
        c=say.plain(row.c_ms),
        k=say.hundredths(used.k),
        implied=say.speed(Weibull(used.k, row.c_ms).mean_ms),
        mean=say.plain(row.mean_ms),
    )
    outcome = _(
        "For these figures, the mean and k are retained, giving a c of {c} m/s.",
        c=say.hundredths(used.c_ms),
    )
    return finding, outcome


def _wrong_deviation(row: Row, used: Weibull) -> tuple[str, str]:
    finding = _(
        "The published figures for {period} contradict each other: a shape k of {k} implies a "
        "standard deviation of {implied}, but it is given as {deviation} m/s.",
        period=_row_name(row),
        k=say.hundredths(used.k),
        implied=say.speed(used.std_ms),
        deviation=say.plain(row.std_ms or 0),
    )
    return finding, _("The published k is retained.")


def _others(rows: Sequence[Row], total: int) -> list[str]:
    others = rows[1:]
    if not others:
        return []
    if len(others) <= _NAMED_ROWS:
        return [_("The same applies to {periods}.", periods=say.listing(map(_row_name, others)))]
    if len(rows) == total:
        return [_("The same applies to every other row of that table.")]
    return [
        ngettext(
            "The same applies to {n} other row of that table.",
            "The same applies to {n} other rows of that table.",
            len(others),
        )
    ]


def _row_name(row: Row) -> str:
    if row.centre_deg is not None:
        return _("the sector at {bearing}", bearing=say.degrees(row.centre_deg))
    if row.month:
        return f"{say.month(row.month)} {row.year or ''}".strip()
    return str(row.year) if row.year else _("the whole period")


def table_caveats(climates: Mapping[str, WindClimate]) -> Iterator[Caveat]:
    """Tables whose means disagree with the first, which gives the distribution."""
    (used, climate), *others = climates.items()
    for name, other in others:
        partial = other.month is not None and len(set(other.month.tolist())) < 12
        if not partial and not agree(other.sample.mean_ms, climate.sample.mean_ms):
            message = _(
                "The published figures contradict each other: the mean speed at {height} is "
                "{used_mean} m/s by {used}, but {other_mean} m/s by {other}. The distribution, "
                "the power class and the annual yields follow {used}.",
                height=say.height(climate.height_m),
                used=_(_TABLES[used]),
                used_mean=say.hundredths(climate.sample.mean_ms),
                other=_(_TABLES[name]),
                other_mean=say.hundredths(other.sample.mean_ms),
            )
            yield Caveat("inconsistent-statistics", message, _CURE, serious=True)


def year_caveats(
    given: Mapping[int, WindClimate], from_months: Mapping[int, WindClimate]
) -> Iterator[Caveat]:
    """Years whose own row disagrees with their twelve months."""
    years = [
        str(year)
        for year, part in from_months.items()
        if year in given
        and len(part.mixed) == 12
        and not agree(part.sample.mean_ms, given[year].sample.mean_ms)
    ]
    if years:
        message = _(
            "The published figures contradict each other: the mean speed given for {years} "
            "differs by over 5 % from that of the months. The table of years shows the given "
            "value, and all other results use the months.",
            years=say.listing(years),
        )
        yield Caveat("inconsistent-statistics", message, _CURE)


def month_caveats(statistics: Statistics, origin: str) -> Iterator[Caveat]:
    present = {row.month for row in statistics.monthly}
    missing = [say.month(month) for month in range(1, 13) if month not in present]
    if not present or not missing:
        return
    message = _("The monthly table has no figures for {months}.", months=say.listing(missing))
    if origin == "monthly":
        bias = _(
            "The other months are taken to represent the whole year, which may be a large error."
        )
        message = f"{message} {bias}"
    cure = "Add the months, or remove wind.statistics.monthly and give figures for the whole year."
    yield Caveat("months-not-given", message, cure, serious=origin == "monthly")


def speed_caveats(climate: WindClimate) -> Iterator[Caveat]:
    if climate.sample.mean_ms > _HIGHEST_LIKELY_MEAN_MS:
        message = _(
            "The published figures give a mean speed of {speed}, which hardly any site has. If "
            "they are in another unit, every result is wrong.",
            speed=say.speed(climate.sample.mean_ms),
        )
        yield Caveat("implausible-speed", message, "Give the speeds in m/s.", serious=True)
