"""Wind figures that come without their time series, as their source gives them."""

from dataclasses import dataclass

from windreport.methods.arrays import Floats


@dataclass(frozen=True)
class Row:
    """The statistics of a period or a sector. It has a mean, or k and c, or more."""

    mean_ms: float | None = None
    std_ms: float | None = None
    k: float | None = None
    c_ms: float | None = None
    year: int | None = None
    month: int | None = None
    centre_deg: float | None = None
    frequency_pct: float | None = None


@dataclass(frozen=True)
class Period:
    """The calendar months that published figures cover, both ends included."""

    first_year: int
    first_month: int
    last_year: int
    last_month: int

    @property
    def months(self) -> int:
        return 12 * (self.last_year - self.first_year) + self.last_month - self.first_month + 1


@dataclass(frozen=True, eq=False)
class FrequencyTable:
    """`shares` has a row for each sector and a column for each bin, and sums to one.

    A table without directions has one row. A first bin from 0 to 0 holds the calms.
    """

    height_m: float
    edges_ms: Floats
    shares: Floats
    centres_deg: Floats | None = None
    source: str | None = None
    period: Period | None = None


@dataclass(frozen=True)
class Statistics:
    height_m: float
    source: str | None = None
    overall: tuple[Row, ...] = ()  # one row at most
    monthly: tuple[Row, ...] = ()  # each with a year, or none of them
    yearly: tuple[Row, ...] = ()
    sectors: tuple[Row, ...] = ()  # those that have wind
    sector_count: int = 0
    period: Period | None = None

    @property
    def tables(self) -> dict[str, tuple[Row, ...]]:
        """Those that are given, in the order in which they are preferred."""
        names = ("sectors", "monthly", "yearly", "overall")
        return {name: rows for name in names if (rows := getattr(self, name))}


@dataclass(frozen=True, eq=False)
class Published:
    """It has a frequency table, statistics or both. `height_m` is that of the first present."""

    height_m: float
    table: FrequencyTable | None = None
    statistics: Statistics | None = None

    @property
    def period(self) -> Period | None:
        """As stated for the table that gives the distribution, unless its rows name their years."""
        if self.table:
            return self.table.period
        assert self.statistics
        rows = next(iter(self.statistics.tables.values()))
        return None if rows[0].year else self.statistics.period

    @property
    def sources(self) -> list[str]:
        parts = (self.table, self.statistics)
        return list(dict.fromkeys(part.source for part in parts if part and part.source))
