"""Published statistics by month, by year and by sector."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan

import numpy as np

from windreport.errors import InputError
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.published.figures_table import FREQUENCY, FiguresTable
from windreport.inputs.published.statistics_columns import (
    CENTRE,
    FIGURES,
    LIMITS,
    MONTH,
    MONTHS_ACROSS,
    YEAR,
    choose_height,
    has_figures,
    is_by_month,
    is_whole_period,
    is_year_by_month,
    month_number,
)
from windreport.inputs.tables.column_account import account_for
from windreport.inputs.tables.compass import parse_directions
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.language import _
from windreport.methods.arrays import Floats
from windreport.model.record.published import Row

MONTHLY_COLUMNS = (MONTH, YEAR, *FIGURES)
YEARLY_COLUMNS = (YEAR, *FIGURES)
SECTOR_COLUMNS = (CENTRE, FREQUENCY, *FIGURES)

_YEARS_BY_MONTH = (YEAR, *MONTHS_ACROSS)
_DEVIATION_OVER_MEAN = (0.06, 1.4)  # the range that the limits of Weibull k allow
_YEARS = (1800, 2200)
_SECTOR_COUNTS = range(4, 37)
_CENTRE_ROUNDING_DEG = 0.51


def row_problem(row: Row) -> tuple[str, str] | None:
    """The cause and the cure, where a row's figures describe no wind."""
    if not row.mean_ms and not (row.k and row.c_ms):
        return "These figures don't fix the wind speed.", "Give mean_ms, or both k and c_ms."
    low, high = _DEVIATION_OVER_MEAN
    if row.mean_ms and row.std_ms and not low <= row.std_ms / row.mean_ms <= high:
        return (
            f"No wind with a mean of {row.mean_ms:g} m/s has a deviation of {row.std_ms:g} m/s.",
            "Give the deviation of the 10-minute or hourly speeds, often half their mean.",
        )
    return None


def is_by_year(table: SmallTable) -> bool:
    return table.has("year") and has_figures(table)


def is_by_sector(table: SmallTable) -> bool:
    return table.has("centre_deg", "frequency_pct") and has_figures(table)


def read_months(file: TextFile, height_m: float | None, folder: SiteFolder) -> tuple[Row, ...]:
    if holds_years_by_month(file):
        return _read_years_by_month(file, folder)
    table = FiguresTable(file, MONTHLY_COLUMNS, is_by_month, "month,mean_ms,std_ms or month,k,c_ms")
    _prepare(table, "month", height_m, folder)
    texts = table.texts("month")
    months = [_month(text, table, line) for text, line in zip(texts, table.lines, strict=True)]
    dated = table.has("year") and any(table.texts("year"))
    years = _years(table) if dated else [None] * len(months)
    keys = [Row(year=year, month=month) for year, month in zip(years, months, strict=True)]
    cure = "Keep one row for each." if dated else "Keep one row a month, or add a column year."
    rows = _rows(table, keys, "month", cure)
    return tuple(sorted(rows, key=lambda row: (row.year or 0, row.month or 0)))


def holds_years_by_month(file: TextFile) -> bool:
    try:
        table = open_table(file, _YEARS_BY_MONTH, is_year_by_month, may_be_transposed=True)
    except InputError:
        return False
    return is_year_by_month(table)


def _read_years_by_month(file: TextFile, folder: SiteFolder) -> tuple[Row, ...]:
    table = FiguresTable(file, _YEARS_BY_MONTH, is_year_by_month, "year,Jan,Feb,Mar")
    _finish_table(table, "year", folder)
    years = _years(table)
    for index in (index for index, year in enumerate(years) if year in years[:index]):
        raise table.error("This year is given twice.", "Keep one row a year.", table.lines[index])
    means_ms = [table.numbers(m.key, *LIMITS["mean_ms"], required=False) for m in MONTHS_ACROSS]
    rows = tuple(
        Row(year=year, month=month, mean_ms=float(column[years.index(year)]))
        for year in sorted(years)
        for month, column in enumerate(means_ms, 1)
        if not isnan(column[years.index(year)])
    )
    if not rows:
        raise table.error("No row has figures.", "Give each month's mean speed.")
    return rows


def read_years(file: TextFile, height_m: float | None, folder: SiteFolder) -> tuple[Row, ...]:
    table = FiguresTable(file, YEARLY_COLUMNS, is_by_year, "year,mean_ms,std_ms or year,k,c_ms")
    _prepare(table, "year", height_m, folder)
    cure = "Keep one row a year. Rows by month and year belong under 'monthly'."
    rows = _rows(table, [Row(year=year) for year in _years(table)], "year", cure)
    return tuple(sorted(rows, key=lambda row: row.year or 0))


def read_sectors(
    file: TextFile, height_m: float | None, folder: SiteFolder
) -> tuple[tuple[Row, ...], int]:
    """The sectors that have wind, and the number into which they divide the compass."""
    table = FiguresTable(file, SECTOR_COLUMNS, is_by_sector, "centre_deg,frequency_pct,k,c_ms")
    _prepare(table, "centre_deg", height_m, folder)
    given_deg = _centres_deg(table) % 360
    for index in range(given_deg.size):
        if given_deg[index] in given_deg[:index]:
            raise table.error(
                f"The sector at {given_deg[index]:g}° is given twice.",
                "Keep one row for each. 360° is 0°.",
                table.lines[index],
            )
    first_deg = float(given_deg.min())

    def snapped_deg(count: int) -> list[float]:
        steps = np.round((given_deg - first_deg) * count / 360)
        return [float(centre) for centre in first_deg + steps * 360 / count]

    fitting = (
        count
        for count in _SECTOR_COUNTS
        if np.abs(given_deg - snapped_deg(count)).max() <= _CENTRE_ROUNDING_DEG
        and given_deg.size <= count <= 2 * given_deg.size
    )
    if (count := next(fitting, None)) is None:
        raise table.error(
            "These centres don't divide the compass into 4 to 36 equal sectors.",
            "Give the centre of every sector in degrees, with a frequency of 0 if it has no wind.",
        )
    keys = [
        Row(centre_deg=centre_deg % 360, frequency_pct=100 * float(share))
        for centre_deg, share in zip(snapped_deg(count), table.frequencies(folder), strict=True)
    ]
    # A sector without wind may have zeros for its k and c.
    table.keep([bool(key.frequency_pct) for key in keys])
    rows = _rows(table, [key for key in keys if key.frequency_pct], "sector", "Keep one row.")
    return tuple(sorted(rows, key=lambda row: row.centre_deg or 0)), count


def _prepare(table: FiguresTable, key: str, height_m: float | None, folder: SiteFolder) -> None:
    choose_height(table.source, height_m, folder)
    if not has_figures(table.source) and not table.has("c_ms"):
        table.texts("mean_ms")  # refuses the table, and lists its columns
    _finish_table(table, key, folder)


def _finish_table(table: FiguresTable, key: str, folder: SiteFolder) -> None:
    """Account for the columns, and drop a closing row for the whole period."""
    table.source.share_speed_unit()
    account_for(table.source, folder)
    *others, last = table.texts(key)
    if others and is_whole_period(last):
        table.keep([True] * len(others) + [False])
        message = _(
            "The row '{row}' of {file} sums up the others, and was not used.",
            row=last,
            file=table.name,
        )
        folder.warn("summary-row", message, "Remove it, or give it as wind.statistics.overall.")


def _centres_deg(table: FiguresTable) -> Floats:
    """In degrees, or as points of the compass."""
    texts = table.texts("centre_deg")
    if not any(character.isdigit() for character in "".join(texts)):
        bearings_deg = parse_directions(np.array(texts, dtype=object))[0]
        if not np.isnan(bearings_deg).any():
            # Twelve sectors borrow the names of sixteen: NNE is then 30°.
            return np.round(bearings_deg / 30) * 30 if len(texts) == 12 else bearings_deg
    return table.numbers("centre_deg", 0, 360)


def _rows(table: FiguresTable, keys: Sequence[Row], kind: str, cure_for_repeat: str) -> list[Row]:
    """Each key with the figures of its line. A period whose figures are all empty is left out."""
    columns = {name: table.numbers(name, *LIMITS[name], required=False) for name in LIMITS}
    rows: dict[Row, Row] = {}
    for index, key in enumerate(keys):
        figures = {
            name: float(values[index])
            for name, values in columns.items()
            if not isnan(values[index])
        }
        if not figures and key.centre_deg is None:
            continue
        row = replace(key, **figures)  # type: ignore[arg-type]
        if problem := row_problem(row):
            raise table.error(*problem, table.lines[index])
        if rows.setdefault(key, row) != row:
            raise table.error(f"This {kind} is given twice.", cure_for_repeat, table.lines[index])
    if not rows:
        raise table.error("No row has figures.", "Give mean_ms, or both k and c_ms.")
    return list(rows.values())


def _years(table: FiguresTable) -> list[int]:
    years = table.numbers("year", *_YEARS)
    for index in np.flatnonzero(years % 1):
        raise table.error(
            f"{years[index]:g} is not a year.", "Give four digits.", table.lines[index]
        )
    return [int(year) for year in years]


def _month(text: str, table: FiguresTable, line: int) -> int:
    if (month := month_number(text)) is None:
        raise table.error(
            f"'{text}' is not a month.",
            "Give 1 to 12, or a month's name. A year goes in a column of its own, "
            "and the figures of the whole period under wind.statistics.overall.",
            line,
        )
    return month
