"""What the sources of wind share: a year of hourly values, and the checks that it must pass."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from windreport.fetch.client import Client, Key, Service
from windreport.inputs.files.sources import SourceRecord
from windreport.inputs.gridded.grid import distance_km
from windreport.model.settings import Location

Range = tuple[float, float]
SPEED_MS: Range = (0, 90)
DIRECTION_DEG: Range = (0, 360)
CELSIUS: Range = (-95, 65)

MAX_GAPS_PCT = 10
_MAX_DISTANCE_KM = 50  # beyond half the diagonal of the coarsest grid


class BadReply(Exception):
    """What is wrong with a reply, as the end of a sentence."""


@dataclass(frozen=True)
class Year:
    year: int
    csv: bytes
    version: str
    missing_hours: int


@dataclass(frozen=True)
class WindSource:
    label: str  # as --wind takes it
    service: Service
    record: SourceRecord
    credit: str  # with places for {version} and {date}
    first_year: int
    # Yields each year once it is checked. The folder is for whatever must outlast a stop.
    download: Callable[[Client, Location, Sequence[int], Path], Iterator[Year]]
    key: Key | None = None


def read_csv(content: bytes, columns: Sequence[str]) -> pd.DataFrame:
    try:
        table = pd.read_csv(io.BytesIO(content))
    except ValueError:
        raise BadReply("is not a table") from None
    require_columns(table, columns)
    return table


def require_columns(table: pd.DataFrame, columns: Sequence[str]) -> None:
    if absent := [name for name in columns if name not in table.columns]:
        raise BadReply(f"has no column {', '.join(absent)}")


def check_place(latitude: object, longitude: object, location: Location) -> None:
    try:
        north, east = float(str(latitude)), float(str(longitude))
    except ValueError:
        raise BadReply("doesn't say which place it is for") from None
    away_km = float(distance_km(north, east, location.latitude, location.longitude))
    if not away_km <= _MAX_DISTANCE_KM:
        raise BadReply(f"is for another place, {north:g}, {east:g}, {away_km:,.0f} km away")


def check_year(
    table: pd.DataFrame, time: "pd.Series[pd.Timestamp]", year: int, ranges: Mapping[str, Range]
) -> int:
    """Every hour of the year once, with possible values. Returns how many hours have a gap."""
    hours = pd.date_range(f"{year}-01-01", f"{year}-12-31 23:00", freq="h")
    if not np.array_equal(time.to_numpy("datetime64[s]"), hours.to_numpy("datetime64[s]")):
        held = int(hours.isin(time).sum())
        raise BadReply(
            f"covers another period or is cut short: its {time.size:,} rows hold {held:,} of "
            f"the {hours.size:,} hours of {year}"
        )
    missing = np.zeros(hours.size, dtype=bool)
    for name, (lowest, highest) in ranges.items():
        values = pd.to_numeric(table[name], errors="coerce")
        if (table[name].notna() & ~values.between(lowest, highest)).any():
            raise BadReply(f"has values of {name} that are not within {lowest:g} to {highest:g}")
        missing |= values.isna().to_numpy()
    if 100 * missing.mean() > MAX_GAPS_PCT:
        raise BadReply(f"has gaps in {100 * missing.mean():.0f} % of the hours of {year}")
    return int(missing.sum())
