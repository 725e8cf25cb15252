"""The comparison of the grid points around the site, as references."""

from windreport.chapters.common.blocks import Block, Column, Data, Heading, Paragraph, Ref, Table
from windreport.chapters.common.origin import coordinates
from windreport.language import _
from windreport.language import wording as say
from windreport.model.long_term import LongTerm


def grid_point_blocks(long_term: LongTerm) -> list[Block]:
    fits = long_term.grid_points
    if len(fits) < 2 or all(fit.r2 is None for fit in fits):
        return []
    columns = [
        Column(_("Grid point")),
        Column(_("Distance"), "km", say.tenths),
        Column(_("Reference"), "m/s", say.hundredths),
        Column("R²", "", say.thousandths),
        Column(_("Long-term mean at the site"), "m/s", say.hundredths),
    ]
    rows = [
        (
            coordinates(fit.point),
            *(fit.point.distance_km, fit.reference_mean_ms, fit.r2, fit.long_term_mean_ms),
        )
        for fit in fits
    ]
    chosen = next(row for row, fit in enumerate(fits) if fit.used)
    text = _(
        "Each grid point around the site was tested as the reference ({table}). The best "
        "correlated is {place}.",
        place=coordinates(fits[chosen].point),
        table="{table}",
    )
    data = Data(columns, rows).without_empty_columns()
    return [
        Heading(_("Choice of grid point")),
        Paragraph(text, table=Ref("grid-points")),
        Table("grid-points", _("Grid points, nearest first."), data, "", [chosen]),
    ]
