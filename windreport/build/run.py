"""Builds the chosen sites and the portfolio."""

import contextlib
import datetime
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, as_completed
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from windreport.build import output, selection, tasks
from windreport.build.cache import reuse
from windreport.build.cache.store import open_cache
from windreport.build.job import Job, Outcome
from windreport.build.portfolio import Portfolio, orphans
from windreport.build.user_errors import as_user_error
from windreport.build.workers import Helpers, InProcess, Workers
from windreport.errors import UsageError, WindreportError

_MAX_HELPERS = 3  # one site has too few figures to repay more
_SITES_PER_WORKER = 20  # each PDF leaves about 1 MiB behind

_Finished = Iterator[tuple[Job, Future[reuse.BuiltSite]]]


@dataclass(frozen=True)
class Build:
    outcomes: tuple[Outcome, ...]  # in name order
    orphans: tuple[Path, ...]  # reports in the output whose site no longer exists
    outdated: tuple[str, ...] = ()  # sites not asked for, whose inputs are newer than their report


def build_sites(
    sites_dir: str | os.PathLike[str] = "sites",
    output_dir: str | os.PathLike[str] = "output",
    names: Sequence[str] = (),
    *,
    pdf: bool = True,
    docx: bool = False,
    jobs: int = 1,
    force: bool = False,
    on_outcome: Callable[[Outcome], None] = lambda _: None,
    on_start: Callable[[list[str]], None] = lambda _: None,
    on_wait: Callable[[], None] = lambda: None,
) -> Build:
    """Build the named sites, or all. A site that fails has an outcome with an `error`.

    `on_start` gets the sites that have changed, and `on_wait` is called if another build holds
    the output. Raises WindreportError for an error that stops every site, such as a missing folder.
    """
    sites_dir, output_dir = Path(sites_dir), Path(output_dir)
    outcomes: dict[str, Outcome] = {}
    with as_user_error(output_dir), contextlib.ExitStack() as stack:
        known = selection.find_sites(sites_dir, output_dir)
        chosen = selection.select(names, known, sites_dir)
        cache = open_cache(output_dir, reuse=not force)
        job_for = partial(Job, today=_today(), pdf=pdf, docx=docx, cache=cache)
        output_dir.mkdir(parents=True, exist_ok=True)
        stack.enter_context(output.locked(output_dir, on_wait))
        output.recover(output_dir)
        portfolio = Portfolio(output_dir, known, job_for(selection.any_site(sites_dir, known)))

        def finish(outcome: Outcome) -> None:
            portfolio.note(outcome)
            outcomes[outcome.site] = outcome
            on_outcome(outcome)

        changed = []
        for job in (job_for(sites_dir / name) for name in chosen):
            if outcome := reuse.recall(job, output_dir / job.name):
                finish(outcome)
            else:
                changed.append(job)

        executor: Executor = InProcess()
        if changed:
            portfolio.begin(job.name for job in changed)
            if len(changed) == 1:
                finished = _make_alone(changed[0], min(jobs - 1, _MAX_HELPERS), portfolio, stack)
            else:
                if jobs > 1:
                    executor = stack.enter_context(
                        Workers(min(jobs, len(changed)), _SITES_PER_WORKER)
                    )
                finished = _make_many(changed, executor)
            on_start([job.name for job in changed])
            for job, future in finished:
                finish(_install(job, future, output_dir / job.name))
            cache.trim()
        portfolio.write(executor)
        in_order = tuple(outcomes[name] for name in sorted(outcomes))
        readable_cache = replace(
            cache, reuse=True
        )  # --force concerns only the sites that were asked for
        outdated = tuple(
            name
            for name in known
            if name not in outcomes
            and reuse.is_outdated(
                job_for(sites_dir / name, cache=readable_cache), output_dir / name
            )
        )
        return Build(in_order, tuple(orphans(output_dir, known)), outdated)


def _make_alone(
    job: Job, helper_count: int, portfolio: Portfolio, stack: contextlib.ExitStack
) -> _Finished:
    """Build one site in this process, with helper processes for its figures and portfolio."""
    if helper_count < 1:
        yield job, InProcess().submit(tasks.make_site, job)
        return
    helpers = stack.enter_context(Helpers(helper_count, partial(tasks.warm_up, pdf=job.pdf)))
    if job.pdf:  # otherwise the cache may leave nothing for them
        helpers.get_ready()
    on_results = partial(portfolio.prepare, helpers, job.name)
    yield job, InProcess().submit(tasks.make_site, job, helpers, on_results)


def _make_many(changed: list[Job], executor: Executor) -> _Finished:
    """Each site as it is finished. Its future is then dropped, to free its memory."""
    pending: dict[Future[reuse.BuiltSite], Job] = {}
    for job in changed:
        pending[executor.submit(tasks.make_one_of_many, job)] = job
        for future in [future for future in pending if future.done()]:
            yield pending.pop(future), future
    for future in as_completed(pending):
        yield pending.pop(future), future


def _install(job: Job, future: Future[reuse.BuiltSite], folder: Path) -> Outcome:
    """Only this process, which holds the lock, writes to the output."""
    try:
        with as_user_error(job.site_dir):
            built = future.result()
        with as_user_error(folder):
            checksums = output.replace_folder(folder, built.files)
    except WindreportError as error:
        if job.pdf:
            tasks.require_pango()  # a missing Pango stops every site, not just this one
        return Outcome(job.name, str(error))
    reuse.remember(job, built, checksums)
    return Outcome(job.name, warnings=built.warnings, headline=built.headline)


def _today() -> datetime.date:
    """The date of a report that sets none."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.date.today()
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    except (ValueError, OverflowError, OSError):
        raise UsageError(f"SOURCE_DATE_EPOCH is '{epoch}'. Set it to seconds since 1970.") from None
