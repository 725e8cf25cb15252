"""Appendix: the frequency table, and the other reference tables."""

from collections.abc import Mapping

from windreport.chapters.common.blocks import Block, Cell, Chapter, Column, Data, Paragraph, Table
from windreport.chapters.common.grids import by_month_data, month_by_year_table
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.resource.estimators import ESTIMATORS
from windreport.model.assessment import Assessment
from windreport.model.wind import Fit


def write(assessment: Assessment) -> Chapter:
    distribution, periods = assessment.distribution, assessment.periods
    top = say.height(distribution.height_m)
    note = (
        _("A bin includes its lower limit, and the last bin its upper limit too.")
        if distribution.observed
        else _(
            "These frequencies are computed, not observed. The last bin includes all higher speeds."
        )
    )
    caption = _("Frequency of wind speeds at {height}.", height=top)
    blocks: list[Block] = [
        Paragraph(_("This appendix gives the statistics behind the chapters on the wind climate.")),
        Table("frequency-table", caption, frequency_data(assessment), note),
    ]
    if has_monthly_fits(assessment):
        blocks += _monthly_fits(periods.monthly_fits, top)
    if assessment.evidence:
        caption = _("Standard deviation at {height} by month and year, in m/s.", height=top)
        blocks += month_by_year_table("deviation-by-year", caption, periods.month_by_year, "std_ms")
    return Chapter("frequencies", _("Wind statistics"), blocks, appendix=True)


def bins_label(assessment: Assessment) -> str:
    """The histogram's label: whether its frequencies are measured, modelled or published."""
    if series := assessment.site.series:
        return _("Modelled") if series.modelled else _("Measured")
    return _("Tabulated") if assessment.distribution.observed else _("Computed")


def frequency_data(assessment: Assessment) -> Data:
    distribution = assessment.distribution
    # The one Weibull of a single published row is the whole distribution.
    fitted = distribution.observed or distribution.mixed
    labels = [
        bins_label(assessment) if fitted else _("Weibull"),
        _("Weibull") if fitted else None,
        _("Rayleigh") if distribution.headline.method != "rayleigh" else None,
    ]
    shown = [index for index, label in enumerate(labels) if label]
    titles = [label for label in labels if label]
    columns = [
        Column(_("Speed"), "m/s"),
        Column(_("Hours per year"), "", say.whole),
        *(Column(title, "%", say.hundredths) for title in titles),
        *(Column(_("{what}, cumulative", what=title), "%", say.hundredths) for title in titles),
    ]
    rows: list[list[Cell]] = []
    for speed_bin in distribution.bins:
        in_bin_pct = speed_bin.frequency_pct, speed_bin.fitted_pct, speed_bin.rayleigh_pct
        cumulative_pct = (
            speed_bin.cumulative_pct,
            speed_bin.fitted_cumulative_pct,
            speed_bin.rayleigh_cumulative_pct,
        )
        speeds = _(
            "{low} to {high}", low=say.plain(speed_bin.from_ms), high=say.plain(speed_bin.to_ms)
        )
        shares = [values[index] for values in (in_bin_pct, cumulative_pct) for index in shown]
        rows.append([speeds, speed_bin.hours_per_year, *shares])
    return Data(columns, rows).without_empty_columns()


def has_monthly_fits(assessment: Assessment) -> bool:
    months = assessment.periods.monthly_fits.values()
    return len(months) > 1 and any(fit.weibull for fits in months for fit in fits)


def _monthly_fits(months: Mapping[int, tuple[Fit, ...]], top: str) -> list[Block]:
    def table(name: str, caption: str) -> Table:
        rows: dict[str, dict[int, float]] = {}
        for month, fits in months.items():
            for fit in fits:
                row = rows.setdefault(_(ESTIMATORS[fit.method].label), {})
                row |= {month: getattr(fit.weibull, name)} if fit.weibull else {}
        data = by_month_data(_("Estimator"), {k: v for k, v in rows.items() if v}, say.hundredths)
        gaps = any(None in row for row in data.rows)
        note = _("A dash indicates that the estimator does not apply.") if gaps else ""
        return Table(f"monthly-{name[0]}", caption, data, note)

    return [
        table("k", _("Shape k at {height}, by month and estimator.", height=top)),
        table("c_ms", _("Scale c at {height} in m/s, by month and estimator.", height=top)),
    ]
