"""Makes one site's files: read, assess, draw, publish."""

from collections.abc import Callable
from functools import partial

from windreport.build.cache.drawings import Svgs
from windreport.build.cache.reuse import BuiltSite, Inputs
from windreport.build.cache.site_cache import CachingFolder
from windreport.build.headline import headline
from windreport.build.job import Job
from windreport.build.workers import Helpers, run_shared
from windreport.inputs.site import read_site
from windreport.publish.bundle import report_document, start_website
from windreport.publish.pdf.missing_characters import warn_of_missing_characters
from windreport.publish.pdf.pending_figures import finished_figures, render_pdf_meanwhile


def make_site(
    job: Job,
    helpers: Helpers | None,
    on_results: Callable[[bytes], None] | None,
    *,
    keep_data: bool,
) -> BuiltSite:
    """Helpers draw while this process renders the PDF. `on_results` gets results.json first."""
    get_ready = helpers.get_ready if helpers else lambda: None
    folder = CachingFolder(job.site_dir, job.cache, get_ready, keep_data=keep_data)
    site = read_site(folder)
    inputs = Inputs.seen_by(folder)
    assessment = warn_of_missing_characters(folder.assess(site))
    document = report_document(assessment, site.report.date or job.today)
    files, figures = start_website(
        assessment,
        document,
        pdf=job.pdf,
        draw=partial(Svgs, cache=job.cache, helpers=helpers),
    )
    if job.pdf:
        if on_results:
            on_results(files["results.json"])
        files["report.pdf"] = render_pdf_meanwhile(files, figures)
    files |= finished_figures(figures)
    if job.docx:
        from windreport.publish.word.document import to_docx

        files["report.docx"] = to_docx(document, files, site.language, partial(run_shared, helpers))
    today = None if site.report.date else job.today
    return BuiltSite(files, inputs, today, assessment.warnings, headline(assessment))
