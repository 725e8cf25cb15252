"""The reports under preview: built in a scratch folder, so that nothing published is touched."""

import gc
import queue
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from windreport.build import output
from windreport.build.cache.fingerprint import content_hash
from windreport.build.job import Outcome
from windreport.build.run import build_sites
from windreport.errors import WindreportError
from windreport.model.caveat import Caveat

PORTFOLIO = ""  # in place of a site's name
_PDF = "report.pdf"


@dataclass(frozen=True)
class Status:
    """What the preview adds to a page."""

    errors: tuple[str, ...]
    warnings: tuple[Caveat, ...]
    version: str  # changes whenever the page should be loaded again


class Preview:
    """One thread builds, with `rebuild` and `print_requested`. Any may call the rest."""

    def __init__(self, sites_dir: Path, scratch: Path, jobs: int) -> None:
        self._sites_dir, self._jobs = sites_dir, jobs
        self._web_dir, self._pdf_dir = scratch / "web", scratch / "pdf"
        # Replaced whole and never changed, so that other threads need no lock.
        self._outcomes: dict[str, Outcome] = {}
        self._build_error: str | None = None
        self._requests: queue.SimpleQueue[tuple[str, str, Future[bytes]]] = queue.SimpleQueue()
        self.building = True

    def rebuild(
        self, on_outcome: Callable[[Outcome], None], on_error: Callable[[str], None]
    ) -> None:
        """Bring every site up to date, and tell of those that have changed."""

        def note(outcome: Outcome) -> None:
            earlier = self._outcomes.get(outcome.site)
            self._outcomes = {**self._outcomes, outcome.site: outcome}
            was_error = earlier and earlier.error
            if outcome.error != was_error or not (outcome.reused or outcome.error):
                on_outcome(outcome)

        self.building = True
        try:
            build = build_sites(
                self._sites_dir, self._web_dir, pdf=False, jobs=self._jobs, on_outcome=note
            )
            self._outcomes = {outcome.site: outcome for outcome in build.outcomes}
            self._build_error = None
        except WindreportError as error:
            self._build_error = str(error)
            on_error(self._build_error)
        self.building = False
        gc.collect()

    def knows(self, site: str) -> bool:
        return site in self._outcomes

    def read(self, site: str, name: str) -> bytes | None:
        """A file that a build wrote. No other name is ever looked up on disk."""
        folder = self._folder(site)
        try:
            listed = folder is not None and name in output.written_files(folder)
            return (folder / name).read_bytes() if folder and listed else None
        except OSError:  # a rebuild has just removed it
            return None

    def status(self, site: str) -> Status:
        outcomes, folder = self._outcomes, self._folder(site)
        relevant = [
            outcome for name, outcome in sorted(outcomes.items()) if site in (name, PORTFOLIO)
        ]
        errors = tuple(filter(None, [self._build_error, *(outcome.error for outcome in relevant)]))
        warnings = outcomes[site].warnings if site in outcomes else ()
        files = output.written_files(folder) if folder else {}
        cures = [warning.cure for warning in warnings]
        return Status(errors, warnings, content_hash((errors, cures, files)))

    def can_print(self, site: str, name: str) -> bool:
        """Whether this names the PDF of the site's report, or of an edition that it has."""
        path = PurePosixPath(name)
        if path.name != _PDF or not self.knows(site):
            return False
        return name == _PDF or self.read(site, str(path.with_name("index.html"))) is not None

    def pdf(self, site: str, name: str = _PDF) -> bytes:
        """Wait for the building thread to print it. Raises WindreportError if that fails."""
        future: Future[bytes] = Future()
        self._requests.put((site, name, future))
        return future.result()

    def print_requested(self) -> None:
        while not self._requests.empty():
            site, name, future = self._requests.get()
            try:
                future.set_result(self._print(site, name))
            except WindreportError as error:
                future.set_exception(error)

    def _print(self, site: str, name: str) -> bytes:
        [outcome] = build_sites(self._sites_dir, self._pdf_dir, [site], jobs=self._jobs).outcomes
        if outcome.error:
            raise WindreportError(outcome.error)
        if name not in output.written_files(self._pdf_dir / site):
            raise WindreportError("The site no longer has this edition.")
        return (self._pdf_dir / site / name).read_bytes()

    def _folder(self, site: str) -> Path | None:
        return self._web_dir / site if site == PORTFOLIO or self.knows(site) else None
