"""What a site's build is asked to do, and how it ended."""

import datetime
from dataclasses import dataclass
from pathlib import Path

from windreport.build.cache.store import Cache
from windreport.model.caveat import Caveat


@dataclass(frozen=True)
class Job:
    site_dir: Path
    today: datetime.date
    pdf: bool
    cache: Cache
    docx: bool = False

    @property
    def name(self) -> str:
        return self.site_dir.name


@dataclass(frozen=True)
class Outcome:
    """How one site's build ended. `error` is None on success."""

    site: str
    error: str | None = None
    warnings: tuple[Caveat, ...] = ()
    reused: bool = False
    headline: str = ""  # the verdict, the grade, P50 and P90, and any broken limit
