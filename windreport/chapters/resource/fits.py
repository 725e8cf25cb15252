"""The estimators side by side: ranked where a histogram was observed, else only listed."""

from windreport.chapters.common import columns as col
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
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.methods.resource.estimators import ESTIMATORS
from windreport.methods.resource.weibull import Weibull
from windreport.model.climate import GIVEN
from windreport.model.wind import Distribution, Fit

_GOOD_R2 = 0.95


def comparison(distribution: Distribution) -> list[Block]:
    """A paragraph on the choice, then the table and any figure that it refers to."""
    return _ranked(distribution) if distribution.observed else _unranked(distribution)


def fit_label(fit: Fit) -> str:
    return _("Published k") if fit.method == GIVEN else _(ESTIMATORS[fit.method].label)


def fitted_power_wm2(weibull: Weibull, distribution: Distribution) -> float:
    return distribution.power_density_wm2 * weibull.mean_cube / distribution.mean_cube


def _ranked(distribution: Distribution) -> list[Block]:
    table, panels = _estimators(distribution), []
    for fit in distribution.fits:
        if fit.weibull and fit.scores:
            r2 = "" if fit.scores.r2 is None else f"\nR² {say.thousandths(fit.scores.r2)}"
            panels.append((fit_label(fit), f"k {say.hundredths(fit.weibull.k)}{r2}", fit.weibull))
    figure = Figure(
        "estimator-fits",
        _("The curve of each estimator over the histogram, closest fit first."),
        _("A small histogram for each estimator, with its Weibull curve drawn over it."),
        draw.estimator_panels(distribution.bins, panels),
        table.data,
    )
    return [_choice(distribution), table, figure]


def _choice(distribution: Distribution) -> Paragraph:
    headline, closest = distribution.headline, distribution.fits[0]
    sentences = [
        _("{table} ranks the methods of estimating k and c."),
        _("This report uses the “{used}” method, which also gives the closest fit.")
        if closest is headline
        else _("This report uses the “{used}” method; the “{closest}” method fits most closely."),
    ]
    if headline.scores and (r2 := headline.scores.r2) is not None:
        text = (
            _("The fit used matches the histogram well (R² of {r2}).")
            if r2 >= _GOOD_R2
            else _("The fit used is only an approximate match (R² of {r2}).")
        )
        sentences.append(text.format(r2=say.thousandths(r2)))
    sentences.append(
        _("Yields are computed from the records themselves, not from the fitted curve.")
        if distribution.origin == "series"
        else _("Yields are computed from the table itself, not from the fitted curve.")
    )
    return Paragraph(
        " ".join(sentences),
        table=Ref("estimators"),
        used=fit_label(headline),
        closest=fit_label(closest),
    )


def _estimators(distribution: Distribution) -> Table:
    columns = [
        Column("R²", "", say.decimals(4)),
        Column(_("RMSE"), f"× {say.whole(1e3)}", say.hundredths),
        Column("χ²", f"× {say.whole(1e6)}", say.tenths),
        Column(_("Power density error"), "%", say.tenths),
    ]
    cells: dict[str, list[Cell]] = {
        fit.method: [
            scores.r2,
            1e3 * scores.rmse,
            None if scores.chi2 is None else 1e6 * scores.chi2,
            scores.power_density_error_pct,
        ]
        for fit in distribution.fits
        if (scores := fit.scores)
    }
    note = _("The scores compare the frequencies of the histogram’s bins.")
    return _table(distribution, _("Weibull estimators, closest fit first."), columns, cells, note)


def _unranked(distribution: Distribution) -> list[Block]:
    sentences = [
        _(
            "Without observed frequencies, no estimator can be scored or ranked. {table} gives "
            "the result of each applicable estimator."
        )
    ]
    if distribution.mixed:
        text = _(
            "The adopted distribution is a mixture of those of the published rows, weighted by "
            "their frequencies. Its k and c only summarise it: the yields come from the mixture "
            "itself."
        )
        sentences.append(text)
    columns = [
        Column(_("Most probable speed"), "m/s", say.hundredths),
        Column(_("Speed of maximum energy"), "m/s", say.hundredths),
        col.power_density(),
    ]
    cells: dict[str, list[Cell]] = {
        fit.method: [
            weibull.most_probable_ms,
            weibull.max_energy_ms,
            fitted_power_wm2(weibull, distribution),
        ]
        for fit in distribution.fits
        if (weibull := fit.weibull)
    }
    return [
        Paragraph(" ".join(sentences), table=Ref("estimators")),
        _table(distribution, _("Weibull parameters by each estimator."), columns, cells, ""),
    ]


def _table(
    distribution: Distribution,
    caption: str,
    columns: list[Column],
    cells: dict[str, list[Cell]],
    note: str,
) -> Table:
    rows: list[list[Cell]] = []
    by_reason: dict[str | None, list[str]] = {}
    for fit in distribution.fits:
        if fit.weibull:
            rows.append([fit_label(fit), fit.weibull.k, fit.weibull.c_ms, *cells[fit.method]])
        else:
            rows.append([fit_label(fit), *[None] * (2 + len(columns))])
            by_reason.setdefault(fit.not_applicable, []).append(_("“{name}”", name=fit_label(fit)))
    reasons = [
        ngettext(
            "{estimators} is not applicable: {reason}.",
            "{estimators} are not applicable: {reason}.",
            len(labels),
            estimators=say.listing(labels),
            reason=reason,
        )
        for reason, labels in by_reason.items()
    ]
    return Table(
        "estimators",
        caption,
        Data([Column(_("Estimator")), col.shape(), col.scale(), *columns], rows),
        " ".join([note, _("The row in bold is used."), *reasons]).strip(),
        [distribution.fits.index(distribution.headline)],
    )
