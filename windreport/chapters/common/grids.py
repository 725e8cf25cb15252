"""Tables with a column for each month."""

from collections.abc import Callable, Mapping, Sequence

from windreport.chapters.common.blocks import Column, Data, Table
from windreport.language import _
from windreport.language import wording as say
from windreport.model.wind import MonthOfYear

HALF_MONTH_DAYS = 14


def by_month_data(
    title: str, rows: Mapping[str, Mapping[int, float]], show: Callable[[float], str]
) -> Data:
    """Only the months that some row has."""
    months = sorted({month for row in rows.values() for month in row})
    return Data(
        [
            Column(title),
            *(Column(say.capital(say.short_month(month)), "", show) for month in months),
        ],
        [[name, *map(row.get, months)] for name, row in rows.items()],
    )


def by_year_and_month_data(
    cells: Mapping[tuple[int, int], float], show: Callable[[float], str]
) -> Data:
    rows: dict[str, dict[int, float]] = {}
    for (year, month), value in sorted(cells.items()):
        rows.setdefault(str(year), {})[month] = value
    return by_month_data(_("Year"), rows, show)


def month_by_year_table(
    name: str, caption: str, months: Sequence[MonthOfYear], quantity: str
) -> list[Table]:
    """No table where there is only one year, which the monthly one shows."""
    kept = [
        month for month in months if month.data_days is None or month.data_days >= HALF_MONTH_DAYS
    ]
    if len({month.year for month in kept}) < 2:
        return []
    cells = {(month.year, month.month): getattr(month, quantity) for month in kept}
    note = _("A month with under {n} days of data is left out.", n=HALF_MONTH_DAYS)
    data = by_year_and_month_data(cells, say.hundredths)
    return [Table(name, caption, data, note if len(kept) < len(months) else "")]
