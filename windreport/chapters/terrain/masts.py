"""The section on several masts: what each measured, and how well they predict each other."""

from collections.abc import Iterator

from windreport.chapters.common import columns
from windreport.chapters.common.blocks import (
    Block,
    Column,
    Data,
    Dataset,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.language import _
from windreport.language import wording as say
from windreport.model.terrain.flow import FlowResults, MastWind
from windreport.model.terrain.masts import shown_name


def signed(value: float) -> str:
    return ("+" if round(value, 1) > 0 else "") + say.tenths(value)


def finding(flow: FlowResults) -> str:
    errors_pct = [abs(test.error_pct) for test in flow.cross_predictions if test.comparable]
    if not errors_pct:
        return ""
    return _(
        "The largest error in predicting one mast’s mean speed from another’s is {error}.",
        error=say.percent(max(errors_pct)),
    )


def blocks(flow: FlowResults) -> Iterator[Block]:
    yield Heading(_("Masts and cross-prediction"))
    yield Paragraph(
        _(
            "Each mast is assessed separately ({records}, {winds}). The earlier chapters describe "
            "the main mast, at the site’s location."
        ),
        records=Ref("mast-records"),
        winds=Ref("mast-winds"),
    )
    yield _records(flow)
    yield _winds(flow)
    yield from _quality_control(flow)
    yield Paragraph(
        _(
            "{table} predicts the wind at each mast from each of the others, as for a turbine. "
            "The error includes those of the shear and of the instruments as well as that of the "
            "flow model."
        ),
        table=Ref("cross-prediction"),
    )
    yield _cross_prediction(flow)


def _records(flow: FlowResults) -> Table:
    heads = [
        Column(_("Mast")),
        Column(_("Latitude"), "°", say.decimals(5)),
        Column(_("Longitude"), "°", say.decimals(5)),
        Column(_("Elevation"), "m", say.whole),
        Column(_("Start")),
        Column(_("End")),
        Column(_("Coverage"), "%", say.tenths),
    ]
    rows = [
        (
            shown_name(mast.name),
            *(mast.location.latitude, mast.location.longitude, mast.location.elevation_m),
            say.date(record.start) if record and not record.typical_year else None,
            say.date(record.end) if record and not record.typical_year else None,
            record.coverage_pct if record else None,
        )
        for mast in flow.masts
        for record in [mast.evidence]
    ]
    caption = _("Position and record of each mast.")
    return Table("mast-records", caption, Data(heads, rows).without_empty_columns())


def _winds(flow: FlowResults) -> Table:
    heads = [
        Column(_("Mast")),
        columns.height(),
        Column(_("Measured"), "m/s", say.hundredths),
        Column(_("Used"), "m/s", say.hundredths),
        Column(_("Correction")),
        Column(_("Shear exponent"), "", say.thousandths),
        Column("RIX", "%", say.tenths),
    ]
    rows = [
        (
            *(shown_name(mast.name), mast.height_m, mast.measured_mean_ms, mast.mean_ms),
            _correction(mast),
            mast.shear.alpha if mast.shear.measured else None,
            mast.flow.rix_pct if mast.flow else None,
        )
        for mast in flow.masts
    ]
    measured = [mast.shear.measured for mast in flow.masts]
    assumed = _("Where no exponent is shown, the shear is assumed.")
    return Table(
        "mast-winds",
        _("Mean speed at the top of each mast, as measured and as used."),
        Data(heads, rows).without_empty_columns(),
        note=""
        if all(measured)
        else assumed
        if any(measured)
        else _("No mast measures the shear."),
    )


def _quality_control(flow: FlowResults) -> Iterator[Block]:
    """Of the further masts: the main one's is in the chapter on the campaign."""
    records = [(mast.name, mast.evidence) for mast in flow.masts[1:] if mast.evidence]
    heads = [
        Column(_("Mast")),
        Column(_("Sensor")),
        columns.height(),
        Column(_("Coverage"), "%", say.tenths),
        Column(_("Records removed"), "", say.whole),
        columns.mean_speed(),
    ]
    rows = [
        (name, each.column, each.height_m, each.coverage_pct, each.removed, each.mean)
        for name, record in records
        for each in record.anemometers
    ]
    yield Table("mast-sensors", _("Anemometers of the other masts."), Data(heads, rows))
    removals = [
        (name, each.column, each.reason, each.records)
        for name, record in records
        for each in record.removals
    ]
    if removals:
        data = Data([*heads[:2], Column(_("Reason")), heads[4]], removals)
        yield Dataset("mast-removals", _("Records removed at the other masts."), data)


def _correction(mast: MastWind) -> str:
    if mast.through:
        return _("To the period of: {mast}", mast=shown_name(mast.through))
    if mast.period == "reference" and mast.long_term and mast.long_term.correlation:
        return _("Long term, R² {r2}", r2=say.hundredths(mast.long_term.correlation.r2))
    return _("Not corrected")


def _cross_prediction(flow: FlowResults) -> Table:
    heads = [
        Column(_("Predicted from")),
        Column(_("Mast")),
        Column(_("Distance"), "km", say.tenths),
        columns.height(),
        Column(_("Predicted"), "m/s", say.hundredths),
        Column(_("Used"), "m/s", say.hundredths),
        Column(_("Error"), "%", signed),
    ]
    rows = [
        (
            *(shown_name(test.source), shown_name(test.target), test.distance_m / 1000),
            *(test.height_m, test.predicted_ms, test.measured_ms, test.error_pct),
        )
        for test in flow.cross_predictions
    ]
    note = _("Pairs without a common period are excluded from the uncertainty.")
    return Table(
        "cross-prediction",
        _("Cross-prediction of the mean speed between masts."),
        Data(heads, rows),
        note="" if all(mast.comparable for mast in flow.masts) else note,
    )
