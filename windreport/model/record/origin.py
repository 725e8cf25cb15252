"""Where a site's data comes from: a download, or a point of a weather model's grid."""

import datetime
from dataclasses import dataclass


@dataclass(frozen=True)
class DataSource:
    name: str
    model: str | None
    role: str  # as that of its files
    address: str
    licence: str
    commercial_use: bool
    versions: tuple[str, ...]
    fetched: datetime.date  # the latest download
    credits: tuple[str, ...]  # in the words that the provider requires


@dataclass(frozen=True)
class GridPoint:
    latitude: float
    longitude: float
    distance_km: float | None  # from the site; None where there is no site


@dataclass(frozen=True)
class GridPointFit:
    """How well one of the grid points around the site follows its record."""

    point: GridPoint
    reference_mean_ms: float
    r2: float | None
    long_term_mean_ms: float | None  # at the site, had this point been used
    used: bool
