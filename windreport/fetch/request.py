"""What to fetch, and how to tell of its progress."""

from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class Request:
    wind: str | None = None  # era5, power or open-meteo
    from_year: int | None = None
    to_year: int | None = None
    terrain: bool = False
    radius_km: int = 5  # within which the turbines stand
    timeout_s: float = 60


class Progress(Protocol):
    def tell(self, text: str) -> None: ...

    def warn(self, text: str) -> None: ...

    def start(self, title: str, steps: int) -> None: ...

    def advance(self) -> None: ...
