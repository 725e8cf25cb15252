"""Makes one site's files: read, assess, draw, publish."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from windreport.build.cache.drawings import Svgs
from windreport.build.cache.reuse import BuiltSite, Inputs
from windreport.build.cache.site_cache import CachingFolder
from windreport.build.headline import headline
from windreport.build.job import Job
from windreport.build.workers import Helpers, run_shared
from windreport.inputs.site import read_site
from windreport.publish.bundle import report_document, start_planning_website, start_website
from windreport.publish.editions import PLANNING_FOLDER, planning_document
from windreport.publish.html.document import Document
from windreport.publish.pdf.missing_characters import warn_of_missing_characters
from windreport.publish.pdf.pending_figures import (
    PendingFigures,
    finished_figures,
    render_pdf_meanwhile,
)


def make_site(
    job: Job,
    helpers: Helpers | None,
    on_results: Callable[[bytes], None] | None,
    *,
    keep_data: bool,
) -> BuiltSite:
    """Helpers draw while this process renders the PDF. `on_results` gets results.json first."""
    get_ready = helpers.get_ready if helpers else lambda: None
    with ThreadPoolExecutor(1) as writer:
        folder = CachingFolder(
            job.site_dir, job.cache, get_ready, keep_data=keep_data, writer=writer
        )
        site = read_site(folder)
        inputs = Inputs.seen_by(folder)
        assessment = warn_of_missing_characters(folder.assess(site))
    date = site.report.issue_date or job.today
    draw = partial(Svgs, cache=job.cache, helpers=helpers, for_pages=job.pdf)
    document = report_document(assessment, date)
    files, figures = start_website(assessment, document, pdf=job.pdf, draw=draw)
    if job.pdf and on_results:
        on_results(files["results.json"])
    _finish(files, figures, document, site.language, job, helpers)
    if "planning" in site.report.editions:
        document = planning_document(assessment, date)
        public, figures = start_planning_website(assessment, document, pdf=job.pdf, draw=draw)
        _finish(public, figures, document, site.language, job, helpers)
        files |= {f"{PLANNING_FOLDER}/{name}": content for name, content in public.items()}
    today = None if site.report.issue_date else job.today
    return BuiltSite(files, inputs, today, assessment.warnings, headline(assessment))


def _finish(
    files: dict[str, bytes],
    figures: PendingFigures,
    document: Document,
    language: str,
    job: Job,
    helpers: Helpers | None,
) -> None:
    """Add the figures to a website's files, and the PDF and the Word file if they are wanted."""
    if job.pdf:
        files["report.pdf"] = render_pdf_meanwhile(files, figures)
    files |= finished_figures(figures)
    if job.docx:
        from windreport.publish.word.document import to_docx

        files["report.docx"] = to_docx(document, files, language, partial(run_shared, helpers))
