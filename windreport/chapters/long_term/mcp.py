"""The Long term chapter: the measure-correlate-predict (MCP) fit and its correction."""

from windreport.assessment.long_term.caveats import (
    clocks_differ,
    describe_clock_offset,
    describe_obstacle,
)
from windreport.assessment.long_term.correlation import MIN_SECTOR_DAYS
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
from windreport.chapters.common.notes import Notes, formula
from windreport.chapters.common.origin import grid_point_sentences
from windreport.chapters.long_term.grid_points import grid_point_blocks
from windreport.figures.deferred import scatter, yearly_means
from windreport.language import N_, _, ngettext, pgettext
from windreport.language import wording as say
from windreport.methods.energy.exceedance import z_score
from windreport.model.assessment import Assessment
from windreport.model.long_term import Correlation, LongTerm, ReferenceSettings, ReferenceSummary

_METHODS = {"least_squares": N_("Least squares"), "variance_ratio": N_("Variance ratio")}
_MIN_YEARS_DRAWN = 3


def write(assessment: Assessment) -> Chapter | None:
    long_term = assessment.long_term
    if long_term is None:
        return None
    blocks: list[Block] = [_finding(long_term), _reference(long_term.reference)]
    blocks += grid_point_blocks(long_term)
    if long_term.correlation:
        blocks += _correlation(long_term, long_term.correlation)
    if long_term.mean_ms and (budget := assessment.project_results.project.budget):
        blocks.append(_interval(long_term.mean_ms, budget.term("long_term").value_pct))
    if len(long_term.reference.years) >= _MIN_YEARS_DRAWN:
        blocks += [Heading(_("Consistency of the reference")), *_years(long_term)]
    return Chapter("long_term", _("Long-term correction (MCP)"), blocks)


def _finding(long_term: LongTerm) -> Finding:
    if not long_term.mean_ms or not long_term.factor:
        return Finding(_("No long-term correction was made."), describe_obstacle(long_term))
    fields = {
        "height": say.height(long_term.height_m),
        "mean": f"{say.hundredths(long_term.mean_ms)} m/s",
        "measured": f"{say.hundredths(long_term.measured_mean_ms)} m/s",
        "change": f"{say.tenths(100 * abs(long_term.factor - 1))} %",
    }
    if abs(long_term.factor - 1) < 0.005:
        comparison = _(
            "The measurement period, at {measured}, was close to the long-term mean.", **fields
        )
    elif long_term.factor < 1:
        comparison = _(
            "The measurement period was windier, at {measured}, so all speeds are reduced by "
            "{change}.",
            **fields,
        )
    else:
        comparison = _(
            "The measurement period was less windy, at {measured}, so all speeds are increased by "
            "{change}.",
            **fields,
        )
    return Finding(
        _("The long-term mean speed at {height} is {mean}.", **fields),
        comparison,
        _("The power class, the yields and the economics are based on the corrected wind climate."),
    )


def _reference(reference: ReferenceSummary) -> Paragraph:
    fields = {
        "name": reference.name,
        "start": say.date(reference.start),
        "end": say.date(reference.end),
        "span": say.span(365.25 * reference.valid_years),
        "mean": say.hundredths(reference.mean_ms),
    }
    sentences = [
        _("The reference series, “{name}”, runs from {start} to {end}.", **fields)
        if reference.name
        else _("The reference series runs from {start} to {end}.", **fields),
        _(
            "It has {span} of valid data, with a mean of {mean} m/s at {height}.",
            height=say.height(reference.height_m),
            **fields,
        )
        if reference.height_m
        else _("It has {span} of valid data, with a mean of {mean} m/s.", **fields),
    ]
    if reference.modelled:
        sentences.append(_("It is the output of a weather model, not a measurement."))
    sentences += grid_point_sentences(reference.grid_point)
    if reference.removed:
        sentences.append(
            ngettext(
                "{n} impossible, stuck or isolated value was removed from it.",
                "{n} impossible, stuck or isolated values were removed from it.",
                reference.removed,
            )
        )
    return Paragraph(" ".join(sentences))


def _correlation(long_term: LongTerm, fit: Correlation) -> list[Block]:
    daily = fit.period == "day"
    lead = (
        _("{figure} compares the means of the days that both series cover to 90 % or more.")
        if daily
        else _("{figure} compares the means of the months that both series cover to 90 % or more.")
    )
    columns = [Column(_("Start")), Column(_("Reference"), "m/s"), Column(_("Site"), "m/s")]
    days = [day.isoformat() for day in fit.dates]
    rows = list(zip(days, fit.reference_ms.tolist(), fit.site_ms.tolist(), strict=True))
    label = _("Daily means") if daily else _("Monthly means")
    text = " ".join(filter(None, (lead, _cross_validation(fit), _clock(long_term))))
    blocks: list[Block] = [
        Heading(_("Correlation with the reference")),
        Paragraph(text, figure=Ref("correlation")),
        Figure(
            "correlation",
            _(
                "Mean speeds at {height} against those of the reference.",
                height=say.height(long_term.height_m),
            ),
            _("Scatter plot with a fitted line; R² is {r2}.", r2=say.thousandths(fit.r2)),
            scatter(fit.reference_ms, fit.site_ms, fit.line, label),
            Data(columns, rows),
        ),
    ]
    return [*blocks, _fit_table(long_term, fit)] if long_term.applied else blocks


def _cross_validation(fit: Correlation) -> str:
    if fit.held_out_error_pct is None:
        return ""
    return _(
        "In a cross-validation, each of {count} months was predicted from a fit to all the "
        "others: the root mean square error is {typical}, and the largest error {largest}.",
        count=say.whole(len(fit.held_out)),
        typical=say.percent(fit.held_out_error_pct),
        largest=say.percent(max(abs(month.error_pct) for month in fit.held_out)),
    )


def _clock(long_term: LongTerm) -> str:
    offset_hours, shift_hours = long_term.clock_offset_hours, long_term.settings.shift_hours
    sentences = []
    if shift_hours:
        text = _(
            "The reference’s timestamps were shifted by {hours} h, as specified for this site."
        )
        sentences.append(text.format(hours=say.plain(shift_hours)))
    if offset_hours is None:
        sentences.append(_("The time alignment of the two series could not be checked."))
    elif not clocks_differ(long_term):
        sentences.append(_("The two series are aligned in time, to within their resolution."))
    elif shift_hours:
        text = _(
            "The best correlation would be obtained with a shift of {hours} h.",
            hours=say.plain(offset_hours),
        )
        sentences.append(text)
    else:
        sentences += [describe_clock_offset(offset_hours), _("That shift was not applied.")]
    return " ".join(sentences)


def _fit_table(long_term: LongTerm, fit: Correlation) -> Table:
    columns = [
        Column(_("Wind direction")),
        Column(_("Concurrent days"), "", say.whole),
        Column(_("Long-term frequency"), "%", say.tenths),
        Column(_("Slope"), "", say.thousandths),
        Column(pgettext("of a regression", "Offset"), "m/s", say.hundredths),
        Column("R²", "", say.thousandths),
        Column(_("Regression used")),
    ]
    line = fit.line
    total_pct = 100.0 if fit.sectors else None
    rows = [
        (
            _("All directions"),
            long_term.overlap_days,
            total_pct,
            line.slope,
            line.offset_ms,
            fit.r2,
            None,
        ),
        *(
            (
                *(say.degrees(sector.centre_deg), sector.pairs, sector.share_pct),
                *(sector.line.slope, sector.line.offset_ms, sector.r2),
                _("Overall") if sector.fell_back else _("Sectoral"),
            )
            for sector in fit.sectors
        ),
    ]
    note = _(
        "The lines are fitted by the “{method}” method.",
        method=_(_METHODS[long_term.settings.method]),
    )
    if any(sector.fell_back for sector in fit.sectors):
        note += " " + _(
            "A sector with under {days}, or an R² under {r2}, uses the overall regression.",
            days=say.days(MIN_SECTOR_DAYS),
            r2=say.plain(long_term.settings.min_r2),
        )
    caption = _("MCP regression: site speed = slope × reference speed + offset.")
    data = Data(columns, rows).without_empty_columns()
    return Table("long-term-fit", caption, data, note, [0] if fit.sectors else [])


def _interval(mean_ms: float, uncertainty_pct: float) -> Paragraph:
    half_width_ms = mean_ms * z_score(95) * uncertainty_pct / 100
    return Paragraph(
        _(
            "The correction has an uncertainty of {uncertainty} %, which gives the long-term mean "
            "a 90 % interval of {low} to {high} m/s. This excludes the measurement uncertainty.",
            uncertainty=say.tenths(uncertainty_pct),
            low=say.tenths(max(mean_ms - half_width_ms, 0)),
            high=say.tenths(mean_ms + half_width_ms),
        )
    )


def _years(long_term: LongTerm) -> list[Block]:
    reference, trend = long_term.reference, long_term.reference.trend
    means_ms = {year.year: year.mean_ms for year in reference.years}
    fields = {
        "low": say.hundredths(min(means_ms.values())),
        "high": say.hundredths(max(means_ms.values())),
    }
    sentences = [
        _("Its annual means, for complete years, lie between {low} and {high} m/s.", **fields)
    ]
    if trend:
        fields["slope"] = say.hundredths(10 * trend.per_year)
        sentences.append(
            _(
                "Their trend of {slope} m/s per decade is significant at the 5 % level. It is not "
                "projected into the future, but may indicate an inconsistency in the reference.",
                **fields,
            )
            if trend.significant
            else _(
                "Their trend of {slope} m/s per decade is not significant at the 5 % level.",
                **fields,
            )
        )
    measured = (
        sorted({day.year for day in long_term.correlation.dates}) if long_term.correlation else []
    )
    rows = [(str(year), mean_ms) for year, mean_ms in means_ms.items()]
    return [
        Paragraph(" ".join(sentences)),
        Figure(
            "reference-years",
            _(
                "Annual mean speed of the reference in each complete year, against its long-term "
                "mean."
            ),
            _("Bar chart of annual mean speeds, from {low} to {high} m/s.", **fields),
            yearly_means(means_ms, measured, reference.mean_ms, trend.per_year if trend else None),
            Data([Column(_("Year")), col.mean_speed()], rows),
        ),
    ]


def notes(assessment: Assessment) -> Notes:
    long_term = assessment.long_term
    if not long_term or not long_term.applied:
        settings = long_term.settings if long_term else ReferenceSettings()
        text = _(
            "The period of the data may have been more or less windy than the long-term average. "
            "A measure-correlate-predict (MCP) correction requires {overlap} or more of dated "
            "measurements, and a longer, concurrent and well-correlated series from a nearby "
            "station or a reanalysis. That series must hold at least {span} of data, and ten "
            "years or more are recommended.",
            overlap=say.days(settings.min_overlap_days),
            span=say.span(max(365.25 * settings.min_years, settings.min_overlap_days)),
        )
        return Notes(gaps=[(_("Long-term correction"), text)])
    least_squares = long_term.settings.method == "least_squares"
    return Notes(
        methods=[
            Heading(_("Long-term correction")),
            Paragraph(
                _(
                    "In the measure-correlate-predict (MCP) method, a regression of the "
                    "concurrent means of the site, y, on those of the reference, x, gives the "
                    "long-term mean from the reference’s whole record. σ is a standard deviation, "
                    "and r the correlation coefficient. All measured speeds are then scaled by "
                    "one factor to reach that mean, since speeds predicted by the regression "
                    "would vary too little. With sectors, each regression is weighted by its "
                    "sector’s frequency."
                )
            ),
            formula(
                "long-term",
                f"a = {'r ' * least_squares}σy/σx; b = μ(y) − a μ(x); v(LT) = a μ(x(LT)) + b",
                r"a = "
                + (r"r\," if least_squares else "")
                + r"\sigma_y/\sigma_x \qquad b = \langle y\rangle - a\,\langle x\rangle \qquad "
                r"v_\mathrm{LT} = a\,\langle x_\mathrm{LT}\rangle + b",
            ),
        ],
        terms=[
            (
                _("Reference"),
                _(
                    "A long wind record from a nearby station, or from a reanalysis: a weather "
                    "model run over past decades. The measure-correlate-predict (MCP) method uses "
                    "it to correct the site’s measurements to the long term."
                ),
            )
        ],
    )
