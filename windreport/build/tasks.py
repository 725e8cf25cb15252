"""The heavy work, as calls that any process can run. Each imports what it needs when it runs,
so that a process which only hands them out, or finds nothing to do, starts at once."""

import contextlib
import gc
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from windreport.build.cache.reuse import BuiltSite, Inputs
from windreport.build.job import Job
from windreport.build.user_errors import as_user_error
from windreport.build.workers import Helpers
from windreport.errors import InputError
from windreport.inputs.files.folder import SiteFolder


@dataclass(frozen=True)
class PortfolioContents:
    """What the portfolio shows."""

    results: dict[str, bytes]  # each ranked site's results.json
    with_pdf: list[str]
    failed: list[str]


def make_site(
    job: Job,
    helpers: Helpers | None = None,
    on_results: Callable[[bytes], None] | None = None,
    *,
    keep_data: bool = True,
) -> BuiltSite:
    with as_user_error(job.site_dir):
        from windreport.build import one_site

        return one_site.make_site(job, helpers, on_results, keep_data=keep_data)


def make_one_of_many(job: Job) -> BuiltSite:
    if job.pdf:
        require_pango()
    try:
        # Parsed data is bulky, and is worth keeping only for the site that someone is working on.
        return make_site(job, keep_data=False)
    finally:
        gc.collect()  # its figures and pages are cycles, and memory must stay flat


def make_portfolio(job: Job, contents: PortfolioContents) -> BuiltSite:
    """`job` is that of any site: the firm's defaults lie beside it."""
    from windreport.build.cache.drawings import Svgs
    from windreport.inputs.branding.presentation import read_house_style
    from windreport.model.presentation import HouseStyle
    from windreport.publish.portfolio import portfolio_files

    folder, style = SiteFolder(job.site_dir), HouseStyle()
    with contextlib.suppress(InputError):  # each site reports it
        style = read_house_style(folder)
    files = portfolio_files(
        {name: json.loads(results_json) for name, results_json in contents.results.items()},
        set(contents.with_pdf),
        contents.failed,
        style,
        job.today,
        pdf=job.pdf,
        draw=partial(Svgs, cache=job.cache),
    )
    return BuiltSite(files, Inputs.seen_by(folder), job.today)


def require_pango() -> None:
    from windreport.publish.pdf.library import load_weasyprint

    load_weasyprint()


def warm_up(*, pdf: bool) -> None:
    import windreport.publish.bundle  # noqa: F401
    from windreport.figures.catalogue import equation, location_map

    equation("x").svg()  # loads the fonts
    if pdf:  # the helper then starts with the build, and has time to spare
        location_map([(0.0, 0.0)]).svg()  # loads the coastlines, and all that axes need
        require_pango()
