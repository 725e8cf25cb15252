"""The wind by month, season, year and hour."""

from collections.abc import Mapping
from math import isnan

from windreport.chapters.appendices.frequencies import has_monthly_fits
from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Chapter,
    Column,
    Data,
    Dataset,
    Figure,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.common.grids import HALF_MONTH_DAYS, month_by_year_table
from windreport.chapters.common.notes import Notes
from windreport.figures import deferred as draw
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.calendar import MONTH_HOURS, season_months
from windreport.model.assessment import Assessment
from windreport.model.wind import PeriodStatistics

_FLAT_MS = 0.25  # a smaller range is no cycle worth naming
_FULL_YEAR_DAYS = 330
_SEASONS = {
    "winter": N_("Winter ({first}–{last})"),
    "spring": N_("Spring ({first}–{last})"),
    "summer": N_("Summer ({first}–{last})"),
    "autumn": N_("Autumn ({first}–{last})"),
}


def write(assessment: Assessment) -> Chapter | None:
    periods, top = assessment.periods, say.height(assessment.distribution.height_m)
    if not periods.monthly and not periods.yearly:
        return None
    blocks: list[Block] = []
    if periods.monthly:
        blocks += [Finding(_month_finding(assessment, top), _hour_finding(assessment))]
        blocks += _months(assessment, top)
        blocks += [
            Heading(_("Seasonal and interannual variation") if periods.yearly else _("Seasons"))
        ]
        blocks += [_seasons(assessment, top)]
        blocks += [Paragraph(_year_finding(assessment))] if periods.yearly else []
    else:
        blocks += [Finding(_year_finding(assessment))]
    if periods.yearly:
        blocks += _years(assessment, top)
    if periods.hourly:
        blocks += [Heading(_("Time of day")), *_hours(assessment, top)]
    return Chapter("time", _("Seasonal and daily variation"), blocks)


def notes(assessment: Assessment) -> Notes:
    periods, gaps = assessment.periods, []
    if not periods.monthly:
        gaps.append((_("Seasons"), _("The seasonal cycle requires figures for each month.")))
    if not periods.hourly:
        gaps.append(
            (_("Time of day"), _("The daily cycle requires records at most six hours apart."))
        )
    return Notes(gaps=gaps)


def _month_finding(assessment: Assessment, top: str) -> str:
    thin = assessment.evidence.thin_months if assessment.evidence else ()
    means_ms = {
        say.month(month): period.mean_ms
        for month, period in assessment.periods.monthly.items()
        if month not in thin
    }
    if len(means_ms) < 2:
        return _("Too few months have data to show the seasonal variation.")
    (strong, highest), (weak, lowest) = say.extreme(means_ms, max), say.extreme(means_ms, min)
    if highest - lowest < _FLAT_MS:
        text = (
            _("The monthly means at {height} all lie within 0.3 m/s of each other.")
            if len(means_ms) == 12
            else _(
                "Of the {n} months with enough data, the means at {height} all lie within 0.3 m/s "
                "of each other."
            )
        )
    elif len(means_ms) == 12:
        text = _(
            "The wind at {height} is strongest in {strong} ({high}) and weakest in {weak} ({low})."
        )
    else:
        text = _(
            "Of the {n} months with enough data, the wind at {height} is strongest in {strong} "
            "({high}) and weakest in {weak} ({low})."
        )
    return text.format(
        n=len(means_ms),
        height=top,
        strong=say.listing(strong),
        high=say.speed(highest),
        weak=say.listing(weak),
        low=say.speed(lowest),
    )


def _hour_finding(assessment: Assessment) -> str:
    means_ms = {hour.hour: hour.mean_ms for hour in assessment.periods.hourly}
    if len(means_ms) < 4 or not assessment.evidence or assessment.evidence.valid_days < 7:
        return ""
    high, low = (pick(means_ms, key=means_ms.__getitem__) for pick in (max, min))
    whole_day = len(means_ms) == 24
    if means_ms[high] - means_ms[low] < _FLAT_MS:
        if whole_day:
            return _("Through the day, the mean speed hardly changes.")
        return _("Over the hours with data, the mean speed hardly changes.")
    text = (
        _(
            "Through the day, the mean speed ranges from {low} at about {calm} to {high} at about "
            "{windy}."
        )
        if whole_day
        else _(
            "Over the hours with data, the mean speed ranges from {low} at about {calm} to {high} "
            "at about {windy}."
        )
    )
    return text.format(
        low=say.speed(means_ms[low]),
        calm=say.hour(low),
        high=say.speed(means_ms[high]),
        windy=say.hour(high),
    )


def _full_years_ms(assessment: Assessment) -> dict[int, float]:
    return {
        year: period.mean_ms
        for year, period in assessment.periods.yearly.items()
        if (period.data_days or 0) >= _FULL_YEAR_DAYS
        or (period.data_days is None and period.months in (None, 12))
    }


def _year_finding(assessment: Assessment) -> str:
    full_ms = {str(year): mean_ms for year, mean_ms in _full_years_ms(assessment).items()}
    sentences = []
    if len(full_ms) < 2:
        sentences.append(
            _("With fewer than two full years, the data does not show the interannual variability.")
        )
    else:
        (strong, highest), (weak, lowest) = say.extreme(full_ms, max), say.extreme(full_ms, min)
        text = (
            _("Each of the {n} full years has a mean speed of {high}.")
            if strong == weak
            else _(
                "Over the {n} full years, the annual mean speed ranges from {low} in {weak} to "
                "{high} in {strong}."
            )
        )
        years = {"strong": say.listing(strong), "weak": say.listing(weak)}
        speeds = {"high": say.speed(highest), "low": say.speed(lowest)}
        sentences.append(text.format(n=len(full_ms), **years, **speeds))
    if len(full_ms) < len(assessment.periods.yearly):
        sentences.append(
            _(
                "A calendar year with under {n} days of data is incomplete, and is biased towards "
                "the seasons that it covers.",
                n=_FULL_YEAR_DAYS,
            )
            if assessment.evidence
            else _(
                "A year that lacks some months is incomplete, and is biased towards the seasons "
                "that it covers."
            )
        )
    return " ".join(sentences)


def _months(assessment: Assessment, top: str) -> list[Block]:
    periods = assessment.periods
    months = periods.monthly
    data = _period_data(
        _("Month"), {say.capital(say.month(month)): period for month, period in months.items()}
    )
    blocks: list[Block] = [Paragraph(months_apart_text(assessment))] if periods.months_apart else []
    if len(months) > 1:
        panels = {
            _("Mean speed (m/s)"): {month: period.mean_ms for month, period in months.items()},
            _("Power density (W/m²)"): {
                month: period.power_density_wm2 for month, period in months.items()
            },
        }
        caption = _("Mean speed and power density at {height}, by month.", height=top)
        alt = _("Two bar charts by month: mean speed, and power density.")
        blocks.append(Figure("months", caption, alt, draw.month_bars(panels), data))
    note = _(
        "All years are combined. The most probable speed and the speed of maximum energy follow "
        "from k and c. Energy density is for one whole month."
    )
    blocks.append(
        Table("monthly", _("Wind statistics at {height}, by month.", height=top), data, note)
    )
    if has_monthly_fits(assessment):
        text = _("{k} and {c} give each month’s k and c by every estimator that applies.")
        blocks.append(Paragraph(text, k=Ref("monthly-k"), c=Ref("monthly-c")))
    return blocks


def months_apart_text(assessment: Assessment) -> str:
    """Why the months don't add up to the year."""
    distribution, months = assessment.distribution, assessment.periods.monthly
    cause = (
        _(
            "The monthly figures come from their own table, and those for the year from the "
            "frequency table."
        )
        if distribution.observed
        else _(
            "The monthly figures come from their own table, and those for the year from the table "
            "of sectors."
        )
    )
    if len(months) < 12:
        return cause

    def over_year(name: str) -> float:
        return float(
            MONTH_HOURS @ [getattr(period, name) for period in months.values()] / MONTH_HOURS.sum()
        )

    effect = _(
        "They need not agree: at {height} the months add up to {months_mean} m/s and "
        "{months_power}, against {mean} m/s and {power} for the year.",
        height=say.height(distribution.height_m),
        months_mean=say.hundredths(over_year("mean_ms")),
        months_power=say.power_density(over_year("power_density_wm2")),
        mean=say.hundredths(distribution.mean_ms),
        power=say.power_density(distribution.power_density_wm2),
    )
    return f"{cause} {effect}"


def _period_data(title: str, periods: Mapping[str, PeriodStatistics]) -> Data:
    columns = [
        Column(title),
        Column(_("Days of data"), "", lambda days: say.whole(days) if days >= 1 else "< 1"),
        *(col.mean_speed(), col.deviation(), col.shape(), col.scale()),
        Column(_("Most probable"), "m/s", say.hundredths),
        Column(_("Most energetic"), "m/s", say.hundredths),
        *(col.power_density(), col.energy_density()),
    ]
    rows = [
        (
            *(name, p.data_days, p.mean_ms, p.std_ms, p.k, p.c_ms),
            *(p.most_probable_ms, p.max_energy_ms, p.power_density_wm2, p.energy_density_kwh_m2),
        )
        for name, p in periods.items()
    ]
    return Data(columns, rows).without_empty_columns()


def _seasons(assessment: Assessment, top: str) -> Table:
    named, seasons = {}, assessment.periods.seasonal
    for season, period in seasons.items():
        first, last = season_months(season, assessment.site.location.latitude)[::2]
        named[_(_SEASONS[season], first=say.short_month(first), last=say.short_month(last))] = (
            period
        )
    notes = [_("Energy density is for one whole season.")]
    if any(period.months != 3 for period in seasons.values()):
        notes.append(_("Where a season lacks a month, it is represented by the others."))
    caption = _("Wind statistics at {height}, by season.", height=top)
    return Table("seasonal", caption, _period_data(_("Season"), named), " ".join(notes))


def _years(assessment: Assessment, top: str) -> list[Block]:
    periods, full_ms = assessment.periods, _full_years_ms(assessment)
    data = _period_data(_("Year"), {str(year): period for year, period in periods.yearly.items()})
    notes = [_("Each year is analysed separately. Energy density is normalised to 8,760 hours.")]
    if periods.years_apart:
        notes.append(_("The figures for the whole period come from another table, and may differ."))
    rows = [
        row
        for row, period in zip(data.rows, periods.yearly.values(), strict=True)
        if period.data_days is None or period.data_days >= HALF_MONTH_DAYS
    ] or data.rows
    if len(rows) < len(data.rows):
        notes.append(_("A year with under {n} days of data is left out.", n=HALF_MONTH_DAYS))
    caption = _("Wind statistics at {height}, by calendar year.", height=top)
    shown = Data(data.columns, rows)
    blocks: list[Block] = [Table("yearly", caption, shown, " ".join(notes), full=data)]
    if len(full_ms) > 3:
        caption = _("Mean speed at {height} in each full year.", height=top)
        alt = _("Bar chart of the mean speed in each year.")
        blocks.append(Figure("years", caption, alt, draw.year_bars(full_ms), data))
    statistics = assessment.site.published and assessment.site.published.statistics
    shown_as_given = statistics and all(row.mean_ms for row in statistics.monthly)
    if not shown_as_given:
        caption = _("Mean speed at {height} by month and year, in m/s.", height=top)
        blocks += month_by_year_table("month-by-year", caption, periods.month_by_year, "mean_ms")
    return blocks


def hour_label(assessment: Assessment) -> str:
    zone = assessment.site.series and assessment.site.series.timezone
    return _("Time of day ({clock})", clock=zone or _("as recorded"))


def _hours(assessment: Assessment, top: str) -> list[Block]:
    hourly, grid = assessment.periods.hourly, assessment.periods.month_hour_mean_ms
    label = hour_label(assessment)
    by_hour = Data(
        [Column(_("Hour from")), col.mean_speed(), col.power_density()],
        [(say.hour(hour.hour), hour.mean_ms, hour.power_density_wm2) for hour in hourly],
    )
    blocks: list[Block] = [
        Figure(
            "hours",
            _("Mean speed at {height}, by hour of the day.", height=top),
            _("Bar chart of the mean speed in each hour of the day."),
            draw.daily_cycle({hour.hour: hour.mean_ms for hour in hourly}, label),
            by_hour,
        ),
        Dataset(
            "hourly", _("Wind statistics at {height}, by hour of the day.", height=top), by_hour
        ),
    ]
    if grid is not None and len(assessment.periods.monthly) > 1:
        rows = [
            (say.capital(say.month(month)), *(None if isnan(mean) else mean for mean in means))
            for month, means in enumerate(grid.tolist(), 1)
            if month in assessment.periods.monthly
        ]
        caption = _("Mean speed at {height}, by month and hour.", height=top)
        if any(None in row for row in rows):
            caption = " ".join([caption, _("White cells have no data.")])
        blocks.append(
            Figure(
                "month-by-hour",
                caption,
                _("Grid of months against hours of the day, shaded by mean speed."),
                draw.month_by_hour(grid, label, _("Mean speed (m/s)")),
                Data([col.month(), *(Column(say.hour(hour), "m/s") for hour in range(24))], rows),
            )
        )
    return blocks
