"""Builds the chosen sites and the portfolio page."""

import datetime
import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path

from windreport.build import output, portfolio, selection
from windreport.build.one_site import Job, Outcome, build_site
from windreport.errors import UsageError, WindreportError
from windreport.publish.pdf import load_weasyprint


@dataclass(frozen=True)
class Build:
    outcomes: tuple[Outcome, ...]  # in name order
    orphans: tuple[Path, ...]  # reports in the output whose site no longer exists


def build_sites(
    sites_dir: str | os.PathLike[str] = "sites",
    output_dir: str | os.PathLike[str] = "output",
    names: Sequence[str] = (),
    *,
    pdf: bool = True,
    jobs: int = 1,
    force: bool = False,
    on_outcome: Callable[[Outcome], None] = lambda _: None,
) -> Build:
    """Build the named sites, or all. A site that fails has an outcome with an `error`.

    Raises WindreportError for a fault that stops every site, such as a missing folder.
    """
    sites_dir, output_dir = Path(sites_dir), Path(output_dir)
    known = selection.find_sites(sites_dir, output_dir)
    chosen = selection.select(names, known, sites_dir)
    if pdf:
        load_weasyprint()
    today = _today()
    work = [Job(sites_dir / name, output_dir / name, today, pdf, force) for name in chosen]
    outcomes = []
    try:
        output_dir.mkdir(parents=True, exist_ok=True)
        with output.locked(output_dir):
            portfolio.require_own_index(output_dir)
            for outcome in _run(work, jobs):
                outcomes.append(outcome)
                on_outcome(outcome)
            portfolio.update_portfolio(output_dir, known, outcomes)
    except OSError as error:
        raise WindreportError(output.disk_fault(error, output_dir)) from None
    outcomes.sort(key=lambda outcome: outcome.site)
    return Build(tuple(outcomes), tuple(portfolio.orphans(output_dir, known)))


def _today() -> datetime.date:
    """The date of a report that sets none."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.date.today()
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    except (ValueError, OverflowError, OSError):
        raise UsageError(f"SOURCE_DATE_EPOCH is '{epoch}'. Set it to seconds since 1970.") from None


def _run(work: list[Job], jobs: int) -> Iterator[Outcome]:
    if min(jobs, len(work)) <= 1:
        yield from map(build_site, work)
        return
    # Forking a process that has loaded Pango or started threads can hang.
    pool = ProcessPoolExecutor(min(jobs, len(work)), multiprocessing.get_context("spawn"))
    try:
        futures = {pool.submit(build_site, job): job for job in work}
        for future in as_completed(futures):
            try:
                yield future.result()
            except BrokenProcessPool:
                site_dir = futures[future].site_dir
                cure = "Build it again, with --jobs 1 if memory is short."
                yield Outcome(site_dir.name, f"{site_dir}: A worker process died. {cure}")
    finally:
        pool.shutdown(cancel_futures=True)
